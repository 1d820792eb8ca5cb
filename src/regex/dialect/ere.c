/* POSIX extended expressions as GNU grep 3.8 reads them in the C.UTF-8 locale, with the whole text as one
 * line. */
#include "regex/dialect/parser.h"

#define NO_BREAK_SPACES U"\xA0\xA0\x2007\x2007\x202F\x202F"

static CharSet all_but(RegexParser *parser, const char *properties, const uint32_t *exceptions) {
    return charset_difference(parser->arena, unicode_union(parser->arena, properties),
                              set_of_pairs(parser, exceptions));
}

static CharSet printable_but(RegexParser *parser, const char *properties) {
    Arena *arena = parser->arena;
    return charset_complement(
        arena, charset_union(arena, unicode_union(arena, "Cc Zl Zp"), unicode_union(arena, properties)));
}

/* The classes of the GNU C library's locale. */
static gboolean locale_class(RegexParser *parser, const char *name, CharSet *set) {
    Arena *arena = parser->arena;
    CharSet space = all_but(parser, "White_Space", U"\x85\x85" NO_BREAK_SPACES);
    if (!strcmp(name, "alnum"))
        *set = all_but(parser, "Alphabetic Nd", U"  ");
    else if (!strcmp(name, "alpha"))
        *set = all_but(parser, "Alphabetic Nd", ASCII_DIGITS);
    else if (!strcmp(name, "upper"))
        *set = unicode_union(arena, "Uppercase Lt");
    else if (!strcmp(name, "lower"))
        *set = charset_union(arena, unicode_union(arena, "Lowercase"),
                             set_of_pairs(parser, U"\x1C5\x1C5\x1C8\x1C8\x1CB\x1CB\x1F2\x1F2"));
    else if (!strcmp(name, "space"))
        *set = space;
    else if (!strcmp(name, "blank"))
        *set = charset_difference(arena, space, set_of_pairs(parser, VERTICAL_SPACE));
    else if (!strcmp(name, "cntrl"))
        *set = unicode_union(arena, "Cc Zl Zp");
    else if (!strcmp(name, "print"))
        *set = printable_but(parser, "Cn");
    else if (!strcmp(name, "graph"))
        *set = charset_difference(arena, printable_but(parser, "Cn"), space);
    else if (!strcmp(name, "punct"))
        *set = charset_difference(arena, printable_but(parser, "Cn Alphabetic Nd"), space);
    else
        return (!strcmp(name, "digit") || !strcmp(name, "xdigit")) && posix_class(parser, name, set);
    return TRUE;
}

/* For 's' or 'w'. */
static CharSet shorthand(RegexParser *parser, uint32_t letter) {
    CharSet set = {0};
    locale_class(parser, letter == 's' ? "space" : "alnum", &set);
    return letter == 's' ? set : charset_union(parser->arena, set, set_of_pairs(parser, U"__"));
}

static RegexItem escape(RegexParser *parser, G_GNUC_UNUSED gboolean in_class) {
    uint32_t letter = take_escaped(parser);
    if (is_one_of(letter, "123456789"))
        refuse(parser, escape_start(parser), "a back-reference");
    if (is_one_of(letter, "`'"))
        return anchor_item(letter == '`' ? at_start(parser) : at_end(parser));
    if (is_one_of(letter, "sSwW"))
        return set_item(
            set_negated_if(parser, shorthand(parser, ascii_lower(letter)), is_ascii_upper(letter)));
    if (!is_one_of(letter, "bB<>"))
        return char_item(letter);

    CharSet word = shorthand(parser, 'w');
    if (is_one_of(letter, "bB"))
        return anchor_item(at_word_boundary(parser, word, letter == 'B'));
    return anchor_item(SEQUENCE(parser->tree, previous_is(parser, word, letter == '<'),
                                next_is(parser, word, letter == '>')));
}

static RegexItem parse_member(RegexParser *parser, size_t open) {
    size_t start = parser->at;
    CharSet set;
    if (peek(parser) == END_OF_PATTERN)
        reject(parser, open, "this bracket is never closed");
    if (take_text(parser, "[.") || take_text(parser, "[="))
        refuse(parser, start, "a collating element or equivalence class");
    if (!take_text(parser, "[:"))
        return char_item(take_char(parser));

    if (!locale_class(parser, take_until(parser, ':', "class name"), &set) || !take_text(parser, "]"))
        reject(parser, start, "there is no such POSIX class");
    return set_item(set);
}

