#include "grade/compare.h"

#define MOST_WRITTEN_SYMBOLS 10000

gboolean has_open_alphabet(const Letters *letters, Arena *scratch) {
    size_t foreign = 0;
    for (uint32_t id = 0; id < letters->count; id++) {
        Label label =
            letters->in_sigma[id] ? (Label){.kind = LABEL_NAME} : class_label(letters->classes, id, scratch);
        foreign += label.kind == LABEL_CHARS ? charset_size(label.chars) : 0;
    }
    return foreign > MOST_WRITTEN_SYMBOLS;
}

LqWord *foreign_word(Arena *holder, const Exercise *exercise, LqLanguage *answer, const Letters *letters) {
    if (!exercise->options.alphabet || !memchr(letters->in_sigma, FALSE, letters->count) ||
        has_open_alphabet(letters, holder))
        return NULL;
    LqOptions unrestricted = exercise->options;
    unrestricted.alphabet = NULL;
    return decide_pair(holder, LQ_SUBSET, answer, &exercise->all_words->language, &unrestricted)->witness;
}

LqResult *compare_with_reference(Arena *holder, const Exercise *exercise, LqLanguage *answer,
                                 const Letters *letters) {
    LqResult *result = decide_pair(holder, LQ_EQUAL, answer, exercise->reference, &exercise->options);
    LqWord *foreign = result->verdict == LQ_FAILS ? NULL : foreign_word(holder, exercise, answer, letters);
    if (foreign) {
        result->verdict = LQ_FAILS;
        result->witness = object_hold(result->object.arena, foreign);
        result->in = arena_copy(result->object.arena, (gboolean[]){TRUE, FALSE}, 2 * sizeof(gboolean));
    }
    return result;
}
