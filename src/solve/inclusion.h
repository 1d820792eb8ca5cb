/* What the antichain searches share (De Wulf, Doyen, Henzinger and Raskin, CAV 2006). A node pairs a state of
 * the including side's rival with the set of states that the same word reaches there. A node is covered by
 * one with the same state and a smaller set: every word that refutes from it also does from that one. */
#pragma once

#include "lazy/power.h"
#include "solve/search.h"

typedef struct {
    State left;
    State set; /* a state of `right`; NO_STATE is the empty set */
    uint32_t parent, on;
} Candidate;

typedef VEC(Candidate) Candidates;

/* The kept sets of one left state. */
typedef struct {
    uint64_t *signatures;
    State *sets;
    uint32_t count, capacity;
} Chain;

/* One direction of a goal: is `left` included in `right`? */
typedef struct {
    Arena *arena;
    Lazy *left, *right;
    const StateSets *sets; /* behind the states of `right`; NULL if it was deterministic to begin with */
    VEC(Chain) chains;
    KeyTable seen;
    int64_t credit;
} Inclusion;

/* Sets up one direction, or two for a symmetric goal, and returns how many. */
size_t inclusions_init(Inclusion directions[2], Arena *arena, Goal goal);

/* These append candidates, and stop with TRUE after one that refutes the inclusion. */
gboolean inclusion_start(Inclusion *inclusion, Candidates *candidates);
gboolean inclusion_expand(Inclusion *inclusion, State left, State set, uint32_t node, Candidates *candidates);

/* Keeps a candidate unless a kept one covers it. */
gboolean inclusion_keep(Inclusion *inclusion, State left, State set);

static inline uint32_t inclusion_set_size(const Inclusion *inclusion, State set) {
    return set == NO_STATE ? 0 : inclusion->sets ? inclusion->sets->summaries.items[set].size : 1;
}
