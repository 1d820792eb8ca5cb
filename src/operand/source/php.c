/* PHP and its preg functions. A pattern holds its own delimiters and flags. */
#include "operand/source/program.h"

static const Construct constructs[] = {
    {ROLE_NAME, "name variable_name", {0}},
    {ROLE_NUMBER, "integer", {0}},
    {ROLE_STRING, "string encapsed_string heredoc nowdoc", {0}},
    {ROLE_STRING_TEXT, "string_content escape_sequence nowdoc_string", {0}},
    {ROLE_LIST, "array_creation_expression", {0}},
    {ROLE_WRAPPER, "parenthesized_expression", {0}},
    {ROLE_WRAPPER, "argument array_element_initializer", {"last"}},
    {ROLE_BINARY, "binary_expression", {0}},
    {ROLE_MEMBER,
     "class_constant_access_expression scoped_property_access_expression member_access_expression",
     {"first", "last"}},
    {ROLE_CALL, "function_call_expression", {"function", "arguments"}},
    {ROLE_CALL, "object_creation_expression", {"first", "last"}},
    {ROLE_CALL, "member_call_expression", {"name", "arguments", "object"}},
    {ROLE_CALL, "scoped_call_expression", {"name", "arguments", "scope"}},
    {ROLE_DEFINITION, "assignment_expression augmented_assignment_expression", {"left", "right"}},
    {ROLE_DEFINITION, "const_element property_element static_variable_declaration", {"first", "last"}},
    {ROLE_ASSIGNMENT, "update_expression", {"first"}},
    {ROLE_VARIABLES, "formal_parameters reference_assignment_expression", {0}},
    {ROLE_VARIABLES, "catch_clause", {"name"}},
    {ROLE_VARIABLES, "foreach_statement", {NULL, "first"}},
    {ROLE_GLOBALS, "global_declaration by_ref", {0}},
    {ROLE_STATEMENT, "expression_statement const_declaration function_static_declaration", {0}},
    {ROLE_FUNCTION, "function_definition method_declaration anonymous_function arrow_function", {"name"}},
    {ROLE_CLASS,
     "class_declaration interface_declaration trait_declaration enum_declaration anonymous_class",
     {"name"}},
    {0},
};

static const Api api[] = {
    {API_MATCHES, "", "preg_match", USE_FIRST_GROUPS, .pattern = 1, .least_arguments = 3, .tells_more = TRUE},
    {API_MATCHES, "", "preg_match preg_grep", USE_TEST, .pattern = 1},
    {API_MATCHES, "", "preg_match_all", USE_ALL_GROUPS, .pattern = 1},
    {API_MATCHES, "", "preg_replace preg_filter preg_replace_callback", USE_ALL_GROUPS, .pattern = 1,
     .replacement = 2},
    {API_MATCHES, "", "preg_split", USE_ALL_GROUPS, .pattern = 1, .least_arguments = 4},
    {API_MATCHES, "", "preg_split", USE_ALL, .pattern = 1},
    {API_JOINS, "", .names = "implode join"},
    {API_FORMATS, "", .names = "sprintf"},
    {0},
};

static Value literal(Program *program, const Node *node) {
    static const Quoting single_quoted = {"\\'", .others = OTHER_ESCAPES_STAY};
    Quoting quoting = {"efnrtvxu0\\$\"",  .others = OTHER_ESCAPES_STAY, .most_hex_digits = 2,
                       .has_bytes = TRUE, .has_braced_u = TRUE,         .has_only_braced_u = TRUE};
    if (node_is(node, "string encapsed_string")) {
        Field body = field_without(node->text, g_ascii_isalpha(*node->text.at) ? 2 : 1, 1);
        return string_value(program, node, body, node_is(node, "string") ? &single_quoted : &quoting);
    }

    quoting.escapes = "efnrtvxu0\\$";
    if (node_is(node, "nowdoc"))
        quoting = (Quoting){0};
    quoting.indent = leading_blanks(last_line_of(node->text));
    const Node *body = node_child(node, "value");
    return string_value(program, body ? body : node, inner_lines(node->text), &quoting);
}

/* Patterns are often passed to other files' functions. Their delimiters give them away, together with their
 * names or with marks that no path has. */
static gboolean is_evident_regex(Field name, Field text) {
    while (text.length && field_last(text) && strchr("imsxuADSUXJn", field_last(text)))
        text.length--;
    gboolean is_delimited =
        text.length > 2 && *text.at == field_last(text) && *text.at && strchr("/#~!@%", *text.at);
    return is_delimited && (field_holds_any(name, "REGEX PATTERN egex attern") || text.at[1] == '^' ||
                            field_holds_any(text, "(? ]+ ]* .* .+ \\d \\s \\w"));
}

const Host php_host = {
    .dialect = "php",
    .clues = "preg_ / # ~ ! @ %",
    .constructs = constructs,
    .api = api,
    .pattern_keywords = "pattern",
    .concatenation = ".",
    .selves = "self static $this",
    .local_types = "variable_name",
    .definer = "define",
    .constructor = "__construct",
    .literal = literal,
    .is_evident_regex = is_evident_regex,
};
