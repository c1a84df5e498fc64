#include "search/pool.h"

#include "core/divisors.h"

#include <math.h>

/* ---- Units ---- */

/* No total is larger, give or take rounding. */
static double largest_total(const Pool *pool) {
    const Weights *weights = pool->weights;
    const double repeated = weights->largest * pool->longest;
    if (pool->picking != PICKING_ONCE || pool->multiset || weights_axis(weights, 0)->is_numbered)
        return repeated;
    double all = 0;
    for (Element e = 1; e <= pool->places; e++)
        all += fabs((double)weights_at(weights, 0, e).exact);
    return fmin(repeated, all);
}

/* Exact units serve while every total is an exact integer or double. */
static void choose_units(Pool *pool) {
    const Weights *weights = pool->weights;
    const double picks = pool->longest + 1.0;
    pool->shift = 0;
    pool->slack = 0;
    if (pool->zoom.side != 0 && weights->kind == WEIGHTS_INTEGER)
        return;
    if (weights->kind != WEIGHTS_REAL && weights->largest * picks < 0x1p59 &&
        (weights->kind == WEIGHTS_INTEGER || largest_total(pool) < 0x1p52))
        return;
    int weight_bits = 0;
    int pick_bits = 0;
    (void)frexp(pool->zoom.side != 0 ? pool->zoom.cap : weights->largest / (double)weights->one,
                &weight_bits);
    (void)frexp(picks, &pick_bits);
    pool->shift = 59 - weight_bits - pick_bits;
    /* Each conversion or addition of doubles errs by at most 2^(59-53) units. */
    pool->slack = 256 * (int64_t)(picks + 1);
    if (pool->zoom.side != 0)
        pool->zoom.horizon = (int64_t)ldexp(pool->zoom.side * pool->zoom.cap / 2, pool->shift);
}

int64_t pool_scaled_unit(const Pool *pool, int depth, Element element) {
    const Weights *weights = pool->weights;
    const Weight weight = weights_at(weights, depth, element);
    if (pool->slack == 0)
        return pool->zoom.side == 0
                   ? weight.exact
                   : zoom_integer(&pool->zoom, weights->per_position ? depth : 0, weight.exact);
    const bool is_real = weights->kind == WEIGHTS_REAL;
    return (int64_t)ldexp(is_real ? zoom_real(&pool->zoom, weight.real)
                                  : (double)weight.exact / (double)weights->one,
                          pool->shift);
}

static int64_t clamp_units(double units) {
    return (int64_t)fmax(-(double)UNITS_CEILING, fmin(units, (double)UNITS_CEILING));
}

static int64_t units_of_real(const Pool *pool, double real, int end) {
    const int64_t units = clamp_units(ldexp(real, pool->shift)) + end * pool->slack;
    return zoom_widen(&pool->zoom, units, end, UNITS_CEILING);
}

int64_t pool_units_of_sum(const Pool *pool, Wide sum, int end) {
    if (pool->slack > 0)
        return units_of_real(pool, wide_to_double(sum) / (double)pool->weights->one, end);
    const int64_t units = wide_clamp(wide_subtract(sum, pool->zoom.origin), UNITS_CEILING);
    return zoom_widen(&pool->zoom, units, end, UNITS_CEILING);
}

double pool_real_of_units(const Pool *pool, int64_t units, int end) {
    units += end * pool->slack;
    if (end == pool->zoom.side && !zoom_sees(&pool->zoom, units))
        return end * HUGE_VAL;
    return ldexp((double)zoom_widen(&pool->zoom, units, end, UNITS_CEILING), -pool->shift);
}

Wide pool_sum_of_units(const Pool *pool, int64_t units, int end) {
    if (pool->slack > 0)
        return wide_plus(
            wide_from_double(pool_real_of_units(pool, units, end) * (double)pool->weights->one),
            end);
    if (end == pool->zoom.side && !zoom_sees(&pool->zoom, units))
        return wide_from_double(end * HUGE_VAL);
    return wide_plus(pool->zoom.origin, units);
}

