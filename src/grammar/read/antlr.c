/* The declarations of an ANTLR 4 grammar and of those it imports. Lexer rules become rules, and modes become
 * scopes. Of parser rules it keeps only the tokens that they use. */
#include "grammar/read/antlr.h"

#include "base/limits.h"

typedef struct {
    const Source *source;
    const char *at;
} Literal;

/* What the files of one grammar share. */
typedef struct {
    Grammar *grammar;
    Names files, modes;
    gboolean ignores_case, is_combined;
    Names literal_texts;   /* of parser rules */
    VEC(Literal) literals; /* where each stands first */
    Names aliased_texts;   /* the literals that are all of a lexer rule, and the names of those rules */
    VEC(const char *) aliases;
} Project;

typedef struct {
    AntlrReader antlr;
    Project *project;
    size_t depth; /* of imports */
    uint32_t mode;
    VEC(const char *) imports;
} File;

static gboolean take_word(Reader *reader, const char *word) {
    if (antlr_name_length(reader->at) != strlen(word) || !take(reader, word))
        return FALSE;
    antlr_skip(reader);
    return TRUE;
}

static const char *take_name(Reader *reader) {
    size_t length = antlr_name_length(reader->at);
    if (!length)
        syntax_expected(reader, reader->at, "a name");
    const char *name = arena_strndup(reader->grammar->arena, reader->at, length);
    reader->at = antlr_after_filler(reader->at + length);
    return name;
}

static void expect(Reader *reader, const char *mark) {
    if (!take(reader, mark))
        syntax_expected(reader, reader->at, mark);
    antlr_skip(reader);
}

/* Steps over `word {...}`, and returns where its content starts; NULL if something else comes next. */
static const char *take_named_block(Reader *reader, const char *word) {
    if (!starts_with(reader->at, word) || *antlr_after_filler(reader->at + strlen(word)) != '{')
        return NULL;
    const char *open = reader->at = antlr_after_filler(reader->at + strlen(word));
    antlr_skip_block(reader);
    antlr_skip(reader);
    return open + 1;
}

static gboolean take_options(Reader *reader, gboolean *ignores_case) {
    const char *at = take_named_block(reader, "options");
    if (!at)
        return FALSE;
    for (; (at = antlr_after_filler(at)) < reader->at; at += MAX(1, antlr_name_length(at)))
        if (starts_with(at, "caseInsensitive") && *antlr_after_filler(at + 15) == '=')
            *ignores_case = starts_with(antlr_after_filler(antlr_after_filler(at + 15) + 1), "true");
        else if (*at & 0x80)
            at = g_utf8_next_char(at) - 1;
    return TRUE;
}

static void read_imports(File *file) {
    Reader *reader = &file->antlr.reader;
    do {
        antlr_skip(reader);
        const char *name = take_name(reader);
        if (peek(reader) == '=') {
            expect(reader, "=");
            name = take_name(reader);
        }
        vec_push(reader->grammar->arena, &file->imports, name);
    } while (take(reader, ","));
    expect(reader, ";");
}

static void skip_named_action(Reader *reader) {
    antlr_skip(reader);
    take_name(reader);
    if (take(reader, "::")) {
        antlr_skip(reader);
        take_name(reader);
    }
    antlr_skip_block(reader);
    antlr_skip(reader);
}

static void skip_arguments(Reader *reader) {
    size_t depth = 0;
    do {
        depth += (peek(reader) == '[') - (peek(reader) == ']');
        const char *after = after_code_literal(reader->at);
        take_char(reader);
        reader->at = MAX(reader->at, after);
    } while (depth);
}

static void note_literal(File *file) {
    Project *project = file->project;
    Reader *reader = &file->antlr.reader;
    const char *at = reader->at;
    if ((reader->at = after_code_literal(at)) == at)
        syntax_error(reader, at, NULL, "this literal is not closed");
    if (names_add(&project->literal_texts, at, (size_t)(reader->at - at)) == project->literals.count)
        vec_push(project->grammar->arena, &project->literals, (Literal){project->grammar->source, at});
}

