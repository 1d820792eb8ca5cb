/* Choosing between the searches. */
#pragma once

#include "solve/search.h"

typedef struct {
    gboolean found, shortest;
    U32Vec word;         /* classes */
    const Search *proof; /* if there is no word: the search that ran out */
    gboolean backward;
} Finding;

/* Searches for a word of the query's goal. It keeps the result's stats up to date, even if it fails. */
Finding race(Arena *arena, const Query *query, const Classes *classes, LqResult *result);
