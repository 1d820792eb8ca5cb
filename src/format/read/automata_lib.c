/* Both kinds of automaton declare their states and symbols, and have a table by state and then by symbol. A
 * cell of a finite automaton holds targets. That of a pushdown automaton maps the top of the stack to moves,
 * each a target and what replaces the top. */
#include "format/read/automata_lib.h"

#include "automaton/options.h"
#include "base/text.h"
#include "format/read/building.h"
#include "grammar/pushdown.h"

/* What a list of the document declares, numbered in its order. */
typedef struct {
    const char *key;
    Names names;
} Declared;

typedef struct {
    State from;
    uint32_t symbol; /* or EPSILON */
    json_t *value;
    const json_t *row;
} Cell;

typedef struct {
    const JsonDocument *document;
    Declared states, symbols, stack_symbols;
    const char *epsilon; /* the symbol that stands for the empty word, or NULL */
    U32Vec initial, final;
    VEC(Cell) cells;
} Tuple;

/* Python's states and symbols may be numbers, which become strings where they are keys. */
static const char *name_of(const JsonDocument *document, const json_t *value, const json_t *container) {
    if (json_is_integer(value))
        return arena_printf(document->arena, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (!json_is_string(value))
        json_document_fail(document, value, container, "expected a name: a string or a whole number");
    return json_string_value(value);
}

static gboolean is_empty_word(const Tuple *tuple, const char *symbol) {
    return !*symbol || g_strcmp0(symbol, tuple->epsilon) == 0;
}

static void declare(Tuple *tuple, Declared *declared, const char *key) {
    const JsonDocument *document = tuple->document;
    const json_t *list = json_document_member(document, document->root, key, JSON_ARRAY);
    *declared = (Declared){.key = key, .names.arena = document->arena};
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *name = name_of(document, json_array_get(list, i), list);
        if (declared != &tuple->symbols || !is_empty_word(tuple, name))
            names_add(&declared->names, name, strlen(name));
    }
}

static uint32_t declared_id(const Tuple *tuple, const Declared *declared, const char *name,
                            const json_t *value, const json_t *container) {
    Arena *arena = tuple->document->arena;
    uint32_t id = names_find(&declared->names, name, strlen(name));
    if (id == NO_ID)
        json_document_fail(
            tuple->document, value, container,
            arena_printf(arena, "\"%s\" is not listed in \"%s\"", visible_name(arena, name), declared->key));
    return id;
}

static uint32_t id_of(const Tuple *tuple, const Declared *declared, const json_t *value,
                      const json_t *container) {
    return declared_id(tuple, declared, name_of(tuple->document, value, container), value, container);
}

/* One name, a list of them, or null for none. */
static U32Vec ids_of(const Tuple *tuple, const Declared *declared, const json_t *value,
                     const json_t *container) {
    U32Vec ids = {0};
    if (!value || json_is_null(value))
        return ids;

    size_t count = json_is_array(value) ? json_array_size(value) : 1;
    for (size_t i = 0; i < count; i++) {
        const json_t *item = json_is_array(value) ? json_array_get(value, i) : value;
        vec_push(tuple->document->arena, &ids, id_of(tuple, declared, item, container));
    }
    return ids;
}

static void read_declarations(Tuple *tuple) {
    const JsonDocument *document = tuple->document;
    const json_t *root = document->root, *initial = json_object_get(root, "initial_state");
    declare(tuple, &tuple->states, "states");
    if (json_object_get(root, "epsilon_symbol"))
        tuple->epsilon =
            json_string_value(json_document_member(document, root, "epsilon_symbol", JSON_STRING));
    declare(tuple, &tuple->symbols, "input_symbols");

    /* PrairieLearn, which has a list of initial states, writes e by default. */
    if (!tuple->epsilon && json_is_array(initial) && names_find(&tuple->symbols.names, "e", 1) == NO_ID)
        tuple->epsilon = "e";

    const json_t *final = json_document_member(document, root, "final_states", JSON_ARRAY);
    tuple->initial = ids_of(tuple, &tuple->states, initial, root);
    tuple->final = ids_of(tuple, &tuple->states, final, root);
}

