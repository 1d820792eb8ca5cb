/* Runs all the checks, and has those that look at one rule alone. A finding must hold whatever the obstacles
 * mean, so each check takes the semantics that is least in its favour. */
#include "check/lint/linter.h"
#include "grammar/model/classes.h"
#include "grammar/model/tokens.h"

/* How much of a rule's name a message shows. */

/* Each suggestion looks at every name. */
#define FINDINGS_WITH_SUGGESTIONS 300u

const char *rule_title(const Linter *linter, const Rule *rule) {
    return visible_name(linter->holder, rule->name);
}

const char *separator_before(size_t index, size_t count) {
    if (index == 0)
        return "";
    return index + 1 < count ? ", " : " and ";
}

void add_finding(Linter *linter, const char *kind, LintSeverity severity, const Rule *rule, const char *at,
                 const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(linter->holder, format, arguments);
    va_end(arguments);

    LintFinding finding = {
        .kind = kind, .is_defect = severity == LINT_DEFECT, .rule = rule, .at = at, .message = message};
    vec_push(linter->holder, &linter->result.findings, finding);
}

static const char *suggestion_for(const Linter *linter, const char *name) {
    if (linter->result.findings.count >= FINDINGS_WITH_SUGGESTIONS)
        return "";
    const char *nearest = grammar_suggest(linter->grammar, linter->scratch, name);
    if (!nearest || strcmp(nearest, name) == 0)
        return "";
    return arena_printf(linter->scratch, "; did you mean %s?", visible(linter->scratch, nearest));
}

static void report_undefined(Linter *linter, const Rule *rule) {
    if (rule->imported_from) {
        add_finding(linter, "imported", LINT_WARNING, rule, rule->at,
                    "%s is not defined here, and seems to be imported from %s%s", rule_title(linter, rule),
                    rule->imported_from, suggestion_for(linter, rule->name));
        return;
    }
    add_finding(linter, "undefined", LINT_DEFECT, rule, rule->at, "%s is %s but not defined%s",
                rule_title(linter, rule), rule->definitions.count ? "extended" : "used",
                suggestion_for(linter, rule->name));
}

/* A document that defines a name over and over uses it for a different thing in each section. */
static LintSeverity conflict_severity(const Linter *linter, const Rule *rule) {
    size_t count = 0;
    vec_each (definition, &rule->definitions)
        count += !definition->extends;
    return linter->grammar->is_document && count > 2 ? LINT_WARNING : LINT_DEFECT;
}

typedef struct {
    Linter *linter;
    const Rule *rule;
} RuleVisit;

static void check_obstacle(const Expr *expr, void *data) {
    const RuleVisit *visit = data;
    Linter *linter = visit->linter;
    const Rule *rule = visit->rule;
    if (expr->kind != EXPR_OPAQUE)
        return;

    if (expr->opaque == OPAQUE_UNDEFINED)
        report_undefined(linter, rule);
    else if (expr->opaque == OPAQUE_CONFLICT)
        add_finding(linter, "conflict", conflict_severity(linter, rule), rule, expr->at,
                    "%s is defined again, differently; %s", rule_title(linter, rule), expr->text);
    else if (expr->opaque == OPAQUE_UNREADABLE)
        add_finding(linter, "unreadable", LINT_WARNING, rule, expr->at, "%s cannot be checked: %s",
                    rule_title(linter, rule), expr->text);
}

static void check_emptiness(Linter *linter, uint32_t number) {
    const Reached *reached = &linter->reach->rules.items[number];
    const Rule *rule = reached->rule;
    network_build(linter->upper, number);
    if (rule->origin == RULE_WRITTEN && box_cost(linter->upper, number) == INFINITE_COST)
        add_finding(linter, "empty", LINT_DEFECT, rule, rule->at, "%s matches no word%s",
                    rule_title(linter, rule), reached->recursive ? ": its recursion never ends" : "");
}

