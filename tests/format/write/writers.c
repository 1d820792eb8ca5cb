/* What each writer writes reads back as the same language, whatever the states and symbols are called. */
#include "support/support.h"

#define ROUNDS 500

static const char *const formats[] = {"table", "csv", "jflap", "mata", "dot", "tikz", "book", "pcre"};

/* The first so many names can be taken for each other's sets. */
#define CONFUSABLE_NAMES 13

static const char *const state_names[] = {
    "p",       "q",       "q",      "q1",    "0",        "1",    "a",       "{p,q}",    "{q,p}",  "{p}",
    "{{p},q}", "(p,q)",   "(0,1)",  "{}",    "{",        "p}",   "(",       "p,q",      "p, q",   " p",
    "p q",     "-",       "--",     "->",    "*",        "*p*",  "p*",      "∅",        "Ø",      "ε",
    "δ",       "state",   "start0", "#",     "p#1",      "\"",   "\"p\"",   "'",        "p'",     "\\",
    "\\N",     "\\u{41}", "p|q",    "p;q",   "<b>&amp;", "=1+1", "%Final",  "@x",       "!p",     "&",
    "\\true",  "é",       "状態",   "😀",     "p\nq",     "p\tq", "\x1b[0m", "p\u00A0q", "\u200B", "",
    "`p`",     "$p$",     "│",      "[a-z]", "p::=q",    "p:",   "_",       "sink"};

static const char *const characters[] = {
    "a",      "b",      "c",      "0",      "1", "Q", "d", "Z", " ", "\t", "\n", "\r", "\x01",
    "!",      "\"",     "#",      "$",      "%", "&", "'", "(", ")", "*",  "+",  ",",  "-",
    ".",      "/",      ":",      ";",      "<", "=", ">", "?", "@", "[",  "\\", "]",  "^",
    "_",      "`",      "{",      "|",      "}", "~", "ε", "λ", "∅", "Σ",  "δ",  "Ø",  "é",
    "\u0301", "\u00A0", "\u200B", "\uFEFF", "→", "∪", "·", "…", "│", "漢", "😀"};

static const char *const symbol_names[] = {
    "send",  "ack",   "ab",  "10",    "eps",     "eps_",      "lambda",    "<eps>", "()",
    "state", "delta", "a-z", "a..z",  "[a-z]",   "a,b",       "a b",       "a/b",   "a->b",
    "a|b",   "x}",    "\\{", "\"x\"", "=SUM(1)", "\\epsilon", "&epsilon;", "ré",    "a\nb"};

static uint32_t random_label(Arena *arena, GRand *random, Builder *builder, gboolean with_names) {
    const char *symbol =
        with_names && g_rand_boolean(random) ? PICK(random, symbol_names) : PICK(random, characters);
    if (g_rand_int_range(random, 0, 8))
        return builder_symbol(builder, symbol, strlen(symbol));

    gunichar first = g_utf8_get_char(symbol), last = first + (gunichar)g_rand_int_range(random, 1, 60);
    Label range =
        label_chars(charset_range(arena, first, g_rand_int_range(random, 0, 6) ? last : MAX_CODE_POINT));
    return builder_label(builder, &range);
}

static LqLanguage *awkward_automaton(Arena *arena, GRand *random, gboolean with_names) {
    Builder *builder = builder_new(arena);
    int states = g_rand_int_range(random, 1, 7), label_count = g_rand_int_range(random, 0, 5);
    int name_count = g_rand_boolean(random) ? CONFUSABLE_NAMES : G_N_ELEMENTS(state_names);
    for (int state = 0; state < states; state++) {
        builder_add_state(builder, state_names[g_rand_int_range(random, 0, name_count)]);
        if (!g_rand_int_range(random, 0, 4))
            builder_set_initial(builder, (State)state);
        if (g_rand_boolean(random))
            builder_set_final(builder, (State)state);
    }
    if (g_rand_int_range(random, 0, 20))
        builder_set_initial(builder, (State)g_rand_int_range(random, 0, states));

    uint32_t labels[5];
    for (int i = 0; i < label_count; i++)
        labels[i] = random_label(arena, random, builder, with_names);
    labels[label_count] = EPSILON;
    for (int moves = g_rand_int_range(random, 0, 4 * states); moves; moves--)
        builder_add_move(builder, (State)g_rand_int_range(random, 0, states),
                         labels[g_rand_int_range(random, 0, label_count + 1)],
                         (State)g_rand_int_range(random, 0, states));
    return &builder_finish(builder)->language;
}

