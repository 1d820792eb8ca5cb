#include "lazy/tuples.h"

void tuples_init(Tuples *tuples, Arena *arena, Lazy *const *parts, size_t count) {
    *tuples =
        (Tuples){.arena = arena, .factors = new_array(arena, Factor, count), .count = count, .width = 1};
    for (size_t i = 0; i < count; i++) {
        unsigned bits = parts[i]->whole ? g_bit_storage(MAX(parts[i]->states.count, 1) - 1) : 32;
        if (tuples->used_bits + bits > 64) {
            tuples->width++;
            tuples->used_bits = 0;
        }
        tuples->factors[i] = (Factor){.lazy = parts[i],
                                      .word = (uint32_t)tuples->width - 1,
                                      .shift = tuples->used_bits,
                                      .mask = ((uint64_t)1 << bits) - 1};
        tuples->used_bits += bits;
    }
}

static inline uint64_t *add_tuples(Tuples *tuples, size_t count, uint32_t on) {
    size_t first = tuples->classes.count;
    vec_reserve(tuples->arena, &tuples->classes, first + count);
    vec_reserve(tuples->arena, &tuples->found, (first + count) * tuples->width);
    for (size_t i = 0; i < count; i++)
        tuples->classes.items[first + i] = on;
    tuples->classes.count += count;
    return tuples->found.items + first * tuples->width;
}

/* Appends a copy of the `count` tuples from `first` on, in which the factor is at `state`. */
static void add_variants(Tuples *tuples, size_t first, size_t count, const Factor *factor, State state) {
    uint64_t *copy = add_tuples(tuples, count, tuples->classes.items[first]);
    const uint64_t *original = tuples->found.items + first * tuples->width;
    for (size_t i = 0; i < count * tuples->width; i++)
        copy[i] = original[i];
    for (uint64_t *word = copy + factor->word; word < copy + count * tuples->width; word += tuples->width)
        *word = (*word & ~(factor->mask << factor->shift)) | (uint64_t)state << factor->shift;
    spend(count * tuples->width);
}

void tuples_start(Tuples *tuples) {
    tuples->classes.count = 0;
    for (size_t i = 0; i < tuples->count; i++)
        if (!tuples->factors[i].lazy->initial.count)
            return;
    uint64_t *tuple = memset(add_tuples(tuples, 1, NO_ID), 0, tuples->width * sizeof *tuple);
    for (const Factor *factor = tuples->factors; factor < tuples->factors + tuples->count; factor++)
        tuple[factor->word] |= (uint64_t)factor->lazy->initial.items[0] << factor->shift;
    for (const Factor *factor = tuples->factors; factor < tuples->factors + tuples->count; factor++)
        for (size_t i = 1, count = tuples->classes.count; i < factor->lazy->initial.count; i++)
            add_variants(tuples, 0, count, factor, factor->lazy->initial.items[i]);
}

/* Every factor is at its first move on `on`; takes all combinations of those moves. */
static inline void take_moves(Tuples *tuples, uint32_t on) {
    size_t first = tuples->classes.count;
    uint64_t *tuple = add_tuples(tuples, 1, on), word = 0;
    Factor *factors = tuples->factors, *end = factors + tuples->count;
    gboolean branches = FALSE;
    for (Factor *factor = factors; factor < end; factor++) {
        word = (factor->shift ? word : 0) | (uint64_t)(factor->at++)->target << factor->shift;
        tuple[factor->word] = word;
        branches |= factor->at < factor->end && factor->at->on == on;
    }
    for (Factor *factor = factors; branches && factor < end; factor++)
        for (size_t count = tuples->classes.count - first; factor->at < factor->end && factor->at->on == on;)
            add_variants(tuples, first, count, factor, (factor->at++)->target);
}

void tuples_step(Tuples *tuples, const uint64_t *tuple) {
    Factor *factors = tuples->factors, *end = factors + tuples->count;
    tuples->classes.count = 0;
    for (Factor *factor = factors; factor < end; factor++) {
        Moves moves = lazy_moves(factor->lazy, tuple_state(factor, tuple));
        if (moves.begin == moves.end)
            return;
        factor->at = moves.begin;
        factor->end = moves.end;
    }
    /* The factors leapfrog to the next class that all have. */
    while (factors->at < factors->end) {
        uint32_t on = factors->at->on;
        Factor *factor = factors + 1;
        for (; factor < end; factor++) {
            while (factor->at < factor->end && factor->at->on < on)
                factor->at++;
            if (factor->at == factor->end)
                return;
            if (factor->at->on > on)
                break;
        }
        if (factor == end)
            take_moves(tuples, on);
        else
            while (factors->at < factors->end && factors->at->on < factor->at->on)
                factors->at++;
    }
}
