/* A search for a word of a goal. It can pause, so that several can take turns. */
#pragma once

#include "solve/goal.h"

typedef enum {
    SEARCH_OPEN,
    SEARCH_EXHAUSTED, /* there is no such word */
    SEARCH_FOUND,
} Outcome;

/* How each node was reached; a start node has no parent and no class. */
typedef struct {
    uint32_t parent, on;
} Step;

typedef struct Search Search;

struct Search {
    /* Does a little work. */
    Outcome (*advance)(Search *search);
    /* Set if a node holds one state of each automaton in `within`, and not all that its word reaches: writes
     * those, and returns TRUE if it is in fact a state of a symmetric goal's `without`. */
    gboolean (*left_of)(const Search *search, uint32_t node, State *states);
    Arena *arena;
    VEC(Step) trail; /* a node is an index; after SEARCH_FOUND the last one is the word's end */
    gboolean breadth_first;
    size_t depth; /* if so, the goal has no word shorter than this */
};

void *search_new(Arena *arena, size_t size, Outcome (*advance)(Search *), gboolean breadth_first);

static inline void search_add_node(Search *search, uint32_t parent, uint32_t on) {
    vec_push(search->arena, &search->trail, (Step){parent, on});
}

/* The classes of the word that was found. */
U32Vec search_word(const Search *search, Arena *arena);

Search *product_search(Arena *arena, Goal goal);
Search *hopcroft_karp_search(Arena *arena, Goal goal);
Search *antichain_search(Arena *arena, Goal goal);
Search *guided_search(Arena *arena, Goal goal);
Search *congruence_search(Arena *arena, Goal goal);
