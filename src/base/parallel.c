#include "base/parallel.h"

#include "base/guard.h"
#include <pthread.h>
#include <stdatomic.h>

/* Readers recurse up to LIMIT_NESTING, which the default stack of some systems' threads would not hold. */
#define STACK_BYTES ((size_t)16 << 20)
#define MAX_THREADS 256

typedef struct {
    TaskFunc task;
    void *data;
    size_t count;
    LqBudget *budget;
    atomic_size_t next;
    pthread_mutex_t lock; /* TSan cannot see a GMutex */
    size_t failed_index;
    GError *error;
} Pool;

typedef struct {
    const Pool *pool;
    size_t index;
} Turn;

static void run_task(Arena *scratch, void *data) {
    const Turn *turn = data;
    turn->pool->task(scratch, turn->index, turn->pool->data);
}

static void keep_first_error(Pool *pool, size_t index, GError *error) {
    pthread_mutex_lock(&pool->lock);
    if (!pool->error || index < pool->failed_index) {
        GError *later = pool->error;
        pool->error = error;
        pool->failed_index = index;
        error = later;
    }
    pthread_mutex_unlock(&pool->lock);
    g_clear_error(&error);
    pool->next = pool->count;
}

static void *work(void *data) {
    Pool *pool = data;
    for (Turn turn = {pool, pool->next++}; turn.index < pool->count; turn.index = pool->next++) {
        GError *error = NULL;
        if (!guarded(pool->budget, run_task, &turn, &error))
            keep_first_error(pool, turn.index, error);
    }
    return NULL;
}

unsigned thread_count(unsigned jobs) {
    return MIN(jobs ? jobs : g_get_num_processors(), MAX_THREADS);
}

/* POSIX threads, because GLib cannot set a stack size. */
void parallel_for(size_t count, unsigned jobs, TaskFunc task, void *data) {
    Pool pool = {.task = task, .data = data, .count = count, .budget = current_budget()};
    size_t wanted = count > 1 ? MIN(count, thread_count(jobs)) : 1;
    pthread_t helpers[MAX_THREADS];
    size_t started = 0;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_mutex_init(&pool.lock, NULL);
    /* GLib registers the error domain on first use, under a lock that TSan cannot see. */
    if (wanted > 1)
        lq_error_quark();
    while (started + 1 < wanted && pthread_create(&helpers[started], &attributes, work, &pool) == 0)
        started++;
    work(&pool);
    while (started)
        pthread_join(helpers[--started], NULL);
    pthread_mutex_destroy(&pool.lock);
    pthread_attr_destroy(&attributes);
    if (pool.error)
        fail_with(pool.error);
}
