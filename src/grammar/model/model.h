/* The one model that every notation is read into: named rules whose bodies are regular expressions over
 * symbols and other rules. Reading never judges a rule: what has no language stays in the model as an opaque
 * expression, and is an error only for the questions that reach it. */
#pragma once

#include "base/names.h"
#include "grammar/grammar.h"

typedef struct Expr Expr;
typedef struct Rule Rule;

typedef enum {
    EXPR_SYMBOLS,
    EXPR_RULE,
    EXPR_SEQUENCE,
    EXPR_CHOICE,
    EXPR_REPEAT,     /* of parts[0], with small counts */
    EXPR_DIFFERENCE, /* of two EXPR_RULE parts */
    EXPR_LANGUAGE,
    EXPR_END, /* of the input */
    EXPR_OPAQUE,
} ExprKind;

typedef enum {
    OPAQUE_UNDEFINED,  /* the text is the name */
    OPAQUE_PROSE,      /* the text is as written */
    OPAQUE_PREDICATE,  /* likewise; it reads nothing */
    OPAQUE_TOKEN,      /* likewise; it reads one token, of a lexer that was not found */
    OPAQUE_CONFLICT,   /* the parts are two definitions that differ, and the text says where */
    OPAQUE_UNREADABLE, /* the text says why */
} OpaqueKind;

#define UNBOUNDED UINT32_MAX
/* The name of the end of the input, where that counts as a symbol. */
#define END_SYMBOL "EOF"

struct Expr {
    ExprKind kind;
    uint32_t depth; /* 0 without parts */
    const char *at; /* in the text of its rule's source, or NULL */
    const Expr *const *parts;
    size_t count;
    union {
        Label label;        /* EXPR_SYMBOLS */
        Rule *rule;         /* EXPR_RULE */
        gboolean unwritten; /* EXPR_CHOICE: the author did not write this choice */
        struct {            /* EXPR_REPEAT */
            uint32_t min, max;
            gboolean reluctant; /* non-greedy, as *? is */
        };
        struct { /* EXPR_LANGUAGE */
            LqLanguage *language;
            const char *regex; /* with its dialect, if it was written as one */
        };
        struct { /* EXPR_OPAQUE */
            OpaqueKind opaque;
            const char *text;
        };
    };
};

typedef VEC(const Expr *) Exprs;

/* Does equal text mean equal words, so that a symbol can stand for this opaque expression? */
static inline gboolean is_known_by_text(const Expr *opaque) {
    return opaque->opaque != OPAQUE_CONFLICT && opaque->opaque != OPAQUE_UNREADABLE;
}

/* What one place in the text says about a name. grammar_finish() joins those of a name into its body. */
typedef struct {
    const Expr *body;
    const char *at, *end; /* without the second, it is taken to end with its line */
    gboolean extends;     /* it adds alternatives, as =/ does */
    gboolean cramped;     /* written name=value, as examples in a document are */
    gboolean has_lists;   /* it uses HTTP's # */
} Definition;

typedef enum {
    RULE_UNDEFINED,
    RULE_WRITTEN,
    RULE_IMPLIED, /* by the notation, as ABNF's core rules are */
    RULE_BOUND,   /* by the user */
    RULE_HELPER,  /* a nameless part of another rule */
} RuleOrigin;

struct Rule {
    const char *name; /* a helper has that of its owner */
    const char *key;  /* the name as the notation compares it */
    RuleOrigin origin;
    gboolean over_tokens; /* its symbols are tokens, not characters; see tokens.h */
    const Source *source;
    const char *at; /* its definition, or else its first use */
    const Expr *body;
    VEC(Definition) definitions;
    gboolean is_token;
    const char *imported_from;    /* the document that its prose says defines an undefined name, or NULL */
    const char *doubt, *doubt_at; /* a spot that may not mean what its author thought */
};

typedef VEC(Rule *) Rules;

/* A lexer takes the longest match, and of those the first token, among the tokens of its current scope. */
typedef struct {
    Rule *rule;
    Rule *match; /* what counts for the length of the match: the text with its trailing context */
    U32Vec scopes;
    const char *emits;      /* the token that the parser gets; NULL if it gets none, or that is not known */
    const char *type;       /* that a command gives it in place of its rule's name, or NULL */
    const char *commands;   /* the others, in a normal form such as "skip, popMode"; or NULL */
    const char *action;     /* program text on one line, or NULL; empty if that depends on the word */
    gboolean continues;     /* its text becomes the start of the next token */
    gboolean may_reject;    /* it can pass its match on to later tokens */
    gboolean changes_scope; /* so it makes progress even on an empty match */
} Token;

/* Its name to the parser, whether or not it gets there. */
const char *token_type(const Token *token);

typedef struct {
    Expr *expr;
    const char *name;
    const Source *source;
} TokenUse;

typedef enum {
    ASSOCIATES_UNSAID,
    ASSOCIATES_LEFT,
    ASSOCIATES_RIGHT,
    ASSOCIATES_NOT, /* a < b < c is an error */
} Associativity;

