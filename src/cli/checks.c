#include "cli/checks.h"

#include <stdio.h>
#include <string.h>

CheckOutputs check_outputs;

static gboolean print(const Invocation *invocation, const LqChecks *checks, LqChecksFormat format,
                      GError **error) {
    g_autofree char *report = lq_report_checks(checks, format, invocation->flags, error);
    if (report)
        cli_print(invocation, report);
    return report != NULL;
}

static gboolean write_junit(const Invocation *invocation, const LqChecks *checks, GError **error) {
    g_autofree char *report = lq_report_checks(checks, LQ_CHECKS_JUNIT, LQ_REPORT_PLAIN, error);
    return report && cli_write_report(invocation, check_outputs.junit, report, strlen(report), error);
}

/* Errors reach standard error even when the report is not for people, or not printed at all. */
static void print_errors(const LqChecks *checks) {
    g_autofree char *report = lq_report_checks(checks, LQ_CHECKS_ERRORS, LQ_REPORT_PLAIN, NULL);
    fputs(report ? report : "", stderr);
}

int cli_conclude_checks(const Invocation *invocation, LqChecks *checks, GError *error) {
    gboolean json = (invocation->flags & LQ_REPORT_JSON) != 0;
    int status;
    if (json && (check_outputs.tap || check_outputs.github)) {
        status = cli_usage_error(invocation, "--json cannot share the output with --tap or --github");
    } else if (checks && (!check_outputs.junit || write_junit(invocation, checks, &error)) &&
               print(invocation, checks, check_outputs.tap ? LQ_CHECKS_TAP : LQ_CHECKS_PLAIN, &error) &&
               (!check_outputs.github || print(invocation, checks, LQ_CHECKS_GITHUB, &error))) {
        status = (int)lq_checks_verdict(checks);
        print_errors(checks);
    } else {
        status = cli_fail(invocation, error);
    }
    lq_checks_unref(checks);
    g_clear_error(&error);
    return status;
}
