/* Rules are paired by their names, or as renamed. Those that are written alike all the way down are the same,
 * and only the others have their languages compared. A rule that differs though its own text does not is
 * traced to the rules that it names. */
#include "check/diff.h"

#include "check/diff/languages.h"
#include "check/diff/lexer.h"
#include "check/diff/sample_text.h"
#include "check/diff/uncompared.h"
#include "grammar/model/reach.h"
#include "grammar/model/structure.h"

/* In units of spend(), for each version. */
#define SAMPLING_EFFORT 200000000u

/* Sets `rewritten` and `is_identical`. */
static void compare_texts(Arena *scratch, RuleChanges *changes) {
    VEC(RuleChange *) paired = {0};
    VEC(RulePair) pairs = {0};
    vec_each (change, changes) {
        if (!change->old || !change->new)
            continue;
        change->rewritten = !written_alike(scratch, change->old->body, change->new->body);
        vec_push(scratch, &paired, change);
        vec_push(scratch, &pairs, (RulePair){.a = change->old, .b = change->new});
    }
    compare_structures(scratch, pairs.items, pairs.count);
    for (size_t i = 0; i < pairs.count; i++)
        paired.items[i]->is_identical = pairs.items[i].identical;
}

static gboolean inherits_its_change(const RuleChange *change) {
    return change->change != LQ_CHANGE_SAME && !change->rewritten;
}

/* The rules that this one names, itself or in its helpers, and whose keys are `differing`. */
static void add_causes(Arena *arena, Arena *scratch, RuleChange *change, const Reach *reach,
                       const Names *differing) {
    KeyTable seen = {.arena = scratch};
    key_intern(&seen, reach_number(reach, change->new));
    for (size_t i = 0; i < seen.keys.count; i++) {
        const Reached *reached = &reach->rules.items[seen.keys.items[i]];
        const Rule *rule = reached->rule;
        if (rule == change->new || rule->origin == RULE_HELPER) {
            vec_each (use, &reached->uses)
                key_intern(&seen, use->rule);
        } else if (names_have(differing, rule->key)) {
            vec_push(arena, &change->causes, rule->name);
        }
    }
}

static void find_causes(Arena *arena, Arena *scratch, RuleChanges *changes) {
    Names differing = {.arena = scratch};
    VEC(const Rule *) inheriting = {0};
    vec_each (change, changes) {
        const char *key = latest_version(change)->key;
        if (change->change != LQ_CHANGE_SAME)
            names_add(&differing, key, strlen(key));
        if (inherits_its_change(change))
            vec_push(scratch, &inheriting, change->new);
    }

    const Reach *reach = reach_new(scratch, inheriting.items, inheriting.count);
    vec_each (change, changes)
        if (inherits_its_change(change))
            add_causes(arena, scratch, change, reach, &differing);
}

typedef struct {
    Arena *holder;
    const Grammar *grammar;
    VEC(Surplus *) surpluses;
} Sampling;

static void spell_samples(Arena *scratch, void *data) {
    const Sampling *work = data;
    Sampler *sampler = sampler_new(scratch, work->grammar);
    vec_each (surplus, &work->surpluses)
        (*surplus)->sample = sample_text(work->holder, sampler, (*surplus)->word);
}

static void add_samples(Arena *holder, const Pairing *pairing, const Version *version, RuleChanges *changes) {
    Sampling work = {.holder = holder, .grammar = version->grammar};
    vec_each (change, changes) {
        Surplus *surplus = version == &pairing->old ? &change->lost : &change->gained;
        if (surplus->word && surplus->word->over_tokens)
            vec_push(pairing->arena, &work.surpluses, surplus);
    }
    if (work.surpluses.count && version->grammar->tokens.count)
        attempt(SAMPLING_EFFORT, spell_samples, &work);
}

static gboolean is_hidden(const Surplus *restricted, const Surplus *whole) {
    return restricted->verdict == LQ_HOLDS && whole->verdict == LQ_FAILS;
}

/* Compares the rules once more, with all their words. */
static RuleChanges find_hidden(Arena *holder, const Pairing *pairing, const RuleChanges *changes,
                               const LqOptions *options) {
    RuleChanges again = {0}, hidden = {0};
    vec_each (change, changes)
        vec_push(pairing->arena, &again, *change);
    LqOptions unrestricted = *options;
    unrestricted.alphabet = NULL;
    unrestricted.ignore = NULL;
    diff_languages(holder, pairing->old.grammar, pairing->new.grammar, &again, &unrestricted);

    for (size_t i = 0; i < changes->count; i++) {
        const RuleChange *restricted = &changes->items[i], *whole = &vec_at(&again, i);
        if (is_hidden(&restricted->lost, &whole->lost) || is_hidden(&restricted->gained, &whole->gained))
            vec_push(holder, &hidden, *whole);
    }
    return hidden;
}

GrammarDiff grammar_diff(Arena *arena, const Grammar *old, const Grammar *new, const LqOptions *options) {
    Arena *scratch = arena_new(arena);
    Pairing pairing = pairing_new(scratch, old, new);
    find_renames(&pairing);
    GrammarDiff diff = {.rules = pair_rules(arena, &pairing)};
    compare_texts(scratch, &diff.rules);
    diff_languages(arena, old, new, &diff.rules, options);
    if (options->alphabet || options->ignore)
        diff.hidden = find_hidden(arena, &pairing, &diff.rules, options);
    add_samples(arena, &pairing, &pairing.old, &diff.rules);
    add_samples(arena, &pairing, &pairing.new, &diff.rules);
    find_causes(arena, scratch, &diff.rules);
    diff_lexer(arena, &pairing, options, &diff);
    diff.rules = part_renamed_rules(arena, &pairing, &diff.rules);

    diff_precedence(arena, &pairing, &diff);
    diff_asides(arena, &pairing, &diff);
    arena_free(scratch);
    return diff;
}
