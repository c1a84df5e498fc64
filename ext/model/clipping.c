#include "model/clipping.h"

#include "core/sort.h"

#define CAP_HEADROOM 0x1p12
#define LEAST_GAIN 0x1p12 /* in the fineness of REAL units */

static int axes_in(const Space *space, const Weights *weights) {
    return weights->per_position ? space->longest : 1;
}

/* Elements 1 and n stand for all of a numbered axis. */
static Element next_distinct(const WeightAxis *axis, Element element) {
    return axis->is_numbered && element < axis->count ? axis->count : element + 1;
}

static void cap_reals(Clipping *clipping, const Space *space, const Weights *weights,
                      double bound) {
    double kept = fabs(bound);
    double smallest = HUGE_VAL;
    for (int i = 0; i < axes_in(space, weights); i++) {
        const WeightAxis *axis = weights_axis(weights, i);
        for (Element e = 1; e <= axis->count; e = next_distinct(axis, e)) {
            const double weight = weights_at(weights, i, e).real;
            kept = fmax(kept, -clipping->side * weight);
            smallest = weight != 0 ? fmin(smallest, fabs(weight)) : smallest;
        }
    }
    clipping->cap = fmax(kept, smallest) * (space->longest + 1) * CAP_HEADROOM;
    if (!(clipping->cap * LEAST_GAIN < weights->largest))
        clipping->side = 0;
}

/* What the best member's pick adds to the origin and to its units. */
static void count_best_pick(Clipping *clipping, int axis, int64_t weight) {
    const int64_t units = clipping_integer(clipping, axis, weight);
    clipping->origin = wide_plus(wide_plus(clipping->origin, weight), -units);
    clipping->horizon += units;
}

static void pivot_on_extremes(Clipping *clipping, const Space *space, const Weights *weights) {
    for (int i = 0; i < axes_in(space, weights); i++) {
        const WeightAxis *axis = weights_axis(weights, i);
        int64_t *best = &clipping->pivots.at[i];
        *best = weights_at(weights, i, 1).exact;
        for (Element e = 1; e <= axis->count; e = next_distinct(axis, e))
            if (clipping->side * THREE_WAY(weights_at(weights, i, e).exact, *best) < 0)
                *best = weights_at(weights, i, e).exact;
    }
    for (int position = 0; position < space->longest; position++) {
        const int axis = weights->per_position ? position : 0;
        count_best_pick(clipping, axis, clipping->pivots.at[axis]);
    }
}

static int compare_integers(const void *a, const void *b) {
    return THREE_WAY(*(const int64_t *)a, *(const int64_t *)b);
}

/* Where any number of items may be taken, the best member takes those on its side of 0. */
static bool pivot_on_last_taken(Clipping *clipping, const Space *space, const Weights *weights,
                                InterruptPoll *poll, Error *error) {
    const Shape *shape = &space->shape;
    ARRAY(int64_t) sorted = {0};
    if (!RESERVE(sorted, shape->n, error) || !sorted.at)
        return false;
    for (Element i = 0; i < shape->n; i++)
        sorted.at[i] =
            weights_at(weights, 0, shape->multiset ? shape->multiset->sorted[i] : i + 1).exact;
    const bool ok =
        sort_polled(sorted.at, (size_t)shape->n, sizeof *sorted.at, compare_integers, poll, error);
    const int64_t *best = clipping->side > 0 ? sorted.at : sorted.at + shape->n - 1;
    clipping->pivots.at[0] = shape->k == NO_K ? 0 : best[clipping->side * (shape->k - 1)];
    for (int i = 0; ok && i < space->longest; i++)
        if (shape->k != NO_K || clipping->side * THREE_WAY(best[clipping->side * i], 0) < 0)
            count_best_pick(clipping, 0, best[clipping->side * i]);
    RELEASE(sorted);
    return ok;
}

bool clipping_open(Clipping *clipping, const Space *space, const Weights *weights, int side,
                   double bound, InterruptPoll *poll, Error *error) {
    clipping->side = weights->kind == WEIGHTS_DECIMAL || space->longest == 0 ? 0 : side;
    clipping->origin = wide_of(0);
    if (clipping->side != 0 && weights->kind == WEIGHTS_REAL)
        cap_reals(clipping, space, weights, bound);
    if (clipping->side == 0 || weights->kind == WEIGHTS_REAL)
        return true;
    clipping->horizon = side * CLIPPED_UNITS;
    if (!RESERVE(clipping->pivots, axes_in(space, weights), error))
        return false;
    if (space->family->picking == PICKING_ONCE)
        return pivot_on_last_taken(clipping, space, weights, poll, error);
    pivot_on_extremes(clipping, space, weights);
    return true;
}
