/* Rules that nothing needs: not the start rule, or else no token, or else no other rule. */
#include "check/lint/linter.h"

/* Of this many rules that nothing uses, the one that reaches most is taken for the start. */
#define START_CANDIDATES 200u

static size_t written_rules_reached(const Linter *linter, const Rule *rule) {
    const Reach *reach = linter->reach;
    uint32_t number = reach_number(reach, rule);
    const uint8_t *marks = reach_marks(linter->scratch, reach, &(U32Vec){&number, 1, 1});
    size_t count = 0;
    for (uint32_t i = 0; i < reach->rules.count; i++)
        count += marks[i] && reach_rule(reach, i)->origin == RULE_WRITTEN;
    return count;
}

/* A specification may have several entry points, so only the rules that no other uses are reported. */
static void check_top_rules(Linter *linter) {
    Rules tops = top_rules(linter->scratch, linter->grammar, linter->reach);
    size_t start = 0, most = 0;
    for (size_t i = 0; i < MIN(tops.count, START_CANDIDATES); i++) {
        size_t count = written_rules_reached(linter, tops.items[i]);
        if (count > most) {
            start = i;
            most = count;
        }
    }

    for (size_t i = 0; i < tops.count; i++)
        if (i != start)
            add_finding(linter, "unused", LINT_WARNING, tops.items[i], tops.items[i]->at,
                        "no other rule uses %s", rule_title(linter, tops.items[i]));
}

/* The start rule, and the tokens unless that is one of the lexer's. A parser may also take a rule as it takes
 * a token, as tree-sitter does with its extras. */
static U32Vec entry_points(const Linter *linter) {
    const Grammar *grammar = linter->grammar;
    U32Vec roots = {0};
    if (grammar->start)
        vec_push(linter->scratch, &roots, reach_number(linter->reach, grammar->start));
    if (grammar->start && !grammar->start->over_tokens)
        return roots;
    vec_each (rule, &grammar->written)
        if ((*rule)->over_tokens && names_have(&grammar->parser_uses, (*rule)->name))
            vec_push(linter->scratch, &roots, reach_number(linter->reach, *rule));
    vec_each (token, &grammar->tokens)
        vec_push(linter->scratch, &roots, reach_number(linter->reach, token->match));
    return roots;
}

/* Keys and not rules, since flex reads a definition again for other flags. */
static Names keys_reached(const Linter *linter, const U32Vec *roots) {
    const uint8_t *marks = reach_marks(linter->scratch, linter->reach, roots);
    Names keys = {.arena = linter->scratch};
    for (uint32_t i = 0; i < linter->reach->rules.count; i++) {
        const char *key = reach_rule(linter->reach, i)->key;
        if (marks[i])
            names_add(&keys, key, strlen(key));
    }
    return keys;
}

static void report_unreached(Linter *linter, const Rule *rule) {
    const Rule *start = linter->grammar->start;
    const char *title = rule_title(linter, rule);
    if (start && start->over_tokens == rule->over_tokens)
        add_finding(linter, "unused", LINT_WARNING, rule, rule->at, "%s does not reach %s",
                    rule_title(linter, start), title);
    else
        add_finding(linter, "unused", LINT_WARNING, rule, rule->at, "no token uses %s", title);
}

/* Is it known where the rules of this one's level are entered? */
static gboolean has_entry_points(const Grammar *grammar, const Rule *rule) {
    if (rule->over_tokens)
        return grammar->start != NULL;
    return grammar->tokens.count || (grammar->start && !grammar->start->over_tokens);
}

void lint_usage(Linter *linter) {
    const Grammar *grammar = linter->grammar;
    gboolean is_just_lexer = grammar->scopes.list.count && !grammar->has_parser;
    if (!grammar->start && !is_just_lexer)
        check_top_rules(linter);

    U32Vec roots = entry_points(linter);
    Names used = keys_reached(linter, &roots);
    vec_each (rule, &grammar->written)
        if (has_entry_points(grammar, *rule) && !names_have(&used, (*rule)->key))
            report_unreached(linter, *rule);
}
