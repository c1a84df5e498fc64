#include "search/partitioning/partitioning.h"

enum { WORK_PER_WEIGHED_ITEM = 4 };

#define NO_KEYS ((WideRange){{0, 1}, {0, 0}})

static WorkClock *balancer_clock(const Partitioning *balancer) {
    return balancer->tandem.quest.clock;
}

/* A floor weakens what is learnt from failures, and is no help if nothing lies below it. */
static bool start_dealing(Partitioning *balancer, WideRange keys, Error *error) {
    Range64 spreads = squad_spreads(&balancer->tandem.quest.squad, keys);
    const bool may_lie_below = balancer->scales.model->measures.at[0].floor.is_set ||
                               (balancer->has_best && wide_less(balancer->best_key, keys.low));
    if (!may_lie_below && spreads.low <= spreads.high)
        spreads.low = 0;
    balancer->keys = keys;
    balancer->is_waiting = false;
    return tandem_start(&balancer->tandem, balancer->interval, spreads, error);
}

static void lower_keys(Partitioning *balancer, Wide high) {
    Probing *tandem = &balancer->tandem;
    balancer->keys.high = high;
    tandem_lower_ceiling(tandem, squad_spreads(&tandem->quest.squad, balancer->keys).high);
}

static bool is_found_in_order(const Partitioning *balancer) {
    return balancer->tandem.oracle == &balancer->tandem.ranked;
}

/* `key` is set if the weights are read. */
static Progress find_grouping(Partitioning *balancer, bool in_any_order, Wide *key, Error *error) {
    Groups *scales = &balancer->scales;
    const Progress progress = tandem_advance(&balancer->tandem, error);
    bool admits = false;
    if (progress != PROGRESS_FOUND)
        return progress;
    if (!in_any_order && !is_found_in_order(balancer))
        return PROGRESS_PAUSED;
    dealer_show(balancer->tandem.oracle, balancer->object);
    if (!balancer->is_weighed)
        return PROGRESS_FOUND;
    scales_load(scales, balancer->object);
    if (!work_spend(balancer_clock(balancer),
                    WORK_PER_WEIGHED_ITEM * (int64_t)balancer->object->size, error) ||
        !scales_key(scales, key, error))
        return PROGRESS_FAILED;
    if (wide_less(*key, balancer->keys.low) || wide_less(balancer->keys.high, *key))
        return PROGRESS_PAUSED;
    if (!scales_meet_limits(scales, &admits, error))
        return PROGRESS_FAILED;
    return admits ? PROGRESS_FOUND : PROGRESS_PAUSED;
}

bool balancer_start(Partitioning *balancer, Error *error) {
    return start_dealing(balancer, balancer->oracle.keys, error);
}

Progress balancer_advance(Partitioning *balancer, Error *error) {
    Wide key;
    return find_grouping(balancer, false, &key, error);
}

/* ---- As a Oracle ---- */

/* Most readers want one row. So this only looks for the best key, and has its ties streamed. */
static bool find_best_key(Partitioning *balancer, SolutionPool *pool, Error *error) {
    const bool is_whole = !balancer->interval.low && !balancer->interval.high;
    Progress progress = PROGRESS_PAUSED;
    while (progress != PROGRESS_OVER && !balancer->is_waiting) {
        progress = find_grouping(balancer, is_whole, &balancer->best_key, error);
        if (progress == PROGRESS_FAILED)
            return false;
        if (progress != PROGRESS_FOUND)
            continue;
        const bool is_unbeatable = wide_equal(balancer->best_key, pool->band.low);
        pool->band.high = wide_plus(balancer->best_key, -1);
        pool->has_ties = true;
        lower_keys(balancer, is_unbeatable ? balancer->best_key : pool->band.high);
        balancer->is_waiting = is_unbeatable && is_found_in_order(balancer);
    }
    balancer->has_best = pool->has_ties;
    balancer->best_key = wide_plus(pool->band.high, 1);
    return true;
}

static bool fill_pool(Partitioning *balancer, SolutionPool *pool, Error *error) {
    while (!wide_range_is_empty(pool->band)) {
        Wide key = pool->band.low;
        const Progress progress = find_grouping(balancer, false, &key, error);
        if (progress == PROGRESS_PAUSED)
            continue;
        if (progress != PROGRESS_FOUND)
            return progress == PROGRESS_OVER;
        if (!pool_offer(pool, key, balancer->object, error))
            return false;
        lower_keys(balancer, pool->band.high);
    }
    return true;
}

