/* Stored automata, with their own labels and state names, and how to build them. */
#pragma once

#include "automaton/language.h"

typedef struct {
    LqLanguage language;
    uint32_t state_count;
    VEC(Label) labels;    /* its alphabet; some may be on no move */
    U32Vec initial;       /* ascending */
    uint8_t *final;       /* 0 or 1 for each state */
    uint32_t *first_move; /* state_count + 1 offsets into `moves` */
    Move *moves;          /* on a label's index or on EPSILON */
    gboolean has_epsilon;
    uint32_t inner_count; /* the last so many states lie inside labels of several symbols */

    /* A state is called names[state] if there is one, else the prefix and its number. */
    const char **names;
    const char *name_prefix;
    const uint32_t *numbers; /* NULL: a state's number is its index */
} Automaton;

/* NULL if the language is of another kind. */
const Automaton *language_as_automaton(const LqLanguage *language);

static inline Moves automaton_moves(const Automaton *automaton, State state) {
    return (Moves){automaton->moves + automaton->first_move[state],
                   automaton->moves + automaton->first_move[state + 1]};
}

const char *automaton_state_name(const Automaton *automaton, State state, Arena *arena);

/* Like language_unfold(), but it keeps the automaton's state numbers and its EPSILON moves. */
Lazy *automaton_unfold_raw(const Automaton *automaton, const Classes *classes, Arena *arena);

/* Calls `visit` with the sorted, ε-closed set of states after each prefix of the word, from the empty one up
 * to the whole word or the first empty set. Returns whether the word is accepted. `visit` may be NULL. */
typedef void (*RunFunc)(size_t prefix_length, const State *states, size_t count, void *data);
gboolean automaton_run(const Automaton *automaton, const LqWord *word, RunFunc visit, void *data,
                       Arena *scratch);

/* For a reader that fills in the members itself. `sources[i]` is the source of `moves[i]`, and `moves`, an
 * array of the automaton's arena with `capacity` elements, is taken over. */
Automaton *automaton_new(Arena *holder);
void automaton_set_moves(Automaton *automaton, const State *sources, Move *moves, size_t count,
                         size_t capacity);

typedef struct Builder Builder;

/* `holder` holds the builder, and the first reference to the automaton. */
Builder *builder_new(Arena *holder);
/* The language under construction, for language_warn(). */
LqLanguage *builder_language(Builder *builder);

/* A new state. Its name may repeat another's, or be NULL for "q" and its index. */
State builder_add_state(Builder *builder, const char *name);
/* The state that this function gave that name before, or a new one. */
State builder_state(Builder *builder, const char *name, size_t length);
void builder_set_initial(Builder *builder, State state);
void builder_set_final(Builder *builder, State state);

/* These add to the alphabet and return the label's index. The label is copied. */
uint32_t builder_label(Builder *builder, const Label *label);
uint32_t builder_symbol(Builder *builder, const char *name, size_t length);

/* `label` is an index or EPSILON. */
void builder_add_move(Builder *builder, State source, uint32_t label, State target);
Automaton *builder_finish(Builder *builder);

/* All of a lazy automaton, with the same states and a label for each class: label i is class i. */
Automaton *automaton_from_lazy(Arena *holder, Lazy *lazy, const Classes *classes);
