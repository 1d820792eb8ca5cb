#include "base/kernels.h"

static size_t count_bits(const uint64_t *words, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += (size_t)__builtin_popcountll(words[i]);
    return total;
}

static size_t find_disjoint(const uint64_t *words, size_t count, uint64_t mask) {
    size_t i = 0;
    while (i < count && words[i] & mask)
        i++;
    return i;
}

const Kernels *kernels(void) {
    static const Kernels portable = {"portable", count_bits, find_disjoint};
    return &portable;
}
