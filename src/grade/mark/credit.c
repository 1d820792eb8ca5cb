/* Words are counted by dynamic programming over the product of the DFAs. Before the round for length n,
 * each tuple of states holds the exact number of words of length n that lead to it. Each length has the same
 * weight in the mean, or else the longest words would decide alone. The formula is our own.
 *
 * The DFA of a language that nests is its parser, which may have exponentially many states within a length.
 * So the product grows with the length, and a fixed amount of work may end the counting. */
#include "grade/mark/credit.h"

#include "base/numbers.h"
#include "lazy/operations.h"
#include <math.h>

/* Words are counted up to twice the states of the reference's DFA, but at least up to this length. */
#define LEAST_LENGTH 10
/* With a parser, so many lengths must be counted after that of the reference's shortest word. */
#define FEWEST_NESTED_LENGTHS 4
#define NESTED_COUNTING_WORK 30000000
#define BEST_WRONG_SCORE 0.99
/* Keeps 0.8 * 0.75 from being rounded down to 0.59. */
#define ROUNDING_SLACK 1e-9
#define WORK_PER_PRODUCT_MOVE 10

gboolean is_trivial(Lazy *minimal, const Letters *letters, Arena *scratch) {
    size_t letter_count = 0;
    for (uint32_t on = 0; on < letters->count; on++)
        letter_count += letters->in_sigma[on];

    uint8_t *seen = new_array(scratch, uint8_t, minimal->states.count);
    U32Vec queue = {0};
    vec_each (state, &minimal->initial) {
        seen[*state] = TRUE;
        vec_push(scratch, &queue, *state);
    }

    gboolean accepts_some = FALSE, rejects_some = FALSE;
    for (size_t i = 0; i < queue.count; i++) {
        size_t move_count = 0;
        each_move (move, lazy_moves(minimal, queue.items[i])) {
            if (!letters->in_sigma[move->on])
                continue;
            move_count++;
            if (!seen[move->target]) {
                seen[move->target] = TRUE;
                vec_push(scratch, &queue, move->target);
            }
        }

        accepts_some |= lazy_is_final(minimal, queue.items[i]);
        rejects_some |= !lazy_is_final(minimal, queue.items[i]) || move_count < letter_count;
        spend(1 + move_count);
    }
    return !accepts_some || !rejects_some;
}

/* The complete product of the DFAs over the exercise's alphabet; NO_STATE stands for a sink. */
typedef struct {
    Lazy *reference, *answer;
    Lazy *ignored;   /* a DFA for the words that are not counted */
    Interner tuples; /* of their states, the initial one first */
    U32Vec classes;
    size_t expanded; /* so many of the tuples */
    U32Vec targets;  /* for each of those, a row with each of the classes */
} Product;

typedef struct {
    State reference, answer, ignored;
} StateTuple;

static const StateTuple *tuple_at(const Product *product, size_t index) {
    return product->tuples.keys.items[index].bytes;
}

static State initial_state(const Lazy *dfa) {
    invariant(dfa->initial.count <= 1);
    return dfa->initial.count ? dfa->initial.items[0] : NO_STATE;
}

static State successor(Lazy *dfa, State state, uint32_t on) {
    if (state == NO_STATE)
        return NO_STATE;
    Moves moves = moves_on(lazy_moves(dfa, state), on);
    return moves.begin == moves.end ? NO_STATE : moves.begin->target;
}

static Product product_of(Arena *arena, Lazy *reference, Lazy *answer, Lazy *ignored,
                          const Letters *letters) {
    Product product = {.reference = reference, .answer = answer, .ignored = ignored, .tuples.arena = arena};
    for (uint32_t on = 0; on < letters->count; on++)
        if (letters->in_sigma[on])
            vec_push(arena, &product.classes, on);

    StateTuple initial = {initial_state(reference), initial_state(answer), initial_state(ignored)};
    intern(&product.tuples, &initial, sizeof initial);
    return product;
}

