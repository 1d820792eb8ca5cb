#include "grade/groups.h"

#include <stdlib.h>

/* Members still have the index of their group, which keeps the order stable. */
static int by_size(const void *first, const void *second) {
    const Answers *a = &((const Group *)first)->members, *b = &((const Group *)second)->members;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return a->items[0]->group < b->items[0]->group ? -1 : 1;
}

static void join_group(Arena *arena, Names *signatures, Answer *answer) {
    const Marking *marking = answer->marking;
    const char *key = marking->has_right_language ? ""
                      : marking->signature        ? marking->signature
                                           : arena_printf(signatures->arena, "%zu", signatures->list.count);
    answer->group = names_add(signatures, key, strlen(key)) + 1;
    vec_extend(arena, &answer->exercise->groups, answer->group, 0);
    vec_push(arena, &answer->exercise->groups.items[answer->group - 1].members, answer);
}

static void warn_of_majority(LqGrades *grades, const Exercise *exercise) {
    Arena *arena = grades->object.arena;
    size_t total = 0;
    vec_each (student, &grades->students)
        total += counted_answer(*student, exercise)->file != NULL;
    const Answers *largest = exercise->groups.count > 1 ? &exercise->groups.items[1].members : NULL;
    if (!largest || largest->count < 2 || 2 * largest->count <= total)
        return;
    const Marking *marking = largest->items[0]->marking;
    const Mistake *mistake = first_mistake(marking);
    vec_push(
        arena, &grades->notes,
        arena_printf(arena,
                     "check the reference of %s: most of the class (%zu of %zu answers) agrees on another "
                     "language, which %s %s",
                     visible(arena, exercise->name), largest->count, total,
                     mistake == marking->mistakes[WRONGLY_ACCEPTED].items ? "accepts" : "rejects",
                     word_quoted(arena, mistake->word)));
}

void group_answers(LqGrades *grades) {
    Arena *arena = grades->object.arena;
    vec_each (exercise, &grades->exercises) {
        Names signatures = {.arena = arena_new(arena)};
        names_add(&signatures, "", 0);
        vec_extend(arena, &exercise->groups, 1, 0);
        vec_each (student, &grades->students) {
            Answer *answer = (Answer *)counted_answer(*student, exercise);
            if (answer->marking && (answer->marking->has_right_language || first_mistake(answer->marking)))
                join_group(arena, &signatures, answer);
        }
        arena_free(signatures.arena);
        qsort(exercise->groups.items + 1, exercise->groups.count - 1, sizeof(Group), by_size);
        for (size_t i = 0; i < exercise->groups.count; i++)
            vec_each (member, &exercise->groups.items[i].members)
                (*member)->group = i + 1;
        warn_of_majority(grades, exercise);
    }
}
