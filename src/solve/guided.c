/* The antichain search, smallest set first and among those depth first. Small sets cover the most and are the
 * nearest to rejecting, so it often ends far sooner than by levels, but its word may not be a shortest one.
 */
#include "solve/inclusion.h"

#define CANDIDATES_PER_TURN 16

typedef struct {
    Inclusion *inclusion;
    VEC(Candidates) by_size;
    size_t smallest; /* no candidate has a smaller set */
} Agenda;

typedef struct {
    Search search;
    Inclusion directions[2];
    Agenda agendas[2];
    size_t direction_count;
    Candidates fresh;
    gboolean started;
} Guided;

/* Files the fresh candidates, unless the last one `refutes`. */
static gboolean settle(Guided *self, Agenda *agenda, gboolean refutes) {
    if (refutes) {
        Candidate last = self->fresh.items[self->fresh.count - 1];
        search_add_node(&self->search, last.parent, last.on);
        return TRUE;
    }
    while (self->fresh.count) {
        Candidate candidate = self->fresh.items[--self->fresh.count];
        size_t size = inclusion_set_size(agenda->inclusion, candidate.set);
        vec_extend(self->search.arena, &agenda->by_size, size + 1, 0);
        vec_push(self->search.arena, &agenda->by_size.items[size], candidate);
        agenda->smallest = MIN(agenda->smallest, size);
    }
    return FALSE;
}

static Outcome take_one(Guided *self, Agenda *agenda) {
    for (; agenda->smallest < agenda->by_size.count && !agenda->by_size.items[agenda->smallest].count;
         agenda->smallest++)
        spend(1);
    if (agenda->smallest == agenda->by_size.count)
        return SEARCH_EXHAUSTED;
    Candidates *stack = &agenda->by_size.items[agenda->smallest];
    Candidate candidate = stack->items[--stack->count];
    if (!inclusion_keep(agenda->inclusion, candidate.left, candidate.set))
        return SEARCH_OPEN;
    search_add_node(&self->search, candidate.parent, candidate.on);
    uint32_t node = (uint32_t)self->search.trail.count - 1;
    gboolean refutes = inclusion_expand(agenda->inclusion, candidate.left, candidate.set, node, &self->fresh);
    return settle(self, agenda, refutes) ? SEARCH_FOUND : SEARCH_OPEN;
}

static Outcome advance(Search *search) {
    Guided *self = (Guided *)search;
    for (size_t side = 0; !self->started && side < self->direction_count; side++)
        if (settle(self, &self->agendas[side], inclusion_start(&self->directions[side], &self->fresh)))
            return SEARCH_FOUND;
    self->started = TRUE;
    for (int turn = 0; turn < CANDIDATES_PER_TURN; turn++) {
        size_t exhausted = 0;
        for (size_t side = 0; side < self->direction_count; side++) {
            Outcome outcome = take_one(self, &self->agendas[side]);
            if (outcome == SEARCH_FOUND)
                return SEARCH_FOUND;
            exhausted += outcome == SEARCH_EXHAUSTED;
        }
        if (exhausted == self->direction_count)
            return SEARCH_EXHAUSTED;
    }
    return SEARCH_OPEN;
}

Search *guided_search(Arena *arena, Goal goal) {
    Guided *self = search_new(arena, sizeof *self, advance, FALSE);
    self->direction_count = inclusions_init(self->directions, arena, goal);
    for (size_t side = 0; side < self->direction_count; side++)
        self->agendas[side].inclusion = &self->directions[side];
    return &self->search;
}
