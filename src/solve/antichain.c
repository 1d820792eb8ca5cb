/* The antichain search, level by level. A level's candidates are taken in the order of their sets' sizes, so
 * that small sets cover large ones of the same depth, and nothing is ever dropped for a deeper node. */
#include "base/sort.h"
#include "solve/inclusion.h"

#define CANDIDATES_PER_TURN 16

typedef struct {
    InclusionSearch base;
    Candidates level[2], coming[2];
    VEC(uint64_t) order; /* of the level: set size, then index * 2 + direction */
    size_t next;
} Antichain;

static void open_level(Antichain *self) {
    self->order.count = self->next = 0;
    for (uint32_t side = 0; side < self->base.direction_count; side++) {
        Candidates spare = self->level[side];
        self->level[side] = self->coming[side];
        self->coming[side] = spare;
        self->coming[side].count = 0;
        vec_reserve(self->base.search.arena, &self->order, self->order.count + self->level[side].count + 1);
        for (uint32_t i = 0; i < self->level[side].count; i++) {
            uint32_t size = inclusion_set_size(&self->base.directions[side], self->level[side].items[i].set);
            self->order.items[self->order.count++] = pair_key(size, i * 2 + side);
        }
    }
    sort_unique_u64(self->order.items, self->order.count);
    spend(2 * self->order.count);
    self->base.search.depth++;
}

static Outcome advance(Search *search) {
    Antichain *self = (Antichain *)search;
    for (size_t side = 0; !self->base.started && side < self->base.direction_count; side++)
        if (inclusion_start(&self->base, side, &self->coming[side]))
            return SEARCH_FOUND;
    self->base.started = TRUE;
    for (int turn = 0; turn < CANDIDATES_PER_TURN; turn++) {
        if (self->next == self->order.count)
            open_level(self);
        if (!self->order.count)
            return SEARCH_EXHAUSTED;
        uint32_t place = (uint32_t)self->order.items[self->next++], side = place % 2;
        if (inclusion_visit(&self->base, side, self->level[side].items[place / 2], &self->coming[side]))
            return SEARCH_FOUND;
    }
    return SEARCH_OPEN;
}

Search *antichain_search(Arena *arena, Goal goal) {
    return inclusion_search_new(arena, sizeof(Antichain), advance, TRUE, goal);
}
