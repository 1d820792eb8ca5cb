/* Ruby. Its blocks see and change the variables around them, so they count as no scopes. */
#include "operand/source/program.h"

static const Construct constructs[] = {
    {ROLE_NAME, "identifier constant instance_variable class_variable global_variable", {0}},
    {ROLE_NUMBER, "integer", {0}},
    {ROLE_STRING, "string bare_string heredoc_beginning heredoc_body", {0}},
    {ROLE_REGEX, "regex", {0}},
    {ROLE_STRING_TEXT, "string_content escape_sequence heredoc_content heredoc_end", {0}},
    {ROLE_HOLE, "interpolation", {0}},
    {ROLE_ADJACENT, "chained_string", {0}},
    {ROLE_LIST, "array string_array", {0}},
    {ROLE_WRAPPER, "parenthesized_statements", {0}},
    {ROLE_BINARY, "binary", {0}},
    {ROLE_MEMBER, "scope_resolution", {"scope", "name"}},
    {ROLE_CALL, "call", {"method", "arguments", "receiver"}},
    {ROLE_IMPLICIT_CALL, "pattern", {"when"}},
    {ROLE_IMPLICIT_CALL, "element_reference", {"[]"}},
    {ROLE_PAIR, "pair", {"key", "value"}},
    {ROLE_DEFINITION, "assignment operator_assignment", {"left", "right"}},
    {ROLE_VARIABLES, "method_parameters block_parameters lambda_parameters exception_variable", {0}},
    {ROLE_VARIABLES, "for in_clause match_pattern test_pattern", {"pattern", "value"}},
    {ROLE_FUNCTION, "method singleton_method", {"name"}},
    {ROLE_CLASS, "class module", {"name"}},
    {0},
};

/* As Regexp.escape does. */
static void add_escaped(Text *text, Field plain) {
    static const char blanks[] = "\t\n\v\f\r", letters[] = "tnvfr";
    for (const char *at = plain.at; at < field_end(plain); at++) {
        const char *blank = *at ? strchr(blanks, *at) : NULL;
        if (blank || (*at && strchr("[]{}()|-*.\\?+^$# ", *at)))
            text_add(text, "\\");
        text_add_bytes(text, blank ? &letters[blank - blanks] : at, 1);
    }
}

/* It takes strings and regexes, or one list of them. A lone regex is itself the result. */
static Value regex_union(Program *program, const Call *call) {
    Value first = evaluate(program, call_pattern(program, call));
    gboolean takes_list = first.kind == VALUE_LIST && !call_argument(call, 2, NULL);
    const Node *list = takes_list ? first.list : call->arguments;

    Text text = {.arena = program->arena};
    size_t count = 0;
    Value last = {0};
    each_child (item, list) {
        if (!item->is_named)
            continue;
        last = evaluate(program, item);
        if (last.kind == VALUE_UNKNOWN)
            return last;
        if (last.kind != VALUE_TEXT && last.kind != VALUE_REGEX)
            return unknown_value(program, item, "is no string");

        text_add(&text, count++ ? "|" : "");
        if (last.kind == VALUE_TEXT) {
            add_escaped(&text, last.text);
        } else {
            Field group = interpolated(program, item).text;
            text_add_bytes(&text, group.at, group.length);
        }
    }
    if (count == 1 && last.kind == VALUE_REGEX)
        return last;
    text_add(&text, count ? "" : "(?!)");
    return (Value){VALUE_REGEX, text_value(&text).text, .flags = ""};
}

static const Api api[] = {
    {API_COMPILES, "Regexp", "new compile", .pattern = 1, .flags = 2},
    {API_COMPILES, "Regexp", "union", .pattern = 1, .build = regex_union},
    {API_MATCHES, NULL, "match? !~ grep grep_v", USE_TEST, .pattern = 1},
    {API_MATCHES, NULL, "match =~ === when []", USE_FIRST_GROUPS, .pattern = 1},
    {API_MATCHES, NULL, "index partition slice slice!", USE_FIRST_GROUPS, .pattern = 1},
    {API_MATCHES, NULL, "sub sub!", USE_FIRST_GROUPS, .pattern = 1, .replacement = 2},
    {API_MATCHES, NULL, "gsub gsub!", USE_ALL_GROUPS, .pattern = 1, .replacement = 2},
    {API_MATCHES, NULL, "scan split", USE_ALL_GROUPS, .pattern = 1},
    {API_KEEPS, .names = "freeze"},
    {API_SOURCE, .names = "source"},
    {API_JOINS, .names = "join"},
    {API_FORMATS, .names = "%"},
    {0},
};

static const HostFlag flags[] = {{"MULTILINE", 4, "m"}, {"IGNORECASE", 1, "i"}, {"EXTENDED", 2, "x"}, {0}};

static const Quoting double_quoted = {
    "abefnrstvxu0\n",     .refused = "cCM",  .others = OTHER_ESCAPES_LOSE_BACKSLASH,
    .most_hex_digits = 2, .has_bytes = TRUE, .has_braced_u = TRUE};

