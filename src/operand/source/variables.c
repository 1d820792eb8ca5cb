/* Which variable a name means, and whether that is a constant.
 *
 * Only functions and classes count as scopes, and control flow is not followed. Instead a constant must be
 * bound once in its scope, in a block that holds the mention. Whatever might bind a name counts as a binding,
 * so doubt leaves a name unresolved. */
#include "operand/source/program.h"

static gboolean is_scope(const Node *node) {
    return node->role == ROLE_FUNCTION || node->role == ROLE_CLASS || !node_parent(node);
}

const Node *scope_around(const Node *node) {
    do
        node = node_parent(node) ? node_parent(node) : node;
    while (!is_scope(node));
    return node;
}

/* PHP declares as $name what it then calls $this->name. */
static Field member_name(Field name) {
    return field_starts_with(name, "$") ? field_after(name, 1) : name;
}

static Field name_of(const Node *mention) {
    const Node *member = mention->role == ROLE_MEMBER ? construct_part(mention, 1) : NULL;
    if (member)
        return member_name(member->text);
    gboolean is_property = node_parent(mention) && node_is(node_parent(mention), "property_element");
    return is_property ? member_name(mention->text) : mention->text;
}

gboolean is_mention(const Node *node) {
    const Node *parent = node_parent(node);
    if (node->role != ROLE_NAME || !parent)
        return node->role == ROLE_MEMBER;

    switch (parent->role) {
    case ROLE_NAME:
        return FALSE;
    case ROLE_MEMBER:
        return node != construct_part(parent, 1);
    case ROLE_CALL:
        return node != construct_part(parent, 0) || !construct_part(parent, 2);
    default:
        return TRUE;
    }
}

/* The root if there is none. */
static const Node *class_around(const Node *node) {
    do
        node = scope_around(node);
    while (node->role == ROLE_FUNCTION);
    return node;
}

/* The class that the object of a member stands for, or NULL. */
static const Node *class_of_member(const Program *program, const Node *member) {
    const Node *object = construct_part(member, 0), *found = NULL;
    if (!object)
        return NULL;
    if (field_is_among(object->text, program->host->selves)) {
        found = class_around(member);
        return found->role == ROLE_CLASS ? found : NULL;
    }

    spend(program->classes.count);
    vec_each (class, &program->classes)
        if (field_equal(construct_part(*class, 0)->text, object->text)) {
            if (found)
                return NULL;
            found = *class;
        }
    return found;
}

static Bindings bindings_named(const Program *program, Field name) {
    uint32_t index = names_find(&program->names, name.at, name.length);
    if (index == NO_ID)
        return (Bindings){0};
    return program->bindings.items[index];
}

static gboolean declares(const Node *scope, Bindings bindings) {
    spend(bindings.count);
    vec_each (binding, &bindings)
        if (binding->scope == scope)
            return TRUE;
    return FALSE;
}

/* Is this the value of a parameter, or of a name in a pattern, for when none is given? */
static gboolean is_default(const Node *node) {
    const Node *parent = node_parent(node), *before = node - 1;
    if (!g_str_has_suffix(parent->type, "parameter") && !g_str_has_suffix(parent->type, "assignment_pattern"))
        return FALSE;
    return node_parent(before) == parent &&
           field_is(before->text, node_is(parent, "keyword_parameter") ? ":" : "=");
}

/* As is the second name in Python's `def f(a=a)`, which is that of the scope around. */
static gboolean is_default_of_namesake(const Node *name) {
    const Node *parameter = node_parent(name);
    return is_default(name) && node_parent(parameter)->role == ROLE_VARIABLES &&
           field_equal(parameter[1].text, name->text);
}

