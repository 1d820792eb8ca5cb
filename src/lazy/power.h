/* The power automaton, for those who need to see the sets behind its states. */
#pragma once

#include "automaton/lazy.h"

typedef struct Power Power;

Power *power_new(Arena *arena, Lazy *nfa);
/* Deterministic; it has no state for the empty set. */
Lazy *power_lazy(Power *power);
/* Replaces the content of `members`, a vector of `arena`, with the state's sorted set. */
void power_members(const Power *power, State state, Arena *arena, U32Vec *members);
