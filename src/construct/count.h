/* Counting words and states. */
#pragma once

#include "automaton/classes.h"
#include "automaton/lazy.h"

/* A number that the arena clears. */
mpz_ptr number_new(Arena *arena);
/* sum += a * b, with the work and the memory charged. */
void number_add_product(Arena *arena, mpz_ptr sum, mpz_srcptr a, mpz_srcptr b);
const char *number_text(Arena *arena, mpz_srcptr number);

/* The words of each length from 0 to `max_length`. Only the states within that distance are expanded. */
mpz_t *count_words(Arena *arena, Lazy *dfa, const Classes *classes, size_t max_length);

/* Of the minimal complete DFA. */
size_t minimal_state_count(Arena *arena, Lazy *nfa);
