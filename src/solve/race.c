/* The searches race in rounds. Each has inputs on which it is exponentially better than the others, so all
 * get a share of the work, and the one that gets deepest for the same work gets most.
 *
 * Shares are counted in work, not time, and the searches share nothing that changes. So every round ends the
 * same way on any number of threads, and so does the race. */
#include "solve/race.h"

#include "base/budget.h"

#include "base/parallel.h"
#include "base/sort.h"
#include "solve/contenders.h"
#include <stdatomic.h>

/* The first search runs alone for this long, which settles nearly all everyday queries. */
#define HEAD_START 30000
#define LEADER_SHARE 10
/* A search whose levels have come to cost this many times another's is behind it, however deep it is. */
#define STALLED_PACE (3 * (uint64_t)LEADER_SHARE)
#define MANY_LEVELS 32
/* A round adds about this fraction to the work so far, up to a share of some ten milliseconds. */
#define ROUNDS_PER_DOUBLING 8
#define SMALLEST_SHARE 4000
#define LARGEST_SHARE 2000000
#define SMALLEST_THREADED_SHARE 100000
/* A search that cannot pause within the work of the whole race so far is dropped until that has grown this
 * much. */
#define RETRY_GROWTH 6
/* What proving a word shortest may cost beyond the verdict, in work and as a multiple of the verdict's. */
#define SHORTENING_WORK 200000000
#define SHORTENING_FACTOR 4

typedef struct {
    uint64_t work;
    size_t depth;
} Milestone;

typedef struct {
    const Method *method;
    Arena *arena;
    Search *search;      /* NULL before its first turn, and after it was dropped */
    uint64_t wait_until; /* the race's work */
    uint64_t work, share, turn_work;
    VEC(Milestone) milestones;
    Outcome outcome;
    GError *failure;
    gboolean retired;
} Contender;

typedef struct {
    Arena *arena;
    const Query *query;
    LqResult *result;
    GoalSource *source;
    Goal first_goal;
    Contender contenders[MOST_METHODS];
    size_t count;
    Contender *round[MOST_METHODS]; /* those that have a turn, the leader first */
    size_t round_count;
    atomic_size_t last_turn; /* the later turns of this round no longer matter */
    atomic_bool proved;
    uint64_t work;
    Finding finding;
} Race;

typedef struct {
    Race *race;
    size_t index;
} Turn;

static gboolean is_proof_of_shortness(const Race *race, const Search *search) {
    return race->finding.found && search->breadth_first && search->depth >= race->finding.word.count;
}

static void play_turn(G_GNUC_UNUSED Arena *scratch, void *data) {
    const Turn *turn = data;
    Race *race = turn->race;
    Contender *self = race->round[turn->index];
    if (!self->search)
        self->search =
            method_start(self->method, self->arena,
                         self == race->contenders && !race->work ? race->first_goal
                                                                 : goal_unfold(race->source, self->arena));
    Search *search = self->search;
    uint64_t start = work_spent(), used = 0;
    while (self->outcome == SEARCH_OPEN && used < self->share && turn->index <= race->last_turn &&
           !race->proved && !is_proof_of_shortness(race, search)) {
        self->outcome = search->advance(search);
        used = work_spent() - start;
        if (!self->milestones.count ||
            self->milestones.items[self->milestones.count - 1].work < (self->work + used) / 8 * 7)
            vec_push(self->arena, &self->milestones, (Milestone){self->work + used, search->depth});
    }
    self->work += used;
    if (self->outcome == SEARCH_EXHAUSTED)
        race->proved = TRUE;
    for (size_t last = race->last_turn;
         self->outcome == SEARCH_FOUND && search->breadth_first && turn->index < last;)
        atomic_compare_exchange_weak(&race->last_turn, &last, turn->index);
}

