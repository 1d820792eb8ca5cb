/* The rules of tree-sitter's grammar.json. A rule that is just a token is over characters. Which token wins
 * depends on the parser's state, so the tokens form no lexer here, and what ranks them is set aside. */
#include "format/read/tree_sitter.h"

#include "automaton/options.h"
#include "format/readers.h"
#include "grammar/model/tokens.h"
#include "grammar/read/reader.h"

typedef struct {
    const JsonDocument *document;
    JsonPlaces places;
    Grammar *grammar;
    Names tokens;         /* the named and the external ones */
    TokenRenames aliases; /* from a token's spelling to the first rule that is just this token */
} TreeSitter;

static const char *place_of(const TreeSitter *self, const json_t *value) {
    return json_place(&self->places, value);
}

static gboolean is_token(const TreeSitter *self, const json_t *node) {
    NodeType type = node_type(self->document, node);
    return type == NODE_STRING || type == NODE_PATTERN || type == NODE_TOKEN || type == NODE_IMMEDIATE_TOKEN;
}

/* Does it say more than which words it has? A token inside a rule answers for itself. */
static gboolean steers(const TreeSitter *self, const json_t *node) {
    NodeType type = node_type(self->document, node);
    if (self->grammar->owner->over_tokens && is_token(self, node))
        return FALSE;
    if (type >= NODE_PREC || type == NODE_IMMEDIATE_TOKEN)
        return TRUE;
    for (size_t i = 0; i < node_part_count(self->document, node); i++)
        if (steers(self, node_part(self->document, node, i)))
            return TRUE;
    return FALSE;
}

/* Each alternative that has a precedence is set aside whole, since it also counts where that stands. */
static void set_precedence_aside(const TreeSitter *self, const json_t *body) {
    gboolean is_choice = node_type(self->document, body) == NODE_CHOICE;
    size_t count = is_choice ? node_part_count(self->document, body) : 1;
    for (size_t i = 0; i < count; i++) {
        const json_t *alternative = is_choice ? node_part(self->document, body, i) : body;
        if (steers(self, alternative))
            grammar_add_aside(self->grammar, "precedence", place_of(self, alternative),
                              node_spelling(self->document, alternative));
    }
}

static const Expr *read_node(TreeSitter *self, const json_t *node, size_t depth);

/* Among tokens that match the same text, a string wins, and else the first. */
static void note_rank(const TreeSitter *self, const json_t *node, const char *name) {
    Grammar *grammar = self->grammar;
    Rule *owner = grammar->owner;
    grammar->owner = NULL;
    if (*node_spelling(self->document, node) != '\'')
        grammar_add_aside(grammar, "ranked token", place_of(self, node), name);
    grammar->owner = owner;
}

static const Expr *read_unnamed_token(TreeSitter *self, const json_t *node, size_t depth) {
    Grammar *grammar = self->grammar;
    const char *at = place_of(self, node), *name = node_spelling(self->document, node);
    uint32_t alias = names_find(&self->aliases.from, name, strlen(name));
    if (alias != NO_ID) {
        const char *token = vec_at(&self->aliases.to, alias);
        return expr_token(grammar, at, token, strlen(token));
    }

    Rule *user = grammar->owner;
    Rule *token = grammar_open_rule(grammar, name, strlen(name));
    if (!token->is_token && !token->over_tokens) {
        token->is_token = TRUE;
        token->at = at;
        token->body = read_node(self, node, depth);
        note_rank(self, node, name);
    }
    grammar->owner = user;
    return expr_token(grammar, at, name, strlen(name));
}

static const char *symbol_name(const TreeSitter *self, const json_t *node) {
    const json_t *name = json_document_member(self->document, node, "name", JSON_STRING);
    if (!*json_string_value(name) || strlen(json_string_value(name)) != json_string_length(name))
        fail_at(self->grammar->source, place_of(self, name), NULL, "this is no name of a rule");
    return json_string_value(name);
}

static const Expr *read_symbol(TreeSitter *self, const json_t *node) {
    Grammar *grammar = self->grammar;
    const char *at = place_of(self, node), *name = symbol_name(self, node);
    if (!grammar->owner->over_tokens)
        fail_at(grammar->source, at, NULL, "a token cannot use the rule %s", visible(grammar->arena, name));
    if (names_have(&self->tokens, name))
        return expr_token(grammar, at, name, strlen(name));
    return expr_rule(grammar, at, grammar_rule(grammar, name, strlen(name)));
}

static const Expr *read_node(TreeSitter *self, const json_t *node, size_t depth) {
    Grammar *grammar = self->grammar;
    const char *at = place_of(self, node);
    check_nesting(grammar->source, at, depth);
    if (grammar->owner->over_tokens && is_token(self, node))
        return read_unnamed_token(self, node, depth);

    Exprs parts = {0};
    for (size_t i = 0; i < node_part_count(self->document, node); i++)
        vec_push(grammar->arena, &parts, read_node(self, node_part(self->document, node, i), depth + 1));

    NodeType type = node_type(self->document, node);
    switch (type) {
    case NODE_SYMBOL:
        return read_symbol(self, node);
    case NODE_STRING: {
        const json_t *text = json_document_member(self->document, node, "value", JSON_STRING);
        return expr_text(grammar, at, json_string_value(text), json_string_length(text));
    }
    case NODE_PATTERN:
        return node_pattern(self->document, grammar, node, at);
    case NODE_CHOICE:
        if (parts.count == 2 && node_type(self->document, node_part(self->document, node, 1)) == NODE_BLANK)
            return expr_repeat(grammar, at, parts.items[0], 0, 1); /* optional() */
        return expr_choice(grammar, at, parts.items, parts.count);
    case NODE_REPEAT:
    case NODE_REPEAT1:
        return expr_repeat(grammar, at, vec_at(&parts, 0), type == NODE_REPEAT1, UNBOUNDED);
    default:
        return expr_sequence(grammar, at, parts.items, parts.count);
    }
}

