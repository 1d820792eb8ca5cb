/* The bodies of Lark's rules and terminals. A template is read anew for each list of arguments. */
#include "grammar/read/lark.h"

#include "grammar/model/spelling.h"

/* A template may use itself with ever new arguments. */
#define MOST_INSTANCES 10000u

static const Expr *read_value(Lark *lark);

static gboolean is_in_terminal(const Lark *lark) {
    return !lark->reader.grammar->owner->over_tokens;
}

/* A literal in a rule is the terminal that is just this literal, or else a token of its own. */
static const Expr *literal_token(Lark *lark, const LarkLiteral *literal) {
    Grammar *grammar = lark->reader.grammar;
    uint32_t id = names_find(&lark->aliases.from, literal->name, strlen(literal->name));
    const char *name = id == NO_ID ? literal->name : lark->aliases.to.items[id];

    Rule *user = grammar->owner;
    Rule *token = grammar_open_rule(grammar, name, strlen(name));
    if (!token->is_token) {
        token->is_token = TRUE;
        token->at = literal->at;
        token->body = lark_literal_text(grammar, literal);
        if (literal->is_regex)
            grammar_add_aside(grammar, "terminal", literal->at, name);
    }
    grammar->owner = user;
    return expr_token(grammar, literal->at, name, strlen(name));
}

static const char *address_of(const Rule *rule, void *arena) {
    return arena_printf(arena, "%p", (const void *)rule);
}

static const char *instance_key(Arena *arena, const char *name, const Exprs *arguments) {
    Text key = {.arena = arena};
    text_add(&key, name);
    vec_each (argument, arguments)
        text_printf(&key, "\n%s",
                    (*argument)->kind == EXPR_RULE ? address_of((*argument)->rule, arena)
                                                   : expr_spelling(arena, *argument, address_of, arena));
    return text_string(&key);
}

static const Expr *read_instance(Lark *lark, LarkDefinition *generic, const Exprs *arguments) {
    Reader *reader = &lark->reader;
    const char *resume = reader->at;
    LarkScope outer = lark->scope;
    lark->scope = (LarkScope){&generic->parameters, arguments};
    reader->at = generic->body;
    generic->is_used = TRUE;

    const Expr *body = lark_read_body(lark);
    lark->scope = outer;
    reader->at = resume;
    return body;
}

/* It is the same where the template's name and the arguments are. */
static const Expr *imported_instance(Grammar *grammar, const char *at, const LarkDefinition *import,
                                     Exprs *arguments) {
    vec_push(grammar->arena, arguments,
             expr_rule(grammar, at, grammar_rule(grammar, import->name, strlen(import->name))));
    return expr_unmodelled(grammar, at, OPAQUE_UNREADABLE, "its template is in another file",
                           arguments->items, arguments->count);
}

static const Expr *read_template_use(Lark *lark, const char *at, const char *name) {
    Reader *reader = &lark->reader;
    Grammar *grammar = reader->grammar;
    reader_descend(reader, at);
    Exprs arguments = {0};
    do
        vec_push(grammar->arena, &arguments, read_value(lark));
    while (lark_take(reader, ","));
    lark_expect(reader, "}");

    LarkDefinition *generic = lark_definition(lark, name);
    if (generic && generic->module) {
        reader_ascend(reader);
        return imported_instance(grammar, at, generic, &arguments);
    }
    if (!generic || generic->parameters.count != arguments.count)
        syntax_error(reader, at, NULL, "this file has no template %s with %s", name,
                     plural(grammar->arena, arguments.count, "parameter"));

    const char *key = instance_key(grammar->arena, name, &arguments);
    uint32_t id = names_add(&lark->instances, key, strlen(key));
    if (id >= MOST_INSTANCES)
        refuse_at(grammar->source, at, NULL, "templates are used in more than %u ways", MOST_INSTANCES);
    if (id == lark->instance_rules.count) {
        Rule *instance = grammar_helper(grammar, expr_choice(grammar, at, NULL, 0));
        vec_push(grammar->arena, &lark->instance_rules, instance);
        instance->body = read_instance(lark, generic, &arguments);
    }
    reader_ascend(reader);
    return expr_rule(grammar, at, lark->instance_rules.items[id]);
}

