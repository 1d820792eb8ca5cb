/* Alternatives, groups, quantifiers and flags. */
#include "regex/dialect/parser.h"

#include "base/limits.h"
#include "regex/registers.h"

void skip_filler(RegexParser *parser) {
    while (parser->dialect->take_filler && parser->dialect->take_filler(parser))
        continue;
}

const Regex *item_node(RegexParser *parser, RegexItem item) {
    if (item.kind == ITEM_CHAR)
        return regex_set(parser->tree,
                         set_folded(parser, charset_range(parser->arena, item.character, item.character)));
    return item.kind == ITEM_SET ? regex_set(parser->tree, item.set) : item.node;
}

static gboolean take_in_counts(RegexParser *parser, const char *marks) {
    if (!is_one_of(peek(parser), marks))
        return FALSE;
    parser->at++;
    if (parser->dialect->skips_in_counts)
        skip_filler(parser);
    return TRUE;
}

static gboolean take_count(RegexParser *parser, uint32_t *count) {
    size_t start = parser->at;
    *count = 0;
    while (is_ascii_digit(peek(parser))) {
        uint64_t longer = (uint64_t)*count * 10 + (peek(parser) - '0');
        *count = (uint32_t)MIN(longer, NO_BOUND - 1);
        take_in_counts(parser, G_CSET_DIGITS);
    }
    return parser->at > start;
}

gboolean parse_counts(RegexParser *parser, Quantifier *quantifier) {
    size_t start = parser->at;
    if (!take_text(parser, "{"))
        return FALSE;

    gboolean has_min = take_count(parser, &quantifier->min);
    gboolean has_comma = take_in_counts(parser, ",");
    gboolean has_max = has_comma && take_count(parser, &quantifier->max);
    if (!has_max)
        quantifier->max = has_comma ? NO_BOUND : quantifier->min;

    gboolean may_lack_min = parser->dialect->omits_minimum && (has_max || !parser->dialect->needs_a_count);
    gboolean well_formed = has_min || (has_comma && may_lack_min);
    if (well_formed && take_text(parser, "}"))
        return TRUE;
    parser->at = start;
    return FALSE;
}

gboolean take_counts(RegexParser *parser) {
    return parse_counts(parser, &(Quantifier){0});
}

static void check_counts(const RegexParser *parser, Quantifier quantifier) {
    uint32_t largest = quantifier.max == NO_BOUND ? quantifier.min : MAX(quantifier.min, quantifier.max);
    if (largest > parser->dialect->max_count)
        reject(parser, quantifier.start, "a count may be at most %u", parser->dialect->max_count);
    if (quantifier.min > quantifier.max)
        reject(parser, quantifier.start, "the counts are out of order");
    if (largest > LIMIT_REPEAT)
        refuse_at(parser->input->source, parser->places[quantifier.start], NULL,
                  "the count is above the limit of %u", LIMIT_REPEAT);
}

static gboolean parse_quantifier(RegexParser *parser, Quantifier *quantifier) {
    uint32_t mark = peek(parser);
    *quantifier =
        (Quantifier){.start = parser->at, .min = mark == '+' ? 1 : 0, .max = mark == '?' ? 1 : NO_BOUND};
    if (is_one_of(mark, "*+?"))
        parser->at++;
    else if (!parse_counts(parser, quantifier))
        return FALSE;
    check_counts(parser, *quantifier);
    if (parser->dialect->stacks_quantifiers)
        return TRUE;

    if (parser->dialect->skips_to_modifier)
        skip_filler(parser);
    quantifier->lazy = take_text(parser, "?");
    quantifier->possessive = !quantifier->lazy && parser->dialect->has_possessive && take_text(parser, "+");
    if (parser->flags & FLAG_UNGREEDY && !quantifier->possessive)
        quantifier->lazy = !quantifier->lazy;
    return TRUE;
}

const Regex *quantified(RegexParser *parser, const Regex *body, Quantifier quantifier) {
    const Regex *repeat = regex_repeat(parser->tree, body, quantifier.min, quantifier.max, quantifier.lazy,
                                       parser->dialect->empty_rule);
    return quantifier.possessive ? regex_atomic(parser->tree, repeat) : repeat;
}

