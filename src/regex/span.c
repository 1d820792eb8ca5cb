/* Comparing the matches of two patterns: first the matches themselves and then each group, as an equality of
 * marked languages (marked.h). The plain matcher then says what differs in the witness, which confirms it.
 *
 * To know that a match is the first, a state must hold the failing attempts from all earlier positions, and
 * there can be exponentially many such sets. But patterns that agree at every position agree in every search,
 * and that needs no such sets. So this is asked first, and the exact question only if its witness is none.
 *
 * Where that does not end soon, cheaper ways are tried: a proof edit by edit (alignment.h), a witness for the
 * plain languages, and sample words (sampling.h). */
#include "regex/alignment.h"
#include "regex/irregular.h"
#include "regex/marked.h"
#include "regex/match.h"
#include "regex/registers.h"
#include "regex/sampling.h"

/* The work for each stage, in their order. The marked languages have a first look, which is cheaper for tiny
 * patterns than aligning them, and then a head start, which settles everyday questions. */
#define FIRST_LOOK 100000
#define QUICK_ALIGNING_WORK 300000
#define HEAD_START 4000000
#define ALIGNING_WORK 40000000
#define PLAIN_WORK 20000000
#define SAMPLING_WORK 10000000
/* Once there is a witness, this much goes into a shorter one. */
#define SHORTENING_WORK 20000000

typedef struct {
    const Query *query;
    PatternUse use;
    const Pattern *patterns[2];
    LqResult *result;
    uint32_t group; /* the next one to compare */
    gboolean has_marked_witness;
} Comparing;

static size_t last_group(const Comparing *self) {
    return self->use.groups ? self->patterns[0]->groups.count : 0;
}

static const char *option_for(PatternUse use) {
    return match_option(use.mode, use.groups);
}

static const char *obstacle_to(const Pattern *pattern, PatternUse use) {
    for (size_t i = 0; use.groups && i < pattern->groups.count; i++)
        if (pattern->groups.items[i].obstacle)
            return pattern->groups.items[i].obstacle;
    if (use.mode == MATCH_ALL && pattern->all_obstacle)
        return pattern->all_obstacle;
    return use.mode != MATCH_FULL || pattern->groups.count ? pattern->span_obstacle : NULL;
}

static const Pattern *engine_operand(const LqLanguage *language, PatternUse use) {
    const PatternLanguage *operand = language_as_pattern(language);
    if (!operand || operand->pattern->textbook)
        fail(LQ_ERROR_USAGE, "%s needs two regexes of an engine, and %s is none", option_for(use),
             language->name);
    return operand->pattern;
}

static MatchSpan exact_span(const Pattern *pattern, const LqWord *word, MatchSpan span) {
    if (!span.found)
        return (MatchSpan){.found = FALSE};
    return (MatchSpan){.found = TRUE,
                       .start = exact_position(pattern, word, span.start),
                       .end = exact_position(pattern, word, span.end)};
}

/* The first place at which the two lists of matches differ. */
typedef struct {
    size_t match, group;
    MatchSpan matches[2], groups[2]; /* in each pattern's own units */
} Difference;

static gboolean spans_differ(const Comparing *self, const LqWord *word, const MatchSpan spans[2]) {
    MatchSpan a = exact_span(self->patterns[0], word, spans[0]),
              b = exact_span(self->patterns[1], word, spans[1]);
    return a.found != b.found || a.start != b.start || a.end != b.end;
}

static gboolean find_difference(const Comparing *self, const LqWord *word, Difference *found,
                                Arena *scratch) {
    Matches matches[2];
    for (size_t side = 0; side < 2; side++)
        matches[side] = pattern_matches(self->patterns[side], self->use, word, scratch);

    for (found->match = 0; found->match < MAX(matches[0].count, matches[1].count); found->match++)
        for (found->group = 0; found->group <= last_group(self); found->group++) {
            for (size_t side = 0; side < 2; side++) {
                gboolean exists = found->match < matches[side].count;
                found->matches[side] = exists ? matches[side].items[found->match][0] : (MatchSpan){0};
                found->groups[side] =
                    exists ? matches[side].items[found->match][found->group] : (MatchSpan){0};
            }
            if (spans_differ(self, word, found->groups))
                return TRUE;
        }
    return FALSE;
}

static gboolean shows_difference(const LqWord *word, void *data, Arena *scratch) {
    return find_difference(data, word, &(Difference){0}, scratch);
}

