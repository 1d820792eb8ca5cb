/* PCRE2 10.42 in UTF mode without UCP, with LF as the line end. */
#include "regex/dialect/parser.h"

enum {
    FLAG_VERBOSE_CLASSES = FLAG_OWN,
    FLAG_REPEATED_NAMES = FLAG_OWN << 1,
    FLAG_NO_CAPTURE = FLAG_OWN << 2,
};

#define LONGEST_NAME 32

static void skip(Parser *parser) {
    for (;;) {
        if (take_text(parser, "(?#"))
            take_until(parser, ')', "comment");
        else if (!take_quoting(parser) &&
                 !(parser->flags & FLAG_VERBOSE &&
                   take_verbose_filler(parser,
                                       set_of_pairs(parser, U"\t\r  \x85\x85\x200E\x200F\x2028\x2029"),
                                       set_of_pairs(parser, LINE_FEED))))
            return;
    }
}

static void skip_in_class(Parser *parser) {
    while (take_quoting(parser) ||
           (parser->flags & FLAG_VERBOSE_CLASSES && (take_text(parser, " ") || take_text(parser, "\t"))))
        ;
}

static const char *squeezed(Parser *parser, const char *name) {
    char *result = new_array(parser->arena, char, strlen(name) + 1), *end = result;
    for (; *name; name++)
        if (!g_ascii_isspace(*name) && *name != '_' && *name != '-')
            *end++ = g_ascii_tolower(*name);
    return result;
}

/* A script's bare name means its extensions, which PCRE2 takes to include the script's own characters. */
static gboolean script_set(Parser *parser, const char *name, gboolean extended, CharSet *set) {
    CharSet extensions = {0};
    if (!unicode_lookup(UNICODE_SCRIPT, name, SPELLED_LOOSELY, set))
        return FALSE;
    if (extended)
        unicode_lookup(UNICODE_SCRIPT_EXTENSION, name, SPELLED_LOOSELY, &extensions);
    *set = charset_union(parser->arena, *set, extensions);
    return TRUE;
}

static gboolean property_set(Parser *parser, size_t start, const char *name, CharSet *set) {
    size_t length = strcspn(name, ":=");
    const char *kind = arena_strndup(parser->arena, name, length);
    if (g_str_has_prefix(kind, "bidi") || !strcmp(kind, "bc") || !strcmp(kind, "xuc"))
        refuse(parser, start, "this Unicode property");
    if (name[length]) {
        gboolean extended = !strcmp(kind, "scx") || !strcmp(kind, "scriptextensions");
        return (extended || !strcmp(kind, "sc") || !strcmp(kind, "script")) &&
               script_set(parser, name + length + 1, extended, set);
    }
    if (!strcmp(name, "l&"))
        *set = unicode_union(parser->arena, "LC");
    else if (!strcmp(name, "xan") || !strcmp(name, "xwd"))
        *set = charset_union(parser->arena, unicode_union(parser->arena, "L N"),
                             set_of_pairs(parser, name[1] == 'w' ? U"__" : ASCII_DIGITS));
    else if (!strcmp(name, "xsp") || !strcmp(name, "xps"))
        *set = charset_union(parser->arena, set_of_pairs(parser, HORIZONTAL_SPACE),
                             set_of_pairs(parser, VERTICAL_SPACE));
    else
        return (length <= 2 && unicode_lookup(UNICODE_CATEGORY, name, SPELLED_LOOSELY, set)) ||
               script_set(parser, name, TRUE, set) ||
               (strcmp(name, "assigned") != 0 && unicode_lookup(UNICODE_BINARY, name, SPELLED_LOOSELY, set));
    return TRUE;
}

static Item property(Parser *parser, gboolean negated) {
    size_t start = parser->at - 2;
    const char *name = take_property_name(parser, &negated);
    CharSet set;
    if (!property_set(parser, start, squeezed(parser, name), &set))
        reject(parser, start, "there is no Unicode property '%s'", visible(parser->arena, name));
    return set_item(set_negated_if(parser, set, negated));
}

static Item code_point(Parser *parser, uint32_t value) {
    if (value >= FIRST_HIGH_SURROGATE && value <= LAST_LOW_SURROGATE)
        reject_escape(parser);
    return char_item(value);
}

static Item digits(Parser *parser, gboolean in_class) {
    size_t start = --parser->at;
    uint32_t first = peek(parser), value;
    take_digits(parser, 10, SIZE_MAX, &value);
    if (!in_class && first != '0' && (value < 10 || first >= '8' || value <= parser->group_count))
        refuse(parser, start - 1, "a back-reference");
    parser->at = start;
    return take_digits(parser, 8, 3, &value) ? char_item(value) : char_item(parser->chars[parser->at++]);
}

