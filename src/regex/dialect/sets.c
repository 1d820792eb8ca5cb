/* Character classes. */
#include "regex/dialect/parser.h"

CharSet set_of_pairs(const Parser *parser, const uint32_t *pairs) {
    size_t count = 0;
    while (!count || pairs[2 * count]) /* only the first pair can start at U+0000 */
        count++;
    Range *ranges = new_array(parser->arena, Range, count);
    for (size_t i = 0; i < count; i++)
        ranges[i] = (Range){pairs[2 * i], pairs[2 * i + 1]};
    return charset_from_ranges(parser->arena, ranges, count);
}

CharSet set_negated_if(const Parser *parser, CharSet set, gboolean negated) {
    return negated ? charset_complement(parser->arena, set) : set;
}

CharSet set_folded(Parser *parser, CharSet set) {
    return parser->flags & FLAG_CASELESS ? parser->dialect->fold(parser, set) : set;
}

CharSet fold_simply(Parser *parser, CharSet set) {
    return unicode_fold(parser->arena, set, FOLD_SIMPLE);
}

gboolean posix_class(const Parser *parser, const char *name, CharSet *set) {
    static const struct {
        char name[8];
        uint32_t pairs[10];
    } classes[] = {
        {"alnum", U"09AZaz"},
        {"alpha", U"AZaz"},
        {"ascii", U"\0\x7F"},
        {"blank", U"\t\t  "},
        {"cntrl", U"\0\x1F\x7F\x7F"},
        {"digit", ASCII_DIGITS},
        {"graph", U"!~"},
        {"lower", U"az"},
        {"print", U" ~"},
        {"punct", U"!/:@[`{~"},
        {"space", ASCII_SPACE},
        {"upper", U"AZ"},
        {"word", ASCII_WORD},
        {"xdigit", U"09AFaf"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++)
        if (strcmp(classes[i].name, name) == 0) {
            *set = set_of_pairs(parser, classes[i].pairs);
            return TRUE;
        }
    return FALSE;
}

static uint32_t next_in_class(Parser *parser, const BracketRules *rules) {
    if (rules->skip)
        rules->skip(parser);
    return peek(parser);
}

static Item parse_member(Parser *parser, size_t open, const BracketRules *rules) {
    CharSet named;
    if (peek(parser) == END_OF_PATTERN)
        reject(parser, open, "this bracket is never closed");
    if (peek(parser) == '[' && rules->posix && rules->posix(parser, &named))
        return set_item(named);
    return take_text(parser, "\\") ? parser->dialect->escape(parser, TRUE)
                                   : char_item(parser->chars[parser->at++]);
}

typedef struct {
    VEC(Range) literals;
    CharSet sets;
} Members;

static void add_member(Parser *parser, Members *members, Item item) {
    if (item.kind == ITEM_SET)
        members->sets = charset_union(parser->arena, members->sets, item.set);
    else
        vec_push(parser->arena, &members->literals, (Range){item.character, item.character});
}

static void parse_member_or_range(Parser *parser, size_t open, const BracketRules *rules, Members *members) {
    size_t start = parser->at;
    Item first = parse_member(parser, open, rules);
    add_member(parser, members, first);
    if (next_in_class(parser, rules) != '-' ||
        (first.kind == ITEM_SET && rules->set_ends_range && !rules->set_ends_any))
        return;
    parser->at++;
    if (next_in_class(parser, rules) == ']') {
        add_member(parser, members, char_item('-'));
        return;
    }
    Item last = parse_member(parser, open, rules);
    if (first.kind == ITEM_SET || last.kind == ITEM_SET) {
        if (!rules->set_ends_any)
            reject(parser, start, "a class cannot be the end of a range");
        add_member(parser, members, char_item('-'));
        add_member(parser, members, last);
    } else if (first.character > last.character) {
        reject(parser, start, "this range runs backwards");
    } else {
        vec_push(parser->arena, &members->literals, (Range){first.character, last.character});
    }
}

Item parse_bracket(Parser *parser, size_t open, const BracketRules *rules) {
    gboolean negated = next_in_class(parser, rules) == '^' && take_text(parser, "^");
    Members members = {0};
    for (gboolean first = !rules->may_be_empty; next_in_class(parser, rules) != ']' || first; first = FALSE)
        parse_member_or_range(parser, open, rules, &members);
    parser->at++;
    CharSet literals = set_folded(
        parser, charset_from_ranges(parser->arena, members.literals.items, members.literals.count));
    return set_item(set_negated_if(parser, charset_union(parser->arena, literals, members.sets), negated));
}
