#include "search/partitioning/partitioning.h"

enum { WORK_PER_WEIGHED_ITEM = 4 };

/* ---- Opening ---- */

/* About the least spread, if the groups' totals fell at random. */
static double likely_spread(const PartitionInstance *instance, double bits) {
    const Shape *shape = instance->shape;
    const PartitionItem *sorted = instance->by_weight.at;
    const Element quarter = shape->n / 4;
    const double middle_half =
        (double)(sorted[shape->n - 1 - quarter].units - sorted[quarter].units);
    return middle_half * sqrt((double)shape->n / shape->k) * exp2(-bits / (shape->k - 1)) / 2;
}

static bool open_partitioning(Oracle *oracle, Error *error) {
    Partitioning *partitioning = (Partitioning *)oracle;
    const Query *query = &oracle->query;
    Model *model = query->model;
    Probing *probing = &partitioning->probing;
    const PartitionInstance *instance = &probing->problem.instance;
    KeyEstimate *estimate = &oracle->estimate;
    partitioning->is_weighed = query->objective || total_is_bounded(model->totals.at);
    partitioning->has_best = partitioning->is_waiting = partitioning->is_checking_rows = false;
    oracle->least_wanted = 1;
    *estimate = (KeyEstimate){.grain = 1};
    partitioning->first.object.size = 0;
    if (!probing_open(probing, model, partitioning->is_weighed, query->clock, error) ||
        !RESERVE(partitioning->numbers, instance->shape->k, error) ||
        !object_reserve(&partitioning->first, instance->shape->n, error))
        return false;
    const Range64 spreads = group_branching_spreads(&probing->in_order);
    model->is_infeasible = spreads.low > spreads.high;
    if (model->is_infeasible || !partitioning->is_weighed)
        return true;
    if (!objective_open(&partitioning->spread, model, SENSE_BALANCED, NULL, error))
        return false;
    estimate->keys = wide_range_overlap(objective_estimate(&partitioning->spread).keys,
                                        instance_keys(instance, spreads));
    estimate->first_width = instance_worth(
        instance, likely_spread(instance, model->space->family->estimate_bits(instance->shape)));
    estimate->grain = fmax(instance_worth(instance, (double)(4 * instance->scaling.slack + 1)),
                           estimate->first_width / 8);
    model->is_infeasible = wide_range_is_empty(estimate->keys);
    partitioning->is_checking_rows =
        instance->rows && !query->interval.low && !query->interval.high;
    return !partitioning->is_checking_rows ||
           (probing_open(probing, model, false, query->clock, error) &&
            probing_start(probing, (LexInterval){0}, (Range64){0, 0}, error));
}

/* ---- Finding splits ---- */

/* A floor weakens the nogoods, and is no help if nothing lies below it. */
static bool start_splits(Partitioning *partitioning, WideRange keys, Error *error) {
    const Query *query = &partitioning->base.query;
    partitioning->keys = keys;
    partitioning->is_waiting = false;
    if (partitioning->is_checking_rows)
        return true;
    Range64 spreads = instance_spreads(&partitioning->probing.problem.instance, keys);
    const bool may_lie_below =
        query->model->totals.at[0].floor.is_set ||
        (partitioning->has_best && wide_less(partitioning->best_key, keys.low));
    if (!may_lie_below && spreads.low <= spreads.high)
        spreads.low = 0;
    return probing_start(&partitioning->probing, query->interval, spreads, error);
}

static Progress finish_checking_rows(Partitioning *partitioning, Progress progress, Error *error) {
    const Query *query = &partitioning->base.query;
    if (progress == PROGRESS_OVER)
        partitioning->base.estimate.keys = NO_KEYS;
    if (progress != PROGRESS_FOUND)
        return progress;
    partitioning->is_checking_rows = false;
    return pause_unless_failed(
        probing_open(&partitioning->probing, query->model, true, query->clock, error) &&
        start_splits(partitioning, partitioning->keys, error));
}

static void lower_keys(Partitioning *partitioning, Wide high) {
    Probing *probing = &partitioning->probing;
    partitioning->keys.high = high;
    probing_lower_ceiling(probing,
                          instance_spreads(&probing->problem.instance, partitioning->keys).high);
}

static bool is_found_in_order(const Partitioning *partitioning) {
    return partitioning->probing.finder == &partitioning->probing.in_order;
}

