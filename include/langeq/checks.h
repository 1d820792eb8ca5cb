/* The outcomes of many checks: the assertions of problem files, the rules of a diff, or the findings of lint.
 */
#pragma once

#include <langeq/report.h>

G_BEGIN_DECLS

typedef struct LqChecks LqChecks;

LQ_API void lq_checks_unref(LqChecks *checks);

/* The gravest of the outcomes: an error, else a failure, else unknown. */
LQ_API LqVerdict lq_checks_verdict(const LqChecks *checks);
LQ_API size_t lq_checks_count(const LqChecks *checks);

/* Of outcome `index`, which must exist. The name is that of the assertion or the rule. The kind is
 * "assertion", a change such as "widened", or a finding such as "dead-token". The checks own the strings. */
LQ_API LqVerdict lq_checks_outcome(const LqChecks *checks, size_t index);
LQ_API const char *lq_checks_name(const LqChecks *checks, size_t index);
LQ_API const char *lq_checks_kind(const LqChecks *checks, size_t index);

typedef enum {
    LQ_CHECKS_PLAIN, /* text, which only names the errors, or JSON, as the flags say */
    LQ_CHECKS_TAP,
    LQ_CHECKS_JUNIT,
    LQ_CHECKS_GITHUB, /* workflow commands that annotate the lines */
    LQ_CHECKS_ERRORS, /* just the errors, each with its place, as for standard error */
} LqChecksFormat;

/* The caller owns the result. */
LQ_API char *lq_report_checks(const LqChecks *checks, LqChecksFormat format, LqReportFlags flags,
                              GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LqChecks, lq_checks_unref)

G_END_DECLS
