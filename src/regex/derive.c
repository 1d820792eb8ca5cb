#include "regex/derive.h"

#include "base/guard.h"
#include "base/sort.h"
#include "lazy/state_set.h"

#define THREAD_ACCEPT 0
/* Pruning compares the threads of one shape pairwise, so it looks back at this many only. */
#define PRUNING_REACH 32

/* The lookaheads that a thread owes; both are 0 if there are none. */
typedef struct {
    BundleId forbidden; /* all of its threads must fail */
    uint32_t required;  /* an interned set of bundles that must all succeed */
} Debt;

typedef struct {
    TermId term;
    Debt debt;
    gboolean sees_past;
    uint32_t visit;
} Thread;

typedef struct {
    KeyTable keys;
    U32Vec values;
} Cache;

struct Deriver {
    Arena *arena;
    const Tree *tree;
    const uint64_t *const *reads;
    Terms terms;
    VEC(Thread) threads;
    Interner thread_keys, bundles, bundle_sets, moments, pasts;
    U32Vec thread_of_term; /* without debts */
    U32Vec indebted;       /* the thread of each of `thread_keys` */
    VEC(uint8_t) bundle_sees_past;
    Regexes lookbehinds;
    uint32_t *slot_of_body; /* in a past, for the node that is a lookbehind's body */
    Cache term_steps, bundle_steps, unions, next_pasts, behind_values;
    /* Stacks that nested calls share. */
    U32Vec work, results;
    VEC(uint64_t) by_shape;
    U32Vec originals;
    uint32_t visits;
};

/* Returns the value's index. The value is NO_ID if it is still to be computed. */
static uint32_t cache_slot(Deriver *self, Cache *cache, uint32_t a, uint32_t b) {
    cache->keys.arena = self->arena;
    uint32_t slot = key_intern(&cache->keys, pair_key(a, b));
    if (slot == cache->values.count)
        vec_push(self->arena, &cache->values, NO_ID);
    return slot;
}

static const Term *term_at(const Deriver *self, TermId term) {
    return &self->terms.terms.items[term];
}

static Bundle interned_set(const Interner *table, uint32_t id) {
    return (Bundle){table->keys.items[id].bytes, table->keys.items[id].length / sizeof(uint32_t)};
}

Bundle deriver_bundle(const Deriver *deriver, BundleId bundle) {
    return interned_set(&deriver->bundles, bundle);
}

static ThreadId add_thread(Deriver *self, TermId term, Debt debt) {
    Thread thread = {term, debt, term_at(self, term)->sees_past, 0};
    if (debt.forbidden)
        thread.sees_past |= self->bundle_sees_past.items[debt.forbidden];
    Bundle required = debt.required ? interned_set(&self->bundle_sets, debt.required) : (Bundle){0};
    for (size_t i = 0; i < required.count; i++)
        thread.sees_past |= self->bundle_sees_past.items[required.threads[i]];
    vec_push(self->arena, &self->threads, thread);
    return (ThreadId)self->threads.count - 1;
}

static ThreadId free_thread(Deriver *self, TermId term) {
    vec_extend(self->arena, &self->thread_of_term, (size_t)term + 1, 0xFF);
    if (self->thread_of_term.items[term] == NO_ID)
        self->thread_of_term.items[term] = add_thread(self, term, (Debt){0});
    return self->thread_of_term.items[term];
}

static ThreadId thread_of(Deriver *self, TermId term, Debt debt) {
    if (!debt.forbidden && !debt.required)
        return free_thread(self, term);
    uint32_t key[] = {term, debt.forbidden, debt.required};
    uint32_t id = intern(&self->thread_keys, key, sizeof key);
    if (id == self->indebted.count)
        vec_push(self->arena, &self->indebted, add_thread(self, term, debt));
    return self->indebted.items[id];
}

ThreadFacts thread_facts(const Deriver *deriver, ThreadId thread) {
    const Thread *known = &deriver->threads.items[thread];
    const Term *term = term_at(deriver, known->term);
    return (ThreadFacts){term->first, known->sees_past, known->term == TERM_ACCEPT, thread == THREAD_ACCEPT};
}

static gboolean thread_covers(const Deriver *self, ThreadId wide, ThreadId narrow) {
    const Thread *a = &self->threads.items[wide], *b = &self->threads.items[narrow];
    return (!a->debt.forbidden || a->debt.forbidden == b->debt.forbidden) &&
           (!a->debt.required || a->debt.required == b->debt.required) &&
           term_covers(&self->terms, a->term, b->term);
}

