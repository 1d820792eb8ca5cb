#include "base/kernels.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* The portable loops are inlined into the other variants too, where they compile to wider instructions. */
#define SHARED __attribute__((always_inline)) static inline

SHARED size_t count_bits(const uint64_t *words, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += (size_t)__builtin_popcountll(words[i]);
    return total;
}

SHARED size_t find_disjoint(const uint64_t *words, size_t count, uint64_t mask) {
    size_t i = 0;
    while (i < count && words[i] & mask)
        i++;
    return i;
}

SHARED size_t list_bits(const uint64_t *words, size_t count, uint32_t *indices) {
    uint32_t *next = indices;
    for (size_t i = 0; i < count; i++)
        for (uint64_t word = words[i]; word; word &= word - 1)
            *next++ = (uint32_t)(i * 64 + __builtin_ctzll(word));
    return (size_t)(next - indices);
}

#if defined(__x86_64__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,popcnt")))

AVX2 static size_t count_bits_avx2(const uint64_t *words, size_t count) {
    return count_bits(words, count);
}

AVX2 static size_t list_bits_avx2(const uint64_t *words, size_t count, uint32_t *indices) {
    return list_bits(words, count, indices);
}

AVX2 static size_t find_disjoint_avx2(const uint64_t *words, size_t count, uint64_t mask) {
    __m256i masks = _mm256_set1_epi64x((long long)mask), zero = _mm256_setzero_si256();
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        __m256i low = _mm256_and_si256(_mm256_loadu_si256((const __m256i *)(words + i)), masks);
        __m256i high = _mm256_and_si256(_mm256_loadu_si256((const __m256i *)(words + i + 4)), masks);
        if (_mm256_movemask_epi8(
                _mm256_or_si256(_mm256_cmpeq_epi64(low, zero), _mm256_cmpeq_epi64(high, zero))))
            break;
    }
    return i + find_disjoint(words + i, count - i, mask);
}

#endif

const Kernels *kernels_variant(size_t index) {
    static const Kernels portable = {"portable", count_bits, find_disjoint, list_bits};
#if defined(__x86_64__)
    static const Kernels avx2 = {"avx2", count_bits_avx2, find_disjoint_avx2, list_bits_avx2};
    if (index == 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi"))
        return &avx2;
#endif
    return index == 0 ? &portable : NULL;
}

const Kernels *kernels(void) {
    static _Atomic(const Kernels *) chosen;
    const Kernels *best = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (best)
        return best;
    const char *wanted = getenv("LANGEQ_KERNELS");
    best = kernels_variant(0);
    for (size_t i = 1; kernels_variant(i) && !(wanted && strcmp(wanted, best->name) == 0); i++)
        best = kernels_variant(i);
    chosen = best;
    return best;
}
