/* Making errors that carry their place. */
#pragma once

#include <langeq/core.h>

GError *error_new(LqErrorCode code, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The strings are copied; any may be NULL, and line and column 0. */
void error_set_place(GError *error, const char *file, size_t line, size_t column, const char *excerpt);
void error_set_hint(GError *error, const char *hint);
