#include "grammar/model/tokens.h"

#include "base/text.h"

Rule *grammar_open_parser_rule(Grammar *grammar, const char *name, size_t length) {
    Rule *rule = grammar_open_rule(grammar, name, length);
    rule->over_tokens = TRUE;
    grammar->has_parser = TRUE;
    return rule;
}

const Expr *expr_token(Grammar *grammar, const char *at, const char *name, size_t length) {
    invariant(length > 0);
    Expr *expr = expr_new(grammar, EXPR_SYMBOLS, at, NULL, 0);
    expr->label = label_symbol(grammar->arena, name, length);

    TokenUse use = {
        .expr = expr, .name = arena_strndup(grammar->arena, name, length), .source = grammar->source};
    vec_push(grammar->arena, &grammar->token_uses, use);
    if (at)
        names_add(&grammar->parser_uses, name, length);
    return expr;
}

const char *literal_token_name(Arena *arena, const char *text, size_t length) {
    Text name = {.arena = arena};
    text_add(&name, "'");
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
        if (*at == '\'' || *at == '\\')
            text_add(&name, "\\");
        text_add_visible_char(&name, g_utf8_get_char(at));
    }
    text_add(&name, "'");
    return text_string(&name);
}

const Expr *expr_recovery(Grammar *grammar, const char *at) {
    Rule *rule = grammar_rule(grammar, RECOVERY_TOKEN, strlen(RECOVERY_TOKEN));
    rule->over_tokens = TRUE;
    rule->body = expr_choice(grammar, at, NULL, 0);
    return expr_rule(grammar, at, rule);
}

typedef struct {
    Rule *rule;
    const Expr *body;
} FormerBody;

static void restore_body(void *data) {
    const FormerBody *former = data;
    former->rule->body = former->body;
}

void grammar_admit_recovery(Arena *scope, const Grammar *grammar) {
    Rule *rule = grammar_find(grammar, scope, RECOVERY_TOKEN, strlen(RECOVERY_TOKEN));
    if (!rule || rule->origin != RULE_IMPLIED || !rule->over_tokens)
        return;

    Expr token = {.kind = EXPR_SYMBOLS, .label = label_symbol(scope, RECOVERY_TOKEN, strlen(RECOVERY_TOKEN))};
    arena_defer(scope, restore_body, arena_copy(scope, &(FormerBody){rule, rule->body}, sizeof(FormerBody)));
    rule->body = arena_copy(scope, &token, sizeof token);
}

void token_renames_add(TokenRenames *renames, const char *from, const char *to) {
    if (names_add(&renames->from, from, strlen(from)) == renames->to.count)
        vec_push(renames->from.arena, &renames->to, to);
}

void grammar_rename_tokens(Grammar *grammar, const TokenRenames *renames) {
    vec_each (use, &grammar->token_uses) {
        spend(8);
        uint32_t id = names_find(&renames->from, use->name, strlen(use->name));
        if (id == NO_ID)
            continue;
        use->name = renames->to.items[id];
        use->expr->label = label_symbol(grammar->arena, use->name, strlen(use->name));
    }

    for (size_t id = 0; id < renames->to.count; id++) {
        const char *from = renames->from.list.items[id], *to = renames->to.items[id];
        if (names_have(&grammar->parser_uses, from))
            names_add(&grammar->parser_uses, to, strlen(to));
    }
}

void grammar_add_precedence(Grammar *grammar, const char *at, const Expr *form, int32_t level,
                            Associativity associativity) {
    Precedence precedence = {.form = form,
                             .level = level,
                             .associativity = associativity,
                             .rule = grammar->owner,
                             .source = grammar->source,
                             .at = at};
    vec_push(grammar->arena, &grammar->precedences, precedence);
}

const char *token_type(const Token *token) {
    return token->type ? token->type : token->rule->name;
}
