/* From a download to grades: mark the files that their names place, try the others on the exercises that
 * still lack an answer, and choose the one that counts where there are several. */
#include "base/budget.h"
#include "base/parallel.h"
#include "grade/assignment.h"
#include "grade/groups.h"
#include "grade/mark.h"
#include "grade/roster.h"
#include <stdlib.h>

#define DEFAULT_SECONDS 10.0
#define DEFAULT_BYTES ((size_t)512 << 20)
/* Pairs of an unplaced file and an open exercise, for one student. */
#define MOST_TRIALS 400

typedef struct {
    const LqGrades *grades;
    Answers answers;
    Marking **markings;
} Batch;

static void mark_one(Arena *scratch, size_t index, void *data) {
    const Batch *batch = data;
    Answer *answer = batch->answers.items[index];
    answer->marking = batch->markings[index] =
        object_ref(mark_file(scratch, batch->grades, answer->exercise, answer->file));
}

static void release_markings(void *data) {
    const Batch *batch = data;
    for (size_t i = 0; i < batch->answers.count; i++)
        object_unref(batch->markings[i]);
}

static void mark_all(LqGrades *grades, Answers answers) {
    Arena *arena = grades->object.arena;
    Batch *batch = new_struct(arena, Batch);
    *batch = (Batch){grades, answers, new_array(arena, Marking *, answers.count)};
    arena_defer(arena, release_markings, batch);
    parallel_for(answers.count, grades->jobs, mark_one, batch);
}

static gboolean is_readable(const Answer *answer) {
    return answer->marking && answer->marking->verdict != LQ_INVALID;
}

/* A file that cannot be read leaves its exercise open. */
static gboolean has_answer(const Student *student, const Exercise *exercise) {
    vec_each (answer, &student->answers)
        if ((*answer)->exercise == exercise && (!(*answer)->marking || is_readable(*answer)))
            return TRUE;
    return FALSE;
}

static void mark_named_files(LqGrades *grades) {
    Answers named = {0};
    vec_each (student, &grades->students) {
        gboolean takes_any = grades->exercises.count == 1 && !has_answer(*student, grades->exercises.items);
        vec_each (answer, &(*student)->answers) {
            if (takes_any)
                (*answer)->exercise = grades->exercises.items;
            if ((*answer)->exercise)
                vec_push(grades->object.arena, &named, *answer);
        }
    }
    mark_all(grades, named);
}

static void add_trials(LqGrades *grades, Student *student, Answers *trials) {
    Arena *arena = grades->object.arena;
    size_t first = trials->count;
    vec_each (exercise, &grades->exercises) {
        if (has_answer(student, exercise))
            continue;
        vec_each (answer, &student->answers)
            if (!(*answer)->exercise && trials->count - first < MOST_TRIALS) {
                vec_push(arena, trials, arena_copy(arena, *answer, sizeof **answer));
                trials->items[trials->count - 1]->exercise = exercise;
            }
    }
}

static void adopt(Answer *trial, const char *remark) {
    if (has_answer(trial->student, trial->exercise))
        return;
    trial->remark = remark;
    vec_each (answer, &trial->student->answers)
        if ((*answer)->file == trial->file && !(*answer)->exercise)
            *answer = trial;
}

/* The trials are one student's. */
static void adopt_trials(Answer **trials, size_t count) {
    size_t readable = 0;
    for (size_t i = 0; i < count; i++) {
        readable += is_readable(trials[i]);
        if (trials[i]->marking->has_right_language)
            adopt(trials[i], "the file's name tells no exercise, but its language is this one's");
    }
    for (size_t i = 0; readable == 1 && i < count; i++)
        if (is_readable(trials[i]))
            adopt(trials[i], "the file's name tells no exercise, but only this one was left");
}

