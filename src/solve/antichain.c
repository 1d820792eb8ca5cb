/* The antichain search, level by level. A level's candidates are taken in the order of their sets' sizes, so
 * that small sets cover large ones of the same depth, and nothing is ever dropped for a deeper node. */
#include "base/sort.h"
#include "solve/inclusion.h"

#define CANDIDATES_PER_TURN 16

typedef struct {
    Search search;
    Inclusion directions[2];
    size_t direction_count;
    Candidates level[2], coming[2];
    VEC(uint64_t) order; /* of the level: set size, then index * 2 + direction */
    size_t next;
    gboolean started;
} Antichain;

static void open_level(Antichain *self) {
    self->order.count = self->next = 0;
    for (uint32_t side = 0; side < self->direction_count; side++) {
        Candidates spare = self->level[side];
        self->level[side] = self->coming[side];
        self->coming[side] = spare;
        self->coming[side].count = 0;
        for (uint32_t i = 0; i < self->level[side].count; i++) {
            uint32_t size = inclusion_set_size(&self->directions[side], self->level[side].items[i].set);
            vec_push(self->search.arena, &self->order, pair_key(size, i * 2 + side));
        }
    }
    sort_unique_u64(self->order.items, self->order.count);
    spend(2 * self->order.count);
    self->search.depth++;
}

static Outcome found_last(Antichain *self, size_t side) {
    Candidate last = self->coming[side].items[self->coming[side].count - 1];
    search_add_node(&self->search, last.parent, last.on);
    return SEARCH_FOUND;
}

static Outcome advance(Search *search) {
    Antichain *self = (Antichain *)search;
    for (size_t side = 0; !self->started && side < self->direction_count; side++)
        if (inclusion_start(&self->directions[side], &self->coming[side]))
            return found_last(self, side);
    self->started = TRUE;
    for (int turn = 0; turn < CANDIDATES_PER_TURN; turn++) {
        if (self->next == self->order.count)
            open_level(self);
        if (!self->order.count)
            return SEARCH_EXHAUSTED;
        uint32_t place = (uint32_t)self->order.items[self->next++], side = place % 2;
        Candidate candidate = self->level[side].items[place / 2];
        if (!inclusion_keep(&self->directions[side], candidate.left, candidate.set))
            continue;
        search_add_node(search, candidate.parent, candidate.on);
        if (inclusion_expand(&self->directions[side], candidate.left, candidate.set,
                             (uint32_t)search->trail.count - 1, &self->coming[side]))
            return found_last(self, side);
    }
    return SEARCH_OPEN;
}

Search *antichain_search(Arena *arena, Goal goal) {
    Antichain *self = search_new(arena, sizeof *self, advance, TRUE);
    self->direction_count = inclusions_init(self->directions, arena, goal);
    return &self->search;
}
