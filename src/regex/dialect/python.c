/* Python 3.11's re module, for str patterns. */
#include "regex/dialect/parser.h"

enum {
    FLAG_ASCII = FLAG_OWN,
    FLAG_UNICODE = FLAG_OWN << 1,
};

static void skip(Parser *parser) {
    for (;;) {
        if (take_text(parser, "(?#")) {
            size_t open = parser->at - 3;
            for (; !take_text(parser, ")"); parser->at += 1 + (peek(parser) == '\\'))
                if (peek(parser) == END_OF_PATTERN)
                    reject(parser, open, "this comment is never closed");
        } else if (parser->flags & FLAG_VERBOSE && take_text(parser, "#")) {
            while (peek(parser) != END_OF_PATTERN && peek(parser) != '\n')
                if (parser->chars[parser->at++] == '\\')
                    take_escaped(parser);
        } else if (!(parser->flags & FLAG_VERBOSE) ||
                   !take_verbose_filler(parser, set_of_pairs(parser, ASCII_SPACE), (CharSet){0})) {
            return;
        }
    }
}

static CharSet fold(Parser *parser, CharSet set) {
    return unicode_fold(parser->arena, set, parser->flags & FLAG_ASCII ? FOLD_ASCII : FOLD_FULL);
}

static CharSet shorthand(Parser *parser, uint32_t letter) {
    if (parser->flags & FLAG_ASCII)
        return set_of_pairs(parser, letter == 'd' ? ASCII_DIGITS : letter == 'w' ? ASCII_WORD : ASCII_SPACE);
    if (letter == 's')
        return charset_union(parser->arena, unicode_union(parser->arena, "White_Space"),
                             set_of_pairs(parser, U"\x1C\x1F"));
    if (letter == 'd')
        return unicode_union(parser->arena, "Nd");
    CharSet *word = parser->own;
    if (!word->count)
        *word = charset_union(parser->arena, unicode_union(parser->arena, "L Numeric"),
                              set_of_pairs(parser, U"__"));
    return *word;
}

static Item digits(Parser *parser, gboolean in_class) {
    size_t start = --parser->at;
    uint32_t first = peek(parser), value;
    size_t count = take_digits(parser, 8, 3, &value);
    if (!in_class && first != '0' && count < 3)
        refuse(parser, start - 1, "a back-reference");
    parser->at += !count;
    if (!count || value > 0xFF)
        reject_escape(parser);
    return char_item(value);
}

static Item escape(Parser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), control = control_escape(letter, "afnrtv");
    if (control || (in_class && letter == 'b'))
        return char_item(control ? control : '\b');
    if (is_ascii_digit(letter))
        return digits(parser, in_class);
    if (!is_ascii_letter(letter))
        return char_item(letter);
    if (is_one_of(letter, "dwsDWS"))
        return set_item(set_negated_if(parser, shorthand(parser, letter | 0x20), letter < 'a'));
    if (is_one_of(letter, "xuU"))
        return char_item(take_hex(parser, letter == 'x' ? 2 : letter == 'u' ? 4 : 8));
    if (letter == 'N' && peek(parser) == '{')
        refuse(parser, parser->at - 2, "a character by its name (\\N{...})");
    if (in_class || !is_one_of(letter, "AZbB"))
        reject_escape(parser);
    if (letter == 'A' || letter == 'Z')
        return node_item(ITEM_ANCHOR, letter == 'A' ? at_start(parser) : at_end(parser));
    const Regex *boundary = at_word_boundary(parser, shorthand(parser, 'w'), letter == 'B');
    if (letter == 'b')
        return node_item(ITEM_ANCHOR, boundary);
    const Regex *in_empty_word = SEQUENCE(parser->tree, at_start(parser), at_end(parser));
    return node_item(
        ITEM_ANCHOR,
        SEQUENCE(parser->tree, regex_look(parser->tree, REGEX_AHEAD, TRUE, in_empty_word), boundary));
}

