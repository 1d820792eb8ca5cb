/* Python 3.11's re module, for str patterns. */
#include "regex/dialect/parser.h"

enum {
    FLAG_ASCII = FLAG_OWN,
    FLAG_NOT_ASCII = FLAG_OWN << 1, /* u, which is also the default */
};

#define LARGEST_OCTAL 0377

static const FlagLetter flag_letters[] = {{'i', FLAG_CASELESS},
                                          {'m', FLAG_MULTILINE},
                                          {'s', FLAG_DOT_ALL},
                                          {'x', FLAG_VERBOSE},
                                          {'a', FLAG_ASCII},
                                          {'u', FLAG_NOT_ASCII},
                                          {0}};
static const FlagLetter clearable_letters[] = {
    {'i', FLAG_CASELESS}, {'m', FLAG_MULTILINE}, {'s', FLAG_DOT_ALL}, {'x', FLAG_VERBOSE}, {0}};

/* In both kinds of comment, a backslash protects the next character. */
static gboolean take_filler(RegexParser *parser) {
    if (take_escapable_comment(parser))
        return TRUE;
    if (!(parser->flags & FLAG_VERBOSE))
        return FALSE;

    if (take_text(parser, "#")) {
        while (peek(parser) != END_OF_PATTERN && peek(parser) != '\n')
            if (take_char(parser) == '\\')
                take_escaped(parser);
        return TRUE;
    }
    return take_verbose_filler(parser, set_of_pairs(parser, ASCII_SPACE), (CharSet){0});
}

static CharSet fold(RegexParser *parser, CharSet set) {
    return unicode_fold(parser->arena, set, parser->flags & FLAG_ASCII ? FOLD_ASCII : FOLD_FULL);
}

static CharSet shorthand(RegexParser *parser, uint32_t letter) {
    if (parser->flags & FLAG_ASCII)
        return shorthand_set(parser, letter);
    if (letter == 's')
        return charset_union(parser->arena, unicode_union(parser->arena, "White_Space"),
                             set_of_pairs(parser, U"\x1C\x1F"));
    if (letter == 'd')
        return unicode_union(parser->arena, "Nd");

    CharSet *word = parser->dialect_data; /* kept, as it is costly to make */
    if (!word->count)
        *word = charset_union(parser->arena, unicode_union(parser->arena, "L Numeric"),
                              set_of_pairs(parser, U"__"));
    return *word;
}

static Folding reference_folding(const RegexParser *parser) {
    return parser->flags & FLAG_ASCII ? FOLD_ASCII : FOLD_LOWER;
}

static RegexItem reference(RegexParser *parser, size_t start, uint32_t number) {
    if (!group_is_closed(parser, number))
        reject(parser, start, "a back-reference needs a group that is closed before it");
    return reference_by_number(parser, start, number);
}

static RegexItem digit_escape(RegexParser *parser, gboolean in_class) {
    size_t start = put_back(parser);
    uint32_t first = peek(parser), value;
    size_t count = take_digits(parser, 8, 3, &value);
    if (!in_class && first != '0' && count < 3) {
        parser->at = start;
        take_digits(parser, 10, 2, &value);
        return reference(parser, start - 1, value);
    }

    if (!count)
        parser->at++; /* the message shows the 8 or 9 */
    if (!count || value > LARGEST_OCTAL)
        reject_escape(parser);
    return char_item(value);
}

static RegexItem escape(RegexParser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), control = control_escape(letter, "afnrtv");
    if (control || (in_class && letter == 'b'))
        return char_item(control ? control : '\b');
    if (is_ascii_digit(letter))
        return digit_escape(parser, in_class);
    if (!is_ascii_letter(letter))
        return char_item(letter);
    if (is_one_of(letter, "dwsDWS"))
        return set_item(
            set_negated_if(parser, shorthand(parser, ascii_lower(letter)), is_ascii_upper(letter)));
    if (letter == 'x')
        return char_item(take_hex(parser, 2));
    if (letter == 'u' || letter == 'U')
        return char_item(take_hex(parser, letter == 'u' ? 4 : 8));
    if (letter == 'N' && peek(parser) == '{')
        refuse(parser, escape_start(parser), "a character by its name (\\N{...})");

    if (in_class || !is_one_of(letter, "AZbB"))
        reject_escape(parser);
    if (letter == 'A' || letter == 'Z')
        return anchor_item(letter == 'A' ? at_start(parser) : at_end(parser));
    const Regex *boundary = at_word_boundary(parser, shorthand(parser, 'w'), letter == 'B');
    if (letter == 'b')
        return anchor_item(boundary);

    /* \B does not match in the empty string. */
    const Regex *in_empty_word = SEQUENCE(parser->tree, at_start(parser), at_end(parser));
    return anchor_item(
        SEQUENCE(parser->tree, regex_look(parser->tree, REGEX_AHEAD, TRUE, in_empty_word), boundary));
}

