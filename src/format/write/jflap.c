/* JFLAP 7 has one initial state, reads a label as a word or as one range, and draws straight arrows. */
#include "base/markup.h"
#include "base/trigonometry.h"
#include "construct/closure.h"
#include "format/write/edges.h"
#include "format/writers.h"
#include "solve/paths.h"

/* In pixels. */
#define MARGIN 90.0
#define SPACING 130.0
#define STATE_RADIUS 20
/* In units of SPACING. */
#define COLUMN_WIDTH 1.4
#define ROW_HEIGHT 0.8
#define ODD_ROW_INDENT 0.35
#define ODD_COLUMN_DROP 0.4

#define MOST_ON_A_CIRCLE 16

/* Only JFLAP 7.1 has ranges, and its test for equivalence takes one for a word. So most are spelled out. */
#define SHORTEST_RANGE 257
#define LAST_JAVA_CHARACTER 0xFFFF
#define LONGEST_SPELLED_RANGE 1000

typedef struct {
    double x, y;
} Point;

/* On a circle no arrow crosses a third state. The start is on the left. */
static void lay_out_circle(Point *points, size_t count, State start) {
    double radius = 0;
    if (count > 1)
        radius = SPACING / 2 / sine(G_PI / (double)count) + STATE_RADIUS;

    for (size_t i = 0; i < count; i++) {
        double angle = 2 * G_PI * (double)i / (double)count;
        points[(start + i) % count] =
            (Point){MARGIN + radius * (1 - cosine(angle)), MARGIN + radius * (1 - sine(angle))};
    }
}

/* Each column is bent and every other one is lowered, so that few arrows cross a third state. */
static Point point_in_column(uint32_t column, uint32_t row) {
    return (Point){
        .x = MARGIN + SPACING * (COLUMN_WIDTH * column + ODD_ROW_INDENT * (row % 2)),
        .y = MARGIN + SPACING * (ROW_HEIGHT * row + ODD_COLUMN_DROP * (column % 2)),
    };
}

/* A column for each distance from the start, and a last one for the states that no word reaches. */
static void lay_out_columns(Arena *arena, Point *points, const Machine *machine, gboolean has_added_start) {
    State size = machine_size(machine);
    const U32Vec *initial = &machine->lazy->initial;
    const Arrival *arrivals = shortest_paths(arena, machine->lazy, initial->items, initial->count);
    uint32_t past_furthest = 0;
    for (State state = 0; state < size; state++)
        if (arrivals[state].distance != NO_ID)
            past_furthest = MAX(past_furthest, arrivals[state].distance + 1);

    uint32_t first_column = 0;
    if (has_added_start)
        points[size] = point_in_column(first_column++, 0);

    uint32_t *heights = new_array(arena, uint32_t, (size_t)past_furthest + 1);
    for (State state = 0; state < size; state++) {
        uint32_t distance = MIN(arrivals[state].distance, past_furthest);
        points[state] = point_in_column(first_column + distance, heights[distance]++);
    }
}

/* An added start comes after the machine's own states. */
static Point *lay_out(Arena *arena, const Machine *machine, gboolean has_added_start) {
    size_t count = (size_t)machine_size(machine) + has_added_start;
    State start = has_added_start ? machine_size(machine) : machine->lazy->initial.items[0];
    Point *points = new_array(arena, Point, count);
    if (count <= MOST_ON_A_CIRCLE)
        lay_out_circle(points, count, start);
    else
        lay_out_columns(arena, points, machine, has_added_start);
    return points;
}

static const char *xml_character(Arena *arena, gunichar character) {
    gboolean is_control = character < ' ' && character != '\t' && character != '\n' && character != '\r';
    gboolean is_noncharacter = character == 0xFFFE || character == 0xFFFF;
    if (is_control || is_noncharacter)
        fail(LQ_ERROR_UNSUPPORTED,
             "a JFLAP file cannot hold the symbol U+%04X; narrow the symbols with --alphabet", character);

    gboolean is_plain = character < 0x80 && g_ascii_isgraph(character) && !strchr("<>&", (int)character);
    return arena_printf(arena, is_plain ? "%c" : "&#%u;", character);
}

