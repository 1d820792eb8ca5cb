/* java.util.regex of OpenJDK 17. */
#include "regex/dialect/java.h"

#include "regex/rewrite.h"

#define LINE_ENDS U"\n\n\r\r\x85\x85\x2028\x2029"

static CharSet line_ends(const RegexParser *parser) {
    return set_of_pairs(parser, parser->flags & FLAG_UNIX_LINES ? LINE_FEED : LINE_ENDS);
}

static void refuse_quoting_in_comment(const RegexParser *parser) {
    for (size_t i = 0; peek_at(parser, i) != END_OF_PATTERN && peek_at(parser, i) != '\n'; i++)
        if (peek_at(parser, i) & QUOTED)
            refuse(parser, parser->at + i, "\\Q in a comment");
}

static gboolean take_filler(RegexParser *parser) {
    if (!(parser->flags & FLAG_VERBOSE))
        return FALSE;
    if (peek(parser) == '#')
        refuse_quoting_in_comment(parser);
    return take_verbose_filler(parser, set_of_pairs(parser, ASCII_SPACE), line_ends(parser));
}

/* Java takes \Q and \E out before it parses. */
static void remove_quoting(RegexParser *parser) {
    size_t kept = 0;
    for (gboolean quoting = FALSE; parser->at < parser->length;) {
        if (take_text(parser, quoting ? "\\E" : "\\Q")) {
            quoting = !quoting;
            continue;
        }

        gboolean is_escape = !quoting && peek(parser) == '\\';
        size_t end = MIN(parser->at + (is_escape ? 2 : 1), parser->length);
        for (; parser->at < end; kept++) {
            parser->places[kept] = parser->places[parser->at];
            uint32_t character = take_char(parser);
            parser->chars[kept] = quoting && !is_ascii_letter(character) ? character | QUOTED : character;
        }
    }

    parser->places[kept] = parser->places[parser->length];
    parser->chars[kept] = 0;
    parser->length = kept;
    parser->at = 0;
}

static const Regex *set_node(RegexParser *parser, const uint32_t *pairs) {
    return regex_set(parser->tree, set_of_pairs(parser, pairs));
}

static const Regex *not_inside_crlf(RegexParser *parser) {
    Tree *tree = parser->tree;
    if (parser->flags & FLAG_UNIX_LINES)
        return regex_empty_word(tree);
    return regex_look(tree, REGEX_AHEAD, TRUE,
                      SEQUENCE(tree, previous_is(parser, set_of_pairs(parser, U"\r\r"), FALSE),
                               set_node(parser, LINE_FEED)));
}

static const Regex *at_last_terminator(RegexParser *parser) {
    Tree *tree = parser->tree;
    if (parser->flags & FLAG_UNIX_LINES)
        return at_last_line_end(parser);
    const Regex *terminator = CHOICE(tree, regex_empty_word(tree), set_node(parser, LINE_ENDS),
                                     SEQUENCE(tree, set_node(parser, U"\r\r"), set_node(parser, LINE_FEED)));
    return SEQUENCE(tree, not_inside_crlf(parser),
                    regex_look(tree, REGEX_AHEAD, FALSE, SEQUENCE(tree, terminator, at_end(parser))));
}

