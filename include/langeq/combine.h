/* Languages made from other languages, from words and from numbers. Nothing is built until a question needs
 * it. The caller owns each result, which keeps its operands alive. */
#pragma once

#include <langeq/language.h>
#include <langeq/word.h>

G_BEGIN_DECLS

typedef enum {
    LQ_UNION, /* these take one operand or more, from the left */
    LQ_INTERSECTION,
    LQ_DIFFERENCE,
    LQ_SYMMETRIC_DIFFERENCE,
    LQ_CONCATENATION,
    LQ_COMPLEMENT, /* these take one; the complement is within the alphabet of each question */
    LQ_REVERSAL,
} LqOperator;

LQ_API LqLanguage *lq_language_combine(LqOperator operation, LqLanguage *const *operands, size_t count,
                                       GError **error);

#define LQ_UNBOUNDED G_MAXUINT32

/* The star is 0 to LQ_UNBOUNDED times. */
LQ_API LqLanguage *lq_language_repeat(LqLanguage *language, guint32 min, guint32 max, GError **error);

/* The image under the homomorphism that maps symbols[i] to images[i] and any other symbol to itself, or with
 * `inverse` the words whose image is in the language. */
LQ_API LqLanguage *lq_language_map(LqLanguage *language, const char *const *symbols, LqWord *const *images,
                                   size_t count, gboolean inverse, const LqOptions *options, GError **error);

/* The minimal automaton of these words, which may come in any order. */
LQ_API LqLanguage *lq_language_of_words(const char *const *words, size_t count, const LqOptions *options,
                                        GError **error);

/* The numerals, most significant digit first, of the multiples of `modulus`. The empty word counts as 0.
 * Digits are 0 to 9 and a to z; above base 36 they are named by their decimal values. */
LQ_API LqLanguage *lq_language_divisible(guint64 modulus, guint32 base, GError **error);

G_END_DECLS
