/* A portfolio of searches. Each has inputs on which it is exponentially better than the others, and we cannot
 * tell in advance which, so they race. The rules are our own; work is counted in units of spend().
 *
 *  1. The first search runs alone for HEAD_START. The others also wait until the race has cost as much
 *     as setting them up will.
 *  2. In a round every search has one turn. The leader gets LEADER_SHARE times the work of each other one.
 *  3. The leader is the breadth-first search that gets deepest for the same work: see is_ahead(). A search
 *     that dives for a word gets as much as the leader, for as long as it keeps gaining ground.
 *  4. No step may cost much more than the whole race so far, not even the leader's. A search whose step does
 *     starts afresh later. One that runs out of memory retires.
 *  5. The race ends when a search runs out of nodes, which proves that there is no word, or when a
 *     breadth-first one finds a word, which is a shortest one.
 *  6. After any other search has found a word, the rest go on until they find one or reach its length.
 *
 * For example, let the race of two searches have cost 800,000 so far. The forward one is at depth 12 after
 * 720,000, and was at depth 9 after 80,000. The backward one is at depth 15 after its 80,000, so it leads.
 * The next round gives it 800,000 / ROUNDS_PER_DOUBLING = 100,000, and the forward search 10,000.
 *
 * Shares are counted in work, not time, and the searches share nothing that changes. So every round ends the
 * same way on any number of threads, and so does the race. */
#include "solve/race.h"

#include "base/parallel.h"
#include "base/sort.h"
#include "solve/contenders.h"
#include <stdatomic.h>

/* The first search runs alone for this long, which settles nearly all everyday queries. */
#define HEAD_START 30000
#define LEADER_SHARE 10

/* A search whose levels have come to cost this many times another's is behind it, however deep it is. */
#define STALLED_PACE (3 * (uint64_t)LEADER_SHARE)
/* With this many levels in the later half of its work, a search's levels cost about the same. */
#define MANY_LEVELS 32
/* To take the lead by its pace, a search must need less than this of the leader's, so that noise does not. */
#define OVERTAKING_PERCENT 80
/* A search's depth is noted whenever its work has grown by about one part in this many. */
#define MILESTONE_PARTS 8

/* A round adds about this fraction to the work so far, up to a share of some ten milliseconds. */
#define ROUNDS_PER_DOUBLING 8
#define SMALLEST_SHARE 4000
#define LARGEST_SHARE 2000000
/* Below this, starting threads costs more than it saves. */
#define SMALLEST_THREADED_SHARE 100000

/* A search can pause only between steps, so its turn may overrun: by the work of the whole race so far, and
 * this many of its shares. Beyond that it is dropped until the race's work has grown RETRY_GROWTH times. */
#define OVERRUN_SHARES 4
#define RETRY_GROWTH 4
#define LATEST_RETRY (UINT64_MAX / 64)
/* The leader may overrun by this much more, as the first steps in a large operand are the dearest. */
#define LEADER_OVERRUN 2000000
/* Several methods prepare, mostly in vain. Beyond its estimate, each may use one part in this many. */
#define PREPARING_PARTS 4

/* How deep a search will get is judged by how deep it was after one part in this many of its work. */
#define LOOK_BACK_PARTS 8

/* A dive has stalled once it has cost this much, and this many times what its last gain had. */
#define FIRST_DIVE 1000000
#define DIVE_PATIENCE 3

/* A search was this deep after this much work. */
typedef struct {
    uint64_t work;
    size_t depth;
} Milestone;

typedef struct {
    const Method *method;
    Arena *arena;
    Search *search;      /* NULL before its first turn, and after it was dropped */
    uint64_t setup_work; /* as its method estimates it */
    uint64_t wait_until; /* it has no turn before the race's work reaches this */
    uint64_t work;       /* of all its turns, without setting the search up */
    uint64_t share;      /* what it may spend in this round */
    uint64_t turn_work;  /* what it did spend */
    VEC(Milestone) milestones;
    uint64_t work_at_gain; /* `work` after the last turn in which its search's `gains` rose */
    SearchStatus status;
    GError *failure;  /* of this round's turn */
    gboolean retired; /* it has no more turns */
} Contender;

struct Race {
    Arena *arena;
    const Query *query;
    GoalSource *source;
    Goal first_goal; /* unfolded to choose the methods, then used by the first one */
    Contender contenders[MOST_METHODS];
    size_t count;

