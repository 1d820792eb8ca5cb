/* Pieces of JSON output that several commands share. The functions that return a json_t pass their reference
 * on, as Jansson's constructors do. */
#pragma once

#include "solve/query.h"
#include <jansson.h>

/* Any bytes as a string; those that are not UTF-8 are replaced. NULL gives null. */
json_t *json_text(const char *text);
json_t *json_strings(const char *const *strings, size_t count);
json_t *json_word_text(const LqWord *word);
/* The "witness" object of a result, or null. */
json_t *json_witness(const LqResult *result);
/* The "error" object. */
json_t *json_error(const GError *error);

/* A new object with "query" and "verdict", which `holder` releases. */
json_t *json_report_new(Arena *holder, const char *query, LqVerdict verdict);
/* One line, with its newline. */
const char *json_line(Arena *arena, const json_t *value);
