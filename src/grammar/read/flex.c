/* The sections of a flex file. Each definition is a rule of its name. Each pattern of the second section is a
 * token, and a rule named by its start conditions and its text, as in <INITIAL>[a-z]+.
 *
 * Start condition k is scope 2k at the start of a line, and scope 2k + 1 elsewhere. */
#include "grammar/read/flex.h"

#include "base/sort.h"

typedef struct {
    FlexReader flex;
    Grammar *grammar;
    Names conditions;
    U32Vec inclusive;
    U32Vec active;        /* the conditions of the open blocks and of the current rule */
    U32Vec block_starts;  /* in `active` */
    size_t first_sharing; /* the first token that waits for an action, after `|` */
    KeyTable repeats;     /* numbers the rules whose name has come again */
    U32Vec repeat_counts;
} Scanner;

static gboolean starts_section(const char *line) {
    return starts_with(line, "%%");
}

static size_t word_length(const char *at) {
    return strcspn(at, " \t\n");
}

static gboolean is_word(const char *at, const char *word) {
    return word_length(at) == strlen(word) && starts_with(at, word);
}

/* The line after a %{ block, which ends on its first line or at the start of a later one. */
static const char *after_verbatim(Scanner *scanner, const char *open) {
    if (g_strstr_len(open, line_end(open) - open, "%}"))
        return next_line(open);
    for (const char *line = next_line(open); *line; line = next_line(line))
        if (starts_with(after_blanks(line), "%}"))
            return next_line(line);
    syntax_error(&scanner->flex.reader, open, NULL, "this block is not closed with %%}");
}

static void read_option(FlexReader *flex, const char *word) {
    gboolean on = TRUE;
    for (; starts_with(word, "no"); word += 2)
        on = !on;
    if (is_word(word, "caseless") || is_word(word, "case-insensitive"))
        flex->file_flags = on ? FLEX_CASELESS : 0;
    else if (is_word(word, "caseful") || is_word(word, "case-sensitive"))
        flex->file_flags = on ? 0 : FLEX_CASELESS;
    else if (is_word(word, "7bit") || is_word(word, "8bit"))
        flex->last_byte = on == (*word == '7') ? 0x7F : 0xFF;
    else if (is_word(word, "lex-compat") || is_word(word, "posix-compat"))
        flex->like_lex = on;
}

static void read_directive(Scanner *scanner, const char *line) {
    Reader *reader = &scanner->flex.reader;
    if (is_word(line, "%token") || is_word(line, "%union") || is_word(line, "%type"))
        refuse_at(scanner->grammar->source, line, NULL,
                  "this is a yacc grammar, whose rules are over tokens");
    if (is_word(line, "%class") || is_word(line, "%unicode"))
        refuse_at(scanner->grammar->source, line, NULL,
                  "this is a JFlex file, whose patterns are not those of flex");
    char kind = g_ascii_tolower(line[1]);
    for (const char *word = line; *(word = after_blanks(word + word_length(word))) && *word != '\n';) {
        if (starts_with(word, "/*") || starts_with(word, "//"))
            break;
        if (kind == 'o') {
            read_option(&scanner->flex, word);
        } else if (kind == 's' || kind == 'x') {
            uint32_t id = names_add(&scanner->conditions, word, word_length(word));
            if (kind == 's')
                vec_push(scanner->grammar->arena, &scanner->inclusive, id);
        }
    }
    reader->at = next_line(line);
}

static void note_definition(Scanner *scanner, const char *line) {
    FlexReader *flex = &scanner->flex;
    size_t length = 0;
    while (g_ascii_isalnum(line[length]) || is_one_of(line[length], "_-"))
        length++;
    FlexDefinition definition = {line, line + length + strspn(line + length, " \t"), line_end(line)};
    while (definition.end > definition.begin && g_ascii_isspace(definition.end[-1]))
        definition.end--;
    if (!length || g_ascii_isdigit(*line) || definition.begin == definition.end)
        syntax_expected(&flex->reader, length ? definition.begin : line, "a name and its pattern");
    if (names_add(&flex->names, line, length) < flex->definitions.count)
        syntax_error(&flex->reader, line, NULL, "this name is defined twice");
    vec_push(scanner->grammar->arena, &flex->definitions, definition);
    flex->reader.at = next_line(line);
}

