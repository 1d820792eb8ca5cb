/* The declarations of an ANTLR 4 grammar, of those it imports, and of the lexer grammar that has its tokens.
 * Modes become scopes. */
#include "grammar/read/antlr.h"

#include "base/limits.h"

#define DEFAULT_MODE 0u

typedef enum {
    ANTLR_COMBINED,
    ANTLR_LEXER,
    ANTLR_PARSER,
} AntlrKind;

/* What the files of one grammar share. */
typedef struct {
    Grammar *grammar;
    Names files;
    gboolean ignores_case;
    gboolean lacks_import;
    Vocabulary vocabulary;
    TokenRenames aliases; /* from a literal to the lexer rule that is just this literal */
} AntlrProject;

typedef struct {
    AntlrReader antlr;
    AntlrProject *project;
    size_t depth;           /* of imports; the options of an imported grammar have no effect */
    gboolean is_vocabulary; /* only its tokens count */
    AntlrKind kind;
    const char *name;
    AntlrOptions options;
    uint32_t mode;
    Strings imports;
} AntlrFile;

static void read_file(AntlrFile *file);

static void read_imports(AntlrFile *file) {
    Reader *reader = &file->antlr.reader;
    do {
        antlr_skip(reader);
        const char *name = antlr_take_name(reader);
        if (peek(reader) == '=') {
            antlr_expect(reader, "=");
            name = antlr_take_name(reader);
        }
        vec_push(reader->grammar->arena, &file->imports, name);
    } while (take(reader, ","));
    antlr_expect(reader, ";");
}

/* The rest of `tokens { A, B }` or `channels { C }`. ANTLR 3 writes `tokens { A; B = 'b'; }`. */
static void read_names(Reader *reader, Names *names) {
    while (peek(reader) != '}') {
        const char *begin = reader->at;
        const char *name = antlr_take_name(reader);
        names_add(names, name, strlen(name));
        if (take(reader, "=")) {
            reader->at = antlr_after_filler(after_code_literal(antlr_after_filler(reader->at)));
            grammar_set_aside(reader->grammar, "token", begin, reader->at);
        }
        if (take(reader, ",") || take(reader, ";"))
            antlr_skip(reader);
    }
    antlr_expect(reader, "}");
}

/* A parser rule's literal stands for the lexer rule that is just this literal, commands and code aside. */
static void note_alias(AntlrProject *project, const Rule *rule, const char *body) {
    const char *end = *body == '\'' ? after_code_literal(body) : body;
    const char *next = antlr_after_filler(end);
    if (*next == '{') {
        next = antlr_after_filler(after_code_block(next));
        if (*next == '?')
            next = antlr_after_filler(next + 1);
    }

    gboolean is_just_literal = end > body && is_one_of(*next, ";-");
    if (is_just_literal)
        token_renames_add(&project->aliases,
                          arena_strndup(project->grammar->arena, body, (size_t)(end - body)), rule->name);
}

static Token token_in_mode(Grammar *grammar, Rule *rule, uint32_t mode) {
    Token token = {.rule = rule, .match = rule, .emits = rule->name};
    vec_push(grammar->arena, &token.scopes, mode);
    return token;
}

static void read_lexer_rule(AntlrFile *file, const char *at, const char *name, gboolean is_fragment) {
    AntlrReader *antlr = &file->antlr;
    Reader *reader = &antlr->reader;
    Grammar *grammar = reader->grammar;
    Rule *rule = grammar_open_rule(grammar, name, strlen(name));

    AntlrOptions options = {.ignores_case = file->project->ignores_case};
    antlr_take_options(reader, &options);
    antlr_expect(reader, ":");
    antlr->ignores_case = options.ignores_case;
    antlr->token = token_in_mode(grammar, rule, file->mode);

    const char *text = reader->at;
    grammar_define(grammar, rule, (Definition){.body = antlr_read_body(antlr), .at = at});
    antlr_expect(reader, ";");
    if (is_fragment || grammar != file->project->grammar)
        return;

    rule->is_token = TRUE;
    vec_push(grammar->arena, &grammar->tokens, antlr->token);
    note_alias(file->project, rule, text);
}

static void read_parser_rule(AntlrFile *file, const char *at, const char *name) {
    Grammar *grammar = file->antlr.reader.grammar;
    Rule *rule = grammar_open_parser_rule(grammar, name, strlen(name));
    grammar_define(grammar, rule, (Definition){.body = antlr_read_parser_rule(&file->antlr), .at = at});
}