/* The leader is never cut short, so that the race always moves on. */
static void take_turn(G_GNUC_UNUSED Arena *scratch, size_t index, void *data) {
    Race *race = data;
    Contender *self = race->round[index];
    if (index > race->last_turn || race->proved)
        return;
    uint64_t start = work_spent();
    guarded_within(index ? race->work + 4 * self->share : UINT64_MAX, play_turn, &(Turn){race, index},
                   &self->failure);
    self->turn_work = work_spent() - start;
}

static size_t depth_after(const Contender *contender, uint64_t work) {
    size_t depth = 0;
    vec_each (milestone, &contender->milestones)
        if (milestone->work <= work)
            depth = milestone->depth;
    return contender->work <= work ? contender->search->depth : depth;
}

static size_t recent_levels(const Contender *contender) {
    return contender->search->depth - depth_after(contender, contender->work / 2) + 1;
}

/* What a level has cost lately. */
static uint64_t pace(const Contender *contender) {
    return contender->work / recent_levels(contender) * contender->method->pace_handicap;
}

/* While levels are many and cheap, or once one search has stalled, the pace tells who is ahead. Otherwise
 * each level costs more than the last, so depths are compared at the same work. */
static gboolean is_ahead(const Contender *challenger, const Contender *leader) {
    if (!challenger->search || !challenger->search->breadth_first)
        return FALSE;
    if (!leader->search || !leader->search->breadth_first)
        return TRUE;
    uint64_t own = pace(challenger), other = pace(leader), work = MIN(challenger->work, leader->work);
    if (MAX(recent_levels(challenger), recent_levels(leader)) >= MANY_LEVELS || own > STALLED_PACE * other ||
        other > STALLED_PACE * own)
        return own * 5 < other * 4;
    return depth_after(challenger, work) + leader->method->depth_handicap >
           depth_after(leader, work) + challenger->method->depth_handicap;
}

static void plan_round(Race *race) {
    race->round_count = 0;
    for (Contender *contender = race->contenders; contender < race->contenders + race->count; contender++) {
        if (contender->retired || (contender->wait_until > race->work && race->round_count))
            continue;
        race->round[race->round_count++] = contender;
        if (is_ahead(contender, race->round[0])) {
            race->round[race->round_count - 1] = race->round[0];
            race->round[0] = contender;
        }
    }
    uint64_t share = CLAMP(race->work / ROUNDS_PER_DOUBLING / LEADER_SHARE, SMALLEST_SHARE, LARGEST_SHARE);
    for (size_t i = 0; i < race->round_count; i++) {
        Contender *contender = race->round[i];
        contender->share = i ? share : share * LEADER_SHARE;
        contender->turn_work = 0;
        if (!contender->arena)
            contender->arena = arena_new(race->arena);
    }
    race->last_turn = race->round_count;
}

static void drop(Contender *contender) {
    arena_free(contender->arena);
    *contender = (Contender){contender->method, .retired = contender->retired};
}

static size_t contenders_left(const Race *race) {
    size_t left = 0;
    for (size_t i = 0; i < race->count; i++)
        left += !race->contenders[i].retired;
    return left;
}

/* A search that overran its turn tries again later, and one that ran out of memory leaves it to the others.
 */
static void handle_failure(Race *race, Contender *contender) {
    GError *failure = g_steal_pointer(&contender->failure);
    contender->retired = failure->code == LQ_ERROR_MEMORY;
    if (lq_error_verdict(failure) != LQ_UNKNOWN || !contenders_left(race))
        fail_with(failure);
    g_error_free(failure);
    drop(contender);
    contender->wait_until = race->work * RETRY_GROWTH;
}

static void take_word(Race *race, Contender *contender) {
    U32Vec word = search_word(contender->search, race->arena);
    if (contender->method->backward)
        reverse_u32(word.items, word.count);
    race->finding = (Finding){.found = TRUE, .shortest = contender->search->breadth_first, .word = word};
    race->result->stats.algorithm = contender->method->name;
    contender->retired = TRUE;
}

