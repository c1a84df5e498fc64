/* A family's weights, reduced to what decides how its totals are distributed.
 *
 * Every total is `lowest` plus a whole number of steps, from 0 to `span`. That number is the
 * total's offset, and the counting deals in offsets alone. So signs, decimals and common factors
 * cost nothing. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_LATTICE_H
#define COMBINATORICS_COUNT_POLYNOMIALS_LATTICE_H

#include "core/interrupt.h"
#include "enumerate/space.h"
#include "model/weights.h"

typedef enum Scheme {
    SCHEME_ANY,      /* each item is in or out */
    SCHEME_PER_AXIS, /* one item from each axis, k times over */
    SCHEME_ONCE,     /* k of the items */
    SCHEME_DISTINCT, /* likewise, but the copies in a run are interchangeable */
    SCHEME_AGAIN     /* k of the items, with repeats */
} Scheme;

/* Items of one weight. */
typedef struct WeightRun {
    uint64_t value; /* in steps: above the axis's least weight, or for SCHEME_ANY, away from 0 */
    Element copies;
} WeightRun;

/* The items of one source, in runs by ascending value. */
typedef struct LatticeAxis {
    Element items;
    Element run_count;
    const WeightRun *runs; /* NULL for a numbered source */
    uint64_t first;        /* the least value */
    uint64_t stride;       /* if the items are evenly spaced and all differ; otherwise 0 */
} LatticeAxis;

typedef struct Lattice {
    Scheme scheme;
    Element k;
    int axis_count;
    ARRAY(LatticeAxis) axes;
    ARRAY(WeightRun) runs;

    int64_t lowest; /* in the units of the weights, as are the next two */
    int64_t highest;
    uint64_t step;
    uint64_t span;
    bool is_symmetric; /* offsets u and span - u occur equally often */
} Lattice;

/* For a family that has members, and exact weights. Fails if a total overflows 64 bits. */
bool lattice_open(Lattice *lattice, const Space *space, const Weights *weights, InterruptPoll *poll,
                  Error *error);

static inline WeightRun axis_run(const LatticeAxis *axis, Element index) {
    ASSERT(index >= 0 && index < axis->run_count);
    return axis->runs ? axis->runs[index]
                      : (WeightRun){axis->first + (uint64_t)index * axis->stride, 1};
}

/* With `flipped`, as if every weight were negated: offsets then count down from `highest`. */
static inline WeightRun axis_run_from(const LatticeAxis *axis, Element index, bool flipped) {
    if (!flipped)
        return axis_run(axis, index);
    const WeightRun run = axis_run(axis, axis->run_count - 1 - index);
    return (WeightRun){axis_run(axis, axis->run_count - 1).value - run.value, run.copies};
}

static inline int64_t lattice_units(const Lattice *lattice, uint64_t offset) {
    return (int64_t)((uint64_t)lattice->lowest + offset * lattice->step);
}

size_t lattice_bytes(const Lattice *lattice);

void lattice_free(Lattice *lattice);

#endif
