#include "model/suffix_bounds.h"

#include "core/number/divisors.h"

#include <math.h>

enum { TOTAL_BITS = 59 };

/* ---- Units ---- */

/* No decimal total is larger, give or take rounding. */
static double largest_total(const SuffixBounds *suffixes) {
    const Weights *weights = suffixes->weights;
    const double repeated = weights->largest * suffixes->longest;
    if (weights->kind != WEIGHTS_DECIMAL || suffixes->picking != PICKING_ONCE ||
        suffixes->multiset || weights_axis(weights, 0)->is_numbered)
        return repeated;
    double all = 0;
    for (Element e = 1; e <= suffixes->places; e++)
        all += fabs((double)weights_at(weights, 0, e).exact);
    return fmin(repeated, all);
}

static bool convert_weights(SuffixBounds *suffixes, Error *error) {
    const int axes = suffixes->weights->per_position ? suffixes->longest : 1;
    scaling_choose(&suffixes->scaling, suffixes->longest, TOTAL_BITS, largest_total(suffixes));
    suffixes->is_counting =
        suffixes->weights->kind == WEIGHTS_INTEGER && scaling_is_exact(&suffixes->scaling);
    for (int i = 0; i < axes; i++) {
        const WeightAxis *axis = weights_axis(suffixes->weights, i);
        if (axis->is_numbered)
            continue;
        suffixes->is_counting = false;
        if (!RESERVE(suffixes->units, axis->start + (size_t)axis->count, error))
            return false;
        for (Element e = 1; e <= axis->count; e++)
            suffixes->units.at[axis->start + (size_t)e - 1] =
                scaling_unit(&suffixes->scaling, i, weights_at(suffixes->weights, i, e));
    }
    return true;
}

/* ---- Strides ---- */

static uint64_t add_residues(uint64_t a, uint64_t b, uint64_t stride) {
    return b < stride - a ? a + b : b - (stride - a);
}

static void find_strides(SuffixBounds *suffixes) {
    const Weights *weights = suffixes->weights;
    const int axes = weights->per_position ? suffixes->longest : 1;
    uint64_t step = weights->kind == WEIGHTS_REAL;
    uint64_t firsts = 0;
    for (int i = 0; i < axes && step != 1; i++) {
        const WeightAxis *axis = weights_axis(weights, i);
        const Element distinct = axis->is_numbered ? LESSER(axis->count, 2) : axis->count;
        const int64_t first = distinct > 0 ? weights_at(weights, i, 1).exact : 0;
        firsts = gcd_of(firsts, distance_between(first, 0));
        for (Element e = 2; e <= distinct && step != 1; e++)
            step = gcd_of(distance_between(weights_at(weights, i, e).exact, first), step);
    }
    suffixes->common_divisor = GREATER(gcd_of(firsts, step), 1);
    suffixes->common_step = step > 0 ? step : suffixes->common_divisor;
    suffixes->residue_of_axes = 0;
    for (int i = 0; weights->per_position && suffixes->common_step > 1 && i < axes; i++)
        suffixes->residue_of_axes =
            add_residues(suffixes->residue_of_axes,
                         residue_of(weights_at(weights, i, 1).exact, suffixes->common_step),
                         suffixes->common_step);
}

/* What every total of these sizes leaves over, in the exact weights. */
static uint64_t residue_of_totals(const SuffixBounds *suffixes, Range sizes, uint64_t stride) {
    if (suffixes->weights->per_position)
        return suffixes->residue_of_axes;
    if (sizes.low != sizes.high || sizes.low == 0)
        return 0;
    uint64_t each = residue_of(weights_at(suffixes->weights, 0, 1).exact, stride);
    uint64_t sum = 0;
    for (Element picks = sizes.low; picks > 0; picks /= 2, each = add_residues(each, each, stride))
        if (picks % 2)
            sum = add_residues(sum, each, stride);
    return sum;
}

Range64 suffixes_snap(const SuffixBounds *suffixes, Range sizes, Range64 range) {
    const int64_t stride = suffixes_stride(suffixes, sizes);
    if (stride == 1 || range.low > range.high)
        return range;
    const int64_t residue = (int64_t)residue_of_totals(suffixes, sizes, (uint64_t)stride);
    return (Range64){range.low + (int64_t)residue_of(residue - range.low, (uint64_t)stride),
                     range.high - (int64_t)residue_of(range.high - residue, (uint64_t)stride)};
}