/* Expands the tuples that are known now. Their targets are those of the next length. */
static void grow(Product *product) {
    for (size_t known = product->tuples.keys.count; product->expanded < known; product->expanded++) {
        const StateTuple *from = tuple_at(product, product->expanded);
        vec_each (on, &product->classes) {
            StateTuple target = {successor(product->reference, from->reference, *on),
                                 successor(product->answer, from->answer, *on),
                                 successor(product->ignored, from->ignored, *on)};
            vec_push(product->tuples.arena, &product->targets,
                     intern(&product->tuples, &target, sizeof target));
        }
        spend(WORK_PER_PRODUCT_MOVE * product->classes.count);
    }
}

static gboolean is_final(const Lazy *dfa, State state) {
    return state != NO_STATE && lazy_is_final(dfa, state);
}

typedef struct {
    double sum;
    size_t lengths;
} MeanShare;

/* Adds part / (part + rest), unless there are no such words. `all` is just room. */
static void add_share(MeanShare *mean, const mpz_t part, const mpz_t rest, mpz_t all) {
    mpz_add(all, part, rest);
    if (!mpz_sgn(all))
        return;

    /* The counts may be too large for a double. */
    long part_exponent, all_exponent;
    double ratio = mpz_get_d_2exp(&part_exponent, part) / mpz_get_d_2exp(&all_exponent, all);
    for (; part_exponent < all_exponent && ratio > 0; part_exponent++)
        ratio /= 2;
    mean->sum += ratio;
    mean->lengths++;
}

static double mean_of(MeanShare mean) {
    return mean.lengths ? mean.sum / (double)mean.lengths : 0;
}

/* How the answer judges a word. A positive is one that it accepts. */
typedef enum {
    TRUE_NEGATIVE,
    FALSE_POSITIVE,
    FALSE_NEGATIVE,
    TRUE_POSITIVE,
    IGNORED_WORD,
    WORD_OUTCOMES,
} WordOutcome;

static WordOutcome outcome_at(const Product *product, size_t index) {
    const StateTuple *tuple = tuple_at(product, index);
    if (is_final(product->ignored, tuple->ignored))
        return IGNORED_WORD;

    gboolean is_accepted = is_final(product->answer, tuple->answer);
    if (is_final(product->reference, tuple->reference))
        return is_accepted ? TRUE_POSITIVE : FALSE_NEGATIVE;
    return is_accepted ? FALSE_POSITIVE : TRUE_NEGATIVE;
}

typedef struct {
    Arena *arena;
    Product product;
    Numbers *now, *next; /* for each tuple, the words of this length and of the next that lead to it */
    mpz_t *class_sizes;
    mpz_t *judged; /* for each WordOutcome, the words of this length */
    mpz_ptr room;

    size_t length, longest;
    gboolean starts_at_first_word;  /* `longest` counts from the reference's shortest word */
    size_t lengths_from_first_word; /* that were counted */
    MeanShare missed, admitted, shared;
} WordCounts;

static void judge_length(WordCounts *counts) {
    mpz_t *judged = counts->judged;
    for (WordOutcome outcome = 0; outcome < WORD_OUTCOMES; outcome++)
        mpz_set_ui(judged[outcome], 0);
    for (size_t i = 0; i < counts->now->count; i++) {
        mpz_ptr total = judged[outcome_at(&counts->product, i)];
        mpz_add(total, total, &counts->now->items[i]);
        spend(4 + mpz_size(total));
    }

    add_share(&counts->admitted, judged[FALSE_POSITIVE], judged[TRUE_NEGATIVE], counts->room);
    add_share(&counts->missed, judged[FALSE_NEGATIVE], judged[TRUE_POSITIVE], counts->room);
    mpz_add(counts->room, judged[FALSE_POSITIVE], judged[FALSE_NEGATIVE]);
    add_share(&counts->shared, judged[TRUE_POSITIVE], counts->room, counts->room);
}

