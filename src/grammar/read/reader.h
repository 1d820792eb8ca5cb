/* What the readers of the notations share: a cursor over the text, and errors that can be put off. */
#pragma once

#include "grammar/model/aside.h"
#include "grammar/model/code.h"
#include <setjmp.h>

/* How far into a file the marks of a notation are sought. */
#define SNIFFED_BYTES (256 * 1024)

typedef struct {
    Grammar *grammar;
    const char *at, *end;
    size_t depth; /* of open brackets */

    /* Within reader_try(): where a syntax error jumps to, where the try began, and what the error leaves. */
    jmp_buf *recovery;
    const char *tried;
    const Expr *failure;
} Reader;

static inline Reader reader_of(Grammar *grammar) {
    const Source *source = grammar->source;
    return (Reader){.grammar = grammar, .at = source->text, .end = source->text + source->length};
}

/* The next byte, or NUL at the end. */
static inline char peek(const Reader *reader) {
    return reader->at < reader->end ? *reader->at : '\0';
}

static inline gboolean starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Is `character` one of `set`? NUL never is. */
static inline gboolean is_one_of(char character, const char *set) {
    return character && strchr(set, character);
}

static inline const char *line_end(const char *at) {
    return strchrnul(at, '\n');
}

static inline const char *next_line(const char *at) {
    at = line_end(at);
    return *at ? at + 1 : at;
}

/* Past white space of any script. The second stops at a line end. */
const char *after_space(const char *at);
const char *after_blanks(const char *at);

static inline gboolean is_blank_line(const char *line) {
    const char *text = after_blanks(line);
    return !*text || *text == '\n';
}

/* The end of the line without the blanks there. */
const char *trimmed_line_end(const char *line);
/* In columns. */
size_t indent_of(const char *line);

typedef gboolean (*LineTest)(const char *line);
const char *first_line_that(const char *text, LineTest is_wanted); /* or NULL */

const char *lower_case(Arena *arena, const char *begin, const char *end);

/* Steps over `text` if it comes next. */
gboolean take(Reader *reader, const char *text);
gunichar take_char(Reader *reader);
/* Up to `most` digits. Values past UINT32_MAX stay at it. FALSE if there is no digit. */
gboolean take_number(Reader *reader, unsigned base, size_t most, uint32_t *value);
/* A repeat count within the limit. */
gboolean take_count(Reader *reader, uint32_t *count);

/* Around whatever recurses. */
void reader_descend(Reader *reader, const char *at);
void reader_ascend(Reader *reader);

G_NORETURN void syntax_error(Reader *reader, const char *at, const char *hint, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* "expected WHAT, found ...". */
G_NORETURN void syntax_expected(Reader *reader, const char *at, const char *what);
/* Runs `parse` on the rest of the text, and gives an OPAQUE_UNREADABLE expression in place of a syntax error.
 */
const Expr *reader_try(Reader *reader, const Expr *(*parse)(Reader *reader));

/* The range of code points, if it is one. */
Range checked_range(Reader *reader, const char *at, uint32_t first, uint32_t last);

/* Marks a spot in the rule being read, unless it has one. */
void reader_doubt(Reader *reader, const char *at, const char *message);
/* The same for any rule, which may be NULL. */
void rule_doubt(Rule *rule, const char *at, const char *message);

typedef enum {
    EBNF_W3C,    /* name ::= ... */
    EBNF_EQUALS, /* name = ... ; as in ISO 14977, or name = ... . as Wirth writes it */
    EBNF_ANGLES, /* <name> ::= ... */
} EbnfFamily;

/* These add the definitions in grammar->source. */
void ebnf_read(Grammar *grammar, EbnfFamily family);
void antlr_read(Grammar *grammar);
void flex_read(Grammar *grammar);