/* Python compiles astral members of a class without their case, in ways that vary by version. */
static RegexItem bracket(RegexParser *parser, size_t open) {
    RegexItem item = parse_bracket(parser, open, &(BracketRules){0});
    if (!(parser->flags & FLAG_CASELESS))
        return item;

    unsigned flags = parser->flags;
    parser->flags &= ~FLAG_CASELESS;
    parser->at = open + 1;
    CharSet astral = charset_intersection(parser->arena, parse_bracket(parser, open, &(BracketRules){0}).set,
                                          charset_range(parser->arena, FIRST_ASTRAL, MAX_CODE_POINT));
    parser->flags = flags;
    if (!charset_equal(astral, unicode_fold(parser->arena, astral, FOLD_FULL)))
        refuse(parser, open, "ignoring the case of astral letters in a class");
    return item;
}

static RegexItem line_mark(RegexParser *parser, uint32_t mark) {
    if (mark == '$' && !(parser->flags & FLAG_MULTILINE))
        return anchor_item(at_last_line_end(parser));
    return plain_line_mark(parser, mark, set_of_pairs(parser, LINE_FEED));
}

/* Each iteration of a possessive repeat is atomic too. */
static const Regex *quantify(RegexParser *parser, RegexItem item, Quantifier quantifier) {
    if (quantifier.possessive && quantifier.max > 1)
        distrust_groups(
            parser, item.node,
            "Python can keep what a group in a possessive repeat captured on a path that it gave up");
    return quantified(parser, quantifier.possessive ? regex_atomic(parser->tree, item.node) : item.node,
                      quantifier);
}

static gboolean is_name(const char *name) {
    for (const char *at = name; *at; at = g_utf8_next_char(at)) {
        CharSet allowed;
        unicode_lookup(UNICODE_BINARY, at == name ? "XID_Start" : "XID_Continue", SPELLED_EXACTLY, &allowed);
        if (*at != '_' && !charset_contains(allowed, g_utf8_get_char(at)))
            return FALSE;
    }
    return TRUE;
}

/* Reads the letters up to ':' or ')', and returns the flags that then apply. */
static unsigned parse_flags(RegexParser *parser) {
    size_t start = parser->at;
    unsigned set = take_flags(parser, flag_letters), cleared = 0;
    if (take_text(parser, "-")) {
        cleared = take_flags(parser, clearable_letters);
        if (!cleared)
            reject(parser, parser->at, "expected one of the flags i, m, s and x");
    }

    const unsigned exclusive = FLAG_ASCII | FLAG_NOT_ASCII;
    if (set & cleared || (set & exclusive) == exclusive)
        reject(parser, start, "these flags contradict each other");
    if (set & exclusive)
        cleared |= exclusive & ~set;
    return (parser->flags | set) & ~cleared;
}

static RegexItem special_group(RegexParser *parser, size_t open) {
    RegexItem item;
    if (opened_with_star(parser, open))
        reject_quantifier(parser, parser->at);

    if (parse_lookaround(parser, open, &item)) {
        if (item.node->kind == REGEX_BEHIND &&
            item.node->parts[0]->min_width != item.node->parts[0]->max_width)
            reject(parser, open, "a lookbehind must have a fixed width");
        if (item.node->kind == REGEX_BEHIND && item.node->last_group && item.node->has_reference)
            refuse(parser, open, "a lookbehind with both a group and a back-reference");
        return item;
    }
    if (take_text(parser, ">"))
        return parse_atomic_group(parser, open);
    if (take_text(parser, "P<"))
        return parse_named_group(parser, open, take_until(parser, '>', "group name"), is_name, FALSE);
    if (take_text(parser, "P="))
        return reference(parser, open, group_named(parser, take_until(parser, ')', "group name")));
    if (take_text(parser, "("))
        refuse(parser, open, "a conditional group");

    unsigned flags = parse_flags(parser);
    if (peek(parser) == ')')
        reject(parser, open, "flags for the whole pattern must stand at its start");
    return parse_flag_scope(parser, open, flags);
}

static void parse_leading_flags(RegexParser *parser) {
    for (;;) {
        skip_filler(parser);
        size_t opener = strlen("(?"), length = opener;
        while (flag_letter(flag_letters, peek_at(parser, length)))
            length++;
        if (length == opener || peek_at(parser, length) != ')' || !take_text(parser, "(?"))
            return;
        unsigned flags = parse_flags(parser);
        if (parser->flags & ~flags)
            reject(parser, parser->at - 1, "these flags contradict each other");
        parse_flag_scope(parser, 0, flags);
    }
}

void read_python(const PatternInput *input) {
    static const Dialect dialect = {
        .name = "Python",
        .escape = escape,
        .special_group = special_group,
        .bracket = bracket,
        .line_mark = line_mark,
        .fold = fold,
        .reference_folding = reference_folding,
        .take_filler = take_filler,
        .quantify = quantify,
        .empty_rule = EMPTY_ENDS_IF_OPTIONAL,
        .rules = {.next_match = NEXT_MATCH_TRIES_AGAIN},
        .max_count = NO_BOUND - 2,
        .omits_minimum = TRUE,
        .has_possessive = TRUE,
    };

    RegexParser parser;
    parser_init(&parser, &dialect, input, input->source->text, input->source->length);
    parser.dialect_data = &(CharSet){0};
    parse_leading_flags(&parser);
    parse_pattern(&parser);
}
