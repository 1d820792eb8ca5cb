/* Where ABNF rules begin and end. The standard wants every rule at the margin, but real files indent them,
 * and an RFC also breaks them across pages and goes on with prose without a mark. */
#include "grammar/read/abnf.h"

size_t abnf_name_length(const char *at) {
    size_t length = 0;
    if (g_ascii_isalpha(*at))
        while (g_ascii_isalnum(at[length]) || is_one_of(at[length], "-_"))
            length++;
    return length;
}

/* The sign may stand on the next line, as it does after long names. */
gboolean abnf_starts_rule(const char *at) {
    size_t length = abnf_name_length(at);
    const char *sign = after_blanks(at + length);
    if (*sign == '\n')
        sign = after_blanks(sign + 1);
    return length && sign[0] == '=' && !is_one_of(sign[1], "=>");
}

gboolean is_page_footer(const char *line) {
    const char *end = line_end(line);
    while (end > line && g_ascii_isspace(end[-1]))
        end--;
    if (end == line || *--end != ']')
        return FALSE;
    while (end > line && g_ascii_isalnum(end[-1]))
        end--;
    return end - line >= 8 && starts_with(end - 8, "  [Page ");
}

static void blank_line(const char *line) {
    memset((char *)line, ' ', (size_t)(line_end(line) - line));
}

static void blank_page_breaks(const Source *source) {
    gboolean header_due = FALSE;
    for (const char *line = source->text; *line; line = next_line(line)) {
        const char *text = after_blanks(line);
        spend(8);
        header_due |= memchr(line, '\f', (size_t)(text - line)) != NULL;
        if (is_page_footer(line)) {
            blank_line(line);
            header_due = TRUE;
        } else if (*text != '\n') {
            if (header_due &&
                (starts_with(text, "RFC ") || !g_ascii_strncasecmp(text, "Internet-Draft ", 15)))
                blank_line(line);
            header_due = FALSE;
        }
    }
}

static size_t indent_of(const char *line) {
    size_t width = 0;
    for (const char *text = after_blanks(line); line < text; line = g_utf8_next_char(line))
        width = *line == '\t' ? (width / 8 + 1) * 8 : width + (*line != '\f');
    return width;
}

/* What the lines of a rule so far say about the next one. */
typedef struct {
    ptrdiff_t open_brackets;
    gboolean in_prose;
    char last; /* outside comments */
} Progress;

static gboolean is_unfinished(const Progress *progress) {
    return progress->open_brackets > 0 || progress->in_prose || is_one_of(progress->last, "/=|");
}

static const char *after_string(const char *quote) {
    const char *close = strpbrk(quote + 1, "\"\n");
    return close && *close == '"' ? close + 1 : quote + 1;
}

static void follow_line(Progress *progress, const char *at) {
    while (*(at = after_blanks(at)) && *at != '\n' && (*at != ';' || progress->in_prose)) {
        char next = progress->last = *at;
        if (progress->in_prose || next == '<')
            progress->in_prose = next != '>';
        else
            progress->open_brackets += is_one_of(next, "([") - is_one_of(next, ")]");
        at = next == '"' && !progress->in_prose ? after_string(at) : g_utf8_next_char(at);
    }
}

/* Could this line be ABNF? Prose has other punctuation, and words that name no rule. */
static gboolean reads_as_elements(const Grammar *grammar, const Names *defined, const char *at) {
    gboolean has_syntax = FALSE, has_strangers = FALSE;
    while (*(at = after_blanks(at)) && !is_one_of(*at, "\n;<")) {
        size_t length = abnf_name_length(at);
        if (length) {
            const Rule *rule = grammar_find(grammar, grammar->arena, at, length);
            has_strangers |= !rule || names_find(defined, rule->key, length) == NO_ID;
            at += length;
        } else if (*at == '%') {
            at += 1 + strspn(at + 1, "0123456789ABCDEFXISabcdefxis.-");
            has_syntax = TRUE;
        } else if (is_one_of(*at, "\"/*#()[]0123456789")) {
            has_syntax |= is_one_of(*at, "/*");
            at = *at == '"' ? after_string(at) : at + 1;
        } else {
            return FALSE;
        }
    }
    return has_syntax || !has_strangers;
}

/* The keys of the rules that exist so far, which are the implied ones, and of all that a line may define. */
static Names defined_names(Grammar *grammar) {
    for (const char *line = grammar->source->text; *line; line = next_line(line)) {
        const char *text = after_blanks(line);
        if (abnf_starts_rule(text))
            grammar_rule(grammar, text, abnf_name_length(text));
    }
    Names defined = {.arena = grammar->arena};
    vec_each (rule, &grammar->by_key)
        names_add(&defined, (*rule)->key, strlen((*rule)->key));
    return defined;
}

static const char *end_of_rule(const Grammar *grammar, const Names *defined, const char *first_line) {
    size_t indent = indent_of(first_line);
    Progress progress = {0};
    follow_line(&progress, first_line);
    const char *end = line_end(first_line);
    gboolean after_gap = FALSE;
    for (const char *line = next_line(first_line); *line; line = next_line(line)) {
        const char *text = after_blanks(line);
        spend(8);
        if (!*text || *text == '\n' || (*text == ';' && !progress.in_prose)) {
            after_gap |= *text != ';';
            continue;
        }
        if (abnf_starts_rule(text))
            break;
        gboolean deeper = indent_of(line) > indent;
        gboolean joined = is_unfinished(&progress) || is_one_of(*text, "/=|");
        /* Of the layout's signs that a rule goes on, two suffice in a document, and one if the line reads
         * well. */
        int signs = deeper + joined + !after_gap;
        if (grammar->is_document ? signs == 0 || (signs == 1 && !reads_as_elements(grammar, defined, text))
                                 : !deeper && !joined)
            break;
        follow_line(&progress, line);
        end = line_end(line);
        after_gap = FALSE;
    }
    return end;
}

Spans abnf_find_rules(Grammar *grammar) {
    blank_page_breaks(grammar->source);
    Names defined = grammar->is_document ? defined_names(grammar) : (Names){0};
    Spans spans = {0};
    for (const char *line = grammar->source->text; *line; line = next_line(line)) {
        const char *text = after_blanks(line);
        spend(8);
        if (abnf_starts_rule(text)) {
            line = end_of_rule(grammar, &defined, line);
            vec_push(grammar->arena, &spans, (Span){text, line});
        } else if (!grammar->is_document && *text && !is_one_of(*text, "\n;")) {
            fail_at(grammar->source, text,
                    "indent a line that continues a rule; for rules among prose, use --format rfc",
                    "expected an ABNF rule, as in `name = elements`");
        }
    }
    return spans;
}
