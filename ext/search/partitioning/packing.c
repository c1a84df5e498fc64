#include "search/partitioning/packing.h"

enum { WORK_PER_PACKED_ITEM = 20, PACKING_PROBE_DELAY = 200000, FIRST_WINDOWS_PER_WEIGHT = 1024 };

static Sense packing_sense(const Packing *packing) {
    const Objective *objective = packing->base.query.objective;
    return objective ? objective->sense : SENSE_NONE;
}

/* ---- From keys to limits ---- */

static WideRange keys_wanted(const Packing *packing, Sense sense) {
    WideRange keys = split_keys_allowed(packing->base.query.model, sense);
    if (sense == packing_sense(packing))
        keys.high = wide_min(keys.high, packing->keys.high);
    return keys;
}

/* Sets the ceilings, and returns the numbers of groups that they leave. */
static Range want_packings(Packing *packing, WideRange keys) {
    PartitionProblem *problem = &packing->probing.problem;
    const PartitionInstance *instance = &problem->instance;
    Range64 spreads = {0, instance->widest};
    int64_t capacity = instance->capacity;
    Range groups = instance->free_sizes.groups;
    packing->keys = keys;
    if (packing->is_weighed) {
        spreads = instance_spreads(instance, keys_wanted(packing, SENSE_BALANCED));
        capacity = LESSER(capacity,
                          instance_capacity(instance, keys_wanted(packing, SENSE_LIGHTEST).high));
    }
    problem->spreads.low = spreads.low;
    probing_lower_ceiling(&packing->probing, spreads.high);
    probing_lower_capacity(&packing->probing, capacity);
    if (packing_sense(packing) == SENSE_FEWEST)
        groups = range_overlap(groups, (Range){(Element)wide_clamp(keys.low, INT32_MAX),
                                               (Element)wide_clamp(keys.high, INT32_MAX)});
    if (capacity_bound_applies(instance, capacity)) {
        capacity_bound_load(&problem->fit, NULL, capacity);
        groups.low = GREATER(groups.low, capacity_least_groups(&problem->fit));
    }
    const bool is_hopeless = spreads.low > spreads.high || capacity < LESSER(instance->total, 0);
    return is_hopeless || wide_range_is_empty(keys) ? (Range){1, 0} : groups;
}

/* ---- Opening ---- */

static WideRange estimate_packing_keys(Packing *packing, Range groups) {
    PartitionInstance *instance = &packing->probing.problem.instance;
    GroupBranching *root = &packing->probing.in_order;
    const bool is_one_number = groups.low == groups.high && groups.low > 1;
    if (packing_sense(packing) == SENSE_FEWEST)
        return (WideRange){wide_of(groups.low), wide_of(groups.high)};
    if (is_one_number)
        instance_set_groups(instance, groups.low);
    if (packing_sense(packing) == SENSE_BALANCED)
        return instance_keys(instance, is_one_number ? group_branching_spreads(root)
                                                     : (Range64){0, instance->widest});
    int64_t least = divide_up(instance->total, instance->total < 0 ? groups.low : groups.high);
    if (is_one_number)
        least = group_branching_heaviest(root);
    else if (instance->by_weight.at[0].units >= 0)
        least = GREATER(least, instance->by_weight.at[instance->shape->n - 1].units);
    return (WideRange){instance_heaviest_key(instance, least),
                       instance_keys(instance, (Range64){0, instance->widest}).high};
}

