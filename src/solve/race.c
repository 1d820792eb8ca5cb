#include "solve/race.h"

#include "base/sort.h"
#include "solve/search.h"

Finding race(Arena *arena, const Query *query, const Classes *classes, LqResult *result) {
    Goal goal = goal_unfold(goal_source_new(arena, query, classes), arena);
    Algorithm algorithm = query->options->algorithm;
    gboolean backward = algorithm == ALGORITHM_BACKWARD;
    if (backward)
        goal = goal_reversed(arena, goal);
    if (algorithm == ALGORITHM_AUTO && goal.symmetric && goal.within[0]->deterministic &&
        goal.without->deterministic)
        algorithm = ALGORITHM_HOPCROFT_KARP;
    Search *search = algorithm == ALGORITHM_PRODUCT         ? product_search(arena, goal)
                     : algorithm == ALGORITHM_HOPCROFT_KARP ? hopcroft_karp_search(arena, goal)
                     : algorithm == ALGORITHM_GUIDED        ? guided_search(arena, goal)
                     : algorithm == ALGORITHM_CONGRUENCE    ? congruence_search(arena, goal)
                                                            : antichain_search(arena, goal);
    result->stats.algorithm = "antichain";
    Outcome outcome = SEARCH_OPEN;
    while (outcome == SEARCH_OPEN) {
        outcome = search->advance(search);
        result->stats.states = search->trail.count;
        result->stats.depth = search->depth;
    }
    if (outcome == SEARCH_EXHAUSTED)
        return (Finding){0};
    U32Vec word = search_word(search, arena);
    if (backward)
        reverse_u32(word.items, word.count);
    return (Finding){TRUE, search->breadth_first, word};
}
