/* java.util.regex of OpenJDK 17. */
#include "regex/dialect/java.h"

#define LINE_ENDS U"\n\n\r\r\x85\x85\x2028\x2029"

typedef struct {
    const Regex *line_break;  /* once \R has been read */
    uint32_t least_reference; /* the lowest group that is referred to, or 0 */
    size_t reference_at;
} Seen;

static CharSet line_ends(const Parser *parser) {
    return set_of_pairs(parser, parser->flags & FLAG_UNIX_LINES ? LINE_FEED : LINE_ENDS);
}

void java_skip(Parser *parser) {
    while (parser->flags & FLAG_VERBOSE) {
        if (peek(parser) == '#')
            for (size_t i = 0; peek_at(parser, i) != END_OF_PATTERN && peek_at(parser, i) != '\n'; i++)
                if (peek_at(parser, i) & QUOTED)
                    refuse(parser, parser->at + i, "\\Q in a comment");
        if (!take_verbose_filler(parser, set_of_pairs(parser, ASCII_SPACE), line_ends(parser)))
            return;
    }
}

/* Java takes \Q and \E out before it parses. */
static void remove_quoting(Parser *parser) {
    size_t kept = 0;
    for (gboolean quoting = FALSE; parser->at < parser->length;) {
        if (take_text(parser, quoting ? "\\E" : "\\Q")) {
            quoting = !quoting;
            continue;
        }
        for (int count = !quoting && peek(parser) == '\\' ? 2 : 1; count-- && parser->at < parser->length;
             kept++) {
            parser->places[kept] = parser->places[parser->at];
            uint32_t character = parser->chars[parser->at++];
            parser->chars[kept] = quoting && !is_ascii_letter(character) ? character | QUOTED : character;
        }
    }
    parser->places[kept] = parser->places[parser->length];
    parser->chars[kept] = 0;
    parser->length = kept;
    parser->at = 0;
}

static const Regex *set_node(Parser *parser, const uint32_t *pairs) {
    return regex_set(parser->tree, set_of_pairs(parser, pairs));
}

static const Regex *not_inside_crlf(Parser *parser) {
    Tree *tree = parser->tree;
    if (parser->flags & FLAG_UNIX_LINES)
        return regex_empty_word(tree);
    return regex_look(tree, REGEX_AHEAD, TRUE,
                      SEQUENCE(tree, previous_is(parser, set_of_pairs(parser, U"\r\r"), FALSE),
                               set_node(parser, LINE_FEED)));
}

static const Regex *at_last_terminator(Parser *parser) {
    Tree *tree = parser->tree;
    if (parser->flags & FLAG_UNIX_LINES)
        return at_last_line_end(parser);
    const Regex *terminator = CHOICE(tree, regex_empty_word(tree), set_node(parser, LINE_ENDS),
                                     SEQUENCE(tree, set_node(parser, U"\r\r"), set_node(parser, LINE_FEED)));
    return SEQUENCE(tree, not_inside_crlf(parser),
                    regex_look(tree, REGEX_AHEAD, FALSE, SEQUENCE(tree, terminator, at_end(parser))));
}

static Item line_mark(Parser *parser, uint32_t mark) {
    Item item = plain_line_mark(parser, mark, line_ends(parser));
    if (mark != '.' && parser->flags & FLAG_MULTILINE)
        item.node =
            SEQUENCE(parser->tree, item.node, not_inside_crlf(parser),
                     mark == '^' ? next_is(parser, charset_all(), FALSE) : regex_empty_word(parser->tree));
    else if (mark == '$')
        item.node = at_last_terminator(parser);
    return item;
}

/* Letters and digits of any script count, and so do the marks after one; Java looks for that base one UTF-16
 * unit at a time, so astral characters stop it. */
static const Regex *word_boundary(Parser *parser, gboolean negated) {
    Arena *arena = parser->arena;
    Tree *tree = parser->tree;
    if (parser->flags & FLAG_UNICODE_CLASSES)
        return at_word_boundary(parser, java_shorthand(parser, 'w'), negated);
    CharSet bases = unicode_union(arena, "L Nd"), marks = unicode_union(arena, "Mn"),
            basic = charset_range(arena, 0, FIRST_ASTRAL - 1);
    const Regex *word = regex_set(tree, charset_union(arena, bases, set_of_pairs(parser, U"__")));
    const Regex *marked =
        SEQUENCE(tree, regex_set(tree, charset_intersection(arena, bases, basic)),
                 regex_star(tree, regex_set(tree, charset_intersection(arena, marks, basic))));
    const Regex *before = CHOICE(tree, word, marked);
    const Regex *after = CHOICE(
        tree, word, SEQUENCE(tree, regex_look(tree, REGEX_BEHIND, FALSE, marked), regex_set(tree, marks)));
    const Regex *from_word = SEQUENCE(tree, regex_look(tree, REGEX_BEHIND, FALSE, before),
                                      regex_look(tree, REGEX_AHEAD, !negated, after));
    const Regex *from_other = SEQUENCE(tree, regex_look(tree, REGEX_BEHIND, TRUE, before),
                                       regex_look(tree, REGEX_AHEAD, negated, after));
    return regex_look(tree, REGEX_AHEAD, FALSE, CHOICE(tree, from_word, from_other));
}