size_t threads_prune(Deriver *deriver, ThreadId *threads, uint32_t *owners, size_t count) {
    if (count < 2 || (!deriver->terms.shapes.keys.count && !deriver->indebted.count))
        return count;
    vec_reserve(deriver->arena, &deriver->by_shape, count);
    vec_reserve(deriver->arena, &deriver->originals, 2 * count);
    uint64_t *order = deriver->by_shape.items;
    uint32_t *originals = deriver->originals.items;
    for (uint32_t i = 0; i < count; i++) {
        TermId term = deriver->threads.items[threads[i]].term;
        order[i] = pair_key(term_at(deriver, term)->shape ? ~term_at(deriver, term)->shape : term, i);
        originals[i] = threads[i];
        originals[count + i] = owners ? owners[i] : 0;
    }
    sort_unique_u64(order, count);
    spend(2 * count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t index = (uint32_t)order[i];
        gboolean covered = FALSE;
        size_t j = i;
        while (j && i - j < PRUNING_REACH && order[j - 1] >> 32 == order[i] >> 32)
            j--;
        for (; !covered && j < MIN(count, i + PRUNING_REACH) && order[j] >> 32 == order[i] >> 32; j++)
            covered = originals[(uint32_t)order[j]] != originals[index] &&
                      thread_covers(deriver, originals[(uint32_t)order[j]], originals[index]);
        if (covered)
            continue;
        if (owners)
            owners[kept] = originals[count + index];
        threads[kept++] = originals[index];
    }
    return kept;
}

/* Pops the results above `base` as a bundle. */
static BundleId take_bundle(Deriver *self, size_t base) {
    ThreadId *threads = self->results.items + base;
    size_t count = sort_unique_u32(threads, self->results.count - base);
    self->results.count = base;
    if (!count || threads[0] == THREAD_ACCEPT)
        return count ? BUNDLE_TRUE : BUNDLE_FALSE;
    count = sort_unique_u32(threads, threads_prune(self, threads, NULL, count));
    BundleId bundle = intern(&self->bundles, threads, count * sizeof *threads);
    if (bundle == self->bundle_sees_past.count) {
        gboolean sees_past = FALSE;
        for (size_t i = 0; i < count; i++)
            sees_past |= self->threads.items[threads[i]].sees_past;
        vec_push(self->arena, &self->bundle_sees_past, (uint8_t)sees_past);
    }
    return bundle;
}

static void add_results(Deriver *self, Bundle set) {
    for (size_t i = 0; i < set.count; i++)
        vec_push(self->arena, &self->results, set.threads[i]);
}

static BundleId bundle_union(Deriver *self, BundleId a, BundleId b) {
    if (a == b || a == BUNDLE_FALSE || b == BUNDLE_FALSE)
        return MAX(a, b);
    uint32_t slot = cache_slot(self, &self->unions, MIN(a, b), MAX(a, b));
    if (self->unions.values.items[slot] == NO_ID) {
        size_t base = self->results.count;
        add_results(self, deriver_bundle(self, a));
        add_results(self, deriver_bundle(self, b));
        self->unions.values.items[slot] = take_bundle(self, base);
    }
    return self->unions.values.items[slot];
}

/* These two add to a debt, and return FALSE if it can no longer be paid. */
static gboolean forbid(Deriver *self, Debt *debt, BundleId bundle) {
    debt->forbidden = bundle_union(self, debt->forbidden, bundle);
    return debt->forbidden != BUNDLE_TRUE;
}

static gboolean require(Deriver *self, Debt *debt, BundleId bundle) {
    if (bundle <= BUNDLE_TRUE)
        return bundle == BUNDLE_TRUE;
    size_t base = self->results.count;
    add_results(self, interned_set(&self->bundle_sets, debt->required));
    vec_push(self->arena, &self->results, bundle);
    size_t count = sort_unique_u32(self->results.items + base, self->results.count - base);
    debt->required = intern(&self->bundle_sets, self->results.items + base, count * sizeof(BundleId));
    self->results.count = base;
    return TRUE;
}

/* A thread cannot succeed if it owes the failure of its own term, or of one that covers it. */
static gboolean is_doomed(Deriver *self, TermId term, Debt debt) {
    if (!debt.forbidden)
        return FALSE;
    TermId own = term_truncated(&self->terms, term);
    uint32_t shape = term_at(self, own)->shape;
    Bundle forbidden = deriver_bundle(self, debt.forbidden);
    spend(forbidden.count / 2);
    for (size_t i = 0; i < forbidden.count; i++) {
        const Thread *rival = &self->threads.items[forbidden.threads[i]];
        if (!rival->debt.forbidden && !rival->debt.required &&
            (rival->term == own || (shape && term_at(self, rival->term)->shape == shape &&
                                    term_covers(&self->terms, rival->term, own))))
            return TRUE;
    }
    return FALSE;
}