/* Decimal totals are compared after rounding, so try the neighbours as they will be shown. */
static int64_t decimal_units_at_least(const Pool *pool, double real, bool strictly) {
    const double one = (double)pool->weights->one;
    int64_t units = clamp_units(real * one);
    if (fabs((double)units) >= 0x1p53)
        return units;
    for (units -= 4; strictly ? (double)units / one <= real : (double)units / one < real;)
        units++;
    return units;
}

static int64_t units_of_bound(const Pool *pool, Total bound, bool strictly, int end) {
    const double real = bound.is_real ? bound.real : (double)bound.integer;
    if (pool->slack > 0)
        return units_of_real(pool, real, end);
    if (pool->weights->kind == WEIGHTS_DECIMAL)
        return -end * decimal_units_at_least(pool, -end * real, strictly);
    const double inner = end < 0 ? ceil(real) : floor(real);
    const Wide whole = bound.is_real ? wide_from_double(inner) : wide_of(bound.integer);
    return pool_units_of_sum(pool, wide_plus(whole, strictly && inner == real ? -end : 0), end);
}

int64_t pool_units_at_least(const Pool *pool, Total bound, bool strictly) {
    return units_of_bound(pool, bound, strictly, -1);
}

int64_t pool_units_at_most(const Pool *pool, Total bound, bool strictly) {
    return units_of_bound(pool, bound, strictly, 1);
}

static bool convert_weights(Pool *pool, Problem *problem) {
    const int axes = pool->weights->per_position ? pool->longest : 1;
    choose_units(pool);
    pool->is_counting = pool->weights->kind == WEIGHTS_INTEGER && pool_is_exact(pool);
    for (int i = 0; i < axes; i++) {
        const WeightAxis *axis = weights_axis(pool->weights, i);
        if (axis->is_numbered)
            continue;
        pool->is_counting = false;
        if (!RESERVE(pool->units, axis->start + (size_t)axis->count, problem))
            return false;
        for (Element e = 1; e <= axis->count; e++)
            pool->units.at[axis->start + (size_t)e - 1] = pool_scaled_unit(pool, i, e);
    }
    return true;
}

/* ---- Strides ---- */

static uint64_t add_residues(uint64_t a, uint64_t b, uint64_t stride) {
    return b < stride - a ? a + b : b - (stride - a);
}

static void find_strides(Pool *pool) {
    const Weights *weights = pool->weights;
    const int axes = weights->per_position ? pool->longest : 1;
    uint64_t step = weights->kind == WEIGHTS_REAL;
    uint64_t firsts = 0;
    for (int i = 0; i < axes && step != 1; i++) {
        const WeightAxis *axis = weights_axis(weights, i);
        const Element telling = axis->is_numbered ? LESSER(axis->count, 2) : axis->count;
        const int64_t first = telling > 0 ? weights_at(weights, i, 1).exact : 0;
        firsts = common_divisor_of(firsts, distance_between(first, 0));
        for (Element e = 2; e <= telling && step != 1; e++)
            step =
                common_divisor_of(distance_between(weights_at(weights, i, e).exact, first), step);
    }
    pool->common_divisor = GREATER(common_divisor_of(firsts, step), 1);
    pool->common_step = step > 0 ? step : pool->common_divisor;
    pool->residue_of_axes = 0;
    for (int i = 0; weights->per_position && pool->common_step > 1 && i < axes; i++)
        pool->residue_of_axes = add_residues(
            pool->residue_of_axes, residue_of(weights_at(weights, i, 1).exact, pool->common_step),
            pool->common_step);
}

/* What every total of these sizes leaves over, in the exact weights. */
static uint64_t residue_of_totals(const Pool *pool, Range sizes, uint64_t stride) {
    if (pool->weights->per_position)
        return pool->residue_of_axes;
    if (sizes.low != sizes.high || sizes.low == 0)
        return 0;
    uint64_t each = residue_of(weights_at(pool->weights, 0, 1).exact, stride);
    uint64_t sum = 0;
    for (Element picks = sizes.low; picks > 0; picks /= 2, each = add_residues(each, each, stride))
        if (picks % 2)
            sum = add_residues(sum, each, stride);
    return sum;
}

