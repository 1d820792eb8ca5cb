/* Taking patterns apart: their shapes against the plain matcher, and alignment against comparing the whole.
 */
#include "regex/alignment.h"
#include "regex/match.h"
#include "shape/shape.h"
#include "support/support.h"

#define AMPLE_WORK 40000000

/* The last two read UTF-16 units and bytes. */
static const char *const dialects[] = {"pcre:%s", "python:%s", "js:/%s/", "php:/%s/"};

static const char *const brackets[] = {"(?:%s|%s)", "(?:%s|%s)",   "(?:%s%s)*",      "(?:%s%s)+?",
                                       "(?:%s%s)?", "(?:%s%s){2}", "(?:%s|%s){1,2}", "(?=%s%s)",
                                       "(?!%s%s)",  "(%s)%s",      "%s%s",           "(?>%s|%s)"};

/* JavaScript lacks the last kind of bracket. */
static const char *random_bracket(GRand *random, const char *dialect) {
    return brackets[below(random, G_N_ELEMENTS(brackets) - (g_str_has_prefix(dialect, "js") ? 1 : 0))];
}

static const char *random_item(Arena *arena, GRand *random, const char *dialect, int depth) {
    static const char *const leaves[] = {
        "a",    "b",   "-",   "[ab]",   ".",      ".*",      "[^a]+",  ".{2}",  "b?",    "a{1,2}", "😀",
        "[😀a]", "\\b", "\\B", "(?<=a)", "(?<!-)", "(?<!a.)", "(?<=.)", "(?!a)", "(?=.)", "^",      "$"};
    if (!depth || below(random, 2))
        return PICK(random, leaves);

    const char *bracket = random_bracket(random, dialect);
    const char *first = random_item(arena, random, dialect, depth - 1);
    return arena_printf(arena, bracket, first, random_item(arena, random, dialect, depth - 1));
}

static const Pattern *pattern_of(const LqLanguage *language) {
    return language_as_pattern(language)->pattern;
}

/* An x stands for a character of several units. */
static const LqWord *word_of(Arena *arena, const char *text) {
    LqWord *word = word_new(arena, strlen(text));
    for (size_t i = 0; text[i]; i++)
        word->symbols[i] = text[i] == 'x' ? U'😀' : (Symbol)text[i];
    return word;
}

GUARDED_TEST(a_shape_has_the_words_that_its_pattern_matches) {
    GRand *random = seeded(arena, 1 + (guint32)_i);
    int taken_apart = 0;
    for (int round = 0; round < 400; round++) {
        Arena *scratch = arena_new(arena);
        Text text = {.arena = scratch};
        for (int items = 1 + below(random, 4); items--;)
            text_add(&text, random_item(scratch, random, dialects[_i], 2));

        PatternUse use = {.mode = round % 2 ? MATCH_SEARCH : MATCH_FULL};
        const char *operand = arena_printf(scratch, dialects[_i], text_string(&text));
        LqLanguage *language =
            load(scratch, operand, options_of(scratch, "match", match_mode_name(use.mode), NULL));
        const Classes *classes = classes_for(scratch, &language, 1, NULL);
        Shapes *shapes = shapes_new(scratch, classes);
        const Shape *shape = shape_of(shapes, language);
        Lazy *lazy = shape_unfold(shapes, shape, scratch);
        taken_apart += shape->kind != SHAPE_OPAQUE;

        char letters[5] = "";
        do {
            const LqWord *word = word_of(scratch, letters);
            gboolean expected = pattern_matches(pattern_of(language), use, word, scratch).count > 0;
            if (unfolding_accepts(lazy, word, classes, scratch) != expected)
                ck_abort_msg("%s on \"%s\" in round %d", operand, letters, round);
        } while (next_word(letters, "ab-x", round % 8 < 2 ? 4 : 3));
        arena_free(scratch);
    }
    ck_assert_int_gt(taken_apart, 200);
}

typedef struct {
    const char *sides[2];
} Versions;

/* Most edits keep the language, and only some of those keep the matches. */
static Versions random_versions(Arena *arena, GRand *random, const char *dialect, int depth) {
    static const Versions edits[] = {
        {{"(?:a|b)", "[ab]"}},
        {{"aa*", "a+"}},
        {{"(?:ab|a)", "ab?"}},
        {{"(?:a|ab)", "ab?"}},
        {{"(?:a|ab)", "ab??"}},
        {{"a*", "a*?"}},
        {{"(?:ab|b)", "(?:b|ab)"}},
        {{"(?:a|)", "a?"}},
        {{"(?:|a)", "a?"}},
        {{"a+(?!a)", "a+"}},
        {{"(?:a|aa|aaa)", "(?:a|aaa|aa)"}},
        {{"..?", ".{1,2}"}},
        {{"(?!a)[ab]", "b"}},
        {{"(?<=a)b", "b"}},
        {{"\\ba", "(?<!\\w)a"}},
        {{"(a)b?", "(ab?)"}},
    };
    if (!depth)
        return PICK(random, edits);

    const char *bracket = random_bracket(random, dialect), *same = random_item(arena, random, dialect, 1);
    Versions inner = random_versions(arena, random, dialect, depth - 1), other = {{same, same}};
    if (!below(random, 4))
        other = PICK(random, edits);

    gboolean leads = below(random, 2);
    for (size_t side = 0; side < 2; side++)
        inner.sides[side] = arena_printf(arena, bracket, (leads ? inner : other).sides[side],
                                         (leads ? other : inner).sides[side]);
    return inner;
}