bool suffixes_steps_over(const SuffixBounds *suffixes, Range sizes, Total total) {
    const uint64_t stride =
        sizes.low == sizes.high ? suffixes->common_step : suffixes->common_divisor;
    return stride > 1 && suffixes->weights->kind == WEIGHTS_INTEGER && !total.is_real &&
           residue_of(total.integer, stride) != residue_of_totals(suffixes, sizes, stride);
}

/* ---- Extents ---- */

static Range64 range64_sum(Range64 a, Range64 b) {
    return (Range64){a.low + b.low, a.high + b.high};
}

static Range64 unit_range_of(const SuffixBounds *suffixes, int depth, Element element) {
    const int64_t unit = suffixes_unit(suffixes, depth, element);
    return (Range64){unit, unit};
}

static Range64 axis_range(const SuffixBounds *suffixes, int depth) {
    const WeightAxis *axis = weights_axis(suffixes->weights, depth);
    Range64 range = unit_range_of(suffixes, depth, axis->count);
    for (Element e = 1; e <= (axis->is_numbered ? 1 : axis->count); e++)
        range = range64_union(range, unit_range_of(suffixes, depth, e));
    return range;
}

static bool measure_axes(SuffixBounds *suffixes, Error *error) {
    if (!RESERVE(suffixes->tails, suffixes->longest, error))
        return false;
    Range64 *tails = suffixes->tails.at;
    Range64 axis = {0, 0};
    tails[suffixes->longest] = axis;
    for (int depth = suffixes->longest - 1; depth >= 0; depth--) {
        if (suffixes->weights->per_position || depth == suffixes->longest - 1)
            axis = axis_range(suffixes, depth);
        tails[depth] = range64_sum(tails[depth + 1], axis);
    }
    return true;
}

static int64_t add_within_ceiling(int64_t a, int64_t b) {
    return GREATER(-UNITS_CEILING, LESSER(a + b, UNITS_CEILING));
}

static bool measure_tails(SuffixBounds *suffixes, Error *error) {
    const Element end = suffixes->places + 1;
    if (!RESERVE(suffixes->tails, end, error) || !RESERVE(suffixes->any_picks, end, error) ||
        !RESERVE(suffixes->negatives, end, error))
        return false;
    suffixes->tails.at[end] = NO_RANGE64;
    suffixes->any_picks.at[end] = (Range64){0, 0};
    suffixes->negatives.at[end] = 0;
    for (Element place = end - 1; place >= 1; place--) {
        const int64_t unit = suffixes_unit(suffixes, 0, suffixes_element(suffixes, place));
        const Range64 later = suffixes->any_picks.at[place + 1];
        suffixes->tails.at[place] =
            range64_union(suffixes->tails.at[place + 1], (Range64){unit, unit});
        suffixes->any_picks.at[place] = (Range64){add_within_ceiling(later.low, LESSER(unit, 0)),
                                                  add_within_ceiling(later.high, GREATER(unit, 0))};
        suffixes->negatives.at[place] = suffixes->negatives.at[place + 1] + (unit < 0);
    }
    return true;
}

static bool find_suffix_bounds(SuffixBounds *suffixes, Error *error) {
    suffixes->tabled_picks = -1;
    if (!convert_weights(suffixes, error))
        return false;
    if (suffixes->picking == PICKING_PER_AXIS)
        return measure_axes(suffixes, error);
    return suffixes->is_counting || measure_tails(suffixes, error);
}

bool suffixes_clip(SuffixBounds *suffixes, const Space *space, int side, double bound,
                   InterruptPoll *poll, Error *error) {
    const int old_side = suffixes->scaling.clipping.side;
    return clipping_open(&suffixes->scaling.clipping, space, suffixes->weights, side, bound, poll,
                         error) &&
           ((old_side == 0 && suffixes->scaling.clipping.side == 0) ||
            find_suffix_bounds(suffixes, error));
}

bool suffixes_open(SuffixBounds *suffixes, const Space *space, const Weights *weights,
                   Error *error) {
    suffixes->weights = suffixes->scaling.weights = weights;
    suffixes->axes = space->shape.axes;
    suffixes->picking = family_picking(space->family);
    suffixes->multiset = suffixes->picking == PICKING_PER_AXIS ? NULL : space->shape.multiset;
    suffixes->places = space->shape.multiset && !suffixes->multiset ? space->shape.multiset->kinds
                                                                    : space->shape.n;
    suffixes->longest = space->longest;
    suffixes->scaling.clipping.side = 0;
    suffixes->scaling.clipping.origin = wide_of(0);
    if (!weights)
        return true;
    find_strides(suffixes);
    return find_suffix_bounds(suffixes, error);
}

static Range64 *extents_from(const SuffixBounds *suffixes, Element start) {
    return suffixes->extents.at + (size_t)(start - 1) * ((size_t)suffixes->tabled_picks + 1);
}

