/* Transition tables: as people write them, and random automata in random layouts. */
#include "base/text.h"
#include "format/read/cases.h"
#include "solve/query.h"

static const Readable readable[] = {
    {"a b\n-> z {z,f} -\n* f - f\n", "aa*b*"},
    {"My automaton\nstate a b\n→ z {z, f} ∅\n← f {} f", "aa*b*"},
    {"L = (a+b)*\n\nδ a b\n->z z, f -\nf* - f\n", "aa*b*"},
    {"  | a  b\n----+-----\n->z | z,f  -\n *f | -  f\n", "aa*b*"},
    {"┌────┬───┐\n│ δ  │ a │\n├────┼───┤\n│ ↔p │ p │\n└────┴───┘\n", "a*"},
    {"sep=;\nExercise 1;;\n;;\n;a;b\n->z;z,f;\n;;\n*f;;f\n", "aa*b*"},
    {",,a,b\n->,z,{z,f},-\n*,f,-,f\n", "aa*b*"},
    {"\"state\",\"a\",\"b\"\n\"-> even a\",\"odd a\",\"even a\"\n\"* odd a\",\"even a\"\n", "(b+aa)*a"},
    {"a,b,ε\n->z,f,z,\n*f,,,\n", "b*a"},
    {"a,b,\n->z,f,z\n*f,,\n", "b*a"},
    {"\t\ta\tb\n->\tz\t\tf\n*\tf\tf\t\n", "ba*"},
    {"\t\ta\t\tb\n->\tz\tf\t\t-\n*\tf\t-\tf\n", "ab*"},
    {"# Title\n> A note.\n\n| | `a` | b |\n|:-:|-|-|\n| → **z** | *f* | - |\n| \\***f** | - | f |\n\nThe "
     "end.\n",
     "ab*"},
    {"Here it is:\n```\n  a\n-> p q\n* q -\n```\nThanks\n", "a"},
    {"δ a b\n-> {p} {q,p} ∅\n* {p, q} {p,q} {p}\n∅ ∅ ∅\n", "a(a+ba)*"},
    {"δ a\n-> (p,0) (q, 1)\n* (q,1) -\n", "a"},
    {"setState b\n-> p q -\n* q - -\n", "\\{setState}"},
    {"Present state a\n-> p q\n* q -\n", "a"},
    {"send eps\n-> 0 1 1\n* 1 - -\n", "\\{send}+ε"},
    {"δ 0,1 [a-c] \\u{20} \\u{3B5}\n-> p q q q q\n* q - - - -\n", "0+1+a+b+c+\\ +\\ε"},
    {"( )\n<-> p q -\nq - p\n", "(\\(\\))*"},
    {"My DFA\nZustand 0 1\n-> 0 0 1\n* 1 - -\n", "0*1", "as a title"},
    {"send stop\n2 0 1\n-> 0 0 1\n* 1 - -\n", "\\{send}*\\{stop}"},
    {"a\n-> p q\n-> q r\n* r -\n", "a+aa"},
    {"\u00A0 a\u00A0b\n->\u00A0p\u200B q -\n* q - -\n", "a"},
    {"a\n-> p p\n", "∅", "no state is final"},
    {"a ?\n-> p q q\n* q - -\n", "a+\\?", "save the file as UTF-8"},
};

static const Unreadable unreadable[] = {
    {"a b\n-> p q r\n* q - -\n", "the state r has no row", 2, 8},
    {",a,b\n->p,q,r\n*q,-,-\n", "the state r has no row", 2, 7},
    {"a b\n-> p q q\n* q -\n", "has 1 cell, but the header names 2 symbols", 3, 6},
    {"a b\n-> p q q\n* q - - q\n", "has 3 cells", 3, 9},
    {"a b ε\n-> p q q\n* q - -\n", "the header names 3 symbols", 2, 9},
    {"a b\nx p oops\n-> p q q\n* q - -\n", "the state oops has no row", 2, 5},
    {"a a\n-> p p p\n", "two columns", 1, 3},
    {"a\n-> p p\n* p p\n", "two rows", 3, 3},
    {"-> p q\n* q -\n", "no header", 1, 1},
    {"a\np q\n* q -\n", "no format"},
    {" \n\n", "empty"},
};

ROW_TESTS

