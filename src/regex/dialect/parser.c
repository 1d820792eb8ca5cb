#include "regex/dialect/parser.h"

#include "base/limits.h"

static void skip(Parser *parser) {
    if (parser->dialect->skip)
        parser->dialect->skip(parser);
}

const Regex *item_node(Parser *parser, Item item) {
    if (item.kind == ITEM_CHAR)
        return regex_set(parser->tree,
                         set_folded(parser, charset_range(parser->arena, item.character, item.character)));
    return item.kind == ITEM_SET ? regex_set(parser->tree, item.set) : item.node;
}

static gboolean take_in_counts(Parser *parser, const char *marks) {
    if (!is_one_of(peek(parser), marks))
        return FALSE;
    parser->at++;
    if (parser->dialect->skips_in_counts)
        skip(parser);
    return TRUE;
}

static gboolean take_count(Parser *parser, uint32_t *count) {
    size_t start = parser->at;
    *count = 0;
    for (uint32_t digit = peek(parser); take_in_counts(parser, "0123456789"); digit = peek(parser))
        *count = (uint32_t)MIN((uint64_t)*count * 10 + (digit - '0'), UNBOUNDED - 1);
    return parser->at > start;
}

gboolean parse_counts(Parser *parser, Quantifier *quantifier) {
    size_t start = parser->at;
    if (!take_text(parser, "{"))
        return FALSE;
    gboolean has_min = take_count(parser, &quantifier->min), has_comma = take_in_counts(parser, ",");
    if (!has_comma || !take_count(parser, &quantifier->max))
        quantifier->max = has_comma ? UNBOUNDED : quantifier->min;
    if ((has_min || (has_comma && parser->dialect->omits_minimum)) && take_text(parser, "}"))
        return TRUE;
    parser->at = start;
    return FALSE;
}

static void check_counts(const Parser *parser, Quantifier quantifier) {
    uint32_t largest = quantifier.max == UNBOUNDED ? quantifier.min : MAX(quantifier.min, quantifier.max);
    if (largest > parser->dialect->max_count)
        reject(parser, quantifier.start, "a count may be at most %u", parser->dialect->max_count);
    if (quantifier.min > quantifier.max)
        reject(parser, quantifier.start, "the counts are out of order");
    if (largest > LIMIT_REPEAT)
        refuse_at(parser->reading->source, parser->places[quantifier.start], NULL,
                  "the count is above the limit of %u", LIMIT_REPEAT);
}

static gboolean parse_quantifier(Parser *parser, Quantifier *quantifier) {
    uint32_t mark = peek(parser);
    *quantifier = (Quantifier){parser->at, mark == '+', mark == '?' ? 1 : UNBOUNDED, FALSE, FALSE};
    if (is_one_of(mark, "*+?"))
        parser->at++;
    else if (!parse_counts(parser, quantifier))
        return FALSE;
    check_counts(parser, *quantifier);
    if (parser->dialect->stacks_quantifiers)
        return TRUE;
    if (parser->dialect->skips_to_modifier)
        skip(parser);
    quantifier->lazy = take_text(parser, "?");
    quantifier->possessive = !quantifier->lazy && parser->dialect->has_possessive && take_text(parser, "+");
    if (parser->flags & FLAG_UNGREEDY && !quantifier->possessive)
        quantifier->lazy = !quantifier->lazy;
    return TRUE;
}

const Regex *quantified(Parser *parser, const Regex *body, Quantifier quantifier) {
    const Regex *repeat = regex_repeat(parser->tree, body, quantifier.min, quantifier.max, quantifier.lazy,
                                       parser->dialect->empty_rule);
    return quantifier.possessive ? regex_atomic(parser->tree, repeat) : repeat;
}

static Item parse_item(Parser *parser) {
    const Dialect *dialect = parser->dialect;
    size_t start = parser->at;
    if (is_one_of(peek(parser), "*+?") || (!dialect->stray && parse_counts(parser, &(Quantifier){0})))
        reject(parser, start, "there is nothing to repeat here");
    uint32_t mark = parser->chars[parser->at++];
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
    parser->group_count++;
    return parse_group(parser, start, parser->flags);
}

