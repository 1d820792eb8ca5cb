/* GMP's integers in an arena. */
#pragma once

#include "base/arena.h"
#include <gmp.h>

/* `count` zeros, which the arena clears. */
mpz_t *big_numbers(Arena *arena, size_t count);
mpz_ptr number_new(Arena *arena);

/* The same where the count is not known. Asking for a new index may move the numbers. */
typedef VEC(__mpz_struct) Numbers;
Numbers *numbers_new(Arena *arena);
mpz_ptr number_at(Arena *arena, Numbers *numbers, size_t index);

/* sum += a * b, with the work and the memory charged. */
void number_add_product(Arena *arena, mpz_ptr sum, mpz_srcptr a, mpz_srcptr b);
const char *number_text(Arena *arena, mpz_srcptr number);