static gboolean range_follows(const RegexParser *parser) {
    return peek(parser) == '-' && peek_at(parser, 1) != ']';
}

static RegexItem bracket(RegexParser *parser, size_t open) {
    gboolean negated = take_text(parser, "^");
    size_t first_member = parser->at;
    VEC(Range) ranges = {0};
    do {
        size_t start = parser->at;
        RegexItem first = parse_member(parser, open), last = first;
        if (range_follows(parser)) {
            parser->at++;
            last = parse_member(parser, open);
            if (first.kind != ITEM_CHAR || last.kind != ITEM_CHAR || first.character > last.character ||
                range_follows(parser))
                reject(parser, start, "this is no valid range");
            if (last.character >= FIRST_NON_ASCII)
                refuse(parser, start, "a range beyond ASCII, which depends on the locale,");
        }

        if (first.kind == ITEM_CHAR)
            vec_push(parser->arena, &ranges, (Range){first.character, last.character});
        for (size_t i = 0; i < first.set.count; i++)
            vec_push(parser->arena, &ranges, first.set.ranges[i]);
    } while (!take_text(parser, "]"));

    size_t last_member = parser->at - 2;
    gboolean between_colons = parser->chars[first_member] == ':' && parser->chars[last_member] == ':';
    if (between_colons && last_member - first_member > 1)
        refuse(parser, open, "a class that looks like [:name:] without its outer brackets");
    return set_item(
        set_negated_if(parser, charset_from_ranges(parser->arena, ranges.items, ranges.count), negated));
}

static RegexItem line_mark(RegexParser *parser, uint32_t mark) {
    return plain_line_mark(parser, mark, (CharSet){0});
}

/* POSIX leaves these open, and grep's two matchers read them differently. */
static RegexItem stray(RegexParser *parser, uint32_t mark) {
    size_t start = parser->at - 1;
    if (mark == ')')
        refuse(parser, start, "a parenthesis that closes nothing");

    gboolean may_lack_operand = !start || is_one_of(parser->chars[start - 1], "(|^$bB<>`'");
    if (mark == '{' && (may_lack_operand || is_one_of(peek(parser), "},")))
        refuse(parser, start, "a brace that starts no count here");
    return char_item(mark);
}

static gboolean at_branch_start(const RegexParser *parser) {
    if (!parser->at)
        return TRUE;
    gboolean escaped = parser->at >= 2 && parser->chars[parser->at - 2] == '\\';
    return is_one_of(last_taken(parser), "(|") && !escaped;
}

/* There is no filler, but this is called where such a quantifier would stand. */
static gboolean take_filler(RegexParser *parser) {
    if (is_one_of(peek(parser), "*+?") && at_branch_start(parser))
        refuse(parser, parser->at, "a quantifier with nothing before it");
    return FALSE;
}

static const Regex *quantify(RegexParser *parser, RegexItem item, Quantifier quantifier) {
    if (item.kind == ITEM_ANCHOR)
        refuse(parser, quantifier.start, "a repeated anchor");
    return quantified(parser, item.node, quantifier);
}

void read_ere(const PatternInput *input) {
    static const Dialect dialect = {
        .name = "grep -E",
        .escape = escape,
        .bracket = bracket,
        .line_mark = line_mark,
        .take_filler = take_filler,
        .stray = stray,
        .quantify = quantify,
        .max_count = 32767,
        .omits_minimum = TRUE,
        .repeats_anchors = TRUE,
        .stacks_quantifiers = TRUE,
    };

    const char *line_feed = strchr(input->source->text, '\n');
    if (line_feed)
        refuse_at(input->source, line_feed, "join them with |",
                  "several patterns on lines of their own are not supported");

    RegexParser parser;
    parser_init(&parser, &dialect, input, input->source->text, input->source->length);
    input->pattern->longest = TRUE;
    input->pattern->all_obstacle = "the longest match is not modelled after the first";
    parse_pattern(&parser);
    distrust_groups(&parser, input->pattern->written,
                    "grep reports no groups, and POSIX's rules for them are not modelled");
}
