/* Recursive descent for the grammar that the engines' dialects share: alternatives, sequences, groups,
 * quantifiers and bracket classes. A Dialect supplies what differs.
 *
 *     alternatives = piece* ("|" piece*)*
 *     piece        = item quantifier?
 *     item         = character | escape | class | "." | "^" | "$" | "(" alternatives ")" | special group
 *
 * peek functions only look, take functions pass over text, and parse functions build something from it. */
#pragma once

#include "regex/dialect.h"
#include "regex/unicode.h"

#define END_OF_PATTERN UINT32_MAX
/* Set on characters such as those between \Q and \E, which then equal no mark. */
#define QUOTED (1u << 24)
/* \cX is X with this bit flipped. */
#define CONTROL_BIT 0x40

enum {
    FLAG_CASELESS = 1 << 0,
    FLAG_MULTILINE = 1 << 1,
    FLAG_DOT_ALL = 1 << 2,
    FLAG_VERBOSE = 1 << 3,
    FLAG_UNGREEDY = 1 << 4,
    FLAG_NO_CAPTURE = 1 << 5, /* only named groups capture */
    FLAG_OWN = 1 << 6,        /* this and higher bits are each dialect's own */
};

typedef enum {
    ITEM_CHAR,
    ITEM_SET, /* with its case dealt with */
    ITEM_GROUP,
    ITEM_ANCHOR,
    ITEM_NOTHING, /* such as a change of flags */
} ItemKind;

typedef struct {
    ItemKind kind;
    uint32_t character;
    CharSet set;
    const Regex *node;
    gboolean bracketed; /* a group written in parentheses */
    gboolean captures;  /* and they are those of a capture group */
    size_t start;       /* for Dialect.quantify: where it is written */
} RegexItem;

typedef struct {
    size_t start;
    uint32_t min, max;
    gboolean lazy, possessive;
} Quantifier;

/* What a letter such as the i of (?i) stands for. A table of them ends with a zeroed row. */
typedef struct {
    char letter;
    unsigned flags;
} FlagLetter;

typedef struct {
    uint32_t group;
    size_t start;
    gboolean has_width;     /* it has taken that of its group */
    gboolean follows_group; /* which was closed before it */
    gboolean is_trusted;    /* even if its group is not */
} WrittenReference;

typedef struct RegexParser RegexParser;

typedef struct {
    const char *name;
    /* These start after the backslash, the "(?" (or the "(" of "(*"), and the '['. */
    RegexItem (*escape)(RegexParser *parser, gboolean in_class);
    RegexItem (*special_group)(RegexParser *parser, size_t open);
    RegexItem (*bracket)(RegexParser *parser, size_t open);
    /* For '.', '^' and '$'. */
    RegexItem (*line_mark)(RegexParser *parser, uint32_t mark);
    /* The characters that a literal matches when case is ignored. */
    CharSet (*fold)(RegexParser *parser, CharSet set);
    /* Which characters a back-reference then takes for the same. Only for a dialect that has references. */
    Folding (*reference_folding)(const RegexParser *parser);
    /* Optional: takes a blank, a comment or the like before an item or a quantifier, if there is one. */
    gboolean (*take_filler)(RegexParser *parser);
    /* Optional: reads a '{', '}', ']' or ')' that no quantifier, class or group takes. */
    RegexItem (*stray)(RegexParser *parser, uint32_t mark);
    /* Optional: reads on after a character outside a class, and may return it together with further ones. */
    RegexItem (*literal)(RegexParser *parser, RegexItem first);
    /* Optional: applies a quantifier in place of quantified(). */
    const Regex *(*quantify)(RegexParser *parser, RegexItem item, Quantifier quantifier);

    EmptyRule empty_rule;
    MatchRules rules;
    /* If set, a reference to a group that the pattern lacks matches nothing, with this warning. */
    const char *missing_group_warning;
    uint32_t max_count;
    gboolean omits_minimum;      /* a{,2} */
    gboolean needs_a_count;      /* but not a{,} */
    gboolean has_possessive;     /* a*+ */
    gboolean skips_to_modifier;  /* skip() applies between a* and its ? */
    gboolean skips_in_counts;    /* and after each digit or comma of {n,m} */
    gboolean repeats_anchors;    /* ^* */
    gboolean stacks_quantifiers; /* a** and a{2}{3} repeat the repeat; any ? or + is left to quantify() */
} Dialect;

