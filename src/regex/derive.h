/* Partial derivatives (Antimirov, 1996) for terms with lookarounds and ordered choice.
 *
 * A thread is a term and the lookaheads that it still owes. A lookahead is a bundle: a set of threads, one of
 * which must succeed. The past is one bundle for each lookbehind, of its attempts that are under way. Inside
 * an atomic group, a later choice owes the failure of the earlier ones up to the group's end. */
#pragma once

#include "regex/term.h"

typedef uint32_t ThreadId, BundleId, PastId;

enum {
    BUNDLE_FALSE,
    BUNDLE_TRUE
};
/* The past at the start of a word; it also stands in where the past does not matter. */
#define FIRST_PAST 0
#define LETTER_END UINT32_MAX

/* What is known at a position: what came before, the next letter or LETTER_END, and the MARK_ flags. */
typedef struct {
    PastId past;
    uint32_t letter, marks;
} Moment;

typedef struct Deriver Deriver;

/* `reads[node->id]` is the bit set of the letters of each REGEX_SYMBOL node. */
Deriver *deriver_new(Arena *arena, const Tree *tree, const uint64_t *const *reads, size_t letter_count);

/* The thread that matches `root` and then `end`, TERM_ACCEPT or TERM_END. */
ThreadId deriver_start(Deriver *deriver, const Regex *root, TermId end);

/* What the thread becomes by the next letter; at LETTER_END, BUNDLE_TRUE or BUNDLE_FALSE. */
BundleId derive(Deriver *deriver, ThreadId thread, Moment moment);
PastId derive_past(Deriver *deriver, Moment moment);

typedef struct {
    const ThreadId *threads; /* they never move */
    size_t count;
} Bundle;

Bundle deriver_bundle(const Deriver *deriver, BundleId bundle);

typedef struct {
    uint64_t first; /* as Term.first */
    gboolean sees_past;
    gboolean matched; /* it only waits for its lookaheads */
    gboolean accepts_all;
} ThreadFacts;

ThreadFacts thread_facts(const Deriver *deriver, ThreadId thread);

/* Drops the threads that others cover, and returns how many remain, in any order. `owners` moves along with
 * the threads if it is not NULL. */
size_t threads_prune(Deriver *deriver, ThreadId *threads, uint32_t *owners, size_t count);
