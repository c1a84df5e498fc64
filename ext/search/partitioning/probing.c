#include "search/partitioning/probing.h"

#include "core/limits.h"

#include <stdlib.h>

enum { PROBE_SHARE = 3, DELAY_PER_PLACE = 400 };

static int compare_difficulty(const void *a, const void *b) {
    const PartitionItem *first = a;
    const PartitionItem *second = b;
    if (first->units != second->units)
        return THREE_WAY(second->units, first->units);
    if (first->column.count != second->column.count)
        return THREE_WAY(second->column.count, first->column.count);
    return first->kind != second->kind ? THREE_WAY(first->kind, second->kind)
                                       : THREE_WAY(first->item, second->item);
}

/* Sets the usual order: first the items farthest from the middle weight, or where sizes are free
 * the heaviest. Among those, the items in the most rows may come first. */
static bool sort_items(Probing *probing, GroupBranching *branching, bool by_rows, Error *error) {
    const PartitionInstance *instance = &probing->problem.instance;
    const Element n = instance->shape->n;
    const int64_t middle = instance->by_weight.at[instance->has_free_sizes ? 0 : n / 2].units;
    if (!RESERVE(probing->distances, n, error))
        return false;
    PartitionItem *distances = probing->distances.at;
    for (Element i = 0; i < n; i++) {
        distances[i] = by_rows ? instance->items.at[i] : (PartitionItem){.item = i};
        distances[i].units = llabs(instance->items.at[i].units - middle);
    }
    qsort(distances, (size_t)n, sizeof *distances, compare_difficulty);
    for (Element i = 0; i < n; i++)
        branching->orders[ITEMS_USUAL].at[i] = distances[i].item;
    return true;
}

bool probing_open(Probing *probing, const Model *model, bool is_weighed, WorkClock *clock,
                  Error *error) {
    PartitionProblem *problem = &probing->problem;
    const PartitionInstance *instance = &problem->instance;
    problem->clock = clock;
    group_branching_free(&probing->probe);
    probing->has_probe = false;
    if (!instance_open(&problem->instance, model, is_weighed, error))
        return false;
    /* The last two groups of a weighed split meet in the middle whatever the order of the items, so
     * they need no probe. Nor is there one if it would not fit. */
    probing->unprobed_levels = completion_bytes(instance) > MAX_COMPLETION_BYTES
                                   ? instance->shape->k
                               : is_weighed ? 2
                                            : 1;
    problem->capacity = instance->capacity;
    if (!spread_bound_open(&problem->bound, instance, error) ||
        !capacity_bound_open(&problem->fit, instance, error) ||
        !state_nogoods_open(&problem->nogoods, instance, error) ||
        !group_branching_open(&probing->in_order, problem, error))
        return false;
    return !instance->has_free_sizes || sort_items(probing, &probing->in_order, false, error);
}

static void stop_probe(Probing *probing, int proved_levels) {
    probing->proved_levels = proved_levels;
    probing->is_probing = false;
}

/* An easy search needs no probe. */
static void delay_probe(Probing *probing) {
    const Shape *shape = probing->problem.instance.shape;
    probing->credit = -(int64_t)DELAY_PER_PLACE * PROBE_SHARE * shape->n * shape->k;
}

bool probing_start(Probing *probing, LexInterval interval, Range64 spreads, Error *error) {
    probing->problem.spreads = spreads;
    nogoods_forget(&probing->problem.nogoods.cache);
    stop_probe(probing, 0);
    delay_probe(probing);
    return group_branching_start(&probing->in_order, interval, error);
}

void probing_lower_ceiling(Probing *probing, int64_t ceiling) {
    if (ceiling < probing->problem.spreads.high)
        stop_probe(probing, 0);
    probing->problem.spreads.high = ceiling;
}

void probing_lower_capacity(Probing *probing, int64_t capacity) {
    if (capacity < probing->problem.capacity)
        stop_probe(probing, 0);
    probing->problem.capacity = capacity;
}

/* ---- The probe ---- */

static bool open_probe(Probing *probing, Error *error) {
    const PartitionInstance *instance = &probing->problem.instance;
    const Element n = instance->shape->n;
    Elements *orders = probing->probe.orders;
    if (!group_branching_open(&probing->probe, &probing->problem, error) ||
        !RESERVE(orders[ITEMS_LIGHTEST_FIRST], n, error) ||
        !RESERVE(orders[ITEMS_HEAVIEST_FIRST], n, error) ||
        !RESERVE(orders[ITEMS_BY_DEGREE], n, error) ||
        !conflicts_open(&probing->problem.conflicts, n, error) ||
        !sort_items(probing, &probing->probe, true, error))
        return false;
    for (Element i = 0; i < n; i++)
        orders[ITEMS_LIGHTEST_FIRST].at[i] = orders[ITEMS_HEAVIEST_FIRST].at[n - 1 - i] =
            instance->by_weight.at[i].item;
    probing->probe.may_change_order = instance->widest > 0 || instance->rows;
    probing->probe.needs_only_one = true;
    return probing->has_probe = true;
}

static Progress advance_probe(Probing *probing, Error *error) {
    if (!probing->is_probing && !((probing->has_probe || open_probe(probing, error)) &&
                                  group_branching_start_from(&probing->probe, &probing->in_order,
                                                             probing->proved_levels, error)))
        return PROGRESS_FAILED;
    probing->is_probing = true;
    const Progress progress = group_branching_advance(&probing->probe, error);
    if (progress == PROGRESS_FOUND)
        stop_probe(probing, probing->proved_levels + 1);
    if (progress != PROGRESS_OVER)
        return progress;
    probing->is_probing = false;
    return pause_unless_failed(leave_levels(&probing->in_order, probing->proved_levels, error));
}

static Progress advance_in_order(Probing *probing, Error *error) {
    const Progress progress = group_branching_advance(&probing->in_order, error);
    const int levels = probing->in_order.depth + 1;
    if (progress == PROGRESS_FOUND || levels <= probing->proved_levels)
        stop_probe(probing, levels);
    if (progress == PROGRESS_FOUND)
        delay_probe(probing);
    return progress;
}

Progress probing_advance(Probing *probing, Error *error) {
    WorkClock *clock = probing->problem.clock;
    const int64_t spent_before = clock->spent;
    const bool is_probes_turn =
        probing->credit > 0 && probing->proved_levels < LESSER(probing->in_order.depth + 1,
                                                               split_shape(&probing->in_order)->k -
                                                                   probing->unprobed_levels);
    const Progress progress = (is_probes_turn ? advance_probe : advance_in_order)(probing, error);
    probing->finder = is_probes_turn ? &probing->probe : &probing->in_order;
    work_count(clock, is_probes_turn ? "probing.work" : "partitioning.work",
               clock->spent - spent_before);
    probing->credit += (clock->spent - spent_before) * (is_probes_turn ? -1 : PROBE_SHARE);
    return progress;
}

void probing_free(Probing *probing) {
    conflicts_free(&probing->problem.conflicts);
    RELEASE(probing->problem.instance.items);
    RELEASE(probing->problem.instance.by_weight);
    spread_bound_free(&probing->problem.bound);
    RELEASE(probing->problem.nogoods.counters);
    RELEASE(probing->problem.nogoods.cache.slots);
    RELEASE(probing->problem.fit.weights);
    RELEASE(probing->distances);
    group_branching_free(&probing->in_order);
    group_branching_free(&probing->probe);
}
