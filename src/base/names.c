/* A table of names on uthash, and suggestions for a misspelt one. */
#include "base/names.h"

#include "base/guard.h"

/* uthash's buckets live in the table's arena too, so a failure leaks nothing. */
#define uthash_malloc(bytes) arena_alloc(names->arena, bytes, 1)
#define uthash_free(memory, bytes) arena_release(names->arena, memory, bytes)
#define HASH_FUNCTION(key, length, hash) ((hash) = (unsigned)(hash_bytes(key, length) >> 32))
#include <uthash.h>

#define LOOKUP_WORK 8
#define LONGEST_COMPARED 64
/* A name that needs more edits than one in so many characters is another name, not a misspelling. */
#define CHARACTERS_PER_EDIT 3

typedef struct NameEntry {
    uint32_t id;
    UT_hash_handle hh;
} NameEntry;

uint32_t names_find(const Names *names, const char *name, size_t length) {
    const NameEntry *entry;
    spend(LOOKUP_WORK);
    HASH_FIND(hh, names->index, length ? name : "", length, entry);
    return entry ? entry->id : NO_ID;
}

gboolean names_have(const Names *names, const char *name) {
    return names_find(names, name, strlen(name)) != NO_ID;
}

uint32_t names_add(Names *names, const char *name, size_t length) {
    uint32_t id = names_find(names, name, length);
    if (id != NO_ID)
        return id;

    const char *copy = arena_strndup(names->arena, name, length);
    NameEntry *entry = new_struct(names->arena, NameEntry);
    entry->id = (uint32_t)names->list.count;
    vec_push(names->arena, &names->list, copy);
    HASH_ADD_KEYPTR(hh, names->index, copy, length, entry);
    return entry->id;
}

int compare_shortlex(const char *a, const char *b) {
    if (strlen(a) != strlen(b))
        return strlen(a) < strlen(b) ? -1 : 1;
    return strcmp(a, b);
}

/* The optimal string alignment distance: insertions, deletions, swaps of neighbours, and changes other than
 * of ASCII case. cost[i][j] is the distance between the first i bytes of `a` and the first j of `b`. */
static size_t edit_distance(const char *a, const char *b) {
    size_t m = strlen(a), n = strlen(b);
    if (m >= LONGEST_COMPARED || n >= LONGEST_COMPARED)
        return SIZE_MAX;

    uint8_t cost[LONGEST_COMPARED][LONGEST_COMPARED];
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            if (!i || !j) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }

            int by_deleting = cost[i - 1][j] + 1;
            int by_inserting = cost[i][j - 1] + 1;
            int by_changing = cost[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            int best = MIN(MIN(by_deleting, by_inserting), by_changing);

            gboolean swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (swapped)
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    spend(m * n);
    return cost[m][n];
}

const char *nearest_name(const char *name, const char *const *names, size_t count) {
    const char *nearest = NULL;
    size_t most_edits = MAX(1, strlen(name) / CHARACTERS_PER_EDIT);
    size_t bound = most_edits + 1;
    for (size_t i = 0; i < count; i++) {
        size_t distance = edit_distance(name, names[i]);
        if (distance < bound) {
            bound = distance;
            nearest = names[i];
        }
    }
    return nearest;
}