static const Node *declaring_scope(const Program *program, const Node *name, Bindings bindings) {
    const Host *host = program->host;
    gboolean is_local = host->local_types && node_is(name, host->local_types);
    const Node *innermost = scope_around(name);
    invariant(innermost);
    gboolean names_function = innermost == node_parent(name) && innermost->role == ROLE_FUNCTION &&
                              construct_part(innermost, 0) == name;
    if (names_function || (innermost->role == ROLE_FUNCTION && is_default_of_namesake(name)))
        innermost = scope_around(innermost);

    for (const Node *scope = innermost;; scope = scope_around(scope)) {
        gboolean is_seen = scope->role != ROLE_CLASS || host->bare_members == BARE_EVERYWHERE ||
                           (host->bare_members == BARE_OUTSIDE_METHODS && scope == innermost);
        if (is_seen && declares(scope, bindings))
            return scope;
        if (is_local || scope == program->root)
            return NULL;
    }
}

Variable variable_of(const Program *program, const Node *mention) {
    Field name = name_of(mention);
    Bindings bindings = bindings_named(program, name);
    if (mention->role != ROLE_MEMBER)
        return (Variable){declaring_scope(program, mention, bindings), .name = name};

    const Node *class = class_of_member(program, mention);
    if (!class || !declares(class, bindings))
        return (Variable){.name = name};
    return (Variable){class, name, field_is_among(construct_part(mention, 0)->text, program->host->selves)};
}

/* Does the head of the class name the other? */
static gboolean may_extend(const Node *class, const Node *other) {
    const Node *body = class && class->role == ROLE_CLASS ? node_child(class, "body") : NULL;
    const Node *name = construct_part(other, 0);
    for (const Node *node = class; body && name && node < body; node++)
        if (field_equal(node->text, name->text))
            return TRUE;
    return FALSE;
}

static gboolean may_bind(const Program *program, const Binding *binding, Variable variable) {
    const Node *scope = variable.scope;
    if (binding->is_global || (variable.may_be_overridden && may_extend(binding->scope, scope)))
        return TRUE;
    /* It may be set through another name for the object. */
    if (scope->role == ROLE_CLASS && binding->target->role == ROLE_MEMBER && !binding->scope)
        return TRUE;
    return (binding->scope ? binding->scope : variable_of(program, binding->target).scope) == scope;
}

Bindings bindings_of(const Program *program, Variable variable) {
    Bindings all = bindings_named(program, variable.name), own = {0};
    vec_each (binding, &all)
        if (variable.scope && may_bind(program, binding, variable))
            vec_push(program->arena, &own, *binding);
    return own;
}

Bindings possible_bindings(const Program *program, const Node *mention) {
    Variable variable = variable_of(program, mention);
    if (variable.scope)
        return bindings_of(program, variable);

    Bindings all = bindings_named(program, variable.name), alike = {0};
    spend(all.count);
    vec_each (binding, &all)
        if (field_equal(binding->target->text, mention->text))
            vec_push(program->arena, &alike, *binding);
    return alike;
}

Bindings own_methods_called(const Program *program, const Node *call) {
    const Node *name = construct_part(call, 0), *receiver = construct_part(call, 2);
    gboolean is_own = name && receiver && field_is_among(receiver->text, program->host->selves);
    return is_own ? bindings_named(program, name->text) : (Bindings){0};
}

const Node *next_mention(const Program *program, Variable variable, const Node *after) {
    const Node *range = variable.scope->role == ROLE_CLASS ? program->root : variable.scope;
    for (const Node *node = after == variable.scope ? range + 1 : after + 1; node_contains(range, node);
         node++) {
        spend(2);
        if ((node->role == ROLE_NAME || node->role == ROLE_MEMBER) &&
            field_equal(name_of(node), variable.name) && is_mention(node) &&
            variable_of(program, node).scope == variable.scope)
            return node;
    }
    return NULL;
}

static gboolean always_reaches(const Binding *binding, const Node *mention) {
    if (binding->scope->role == ROLE_CLASS)
        return TRUE;
    if (binding->scope->role == ROLE_FUNCTION && mention < binding->target)
        return FALSE;

    const Node *block = node_parent(node_parent(binding->value));
    while (block->role == ROLE_STATEMENT)
        block = node_parent(block);
    return node_contains(block, mention);
}