static RegexItem parse_item(RegexParser *parser) {
    const Dialect *dialect = parser->dialect;
    size_t start = parser->at;
    if (is_one_of(peek(parser), "*+?") || (!dialect->stray && take_counts(parser)))
        reject_quantifier(parser, start);

    uint32_t mark = take_char(parser);
    if (mark == '\\')
        return dialect->escape(parser, FALSE);
    if (mark == '[')
        return dialect->bracket(parser, start);
    if (is_one_of(mark, ".^$"))
        return dialect->line_mark(parser, mark);
    if (is_one_of(mark, "{}])") && dialect->stray)
        return dialect->stray(parser, mark);
    if (mark == ')')
        reject(parser, start, "this parenthesis closes nothing");
    if (mark != '(')
        return char_item(mark);

    if (dialect->special_group && (take_text(parser, "?") || peek(parser) == '*'))
        return dialect->special_group(parser, start);
    return parse_plain_group(parser, start);
}

/* NULL for an item that matches nothing and takes no quantifier. */
static const Regex *parse_piece(RegexParser *parser) {
    const Dialect *dialect = parser->dialect;
    size_t start = parser->at;
    RegexItem item = parse_item(parser);
    if (item.kind == ITEM_NOTHING)
        return NULL;
    if (item.kind == ITEM_CHAR && dialect->literal)
        item = dialect->literal(parser, item);

    item.start = start;
    item.node = item_node(parser, item);
    if (item.kind != ITEM_ANCHOR)
        item.kind = ITEM_GROUP;

    Quantifier quantifier;
    for (size_t stacked = 0; !stacked || dialect->stacks_quantifiers; stacked++) {
        skip_filler(parser);
        if (!parse_quantifier(parser, &quantifier))
            break;
        if (item.kind == ITEM_ANCHOR && !dialect->repeats_anchors)
            reject(parser, quantifier.start, "an assertion cannot be repeated");

        check_nesting(parser->input->source, parser->places[quantifier.start], parser->depth + stacked);
        item.node = dialect->quantify ? dialect->quantify(parser, item, quantifier)
                                      : quantified(parser, item.node, quantifier);
    }
    return item.node;
}

static gboolean at_branch_end(const RegexParser *parser) {
    uint32_t next = peek(parser);
    return next == END_OF_PATTERN || next == '|' || (next == ')' && parser->depth);
}

static const Regex *parse_branch(RegexParser *parser) {
    Regexes pieces = {0};
    for (skip_filler(parser); !at_branch_end(parser); skip_filler(parser)) {
        const Regex *piece = parse_piece(parser);
        if (piece)
            vec_push(parser->arena, &pieces, piece);
    }
    return regex_sequence(parser->tree, pieces.items, pieces.count);
}

/* Of the groups, from one alternative to the next. */
typedef enum {
    NUMBERS_RUN_ON,
    NUMBERS_RESTART
} Numbering;

static const Regex *parse_alternatives(RegexParser *parser, Numbering numbering) {
    Regexes branches = {0};
    size_t groups_before = parser->group_count, most_groups = groups_before;
    do {
        if (numbering == NUMBERS_RESTART)
            parser->group_count = groups_before;
        vec_push(parser->arena, &branches, parse_branch(parser));
        most_groups = MAX(most_groups, parser->group_count);
    } while (take_text(parser, "|"));

    parser->group_count = most_groups;
    parser->branch_count = branches.count;
    return regex_choice(parser->tree, branches.items, branches.count);
}

void parse_pattern(RegexParser *parser) {
    parser->input->pattern->written = resolve_references(parser, parse_alternatives(parser, NUMBERS_RUN_ON));
    parser->input->pattern->rules = parser->dialect->rules;
    invariant(peek(parser) == END_OF_PATTERN && !parser->depth);
    if (parser->hint)
        language_warn(parser->input->language, parser->input->source, parser->places[0], "%s", parser->hint);
}

