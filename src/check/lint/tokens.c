/* A lexer takes the longest match, and of those the first token. So a token wins on some input just if it has
 * a word that no earlier token of its scope has: that word itself is such an input. A predicate is taken to
 * let the token in question through, and to stop its rivals. */
#include "base/sort.h"
#include "check/lint/linter.h"
#include "grammar/decide/cover.h"
#include "grammar/network/token_box.h"

/* How many of a dead token's rivals a message names. */
#define RIVALS_NAMED 5u

static uint32_t match_of(const Linter *linter, const Token *token) {
    return reach_number(linter->reach, token->match);
}

static void check_empty_match(Linter *linter, const Token *token) {
    uint32_t rule = reach_number(linter->reach, token->rule);
    if (box_cost(linter->lower, network_token_box(linter->lower, rule)) != 0)
        return;

    /* ANTLR then emits empty tokens for ever, while flex prefers its default rule, which takes a character.
     */
    gboolean loops = !token->changes_scope && strcmp(linter->grammar->notation, "antlr") == 0;
    add_finding(linter, "empty-token", loops ? LINT_DEFECT : LINT_WARNING, token->rule, token->rule->at,
                "the token %s matches the empty word", rule_title(linter, token->rule));
}

static const char *rival_names(const Linter *linter, U32Vec *rivals) {
    Text names = {.arena = linter->scratch};
    rivals->count = sort_unique_u32(rivals->items, rivals->count);
    size_t named = MIN(rivals->count, RIVALS_NAMED);
    for (size_t i = 0; i < named; i++)
        text_printf(&names, "%s%s", separator_before(i, rivals->count),
                    rule_title(linter, linter->grammar->tokens.items[rivals->items[i]].rule));
    if (named < rivals->count)
        text_printf(&names, " and %zu more", rivals->count - named);
    text_add(&names, rivals->count > 1 ? " come first and together match" : " comes first and matches");
    return text_string(&names);
}

static gboolean is_type_of_another(const Grammar *grammar, const Token *token) {
    spend(grammar->tokens.count);
    vec_each (other, &grammar->tokens)
        if (other != token && g_strcmp0(other->type, token->rule->name) == 0)
            return TRUE;
    return FALSE;
}

/* A token does no harm by never winning if it only names a type, or only other lexer rules use it. */
static void report_dead(Linter *linter, const Token *token, U32Vec *rivals, gboolean used_by_lexer) {
    const Rule *rule = token->rule;
    gboolean used_by_parser = names_have(&linter->grammar->parser_uses, rule->name);
    LintSeverity severity = LINT_DEFECT;
    const char *remark = "";
    if (is_type_of_another(linter->grammar, token)) {
        remark = "; it only names the type of another";
        severity = LINT_WARNING;
    } else if (used_by_parser) {
        remark = ", yet a parser rule needs it";
    } else if (used_by_lexer) {
        remark = "; it should be a fragment";
        severity = LINT_WARNING;
    }
    add_finding(linter, "dead-token", severity, rule, rule->at,
                "the token %s can never win: %s all its words%s", rule_title(linter, rule),
                rival_names(linter, rivals), remark);
}

/* Those of the `earlier` tokens that cover the question's box, which is that of `token`; or none. */
static U32Vec cover_among(Linter *linter, Arena *scratch, const Token *token, CoverQuestion *question,
                          const U32Vec *earlier) {
    question->rivals.count = 0;
    vec_each (index, earlier) {
        const Token *rival = &linter->grammar->tokens.items[*index];
        vec_push(scratch, &question->rivals, network_token_box(linter->lower, match_of(linter, rival)));
    }

    gboolean undecided;
    U32Vec cover = find_cover(scratch, question, &undecided);
    if (undecided)
        vec_push(linter->holder, &linter->result.notes,
                 arena_printf(linter->holder, "whether the token %s can win was not decided",
                              rule_title(linter, token->rule)));
    vec_each (place, &cover)
        *place = earlier->items[*place];
    return cover;
}

/* The tokens that cover this one in all its scopes, or none if it can win in some. */
static U32Vec rivals_of(Linter *linter, Arena *scratch, const Token *token, const U32Vec *earlier_by_scope) {
    CoverQuestion question = {.network = linter->upper,
                              .rivals_network = linter->lower,
                              .box = network_token_box(linter->upper, match_of(linter, token)),
                              .sealed = NO_ID};
    Interner tried = {.arena = scratch}; /* scopes often have the same tokens */
    U32Vec rivals = {0};
    vec_each (scope, &token->scopes) {
        const U32Vec *earlier = &earlier_by_scope[*scope];
        spend(earlier->count);
        if (!earlier->count)
            return (U32Vec){0};
        size_t known = tried.keys.count;
        if (intern(&tried, earlier->items, earlier->count * sizeof *earlier->items) < known)
            continue;

        U32Vec cover = cover_among(linter, scratch, token, &question, earlier);
        if (!cover.count)
            return cover;
        vec_each (rival, &cover)
            vec_push(scratch, &rivals, *rival);
    }
    return rivals;
}

/* For each rule: does one of another name use it? */
static const uint8_t *used_by_others(Arena *arena, const Reach *reach) {
    uint8_t *used = new_array(arena, uint8_t, reach->rules.count);
    vec_each (arc, &reach->arcs)
        if (strcmp(reach_rule(reach, arc->from)->key, reach_rule(reach, arc->to)->key) != 0)
            used[arc->to] = TRUE;
    return used;
}

void lint_tokens(Linter *linter) {
    const Grammar *grammar = linter->grammar;
    const uint8_t *used = used_by_others(linter->scratch, linter->reach);
    U32Vec *earlier_by_scope = new_array(linter->scratch, U32Vec, grammar->scopes.list.count);
    for (uint32_t i = 0; i < grammar->tokens.count; i++) {
        const Token *token = &grammar->tokens.items[i];
        check_empty_match(linter, token);

        Arena *scratch = arena_new(linter->scratch);
        U32Vec rivals = rivals_of(linter, scratch, token, earlier_by_scope);
        if (rivals.count)
            report_dead(linter, token, &rivals, used[reach_number(linter->reach, token->rule)]);
        arena_free(scratch);

        gboolean surely_takes_its_words =
            !token->may_reject && token_box_is_exact(linter->lower, match_of(linter, token));
        if (surely_takes_its_words)
            vec_each (scope, &token->scopes)
                vec_push(linter->scratch, &earlier_by_scope[*scope], i);
    }
}
