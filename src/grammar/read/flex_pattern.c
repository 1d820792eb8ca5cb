/* The patterns of flex. Their symbols are bytes, which stand for the code points up to U+00FF. */
#include "grammar/read/flex.h"

static const Expr *read_alternatives(FlexReader *flex);

static CharSet bytes(FlexReader *flex, uint32_t first, uint32_t last) {
    return charset_range(flex->reader.grammar->arena, first, last);
}

static CharSet other_bytes(FlexReader *flex, CharSet set) {
    return charset_difference(flex->reader.grammar->arena, bytes(flex, 0, flex->last_byte), set);
}

static uint32_t take_byte(Reader *reader) {
    if (!peek(reader) || peek(reader) == '\n')
        syntax_expected(reader, reader->at, "more of the pattern");
    spend(1);
    if (!(*reader->at & 0x80) || !reader->grammar->source->guessed_encoding)
        return (uint8_t)*reader->at++;
    const char *at = reader->at;
    gunichar character = take_char(reader);
    if (character > 0xFF)
        syntax_error(reader, at, "write it as \\xHH", "the byte that stands for this character is not known");
    return character;
}

static uint32_t take_escaped_byte(Reader *reader) {
    static const char letters[] = "abfnrtv", meanings[] = "\a\b\f\n\r\t\v";
    uint32_t value = 0;
    if (!take(reader, "\\"))
        return take_byte(reader);
    if (is_one_of(peek(reader), letters))
        return (uint32_t)meanings[strchr(letters, *reader->at++) - letters];
    if (take_number(reader, 8, 3, &value))
        return value & 0xFF;
    if (take(reader, "x"))
        return take_number(reader, 16, 2, &value) ? value : 'x';
    if (is_one_of(peek(reader), "dsw"))
        reader_doubt(reader, reader->at - 1, "flex has no such class, so this is just the letter");
    return take_byte(reader);
}

static const Expr *read_byte(FlexReader *flex) {
    const char *at = flex->reader.at;
    uint32_t byte = take_escaped_byte(&flex->reader);
    return flex->flags & FLEX_CASELESS ? expr_either_case(flex->reader.grammar, at, byte)
                                       : expr_range(flex->reader.grammar, at, byte, byte);
}

static const Expr *read_quoted(FlexReader *flex, const char *at) {
    Reader *reader = &flex->reader;
    Exprs parts = {0};
    while (!take(reader, "\"")) {
        if (!peek(reader) || peek(reader) == '\n')
            syntax_error(reader, at, NULL, "this string is not closed");
        vec_push(reader->grammar->arena, &parts, read_byte(flex));
    }
    return expr_sequence(reader->grammar, at, parts.items, parts.count);
}

static gboolean starts_posix_class(const char *at) {
    if (!starts_with(at, "[:"))
        return FALSE;
    const char *name = at + 2 + (at[2] == '^'), *end = name;
    while (g_ascii_isalpha(*end))
        end++;
    return end > name && starts_with(end, ":]");
}

static CharSet read_posix_class(FlexReader *flex) {
    static const struct {
        char name[9], bounds[9];
    } classes[] = {
        {"alnum:]", "09AZaz"},   {"alpha:]", "AZaz"},   {"blank:]", "\t\t  "}, {"cntrl:]", "\1\37\177\177"},
        {"digit:]", "09"},       {"graph:]", "!~"},     {"lower:]", "az"},     {"print:]", " ~"},
        {"punct:]", "!/:@[`{~"}, {"space:]", "\t\r  "}, {"upper:]", "AZ"},     {"xdigit:]", "09AFaf"},
    };
    Reader *reader = &flex->reader;
    const char *at = reader->at;
    reader->at += 2;
    gboolean negated = take(reader, "^");
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        size_t length = strlen(classes[i].name);
        if (g_ascii_strncasecmp(reader->at, classes[i].name, length) != 0)
            continue;
        reader->at += length;
        const char *bounds = classes[i].bounds;
        if ((flex->flags & FLEX_CASELESS) && (strcmp(bounds, "az") == 0 || strcmp(bounds, "AZ") == 0)) {
            if (negated)
                syntax_error(reader, at, NULL, "this class is ambiguous where case is ignored");
            bounds = "AZaz";
        }
        CharSet set = {0};
        for (; *bounds; bounds += 2)
            set = charset_union(reader->grammar->arena, set,
                                bytes(flex, bounds[0] == 1 ? 0 : (uint32_t)bounds[0], (uint32_t)bounds[1]));
        return negated ? other_bytes(flex, set) : set;
    }
    syntax_error(reader, at, NULL, "this POSIX class is unknown");
}

/* Where case is ignored, flex adds the other case of a range just if both its ends are letters of one case.
 */
