/* Suffix bounds: the least and the most that the remaining picks can add to a total, in units. That
 * range is called the extent.
 *
 * Between picks, all that matters of the elements so far is `start`: the first place that is still
 * on offer. Places count from 1 and are the elements themselves, except in a multiset, where each
 * copy has a place. */
#ifndef COMBINATORICS_MODEL_SUFFIX_BOUNDS_H
#define COMBINATORICS_MODEL_SUFFIX_BOUNDS_H

#include "model/scaling.h"

typedef struct SuffixBounds {
    const Weights *weights; /* NULL when only sizes matter */
    const Multiset *multiset;
    const Element *axes; /* as in the Shape */
    Picking picking;
    Element places;
    int longest;

    Scaling scaling;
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
bool suffixes_clip(SuffixBounds *suffixes, const Space *space, int side, double bound,
                   InterruptPoll *poll, Error *error);

/* Makes suffixes_extent tight for a limited number of picks, as far as so many cells allow. */
bool suffixes_tabulate(SuffixBounds *suffixes, int most_picks, int most_cells, Error *error);

/* Totals of members of these sizes differ by multiples of this many units. */
static inline int64_t suffixes_stride(const SuffixBounds *suffixes, Range sizes) {
    if (!scaling_is_exact(&suffixes->scaling))
        return 1;
    return (int64_t)(sizes.low == sizes.high ? suffixes->common_step : suffixes->common_divisor);
}

/* Moves the ends inwards to totals that the stride allows. */
Range64 suffixes_snap(const SuffixBounds *suffixes, Range sizes, Range64 range);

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

static inline int64_t suffixes_unit(const SuffixBounds *suffixes, int depth, Element element) {
    const WeightAxis *axis = weights_axis(suffixes->weights, depth);
    if (!axis->is_numbered)
        return suffixes->units.at[axis->start + (size_t)element - 1];
    return suffixes->is_counting ? element
                                 : scaling_unit(&suffixes->scaling, depth,
                                                weights_at(suffixes->weights, depth, element));
}

/* The least and the greatest weight that the pick at this depth can have. */
Range64 suffixes_unit_range(const SuffixBounds *suffixes, int depth);

/* Includes every sum of `picks` more picks after the first `depth`. There must be enough left. */
Range64 suffixes_extent(const SuffixBounds *suffixes, int depth, Element start, Range picks);

/* For counting weights, and a range that meets the extent: whether some sum falls in it. */
bool suffixes_counting_hits(const SuffixBounds *suffixes, Element start, Range picks,
                            Range64 wanted);

void suffixes_free(SuffixBounds *suffixes);

#endif
