/* Regular expressions as languages. */
#pragma once

#include "automaton/language.h"

/* The language of an operand such as "book:a*" or "pcre:\d+", or NULL if it has no dialect's prefix. */
LqLanguage *regex_operand(Arena *holder, const char *operand, const LqOptions *options);

/* The language of a file that holds a pattern, or NULL if options->format is no dialect. */
LqLanguage *regex_file(Arena *holder, const Source *source, const LqOptions *options);

/* The language of a JFLAP expression, as JFLAP reads it or as it was `intended`. */
LqLanguage *regex_jflap(Arena *holder, const Source *source, gboolean intended);