static void place_other_files(LqGrades *grades) {
    Answers trials = {0};
    vec_each (student, &grades->students)
        add_trials(grades, *student, &trials);
    mark_all(grades, trials);
    for (size_t first = 0, end = 0; first < trials.count; first = end) {
        while (end < trials.count && trials.items[end]->student == trials.items[first]->student)
            end++;
        adopt_trials(trials.items + first, end - first);
    }
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

/* The best score is no criterion: handing in many guesses must not pay. */
static int by_precedence(const void *first, const void *second) {
    const Answer *a = *(Answer *const *)first, *b = *(Answer *const *)second;
    int order = ORDER((uintptr_t)a->exercise - 1, (uintptr_t)b->exercise - 1);
    if (order || !a->file || !b->file)
        return order;
    const int criteria[] = {ORDER(is_readable(b), is_readable(a)), ORDER(b->fit, a->fit),
                            ORDER(b->version, a->version), ORDER(b->file->modified, a->file->modified)};
    for (size_t i = 0; i < G_N_ELEMENTS(criteria); i++)
        if (criteria[i])
            return criteria[i];
    return strcmp(a->file->path, b->file->path);
}

static void settle_answers(LqGrades *grades, Student *student) {
    Arena *arena = grades->object.arena;
    Answers *answers = &student->answers;
    vec_each (exercise, &grades->exercises) {
        size_t i = 0;
        while (i < answers->count && answers->items[i]->exercise != exercise)
            i++;
        if (i == answers->count)
            vec_push(arena, answers,
                     arena_copy(arena, &(Answer){student, .exercise = exercise}, sizeof(Answer)));
        spend(1 + i);
    }
    qsort(answers->items, answers->count, sizeof(Answer *), by_precedence);
    const Answer *counted = NULL;
    vec_each (slot, answers) {
        Answer *answer = *slot;
        answer->counts = answer->exercise && (!counted || counted->exercise != answer->exercise);
        if (answer->counts)
            counted = answer;
        else if (answer->exercise)
            answer->remark =
                arena_printf(arena, "%s counts instead",
                             visible(arena, counted->file->parts.items[counted->file->parts.count - 1]));
        else if (!answer->remark)
            answer->remark =
                answer->file->defect ? visible(arena, answer->file->defect) : "its name tells no exercise";
    }
}

/* Among several operands, one that is not there gets its row. Alone, it leaves nothing to grade. */
static void refuse_mistyped_path(const LqGrades *grades, const char *const *submissions) {
    if (!submissions[1] && !strchr(*submissions, ':') && strcmp(*submissions, "-") != 0 &&
        !g_file_test(*submissions, G_FILE_TEST_EXISTS))
        fail(LQ_ERROR_IO, "there is no file or folder %s", visible(grades->object.arena, *submissions));
}

typedef struct {
    const char *reference;
    const char *const *submissions, *const *settings;
    double seconds;
    size_t bytes;
    const LqOptions *options;
    LqGrades *grades;
} Request;

static void grade(Arena *scratch, void *data) {
    Request *request = data;
    double start = seconds_now();
    LqGrades *grades = object_new(scratch, sizeof *grades);
    grades->budget = current_budget(); /* the arena holds it */
    grades->seconds = request->seconds > 0 ? request->seconds : DEFAULT_SECONDS;
    grades->bytes = request->bytes ? request->bytes : DEFAULT_BYTES;
    grades->jobs = request->options->jobs;
    if (request->options->match == MATCH_SPAN)
        fail(LQ_ERROR_USAGE, "grade compares languages, so --match takes full or search");
    assignment_read(grades, request->reference, request->settings, request->options);
    roster_read(grades, request->submissions);
    if (!grades->students.count)
        fail(LQ_ERROR_INPUT, "there is no file to grade");
    refuse_mistyped_path(grades, request->submissions);
    mark_named_files(grades);
    place_other_files(grades);
    vec_each (student, &grades->students)
        settle_answers(grades, *student);
    group_answers(grades);
    grades->elapsed = seconds_now() - start;
    request->grades = object_ref(grades);
}

LqGrades *lq_grade(const char *reference, const char *const *submissions, const char *const *settings,
                   double seconds, size_t bytes, const LqOptions *options, GError **error) {
    Request request = {reference, submissions, settings, seconds, bytes, options_or_default(options), NULL};
    guarded(request.options->budget, grade, &request, error);
    return request.grades;
}
