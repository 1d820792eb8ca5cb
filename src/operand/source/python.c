/* Python and its module re. */
#include "operand/source/program.h"

static const Construct constructs[] = {
    {ROLE_NAME, "identifier", {0}},
    {ROLE_NUMBER, "integer", {0}},
    {ROLE_STRING, "string", {0}},
    {ROLE_STRING_TEXT, "string_start string_content string_end", {0}},
    {ROLE_HOLE, "interpolation", {0}},
    {ROLE_ADJACENT, "concatenated_string", {0}},
    {ROLE_LIST, "list tuple", {0}},
    {ROLE_WRAPPER, "parenthesized_expression", {0}},
    {ROLE_BINARY, "binary_operator", {0}},
    {ROLE_MEMBER, "attribute", {"object", "attribute"}},
    {ROLE_CALL, "call", {"function", "arguments"}},
    {ROLE_PAIR, "pair", {"key", "value"}},
    {ROLE_PAIR, "keyword_argument", {"name", "value"}},
    {ROLE_DEFINITION, "assignment augmented_assignment", {"left", "right"}},
    {ROLE_DEFINITION, "named_expression", {"name", "value"}},
    {ROLE_VARIABLES, "parameters lambda_parameters as_pattern_target case_pattern", {0}},
    {ROLE_VARIABLES, "for_statement for_in_clause", {"left", "right"}},
    {ROLE_GLOBALS, "global_statement nonlocal_statement", {0}},
    {ROLE_STATEMENT, "expression_statement", {0}},
    {ROLE_FUNCTION, "function_definition lambda", {"name"}},
    {ROLE_CLASS, "class_definition", {"name"}},
    {ROLE_IMPORT, "import_statement import_from_statement", {0}},
    {0},
};

static const Api api[] = {
    {API_COMPILES, "re", "compile", .pattern = 1, .flags = 2},
    {API_MATCHES, "re", "fullmatch", USE_WHOLE, .pattern = 1, .flags = 3},
    {API_MATCHES, "re", "match", USE_PREFIX, .pattern = 1, .flags = 3},
    {API_MATCHES, "re", "search", USE_FIRST_GROUPS, .pattern = 1, .flags = 3},
    {API_MATCHES, "re", "findall finditer", USE_ALL_GROUPS, .pattern = 1, .flags = 3},
    {API_MATCHES, "re", "split", USE_ALL_GROUPS, .pattern = 1, .flags = 4},
    {API_MATCHES, "re", "sub subn", USE_ALL_GROUPS, .pattern = 1, .flags = 5, .replacement = 2},
    {API_MATCHES, NULL, "fullmatch", USE_WHOLE, .pattern = RECEIVER},
    {API_MATCHES, NULL, "match", USE_PREFIX, .pattern = RECEIVER},
    {API_MATCHES, NULL, "search", USE_FIRST_GROUPS, .pattern = RECEIVER},
    {API_MATCHES, NULL, "findall finditer split", USE_ALL_GROUPS, .pattern = RECEIVER},
    {API_MATCHES, NULL, "sub subn", USE_ALL_GROUPS, .pattern = RECEIVER, .replacement = 1},
    {API_SOURCE, .names = "pattern"},
    {API_JOINS, .names = "join"},
    {API_FORMATS, .names = "%"},
    {API_FILLS_BRACES, .names = "format"},
    {0},
};

static const HostFlag flags[] = {
    {"A ASCII", 256, "a"},   {"I IGNORECASE", 2, "i"},
    {"M MULTILINE", 8, "m"}, {"S DOTALL", 16, "s"},
    {"X VERBOSE", 64, "x"},  {"U UNICODE", 32, ""},
    {"DEBUG", 128, ""},      {"NOFLAG", 0, ""},
    {"L LOCALE", 4, NULL},   {0},
};

static Value literal(Program *program, const Node *node) {
    size_t prefix_length = strcspn(node->text.at, "'\"");
    char *prefix = arena_strndup(program->arena, node->text.at, prefix_length);
    if (strpbrk(prefix, "bB"))
        return unknown_value(program, node, "is bytes, and only patterns for text are modelled");

    Quoting quoting = {"abfnrtvxuU0\n\\'\"", .refused = "N", .others = OTHER_ESCAPES_STAY};
    if (strpbrk(prefix, "rR"))
        quoting = (Quoting){0};
    if (strpbrk(prefix, "fF"))
        quoting.doubled = "{}";

    Field quoted = field_without(node->text, prefix_length, 0);
    size_t quotes = field_starts_with(quoted, "'''") || field_starts_with(quoted, "\"\"\"") ? 3 : 1;
    return string_value(program, node, field_without(quoted, quotes, quotes), &quoting);
}

static void read_import(Program *program, const Node *node) {
    const Node *module = node_child(node, "module_name");
    each_child (child, node) {
        if (module && node_is(child, "wildcard_import"))
            add_alias(program, child->text, arena_printf(program->arena, "%.*s", FIELD_TEXT(module->text)));
        if (strcmp(child->field, "name") != 0)
            continue;

        const Node *alias = node_child(child, "alias");
        Field name = alias ? child[1].text : child->text;
        /* A package's own copy of a module, as in `from .compat import re`, is taken for the module. */
        gboolean is_member = module && !field_is(name, "re");
        add_alias(program, alias ? alias->text : name,
                  is_member
                      ? arena_printf(program->arena, "%.*s.%.*s", FIELD_TEXT(module->text), FIELD_TEXT(name))
                      : arena_printf(program->arena, "%.*s", FIELD_TEXT(name)));
        add_unknown_variable(program, alias ? alias : child + 1);
    }
}

const Host python_host = {
    .dialect = "python",
    .clues = "re",
    .constructs = constructs,
    .api = api,
    .flags = flags,
    .flag_owners = "re",
    .pattern_keywords = "pattern",
    .flags_keywords = "flags",
    .other_engines = "regex re2",
    .concatenation = "+",
    .selves = "self cls",
    .bare_members = BARE_OUTSIDE_METHODS,
    .changers = "append extend insert add update",
    .constructor = "__init__",
    .literal = literal,
    .read_import = read_import,
};