typedef struct {
    const char *separator, *edge, *title, *corner, *prefix, *none, *initial, *final;
    gboolean marks_apart;
} Layout;

#define ONE_OF(random, ...) \
    ((const char *[]){ \
        __VA_ARGS__})[g_rand_int_range(random, 0, G_N_ELEMENTS(((const char *[]){__VA_ARGS__})))]

static Layout random_layout(GRand *random) {
    Layout layout = {.separator = ONE_OF(random, "  ", "\t", ",", ";", " | ")};
    layout.edge = strchr(layout.separator, '|') ? ONE_OF(random, "", "|") : "";
    layout.title = ONE_OF(random, "", "", "My automaton\n", "Exercise 3, part b\n\n", "# note\n");
    layout.corner = ONE_OF(random, NULL, "", "δ", "state", "Q");
    layout.prefix = ONE_OF(random, "", "q");
    layout.none = *layout.separator == ' ' ? ONE_OF(random, "-", "∅") : ONE_OF(random, "-", "{}", "");
    layout.initial = ONE_OF(random, "->", "→");
    layout.final = ONE_OF(random, "*", "<-");
    layout.marks_apart = g_rand_boolean(random);
    return layout;
}

/* `symbol` is "" for the empty word. */
static gboolean move_reads(const Automaton *automaton, const Move *move, const char *symbol) {
    if (move->on == EPSILON)
        return !*symbol;
    return charset_contains(automaton->labels.items[move->on].chars, (uint32_t)*symbol);
}

static void add_cell(Text *text, const Layout *layout, const Automaton *automaton, State state,
                     const char *symbol) {
    Text targets = {.arena = text->arena};
    size_t count = 0;
    each_move (move, automaton_moves(automaton, state))
        if (move_reads(automaton, move, symbol))
            text_printf(&targets, "%s%s%u", count++ ? "," : "", layout->prefix, move->target);
    text_printf(text, count > 1 ? "%s{%s}" : "%s%s", layout->separator,
                count ? text_string(&targets) : layout->none);
}

static const char *as_table(Arena *arena, const Automaton *automaton, const Layout *layout) {
    Text text = {.arena = arena};
    const char *separator = layout->separator;
    text_printf(&text, "%s%s", layout->title, layout->edge);
    if (layout->corner)
        text_printf(&text, "%s%s%s", layout->marks_apart ? separator : "", layout->corner, separator);
    text_printf(&text, "0%s1%s%s%s\n", separator, automaton->has_epsilon ? separator : "",
                automaton->has_epsilon ? "ε" : "", layout->edge);

    for (State state = automaton->state_count; state--;) {
        gboolean initial = FALSE;
        vec_each (item, &automaton->initial)
            initial |= *item == state;
        text_printf(&text, "%s%s%s%s%s%u", layout->edge, initial ? layout->initial : "",
                    automaton->final[state] ? layout->final : "", layout->marks_apart ? separator : " ",
                    layout->prefix, state);
        for (int i = 0; i < 2 + automaton->has_epsilon; i++)
            add_cell(&text, layout, automaton, state, (const char *[]){"0", "1", ""}[i]);
        text_printf(&text, "%s\n", layout->edge);
    }
    return text_string(&text);
}

/* The symbols are 0 and 1, and so are some states, which makes the header hardest to tell from a row. */
GUARDED_TEST(every_layout_gives_the_same_language) {
    GRand *random = seeded(arena, 1);
    for (int i = 0; i < 5000; i++) {
        Arena *scratch = arena_new(arena);
        Automaton *automaton = random_automaton(scratch, random, 4, "01");
        Layout layout = random_layout(random);
        const char *table = as_table(scratch, automaton, &layout);
        g_autoptr(GError) error = NULL;
        g_autoptr(LqLanguage) read = lq_language_parse("file", table, strlen(table), NULL, &error);
        if (automaton->initial.count) {
            ck_assert_msg(read, "%s\n%s", error ? error->message : "", table);
            ck_assert_msg(ask(scratch, LQ_EQUAL, read, &automaton->language, NULL)->verdict == LQ_HOLDS,
                          "\n%s", table);
        }
        arena_free(scratch);
    }
}

Suite *test_suite(void) {
    Suite *suite = suite_create("table");
    tcase_add_test(add_row_tests(suite), every_layout_gives_the_same_language);
    return suite;
}
