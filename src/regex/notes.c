/* What a programmer should know after "equal": it may hold for a poor reason, or only in the mode asked. */
#include "regex/pattern.h"

/* For each extra look; about 20 ms. */
#define LOOK_WORK 4000000

typedef struct {
    const Query *query;
    LqResult *result;
    MatchMode mode;
    LqVerdict verdict;
} Look;

static const PatternLanguage *engine_pattern(const LqLanguage *language) {
    const PatternLanguage *pattern = language_as_pattern(language);
    return pattern && !pattern->pattern->textbook ? pattern : NULL;
}

static LqLanguage *operand_in_mode(Arena *holder, const Look *look, size_t index) {
    const PatternLanguage *pattern = engine_pattern(look->query->operands[index]);
    return pattern ? pattern_in_mode(holder, pattern, look->mode) : look->query->operands[index];
}

static LqOptions quick_options(const Query *query) {
    LqOptions options = *query->options;
    options.algorithm = ALGORITHM_AUTO;
    options.shortest = FALSE;
    options.jobs = 1;
    return options;
}

static void look_for_words(Arena *scratch, void *data) {
    Look *look = data;
    LqOptions options = quick_options(look->query);
    LqLanguage *first = operand_in_mode(scratch, look, 0);
    if (!first->ops->decide && decide(scratch, &(Query){LQ_EMPTY, &first, 1, &options})->verdict == LQ_HOLDS)
        result_note(look->result, look->mode == MATCH_FULL
                                      ? "both languages are empty: neither matches any string whole"
                                      : "both languages are empty: neither finds a match in any string");
}

static const char *span_shown(Arena *arena, MatchSpan span) {
    return span.found ? arena_printf(arena, "matches from %zu to %zu", span.start, span.end)
                      : "finds no match";
}

static void look_in_mode(Arena *scratch, void *data) {
    Look *look = data;
    LqOptions options = quick_options(look->query);
    const LqResult *other = decide_pair(scratch, LQ_EQUAL, operand_in_mode(scratch, look, 0),
                                        operand_in_mode(scratch, look, 1), &options);
    const char *word = other->witness ? word_quoted(scratch, other->witness) : NULL;
    if (other->spans)
        result_note(look->result, "with --match span they differ: in %s the first %s and the second %s", word,
                    span_shown(scratch, other->spans[0]), span_shown(scratch, other->spans[1]));
    else if (word)
        result_note(look->result, "with --match %s they differ: only the %s %s %s%s",
                    look->mode == MATCH_FULL ? "full" : "search", other->in[0] ? "first" : "second",
                    look->mode == MATCH_FULL ? "matches" : "finds a match in", word,
                    look->mode == MATCH_FULL ? " whole" : "");
    look->verdict = other->verdict;
}

static LqVerdict compare_in_mode(const Query *query, LqResult *result, MatchMode mode) {
    Look look = {query, result, mode, LQ_UNKNOWN};
    if (!attempt(LOOK_WORK, look_in_mode, &look) && mode != MATCH_SPAN)
        result_note(result, "a quick look did not settle whether they are also equal with --match %s",
                    mode == MATCH_FULL ? "full" : "search");
    return look.verdict;
}

void annotate_patterns(const Query *query, LqResult *result, G_GNUC_UNUSED Arena *scratch) {
    if ((query->question != LQ_EQUAL && query->question != LQ_COMPARE) || result->verdict != LQ_HOLDS)
        return;
    const PatternLanguage *a = engine_pattern(query->operands[0]), *b = engine_pattern(query->operands[1]);
    const PatternLanguage *either = a ? a : b;
    if (!either)
        return;
    MatchMode mode = either->mode;
    attempt(LOOK_WORK, look_for_words, &(Look){query, result, MIN(mode, MATCH_SEARCH), LQ_UNKNOWN});
    if (!a || !b || a->mode != b->mode)
        return;
    LqVerdict other = compare_in_mode(query, result, mode == MATCH_FULL ? MATCH_SEARCH : MATCH_FULL);
    gboolean spans_possible =
        !a->pattern->span_obstacle && !b->pattern->span_obstacle && !query->options->ignore;
    LqVerdict spans = mode == MATCH_SPAN ? LQ_HOLDS : LQ_UNKNOWN;
    if (spans_possible && (mode == MATCH_SEARCH || (mode == MATCH_FULL && other == LQ_HOLDS)))
        spans = compare_in_mode(query, result, MATCH_SPAN);
    result_note(result,
                mode == MATCH_SPAN ? "captures were not compared"
                : spans == LQ_HOLDS
                    ? "they also find the same first match in every string; captures were not compared"
                : spans == LQ_FAILS ? "captures were not compared"
                                    : "match positions and captures were not compared");
}
