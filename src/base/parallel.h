/* Independent tasks on several threads. */
#pragma once

#include "base/arena.h"

typedef void (*TaskFunc)(Arena *scratch, size_t index, void *data);

/* Runs tasks 0 to count - 1 on up to `jobs` threads (0: one for each processor), each under a guard of its
 * own with the current budget. Then fails as the first failed task did, if any. */
void parallel_for(size_t count, unsigned jobs, TaskFunc task, void *data);

/* How many threads `jobs` stands for. */
unsigned thread_count(unsigned jobs);
