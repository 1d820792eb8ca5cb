/* POSIX extended expressions as GNU grep 3.8 reads them in the C.UTF-8 locale, with the whole text as one
 * line. */
#include "regex/dialect/parser.h"

#define NO_BREAK_SPACES U"\xA0\xA0\x2007\x2007\x202F\x202F"

static CharSet all_but(Parser *parser, const char *properties, const uint32_t *exceptions) {
    return charset_difference(parser->arena, unicode_union(parser->arena, properties),
                              set_of_pairs(parser, exceptions));
}

static CharSet printable_but(Parser *parser, const char *properties) {
    Arena *arena = parser->arena;
    return charset_complement(
        arena, charset_union(arena, unicode_union(arena, "Cc Zl Zp"), unicode_union(arena, properties)));
}

/* The classes of the GNU C library's locale. */
static gboolean locale_class(Parser *parser, const char *name, CharSet *set) {
    Arena *arena = parser->arena;
    CharSet space = all_but(parser, "White_Space", U"\x85\x85" NO_BREAK_SPACES);
    if (!strcmp(name, "alnum") || !strcmp(name, "alpha"))
        *set = all_but(parser, "Alphabetic Nd", name[2] == 'p' ? ASCII_DIGITS : U"  ");
    else if (!strcmp(name, "upper"))
        *set = unicode_union(arena, "Uppercase Lt");
    else if (!strcmp(name, "lower"))
        *set = charset_union(arena, unicode_union(arena, "Lowercase"),
                             set_of_pairs(parser, U"\x1C5\x1C5\x1C8\x1C8\x1CB\x1CB\x1F2\x1F2"));
    else if (!strcmp(name, "space") || !strcmp(name, "blank"))
        *set = *name == 's' ? space : charset_difference(arena, space, set_of_pairs(parser, VERTICAL_SPACE));
    else if (!strcmp(name, "cntrl"))
        *set = unicode_union(arena, "Cc Zl Zp");
    else if (!strcmp(name, "print"))
        *set = printable_but(parser, "Cn");
    else if (!strcmp(name, "graph") || !strcmp(name, "punct"))
        *set =
            charset_difference(arena, printable_but(parser, *name == 'g' ? "Cn" : "Cn Alphabetic Nd"), space);
    else
        return (!strcmp(name, "digit") || !strcmp(name, "xdigit")) && posix_class(parser, name, set);
    return TRUE;
}

static Item escape(Parser *parser, G_GNUC_UNUSED gboolean in_class) {
    uint32_t letter = take_escaped(parser);
    if (is_one_of(letter, "123456789"))
        refuse(parser, parser->at - 2, "a back-reference");
    if (is_one_of(letter, "`'"))
        return node_item(ITEM_ANCHOR, letter == '`' ? at_start(parser) : at_end(parser));
    if (!is_one_of(letter, "sSwWbB<>"))
        return char_item(letter);
    CharSet set = {0};
    locale_class(parser, is_one_of(letter, "sS") ? "space" : "alnum", &set);
    if (!is_one_of(letter, "sS"))
        set = charset_union(parser->arena, set, set_of_pairs(parser, U"__"));
    if (is_one_of(letter, "sSwW"))
        return set_item(set_negated_if(parser, set, letter < 'a'));
    if (is_one_of(letter, "bB"))
        return node_item(ITEM_ANCHOR, at_word_boundary(parser, set, letter == 'B'));
    return node_item(ITEM_ANCHOR, SEQUENCE(parser->tree, previous_is(parser, set, letter == '<'),
                                           next_is(parser, set, letter == '>')));
}

static Item parse_member(Parser *parser, size_t open) {
    size_t start = parser->at;
    CharSet set;
    if (peek(parser) == END_OF_PATTERN)
        reject(parser, open, "this bracket is never closed");
    if (take_text(parser, "[.") || take_text(parser, "[="))
        refuse(parser, start, "a collating element or equivalence class");
    if (!take_text(parser, "[:"))
        return char_item(parser->chars[parser->at++]);
    if (!locale_class(parser, take_until(parser, ':', "class name"), &set) || !take_text(parser, "]"))
        reject(parser, start, "there is no such POSIX class");
    return set_item(set);
}

static gboolean range_follows(const Parser *parser) {
    return peek(parser) == '-' && peek_at(parser, 1) != ']';
}

static Item bracket(Parser *parser, size_t open) {
    gboolean negated = take_text(parser, "^");
    size_t first_member = parser->at;
    VEC(Range) ranges = {0};
    do {
        size_t start = parser->at;
        Item first = parse_member(parser, open), last = first;
        if (range_follows(parser)) {
            parser->at++;
            last = parse_member(parser, open);
            if (first.kind != ITEM_CHAR || last.kind != ITEM_CHAR || first.character > last.character ||
                range_follows(parser))
                reject(parser, start, "this is no valid range");
            if (last.character >= 0x80)
                refuse(parser, start, "a range beyond ASCII, which depends on the locale,");
        }
        if (first.kind == ITEM_CHAR)
            vec_push(parser->arena, &ranges, (Range){first.character, last.character});
        for (size_t i = 0; i < first.set.count; i++)
            vec_push(parser->arena, &ranges, first.set.ranges[i]);
    } while (!take_text(parser, "]"));
    if (parser->chars[first_member] == ':' && parser->chars[parser->at - 2] == ':' &&
        parser->at - first_member > 3)
        refuse(parser, open, "a class that looks like [:name:] without its outer brackets");
    return set_item(
        set_negated_if(parser, charset_from_ranges(parser->arena, ranges.items, ranges.count), negated));
}

static Item line_mark(Parser *parser, uint32_t mark) {
    return plain_line_mark(parser, mark, (CharSet){0});
}

/* POSIX leaves these open, and grep's two matchers read them differently. */
static Item stray(Parser *parser, uint32_t mark) {
    size_t start = parser->at - 1;
    if (mark == ')' || (mark == '{' && (!start || is_one_of(parser->chars[start - 1], "(|^$bB<>`'") ||
                                        peek(parser) == '}' || peek(parser) == ',')))
        refuse(parser, start,
               mark == ')' ? "a parenthesis that closes nothing" : "a brace that starts no count here");
    return char_item(mark);
}

static void skip(Parser *parser) {
    size_t at = parser->at;
    if (is_one_of(peek(parser), "*+?") &&
        (!at || (is_one_of(parser->chars[at - 1], "(|") && (at < 2 || parser->chars[at - 2] != '\\'))))
        refuse(parser, at, "a quantifier with nothing before it");
}

static const Regex *quantify(Parser *parser, Item item, Quantifier quantifier) {
    if (item.kind == ITEM_ANCHOR)
        refuse(parser, quantifier.start, "a repeated anchor");
    return quantified(parser, item.node, quantifier);
}

void read_ere(const Reading *reading) {
    static const Dialect dialect = {"grep -E",
                                    escape,
                                    NULL,
                                    bracket,
                                    line_mark,
                                    NULL,
                                    skip,
                                    stray,
                                    quantify,
                                    .max_count = 32767,
                                    .omits_minimum = TRUE,
                                    .repeats_anchors = TRUE,
                                    .stacks_quantifiers = TRUE};
    const char *line_feed = strchr(reading->source->text, '\n');
    if (line_feed)
        refuse_at(reading->source, line_feed, "join them with |",
                  "several patterns on lines of their own are not supported");
    Parser parser;
    parser_init(&parser, &dialect, reading, reading->source->text, reading->source->length);
    reading->pattern->longest = TRUE;
    parse_pattern(&parser);
}
