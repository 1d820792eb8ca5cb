/* Results and errors as the command prints them. The caller owns every string; each ends with a newline. */
#pragma once

#include <langeq/query.h>

G_BEGIN_DECLS

typedef enum {
    LQ_REPORT_PLAIN = 0,
    LQ_REPORT_JSON = 1 << 0,
    LQ_REPORT_COLOR = 1 << 1,
    LQ_REPORT_STATS = 1 << 2,
} LqReportFlags;

LQ_API char *lq_report_result(const LqResult *result, LqReportFlags flags, GError **error);

/* `query` is the command's name for the JSON field of that name, or NULL. */
LQ_API char *lq_report_error(const GError *error, const char *query, LqReportFlags flags);

G_END_DECLS
