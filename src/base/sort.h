/* Sorting integers faster than qsort() does. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Sort in place and drop repeats; they return how many values remain. */
size_t sort_unique_u32(uint32_t *values, size_t count);
size_t sort_unique_u64(uint64_t *values, size_t count);
