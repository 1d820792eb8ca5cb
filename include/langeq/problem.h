/* Problem files: assertions about languages. */
#pragma once

#include <langeq/checks.h>

G_BEGIN_DECLS

/* All zero means all assertions, with no limits but those of the options. */
typedef struct {
    /* Of the assertions, counted from 0 over all the files, run those that leave `shard` modulo `shards`. */
    unsigned shard, shards;
    /* For each assertion and each definition, as in lq_budget_new(). */
    double seconds;
    size_t bytes;
} LqCheckPlan;

/* One outcome for each assertion, and for each error that no assertion inherits. A folder stands for the .lq
 * files below it, by name. `plan` may be NULL. The caller owns the result. */
LQ_API LqChecks *lq_check(const char *const *paths, size_t count, const LqCheckPlan *plan,
                          const LqOptions *options, GError **error);

G_END_DECLS
