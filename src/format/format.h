/* Reading automata from files. */
#pragma once

#include "automaton/language.h"

/* Reads `source` in options->format, or else in the format that its content shows. `rule` is what followed
 * '#' in the operand, or NULL. Grammars and patterns in files go to their own readers from here. */
LqLanguage *format_read(Arena *holder, const Source *source, const char *rule, const LqOptions *options);
