/* The power automaton, for those who need to see the sets behind its states. */
#pragma once

#include "lazy/state_set.h"

typedef struct Power Power;

/* The textbook's: a state is the set of all states that its words reach. */
Power *power_new(Arena *arena, Lazy *nfa);
/* For searches: the same language, but a set may lack states that add no words to it. */
Power *power_new_pruned(Arena *arena, Lazy *nfa);

/* Deterministic; it has no state for the empty set. */
Lazy *power_lazy(Power *power);
/* State i is set i. */
const StateSets *power_sets(const Power *power);
/* Replaces the content of `members`, a vector of `arena`, with the state's sorted set. */
void power_members(const Power *power, State state, Arena *arena, U32Vec *members);