static void add_result(Deriver *self, TermId term, Debt debt) {
    if (!is_doomed(self, term, debt))
        vec_push(self->arena, &self->results, thread_of(self, term, debt));
}

/* A moment with its number, and that of the same letter without past and marks. */
typedef struct {
    Moment moment;
    uint32_t id, plain_id;
} Now;

static Now now_at(Deriver *self, Moment moment) {
    uint32_t plain_id = moment.letter + 1;
    if (moment.past == FIRST_PAST && !moment.marks)
        return (Now){moment, plain_id, plain_id};
    return (Now){moment, ~intern(&self->moments, &moment, sizeof moment), plain_id};
}

static gboolean may_start(uint64_t first, const Now *now) {
    return now->moment.letter == LETTER_END || first >> now->moment.letter % 64 & 1;
}

static BundleId step_term(Deriver *self, TermId term, const Now *now);
static BundleId step_bundle(Deriver *self, BundleId bundle, const Now *now);

static void step_thread(Deriver *self, ThreadId id, const Now *now) {
    Thread thread = self->threads.items[id];
    Bundle next = deriver_bundle(self, step_term(self, thread.term, now));
    if (!thread.debt.forbidden && !thread.debt.required) {
        add_results(self, next);
        return;
    }
    Debt left = {0};
    gboolean payable = next.count && forbid(self, &left, step_bundle(self, thread.debt.forbidden, now));
    Bundle required = interned_set(&self->bundle_sets, thread.debt.required);
    for (size_t i = 0; payable && i < required.count; i++)
        payable = require(self, &left, step_bundle(self, required.threads[i], now));
    for (size_t i = 0; payable && i < next.count; i++) {
        Thread successor = self->threads.items[next.threads[i]];
        Debt debt = left;
        Bundle own = interned_set(&self->bundle_sets, successor.debt.required);
        for (size_t j = 0; j < own.count; j++)
            require(self, &debt, own.threads[j]);
        if (forbid(self, &debt, successor.debt.forbidden))
            add_result(self, successor.term, debt);
    }
}

static BundleId step_bundle(Deriver *self, BundleId bundle, const Now *now) {
    if (bundle <= BUNDLE_TRUE)
        return bundle;
    uint32_t slot = cache_slot(self, &self->bundle_steps, bundle,
                               self->bundle_sees_past.items[bundle] ? now->id : now->plain_id);
    if (self->bundle_steps.values.items[slot] == NO_ID) {
        size_t base = self->results.count;
        Bundle set = deriver_bundle(self, bundle);
        for (size_t i = 0; i < set.count; i++)
            step_thread(self, set.threads[i], now);
        spend(set.count);
        BundleId next = take_bundle(self, base);
        self->bundle_steps.values.items[slot] = next;
    }
    return self->bundle_steps.values.items[slot];
}

/* Steps a lookbehind's attempts, one of them starting here. Returns what must hold from the next position on
 * for it to be true here if `finished` is set, and else the attempts that go on. */
static BundleId step_attempts(Deriver *self, const Regex *body, const Now *now, gboolean finished) {
    BundleId under_way = interned_set(&self->pasts, now->moment.past).threads[self->slot_of_body[body->id]];
    BundleId started = step_term(self, term_push(&self->terms, body, TERM_BEHIND_DONE), now);
    Bundle all = deriver_bundle(self, bundle_union(self, started, step_bundle(self, under_way, now)));
    size_t base = self->results.count;
    for (size_t i = 0; i < all.count; i++) {
        Thread attempt = self->threads.items[all.threads[i]];
        if ((attempt.term == TERM_BEHIND_TRUE) == finished)
            add_result(self, finished ? TERM_ACCEPT : attempt.term, attempt.debt);
    }
    return take_bundle(self, base);
}

static BundleId lookaround_value(Deriver *self, const Regex *look, const Now *now) {
    const Regex *body = look->parts[0];
    if (look->kind == REGEX_AHEAD)
        return step_term(self, term_push(&self->terms, body, TERM_ACCEPT), now);
    uint32_t slot = cache_slot(self, &self->behind_values, body->id, now->id);
    if (self->behind_values.values.items[slot] == NO_ID) {
        BundleId value = step_attempts(self, body, now, TRUE);
        self->behind_values.values.items[slot] = value;
    }
    return self->behind_values.values.items[slot];
}

