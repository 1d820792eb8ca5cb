/* The counts of a DFA with n states obey a linear recurrence of order n at most, so the first 2n determine
 * it. Berlekamp and Massey's algorithm finds the shortest, here in integers: the polynomial is kept
 * primitive, and by Fatou's lemma its first coefficient ends as ±1. */
#include "construct/growth.h"

#include "construct/minimize.h"

static void lengthen(Arena *arena, Polynomial *polynomial, size_t count) {
    while (polynomial->count < count)
        vec_push(arena, polynomial, number_new(arena));
}

/* The coefficient of xⁿ in the product of the polynomial and the series. */
static void convolve(Arena *arena, mpz_ptr sum, const Polynomial *polynomial, mpz_t *series, size_t n) {
    mpz_set_ui(sum, 0);
    for (size_t i = 0; i < polynomial->count && i <= n; i++)
        number_add_product(arena, sum, polynomial->items[i], series[n - i]);
}

static void drop_zeros(Polynomial *polynomial) {
    while (polynomial->count && !mpz_sgn(polynomial->items[polynomial->count - 1]))
        polynomial->count--;
}

static void make_primitive(Polynomial *polynomial, mpz_ptr divisor) {
    mpz_set_ui(divisor, 0);
    vec_each (coefficient, polynomial) {
        spend(8 + 4 * mpz_size(divisor) * mpz_size(*coefficient));
        mpz_gcd(divisor, divisor, *coefficient);
    }
    if (mpz_sgn(polynomial->items[0]) < 0)
        mpz_neg(divisor, divisor);
    vec_each (coefficient, polynomial)
        mpz_divexact(*coefficient, *coefficient, divisor);
    drop_zeros(polynomial);
}

static Polynomial shortest_recurrence(Arena *arena, mpz_t *series, size_t count, size_t *order) {
    Polynomial current = {0};
    lengthen(arena, &current, 1);
    mpz_set_ui(current.items[0], 1);
    Polynomial earlier = current;
    mpz_ptr miss = number_new(arena), earlier_miss = number_new(arena), divisor = number_new(arena);
    mpz_set_si(earlier_miss, -1); /* negated, so that the update is a sum */
    *order = 0;
    for (size_t n = 0, shift = 1; n < count; n++, shift++) {
        convolve(arena, miss, &current, series, n);
        if (!mpz_sgn(miss))
            continue;
        Polynomial next = {0};
        lengthen(arena, &next, MAX(current.count, earlier.count + shift));
        for (size_t i = 0; i < current.count; i++)
            number_add_product(arena, next.items[i], earlier_miss, current.items[i]);
        for (size_t i = 0; i < earlier.count; i++)
            number_add_product(arena, next.items[i + shift], miss, earlier.items[i]);
        make_primitive(&next, divisor);
        if (2 * *order <= n) {
            *order = n + 1 - *order;
            earlier = current;
            mpz_neg(earlier_miss, miss);
            shift = 0;
        }
        current = next;
    }
    return current;
}

Fraction generating_function(Arena *arena, Lazy *nfa, const Classes *classes) {
    Lazy *dfa = lazy_minimize(arena, nfa);
    size_t count = 2 * dfa->states.count, order;
    mpz_t *series = count_words(arena, dfa, classes, count);
    Fraction fraction = {0};
    /* A finite language has no word as long as its DFA has states, and an infinite one has one below twice
     * that. */
    for (order = count; order && !mpz_sgn(series[order - 1]);)
        order--;
    if (order <= dfa->states.count)
        fraction.denominator = shortest_recurrence(arena, series, 0, &count);
    else
        fraction.denominator = shortest_recurrence(arena, series, count, &order);
    lengthen(arena, &fraction.numerator, order);
    for (size_t n = 0; n < order; n++)
        convolve(arena, fraction.numerator.items[n], &fraction.denominator, series, n);
    drop_zeros(&fraction.numerator);
    return fraction;
}
