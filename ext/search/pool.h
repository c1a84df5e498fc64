/* What a search picks from, with the weights as integer units, and the least and most that the
 * remaining picks can add.
 *
 * Between picks, all that matters of the elements so far is `start`: the first place in the pool
 * still on offer. Places count from 1 and are the elements themselves, except in a multiset, where
 * each copy has a place. */
#ifndef COMBINATORICS_SEARCH_POOL_H
#define COMBINATORICS_SEARCH_POOL_H

#include "search/zoom.h"

/* Totals in units, both ends included. Empty when low > high. */
typedef struct Span {
    int64_t low;
    int64_t high;
} Span;

/* No total reaches this, so that sums and differences of a few cannot overflow. */
#define UNITS_CEILING (INT64_C(1) << 60)

#define NO_SPAN ((Span){UNITS_CEILING, -UNITS_CEILING})
#define ALL_UNITS ((Span){-UNITS_CEILING, UNITS_CEILING})

static inline Span span_overlap(Span a, Span b) {
    return (Span){GREATER(a.low, b.low), LESSER(a.high, b.high)};
}

static inline Span span_union(Span a, Span b) {
    return (Span){LESSER(a.low, b.low), GREATER(a.high, b.high)};
}

typedef struct Pool {
    const Weights *weights; /* NULL when only sizes matter */
    const Multiset *multiset;
    const Element *axes; /* as in the Shape */
    Picking picking;
    Element places;
    int longest;

    /* Units are exact weights when `slack` is 0. Otherwise they are weights times 2^shift, cut to
     * integers, and a total in units may be off by up to `slack`. */
    int shift;
    int64_t slack;
    Zoom zoom;            /* which changes some weights first */
    ARRAY(int64_t) units; /* parallel to Weights.stored */
    bool is_counting;     /* every element weighs its own number, so formulas replace tables */

    /* Of the exact weights, and of their differences on each axis. 1 for REAL weights. */
    uint64_t common_divisor;
    uint64_t common_step;
    uint64_t residue_of_axes; /* what a pick from each leaves over from that step */

    /* With picks per axis, tails[d] is what positions d and later can add. Otherwise tails[s] is
     * the range of the weights from place s on, and any_picks[s] that of their sums. */
    ARRAY(Span) tails;
    ARRAY(Span) any_picks;
    ARRAY(Element) negatives; /* how many weights from place s on are below zero */

    ARRAY(Span) extents; /* by start and number of picks, up to `tabled_picks` */
    int tabled_picks;
} Pool;

/* `weights` may be NULL. */
bool pool_open(Pool *pool, const Space *space, const Weights *weights, Problem *problem);

/* Opens it again, as zoom_open has it. */
bool pool_zoom(Pool *pool, const Space *space, int side, double reach, Watch *watch,
               Problem *problem);

/* Whether units say just what each total is. */
static inline bool pool_is_exact(const Pool *pool) {
    return pool->slack == 0 && pool->zoom.side == 0;
}

/* Makes pool_extent tight for a limited number of picks, as far as so many cells allow. */
bool pool_tabulate(Pool *pool, int most_picks, int most_cells, Problem *problem);

/* The fewest units that a total at or above `bound` can have; or strictly above. */
int64_t pool_units_at_least(const Pool *pool, Total bound, bool strictly);
int64_t pool_units_at_most(const Pool *pool, Total bound, bool strictly);

/* The same for one end of a range of exact sums, the low one (-1) or the high one (1); and back. */
int64_t pool_units_of_sum(const Pool *pool, Wide sum, int end);
Wide pool_sum_of_units(const Pool *pool, int64_t units, int end);
double pool_real_of_units(const Pool *pool, int64_t units, int end);

/* Totals of members of these sizes differ by multiples of this many units. */
static inline int64_t pool_stride(const Pool *pool, Range sizes) {
    if (!pool_is_exact(pool))
        return 1;
    return (int64_t)(sizes.low == sizes.high ? pool->common_step : pool->common_divisor);
}

/* Moves the ends inwards to totals that the stride allows. */
Span pool_snap(const Pool *pool, Range sizes, Span span);

/* Whether an integer total falls between strides, even where units are too coarse to tell. */
bool pool_steps_over(const Pool *pool, Range sizes, Total total);

static inline Element pool_places(const Pool *pool, int depth) {
    return pool->axes ? pool->axes[depth] : pool->places;
}

static inline Element pool_element(const Pool *pool, Element place) {
    return pool->multiset ? pool->multiset->sorted[place - 1] : place;
}

/* The first place on offer that holds this element. */
static inline Element pool_place(const Pool *pool, Element start, Element element) {
    return pool->multiset ? GREATER(start, pool->multiset->ends[element - 1] + 1) : element;
}

/* The start that follows a pick. */
static inline Element pool_after(const Pool *pool, Element place) {
    return pool->picking == PICKING_ONCE ? place + 1 : pool->picking == PICKING_AGAIN ? place : 1;
}

int64_t pool_scaled_unit(const Pool *pool, int depth, Element element);

static inline int64_t pool_unit(const Pool *pool, int depth, Element element) {
    const WeightAxis *axis = weights_axis(pool->weights, depth);
    if (!axis->is_numbered)
        return pool->units.at[axis->start + (size_t)element - 1];
    return pool->is_counting ? element : pool_scaled_unit(pool, depth, element);
}

/* The least and the greatest weight that the pick at this depth can have. */
Span pool_unit_range(const Pool *pool, int depth);

/* Includes every sum of `picks` more picks after the first `depth`. There must be enough left. */
Span pool_extent(const Pool *pool, int depth, Element start, Range picks);

/* For counting weights, and a span that meets the extent: whether some sum falls in it. */
bool pool_counting_hits(const Pool *pool, Element start, Range picks, Span wanted);

void pool_free(Pool *pool);

#endif