struct RegexParser {
    const Dialect *dialect;
    const PatternInput *input;
    Arena *arena;
    Tree *tree;
    uint32_t *chars;     /* in the units of the pattern's encoding */
    const char **places; /* of each in the source, and of the end */
    size_t length, at;
    size_t depth; /* of the open groups and classes */
    unsigned flags;
    size_t branch_count; /* at the top of the group that was closed last */
    gboolean in_lookbehind;
    gboolean on_trial; /* see parse_on_trial() */

    size_t group_count;      /* the number of the capture group that was opened last */
    Regexes closed_groups;   /* by number; NULL for one that is still open */
    gboolean shares_numbers; /* two groups have one number */
    Names group_names;
    U32Vec group_of_name;
    VEC(WrittenReference) references;

    const char *hint; /* hint_if_pasted() */
    void *dialect_data;
};

void parser_init(RegexParser *parser, const Dialect *dialect, const PatternInput *input, const char *text,
                 size_t length);
/* Appends to `chars`, which must have room. */
void parser_add_char(RegexParser *parser, uint32_t character, const char *place);
/* Reads all that is left as the pattern's body. */
void parse_pattern(RegexParser *parser);
/* Where the meaning of a group depends on later ones: a copy of the parser that has read all that is left
 * into a pattern of its own, without checking the references. */
RegexParser parse_on_trial(const RegexParser *parser);

/* What to change, if the text looks like source code around a pattern; else NULL. */
const char *hint_if_pasted(const char *text);
/* Likewise, for a pattern that should have its delimiters. */
const char *hint_if_quoted(const char *text);

static inline uint32_t peek_at(const RegexParser *parser, size_t ahead) {
    return parser->at + ahead < parser->length ? parser->chars[parser->at + ahead] : END_OF_PATTERN;
}

static inline uint32_t peek(const RegexParser *parser) {
    return peek_at(parser, 0);
}

static inline gboolean is_one_of(uint32_t character, const char *marks) {
    return character && character < FIRST_NON_ASCII && strchr(marks, (int)character);
}

static inline gboolean is_ascii_digit(uint32_t character) {
    return character >= '0' && character <= '9';
}

static inline gboolean is_ascii_upper(uint32_t character) {
    return character >= 'A' && character <= 'Z';
}

static inline uint32_t ascii_lower(uint32_t character) {
    return is_ascii_upper(character) ? character - 'A' + 'a' : character;
}

static inline gboolean is_ascii_letter(uint32_t character) {
    return ascii_lower(character) >= 'a' && ascii_lower(character) <= 'z';
}

static inline uint32_t take_char(RegexParser *parser) {
    costly_invariant(parser->at < parser->length);
    return parser->chars[parser->at++];
}

/* Undoes take_char(), and returns where that character is. */
static inline size_t put_back(RegexParser *parser) {
    costly_invariant(parser->at > 0);
    return --parser->at;
}

static inline uint32_t last_taken(const RegexParser *parser) {
    costly_invariant(parser->at > 0);
    return parser->chars[parser->at - 1];
}

/* Where the backslash is, just after take_escaped(). */
static inline size_t escape_start(const RegexParser *parser) {
    costly_invariant(parser->at >= 2 && parser->chars[parser->at - 2] == '\\');
    return parser->at - 2;
}

/* For Dialect.special_group: is it "(*" and not "(?"? */
static inline gboolean opened_with_star(const RegexParser *parser, size_t open) {
    return parser->at == open + 1;
}

/* Is `name` one of `names`, which blanks separate? */
gboolean is_among(const char *name, const char *names);