static void skip_parser_rule(File *file, const char *name) {
    Reader *reader = &file->antlr.reader;
    Grammar *grammar = reader->grammar;
    const char *start = reader->at;
    gboolean overridden = names_find(&grammar->parser_rules, name, strlen(name)) != NO_ID, in_options = FALSE;
    names_add(&grammar->parser_rules, name, strlen(name));
    for (; !take(reader, ";"); antlr_skip(reader)) {
        size_t length = antlr_name_length(reader->at);
        if (!peek(reader))
            syntax_error(reader, start, NULL, "the rule %s does not end with ;", name);
        if (length && !overridden)
            names_add(&grammar->parser_uses, reader->at, length);
        in_options = peek(reader) == '<' || (in_options && peek(reader) != '>');
        if (length)
            reader->at += length;
        else if (peek(reader) == '{')
            antlr_skip_block(reader);
        else if (peek(reader) == '[')
            skip_arguments(reader);
        else if (peek(reader) == '\'' && !in_options && !overridden)
            note_literal(file);
        else
            reader->at = MAX(g_utf8_next_char(reader->at), after_code_literal(reader->at));
    }
    antlr_skip(reader);
    while (take_word(reader, "catch")) {
        skip_arguments(reader);
        antlr_skip(reader);
        antlr_skip_block(reader);
        antlr_skip(reader);
    }
    take_named_block(reader, "finally");
}

/* A parser rule's literal stands for the lexer rule that is just this literal, commands and code aside. */
static void note_alias(Project *project, const Rule *rule, const char *body) {
    const char *end = *body == '\'' ? after_code_literal(body) : body, *next = antlr_after_filler(end);
    if (*next == '{') {
        next = antlr_after_filler(after_code_block(next));
        next = antlr_after_filler(next + (*next == '?'));
    }
    if (end > body && is_one_of(*next, ";-") &&
        names_add(&project->aliased_texts, body, (size_t)(end - body)) == project->aliases.count)
        vec_push(project->grammar->arena, &project->aliases, rule->name);
}

static Token token_in(Grammar *grammar, Rule *rule, uint32_t mode) {
    Token token = {.rule = rule, .match = rule};
    rule->is_token = TRUE;
    vec_push(grammar->arena, &token.scopes, mode);
    return token;
}

/* The importing grammar's rule overrides an imported one. */
static void read_lexer_rule(File *file, const char *at, const char *name, gboolean is_fragment) {
    Reader *reader = &file->antlr.reader;
    Grammar *grammar = reader->grammar;
    Rule *rule = grammar_open_rule(grammar, name, strlen(name)), overridden = *rule;
    if (rule->origin == RULE_WRITTEN && rule->source == grammar->source)
        syntax_error(reader, at, NULL, "the rule %s is defined twice", name);
    if (rule->origin == RULE_WRITTEN)
        grammar->owner = &overridden;
    file->antlr.ignores_case = file->project->ignores_case;
    file->antlr.has_effects = FALSE;
    take_options(reader, &file->antlr.ignores_case);
    expect(reader, ":");
    const char *text = reader->at;
    const Expr *body = antlr_read_body(&file->antlr);
    expect(reader, ";");
    grammar->owner = NULL;
    if (rule->origin == RULE_WRITTEN)
        return;
    grammar_define(grammar, rule, (Definition){.body = body, .at = at});
    if (is_fragment)
        return;
    Token token = token_in(grammar, rule, file->mode);
    token.changes_scope = file->antlr.has_effects;
    vec_push(grammar->arena, &grammar->tokens, token);
    note_alias(file->project, rule, text);
}

static void read_rule(File *file) {
    Reader *reader = &file->antlr.reader;
    gboolean is_fragment = take_word(reader, "fragment");
    while (take_word(reader, "public") || take_word(reader, "private") || take_word(reader, "protected"))
        ;
    const char *at = reader->at, *name = take_name(reader);
    if (g_unichar_isupper(g_utf8_get_char(name)))
        read_lexer_rule(file, at, name, is_fragment);
    else
        skip_parser_rule(file, name);
}

static void read_declarations(File *file) {
    Reader *reader = &file->antlr.reader;
    gboolean ignored;
    while (peek(reader)) {
        if (take_options(reader, file->depth ? &ignored : &file->project->ignores_case) ||
            take_named_block(reader, "tokens") || take_named_block(reader, "channels"))
            continue;
        if (take(reader, "@")) {
            skip_named_action(reader);
        } else if (take_word(reader, "import")) {
            read_imports(file);
        } else if (take_word(reader, "mode")) {
            const char *name = take_name(reader);
            file->mode = names_add(&file->project->modes, name, strlen(name));
            expect(reader, ";");
        } else {
            read_rule(file);
        }
    }
}

static const char *read_file(Project *project, size_t depth);

