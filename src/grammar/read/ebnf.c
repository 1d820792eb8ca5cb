/* Classic BNF and the EBNF of the W3C, of ISO 14977 and of Wirth. Files mix their features, so one parser
 * takes all that is unambiguous, and the file as a whole settles the rest (see scan()). */
#include "grammar/read/ebnf.h"

typedef struct {
    Reader reader;
    Grammar *grammar;
    EbnfDialect dialect;
    const Lexeme *next;
} EbnfReader;

static const Expr *read_choice(EbnfReader *ebnf);

static gboolean take_mark(EbnfReader *ebnf, char mark) {
    if (ebnf->next->mark != mark)
        return FALSE;
    ebnf->next++;
    return TRUE;
}

static gboolean starts_rule(const Lexeme *lexeme) {
    return lexeme->kind == LEXEME_NAME && lexeme[1].kind == LEXEME_DEFINES;
}

static gboolean ends_sequence(const EbnfReader *ebnf) {
    const Lexeme *next = ebnf->next;
    if (next->mark == '.')
        return ebnf->dialect.family == EBNF_EQUALS;
    return next->kind == LEXEME_END || starts_rule(next) || is_one_of(next->mark, "|;)]}");
}

static const Expr *prose(EbnfReader *ebnf, const char *at, const char *end) {
    return expr_opaque(ebnf->grammar, at, OPAQUE_PROSE, at, (size_t)(end - at));
}

static gboolean is_one_character(const Lexeme *lexeme) {
    return lexeme->kind == LEXEME_STRING && lexeme->length &&
           g_utf8_next_char(lexeme->text) == lexeme->text + lexeme->length;
}

static const Expr *read_string(EbnfReader *ebnf, const Lexeme *first) {
    if (!is_one_character(first) || ebnf->next->mark != MARK_ELLIPSIS || !is_one_character(ebnf->next + 1))
        return expr_text(ebnf->grammar, first->at, first->text, first->length);
    ebnf->next += 2;
    Range range = checked_range(&ebnf->reader, first->at, g_utf8_get_char(first->text),
                                g_utf8_get_char(ebnf->next[-1].text));
    return expr_range(ebnf->grammar, first->at, range.first, range.last);
}

static const Expr *read_group(EbnfReader *ebnf, const Lexeme *open) {
    const char *close = open->mark == '(' ? ")" : open->mark == '[' ? "]" : "}";
    reader_descend(&ebnf->reader, open->at);
    const Expr *inner = read_choice(ebnf);
    if (!take_mark(ebnf, *close))
        syntax_error(&ebnf->reader, open->at, NULL, "this bracket is not closed with %s", close);
    reader_ascend(&ebnf->reader);
    if (open->mark != '{')
        return expr_repeat(ebnf->grammar, open->at, inner, open->mark == '(', 1);
    /* ISO writes one or more as {x}-. */
    gboolean has_minus = take_mark(ebnf, '-'),
             at_least_one = has_minus && (ends_sequence(ebnf) || ebnf->next->mark == ',');
    ebnf->next -= has_minus && !at_least_one;
    return expr_repeat(ebnf->grammar, open->at, inner, at_least_one, UNBOUNDED);
}

static const Expr *read_primary(EbnfReader *ebnf) {
    Grammar *grammar = ebnf->grammar;
    if (ends_sequence(ebnf))
        syntax_expected(&ebnf->reader, ebnf->next->at, "an operand");
    const Lexeme *lexeme = ebnf->next++;
    if (lexeme->doubt)
        reader_doubt(&ebnf->reader, lexeme->at, lexeme->doubt);
    if (lexeme->kind == LEXEME_NAME)
        return expr_rule(grammar, lexeme->at, grammar_rule(grammar, lexeme->text, lexeme->length));
    if (lexeme->kind == LEXEME_STRING)
        return read_string(ebnf, lexeme);
    if (lexeme->kind == LEXEME_CLASS)
        return expr_chars(grammar, lexeme->at, ebnf_class(&ebnf->reader, lexeme));
    if (lexeme->kind == LEXEME_PROSE || lexeme->mark == MARK_ELLIPSIS) {
        /* What an ellipsis leaves out depends on where it stands. */
        const Expr *expr = prose(ebnf, lexeme->at, lexeme->end);
        const char *text = arena_printf(grammar->arena, "%s in %s", expr->text, grammar->owner->name);
        return *lexeme->at == '?' ? expr : expr_opaque(grammar, lexeme->at, OPAQUE_PROSE, text, strlen(text));
    }
    if (is_one_of(lexeme->mark, "([{"))
        return read_group(ebnf, lexeme);
    if (lexeme->mark == '$')
        return expr_new(grammar, EXPR_END, lexeme->at, NULL, 0);
    if (lexeme->mark == '.' && ebnf->dialect.family == EBNF_W3C)
        return expr_chars(grammar, lexeme->at, charset_all());
    syntax_expected(&ebnf->reader, lexeme->at, "a name, a string or a bracket");
}