static void read_row(Tuple *tuple, const char *name, json_t *row, const json_t *table) {
    Cell cell = {.from = declared_id(tuple, &tuple->states, name, row, table), .row = row};
    if (!json_is_object(row))
        json_document_fail(tuple->document, row, table,
                           "expected an object that gives each symbol its target");

    for (void *member = json_object_iter(row); member; member = json_object_iter_next(row, member)) {
        const char *symbol = json_object_iter_key(member);
        cell.value = json_object_iter_value(member);
        cell.symbol = EPSILON;
        if (!is_empty_word(tuple, symbol))
            cell.symbol = declared_id(tuple, &tuple->symbols, symbol, cell.value, row);
        vec_push(tuple->document->arena, &tuple->cells, cell);
    }
}

static LqLanguage *finite_automaton(Arena *holder, const Tuple *tuple) {
    Builder *builder = builder_new(holder);
    vec_each (name, &tuple->states.names.list)
        field_state(builder, field_of(*name));
    vec_each (name, &tuple->symbols.names.list)
        field_symbol(builder, field_of(*name));
    vec_each (state, &tuple->initial)
        builder_set_initial(builder, *state);
    vec_each (state, &tuple->final)
        builder_set_final(builder, *state);

    vec_each (cell, &tuple->cells) {
        U32Vec targets = ids_of(tuple, &tuple->states, cell->value, cell->row);
        vec_each (target, &targets)
            builder_add_move(builder, cell->from, cell->symbol, *target);
    }
    return finish_reading(builder, tuple->document->source, "name one as \"initial_state\"");
}

/* To automata-lib, "both" means that either will do. */
static Acceptance acceptance_of(const JsonDocument *document) {
    const json_t *mode = json_object_get(document->root, "acceptance_mode");
    const char *name = mode ? json_string_value(mode) : "both";
    if (!g_strcmp0(name, "final_state"))
        return ACCEPTANCE_FINAL;
    if (!g_strcmp0(name, "empty_stack"))
        return ACCEPTANCE_EMPTY;
    if (g_strcmp0(name, "both") != 0)
        json_document_fail(document, mode, document->root,
                           "\"acceptance_mode\" is final_state, empty_stack or both");
    return ACCEPTANCE_EITHER;
}

/* A list of symbols, or a string whose characters they are. */
static U32Vec pushes_of(Arena *arena, const Tuple *tuple, const json_t *value, const json_t *move) {
    U32Vec pushes = {0};
    if (!json_is_array(value) && !json_is_string(value))
        json_document_fail(tuple->document, value, move, "expected what is pushed: a list or a string");
    for (size_t i = 0; i < json_array_size(value); i++, spend(4))
        vec_push(arena, &pushes, id_of(tuple, &tuple->stack_symbols, json_array_get(value, i), value));

    for (const char *at = json_string_value(value); at && *at; at = g_utf8_next_char(at), spend(4)) {
        const char *name = arena_strndup(tuple->document->arena, at, (size_t)(g_utf8_next_char(at) - at));
        vec_push(arena, &pushes, declared_id(tuple, &tuple->stack_symbols, name, value, move));
    }
    return pushes;
}

/* `pairs` is a target and what is pushed, or a list of such pairs. */
static void add_moves(Pushdown *pushdown, const Tuple *tuple, PushdownMove move, const json_t *pairs,
                      const json_t *container) {
    gboolean is_list =
        json_is_array(pairs) && (!json_array_size(pairs) || json_is_array(json_array_get(pairs, 0)));
    size_t count = is_list ? json_array_size(pairs) : 1;
    for (size_t i = 0; i < count; i++, spend(10)) {
        const json_t *pair = is_list ? json_array_get(pairs, i) : pairs;
        if (json_array_size(pair) != 2)
            json_document_fail(tuple->document, pair, container,
                               "expected a move: a state and what is pushed");
        move.to = id_of(tuple, &tuple->states, json_array_get(pair, 0), pair);
        move.pushes = pushes_of(pushdown->object.arena, tuple, json_array_get(pair, 1), pair);
        vec_push(pushdown->object.arena, &pushdown->moves, move);
    }
}

