/* Shapes and the reasoning on them, against a matcher that follows the definition of each operator. */
#include "lazy/power.h"
#include "operator/operators.h"
#include "shape/shape.h"
#include "solve/query.h"
#include "support/support.h"

#define LETTERS "abc"
#define LONGEST_WORD 5
#define MOST_PARTS 4

typedef struct Expression {
    LqOperator operation;
    const char *letters; /* if it is a leaf: one of these */
    gboolean opaque;     /* that leaf is an automaton */
    struct Expression *parts[MOST_PARTS];
    int count;
    uint32_t min, max; /* of a concatenation of one part */
} Expression;

static Expression *random_expression(Arena *arena, GRand *random, int depth) {
    static const char *const sets[] = {"a", "a", "b", "c", "ab", "bc", "abc", "abc"};
    static const LqOperator operations[] = {LQ_CONCATENATION, LQ_CONCATENATION, LQ_CONCATENATION,
                                            LQ_CONCATENATION, LQ_CONCATENATION, LQ_UNION,
                                            LQ_UNION,         LQ_INTERSECTION,  LQ_COMPLEMENT};
    Expression *self = new_struct(arena, Expression);
    if (!depth || !below(random, 6)) {
        self->letters = sets[below(random, G_N_ELEMENTS(sets))];
        self->opaque = !below(random, 12);
        return self;
    }

    self->operation = operations[below(random, G_N_ELEMENTS(operations))];
    gboolean repeats = self->operation == LQ_CONCATENATION && below(random, 2);
    self->count = repeats || self->operation == LQ_COMPLEMENT ? 1 : 2 + below(random, MOST_PARTS - 1);
    self->min = (uint32_t)below(random, 5) % 4;
    self->max = below(random, 2) ? LQ_UNBOUNDED : self->min + (uint32_t)below(random, 3);
    for (int i = 0; i < self->count; i++)
        self->parts[i] =
            i && !below(random, 5) ? self->parts[0] : random_expression(arena, random, depth - 1);
    return self;
}

/* As a refactor makes them: the same but for a reordering, a count or a part. */
static Expression *edited(Arena *arena, GRand *random, const Expression *original) {
    if (original->letters || !below(random, 8))
        return random_expression(arena, random, 1);

    Expression *self = arena_copy(arena, original, sizeof *original);
    int place = below(random, self->count);
    if (below(random, 3)) {
        self->parts[place] = edited(arena, random, self->parts[place]);
    } else if (self->count > 1) {
        self->parts[place] = original->parts[0];
        self->parts[0] = original->parts[place];
    } else if (self->max != LQ_UNBOUNDED) {
        self->max++;
    }
    return self;
}

static gboolean matches(const Expression *self, const char *word, size_t length);

static gboolean series_matches(const Expression *self, uint32_t done, const char *word, size_t length) {
    gboolean repeats = self->count == 1;
    uint32_t min = repeats ? self->min : (uint32_t)self->count, max = repeats ? self->max : min;
    if (!length && done >= min)
        return TRUE;

    for (size_t cut = done < min ? 0 : 1; done < max && cut <= length; cut++)
        if (matches(self->parts[repeats ? 0 : done], word, cut) &&
            series_matches(self, done + 1, word + cut, length - cut))
            return TRUE;
    return FALSE;
}

static gboolean matches(const Expression *self, const char *word, size_t length) {
    if (self->letters)
        return length == 1 && strchr(self->letters, *word);
    if (self->operation == LQ_CONCATENATION)
        return series_matches(self, 0, word, length);

    int inside = 0;
    for (int i = 0; i < self->count; i++)
        inside += matches(self->parts[i], word, length);
    if (self->operation == LQ_COMPLEMENT)
        return !inside;
    return self->operation == LQ_UNION ? inside > 0 : inside == self->count;
}

static LqLanguage *leaf_language(Arena *arena, const Expression *leaf) {
    if (!leaf->opaque)
        return load(arena, arena_printf(arena, "pcre:[%s]", leaf->letters), NULL);

    Builder *builder = builder_new(arena);
    builder_set_initial(builder, builder_add_state(builder, NULL));
    builder_set_final(builder, builder_add_state(builder, NULL));
    for (const char *letter = leaf->letters; *letter; letter++)
        builder_add_move(builder, 0, builder_symbol(builder, letter, 1), 1);
    return &builder_finish(builder)->language;
}