    Contender *round[MOST_METHODS]; /* those that have a turn, the leader first */
    size_t round_count;
    gboolean unopposed;      /* one contender is left, so it keeps nobody waiting */
    atomic_size_t last_turn; /* the later turns of this round no longer matter */
    atomic_bool proved;      /* a search has run out, so no turn matters */

    uint64_t work; /* of all finished turns; it sets the limits */
    uint64_t lost; /* in turns that were broken off */
    Finding finding;
    const Contender *prover; /* the one that ran out */
};

typedef struct {
    Race *race;
    size_t index; /* in the round */
} Turn;

static gboolean is_proof_of_shortness(const Race *race, const Search *search) {
    return race->finding.found && search->breadth_first && search->depth >= race->finding.word.count;
}

static gboolean turn_matters(const Race *race, size_t index) {
    return index <= race->last_turn && !race->proved;
}

/* The earliest turn that finds a shortest word wins, whichever thread is quicker. */
static void cancel_turns_after(Race *race, size_t index) {
    size_t last = race->last_turn;
    while (index < last)
        atomic_compare_exchange_weak(&race->last_turn, &last, index);
}

static void start_search(Race *race, Contender *contender) {
    gboolean opens_race = contender == race->contenders && !race->work;
    Goal goal = opens_race ? race->first_goal : goal_unfold(race->source, contender->arena);
    contender->search = method_start(contender->method, contender->arena, goal);
}

static void note_milestone(Contender *contender, uint64_t work) {
    size_t count = contender->milestones.count;
    uint64_t recent = work / MILESTONE_PARTS * (MILESTONE_PARTS - 1);
    if (!count || contender->milestones.items[count - 1].work < recent)
        vec_push(contender->arena, &contender->milestones, (Milestone){work, contender->search->depth});
}

static void play_turn(G_GNUC_UNUSED Arena *scratch, void *data) {
    const Turn *turn = data;
    Race *race = turn->race;
    Contender *self = race->round[turn->index];
    invariant(!self->retired && self->status == SEARCH_OPEN);
    if (!self->search)
        start_search(race, self);

    Search *search = self->search;
    size_t gains = search->gains;
    uint64_t start = work_spent(), used = 0;
    while (self->status == SEARCH_OPEN && used < self->share) {
        if (!turn_matters(race, turn->index) || is_proof_of_shortness(race, search))
            break;
        self->status = search->advance(search);
        used = work_spent() - start;
        note_milestone(self, self->work + used);
    }
    self->work += used;
    if (search->gains > gains)
        self->work_at_gain = self->work;

    if (self->status == SEARCH_EXHAUSTED)
        race->proved = TRUE;
    if (self->status == SEARCH_FOUND && search->breadth_first)
        cancel_turns_after(race, turn->index);
}

static size_t contenders_left(const Race *race) {
    size_t left = 0;
    for (size_t i = 0; i < race->count; i++)
        left += !race->contenders[i].retired;
    return left;
}

/* One step can be exponential, as when a tuple of n states has 2^n successors. This limit interrupts it. */
static uint64_t turn_limit(const Race *race, size_t index) {
    if (race->unopposed)
        return UINT64_MAX;

    const Contender *contender = race->round[index];
    uint64_t limit = OVERRUN_SHARES * contender->share;
    if (contender->method->prepares && !contender->search)
        limit += contender->setup_work + race->work / PREPARING_PARTS;
    else
        limit += race->work;
    return index == 0 ? limit + LEADER_OVERRUN : limit;
}

static void take_turn(G_GNUC_UNUSED Arena *scratch, size_t index, void *data) {
    Race *race = data;
    Contender *self = race->round[index];
    if (!turn_matters(race, index))
        return;

    uint64_t start = work_spent();
    guarded_within(turn_limit(race, index), play_turn, &(Turn){race, index}, &self->failure);
    self->turn_work = work_spent() - start;
}

static size_t depth_after(const Contender *contender, uint64_t work) {
    size_t depth = 0;
    vec_each (milestone, &contender->milestones)
        if (milestone->work <= work)
            depth = milestone->depth;
    return contender->work <= work ? contender->search->depth : depth;
}

/* How many levels the later half of its work went into. */
static size_t recent_levels(const Contender *contender) {
    return contender->search->depth - depth_after(contender, contender->work / 2) + 1;
}

/* What a level has cost lately. */
static uint64_t pace(const Contender *contender) {
    return contender->work / recent_levels(contender) * contender->method->pace_handicap;
}

static gboolean has_depth(const Contender *contender) {
    return contender->search && contender->search->breadth_first && !contender->method->dives;
}