static void add_cell(Pushdown *pushdown, const Tuple *tuple, const Cell *cell) {
    Arena *arena = pushdown->object.arena;
    if (!json_is_object(cell->value))
        json_document_fail(tuple->document, cell->value, cell->row,
                           "expected an object that gives each stack symbol its moves");

    for (void *top = json_object_iter(cell->value); top; top = json_object_iter_next(cell->value, top)) {
        const json_t *pairs = json_object_iter_value(top);
        PushdownMove move = {.from = cell->from};
        if (cell->symbol != EPSILON)
            vec_push(arena, &move.reads, pushdown->alphabet.items[cell->symbol]);
        vec_push(arena, &move.pops,
                 declared_id(tuple, &tuple->stack_symbols, json_object_iter_key(top), pairs, cell->value));
        add_moves(pushdown, tuple, move, pairs, cell->value);
    }
}

static void read_stack(Pushdown *pushdown, Tuple *tuple) {
    const JsonDocument *document = tuple->document;
    const json_t *root = document->root;
    declare(tuple, &tuple->stack_symbols, "stack_symbols");
    if (names_find(&tuple->stack_symbols.names, "", 0) != NO_ID)
        json_document_fail(document, json_object_get(root, "stack_symbols"), root,
                           "a stack symbol cannot be the empty string");
    vec_each (name, &tuple->stack_symbols.names.list)
        names_add(&pushdown->stack_symbols, *name, strlen(*name));

    const json_t *bottom = json_document_member(document, root, "initial_stack_symbol", JSON_STRING);
    vec_push(pushdown->object.arena, &pushdown->first_stack,
             id_of(tuple, &tuple->stack_symbols, bottom, root));
}

static LqLanguage *pushdown_automaton(Arena *holder, Tuple *tuple, const LqOptions *options) {
    const JsonDocument *document = tuple->document;
    if (!tuple->initial.count)
        fail_at(document->source, NULL, "name one as \"initial_state\"",
                "the automaton has no initial state");

    Pushdown *pushdown = pushdown_new(document->arena, options->accept_by, acceptance_of(document));
    Arena *arena = pushdown->object.arena;
    read_stack(pushdown, tuple);
    vec_each (name, &tuple->symbols.names.list)
        vec_push(arena, &pushdown->alphabet, label_symbol(arena, *name, strlen(*name)));
    vec_each (name, &tuple->states.names.list)
        vec_push(arena, &pushdown->states, (PushdownState){.name = arena_strdup(arena, *name)});
    vec_each (state, &tuple->initial)
        pushdown->states.items[*state].initial = TRUE;
    vec_each (state, &tuple->final)
        pushdown->states.items[*state].final = TRUE;

    vec_each (cell, &tuple->cells)
        add_cell(pushdown, tuple, cell);
    return pushdown_language(holder, document->source, pushdown, options);
}

LqLanguage *automata_lib_read(Arena *holder, const JsonDocument *document, const LqOptions *options) {
    if (json_object_get(document->root, "tape_symbols"))
        refuse_at(document->source, NULL, NULL,
                  "this is a Turing machine, not a finite or pushdown automaton");

    Tuple tuple = {.document = document};
    read_declarations(&tuple);
    json_t *table = json_document_member(document, document->root, "transitions", JSON_OBJECT);
    for (void *row = json_object_iter(table); row; row = json_object_iter_next(table, row))
        read_row(&tuple, json_object_iter_key(row), json_object_iter_value(row), table);

    if (json_object_get(document->root, "stack_symbols"))
        return pushdown_automaton(holder, &tuple, options);
    return finite_automaton(holder, &tuple);
}