static void check_rule(Linter *linter, uint32_t number) {
    const Rule *rule = reach_rule(linter->reach, number);
    if (rule->origin == RULE_IMPLIED) {
        /* Plain productions imply only that a variable without any has no word. */
        if (linter->grammar->own_alphabet)
            add_finding(linter, "undefined", LINT_DEFECT, rule, rule->at, "%s has no production",
                        rule_title(linter, rule));
        return;
    }

    expr_visit(rule->body, check_obstacle, &(RuleVisit){linter, rule});
    if (rule->doubt && rule->origin == RULE_WRITTEN)
        add_finding(linter, "doubtful", LINT_WARNING, rule, rule->doubt_at, "in %s, %s",
                    rule_title(linter, rule), rule->doubt);
    check_emptiness(linter, number);
    lint_alternatives(linter, number);
}

/* Bound rules come from other grammars, which are not the ones to be checked. */
static uint8_t *own_rules(const Linter *linter) {
    const Reach *reach = linter->reach;
    Arcs arcs = {0};
    vec_each (arc, &reach->arcs) {
        const Rule *user = reach_rule(reach, arc->from), *used = reach_rule(reach, arc->to);
        if (used->source == user->source || used->origin == RULE_UNDEFINED)
            vec_push(linter->scratch, &arcs, *arc);
    }

    uint8_t *own = new_array(linter->scratch, uint8_t, reach->rules.count);
    vec_each (rule, &linter->grammar->written)
        own[reach_number(reach, *rule)] = TRUE;
    vec_each (token, &linter->grammar->tokens)
        own[reach_number(reach, token->match)] = TRUE;
    Digraph graph = digraph_new(linter->scratch, reach->rules.count, &arcs);
    digraph_spread(linter->scratch, &graph, own);
    return own;
}

static const Reach *reach_of_grammar(Arena *arena, const Grammar *grammar) {
    Rules roots = {0};
    vec_each (rule, &grammar->written)
        vec_push(arena, &roots, *rule);
    vec_each (token, &grammar->tokens)
        vec_push(arena, &roots, token->match);
    if (grammar->start)
        vec_push(arena, &roots, grammar->start);
    return reach_of_rules(arena, &roots);
}

static Linter linter_for(Arena *holder, const Grammar *grammar) {
    Arena *scratch = arena_new(holder);
    grammar_admit_recovery(scratch, grammar); /* a rule that only recovers from errors is no mistake */
    const Reach *reach = reach_of_grammar(scratch, grammar);
    Linter linter = {.holder = holder, .scratch = scratch, .grammar = grammar, .reach = reach};

    gboolean has_obstacles = FALSE;
    linter.identities = new_array(scratch, U32Vec, reach->rules.count);
    for (uint32_t rule = 0; rule < reach->rules.count; rule++) {
        has_obstacles |= reach_has(reach, rule, TRAIT_OPAQUE);
        vec_push(scratch, &linter.identities[rule], rule);
    }

    const Classes *classes = reach_classes(scratch, reach, options_or_default(NULL));
    linter.symbolic = network_new(scratch, reach, classes, SEMANTICS_SYMBOLIC);
    linter.lower = has_obstacles ? network_new(scratch, reach, classes, SEMANTICS_LOWER) : linter.symbolic;
    linter.upper = has_obstacles ? network_new(scratch, reach, classes, SEMANTICS_UPPER) : linter.symbolic;
    return linter;
}

static int compare_findings(const void *left, const void *right) {
    const LintFinding *a = left, *b = right;
    int order = strcmp(a->rule->source->name, b->rule->source->name);
    if (order)
        return order;
    if (a->at != b->at)
        return (uintptr_t)a->at < (uintptr_t)b->at ? -1 : 1;
    return strcmp(a->message, b->message);
}

LintResult grammar_lint(Arena *arena, const Grammar *grammar) {
    Linter linter = linter_for(arena, grammar);
    const uint8_t *own = own_rules(&linter);
    for (uint32_t rule = 0; rule < linter.reach->rules.count; rule++)
        if (own[rule])
            check_rule(&linter, rule);
    lint_usage(&linter);
    lint_tokens(&linter);
    lint_needs(&linter);
    guard_refuel(); /* a search that ran out of time may have missed a finding */

    LintResult result = linter.result;
    if (result.findings.count)
        qsort(result.findings.items, result.findings.count, sizeof(LintFinding), compare_findings);
    arena_free(linter.scratch);
    return result;
}
