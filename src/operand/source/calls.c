/* Calls in one shape for all languages, and the rows of the host's table that they match. */
#include "operand/source/program.h"

#define LONGEST_OWNER 100

void add_alias(Program *program, Field name, const char *meaning) {
    if (!field_is(name, meaning))
        vec_push(program->arena, &program->aliases, (Alias){name, meaning});
}

/* A name as the imports explain it, and without the mark of the global namespace. */
static Field full_name(const Program *program, Field name) {
    spend(program->aliases.count);
    vec_each (alias, &program->aliases)
        if (field_equal(alias->name, name))
            return field_of(alias->meaning);
    if (field_starts_with(name, "::"))
        return field_after(name, 2);
    return field_starts_with(name, "\\") ? field_after(name, 1) : name;
}

typedef struct {
    Field owner, name;
} QualifiedName;

static QualifiedName qualified_name(const Program *program, const Node *receiver, Field name) {
    if (receiver)
        return (QualifiedName){full_name(program, receiver->text), name};

    name = full_name(program, name);
    const char *dot = name.length < LONGEST_OWNER ? memrchr(name.at, '.', name.length) : NULL;
    if (dot)
        return (QualifiedName){field_between(name.at, dot), field_between(dot + 1, field_end(name))};
    return (QualifiedName){field_of(""), name};
}

static gboolean is_owned_by(const Program *program, QualifiedName name, const char *owners) {
    if (name.owner.length)
        return field_is_among(name.owner, owners);
    if (!*owners)
        return TRUE;

    gboolean is_declared = names_find(&program->names, name.name.at, name.name.length) != NO_ID;
    vec_each (alias, &program->aliases)
        if (!is_declared && field_is(alias->name, "*") && field_is_among(field_of(alias->meaning), owners))
            return TRUE;
    return FALSE;
}

const HostFlag *flag_named(const Program *program, const Node *node) {
    const Host *host = program->host;
    gboolean is_member = node->role == ROLE_MEMBER;
    const Node *last = is_member ? construct_part(node, 1) : node;
    if (!host->flags || !last)
        return NULL;

    QualifiedName name = qualified_name(program, is_member ? construct_part(node, 0) : NULL, last->text);
    for (const HostFlag *flag = host->flags; flag->names; flag++)
        if (field_is_among(name.name, flag->names) && is_owned_by(program, name, host->flag_owners))
            return flag;
    return NULL;
}

/* The name of an argument that is passed by its name, or NULL. */
static const Node *keyword_of(const Node *argument) {
    if (argument->role == ROLE_PAIR)
        return construct_part(argument, 0);
    return argument->role == ROLE_WRAPPER ? node_child(argument, "name") : NULL;
}

const Node *call_argument(const Call *call, int position, const char *keywords) {
    if (position == RECEIVER || !position || !call->arguments)
        return position == RECEIVER ? call->receiver : NULL;
    if (call->node->role == ROLE_BINARY || call->arguments->role == ROLE_STRING)
        return position == 1 ? call->arguments : NULL;

    each_child (argument, call->arguments) {
        const Node *keyword = keyword_of(argument);
        if (keyword && keywords && field_is_among(keyword->text, keywords))
            return node_innermost(node_child(argument, "last"));
        if (!keyword && argument->is_named && --position == 0)
            return node_innermost(argument);
    }
    return NULL;
}

const Node *call_subject(const Call *call) {
    return call_argument(call, call->api->owners ? 1 : RECEIVER, NULL);
}

const Node *call_pattern(const Program *program, const Call *call) {
    return call_argument(call, call->api->pattern, program->host->pattern_keywords);
}

const Node *call_flags(const Program *program, const Call *call) {
    return call_argument(call, call->api->flags, program->host->flags_keywords);
}

gboolean has_spread_argument(const Call *call) {
    each_child (argument, call->arguments)
        if (strstr(argument->type, "splat") || strstr(argument->type, "spread"))
            return TRUE;
    return FALSE;
}

static int argument_count(const Call *call) {
    int count = 0;
    if (call->arguments)
        each_child (argument, call->arguments)
            count += argument->is_named;
    return count;
}

/* And not a variable that happens to have its name. Only an import is its own origin. */
static gboolean may_be_module(const Program *program, const Node *receiver) {
    Bindings bindings =
        receiver && is_mention(receiver) ? possible_bindings(program, receiver) : (Bindings){0};
    vec_each (binding, &bindings)
        if (binding->origin == binding->target)
            return TRUE;
    return !bindings.count;
}

static void find_api(const Program *program, Call *call) {
    const Host *host = program->host;
    QualifiedName name = qualified_name(program, call->receiver, call->name);
    gboolean is_other = host->other_engines && field_is_among(name.owner, host->other_engines) &&
                        may_be_module(program, call->receiver);
    for (const Api *api = host->api; api->names && !call->api; api++) {
        spend(10);
        if (!field_is_among(name.name, api->names) || argument_count(call) < api->least_arguments)
            continue;
        if (api->owners ? is_other || is_owned_by(program, name, api->owners) : call->receiver != NULL)
            call->api = api;
    }
    call->name = name.name;
    if (is_other)
        call->other_engine = arena_strndup(program->arena, name.owner.at, name.owner.length);
}

static gboolean is_called(const Node *member) {
    const Node *parent = node_parent(member);
    return parent->role == ROLE_CALL && construct_part(parent, 0) == member;
}

Call call_shape(const Node *node) {
    spend(2);
    Call call = {.node = node, .name = field_of("")};
    const Node *function = NULL;
    if (node->role == ROLE_CALL) {
        function = node->construct->parts[0] ? construct_part(node, 0) : declared_type(node);
        call.arguments = construct_part(node, 1);
        call.receiver = construct_part(node, 2);
    } else if (node->role == ROLE_BINARY) {
        function = node_child(node, "operator");
        call.arguments = node_child(node, "right");
        call.receiver = node_child(node, "left");
    } else if (node->role == ROLE_MEMBER && !is_called(node)) {
        function = node;
    }

    if (function && function->role == ROLE_MEMBER) {
        call.receiver = construct_part(function, 0);
        function = construct_part(function, 1);
    }
    if (function)
        call.name = function->text;
    return call;
}

Call call_at(const Program *program, const Node *node) {
    Call call = call_shape(node);
    if (call.name.length)
        find_api(program, &call);
    return call;
}

Call call_around(const Program *program, const Node *expression) {
    expression = node_outermost(expression);
    const Node *node = node_parent(expression);
    if (node && node->role == ROLE_PAIR)
        node = node_parent(node);
    if (!node || !node_parent(node))
        return (Call){0};

    if (node->role == ROLE_IMPLICIT_CALL) {
        Call call = {node, .receiver = expression, .name = field_of(node->construct->parts[0])};
        find_api(program, &call);
        return call;
    }

    const Node *above = node_parent(node);
    gboolean is_part = above->role == ROLE_CALL && node->role != ROLE_CALL &&
                       (node == construct_part(above, 0) || node == construct_part(above, 1));
    return call_at(program, is_part ? above : node);
}