bool suffixes_tabulate(SuffixBounds *suffixes, int most_picks, int most_cells, Error *error) {
    if (!suffixes->weights || suffixes->picking != PICKING_ONCE || suffixes->is_counting)
        return true;
    const int picks = LESSER(most_picks, most_cells / (suffixes->places + 1) - 1);
    if (picks <= suffixes->tabled_picks)
        return true;
    if (!RESERVE(suffixes->extents, (suffixes->places + 1) * (picks + 1), error))
        return false;
    suffixes->tabled_picks = picks;
    extents_from(suffixes, suffixes->places + 1)[0] = (Range64){0, 0};
    for (Element start = suffixes->places; start >= 1; start--) {
        const Range64 *later = extents_from(suffixes, start + 1);
        const Range64 unit = unit_range_of(suffixes, 0, suffixes_element(suffixes, start));
        Range64 *row = extents_from(suffixes, start);
        row[0] = (Range64){0, 0};
        for (int r = 1; r <= LESSER(picks, suffixes->places - start + 1); r++)
            row[r] = range64_union(range64_sum(unit, later[r - 1]),
                                   r <= suffixes->places - start ? later[r] : NO_RANGE64);
    }
    return true;
}

static Range64 counting_extent(const SuffixBounds *suffixes, int64_t start, Range picks) {
    const int64_t fewest = picks.low;
    const int64_t most = picks.high;
    const int64_t apart = suffixes->picking == PICKING_ONCE;
    return (Range64){fewest * start + apart * fewest * (fewest - 1) / 2,
                     most * suffixes->places - apart * most * (most - 1) / 2};
}

/* Each number of picks reaches every sum in its own extent, and both ends rise with it. */
bool suffixes_counting_hits(const SuffixBounds *suffixes, Element start, Range picks,
                            Range64 wanted) {
    while (picks.low < picks.high) {
        const int middle = picks.low + (picks.high - picks.low) / 2;
        if (counting_extent(suffixes, start, (Range){middle, middle}).high >= wanted.low)
            picks.high = middle;
        else
            picks.low = middle + 1;
    }
    return counting_extent(suffixes, start, picks).low <= wanted.high;
}

/* Past the table, as if the most extreme weight could be picked again and again. */
static Range64 exact_picks_extent(const SuffixBounds *suffixes, Element start, int picks) {
    const int tabled = GREATER(LESSER(picks, suffixes->tabled_picks), 0);
    const Range64 known = tabled > 0 ? extents_from(suffixes, start)[tabled] : (Range64){0, 0};
    const Range64 each = suffixes->tails.at[start];
    return range64_sum(known, (Range64){each.low * (picks - tabled), each.high * (picks - tabled)});
}

Range64 suffixes_unit_range(const SuffixBounds *suffixes, int depth) {
    const Range64 *tails = suffixes->tails.at;
    if (suffixes->picking == PICKING_PER_AXIS)
        return (Range64){tails[depth].low - tails[depth + 1].low,
                         tails[depth].high - tails[depth + 1].high};
    return suffixes->is_counting ? (Range64){1, suffixes->places} : tails[1];
}

Range64 suffixes_extent(const SuffixBounds *suffixes, int depth, Element start, Range picks) {
    if (suffixes->picking == PICKING_PER_AXIS)
        return suffixes->tails.at[depth];
    if (suffixes->is_counting)
        return counting_extent(suffixes, start, picks);
    if (suffixes->picking == PICKING_AGAIN)
        return exact_picks_extent(suffixes, start, picks.high);

    /* The lowest sum takes just the negative weights, or as nearly as it may. The highest takes
     * the others. */
    const int negatives = suffixes->negatives.at[start];
    const int others = suffixes->places - start + 1 - negatives;
    const int for_low = GREATER(picks.low, LESSER(negatives, picks.high));
    const int for_high = GREATER(picks.low, LESSER(others, picks.high));
    Range64 extent = suffixes->any_picks.at[start];
    if (for_low != negatives)
        extent.low = GREATER(extent.low, exact_picks_extent(suffixes, start, for_low).low);
    if (for_high != others)
        extent.high = LESSER(extent.high, exact_picks_extent(suffixes, start, for_high).high);
    return extent;
}

void suffixes_free(SuffixBounds *suffixes) {
    RELEASE(suffixes->scaling.clipping.pivots);
    RELEASE(suffixes->units);
    RELEASE(suffixes->tails);
    RELEASE(suffixes->any_picks);
    RELEASE(suffixes->negatives);
    RELEASE(suffixes->extents);
}
