#include "construct/count.h"

/* How many words of the current length lead to each state; `states` lists those for which that is not 0. */
typedef struct {
    Numbers *counts;
    U32Vec states;
} Layer;

mpz_t *count_words(Arena *arena, Lazy *dfa, const Classes *classes, size_t max_length) {
    Arena *scratch = arena_new(arena);
    mpz_t *totals = big_numbers(arena, max_length + 1), *sizes = big_numbers(scratch, dfa->class_count);
    for (uint32_t id = 0; id < dfa->class_count; id++)
        class_size(classes, id, sizes[id]);
    mpz_ptr one = number_new(scratch);
    mpz_set_ui(one, 1);
    Layer layers[2] = {{.counts = numbers_new(scratch)}, {.counts = numbers_new(scratch)}};
    vec_each (state, &dfa->initial) {
        mpz_set_ui(number_at(scratch, layers[0].counts, *state), 1);
        vec_push(scratch, &layers[0].states, *state);
    }
    for (size_t length = 0; length <= max_length; length++) {
        Layer *now = &layers[length % 2], *next = &layers[1 - length % 2];
        spend(1);
        vec_each (state, &now->states) {
            mpz_ptr count = &now->counts->items[*state];
            if (lazy_is_final(dfa, *state))
                number_add_product(arena, totals[length], count, one);
            each_move (move, length < max_length ? lazy_moves(dfa, *state) : (Moves){0}) {
                mpz_ptr sum = number_at(scratch, next->counts, move->target);
                if (!mpz_sgn(sum))
                    vec_push(scratch, &next->states, move->target);
                number_add_product(scratch, sum, count, sizes[move->on]);
            }
            mpz_set_ui(count, 0);
        }
        now->states.count = 0;
    }
    arena_free(scratch);
    return totals;
}

size_t states_with_sink(const Lazy *minimal) {
    size_t states = minimal->states.count;
    return states + (!states || minimal->move_count < states * minimal->class_count);
}