static void update_stats(Race *race) {
    LqResult *result = race->result;
    result->stats.states = 0;
    for (const Contender *contender = race->contenders; contender < race->contenders + race->count;
         contender++)
        if (contender->search) {
            result->stats.states += contender->search->trail.count;
            if (contender->outcome == SEARCH_OPEN)
                result->stats.depth = MAX(result->stats.depth, contender->search->depth);
        }
    budget_set_progress(current_budget(), result->stats.states, result->stats.depth);
}

/* Returns whether the race is over. */
static gboolean play_round(Race *race) {
    plan_round(race);
    gboolean threaded =
        race->round[race->round_count - 1]->share >= SMALLEST_THREADED_SHARE && !work_is_limited();
    parallel_for(race->round_count, threaded ? race->query->options->jobs : 1, take_turn, race);
    update_stats(race);
    if (!race->finding.found)
        race->result->stats.algorithm = race->round[0]->method->name;
    for (size_t i = 0; i < race->round_count && !race->finding.shortest; i++) {
        Contender *contender = race->round[i];
        race->work += contender->turn_work;
        if (contender->failure)
            continue;
        if (contender->outcome == SEARCH_EXHAUSTED) {
            if (race->finding.found)
                fail(LQ_ERROR_INTERNAL, "two searches disagree; this is a bug in langeq");
            race->result->stats.algorithm = contender->method->name;
            race->finding.proof = contender->search;
            race->finding.backward = contender->method->backward;
            return TRUE;
        }
        if (contender->outcome == SEARCH_FOUND)
            take_word(race, contender);
        else if (contender->search && is_proof_of_shortness(race, contender->search))
            race->finding.shortest = TRUE;
    }
    if (race->finding.shortest)
        return TRUE;
    guard_refuel();
    for (size_t i = 0; i < race->round_count; i++)
        if (race->round[i]->failure)
            handle_failure(race, race->round[i]);
    return FALSE;
}

static void shorten(G_GNUC_UNUSED Arena *scratch, void *data) {
    Race *race = data;
    uint64_t limit =
        race->query->options->shortest ? UINT64_MAX : race->work * (1 + SHORTENING_FACTOR) + SHORTENING_WORK;
    while (race->work < limit && !play_round(race))
        ;
}

/* A word that a guided search found is only kept if no breadth-first one can settle the matter in time. */
static void seek_shortest(Race *race) {
    GError *error = NULL;
    if (!contenders_left(race) && race->query->options->algorithm != ALGORITHM_AUTO) {
        const Method *methods[MOST_METHODS];
        choose_methods(race->first_goal, ALGORITHM_ANTICHAIN, methods);
        race->contenders[race->count++].method = methods[0];
    }
    if (contenders_left(race) && !guarded(NULL, shorten, race, &error) &&
        (race->query->options->shortest || lq_error_verdict(error) != LQ_UNKNOWN))
        fail_with(error);
    g_clear_error(&error);
}

static void clear_failures(void *data) {
    Race *race = data;
    for (size_t i = 0; i < race->count; i++)
        g_clear_error(&race->contenders[i].failure);
}

Finding race(Arena *arena, const Query *query, const Classes *classes, LqResult *result) {
    Race *race = arena_defer(arena, clear_failures, new_struct(arena, Race));
    race->arena = arena;
    race->query = query;
    race->result = result;
    race->source = goal_source_new(arena, query, classes);
    race->contenders[0].arena = arena_new(arena);
    race->first_goal = goal_unfold(race->source, race->contenders[0].arena);
    const Method *methods[MOST_METHODS];
    race->count = choose_methods(race->first_goal, query->options->algorithm, methods);
    for (size_t i = 0; i < race->count; i++) {
        race->contenders[i].method = methods[i];
        race->contenders[i].wait_until = i ? HEAD_START : 0;
        if (i && methods[i]->backward)
            race->contenders[i].wait_until += goal_reversal_work(race->first_goal);
    }
    gboolean over = FALSE;
    while (!over && !race->finding.found)
        over = play_round(race);
    if (!over)
        seek_shortest(race);
    return race->finding;
}
