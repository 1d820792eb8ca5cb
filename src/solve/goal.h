/* Every question is one goal: a word that is in all of some automata and not in another. */
#pragma once

#include "solve/query.h"

typedef struct {
    Lazy **within; /* one or more */
    size_t count;
    Lazy *without;
    gboolean symmetric; /* `count` is 1, and the two may swap their roles */
} Goal;

/* Unfolds the operands for each search that asks, except that whole automata are made once and shared. */
typedef struct {
    Arena *arena;
    const Query *query;
    const Classes *classes;
    Lazy **whole; /* for each operand, then for the ignored words; NULL if it is not whole */
} GoalSource;

/* The classes of the operands and the ignored words. */
const Classes *query_classes(Arena *arena, const Query *query);

GoalSource *goal_source_new(Arena *arena, const Query *query, const Classes *classes);
/* After the first call, threads may call this at the same time. */
Goal goal_unfold(GoalSource *source, Arena *arena);

/* The same goal with one automaton in `within`. */
Goal goal_as_pair(Arena *arena, Goal goal);
/* Goals with the same words, in the two forms that searches need. */
Goal goal_as_equality(Arena *arena, Goal goal);
Goal goal_as_inclusion(Arena *arena, Goal goal);
/* The goal of the reversed words. */
Goal goal_reversed(Arena *arena, Goal goal);
/* What that costs at the least. */
uint64_t goal_reversal_work(Goal goal);

/* Its automata, `without` last. */
static inline Lazy **goal_part(Goal *goal, size_t index) {
    return index < goal->count ? &goal->within[index] : &goal->without;
}
