/* Sorting integers faster than qsort() does. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Lets a pair of 32-bit fields be sorted as one number. */
typedef uint64_t AliasedU64 __attribute__((may_alias, aligned(4)));

/* Sort in place and drop repeats; they return how many values remain. */
size_t sort_unique_u32(uint32_t *values, size_t count);
size_t sort_unique_u64(AliasedU64 *values, size_t count);

void reverse_u32(uint32_t *values, size_t count);