gboolean take_text(RegexParser *parser, const char *ascii);
/* The character after a backslash. */
uint32_t take_escaped(RegexParser *parser);
/* The name in \pL or \p{Greek}. If `negated` is given, a leading '^' inverts it. */
const char *take_property_name(RegexParser *parser, gboolean *negated);
/* In lower case, without blanks, '-' and '_'. */
const char *loose_name(const RegexParser *parser, const char *name);
/* Reads up to `most` digits; returns how many there were. The value saturates. */
size_t take_digits(RegexParser *parser, unsigned base, size_t most, uint32_t *value);
/* Exactly `count` hexadecimal digits, or an error. */
uint32_t take_hex(RegexParser *parser, size_t count);
/* Digits up to a '}', which must give a code point. */
uint32_t take_braced_code(RegexParser *parser, unsigned base);
/* The text up to `closer`, which is skipped too. */
const char *take_until(RegexParser *parser, uint32_t closer, const char *what);
/* Skips \E, and \Q, whose text it marks as QUOTED. Returns whether there was either. */
gboolean take_quoting(RegexParser *parser);
/* Skips a (?#...) in which a backslash protects the next character. Returns whether there was one. */
gboolean take_escapable_comment(RegexParser *parser);
/* Skips the blanks of `blanks`, and comments from '#' up to one of `line_ends`. Returns whether there were
 * any. */
gboolean take_verbose_filler(RegexParser *parser, CharSet blanks, CharSet line_ends);
/* All that the dialect's take_filler() takes. */
void skip_filler(RegexParser *parser);

/* The engine rejects the pattern. */
G_NORETURN void reject(const RegexParser *parser, size_t at, const char *format, ...) G_GNUC_PRINTF(3, 4);
G_NORETURN void reject_escape(const RegexParser *parser);
/* One with nothing to repeat. */
G_NORETURN void reject_quantifier(const RegexParser *parser, size_t at);
/* The engine takes it, but `feature` is not modelled. */
G_NORETURN void refuse(const RegexParser *parser, size_t at, const char *feature);

/* Raises `depth`, within the limit on nesting; the caller lowers it again. */
void enter_bracket(RegexParser *parser, size_t open);
/* Reads the alternatives and the ')' of a group under `flags`. */
RegexItem parse_group(RegexParser *parser, size_t open, unsigned flags);
/* Likewise, but each alternative numbers its groups from the same number on. */
RegexItem parse_branch_reset_group(RegexParser *parser, size_t open);
/* Reads the remaining alternatives of the enclosing group under `flags`, but not its ')'. */
RegexItem parse_rest_of_group(RegexParser *parser, size_t open, unsigned flags);
/* If one of "=", "!", "<=" and "<!" follows, reads that lookaround. */
gboolean parse_lookaround(RegexParser *parser, size_t open, RegexItem *item);
RegexItem parse_atomic_group(RegexParser *parser, size_t open);

/* Reads a group that starts with a bare '('. */
RegexItem parse_plain_group(RegexParser *parser, size_t open);
/* Reads a capture group after its name, which `is_valid` judges. */
RegexItem parse_named_group(RegexParser *parser, size_t open, const char *name,
                            gboolean (*is_valid)(const char *name), gboolean may_repeat);
/* Likewise, for a group that has this number wherever it stands. */
RegexItem parse_numbered_group(RegexParser *parser, size_t open, const char *name, uint32_t number);
/* The number of the group that has had this name so far, or 0. */
uint32_t group_named(const RegexParser *parser, const char *name);
gboolean group_is_closed(const RegexParser *parser, uint32_t number);
/* What the groups in `node` capture is not modelled, for this reason. */
void distrust_groups(RegexParser *parser, const Regex *node, const char *obstacle);

/* Back-references that are written at `start`. Their groups may still be to come. */
RegexItem reference_by_number(RegexParser *parser, size_t start, uint32_t number);
RegexItem reference_by_name(RegexParser *parser, size_t start, const char *name);
/* For parse_pattern(): checks the references, and gives each its group's number. */
const Regex *resolve_references(RegexParser *parser, const Regex *root);

/* The row of `character`, or NULL. */
const FlagLetter *flag_letter(const FlagLetter *letters, uint32_t character);
/* Reads letters as long as the table has them, and returns their flags. */
unsigned take_flags(RegexParser *parser, const FlagLetter *letters);
/* Reads letters as in "i-s", and applies them to `flags`. */
unsigned parse_flag_letters(RegexParser *parser, const FlagLetter *letters, unsigned flags);
/* After the letters: ")" sets the flags for the rest of the enclosing group, and ":" starts a group. */
RegexItem parse_flag_scope(RegexParser *parser, size_t open, unsigned flags);