const Node *definition_of(const Program *program, const Node *mention, const char **why) {
    Bindings bindings = bindings_of(program, variable_of(program, mention));
    if (!bindings.count)
        *why = "is not defined in this file";
    else if (bindings.count > 1)
        *why = "is set in more than one place";
    else if (!bindings.items->value)
        *why = "is no constant of this file";
    else if (!always_reaches(bindings.items, mention))
        *why = "is not set on every path";
    else
        return bindings.items->value;
    return NULL;
}

const Node *target_of(const Node *expression) {
    if (expression->role == ROLE_CALL &&
        node_is(expression, "attribute")) /* C# generates the method's regex */
        return scope_around(expression)->role == ROLE_FUNCTION ? construct_part(scope_around(expression), 0)
                                                               : NULL;

    expression = node_outermost(expression);
    const Node *parent = node_parent(expression);
    gboolean binds = parent && (parent->role == ROLE_DEFINITION || parent->role == ROLE_ASSIGNMENT ||
                                parent->role == ROLE_PAIR);
    const Node *target = binds && construct_part(parent, 1) == expression ? construct_part(parent, 0) : NULL;
    if (!target || target == expression)
        return NULL;
    /* Go's `regex, err := ...` */
    return node_innermost(target->role == ROLE_WRAPPER && target->size > 1 ? target + 1 : target);
}

static const Node *type_of_target(const Node *target) {
    const Node *definition = node_parent(target), *type = node_child(definition, "type");
    if (!type && definition->role == ROLE_DEFINITION)
        type = node_child(node_parent(definition), "type");
    return type && node_is(type, "nullable_type") ? type + 1 : type;
}

const Node *declared_type(const Node *expression) {
    const Node *target = target_of(expression);
    return target ? type_of_target(target) : NULL;
}

gboolean may_have_type(const Program *program, const Node *expression, const char *types) {
    if (!is_mention(expression))
        return TRUE;

    gboolean is_declared = FALSE;
    Bindings bindings = bindings_of(program, variable_of(program, expression));
    vec_each (binding, &bindings) {
        if (!binding->scope)
            continue;
        const Node *type = type_of_target(binding->target);
        if (!type || field_is_among(type->text, types))
            return TRUE;
        is_declared = TRUE;
    }
    return !is_declared;
}

static void add_binding(Program *program, Binding binding) {
    if (binding.target->role == ROLE_MEMBER)
        binding.scope = binding.value ? class_of_member(program, binding.target) : NULL;
    else if (program->host->field_types && node_is(binding.target, program->host->field_types))
        binding.scope = class_around(binding.target);

    Field name = name_of(binding.target);
    uint32_t index = names_add(&program->names, name.at, name.length);
    vec_extend(program->arena, &program->bindings, (size_t)index + 1, 0);
    vec_push(program->arena, &program->bindings.items[index], binding);
}

void add_unknown_variable(Program *program, const Node *name) {
    add_binding(program, (Binding){.target = name, .scope = scope_around(name), .origin = name});
}

static const Node *default_after(const Node *declared) {
    const Node *parent = node_parent(declared);
    for (const Node *node = declared; node_contains(parent, node) && !field_is(node->text, ",");
         node += node->size) {
        spend(1);
        if (is_default(node))
            return node;
    }
    return NULL;
}

/* Of a parameter, or of a pattern around it within `names`. NULL if it says nothing, as None does. */
static const Node *telling_default(const Node *parameter, const Node *names) {
    const Node *value = default_after(parameter);
    for (const Node *pattern = node_parent(parameter); !value && pattern > names;
         pattern = node_parent(pattern))
        value = default_after(pattern);
    return value && !field_is_among(value->text, "nil null None {} []") ? value : NULL;
}