static LqLanguage *language_of(Arena *arena, const Expression *self) {
    if (self->letters)
        return leaf_language(arena, self);

    LqLanguage *parts[MOST_PARTS];
    for (int i = 0; i < self->count; i++)
        parts[i] = language_of(arena, self->parts[i]);
    if (self->operation == LQ_CONCATENATION && self->count == 1)
        return language_repeat(arena, parts[0], self->min, self->max);
    return language_combine(arena, self->operation, parts, (size_t)self->count);
}

static const LqWord *word_of(Arena *arena, const char *text) {
    LqWord *word = word_new(arena, strlen(text));
    for (size_t i = 0; text[i]; i++)
        word->symbols[i] = (Symbol)text[i];
    return word;
}

static const Classes *classes_of(Arena *arena, LqLanguage *language) {
    return classes_for(arena, &language, 1, alphabet_parse(arena, LETTERS));
}

GUARDED_TEST(a_shape_has_the_words_of_its_expression) {
    GRand *random = seeded(arena, 1);
    int sampled = 0;
    for (int round = 0; round < 400; round++) {
        Arena *scratch = arena_new(arena);
        const Expression *expression = random_expression(scratch, random, 3);
        LqLanguage *language = language_of(scratch, expression);
        const Classes *classes = classes_of(scratch, language);
        Shapes *shapes = shapes_new(scratch, classes);
        const Shape *shape = shape_of(shapes, language);
        Lazy *pruned = power_lazy(power_new_pruned(scratch, shape_unfold(shapes, shape, scratch)));

        char word[LONGEST_WORD + 1] = "";
        ck_assert_int_eq(shape->nullable, matches(expression, "", 0));
        do {
            gboolean expected = matches(expression, word, strlen(word));
            ck_assert_msg(unfolding_accepts(pruned, word_of(scratch, word), classes, scratch) == expected,
                          "round %d, \"%s\"", round, word);
            if (expected)
                ck_assert(shape->shortest <= strlen(word) && strlen(word) <= shape->longest);
        } while (next_word(word, LETTERS, LONGEST_WORD - 1));

        U32Vec sample = {0};
        if (shape_sample(shape, (uint64_t)below(random, 8), scratch, &sample)) {
            const LqWord *spelled = classes_spell(classes, sample.items, sample.count, scratch);
            ck_assert(language_accepts(language, spelled, classes, scratch));
            sampled++;
        }
        arena_free(scratch);
    }
    ck_assert_int_gt(sampled, 100);
}

static const LqResult *answer(Arena *arena, LqQuestion question, LqLanguage *a, LqLanguage *b,
                              const char *algorithm) {
    LqOptions *options =
        options_of(arena, "alphabet", LETTERS, "algorithm", algorithm, "shortest", "yes", NULL);
    return decide_pair(arena, question, a, b, options);
}

static LqVerdict assert_parts_agree(Arena *arena, LqQuestion question, LqLanguage *a, LqLanguage *b) {
    const LqResult *expected = answer(arena, question, a, b, "antichain");
    const LqResult *result = answer(arena, question, a, b, "parts");
    ck_assert_msg(result->verdict == expected->verdict, "%s and %s", a->name, b->name);
    if (result->witness)
        ck_assert_msg(result->witness->length == expected->witness->length, "%s and %s", a->name, b->name);
    return result->verdict;
}

GUARDED_TEST(parts_agree_with_searching_the_whole) {
    static const LqQuestion questions[] = {LQ_EQUAL, LQ_SUBSET, LQ_SUBSET, LQ_DISJOINT};
    GRand *random = seeded(arena, 2);
    int verdicts[2] = {0};
    for (int round = 0; round < 1000; round++) {
        Arena *scratch = arena_new(arena);
        const Expression *original = random_expression(scratch, random, 3);
        LqLanguage *a = language_of(scratch, original);
        LqLanguage *b = language_of(scratch, edited(scratch, random, original));
        verdicts[assert_parts_agree(scratch, questions[round % G_N_ELEMENTS(questions)], a, b)]++;
        arena_free(scratch);
    }
    ck_assert(verdicts[LQ_HOLDS] > 200 && verdicts[LQ_FAILS] > 200);
}