static void read_definitions_section(Scanner *scanner) {
    Reader *reader = &scanner->flex.reader;
    for (const char *line; *(line = reader->at) && !starts_section(line);) {
        spend(8);
        if (starts_with(line, "%{")) {
            reader->at = after_verbatim(scanner, line);
        } else if (starts_with(line, "%top")) {
            const char *end = after_code_block(after_blanks(line + 4));
            if (!end)
                syntax_error(reader, line, NULL, "this block is not closed");
            reader->at = next_line(end);
        } else if (starts_with(after_blanks(line), "/*")) {
            reader->at = next_line(after_code_literal(after_blanks(line)));
        } else if (after_blanks(line) > line || *line == '\n' || *line == '#' || starts_with(line, "//")) {
            reader->at = next_line(line);
        } else {
            (*line == '%' ? read_directive : note_definition)(scanner, line);
        }
    }
    reader->at = next_line(reader->at);
}

static const Expr *read_definition_text(Reader *reader) {
    FlexPattern pattern = flex_read_pattern((FlexReader *)reader);
    if (reader->at < reader->end)
        syntax_error(reader, reader->at, NULL,
                     "a blank outside quotes ends the pattern before its line ends");
    if (pattern.trailing && reader->end[-1] != '$')
        syntax_error(reader, pattern.trailing->at, NULL, "trailing context in a definition is not modelled");
    return pattern.text;
}

/* flex looks at a definition only where it is used, so a broken one is no error yet. */
static void read_uses(FlexReader *flex, size_t first) {
    Grammar *grammar = flex->reader.grammar;
    for (size_t i = first; i < flex->uses.count; i++) {
        FlexUse use = flex->uses.items[i];
        FlexDefinition definition = flex->definitions.items[use.definition];
        flex->reader = (Reader){.grammar = grammar, .at = definition.begin, .end = definition.end};
        flex->flags = use.flags;
        grammar->owner = use.rule;
        const Expr *body = reader_try(&flex->reader, read_definition_text);
        if (use.rule->origin == RULE_HELPER)
            use.rule->body = body;
        else if (use.flags == flex->file_flags)
            grammar_define(grammar, use.rule, (Definition){.body = body, .at = definition.name});
    }
}

static void read_conditions(Scanner *scanner) {
    Reader *reader = &scanner->flex.reader;
    do {
        const char *name = after_blanks(reader->at);
        size_t length = strcspn(name, ",> \t\n");
        uint32_t id = names_find(&scanner->conditions, name, length);
        if (id != NO_ID)
            vec_push(scanner->grammar->arena, &scanner->active, id);
        else if (is_word(arena_strndup(scanner->grammar->arena, name, length), "*"))
            for (id = 0; id < scanner->conditions.list.count; id++)
                vec_push(scanner->grammar->arena, &scanner->active, id);
        else
            syntax_error(reader, name, "declare it with %s or %x", "this start condition is not declared");
        reader->at = after_blanks(name + length);
    } while (take(reader, ","));
    if (!take(reader, ">"))
        syntax_expected(reader, reader->at, ">");
}

/* Steps over an action, and tells the tokens that share it what it does. */
static void read_action(Scanner *scanner) {
    Reader *reader = &scanner->flex.reader;
    const char *begin = after_blanks(reader->at), *at = begin;
    if (*begin == '|') {
        reader->at = next_line(begin);
        return;
    }
    const char *verbatim_end = starts_with(begin, "%{") ? strstr(begin, "%}") : NULL;
    gboolean rejects = FALSE;
    for (ptrdiff_t depth = 0; *at && (verbatim_end ? at < verbatim_end : *at != '\n' || depth > 0);) {
        const char *after = after_code_literal(at);
        depth += (*at == '{') - (*at == '}');
        rejects |= starts_with(at, "REJECT") || starts_with(at, "yyreject");
        at = MAX(after, at + 1);
        if (!*at && depth > 0)
            syntax_error(reader, begin, NULL, "this action is not closed");
    }
    for (; scanner->first_sharing < scanner->grammar->tokens.count; scanner->first_sharing++)
        scanner->grammar->tokens.items[scanner->first_sharing].may_reject = rejects;
    reader->at = next_line(at);
}

static Rule *rule_for_pattern(Scanner *scanner, const U32Vec *conditions, const char *begin,
                              const char *end) {
    Grammar *grammar = scanner->grammar;
    Text name = {.arena = grammar->arena};
    vec_each (id, conditions)
        text_printf(&name, "%c%s", name.bytes.count ? ',' : '<', scanner->conditions.list.items[*id]);
    text_add(&name, name.bytes.count ? ">" : "<INITIAL>");
    text_add_bytes(&name, begin, (size_t)(end - begin));
    Rule *rule = grammar_rule(grammar, name.bytes.items, name.bytes.count);
    if (rule->origin == RULE_UNDEFINED)
        return rule;
    uint32_t id = key_intern(&scanner->repeats, (uintptr_t)rule);
    vec_extend(grammar->arena, &scanner->repeat_counts, id + 1, 0);
    text_printf(&name, " (%u)", ++scanner->repeat_counts.items[id] + 1);
    return grammar_rule(grammar, name.bytes.items, name.bytes.count);
}

