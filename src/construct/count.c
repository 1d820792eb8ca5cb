#include "construct/count.h"

#include "construct/minimize.h"

typedef VEC(__mpz_struct) Numbers;

static void clear_numbers(void *data) {
    vec_each (number, (Numbers *)data)
        mpz_clear(number);
}

static Numbers *numbers_new(Arena *arena) {
    return arena_defer(arena, clear_numbers, new_struct(arena, Numbers));
}

static mpz_ptr number_at(Arena *arena, Numbers *numbers, size_t index) {
    vec_reserve(arena, numbers, index + 1);
    for (; numbers->count <= index; numbers->count++, spend(4))
        mpz_init(&numbers->items[numbers->count]);
    return &numbers->items[index];
}

mpz_ptr number_new(Arena *arena) {
    return number_at(arena, numbers_new(arena), 0);
}

/* GMP's own allocations are charged as they grow. */
void number_add_product(Arena *arena, mpz_ptr sum, mpz_srcptr a, mpz_srcptr b) {
    int limbs = sum->_mp_alloc;
    mpz_addmul(sum, a, b);
    spend(8 + mpz_size(a) * mpz_size(b));
    if (sum->_mp_alloc > limbs)
        arena_charge(arena, (size_t)(sum->_mp_alloc - limbs) * sizeof(mp_limb_t));
}

const char *number_text(Arena *arena, mpz_srcptr number) {
    spend(20 + 20 * mpz_size(number));
    return mpz_get_str(new_array(arena, char, mpz_sizeinbase(number, 10) + 2), 10, number);
}

/* How many words of the current length lead to each state; `states` lists those for which that is not 0. */
typedef struct {
    Numbers *counts;
    U32Vec states;
} Layer;

mpz_t *count_words(Arena *arena, Lazy *dfa, const Classes *classes, size_t max_length) {
    Arena *scratch = arena_new(arena);
    Numbers *totals = numbers_new(arena), *sizes = numbers_new(scratch);
    number_at(arena, totals, max_length);
    for (uint32_t id = 0; id < dfa->class_count; id++)
        class_size(classes, id, number_at(scratch, sizes, id));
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
                number_add_product(arena, &totals->items[length], count, one);
            each_move (move, length < max_length ? lazy_moves(dfa, *state) : (Moves){0}) {
                mpz_ptr sum = number_at(scratch, next->counts, move->target);
                if (!mpz_sgn(sum))
                    vec_push(scratch, &next->states, move->target);
                number_add_product(scratch, sum, count, &sizes->items[move->on]);
            }
            mpz_set_ui(count, 0);
        }
        now->states.count = 0;
    }
    arena_free(scratch);
    return (mpz_t *)totals->items;
}

size_t minimal_state_count(Arena *arena, Lazy *nfa) {
    const Lazy *minimal = lazy_minimize(arena, nfa);
    size_t states = minimal->states.count;
    return states + (!states || minimal->move_count < states * minimal->class_count);
}
