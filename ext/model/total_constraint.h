/* A dense linear constraint: one list of weights, and what is asked of its total. Unlike a row of
 * linear_rows.h it has suffix bounds and 59-bit units, so that it can be an objective and can be
 * met in the middle. For a split, the bounds are on a measure of its groups' totals. */
#ifndef COMBINATORICS_MODEL_TOTAL_CONSTRAINT_H
#define COMBINATORICS_MODEL_TOTAL_CONSTRAINT_H

#include "model/constraint.h"
#include "model/groups.h"
#include "model/order_rules.h"
#include "model/suffix_bounds.h"

/* Ranges that ascend and lie apart. */
typedef struct RangeSet {
    ARRAY(Range64) list;
    size_t count;
} RangeSet;

/* Its row in an integer program sums (unit - the least on its axis) / stride, which is smaller and
 * so more precise as a double. */
typedef struct RowScale {
    int32_t row;
    int64_t offset;
    int64_t stride;
    int64_t slack; /* where the division is not exact, a sum may be this much too low */
} RowScale;

typedef struct TotalConstraint {
    Constraint base;
    Weights weights;
    const Groups *groups; /* for a split, loaded by the model; otherwise NULL */
    SplitMeasure measure;
    const OrderRules *order; /* if the weights are the costs of its steps; otherwise NULL */
    Overflow overflow;

    Bound fixed[2]; /* by rules: the floor and the ceiling that every scan starts with */
    Bound floor;
    Bound ceiling;
    ARRAY(Total) targets; /* if there are any, a search may skip all other totals */
    size_t target_count;

    /* For a search. The ranges are in units. */
    bool has_suffixes;
    bool prunes;
    SuffixBounds suffixes;
    RangeSet allowed;
    RangeSet wanted;     /* the part of that which is being looked for now */
    ARRAY(int64_t) sums; /* of the prefix, by depth */
    RowScale scale;
} TotalConstraint;

extern const ConstraintKind total_kind;

static inline bool total_is_bounded(const TotalConstraint *total) {
    return total->floor.is_set || total->ceiling.is_set;
}

/* As weights_sum. */
static inline Wide total_exact_sum(const TotalConstraint *total, const Object *object) {
    if (!total->order)
        return weights_sum(&total->weights, object);
    const Object steps = order_walk(total->order, object);
    return weights_sum(&total->weights, &steps);
}

bool total_of_steps(TotalConstraint *total, const Object *sequence, Total *value, Error *error);

/* The total of an object, or the measure of the split that is loaded. Fails on overflow. */
static inline bool total_of(TotalConstraint *total, const Object *object, Total *value,
                            Error *error) {
    if (total->order)
        return total_of_steps(total, object, value, error);
    return total->groups ? groups_measure(total->groups, total->measure, &total->weights, value,
                                          &total->overflow, error)
                         : weights_total(&total->weights, object, value, &total->overflow, error);
}

/* Sets `allowed` from the bounds and targets, and wants all of it. The suffix bounds are open. */
bool total_find_ranges(TotalConstraint *total, Range sizes, Error *error);

/* Sets `wanted` to what is allowed within these ranges. */
bool total_want(TotalConstraint *total, Range sizes, const Range64 *ranges, int count,
                Error *error);

/* Whether all that is wanted lies within the horizon, if weights are clipped. */
bool total_sees_wanted(const TotalConstraint *total);

/* From units to the sums of its row, and back. Neither ever narrows. */
Range64 scale_to_row(const RowScale *scale, Range64 units);
Range64 scale_to_units(const RowScale *scale, Range64 sums);

static inline Range64 ranges_hull(const RangeSet *set) {
    return set->count == 0 ? NO_RANGE64
                           : (Range64){set->list.at[0].low, set->list.at[set->count - 1].high};
}

int64_t ranges_widest(const RangeSet *set);

void total_free(TotalConstraint *total);

#endif
