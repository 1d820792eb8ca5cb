/* Running another program for its output, within the budget. */
#pragma once

#include "base/source.h"

typedef struct {
    gboolean succeeded;
    Bytes output;
    const char *complaint; /* the first line of its standard error */
} ChildResult;

/* `arguments` end with NULL, and `input` may be NULL. If the program cannot be started, it fails with a
 * message that names `purpose`, as in "drawing". If the budget ends first, the program is killed. */
ChildResult child_run(Arena *arena, const char *const *arguments, const char *input, const char *purpose);
