/* Zeroed blocks from the system. They return NULL if it has no more. */
#pragma once

#include <stddef.h>

void *pages_alloc(size_t bytes);
/* What it adds is not zeroed. */
void *pages_grow(void *block, size_t old_bytes, size_t new_bytes);
void pages_free(void *block, size_t bytes);
