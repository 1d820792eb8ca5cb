/* Matching by the definition: for a node and a start, the list of the ends of its matches, in the order in
 * which a backtracking engine would first reach them. */
#include "regex/pattern.h"
#include "regex/unicode.h"

typedef struct {
    Arena *arena;
    VEC(SymbolView) text;
    KeyTable asked;
    VEC(U32Vec) answers;
} Matcher;

typedef struct {
    U32Vec list;
    KeyTable listed;
} Ends;

static void add_end(Matcher *matcher, Ends *ends, uint32_t end) {
    ends->listed.arena = matcher->arena;
    if (key_intern(&ends->listed, end) == ends->list.count)
        vec_push(matcher->arena, &ends->list, end);
}

static U32Vec ends_of(Matcher *matcher, const Regex *node, uint32_t start);

static void add_ends(Matcher *matcher, Ends *ends, const Regex *node, uint32_t start) {
    U32Vec more = ends_of(matcher, node, start);
    vec_each (end, &more)
        add_end(matcher, ends, *end);
}

static U32Vec sequence_ends(Matcher *matcher, const Regex *node, uint32_t start) {
    U32Vec reached = {0};
    vec_push(matcher->arena, &reached, start);
    for (size_t i = 0; i < node->count && reached.count; i++) {
        Ends next = {0};
        vec_each (middle, &reached)
            add_ends(matcher, &next, node->parts[i], *middle);
        reached = next.list;
    }
    return reached;
}

typedef struct {
    uint32_t position, done;
    gboolean leave;
} Try;

static U32Vec repeat_ends(Matcher *matcher, const Regex *node, uint32_t start) {
    Ends ends = {0};
    KeyTable tried = {.arena = matcher->arena};
    VEC(Try) stack = {0};
    vec_push(matcher->arena, &stack, (Try){start, 0, FALSE});
    while (stack.count) {
        Try at = stack.items[--stack.count];
        if (at.leave || (node->lazy && at.done >= node->min) || at.done == node->max)
            add_end(matcher, &ends, at.position);
        size_t known = tried.keys.count;
        if (at.leave || at.done == node->max || key_intern(&tried, pair_key(at.position, at.done)) < known)
            continue;
        if (at.done >= node->min)
            vec_push(matcher->arena, &stack, (Try){at.position, at.done, TRUE});
        uint32_t done = node->max == UNBOUNDED ? MIN(at.done + 1, node->min) : at.done + 1;
        U32Vec next = ends_of(matcher, node->parts[0], at.position);
        for (size_t i = next.count; i--;) {
            AfterEmpty after =
                next.items[i] == at.position ? regex_after_empty(node, at.done) : AFTER_EMPTY_GO_ON;
            if (after != AFTER_EMPTY_FAIL)
                vec_push(matcher->arena, &stack, (Try){next.items[i], done, after == AFTER_EMPTY_LEAVE});
        }
        spend(next.count);
    }
    return ends.list;
}

static gboolean has_end(U32Vec ends, uint32_t wanted) {
    spend(ends.count);
    vec_each (end, &ends)
        if (*end == wanted)
            return TRUE;
    return FALSE;
}

static gboolean look_succeeds(Matcher *matcher, const Regex *node, uint32_t position) {
    const Regex *body = node->parts[0];
    if (node->kind == REGEX_AHEAD)
        return ends_of(matcher, body, position).count > 0;
    for (uint32_t width = 0; width <= MIN(position, body->max_width); width++)
        if (has_end(ends_of(matcher, body, position - width), position))
            return TRUE;
    return FALSE;
}

static U32Vec find_ends(Matcher *matcher, const Regex *node, uint32_t start) {
    Ends ends = {0};
    switch (node->kind) {
    case REGEX_SYMBOL:
    case REGEX_SIGMA:
        if (start < matcher->text.count &&
            (node->kind == REGEX_SIGMA ||
             label_has(&node->label, &matcher->text.items[start], matcher->arena)))
            vec_push(matcher->arena, &ends.list, start + 1);
        break;
    case REGEX_SEQUENCE:
        return sequence_ends(matcher, node, start);
    case REGEX_CHOICE:
        for (size_t i = 0; i < node->count; i++)
            add_ends(matcher, &ends, node->parts[i], start);
        break;
    case REGEX_REPEAT:
        return repeat_ends(matcher, node, start);
    case REGEX_ATOMIC:
        ends.list = ends_of(matcher, node->parts[0], start);
        ends.list.count = MIN(ends.list.count, 1);
        break;
    default:
        if (look_succeeds(matcher, node, start) != node->negated)
            vec_push(matcher->arena, &ends.list, start);
    }
    return ends.list;
}

static U32Vec ends_of(Matcher *matcher, const Regex *node, uint32_t start) {
    spend(2);
    if (node->kind == REGEX_SYMBOL)
        return find_ends(matcher, node, start);
    uint32_t id = key_intern(&matcher->asked, pair_key(node->id, start));
    if (id == matcher->answers.count) {
        vec_push(matcher->arena, &matcher->answers, (U32Vec){0});
        U32Vec ends = find_ends(matcher, node, start);
        matcher->answers.items[id] = ends;
    }
    return matcher->answers.items[id];
}

MatchSpan pattern_match(const Pattern *pattern, gboolean whole, const LqWord *word, Arena *scratch) {
    Matcher matcher = {.arena = scratch, .asked.arena = scratch};
    for (size_t i = 0; i < word->length; i++) {
        SymbolView symbol = word_symbol_view(scratch, word, i);
        if (symbol.code_point > MAX_CODE_POINT && !pattern->textbook)
            return (MatchSpan){0};
        if (pattern->units && symbol.code_point >= FIRST_ASTRAL) {
            vec_push(scratch, &matcher.text, (SymbolView){.code_point = high_surrogate(symbol.code_point)});
            symbol.code_point = low_surrogate(symbol.code_point);
        }
        vec_push(scratch, &matcher.text, symbol);
        spend(8);
    }
    uint32_t length = (uint32_t)matcher.text.count;
    if (whole)
        return (MatchSpan){has_end(ends_of(&matcher, pattern->body, 0), length), 0, length};
    for (uint32_t start = 0; start <= (pattern->sticky ? 0 : length); start++) {
        U32Vec ends = ends_of(&matcher, pattern->body, start);
        MatchSpan span = {TRUE, start, start};
        for (size_t i = 0; i < ends.count && (!i || pattern->longest); i++)
            span.end = MAX(span.end, ends.items[i]);
        if (ends.count)
            return span;
    }
    return (MatchSpan){0};
}
