/* Colour, the progress line and Ctrl-C. */
#pragma once

#include <langeq/langeq.h>

/* Takes "auto", "always" or "never"; FALSE for anything else. */
gboolean color_set(const char *when);
gboolean color_wanted(int descriptor);

/* Has Ctrl-C cancel the budget, and shows its progress if standard error is a terminal and not `quiet`. */
void terminal_watch(LqBudget *budget, gboolean quiet);
void progress_clear(void);
