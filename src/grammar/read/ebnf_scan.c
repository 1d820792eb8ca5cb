#include "grammar/read/ebnf.h"

/* No name or note is longer, which keeps the search for its end short. */
#define LONGEST_NAME 300

static gboolean is_name_char(const char *at) {
    return *at == '_' || g_unichar_isalnum(g_utf8_get_char(at));
}

size_t ebnf_name_length(const char *at, EbnfFamily family) {
    const char *end = at;
    if (family == EBNF_ANGLES) {
        if (*end++ != '<' || !is_name_char(end))
            return 0;
        while (*end && !is_one_of(*end, "<>|\n") && end - at < LONGEST_NAME)
            end++;
        return *end == '>' ? (size_t)(end + 1 - at) : 0;
    }
    if (g_ascii_isdigit(*at))
        return 0;
    while (is_name_char(end) ||
           (end > at && is_one_of(*end, family == EBNF_W3C ? "-." : "-") && is_name_char(end + 1)))
        end = g_utf8_next_char(end);
    return (size_t)(end - at);
}

size_t ebnf_sign_length(const char *at, EbnfFamily family) {
    if (family == EBNF_EQUALS)
        return *at == '=';
    if (starts_with(at, "::=") || starts_with(at, "⩴") || (family == EBNF_ANGLES && starts_with(at, "→")))
        return 3;
    return starts_with(at, ":=") || (family == EBNF_ANGLES && starts_with(at, "->")) ? 2 : 0;
}

/* Past a closed block comment, or `at`. Those of ISO EBNF nest. */
static const char *after_block_comment(const char *at) {
    if (starts_with(at, "/*")) {
        const char *close = strstr(at + 2, "*/");
        return close ? close + 2 : at;
    }
    size_t depth = 0;
    for (const char *next = at; *next && (depth || next == at);) {
        int change = starts_with(next, "(*") - starts_with(next, "*)");
        if (!depth && change <= 0)
            break;
        depth += change;
        next += change ? 2 : 1;
        if (!depth)
            return next;
    }
    return at;
}

/* Past a production's number such as [12a], or a note such as [WFC: Unique Att Spec]; else `at`. */
static const char *after_markup(const char *at) {
    if (*at != '[')
        return at;
    const char *inside = after_blanks(at + 1), *end = inside;
    while (g_ascii_isalnum(*end))
        end++;
    if (g_ascii_isdigit(*inside) && *end == ']') {
        const char *name = after_space(end + 1);
        size_t length = ebnf_name_length(name, EBNF_W3C);
        gboolean opens_line = !memchr(end, '\n', (size_t)(name - end));
        return length && opens_line && ebnf_sign_length(after_space(name + length), EBNF_W3C) ? end + 1 : at;
    }
    if (g_ascii_strncasecmp(inside, "wfc: ", 5) && g_ascii_strncasecmp(inside, "vc: ", 4) &&
        g_ascii_strncasecmp(inside, "nsc: ", 5))
        return at;
    const char *close = memchr(end, ']', strnlen(end, LONGEST_NAME));
    return close ? close + 1 : at;
}

static gboolean is_code_point(const char *at) {
    return starts_with(at, "#x") && g_ascii_isxdigit(at[2]);
}

static gboolean starts_line_comment(const char *at, EbnfFamily family) {
    if (starts_with(at, "//") || (*at == '#' && !is_code_point(at)))
        return TRUE;
    return family == EBNF_W3C && (starts_with(at, "--") || starts_with(at, "<?") || *at == '@');
}

static const char *skip_filler(const char *at, EbnfFamily family, Lexeme *next) {
    for (const char *before = NULL; at != before;) {
        before = at = after_space(at);
        if ((at = after_block_comment(at)) != before) {
            next->comment = before;
            next->comment_end = at;
        } else if (starts_line_comment(at, family)) {
            at = line_end(at);
        } else if (family == EBNF_W3C) {
            at = after_markup(at);
        }
    }
    return at;
}

const char *ebnf_after_filler(const char *at, EbnfFamily family) {
    Lexeme ignored;
    return skip_filler(at, family, &ignored);
}

static void set_text(Lexeme *lexeme, LexemeKind kind, const char *text, size_t length) {
    lexeme->kind = kind;
    lexeme->text = text;
    lexeme->length = length;
}

static void set_character(Reader *reader, Lexeme *lexeme, gunichar character) {
    char *bytes = arena_alloc(reader->grammar->arena, 8, 1);
    set_text(lexeme, LEXEME_STRING, bytes, (size_t)g_unichar_to_utf8(character, bytes));
}

static uint32_t take_code_point(Reader *reader) {
    const char *at = reader->at;
    uint32_t value = 0;
    reader->at += 2;
    take_number(reader, 16, SIZE_MAX, &value);
    return checked_range(reader, at, value, value).first;
}