/* Python compiles astral members of a class without their case, in ways that vary by version. */
static Item bracket(Parser *parser, size_t open) {
    Item item = parse_bracket(parser, open, &(BracketRules){0});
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

static Item line_mark(Parser *parser, uint32_t mark) {
    if (mark == '$' && !(parser->flags & FLAG_MULTILINE))
        return node_item(ITEM_ANCHOR, at_last_line_end(parser));
    return plain_line_mark(parser, mark, set_of_pairs(parser, LINE_FEED));
}

/* Each iteration of a possessive repeat is atomic too. */
static const Regex *quantify(Parser *parser, Item item, Quantifier quantifier) {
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

static unsigned take_flags(Parser *parser, const char *letters) {
    static const unsigned bits[] = {FLAG_CASELESS, FLAG_MULTILINE, FLAG_DOT_ALL,
                                    FLAG_VERBOSE,  FLAG_ASCII,     FLAG_UNICODE};
    unsigned flags = 0;
    for (; is_one_of(peek(parser), letters); parser->at++)
        flags |= bits[strchr(letters, (int)peek(parser)) - letters];
    return flags;
}

/* Reads the letters up to ':' or ')', and returns the flags that then apply. */
static unsigned parse_flags(Parser *parser) {
    size_t start = parser->at;
    unsigned set = take_flags(parser, "imsxau"), cleared = 0;
    if (take_text(parser, "-") && !(cleared = take_flags(parser, "imsx")))
        reject(parser, parser->at, "expected one of the flags i, m, s and x");
    if (set & cleared || (set & FLAG_ASCII && set & FLAG_UNICODE))
        reject(parser, start, "these flags contradict each other");
    return ((set & (FLAG_ASCII | FLAG_UNICODE) ? parser->flags & ~(FLAG_ASCII | FLAG_UNICODE)
                                               : parser->flags) |
            set) &
           ~cleared;
}

static Item special_group(Parser *parser, size_t open) {
    Item item;
    if (parser->at == open + 1)
        reject(parser, parser->at, "there is nothing to repeat here");
    if (parse_lookaround(parser, open, &item)) {
        if (item.node->kind == REGEX_BEHIND &&
            item.node->parts[0]->min_width != item.node->parts[0]->max_width)
            reject(parser, open, "a lookbehind must have a fixed width");
        return item;
    }
    if (take_text(parser, ">"))
        return parse_atomic_group(parser, open);
    if (take_text(parser, "P<"))
        return parse_named_group(parser, open, '>', is_name, FALSE);
    if (take_text(parser, "P=") || take_text(parser, "("))
        refuse(parser, open,
               parser->chars[parser->at - 1] == '=' ? "a back-reference" : "a conditional group");
    unsigned flags = parse_flags(parser);
    if (peek(parser) == ')')
        reject(parser, open, "flags for the whole pattern must stand at its start");
    return parse_flag_scope(parser, open, flags);
}

static void parse_leading_flags(Parser *parser) {
    for (;;) {
        skip(parser);
        size_t length = 2;
        while (is_one_of(peek_at(parser, length), "imsxau"))
            length++;
        if (length == 2 || peek_at(parser, length) != ')' || !take_text(parser, "(?"))
            return;
        unsigned flags = parse_flags(parser);
        if (parser->flags & ~flags)
            reject(parser, parser->at - 1, "these flags contradict each other");
        parse_flag_scope(parser, 0, flags);
    }
}

void read_python(const Reading *reading) {
    static const Dialect dialect = {"Python",
                                    escape,
                                    special_group,
                                    bracket,
                                    line_mark,
                                    fold,
                                    skip,
                                    .quantify = quantify,
                                    .empty_rule = EMPTY_ENDS_IF_OPTIONAL,
                                    .max_count = UNBOUNDED - 2,
                                    .omits_minimum = TRUE,
                                    .has_possessive = TRUE};
    Parser parser;
    parser_init(&parser, &dialect, reading, reading->source->text, reading->source->length);
    parser.own = &(CharSet){0};
    parse_leading_flags(&parser);
    parse_pattern(&parser);
}
