/* What is reported of a regex: its operand, its name, its text as written and its comments. */
#include "operand/source/sites.h"

/* As is .freeze, which changes no value. */
static gboolean is_idle(const Program *program, const Node *token) {
    const Node *parent = node_parent(token);
    if (!parent || parent->role != ROLE_CALL || token == parent + 1)
        return FALSE;
    const Api *api = call_at(program, parent).api;
    return api && api->kind == API_KEEPS && !api->owners;
}

/* In Python and TypeScript, where it changes no value either. */
static gboolean is_annotation(const Node *node) {
    gboolean introduces = !node->is_named && field_is_among(node->text, ": ->");
    if (introduces && node_contains(node_parent(node), node + 1))
        node++;
    return node->is_named && node_is(node, "type type_annotation");
}

/* On a line of their own. */
static void add_tokens(const Program *program, Text *text, const Node *expression) {
    const char *gap = text->bytes.count ? "\n" : "";
    for (const Node *node = expression; node_contains(expression, node);) {
        if (is_annotation(node)) {
            node += node->size;
            continue;
        }

        gboolean is_token = node->size == 1 || node->role == ROLE_STRING || node->role == ROLE_REGEX;
        gboolean is_last_comma = field_is(node->text, ",") && node_contains(expression, node + 1) &&
                                 field_is_among(node[1].text, ") ] }");
        if (is_token && !is_last_comma && !is_idle(program, node)) {
            spend(node->text.length);
            text_add(text, gap);
            gap = " ";
            text_add_bytes(text, node->text.at, node->text.length);
        }
        node += is_token ? node->size : 1;
    }
}

static const char *written_text(SiteSearch *self, const Site *site, gboolean with_origins) {
    Nodes nodes = {0};
    add_expression(&self->program, &nodes, site->pattern);
    if (site->flags)
        add_expression(&self->program, &nodes, site->flags);
    if (with_origins)
        add_origins(&self->program, &nodes);

    Text text = {.arena = self->arena};
    vec_each (node, &nodes)
        add_tokens(&self->program, &text, *node);
    return text_string(&text);
}

static const char *scope_path(Arena *arena, const Node *node) {
    const char *path = "";
    for (const Node *scope = scope_around(node); node_parent(scope); scope = scope_around(scope)) {
        const Node *name = construct_part(scope, 0) ? construct_part(scope, 0) : target_of(scope);
        if (name)
            path = arena_printf(arena, "%.*s%s%s", FIELD_TEXT(name->text), *path ? "." : "", path);
    }
    return path;
}

static const Node *target_of_site(const Program *program, const Site *site) {
    Call call = call_around(program, site->whole);
    return target_of(call.api && call.api->kind == API_KEEPS ? call.node : site->whole);
}

static const char *name_of_target(Arena *arena, const Node *target) {
    if (target->role == ROLE_MEMBER && construct_part(target, 1))
        target = construct_part(target, 1);
    Field name = target->role == ROLE_STRING ? field_without(target->text, 1, 1) : target->text;
    return arena_printf(arena, "%.*s", FIELD_TEXT(name));
}

static gboolean starts_its_line(const Source *source, const Node *node) {
    const char *at = node->text.at;
    while (at > source->text && (at[-1] == ' ' || at[-1] == '\t'))
        at--;
    return at == source->text || at[-1] == '\n';
}

static const char *comments_beside(const SiteSearch *self, size_t first_line, size_t last_line) {
    const Node *comments = self->tree.comments.items;
    size_t end = self->tree.comments.count;
    spend(end);
    while (end && comments[end - 1].line > last_line)
        end--;

    size_t start = end;
    for (; start; start--) {
        const Node *comment = &comments[start - 1];
        gboolean is_just_above =
            comment->last_line + 1 == first_line && starts_its_line(self->source, comment);
        if (comment->last_line < first_line && !is_just_above)
            break;
        first_line = MIN(first_line, comment->line);
    }

    Text text = {.arena = self->arena};
    for (size_t i = start; i < end; i++)
        text_printf(&text, "%s%.*s", i > start ? "\n" : "", (int)comments[i].text.length,
                    comments[i].text.at);
    return start < end ? text_string(&text) : NULL;
}

/* U+0000 and surrogates cannot stand in an operand, so they become the regex's own escapes. */
static Value with_safe_characters(const Program *program, Value regex) {
    Text text = {.arena = program->arena};
    gboolean may_escape = !field_find(regex.text, "\\Q"), is_escaped = FALSE;
    for (const char *at = regex.text.at, *end = field_end(regex.text); at < end; at++) {
        gboolean is_surrogate =
            program->host->is_utf16 && *at == '\xED' && end - at > 2 && (guchar)at[1] >= 0xA0;
        if (is_surrogate && may_escape && !is_escaped) {
            text_printf(&text, "\\u%04X", g_utf8_get_char(at));
            at += 2;
        } else if (!*at && may_escape && !is_escaped) {
            text_add(&text, "\\x00");
        } else {
            text_add_bytes(&text, at, 1);
        }
        is_escaped = *at == '\\' && !is_escaped;
    }

    regex.text = text_value(&text).text;
    if (!g_utf8_validate_len(regex.text.at, regex.text.length, NULL))
        return (Value){.why = "the pattern has bytes that are no characters"};
    return regex;
}

/* The text of the operand, after its dialect. */
static Value spelled(Program *program, Value regex) {
    if (regex.kind == VALUE_REGEX)
        regex = with_safe_characters(program, regex);
    if (regex.kind == VALUE_REGEX && program->host->spell)
        regex = program->host->spell(program, regex);
    if (regex.kind == VALUE_REGEX && *regex.flags)
        regex.text = field_of(arena_printf(program->arena, "(?%s)%s", regex.flags, regex.text.at));
    return regex;
}

SourceRegex describe_site(SiteSearch *self, const Site *site) {
    Arena *arena = self->arena;
    Value value = spelled(&self->program, site->value);
    const Node *target = target_of_site(&self->program, site);
    SourceRegex regex = {
        .name = target ? name_of_target(arena, target) : NULL,
        .scope = scope_path(arena, site->pattern),
        .place = source_place(self->source, site->pattern->text.at),
        .last_line = site->whole->last_line,
        .written = written_text(self, site, value.kind == VALUE_UNKNOWN),
        .dialect = self->program.host->dialect,
        .comment = comments_beside(self, target ? target->line : site->whole->line, site->whole->last_line),
    };
    if (value.kind == VALUE_UNKNOWN)
        regex.unresolved = arena_strdup(arena, value.why);
    else
        regex.pattern = (Bytes){arena_strndup(arena, value.text.at, value.text.length), value.text.length};

    vec_each (use, &site->regex.uses)
        if (use->call || site->regex.uses.count > 1) {
            use->call = use->call ? arena_strdup(arena, use->call) : NULL;
            vec_push(arena, &regex.uses, *use);
        }
    return regex;
}
