/* The inner loops that gain from wide registers, in the best form that this processor runs. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    size_t (*count_bits)(const uint64_t *words, size_t count);
    /* The first index whose word has no bit of `mask`, or `count`. */
    size_t (*find_disjoint)(const uint64_t *words, size_t count, uint64_t mask);
} Kernels;

const Kernels *kernels(void);
