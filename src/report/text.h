/* Pieces of output for people that several commands share. */
#pragma once

#include "solve/query.h"

/* `words` in the verdict's colour if `color` is set. */
const char *in_verdict_color(Arena *arena, const char *words, LqVerdict verdict, gboolean color);

/* The language's name, safe for a terminal and not too long. */
const char *shown_name(Arena *arena, const LqLanguage *language);

/* The result without its notes, such as: not equal: "ab" is in A but not in B. It may have several lines, and
 * has no newline at its end. */
const char *result_summary(Arena *arena, const LqResult *result, gboolean color);
