/* What the two halves of the JavaScript front end share. */
#pragma once

#include "regex/dialect/parser.h"

enum {
    FLAG_UNICODE = FLAG_OWN, /* u or v */
    FLAG_SETS = FLAG_OWN << 1,
};

/* A class under the v flag, after its '['. */
Item js_set_expression(Parser *parser, size_t open);