static const Expr *argument_named(const LarkScope *scope, const char *name) {
    for (size_t i = 0; scope->parameters && i < scope->parameters->count; i++)
        if (strcmp(scope->parameters->items[i], name) == 0)
            return scope->arguments->items[i];
    return NULL;
}

static const Expr *read_value(Lark *lark) {
    Reader *reader = &lark->reader;
    Grammar *grammar = reader->grammar;
    LarkLiteral literal;
    if (lark_take_literal(reader, &literal))
        return is_in_terminal(lark) ? lark_literal_text(grammar, &literal) : literal_token(lark, &literal);

    const char *at = reader->at, *name = lark_take_name(reader);
    if (is_in_terminal(lark) && !lark_names_terminal(name))
        syntax_error(reader, at, NULL, "a terminal cannot use the rule %s", name);
    if (!is_in_terminal(lark) && lark_take(reader, "{"))
        return read_template_use(lark, at, name);

    const Expr *argument = argument_named(&lark->scope, name);
    if (argument)
        return argument;
    if (!is_in_terminal(lark) && names_have(&lark->terminals, name))
        return expr_token(grammar, at, name, strlen(name));
    return expr_rule(grammar, at, grammar_rule(grammar, name, strlen(name)));
}

static const Expr *read_alternatives(Lark *lark);

static const Expr *read_atom(Lark *lark) {
    Reader *reader = &lark->reader;
    const char *open = reader->at;
    if (!lark_take(reader, "(") && !lark_take(reader, "["))
        return read_value(lark);

    reader_descend(reader, open);
    const Expr *inside = read_alternatives(lark);
    lark_expect(reader, *open == '(' ? ")" : "]");
    reader_ascend(reader);
    return *open == '(' ? inside : expr_repeat(reader->grammar, open, inside, 0, 1);
}

static uint32_t read_count(Reader *reader) {
    uint32_t count = 0;
    if (!take_count(reader, &count))
        syntax_expected(reader, reader->at, "a count");
    return count;
}

static const Expr *read_repeated(Lark *lark) {
    Reader *reader = &lark->reader;
    const char *at = reader->at;
    const Expr *atom = read_atom(lark);
    if (lark_take(reader, "?"))
        return expr_repeat(reader->grammar, at, atom, 0, 1);
    if (lark_take(reader, "*"))
        return expr_repeat(reader->grammar, at, atom, 0, UNBOUNDED);
    if (lark_take(reader, "+"))
        return expr_repeat(reader->grammar, at, atom, 1, UNBOUNDED);
    if (!lark_take(reader, "~"))
        return atom;

    uint32_t min = read_count(reader);
    uint32_t max = lark_take(reader, "..") ? read_count(reader) : min;
    if (max < min)
        syntax_error(reader, at, NULL, "this count ends before it starts");
    reader->at = lark_after_filler(reader->at);
    return expr_repeat(reader->grammar, at, atom, min, max);
}

static const Expr *read_sequence(Lark *lark) {
    Reader *reader = &lark->reader;
    const char *at = reader->at;
    Exprs parts = {0};
    while (peek(reader) && !is_one_of(peek(reader), "|)]-\n"))
        vec_push(reader->grammar->arena, &parts, read_repeated(lark));
    if (lark_take(reader, "->"))
        lark_take_name(reader);
    return expr_sequence(reader->grammar, at, parts.items, parts.count);
}

static const Expr *read_alternatives(Lark *lark) {
    Reader *reader = &lark->reader;
    const char *at = reader->at;
    Exprs parts = {0};
    do
        vec_push(reader->grammar->arena, &parts, read_sequence(lark));
    while (lark_take(reader, "|"));
    return expr_choice(reader->grammar, at, parts.items, parts.count);
}

const Expr *lark_read_body(Lark *lark) {
    const Expr *body = read_alternatives(lark);
    lark_expect_line_end(&lark->reader);
    return body;
}
