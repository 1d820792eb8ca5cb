/* The generating function of a regular language's growth. */
#pragma once

#include "construct/count.h"

/* Coefficients, that of x⁰ first and the last not 0. */
typedef VEC(mpz_ptr) Polynomial;

/* In lowest terms, and the denominator starts with 1. */
typedef struct {
    Polynomial numerator, denominator;
} Fraction;

Fraction generating_function(Arena *arena, Lazy *nfa, const Classes *classes);