static uint32_t utf16_escape(Parser *parser) {
    uint32_t value = take_hex(parser, 4);
    size_t after = parser->at;
    if (value >> 10 == FIRST_HIGH_SURROGATE >> 10 && take_text(parser, "\\u")) {
        uint32_t low = take_hex(parser, 4);
        if (low >> 10 == FIRST_LOW_SURROGATE >> 10)
            return astral_of(value, low);
    }
    parser->at = after;
    return value;
}

/* A reference to a group that the pattern never has, which is what \177 is to Java, matches nothing. */
static Item numbered_reference(Parser *parser, uint32_t number) {
    Seen *seen = parser->own;
    if (!seen->least_reference || number < seen->least_reference)
        *seen = (Seen){seen->line_break, number, parser->at - 2};
    return node_item(ITEM_GROUP, regex_choice(parser->tree, NULL, 0));
}

static void check_references(const Parser *parser) {
    const Seen *seen = parser->own;
    if (seen->least_reference && seen->least_reference <= parser->group_count)
        refuse(parser, seen->reference_at, "a back-reference");
    if (seen->least_reference)
        language_warn(parser->reading->language, parser->reading->source, parser->places[seen->reference_at],
                      "this refers to a group that does not exist, so it matches nothing; Java's octal "
                      "escapes start with \\0");
}

static Item escape_outside_class(Parser *parser, uint32_t letter) {
    size_t start = parser->at - 2;
    if (is_ascii_digit(letter))
        return numbered_reference(parser, letter - '0');
    if (letter == 'k')
        refuse(parser, start, "a back-reference");
    if (letter == 'X' || (letter == 'b' && take_text(parser, "{g")))
        refuse(parser, start, "a grapheme cluster");
    if (letter == 'R')
        return node_item(ITEM_GROUP, ((Seen *)parser->own)->line_break = line_break(parser));
    if (!is_one_of(letter, "AGzZbB"))
        reject_escape(parser);
    return node_item(ITEM_ANCHOR, is_one_of(letter, "AG") ? at_start(parser)
                                  : letter == 'z'         ? at_end(parser)
                                  : letter == 'Z'         ? at_last_terminator(parser)
                                                          : word_boundary(parser, letter == 'B'));
}

static Item escape(Parser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), value = control_escape(letter, "aefnrt");
    if (value || (!is_ascii_letter(letter) && !is_ascii_digit(letter)))
        return char_item(value ? value : letter);
    if (is_one_of(letter, "dwshvDWSHV"))
        return set_item(set_negated_if(parser, java_shorthand(parser, letter | 0x20), letter < 'a'));
    if (letter == 'p' || letter == 'P')
        return set_item(set_negated_if(parser, java_property(parser), letter == 'P'));
    if (letter == 'x')
        return char_item(take_text(parser, "{") ? take_braced_code(parser, 16) : take_hex(parser, 2));
    if (letter == 'u')
        return char_item(utf16_escape(parser));
    if (letter == 'N')
        refuse(parser, parser->at - 2, "a character by its name (\\N{...})");
    if (letter == 'c' && peek(parser) != END_OF_PATTERN &&
        (peek(parser) & QUOTED || (parser->flags & FLAG_VERBOSE && !is_ascii_letter(peek(parser)))))
        refuse(parser, parser->at - 2, "this control escape");
    if (letter == 'c')
        return char_item(take_escaped(parser) ^ 0x40);
    if (letter == '0' && take_digits(parser, 8, peek(parser) < '4' ? 3 : 2, &value)) {
        if (parser->flags & FLAG_VERBOSE && is_one_of(peek(parser), " \t\n#"))
            refuse(parser, parser->at, "a blank after an octal escape, which Java may read on across,");
        return char_item(value);
    }
    if (in_class || letter == '0')
        reject_escape(parser);
    return escape_outside_class(parser, letter);
}

