/* A pattern as a lazy automaton: a state is a thread and its past. The deriver reads letters, which are the
 * classes, except that for a pattern over UTF-16 units an astral class is two letters. */
#include "base/sort.h"
#include "lazy/state_set.h"
#include "regex/derive.h"
#include "regex/pattern.h"
#include "regex/unicode.h"

const Label span_markers[MARKER_COUNT] = {
    {LABEL_NAME, .name = "\1start"},
    {LABEL_NAME, .name = "\1end"},
    {LABEL_NAME, .name = "\1inner start"},
    {LABEL_NAME, .name = "\1inner end"},
};

typedef enum {
    BEFORE_MATCH,
    IN_MATCH,
    AFTER_MATCH
} Phase;

typedef struct {
    ThreadId thread;
    PastId past;
    /* For spans: the phase before this position, and a bit for each marker that has been read at it. */
    uint16_t phase, markers;
} Position;

typedef struct {
    Lazy lazy;
    Deriver *deriver;
    gboolean marked, units;
    uint32_t readable;    /* this many classes are letters; an engine's regex reads no names */
    uint32_t *low_letter; /* for each class, or 0 if it is one letter */
    uint32_t marker_classes[MARKER_COUNT];
    Interner positions;
    U32Vec threads;
} Unfolding;

static Position position_of(const Unfolding *self, State state) {
    return *(const Position *)self->positions.keys.items[state].bytes;
}

/* The marks at a position with these of MARK_START and MARK_END, and the phase after it. */
static uint32_t marks_at(const Unfolding *self, uint16_t *phase, uint32_t here) {
    if (!self->marked)
        return 0;
    uint32_t marks = here | (*phase == AFTER_MATCH             ? MARK_PAST_END
                             : *phase == BEFORE_MATCH && !here ? MARK_BEFORE_START
                                                               : 0);
    *phase += (here & MARK_START ? 1 : 0) + (here & MARK_END ? 1 : 0);
    return marks;
}

static gboolean is_final(Unfolding *self, Position position) {
    uint32_t marks = marks_at(self, &position.phase, position.markers & 3);
    if (self->marked && (position.phase != AFTER_MATCH || position.markers >> MARKER_INNER_START))
        return FALSE;
    return derive(self->deriver, position.thread, (Moment){position.past, LETTER_END, marks}) == BUNDLE_TRUE;
}

static State state_at(Unfolding *self, Position position) {
    State state = intern(&self->positions, &position, sizeof position);
    if (state == self->lazy.states.count) {
        gboolean universal = thread_facts(self->deriver, position.thread).accepts_all &&
                             self->readable == self->lazy.class_count;
        lazy_add_state(&self->lazy,
                       (is_final(self, position) ? STATE_FINAL : 0) | (universal ? STATE_UNIVERSAL : 0));
    }
    return state;
}

/* Emits the moves on class `on` that read `letter` from this position, and then the class's second letter. */
static void read_letter(Unfolding *self, Position from, uint32_t on, uint32_t letter) {
    Moment moment = {from.past, letter, marks_at(self, &from.phase, from.markers & 3)};
    Bundle next = deriver_bundle(self->deriver, derive(self->deriver, from.thread, moment));
    for (size_t i = 0; i < next.count; i++) {
        ThreadFacts facts = thread_facts(self->deriver, next.threads[i]);
        if (from.phase == AFTER_MATCH && !facts.matched)
            continue;
        Position to = {next.threads[i], facts.sees_past ? derive_past(self->deriver, moment) : FIRST_PAST,
                       from.phase, from.markers >> MARKER_INNER_START};
        if (letter == on && self->low_letter[on])
            read_letter(self, to, on, self->low_letter[on]);
        else
            lazy_emit(&self->lazy, on, state_at(self, to));
    }
}

/* One start and one end, in this order; a marker inside the next character comes after those before it. */
static void read_markers(Unfolding *self, Position from) {
    int seen = from.phase + __builtin_popcount(from.markers);
    for (int marker = 0; marker < (self->units ? MARKER_COUNT : MARKER_INNER_START); marker++)
        if (marker % 2 == seen && !(from.markers >> marker)) {
            Position to = from;
            to.markers |= 1 << marker;
            lazy_emit(&self->lazy, self->marker_classes[marker], state_at(self, to));
        }
}