static RegexItem line_mark(RegexParser *parser, uint32_t mark) {
    RegexItem item = plain_line_mark(parser, mark, line_ends(parser));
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
static const Regex *word_boundary(RegexParser *parser, gboolean negated) {
    Arena *arena = parser->arena;
    Tree *tree = parser->tree;
    if (parser->flags & FLAG_UNICODE_CLASSES)
        return at_word_boundary(parser, java_shorthand(parser, 'w'), negated);

    CharSet bases = unicode_union(arena, "L Nd"), marks = unicode_union(arena, "Mn");
    CharSet basic = charset_range(arena, 0, FIRST_ASTRAL - 1);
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

static uint32_t utf16_escape(RegexParser *parser) {
    uint32_t value = take_hex(parser, 4);
    size_t after = parser->at;
    if (is_high_surrogate(value) && take_text(parser, "\\u")) {
        uint32_t low = take_hex(parser, 4);
        if (is_low_surrogate(low))
            return astral_of(value, low);
    }
    parser->at = after;
    return value;
}

/* After its first digit. Further digits belong to it as long as they name a group that has been opened. */
static RegexItem numbered_reference(RegexParser *parser, size_t start, uint32_t number) {
    for (skip_filler(parser); is_ascii_digit(peek(parser)); skip_filler(parser)) {
        uint32_t longer = 10 * number + (peek(parser) - '0');
        if (longer > parser->group_count)
            break;
        number = longer;
        parser->at++;
    }
    return reference_by_number(parser, start, number);
}

/* After \k. */
static RegexItem named_reference(RegexParser *parser, size_t start) {
    if (!take_text(parser, "<"))
        reject_escape(parser);
    return reference_by_number(parser, start, group_named(parser, take_until(parser, '>', "group name")));
}

static Folding reference_folding(const RegexParser *parser) {
    return parser->flags & FLAG_UNICODE_CASE ? FOLD_MAPPING : FOLD_ASCII;
}

static RegexItem escape_outside_class(RegexParser *parser, uint32_t letter) {
    size_t start = escape_start(parser);
    if (is_ascii_digit(letter))
        return numbered_reference(parser, start, letter - '0');
    if (letter == 'k')
        return named_reference(parser, start);
    if (letter == 'X' || (letter == 'b' && take_text(parser, "{g")))
        refuse(parser, start, "a grapheme cluster");
    if (letter == 'R') {
        JavaState *state = parser->dialect_data;
        state->line_break = line_break(parser);
        return group_item(state->line_break);
    }

    if (letter == 'A' || letter == 'G')
        return anchor_item(letter == 'A' ? at_start(parser) : at_search_start(parser));
    if (letter == 'z' || letter == 'Z')
        return anchor_item(letter == 'z' ? at_end(parser) : at_last_terminator(parser));
    if (letter != 'b' && letter != 'B')
        reject_escape(parser);
    return anchor_item(word_boundary(parser, letter == 'B'));
}

/* After \c. */
static RegexItem control_character(RegexParser *parser) {
    uint32_t next = peek(parser);
    gboolean may_be_filler = parser->flags & FLAG_VERBOSE && !is_ascii_letter(next);
    if (next != END_OF_PATTERN && (next & QUOTED || may_be_filler))
        refuse(parser, escape_start(parser), "this control escape");
    return char_item(take_escaped(parser) ^ CONTROL_BIT);
}

/* After \0. */
static RegexItem octal_escape(RegexParser *parser) {
    uint32_t value;
    size_t most = peek(parser) < '4' ? 3 : 2; /* up to \0377 */
    if (!take_digits(parser, 8, most, &value))
        reject_escape(parser);
    if (parser->flags & FLAG_VERBOSE && is_one_of(peek(parser), " \t\n#"))
        refuse(parser, parser->at, "a blank after an octal escape, which Java may read on across,");
    return char_item(value);
}

static RegexItem escape(RegexParser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), value = control_escape(letter, "aefnrt");
    if (value || (!is_ascii_letter(letter) && !is_ascii_digit(letter)))
        return char_item(value ? value : letter);
    if (is_one_of(letter, "dwshvDWSHV"))
        return set_item(
            set_negated_if(parser, java_shorthand(parser, ascii_lower(letter)), is_ascii_upper(letter)));
    if (letter == 'p' || letter == 'P')
        return set_item(set_negated_if(parser, java_property(parser), letter == 'P'));
    if (letter == 'x')
        return char_item(take_text(parser, "{") ? take_braced_code(parser, 16) : take_hex(parser, 2));
    if (letter == 'u')
        return char_item(utf16_escape(parser));
    if (letter == 'N')
        refuse(parser, escape_start(parser), "a character by its name (\\N{...})");
    if (letter == 'c')
        return control_character(parser);
    if (letter == '0')
        return octal_escape(parser);

    if (in_class)
        reject_escape(parser);
    return escape_outside_class(parser, letter);
}

/* A count with nothing before it repeats the empty word. */
static RegexItem stray(RegexParser *parser, uint32_t mark) {
    if (mark == ')')
        reject(parser, parser->at - 1, "this parenthesis closes nothing");
    if (mark != '{')
        return char_item(mark);

    size_t start = put_back(parser);
    if (!take_counts(parser))
        reject(parser, start, "this brace starts no count");
    parser->at = start;
    return group_item(regex_empty_word(parser->tree));
}

/* Where a node has several ways to match, from least to most. */
typedef enum {
    BRANCHES_NEVER,
    BRANCHES_IN_LINE_BREAK,
    BRANCHES_FREELY
} Branching;

static Branching branching_of(const Regex *node, const Regex *any_break) {
    spend(1);
    if (node == any_break)
        return BRANCHES_IN_LINE_BREAK;
    Branching branching =
        node->kind == REGEX_CHOICE || node->min != node->max ? BRANCHES_FREELY : BRANCHES_NEVER;
    for (size_t i = 0; !regex_is_lookaround(node) && i < node->count; i++) {
        Branching inner = branching_of(node->parts[i], any_break);
        branching = MAX(branching, inner);
    }
    return branching;
}

/* What the tree will not show: a group's {1}, and the brackets around a single class. */
static void check_group_in_lookbehind(const RegexParser *parser, RegexItem item, Quantifier quantifier) {
    const JavaState *state = parser->dialect_data;
    gboolean is_once = quantifier.min == 1 && quantifier.max == 1 && !quantifier.possessive;
    if (is_once && branching_of(item.node, state->line_break) == BRANCHES_FREELY)
        reject(parser, item.start, "with this group, the lookbehind has no obvious greatest width");

    gboolean stands_first = parser->chars[item.start - 3] == '?' && parser->chars[item.start - 2] == '<';
    if (quantifier.max == NO_BOUND && !stands_first)
        refuse(parser, item.start,
               "a group without a greatest count inside a lookbehind, which Java mostly rejects,");
}

/* Java does not go back into an iteration of a possessive repeat, or of a body that it takes to have one way
 * to match, as it does \R. */
static const Regex *quantify(RegexParser *parser, RegexItem item, Quantifier quantifier) {
    const Regex *any_break = ((const JavaState *)parser->dialect_data)->line_break;
    java_check_repeated_groups(parser, item, quantifier);
    if (parser->in_lookbehind && item.bracketed)
        check_group_in_lookbehind(parser, item, quantifier);

    gboolean optional_group = item.bracketed && quantifier.min == 0 && quantifier.max == 1;
    gboolean atomic = quantifier.possessive || (any_break && !optional_group &&
                                                branching_of(item.node, any_break) == BRANCHES_IN_LINE_BREAK);
    return quantified(parser, atomic ? regex_atomic(parser->tree, item.node) : item.node, quantifier);
}

/* Java finds no greatest width for a repeated group with choices. */
static void check_width_is_obvious(const RegexParser *parser, size_t open, const Regex *node) {
    spend(1);
    const JavaState *state = parser->dialect_data;
    gboolean is_optional = node->min == 0 && node->max == 1;
    gboolean iterates = node->kind == REGEX_REPEAT && !is_optional && node->parts[0]->kind != REGEX_ATOMIC;
    if (iterates && branching_of(node->parts[0], state->line_break) == BRANCHES_FREELY)
        reject(parser, open, "this lookbehind has no obvious greatest width");
    for (size_t i = 0; !regex_is_lookaround(node) && i < node->count; i++)
        check_width_is_obvious(parser, open, node->parts[i]);
}

static gboolean is_name(const char *name) {
    return g_ascii_isalpha(*name) && !name[strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS)];
}