static void read_rule(TreeSitter *self, const char *name, const json_t *node, gboolean is_named_token) {
    Grammar *grammar = self->grammar;
    Rule *rule = (is_named_token ? grammar_open_rule : grammar_open_parser_rule)(grammar, name, strlen(name));
    rule->is_token = is_named_token;
    if (!grammar->start)
        grammar->start = rule;

    grammar_define(grammar, rule, (Definition){.body = read_node(self, node, 0), .at = place_of(self, node)});
    set_precedence_aside(self, node);
    if (is_named_token)
        note_rank(self, node, name);
    grammar->owner = NULL;
}

/* The first rule is the start, and never a token. */
static void read_rules(TreeSitter *self, json_t *rules) {
    const char *name;
    json_t *node;
    const json_t *start = json_object_iter_value(json_object_iter(rules));
    json_object_foreach(rules, name, node) {
        if (!*name)
            fail_at(self->grammar->source, place_of(self, node), NULL, "this rule has no name");
        if (!is_token(self, node) || node == start)
            continue;
        uint32_t id = names_add(&self->tokens, name, strlen(name));
        token_renames_add(&self->aliases, node_spelling(self->document, node), self->tokens.list.items[id]);
    }
    json_object_foreach(rules, name, node) {
        read_rule(self, name, node, node != start && is_token(self, node));
    }
}

/* The symbols in a list of the root, which is optional. */
static Strings listed_symbols(const TreeSitter *self, const char *key) {
    Strings names = {0};
    const json_t *list = json_object_get(self->document->root, key);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (node_type(self->document, json_array_get(list, i)) == NODE_SYMBOL)
            vec_push(self->document->arena, &names, symbol_name(self, json_array_get(list, i)));
    return names;
}

/* An external token may also have a rule, on which the parser falls back. */
static void declare_externals(TreeSitter *self, const json_t *rules) {
    Strings externals = listed_symbols(self, "externals");
    vec_each (name, &externals)
        if (!json_object_get(rules, *name))
            names_add(&self->tokens, *name, strlen(*name));
}

/* All but what only shapes the trees. An empty list is the same as none. */
static void set_settings_aside(const TreeSitter *self) {
    Grammar *grammar = self->grammar;
    const char *key;
    json_t *value;
    json_object_foreach(self->document->root, key, value) {
        if (is_listed_word(key, strlen(key), "$schema name rules inline supertypes"))
            continue;
        const char *text = node_spelling(self->document, value);
        if (strcmp(text, "[]") != 0)
            grammar_add_aside(grammar, "setting", place_of(self, value),
                              arena_printf(grammar->arena, "%s: %s", visible(grammar->arena, key), text));
    }
}

Grammar *tree_sitter_grammar(Arena *arena, const Source *source, const LqOptions *options) {
    Grammar *grammar = grammar_new(arena, source, "tree-sitter", options->grammar);
    Arena *scratch = arena_new(arena);
    JsonDocument document = json_document_parse_with(scratch, grammar->source, JSON_ALLOW_NUL);
    if (document.source != grammar->source)
        grammar->source = source_copy(arena, document.source);
    document.source = grammar->source;

    TreeSitter self = {.document = &document, .places = json_places(&document), .grammar = grammar};
    self.tokens.arena = self.aliases.from.arena = scratch;
    json_t *rules = json_document_member(&document, document.root, "rules", JSON_OBJECT);
    declare_externals(&self, rules);
    read_rules(&self, rules);
    set_settings_aside(&self);

    Strings extras = listed_symbols(&self, "extras");
    vec_each (name, &extras)
        names_add(&grammar->parser_uses, *name, strlen(*name));
    grammar_account_all(grammar);
    arena_free(scratch);
    return grammar;
}

/* Past the key and its colon, where it first stands from `at` on; or NULL. */
static const char *value_of_key(const char *at, const char *quoted_key) {
    while (at && (at = strstr(at, quoted_key))) {
        at = after_space(at + strlen(quoted_key));
        if (*at == ':')
            return after_space(at + 1);
    }
    return NULL;
}

/* { ... "rules": { ... "type": "SEQ" */
gboolean tree_sitter_recognize(const Source *source) {
    const char *rules = *after_space(source->text) == '{' ? value_of_key(source->text, "\"rules\"") : NULL;
    const char *type = value_of_key(rules, "\"type\"");
    return type && *rules == '{' && *type == '"' && g_ascii_isupper(type[1]) && g_ascii_isupper(type[2]);
}