static void go_on(Deriver *self, TermId term, Debt debt, const Now *now) {
    if (may_start(term_at(self, term)->first, now))
        vec_push(self->arena, &self->work, thread_of(self, term, debt));
}

/* Takes one of several choices in their order. Returns FALSE if no later one can be taken. */
static gboolean choose(Deriver *self, TermId choice, gboolean ordered, Debt *debt, const Now *now) {
    go_on(self, choice, *debt, now);
    return !ordered || forbid(self, debt, step_term(self, term_truncated(&self->terms, choice), now));
}

static void enter_loop(Deriver *self, Frame frame, gboolean ordered, Debt debt, const Now *now) {
    const Regex *repeat = self->tree->nodes.items[frame.node], *body = repeat->parts[0];
    gboolean optional = frame.count >= repeat->min || (!ordered && body->always_nullable);
    TermId again = term_loop(&self->terms, repeat, frame.count + 1, frame.next);
    /* Where the order does not matter, an optional empty iteration adds nothing to leaving at once. */
    AfterEmpty after = optional && !ordered ? AFTER_EMPTY_FAIL : regex_after_empty(repeat, frame.count);
    if (!body->min_width && after != AFTER_EMPTY_GO_ON)
        again = term_of_frame(&self->terms, (Frame){FRAME_IF_EMPTY, frame.next, after, again});
    again = term_push(&self->terms, body, again);
    if (!optional)
        go_on(self, again, debt, now);
    else if (choose(self, repeat->lazy ? frame.next : again, ordered, &debt, now))
        go_on(self, repeat->lazy ? again : frame.next, debt, now);
}

static void enter_node(Deriver *self, Frame frame, gboolean ordered, Debt debt, const Now *now) {
    const Regex *node = self->tree->nodes.items[frame.node];
    uint32_t letter = now->moment.letter;
    if (node->kind == REGEX_SYMBOL || node->kind == REGEX_SIGMA) {
        if (letter != LETTER_END && (node->kind == REGEX_SIGMA || bits_have(self->reads[node->id], letter)))
            add_result(self, term_settled(&self->terms, frame.next), debt);
    } else if (node->kind == REGEX_CHOICE) {
        spend(node->count / 2);
        for (size_t i = 0; i < node->count; i++) {
            const Regex *part = node->parts[i];
            if (part->min_width &&
                (letter == LETTER_END || !may_start(self->terms.node_first[part->id], now)))
                continue;
            if (!choose(self, term_push(&self->terms, part, frame.next), ordered && i + 1 < node->count,
                        &debt, now))
                break;
        }
    } else if (node->kind == REGEX_ATOMIC) {
        TermId commit = term_of_frame(&self->terms, (Frame){.kind = FRAME_COMMIT, .next = frame.next});
        go_on(self, term_push(&self->terms, node->parts[0], commit), debt, now);
    } else if (node->kind == REGEX_MARK) {
        if (now->moment.marks & node->min)
            go_on(self, frame.next, debt, now);
    } else if ((node->negated ? forbid : require)(self, &debt, lookaround_value(self, node, now))) {
        go_on(self, frame.next, debt, now);
    }
}

/* The debts of the threads at work have been stepped past the letter already. */
static void work_on(Deriver *self, Thread thread, const Now *now) {
    Frame frame = term_at(self, thread.term)->frame;
    gboolean ordered = term_at(self, thread.term)->ordered;
    switch (frame.kind) {
    case FRAME_END:
    case FRAME_ACCEPT:
        if (frame.kind == FRAME_ACCEPT || now->moment.letter == LETTER_END)
            add_result(self, TERM_ACCEPT, thread.debt);
        break;
    case FRAME_BEHIND_DONE:
        add_result(self, TERM_BEHIND_TRUE, thread.debt);
        break;
    case FRAME_NODE:
        enter_node(self, frame, ordered, thread.debt, now);
        break;
    case FRAME_LOOP:
        enter_loop(self, frame, ordered, thread.debt, now);
        break;
    case FRAME_IF_EMPTY:
        if (frame.count == AFTER_EMPTY_LEAVE)
            go_on(self, frame.node, thread.debt, now);
        break;
    case FRAME_COMMIT:
        go_on(self, frame.next, thread.debt, now);
        break;
    case FRAME_BEHIND_TRUE:
        break;
    }
}