static gunichar take_go_escape(Reader *reader) {
    static const char letters[] = "abfnrtv\\\"'", meanings[] = "\a\b\f\n\r\t\v\\\"'";
    const char *at = reader->at - 1;
    uint32_t value = 0;
    if (is_one_of(peek(reader), letters))
        return (gunichar)meanings[strchr(letters, *reader->at++) - letters];
    size_t digits = take(reader, "x") ? 2 : take(reader, "u") ? 4 : take(reader, "U") ? 8 : 3;
    if (!take_number(reader, digits == 3 ? 8 : 16, digits, &value))
        syntax_error(reader, at, NULL, "this escape is unknown");
    return checked_range(reader, at, value, value).first;
}

static void scan_string(Reader *reader, Lexeme *lexeme, const char *close, gboolean escapes) {
    Text text = {.arena = reader->grammar->arena};
    while (!take(reader, close)) {
        if (!peek(reader) || peek(reader) == '\n')
            syntax_error(reader, lexeme->at, escapes ? NULL : "strings have no escapes here",
                         "this string is not closed");
        text_add_char(&text, escapes && take(reader, "\\") ? take_go_escape(reader) : take_char(reader));
    }
    set_text(lexeme, LEXEME_STRING, text_string(&text), text.bytes.count);
    if (!escapes && lexeme->length == 2 && lexeme->text[0] == '\\' && is_one_of(lexeme->text[1], "nrt"))
        lexeme->doubt = "strings have no escapes in this notation, so this is a backslash and a letter";
}

static gboolean scan_quoted(Reader *reader, Lexeme *lexeme, EbnfDialect dialect) {
    static const char quotes[][2][4] = {{"\"", "\""}, {"'", "'"}, {"`", "`"}, {"“", "”"}, {"‘", "’"}};
    if (dialect.family == EBNF_EQUALS && take(reader, "\"\"\"\"")) {
        set_character(reader, lexeme, '"');
        return TRUE;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(quotes); i++)
        if (take(reader, quotes[i][0])) {
            scan_string(reader, lexeme, quotes[i][1], dialect.escapes && i == 0);
            return TRUE;
        }
    return FALSE;
}

/* Up to `close`, which must be on the same line unless the lexeme is prose. */
static void scan_until(Reader *reader, Lexeme *lexeme, LexemeKind kind, char close) {
    const char *end = reader->at;
    while (*end && *end != close && (kind == LEXEME_PROSE || *end != '\n'))
        end++;
    if (*end != close)
        syntax_error(reader, lexeme->at, NULL, "this %s is not closed with %c",
                     kind == LEXEME_PROSE ? "special sequence" : "class", close);
    set_text(lexeme, kind, reader->at, (size_t)(end - reader->at));
    reader->at = end + 1;
}

static char take_mark(Reader *reader, EbnfFamily family) {
    static const char iso_spellings[][2][3] = {{"(/", "["}, {"/)", "]"}, {"(:", "{"},
                                               {":)", "}"}, {"/", "|"},  {"!", "|"}};
    if (take(reader, "...") || take(reader, "..") || take(reader, "…"))
        return MARK_ELLIPSIS;
    for (size_t i = 0; family == EBNF_EQUALS && i < G_N_ELEMENTS(iso_spellings); i++)
        if (take(reader, iso_spellings[i][0]))
            return iso_spellings[i][1][0];
    if (starts_with(reader->at, "/*") || starts_with(reader->at, "(*"))
        syntax_error(reader, reader->at, NULL, "this comment is not closed");
    if (!is_one_of(peek(reader), "|,;.()[]{}?*+-$"))
        syntax_expected(reader, reader->at, "a name, a string or an operator");
    return *reader->at++;
}

static gboolean scan_name(Reader *reader, Lexeme *lexeme, EbnfFamily family) {
    size_t length = ebnf_name_length(reader->at, family), bracket = family == EBNF_ANGLES;
    if (length)
        set_text(lexeme, LEXEME_NAME, reader->at + bracket, length - 2 * bracket);
    reader->at += length;
    return length > 0;
}

static gboolean take_empty_word(Reader *reader, Lexeme *lexeme) {
    set_text(lexeme, LEXEME_STRING, "", 0);
    return take(reader, "ε") || take(reader, "ϵ") || take(reader, "λ");
}

/* A question mark right behind an operand is the operator, not the start of a special sequence. */
static gboolean opens_special_sequence(const Lexeme *lexeme, const Lexeme *previous) {
    return *lexeme->at == '?' &&
           !(previous->end == lexeme->at &&
             (previous->kind == LEXEME_NAME || previous->kind == LEXEME_STRING || previous->mark == ')'));
}

