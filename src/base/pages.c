/* A fresh small page costs a fault, which in a virtual machine can take as long as a thousand steps of a
 * search. So once a process has used a little memory, blocks come from huge pages: large ones mapped for
 * themselves, and the others cut from slabs and recycled by size. Like malloc's, this state is shared. */
#include "base/pages.h"

#include <glib.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(MADV_HUGEPAGE) && defined(MREMAP_MAYMOVE) && !defined(SEPARATE_ALLOCATIONS)

#define HUGE_PAGE ((size_t)2 << 20)
#define LARGEST_RECYCLED HUGE_PAGE
#define SLAB_BYTES (4 * HUGE_PAGE)
/* A query that needs less than this, in small blocks, never touches a huge page. */
#define FIRST_SLAB_BYTES ((size_t)768 << 10)
#define LARGEST_IN_FIRST_SLAB ((size_t)96 << 10)
#define SIZE_CLASSES 96
/* Smaller blocks hold too few whole pages to give any back. */
#define SMALLEST_RETURNED ((size_t)32 << 10)

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Alignas(64) char first_slab[FIRST_SLAB_BYTES];
static char *slab = first_slab;
static size_t slab_bytes = FIRST_SLAB_BYTES;
typedef struct FreeBlock {
    struct FreeBlock *next;
    size_t idle; /* its size, until its pages are given back */
} FreeBlock;

static FreeBlock *recycled[SIZE_CLASSES];
static atomic_size_t idle_bytes;

/* Rounds up to one of four sizes between two powers of two, and returns its index. */
static size_t size_class(size_t *bytes) {
    size_t below = *bytes <= 256 ? 255 : *bytes - 1;
    int shift = 61 - __builtin_clzll(below);
    *bytes = ((below >> shift) + 1) << shift;
    return (size_t)shift * 4 + (below >> shift) - 4;
}

static size_t mapped_size(size_t bytes) {
    return (bytes + HUGE_PAGE - 1) & ~(HUGE_PAGE - 1);
}

static void *map_aligned(size_t bytes) {
    char *start = mmap(NULL, bytes + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)start & (HUGE_PAGE - 1);
    if (before)
        munmap(start, before);
    munmap(start + before + bytes, HUGE_PAGE - before);
    madvise(start + before, bytes, MADV_HUGEPAGE);
    return start + before;
}

static void *cut_from_slab(size_t bytes) {
    if (bytes > slab_bytes ||
        (bytes > LARGEST_IN_FIRST_SLAB && slab + slab_bytes == first_slab + FIRST_SLAB_BYTES)) {
        char *fresh = map_aligned(SLAB_BYTES);
        if (!fresh)
            return NULL;
        slab = fresh;
        slab_bytes = SLAB_BYTES;
    }
    slab += bytes;
    slab_bytes -= bytes;
    return slab - bytes;
}

/* The first `zeroed` bytes are zero. */
static void *take_block(size_t bytes, size_t zeroed) {
    if (bytes > LARGEST_RECYCLED)
        return map_aligned(mapped_size(bytes));
    size_t index = size_class(&bytes);
    pthread_mutex_lock(&lock);
    FreeBlock *used = recycled[index];
    void *block = used ? used : cut_from_slab(bytes);
    if (used) {
        recycled[index] = used->next;
        idle_bytes -= used->idle;
    }
    pthread_mutex_unlock(&lock);
    return used ? memset(used, 0, zeroed) : block;
}

void *pages_alloc(size_t bytes) {
    return take_block(bytes, bytes);
}

void *pages_grow(void *block, size_t old_bytes, size_t new_bytes) {
    if (old_bytes > LARGEST_RECYCLED) {
        void *moved = mremap(block, mapped_size(old_bytes), mapped_size(new_bytes), MREMAP_MAYMOVE);
        return moved == MAP_FAILED ? NULL : moved;
    }
    void *larger = take_block(new_bytes, 0);
    if (larger) {
        memcpy(larger, block, old_bytes);
        pages_free(block, old_bytes);
    }
    return larger;
}

void pages_free(void *block, size_t bytes) {
    if (bytes > LARGEST_RECYCLED) {
        munmap(block, mapped_size(bytes));
        return;
    }
    size_t index = size_class(&bytes);
    pthread_mutex_lock(&lock);
    FreeBlock *freed = block;
    *freed = (FreeBlock){recycled[index], bytes >= SMALLEST_RETURNED ? bytes : 0};
    recycled[index] = freed;
    idle_bytes += freed->idle;
    pthread_mutex_unlock(&lock);
}

/* The blocks that are still idle stand first in their lists. */
void pages_trim(size_t allowed) {
    if (idle_bytes <= MAX(allowed, HUGE_PAGE))
        return;
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    pthread_mutex_lock(&lock);
    for (size_t index = 0; index < SIZE_CLASSES; index++)
        for (FreeBlock *block = recycled[index]; block && block->idle; block = block->next) {
            size_t head = sizeof *block + (-(uintptr_t)(block + 1) & (page - 1));
            if (block->idle > head)
                madvise((char *)block + head, (block->idle - head) & ~(page - 1), MADV_DONTNEED);
            block->idle = 0;
        }
    idle_bytes = 0;
    pthread_mutex_unlock(&lock);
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

void pages_trim(size_t allowed) {
    (void)allowed;
}

#endif
