#include "base/budget.h"

#include "base/error.h"
#include "base/pages.h"
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

/* Below this, no query asks the system how much memory there is. */
#define SURELY_AVAILABLE ((size_t)32 << 20)
#define FIRST_REPORT_SECONDS 1.0
#define REPORT_SECONDS 0.2

struct LqBudget {
    atomic_int references;
    LqBudget *parent;
    double start, seconds;
    atomic_size_t limit; /* 0: none of its own, or not yet looked up */
    atomic_int knows_system;
    atomic_size_t used;
    atomic_int cancelled;
    _Atomic uint64_t states, depth;
    LqProgressFunc report;
    void *report_data;
    _Atomic double next_report;
};

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

LqBudget *lq_budget_new(LqBudget *parent, double seconds, size_t bytes) {
    LqBudget *budget = g_new0(LqBudget, 1);
    budget->references = 1;
    budget->parent = parent ? lq_budget_ref(parent) : NULL;
    budget->start = seconds_now();
    budget->seconds = seconds;
    budget->limit = bytes;
    return budget;
}

LqBudget *lq_budget_ref(LqBudget *budget) {
    budget->references++;
    return budget;
}

void lq_budget_unref(LqBudget *budget) {
    while (budget && --budget->references == 0) {
        LqBudget *parent = budget->parent;
        g_free(budget);
        budget = parent;
    }
}

void lq_budget_cancel(LqBudget *budget) {
    budget->cancelled = TRUE;
}

void lq_budget_watch(LqBudget *budget, LqProgressFunc report, void *data) {
    budget->report = report;
    budget->report_data = data;
    budget->next_report = budget->start + FIRST_REPORT_SECONDS;
}

/* The number after `key` in a small system file, times `unit`; SIZE_MAX if there is none. */
static size_t system_figure(const char *path, const char *key, size_t unit) {
    char text[2048] = "";
    FILE *file = fopen(path, "re");
    if (!file)
        return SIZE_MAX;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const char *found = strstr(text, key);
    size_t figure = found ? strtoull(found + strlen(key), NULL, 10) : 0;
    return figure ? figure * unit : SIZE_MAX;
}

static size_t most_of_available_memory(void) {
    size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    size_t available = system_figure("/proc/meminfo", "MemAvailable:", 1024);
    size_t container = system_figure("/sys/fs/cgroup/memory.max", "", 1);
    size_t old_container = system_figure("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1);
    return MIN(MIN(physical, available), MIN(container, old_container)) / 5 * 4;
}

/* At these limits of the process, GLib and GMP would abort. They count unused addresses too, hence the
 * margin. */
static size_t most_of_address_space(size_t used) {
    struct rlimit space, data;
    if (getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0 ||
        MIN(space.rlim_cur, data.rlim_cur) == RLIM_INFINITY)
        return SIZE_MAX;
    size_t cap = MIN(space.rlim_cur, data.rlim_cur),
           mapped = system_figure("/proc/self/status", "VmSize:", 1024);
    size_t overhead = mapped != SIZE_MAX && mapped > used ? mapped - used : 0;
    return (cap - MIN(overhead, cap / 2)) / 5 * 3;
}

/* getrusage() also counts what the parent process had, so it is the second choice. */
size_t peak_memory(void) {
    size_t bytes = system_figure("/proc/self/status", "VmHWM:", 1024);
    struct rusage usage = {0};
    if (bytes != SIZE_MAX || getrusage(RUSAGE_SELF, &usage) != 0)
        return bytes;
#ifdef __APPLE__
    return (size_t)usage.ru_maxrss;
#else
    return (size_t)usage.ru_maxrss * 1024;
#endif
}

static void refund_until(LqBudget *budget, const LqBudget *last, size_t bytes) {
    for (; budget != last; budget = budget->parent)
        budget->used -= bytes;
}

GError *budget_charge(LqBudget *budget, size_t bytes) {
    for (LqBudget *payer = budget; payer; payer = payer->parent) {
        size_t used = atomic_fetch_add(&payer->used, bytes) + bytes;
        if (!payer->parent && used > SURELY_AVAILABLE && !payer->knows_system) {
            size_t wanted = payer->limit ? payer->limit : most_of_available_memory(),
                   possible = most_of_address_space(used - bytes);
            payer->limit = MIN(wanted, possible);
            payer->knows_system = TRUE;
        }
        if (payer->limit && used > payer->limit) {
            refund_until(budget, payer->parent, bytes);
            return error_new(LQ_ERROR_MEMORY, "the memory limit of %.6g MiB was reached",
                             (double)payer->limit / (1 << 20));
        }
        if (payer->limit)
            pages_trim(payer->limit - used);
    }
    return NULL;
}

void budget_refund(LqBudget *budget, size_t bytes) {
    refund_until(budget, NULL, bytes);
}

static void report_if_due(LqBudget *budget, double now) {
    double due = budget->next_report;
    if (now < due || !atomic_compare_exchange_strong(&budget->next_report, &due, now + REPORT_SECONDS))
        return;
    LqProgress progress = {now - budget->start, budget->used, budget->states, budget->depth};
    budget->report(&progress, budget->report_data);
}

GError *budget_poll(LqBudget *budget) {
    double now = seconds_now();
    for (; budget; budget = budget->parent) {
        if (budget->cancelled)
            return error_new(LQ_ERROR_CANCELLED, "interrupted after %.1f s", now - budget->start);
        if (budget->seconds > 0 && now - budget->start > budget->seconds)
            return error_new(LQ_ERROR_TIMEOUT, "the time limit of %g s was reached", budget->seconds);
        if (budget->report)
            report_if_due(budget, now);
    }
    return NULL;
}

void budget_set_progress(LqBudget *budget, uint64_t states, uint64_t depth) {
    for (; budget; budget = budget->parent) {
        budget->states = states;
        budget->depth = depth;
    }
}