static void read_rule(Scanner *scanner) {
    Grammar *grammar = scanner->grammar;
    Reader *reader = &scanner->flex.reader;
    const char *at = reader->at;
    /* The name is known only once the pattern has been read, and its helpers need an owner by then. */
    Rule unnamed = {.name = "a pattern", .key = ""};
    grammar->owner = &unnamed;
    FlexPattern pattern = flex_read_pattern(&scanner->flex);

    U32Vec named = {0};
    vec_each (id, &scanner->active)
        vec_push(grammar->arena, &named, *id);
    named.count = sort_unique_u32(named.items, named.count);
    Rule *rule = grammar->owner = rule_for_pattern(scanner, &named, at, reader->at);
    rule->is_token = TRUE;
    rule->doubt = unnamed.doubt;
    rule->doubt_at = unnamed.doubt_at;
    grammar_define(grammar, rule, (Definition){.body = pattern.text, .at = at});

    const Expr *whole[] = {expr_rule(grammar, at, rule), pattern.trailing};
    Token token = {.rule = rule};
    token.match = pattern.trailing ? grammar_helper(grammar, expr_sequence(grammar, at, whole, 2)) : rule;
    vec_each (id, named.count ? &named : &scanner->inclusive)
        for (uint32_t in_line = 0; in_line < (pattern.at_line_start ? 1u : 2u); in_line++)
            vec_push(grammar->arena, &token.scopes, 2 * *id + in_line);
    spend(token.scopes.count);
    vec_push(grammar->arena, &grammar->tokens, token);
}

static void read_rule_line(Scanner *scanner) {
    Reader *reader = &scanner->flex.reader;
    size_t outer = scanner->active.count;
    if (!starts_with(reader->at, "<<EOF>>") && take(reader, "<")) {
        read_conditions(scanner);
        const char *next = after_space(reader->at);
        if (*next == '{' && (!next[1] || g_ascii_isspace(next[1]) || starts_with(next + 1, "/*"))) {
            vec_push(scanner->grammar->arena, &scanner->block_starts, (uint32_t)outer);
            reader->at = next + 1;
            return;
        }
        reader->at = next;
    }
    if (!take(reader, "<<EOF>>"))
        read_rule(scanner);
    scanner->active.count = outer;
    read_action(scanner);
}

/* An indented line is code before the first rule, and a rule after it. */
static void read_rules_section(Scanner *scanner) {
    Reader *reader = &scanner->flex.reader;
    gboolean in_prologue = TRUE;
    while (peek(reader) && !starts_section(reader->at)) {
        const char *text = after_blanks(reader->at);
        gboolean indented = text > reader->at;
        spend(8);
        if (starts_with(text, "%{")) {
            reader->at = after_verbatim(scanner, text);
        } else if (starts_with(text, "/*")) {
            reader->at = next_line(after_code_literal(text));
        } else if (*text == '}' && scanner->block_starts.count) {
            scanner->active.count = scanner->block_starts.items[--scanner->block_starts.count];
            reader->at = next_line(text);
        } else if (!*text || *text == '\n' || (indented && in_prologue)) {
            reader->at = next_line(text);
        } else {
            in_prologue = FALSE;
            reader->at = text;
            read_rule_line(scanner);
        }
    }
    if (scanner->block_starts.count)
        syntax_expected(reader, reader->at, "the } of a block of start conditions");
}

void flex_read(Grammar *grammar) {
    Arena *arena = grammar->arena;
    Scanner scanner = {
        .flex = {.reader = reader_of(grammar),
                 .last_byte = 0xFF,
                 .names.arena = arena,
                 .use_keys.arena = arena},
        .grammar = grammar,
        .conditions.arena = arena,
        .repeats.arena = arena,
    };
    FlexReader *flex = &scanner.flex;
    vec_push(arena, &scanner.inclusive, names_add(&scanner.conditions, "INITIAL", 7));
    read_definitions_section(&scanner);
    grammar->scope_count = 2 * scanner.conditions.list.count;

    Reader rules = flex->reader;
    flex->flags = flex->file_flags;
    for (uint32_t id = 0; id < flex->definitions.count; id++)
        flex_use(flex, id);
    read_uses(flex, 0);
    size_t read_so_far = flex->uses.count;
    flex->reader = rules;
    flex->flags = flex->file_flags;
    read_rules_section(&scanner);
    read_uses(flex, read_so_far);
}
