/* RE2 2022-06-01, whose syntax Go shares. */
#include "regex/dialect/parser.h"

#define LARGEST_COUNT 1000

static void skip(Parser *parser) {
    gboolean *quoting = parser->own;
    while (peek(parser) == '\\' && (peek_at(parser, 1) == 'Q' || (*quoting && peek_at(parser, 1) == 'E'))) {
        *quoting = peek_at(parser, 1) == 'Q';
        take_quoting(parser);
    }
}

static Item named_set(Parser *parser, CharSet set, gboolean negated) {
    return set_item(set_negated_if(parser, set_folded(parser, set), negated));
}

static Item property(Parser *parser, gboolean negated) {
    size_t start = parser->at - 2;
    const char *name = take_property_name(parser, &negated);
    CharSet set = charset_all();
    gboolean is_category = strlen(name) <= 2 && strcmp(name, "Cn") != 0 && strcmp(name, "LC") != 0;
    if (strcmp(name, "Any") != 0 &&
        !(is_category && unicode_lookup(UNICODE_CATEGORY, name, SPELLED_EXACTLY, &set)) &&
        !unicode_lookup(UNICODE_SCRIPT, name, SPELLED_EXACTLY, &set))
        reject(parser, start, "there is no Unicode property '%s'", visible(parser->arena, name));
    return named_set(parser, strcmp(name, "C") ? set : unicode_union(parser->arena, "Cc Cf Co Cs"), negated);
}

static Item escape(Parser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), value = control_escape(letter, "afnrtv");
    if (value || (letter < 0x80 && !g_ascii_isalnum(letter)))
        return char_item(value ? value : letter);
    if (letter == '0' || (is_one_of(letter, "1234567") && is_one_of(peek(parser), "01234567"))) {
        parser->at--;
        take_digits(parser, 8, 3, &value);
        return char_item(value);
    }
    if (letter == 'x')
        return char_item(take_text(parser, "{") ? take_braced_code(parser, 16) : take_hex(parser, 2));
    if (is_one_of(letter, "dwsDWS")) {
        const uint32_t *pairs = (letter | 0x20) == 'd'   ? ASCII_DIGITS
                                : (letter | 0x20) == 'w' ? ASCII_WORD
                                                         : U"\t\n\f\r  ";
        return named_set(parser, set_of_pairs(parser, pairs), letter < 'a');
    }
    if (letter == 'p' || letter == 'P')
        return property(parser, letter == 'P');
    if (in_class || !is_one_of(letter, "AzbBC"))
        reject_escape(parser);
    if (letter == 'C')
        refuse(parser, parser->at - 2, "a single byte (\\C)");
    return node_item(ITEM_ANCHOR, letter == 'A'   ? at_start(parser)
                                  : letter == 'z' ? at_end(parser)
                                                  : at_word_boundary(parser, set_of_pairs(parser, ASCII_WORD),
                                                                     letter == 'B'));
}

static gboolean posix(Parser *parser, CharSet *set) {
    size_t start = parser->at, length = 2;
    if (peek_at(parser, 1) != ':')
        return FALSE;
    while (peek_at(parser, length) != END_OF_PATTERN &&
           (peek_at(parser, length) != ':' || peek_at(parser, length + 1) != ']'))
        length++;
    spend(length);
    if (peek_at(parser, length) == END_OF_PATTERN)
        return FALSE;
    parser->at += 2;
    gboolean negated = take_text(parser, "^");
    if (!posix_class(parser, take_until(parser, ':', "class name"), set) || !take_text(parser, "]"))
        reject(parser, start, "there is no such POSIX class");
    *set = named_set(parser, *set, negated).set;
    return TRUE;
}

static Item bracket(Parser *parser, size_t open) {
    return parse_bracket(parser, open, &(BracketRules){.set_ends_range = TRUE, .posix = posix});
}

static Item line_mark(Parser *parser, uint32_t mark) {
    return plain_line_mark(parser, mark, set_of_pairs(parser, LINE_FEED));
}

static uint64_t nested_count(const Regex *node) {
    uint64_t inner = 1;
    for (size_t i = 0; i < node->count && node->kind != REGEX_AHEAD && node->kind != REGEX_BEHIND; i++) {
        uint64_t own = nested_count(node->parts[i]);
        inner = MAX(inner, own);
    }
    spend(1);
    return inner * (node->kind == REGEX_REPEAT ? MAX(1, node->max == UNBOUNDED ? node->min : node->max) : 1);
}

static const Regex *quantify(Parser *parser, Item item, Quantifier quantifier) {
    for (size_t i = quantifier.start; parser->chars[quantifier.start] == '{' && parser->chars[i] != '}'; i++)
        if (is_one_of(parser->chars[i], "{,") && parser->chars[i + 1] == '0' &&
            is_ascii_digit(parser->chars[i + 2]))
            refuse(parser, i + 1, "a count with a leading zero, which RE2 reads as text,");
    const Regex *repeat = quantified(parser, item.node, quantifier);
    if (parser->chars[quantifier.start] == '{' && nested_count(repeat) > LARGEST_COUNT)
        reject(parser, quantifier.start, "nested counts may multiply to at most %d", LARGEST_COUNT);
    if (!item.node->min_width && quantifier.max == UNBOUNDED)
        parser->reading->pattern->span_obstacle =
            "RE2's choice among the matches of a repeat that can match the empty word is not modelled";
    return repeat;
}

static gboolean is_name(const char *name) {
    for (; *name; name = g_utf8_next_char(name))
        if (*name != '_' && !g_unichar_isalnum(g_utf8_get_char(name)))
            return FALSE;
    return TRUE;
}

static Item special_group(Parser *parser, size_t open) {
    static const unsigned bits[] = {FLAG_CASELESS, FLAG_MULTILINE, FLAG_DOT_ALL, FLAG_UNGREEDY};
    if (parser->at == open + 1)
        reject(parser, parser->at, "there is nothing to repeat here");
    if (take_text(parser, "P<"))
        return parse_named_group(parser, open, '>', is_name, TRUE);
    if (is_one_of(peek_at(parser, peek(parser) == '<'), "=!"))
        reject(parser, open, "it has no lookarounds");
    unsigned flags = parse_flag_letters(parser, "imsU", bits, parser->flags);
    if (parser->chars[parser->at - 1] == '-')
        reject(parser, parser->at, "expected a flag after '-'");
    Item item = parse_flag_scope(parser, open, flags);
    if (item.kind == ITEM_NOTHING && open &&
        (is_one_of(peek(parser), "*+?") || parse_counts(parser, &(Quantifier){0})))
        refuse(parser, open, "a quantifier after a change of flags");
    return item;
}

void read_re2(const Reading *reading) {
    static const Dialect dialect = {"RE2",
                                    escape,
                                    special_group,
                                    bracket,
                                    line_mark,
                                    fold_simply,
                                    skip,
                                    .quantify = quantify,
                                    .empty_rule = EMPTY_ENDS_IF_UNBOUNDED,
                                    .max_count = LARGEST_COUNT,
                                    .repeats_anchors = TRUE};
    Parser parser;
    parser_init(&parser, &dialect, reading, reading->source->text, reading->source->length);
    parser.own = &(gboolean){FALSE};
    parse_pattern(&parser);
}
