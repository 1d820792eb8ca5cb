/* What the test suites share. Each test program defines test_suite(); main() is here. */
#pragma once

#include "automaton/automaton.h"
#include <check.h>
#include <langeq/langeq.h>

/* Check has an old macro of this name. */
#undef fail

Suite *test_suite(void);

/* A test case with a generous time limit, added to `suite`. */
TCase *add_case(Suite *suite, const char *name);

/* Like START_TEST, but the body runs under a guard with `Arena *arena` and the loop index `_i`, and any
 * failure fails the test. No END_TEST follows it. */
#define GUARDED_TEST(name) \
    static void name##_body(Arena *arena, int _i); \
    START_TEST(name) { \
        run_guarded(name##_body, _i); \
    } \
    END_TEST \
    static void name##_body(G_GNUC_UNUSED Arena *arena, G_GNUC_UNUSED int _i)

void run_guarded(void (*body)(Arena *, int), int index);

/* These fail the test on an error. `options` may be NULL. */
LqLanguage *load(Arena *arena, const char *operand, const LqOptions *options);
LqLanguage *parse(Arena *arena, const char *name, const char *content, const LqOptions *options);
LqResult *ask(Arena *arena, LqQuestion question, LqLanguage *a, LqLanguage *b_or_null,
              const LqOptions *options);
void assert_same_language(Arena *arena, LqLanguage *a, LqLanguage *b);
const char *plain_word(Arena *arena, const LqWord *word);

/* Options from name and value pairs that end with NULL. */
LqOptions *options_of(Arena *arena, ...) G_GNUC_NULL_TERMINATED;

/* The error that reading this content must give. */
const GError *parse_error(Arena *arena, const char *name, const char *content, const LqOptions *options);

GRand *seeded(Arena *arena, guint32 seed);

static inline int below(GRand *random, int bound) {
    return g_rand_int_range(random, 0, bound);
}

#define PICK(random, list) (list)[below(random, G_N_ELEMENTS(list))]

/* 1 to `max_states` states over the characters of `letters`: deterministic or not, partial or complete, with
 * or without ε-moves and several initial states. */
Automaton *random_automaton(Arena *arena, GRand *random, int max_states, const char *letters);

/* Membership of an ASCII word by the definition, sharing no code with the library. */
gboolean naive_accepts(const Automaton *automaton, const char *word);

/* Steps through all words over `letters` in length order, starting from "". FALSE after the last one of
 * `max_length` letters; `word` needs room for that many and a NUL. */
gboolean next_word(char *word, const char *letters, size_t max_length);