static const Expr *read_factor(EbnfReader *ebnf) {
    const char *at = ebnf->next->at;
    uint32_t count = 1;
    if (ebnf->next->kind == LEXEME_NUMBER && ebnf->next[1].mark == '*') {
        ebnf->reader.at = at;
        take_count(&ebnf->reader, &count);
        ebnf->next += 2;
    }
    const Expr *expr = expr_repeat(ebnf->grammar, at, read_primary(ebnf), count, count);
    for (char mark; is_one_of(mark = ebnf->next->mark, "?*+"); ebnf->next++)
        expr = expr_repeat(ebnf->grammar, at, expr, mark == '+', mark == '?' ? 1 : UNBOUNDED);
    return expr;
}

static const Expr *read_term(EbnfReader *ebnf) {
    const Expr *expr = read_factor(ebnf);
    while (take_mark(ebnf, '-'))
        expr = expr_difference(ebnf->grammar, expr->at, expr, read_factor(ebnf));
    return expr;
}

static gboolean says_empty(const char *comment, const char *end) {
    static const char words[][8] = {"empty", "nothing", "epsilon", "ε"};
    const char *first = after_space(comment + 2);
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (!g_ascii_strncasecmp(first, words[i], strlen(words[i])))
            return TRUE;
    return first == end - 2;
}

/* A comment that stands for a whole alternative describes it in words. */
static const Expr *read_sequence(EbnfReader *ebnf) {
    const Lexeme *first = ebnf->next;
    Exprs parts = {0};
    while (!ends_sequence(ebnf))
        if (!take_mark(ebnf, ','))
            vec_push(ebnf->grammar->arena, &parts, read_term(ebnf));
    if (!parts.count && first->comment && !says_empty(first->comment, first->comment_end))
        return prose(ebnf, first->comment, first->comment_end);
    return expr_sequence(ebnf->grammar, parts.count ? first->at : first[-1].at, parts.items, parts.count);
}

static const Expr *read_choice(EbnfReader *ebnf) {
    const Lexeme *first = ebnf->next;
    Exprs parts = {0};
    if (first->mark == '|' && first[-1].kind == LEXEME_DEFINES &&
        memchr(first[-1].end, '\n', (size_t)(first->at - first[-1].end)))
        reader_doubt(&ebnf->reader, first->at, "an empty alternative stands before this bar");
    do
        vec_push(ebnf->grammar->arena, &parts, read_sequence(ebnf));
    while (take_mark(ebnf, '|'));
    return expr_choice(ebnf->grammar, first->at, parts.items, parts.count);
}

static void read_rule(EbnfReader *ebnf) {
    Grammar *grammar = ebnf->grammar;
    const Lexeme *name = ebnf->next;
    if (!starts_rule(name))
        syntax_expected(&ebnf->reader, name->at, "the name of a rule and its defining sign");
    ebnf->next += 2;
    Rule *rule = grammar_open_rule(grammar, name->text, name->length);
    /* In classic BNF, productions with the same left side are alternatives. */
    gboolean extends = ebnf->dialect.family == EBNF_ANGLES && rule->definitions.count;
    grammar_define(grammar, rule,
                   (Definition){.body = read_choice(ebnf), .at = name->at, .extends = extends});
    if (is_one_of(ebnf->next->mark, ")]}"))
        syntax_error(&ebnf->reader, ebnf->next->at, NULL, "this bracket closes none");
    if (!take_mark(ebnf, ';') && !take_mark(ebnf, '.') && ebnf->dialect.family == EBNF_EQUALS)
        syntax_error(&ebnf->reader, ebnf->next[-1].end, NULL,
                     "the rule %s does not end with ; or a full stop", rule->name);
}

/* ISO EBNF joins with commas, which lets names hold blanks. Wirth's joins with blanks. */
static gboolean is_iso(const Lexemes *lexemes) {
    gboolean on_left_side = TRUE;
    vec_each (lexeme, lexemes) {
        if (lexeme->mark == ',' ||
            (on_left_side && lexeme->kind == LEXEME_NAME && lexeme[1].kind == LEXEME_NAME))
            return TRUE;
        on_left_side = is_one_of(lexeme->mark, ";.") || (on_left_side && lexeme->kind == LEXEME_NAME);
    }
    return FALSE;
}