static void scan_quoting(Reader *reader, Lexeme *lexeme, const Lexeme *previous, EbnfDialect dialect) {
    EbnfFamily family = dialect.family;
    if (take_empty_word(reader, lexeme) || scan_name(reader, lexeme, family) ||
        scan_quoted(reader, lexeme, dialect) || scan_name(reader, lexeme, EBNF_W3C))
        return;
    if (is_code_point(reader->at)) {
        set_character(reader, lexeme, take_code_point(reader));
    } else if (g_ascii_isdigit(peek(reader))) {
        set_text(lexeme, family == EBNF_ANGLES ? LEXEME_STRING : LEXEME_NUMBER, reader->at,
                 strspn(reader->at, "0123456789"));
        reader->at += lexeme->length;
    } else if (!dialect.brackets_are_options && take(reader, "[")) {
        scan_until(reader, lexeme, LEXEME_CLASS, ']');
    } else if (family == EBNF_EQUALS && opens_special_sequence(lexeme, previous)) {
        reader->at++;
        scan_until(reader, lexeme, LEXEME_PROSE, '?');
    } else {
        lexeme->kind = LEXEME_MARK;
        lexeme->mark = take_mark(reader, family);
    }
}

static void scan_bare(Reader *reader, Lexeme *lexeme) {
    if (take_empty_word(reader, lexeme) || scan_name(reader, lexeme, EBNF_ANGLES))
        return;
    if (take(reader, "|")) {
        lexeme->kind = LEXEME_MARK;
        lexeme->mark = '|';
    } else if (take(reader, "...") || take(reader, "…")) {
        set_text(lexeme, LEXEME_PROSE, "", 0);
    } else {
        if (is_one_of(peek(reader), "[{") || (is_one_of(peek(reader), "*+?") && reader->at[-1] == '>'))
            lexeme->doubt = "this grammar quotes nothing, so this is a terminal and not an operator";
        set_character(reader, lexeme, take_char(reader));
    }
}

/* Where any mark may be a terminal, a comment must start its line. ; starts one in any BNF. */
static const char *after_bnf_comment_lines(const Source *source, const char *at) {
    while (*(at = after_space(at)) && (at == source->text || at[-1] == '\n')) {
        const char *after = after_block_comment(at);
        if (after == at && *at != ';' && !starts_line_comment(at, EBNF_ANGLES))
            break;
        at = after == at ? line_end(at) : after;
    }
    return at;
}

Lexemes ebnf_scan(Reader *reader, EbnfDialect dialect) {
    Lexemes lexemes = {0};
    Lexeme previous = {0};
    do {
        Lexeme lexeme = {0};
        spend(16);
        if (dialect.family == EBNF_ANGLES)
            reader->at = after_bnf_comment_lines(reader->grammar->source, reader->at);
        if (!dialect.bare_terminals)
            reader->at = skip_filler(reader->at, dialect.family, &lexeme);
        lexeme.at = reader->at;
        size_t sign = ebnf_sign_length(reader->at, dialect.family);
        /* A bare arrow or := is a terminal, unless it follows a name and is the sign that the file uses. */
        if (sign && dialect.bare_terminals && lexemes.count > 1 &&
            (previous.kind != LEXEME_NAME || strncmp(reader->at, lexemes.items[1].at, sign) != 0))
            sign = 0;
        reader->at += sign;
        if (sign)
            lexeme.kind = LEXEME_DEFINES;
        else if (peek(reader) && dialect.bare_terminals)
            scan_bare(reader, &lexeme);
        else if (peek(reader))
            scan_quoting(reader, &lexeme, &previous, dialect);
        lexeme.end = reader->at;
        vec_push(reader->grammar->arena, &lexemes, previous = lexeme);
    } while (previous.kind != LEXEME_END);
    return lexemes;
}

static uint32_t take_member(Reader *reader) {
    return is_code_point(reader->at) ? take_code_point(reader) : take_char(reader);
}

CharSet ebnf_class(Reader *reader, const Lexeme *lexeme) {
    Arena *arena = reader->grammar->arena;
    Reader inside = {.grammar = reader->grammar, .at = lexeme->text, .end = lexeme->text + lexeme->length};
    gboolean negated = lexeme->length > 1 && take(&inside, "^");
    if (lexeme->length > 2 && is_one_of(*inside.at, "'\"") && *inside.at == inside.end[-1])
        reader_doubt(reader, lexeme->at, "this is a class of characters, and its quote marks are among them");
    for (const char *at = inside.at; at + 1 < inside.end; at++)
        if (*at == '\\' && is_one_of(at[1], "nrtdsw"))
            reader_doubt(reader, at,
                         "classes have no escapes in this notation, so this backslash is a member");
    VEC(Range) ranges = {0};
    while (peek(&inside)) {
        const char *at = inside.at;
        uint32_t first = take_member(&inside);
        gboolean is_range = inside.end - inside.at > 1 && take(&inside, "-");
        vec_push(arena, &ranges, checked_range(reader, at, first, is_range ? take_member(&inside) : first));
    }
    CharSet members = charset_from_ranges(arena, ranges.items, ranges.count);
    return negated ? charset_complement(arena, members) : members;
}