/* Returns FALSE, and reads nothing, if no {n,m} follows. */
gboolean parse_counts(RegexParser *parser, Quantifier *quantifier);
/* Likewise, where the numbers do not matter. */
gboolean take_counts(RegexParser *parser);

const Regex *item_node(RegexParser *parser, RegexItem item);
const Regex *quantified(RegexParser *parser, const Regex *body, Quantifier quantifier);

static inline RegexItem char_item(uint32_t character) {
    return (RegexItem){ITEM_CHAR, .character = character & ~QUOTED};
}

static inline RegexItem set_item(CharSet set) {
    return (RegexItem){ITEM_SET, .set = set};
}

static inline RegexItem group_item(const Regex *node) {
    return (RegexItem){ITEM_GROUP, .node = node};
}

static inline RegexItem anchor_item(const Regex *node) {
    return (RegexItem){ITEM_ANCHOR, .node = node};
}

/* From pairs of first and last characters, as in U"azAZ__". */
CharSet set_of_pairs(const RegexParser *parser, const uint32_t *pairs);
CharSet set_negated_if(const RegexParser *parser, CharSet set, gboolean negated);
/* With the other cases if case is ignored. */
CharSet set_folded(RegexParser *parser, CharSet set);
CharSet fold_simply(RegexParser *parser, CharSet set);

#define ASCII_DIGITS U"09"
#define ASCII_WORD U"09AZ__az"
#define ASCII_SPACE U"\t\r  "
#define HORIZONTAL_SPACE \
    U"\t\t  \xA0\xA0\x1680\x1680\x180E\x180E\x2000\x200A\x202F\x202F\x205F\x205F\x3000\x3000"
#define VERTICAL_SPACE U"\n\r\x85\x85\x2028\x2029"
#define LINE_FEED U"\n\n"

/* \a, \e, \f, \n, \r, \t or \v, if the letter is among `letters`; else 0. */
uint32_t control_escape(uint32_t letter, const char *letters);
/* The usual meaning of 'd', 'w', 's', 'h' or 'v' after a backslash; the first three are ASCII only. */
CharSet shorthand_set(const RegexParser *parser, uint32_t letter);
/* The ASCII classes of [[:name:]], "word" and "ascii" included. */
gboolean posix_class(const RegexParser *parser, const char *name, CharSet *set);

/* What a dialect's plain bracket classes allow. */
typedef struct {
    gboolean may_be_empty;    /* "[]" closes at once */
    gboolean dash_after_set;  /* in [\w-a] the '-' is a literal, and no error */
    gboolean dash_beside_set; /* in [a-\w] too */
    void (*skip)(RegexParser *parser);
    /* Optional: reads a [:name:], and returns FALSE if none follows. */
    gboolean (*posix)(RegexParser *parser, CharSet *set);
} BracketRules;

RegexItem parse_bracket(RegexParser *parser, size_t open, const BracketRules *rules);

/* Assertions. */
const Regex *next_is(RegexParser *parser, CharSet set, gboolean negated);
const Regex *previous_is(RegexParser *parser, CharSet set, gboolean negated);
const Regex *at_start(RegexParser *parser);
/* \G, which for the first match is the start. */
const Regex *at_search_start(RegexParser *parser);
const Regex *at_end(RegexParser *parser);
/* At the end, or before a line feed that is the last character. */
const Regex *at_last_line_end(RegexParser *parser);
const Regex *at_line_start(RegexParser *parser, CharSet line_ends);
/* At the start, or after a line feed that is not the last character. */
const Regex *at_filled_line_start(RegexParser *parser);
const Regex *at_line_end(RegexParser *parser, CharSet line_ends);
const Regex *at_word_boundary(RegexParser *parser, CharSet word, gboolean negated);
/* \A, \G, \z or \Z, as in Perl. */
const Regex *at_string_edge(RegexParser *parser, uint32_t letter);
/* \R as a choice: CRLF, or one vertical space. */
const Regex *line_break(RegexParser *parser);
/* '.', '^' and '$' by the flags, where lines end at `line_ends` and '$' alone means the very end. */
RegexItem plain_line_mark(RegexParser *parser, uint32_t mark, CharSet line_ends);
