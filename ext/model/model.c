#include "model/model.h"

#include "core/limits.h"

#include <stdlib.h>

bool model_open(Model *model, const Space *space, int measure_count, Error *error) {
    model->space = space;
    model->measure_count = 0;
    model->quotas.count = 0;
    model->edition++;
    if (measure_count > 0 && !RESERVE_ZEROED(model->measures, measure_count - 1, error))
        return false;
    model->measure_count = measure_count;
    for (int i = 0; i < measure_count; i++)
        model->measures.at[i].has_suffixes = false;
    return true;
}

void model_reset(Model *model) {
    model->sizes = model->space->sizes;
    model->bounded = 0;
    model->is_infeasible = false;
    for (int i = 0; i < model->measure_count; i++) {
        TotalConstraint *measure = &model->measures.at[i];
        measure->floor.is_set = measure->ceiling.is_set = false;
        measure->target_count = 0;
    }
}

/* ---- Limits, as SQL has them ---- */

/* `side` is 1 for a floor and -1 for a ceiling. */
static bool limit_admits(const Bound *limit, int side, Total total) {
    return !limit->is_set || side * total_compare(total, limit->value) >= limit->is_strict;
}

void model_raise_floor(Model *model, int measure, Total floor, bool is_strict) {
    Bound *limit = &model->measures.at[measure].floor;
    if (limit_admits(limit, 1, floor))
        *limit = (Bound){floor, true, is_strict};
    model->bounded |= 1U << measure;
}

void model_lower_ceiling(Model *model, int measure, Total ceiling, bool is_strict) {
    Bound *limit = &model->measures.at[measure].ceiling;
    if (limit_admits(limit, -1, ceiling))
        *limit = (Bound){ceiling, true, is_strict};
    model->bounded |= 1U << measure;
}

bool model_add_target(Model *model, int measure, Total target, Error *error) {
    TotalConstraint *own = &model->measures.at[measure];
    if (!RESERVE(own->targets, own->target_count, error))
        return false;
    own->targets.at[own->target_count++] = target;
    return true;
}

bool model_total(Model *model, int measure, const Object *object, Total *total, Error *error) {
    int culprit = 0;
    if (weights_total(&model->measures.at[measure].weights, object, total, &culprit))
        return true;
    model->overflow = (Overflow){measure, culprit, object->at[culprit]};
    return FAIL(error, "%s overflow", total->is_real ? "floating-point" : "integer");
}

bool measure_admits(const TotalConstraint *measure, Total total) {
    return limit_admits(&measure->floor, 1, total) && limit_admits(&measure->ceiling, -1, total);
}

bool model_admits(Model *model, const Object *object, bool *admits, Error *error) {
    *admits = model->quotas.count == 0 || quotas_admit(&model->quotas, object);
    for (unsigned left = model->bounded; left && *admits; left &= left - 1) {
        const int measure = __builtin_ctz(left);
        Total total;
        if (!model_total(model, measure, object, &total, error))
            return false;
        *admits = measure_admits(&model->measures.at[measure], total);
    }
    return true;
}

/* ---- RangeSet, for a search ---- */

static bool spans_append(RangeSet *spans, Range64 span, Error *error) {
    if (!RESERVE(spans->list, spans->count, error))
        return false;
    if (span.low <= span.high)
        spans->list.at[spans->count++] = span;
    return true;
}

int64_t spans_widest(const RangeSet *spans) {
    int64_t widest = 0;
    for (size_t i = 0; i < spans->count; i++)
        widest = GREATER(widest, spans->list.at[i].high - spans->list.at[i].low);
    return widest;
}

static int compare_spans(const void *a, const void *b) {
    return THREE_WAY(((const Range64 *)a)->low, ((const Range64 *)b)->low);
}

static void spans_merge(RangeSet *spans) {
    Range64 *list = spans->list.at;
    if (spans->count < 2)
        return;
    qsort(list, spans->count, sizeof *list, compare_spans);
    size_t last = 0;
    for (size_t i = 1; i < spans->count; i++) {
        if (list[i].low <= list[last].high + 1)
            list[last] = range64_union(list[last], list[i]);
        else
            list[++last] = list[i];
    }
    spans->count = last + 1;
}

static bool allow(const Model *model, TotalConstraint *measure, Bound floor, Bound ceiling,
                  Error *error) {
    const SuffixBounds *suffixes = &measure->suffixes;
    Range64 span = ALL_UNITS;
    if (floor.is_set)
        span.low = suffixes_units_at_least(suffixes, floor.value, floor.is_strict);
    if (ceiling.is_set)
        span.high = suffixes_units_at_most(suffixes, ceiling.value, ceiling.is_strict);
    if (floor.is_set && ceiling.is_set && total_compare(floor.value, ceiling.value) == 0 &&
        suffixes_steps_over(suffixes, model->sizes, floor.value))
        return true;
    return spans_append(&measure->allowed, suffixes_snap(suffixes, model->sizes, span), error);
}

