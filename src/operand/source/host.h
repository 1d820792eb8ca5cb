/* What the search for regexes must know of a programming language. Lists of words are separated by blanks,
 * and tables end with a zeroed row. */
#pragma once

#include "operand/source/tree.h"
#include "operand/source_regexes.h"

typedef struct Program Program;
typedef struct Call Call;

typedef enum {
    VALUE_UNKNOWN,
    VALUE_TEXT,
    VALUE_NUMBER,
    VALUE_REGEX,
    VALUE_LIST,
} ValueKind;

typedef struct {
    ValueKind kind;
    Field text;        /* of a text or a regex; any bytes */
    const char *flags; /* of a regex, as letters */
    uint64_t number;
    const Node *list;
    gboolean is_character; /* a text that adds like a number */
    const char *why;       /* it is unknown */
} Value;

typedef enum {
    API_COMPILES, /* its result is a regex */
    API_MATCHES,
    API_PREPARES, /* its result is a matcher, whose methods tell the use */
    API_KEEPS,    /* its result is its receiver */
    API_SOURCE,   /* its result is the pattern of its receiver */
    API_JOINS,
    API_FORMATS,      /* as printf() does */
    API_FILLS_BRACES, /* as in "{}{0}{name}".format() */
} ApiKind;

/* Arguments count from 1, so that 0 is none. */
#define RECEIVER (-1)
/* For an argument that has a keyword and no place. */
#define BY_KEYWORD (-2)

/* A function, method, property or operator. The first row that fits a call is the one that counts. */
typedef struct {
    ApiKind kind;
    const char *owners; /* the modules or classes that have it; "" for a global function, NULL for a method */
    const char *names;
    RegexUse use;
    int pattern, flags, replacement;
    int least_arguments;
    gboolean takes_text; /* a method whose pattern is a string, though others of its name take no pattern */
    gboolean tells_more; /* than whether it matches, even as a condition */
    Value (*build)(Program *program, const Call *call); /* if its argument is not simply the pattern */
    const char *obstacle;                               /* why its patterns are not modelled */
} Api;

#define USE_TEST \
    { .mode = MATCH_SEARCH }
#define USE_WHOLE \
    { .mode = MATCH_FULL, .groups = TRUE }
#define USE_PREFIX \
    { .mode = MATCH_SPAN, .groups = TRUE, .anchored = TRUE }
#define USE_FIRST \
    { .mode = MATCH_SPAN }
#define USE_FIRST_GROUPS \
    { .mode = MATCH_SPAN, .groups = TRUE }
#define USE_ALL \
    { .mode = MATCH_ALL }
#define USE_ALL_GROUPS \
    { .mode = MATCH_ALL, .groups = TRUE }

/* A constant for the argument `flags`. Any bit that has no row leaves a regex unresolved. */
typedef struct {
    const char *names;
    uint64_t bit;
    const char *letter; /* "" if it changes no match, NULL if it is not modelled */
} HostFlag;

/* Where a class's members can be named without the class or the object. */
typedef enum {
    BARE_NOWHERE,
    BARE_OUTSIDE_METHODS,
    BARE_EVERYWHERE,
} BareMembers;

typedef struct {
    const char *dialect;
    const char *clues; /* a file with none of these has no regex, and is not parsed */
    const Construct *constructs;
    const Api *api;

    const HostFlag *flags;
    const char *flag_owners;
    const char *pattern_keywords, *flags_keywords; /* the names of those arguments */
    const char *other_engines;                     /* modules with the same functions but another dialect */

    const char *concatenation; /* the operator */
    gboolean is_utf16;
    const char *selves; /* as "this" */
    BareMembers bare_members;
    const char *local_types; /* of the names that do not reach into a function */
    const char *field_types; /* of the names that are fields wherever they stand */
    const char *changers;    /* operators and methods that change a variable in place */
    const char *importer;    /* a function that does the work of an import statement */
    const char *definer;     /* a function that defines the constant that its first argument names */
    const char *constructor; /* the name of all constructors, unless it is that of their class */
    const char *last_match;  /* where a test leaves its groups */

    Value (*literal)(Program *program, const Node *node); /* a string or a regex */
    /* The rest may be NULL. */
    void (*disguise)(char *text); /* hides from the parser what it would misread */
    void (*read_import)(Program *program, const Node *node);
    /* Why the regex of a call is not modelled, or NULL. */
    const char *(*obstacle)(Program *program, const Call *call);
    Value (*interpolate_regex)(Program *program, Value regex);
    /* By default the flags go before the pattern, as in (?i). */
    Value (*spell)(Program *program, Value regex);
    /* Is a string a regex, although no call says so? `name` is what it is bound to, and may be empty. */
    gboolean (*is_evident_regex)(Field name, Field text);
} Host;

extern const Host csharp_host, go_host, java_host, javascript_host, php_host, python_host, ruby_host;
