/* RE2 2022-06-01, whose syntax Go shares. */
#include "regex/dialect/parser.h"

#define LARGEST_COUNT 1000
/* Without the vertical tab. */
#define SPACES U"\t\n\f\r  "

/* A \E that follows no \Q is left, to be rejected as an escape. */
static gboolean take_filler(RegexParser *parser) {
    gboolean *quoting = parser->dialect_data;
    uint32_t letter = peek(parser) == '\\' ? peek_at(parser, 1) : 0;
    if (letter != 'Q' && !(*quoting && letter == 'E'))
        return FALSE;

    *quoting = letter == 'Q';
    return take_quoting(parser);
}

static RegexItem named_set(RegexParser *parser, CharSet set, gboolean negated) {
    return set_item(set_negated_if(parser, set_folded(parser, set), negated));
}

static gboolean find_property(RegexParser *parser, const char *name, CharSet *set) {
    if (!strcmp(name, "Any")) {
        *set = charset_all();
        return TRUE;
    }
    if (!strcmp(name, "C")) { /* without the unassigned characters */
        *set = unicode_union(parser->arena, "Cc Cf Co Cs");
        return TRUE;
    }

    gboolean is_category = strlen(name) <= 2 && strcmp(name, "Cn") != 0 && strcmp(name, "LC") != 0;
    if (is_category && unicode_lookup(UNICODE_CATEGORY, name, SPELLED_EXACTLY, set))
        return TRUE;
    return unicode_lookup(UNICODE_SCRIPT_IN_FULL, name, SPELLED_EXACTLY, set);
}

static RegexItem property_escape(RegexParser *parser, gboolean negated) {
    size_t start = escape_start(parser);
    const char *name = take_property_name(parser, &negated);
    CharSet set;
    if (!find_property(parser, name, &set))
        reject(parser, start, "there is no Unicode property '%s'", visible(parser->arena, name));
    return named_set(parser, set, negated);
}

static RegexItem escape(RegexParser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), value = control_escape(letter, "afnrtv");
    if (value || (letter < FIRST_NON_ASCII && !g_ascii_isalnum(letter)))
        return char_item(value ? value : letter);
    if (letter == '0' || (is_one_of(letter, "1234567") && is_one_of(peek(parser), "01234567"))) {
        parser->at--;
        take_digits(parser, 8, 3, &value);
        return char_item(value);
    }
    if (letter == 'x')
        return char_item(take_text(parser, "{") ? take_braced_code(parser, 16) : take_hex(parser, 2));
    if (is_one_of(letter, "dwsDWS")) {
        uint32_t kind = ascii_lower(letter);
        CharSet set = kind == 's' ? set_of_pairs(parser, SPACES) : shorthand_set(parser, kind);
        return named_set(parser, set, is_ascii_upper(letter));
    }
    if (letter == 'p' || letter == 'P')
        return property_escape(parser, letter == 'P');

    if (in_class || !is_one_of(letter, "AzbBC"))
        reject_escape(parser);
    if (letter == 'C')
        refuse(parser, escape_start(parser), "a single byte (\\C)");
    if (letter == 'A' || letter == 'z')
        return anchor_item(letter == 'A' ? at_start(parser) : at_end(parser));
    return anchor_item(at_word_boundary(parser, set_of_pairs(parser, ASCII_WORD), letter == 'B'));
}

static gboolean parse_posix_class(RegexParser *parser, CharSet *set) {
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

static RegexItem bracket(RegexParser *parser, size_t open) {
    return parse_bracket(parser, open, &(BracketRules){.dash_after_set = TRUE, .posix = parse_posix_class});
}

static RegexItem line_mark(RegexParser *parser, uint32_t mark) {
    return plain_line_mark(parser, mark, set_of_pairs(parser, LINE_FEED));
}

/* The greatest product of the counts of repeats inside each other. */
static uint64_t nested_count(const Regex *node) {
    uint64_t inner = 1;
    for (size_t i = 0; i < node->count && !regex_is_lookaround(node); i++) {
        uint64_t own = nested_count(node->parts[i]);
        inner = MAX(inner, own);
    }
    spend(1);

    if (node->kind != REGEX_REPEAT)
        return inner;
    uint32_t count = node->max == NO_BOUND ? node->min : node->max;
    return inner * MAX(count, 1);
}

static void refuse_leading_zeros(const RegexParser *parser, size_t brace) {
    const uint32_t *chars = parser->chars;
    for (size_t i = brace; chars[i] != '}'; i++)
        if (is_one_of(chars[i], "{,") && chars[i + 1] == '0' && is_ascii_digit(chars[i + 2]))
            refuse(parser, i + 1, "a count with a leading zero, which RE2 reads as text,");
}

static const Regex *quantify(RegexParser *parser, RegexItem item, Quantifier quantifier) {
    gboolean counted = parser->chars[quantifier.start] == '{';
    if (counted)
        refuse_leading_zeros(parser, quantifier.start);

    const Regex *repeat = quantified(parser, item.node, quantifier);
    if (counted && nested_count(repeat) > LARGEST_COUNT)
        reject(parser, quantifier.start, "nested counts may multiply to at most %d", LARGEST_COUNT);
    if (!item.node->min_width && quantifier.max == NO_BOUND)
        parser->input->pattern->span_obstacle =
            "RE2's choice among the matches of a repeat that can match the empty word is not modelled";
    return repeat;
}

static gboolean is_name(const char *name) {
    for (; *name; name = g_utf8_next_char(name))
        if (*name != '_' && !g_unichar_isalnum(g_utf8_get_char(name)))
            return FALSE;
    return TRUE;
}

static RegexItem special_group(RegexParser *parser, size_t open) {
    static const FlagLetter letters[] = {
        {'i', FLAG_CASELESS}, {'m', FLAG_MULTILINE}, {'s', FLAG_DOT_ALL}, {'U', FLAG_UNGREEDY}, {0}};
    if (opened_with_star(parser, open))
        reject_quantifier(parser, parser->at);
    if (take_text(parser, "P<"))
        return parse_named_group(parser, open, take_until(parser, '>', "group name"), is_name, TRUE);
    if (is_one_of(peek_at(parser, peek(parser) == '<' ? 1 : 0), "=!"))
        reject(parser, open, "it has no lookarounds");

    unsigned flags = parse_flag_letters(parser, letters, parser->flags);
    if (last_taken(parser) == '-')
        reject(parser, parser->at, "expected a flag after '-'");

    RegexItem item = parse_flag_scope(parser, open, flags);
    if (item.kind == ITEM_NOTHING && open && (is_one_of(peek(parser), "*+?") || take_counts(parser)))
        refuse(parser, open, "a quantifier after a change of flags");
    return item;
}

void read_re2(const PatternInput *input) {
    static const Dialect dialect = {
        .name = "RE2",
        .escape = escape,
        .special_group = special_group,
        .bracket = bracket,
        .line_mark = line_mark,
        .fold = fold_simply,
        .take_filler = take_filler,
        .quantify = quantify,
        .empty_rule = EMPTY_ENDS_IF_UNBOUNDED,
        .rules = {.next_match = NEXT_MATCH_STANDS_OFF},
        .max_count = LARGEST_COUNT,
        .repeats_anchors = TRUE,
    };

    RegexParser parser;
    parser_init(&parser, &dialect, input, input->source->text, input->source->length);
    parser.dialect_data = &(gboolean){FALSE};
    parse_pattern(&parser);
}
