/* Java and java.util.regex. */
#include "operand/source/program.h"

#define PATTERN "Pattern java.util.regex.Pattern"
#define VALIDATION "javax.validation.constraints jakarta.validation.constraints"

static const Construct constructs[] = {
    {ROLE_NAME, "identifier", {0}},
    {ROLE_NUMBER, "decimal_integer_literal", {0}},
    {ROLE_STRING, "string_literal character_literal", {0}},
    {ROLE_STRING_TEXT, "string_fragment multiline_string_fragment escape_sequence", {0}},
    {ROLE_WRAPPER, "parenthesized_expression", {0}},
    {ROLE_BINARY, "binary_expression", {0}},
    {ROLE_MEMBER, "field_access", {"object", "field"}},
    {ROLE_CALL, "method_invocation", {"name", "arguments", "object"}},
    {ROLE_CALL, "object_creation_expression", {"type", "arguments"}},
    {ROLE_CALL, "enum_constant", {NULL, "arguments"}},
    {ROLE_CALL, "annotation", {"name", "arguments"}},
    {ROLE_PAIR, "element_value_pair", {"key", "value"}},
    {ROLE_DEFINITION, "variable_declarator resource", {"name", "value"}},
    {ROLE_ASSIGNMENT, "assignment_expression", {"left", "right"}},
    {ROLE_ASSIGNMENT, "update_expression", {"first"}},
    {ROLE_VARIABLES, "formal_parameter catch_formal_parameter instanceof_expression", {"name"}},
    {ROLE_VARIABLES, "enhanced_for_statement", {"name", "value"}},
    {ROLE_VARIABLES, "inferred_parameters type_pattern record_pattern_component", {0}},
    {ROLE_STATEMENT, "local_variable_declaration expression_statement", {0}},
    {ROLE_FUNCTION,
     "method_declaration constructor_declaration lambda_expression static_initializer",
     {"name", "parameters"}},
    {ROLE_CLASS, "class_declaration interface_declaration enum_declaration record_declaration", {"name"}},
    {ROLE_IMPORT, "import_declaration", {0}},
    {0},
};

static const Api api[] = {
    {API_COMPILES, PATTERN, "compile", .pattern = 1, .flags = 2},
    {API_MATCHES, PATTERN, "matches", {.mode = MATCH_FULL}, .pattern = 1},
    {API_MATCHES, VALIDATION, "Pattern", {.mode = MATCH_FULL}, .pattern = 1, .flags = 2},
    {API_MATCHES,
     NULL,
     "matches",
     {.mode = MATCH_FULL},
     .pattern = 1,
     .least_arguments = 1,
     .takes_text = TRUE},
    {API_MATCHES, NULL, "split", USE_ALL, .pattern = 1, .takes_text = TRUE},
    {API_MATCHES, NULL, "replaceAll", USE_ALL_GROUPS, .pattern = 1, .replacement = 2, .least_arguments = 2,
     .takes_text = TRUE},
    {API_MATCHES, NULL, "replaceFirst", USE_FIRST_GROUPS, .pattern = 1, .replacement = 2,
     .least_arguments = 2, .takes_text = TRUE},
    {API_PREPARES, .names = "matcher"},
    {API_MATCHES, NULL, "matches", USE_WHOLE, .pattern = RECEIVER},
    {API_MATCHES, NULL, "lookingAt", USE_PREFIX, .pattern = RECEIVER},
    {API_MATCHES, NULL, "find", USE_FIRST_GROUPS, .pattern = RECEIVER},
    {API_MATCHES, NULL, "results", USE_ALL_GROUPS, .pattern = RECEIVER},
    {API_MATCHES, NULL, "splitAsStream", USE_ALL, .pattern = RECEIVER},
    {API_MATCHES, NULL, "replaceAll", USE_ALL_GROUPS, .pattern = RECEIVER, .replacement = 1},
    {API_MATCHES, NULL, "replaceFirst", USE_FIRST_GROUPS, .pattern = RECEIVER, .replacement = 1},
    {API_MATCHES, NULL, "asPredicate", USE_TEST, .pattern = RECEIVER},
    {API_MATCHES, NULL, "asMatchPredicate", {.mode = MATCH_FULL}, .pattern = RECEIVER},
    {API_SOURCE, .names = "pattern"},
    {API_FORMATS, "String", .names = "format"},
    {0},
};

static const HostFlag flags[] = {
    {"UNIX_LINES", 1, "d"},
    {"CASE_INSENSITIVE", 2, "i"},
    {"COMMENTS", 4, "x"},
    {"MULTILINE", 8, "m"},
    {"LITERAL", 16, NULL},
    {"DOTALL", 32, "s"},
    {"UNICODE_CASE", 64, "u"},
    {"CANON_EQ", 128, NULL},
    {"UNICODE_CHARACTER_CLASS", 256, "U"},
    {0},
};

/* A text block loses the indentation that its lines share, and the blanks at their ends. */
static Field without_incidental_blanks(Arena *arena, Field lines) {
    Field last = last_line_of(lines);
    size_t indent = leading_blanks(last);
    Fields kept = {0};
    for (const char *at = lines.at; at <= last.at;) {
        Field line = at == last.at ? last : field_between(at, strchr(at, '\n'));
        at = field_end(line) + 1;
        while (line.length && g_ascii_isspace(field_last(line)))
            line.length--;
        indent = line.length ? MIN(indent, leading_blanks(line)) : indent;
        vec_push(arena, &kept, line);
    }

    Text text = {.arena = arena};
    vec_each (line, &kept) {
        Field rest = field_without(*line, indent, 0);
        text_add(&text, line == kept.items ? "" : "\n");
        text_add_bytes(&text, rest.at, rest.length);
    }
    return text_value(&text).text;
}

static Value literal(Program *program, const Node *node) {
    static const Quoting quoting = {"bfnrstu0\n\\'\"", .others = OTHER_ESCAPES_FAIL};
    /* The compiler replaces these before it reads the string. */
    if (field_find(node->text, "\\u005c") || field_find(node->text, "\\u005C"))
        return unknown_value(program, node, "has a backslash as a Unicode escape");

    const char *first_end = field_starts_with(node->text, "\"\"\"") ? field_find(node->text, "\n") : NULL;
    Field body = field_without(node->text, 1, 1);
    if (first_end)
        body = without_incidental_blanks(
            program->arena, field_without(node->text, (size_t)(first_end + 1 - node->text.at), 3));
    return string_value(program, node, body, &quoting);
}

static void read_import(Program *program, const Node *node) {
    const Node *path = node_child(node, "first"), *last = node_child(node, "last");
    const Node *name = path && path == last ? node_child(path, "name") : last;
    if (path && name)
        add_alias(program, name->text, arena_printf(program->arena, "%.*s", FIELD_TEXT(path->text)));
}

const Host java_host = {
    .dialect = "java",
    .clues = "Pattern matches split replaceAll replaceFirst",
    .constructs = constructs,
    .api = api,
    .flags = flags,
    .flag_owners = PATTERN,
    .pattern_keywords = "regexp",
    .flags_keywords = "flags",
    .other_engines = "com.google.re2j.Pattern",
    .concatenation = "+",
    .is_utf16 = TRUE,
    .selves = "this",
    .bare_members = BARE_EVERYWHERE,
    .changers = "append add put",
    .literal = literal,
    .read_import = read_import,
};