Span pool_snap(const Pool *pool, Range sizes, Span span) {
    const int64_t stride = pool_stride(pool, sizes);
    if (stride == 1 || span.low > span.high)
        return span;
    const int64_t residue = (int64_t)residue_of_totals(pool, sizes, (uint64_t)stride);
    return (Span){span.low + (int64_t)residue_of(residue - span.low, (uint64_t)stride),
                  span.high - (int64_t)residue_of(span.high - residue, (uint64_t)stride)};
}

bool pool_steps_over(const Pool *pool, Range sizes, Total total) {
    const uint64_t stride = sizes.low == sizes.high ? pool->common_step : pool->common_divisor;
    return stride > 1 && pool->weights->kind == WEIGHTS_INTEGER && !total.is_real &&
           residue_of(total.integer, stride) != residue_of_totals(pool, sizes, stride);
}

/* ---- Extents ---- */

static Span span_sum(Span a, Span b) {
    return (Span){a.low + b.low, a.high + b.high};
}

static Span unit_span(const Pool *pool, int depth, Element element) {
    const int64_t unit = pool_unit(pool, depth, element);
    return (Span){unit, unit};
}

static Span axis_span(const Pool *pool, int depth) {
    const WeightAxis *axis = weights_axis(pool->weights, depth);
    Span span = unit_span(pool, depth, axis->count);
    for (Element e = 1; e <= (axis->is_numbered ? 1 : axis->count); e++)
        span = span_union(span, unit_span(pool, depth, e));
    return span;
}

static bool measure_axes(Pool *pool, Problem *problem) {
    if (!RESERVE(pool->tails, pool->longest, problem))
        return false;
    Span *tails = pool->tails.at;
    Span axis = {0, 0};
    tails[pool->longest] = axis;
    for (int depth = pool->longest - 1; depth >= 0; depth--) {
        if (pool->weights->per_position || depth == pool->longest - 1)
            axis = axis_span(pool, depth);
        tails[depth] = span_sum(tails[depth + 1], axis);
    }
    return true;
}

static int64_t add_within_ceiling(int64_t a, int64_t b) {
    return GREATER(-UNITS_CEILING, LESSER(a + b, UNITS_CEILING));
}

static bool measure_tails(Pool *pool, Problem *problem) {
    const Element end = pool->places + 1;
    if (!RESERVE(pool->tails, end, problem) || !RESERVE(pool->any_picks, end, problem) ||
        !RESERVE(pool->negatives, end, problem))
        return false;
    pool->tails.at[end] = NO_SPAN;
    pool->any_picks.at[end] = (Span){0, 0};
    pool->negatives.at[end] = 0;
    for (Element place = end - 1; place >= 1; place--) {
        const int64_t unit = pool_unit(pool, 0, pool_element(pool, place));
        const Span later = pool->any_picks.at[place + 1];
        pool->tails.at[place] = span_union(pool->tails.at[place + 1], (Span){unit, unit});
        pool->any_picks.at[place] = (Span){add_within_ceiling(later.low, LESSER(unit, 0)),
                                           add_within_ceiling(later.high, GREATER(unit, 0))};
        pool->negatives.at[place] = pool->negatives.at[place + 1] + (unit < 0);
    }
    return true;
}

static bool measure_pool(Pool *pool, Problem *problem) {
    pool->tabled_picks = -1;
    if (!convert_weights(pool, problem))
        return false;
    if (pool->picking == PICKING_PER_AXIS)
        return measure_axes(pool, problem);
    return pool->is_counting || measure_tails(pool, problem);
}

bool pool_zoom(Pool *pool, const Space *space, int side, double reach, Watch *watch,
               Problem *problem) {
    const int old_side = pool->zoom.side;
    return zoom_open(&pool->zoom, space, pool->weights, side, reach, watch, problem) &&
           ((old_side == 0 && pool->zoom.side == 0) || measure_pool(pool, problem));
}

bool pool_open(Pool *pool, const Space *space, const Weights *weights, Problem *problem) {
    pool->weights = weights;
    pool->multiset = space->shape.multiset;
    pool->axes = space->shape.axes;
    pool->picking = space->family->picking;
    pool->places = space->shape.n;
    pool->longest = space->longest;
    pool->zoom.side = 0;
    pool->zoom.origin = wide_of(0);
    if (!weights)
        return true;
    find_strides(pool);
    return measure_pool(pool, problem);
}

