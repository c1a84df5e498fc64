#include "search/goal.h"

#include "core/limits.h"

#include <stdlib.h>

bool goal_open(Goal *goal, const Space *space, int measure_count, Problem *problem) {
    goal->space = space;
    goal->measure_count = 0;
    goal->quotas.count = 0;
    goal->edition++;
    if (measure_count > 0 && !RESERVE_ZEROED(goal->measures, measure_count - 1, problem))
        return false;
    goal->measure_count = measure_count;
    for (int i = 0; i < measure_count; i++)
        goal->measures.at[i].has_pool = false;
    return true;
}

void goal_reset(Goal *goal) {
    goal->sizes = goal->space->sizes;
    goal->bounded = 0;
    goal->is_hopeless = false;
    for (int i = 0; i < goal->measure_count; i++) {
        Measure *measure = &goal->measures.at[i];
        measure->floor.is_set = measure->ceiling.is_set = false;
        measure->target_count = 0;
    }
}

/* ---- Limits, as SQL has them ---- */

/* `side` is 1 for a floor and -1 for a ceiling. */
static bool limit_admits(const Limit *limit, int side, Total total) {
    return !limit->is_set || side * total_compare(total, limit->value) >= limit->is_strict;
}

void goal_raise_floor(Goal *goal, int measure, Total floor, bool is_strict) {
    Limit *limit = &goal->measures.at[measure].floor;
    if (limit_admits(limit, 1, floor))
        *limit = (Limit){floor, true, is_strict};
    goal->bounded |= 1U << measure;
}

void goal_lower_ceiling(Goal *goal, int measure, Total ceiling, bool is_strict) {
    Limit *limit = &goal->measures.at[measure].ceiling;
    if (limit_admits(limit, -1, ceiling))
        *limit = (Limit){ceiling, true, is_strict};
    goal->bounded |= 1U << measure;
}

bool goal_add_target(Goal *goal, int measure, Total target, Problem *problem) {
    Measure *own = &goal->measures.at[measure];
    if (!RESERVE(own->targets, own->target_count, problem))
        return false;
    own->targets.at[own->target_count++] = target;
    return true;
}

bool goal_total(Goal *goal, int measure, const Object *object, Total *total, Problem *problem) {
    int culprit = 0;
    if (weights_total(&goal->measures.at[measure].weights, object, total, &culprit))
        return true;
    goal->overflow = (Overflow){measure, culprit, object->at[culprit]};
    return FAIL(problem, "%s overflow", total->is_real ? "floating-point" : "integer");
}

bool measure_admits(const Measure *measure, Total total) {
    return limit_admits(&measure->floor, 1, total) && limit_admits(&measure->ceiling, -1, total);
}

bool goal_admits(Goal *goal, const Object *object, bool *admits, Problem *problem) {
    *admits = goal->quotas.count == 0 || quotas_admit(&goal->quotas, object);
    for (unsigned left = goal->bounded; left && *admits; left &= left - 1) {
        const int measure = __builtin_ctz(left);
        Total total;
        if (!goal_total(goal, measure, object, &total, problem))
            return false;
        *admits = measure_admits(&goal->measures.at[measure], total);
    }
    return true;
}

/* ---- Spans, for a search ---- */

static bool spans_append(Spans *spans, Span span, Problem *problem) {
    if (!RESERVE(spans->list, spans->count, problem))
        return false;
    if (span.low <= span.high)
        spans->list.at[spans->count++] = span;
    return true;
}

int64_t spans_widest(const Spans *spans) {
    int64_t widest = 0;
    for (size_t i = 0; i < spans->count; i++)
        widest = GREATER(widest, spans->list.at[i].high - spans->list.at[i].low);
    return widest;
}

static int compare_spans(const void *a, const void *b) {
    return THREE_WAY(((const Span *)a)->low, ((const Span *)b)->low);
}

static void spans_merge(Spans *spans) {
    Span *list = spans->list.at;
    if (spans->count < 2)
        return;
    qsort(list, spans->count, sizeof *list, compare_spans);
    size_t last = 0;
    for (size_t i = 1; i < spans->count; i++) {
        if (list[i].low <= list[last].high + 1)
            list[last] = span_union(list[last], list[i]);
        else
            list[++last] = list[i];
    }
    spans->count = last + 1;
}

static bool allow(const Goal *goal, Measure *measure, Limit floor, Limit ceiling,
                  Problem *problem) {
    const Pool *pool = &measure->pool;
    Span span = ALL_UNITS;
    if (floor.is_set)
        span.low = pool_units_at_least(pool, floor.value, floor.is_strict);
    if (ceiling.is_set)
        span.high = pool_units_at_most(pool, ceiling.value, ceiling.is_strict);
    if (floor.is_set && ceiling.is_set && total_compare(floor.value, ceiling.value) == 0 &&
        pool_steps_over(pool, goal->sizes, floor.value))
        return true;
    return spans_append(&measure->allowed, pool_snap(pool, goal->sizes, span), problem);
}

