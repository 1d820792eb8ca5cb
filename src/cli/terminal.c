#include "cli/terminal.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

static const char *color_choice = "auto";
static LqBudget *watched;
static atomic_int progress_shown;

gboolean color_set(const char *when) {
    color_choice = when;
    return !strcmp(when, "auto") || !strcmp(when, "always") || !strcmp(when, "never");
}

static gboolean is_capable_terminal(int descriptor) {
    return isatty(descriptor) && g_strcmp0(getenv("TERM"), "dumb") != 0;
}

gboolean color_wanted(int descriptor) {
    const char *no_color = getenv("NO_COLOR");
    if (strcmp(color_choice, "auto") != 0)
        return !strcmp(color_choice, "always");
    return is_capable_terminal(descriptor) && !(no_color && *no_color);
}

static void show_progress(const LqProgress *progress, G_GNUC_UNUSED void *data) {
    char search[80] = "";
    if (progress->states)
        snprintf(search, sizeof search, ", %" G_GUINT64_FORMAT " states, words of length %" G_GUINT64_FORMAT,
                 progress->states, progress->depth);
    fprintf(stderr, ERASE_LINE "%.0f s, %zu MiB%s", progress->seconds, progress->bytes >> 20, search);
    progress_shown = TRUE;
}

void progress_clear(void) {
    if (atomic_exchange(&progress_shown, FALSE))
        fputs(ERASE_LINE, stderr);
}

static void cancel(G_GNUC_UNUSED int number) {
    lq_budget_cancel(watched);
}

/* The handler resets itself, so a second Ctrl-C ends the process at once. */
void terminal_watch(LqBudget *budget, gboolean quiet) {
    watched = lq_budget_ref(budget);
    sigaction(SIGINT, &(struct sigaction){.sa_handler = cancel, .sa_flags = SA_RESETHAND | SA_RESTART}, NULL);
    if (!quiet && is_capable_terminal(STDERR_FILENO))
        lq_budget_watch(budget, show_progress, NULL);
}