/* Such a pattern takes on its subject's encoding, even with the flag n. Its text ends with a NUL. */
static gboolean is_ascii(Field pattern) {
    for (const char *at = pattern.at; at < field_end(pattern); at++) {
        gboolean is_high_escape =
            *at == '\\' && at[1] && (strchr("23MupP", at[1]) || (at[1] == 'x' && at[2] >= '8'));
        if (is_high_escape || (guchar)*at >= 0x80)
            return FALSE;
    }
    return TRUE;
}

static Value regex_literal(Program *program, const Node *node) {
    static const Quoting quoting = {"\n", .others = OTHER_ESCAPES_STAY};
    Field rest = node->text;
    while (rest.length && g_ascii_isalpha(field_last(rest)))
        rest.length--;
    Field letters = field_after(node->text, rest.length);

    Text kept = {.arena = program->arena};
    for (const HostFlag *flag = flags; flag->names; flag++)
        text_add(&kept, field_find(letters, flag->letter) ? flag->letter : "");
    Value value = string_value(program, node, field_without(rest, *rest.at == '%' ? 3 : 1, 1), &quoting);
    if (value.kind != VALUE_TEXT)
        return value;
    if (field_find(letters, "e") || field_find(letters, "s") ||
        (field_find(letters, "n") && !is_ascii(value.text)))
        return unknown_value(program, node, "is in another encoding than UTF-8");
    return (Value){VALUE_REGEX, value.text, .flags = text_string(&kept)};
}

static Value heredoc(Program *program, const Node *opening) {
    const Node *body = heredoc_body(opening);
    if (!body)
        return unknown_value(program, opening, "has no end");
    Field lines = inner_lines(body->text);
    lines.length += lines.length > 0;

    Quoting quoting = {0};
    if (field_last(opening->text) != '\'')
        quoting = double_quoted;
    if (field_starts_with(opening->text, "<<~")) {
        if (field_find(lines, "\t") || field_find(lines, "\\\n"))
            return unknown_value(program, opening, "has an indentation that is not modelled");
        quoting.indent = lines.length;
        for (const char *at = lines.at; at < field_end(lines); at = strchrnul(at, '\n') + 1)
            if (at[strspn(at, " ")] != '\n')
                quoting.indent = MIN(quoting.indent, strspn(at, " "));
    }
    return string_value(program, body, lines, &quoting);
}

static Value literal(Program *program, const Node *node) {
    Field text = node->text;
    if (node->role == ROLE_REGEX)
        return regex_literal(program, node);
    if (g_str_has_prefix(node->type, "heredoc"))
        return heredoc(program, node);
    if (node_is(node, "bare_string"))
        return field_find(text, "\\") ? unknown_value(program, node, "has an escape that is not modelled")
                                      : string_value(program, node, text, &(Quoting){0});

    size_t opening = node->size > 1 ? node[1].text.length : 0;
    if (!opening)
        return unknown_value(program, node, "is incomplete");
    const char escapes[] = {'\\', text.at[opening - 1], field_last(text), '\0'};
    Quoting single_quoted = {escapes, .others = OTHER_ESCAPES_STAY};
    gboolean is_single = *text.at == '\'' || field_starts_with(text, "%q");
    return string_value(program, node, field_without(text, opening, 1),
                        is_single ? &single_quoted : &double_quoted);
}

/* As Regexp#to_s has it, so that the outer flags do not reach it. */
static Value interpolate_regex(Program *program, Value regex) {
    Text text = {.arena = program->arena};
    text_printf(&text, "(?%s%s", regex.flags, strlen(regex.flags) < 3 ? "-" : "");
    for (const HostFlag *flag = flags; flag->names; flag++)
        text_add(&text, strstr(regex.flags, flag->letter) ? "" : flag->letter);
    text_add(&text, ":");
    text_add_bytes(&text, regex.text.at, regex.text.length);
    text_add(&text, ")");
    return text_value(&text);
}

static const char *obstacle(Program *program, const Call *call) {
    gboolean ignores_flags =
        call_flags(program, call) && evaluate(program, call_pattern(program, call)).kind == VALUE_REGEX;
    return ignores_flags ? "Regexp.new has both a regex and flags" : NULL;
}

const Host ruby_host = {
    .dialect = "ruby",
    .clues = "/ %r Regexp",
    .constructs = constructs,
    .api = api,
    .flags = flags,
    .flag_owners = "Regexp ::Regexp",
    .concatenation = "+",
    .selves = "self",
    .bare_members = BARE_EVERYWHERE,
    .local_types = "identifier",
    .field_types = "instance_variable class_variable global_variable",
    .constructor = "initialize",
    .changers =
        "<< concat insert prepend replace clear push gsub! sub! tr! strip! chomp! chop! delete! slice! "
        "squeeze! upcase! downcase! reverse!",
    .last_match = "$1 $2 $3 $~ $& $' $` last_match (?<",
    .literal = literal,
    .obstacle = obstacle,
    .interpolate_regex = interpolate_regex,
};
