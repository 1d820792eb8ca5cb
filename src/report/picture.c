#include "report/picture.h"

#include "automaton/label_text.h"
#include "base/child.h"
#include "base/markup.h"
#include "base/sort.h"
#include "construct/machine.h"

#define NAME_WIDTH 24
#define MOST_LABELS 12
#define MARKED ", color=\"#c2410c\", fontcolor=\"#9a3412\", penwidth=2.2"

static gboolean has(const U32Vec *list, uint32_t value) {
    return sorted_place(list, value) != NO_ID;
}

static void add_state(Text *dot, const Automaton *automaton, State state, const Highlight *highlight) {
    const char *name = automaton_state_name(automaton, state, dot->arena);
    gboolean is_inner = state >= automaton->state_count - automaton->inner_count;
    name = is_inner ? "" : visible_within(dot->arena, name, strlen(name), NAME_WIDTH);
    gboolean is_long = g_utf8_strlen(name, -1) > 4;
    text_printf(dot, "%u [label=\"%s\"%s%s%s%s];\n", state, dot_text(dot->arena, name),
                is_inner  ? ", shape=point, width=0.05"
                : is_long ? ", shape=ellipse"
                          : "",
                automaton->final[state] ? ", peripheries=2" : "",
                has(&highlight->states, state) ? MARKED : "",
                has(&highlight->filled, state) ? ", style=filled, fillcolor=\"#fed7aa\"" : "");
}

/* One arrow for each target, or two if only some of its moves are highlighted. */
static void add_arrows(Text *dot, const Automaton *automaton, State state, const Highlight *highlight) {
    Arena *arena = dot->arena;
    VEC(uint64_t) order = {0};
    for (uint32_t i = automaton->first_move[state]; i < automaton->first_move[state + 1]; i++)
        vec_push(arena, &order, pair_key(2 * automaton->moves[i].target + has(&highlight->moves, i), i));
    sort_unique_u64(order.items, order.count);
    for (size_t first = 0, end = 0; first < order.count; first = end) {
        uint32_t arrow = (uint32_t)(order.items[first] >> 32);
        text_printf(dot, "%u -> %u [label=\"", state, arrow / 2);
        for (; end < order.count && order.items[end] >> 32 == arrow; end++) {
            uint32_t on = automaton->moves[(uint32_t)order.items[end]].on;
            if (end - first < MOST_LABELS)
                text_printf(
                    dot, "%s%s", end > first ? ", " : "",
                    on == EPSILON ? "ε" : dot_text(arena, label_shown(arena, &automaton->labels.items[on])));
            spend(20);
        }
        text_printf(dot, "%s\"%s];\n", end - first > MOST_LABELS ? ", …" : "", arrow % 2 ? MARKED : "");
    }
}

const char *picture_dot(Arena *arena, const Automaton *automaton, const Highlight *highlight) {
    static const Highlight none;
    Text dot = {.arena = arena};
    text_add(&dot, "digraph automaton {\nrankdir=LR; nodesep=0.3; ranksep=0.35;\n"
                   "node [shape=circle, fontname=\"Helvetica\", fontsize=11, height=0.42, margin=0.03];\n"
                   "edge [fontname=\"Helvetica\", fontsize=11, arrowsize=0.7];\n");
    vec_each (state, &automaton->initial)
        text_printf(&dot, "start%u [shape=none, label=\"\", width=0, height=0];\n", *state);
    for (State state = 0; state < automaton->state_count; state++)
        add_state(&dot, automaton, state, highlight ? highlight : &none);
    vec_each (state, &automaton->initial)
        text_printf(&dot, "start%u -> %u;\n", *state, *state);
    for (State state = 0; state < automaton->state_count; state++)
        add_arrows(&dot, automaton, state, highlight ? highlight : &none);
    text_add(&dot, "}\n");
    return text_string(&dot);
}

Bytes graphviz_render(Arena *arena, const char *dot, const char *format) {
    const char *arguments[] = {"dot", arena_printf(arena, "-T%s", format), NULL};
    ChildResult layout = child_run(arena, arguments, dot, "drawing with Graphviz");
    if (!layout.succeeded)
        fail(LQ_ERROR_IO, "Graphviz's program dot could not make %s%s%s", format,
             *layout.complaint ? ": " : "", layout.complaint);
    return layout.output;
}