static Span *extents_from(const Pool *pool, Element start) {
    return pool->extents.at + (size_t)(start - 1) * ((size_t)pool->tabled_picks + 1);
}

bool pool_tabulate(Pool *pool, int most_picks, int most_cells, Problem *problem) {
    if (!pool->weights || pool->picking != PICKING_ONCE || pool->is_counting)
        return true;
    const int picks = LESSER(most_picks, most_cells / (pool->places + 1) - 1);
    if (picks <= pool->tabled_picks)
        return true;
    if (!RESERVE(pool->extents, (pool->places + 1) * (picks + 1), problem))
        return false;
    pool->tabled_picks = picks;
    extents_from(pool, pool->places + 1)[0] = (Span){0, 0};
    for (Element start = pool->places; start >= 1; start--) {
        const Span *later = extents_from(pool, start + 1);
        const Span unit = unit_span(pool, 0, pool_element(pool, start));
        Span *row = extents_from(pool, start);
        row[0] = (Span){0, 0};
        for (int r = 1; r <= LESSER(picks, pool->places - start + 1); r++)
            row[r] = span_union(span_sum(unit, later[r - 1]),
                                r <= pool->places - start ? later[r] : NO_SPAN);
    }
    return true;
}

static Span counting_extent(const Pool *pool, int64_t start, Range picks) {
    const int64_t fewest = picks.low;
    const int64_t most = picks.high;
    const int64_t apart = pool->picking == PICKING_ONCE;
    return (Span){fewest * start + apart * fewest * (fewest - 1) / 2,
                  most * pool->places - apart * most * (most - 1) / 2};
}

/* Each number of picks reaches every sum in its own extent, and both ends rise with it. */
bool pool_counting_hits(const Pool *pool, Element start, Range picks, Span wanted) {
    while (picks.low < picks.high) {
        const int middle = picks.low + (picks.high - picks.low) / 2;
        if (counting_extent(pool, start, (Range){middle, middle}).high >= wanted.low)
            picks.high = middle;
        else
            picks.low = middle + 1;
    }
    return counting_extent(pool, start, picks).low <= wanted.high;
}

/* Past the table, as if the most extreme weight could be picked again and again. */
static Span exact_picks_extent(const Pool *pool, Element start, int picks) {
    const int tabled = GREATER(LESSER(picks, pool->tabled_picks), 0);
    const Span known = tabled > 0 ? extents_from(pool, start)[tabled] : (Span){0, 0};
    const Span each = pool->tails.at[start];
    return span_sum(known, (Span){each.low * (picks - tabled), each.high * (picks - tabled)});
}

Span pool_unit_range(const Pool *pool, int depth) {
    const Span *tails = pool->tails.at;
    if (pool->picking == PICKING_PER_AXIS)
        return (Span){tails[depth].low - tails[depth + 1].low,
                      tails[depth].high - tails[depth + 1].high};
    return pool->is_counting ? (Span){1, pool->places} : tails[1];
}

Span pool_extent(const Pool *pool, int depth, Element start, Range picks) {
    if (pool->picking == PICKING_PER_AXIS)
        return pool->tails.at[depth];
    if (pool->is_counting)
        return counting_extent(pool, start, picks);
    if (pool->picking == PICKING_AGAIN)
        return exact_picks_extent(pool, start, picks.high);

    /* The lowest sum takes just the negative weights, or as nearly as it may. The highest takes
     * the others. */
    const int negatives = pool->negatives.at[start];
    const int others = pool->places - start + 1 - negatives;
    const int for_low = GREATER(picks.low, LESSER(negatives, picks.high));
    const int for_high = GREATER(picks.low, LESSER(others, picks.high));
    Span extent = pool->any_picks.at[start];
    if (for_low != negatives)
        extent.low = GREATER(extent.low, exact_picks_extent(pool, start, for_low).low);
    if (for_high != others)
        extent.high = LESSER(extent.high, exact_picks_extent(pool, start, for_high).high);
    return extent;
}

void pool_free(Pool *pool) {
    RELEASE(pool->zoom.pivots);
    RELEASE(pool->units);
    RELEASE(pool->tails);
    RELEASE(pool->any_picks);
    RELEASE(pool->negatives);
    RELEASE(pool->extents);
}
