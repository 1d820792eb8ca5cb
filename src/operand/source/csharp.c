/* C# and System.Text.RegularExpressions. */
#include "operand/source/program.h"

#define NAMESPACE "System.Text.RegularExpressions"
#define REGEX "Regex " NAMESPACE ".Regex"

static const Construct constructs[] = {
    {ROLE_NAME, "identifier implicit_parameter", {0}},
    {ROLE_NUMBER, "integer_literal", {0}},
    {ROLE_STRING,
     "string_literal verbatim_string_literal raw_string_literal interpolated_string_expression "
     "character_literal",
     {0}},
    {ROLE_STRING_TEXT,
     "string_literal_content character_literal_content string_content escape_sequence "
     "raw_string_start raw_string_content raw_string_end interpolation_start interpolation_quote "
     "interpolation_brace",
     {0}},
    {ROLE_HOLE, "interpolation", {0}},
    {ROLE_WRAPPER, "parenthesized_expression arrow_expression_clause", {0}},
    {ROLE_WRAPPER, "argument attribute_argument", {"last"}},
    {ROLE_BINARY, "binary_expression", {0}},
    {ROLE_MEMBER, "member_access_expression", {"expression", "name"}},
    {ROLE_CALL, "invocation_expression", {"function", "arguments"}},
    {ROLE_CALL, "object_creation_expression", {"type", "arguments"}},
    {ROLE_CALL, "implicit_object_creation_expression", {NULL, "first"}},
    {ROLE_CALL, "attribute", {"name", "last"}},
    {ROLE_DEFINITION, "variable_declarator", {"first", "last"}},
    {ROLE_DEFINITION, "property_declaration", {"name", "value"}},
    {ROLE_ASSIGNMENT, "assignment_expression", {"left", "right"}},
    {ROLE_ASSIGNMENT, "postfix_unary_expression", {"first"}},
    {ROLE_VARIABLES,
     "parameter declaration_expression declaration_pattern catch_declaration from_clause",
     {"name"}},
    {ROLE_VARIABLES, "foreach_statement", {"left", "right"}},
    {ROLE_STATEMENT,
     "variable_declaration local_declaration_statement expression_statement global_statement",
     {0}},
    {ROLE_FUNCTION,
     "method_declaration constructor_declaration local_function_statement lambda_expression "
     "anonymous_method_expression accessor_declaration",
     {"name", "parameters"}},
    {ROLE_CLASS, "class_declaration struct_declaration record_declaration interface_declaration", {"name"}},
    {0},
};

static const Api api[] = {
    {API_COMPILES, "", "Regex GeneratedRegex", .pattern = 1, .flags = 2},
    {API_COMPILES, NAMESPACE, "Regex GeneratedRegex", .pattern = 1, .flags = 2},
    /* The attribute takes the first match, and then asks whether that is the whole string. */
    {API_MATCHES, "", "RegularExpression", {.mode = MATCH_SPAN, .anchored = TRUE}, .pattern = 1},
    {API_MATCHES, REGEX, "IsMatch", USE_TEST, .pattern = 2, .flags = 3},
    {API_MATCHES, REGEX, "Match", USE_FIRST_GROUPS, .pattern = 2, .flags = 3},
    {API_MATCHES, REGEX, "Matches Split", USE_ALL_GROUPS, .pattern = 2, .flags = 3},
    {API_MATCHES, REGEX, "Count EnumerateMatches", USE_ALL, .pattern = 2, .flags = 3},
    {API_MATCHES, REGEX, "Replace", USE_ALL_GROUPS, .pattern = 2, .flags = 4, .replacement = 3,
     .least_arguments = 3},
    {API_MATCHES, NULL, "IsMatch", USE_TEST, .pattern = RECEIVER},
    {API_MATCHES, NULL, "Match", USE_FIRST_GROUPS, .pattern = RECEIVER},
    {API_MATCHES, NULL, "Matches Split", USE_ALL_GROUPS, .pattern = RECEIVER},
    {API_MATCHES, NULL, "Count EnumerateMatches", USE_ALL, .pattern = RECEIVER},
    {API_MATCHES, NULL, "Replace", USE_ALL_GROUPS, .pattern = RECEIVER, .replacement = 2},
    {API_FILLS_BRACES, "string String System.String", .names = "Format"},
    {0},
};

