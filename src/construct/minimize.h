/* Minimisation in O(m log n) for m moves and n states, also of partial automata. */
#pragma once

#include "automaton/lazy.h"

/* Expands a DFA, and gives each state the number of its class of equivalent states, or NO_STATE if no word
 * leads from it to a final one. Classes are numbered breadth first, and those that are not reached have no
 * number. */
State *equivalence_classes(Arena *arena, Lazy *dfa, size_t *count);

/* The minimal DFA without a sink; it is whole, and has no state if the language is empty. */
Lazy *lazy_minimize(Arena *arena, Lazy *nfa);