static bool open_packing(Oracle *oracle, Error *error) {
    Packing *packing = (Packing *)oracle;
    Model *model = oracle->query.model;
    const PartitionInstance *instance = &packing->probing.problem.instance;
    const Element n = model->space->shape.n;
    const Sense sense = packing_sense(packing);
    KeyEstimate *estimate = &oracle->estimate;
    packing->is_weighed = sense == SENSE_BALANCED || sense == SENSE_LIGHTEST ||
                          total_is_bounded(&model->totals.at[0]) ||
                          total_is_bounded(&model->totals.at[1]);
    oracle->least_wanted = 1;
    *estimate = (KeyEstimate){.grain = 1};
    if (!probing_open(&packing->probing, model, packing->is_weighed, oracle->query.clock, error) ||
        !RESERVE(packing->numbers, n, error) || !object_reserve(&packing->best, n, error) ||
        !object_reserve(&packing->resumed, n, error))
        return false;
    if (sense != SENSE_NONE)
        estimate->keys = split_keys_allowed(model, sense);
    const Range groups = want_packings(packing, estimate->keys);
    model->is_infeasible = groups.low > groups.high;
    if (model->is_infeasible || sense == SENSE_NONE)
        return true;
    estimate->keys = wide_range_overlap(estimate->keys, estimate_packing_keys(packing, groups));
    model->is_infeasible = wide_range_is_empty(estimate->keys);
    if (sense != SENSE_FEWEST) {
        estimate->grain = instance_worth(instance, (double)(4 * instance->scaling.slack + 1));
        estimate->first_width =
            instance_worth(instance, (double)instance->widest / n / FIRST_WINDOWS_PER_WEIGHT);
    }
    return true;
}

/* ---- Branching by group ---- */

/* More groups make it easier to keep them all light, and fewer to keep them equal. With no
 * objective, more make it easier to meet rows that no empty group breaks. */
static bool counts_down(const Packing *packing) {
    const LinearRows *rows = &packing->base.query.model->rows;
    return packing_sense(packing) == SENSE_LIGHTEST ||
           (packing_sense(packing) == SENSE_NONE && rows->count > 0 && rows->violated_count == 0);
}

static bool is_best(const Packing *packing, const Object *split) {
    const Object *best = &packing->best.object;
    return elements_compare(best->at, best->size, split->at, split->size) == 0;
}

/* The best split came out of turn, so the others then start from the beginning. */
static void resume_from(Packing *packing, const Object *row) {
    Object *resumed = &packing->resumed.object;
    resumed->size = 0;
    if (!row || packing->goes_by_rank || is_best(packing, row))
        return;
    const Element groups = object_entries(packing->base.query.model->space->family, row);
    const Range left = counts_down(packing) ? (Range){0, groups} : (Range){groups, INT32_MAX};
    const bool has_number = packing->groups.low <= groups && groups <= packing->groups.high;
    packing->groups = range_overlap(packing->groups, left);
    if (!has_number)
        return;
    object_copy(resumed, row);
    blocks_renumber(resumed, packing->probing.in_order.orders[ITEMS_USUAL].at, packing->numbers.at);
}

/* One group needs no search. */
static Progress start_next_number(Packing *packing, Error *error) {
    Probing *probing = &packing->probing;
    Object *split = packing->base.query.object;
    if (packing->groups.low > packing->groups.high)
        return PROGRESS_OVER;
    const Element groups = counts_down(packing) ? packing->groups.high-- : packing->groups.low++;
    if (groups == 1) {
        split->size = probing->problem.instance.shape->n;
        for (int i = 0; i < split->size; i++)
            split->at[i] = 1;
        packing->resumed.object.size = 0;
        return PROGRESS_FOUND;
    }
    const LexInterval rest = {.low = packing->resumed.object.size > 0 ? &packing->resumed.object
                                                                      : NULL};
    instance_set_groups(&probing->problem.instance, groups);
    packing->is_within_number = true;
    return pause_unless_failed(probing_start(probing, rest, probing->problem.spreads, error) &&
                               work_spend(probing->problem.clock, 0, error));
}