static void step_to_next_length(WordCounts *counts) {
    Product *product = &counts->product;
    grow(product);
    number_at(counts->arena, counts->next, product->tuples.keys.count - 1);

    size_t width = product->classes.count;
    for (size_t i = 0; i < counts->now->count; i++) {
        mpz_ptr words = &counts->now->items[i];
        if (mpz_sgn(words))
            for (size_t j = 0; j < width; j++) {
                uint32_t target = product->targets.items[i * width + j];
                mpz_addmul(&counts->next->items[target], words, counts->class_sizes[j]);
            }
        spend(width * (4 + mpz_size(words)));
        mpz_set_ui(words, 0);
    }

    Numbers *emptied = counts->now;
    counts->now = counts->next;
    counts->next = emptied;
    counts->length++;
}

static void count_lengths(G_GNUC_UNUSED Arena *scratch, void *data) {
    WordCounts *counts = data;
    for (;; step_to_next_length(counts)) {
        judge_length(counts);
        if (counts->missed.lengths)
            counts->lengths_from_first_word++;
        else if (counts->starts_at_first_word)
            counts->longest++;
        if (counts->length == counts->longest)
            return;
    }
}

Lazy *parser_of(Arena *arena, const LqLanguage *language, const Classes *classes) {
    return language_nests(language) ? language->ops->parser(language, classes, FALSE, arena) : NULL;
}

static Lazy *dfa_of(Arena *arena, const LqLanguage *language, const Classes *classes) {
    Lazy *parser = parser_of(arena, language, classes);
    return parser ? parser : lazy_determinize(arena, language_unfold(language, classes, arena));
}

static WordCounts counts_new(Arena *arena, const Exercise *exercise, Lazy *dfa, const Letters *letters) {
    const LqLanguage *reference =
        exercise->reference_dfa ? &exercise->reference_dfa->language : exercise->reference;
    const LqLanguage *ignore = exercise->options.ignore;
    Lazy *ignored = ignore ? dfa_of(arena, ignore, letters->classes) : lazy_nothing(arena, letters->count);
    WordCounts counts = {
        .arena = arena,
        .product = product_of(arena, dfa_of(arena, reference, letters->classes), dfa, ignored, letters),
        .now = numbers_new(arena),
        .next = numbers_new(arena),
        .judged = big_numbers(arena, WORD_OUTCOMES),
        .room = number_new(arena),
        .longest = MAX(LEAST_LENGTH, 2 * (size_t)exercise->complete_dfa_states),
        .starts_at_first_word = exercise->reference_nests};

    const U32Vec *classes = &counts.product.classes;
    counts.class_sizes = big_numbers(arena, classes->count);
    for (size_t i = 0; i < classes->count; i++)
        class_size(letters->classes, classes->items[i], counts.class_sizes[i]);
    mpz_set_ui(number_at(arena, counts.now, 0), 1); /* the empty word */
    return counts;
}

gboolean find_agreement(const Exercise *exercise, Lazy *dfa, gboolean nests, const Letters *letters,
                        double *agreement) {
    WordCounts counts = counts_new(current_scratch(), exercise, dfa, letters);
    if (!nests && !exercise->reference_nests) {
        count_lengths(NULL, &counts);
    } else if (!attempt(NESTED_COUNTING_WORK, count_lengths, &counts)) {
        guard_refuel(); /* the clock must not choose the lengths */
        if (counts.lengths_from_first_word <= FEWEST_NESTED_LENGTHS)
            return FALSE;
    }

    *agreement = MAX(0, 1 - mean_of(counts.missed) - mean_of(counts.admitted));
    /* Most languages of this kind are so sparse that a*b* admits few of the words outside a^n b^n. */
    if (exercise->reference_nests)
        *agreement = MIN(*agreement, mean_of(counts.shared));
    return TRUE;
}

double partial_score(const Exercise *exercise, double agreement, size_t edits) {
    double closeness = edits ? 1 - (double)edits / exercise->complete_dfa_states : 0;
    double score = exercise->partial_credit * MAX(agreement, closeness);
    invariant(score >= 0 && score <= 1);
    return MIN(floor(100 * score + ROUNDING_SLACK) / 100, BEST_WRONG_SCORE);
}
