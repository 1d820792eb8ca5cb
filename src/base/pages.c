/* Page faults and TLB misses are a large part of a big search, so large blocks ask for huge pages. */
#include "base/pages.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(MADV_HUGEPAGE) && defined(MREMAP_MAYMOVE) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)

#define HUGE_PAGE ((size_t)2 << 20)

static int is_mapped(size_t bytes) {
    return bytes >= HUGE_PAGE / 2;
}

static size_t mapped_size(size_t bytes) {
    return (bytes + HUGE_PAGE - 1) & ~(HUGE_PAGE - 1);
}

void *pages_alloc(size_t bytes) {
    if (!is_mapped(bytes))
        return calloc(1, bytes);
    void *block = mmap(NULL, mapped_size(bytes), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
    madvise(block, mapped_size(bytes), MADV_HUGEPAGE);
    return block;
}

void *pages_grow(void *block, size_t old_bytes, size_t new_bytes) {
    if (!is_mapped(new_bytes))
        return realloc(block, new_bytes);
    if (is_mapped(old_bytes)) {
        void *moved = mremap(block, mapped_size(old_bytes), mapped_size(new_bytes), MREMAP_MAYMOVE);
        return moved == MAP_FAILED ? NULL : moved;
    }
    void *larger = pages_alloc(new_bytes);
    if (larger) {
        memcpy(larger, block, old_bytes);
        free(block);
    }
    return larger;
}

void pages_free(void *block, size_t bytes) {
    if (is_mapped(bytes))
        munmap(block, mapped_size(bytes));
    else
        free(block);
}

#else

void *pages_alloc(size_t bytes) {
    return calloc(1, bytes);
}

void *pages_grow(void *block, size_t old_bytes, size_t new_bytes) {
    (void)old_bytes;
    return realloc(block, new_bytes);
}

void pages_free(void *block, size_t bytes) {
    (void)bytes;
    free(block);
}

#endif