/* It recurses only into lookarounds and atomic groups, so no deeper than the tree. */
static BundleId step_term(Deriver *self, TermId term, const Now *now) {
    if (term == TERM_ACCEPT || !may_start(term_at(self, term)->first, now))
        return term == TERM_ACCEPT ? BUNDLE_TRUE : BUNDLE_FALSE;
    uint32_t slot =
        cache_slot(self, &self->term_steps, term, term_at(self, term)->sees_past ? now->id : now->plain_id);
    if (self->term_steps.values.items[slot] != NO_ID)
        return self->term_steps.values.items[slot];
    size_t work_base = self->work.count, base = self->results.count;
    uint32_t visit = ++self->visits;
    go_on(self, term, (Debt){0}, now);
    while (self->work.count > work_base) {
        Thread *thread = &self->threads.items[self->work.items[--self->work.count]];
        if (thread->visit == visit)
            continue;
        thread->visit = visit;
        spend(3);
        work_on(self, *thread, now);
    }
    BundleId next = take_bundle(self, base);
    return self->term_steps.values.items[slot] = next;
}

BundleId derive(Deriver *deriver, ThreadId thread, Moment moment) {
    Now now = now_at(deriver, moment);
    const Thread *known = &deriver->threads.items[thread];
    if (!known->debt.forbidden && !known->debt.required)
        return step_term(deriver, known->term, &now);
    size_t base = deriver->results.count;
    step_thread(deriver, thread, &now);
    return take_bundle(deriver, base);
}

PastId derive_past(Deriver *deriver, Moment moment) {
    if (!deriver->lookbehinds.count)
        return FIRST_PAST;
    Now now = now_at(deriver, moment);
    uint32_t slot = cache_slot(deriver, &deriver->next_pasts, 0, now.id);
    if (deriver->next_pasts.values.items[slot] == NO_ID) {
        size_t base = deriver->work.count;
        vec_each (body, &deriver->lookbehinds)
            vec_push(deriver->arena, &deriver->work, step_attempts(deriver, *body, &now, FALSE));
        deriver->work.count = base;
        deriver->next_pasts.values.items[slot] = intern(&deriver->pasts, deriver->work.items + base,
                                                        deriver->lookbehinds.count * sizeof(BundleId));
    }
    return deriver->next_pasts.values.items[slot];
}

static const uint64_t *first_letters(Deriver *self, size_t letter_count) {
    uint64_t *first = new_array(self->arena, uint64_t, self->tree->nodes.count);
    vec_each (entry, &self->tree->nodes) {
        const Regex *node = *entry;
        first[node->id] = node->kind == REGEX_SIGMA ? UINT64_MAX : 0;
        for (size_t i = 0; node->kind == REGEX_SYMBOL && i * 64 < letter_count; i++)
            first[node->id] |= self->reads[node->id][i];
        for (size_t i = 0; node->kind != REGEX_AHEAD && node->kind != REGEX_BEHIND && i < node->count; i++) {
            first[node->id] |= first[node->parts[i]->id];
            if (node->kind == REGEX_SEQUENCE && node->parts[i]->min_width)
                break;
        }
    }
    return first;
}

static void find_lookbehinds(Deriver *self) {
    self->slot_of_body = new_array(self->arena, uint32_t, self->tree->nodes.count);
    memset(self->slot_of_body, 0xFF, self->tree->nodes.count * sizeof(uint32_t));
    vec_each (node, &self->tree->nodes)
        if ((*node)->kind == REGEX_BEHIND && self->slot_of_body[(*node)->parts[0]->id] == NO_ID) {
            self->slot_of_body[(*node)->parts[0]->id] = (uint32_t)self->lookbehinds.count;
            vec_push(self->arena, &self->lookbehinds, (*node)->parts[0]);
        }
    size_t count = self->lookbehinds.count;
    intern(&self->pasts, new_array(self->arena, BundleId, count), count * sizeof(BundleId));
}

Deriver *deriver_new(Arena *arena, const Tree *tree, const uint64_t *const *reads, size_t letter_count) {
    Deriver *self = new_struct(arena, Deriver);
    self->arena = self->thread_keys.arena = self->bundles.arena = arena;
    self->bundle_sets.arena = self->moments.arena = self->pasts.arena = arena;
    self->tree = tree;
    self->reads = reads;
    terms_init(&self->terms, arena, tree, first_letters(self, letter_count));
    find_lookbehinds(self);
    ThreadId accept = free_thread(self, TERM_ACCEPT);
    intern(&self->bundle_sets, "", 0);
    intern(&self->bundles, "", 0);
    intern(&self->bundles, &accept, sizeof accept);
    vec_extend(arena, &self->bundle_sees_past, 2, 0);
    vec_reserve(arena, &self->results, 1);
    return self;
}

ThreadId deriver_start(Deriver *deriver, const Regex *root, TermId end) {
    return free_thread(deriver, term_push(&deriver->terms, root, end));
}