/* Reports count characters, and round outwards. */
static MatchSpan *in_characters(const Comparing *self, const MatchSpan spans[2]) {
    MatchSpan *rounded = new_array(self->result->object.arena, MatchSpan, 2);
    for (size_t side = 0; side < 2; side++) {
        MatchSpan exact = exact_span(self->patterns[side], self->result->witness, spans[side]);
        rounded[side] =
            (MatchSpan){exact.found, exact.start / MOST_UNITS, (exact.end + MOST_UNITS - 1) / MOST_UNITS};
    }
    return rounded;
}

static void describe_witness(const Comparing *self, Arena *scratch) {
    LqResult *result = self->result;
    Difference difference;
    if (!find_difference(self, result->witness, &difference, scratch))
        fail(LQ_ERROR_INTERNAL, "the matches in %s do not differ after all; this is a bug in langeq",
             word_quoted(scratch, result->witness));

    gboolean languages_differ = difference.matches[0].found != difference.matches[1].found;
    if (self->use.mode == MATCH_FULL && languages_differ)
        return;

    result->match_index = difference.match;
    result->group = difference.group;
    result->spans = in_characters(self, difference.matches);
    result->group_spans = in_characters(self, difference.groups);

    for (size_t side = 0; side < 2; side++) {
        MatchSpan span = difference.groups[side],
                  exact = exact_span(self->patterns[side], result->witness, span);
        if (exact.start % MOST_UNITS || exact.end % MOST_UNITS)
            result_note(result, "the %s regex splits a character: its %s runs from %s %zu to %zu",
                        side ? "second" : "first", difference.group ? "group" : "match",
                        unit_name(self->patterns[side]->encoding), span.start, span.end);
    }
}

static const Alphabet *with_markers(Arena *arena, const Alphabet *alphabet) {
    Label *labels = new_array(arena, Label, alphabet->count + MARKER_COUNT);
    memcpy(labels, span_markers, sizeof span_markers);
    memcpy(labels + MARKER_COUNT, alphabet->labels, alphabet->count * sizeof *labels);
    return arena_copy(arena, &(Alphabet){labels, alphabet->count + MARKER_COUNT}, sizeof(Alphabet));
}

static LqWord *without_markers(Arena *holder, const LqWord *marked) {
    LqWord *word = word_new(holder, marked->length);
    word->length = 0;
    for (size_t i = 0; i < marked->length; i++)
        if (marked->symbols[i] < FIRST_NAMED_SYMBOL)
            word->symbols[word->length++] = marked->symbols[i];
    return word;
}

typedef LqLanguage *(*MarkedLanguageOf)(Arena *holder, const Pattern *pattern, MatchMode mode,
                                        uint32_t group);

static const LqResult *compare_marked(const Comparing *self, MarkedLanguageOf language_of, Arena *scratch) {
    LqOptions options = *self->query->options;
    if (options.alphabet)
        options.alphabet = with_markers(scratch, options.alphabet);
    LqLanguage *languages[2];
    for (size_t side = 0; side < 2; side++)
        languages[side] = language_of(scratch, self->patterns[side], self->use.mode, self->group);

    const LqResult *marked = decide_pair(scratch, LQ_EQUAL, languages[0], languages[1], &options);
    self->result->stats.states += marked->stats.states;
    self->result->stats.algorithm = marked->stats.algorithm;
    return marked;
}

/* Do the matches of a search follow from those at each position, and in the same way for both? */
static gboolean search_alike(const Comparing *self) {
    const Pattern *a = self->patterns[0], *b = self->patterns[1];
    gboolean may_move_start = regex_has_keep(a->written) || regex_has_keep(b->written);
    if (self->use.mode == MATCH_FULL || a->sticky || b->sticky || may_move_start)
        return FALSE;
    if (self->use.mode == MATCH_SPAN)
        return TRUE;

    gboolean has_empty_match = !a->written->min_width || !b->written->min_width;
    return a->once == b->once && (a->rules.next_match == b->rules.next_match || !has_empty_match);
}

/* The result for the marked languages. */
static const LqResult *decide_group(Comparing *self, Arena *scratch) {
    if (search_alike(self)) {
        const LqResult *anywhere = compare_marked(self, marked_at_every_position, scratch);
        if (!anywhere->witness ||
            shows_difference(without_markers(scratch, anywhere->witness), self, scratch))
            return anywhere;
    }
    return compare_marked(self, marked_language, scratch);
}

/* Keeps the shorter witness. */
static void compare_next_group(Comparing *self, Arena *holder) {
    Arena *scratch = arena_new(holder);
    const LqResult *marked = decide_group(self, scratch);
    LqResult *result = self->result;
    if (marked->witness) {
        LqWord *witness = without_markers(result->object.arena, marked->witness);
        result->shortest = marked->shortest && (!self->has_marked_witness || result->shortest);
        self->has_marked_witness = TRUE;
        if (!result->witness || witness->length < result->witness->length)
            result->witness = witness;
    }
    self->group++;
    arena_free(scratch);
}

