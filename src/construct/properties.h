/* What `info` tells of an automaton. */
#pragma once

#include "construct/machine.h"

typedef struct {
    Machine machine;
    size_t transitions, epsilon_moves, final_states;
    const char *symbols; /* how many, in decimal */
    gboolean complete, minimal;
    /* If each state is entered on one symbol only: the most accessible subsets that there can be. */
    const char *subset_bound;
    U32Vec unreachable, dead;

    gboolean has_subsets, has_minimal; /* or a limit was reached */
    size_t subset_states, minimal_states;
} Properties;

Properties properties_of(Arena *arena, LqLanguage *language, const LqOptions *options);
/* Adds the sizes of the subset and minimal automata, as far as the limits allow. */
void measure_dfas(Properties *properties);
