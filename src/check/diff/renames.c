/* A rule that only one version has is a stray. Two strays are taken for one renamed rule if they are written
 * alike, or if they stand in the same place in rules that are, where any stray matches any other:
 *
 *     call = name args            call = name arguments
 *     args = "(" [list] ")"       arguments = "(" list ")" / "()"
 *
 * These are guesses of our own. A wrong one does no harm, since the pair is then compared like any other. */
#include "check/diff/pairing.h"

#include "grammar/model/spelling.h"
#include "grammar/model/tokens.h"

/* A body with a question mark for each stray that it names. */
typedef struct {
    const Pairing *pairing;
    const Version *version;
    const char *text;
    Rules strays;
} Skeleton;

static gboolean is_stray(const Pairing *pairing, const Version *version, const Rule *rule) {
    gboolean is_literal_token = rule->origin == RULE_IMPLIED && rule->is_token;
    return (rule->origin == RULE_WRITTEN || is_literal_token) && rule_counts(version, rule) &&
           !counterpart(pairing, version, rule);
}

static const char *name_unless_stray(const Rule *rule, void *data) {
    Skeleton *skeleton = data;
    if (!is_stray(skeleton->pairing, skeleton->version, rule))
        return rule->key;
    vec_push(skeleton->pairing->arena, &skeleton->strays, (Rule *)rule);
    return "?";
}

static Skeleton skeleton_of(const Pairing *pairing, const Version *version, const Rule *rule) {
    Skeleton skeleton = {.pairing = pairing, .version = version};
    skeleton.text = expr_spelling(pairing->arena, rule->body, name_unless_stray, &skeleton);
    return skeleton;
}

static void pair_strays(Pairing *pairing, Rule *old, const Rule *new) {
    gboolean are_free = is_stray(pairing, &pairing->old, old) && is_stray(pairing, &pairing->new, new);
    if (are_free && old->is_token == new->is_token && old->over_tokens == new->over_tokens)
        pair_up(pairing, old, new);
}

static Rules strays_of(const Pairing *pairing, const Version *version, gboolean over_tokens) {
    Rules strays = {0};
    vec_each (rule, &version->grammar->by_key)
        if ((*rule)->over_tokens == over_tokens && !is_pattern(*rule) && is_stray(pairing, version, *rule))
            vec_push(pairing->arena, &strays, *rule);
    return strays;
}

static void pair_by_use(Pairing *pairing, gboolean over_tokens) {
    vec_each (user, &pairing->new.grammar->written) {
        const Rule *old_user = counterpart(pairing, &pairing->new, *user);
        if (!old_user || (*user)->over_tokens != over_tokens)
            continue;

        Skeleton old = skeleton_of(pairing, &pairing->old, old_user);
        Skeleton new = skeleton_of(pairing, &pairing->new, *user);
        if (old.strays.count != new.strays.count || strcmp(old.text, new.text) != 0)
            continue;
        for (size_t i = 0; i < old.strays.count; i++)
            if (!old.strays.items[i]->is_token)
                pair_strays(pairing, old.strays.items[i], new.strays.items[i]);
    }
}

/* Strays with one skeleton are paired in their order. */
static void pair_by_body(Pairing *pairing, const Rules *old_strays, const Rules *new_strays) {
    Names skeletons = {.arena = pairing->arena};
    VEC(Rules) waiting = {0}; /* for each skeleton, the old strays from the last to the first */
    for (size_t i = old_strays->count; i-- > 0;) {
        const char *text = skeleton_of(pairing, &pairing->old, old_strays->items[i]).text;
        uint32_t id = names_add(&skeletons, text, strlen(text));
        vec_extend(pairing->arena, &waiting, id + 1, 0);
        Rules *alike = &vec_at(&waiting, id);
        vec_push(pairing->arena, alike, old_strays->items[i]);
    }

    Strings texts = {0}; /* all are spelt before a new pair changes them */
    vec_each (stray, new_strays)
        vec_push(pairing->arena, &texts, skeleton_of(pairing, &pairing->new, *stray).text);
    for (size_t i = 0; i < texts.count; i++) {
        uint32_t id = names_find(&skeletons, texts.items[i], strlen(texts.items[i]));
        Rules *alike = id < waiting.count ? &waiting.items[id] : NULL;
        if (alike && alike->count)
            pair_strays(pairing, alike->items[--alike->count], new_strays->items[i]);
    }
}

static void pair_level(Pairing *pairing, gboolean over_tokens) {
    Rules old = strays_of(pairing, &pairing->old, over_tokens);
    Rules new = strays_of(pairing, &pairing->new, over_tokens);
    if (!old.count || !new.count)
        return;
    pair_by_body(pairing, &old, &new);
    pair_by_use(pairing, over_tokens);
}

/* The old parser rules then have the tokens by their new names, unless they already use those for others. */
static void rename_tokens(const Pairing *pairing) {
    Grammar *old = (Grammar *)pairing->old.grammar;
    TokenRenames renames = {.from.arena = pairing->arena};
    vec_each (rule, &old->by_key) {
        const Rule *new = (*rule)->is_token ? counterpart(pairing, &pairing->old, *rule) : NULL;
        if (new != NULL && !names_have(&old->parser_uses, new->name))
            token_renames_add(&renames, (*rule)->name, new->name);
    }
    grammar_rename_tokens(old, &renames);
}

void find_renames(Pairing *pairing) {
    pair_patterns(pairing);
    pair_level(pairing, FALSE);
    rename_tokens(pairing);
    pair_level(pairing, TRUE);
}
