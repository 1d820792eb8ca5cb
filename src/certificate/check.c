#include "certificate/check.h"

#include <stdlib.h>

typedef struct {
    PlainSet initial;
    uint8_t *final;
    size_t *first_edge; /* for each state, and one more */
    Edge *edges;
    U32Vec *rows_with; /* for each state, the rows whose first included set has it */
} Side;

typedef struct {
    Arena *arena;
    size_t count;
    Side *sides;
    const Row *rows;
    size_t row_count;
    Names listed;   /* the rows, and the sets of ROW_EQUAL */
    U32Vec parents; /* among those sets, towards the one that stands for all that are said to be equal */
    U32Vec key;
} Checker;

static int compare_states(const void *a, const void *b) {
    return (*(const State *)a > *(const State *)b) - (*(const State *)a < *(const State *)b);
}

PlainSet plain_set(State *states, size_t count) {
    if (count)
        qsort(states, count, sizeof *states, compare_states);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!kept || states[kept - 1] != states[i])
            states[kept++] = states[i];
    spend(8 * count);
    return (PlainSet){states, kept};
}

static gboolean has(PlainSet set, State state) {
    spend(4);
    return set.count && bsearch(&state, set.members, set.count, sizeof state, compare_states);
}

static gboolean lies_in(PlainSet small, PlainSet large) {
    for (size_t i = 0; i < small.count; i++)
        if (!has(large, small.members[i]))
            return FALSE;
    return TRUE;
}

static Side side_of(Arena *arena, const PlainAutomaton *automaton, gboolean backward) {
    const U32Vec *initial = backward ? &automaton->final : &automaton->initial,
                 *final = backward ? &automaton->initial : &automaton->final;
    size_t states = automaton->state_count;
    Side side = {plain_set(arena_copy(arena, initial->items, initial->count * sizeof(State)), initial->count),
                 new_array(arena, uint8_t, states), new_array(arena, size_t, states + 1),
                 new_array(arena, Edge, automaton->edges.count), new_array(arena, U32Vec, states)};
    vec_each (state, final)
        side.final[*state] = TRUE;
    vec_each (edge, &automaton->edges)
        side.first_edge[backward ? edge->target : edge->source]++;
    for (size_t state = 0; state < states; state++)
        side.first_edge[state + 1] += side.first_edge[state];
    vec_each (edge, &automaton->edges) {
        Edge turned = backward ? (Edge){edge->target, edge->source, edge->on} : *edge;
        side.edges[--side.first_edge[turned.source]] = turned;
    }
    return side;
}

static gboolean accepts_empty_word(const Side *side, PlainSet set) {
    for (size_t i = 0; i < set.count; i++)
        if (side->final[set.members[i]])
            return TRUE;
    return FALSE;
}

static PlainSet after(Arena *arena, const Side *side, PlainSet set, uint32_t on) {
    U32Vec targets = {0};
    for (size_t i = 0; i < set.count; i++)
        for (size_t e = side->first_edge[set.members[i]]; e < side->first_edge[set.members[i] + 1];
             e++, spend(1))
            if (side->edges[e].on == on)
                vec_push(arena, &targets, side->edges[e].target);
    return plain_set(targets.items, targets.count);
}

/* Numbers a tag with some sets; NO_ID if they are not listed, unless `add` is set. */
static uint32_t listing(Checker *self, uint32_t tag, const PlainSet *sets, size_t count, gboolean add) {
    self->key.count = 0;
    for (size_t i = 0; i < count; i++) {
        vec_push(self->arena, &self->key, ~tag);
        for (size_t j = 0; j < sets[i].count; j++)
            vec_push(self->arena, &self->key, sets[i].members[j]);
    }
    const char *bytes = (const char *)self->key.items;
    size_t length = self->key.count * sizeof(uint32_t);
    uint32_t id = add ? names_add(&self->listed, bytes, length) : names_find(&self->listed, bytes, length);
    if (id == self->parents.count)
        vec_push(self->arena, &self->parents, id);
    return id;
}

/* The empty set is the same on both sides. */
static uint32_t equality_class(Checker *self, size_t side, PlainSet set, gboolean add) {
    uint32_t id = listing(self, ROW_EQUAL + (set.count ? 1 + (uint32_t)side : 0), &set, 1, add);
    uint32_t *parents = self->parents.items;
    while (id != NO_ID && parents[id] != id)
        id = parents[id] = parents[parents[id]];
    return id;
}

/* Adds to one set all that the equal rows say it accepts anyway, and sees whether the other is then in it. */
static gboolean rewrites_to(const Checker *self, const PlainSet pair[2], size_t from, Arena *scratch) {
    PlainSet known[2] = {{0}};
    known[from] = pair[from];
    for (gboolean grown = TRUE; grown && !lies_in(pair[!from], known[!from]);) {
        grown = FALSE;
        for (const Row *row = self->rows; row < self->rows + self->row_count; row++)
            for (size_t side = 0; side < 2 && row->kind == ROW_EQUAL; side++) {
                PlainSet more = row->sets[!side];
                if (!lies_in(row->sets[side], known[side]) || lies_in(more, known[!side]))
                    continue;
                State *both = new_array(scratch, State, known[!side].count + more.count);
                for (size_t i = 0; i < known[!side].count + more.count; i++)
                    both[i] = i < more.count ? more.members[i] : known[!side].members[i - more.count];
                known[!side] = plain_set(both, known[!side].count + more.count);
                grown = TRUE;
            }
    }
    return lies_in(pair[!from], known[!from]);
}

