/* JavaScript, TypeScript and JSX. */
#include "operand/source/program.h"

static const Construct constructs[] = {
    {ROLE_NAME,
     "identifier property_identifier private_property_identifier shorthand_property_identifier "
     "shorthand_property_identifier_pattern",
     {0}},
    {ROLE_NUMBER, "number", {0}},
    {ROLE_STRING, "string template_string", {0}},
    {ROLE_REGEX, "regex", {0}},
    {ROLE_STRING_TEXT, "string_fragment escape_sequence", {0}},
    {ROLE_HOLE, "template_substitution", {0}},
    {ROLE_LIST, "array", {0}},
    {ROLE_WRAPPER, "parenthesized_expression non_null_expression", {0}},
    {ROLE_WRAPPER, "as_expression satisfies_expression", {"first"}},
    {ROLE_BINARY, "binary_expression", {0}},
    {ROLE_MEMBER, "member_expression", {"object", "property"}},
    {ROLE_CALL, "call_expression", {"function", "arguments"}},
    {ROLE_CALL, "new_expression", {"constructor", "arguments"}},
    {ROLE_PAIR, "pair", {"key", "value"}},
    {ROLE_DEFINITION, "variable_declarator public_field_definition enum_assignment", {"name", "value"}},
    {ROLE_DEFINITION, "field_definition", {"property", "value"}},
    {ROLE_ASSIGNMENT, "assignment_expression augmented_assignment_expression", {"left", "right"}},
    {ROLE_ASSIGNMENT, "update_expression", {"argument"}},
    {ROLE_VARIABLES, "formal_parameters", {0}},
    {ROLE_VARIABLES, "for_in_statement", {"left", "right"}},
    {ROLE_VARIABLES, "catch_clause", {"parameter"}},
    {ROLE_STATEMENT, "lexical_declaration variable_declaration export_statement expression_statement", {0}},
    {ROLE_FUNCTION,
     "function_declaration function_expression generator_function generator_function_declaration "
     "arrow_function method_definition",
     {"name", "parameter"}},
    {ROLE_CLASS, "class class_declaration abstract_class_declaration enum_declaration", {"name"}},
    {0},
};

static const Api api[] = {
    {API_COMPILES, "", "RegExp", .pattern = 1, .flags = 2},
    {API_COMPILES, "window globalThis", "RegExp", .pattern = 1, .flags = 2},
    {API_MATCHES, NULL, "test", USE_TEST, .pattern = RECEIVER},
    {API_MATCHES, NULL, "exec", USE_FIRST_GROUPS, .pattern = RECEIVER},
    {API_MATCHES, NULL, "match", USE_FIRST_GROUPS, .pattern = 1},
    {API_MATCHES, NULL, "search", USE_FIRST, .pattern = 1, .tells_more = TRUE},
    {API_MATCHES, NULL, "matchAll", USE_ALL_GROUPS, .pattern = 1},
    {API_MATCHES, NULL, "replace replaceAll", USE_ALL_GROUPS, .pattern = 1, .replacement = 2},
    {API_MATCHES, NULL, "split", USE_ALL_GROUPS, .pattern = 1},
    {API_SOURCE, .names = "source"},
    {API_JOINS, .names = "join"},
    {API_KEEPS, "String", .names = "raw"},
    {0},
};

static Value literal(Program *program, const Node *node) {
    static const Quoting cooked = {"bfnrtvxu0\n", .others = OTHER_ESCAPES_LOSE_BACKSLASH,
                                   .has_braced_u = TRUE};
    static const Quoting raw = {0};
    if (node->role == ROLE_STRING) {
        gboolean is_tagged = strcmp(node->field, "arguments") == 0;
        return string_value(program, node, field_without(node->text, 1, 1), is_tagged ? &raw : &cooked);
    }

    const Node *pattern = node_child(node, "pattern"), *flags = node_child(node, "flags");
    if (!pattern)
        return unknown_value(program, node, "is incomplete");
    return (Value){VALUE_REGEX, pattern->text,
                   .flags = flags ? arena_strndup(program->arena, flags->text.at, flags->text.length) : ""};
}

static Value spell(Program *program, Value regex) {
    if (strchr(regex.flags, '/'))
        return (Value){.why = "the flags are no letters"};
    const char *text = regex.text.length ? regex.text.at : "(?:)";
    return (Value){VALUE_TEXT, .text = field_of(arena_printf(program->arena, "/%s/%s", text, regex.flags))};
}

const Host javascript_host = {
    .dialect = "js",
    .clues = "/ RegExp",
    .constructs = constructs,
    .api = api,
    .concatenation = "+",
    .is_utf16 = TRUE,
    .selves = "this",
    .changers = "push unshift splice add set",
    .constructor = "constructor",
    .importer = "require",
    .last_match = "RegExp.$",
    .literal = literal,
    .spell = spell,
};