/* The items of a pattern, with assertions wherever they may stand. */
static const char *random_item(Arena *arena, GRand *random, int depth) {
    static const char *const leaves[] = {"a",     "b",  "c",       "[ab]",   ".",      ".*",      "a+", "b?",
                                         "[bc]*", "ab", "(?:ab)*", "a{2,3}", "(?<=a)", "(?<!bc)", "^",  "$"};
    static const char *const brackets[] = {"(?=%s%s)",  "(?!%s%s)",  "(?=.*%s%s)",    "(?!.*%s%s)",
                                           "(?:%s|%s)", "(?:%s|%s)", "(?:%s%s){1,2}", "(?:%s%s)*"};
    if (!depth || below(random, 2))
        return leaves[below(random, G_N_ELEMENTS(leaves))];

    const char *bracket = brackets[below(random, G_N_ELEMENTS(brackets))];
    const char *first = random_item(arena, random, depth - 1),
               *second = random_item(arena, random, depth - 1);
    return arena_printf(arena, bracket, first, second);
}

GUARDED_TEST(lookarounds_become_conjuncts_in_either_mode) {
    GRand *random = seeded(arena, 3);
    int verdicts[2] = {0};
    for (int round = 0; round < 1500; round++) {
        Arena *scratch = arena_new(arena);
        const LqOptions *options = options_of(scratch, "match", round % 2 ? "search" : "full", NULL);
        const char *items[5];
        LqLanguage *sides[2];
        for (size_t i = 0; i < G_N_ELEMENTS(items); i++)
            items[i] = i < 2 || below(random, 2) ? random_item(scratch, random, 2) : "";
        for (size_t side = 0; side < 2; side++) {
            const char *pattern =
                arena_printf(scratch, "pcre:%s%s%s%s%s", items[0], items[1], items[2], items[3], items[4]);
            sides[side] = load(scratch, pattern, options);
            items[below(random, G_N_ELEMENTS(items))] = random_item(scratch, random, 1);
        }
        verdicts[assert_parts_agree(scratch, round % 3 ? LQ_SUBSET : LQ_EQUAL, sides[0], sides[1])]++;
        arena_free(scratch);
    }
    ck_assert(verdicts[LQ_HOLDS] > 300 && verdicts[LQ_FAILS] > 300);
}

static const struct {
    const char *a, *b;
} one_shape[] = {
    {"pcre:a|(?:c|b)", "pcre:[abc]"},
    {"pcre:(?=.*a)(?!.*bc)(?=.*b).+", "pcre:(?=.*b)(?=.*a)(?!.*bc).+"},
    {"pcre:(?:a{1,200}){1,200}", "pcre:a{1,40000}"},
    {"pcre:aa{3}a*", "pcre:a{4,}"},
    {"pcre:a{2,9}b?[ab]*", "pcre:aa[ab]*"},
    {"pcre:a+(?:ca+)*", "pcre:(?:a+c)*a+"},
    {"pcre:a+(?:ca+){0,8}cb", "pcre:(?:a+c){1,9}b"},
    {"pcre:^ab$", "pcre:ab"},
    {"expr:pcre`a+b` - pcre`.ab` - pcre`ab`", "expr:~(pcre`ab` | pcre`.ab`) & pcre`a+b`"},
};

GUARDED_TEST(the_normal_form_undoes_common_rewritings) {
    LqLanguage *sides[] = {load(arena, one_shape[_i].a, NULL), load(arena, one_shape[_i].b, NULL)};
    Shapes *shapes = shapes_new(arena, classes_for(arena, sides, 2, NULL));
    ck_assert_ptr_eq(shape_of(shapes, sides[0]), shape_of(shapes, sides[1]));
}

GUARDED_TEST(too_deep_a_shape_leaves_the_question_to_the_searches) {
    Text pattern = {.arena = arena};
    text_add(&pattern, "pcre:");
    for (int i = 0; i < 300; i++)
        text_add(&pattern, "(?!ab).");
    LqLanguage *language = load(arena, text_string(&pattern), NULL);
    ck_assert_uint_eq(answer(arena, LQ_DISJOINT, language, language, "parts")->witness->length, 300);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("parts");
    TCase *all = add_case(suite, "all");
    tcase_add_test(all, a_shape_has_the_words_of_its_expression);
    tcase_add_test(all, parts_agree_with_searching_the_whole);
    tcase_add_test(all, lookarounds_become_conjuncts_in_either_mode);
    tcase_add_loop_test(all, the_normal_form_undoes_common_rewritings, 0, G_N_ELEMENTS(one_shape));
    tcase_add_test(all, too_deep_a_shape_leaves_the_question_to_the_searches);
    return suite;
}
