#include "support/support.h"

#include "solve/query.h"
#include <stdlib.h>

#define TEST_SECONDS 600

int main(void) {
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    gboolean passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

TCase *add_case(Suite *suite, const char *name) {
    TCase *test_case = tcase_create(name);
    tcase_set_timeout(test_case, TEST_SECONDS);
    suite_add_tcase(suite, test_case);
    return test_case;
}

static void assert_no_error(const GError *error) {
    if (error)
        ck_abort_msg("%s", lq_report_error(error, NULL, LQ_REPORT_PLAIN));
}

typedef struct {
    void (*body)(Arena *, int);
    int index;
} TestBody;

static void run_test_body(Arena *arena, void *data) {
    const TestBody *test = data;
    test->body(arena, test->index);
}

void run_guarded(void (*body)(Arena *, int), int index) {
    GError *error = NULL;
    guarded(NULL, run_test_body, &(TestBody){body, index}, &error);
    assert_no_error(error);
}

LqLanguage *load(Arena *arena, const char *operand, const LqOptions *options) {
    GError *error = NULL;
    LqLanguage *language = lq_language_load(operand, options, &error);
    assert_no_error(error);
    return arena_defer(arena, object_unref, language);
}

LqLanguage *parse(Arena *arena, const char *name, const char *content, const LqOptions *options) {
    GError *error = NULL;
    LqLanguage *language = lq_language_parse(name, content, strlen(content), options, &error);
    assert_no_error(error);
    return arena_defer(arena, object_unref, language);
}

const GError *parse_error(Arena *arena, const char *name, const char *content, const LqOptions *options) {
    GError *error = NULL;
    ck_assert_msg(!lq_language_parse(name, content, strlen(content), options, &error), "no error for: %.200s",
                  content);
    return arena_defer(arena, (GDestroyNotify)g_error_free, error);
}

LqResult *ask(Arena *arena, LqQuestion question, LqLanguage *a, LqLanguage *b_or_null,
              const LqOptions *options) {
    GError *error = NULL;
    LqResult *result =
        lq_decide(question, (LqLanguage *[]){a, b_or_null}, b_or_null ? 2 : 1, options, &error);
    assert_no_error(error);
    return arena_defer(arena, object_unref, result);
}

void assert_same_language(Arena *arena, LqLanguage *a, LqLanguage *b) {
    const LqResult *result = decide_pair(arena, LQ_EQUAL, a, b, NULL);
    if (result->verdict != LQ_HOLDS)
        ck_abort_msg("%.1000s", lq_report_result(result, LQ_REPORT_PLAIN, NULL));
}

const char *plain_word(Arena *arena, const LqWord *word) {
    Text text = {.arena = arena};
    text_add_word(&text, word);
    return text_string(&text);
}

LqOptions *options_of(Arena *arena, ...) {
    LqOptions *options = arena_defer(arena, (GDestroyNotify)lq_options_free, lq_options_new());
    va_list arguments;
    va_start(arguments, arena);
    for (const char *name; (name = va_arg(arguments, const char *));) {
        GError *error = NULL;
        lq_options_set(options, name, va_arg(arguments, const char *), &error);
        assert_no_error(error);
    }
    va_end(arguments);
    return options;
}

GRand *seeded(Arena *arena, guint32 seed) {
    return arena_defer(arena, (GDestroyNotify)g_rand_free, g_rand_new_with_seed(seed));
}

Automaton *random_automaton(Arena *arena, GRand *random, int max_states, const char *letters) {
    Builder *builder = builder_new(arena);
    int count = g_rand_int_range(random, 1, max_states + 1);
    gboolean deterministic = g_rand_int_range(random, 0, 3) == 0;
    double present = g_rand_boolean(random) ? 1 : 0.7, final = g_rand_double_range(random, 0.2, 0.9);
    double more = deterministic ? 0 : g_rand_double_range(random, 0.1, 0.5);
    double empty = deterministic || g_rand_boolean(random) ? 0 : 0.3;
    for (int i = 0; i < count; i++) {
        State state = builder_add_state(builder, NULL);
        if (!i || g_rand_double(random) < more / 2)
            builder_set_initial(builder, state);
        if (g_rand_double(random) < final)
            builder_set_final(builder, state);
    }
    for (State state = 0; state < (State)count; state++) {
        for (const char *letter = letters; *letter; letter++) {
            uint32_t label = builder_symbol(builder, letter, 1);
            for (gboolean first = TRUE; g_rand_double(random) < (first ? present : more); first = FALSE)
                builder_add_move(builder, state, label, (State)g_rand_int_range(random, 0, count));
        }
        if (g_rand_double(random) < empty)
            builder_add_move(builder, state, EPSILON, (State)g_rand_int_range(random, 0, count));
    }
    return builder_finish(builder);
}

static gboolean label_reads(const Label *label, char letter) {
    for (size_t i = 0; label->kind == LABEL_CHARS && i < label->chars.count; i++)
        if (label->chars.ranges[i].first <= (uint32_t)letter &&
            (uint32_t)letter <= label->chars.ranges[i].last)
            return TRUE;
    return FALSE;
}

static gboolean has_run(const Automaton *automaton, State state, const char *rest, char *tried) {
    if (tried[state])
        return FALSE;
    tried[state] = TRUE;
    if (!*rest && automaton->final[state])
        return TRUE;
    for (uint32_t i = automaton->first_move[state]; i < automaton->first_move[state + 1]; i++) {
        Move move = automaton->moves[i];
        if (move.on == EPSILON
                ? has_run(automaton, move.target, rest, tried)
                : *rest && label_reads(&automaton->labels.items[move.on], *rest) &&
                      has_run(automaton, move.target, rest + 1, tried + automaton->state_count))
            return TRUE;
    }
    return FALSE;
}

gboolean naive_accepts(const Automaton *automaton, const char *word) {
    g_autofree char *tried = g_malloc0((strlen(word) + 1) * automaton->state_count + 1);
    for (size_t i = 0; i < automaton->initial.count; i++)
        if (has_run(automaton, automaton->initial.items[i], word, tried))
            return TRUE;
    return FALSE;
}

gboolean next_word(char *word, const char *letters, size_t max_length) {
    size_t length = strlen(word);
    for (size_t i = length; i--;) {
        word[i] = strchr(letters, word[i])[1];
        if (word[i])
            return TRUE;
        word[i] = letters[0];
    }
    if (length == max_length)
        return FALSE;
    word[length] = letters[0];
    word[length + 1] = '\0';
    return TRUE;
}
