/* Choosing between the searches. */
#pragma once

#include "solve/goal.h"

typedef struct {
    gboolean found, shortest;
    U32Vec word; /* classes */
} Finding;

/* Searches for a word of the query's goal. It keeps the result's stats up to date, even if it fails. */
Finding race(Arena *arena, const Query *query, const Classes *classes, LqResult *result);
