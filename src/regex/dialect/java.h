/* What the parts of the Java front end share. */
#pragma once

#include "regex/dialect/parser.h"

enum {
    FLAG_UNIX_LINES = FLAG_OWN,
    FLAG_UNICODE_CASE = FLAG_OWN << 1,
    FLAG_UNICODE_CLASSES = FLAG_OWN << 2,
    FLAG_CANONICAL = FLAG_OWN << 3,
};

void java_skip(Parser *parser);

/* For 'd', 'w', 's', 'h' or 'v'. */
CharSet java_shorthand(Parser *parser, uint32_t letter);
/* After \p or \P. */
CharSet java_property(Parser *parser);
CharSet java_fold(Parser *parser, CharSet single);
Item java_bracket(Parser *parser, size_t open);

/* The lookbehind as Java runs it, which is not quite as it is written. */
const Regex *java_lookbehind(Parser *parser, size_t open, const Regex *written);