/* Takes a short step. `key` is set if the weights are read. */
static Progress find_split(Partitioning *partitioning, bool in_any_order, Wide *key, Error *error) {
    const Query *query = &partitioning->base.query;
    const Progress progress = probing_advance(&partitioning->probing, error);
    bool admits = true;
    if (partitioning->is_checking_rows)
        return finish_checking_rows(partitioning, progress, error);
    if (progress != PROGRESS_FOUND)
        return progress;
    if (!in_any_order && !is_found_in_order(partitioning))
        return PROGRESS_PAUSED;
    group_branching_read(partitioning->probing.finder, query->object);
    if (!is_found_in_order(partitioning))
        blocks_renumber(query->object, NULL, partitioning->numbers.at);
    const bool is_tested =
        total_is_bounded(query->model->totals.at) || query->model->others.count > 0;
    if (partitioning->is_weighed) {
        if (!work_spend(query->clock, WORK_PER_WEIGHED_ITEM * (int64_t)query->object->size,
                        error) ||
            !objective_key(&partitioning->spread, query->object, key, error))
            return PROGRESS_FAILED;
        admits = wide_range_holds(partitioning->keys, *key);
    }
    if (admits && is_tested && !model_admits(query->model, query->object, &admits, error))
        return PROGRESS_FAILED;
    return admits ? PROGRESS_FOUND : PROGRESS_PAUSED;
}

static bool start_splits_in_order(Oracle *oracle, const Wide *key, Error *error) {
    Partitioning *partitioning = (Partitioning *)oracle;
    return partitioning->is_waiting ||
           start_splits(partitioning, key ? (WideRange){*key, *key} : oracle->estimate.keys, error);
}

static Progress next_split_in_order(Oracle *oracle, int *kept, Error *error) {
    Partitioning *partitioning = (Partitioning *)oracle;
    const bool was_waiting = partitioning->is_waiting;
    Wide key;
    *kept = 0;
    partitioning->is_waiting = false;
    if (was_waiting)
        return PROGRESS_FOUND;
    const Object *found = oracle->query.object;
    Object *first = &partitioning->first.object;
    const Progress progress =
        find_split(partitioning, partitioning->takes_any && first->size == 0, &key, error);
    if (progress != PROGRESS_FOUND || !partitioning->takes_any)
        return progress;
    if (first->size > 0)
        return elements_compare(first->at, first->size, found->at, found->size) == 0
                   ? PROGRESS_PAUSED
                   : progress;
    object_copy(first, found);
    return progress;
}

/* ---- A window ---- */

static bool start_splits_window(Oracle *oracle, Error *error) {
    return start_splits((Partitioning *)oracle, oracle->query.pool->window, error);
}

/* Most readers want one row. So until there is one, this is branch and bound for the best key
 * alone: each incumbent ends the window before its key, whose ties are then streamed. */
static Progress seek_best_key(Partitioning *partitioning, SolutionPool *pool, Error *error) {
    const LexInterval *interval = &partitioning->base.query.interval;
    Wide key = pool->window.low;
    const Progress progress =
        find_split(partitioning, !interval->low && !interval->high, &key, error);
    if (progress == PROGRESS_FOUND) {
        if (!pool_note(pool, key, partitioning->base.query.object, error))
            return PROGRESS_FAILED;
        const bool is_unbeatable = wide_equal(key, pool->window.low);
        pool->window.high = wide_plus(key, -1);
        pool->has_many_ties = true;
        lower_keys(partitioning, is_unbeatable ? key : pool->window.high);
        partitioning->is_waiting = is_unbeatable && is_found_in_order(partitioning);
        if (!partitioning->is_waiting)
            return PROGRESS_PAUSED;
    } else if (progress != PROGRESS_OVER) {
        return progress;
    }
    partitioning->has_best = pool->has_many_ties;
    partitioning->best_key = wide_plus(pool->window.high, 1);
    return PROGRESS_OVER;
}

static Progress fill_splits_window(Oracle *oracle, Error *error) {
    Partitioning *partitioning = (Partitioning *)oracle;
    SolutionPool *pool = oracle->query.pool;
    Wide key = pool->window.low;
    if (pool->is_narrowed && !partitioning->is_checking_rows)
        lower_keys(partitioning, pool->window.high);
    pool->is_narrowed &= partitioning->is_checking_rows;
    if (!partitioning->has_best)
        return seek_best_key(partitioning, pool, error);
    if (wide_range_is_empty(pool->window))
        return PROGRESS_OVER;
    const Progress progress = find_split(partitioning, false, &key, error);
    if (progress != PROGRESS_FOUND)
        return progress;
    return pause_unless_failed(pool_offer(pool, key, oracle->query.object, error));
}

const OracleKind partitioning_kind = {open_partitioning, start_splits_in_order, next_split_in_order,
                                      start_splits_window, fill_splits_window};

void partitioning_free(Partitioning *partitioning) {
    probing_free(&partitioning->probing);
    RELEASE(partitioning->first.memory);
    RELEASE(partitioning->numbers);
}
