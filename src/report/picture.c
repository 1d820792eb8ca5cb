#include "report/picture.h"

#include "automaton/label_text.h"
#include "base/markup.h"
#include "base/sort.h"
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define NAME_WIDTH 24
#define MOST_LABELS 12
#define MARKED ", color=\"#c2410c\", fontcolor=\"#9a3412\", penwidth=2.2"

static int by_value(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) - (*(const uint32_t *)a < *(const uint32_t *)b);
}

static gboolean has(const U32Vec *list, uint32_t value) {
    return list->count && bsearch(&value, list->items, list->count, sizeof value, by_value);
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

typedef struct {
    GPid pid; /* 0 once it has been waited for */
    int output;
} Layouter;

static int wait_for(Layouter *child) {
    int status = -1;
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
        ;
    child->pid = 0;
    return status;
}

static void end_layouter(void *data) {
    Layouter *child = data;
    close(child->output);
    if (child->pid) {
        kill(child->pid, SIGKILL);
        wait_for(child);
    }
}

static void close_stream(void *stream) {
    fclose(stream);
}

/* The input is a nameless file, since two pipes could each wait for the other. */
Bytes graphviz_render(Arena *arena, const char *dot, const char *format) {
    Arena *scratch = arena_new(arena);
    FILE *input = arena_defer(scratch, close_stream, tmpfile());
    if (!input || fputs(dot, input) == EOF || fflush(input) != 0 || lseek(fileno(input), 0, SEEK_SET) != 0)
        fail(LQ_ERROR_IO, "cannot write a temporary file: %s", g_strerror(errno));
    const char *arguments[] = {"dot", arena_printf(scratch, "-T%s", format), NULL};
    Layouter *child = new_struct(scratch, Layouter);
    GError *error = NULL;
    if (!g_spawn_async_with_pipes_and_fds(
            NULL, arguments, NULL,
            G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL,
            fileno(input), -1, -1, NULL, NULL, 0, &child->pid, NULL, &child->output, NULL, &error)) {
        arena_defer(scratch, (GDestroyNotify)g_error_free, error);
        fail(LQ_ERROR_IO, "diagrams need Graphviz's program dot: %s", error->message);
    }
    arena_defer(scratch, end_layouter, child);
    Bytes output = file_read(arena, arena_printf(scratch, "/dev/fd/%d", child->output));
    if (wait_for(child) != 0)
        fail(LQ_ERROR_IO, "Graphviz's program dot could not make %s", visible(scratch, format));
    arena_free(scratch);
    return output;
}