/* FALSE if there is no such file. */
static gboolean read_beside(Project *project, const char *name, size_t depth) {
    Grammar *grammar = project->grammar;
    const GrammarContext *context = grammar->context;
    const Source *importer = grammar->source;
    if (names_find(&project->files, name, strlen(name)) != NO_ID)
        return TRUE;
    names_add(&project->files, name, strlen(name));
    if (depth > LIMIT_IMPORT_DEPTH)
        refuse_at(importer, NULL, NULL, "imports go deeper than the limit of %u", LIMIT_IMPORT_DEPTH);
    const char *file_name = arena_printf(grammar->arena, "%s.g4", name);
    const Source *source =
        context->read_beside ? context->read_beside(grammar->arena, file_name, context->data) : NULL;
    if (!source)
        return FALSE;
    grammar->source = source_copy(grammar->arena, source);
    read_file(project, depth);
    grammar->source = importer;
    return TRUE;
}

/* Returns the grammar's name. */
static const char *read_file(Project *project, size_t depth) {
    Grammar *grammar = project->grammar;
    File file = {.antlr.reader = reader_of(grammar), .project = project, .depth = depth};
    Reader *reader = &file.antlr.reader;
    antlr_skip(reader);
    gboolean is_combined = !take_word(reader, "lexer") && !take_word(reader, "parser");
    if (!take_word(reader, "grammar"))
        syntax_expected(reader, reader->at, "`grammar NAME;`");
    project->is_combined |= is_combined && !depth;
    const char *name = take_name(reader);
    names_add(&project->files, name, strlen(name));
    expect(reader, ";");
    read_declarations(&file);
    vec_each (import, &file.imports)
        if (!read_beside(project, *import, depth + 1))
            vec_push(grammar->arena, &grammar->notes,
                     arena_printf(
                         grammar->arena, "%s imports %s.g4, which %s", grammar->source->name, *import,
                         grammar->context->read_beside ? "is not beside it" : "cannot be read from here"));
    return name;
}

/* Literals that no lexer rule stands for become tokens, ahead of all others. */
static void add_literal_tokens(Project *project) {
    Grammar *grammar = project->grammar;
    const Source *main = grammar->source;
    __typeof__(grammar->tokens) tokens = {0};
    for (size_t i = 0; i < project->literals.count; i++) {
        const char *text = project->literal_texts.list.items[i];
        uint32_t alias = names_find(&project->aliased_texts, text, strlen(text));
        const char *name = alias == NO_ID ? text : project->aliases.items[alias];
        names_add(&grammar->parser_uses, name, strlen(name));
        if (alias != NO_ID || !project->is_combined)
            continue;
        grammar->source = project->literals.items[i].source;
        AntlrReader antlr = {.reader = reader_of(grammar), .ignores_case = project->ignores_case};
        Rule *rule = grammar_open_rule(grammar, text, strlen(text));
        rule->at = antlr.reader.at = project->literals.items[i].at;
        rule->body = antlr_read_literal(&antlr);
        vec_push(grammar->arena, &tokens, token_in(grammar, rule, 0));
    }
    vec_each (token, &grammar->tokens)
        vec_push(grammar->arena, &tokens, *token);
    grammar->tokens = tokens;
    grammar->source = main;
}

static Project project_of(Grammar *grammar) {
    Project project = {.grammar = grammar};
    project.files.arena = project.modes.arena = grammar->arena;
    project.literal_texts.arena = project.aliased_texts.arena = grammar->arena;
    names_add(&project.modes, "DEFAULT_MODE", 12);
    return project;
}

/* By convention XParser.g4 uses the tokens of XLexer.g4. It only sharpens lint, so it may well be broken. */
static void read_companion_parser(Arena *scratch, void *data) {
    Project *lexer = data;
    Grammar *grammar = lexer->grammar;
    Project parser =
        project_of(grammar_new(grammar->arena, grammar->source, grammar->notation, grammar->context));
    const char *name = lexer->files.list.items[0];
    if (!read_beside(&parser, arena_printf(scratch, "%.*sParser", (int)strlen(name) - 5, name), 1))
        return;
    grammar->parser_uses = parser.grammar->parser_uses;
    lexer->literal_texts = parser.literal_texts;
    lexer->literals = parser.literals;
}

void antlr_read(Grammar *grammar) {
    Project project = project_of(grammar);
    const char *name = read_file(&project, 0);
    if (grammar->context->whole && !project.is_combined && g_str_has_suffix(name, "Lexer"))
        guarded(NULL, read_companion_parser, &project, NULL);
    add_literal_tokens(&project);
    grammar->scope_count = project.modes.list.count;
}
