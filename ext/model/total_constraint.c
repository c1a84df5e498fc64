#include "model/total_constraint.h"

#include <stdlib.h>

/* ---- Which totals to look for ---- */

static bool ranges_append(RangeSet *set, Range64 range, Error *error) {
    if (!RESERVE(set->list, set->count, error))
        return false;
    if (range.low <= range.high)
        set->list.at[set->count++] = range;
    return true;
}

int64_t ranges_widest(const RangeSet *set) {
    int64_t widest = 0;
    for (size_t i = 0; i < set->count; i++)
        widest = GREATER(widest, set->list.at[i].high - set->list.at[i].low);
    return widest;
}

static int compare_low_ends(const void *a, const void *b) {
    return THREE_WAY(((const Range64 *)a)->low, ((const Range64 *)b)->low);
}

static void ranges_merge(RangeSet *set) {
    Range64 *list = set->list.at;
    if (set->count < 2)
        return;
    qsort(list, set->count, sizeof *list, compare_low_ends);
    size_t last = 0;
    for (size_t i = 1; i < set->count; i++) {
        if (list[i].low <= list[last].high + 1)
            list[last] = range64_union(list[last], list[i]);
        else
            list[++last] = list[i];
    }
    set->count = last + 1;
}

static bool is_within_bounds(const TotalConstraint *total, Total value) {
    return bound_admits(&total->floor, -1, value) && bound_admits(&total->ceiling, 1, value);
}

static bool allow(TotalConstraint *total, Range sizes, Bound floor, Bound ceiling, Error *error) {
    const SuffixBounds *suffixes = &total->suffixes;
    if (floor.is_set && ceiling.is_set && total_compare(floor.value, ceiling.value) == 0 &&
        suffixes_steps_over(suffixes, sizes, floor.value))
        return true;
    const Range64 range = {scaling_units_of_bound(&suffixes->scaling, floor, -1),
                           scaling_units_of_bound(&suffixes->scaling, ceiling, 1)};
    return ranges_append(&total->allowed, suffixes_snap(suffixes, sizes, range), error);
}

bool total_find_ranges(TotalConstraint *total, Range sizes, Error *error) {
    total->allowed.count = total->wanted.count = 0;
    if (total->target_count == 0 && !allow(total, sizes, total->floor, total->ceiling, error))
        return false;
    for (size_t i = 0; i < total->target_count; i++) {
        const Bound target = {total->targets.at[i], true, false};
        if (is_within_bounds(total, target.value) && !allow(total, sizes, target, target, error))
            return false;
    }
    ranges_merge(&total->allowed);
    for (size_t i = 0; i < total->allowed.count; i++)
        if (!ranges_append(&total->wanted, total->allowed.list.at[i], error))
            return false;
    return true;
}

bool total_want(TotalConstraint *total, Range sizes, const Range64 *ranges, int count,
                Error *error) {
    total->wanted.count = 0;
    for (int i = 0; i < count; i++) {
        for (size_t j = 0; j < total->allowed.count; j++) {
            const Range64 shared = range64_overlap(ranges[i], total->allowed.list.at[j]);
            if (!ranges_append(&total->wanted, suffixes_snap(&total->suffixes, sizes, shared),
                               error))
                return false;
        }
    }
    ranges_merge(&total->wanted);
    return true;
}

bool total_sees_wanted(const TotalConstraint *total) {
    const Range64 wanted = ranges_hull(&total->wanted);
    const Clipping *clipping = &total->suffixes.scaling.clipping;
    return clipping_sees(clipping, clipping->side > 0 ? wanted.high : wanted.low);
}

/* ---- Testing and propagation ---- */

/* An overflow is blamed on the item that the step leaves. */
bool total_of_steps(TotalConstraint *total, const Object *sequence, Total *value, Error *error) {
    const Object steps = order_walk(total->order, sequence);
    if (weights_total(&total->weights, &steps, value, &total->overflow, error))
        return true;
    total->overflow.element = sequence->at[total->overflow.position];
    return false;
}

static bool test_total(Constraint *constraint, const Object *object, bool *holds, Error *error) {
    TotalConstraint *total = (TotalConstraint *)constraint;
    Total value;
    if (!total_of(total, object, &value, error))
        return false;
    *holds = is_within_bounds(total, value);
    return true;
}

static bool start_total(Constraint *constraint, int longest, InterruptPoll *poll, Error *error) {
    TotalConstraint *total = (TotalConstraint *)constraint;
    (void)poll;
    if (!RESERVE(total->sums, longest, error))
        return false;
    total->sums.at[0] = 0;
    return true;
}

static inline bool may_reach(const TotalConstraint *total, int64_t sum, Range64 extent) {
    const Range64 wanted = ranges_hull(&total->wanted);
    return sum + extent.low <= wanted.high && sum + extent.high >= wanted.low;
}

static bool push_total(Constraint *constraint, const Pick *pick) {
    TotalConstraint *total = (TotalConstraint *)constraint;
    const SuffixBounds *suffixes = &total->suffixes;
    int64_t *sums = total->sums.at + pick->depth;
    sums[1] = sums[0] + suffixes_unit(suffixes, pick->depth, pick->element);
    return may_reach(total, sums[1],
                     pick->more.high > 0
                         ? suffixes_extent(suffixes, pick->depth + 1, pick->start, pick->more)
                         : (Range64){0, 0});
}