static CharSet read_class_range(FlexReader *flex) {
    Reader *reader = &flex->reader;
    const char *at = reader->at;
    uint32_t first = take_escaped_byte(reader);
    gboolean is_range = peek(reader) == '-' && reader->at[1] != ']' && take(reader, "-");
    Range range = checked_range(reader, at, first, is_range ? take_escaped_byte(reader) : first);
    CharSet set = bytes(flex, range.first, range.last);
    if ((flex->flags & FLEX_CASELESS) && g_ascii_isalpha(range.first) && g_ascii_isalpha(range.last) &&
        (range.first & 0x20) == (range.last & 0x20))
        set = charset_union(reader->grammar->arena, set, bytes(flex, range.first ^ 0x20, range.last ^ 0x20));
    return set;
}

static CharSet read_class(FlexReader *flex) {
    Reader *reader = &flex->reader;
    const char *at = reader->at;
    if (!take(reader, "["))
        syntax_expected(reader, at, "a class");
    gboolean negated = take(reader, "^");
    CharSet set = {0};
    do {
        if (!peek(reader) || peek(reader) == '\n')
            syntax_error(reader, at, NULL, "this class is not closed");
        set = charset_union(reader->grammar->arena, set,
                            starts_posix_class(reader->at) ? read_posix_class(flex) : read_class_range(flex));
    } while (!take(reader, "]"));
    return negated ? other_bytes(flex, set) : set;
}

static const Expr *read_classes(FlexReader *flex) {
    Reader *reader = &flex->reader;
    const char *at = reader->at;
    CharSet set = read_class(flex);
    for (;;) {
        if (take(reader, "{-}"))
            set = charset_difference(reader->grammar->arena, set, read_class(flex));
        else if (take(reader, "{+}"))
            set = charset_union(reader->grammar->arena, set, read_class(flex));
        else
            return expr_chars(reader->grammar, at, set);
    }
}

Rule *flex_use(FlexReader *flex, uint32_t definition) {
    Grammar *grammar = flex->reader.grammar;
    uint32_t id = key_intern(&flex->use_keys, pair_key(definition, flex->flags));
    if (id == flex->uses.count) {
        const char *name = flex->names.list.items[definition];
        Rule *rule = grammar_rule(grammar, name, strlen(name));
        if (flex->flags != flex->file_flags && !grammar_binding(grammar, rule)) {
            rule =
                grammar_helper(grammar, expr_rule(grammar, flex->definitions.items[definition].name, rule));
            rule->name = rule->key = name;
        }
        vec_push(grammar->arena, &flex->uses, (FlexUse){rule, definition, flex->flags});
    }
    return flex->uses.items[id].rule;
}

/* Would the definition mean something else here than it does in brackets? flex leaves them out for lex's
 * sake, and around what starts or ends like an anchor. */
static gboolean pastes_loosely(const FlexReader *flex, const FlexDefinition *definition) {
    const char *last = definition->end - 1;
    if (*definition->begin == '^' || (*last == '$' && last[-1] != '\\'))
        return TRUE;
    return (flex->like_lex || *last == '$') &&
           (memchr(definition->begin, '|', (size_t)(last - definition->begin)) ||
            is_one_of(peek(&flex->reader), "*+?") ||
            (peek(&flex->reader) == '{' && g_ascii_isdigit(flex->reader.at[1])));
}

static const Expr *read_reference(FlexReader *flex, const char *at) {
    static const char loose[] = "flex pastes this definition without brackets, which is not modelled";
    Reader *reader = &flex->reader;
    const char *name = reader->at;
    while (g_ascii_isalnum(peek(reader)) || is_one_of(peek(reader), "_-"))
        reader->at++;
    size_t length = (size_t)(reader->at - name);
    if (!length || g_ascii_isdigit(*name) || !take(reader, "}"))
        syntax_error(reader, at, "write \\{ for the character",
                     "expected the name of a definition in braces");
    uint32_t id = names_find(&flex->names, name, length);
    if (id == NO_ID)
        return expr_rule(reader->grammar, at, grammar_rule(reader->grammar, name, length));
    const Expr *reference = expr_rule(reader->grammar, at, flex_use(flex, id));
    if (!pastes_loosely(flex, &flex->definitions.items[id]))
        return reference;
    return expr_unmodelled(reader->grammar, at, OPAQUE_UNREADABLE, loose, &reference, 1);
}

static void read_flags(FlexReader *flex) {
    static const char letters[] = "isx";
    Reader *reader = &flex->reader;
    for (gboolean on = TRUE; !take(reader, ":"); reader->at++) {
        if (!is_one_of(peek(reader), "isx-"))
            syntax_expected(reader, reader->at, "one of the flags i, s and x, or a colon");
        on &= peek(reader) != '-';
        unsigned flag = peek(reader) == '-' ? 0 : 1u << (strchr(letters, peek(reader)) - letters);
        flex->flags = on ? flex->flags | flag : flex->flags & ~flag;
    }
}