/* Each name in a pattern or a list of parameters gets a value that is not known. */
static void bind_all(Program *program, const Node *names, Binding like) {
    for (const Node *node = names; node_contains(names, node);) {
        spend(1);
        gboolean is_target = is_mention(node);
        gboolean is_beside = node != names && (node->role == ROLE_FUNCTION || is_default(node) ||
                                               field_is_among(field_of(node->field), "type body"));
        if (is_target && !is_beside) {
            Binding binding = like;
            binding.target = node;
            if (!binding.origin)
                binding.origin = telling_default(node, names);
            add_binding(program, binding);
        }
        node += is_target || is_beside ? node->size : 1;
    }
}

static void bind_assignment(Program *program, const Node *node) {
    const Node *target = construct_part(node, 0), *value = construct_part(node, 1),
               *sign = node_child(node, "operator");
    if (!target)
        return;

    Binding binding = {.scope = node->role == ROLE_DEFINITION ? scope_around(node) : NULL, .origin = node};
    gboolean is_plain = value && value != target && (!sign || field_is(sign->text, "="));
    if (is_plain && is_mention(node_innermost(target)) && !node_has_token(node, ",")) {
        binding.target = node_innermost(target);
        binding.value = value;
        add_binding(program, binding);
        return;
    }
    each_child (child, node)
        if (child == target || (*target->field && strcmp(child->field, target->field) == 0))
            bind_all(program, child, binding);
}

static void bind_function(Program *program, const Node *node) {
    const Node *name = construct_part(node, 0), *parameter = construct_part(node, 1);
    if (name && name->role == ROLE_NAME)
        add_binding(program, (Binding){.target = name, .scope = scope_around(node), .origin = node});
    if (parameter && parameter->role == ROLE_NAME)
        add_binding(program, (Binding){.target = parameter, .scope = node});
}

static void bind_variables(Program *program, const Node *node) {
    const Node *names = node->construct->parts[0] ? construct_part(node, 0) : node;
    Binding binding = {.scope = scope_around(node),
                       .origin = construct_part(node, 1),
                       .is_global = node->role == ROLE_GLOBALS};
    if (names)
        bind_all(program, names, binding);
}

/* NULL unless the node is a member or a call. */
static const Node *method_name(const Node *node) {
    if (node->role == ROLE_MEMBER)
        return construct_part(node, 1);
    return node->role == ROLE_CALL ? construct_part(node, 0) : NULL;
}

/* As in `parts.push(x)`, `text << x` and `&text`. */
static void bind_if_changed(Program *program, const Node *mention) {
    const char *changers = program->host->changers;
    const Node *parent = node_parent(mention);
    const Node *method = method_name(parent);
    gboolean is_changed = method ? method != mention && field_is_among(method->text, changers)
                                 : mention <= parent + 2 && node_has_token(parent, changers);
    if (!is_changed)
        return;

    const Node *chain = parent; /* as in text.append(a).append(b) */
    while (node_parent(chain) &&
           field_is_among(field_of(chain->field), "object function receiver left expression operand"))
        chain = node_parent(chain);
    add_binding(program, (Binding){.target = mention, .origin = chain});
}

void collect_bindings(Program *program) {
    const Node *root = program->root;
    for (const Node *node = root + 1; node_contains(root, node); node++)
        if (node->role == ROLE_CLASS && construct_part(node, 0))
            vec_push(program->arena, &program->classes, node);
        else if (node->role == ROLE_CALL)
            vec_push(program->arena, &program->calls, node);

    for (const Node *node = root + 1; node_contains(root, node); node++) {
        spend(10);
        if (node->role == ROLE_DEFINITION || node->role == ROLE_ASSIGNMENT)
            bind_assignment(program, node);
        else if (node->role == ROLE_VARIABLES || node->role == ROLE_GLOBALS)
            bind_variables(program, node);
        else if (node->role == ROLE_FUNCTION)
            bind_function(program, node);
        else if (node->role == ROLE_IMPORT)
            program->host->read_import(program, node);
        else if (program->host->changers && is_mention(node))
            bind_if_changed(program, node);
    }
}
