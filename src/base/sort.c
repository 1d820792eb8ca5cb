/* Insertion sort for short arrays, and for long ones an in-place radix sort from the highest byte in which
 * the values differ, which no input makes slow. */
#include "base/sort.h"

#define SHORT_ARRAY 48

#define DEFINE_SORT(suffix, Value) \
    static void insertion_sort_##suffix(Value *values, size_t count) { \
        for (size_t i = 1; i < count; i++) { \
            Value value = values[i]; \
            size_t j = i; \
            for (; j && values[j - 1] > value; j--) \
                values[j] = values[j - 1]; \
            values[j] = value; \
        } \
    } \
\
    static void radix_sort_##suffix(Value *values, size_t count) { \
        if (count <= SHORT_ARRAY) { \
            insertion_sort_##suffix(values, count); \
            return; \
        } \
        Value differing = 0; \
        int ascending = 1; \
        for (size_t i = 1; i < count; i++) { \
            differing |= values[i] ^ values[0]; \
            ascending &= values[i - 1] <= values[i]; \
        } \
        if (ascending) \
            return; \
        int top = 64 - __builtin_clzll(differing), shift = top > 8 ? top - 8 : 0; \
        size_t next[256], end[256] = {0}; \
        for (size_t i = 0; i < count; i++) \
            end[values[i] >> shift & 255]++; \
        for (size_t digit = 0, total = 0; digit < 256; digit++) { \
            next[digit] = total; \
            end[digit] = total += end[digit]; \
        } \
        for (size_t digit = 0, start = 0; digit < 256; start = end[digit++]) { \
            while (next[digit] < end[digit]) { \
                size_t from = next[digit]; \
                Value value = values[from]; \
                size_t place = next[value >> shift & 255]++; \
                values[from] = values[place]; \
                values[place] = value; \
            } \
            if (end[digit] - start > 1) \
                radix_sort_##suffix(values + start, end[digit] - start); \
        } \
    } \
\
    size_t sort_unique_##suffix(Value *values, size_t count) { \
        radix_sort_##suffix(values, count); \
        size_t kept = count > 0; \
        for (size_t i = 1; i < count; i++) \
            if (values[i] != values[kept - 1]) \
                values[kept++] = values[i]; \
        return kept; \
    }

DEFINE_SORT(u32, uint32_t)
DEFINE_SORT(u64, AliasedU64)

void reverse_u32(uint32_t *values, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        uint32_t value = values[i];
        values[i] = values[count - 1 - i];
        values[count - 1 - i] = value;
    }
}
