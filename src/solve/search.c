#include "solve/search.h"

#include "base/sort.h"

void *search_new(Arena *arena, size_t size, Outcome (*advance)(Search *), gboolean breadth_first) {
    Search *search = arena_alloc(arena, 1, size);
    *search = (Search){.advance = advance, .arena = arena, .breadth_first = breadth_first};
    return search;
}

U32Vec search_word(const Search *search, Arena *arena) {
    U32Vec word = {0};
    for (Step step = search->trail.items[search->trail.count - 1]; step.parent != NO_ID;
         step = search->trail.items[step.parent])
        vec_push(arena, &word, step.on);
    reverse_u32(word.items, word.count);
    return word;
}
