#include "regex/term.h"

#include "base/guard.h"

static const Regex *node_of(const Terms *terms, Frame frame) {
    return terms->tree->nodes.items[frame.node];
}

/* Past its minimum, a bounded repeat can do more the lower its count is; before its minimum, an unbounded one
 * can do more the higher it is. */
static gboolean has_comparable_count(const Terms *terms, Frame frame) {
    if (frame.kind != FRAME_LOOP)
        return FALSE;
    const Regex *repeat = node_of(terms, frame);
    return repeat->max == UNBOUNDED
               ? repeat->min > 1
               : repeat->max > 1 && (frame.count >= repeat->min || repeat->parts[0]->always_nullable);
}

static uint32_t shape_of(Terms *terms, Frame frame, const Term *next) {
    gboolean comparable = has_comparable_count(terms, frame);
    if (!comparable && !next->shape)
        return 0;
    uint32_t key[] = {frame.kind, frame.node, comparable ? UNBOUNDED : frame.count, next->shape,
                      next->shape ? 0 : frame.next};
    return 1 + intern(&terms->shapes, key, sizeof key);
}

static Term describe(Terms *terms, Frame frame) {
    Term term = {.frame = frame,
                 .first = frame.kind == FRAME_END ? 0 : UINT64_MAX,
                 .settled = NO_ID,
                 .truncated = NO_ID};
    if (frame.kind < FRAME_NODE)
        return term;
    const Term *next = &terms->terms.items[frame.next];
    term.first = next->first;
    term.ordered = next->ordered || frame.kind == FRAME_COMMIT;
    term.unsettled = next->unsettled || frame.kind == FRAME_IF_EMPTY;
    term.sees_past = next->sees_past;
    if (frame.kind == FRAME_NODE || frame.kind == FRAME_LOOP) {
        const Regex *node = node_of(terms, frame);
        gboolean passable = !node->min_width || (frame.kind == FRAME_LOOP && frame.count >= node->min);
        term.first = terms->node_first[frame.node] | (passable ? next->first : 0);
        term.sees_past |= node->sees_past;
    } else if (frame.kind == FRAME_IF_EMPTY) {
        term.first |= terms->terms.items[frame.node].first;
    }
    term.shape = term.ordered ? 0 : shape_of(terms, frame, next);
    return term;
}

TermId term_of_frame(Terms *terms, Frame frame) {
    TermId id = intern(&terms->frames, &frame, sizeof frame);
    if (id == terms->terms.count)
        vec_push(terms->arena, &terms->terms, describe(terms, frame));
    return id;
}

void terms_init(Terms *terms, Arena *arena, const Tree *tree, const uint64_t *node_first) {
    *terms = (Terms){
        arena, tree, node_first, .frames.arena = arena, .shapes.arena = arena, .sequences.arena = arena};
    for (FrameKind kind = FRAME_ACCEPT; kind < FRAME_NODE; kind++)
        term_of_frame(terms, (Frame){.kind = kind});
}

TermId term_loop(Terms *terms, const Regex *repeat, uint32_t done, TermId next) {
    if (repeat->max == UNBOUNDED)
        done = MIN(done, repeat->min);
    return done == repeat->max ? next : term_of_frame(terms, (Frame){FRAME_LOOP, repeat->id, done, next});
}

TermId term_push(Terms *terms, const Regex *node, TermId next) {
    if (node->kind == REGEX_REPEAT)
        return term_loop(terms, node, 0, next);
    if (node->kind != REGEX_SEQUENCE)
        return term_of_frame(terms, (Frame){FRAME_NODE, node->id, 0, next});
    uint32_t known = key_intern(&terms->sequences, pair_key(node->id, next));
    if (known == terms->sequence_terms.count) {
        vec_push(terms->arena, &terms->sequence_terms, NO_ID);
        for (size_t i = node->count; i--;)
            next = term_push(terms, node->parts[i], next);
        terms->sequence_terms.items[known] = next;
    }
    return terms->sequence_terms.items[known];
}

TermId term_settled(Terms *terms, TermId term) {
    terms->stack.count = 0;
    for (; terms->terms.items[term].unsettled && terms->terms.items[term].settled == NO_ID;
         term = terms->terms.items[term].frame.next)
        vec_push(terms->arena, &terms->stack, term);
    TermId result = terms->terms.items[term].unsettled ? terms->terms.items[term].settled : term;
    while (terms->stack.count) {
        TermId original = terms->stack.items[--terms->stack.count];
        Frame frame = terms->terms.items[original].frame;
        frame.next = result;
        if (frame.kind != FRAME_IF_EMPTY)
            result = term_of_frame(terms, frame);
        terms->terms.items[original].settled = result;
    }
    return result;
}

TermId term_truncated(Terms *terms, TermId term) {
    if (!terms->terms.items[term].ordered)
        return term;
    terms->stack.count = 0;
    for (; terms->terms.items[term].frame.kind != FRAME_COMMIT && terms->terms.items[term].truncated == NO_ID;
         term = terms->terms.items[term].frame.next)
        vec_push(terms->arena, &terms->stack, term);
    TermId result = terms->terms.items[term].frame.kind == FRAME_COMMIT ? TERM_ACCEPT
                                                                        : terms->terms.items[term].truncated;
    while (terms->stack.count) {
        TermId original = terms->stack.items[--terms->stack.count];
        Frame frame = terms->terms.items[original].frame;
        frame.next = result;
        if (frame.kind == FRAME_IF_EMPTY) /* its way out lies further down the list, so that is done */
            frame.node = terms->terms.items[frame.node].frame.kind == FRAME_COMMIT
                             ? TERM_ACCEPT
                             : terms->terms.items[frame.node].truncated;
        result = term_of_frame(terms, frame);
        terms->terms.items[original].truncated = result;
    }
    return result;
}

gboolean term_covers(const Terms *terms, TermId wide, TermId narrow) {
    while (wide != narrow) {
        Frame a = terms->terms.items[wide].frame, b = terms->terms.items[narrow].frame;
        if (a.count != b.count && (a.count > b.count) != (node_of(terms, a)->max == UNBOUNDED))
            return FALSE;
        wide = a.next;
        narrow = b.next;
        spend(1);
    }
    return TRUE;
}
