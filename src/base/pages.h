/* Zeroed blocks from the system. They return NULL if it has no more. */
#pragma once

#include <stddef.h>

/* AddressSanitizer sees overruns only if every allocation is malloc's own. */
#if defined(__SANITIZE_ADDRESS__)
#define SEPARATE_ALLOCATIONS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SEPARATE_ALLOCATIONS
#endif
#endif

void *pages_alloc(size_t bytes);
/* What it adds is not zeroed. */
void *pages_grow(void *block, size_t old_bytes, size_t new_bytes);
void pages_free(void *block, size_t bytes);

/* Freed blocks wait to be used again. If they take more than `allowed` bytes, the system gets their pages
 * back. */
void pages_trim(size_t allowed);
