/* Runs a word on a stored automaton's own labels. It uses neither classes nor lazy automata, so replaying a
 * witness checks those too. */
#include "automaton/automaton.h"

#include "base/sort.h"

#define CACHED_SYMBOLS 256
/* Distances are worked out when the run has taken this many steps for each state of the automaton. */
#define STEPS_BEFORE_DISTANCES 8

typedef enum {
    NOT_ASKED,
    MATCHES,
    DIFFERS,
} Answer;

/* A symbol of the word, and which labels have it as far as that has been asked. */
typedef struct {
    Symbol symbol;
    SymbolView view;
    uint8_t *answers;
} Reading;

typedef struct {
    const Automaton *automaton;
    const LqWord *word;
    Arena *arena;
    Reading readings[CACHED_SYMBOLS];
    uint8_t *member; /* of `next` */
    U32Vec current, next;
    size_t steps;       /* states stepped from so far */
    uint32_t *to_final; /* the fewest symbols from each state to a final one, once that pays */
} Run;

static inline Reading *reading_at(Run *run, size_t index) {
    Symbol symbol = run->word->symbols[index];
    Reading *reading = &run->readings[symbol % CACHED_SYMBOLS];
    if (G_UNLIKELY(!reading->answers || reading->symbol != symbol)) {
        size_t label_count = run->automaton->labels.count;
        reading->answers = reading->answers ? memset(reading->answers, NOT_ASKED, label_count)
                                            : new_array(run->arena, uint8_t, label_count);
        reading->symbol = symbol;
        reading->view = word_symbol_view(run->arena, run->word, index);
    }
    return reading;
}

static inline gboolean reads(const Run *run, Reading *reading, uint32_t label) {
    if (label == EPSILON)
        return FALSE;
    if (G_UNLIKELY(reading->answers[label] == NOT_ASKED))
        reading->answers[label] =
            label_has(&run->automaton->labels.items[label], &reading->view, run->arena) ? MATCHES : DIFFERS;
    return reading->answers[label] == MATCHES;
}

static inline void enter(Run *run, State state) {
    if (!run->member[state]) {
        run->member[state] = 1;
        vec_push(run->arena, &run->next, state);
    }
}

/* Closes `next` over ε-moves and makes it the current set. */
static void advance(Run *run) {
    for (size_t i = 0; run->automaton->has_epsilon && i < run->next.count; i++)
        each_move (move, moves_on(automaton_moves(run->automaton, run->next.items[i]), EPSILON))
            enter(run, move->target);
    vec_each (state, &run->next)
        run->member[*state] = 0;
    U32Vec old = run->current;
    run->current = run->next;
    run->next = old;
    run->next.count = 0;
}

/* Breadth first over the reversed moves of an automaton without ε-moves. */
static uint32_t *distances_to_final(const Automaton *automaton, Arena *arena) {
    uint32_t count = automaton->state_count, move_count = automaton->first_move[count];
    uint32_t *last_entering = new_array(arena, uint32_t, count),
             *earlier = new_array(arena, uint32_t, move_count);
    State *sources = new_array(arena, State, move_count);
    uint32_t *distances = memset(new_array(arena, uint32_t, count), 0xFF, count * sizeof(uint32_t));
    U32Vec queue = {0};
    for (State state = 0; state < count; state++) {
        for (uint32_t i = automaton->first_move[state]; i < automaton->first_move[state + 1]; i++) {
            sources[i] = state;
            earlier[i] = last_entering[automaton->moves[i].target];
            last_entering[automaton->moves[i].target] = i + 1;
        }
        if (automaton->final[state]) {
            distances[state] = 0;
            vec_push(arena, &queue, state);
        }
    }
    for (size_t at = 0; at < queue.count; at++)
        for (uint32_t i = last_entering[queue.items[at]]; i--; i = earlier[i])
            if (distances[sources[i]] == NO_ID) {
                distances[sources[i]] = distances[queue.items[at]] + 1;
                vec_push(arena, &queue, sources[i]);
            }
    return distances;
}

/* A long word can keep most states alive, though few of them can still reach a final one in time. */
static void drop_hopeless_states(Run *run, size_t remaining) {
    run->steps += run->current.count;
    if (!run->to_final && run->steps > (size_t)STEPS_BEFORE_DISTANCES * run->automaton->state_count)
        run->to_final = distances_to_final(run->automaton, run->arena);
    size_t kept = 0;
    vec_each (state, &run->current)
        if (!run->to_final || run->to_final[*state] <= remaining)
            run->current.items[kept++] = *state;
    run->current.count = kept;
}

static void read_symbol(Run *run, size_t index) {
    Reading *reading = reading_at(run, index);
    vec_each (state, &run->current) {
        Moves moves = automaton_moves(run->automaton, *state);
        each_move (move, moves)
            if (reads(run, reading, move->on))
                enter(run, move->target);
        spend(1 + (size_t)(moves.end - moves.begin));
    }
    advance(run);
}

/* Reads on for as long as there is exactly one move to take, and returns the index where that ends. */
static size_t follow_single_path(Run *run, size_t index) {
    State state = run->current.items[0];
    for (; index < run->word->length; index++) {
        Reading *reading = reading_at(run, index);
        State target = NO_STATE;
        size_t choices = 0;
        each_move (move, automaton_moves(run->automaton, state))
            if (reads(run, reading, move->on)) {
                target = move->target;
                choices++;
            }
        if (choices != 1)
            break;
        state = target;
        spend(1);
    }
    run->current.items[0] = state;
    return index;
}

gboolean automaton_run(const Automaton *automaton, const LqWord *word, RunFunc visit, void *data,
                       Arena *scratch) {
    Run run = {.automaton = automaton, .word = word, .arena = arena_new(scratch)};
    run.member = new_array(run.arena, uint8_t, automaton->state_count);
    vec_each (state, &automaton->initial)
        enter(&run, *state);
    advance(&run);
    for (size_t i = 0;; i++) {
        if (visit)
            visit(i, run.current.items, sort_unique_u32(run.current.items, run.current.count), data);
        else if (run.current.count == 1 && !automaton->has_epsilon)
            i = follow_single_path(&run, i);
        else if (!automaton->has_epsilon)
            drop_hopeless_states(&run, word->length - i);
        if (i == word->length || !run.current.count)
            break;
        read_symbol(&run, i);
    }
    gboolean accepted = FALSE;
    vec_each (state, &run.current)
        accepted |= automaton->final[*state];
    arena_free(run.arena);
    return accepted;
}
