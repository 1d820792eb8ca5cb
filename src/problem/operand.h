/* From an operand, as the user wrote it, to its language. */
#pragma once

#include "automaton/language.h"

/* Paths are relative to `folder`, or to the working directory if that is NULL. */
LqLanguage *operand_load(Arena *holder, const char *operand, const char *folder, const LqOptions *options);

/* The same for a file's content; `rule` may be NULL. */
LqLanguage *operand_parse(Arena *holder, const char *name, Bytes content, const char *rule,
                          const LqOptions *options);
