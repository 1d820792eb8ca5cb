/* The values of constant expressions. What is not understood is unknown, and says why. */
#include "operand/source/program.h"

#include "base/limits.h"

#define QUOTED_WIDTH 50

Value unknown_value(const Program *program, const Node *node, const char *predicate) {
    const char *text = visible_within(program->arena, node->text.at, node->text.length, QUOTED_WIDTH);
    return (Value){.why = arena_printf(program->arena, "%s %s", text, predicate)};
}

Value text_value(Text *text) {
    spend(text->bytes.count);
    const char *string = text_string(text);
    return (Value){VALUE_TEXT, .text = {string, text->bytes.count}};
}

/* The node's value if it is of that kind. */
static Value expect(Program *program, const Node *node, ValueKind kind, const char *predicate) {
    Value value = evaluate(program, node);
    return value.kind == kind || value.kind == VALUE_UNKNOWN ? value
                                                             : unknown_value(program, node, predicate);
}

Value text_of(Program *program, const Node *node) {
    return expect(program, node, VALUE_TEXT, "is no string");
}

Value interpolated(Program *program, const Node *node) {
    Value value = evaluate(program, node);
    if (value.kind == VALUE_REGEX && program->host->interpolate_regex)
        return program->host->interpolate_regex(program, value);
    if (value.kind == VALUE_NUMBER)
        return (Value){VALUE_TEXT,
                       .text = field_of(arena_printf(program->arena, "%" G_GUINT64_FORMAT, value.number))};
    return text_of(program, node);
}

/* Other bases, and digits after a zero, mean different things in different languages. */
static Value number_value(const Program *program, const Node *node) {
    Field digits = node->text;
    if (!field_is_digits(digits) || digits.length > 9 || (digits.length > 1 && *digits.at == '0'))
        return unknown_value(program, node, "is no plain number");
    return (Value){VALUE_NUMBER, .number = g_ascii_strtoull(digits.at, NULL, 10)};
}

/* Joins the named children. */
static Value joined(Program *program, const Node *list, Field separator) {
    Text text = {.arena = program->arena};
    const Node *first = node_child(list, "first");
    each_child (item, list) {
        if (!item->is_named)
            continue;
        Value value = interpolated(program, item);
        if (value.kind != VALUE_TEXT)
            return value;
        if (item != first)
            text_add_bytes(&text, separator.at, separator.length);
        text_add_bytes(&text, value.text.at, value.text.length);
    }
    return text_value(&text);
}

static Value hole_value(Program *program, const Node *hole) {
    const Node *expression = NULL;
    size_t count = 0;
    each_child (child, hole)
        if (child->is_named && child->role != ROLE_STRING_TEXT) {
            expression = child;
            count++;
        }
    if (count != 1 || node_has_token(hole, "="))
        return unknown_value(program, hole, "is formatted");
    return interpolated(program, expression);
}

static gboolean is_mentioned_once(const Program *program, const Node *mention) {
    Variable variable = variable_of(program, mention);
    const Node *target = bindings_of(program, variable).items->target;
    for (const Node *other = variable.scope; (other = next_mention(program, variable, other));)
        if (other != mention && other != target)
            return FALSE;
    return TRUE;
}

/* As by `char c = 97` and `double d = 1`. */
static gboolean is_converted(Value value, const Node *type) {
    if (type && value.is_character)
        return !field_is_among(type->text, "char Character var");
    return type && value.kind == VALUE_NUMBER &&
           field_is_among(type->text, "char Character float double decimal");
}

static Value variable_value(Program *program, const Node *mention) {
    const HostFlag *flag = flag_named(program, mention);
    if (flag)
        return (Value){VALUE_NUMBER, .number = flag->bit};

    const char *why;
    const Node *definition = definition_of(program, mention, &why);
    if (!definition)
        return unknown_value(program, mention, why);

    Value value = evaluate(program, definition);
    if (is_converted(value, declared_type(definition)))
        return unknown_value(program, mention, "is converted to its type");
    if (value.kind == VALUE_LIST && !is_mentioned_once(program, mention))
        return unknown_value(program, mention, "is a list that other code may change");
    return value;
}

/* The separator and the list come in either order, and the first may be the receiver. */
static Value join_value(Program *program, const Call *call) {
    gboolean is_method = !call->api->owners;
    const Node *first = call_subject(call);
    const Node *second = call_argument(call, is_method ? 1 : 2, NULL);
    if (!first || !second || call_argument(call, is_method ? 2 : 3, NULL))
        return unknown_value(program, call->node, "is a call");

    gboolean list_is_first = evaluate(program, second).kind == VALUE_TEXT;
    Value list = expect(program, list_is_first ? first : second, VALUE_LIST, "is no list");
    Value separator = text_of(program, list_is_first ? second : first);
    if (list.kind != VALUE_LIST)
        return list;
    return separator.kind == VALUE_TEXT ? joined(program, list.list, separator.text) : separator;
}

