/* One source file while it is searched: its variables, its calls, and the values of its expressions. */
#pragma once

#include "base/names.h"
#include "base/text.h"
#include "operand/source/host.h"

/* A place where a variable gets a value. */
typedef struct {
    const Node *target;
    const Node *scope;  /* that it declares the variable in, or NULL if it only changes one */
    const Node *value;  /* NULL unless the variable gets just that */
    const Node *origin; /* what the value depends on, or NULL */
    gboolean is_global; /* it may change any variable of its name */
} Binding;

typedef VEC(Binding) Bindings;
typedef VEC(const Node *) Nodes;

typedef struct {
    Field name;
    const char *meaning;
} Alias;

struct Program {
    Arena *arena;
    const Host *host;
    const Node *root;

    Names names;
    VEC(Bindings) bindings; /* of each name */
    Nodes classes, calls;
    VEC(Alias) aliases; /* from imports; the name * stands for all that are not declared */

    const Value **values; /* of each node, once it is known */
    size_t depth;         /* of the evaluation */
};

/* variables.c */

typedef struct {
    const Node *scope; /* a function, a class or the root; NULL if the file does not declare it */
    Field name;
    gboolean may_be_overridden; /* as self.name is by a subclass */
} Variable;

void collect_bindings(Program *program);
/* For a name that an import declares. */
void add_unknown_variable(Program *program, const Node *name);

/* Is it a name or a member that may stand for a variable? */
gboolean is_mention(const Node *node);
Variable variable_of(const Program *program, const Node *mention);
Bindings bindings_of(const Program *program, Variable variable);
/* Those of its variable, or if that is not known, those whose targets are spelled like it. */
Bindings possible_bindings(const Program *program, const Node *mention);
/* The definitions of `name`, for a call such as this.name(). */
Bindings own_methods_called(const Program *program, const Node *call);
/* The first mention of the variable after `after`, which may be its scope; or NULL. */
const Node *next_mention(const Program *program, Variable variable, const Node *after);

/* The one expression whose value a mention has. Else NULL, and `why` completes a sentence about it. */
const Node *definition_of(const Program *program, const Node *mention, const char **why);

/* The function or class around a node, or the root. */
const Node *scope_around(const Node *node);
/* What an expression is the whole value of: a variable or a key. NULL if there is none. */
const Node *target_of(const Node *expression);

/* The type in the declaration of that variable, or NULL. */
const Node *declared_type(const Node *expression);
/* FALSE only for a variable that the file declares with none of these types. */
gboolean may_have_type(const Program *program, const Node *expression, const char *types);

/* calls.c */

/* Reading a member and applying an operator are calls too. */
struct Call {
    const Node *node, *receiver, *arguments;
    Field name;
    const Api *api;           /* NULL if it is none of the host's */
    const char *other_engine; /* the module, if it is one of those */
};

/* Without its row of the table. */
Call call_shape(const Node *node);
Call call_at(const Program *program, const Node *node);
/* The call that has an expression as its receiver or as an argument. */
Call call_around(const Program *program, const Node *expression);

/* NULL if there is none. `keywords` may be NULL. */
const Node *call_argument(const Call *call, int position, const char *keywords);
/* What it works on: the receiver of a method, and else the first argument. */
const Node *call_subject(const Call *call);
const Node *call_pattern(const Program *program, const Call *call);
const Node *call_flags(const Program *program, const Call *call);
/* As in f(*arguments). */
gboolean has_spread_argument(const Call *call);

void add_alias(Program *program, Field name, const char *meaning);
/* NULL unless the node names one of the host's flags. */
const HostFlag *flag_named(const Program *program, const Node *node);

/* values.c */

Value evaluate(Program *program, const Node *node);
/* The regex that a call makes of `pattern`, which is its argument or an item of that. */
Value regex_of_call(Program *program, const Call *call, const Node *pattern);
/* The value if it is a string. */
Value text_of(Program *program, const Node *node);
/* What a value gives inside a string. */
Value interpolated(Program *program, const Node *node);

/* Its reason is the node's text and then `predicate`. */
Value unknown_value(const Program *program, const Node *node, const char *predicate);
Value text_value(Text *text);

/* formatting.c */

/* For a call of the kind API_FORMATS or API_FILLS_BRACES. */
Value formatted_value(Program *program, const Call *call);

/* origins.c */

/* Unless it is part of one that is there already. */
void add_expression(const Program *program, Nodes *expressions, const Node *expression);
/* Adds all in the file that their values may depend on. */
void add_origins(Program *program, Nodes *expressions);

/* strings.c */

typedef enum {
    OTHER_ESCAPES_NONE, /* the backslash is an ordinary character */
    OTHER_ESCAPES_STAY,
    OTHER_ESCAPES_LOSE_BACKSLASH,
    OTHER_ESCAPES_FAIL,
} OtherEscapes;

/* What the characters between the quotes of one kind of string mean. */
typedef struct {
    const char *escapes; /* the characters that have their usual meaning after a backslash; 0 is for octal */
    const char *refused; /* those whose meaning is not modelled */
    OtherEscapes others;
    const char *doubled;   /* characters that are written twice */
    int most_hex_digits;   /* after \x, if there may be fewer */
    gboolean has_bytes;    /* \x and octal give bytes, not characters */
    gboolean has_braced_u; /* \u{e9} */
    gboolean has_only_braced_u;
    gboolean has_no_octal; /* but \0 */
    size_t indent;         /* that each line loses */
} Quoting;

/* `body` lies within `node`, whose other children than plain text are interpolated. */
Value string_value(Program *program, const Node *node, Field body, const Quoting *quoting);

gboolean field_holds_any(Field field, const char *words);
/* Without so many bytes at its start and its end, if it has them. */
Field field_without(Field field, size_t start, size_t end);
/* The lines between the first and the last, without the line end after them. */
Field inner_lines(Field field);
Field last_line_of(Field field);
size_t leading_blanks(Field line);

/* uses.c */

/* Adds the uses of the regex that `expression` gives, or that `call` makes and uses at once. */
void add_uses_of_value(Program *program, SourceRegex *regex, const char *flags, const Node *expression);
void add_use_by_call(Program *program, SourceRegex *regex, const char *flags, const Call *call);