static void add_transition(Text *text, State from, State to, const char *label) {
    text_printf(text, "\t\t<transition><from>%u</from><to>%u</to><read>%s</read></transition>\n", from, to,
                label);
    spend(100);
}

static const char *range_label(Arena *arena, Range range) {
    const char *first = xml_character(arena, range.first);
    const char *last = xml_character(arena, range.last);
    return arena_printf(arena, "[%s-%s]", first, last);
}

typedef struct {
    Text *text;
    Arena *scratch;
    StateClosure *closure;
    State from, to;
} Arrow;

/* JFLAP's simulator follows no λ-transition after a range, so the range also leads where those would. */
static void add_range_transitions(const Arrow *arrow, Range range) {
    const char *label = range_label(arrow->scratch, range);
    close_over_epsilon(arrow->closure, &arrow->to, 1);
    vec_each (target, &arrow->closure->states)
        add_transition(arrow->text, arrow->from, *target, label);
}

static void add_characters(const Arrow *arrow, Range range) {
    uint32_t size = range.last - range.first + 1;
    if (size >= SHORTEST_RANGE && range.last <= LAST_JAVA_CHARACTER) {
        add_range_transitions(arrow, range);
        return;
    }

    if (size > LONGEST_SPELLED_RANGE)
        fail(LQ_ERROR_UNSUPPORTED, "JFLAP has no ranges above U+FFFF; narrow the symbols with --alphabet");
    for (gunichar character = range.first; character <= range.last; character++) {
        if (character == '[') /* which always starts a range */
            add_range_transitions(arrow, (Range){character, character});
        else
            add_transition(arrow->text, arrow->from, arrow->to, xml_character(arrow->scratch, character));
    }
}

static void add_transitions(Text *text, const Machine *machine, const Label *labels, StateClosure *closure,
                            State state) {
    Arena *scratch = arena_new(text->arena);
    JoinedEdges edges = edges_from(scratch, machine, labels, state);
    vec_each (edge, &edges) {
        invariant(edge->others.count == 0);
        if (edge->has_epsilon)
            add_transition(text, state, edge->target, "");

        Arrow arrow = {
            .text = text, .scratch = scratch, .closure = closure, .from = state, .to = edge->target};
        for (size_t i = 0; i < edge->chars.count; i++)
            add_characters(&arrow, edge->chars.ranges[i]);
    }
    arena_free(scratch);
}

typedef struct {
    State id;
    const char *name;
    gboolean is_initial, is_final;
} PlacedState;

static void add_state(Text *text, PlacedState state, Point point) {
    text_printf(text, "\t\t<state id=\"%u\" name=\"%s\"><x>%.0f.0</x><y>%.0f.0</y>%s%s</state>\n", state.id,
                xml(text->arena, state.name), point.x, point.y, state.is_initial ? "<initial/>" : "",
                state.is_final ? "<final/>" : "");
    spend(100);
}

void write_jflap(Text *text, const Machine *machine) {
    Arena *arena = text->arena;
    const Label *labels = class_labels(arena, machine);
    require_symbols(machine, labels, "JFLAP", CHARACTERS_ONLY);

    const U32Vec *initial = &machine->lazy->initial;
    State size = machine_size(machine);
    gboolean needs_start = initial->count > 1;
    const Point *points = lay_out(arena, machine, needs_start);

    text_add(text, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n"
                   "<structure>\n\t<type>fa</type>\n\t<automaton>\n");
    for (State state = 0; state < size; state++) {
        PlacedState drawn = {
            .id = state,
            .name = machine_name(arena, machine, state),
            .is_initial = !needs_start && state == initial->items[0],
            .is_final = lazy_is_final(machine->lazy, state),
        };
        add_state(text, drawn, points[state]);
    }
    if (needs_start) {
        add_state(text, (PlacedState){.id = size, .name = "start", .is_initial = TRUE}, points[size]);
        vec_each (state, initial)
            add_transition(text, size, *state, "");
    }

    StateClosure closure = closure_new(arena, machine->lazy);
    for (State state = 0; state < size; state++)
        add_transitions(text, machine, labels, &closure, state);
    text_add(text, "\t</automaton>\n</structure>\n");
}
