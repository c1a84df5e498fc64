/* What a search picks from, with the weights as integer units, and the least and most that the
 * remaining picks can add.
 *
 * Between picks, all that matters of the elements so far is `start`: the first place in the pool
 * still on offer. Places count from 1 and are the elements themselves, except in a multiset, where
 * each copy has a place. */
#ifndef COMBINATORICS_MODEL_SUFFIX_BOUNDS_H
#define COMBINATORICS_MODEL_SUFFIX_BOUNDS_H

#include "model/clipping.h"

/* Totals in units, both ends included. Empty when low > high. */
typedef struct Range64 {
    int64_t low;
    int64_t high;
} Range64;

/* No total reaches this, so that sums and differences of a few cannot overflow. */
#define UNITS_CEILING (INT64_C(1) << 60)

#define NO_RANGE64 ((Range64){UNITS_CEILING, -UNITS_CEILING})
#define ALL_UNITS ((Range64){-UNITS_CEILING, UNITS_CEILING})

static inline Range64 range64_overlap(Range64 a, Range64 b) {
    return (Range64){GREATER(a.low, b.low), LESSER(a.high, b.high)};
}

static inline Range64 range64_union(Range64 a, Range64 b) {
    return (Range64){LESSER(a.low, b.low), GREATER(a.high, b.high)};
}

typedef struct SuffixBounds {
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
    Clipping clipping;    /* which changes some weights first */
    ARRAY(int64_t) units; /* parallel to Weights.stored */
    bool is_counting;     /* every element weighs its own number, so formulas replace tables */

    /* Of the exact weights, and of their differences on each axis. 1 for REAL weights. */
    uint64_t common_divisor;
    uint64_t common_step;
    uint64_t residue_of_axes; /* what a pick from each leaves over from that step */

    /* With picks per axis, tails[d] is what positions d and later can add. Otherwise tails[s] is
     * the range of the weights from place s on, and any_picks[s] that of their sums. */
    ARRAY(Range64) tails;
    ARRAY(Range64) any_picks;
    ARRAY(Element) negatives; /* how many weights from place s on are below zero */

    ARRAY(Range64) extents; /* by start and number of picks, up to `tabled_picks` */
    int tabled_picks;
} SuffixBounds;

/* `weights` may be NULL. */
bool suffixes_open(SuffixBounds *suffixes, const Space *space, const Weights *weights,
                   Error *error);

/* Opens it again, as clipping_open has it. */
bool suffixes_clipping(SuffixBounds *suffixes, const Space *space, int side, double reach,
                       InterruptPoll *poll, Error *error);

/* Whether units say just what each total is. */
static inline bool suffixes_is_exact(const SuffixBounds *suffixes) {
    return suffixes->slack == 0 && suffixes->clipping.side == 0;
}

/* Makes suffixes_extent tight for a limited number of picks, as far as so many cells allow. */
bool suffixes_tabulate(SuffixBounds *suffixes, int most_picks, int most_cells, Error *error);

/* The fewest units that a total at or above `bound` can have; or strictly above. */
int64_t suffixes_units_at_least(const SuffixBounds *suffixes, Total bound, bool strictly);
int64_t suffixes_units_at_most(const SuffixBounds *suffixes, Total bound, bool strictly);

/* The same for one end of a range of exact sums, the low one (-1) or the high one (1); and back. */
int64_t suffixes_units_of_sum(const SuffixBounds *suffixes, Wide sum, int end);
Wide suffixes_sum_of_units(const SuffixBounds *suffixes, int64_t units, int end);
double suffixes_real_of_units(const SuffixBounds *suffixes, int64_t units, int end);

/* Totals of members of these sizes differ by multiples of this many units. */
static inline int64_t suffixes_stride(const SuffixBounds *suffixes, Range sizes) {
    if (!suffixes_is_exact(suffixes))
        return 1;
    return (int64_t)(sizes.low == sizes.high ? suffixes->common_step : suffixes->common_divisor);
}

/* Moves the ends inwards to totals that the stride allows. */
Range64 suffixes_snap(const SuffixBounds *suffixes, Range sizes, Range64 span);

/* Whether an integer total falls between strides, even where units are too coarse to tell. */
bool suffixes_steps_over(const SuffixBounds *suffixes, Range sizes, Total total);

static inline Element suffixes_places(const SuffixBounds *suffixes, int depth) {
    return suffixes->axes ? suffixes->axes[depth] : suffixes->places;
}

static inline Element suffixes_element(const SuffixBounds *suffixes, Element place) {
    return suffixes->multiset ? suffixes->multiset->sorted[place - 1] : place;
}

/* The first place on offer that holds this element. */
static inline Element suffixes_place(const SuffixBounds *suffixes, Element start, Element element) {
    return suffixes->multiset ? GREATER(start, suffixes->multiset->ends[element - 1] + 1) : element;
}

/* The start that follows a pick. */
static inline Element suffixes_after(const SuffixBounds *suffixes, Element place) {
    return suffixes->picking == PICKING_ONCE    ? place + 1
           : suffixes->picking == PICKING_AGAIN ? place
                                                : 1;
}

int64_t suffixes_scaled_unit(const SuffixBounds *suffixes, int depth, Element element);

static inline int64_t suffixes_unit(const SuffixBounds *suffixes, int depth, Element element) {
    const WeightAxis *axis = weights_axis(suffixes->weights, depth);
    if (!axis->is_numbered)
        return suffixes->units.at[axis->start + (size_t)element - 1];
    return suffixes->is_counting ? element : suffixes_scaled_unit(suffixes, depth, element);
}

/* The least and the greatest weight that the pick at this depth can have. */
Range64 suffixes_unit_range(const SuffixBounds *suffixes, int depth);

/* Includes every sum of `picks` more picks after the first `depth`. There must be enough left. */
Range64 suffixes_extent(const SuffixBounds *suffixes, int depth, Element start, Range picks);

/* For counting weights, and a span that meets the extent: whether some sum falls in it. */
bool suffixes_counting_hits(const SuffixBounds *suffixes, Element start, Range picks,
                            Range64 wanted);

void suffixes_free(SuffixBounds *suffixes);

#endif
