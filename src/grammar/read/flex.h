/* flex is read on two levels: the sections of a file, and its patterns. */
#pragma once

#include "grammar/read/reader.h"

enum {
    FLEX_CASELESS = 1 << 0,
    FLEX_DOT_ALL = 1 << 1,
    FLEX_SPACED = 1 << 2, /* white space and comments in patterns mean nothing */
};

/* flex pastes a definition's text into a pattern, so it has a meaning for each set of flags. */
typedef struct {
    Rule *rule; /* the definition's own for the file's flags, else a helper */
    uint32_t definition;
    unsigned flags;
} FlexUse;

typedef struct {
    const char *name, *begin, *end;
} FlexDefinition;

typedef struct {
    Reader reader;
    unsigned file_flags, flags;
    uint32_t last_byte;
    gboolean like_lex; /* definitions are pasted without brackets, and counts bind loosely */
    Names names;
    VEC(FlexDefinition) definitions;
    KeyTable use_keys;
    VEC(FlexUse) uses;
} FlexReader;

typedef struct {
    const Expr *text, *trailing; /* the second may be NULL */
    gboolean at_line_start;
} FlexPattern;

/* Reads up to white space outside brackets and quotes. */
FlexPattern flex_read_pattern(FlexReader *flex);
/* The rule for a definition under the current flags. Its body is read when `uses` is worked through. */
Rule *flex_use(FlexReader *flex, uint32_t definition);
