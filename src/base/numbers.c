#include "base/numbers.h"

typedef struct {
    mpz_t *items;
    size_t count;
} Numbers;

static void clear_numbers(void *data) {
    const Numbers *numbers = data;
    for (size_t i = 0; i < numbers->count; i++)
        mpz_clear(numbers->items[i]);
}

mpz_t *big_numbers(Arena *arena, size_t count) {
    Numbers *numbers = new_struct(arena, Numbers);
    numbers->items = new_array(arena, mpz_t, count);
    for (; numbers->count < count; numbers->count++)
        mpz_init(numbers->items[numbers->count]);
    arena_defer(arena, clear_numbers, numbers);
    return numbers->items;
}
