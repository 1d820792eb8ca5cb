#include "construct/grid.h"

#include "base/sort.h"

#define MOST_SYMBOL_COLUMNS 40
#define GAP 2

void grid_add_columns(Arena *arena, Grid *grid, const Machine *machine, const char *epsilon,
                      const char *(*title)(Arena *arena, const Label *label)) {
    uint32_t count = machine->lazy->class_count;
    Label *labels = new_array(arena, Label, count);
    size_t characters = 0;
    for (uint32_t id = 0; id < count; id++) {
        labels[id] = class_label(machine->classes, id, arena);
        characters += labels[id].kind == LABEL_CHARS ? charset_size(labels[id].chars) : 0;
    }
    VEC(uint64_t) order = {0};
    for (uint32_t id = 0; id < count && labels[id].kind == LABEL_CHARS; id++) {
        const Range *range = labels[id].chars.ranges, *end = range + labels[id].chars.count;
        if (characters > MOST_SYMBOL_COLUMNS)
            vec_push(arena, &order, pair_key(class_symbol(machine->classes, id), id));
        for (; characters <= MOST_SYMBOL_COLUMNS && range < end; range++)
            for (uint32_t character = range->first; character <= range->last; character++)
                vec_push(arena, &order, pair_key(character, id));
    }
    sort_unique_u64(order.items, order.count);
    vec_each (key, &order) {
        uint32_t character = (uint32_t)(*key >> 32), id = (uint32_t)*key;
        Label label = characters > MOST_SYMBOL_COLUMNS
                          ? labels[id]
                          : label_chars(charset_range(arena, character, character));
        vec_push(arena, &grid->columns, (GridColumn){title(arena, &label), id});
    }
    for (uint32_t id = 0; id < count; id++)
        if (labels[id].kind != LABEL_CHARS)
            vec_push(arena, &grid->columns, (GridColumn){title(arena, &labels[id]), id});
    if (machine_has_epsilon(machine))
        vec_push(arena, &grid->columns, (GridColumn){epsilon, EPSILON});
}

static void add_targets(Text *cell, const Grid *grid, const Machine *machine, Moves moves) {
    gboolean several = moves.end - moves.begin > 1;
    each_move (move, moves) {
        text_add(cell, move > moves.begin ? "," : several ? "{" : "");
        text_add_state(cell, machine, move->target);
    }
    text_add(cell, several ? "}" : moves.begin == moves.end ? grid->none : "");
}

/* Row 0 is the header, and column 0 names the states. */
static const char *cell_at(Text *cell, const Grid *grid, const Machine *machine, size_t row, size_t column) {
    if (!row)
        return column ? grid->columns.items[column - 1].title : grid->corner;
    State first = machine->lazy->initial.items[0];
    State state = row == 1 ? first : (State)(row - 1 - (row - 1 <= first));
    cell->bytes.count = 0;
    if (column) {
        add_targets(cell, grid, machine,
                    moves_on(lazy_moves(machine->lazy, state), grid->columns.items[column - 1].on));
    } else {
        text_add(cell,
                 grid->marks[2 * machine_is_initial(machine, state) + lazy_is_final(machine->lazy, state)]);
        text_add_state(cell, machine, state);
    }
    spend(8 + cell->bytes.count);
    return text_string(cell);
}

static size_t width_of(const char *text) {
    size_t width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += 1 + (*text & 0x80 && g_unichar_iswide(g_utf8_get_char(text)));
    return width;
}

void text_add_grid(Text *text, const Grid *grid, const Machine *machine) {
    Text room = {.arena = text->arena};
    size_t rows = (size_t)machine_size(machine) + 1, last = grid->columns.count;
    size_t *widths = new_array(text->arena, size_t, last + 1);
    for (size_t row = 0; !grid->is_csv && row < rows; row++)
        for (size_t column = 0; column < last; column++) {
            size_t width = width_of(cell_at(&room, grid, machine, row, column));
            widths[column] = MAX(widths[column], width);
        }
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column <= last; column++) {
            const char *cell = cell_at(&room, grid, machine, row, column);
            const char *quote = grid->is_csv && strchr(cell, ',') ? "\"" : "";
            text_add(text, quote);
            text_add(text, cell);
            text_add(text, quote);
            if (column == last || grid->is_csv)
                text_add(text, column == last ? "\n" : ",");
            else
                vec_extend(text->arena, &text->bytes,
                           text->bytes.count + widths[column] + GAP - width_of(cell), ' ');
        }
}
