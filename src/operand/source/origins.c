/* What in its file an unresolved regex may depend on: if any of that is edited, the regex may have changed.
 * A variable depends on all that binds it, and a parameter on the constants that the file passes for it. */
#include "base/intern.h"
#include "operand/source/program.h"

void add_expression(const Program *program, Nodes *expressions, const Node *expression) {
    spend(expressions->count);
    vec_each (known, expressions)
        if (node_contains(*known, expression))
            return;
    vec_push(program->arena, expressions, expression);
}

/* As is `const a = require("m").a`. Like an import statement, it says nothing of the value. */
static gboolean is_import(const Program *program, const Node *origin) {
    const Node *value = origin->role == ROLE_DEFINITION ? construct_part(origin, 1) : NULL;
    while (value && value->role == ROLE_MEMBER)
        value = construct_part(value, 0);

    const Node *function = value && value->role == ROLE_CALL ? construct_part(value, 0) : NULL;
    return function && program->host->importer && field_is(function->text, program->host->importer);
}

/* The list of parameters that a name is declared in, or NULL. A single parameter may be its own list. */
static const Node *parameters_around(const Node *name) {
    for (const Node *node = name, *scope = scope_around(name); node != scope; node = node_parent(node))
        if (field_is_among(field_of(node->field), "parameters parameter"))
            return node;
    return NULL;
}

/* Among the arguments of a call, from 1. Go lets several parameters share a declaration. */
static int position_of(const Program *program, const Node *parameter, const Node *list) {
    const Node *first = node_child(list, "first");
    int position = first && field_is_among(first->text, program->host->selves) ? 0 : 1;
    for (const Node *node = list; node < parameter; node++)
        if (field_is(node->text, ","))
            position += node_parent(node) == list || node_is(node_parent(node), "parameter_declaration");
    return position;
}

/* What calls of a function are spelled with, or NULL. */
static const Node *callee_name(const Program *program, const Node *function) {
    const Node *name = function->role == ROLE_FUNCTION ? construct_part(function, 0) : NULL;
    const Node *class = scope_around(function);
    if (name && program->host->constructor && field_is(name->text, program->host->constructor))
        return class->role == ROLE_CLASS ? construct_part(class, 0) : NULL;
    return name ? name : target_of(function);
}

/* Ruby constructs with Class.new, and a constant of a Java enum calls its constructor without naming it. */
static gboolean is_call_of(const Call *call, Field name) {
    if (node_is(call->node, "enum_constant")) {
        const Node *enum_name = node_child(scope_around(call->node), "name");
        return enum_name && field_equal(enum_name->text, name);
    }
    if (call->receiver && field_is(call->name, "new"))
        return field_equal(call->receiver->text, name);
    return field_equal(call->name, name);
}

/* Only those that the file spells out count: any other is as unknown as one from another file. */
static void add_if_constant(Program *program, Nodes *expressions, const Node *argument) {
    if (argument && (argument->role == ROLE_STRING || evaluate(program, argument).kind != VALUE_UNKNOWN))
        add_expression(program, expressions, argument);
}

/* As in patterns.map(p => ...) and map(lambda p: ..., patterns). */
static void add_collections(Program *program, Nodes *expressions, const Node *callback) {
    const Node *parent = node_parent(callback);
    Call call = parent->role == ROLE_CALL ? call_at(program, parent) : call_around(program, callback);
    if (!call.node || call.node->role != ROLE_CALL)
        return;

    if (call.receiver && !node_contains(call.receiver, callback))
        add_expression(program, expressions, call.receiver);
    const Node *argument;
    for (int position = 1; (argument = call_argument(&call, position, NULL)); position++)
        if (evaluate(program, argument).kind == VALUE_LIST)
            add_expression(program, expressions, argument);
}

static void add_arguments_for(Program *program, Nodes *expressions, const Node *parameter) {
    const Node *list = parameters_around(parameter);
    if (!list)
        return;
    const Node *name = callee_name(program, node_parent(list));
    if (!name) {
        add_collections(program, expressions, node_parent(list));
        return;
    }

    int position = position_of(program, parameter, list);
    const char *keyword = arena_strndup(program->arena, parameter->text.at, parameter->text.length);
    vec_each (node, &program->calls) {
        Call call = call_shape(*node);
        if (is_call_of(&call, name->text))
            add_if_constant(program, expressions, call_argument(&call, position, keyword));
    }
}

/* As is define("NAME", value) in PHP. */
static void add_definer_calls(const Program *program, Nodes *expressions, const Node *mention) {
    vec_each (node, &program->calls) {
        Call call = call_shape(*node);
        const Node *name = field_is(call.name, program->host->definer) ? call_argument(&call, 1, NULL) : NULL;
        if (name && field_equal(field_without(name->text, 1, 1), mention->text))
            add_expression(program, expressions, *node);
    }
}

typedef struct {
    Program *program;
    Nodes *expressions;
    KeyTable followed; /* the targets of the bindings that were looked at */
} Tracing;

/* `node` is part of `expression`. If that is a whole function, its call has given the arguments already. */
static void add_direct_origins(Tracing *self, const Node *expression, const Node *node) {
    Program *program = self->program;
    Bindings bindings = is_mention(node) ? possible_bindings(program, node) : (Bindings){0};
    if (node->role == ROLE_CALL)
        bindings = own_methods_called(program, node);
    else if (program->host->definer && is_mention(node) && !bindings.count)
        add_definer_calls(program, self->expressions, node);

    vec_each (binding, &bindings) {
        size_t known = self->followed.keys.count;
        if (key_intern(&self->followed, (uint64_t)(binding->target - program->root)) < known)
            continue;
        if (binding->origin && !is_import(program, binding->origin))
            add_expression(program, self->expressions, binding->origin);
        if (!node_contains(expression, binding->target))
            add_arguments_for(program, self->expressions, binding->target);
    }
    if (heredoc_body(node))
        add_expression(program, self->expressions, heredoc_body(node));
}

/* What a match finds is the program's input. Following that would take in most of the file. */
static gboolean is_match(const Program *program, const Node *node) {
    Call call = node->role == ROLE_CALL ? call_at(program, node) : (Call){0};
    return call.api && call.api->kind == API_MATCHES && !call.api->replacement &&
           !field_is(call.name, "split");
}

void add_origins(Program *program, Nodes *expressions) {
    Tracing self = {program, expressions, .followed.arena = program->arena};
    for (size_t i = 0; i < expressions->count; i++) {
        const Node *expression = expressions->items[i];
        for (const Node *node = expression; node_contains(expression, node);) {
            if (is_match(program, node)) {
                node += node->size;
                continue;
            }
            add_direct_origins(&self, expression, node++);
        }
    }
}