/* The importing grammar's rule overrides an imported one, which is then read into a grammar of its own. */
static void read_rule(AntlrFile *file) {
    Reader *reader = &file->antlr.reader;
    Grammar *grammar = file->project->grammar;
    gboolean is_fragment = antlr_take_word(reader, "fragment");
    while (antlr_take_word(reader, "public") || antlr_take_word(reader, "private") ||
           antlr_take_word(reader, "protected"))
        ;

    const char *at = reader->at;
    const char *name = antlr_take_name(reader);
    gboolean is_lexer_rule = g_unichar_isupper(g_utf8_get_char(name));
    const Rule *earlier = grammar_find(grammar, grammar->arena, name, strlen(name));
    gboolean is_overridden = earlier && earlier->origin == RULE_WRITTEN;
    if (is_overridden && earlier->source == grammar->source)
        syntax_error(reader, at, NULL, "the rule %s is defined twice", name);
    if (is_overridden || (file->is_vocabulary && !is_lexer_rule))
        reader->grammar = grammar_on_same_source(grammar);

    if (is_lexer_rule)
        read_lexer_rule(file, at, name, is_fragment);
    else
        read_parser_rule(file, at, name);
    reader->grammar = grammar;
    grammar->owner = NULL;
}

/* Reads the grammar of that name as `file`. FALSE if there is none. */
static gboolean read_beside(AntlrFile file, const char *name) {
    AntlrProject *project = file.project;
    Grammar *grammar = project->grammar;
    const GrammarContext *context = grammar->context;
    const Source *importer = grammar->source;
    if (names_have(&project->files, name))
        return TRUE;
    if (file.depth > LIMIT_IMPORT_DEPTH)
        refuse_at(importer, NULL, NULL, "imports go deeper than the limit of %u", LIMIT_IMPORT_DEPTH);

    const char *file_name = arena_printf(grammar->arena, "%s.g4", name);
    const Source *source =
        context->read_beside ? context->read_beside(grammar->arena, file_name, context->data) : NULL;
    if (!source)
        return FALSE;

    names_add(&project->files, name, strlen(name));
    grammar->source = source_copy(grammar->arena, source);
    read_file(&file);
    grammar->source = importer;
    return TRUE;
}

/* At least its name must stay the same. */
static void set_file_aside(Grammar *grammar, const char *name) {
    Aside aside = {.kind = "unread grammar", .source = grammar->source, .text = name};
    vec_push(grammar->arena, &grammar->asides, aside);
}

static void note_missing(Grammar *grammar, const char *relation, const char *name) {
    const char *why = grammar->context->read_beside ? "is not beside it" : "cannot be read from here";
    const char *note =
        arena_printf(grammar->arena, "%s %s %s.g4, which %s", grammar->source->name, relation, name, why);
    vec_push(grammar->arena, &grammar->notes, note);
    set_file_aside(grammar, name);
}

/* A grammar with lexer rules of its own takes only the numbers of its tokens from another. */
static void read_vocabulary(const AntlrFile *file) {
    AntlrProject *project = file->project;
    const char *name = file->options.vocabulary;
    if (file->kind != ANTLR_PARSER || file->is_vocabulary) {
        if (name)
            set_file_aside(project->grammar, name);
        return;
    }

    gboolean was_read = name && read_beside((AntlrFile){.project = project, .is_vocabulary = TRUE}, name);
    project->vocabulary.is_missing = !was_read;
    if (name && !was_read)
        note_missing(project->grammar, "takes its tokens from", name);
}

/* FALSE if a rule or a mode comes next. */
static gboolean take_declaration(AntlrFile *file) {
    Reader *reader = &file->antlr.reader;
    if (antlr_open_block(reader, "tokens"))
        read_names(reader, &reader->grammar->declared_tokens);
    else if (antlr_open_block(reader, "channels"))
        read_names(reader, &(Names){.arena = reader->grammar->arena});
    else if (antlr_take_word(reader, "import"))
        read_imports(file);
    else
        return antlr_take_options(reader, &file->options) || antlr_take_named_action(reader);
    return TRUE;
}

static void read_head(AntlrFile *file) {
    Reader *reader = &file->antlr.reader;
    antlr_skip(reader);
    if (antlr_take_word(reader, "lexer"))
        file->kind = ANTLR_LEXER;
    else if (antlr_take_word(reader, "parser"))
        file->kind = ANTLR_PARSER;
    if (!antlr_take_word(reader, "grammar"))
        syntax_expected(reader, reader->at, "`grammar NAME;`");

    file->name = antlr_take_name(reader);
    names_add(&file->project->files, file->name, strlen(file->name));
    antlr_expect(reader, ";");
    while (take_declaration(file))
        ;
}