static Item escape_outside_class(Parser *parser, uint32_t letter) {
    size_t start = parser->at - 2;
    switch (letter) {
    case 'A':
    case 'G':
        return node_item(ITEM_ANCHOR, at_start(parser));
    case 'z':
    case 'Z':
        return node_item(ITEM_ANCHOR, letter == 'z' ? at_end(parser) : at_last_line_end(parser));
    case 'b':
    case 'B':
        return node_item(ITEM_ANCHOR,
                         at_word_boundary(parser, set_of_pairs(parser, ASCII_WORD), letter == 'B'));
    case 'R':
        return node_item(ITEM_GROUP, regex_atomic(parser->tree, line_break(parser)));
    case 'N':
        if (peek(parser) == '{' && !parse_counts(parser, &(Quantifier){0}))
            reject_escape(parser);
        parser->at = start + 2;
        return set_item(set_negated_if(parser, set_of_pairs(parser, LINE_FEED), TRUE));
    case 'g':
    case 'k':
        refuse(parser, start,
               letter == 'g' && is_one_of(peek(parser), "<'") ? "recursion" : "a back-reference");
    case 'K':
    case 'X':
    case 'C':
        refuse(parser, start,
               letter == 'K'   ? "\\K"
               : letter == 'X' ? "a grapheme cluster (\\X)"
                               : "a single byte (\\C)");
    default:
        reject_escape(parser);
    }
}

static Item escape(Parser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), value = control_escape(letter, "aefnrt");
    if (value || (in_class && letter == 'b'))
        return char_item(value ? value : '\b');
    if (is_ascii_digit(letter))
        return digits(parser, in_class);
    if (!is_ascii_letter(letter))
        return char_item(letter);
    static const char shorthands[] = "dwshv";
    static const uint32_t *const sets[] = {ASCII_DIGITS, ASCII_WORD, ASCII_SPACE, HORIZONTAL_SPACE,
                                           VERTICAL_SPACE};
    if (is_one_of(letter | 0x20, shorthands))
        return set_item(set_negated_if(
            parser, set_of_pairs(parser, sets[strchr(shorthands, (int)letter | 0x20) - shorthands]),
            letter < 'a'));
    if (letter == 'p' || letter == 'P')
        return property(parser, letter == 'P');
    if (((letter == 'x' || letter == 'o') && take_text(parser, "{")) ||
        (letter == 'N' && take_text(parser, "{U+")))
        return code_point(parser, take_braced_code(parser, letter == 'o' ? 8 : 16));
    if (letter == 'x') {
        take_digits(parser, 16, 2, &value);
        return char_item(value);
    }
    if (letter == 'c' && peek(parser) >= ' ' && peek(parser) <= '~')
        return char_item((uint32_t)g_ascii_toupper((char)take_escaped(parser)) ^ 0x40);
    if (in_class)
        reject_escape(parser);
    return escape_outside_class(parser, letter);
}

/* The length of the name if "[:name:]", "[.name.]" or "[=name=]" is at `open`; else SIZE_MAX. */
static size_t posix_name_length(const Parser *parser, size_t open) {
    const uint32_t *chars = parser->chars + open, *end = parser->chars + parser->length;
    for (const uint32_t *at = chars + 2; at + 1 < end && is_one_of(chars[1], ":.="); at++) {
        if (at[0] == '\\' && (at[1] == ']' || at[1] == '\\'))
            at++;
        else if ((at[0] == '[' && at[1] == chars[1]) || at[0] == ']')
            break;
        else if (at[0] == chars[1] && at[1] == ']')
            return (size_t)(at - chars - 2);
    }
    return SIZE_MAX;
}

static gboolean posix(Parser *parser, CharSet *set) {
    size_t start = parser->at, length = posix_name_length(parser, start);
    if (length == SIZE_MAX)
        return FALSE;
    if (!take_text(parser, "[:"))
        reject(parser, start, "there are no POSIX collating elements");
    gboolean negated = take_text(parser, "^");
    const char *name = take_until(parser, ':', "class name");
    if (!strcmp(name, "<") || !strcmp(name, ">"))
        refuse(parser, start, "a POSIX word boundary");
    if (parser->flags & FLAG_CASELESS && (!strcmp(name, "upper") || !strcmp(name, "lower")))
        name = "alpha";
    if (!posix_class(parser, name, set) || !take_text(parser, "]"))
        reject(parser, start, "there is no such POSIX class");
    *set = set_negated_if(parser, *set, negated);
    return TRUE;
}

static Item bracket(Parser *parser, size_t open) {
    if (posix_name_length(parser, open) != SIZE_MAX)
        reject(parser, open, "a POSIX class needs brackets around it, as in [[:alpha:]]");
    return parse_bracket(parser, open, &(BracketRules){.skip = skip_in_class, .posix = posix});
}

static Item line_mark(Parser *parser, uint32_t mark) {
    Item item = plain_line_mark(parser, mark, set_of_pairs(parser, LINE_FEED));
    gboolean multiline = (parser->flags & FLAG_MULTILINE) != 0;
    if (mark == '$' && !multiline)
        item.node = at_last_line_end(parser);
    if (mark == '^' && multiline)
        item.node = CHOICE(parser->tree, at_start(parser),
                           SEQUENCE(parser->tree, item.node, next_is(parser, charset_all(), FALSE)));
    return item;
}