/* Returns FALSE if the writer refuses. The reader is told nothing but a regex's dialect. */
static gboolean reads_back(Arena *arena, LqLanguage *language, const char *format) {
    GError *error = NULL;
    GBytes *bytes =
        arena_defer(arena, (GDestroyNotify)g_bytes_unref, lq_language_write(language, format, NULL, &error));
    if (!bytes) {
        ck_assert_msg(error->code == LQ_ERROR_UNSUPPORTED, "%s", error->message);
        g_error_free(error);
        return FALSE;
    }

    const char *text = arena_strndup(arena, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    if (!strcmp(format, "book") || !strcmp(format, "pcre"))
        text = arena_printf(arena, "%s:%s", format, text);
    LqLanguage *read =
        arena_defer(arena, object_unref, lq_language_parse("written", text, strlen(text), NULL, &error));
    ck_assert_msg(read, "%s\n%.1500s", error ? error->message : "", text);
    ck_assert_msg(lq_result_verdict(ask(arena, LQ_EQUAL, language, read, NULL)) == LQ_HOLDS,
                  "another language:\n%.1500s", text);
    return TRUE;
}

GUARDED_TEST(awkward_automata_read_back) {
    const char *format = formats[_i];
    gboolean has_names = strcmp(format, "jflap") != 0 && strcmp(format, "pcre") != 0;
    gboolean holds_everything = !strcmp(format, "table") || !strcmp(format, "csv") ||
                                !strcmp(format, "dot") || !strcmp(format, "pcre");

    int written = 0;
    for (guint32 seed = 0; seed < ROUNDS; seed++) {
        Arena *scratch = arena_new(arena);
        written += reads_back(scratch, awkward_automaton(scratch, seeded(scratch, seed), has_names), format);
        arena_free(scratch);
    }
    ck_assert_int_ge(written, holds_everything ? ROUNDS : ROUNDS / 2);
}

GUARDED_TEST(constructed_automata_read_back) {
    for (guint32 seed = 0; seed < ROUNDS; seed++) {
        Arena *scratch = arena_new(arena);
        GRand *random = seeded(scratch, seed);
        LqConstruction chosen[3];
        for (size_t i = 0; i < G_N_ELEMENTS(chosen); i++)
            chosen[i] = (LqConstruction)g_rand_int_range(random, 0, LQ_CONSTRUCT_COMPLEMENT + 1);
        LqLanguage *given = &random_automaton(scratch, random, 5, "ab")->language;
        LqLanguage *made = lq_language_construct(given, chosen, seed % 4, NULL, NULL, NULL);
        ck_assert(reads_back(scratch, arena_defer(scratch, object_unref, made), formats[_i]));
        arena_free(scratch);
    }
}

GUARDED_TEST(bit_vectors_read_back_from_mata_alone) {
    LqLanguage *language = parse(
        arena, "bits.mata",
        "@NFA-bits\n%Initial q0\n%Final q1\nq0 (a1 & !a2) | a3 q1\nq1 !(a1 | a3) q0\nq1 \\true q1\n", NULL);
    ck_assert_int_eq(reads_back(arena, language, formats[_i]), !strcmp(formats[_i], "mata"));
}

Suite *test_suite(void) {
    Suite *suite = suite_create("writers");
    TCase *tests = add_case(suite, "writers");
    tcase_add_loop_test(tests, awkward_automata_read_back, 0, G_N_ELEMENTS(formats));
    tcase_add_loop_test(tests, constructed_automata_read_back, 0, G_N_ELEMENTS(formats));
    tcase_add_loop_test(tests, bit_vectors_read_back_from_mata_alone, 0, G_N_ELEMENTS(formats));
    return suite;
}