/* While levels are many and cheap, or once one search has stalled, the pace tells who is ahead. Otherwise
 * each level costs more than the last, so depths are compared at the same work. */
static gboolean is_ahead(const Contender *challenger, const Contender *leader) {
    if (!has_depth(challenger))
        return FALSE;
    if (!has_depth(leader))
        return TRUE;

    uint64_t challenger_pace = pace(challenger), leader_pace = pace(leader);
    gboolean many_levels = MAX(recent_levels(challenger), recent_levels(leader)) >= MANY_LEVELS;
    gboolean one_stalled =
        MAX(challenger_pace, leader_pace) > STALLED_PACE * MIN(challenger_pace, leader_pace);
    if (many_levels || one_stalled)
        return challenger_pace * 100 < leader_pace * OVERTAKING_PERCENT;

    uint64_t work = MIN(challenger->work, leader->work);
    return depth_after(challenger, work) + leader->method->depth_handicap >
           depth_after(leader, work) + challenger->method->depth_handicap;
}

/* If all wait, the race skips ahead. That raises the turns' limits, so in the end any step fits. */
static void skip_idle_time(Race *race) {
    uint64_t soonest = UINT64_MAX;
    for (size_t i = 0; i < race->count; i++)
        if (!race->contenders[i].retired)
            soonest = MIN(soonest, race->contenders[i].wait_until);
    race->work = MAX(race->work, soonest);
}

static void choose_turns(Race *race) {
    race->round_count = 0;
    for (Contender *contender = race->contenders; contender < race->contenders + race->count; contender++) {
        if (contender->retired || contender->wait_until > race->work)
            continue;

        size_t last = race->round_count++;
        race->round[last] = contender;
        if (is_ahead(contender, race->round[0])) {
            race->round[last] = race->round[0];
            race->round[0] = contender;
        }
    }
    invariant(race->round_count > 0);
}

/* While the leader's levels are many and cheap, a dive saves little. */
static unsigned shares_of(const Race *race, const Contender *contender) {
    const Contender *leader = race->round[0];
    if (contender == leader)
        return LEADER_SHARE;
    if (!contender->method->dives || (has_depth(leader) && recent_levels(leader) >= MANY_LEVELS))
        return 1;

    gboolean is_gaining = contender->work < FIRST_DIVE + DIVE_PATIENCE * contender->work_at_gain;
    return is_gaining ? LEADER_SHARE : 1;
}

static void plan_round(Race *race) {
    skip_idle_time(race);
    choose_turns(race);
    race->last_turn = race->round_count;
    race->unopposed = contenders_left(race) == 1;

    uint64_t share = CLAMP(race->work / ROUNDS_PER_DOUBLING / LEADER_SHARE, SMALLEST_SHARE, LARGEST_SHARE);
    for (size_t i = 0; i < race->round_count; i++) {
        Contender *contender = race->round[i];
        contender->share = share * shares_of(race, contender);
        contender->turn_work = 0;
        if (!contender->arena)
            contender->arena = arena_new(race->arena);
    }
}

static void drop_search(Contender *contender) {
    arena_free(contender->arena);
    *contender = (Contender){
        .method = contender->method, .setup_work = contender->setup_work, .retired = contender->retired};
}

/* A search that overran its turn tries again later. One that ran out of memory leaves it to the others. */
static void handle_failure(Race *race, Contender *contender) {
    GError *failure = g_steal_pointer(&contender->failure);
    contender->retired = failure->code == LQ_ERROR_MEMORY;
    if (lq_error_verdict(failure) != LQ_UNKNOWN || !contenders_left(race))
        fail_with(failure);

    g_error_free(failure);
    uint64_t tried = MAX(race->work, contender->turn_work);
    drop_search(contender);
    contender->wait_until = CLAMP(tried, SMALLEST_SHARE, LATEST_RETRY) * RETRY_GROWTH;
}

static void take_word(Race *race, Contender *contender) {
    U32Vec word = search_word(contender->search, race->arena);
    if (contender->method->backward)
        reverse_u32(word.items, word.count);

    finding_add_word(&race->finding, word, contender->method->name);
    if (contender->search->breadth_first)
        finding_raise_floor(&race->finding, word.count);
    contender->retired = TRUE;
}

