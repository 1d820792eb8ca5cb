/* Renumbering, merging and dropping states. */
#pragma once

#include "automaton/lazy.h"

/* A whole automaton in which state q of the whole `nfa` has become image[q], or is gone if that is NO_STATE.
 * Of the states with one image, the first gives it its moves and flags. */
Lazy *lazy_quotient(Arena *arena, Lazy *nfa, const State *image, size_t image_count);
