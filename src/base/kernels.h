/* The inner loops that gain from wide registers, in the best form that this processor runs. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    size_t (*count_bits)(const uint64_t *words, size_t count);
    /* The first index whose word has no bit of `mask`, or `count`. */
    size_t (*find_disjoint)(const uint64_t *words, size_t count, uint64_t mask);
    /* Writes the indices of the set bits in ascending order, and returns their number. */
    size_t (*list_bits)(const uint64_t *words, size_t count, uint32_t *indices);
} Kernels;

/* The variants that this processor runs, from 0, the portable one, to the best; then NULL. */
const Kernels *kernels_variant(size_t index);

/* The best one, or that which the environment variable LANGEQ_KERNELS names. */
const Kernels *kernels(void);
