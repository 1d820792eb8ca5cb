/* Finds the literals and the calls that make a regex. */
#include "operand/source/sites.h"

#include "operand/source/finders.h"

static gboolean has_same_value(Value a, Value b) {
    return a.kind == VALUE_REGEX && b.kind == VALUE_REGEX && strcmp(a.flags, b.flags) == 0;
}

/* Calls that name the same constant, with the same flags, share a site. */
static Site *add_site(SiteSearch *self, Site site) {
    spend(self->sites.count);
    vec_each (known, &self->sites)
        if (known->pattern == site.pattern && has_same_value(known->value, site.value))
            return known;
    vec_push(self->program.arena, &self->sites, site);
    return &self->sites.items[self->sites.count - 1];
}

static gboolean holds_string(const Node *node) {
    return node->role == ROLE_STRING ||
           (node->role == ROLE_BINARY && (holds_string(node + 1) || holds_string(node_child(node, "last"))));
}

/* A receiver with a capital is a class or a constant, and hardly a subject. */
static gboolean is_method_of_string(Program *program, const Call *call, const Node *pattern) {
    return !g_ascii_isupper(*call->receiver->text.at) &&
           may_have_type(program, call->receiver, "String java.lang.String var") &&
           evaluate(program, call->receiver).kind != VALUE_REGEX &&
           (evaluate(program, pattern).kind == VALUE_TEXT || holds_string(pattern));
}

/* The expression that a name stands for, or else the node itself. */
static const Node *defining_node(const Program *program, const Node *node) {
    const char *why;
    const Node *definition = is_mention(node) ? definition_of(program, node, &why) : NULL;
    return definition ? node_innermost(definition) : node;
}

static void add_pattern_of_call(SiteSearch *self, const Call *call, const Node *pattern) {
    Program *program = &self->program;
    Site site = {pattern, call_flags(program, call), call->node,
                 .value = regex_of_call(program, call, pattern)};
    if (call->api->kind == API_COMPILES) {
        if (site.value.kind == VALUE_UNKNOWN)
            site.flags = call->arguments; /* any of them may matter */
        Site *added = add_site(self, site);
        add_uses_of_value(program, &added->regex, added->value.flags, call->node);
        return;
    }

    site.pattern = site.whole = defining_node(program, pattern);
    Call definition = call_at(program, site.pattern);
    gboolean is_compiled = evaluate(program, pattern).kind == VALUE_REGEX ||
                           (definition.api && definition.api->kind == API_COMPILES);
    if (!is_compiled) {
        Site *added = add_site(self, site);
        add_use_by_call(program, &added->regex, added->value.flags, call);
    }
}

static void search_call(SiteSearch *self, const Node *node) {
    Program *program = &self->program;
    Call call = call_at(program, node);
    if (!call.api || !(call.api->owners || call.api->takes_text))
        return;
    const Node *pattern = call_pattern(program, &call);
    if (!pattern || (call.api->takes_text && !is_method_of_string(program, &call, pattern)))
        return;

    /* PHP replaces with several patterns at once. */
    const Node *list = defining_node(program, pattern);
    if (list->role != ROLE_LIST || !call.api->replacement)
        add_pattern_of_call(self, &call, pattern);
    else
        each_child (item, list)
            if (item->is_named)
                add_pattern_of_call(self, &call, node_innermost(item));
}

/* As in map(re.compile, patterns). */
static void search_passed_function(SiteSearch *self, const Node *node) {
    Program *program = &self->program;
    const Node *list = node_parent(node), *call = list ? node_parent(list) : NULL;
    if (!call || call->role != ROLE_CALL || list != construct_part(call, 1))
        return;

    const Api *api = call_at(program, node).api;
    if (api && api->owners && api->pattern)
        add_site(self, (Site){call, .whole = call,
                              .value = unknown_value(program, node, "is passed to another function")});
}

static void search_string(SiteSearch *self, const Node *node) {
    Program *program = &self->program;
    const Node *parent = node_parent(node_outermost(node)), *target = target_of(node);
    const Api *api = call_around(program, node).api;
    if (parent->role == ROLE_BINARY || (api && api->kind == API_FORMATS))
        return; /* it is only a part */

    Value value = evaluate(program, node);
    if (value.kind == VALUE_TEXT &&
        program->host->is_evident_regex(target ? target->text : field_of(""), value.text))
        add_site(self, (Site){node, .whole = node, .value = {VALUE_REGEX, value.text, .flags = ""}});
}

static void search_node(SiteSearch *self, const Node *node) {
    Program *program = &self->program;
    spend(1);
    if (node->role == ROLE_REGEX) {
        Site *site = add_site(self, (Site){node, .whole = node, .value = evaluate(program, node)});
        add_uses_of_value(program, &site->regex, site->value.flags, node);
    } else if (node->role == ROLE_CALL) {
        search_call(self, node);
    } else if (node->role == ROLE_MEMBER) {
        search_passed_function(self, node);
    } else if (program->host->is_evident_regex && (node->role == ROLE_STRING || node->role == ROLE_BINARY)) {
        search_string(self, node);
    }
}

static int compare_sites(const void *first, const void *second) {
    const Site *a = first, *b = second;
    if (a->pattern != b->pattern)
        return a->pattern < b->pattern ? -1 : 1;
    return g_strcmp0(a->value.flags, b->value.flags);
}

SourceRegexes program_regexes(Arena *arena, const Source *source, const Host *host, const char *grammar) {
    Arena *scratch = arena_new(arena);
    SiteSearch self = {.source = source_copy(scratch, source), .arena = arena};
    char *shown = arena_strndup(scratch, source->text, source->length);
    if (host->disguise)
        host->disguise(shown);
    self.tree = tree_parse(scratch, self.source, shown, grammar, host->constructs);
    self.program = (Program){.arena = scratch,
                             .host = host,
                             .root = self.tree.nodes.items,
                             .names.arena = scratch,
                             .values = new_array(scratch, const Value *, self.tree.nodes.count)};

    collect_bindings(&self.program);
    vec_each (node, &self.tree.nodes)
        search_node(&self, node);
    if (self.sites.count)
        qsort(self.sites.items, self.sites.count, sizeof(Site), compare_sites);

    SourceRegexes found = {0};
    vec_each (site, &self.sites)
        vec_push(arena, &found.regexes, describe_site(&self, site));
    if (self.tree.error) {
        Place place = source_place(self.source, self.tree.error);
        found.unparsed = arena_printf(arena, "syntax error at %zu:%zu", place.line, place.column);
    }
    arena_free(scratch);
    return found;
}
