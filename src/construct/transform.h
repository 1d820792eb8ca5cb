/* The constructions of an automata course. */
#pragma once

#include "construct/machine.h"
#include "lazy/power.h"
#include <langeq/construct.h>

/* The result may share memory with `machine`. `working` may be NULL. */
Machine machine_construct(Arena *arena, const Machine *machine, LqConstruction construction, Text *working);

/* The power automaton whose states are the ε-closed sets. */
Power *closed_subsets(Arena *arena, const Machine *machine);

/* For each state: does a word reach it, or does one lead from it to a final state? */
uint8_t *accessible_states(Arena *arena, const Machine *machine);
uint8_t *live_states(Arena *arena, const Machine *machine);