static void expand(Lazy *lazy, State state) {
    Unfolding *self = (Unfolding *)lazy;
    Position from = position_of(self, state);
    uint64_t first = thread_facts(self->deriver, from.thread).first;
    for (uint32_t on = 0; on < self->readable; on++)
        if (first >> on % 64 & 1 && (self->low_letter[on] || !(from.markers >> MARKER_INNER_START)))
            read_letter(self, from, on, on);
    if (self->marked)
        read_markers(self, from);
    spend(self->readable / 4);
}

/* The states of a set have read the same word, so those that have a past have the same one. */
static size_t prune(Lazy *lazy, State *states, size_t count) {
    Unfolding *self = (Unfolding *)lazy;
    vec_reserve(lazy->arena, &self->threads, count);
    for (size_t i = 0; i < count; i++)
        self->threads.items[i] = position_of(self, states[i]).thread;
    return sort_unique_u32(states, threads_prune(self->deriver, self->threads.items, states, count));
}

/* A code point or unit that stands for each letter. */
static U32Vec choose_letters(Unfolding *self, const Pattern *pattern, const Classes *classes) {
    Arena *arena = self->lazy.arena;
    U32Vec letters = {0};
    for (uint32_t on = 0; on < classes_count(classes); on++)
        if (class_symbol(classes, on) < FIRST_NAMED_SYMBOL || (pattern->textbook && !self->marked))
            vec_push(arena, &letters, class_symbol(classes, on));
    self->readable = (uint32_t)letters.count;
    self->low_letter = new_array(arena, uint32_t, self->readable);
    for (uint32_t on = 0; pattern->units && on < self->readable; on++)
        if (letters.items[on] >= FIRST_ASTRAL) {
            self->low_letter[on] = (uint32_t)letters.count;
            vec_push(arena, &letters, low_surrogate(letters.items[on]));
            letters.items[on] = high_surrogate(letters.items[on]);
        }
    return letters;
}

static const uint64_t *letters_read(const Pattern *pattern, const Label *label, const Classes *classes,
                                    const U32Vec *letters, Arena *arena) {
    uint64_t *read = new_array(arena, uint64_t, MAX(letters->count, classes_count(classes)) / 64 + 1);
    if (pattern->units) {
        for (size_t i = 0; i < letters->count; i++)
            if (charset_contains(label->chars, letters->items[i]))
                bits_add(read, i);
        spend(letters->count);
        return read;
    }
    ClassList list = classes_in(classes, label, arena);
    for (size_t i = 0; i < list.count; i++)
        bits_add(read, list.ids[i]);
    return read;
}

Lazy *pattern_unfold(const Pattern *pattern, MatchMode mode, const Classes *classes, Arena *arena) {
    static const LazyOps ops = {.expand = expand, .prune = prune};
    Unfolding *self = new_struct(arena, Unfolding);
    lazy_init(&self->lazy, &ops, arena, classes_count(classes));
    self->positions.arena = arena;
    self->marked = mode == MATCH_SPAN;
    self->units = pattern->units;
    for (int marker = 0; self->marked && marker < MARKER_COUNT; marker++)
        self->marker_classes[marker] = classes_in(classes, &span_markers[marker], arena).ids[0];
    U32Vec letters = choose_letters(self, pattern, classes);
    const uint64_t **reads = new_array(arena, const uint64_t *, pattern->tree.nodes.count);
    vec_each (node, &pattern->tree.nodes)
        if ((*node)->kind == REGEX_SYMBOL)
            reads[(*node)->id] = letters_read(pattern, &(*node)->label, classes, &letters, arena);
    self->deriver = deriver_new(arena, &pattern->tree, reads, letters.count);
    ThreadId start =
        deriver_start(self->deriver, pattern->roots[mode], mode == MATCH_FULL ? TERM_END : TERM_ACCEPT);
    lazy_add_initial(&self->lazy, state_at(self, (Position){.thread = start}));
    return &self->lazy;
}
