/* The outputs that check, diff and lint share. */
#pragma once

#include "cli/command.h"

typedef struct {
    gboolean tap, github;
    char *junit;
} CheckOutputs;

extern CheckOutputs check_outputs;

#define CHECK_OUTPUT_ENTRIES \
    {"tap", 0, 0, G_OPTION_ARG_NONE, &check_outputs.tap, "print TAP in place of text", NULL}, \
        {"github", 0, 0, G_OPTION_ARG_NONE, &check_outputs.github, "add annotations for GitHub Actions", \
         NULL}, \
    { \
        "junit", 0, 0, G_OPTION_ARG_FILENAME, &check_outputs.junit, "also write JUnit XML to this file", \
            "FILE" \
    }

/* Reports the checks, or the error if there are none, takes both over, and returns the exit status. */
int cli_conclude_checks(const Invocation *invocation, LqChecks *checks, GError *error);