static bool is_total_met(const Constraint *constraint, int depth) {
    const TotalConstraint *total = (const TotalConstraint *)constraint;
    return may_reach(total, total->sums.at[depth], (Range64){0, 0});
}

/* ---- As a row of an integer program ---- */

Range64 scale_to_row(const RowScale *scale, Range64 units) {
    return (Range64){divide_up(units.low - scale->offset, scale->stride) - scale->slack,
                     divide_down(units.high - scale->offset, scale->stride)};
}

static int64_t sum_in_units(const RowScale *scale, int64_t sum) {
    const int64_t limit = 2 * UNITS_CEILING / scale->stride;
    const int64_t units = scale->offset + GREATER(-limit, LESSER(sum, limit)) * scale->stride;
    return GREATER(-UNITS_CEILING, LESSER(units, UNITS_CEILING));
}

Range64 scale_to_units(const RowScale *scale, Range64 sums) {
    return (Range64){sum_in_units(scale, sums.low), sum_in_units(scale, sums.high + scale->slack)};
}

static int64_t axis_offset(const SuffixBounds *suffixes, Range sizes, int axis) {
    return sizes.low == sizes.high ? suffixes_unit_range(suffixes, axis).low : 0;
}

/* Until no coefficient, and no sum of them, is too large for a row. */
static RowScale coarsen_scale(RowScale scale, double largest, double magnitudes, int32_t picks) {
    while (largest / (double)scale.stride >= (double)MAX_COEFFICIENT ||
           magnitudes / (double)scale.stride >= (double)MAX_ROW_SUM) {
        scale.stride *= 2;
        scale.slack = picks;
    }
    return scale;
}

static RowScale choose_scale(const SuffixBounds *suffixes, const Encoding *encoding) {
    const Range sizes = encoding->sizes;
    RowScale scale = {encoding->program->row_count, 0, suffixes_stride(suffixes, sizes), 0};
    const Variable *variable = encoding->program->variables.at + SIZE_VARIABLE + 1;
    double largest = 0;
    double magnitudes = 0;
    for (int axis = 0; axis < encoding->axes; axis++) {
        const int64_t offset = axis_offset(suffixes, sizes, axis);
        scale.offset += offset * (suffixes->picking == PICKING_PER_AXIS ? 1 : sizes.low);
        for (Element e = 1; e <= encoding_axis_length(encoding->space, axis); e++, variable++) {
            const double magnitude = fabs((double)(suffixes_unit(suffixes, axis, e) - offset));
            largest = fmax(largest, magnitude);
            magnitudes += magnitude * variable->bounds.high;
        }
    }
    return coarsen_scale(scale, largest, magnitudes, sizes.high);
}

/* Costs count from that of no step, so that the arcs at a depot which is no item are free. */
static bool encode_step_total(TotalConstraint *total, const Encoding *tour, Error *error) {
    const SuffixBounds *suffixes = &total->suffixes;
    IntegerProgram *program = tour->program;
    const int64_t origin = suffixes_unit(suffixes, 0, NO_STEP_COST);
    const Range64 units = suffixes_unit_range(suffixes, 0);
    const double largest = (double)(units.high - units.low);
    const RowScale scale = total->scale =
        coarsen_scale((RowScale){program->row_count, origin * tour->sizes.high,
                                 suffixes_stride(suffixes, tour->sizes), 0},
                      largest, largest * program->variable_count, tour->sizes.high);
    bool ok =
        program_add_row(program, scale_to_row(&scale, ranges_hull(&total->allowed)), false, error);
    for (int32_t i = tour->first_relaxed; ok && i < program->variable_count; i++)
        ok = program_add_entry(
            program, i,
            divide_down(suffixes_unit(suffixes, 0, tour->arcs.at[i].cost) - origin, scale.stride),
            error);
    return ok;
}

static bool encode_total(Constraint *constraint, const Encoding *encoding, Error *error) {
    TotalConstraint *total = (TotalConstraint *)constraint;
    if (total->order)
        return encode_step_total(total, encoding, error);
    const RowScale scale = total->scale = choose_scale(&total->suffixes, encoding);
    if (!program_add_row(encoding->program, scale_to_row(&scale, ranges_hull(&total->allowed)),
                         false, error))
        return false;
    for (int axis = 0, variable = SIZE_VARIABLE + 1; axis < encoding->axes; axis++) {
        const int64_t offset = axis_offset(&total->suffixes, encoding->sizes, axis);
        for (Element e = 1; e <= encoding_axis_length(encoding->space, axis); e++) {
            const int64_t unit = suffixes_unit(&total->suffixes, axis, e) - offset;
            if (!program_add_entry(encoding->program, variable++, divide_down(unit, scale.stride),
                                   error))
                return false;
        }
    }
    return true;
}

static int64_t encoded_total_size(const Constraint *constraint, const Space *space) {
    (void)constraint;
    return encoding_variable_count(space);
}

const ConstraintKind total_kind = {test_total, start_total,  push_total,         is_total_met,
                                   NULL,       encode_total, encoded_total_size, NULL};

void total_free(TotalConstraint *total) {
    weights_free(&total->weights);
    RELEASE(total->targets);
    suffixes_free(&total->suffixes);
    RELEASE(total->allowed.list);
    RELEASE(total->wanted.list);
    RELEASE(total->sums);
}