/* CultureInvariant stays a letter until spell(), since it matters only beside IgnoreCase. */
static const HostFlag flags[] = {
    {"None", 0, ""},
    {"IgnoreCase", 1, "i"},
    {"Multiline", 2, "m"},
    {"ExplicitCapture", 4, "n"},
    {"Compiled", 8, ""},
    {"Singleline", 16, "s"},
    {"IgnorePatternWhitespace", 32, "x"},
    {"RightToLeft", 64, NULL},
    {"ECMAScript", 256, NULL},
    {"CultureInvariant", 512, "C"},
    {"NonBacktracking", 1024, NULL},
    {0},
};

/* In $"{{{count}}}" the grammar misses the interpolation, unless the escaped brace before it is hidden. */
static void disguise(char *text) {
    gboolean line_interpolates = FALSE;
    for (char *at = text; *at; at++) {
        line_interpolates = *at == '$' || (line_interpolates && *at != '\n');
        if (line_interpolates && strncmp(at, "{{{", 3) == 0)
            at[0] = at[1] = '_';
    }
}

static Value literal(Program *program, const Node *node) {
    Field text = node->text;
    size_t prefix_length = strspn(text.at, "$@"), quotes = strspn(text.at + prefix_length, "\"");
    Field prefix = {text.at, prefix_length};
    gboolean is_interpolated = field_find(prefix, "$") != NULL, is_verbatim = field_find(prefix, "@") != NULL;

    if (quotes >= 3 && !is_verbatim) {
        Field body = field_without(text, prefix_length + quotes, quotes);
        if (is_interpolated && field_find(body, "{{{"))
            return unknown_value(program, node, "has a brace beside an interpolation");
        if (!field_find(body, "\n"))
            return string_value(program, node, body, &(Quoting){0});
        return string_value(program, node, inner_lines(body),
                            &(Quoting){.indent = last_line_of(body).length});
    }

    Quoting quoting = {"abefnrtvxuU0\\'\"", .others = OTHER_ESCAPES_FAIL, .most_hex_digits = 4,
                       .has_no_octal = TRUE, .doubled = is_interpolated ? "{}" : NULL};
    if (is_verbatim)
        quoting = (Quoting){.doubled = is_interpolated ? "\"{}" : "\""};
    return string_value(program, node, field_without(text, prefix_length + 1, 1), &quoting);
}

static gboolean may_ignore_case(Value regex) {
    for (const char *at = regex.text.at; (at = strstr(at, "(?")); at += 2)
        if (memchr(at + 2, 'i', strspn(at + 2, "imnsx")))
            return TRUE;
    return strchr(regex.flags, 'i') != NULL;
}

static Value spell(Program *program, Value regex) {
    if (strchr(regex.flags, 'C') && may_ignore_case(regex))
        return (Value){.why = "IgnoreCase with CultureInvariant is not modelled"};
    regex.flags = arena_strndup(program->arena, regex.flags, strcspn(regex.flags, "C"));
    return regex;
}

/* A culture has its own rules for letter case. */
static const char *obstacle(Program *program, const Call *call) {
    for (int position = 3; field_is(call->name, "GeneratedRegex") && position <= 4; position++) {
        const Node *argument = call_argument(call, position, "cultureName");
        Value value = argument ? evaluate(program, argument) : (Value){.kind = VALUE_NUMBER};
        if (value.kind != VALUE_NUMBER && !(value.kind == VALUE_TEXT && field_is(value.text, "en-US")))
            return "only the culture en-US is modelled";
    }
    return NULL;
}

const Host csharp_host = {
    .dialect = "dotnet",
    .clues = "RegularExpression Regex",
    .constructs = constructs,
    .api = api,
    .flags = flags,
    .flag_owners = "RegexOptions " NAMESPACE ".RegexOptions",
    .pattern_keywords = "pattern",
    .flags_keywords = "options",
    .concatenation = "+",
    .is_utf16 = TRUE,
    .selves = "this",
    .bare_members = BARE_EVERYWHERE,
    .changers = "ref out Append Add",
    .literal = literal,
    .disguise = disguise,
    .obstacle = obstacle,
    .spell = spell,
};