static void join_names(Arena *arena, Lexemes *lexemes) {
    size_t kept = 0;
    for (size_t i = 0; i < lexemes->count; i++) {
        Lexeme *lexeme = &lexemes->items[kept++];
        *lexeme = lexemes->items[i];
        if (lexeme->kind != LEXEME_NAME)
            continue;
        Text name = {.arena = arena};
        text_add_bytes(&name, lexeme->text, lexeme->length);
        while (lexemes->items[i + 1].kind == LEXEME_NAME || lexemes->items[i + 1].kind == LEXEME_NUMBER) {
            const Lexeme *word = &lexemes->items[++i];
            text_add(&name, " ");
            text_add_bytes(&name, word->text, word->length);
            lexeme->end = word->end;
        }
        lexeme->text = name.bytes.items;
        lexeme->length = name.bytes.count;
    }
    lexemes->count = kept;
}

/* Does the text between square brackets read as an optional part rather than as a set of characters? */
static gboolean reads_as_option(const Lexeme *class, const Names *defined, EbnfFamily family) {
    const char *first = after_blanks(class->text), *end = class->text + class->length;
    size_t length = ebnf_name_length(first, family), bracket = family == EBNF_ANGLES;
    if (length)
        return (length > 1 || first > class->text) &&
               names_find(defined, first + bracket, length - 2 * bracket) != NO_ID;
    const char *close = is_one_of(*first, "'\"") ? memchr(first + 1, *first, (size_t)(end - first)) : NULL;
    return close && close > first + 1 &&
           (close[1] == ' ' || (close + 1 == end && (bracket || close > first + 2)));
}

static gboolean uses_options(Arena *arena, const Lexemes *lexemes, EbnfFamily family) {
    Names defined = {.arena = arena};
    vec_each (lexeme, lexemes)
        if (starts_rule(lexeme))
            names_add(&defined, lexeme->text, lexeme->length);
    vec_each (lexeme, lexemes)
        if (lexeme->mark == '{' ||
            (lexeme->kind == LEXEME_CLASS && reads_as_option(lexeme, &defined, family)))
            return TRUE;
    return FALSE;
}

/* Does some line hold a quoted terminal? A pair of quotes around a name is two bare terminals. */
static gboolean quotes_terminals(const char *text) {
    for (const char *at = text; *at; at = next_line(at)) {
        if (is_one_of(*at, ";#/"))
            continue;
        for (const char *end = line_end(at); at < end; at += MAX(1, ebnf_name_length(at, EBNF_ANGLES))) {
            if (starts_with(at, "“"))
                return TRUE;
            const char *close = is_one_of(*at, "'\"") ? memchr(at + 1, *at, (size_t)(end - at - 1)) : NULL;
            if (close && !memchr(at, '>', (size_t)(close - at)))
                return TRUE;
            at = close ? close : at;
        }
    }
    return FALSE;
}

static Lexemes scan(EbnfReader *ebnf, EbnfFamily family) {
    const char *text = ebnf->grammar->source->text;
    ebnf->dialect = (EbnfDialect){
        .family = family,
        .brackets_are_options = family == EBNF_EQUALS,
        .bare_terminals = family == EBNF_ANGLES && !quotes_terminals(text),
        .escapes = family == EBNF_EQUALS &&
                   (strstr(text, "\" … \"") || strstr(text, "`\\`") || strstr(text, "`\"`")),
    };
    Lexemes lexemes = ebnf_scan(&ebnf->reader, ebnf->dialect);
    if (!ebnf->dialect.brackets_are_options && uses_options(ebnf->grammar->arena, &lexemes, family)) {
        ebnf->dialect.brackets_are_options = TRUE;
        ebnf->reader.at = text;
        vec_release(ebnf->grammar->arena, &lexemes);
        lexemes = ebnf_scan(&ebnf->reader, ebnf->dialect);
    }
    return lexemes;
}

void ebnf_read(Grammar *grammar, EbnfFamily family) {
    EbnfReader ebnf = {.reader = reader_of(grammar), .grammar = grammar};
    Lexemes lexemes = scan(&ebnf, family);
    if (family == EBNF_EQUALS) {
        gboolean iso = is_iso(&lexemes);
        grammar->notation = iso ? "iso-ebnf" : "wirth-ebnf";
        if (iso)
            join_names(grammar->arena, &lexemes);
    }
    for (ebnf.next = lexemes.items; ebnf.next->kind != LEXEME_END;)
        read_rule(&ebnf);
    vec_release(grammar->arena, &lexemes);
}
