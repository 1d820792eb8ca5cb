#include "automaton/automaton.h"

#include "base/limits.h"
#include "base/sort.h"

/* Unfolding at once costs no more than reading did, unless labels stand for many classes each. */
#define EAGER_GROWTH 8
#define EAGER_MOVES 4096

static void classify(const LqLanguage *language, Classifier *classifier) {
    vec_each (label, &((const Automaton *)language)->labels)
        classifier_declare(classifier, label);
}

typedef struct {
    Lazy lazy;
    const Automaton *automaton;
    const ClassList *classes_of_label;
} Unfolding;

static ClassList classes_of_move(const ClassList *classes_of_label, Move move) {
    static const uint32_t epsilon = EPSILON;
    return move.on == EPSILON ? (ClassList){&epsilon, 1} : classes_of_label[move.on];
}

static void expand(Lazy *lazy, State state) {
    const Unfolding *self = (Unfolding *)lazy;
    each_move (move, automaton_moves(self->automaton, state)) {
        ClassList list = classes_of_move(self->classes_of_label, *move);
        for (size_t i = 0; i < list.count; i++)
            lazy_emit(lazy, list.ids[i], move->target);
    }
}

static Lazy *unfold_on_demand(const Automaton *automaton, const ClassList *classes_of_label,
                              uint32_t class_count, Arena *arena) {
    static const LazyOps ops = {.expand = expand};
    Unfolding *self = new_struct(arena, Unfolding);
    lazy_init(&self->lazy, &ops, arena, class_count);
    self->automaton = automaton;
    self->classes_of_label = classes_of_label;
    for (State state = 0; state < automaton->state_count; state++)
        lazy_add_state(&self->lazy, automaton->final[state] ? STATE_FINAL : 0);
    return &self->lazy;
}

/* `room` receives the moves; NULL means that label i is class i, and the automaton's own moves serve. */
static Lazy *unfold_at_once(const Automaton *automaton, const ClassList *classes_of_label,
                            uint32_t class_count, Move *room, Arena *arena) {
    Lazy *lazy = lazy_new_whole(arena, class_count, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++) {
        Moves moves = automaton_moves(automaton, state);
        if (room) {
            size_t count = 0;
            each_move (move, moves) {
                ClassList list = classes_of_move(classes_of_label, *move);
                for (size_t i = 0; i < list.count; i++)
                    room[count++] = (Move){.target = move->target, .on = list.ids[i]};
            }
            count = moves_sort(room, count);
            moves = (Moves){room, room + count};
            room += count;
            spend(count);
        }
        lazy->states.items[state] = (LazyState){moves.begin, (uint32_t)(moves.end - moves.begin),
                                                automaton->final[state] ? STATE_FINAL : 0};
    }
    return lazy;
}

Lazy *automaton_unfold_raw(const Automaton *automaton, const Classes *classes, Arena *arena) {
    ClassList *classes_of_label = new_array(arena, ClassList, automaton->labels.count);
    gboolean identical = TRUE, single = TRUE;
    for (size_t i = 0; i < automaton->labels.count; i++) {
        ClassList list = classes_of_label[i] = classes_in(classes, &automaton->labels.items[i], arena);
        identical &= list.count == 1 && list.ids[0] == i;
        single &= list.count == 1;
    }
    size_t stored = automaton->first_move[automaton->state_count], total = single ? stored : 0;
    for (size_t i = 0; !single && i < stored; i++)
        total += classes_of_move(classes_of_label, automaton->moves[i]).count;

    uint32_t class_count = classes_count(classes);
    Lazy *lazy = total > EAGER_GROWTH * stored + EAGER_MOVES
                     ? unfold_on_demand(automaton, classes_of_label, class_count, arena)
                     : unfold_at_once(automaton, classes_of_label, class_count,
                                      identical ? NULL : new_array(arena, Move, total), arena);
    vec_each (state, &automaton->initial)
        lazy_add_initial(lazy, *state);
    if (lazy->whole)
        lazy_finish_whole(lazy);
    return lazy;
}

static Lazy *unfold(const LqLanguage *language, const Classes *classes, Arena *arena) {
    const Automaton *automaton = (const Automaton *)language;
    Lazy *raw = automaton_unfold_raw(automaton, classes, arena);
    return automaton->has_epsilon ? lazy_without_epsilon(arena, raw) : raw;
}