static Progress advance_by_group(Packing *packing, bool in_any_order, Error *error) {
    Probing *probing = &packing->probing;
    if (!packing->is_within_number)
        return start_next_number(packing, error);
    const Progress progress = probing_advance(probing, error);
    if (progress == PROGRESS_OVER) {
        packing->is_within_number = false;
        packing->resumed.object.size = 0;
        return PROGRESS_PAUSED;
    }
    if (progress != PROGRESS_FOUND)
        return progress;
    if (!in_any_order && probing->finder != &probing->in_order)
        return PROGRESS_PAUSED;
    group_branching_read(probing->finder, packing->base.query.object);
    blocks_renumber(packing->base.query.object, NULL, packing->numbers.at);
    return PROGRESS_FOUND;
}

/* ---- Finding packings ---- */

static bool start_packings(Packing *packing, WideRange keys, Error *error) {
    const Query *query = &packing->base.query;
    packing->groups = want_packings(packing, keys);
    packing->is_within_number = false;
    packing->is_probing = true;
    packing->credit = packing->groups.low > packing->groups.high ? 1 : -PACKING_PROBE_DELAY;
    resume_from(packing, query->interval.low);
    return !packing->goes_by_rank || packing->groups.low > packing->groups.high ||
           item_branching_start(&packing->by_item, &packing->probing.problem, query->model->space,
                                packing->groups, query->interval, error);
}

/* The two searches take turns until either finds something. */
static Progress advance_by_item(Packing *packing, Error *error) {
    const Query *query = &packing->base.query;
    const int64_t spent_before = query->clock->spent;
    const bool is_probes_turn = packing->is_probing && packing->credit > 0;
    const Progress progress = is_probes_turn
                                  ? advance_by_group(packing, true, error)
                                  : item_branching_advance(&packing->by_item, query->object, error);
    packing->credit += (query->clock->spent - spent_before) * (is_probes_turn ? -1 : 1);
    bool admits = progress == PROGRESS_FOUND;
    if (admits && is_probes_turn && !model_admits(query->model, query->object, &admits, error))
        return PROGRESS_FAILED;
    packing->is_probing &= !admits;
    return progress == PROGRESS_FOUND && is_probes_turn ? PROGRESS_PAUSED : progress;
}

/* Takes a short step. `key` is set if there is an objective. */
static Progress find_packing(Packing *packing, bool in_any_order, Wide *key, Error *error) {
    const Query *query = &packing->base.query;
    const Progress progress = packing->goes_by_rank
                                  ? advance_by_item(packing, error)
                                  : advance_by_group(packing, in_any_order, error);
    bool admits = true;
    if (progress != PROGRESS_FOUND)
        return progress;
    const int64_t work =
        WORK_PER_PACKED_ITEM * ((int64_t)query->object->size + query->model->rows.entry_count);
    if (!work_spend(query->clock, work, error) ||
        !model_admits(query->model, query->object, &admits, error) ||
        (admits && query->objective && !objective_key(query->objective, query->object, key, error)))
        return PROGRESS_FAILED;
    return admits && (!query->objective || wide_range_holds(packing->keys, *key)) ? PROGRESS_FOUND
                                                                                  : PROGRESS_PAUSED;
}

static bool start_packings_in_order(Oracle *oracle, const Wide *key, Error *error) {
    return start_packings((Packing *)oracle, key ? (WideRange){*key, *key} : oracle->estimate.keys,
                          error);
}

static Progress next_packing_in_order(Oracle *oracle, int *kept, Error *error) {
    Packing *packing = (Packing *)oracle;
    Wide key;
    *kept = 0;
    if (packing->is_best_waiting) {
        packing->is_best_waiting = false;
        object_copy(oracle->query.object, &packing->best.object);
        return PROGRESS_FOUND;
    }
    const Progress progress = find_packing(packing, false, &key, error);
    return progress == PROGRESS_FOUND && is_best(packing, oracle->query.object) ? PROGRESS_PAUSED
                                                                                : progress;
}

/* ---- The best key ---- */

/* First any split at all, then one that meets the bound, and then halfway. A ceiling that fails is
 * often close to the best, so the next attempt is to prove that. Numbers of groups are just counted
 * up. */