static RegexItem special_group(RegexParser *parser, size_t open) {
    static const FlagLetter letters[] = {{'i', FLAG_CASELESS},
                                         {'m', FLAG_MULTILINE},
                                         {'s', FLAG_DOT_ALL},
                                         {'x', FLAG_VERBOSE},
                                         {'d', FLAG_UNIX_LINES},
                                         {'u', FLAG_UNICODE_CASE},
                                         {'U', FLAG_UNICODE_CLASSES | FLAG_UNICODE_CASE},
                                         {'c', FLAG_CANONICAL},
                                         {0}};
    RegexItem item;
    if (opened_with_star(parser, open))
        reject_quantifier(parser, parser->at);

    if (parse_lookaround(parser, open, &item)) {
        java_check_enclosed_groups(parser, item.node);
        if (item.node->kind == REGEX_BEHIND) {
            if (item.node->has_reference)
                refuse(parser, open, "a back-reference in a lookbehind");
            item.node = regex_rewritten(parser->tree, parser->arena, drop_groups, NULL, item.node);
            check_width_is_obvious(parser, open, item.node->parts[0]);
            item.node = java_lookbehind(parser, open, item.node);
        }
        return item;
    }
    if (take_text(parser, ">")) {
        item = parse_atomic_group(parser, open);
        java_check_enclosed_groups(parser, item.node);
        return item;
    }
    if (take_text(parser, "<"))
        return parse_named_group(parser, open, take_until(parser, '>', "group name"), is_name, FALSE);

    unsigned flags = parse_flag_letters(parser, letters, parser->flags);
    if (flags & FLAG_CANONICAL)
        refuse(parser, open, "canonical equivalence");
    return parse_flag_scope(parser, open, flags);
}

void read_java(const PatternInput *input) {
    static const Dialect dialect = {
        .name = "Java",
        .escape = escape,
        .special_group = special_group,
        .bracket = java_bracket,
        .line_mark = line_mark,
        .fold = java_fold,
        .reference_folding = reference_folding,
        .take_filler = take_filler,
        .stray = stray,
        .quantify = quantify,
        .empty_rule = EMPTY_ALWAYS_ENDS,
        .rules = {.next_match = NEXT_MATCH_MOVES_ON},
        .missing_group_warning = "this refers to a group that does not exist, so it matches nothing; Java's "
                                 "octal escapes start with \\0",
        .max_count = INT32_MAX,
        .has_possessive = TRUE,
        .skips_to_modifier = TRUE,
        .skips_in_counts = TRUE,
        .repeats_anchors = TRUE,
    };

    RegexParser parser;
    parser_init(&parser, &dialect, input, input->source->text, input->source->length);
    parser.dialect_data = &(JavaState){0};
    remove_quoting(&parser);
    parse_pattern(&parser);
}