static const LqResult *compare(Arena *arena, const char *a, const char *b, const char *mode, gboolean groups,
                               const char *algorithm) {
    LqOptions *options =
        options_of(arena, "match", mode, "groups", groups ? "yes" : "no", "algorithm", algorithm, NULL);
    return decide_pair(arena, LQ_EQUAL, load(arena, a, options), load(arena, b, options), options);
}

GUARDED_TEST(shortcuts_agree_with_comparing_the_whole) {
    GRand *random = seeded(arena, 10 + (guint32)_i);
    int aligned = 0, refuted = 0;
    for (int round = 0; round < 80; round++) {
        Arena *scratch = arena_new(arena);
        Versions versions = random_versions(scratch, random, dialects[_i], 1 + round % 3);
        const char *a = arena_printf(scratch, dialects[_i], versions.sides[0]);
        const char *b = arena_printf(scratch, dialects[_i], versions.sides[1]);
        const char *mode = below(random, 2) ? "all" : "span";
        gboolean groups = below(random, 2);

        const LqResult *expected = compare(scratch, a, b, mode, groups, "antichain");
        const LqResult *result = compare(scratch, a, b, mode, groups, "parts");
        ck_assert_msg(result->verdict == expected->verdict, "%s and %s", a, b);
        if (result->witness && result->shortest)
            ck_assert_msg(result->witness->length == expected->witness->length, "%s and %s", a, b);

        refuted += result->verdict == LQ_FAILS;
        aligned += patterns_align(pattern_of(result->operands[0]), pattern_of(result->operands[1]), groups,
                                  AMPLE_WORK);
        arena_free(scratch);
    }
    ck_assert(aligned > 12 && refuted > 12);
}

static const struct {
    const char *a, *b;
    gboolean groups, aligned;
} alignments[] = {
    {"pcre:k(?:=|:)\\d+;.{0,80}e.{0,80}f", "pcre:k[=:]\\d++;.{0,80}e.{0,80}f", FALSE, TRUE},
    {"pcre:(x(?:ab|cd)).{0,80}(yy*)", "pcre:(x(?:cd|ab)).{0,80}(y+)", TRUE, TRUE},
    {"pcre:(a)b.", "pcre:(ab).", FALSE, TRUE},
    {"pcre:(a)b.", "pcre:(ab).", TRUE, FALSE},
    {"pcre:(?:a|aa|aaa)b?", "pcre:(?:a|aaa|aa)b?", FALSE, FALSE},
    {"js:/(?<=(a?)(?:b|ab))c/", "js:/(?<=(a?)(?:ab|b))c/", TRUE, FALSE},
};

GUARDED_TEST(only_edits_that_keep_the_ways_align) {
    const Pattern *a = pattern_of(load(arena, alignments[_i].a, NULL));
    const Pattern *b = pattern_of(load(arena, alignments[_i].b, NULL));
    ck_assert_int_eq(patterns_align(a, b, alignments[_i].groups, AMPLE_WORK), alignments[_i].aligned);
}

static const struct {
    const char *a, *b;
} hard_to_refute[] = {
    {"pcre:\\w{0,50}?key.{0,60}?=\\w{10,150};", "pcre:\\w{0,50}?key.{0,60}=\\w{10,150};"},
    {"pcre:\\bk[a-z+]{9,200}x[a-z+]{9,200}_[a-z+]{43}\\b",
     "pcre:\\bk[a-z+]{9,200}x[a-z+]{9,200}_[a-z+]{43}(?![a-z+])"},
};

GUARDED_TEST(wide_gaps_do_not_hide_a_difference) {
    const LqResult *result =
        compare(arena, hard_to_refute[_i].a, hard_to_refute[_i].b, "span", FALSE, "auto");
    ck_assert_int_eq(result->verdict, LQ_FAILS);
    ck_assert_uint_lt(result->witness->length, 70);
}

static const struct {
    const char *a, *b;
} one_shape[] = {
    {"js:/^(?=.*a)(?!.*bc).{8,64}$/", "js:/^(?!.*bc)(?=.*a).{8,64}$/"},
    {"php:/(?=.*a)(?!.*bc).{8,64}/", "php:/(?!.*bc)(?=.*a).{8,64}/"},
    {"pcre:\\ba.*\\b.\\b|b++.|(?:(?!ab).)*", "pcre:(?:(?!ab).)*|b++.|\\ba.*\\b.\\b"},
    {"pcre:-\\ba\\b-", "pcre:-a-"},
};

GUARDED_TEST(an_opaque_piece_leaves_the_rest_in_view) {
    LqLanguage *sides[] = {load(arena, one_shape[_i].a, NULL), load(arena, one_shape[_i].b, NULL)};
    Shapes *shapes = shapes_new(arena, classes_for(arena, sides, 2, NULL));
    ck_assert_ptr_eq(shape_of(shapes, sides[0]), shape_of(shapes, sides[1]));
}

Suite *test_suite(void) {
    Suite *suite = suite_create("pieces");
    TCase *all = add_case(suite, "all");
    tcase_add_loop_test(all, a_shape_has_the_words_that_its_pattern_matches, 0, G_N_ELEMENTS(dialects));
    tcase_add_loop_test(all, shortcuts_agree_with_comparing_the_whole, 0, G_N_ELEMENTS(dialects));
    tcase_add_loop_test(all, only_edits_that_keep_the_ways_align, 0, G_N_ELEMENTS(alignments));
    tcase_add_loop_test(all, an_opaque_piece_leaves_the_rest_in_view, 0, G_N_ELEMENTS(one_shape));
    tcase_add_loop_test(all, wide_gaps_do_not_hide_a_difference, 0, G_N_ELEMENTS(hard_to_refute));
    return suite;
}