static WideRange next_attempt(const Packing *packing) {
    WideRange keys = packing->base.estimate.keys;
    if (packing_sense(packing) == SENSE_FEWEST)
        return (WideRange){keys.low, keys.low};
    if (packing->best.object.size == 0)
        return keys;
    keys.high = wide_plus(packing->best_key, -1);
    if (packing->attempts == 0)
        keys.high = keys.low;
    else if (packing->attempts > 0)
        keys.high = wide_half(wide_add(keys.low, keys.high));
    return keys;
}

static void keep_best(Packing *packing, Wide key, const Object *split) {
    packing->attempts = packing->best.object.size > 0;
    packing->is_attempting &= wide_less(packing->keys.high, key);
    packing->best_key = key;
    object_copy(&packing->best.object, split);
}

/* The improvement loop may have done better. */
static void adopt_incumbent(Packing *packing, const Incumbents *incumbents) {
    if (!incumbents || incumbents->count == 0 ||
        (packing->best.object.size > 0 &&
         !wide_less(incumbents->entries.at[0].key, packing->best_key)))
        return;
    const Object split = incumbents_member(incumbents, 0);
    keep_best(packing, incumbents->entries.at[0].key, &split);
}

/* Ends the window whenever the lowest key rises. */
static Progress seek_best_packing(Packing *packing, SolutionPool *pool, Error *error) {
    WideRange *keys = &packing->base.estimate.keys;
    const Object *split = packing->base.query.object;
    Wide key = keys->low;
    adopt_incumbent(packing, pool->incumbents);
    if (wide_less(pool->window.low, keys->low))
        return PROGRESS_OVER;
    if (packing->best.object.size > 0 && wide_equal(packing->best_key, keys->low)) {
        packing->has_proved_best = packing->is_best_waiting = true;
        pool_yield_first_key(pool);
        return PROGRESS_OVER;
    }
    if (!packing->is_attempting) {
        packing->is_attempting = true;
        return pause_unless_failed(start_packings(packing, next_attempt(packing), error));
    }
    const Progress progress = find_packing(packing, true, &key, error);
    if (progress == PROGRESS_FOUND) {
        keep_best(packing, key, split);
        return pause_unless_failed(pool_note(pool, key, split, error));
    }
    if (progress != PROGRESS_OVER)
        return progress;
    keys->low = wide_plus(packing->keys.high, 1);
    packing->attempts = packing->attempts == 0 ? 1 : -1;
    packing->is_attempting = false;
    return PROGRESS_PAUSED;
}

/* ---- A window ---- */

static bool start_packings_window(Oracle *oracle, Error *error) {
    Packing *packing = (Packing *)oracle;
    return !packing->has_proved_best || start_packings(packing, oracle->query.pool->window, error);
}

static Progress fill_packings_window(Oracle *oracle, Error *error) {
    Packing *packing = (Packing *)oracle;
    SolutionPool *pool = oracle->query.pool;
    Wide key = pool->window.low;
    if (!packing->has_proved_best)
        return seek_best_packing(packing, pool, error);
    if (wide_range_is_empty(pool->window))
        return PROGRESS_OVER;
    if (pool->is_narrowed)
        packing->groups = range_overlap(packing->groups, want_packings(packing, pool->window));
    pool->is_narrowed = false;
    const Progress progress = find_packing(packing, false, &key, error);
    return progress == PROGRESS_FOUND
               ? pause_unless_failed(pool_offer(pool, key, oracle->query.object, error))
               : progress;
}

const OracleKind packing_kind = {open_packing, start_packings_in_order, next_packing_in_order,
                                 start_packings_window, fill_packings_window};

void packing_free(Packing *packing) {
    probing_free(&packing->probing);
    item_branching_free(&packing->by_item);
    RELEASE(packing->numbers);
    RELEASE(packing->resumed.memory);
    RELEASE(packing->best.memory);
}