/* A count with nothing before it repeats the empty word. */
static Item stray(Parser *parser, uint32_t mark) {
    if (mark == ')')
        reject(parser, parser->at - 1, "this parenthesis closes nothing");
    if (mark != '{')
        return char_item(mark);
    size_t start = --parser->at;
    if (!parse_counts(parser, &(Quantifier){0}))
        reject(parser, start, "this brace starts no count");
    parser->at = start;
    return node_item(ITEM_GROUP, regex_empty_word(parser->tree));
}

typedef enum {
    HAS_ONE_WAY,
    HAS_LINE_BREAK,
    HAS_CHOICES
} Ways;

static Ways ways_of(const Regex *node, const Regex *any_break) {
    spend(1);
    if (node == any_break)
        return HAS_LINE_BREAK;
    Ways ways = node->kind == REGEX_CHOICE || node->min != node->max ? HAS_CHOICES : HAS_ONE_WAY;
    for (size_t i = 0; node->kind != REGEX_AHEAD && node->kind != REGEX_BEHIND && i < node->count; i++) {
        Ways inner = ways_of(node->parts[i], any_break);
        ways = MAX(ways, inner);
    }
    return ways;
}

/* Java does not go back into an iteration of a possessive repeat, or of a body that it takes to have one way
 * to match, as it does \R. */
static const Regex *quantify(Parser *parser, Item item, Quantifier quantifier) {
    const Regex *any_break = ((const Seen *)parser->own)->line_break;
    gboolean optional_group = item.bracketed && quantifier.min == 0 && quantifier.max == 1;
    gboolean atomic = quantifier.possessive ||
                      (any_break && !optional_group && ways_of(item.node, any_break) == HAS_LINE_BREAK);
    return quantified(parser, atomic ? regex_atomic(parser->tree, item.node) : item.node, quantifier);
}

/* Java finds no greatest width for a repeated group with choices. */
static void check_width_is_obvious(const Parser *parser, size_t open, const Regex *node) {
    spend(1);
    if (node->kind == REGEX_REPEAT && (node->min || node->max != 1) && node->parts[0]->kind != REGEX_ATOMIC &&
        ways_of(node->parts[0], ((const Seen *)parser->own)->line_break) == HAS_CHOICES)
        reject(parser, open, "this lookbehind has no obvious greatest width");
    for (size_t i = 0; node->kind != REGEX_AHEAD && node->kind != REGEX_BEHIND && i < node->count; i++)
        check_width_is_obvious(parser, open, node->parts[i]);
}

static gboolean is_name(const char *name) {
    return g_ascii_isalpha(*name) && !name[strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS)];
}

static Item special_group(Parser *parser, size_t open) {
    static const unsigned bits[] = {FLAG_CASELESS,
                                    FLAG_MULTILINE,
                                    FLAG_DOT_ALL,
                                    FLAG_VERBOSE,
                                    FLAG_UNIX_LINES,
                                    FLAG_UNICODE_CASE,
                                    FLAG_UNICODE_CLASSES | FLAG_UNICODE_CASE,
                                    FLAG_CANONICAL};
    Item item;
    if (parser->at == open + 1)
        reject(parser, parser->at, "there is nothing to repeat here");
    if (parse_lookaround(parser, open, &item)) {
        if (item.node->kind == REGEX_BEHIND) {
            check_width_is_obvious(parser, open, item.node->parts[0]);
            item.node = java_lookbehind(parser, open, item.node);
        }
        return item;
    }
    if (take_text(parser, ">"))
        return parse_atomic_group(parser, open);
    if (take_text(parser, "<"))
        return parse_named_group(parser, open, '>', is_name, FALSE);
    unsigned flags = parse_flag_letters(parser, "imsxduUc", bits, parser->flags);
    if (flags & FLAG_CANONICAL)
        refuse(parser, open, "canonical equivalence");
    return parse_flag_scope(parser, open, flags);
}

void read_java(const Reading *reading) {
    static const Dialect dialect = {"Java",
                                    escape,
                                    special_group,
                                    java_bracket,
                                    line_mark,
                                    java_fold,
                                    java_skip,
                                    stray,
                                    quantify,
                                    .empty_rule = EMPTY_ALWAYS_ENDS,
                                    .max_count = INT32_MAX,
                                    .has_possessive = TRUE,
                                    .skips_to_modifier = TRUE,
                                    .skips_in_counts = TRUE,
                                    .repeats_anchors = TRUE};
    Parser parser;

    parser_init(&parser, &dialect, reading, reading->source->text, reading->source->length);
    parser.own = &(Seen){0};
    remove_quoting(&parser);
    parse_pattern(&parser);
    check_references(&parser);
}
