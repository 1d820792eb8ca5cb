/* ABNF is read in two steps: finding where the rules stand, and parsing each. */
#pragma once

#include "grammar/read/reader.h"

typedef struct {
    const char *begin, *end;
} Span;

typedef VEC(Span) Spans;

/* Blanks out the footers and headers of pages in grammar->source, and returns its rules in order. In a
 * document these are all that look like rules; elsewhere any other text is an error. */
Spans abnf_find_rules(Grammar *grammar);

size_t abnf_name_length(const char *at);
/* Does a name and an equals sign stand at `at`? */
gboolean abnf_starts_rule(const char *at);
/* Does this line end as the footer of a page does? */
gboolean is_page_footer(const char *line);