static bool gather_groupings(Oracle *oracle, SolutionPool *pool, Error *error) {
    Partitioning *balancer = (Partitioning *)oracle;
    WorkClock *clock = balancer_clock(balancer);
    const int64_t spent_before = clock->spent;
    if (!start_dealing(balancer, pool->band, error) ||
        !(balancer->has_best ? fill_pool : find_best_key)(balancer, pool, error))
        return false;
    oracle->work = clock->spent - spent_before;
    return work_spend(clock, WORK_BETWEEN_POLLS / 100, error);
}

static bool start_tied_groupings(Oracle *oracle, Wide key, Error *error) {
    Partitioning *balancer = (Partitioning *)oracle;
    return balancer->is_waiting || start_dealing(balancer, (WideRange){key, key}, error);
}

static Progress next_tied_grouping(Oracle *oracle, Object *object, int *kept, Error *error) {
    Partitioning *balancer = (Partitioning *)oracle;
    const bool was_waiting = balancer->is_waiting;
    (void)object; /* which is ours */
    *kept = 0;
    balancer->is_waiting = false;
    return was_waiting ? PROGRESS_FOUND : balancer_advance(balancer, error);
}

/* ---- Opening ---- */

/* About the least spread, if the groups' totals fell at random. */
static double likely_spread(const PartitionInstance *squad, double bits) {
    const Shape *shape = squad->shape;
    const PartitionItem *sorted = squad->by_weight.at;
    const Element quarter = shape->n / 4;
    const double middle_half =
        (double)(sorted[shape->n - 1 - quarter].units - sorted[quarter].units);
    return middle_half * sqrt((double)shape->n / shape->k) * exp2(-bits / (shape->k - 1)) / 2;
}

static void survey_groupings(Partitioning *balancer) {
    const PartitionInstance *squad = &balancer->tandem.quest.squad;
    Oracle *oracle = &balancer->oracle;
    const Range64 spreads = dealer_survey(&balancer->tandem.ranked);
    if (spreads.low > spreads.high) {
        oracle->keys = NO_KEYS;
    } else if (balancer->is_weighed) {
        const WideRange keys = squad_keys(squad, spreads);
        const double bits = balancer->scales.model->space->family->estimate_bits(squad->shape);
        oracle->keys = (WideRange){wide_max(oracle->keys.low, keys.low),
                                   wide_min(oracle->keys.high, keys.high)};
        oracle->first_width = squad_worth(squad, likely_spread(squad, bits));
        oracle->grain =
            fmax(squad_worth(squad, (double)(4 * squad->slack + 1)), oracle->first_width / 8);
    }
}

bool balancer_open(Partitioning *balancer, Model *model, bool is_weighed, WorkClock *clock,
                   Error *error) {
    Oracle *oracle = &balancer->oracle;
    *oracle = (Oracle){gather_groupings, start_tied_groupings, next_tied_grouping, .grain = 1,
                       .least_wanted = 1};
    if (is_weighed) {
        oracle->keys = spread_keys(model);
        oracle->is_real = model->measures.at[0].weights.kind == WEIGHTS_REAL;
    }
    balancer->is_weighed = is_weighed;
    balancer->has_best = balancer->is_waiting = false;
    if (!scales_open(&balancer->scales, model, error))
        return false;
    if (model->space->shape.k < 2)
        return true;
    if (!tandem_open(&balancer->tandem, model, is_weighed, clock, error))
        return false;
    survey_groupings(balancer);
    return true;
}

bool balancer_try_quotas(Partitioning *balancer, Error *error) {
    const Model *model = balancer->scales.model;
    Probing *tandem = &balancer->tandem;
    WorkClock *clock = balancer_clock(balancer);
    Progress progress = PROGRESS_PAUSED;
    if (!balancer->is_weighed || model->quotas.count == 0)
        return true;
    if (!tandem_open(tandem, model, false, clock, error) ||
        !tandem_start(tandem, (LexInterval){0}, (Range64){0, 0}, error))
        return false;
    while (progress == PROGRESS_PAUSED)
        progress = tandem_advance(tandem, error);
    if (progress == PROGRESS_OVER)
        balancer->oracle.keys = NO_KEYS;
    return progress != PROGRESS_FAILED && tandem_open(tandem, model, true, clock, error);
}

void balancer_direct(Partitioning *balancer, LexInterval interval, Object *object) {
    balancer->interval = interval;
    balancer->object = object;
}

void balancer_free(Partitioning *balancer) {
    scales_free(&balancer->scales);
    tandem_free(&balancer->tandem);
}