static gboolean equality_is_covered(Checker *self, const PlainSet pair[2], Arena *scratch) {
    uint32_t left = equality_class(self, 0, pair[0], FALSE);
    return (left != NO_ID && left == equality_class(self, 1, pair[1], FALSE)) ||
           (rewrites_to(self, pair, 0, scratch) && rewrites_to(self, pair, 1, scratch));
}

static size_t including_side(const Checker *self, RowKind kind) {
    return kind == ROW_SUPERSET ? 0 : self->count - 1;
}

/* Does some row hold these single states, with no more than this on the including side? */
static gboolean states_are_covered(Checker *self, Row single) {
    size_t including = including_side(self, single.kind), first = !including;
    if (listing(self, single.kind, single.sets, self->count, FALSE) != NO_ID)
        return TRUE;
    vec_each (index, &self->sides[first].rows_with[single.sets[first].members[0]]) {
        const Row *row = &self->rows[*index];
        gboolean covers = row->kind == single.kind;
        for (size_t i = 0; covers && i < self->count; i++)
            covers = i == including ? lies_in(row->sets[i], single.sets[i])
                                    : lies_in(single.sets[i], row->sets[i]);
        if (covers)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_covered(Checker *self, Row row, Arena *scratch) {
    if (row.kind == ROW_EQUAL)
        return equality_is_covered(self, row.sets, scratch);
    size_t including = including_side(self, row.kind);
    PlainSet *single = arena_copy(scratch, row.sets, self->count * sizeof *single);
    for (size_t i = 0; i < self->count; i++) {
        if (i != including && !row.sets[i].count)
            return TRUE;
        single[i].count = i == including ? single[i].count : 1;
    }
    if (listing(self, row.kind, row.sets, self->count, FALSE) != NO_ID)
        return TRUE;
    /* Goes through all choices of one state from each included set, like an odometer. */
    while (states_are_covered(self, (Row){row.kind, single})) {
        size_t i = 0;
        for (; i < self->count &&
               (i == including || ++single[i].members == row.sets[i].members + row.sets[i].count);
             i++)
            single[i].members = row.sets[i].members;
        if (i == self->count)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_right_about_empty_word(const Checker *self, Row row) {
    size_t including = including_side(self, row.kind);
    gboolean in_all = TRUE, in_including = accepts_empty_word(&self->sides[including], row.sets[including]);
    for (size_t i = 0; i < self->count; i++)
        in_all &= i == including || accepts_empty_word(&self->sides[i], row.sets[i]);
    return row.kind == ROW_EQUAL ? in_all == in_including : !in_all || in_including;
}

static const char *flaw_of(Checker *self, Row row, uint32_t class_count) {
    if (!is_right_about_empty_word(self, row))
        return "this row is false for the empty word";
    Arena *scratch = arena_new(self->arena);
    PlainSet *next = new_array(scratch, PlainSet, self->count);
    for (uint32_t on = 0; on < class_count; on++) {
        for (size_t i = 0; i < self->count; i++)
            next[i] = after(scratch, &self->sides[i], row.sets[i], on);
        if (!is_covered(self, (Row){row.kind, next}, scratch))
            return arena_printf(self->arena, "no row covers what this one becomes by class %u", on);
        spend(self->count);
    }
    arena_free(scratch);
    return NULL;
}

static void list_row(Checker *self, uint32_t index) {
    Row row = self->rows[index];
    if (row.kind == ROW_EQUAL) {
        uint32_t left = equality_class(self, 0, row.sets[0], TRUE),
                 right = equality_class(self, 1, row.sets[1], TRUE);
        self->parents.items[left] = right;
        return;
    }
    listing(self, row.kind, row.sets, self->count, TRUE);
    size_t first = !including_side(self, row.kind);
    for (size_t i = 0; i < row.sets[first].count; i++)
        vec_push(self->arena, &self->sides[first].rows_with[row.sets[first].members[i]], index);
}

Judgement check_invariant(Arena *arena, const Claim *claim, gboolean backward, const Row *rows,
                          size_t count) {
    Checker self = {arena, claim->count, new_array(arena, Side, claim->count),
                    rows,  count,        .listed.arena = arena};
    PlainSet *start = new_array(arena, PlainSet, claim->count);
    for (size_t i = 0; i < claim->count; i++) {
        self.sides[i] = side_of(arena, &claim->sides[i], backward);
        start[i] = self.sides[i].initial;
    }
    for (uint32_t index = 0; index < count; index++)
        list_row(&self, index);
    gboolean equality = claim->question == LQ_EQUAL;
    gboolean included = is_covered(&self, (Row){ROW_SUBSET, start}, arena) &&
                        (!equality || is_covered(&self, (Row){ROW_SUPERSET, start}, arena));
    if (!included && !(equality && is_covered(&self, (Row){ROW_EQUAL, start}, arena)))
        return (Judgement){"no row covers the initial states", SIZE_MAX};
    for (size_t index = 0; index < count; index++) {
        const char *flaw = flaw_of(&self, rows[index], classes_count(claim->classes));
        if (flaw)
            return (Judgement){flaw, index};
    }
    return (Judgement){NULL, SIZE_MAX};
}