static void shorten_witness(Arena *scratch, void *data) {
    Comparing *self = data;
    while (self->group <= last_group(self) && self->result->witness->length > 0)
        compare_next_group(self, scratch);
}

static void find_witness(Arena *scratch, void *data) {
    Comparing *self = data;
    while (self->group <= last_group(self) && !self->result->witness)
        compare_next_group(self, scratch);
}

/* Where only one pattern finds a match, their matches differ. */
static void try_plain_languages(Arena *scratch, void *data) {
    Comparing *self = data;
    PatternUse use = {.mode = self->use.mode == MATCH_FULL ? MATCH_FULL : MATCH_SEARCH};
    LqLanguage *languages[2];
    for (size_t side = 0; side < 2; side++)
        languages[side] = pattern_in_use(scratch, language_as_pattern(self->query->operands[side]), use);

    LqOptions options = *self->query->options;
    options.groups = options.shortest = FALSE;
    const LqResult *plain = decide_pair(scratch, LQ_EQUAL, languages[0], languages[1], &options);
    if (plain->witness)
        self->result->witness = object_hold(self->result->object.arena, plain->witness);
}

static gboolean prove_by_alignment(Comparing *self, uint64_t work) {
    gboolean aligned = patterns_align(self->patterns[0], self->patterns[1], self->use.groups, work);
    if (aligned)
        self->result->stats.algorithm = "alignment";
    return aligned;
}

static void guess_at_witness(Comparing *self) {
    LqResult *result = self->result;
    attempt(PLAIN_WORK, try_plain_languages, self);
    if (!result->witness)
        result->witness =
            sample_witness(result->object.arena, self->query, SAMPLING_WORK, shows_difference, self);
    result->shortest = result->witness && result->witness->length == 0;
}

/* Returns TRUE for a proof, and may leave a witness. */
static gboolean try_shortcuts(Comparing *self) {
    Algorithm algorithm = self->query->options->algorithm;
    if (algorithm != ALGORITHM_AUTO && algorithm != ALGORITHM_PARTS)
        return FALSE;

    if (algorithm == ALGORITHM_AUTO && attempt(FIRST_LOOK, find_witness, self))
        return FALSE;
    if (prove_by_alignment(self, QUICK_ALIGNING_WORK))
        return TRUE;
    if (algorithm == ALGORITHM_AUTO && attempt(HEAD_START, find_witness, self))
        return FALSE;
    if (prove_by_alignment(self, ALIGNING_WORK))
        return TRUE;
    guess_at_witness(self);
    return FALSE;
}

static void search_marked_languages(Comparing *self, Arena *scratch) {
    if (try_shortcuts(self))
        return;

    find_witness(scratch, self);
    if (self->group > last_group(self))
        return;

    if (self->query->options->shortest)
        shorten_witness(scratch, self);
    else if (!attempt(SHORTENING_WORK, shorten_witness, self))
        self->result->shortest = FALSE;
}

static void compare_matches(Comparing *self, Arena *scratch) {
    LqResult *result = self->result;
    for (size_t side = 0; side < 2; side++)
        if (obstacle_to(self->patterns[side], self->use))
            fail(LQ_ERROR_UNSUPPORTED, "%s cannot take %s: %s", option_for(self->use),
                 self->query->operands[side]->name, obstacle_to(self->patterns[side], self->use));
    if (patterns_are_identical(self->patterns[0], self->patterns[1], scratch))
        return;

    if (self->patterns[0]->irregular_group || self->patterns[1]->irregular_group) {
        result->witness =
            guess_witness(result->object.arena, self->query, &self->use.mode, shows_difference, self);
        result->shortest = result->witness->length == 0;
    } else {
        search_marked_languages(self, scratch);
    }
    if (result->witness)
        describe_witness(self, scratch);
}

void decide_matches(const Query *query, PatternUse use, LqResult *result, Arena *scratch) {
    if (query->question != LQ_EQUAL || query->options->ignore)
        fail(LQ_ERROR_USAGE, "%s works only with equal, and without --ignore", option_for(use));
    if (use.mode == MATCH_SEARCH)
        fail(LQ_ERROR_USAGE, "--groups works with --match full, span or all");

    Comparing self = {.query = query, .use = use, .result = result};
    for (size_t side = 0; side < 2; side++) {
        self.patterns[side] = engine_operand(query->operands[side], use);
        result->group_counts[side] = use.groups ? self.patterns[side]->groups.count : 0;
    }

    if (!result_has_unlike_group_counts(result))
        compare_matches(&self, scratch);
    result->verdict = result->witness || result_has_unlike_group_counts(result) ? LQ_FAILS : LQ_HOLDS;
}