static bool find_spans(const Model *model, TotalConstraint *measure, Error *error) {
    measure->allowed.count = measure->wanted.count = 0;
    if (measure->target_count == 0 &&
        !allow(model, measure, measure->floor, measure->ceiling, error))
        return false;
    for (size_t i = 0; i < measure->target_count; i++) {
        const Bound target = {measure->targets.at[i], true, false};
        if (measure_admits(measure, target.value) && !allow(model, measure, target, target, error))
            return false;
    }
    spans_merge(&measure->allowed);
    for (size_t i = 0; i < measure->allowed.count; i++)
        if (!spans_append(&measure->wanted, measure->allowed.list.at[i], error))
            return false;
    return true;
}

bool model_clipping(Model *model, int index, int side, double reach, Error *error) {
    TotalConstraint *measure = &model->measures.at[index];
    const bool was_clipped = measure->suffixes.clipping.side != 0;
    measure->has_suffixes =
        suffixes_clipping(&measure->suffixes, model->space, side, reach, model->poll, error);
    model->edition += was_clipped || measure->suffixes.clipping.side != 0;
    return measure->has_suffixes && find_spans(model, measure, error);
}

bool measure_sees_wanted(const TotalConstraint *measure) {
    const Range64 wanted = spans_hull(&measure->wanted);
    const Clipping *clipping = &measure->suffixes.clipping;
    return clipping_sees(clipping, clipping->side > 0 ? wanted.high : wanted.low);
}

/* On the end that a limit keeps the totals near, if one does. */
static bool clipping_on_limits(Model *model, int index, Error *error) {
    const TotalConstraint *measure = &model->measures.at[index];
    for (int side = 1; side >= -1; side -= 2) {
        const Bound *limit = side > 0 ? &measure->ceiling : &measure->floor;
        const double reach =
            limit->value.is_real ? limit->value.real : (double)limit->value.integer;
        if (!limit->is_set)
            continue;
        if (!model_clipping(model, index, side, reach, error))
            return false;
        if (measure->suffixes.clipping.side != 0 && measure_sees_wanted(measure))
            return true;
    }
    return model_clipping(model, index, 0, 0, error);
}

static bool has_unmeetable_label(const Quotas *quotas) {
    for (int32_t i = 0; quotas->count > 0 && i < quotas->label_count; i++) {
        const QuotaLabel *label = &quotas->labels.at[i];
        if (label->picks.low > (label->carriers > 0 ? label->picks.high : 0))
            return true;
    }
    return false;
}

static bool open_suffixes(const Model *model, TotalConstraint *measure, Error *error) {
    enum { WORK_PER_POOLED_WEIGHT = 20 };
    const int64_t work = WORK_PER_POOLED_WEIGHT * (int64_t)measure->weights.stored.capacity;
    measure->has_suffixes =
        suffixes_open(&measure->suffixes, model->space, &measure->weights, error);
    return measure->has_suffixes && poll_if_any(model->poll, work, error);
}

bool model_ready(Model *model, bool is_ordered, Error *error) {
    size_t pooled = 0;
    model->pruning_count = 0;
    model->is_exact = true;
    model->is_infeasible |= has_unmeetable_label(&model->quotas);
    for (int i = 0; i < model->measure_count; i++) {
        TotalConstraint *measure = &model->measures.at[i];
        const bool is_bounded = model->bounded >> i & 1;
        measure->prunes = is_bounded || (is_ordered && i == 0);
        if (!measure->prunes)
            continue;
        pooled += measure->weights.stored.capacity;
        measure->prunes = model->pruning_count == 0 || pooled <= MAX_SCALED_WEIGHTS;
        model->is_exact &= measure->prunes;
        if (!measure->prunes)
            continue;
        if (!measure->has_suffixes && !open_suffixes(model, measure, error))
            return false;
        if (!(suffixes_is_exact(&measure->suffixes) ? find_spans(model, measure, error)
                                                    : clipping_on_limits(model, i, error)))
            return false;
        model->pruning_count++;
        model->is_exact &= !is_bounded || suffixes_is_exact(&measure->suffixes);
        model->is_infeasible |= measure->allowed.count == 0;
    }
    return true;
}

bool model_want(Model *model, const Range64 *spans, int count, Error *error) {
    TotalConstraint *measure = &model->measures.at[0];
    measure->wanted.count = 0;
    for (int i = 0; i < count; i++) {
        for (size_t j = 0; j < measure->allowed.count; j++) {
            const Range64 shared = range64_overlap(spans[i], measure->allowed.list.at[j]);
            if (!spans_append(&measure->wanted,
                              suffixes_snap(&measure->suffixes, model->sizes, shared), error))
                return false;
        }
    }
    spans_merge(&measure->wanted);
    return true;
}

void model_free(Model *model) {
    for (size_t i = 0; i < model->measures.capacity; i++) {
        TotalConstraint *measure = &model->measures.at[i];
        weights_free(&measure->weights);
        RELEASE(measure->targets);
        suffixes_free(&measure->suffixes);
        RELEASE(measure->allowed.list);
        RELEASE(measure->wanted.list);
    }
    RELEASE(model->measures);
    quotas_free(&model->quotas);
}