/* NULL for an item that matches nothing and takes no quantifier. */
static const Regex *parse_piece(Parser *parser) {
    const Dialect *dialect = parser->dialect;
    Item item = parse_item(parser);
    if (item.kind == ITEM_NOTHING)
        return NULL;
    item.node = item_node(parser, item);
    item.kind = MAX(item.kind, ITEM_GROUP);
    Quantifier quantifier;
    for (size_t stacked = 0; !stacked || dialect->stacks_quantifiers; stacked++) {
        skip(parser);
        if (!parse_quantifier(parser, &quantifier))
            break;
        if (item.kind == ITEM_ANCHOR && !dialect->repeats_anchors)
            reject(parser, quantifier.start, "an assertion cannot be repeated");
        check_nesting(parser->reading->source, parser->places[quantifier.start], parser->depth + stacked);
        item.node = dialect->quantify ? dialect->quantify(parser, item, quantifier)
                                      : quantified(parser, item.node, quantifier);
    }
    return item.node;
}

static const Regex *parse_alternatives(Parser *parser) {
    Regexes branches = {0};
    do {
        Regexes pieces = {0};
        for (skip(parser);
             peek(parser) != END_OF_PATTERN && peek(parser) != '|' && (peek(parser) != ')' || !parser->depth);
             skip(parser)) {
            const Regex *piece = parse_piece(parser);
            if (piece)
                vec_push(parser->arena, &pieces, piece);
        }
        vec_push(parser->arena, &branches, regex_sequence(parser->tree, pieces.items, pieces.count));
    } while (take_text(parser, "|"));
    parser->branch_count = branches.count;
    return regex_choice(parser->tree, branches.items, branches.count);
}

void parse_pattern(Parser *parser) {
    parser->reading->pattern->body = parse_alternatives(parser);
}

Item parse_group(Parser *parser, size_t open, unsigned flags) {
    unsigned outer = parser->flags;
    parser->flags = flags;
    check_nesting(parser->reading->source, parser->places[open], ++parser->depth);
    const Regex *body = parse_alternatives(parser);
    if (!take_text(parser, ")"))
        reject(parser, open, "this parenthesis is never closed");
    parser->depth--;
    parser->flags = outer;
    return (Item){ITEM_GROUP, .node = body, .bracketed = TRUE};
}

Item parse_named_group(Parser *parser, size_t open, uint32_t closer, gboolean (*is_valid)(const char *name),
                       gboolean may_repeat) {
    size_t start = parser->at, known = parser->group_names.list.count;
    const char *name = take_until(parser, closer, "group name");
    if (!*name || !is_valid(name))
        reject(parser, start, "this is no valid group name");
    if (names_add(&parser->group_names, name, strlen(name)) < known && !may_repeat)
        reject(parser, start, "two groups have this name");
    parser->group_count++;
    return parse_group(parser, open, parser->flags);
}

gboolean parse_lookaround(Parser *parser, size_t open, Item *item) {
    gboolean behind = peek(parser) == '<';
    uint32_t sign = peek_at(parser, behind);
    if (!is_one_of(sign, "=!"))
        return FALSE;
    parser->at += 1 + behind;
    const Regex *body = parse_group(parser, open, parser->flags).node;
    *item = node_item(ITEM_GROUP,
                      regex_look(parser->tree, behind ? REGEX_BEHIND : REGEX_AHEAD, sign == '!', body));
    return TRUE;
}

Item parse_atomic_group(Parser *parser, size_t open) {
    return node_item(ITEM_GROUP, regex_atomic(parser->tree, parse_group(parser, open, parser->flags).node));
}

unsigned parse_flag_letters(Parser *parser, const char *letters, const unsigned *bits, unsigned flags) {
    for (gboolean clearing = FALSE;; parser->at++) {
        if (peek(parser) == '-' && !clearing) {
            clearing = TRUE;
        } else if (is_one_of(peek(parser), letters)) {
            unsigned bit = bits[strchr(letters, (int)peek(parser)) - letters];
            flags = clearing ? flags & ~bit : flags | bit;
        } else {
            return flags;
        }
    }
}

Item parse_flag_scope(Parser *parser, size_t open, unsigned flags) {
    if (take_text(parser, ":"))
        return parse_group(parser, open, flags);
    if (!take_text(parser, ")"))
        reject(parser, parser->at, "this is no known flag or kind of group");
    parser->flags = flags;
    return (Item){.kind = ITEM_NOTHING};
}
