/* What the parts of the Java front end share. */
#pragma once

#include "regex/dialect/parser.h"

enum {
    FLAG_UNIX_LINES = FLAG_OWN,
    FLAG_UNICODE_CASE = FLAG_OWN << 1,
    FLAG_UNICODE_CLASSES = FLAG_OWN << 2,
    FLAG_CANONICAL = FLAG_OWN << 3,
};

typedef struct {
    const Regex *line_break; /* once \R has been read */
    Regexes self_managed; /* the groups that are the whole body of a repeat without choices, in their order */
} JavaState;

/* For 'd', 'w', 's', 'h' or 'v'. */
CharSet java_shorthand(RegexParser *parser, uint32_t letter);
/* After \p or \P. */
CharSet java_property(RegexParser *parser);
CharSet java_fold(RegexParser *parser, CharSet single);
RegexItem java_bracket(RegexParser *parser, size_t open);

/* These distrust the groups whose captures Java does not undo: in a lookaround or atomic group, and in an
 * item that is about to be repeated. */
void java_check_enclosed_groups(RegexParser *parser, const Regex *node);
void java_check_repeated_groups(RegexParser *parser, RegexItem item, Quantifier quantifier);

/* The lookbehind as Java runs it, which is not quite as it is written. */
const Regex *java_lookbehind(RegexParser *parser, size_t open, const Regex *written);