/* In the round's order, and not in that in which threads happened to finish. */
static void judge_turns(Race *race) {
    for (size_t i = 0; i < race->round_count && !finding_is_settled(&race->finding); i++) {
        Contender *contender = race->round[i];
        if (contender->failure)
            race->lost += contender->turn_work;
        else
            race->work += contender->turn_work;
        if (contender->failure || !contender->search)
            continue;

        if (contender->status == SEARCH_EXHAUSTED) {
            finding_set_empty(&race->finding, contender->method->name);
            race->prover = contender;
        } else if (contender->status == SEARCH_FOUND) {
            take_word(race, contender);
        } else {
            finding_raise_floor(&race->finding, contender->search->depth);
        }
    }
}

/* A search that was asked for by name may leave it open whether its word is shortest. */
static void enter_reserve(Race *race) {
    if (contenders_left(race) || race->query->options->algorithm == ALGORITHM_AUTO)
        return;
    invariant(race->count < MOST_METHODS);
    race->contenders[race->count++].method = method_for(ALGORITHM_ANTICHAIN);
}

void race_play_round(Race *race) {
    plan_round(race);
    uint64_t smallest_share = race->round[race->round_count - 1]->share;
    gboolean threaded = smallest_share >= SMALLEST_THREADED_SHARE && !work_is_limited();
    parallel_for(race->round_count, threaded ? race->query->options->jobs : 1, take_turn, race);

    judge_turns(race);
    if (finding_is_settled(&race->finding))
        return;

    /* If the race's own budget is spent, this fails before a contender is blamed for it. */
    guard_refuel();
    for (size_t i = 0; i < race->round_count; i++)
        if (race->round[i]->failure)
            handle_failure(race, race->round[i]);
    enter_reserve(race);
}

gboolean race_is_open(const Race *race) {
    return !finding_is_settled(&race->finding) && contenders_left(race) > 0;
}

const Finding *race_finding(const Race *race) {
    return &race->finding;
}

RaceProgress race_progress(const Race *race) {
    const Contender *leader = race->round_count ? race->round[0] : race->contenders;
    RaceProgress progress = {.work = race->work + race->lost, .leader = leader->method->name};
    for (size_t i = 0; i < race->count; i++)
        if (race->contenders[i].search)
            progress.states += race->contenders[i].search->trail.count;
    return progress;
}

/* Takes the work to grow as a power of the depth: it is LOOK_BACK_PARTS times as much whenever the depth has
 * grown as it last did. Within such a step, it is interpolated. */
static gboolean may_reach(const Contender *contender, double depth, double allowed) {
    double now = (double)contender->search->depth + 1;
    double before = (double)depth_after(contender, contender->work / LOOK_BACK_PARTS) + 1;
    double growth = MAX(now, before + 1) / before, work = (double)contender->work;
    while (now * growth < depth && work <= allowed) {
        now *= growth;
        work *= LOOK_BACK_PARTS;
    }

    double share_of_step = (depth / now - 1) / (growth - 1);
    return work * (1 + (LOOK_BACK_PARTS - 1) * share_of_step) <= allowed;
}

gboolean race_may_reach(const Race *race, size_t depth, uint64_t work) {
    for (const Contender *contender = race->contenders; contender < race->contenders + race->count;
         contender++)
        if (!contender->retired && has_depth(contender) && may_reach(contender, (double)depth, (double)work))
            return TRUE;
    return FALSE;
}

Proof race_proof(const Race *race) {
    invariant(race->prover);
    return (Proof){race->prover->search, race->prover->method->backward};
}

static void clear_failures(void *data) {
    Race *race = data;
    for (size_t i = 0; i < race->count; i++)
        g_clear_error(&race->contenders[i].failure);
}

static void enter_contenders(Race *race, gboolean certifying) {
    const Method *methods[MOST_METHODS];
    size_t count = choose_methods(race->first_goal, race->query->options->algorithm, certifying, methods);
    race->contenders[0].method = methods[0];
    for (race->count = 1; race->count < count; race->count++) {
        Contender *contender = &race->contenders[race->count];
        contender->method = methods[race->count];
        if (contender->method->setup_work)
            contender->setup_work = contender->method->setup_work(race->first_goal);
        contender->wait_until = HEAD_START + contender->setup_work;
    }
}

Race *race_new(Arena *arena, const Query *query, const Classes *classes, gboolean certifying) {
    Race *race = arena_defer(arena, clear_failures, new_struct(arena, Race));
    race->arena = arena;
    race->query = query;
    race->source = goal_source_new(arena, query, classes);
    race->contenders[0].arena = arena_new(arena);
    race->first_goal = goal_unfold(race->source, race->contenders[0].arena);
    enter_contenders(race, certifying);
    return race;
}