RegexParser parse_on_trial(const RegexParser *parser) {
    PatternInput *input = arena_copy(parser->arena, parser->input, sizeof *input);
    input->pattern = new_struct(parser->arena, Pattern);
    tree_init(&input->pattern->tree, parser->arena);

    RegexParser trial = *parser;
    trial.input = input;
    trial.tree = &input->pattern->tree;
    trial.on_trial = TRUE;
    parse_alternatives(&trial, NUMBERS_RUN_ON);
    return trial;
}

void enter_bracket(RegexParser *parser, size_t open) {
    parser->depth++;
    check_nesting(parser->input->source, parser->places[open], parser->depth);
}

static const Regex *parse_nested(RegexParser *parser, size_t open, unsigned flags, Numbering numbering) {
    unsigned outer = parser->flags;
    parser->flags = flags;
    enter_bracket(parser, open);

    const Regex *body = parse_alternatives(parser, numbering);
    parser->depth--;
    parser->flags = outer;
    return body;
}

static RegexItem parse_bracketed(RegexParser *parser, size_t open, unsigned flags, Numbering numbering) {
    const Regex *body = parse_nested(parser, open, flags, numbering);
    if (!take_text(parser, ")"))
        reject(parser, open, "this parenthesis is never closed");
    return (RegexItem){ITEM_GROUP, .node = body, .bracketed = TRUE};
}

RegexItem parse_group(RegexParser *parser, size_t open, unsigned flags) {
    return parse_bracketed(parser, open, flags, NUMBERS_RUN_ON);
}

RegexItem parse_branch_reset_group(RegexParser *parser, size_t open) {
    parser->shares_numbers = TRUE;
    return parse_bracketed(parser, open, parser->flags, NUMBERS_RESTART);
}

RegexItem parse_rest_of_group(RegexParser *parser, size_t open, unsigned flags) {
    return group_item(parse_nested(parser, open, flags, NUMBERS_RUN_ON));
}

gboolean parse_lookaround(RegexParser *parser, size_t open, RegexItem *item) {
    gboolean behind = peek(parser) == '<';
    uint32_t sign = peek_at(parser, behind ? 1 : 0);
    if (!is_one_of(sign, "=!"))
        return FALSE;

    parser->at += behind ? 2 : 1;
    gboolean was_in_lookbehind = parser->in_lookbehind;
    parser->in_lookbehind = behind;
    const Regex *body = parse_group(parser, open, parser->flags).node;
    parser->in_lookbehind = was_in_lookbehind;
    if (regex_has_keep(body))
        refuse(parser, open, "\\K in a lookaround");

    *item = group_item(regex_look(parser->tree, behind ? REGEX_BEHIND : REGEX_AHEAD, sign == '!', body));
    return TRUE;
}

RegexItem parse_atomic_group(RegexParser *parser, size_t open) {
    return group_item(regex_atomic(parser->tree, parse_group(parser, open, parser->flags).node));
}

const FlagLetter *flag_letter(const FlagLetter *letters, uint32_t character) {
    for (; letters->letter; letters++)
        if ((uint32_t)letters->letter == character)
            return letters;
    return NULL;
}

unsigned take_flags(RegexParser *parser, const FlagLetter *letters) {
    unsigned flags = 0;
    while (flag_letter(letters, peek(parser)))
        flags |= flag_letter(letters, take_char(parser))->flags;
    return flags;
}

unsigned parse_flag_letters(RegexParser *parser, const FlagLetter *letters, unsigned flags) {
    flags |= take_flags(parser, letters);
    if (take_text(parser, "-"))
        flags &= ~take_flags(parser, letters);
    return flags;
}

RegexItem parse_flag_scope(RegexParser *parser, size_t open, unsigned flags) {
    if (take_text(parser, ":"))
        return parse_group(parser, open, flags);
    if (!take_text(parser, ")"))
        reject(parser, parser->at, "this is no known flag or kind of group");
    parser->flags = flags;
    return (RegexItem){.kind = ITEM_NOTHING};
}