/* The letters of the flags, as a text. */
static Value flag_letters(Program *program, const Node *node) {
    if (!program->host->flags)
        return text_of(program, node);
    Value value = expect(program, node, VALUE_NUMBER, "is no set of flags");
    if (value.kind != VALUE_NUMBER)
        return value;

    Text letters = {.arena = program->arena};
    for (const HostFlag *flag = program->host->flags; flag->names; flag++)
        if (value.number & flag->bit && flag->letter) {
            text_add(&letters, flag->letter);
            value.number &= ~flag->bit;
        }
    return value.number ? unknown_value(program, node, "has a flag that is not modelled")
                        : text_value(&letters);
}

Value regex_of_call(Program *program, const Call *call, const Node *pattern) {
    if (call->other_engine)
        return (Value){
            .why = arena_printf(program->arena, "the engine of %s is not modelled", call->other_engine)};
    const char *obstacle = call->api->obstacle;
    if (!obstacle && program->host->obstacle)
        obstacle = program->host->obstacle(program, call);
    if (obstacle)
        return (Value){.why = obstacle};
    if (call->api->flags && has_spread_argument(call))
        return unknown_value(program, call->arguments, "may hold flags");

    if (call->api->build)
        return call->api->build(program, call);

    Value regex = evaluate(program, pattern);
    if (regex.kind != VALUE_REGEX) {
        regex = text_of(program, pattern);
        regex.flags = "";
    }
    if (regex.kind == VALUE_UNKNOWN)
        return regex;

    regex.kind = VALUE_REGEX;
    const Node *flags = call_flags(program, call);
    if (!flags)
        return regex;
    Value letters = flag_letters(program, flags);
    if (letters.kind != VALUE_TEXT)
        return letters;
    regex.flags = arena_strndup(program->arena, letters.text.at, letters.text.length);
    return regex;
}

static Value call_value(Program *program, const Call *call) {
    switch (call->api->kind) {
    case API_JOINS:
        return join_value(program, call);
    case API_FORMATS:
    case API_FILLS_BRACES:
        return formatted_value(program, call);
    case API_KEEPS: {
        const Node *kept = call_subject(call);
        if (kept)
            return evaluate(program, kept);
        break;
    }
    case API_SOURCE: {
        Value regex = expect(program, call->receiver, VALUE_REGEX, "is no regex");
        return regex.kind == VALUE_REGEX ? (Value){VALUE_TEXT, .text = regex.text} : regex;
    }
    case API_COMPILES:
        if (call_pattern(program, call))
            return regex_of_call(program, call, call_pattern(program, call));
        break;
    case API_MATCHES:
    case API_PREPARES:
        break;
    }
    return unknown_value(program, call->node, "is a call");
}

static Value binary_value(Program *program, const Call *call) {
    gboolean concatenates = field_is(call->name, program->host->concatenation);
    if (!call->receiver || !call->arguments || !(concatenates || field_is_among(call->name, "| +")))
        return unknown_value(program, call->node, "is no constant");

    Value left = evaluate(program, call->receiver), right = evaluate(program, call->arguments);
    if (left.kind == VALUE_UNKNOWN || right.kind == VALUE_UNKNOWN)
        return left.kind == VALUE_UNKNOWN ? left : right;
    if (left.kind == VALUE_NUMBER && right.kind == VALUE_NUMBER && field_is_among(call->name, "| +")) {
        left.number = field_is(call->name, "|") ? left.number | right.number : left.number + right.number;
        return left;
    }
    gboolean adds_characters = (left.is_character || left.kind == VALUE_NUMBER) &&
                               (right.is_character || right.kind == VALUE_NUMBER);
    if (!concatenates || adds_characters)
        return unknown_value(program, call->node, "is no string");
    return joined(program, call->node, field_of(""));
}

static Value compute(Program *program, const Node *node) {
    Call call = call_at(program, node);
    if (call.api && (node->role != ROLE_MEMBER || !variable_of(program, node).scope))
        return call_value(program, &call);

    switch (node->role) {
    case ROLE_STRING:
    case ROLE_REGEX: {
        Value value = program->host->literal(program, node);
        value.is_character = node_is(node, "character_literal");
        return value;
    }
    case ROLE_NUMBER:
        return number_value(program, node);
    case ROLE_HOLE:
        return hole_value(program, node);
    case ROLE_ADJACENT:
        return joined(program, node, field_of(""));
    case ROLE_LIST:
        return (Value){VALUE_LIST, .list = node};
    case ROLE_BINARY:
        return binary_value(program, &call);
    case ROLE_NAME:
    case ROLE_MEMBER:
        return variable_value(program, node);
    case ROLE_CALL:
        return unknown_value(program, node, "is a call");
    default:
        return unknown_value(program, node, "is no constant");
    }
}

Value evaluate(Program *program, const Node *node) {
    static const Value circular = {.why = "a constant is defined by itself"};
    spend(20);
    node = node_innermost(node);
    const Value **known = &program->values[node - program->root];
    if (*known)
        return **known;
    if (program->depth >= LIMIT_NESTING)
        return unknown_value(program, node, "is nested too deeply");

    *known = &circular;
    program->depth++;
    Value value = compute(program, node);
    program->depth--;
    *known = arena_copy(program->arena, &value, sizeof value);
    return value;
}