/* How a parser settles an ambiguity. It is no part of a rule's language, but diff compares it. */
typedef struct {
    const Expr *form; /* names the operator: a token, or an alternative such as  e '+' e */
    int32_t level;    /* a higher one binds more tightly; only their order counts */
    Associativity associativity;
    const Rule *rule; /* within which the levels compare; NULL for the whole grammar */
    const Source *source;
    const char *at;
} Precedence;

/* Text that bears on what a grammar does, but is not modelled. See aside.h. */
typedef struct {
    const char *kind;
    const Rule *rule; /* NULL if it belongs to the grammar as a whole */
    const Source *source;
    const char *at;
    const char *text; /* on one line */
} Aside;

typedef VEC(Aside) Asides;

typedef struct {
    const Source *source;
    const char *begin, *end;
} Stretch;

struct Grammar {
    Arena *arena;
    const Source *source; /* the one being read */
    const char *notation;
    const GrammarContext *context; /* only while it is read */
    gboolean names_ignore_case;
    gboolean own_alphabet;           /* Σ is the symbols that it uses, not all of Unicode */
    Labels declared;                 /* and these */
    gboolean is_document;            /* its rules stand among prose */
    const struct Pushdown *pushdown; /* that it was made of, or NULL */

    Names keys;
    Rules by_key;  /* every name that is mentioned, by its number in `keys` */
    Rules written; /* in the order of their first definition */
    Rule *owner;   /* the rule being read */
    Rule *start;   /* NULL unless the notation has one, or the operand named one */
    gboolean start_was_named;

    VEC(Token) tokens;
    Names scopes;
    Names declared_tokens; /* which need no rule, since code may make them */

    gboolean has_parser; /* some rules are over tokens */
    Names parser_uses;   /* the tokens that they name */
    VEC(TokenUse) token_uses;
    VEC(Precedence) precedences;

    VEC(const char *) notes; /* on what was left unread */
    Asides asides;
    VEC(Stretch) accounted;
};

/* Copies the source. */
Grammar *grammar_new(Arena *arena, const Source *source, const char *notation, const GrammarContext *context);
/* An empty grammar, for reading what must leave no trace in the first. */
Grammar *grammar_on_same_source(const Grammar *grammar);

Rule *grammar_find(const Grammar *grammar, Arena *scratch, const char *name, size_t length); /* or NULL */
/* The rule of that name, which is made if it is new. It takes its spelling from its first definition. */
Rule *grammar_rule(Grammar *grammar, const char *name, size_t length);
/* The same for a rule whose definition follows. */
Rule *grammar_open_rule(Grammar *grammar, const char *name, size_t length);
void grammar_define(Grammar *grammar, Rule *rule, Definition definition);
/* A nameless rule that belongs to the one being read. */
Rule *grammar_helper(Grammar *grammar, const Expr *body);
const RuleBinding *grammar_binding(const Grammar *grammar, const Rule *rule); /* or NULL */
/* The defined name that `name` most likely misspells, or NULL. */
const char *grammar_suggest(const Grammar *grammar, Arena *scratch, const char *name);

Expr *expr_new(Grammar *grammar, ExprKind kind, const char *at, const Expr *const *parts, size_t count);
const Expr *expr_symbols(Grammar *grammar, const char *at, Label label);
const Expr *expr_chars(Grammar *grammar, const char *at, CharSet chars);
const Expr *expr_range(Grammar *grammar, const char *at, uint32_t first, uint32_t last);
/* The character, and its other case if it is an ASCII letter. */
const Expr *expr_either_case(Grammar *grammar, const char *at, uint32_t character);
const Expr *expr_text(Grammar *grammar, const char *at, const char *text, size_t length);
const Expr *expr_rule(Grammar *grammar, const char *at, Rule *rule);
const Expr *expr_opaque(Grammar *grammar, const char *at, OpaqueKind kind, const char *text, size_t length);
/* The parts only serve to compare it with others, and `text` must outlive it. */
const Expr *expr_unmodelled(Grammar *grammar, const char *at, OpaqueKind kind, const char *text,
                            const Expr *const *parts, size_t count);
/* A sequence of nothing is the empty word, and a choice of nothing the empty language. */
const Expr *expr_sequence(Grammar *grammar, const char *at, const Expr *const *parts, size_t count);
const Expr *expr_choice(Grammar *grammar, const char *at, const Expr *const *parts, size_t count);
/* Any counts with min <= max; large ones become helpers that double each other. */
const Expr *expr_repeat(Grammar *grammar, const char *at, const Expr *item, uint32_t min, uint32_t max);
const Expr *expr_difference(Grammar *grammar, const char *at, const Expr *kept, const Expr *removed);
/* The same language in a form that may be used many times at no cost. */
const Expr *expr_shared(Grammar *grammar, const Expr *expr);

/* Calls `visit` on the expression and on all its parts, but not on the bodies of the rules that it names. */
typedef void (*ExprFunc)(const Expr *expr, void *data);
void expr_visit(const Expr *expr, ExprFunc visit, void *data);