static gboolean accepts(const LqLanguage *language, const LqWord *word, const Classes *sigma,
                        Arena *scratch) {
    (void)sigma;
    return automaton_run((const Automaton *)language, word, NULL, NULL, scratch);
}

static const LanguageOps automaton_ops = {.classify = classify, .unfold = unfold, .accepts = accepts};

const Automaton *language_as_automaton(const LqLanguage *language) {
    return language->ops == &automaton_ops ? (const Automaton *)language : NULL;
}

Automaton *automaton_new(Arena *holder) {
    Automaton *automaton = language_new(holder, &automaton_ops, sizeof *automaton);
    automaton->name_prefix = "q";
    return automaton;
}

const char *automaton_state_name(const Automaton *automaton, State state, Arena *arena) {
    if (automaton->names && automaton->names[state])
        return automaton->names[state];
    return arena_printf(arena, "%s%u", automaton->name_prefix,
                        automaton->numbers ? automaton->numbers[state] : state);
}

static Move *group_by_source(Arena *arena, uint32_t *first, uint32_t state_count, const State *sources,
                             const Move *moves, size_t count) {
    Move *grouped = new_array(arena, Move, count);
    for (size_t i = 0; i < count; i++)
        grouped[first[sources[i]]++] = moves[i];
    memmove(first + 1, first, state_count * sizeof *first);
    first[0] = 0;
    return grouped;
}

void automaton_set_moves(Automaton *automaton, const State *sources, Move *moves, size_t count,
                         size_t capacity) {
    if (count > LIMIT_STATES)
        fail(LQ_ERROR_UNSUPPORTED, "the automaton has more than the limit of %u transitions", LIMIT_STATES);
    Arena *arena = automaton->language.object.arena;
    uint32_t *first = new_array(arena, uint32_t, (size_t)automaton->state_count + 1);
    gboolean grouped = count > 0;
    for (size_t i = 0; i < count; i++) {
        first[sources[i] + 1]++;
        grouped &= !i || sources[i - 1] <= sources[i];
    }
    for (State state = 0; state < automaton->state_count; state++)
        first[state + 1] += first[state];
    automaton->moves = moves;
    if (!grouped) {
        automaton->moves = group_by_source(arena, first, automaton->state_count, sources, moves, count);
        arena_release(arena, moves, capacity * sizeof *moves);
    }

    uint32_t kept = 0;
    for (State state = 0; state < automaton->state_count; state++) {
        Move *own = automaton->moves + first[state];
        size_t distinct = moves_sort(own, first[state + 1] - first[state]);
        if (kept != first[state])
            memmove(automaton->moves + kept, own, distinct * sizeof *own);
        first[state] = kept;
        kept += (uint32_t)distinct;
        automaton->has_epsilon |= distinct && automaton->moves[kept - 1].on == EPSILON;
        spend(distinct);
    }
    first[automaton->state_count] = kept;
    automaton->first_move = first;
}

Automaton *automaton_from_lazy(Arena *holder, Lazy *lazy, const Classes *classes) {
    lazy_expand_all(lazy);
    size_t move_count = 0;
    vec_each (state, &lazy->states)
        move_count += state->move_count;
    if (move_count > LIMIT_STATES)
        fail(LQ_ERROR_MEMORY, "the limit of %u transitions was reached", LIMIT_STATES);
    Automaton *automaton = automaton_new(holder);
    Arena *arena = automaton->language.object.arena;
    for (uint32_t id = 0; id < classes_count(classes); id++) {
        Label label = class_label(classes, id, holder);
        vec_push(arena, &automaton->labels, label_copy(arena, &label));
    }
    vec_each (state, &lazy->initial)
        vec_push(arena, &automaton->initial, *state);
    automaton->initial.count = sort_unique_u32(automaton->initial.items, automaton->initial.count);
    uint32_t count = automaton->state_count = (uint32_t)lazy->states.count, stored = 0;
    automaton->final = new_array(arena, uint8_t, count);
    automaton->first_move = new_array(arena, uint32_t, (size_t)count + 1);
    automaton->moves = new_array(arena, Move, move_count);
    for (State state = 0; state < count; state++) {
        each_move (move, lazy_moves(lazy, state)) {
            automaton->moves[stored++] = *move;
            automaton->has_epsilon |= move->on == EPSILON;
        }
        automaton->first_move[state + 1] = stored;
        automaton->final[state] = (uint8_t)lazy_is_final(lazy, state);
        spend(1 + stored - automaton->first_move[state]);
    }
    return automaton;
}