static void read_file(AntlrFile *file) {
    AntlrProject *project = file->project;
    Grammar *grammar = project->grammar;
    file->antlr = (AntlrReader){.reader = reader_of(grammar), .vocabulary = &project->vocabulary};
    Reader *reader = &file->antlr.reader;
    read_head(file);
    if (!file->depth) {
        project->ignores_case = file->options.ignores_case;
        read_vocabulary(file);
    }

    while (peek(reader)) {
        if (antlr_take_word(reader, "mode")) {
            const char *name = antlr_take_name(reader);
            file->mode = names_add(&grammar->scopes, name, strlen(name));
            antlr_expect(reader, ";");
        } else if (!antlr_take_named_action(reader)) {
            read_rule(file);
        }
    }
    grammar_account_all(grammar);

    AntlrFile imported = {.project = project, .depth = file->depth + 1, .is_vocabulary = file->is_vocabulary};
    vec_each (import, &file->imports) {
        if (read_beside(imported, *import))
            continue;
        note_missing(grammar, "imports", *import);
        project->lacks_import = TRUE;
    }
}

static int compare_token_names(const void *left, const void *right) {
    return strcmp(((const Token *)left)->rule->name, ((const Token *)right)->rule->name);
}

/* Literals that no lexer rule stands for become tokens, ahead of all others. Their order among themselves is
 * of no account, so it is made not to depend on that of the parser rules. */
static void add_literal_tokens(const AntlrProject *project) {
    Grammar *grammar = project->grammar;
    const Source *main = grammar->source;
    __typeof__(grammar->tokens) tokens = {0};
    vec_each (use, &grammar->token_uses) {
        if (*use->name != '\'' || grammar_find(grammar, grammar->arena, use->name, strlen(use->name)))
            continue;

        grammar->source = use->source;
        AntlrReader antlr = {.reader = reader_of(grammar), .ignores_case = project->ignores_case};
        Rule *rule = grammar_open_rule(grammar, use->name, strlen(use->name));
        rule->at = antlr.reader.at = use->expr->at;
        rule->body = antlr_read_literal(&antlr);
        rule->is_token = TRUE;
        vec_push(grammar->arena, &tokens, token_in_mode(grammar, rule, DEFAULT_MODE));
    }
    if (tokens.count)
        qsort(tokens.items, tokens.count, sizeof(Token), compare_token_names);

    vec_each (token, &grammar->tokens)
        vec_push(grammar->arena, &tokens, *token);
    grammar->tokens = tokens;
    grammar->source = main;
}

static AntlrProject project_of(Grammar *grammar) {
    AntlrProject project = {.grammar = grammar};
    project.files.arena = project.aliases.from.arena = grammar->arena;
    uint32_t mode = names_add(&grammar->scopes, "DEFAULT_MODE", strlen("DEFAULT_MODE"));
    invariant(mode == DEFAULT_MODE);
    return project;
}

/* By convention XParser.g4 uses the tokens of XLexer.g4. It only sharpens lint, so it may well be broken. */
static void read_companion_parser(Arena *scratch, void *data) {
    const AntlrFile *lexer = data;
    Grammar *grammar = lexer->project->grammar;
    AntlrProject parser = project_of(grammar_on_same_source(grammar));
    int stem_length = (int)(strlen(lexer->name) - strlen("Lexer"));
    const char *name = arena_printf(scratch, "%.*sParser", stem_length, lexer->name);
    if (read_beside((AntlrFile){.project = &parser, .depth = 1}, name))
        grammar->parser_uses = parser.grammar->parser_uses;
}

static void blame_missing_imports(Grammar *grammar) {
    vec_each (rule, &grammar->by_key)
        if ((*rule)->origin == RULE_UNDEFINED)
            (*rule)->imported_from = "a grammar that was not found";
}

void antlr_read(Grammar *grammar) {
    AntlrProject project = project_of(grammar);
    AntlrFile file = {.project = &project};
    read_file(&file);
    if (grammar->context->whole && file.kind == ANTLR_LEXER && g_str_has_suffix(file.name, "Lexer"))
        guarded(NULL, read_companion_parser, &file, NULL);

    grammar_rename_tokens(grammar, &project.aliases);
    if (file.kind == ANTLR_COMBINED)
        add_literal_tokens(&project);
    antlr_fill_wildcards(grammar, &project.vocabulary);
    if (project.lacks_import)
        blame_missing_imports(grammar);
}
