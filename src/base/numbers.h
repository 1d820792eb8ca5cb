/* GMP's integers in an arena. */
#pragma once

#include "base/arena.h"
#include <gmp.h>

/* `count` zeros, which the arena clears. */
mpz_t *big_numbers(Arena *arena, size_t count);
