/* Telling the notations apart. Extensions are unreliable (.bnf and .ebnf stand for four notations each), so
 * the first rule decides, and the extension only where the content does not. */
#include "grammar/read/abnf.h"
#include "grammar/read/antlr.h"
#include "grammar/read/ebnf.h"

typedef enum {
    NOTATION_NONE,
    NOTATION_ABNF,
    NOTATION_RFC,
    NOTATION_W3C,
    NOTATION_EQUALS,
    NOTATION_BNF,
    NOTATION_ANTLR,
    NOTATION_FLEX,
    NOTATION_SOME_EBNF,
} Notation;

typedef struct {
    char name[12];
    Notation notation;
} Spelling;

/* The first spelling of a notation is its name. */
static const Spelling formats[] = {
    {"abnf", NOTATION_ABNF},       {"rfc", NOTATION_RFC},           {"w3c-ebnf", NOTATION_W3C},
    {"iso-ebnf", NOTATION_EQUALS}, {"wirth-ebnf", NOTATION_EQUALS}, {"bnf", NOTATION_BNF},
    {"antlr", NOTATION_ANTLR},     {"flex", NOTATION_FLEX},         {"ebnf", NOTATION_SOME_EBNF},
};

static const Spelling extensions[] = {
    {".abnf", NOTATION_ABNF}, {".ebnf", NOTATION_SOME_EBNF}, {".bnf", NOTATION_SOME_EBNF},
    {".g4", NOTATION_ANTLR},  {".l", NOTATION_FLEX},         {".ll", NOTATION_FLEX},
    {".lex", NOTATION_FLEX},  {".flex", NOTATION_FLEX},
};

/* How far into a file the marks of a flex file or of an RFC are sought when its name gives no hint. */
#define SNIFFED_BYTES (256 * 1024)

static Notation look_up(const Spelling *spellings, size_t count, const char *name) {
    for (size_t i = 0; name && i < count; i++)
        if (!g_ascii_strcasecmp(spellings[i].name, name))
            return spellings[i].notation;
    return NOTATION_NONE;
}

gboolean grammar_is_format(const char *format) {
    return look_up(formats, G_N_ELEMENTS(formats), format) != NOTATION_NONE;
}

static Notation by_extension(const Source *source) {
    return look_up(extensions, G_N_ELEMENTS(extensions), strrchr(source->name, '.'));
}

static gboolean starts_antlr(const char *at) {
    at = antlr_after_filler(at);
    if (starts_with(at, "lexer") || starts_with(at, "parser"))
        at = antlr_after_filler(at + antlr_name_length(at));
    if (!starts_with(at, "grammar") || antlr_name_length(at) != 7)
        return FALSE;
    at = antlr_after_filler(at + 7);
    return antlr_name_length(at) && *antlr_after_filler(at + antlr_name_length(at)) == ';';
}

static Notation by_marked_line(const char *text) {
    for (const char *line = text; *line && line - text < SNIFFED_BYTES; line = next_line(line)) {
        if (starts_with(line, "%%") && is_one_of(*after_blanks(line + 2), "\n/"))
            return NOTATION_FLEX;
        if (starts_with(line, "Request for Comments:") || !g_ascii_strncasecmp(line, "Internet-Draft  ", 16))
            return NOTATION_RFC;
    }
    return NOTATION_NONE;
}

static const char *after_comments(const char *at) {
    while (*(at = ebnf_after_filler(at, EBNF_W3C)) == ';')
        at = line_end(at);
    return at;
}

static gboolean starts_rule(const char *at, EbnfFamily family) {
    size_t length = ebnf_name_length(at, family);
    if (!length)
        return FALSE;
    for (size_t word = length; family == EBNF_EQUALS && word;) {
        const char *next = after_blanks(at + length);
        word = MAX(ebnf_name_length(next, family), strspn(next, "0123456789"));
        length = (size_t)(next - at) + word;
    }
    return ebnf_sign_length(ebnf_after_filler(at + length, family), family) > 0;
}

static Notation by_first_rule(const char *text) {
    const char *at = after_comments(text);
    if (starts_rule(at, EBNF_ANGLES))
        return NOTATION_BNF;
    if (starts_rule(at, EBNF_W3C))
        return NOTATION_W3C;
    return starts_rule(at, EBNF_EQUALS) ? NOTATION_EQUALS : NOTATION_NONE;
}