static const Expr *read_group(FlexReader *flex, const char *at) {
    Reader *reader = &flex->reader;
    unsigned outer_flags = flex->flags;
    reader_descend(reader, at);
    if (take(reader, "?"))
        read_flags(flex);
    const Expr *inner = read_alternatives(flex);
    if (!take(reader, ")"))
        syntax_error(reader, at, NULL, "this bracket is not closed");
    reader_ascend(reader);
    flex->flags = outer_flags;
    return inner;
}

static const Expr *read_atom(FlexReader *flex) {
    Reader *reader = &flex->reader;
    const char *at = reader->at;
    if (take(reader, "("))
        return read_group(flex, at);
    if (take(reader, "\""))
        return read_quoted(flex, at);
    if (take(reader, "{"))
        return read_reference(flex, at);
    if (take(reader, "."))
        return expr_chars(
            reader->grammar, at,
            other_bytes(flex, !(flex->flags & FLEX_DOT_ALL) ? bytes(flex, '\n', '\n') : (CharSet){0}));
    if (is_one_of(peek(reader), "*+?"))
        syntax_error(reader, at, NULL, "this operator has nothing to repeat");
    return peek(reader) == '[' ? read_classes(flex) : read_byte(flex);
}

static void skip_filler(FlexReader *flex) {
    Reader *reader = &flex->reader;
    for (const char *before = NULL; reader->at != before && reader->at < reader->end;) {
        before = reader->at;
        if (take(reader, "(?#"))
            while (take_char(reader) != ')')
                ;
        else if ((flex->flags & FLEX_SPACED) && starts_with(reader->at, "/*"))
            reader->at = MIN(after_code_literal(reader->at), reader->end);
        else if ((flex->flags & FLEX_SPACED) && g_ascii_isspace(peek(reader)))
            reader->at++;
    }
}

static const Expr *read_counts(FlexReader *flex, const Expr *item) {
    Reader *reader = &flex->reader;
    const char *at = reader->at++;
    uint32_t min = 0;
    take_count(reader, &min);
    uint32_t max = take(reader, ",") ? UNBOUNDED : min;
    take_count(reader, &max);
    if (!take(reader, "}") || min > max)
        syntax_error(reader, at, NULL, "expected counts as in {2}, {2,} or {2,5}");
    return expr_repeat(reader->grammar, item->at, item, min, max);
}

static gboolean starts_counts(const Reader *reader) {
    return peek(reader) == '{' && g_ascii_isdigit(reader->at[1]);
}

static const Expr *read_repeated(FlexReader *flex) {
    Reader *reader = &flex->reader;
    const Expr *expr = read_atom(flex);
    for (;;) {
        skip_filler(flex);
        char mark = peek(reader);
        if (starts_counts(reader) && !flex->like_lex) {
            expr = read_counts(flex, expr);
        } else if (is_one_of(mark, "*+?")) {
            reader->at++;
            expr = expr_repeat(reader->grammar, expr->at, expr, mark == '+', mark == '?' ? 1 : UNBOUNDED);
        } else {
            return expr;
        }
    }
}

static gboolean ends_pattern(const Reader *reader, const char *at) {
    return at >= reader->end || g_ascii_isspace(*at);
}

static const Expr *read_series(FlexReader *flex) {
    Reader *reader = &flex->reader;
    skip_filler(flex);
    const char *at = reader->at;
    Exprs parts = {0};
    while (!ends_pattern(reader, reader->at) && !is_one_of(peek(reader), "|)/") &&
           !(peek(reader) == '$' && ends_pattern(reader, reader->at + 1))) {
        if (parts.count && starts_counts(reader)) {
            parts.items[0] = read_counts(flex, expr_sequence(reader->grammar, at, parts.items, parts.count));
            parts.count = 1;
        } else {
            vec_push(reader->grammar->arena, &parts, read_repeated(flex));
        }
    }
    if (!parts.count)
        syntax_expected(reader, reader->at, "a pattern");
    return expr_sequence(reader->grammar, at, parts.items, parts.count);
}

static const Expr *read_alternatives(FlexReader *flex) {
    Exprs parts = {0};
    do
        vec_push(flex->reader.grammar->arena, &parts, read_series(flex));
    while (take(&flex->reader, "|"));
    return expr_choice(flex->reader.grammar, parts.items[0]->at, parts.items, parts.count);
}

FlexPattern flex_read_pattern(FlexReader *flex) {
    Reader *reader = &flex->reader;
    FlexPattern pattern = {.at_line_start = take(reader, "^")};
    pattern.text = read_alternatives(flex);
    if (take(reader, "/"))
        pattern.trailing = read_alternatives(flex);
    else if (take(reader, "$"))
        pattern.trailing = expr_range(reader->grammar, reader->at - 1, '\n', '\n');
    if (!ends_pattern(reader, reader->at))
        syntax_expected(reader, reader->at, "the end of the pattern");
    return pattern;
}