static bool find_spans(const Goal *goal, Measure *measure, Problem *problem) {
    measure->allowed.count = measure->wanted.count = 0;
    if (measure->target_count == 0 &&
        !allow(goal, measure, measure->floor, measure->ceiling, problem))
        return false;
    for (size_t i = 0; i < measure->target_count; i++) {
        const Limit target = {measure->targets.at[i], true, false};
        if (measure_admits(measure, target.value) && !allow(goal, measure, target, target, problem))
            return false;
    }
    spans_merge(&measure->allowed);
    for (size_t i = 0; i < measure->allowed.count; i++)
        if (!spans_append(&measure->wanted, measure->allowed.list.at[i], problem))
            return false;
    return true;
}

bool goal_zoom(Goal *goal, int index, int side, double reach, Problem *problem) {
    Measure *measure = &goal->measures.at[index];
    const bool was_zoomed = measure->pool.zoom.side != 0;
    measure->has_pool = pool_zoom(&measure->pool, goal->space, side, reach, goal->watch, problem);
    goal->edition += was_zoomed || measure->pool.zoom.side != 0;
    return measure->has_pool && find_spans(goal, measure, problem);
}

bool measure_sees_wanted(const Measure *measure) {
    const Span wanted = spans_hull(&measure->wanted);
    const Zoom *zoom = &measure->pool.zoom;
    return zoom_sees(zoom, zoom->side > 0 ? wanted.high : wanted.low);
}

/* On the end that a limit keeps the totals near, if one does. */
static bool zoom_on_limits(Goal *goal, int index, Problem *problem) {
    const Measure *measure = &goal->measures.at[index];
    for (int side = 1; side >= -1; side -= 2) {
        const Limit *limit = side > 0 ? &measure->ceiling : &measure->floor;
        const double reach =
            limit->value.is_real ? limit->value.real : (double)limit->value.integer;
        if (!limit->is_set)
            continue;
        if (!goal_zoom(goal, index, side, reach, problem))
            return false;
        if (measure->pool.zoom.side != 0 && measure_sees_wanted(measure))
            return true;
    }
    return goal_zoom(goal, index, 0, 0, problem);
}

static bool has_unmeetable_label(const Quotas *quotas) {
    for (int32_t i = 0; quotas->count > 0 && i < quotas->label_count; i++) {
        const QuotaLabel *label = &quotas->labels.at[i];
        if (label->picks.low > (label->carriers > 0 ? label->picks.high : 0))
            return true;
    }
    return false;
}

static bool open_pool(const Goal *goal, Measure *measure, Problem *problem) {
    enum { WORK_PER_POOLED_WEIGHT = 20 };
    const int64_t work = WORK_PER_POOLED_WEIGHT * (int64_t)measure->weights.stored.capacity;
    measure->has_pool = pool_open(&measure->pool, goal->space, &measure->weights, problem);
    return measure->has_pool && watch_if_any(goal->watch, work, problem);
}

bool goal_ready(Goal *goal, bool is_ordered, Problem *problem) {
    size_t pooled = 0;
    goal->pruning_count = 0;
    goal->is_exact = true;
    goal->is_hopeless |= has_unmeetable_label(&goal->quotas);
    for (int i = 0; i < goal->measure_count; i++) {
        Measure *measure = &goal->measures.at[i];
        const bool is_bounded = goal->bounded >> i & 1;
        measure->prunes = is_bounded || (is_ordered && i == 0);
        if (!measure->prunes)
            continue;
        pooled += measure->weights.stored.capacity;
        measure->prunes = goal->pruning_count == 0 || pooled <= MAX_POOLED_WEIGHTS;
        goal->is_exact &= measure->prunes;
        if (!measure->prunes)
            continue;
        if (!measure->has_pool && !open_pool(goal, measure, problem))
            return false;
        if (!(pool_is_exact(&measure->pool) ? find_spans(goal, measure, problem)
                                            : zoom_on_limits(goal, i, problem)))
            return false;
        goal->pruning_count++;
        goal->is_exact &= !is_bounded || pool_is_exact(&measure->pool);
        goal->is_hopeless |= measure->allowed.count == 0;
    }
    return true;
}

bool goal_want(Goal *goal, const Span *spans, int count, Problem *problem) {
    Measure *measure = &goal->measures.at[0];
    measure->wanted.count = 0;
    for (int i = 0; i < count; i++) {
        for (size_t j = 0; j < measure->allowed.count; j++) {
            const Span shared = span_overlap(spans[i], measure->allowed.list.at[j]);
            if (!spans_append(&measure->wanted, pool_snap(&measure->pool, goal->sizes, shared),
                              problem))
                return false;
        }
    }
    spans_merge(&measure->wanted);
    return true;
}

void goal_free(Goal *goal) {
    for (size_t i = 0; i < goal->measures.capacity; i++) {
        Measure *measure = &goal->measures.at[i];
        weights_free(&measure->weights);
        RELEASE(measure->targets);
        pool_free(&measure->pool);
        RELEASE(measure->allowed.list);
        RELEASE(measure->wanted.list);
    }
    RELEASE(goal->measures);
    quotas_free(&goal->quotas);
}