static gboolean is_name(const char *name) {
    for (const char *at = name; *at; at = g_utf8_next_char(at))
        if (*at != '_' && !g_unichar_isalpha(g_utf8_get_char(at)) &&
            (at == name || !g_unichar_isdigit(g_utf8_get_char(at))))
            return FALSE;
    return strlen(name) <= LONGEST_NAME;
}

static gboolean varies_in_width(const Regex *node) {
    spend(1);
    if (node->kind == REGEX_AHEAD || node->kind == REGEX_BEHIND ||
        (node->kind == REGEX_REPEAT && node->parts[0]->kind == REGEX_AHEAD))
        return FALSE;
    gboolean varies = node->min != node->max || node->min_width != node->max_width;
    for (size_t i = 0; !varies && i < node->count; i++)
        varies = varies_in_width(node->parts[i]);
    return varies;
}

static void check_lookbehind(const Parser *parser, size_t open, const Regex *body) {
    for (size_t i = 0; i < parser->branch_count; i++) {
        const Regex *branch = parser->branch_count > 1 ? body->parts[i] : body;
        if (branch->max_width > parser->dialect->max_count || varies_in_width(branch))
            reject(parser, open, "each branch of a lookbehind must have a fixed width");
    }
}

static Item flag_group(Parser *parser, size_t open) {
    static const unsigned bits[] = {FLAG_CASELESS,   FLAG_MULTILINE, FLAG_DOT_ALL,       FLAG_VERBOSE,
                                    FLAG_NO_CAPTURE, FLAG_UNGREEDY,  FLAG_REPEATED_NAMES};
    unsigned flags = parser->flags;
    gboolean resets = take_text(parser, "^");
    size_t start = parser->at;
    flags = parse_flag_letters(parser, "imsxnUJ", bits,
                               resets ? flags & (FLAG_UNGREEDY | FLAG_REPEATED_NAMES) : flags);
    gboolean names_x = FALSE, doubles_x = FALSE;
    for (size_t i = start; i < parser->at; i++) {
        if (resets && parser->chars[i] == '-')
            reject(parser, i, "no flag can be cleared after '^'");
        names_x |= parser->chars[i] == 'x';
        doubles_x |= parser->chars[i] == 'x' && parser->chars[i + 1] == 'x';
    }
    if (names_x)
        flags =
            doubles_x && flags & FLAG_VERBOSE ? flags | FLAG_VERBOSE_CLASSES : flags & ~FLAG_VERBOSE_CLASSES;
    return parse_flag_scope(parser, open, flags);
}

static Item special_group(Parser *parser, size_t open) {
    Item item;
    if (parser->at == open + 1 && peek_at(parser, 1) != ')')
        refuse(parser, open, "a verb or option such as (*SKIP) or (*UCP)");
    if (parser->at == open + 1)
        reject(parser, parser->at, "there is nothing to repeat here");
    if (parse_lookaround(parser, open, &item)) {
        if (item.node->kind == REGEX_BEHIND)
            check_lookbehind(parser, open, item.node->parts[0]);
        return item;
    }
    if (take_text(parser, ">"))
        return parse_atomic_group(parser, open);
    if (take_text(parser, "|"))
        return parse_group(parser, open, parser->flags | FLAG_REPEATED_NAMES);
    if (peek(parser) == '*' || take_text(parser, "<*"))
        refuse(parser, open, "a non-atomic lookaround");
    if (take_text(parser, "<") || take_text(parser, "P<") || take_text(parser, "'"))
        return parse_named_group(parser, open, parser->chars[parser->at - 1] == '<' ? '>' : '\'', is_name,
                                 (parser->flags & FLAG_REPEATED_NAMES) != 0);
    if (take_text(parser, "P="))
        refuse(parser, open, "a back-reference");
    if (take_text(parser, "P>") || is_one_of(peek(parser), "R&") ||
        is_ascii_digit(peek_at(parser, is_one_of(peek(parser), "+-"))))
        refuse(parser, open, "recursion");
    if (is_one_of(peek(parser), "(C"))
        refuse(parser, open, peek(parser) == '(' ? "a conditional group" : "a callout");
    return flag_group(parser, open);
}

void read_pcre(const Reading *reading) {
    static const Dialect dialect = {"PCRE",
                                    escape,
                                    special_group,
                                    bracket,
                                    line_mark,
                                    fold_simply,
                                    skip,
                                    .empty_rule = EMPTY_ENDS_IF_UNBOUNDED,
                                    .max_count = 65535,
                                    .has_possessive = TRUE,
                                    .skips_to_modifier = TRUE};
    Parser parser;
    parser_init(&parser, &dialect, reading, reading->source->text, reading->source->length);
    take_text(&parser, "(*UTF)");
    parse_pattern(&parser);
}