static gboolean has_page_footer(const char *text) {
    for (const char *line = text; *line && line - text < SNIFFED_BYTES; line = next_line(line))
        if (is_page_footer(line))
            return TRUE;
    return FALSE;
}

/* NOTATION_EQUALS here may also be ABNF. */
static Notation by_content(const Source *source) {
    if (starts_antlr(source->text))
        return NOTATION_ANTLR;
    Notation notation = by_marked_line(source->text);
    if (!notation)
        notation = by_first_rule(source->text);
    return !notation && has_page_footer(source->text) ? NOTATION_RFC : notation;
}

/* `Q = {p, q}` starts a tuple that defines an automaton; a grammar would have a terminal somewhere. */
gboolean grammar_recognize(const Source *source) {
    Notation notation = by_content(source);
    return by_extension(source) ||
           (notation && (notation != NOTATION_EQUALS || strpbrk(source->text, "\"'%/*<")));
}

typedef struct {
    Arena *arena;
    const Source *source;
    const GrammarContext *context;
    Notation notation;
    Grammar *grammar;
} Reading;

static void read_as(G_GNUC_UNUSED Arena *scratch, void *data) {
    Reading *reading = data;
    const Spelling *format = formats;
    while (format->notation != reading->notation)
        format++;
    Grammar *grammar = grammar_new(reading->arena, reading->source, format->name, reading->context);
    grammar->is_document = reading->notation == NOTATION_RFC;
    if (reading->notation == NOTATION_ABNF || reading->notation == NOTATION_RFC)
        abnf_read(grammar);
    else if (reading->notation == NOTATION_ANTLR)
        antlr_read(grammar);
    else if (reading->notation == NOTATION_FLEX)
        flex_read(grammar);
    else
        ebnf_read(grammar, reading->notation == NOTATION_W3C   ? EBNF_W3C
                           : reading->notation == NOTATION_BNF ? EBNF_ANGLES
                                                               : EBNF_EQUALS);
    reading->grammar = grammar;
}

static gboolean is_later(const GError *a, const GError *b) {
    return lq_error_line(a) != lq_error_line(b) ? lq_error_line(a) > lq_error_line(b)
                                                : lq_error_column(a) > lq_error_column(b);
}

/* `a = "x" ;` is EBNF, and ABNF with an empty comment, in which "x" also matches X. A file that is both is
 * taken for EBNF, unless it is named .abnf. If it is neither, the error is that of the notation that its name
 * suggests, or else of the one that got further. */
static void read_abnf_or_ebnf(Reading *reading) {
    Notation named = by_extension(reading->source);
    Notation order[2] = {named == NOTATION_ABNF ? NOTATION_ABNF : NOTATION_EQUALS,
                         named == NOTATION_ABNF ? NOTATION_EQUALS : NOTATION_ABNF};
    Arena *holder = reading->arena;
    const GError *errors[2];
    for (size_t i = 0; i < 2; i++) {
        GError *error = NULL;
        reading->notation = order[i];
        reading->arena = arena_new(holder);
        if (guarded(NULL, read_as, reading, &error))
            return;
        if (error->code != LQ_ERROR_INPUT)
            fail_with(error);
        arena_free(reading->arena);
        errors[i] = arena_defer(holder, (GDestroyNotify)g_error_free, error);
    }
    fail_with(g_error_copy(errors[named != NOTATION_ABNF && is_later(errors[1], errors[0])]));
}

Grammar *notation_read(Arena *arena, const Source *source, const char *format,
                       const GrammarContext *context) {
    Notation named = look_up(formats, G_N_ELEMENTS(formats), format), shown = by_content(source);
    Reading reading = {arena, source, context, named ? named : shown ? shown : by_extension(source), NULL};
    if (reading.notation == NOTATION_SOME_EBNF)
        reading.notation = by_first_rule(source->text);
    if (named == NOTATION_ABNF && shown == NOTATION_RFC)
        reading.notation = NOTATION_RFC;
    if (!reading.notation)
        fail_at(source, after_comments(source->text), NULL,
                "expected a rule, as in `name = ...`, `name ::= ...` or `<name> ::= ...`");
    if (!named && reading.notation == NOTATION_EQUALS)
        read_abnf_or_ebnf(&reading);
    else
        read_as(NULL, &reading);
    return reading.grammar;
}
