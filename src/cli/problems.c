/* The command that runs problem files. */
#include "cli/checks.h"

#include <stdint.h>

static char *shard;

static gboolean parse_shard(const char *text, LqCheckPlan *plan) {
    g_auto(GStrv) parts = g_strsplit(text, "/", 2);
    guint64 index, count;
    if (g_strv_length(parts) != 2 || !g_ascii_string_to_unsigned(parts[1], 10, 1, G_MAXUINT, &count, NULL) ||
        !g_ascii_string_to_unsigned(parts[0], 10, 1, count, &index, NULL))
        return FALSE;
    plan->shard = (unsigned)index - 1;
    plan->shards = (unsigned)count;
    return TRUE;
}

static int run_check(const Invocation *invocation) {
    LqCheckPlan plan = {.seconds = invocation->timeout, .bytes = invocation->max_memory};
    if (shard && !parse_shard(shard, &plan))
        return cli_usage_error(invocation, "--shard takes I/N with I from 1 to N, such as 2/4, not '%s'",
                               shard);
    GError *error = NULL;
    LqChecks *checks = lq_check(invocation->operands, invocation->count, &plan, invocation->options, &error);
    return cli_conclude_checks(invocation, checks, error);
}

static const GOptionEntry check_entries[] = {
    {"shard", 0, 0, G_OPTION_ARG_FILENAME, &shard, "run only the I-th of N equal shares of the assertions",
     "I/N"},
    CHECK_OUTPUT_ENTRIES,
    {0},
};

const Command *const problem_commands[] = {
    &(const Command){
        .name = "check",
        .operands = "FILE.lq...",
        .summary = "does every assertion of some problem files, or folders of them, hold?",
        .examples = "  langeq check problems/\n"
                    "  langeq check --timeout 10 --shard 2/4 --junit report.xml *.lq\n",
        .min_operands = 1,
        .max_operands = SIZE_MAX,
        .entries = check_entries,
        .limits_each_item = TRUE,
        .run = run_check,
    },
    NULL,
};
