/* Tokens that a parser rule names, but that no rule of the lexer gives it. One that never wins is left to
 * tokens.c. Code can make any token, so where there is some, a finding is only a warning. */
#include "check/lint/linter.h"

typedef struct {
    Linter *linter;
    gboolean has_code;
    Names given;    /* by the lexer */
    Names stranded; /* by it, but in a mode that no command enters */

    KeyTable uses; /* numbers the token_uses by their expressions */
    Names checked;
    const Rule *rule; /* the one being searched */
} Needs;

typedef struct {
    const char *why; /* NULL if the token is not missing */
    LintSeverity severity;
} Lack;

/* With any text, if that is NULL. */
static gboolean has_aside(const Grammar *grammar, const char *kind, const char *text) {
    spend(grammar->asides.count);
    vec_each (aside, &grammar->asides)
        if (strcmp(aside->kind, kind) == 0 && (!text || strcmp(aside->text, text) == 0))
            return TRUE;
    return FALSE;
}

/* An action, members of the lexer's class, or a superclass. */
static gboolean has_lexer_code(const Grammar *grammar) {
    vec_each (token, &grammar->tokens)
        if (token->action)
            return TRUE;

    const Source *lexer = grammar->tokens.items[grammar->tokens.count - 1].rule->source;
    vec_each (aside, &grammar->asides) {
        gboolean is_members = g_str_has_prefix(aside->text, "@") && strstr(aside->text, "members");
        gboolean is_for_lexer = aside->source != grammar->source || aside->source == lexer;
        if (is_for_lexer && !aside->rule && (is_members || g_str_has_prefix(aside->text, "superClass")))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_on_other_channel(const Token *token) {
    return token->commands && g_str_has_prefix(token->commands, "channel(");
}

/* A parser can be given any channel, as one for a preprocessor's directives is. */
static gboolean reads_other_channel(const Grammar *grammar) {
    size_t on_main = 0, on_others = 0;
    vec_each (token, &grammar->tokens)
        if (names_have(&grammar->parser_uses, token_type(token))) {
            on_main += token->emits != NULL;
            on_others += is_on_other_channel(token) && !strstr(token->commands, "(HIDDEN)");
        }
    return on_others > on_main;
}

/* For each mode: do commands lead there from the first? */
static const uint8_t *modes_entered(Arena *arena, const Grammar *grammar) {
    Arcs arcs = {0};
    vec_each (token, &grammar->tokens) {
        const char *commands = token->commands ? token->commands : "";
        for (const char *open = strchr(commands, '('); open; open = strchr(open + 1, '(')) {
            uint32_t mode = names_find(&grammar->scopes, open + 1, strcspn(open + 1, ")"));
            if (mode != NO_ID)
                vec_push(arena, &arcs, (Arc){token->scopes.items[0], mode});
        }
    }

    uint8_t *entered = new_array(arena, uint8_t, grammar->scopes.list.count);
    entered[0] = TRUE;
    Digraph graph = digraph_new(arena, grammar->scopes.list.count, &arcs);
    digraph_spread(arena, &graph, entered);
    return entered;
}

static void survey_lexer(Needs *needs) {
    const Grammar *grammar = needs->linter->grammar;
    needs->has_code = has_lexer_code(grammar);
    gboolean any_channel = reads_other_channel(grammar);
    const uint8_t *entered = modes_entered(needs->linter->scratch, grammar);

    names_add(&needs->given, END_SYMBOL, strlen(END_SYMBOL));
    vec_each (token, &grammar->tokens) {
        gboolean arrives = token->emits || !token->commands || (any_channel && is_on_other_channel(token));
        gboolean can_run = needs->has_code || entered[token->scopes.items[0]];
        const char *name = token->emits ? token->emits : token_type(token);
        if (arrives)
            names_add(can_run ? &needs->given : &needs->stranded, name, strlen(name));
    }
}

static const Token *token_of(const Grammar *grammar, const Rule *rule) {
    spend(grammar->tokens.count);
    vec_each (token, &grammar->tokens)
        if (token->rule == rule)
            return token;
    return NULL;
}

static const char *why_missing(const Linter *linter, const char *name) {
    Arena *arena = linter->scratch;
    const Rule *rule = grammar_find(linter->grammar, arena, name, strlen(name));
    if (!rule || rule->origin == RULE_UNDEFINED)
        return *name == '\'' ? "no lexer rule is just this literal" : "it has no lexer rule";

    const Token *token = token_of(linter->grammar, rule);
    if (!token)
        return "it is a fragment";
    if (token->emits)
        return arena_printf(arena, "its rule gives %s", visible(arena, token->emits));
    return arena_printf(arena, "its rule has `-> %s`", visible(arena, token->commands));
}

static Lack lack_in_antlr(const Needs *needs, const char *name) {
    const Linter *linter = needs->linter;
    gboolean is_declared = names_have(&linter->grammar->declared_tokens, name);
    if (names_have(&needs->given, name) || (is_declared && needs->has_code))
        return (Lack){0};
    if (names_have(&needs->stranded, name))
        return (Lack){"no command enters its mode", LINT_WARNING};

    const char *why = why_missing(linter, name);
    if (needs->has_code)
        return (Lack){arena_printf(linter->scratch, "%s; only code can make it", why), LINT_WARNING};
    return (Lack){why, is_declared ? LINT_WARNING : LINT_DEFECT};
}

static Lack lack_of(const Needs *needs, const char *name) {
    const Grammar *grammar = needs->linter->grammar;
    if (grammar->tokens.count)
        return lack_in_antlr(needs, name);
    if (has_aside(grammar, "ignored terminal", name))
        return (Lack){"it is ignored, so only a dynamic lexer gives it", LINT_WARNING};
    return (Lack){0};
}

static void check_use(const Expr *expr, void *data) {
    Needs *needs = data;
    Linter *linter = needs->linter;
    uint32_t use = key_find(&needs->uses, (uintptr_t)expr);
    const char *name = use == NO_ID ? NULL : linter->grammar->token_uses.items[use].name;
    if (!name || names_have(&needs->checked, name))
        return;

    names_add(&needs->checked, name, strlen(name));
    Lack lack = lack_of(needs, name);
    if (lack.why)
        add_finding(linter, "missing-token", lack.severity, needs->rule, expr->at,
                    "%s needs the token %s, but %s", rule_title(linter, needs->rule),
                    visible_name(linter->scratch, name), lack.why);
}

void lint_needs(Linter *linter) {
    const Grammar *grammar = linter->grammar;
    if (!grammar->has_parser || has_aside(grammar, "unread grammar", NULL))
        return;

    Needs needs = {.linter = linter};
    needs.given.arena = needs.stranded.arena = needs.uses.arena = needs.checked.arena = linter->scratch;
    if (grammar->tokens.count)
        survey_lexer(&needs);
    vec_each (use, &grammar->token_uses)
        key_intern(&needs.uses, (uintptr_t)use->expr);

    vec_each (rule, &grammar->written) {
        needs.rule = *rule;
        expr_visit((*rule)->body, check_use, &needs);
    }
}
