/* langeq's side of the differential tests, in the protocol of engines.py. It answers from the lazy automata,
 * and says "inconsistent" if the plain matcher disagrees with them. */
#include "regex/pattern.h"
#include "regex/regex.h"
#include "regex/unicode.h"
#include <stdio.h>
#include <stdlib.h>

static Text from_hex(Arena *arena, const char *field) {
    Text text = {.arena = arena};
    for (field++; g_ascii_isxdigit(*field); field += 2)
        text_add_bytes(
            &text, &(char){(char)(g_ascii_xdigit_value(field[0]) * 16 + g_ascii_xdigit_value(field[1]))}, 1);
    text_string(&text);
    return text;
}

typedef struct {
    const Pattern *pattern;
    const Classes *classes;
    Lazy *automata[3];
} Subject;

/* Positions are in halves of characters. */
static LqWord *marked(Arena *arena, const LqWord *word, size_t start, size_t end) {
    LqWord *result = word_new(arena, word->length + 2);
    Symbol *next = result->symbols;
    for (size_t i = 0; i <= word->length; i++) {
        for (int marker = 0; marker < MARKER_COUNT; marker++)
            if ((marker % 2 ? end : start) == 2 * i + (marker >= MARKER_INNER_START))
                *next++ =
                    word_symbol_named(result, span_markers[marker].name, strlen(span_markers[marker].name));
        if (i < word->length)
            *next++ = word->symbols[i];
    }
    return result;
}

static size_t halves(const Subject *subject, const LqWord *word, size_t position) {
    size_t count = 0;
    while (position--)
        count += subject->pattern->units && word->symbols[count / 2] >= FIRST_ASTRAL ? 1 : 2;
    return count;
}

static void answer_word(Arena *arena, const Subject *subject, const LqWord *word, Text *line) {
    gboolean whole = unfolding_accepts(subject->automata[MATCH_FULL], word, subject->classes, arena);
    gboolean found = unfolding_accepts(subject->automata[MATCH_SEARCH], word, subject->classes, arena);
    MatchSpan span = pattern_match(subject->pattern, FALSE, word, arena);
    size_t start = halves(subject, word, span.start), end = halves(subject, word, span.end);
    gboolean consistent =
        span.found == found && pattern_match(subject->pattern, TRUE, word, arena).found == whole;
    size_t step = subject->pattern->units ? 1 : 2;
    for (size_t i = 0; i <= 2 * word->length; i += step)
        for (size_t j = i; j <= 2 * word->length; j += step)
            consistent &= unfolding_accepts(subject->automata[MATCH_SPAN], marked(arena, word, i, j),
                                            subject->classes, arena) == (found && i == start && j == end);
    if (!consistent)
        text_add(line, " inconsistent");
    else if (!found || subject->pattern->span_obstacle)
        text_printf(line, " %d%s", whole, found ? ":?" : "");
    else
        text_printf(line, " %d:%zu:%zu", whole, start, end);
}

static void answer_line(Arena *arena, void *data) {
    const char *field = data;
    Subject subject = {.pattern = language_as_pattern(regex_operand(arena, from_hex(arena, field).bytes.items,
                                                                    options_or_default(NULL)))
                                      ->pattern};
    Classifier *classifier = classifier_new(arena, NULL);
    pattern_classify(subject.pattern, classifier);
    for (int marker = 0; marker < MARKER_COUNT; marker++)
        classifier_declare(classifier, &span_markers[marker]);
    subject.classes = classifier_finish(classifier);
    for (MatchMode mode = MATCH_FULL; mode <= MATCH_SPAN; mode++)
        subject.automata[mode] = pattern_unfold(subject.pattern, mode, subject.classes, arena);
    Text line = {.arena = arena};
    while ((field = strchr(field + 1, 'x'))) {
        Arena *scratch = arena_new(arena);
        Text text = from_hex(scratch, field);
        answer_word(scratch, &subject, word_from_utf8(scratch, text.bytes.items, text.bytes.count), &line);
        arena_free(scratch);
    }
    puts(text_string(&line));
}

int main(void) {
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, stdin) > 0;) {
        GError *error = NULL;
        if (!guarded(NULL, answer_line, line, &error))
            puts(error->code == LQ_ERROR_INPUT         ? "error"
                 : error->code == LQ_ERROR_UNSUPPORTED ? "refused"
                                                       : error->message);
        g_clear_error(&error);
    }
    free(line);
    return 0;
}
