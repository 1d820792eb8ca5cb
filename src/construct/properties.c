#include "construct/properties.h"

#include "base/limits.h"
#include "construct/count.h"
#include "construct/minimize.h"
#include "construct/transform.h"

/* Σₐ 2^|Q(a)| − |Σ| + 1: a word that ends with a reaches a subset of Q(a), the states entered on a. */
static const char *subset_bound(Arena *arena, const Machine *machine) {
    Lazy *lazy = machine->lazy;
    uint32_t *entered_on = new_array(arena, uint32_t, machine_size(machine)); /* plus 1 */
    uint32_t *entered = new_array(arena, uint32_t, lazy->class_count);
    for (State state = 0; state < machine_size(machine); state++)
        each_move (move, lazy_moves(lazy, state)) {
            if (move->on == EPSILON || (entered_on[move->target] && entered_on[move->target] != move->on + 1))
                return NULL;
            entered[move->on] += !entered_on[move->target];
            entered_on[move->target] = move->on + 1;
        }
    mpz_ptr bound = number_new(arena), term = number_new(arena);
    mpz_set_ui(bound, 1);
    for (uint32_t id = 0; id < lazy->class_count; id++) {
        class_size(machine->classes, id, term);
        if (entered[id] && mpz_cmp_ui(term, 1) > 0)
            return NULL;
        mpz_ui_pow_ui(term, 2, entered[id]);
        mpz_add(bound, bound, term);
        mpz_sub_ui(bound, bound, 1);
    }
    return number_text(arena, bound);
}

static const char *symbol_count(Arena *arena, const Classes *classes) {
    mpz_ptr total = number_new(arena), size = number_new(arena);
    for (uint32_t id = 0; id < classes_count(classes); id++) {
        class_size(classes, id, size);
        mpz_add(total, total, size);
    }
    return number_text(arena, total);
}

Properties properties_of(Arena *arena, LqLanguage *language, const LqOptions *options) {
    Properties properties = {.machine = machine_of(arena, language, options, NULL)};
    const Machine *machine = &properties.machine;
    const Automaton *stored = options->alphabet || options->ignore ? NULL : language_as_automaton(language);
    properties.transitions = stored ? stored->first_move[stored->state_count] : machine->lazy->move_count;
    properties.symbols = symbol_count(arena, machine->classes);
    properties.complete = machine_is_complete(machine);
    properties.subset_bound = subset_bound(arena, machine);
    const uint8_t *accessible = accessible_states(arena, machine), *live = live_states(arena, machine);
    for (State state = 0; state < machine_size(machine); state++, spend(4)) {
        Moves empty = moves_on(lazy_moves(machine->lazy, state), EPSILON);
        properties.epsilon_moves += (size_t)(empty.end - empty.begin);
        properties.final_states += lazy_is_final(machine->lazy, state);
        if (!accessible[state])
            vec_push(arena, &properties.unreachable, state);
        if (!live[state])
            vec_push(arena, &properties.dead, state);
    }
    if (machine->lazy->deterministic && !properties.unreachable.count && properties.dead.count <= 1) {
        size_t classes;
        equivalence_classes(arena, machine->lazy, &classes);
        properties.minimal = classes + properties.dead.count == machine_size(machine);
    }
    return properties;
}

static void measure(Arena *scratch, void *data) {
    Properties *properties = data;
    const Machine *machine = &properties->machine;
    Lazy *dfa = machine->lazy;
    if (!dfa->deterministic) {
        dfa = power_lazy(closed_subsets(scratch, machine));
        for (State state = 0; state < dfa->states.count; state++) {
            if (dfa->states.count > LIMIT_COUNTED_SUBSETS)
                return;
            lazy_moves(dfa, state);
        }
    }
    properties->subset_states =
        dfa->states.count - (dfa == machine->lazy ? properties->unreachable.count : 0);
    properties->has_subsets = TRUE;
    properties->minimal_states = states_with_sink(lazy_minimize(scratch, dfa));
    properties->has_minimal = TRUE;
}

void measure_dfas(Properties *properties) {
    attempt(UINT64_MAX / 4, measure, properties);
}
