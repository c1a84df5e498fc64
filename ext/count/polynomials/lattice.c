#include "count/polynomials/lattice.h"

#include "core/number/divisors.h"
#include "core/sort.h"

/* A sum that wraps round and comes back is still exact. */
typedef struct WrappingSum {
    int64_t sum;
    int wraps;
} WrappingSum;

/* What is learnt of the totals as the axes are read. */
typedef struct Extremes {
    WrappingSum lowest;
    WrappingSum highest;
    uint64_t divisor; /* of all values */
} Extremes;

static void wrapping_add(WrappingSum *sum, int64_t term) {
    if (__builtin_add_overflow(sum->sum, term, &sum->sum))
        sum->wraps += term > 0 ? 1 : -1;
}

static void wrapping_scale(WrappingSum *sum, Element times) {
    sum->wraps |= __builtin_mul_overflow(sum->sum, (int64_t)times, &sum->sum);
}

static Scheme scheme_of(const Space *space) {
    if (space->family->picking == PICKING_PER_AXIS)
        return SCHEME_PER_AXIS;
    if (space->family->picking == PICKING_AGAIN)
        return SCHEME_AGAIN;
    if (space->shape.k == NO_K)
        return SCHEME_ANY;
    return space->shape.multiset ? SCHEME_DISTINCT : SCHEME_ONCE;
}

static bool picks_each_once(const Lattice *lattice) {
    return lattice->scheme == SCHEME_ONCE || lattice->scheme == SCHEME_DISTINCT;
}

/* ---- Reading one source ---- */

/* 1..n. Only among axes can a unit be less than 1. */
static void read_numbered_axis(const Lattice *lattice, Element n, int64_t one, LatticeAxis *axis,
                               Extremes *extremes) {
    const int64_t k = lattice->k;
    *axis = (LatticeAxis){n, n, NULL, lattice->scheme == SCHEME_ANY, (uint64_t)one};
    if (n > 1)
        extremes->divisor = gcd_of(axis->stride, extremes->divisor);
    if (lattice->scheme == SCHEME_ANY) {
        extremes->highest.sum = (int64_t)n * (n + 1) / 2;
    } else if (picks_each_once(lattice)) {
        extremes->lowest.sum = k * (k + 1) / 2;
        extremes->highest.sum = extremes->lowest.sum + k * (n - k);
    } else {
        wrapping_add(&extremes->lowest, one);
        wrapping_add(&extremes->highest, n * one);
    }
}

static int compare_weight_runs(const void *a, const void *b) {
    return THREE_WAY(((const WeightRun *)a)->value, ((const WeightRun *)b)->value);
}

/* They are sorted. Kinds stay apart even if they weigh the same, as 1 and "1" do. */
static Element gather_weight_runs(Scheme scheme, WeightRun *runs, Element count) {
    Element kept = 0;
    for (Element i = 0; i < count; i++) {
        if (kept > 0 && runs[kept - 1].value == runs[i].value && scheme != SCHEME_DISTINCT)
            runs[kept - 1].copies += runs[i].copies;
        else
            runs[kept++] = runs[i];
    }
    return kept;
}

/* Adds the `picks` lightest items, or the heaviest. */
static void add_outermost(WrappingSum *sum, const LatticeAxis *axis, int64_t least, Element picks,
                          bool heaviest) {
    for (Element i = 0; picks > 0; i++) {
        const WeightRun run = axis->runs[heaviest ? axis->run_count - 1 - i : i];
        for (Element copy = 0; copy < run.copies && picks > 0; copy++, picks--)
            wrapping_add(sum, (int64_t)((uint64_t)least + run.value));
    }
}

static bool read_listed_axis(const Lattice *lattice, const Weight *weights, Element count,
                             const Multiset *multiset, WeightRun *runs, LatticeAxis *axis,
                             Extremes *extremes, InterruptPoll *poll, Error *error) {
    const bool is_any = lattice->scheme == SCHEME_ANY;
    int64_t least = INT64_MAX;
    for (Element i = 0; i < count; i++)
        least = LESSER(least, weights[i].exact);
    *axis = (LatticeAxis){.runs = runs};
    for (Element i = 0; i < count; i++) {
        const int64_t weight = weights[i].exact;
        /* Taking a negative item is leaving out its magnitude, from a lower start. */
        runs[i] = (WeightRun){distance_between(weight, is_any ? 0 : least),
                              multiset ? multiset->ends[i + 1] - multiset->ends[i] : 1};
        axis->items += runs[i].copies;
        extremes->divisor = gcd_of(runs[i].value, extremes->divisor);
        if (is_any)
            wrapping_add(weight < 0 ? &extremes->lowest : &extremes->highest, weight);
    }
    if (!sort_polled(runs, (size_t)count, sizeof *runs, compare_weight_runs, poll, error))
        return false;
    axis->run_count = gather_weight_runs(lattice->scheme, runs, count);
    if (is_any || count == 0)
        return true;
    const Element picks = picks_each_once(lattice) ? lattice->k : 1;
    add_outermost(&extremes->lowest, axis, least, picks, false);
    add_outermost(&extremes->highest, axis, least, picks, true);
    return true;
}

/* ---- The whole ---- */

static uint64_t even_stride(const LatticeAxis *axis) {
    if (axis->run_count < 2 || axis->run_count < axis->items)
        return 0;
    const uint64_t stride = axis->runs[1].value - axis->runs[0].value;
    for (Element i = 2; i < axis->run_count; i++)
        if (axis->runs[i].value - axis->runs[i - 1].value != stride)
            return 0;
    return stride;
}

static bool is_palindrome(const LatticeAxis *axis) {
    for (Element i = 0; axis->runs && i < axis->run_count; i++) {
        const WeightRun mirrored = axis_run_from(axis, i, true);
        if (mirrored.value != axis->runs[i].value || mirrored.copies != axis->runs[i].copies)
            return false;
    }
    return true;
}

static void reduce_to_steps(Lattice *lattice, size_t run_count) {
    for (size_t i = 0; i < run_count; i++)
        lattice->runs.at[i].value /= lattice->step;
    lattice->span = ((uint64_t)lattice->highest - (uint64_t)lattice->lowest) / lattice->step;
    lattice->is_symmetric = true;
    for (int i = 0; i < lattice->axis_count; i++) {
        LatticeAxis *axis = &lattice->axes.at[i];
        axis->stride = axis->runs ? even_stride(axis) : axis->stride / lattice->step;
        lattice->is_symmetric &= lattice->scheme == SCHEME_ANY || is_palindrome(axis);
    }
}

static bool fail_wide_total(const Weights *weights, bool is_highest, Error *error) {
    const char *end = is_highest ? "greatest" : "least";
    if (weights->kind == WEIGHTS_INTEGER)
        return FAIL(error, "integer overflow in total: the %s does not fit 64 bits", end);
    return FAIL(error,
                "the %s total does not fit 64 bits with its %d decimals; round the items to fewer",
                end, weights->decimals);
}

bool lattice_open(Lattice *lattice, const Space *space, const Weights *weights, InterruptPoll *poll,
                  Error *error) {
    lattice->scheme = scheme_of(space);
    lattice->axis_count = weights->per_position ? space->shape.k : 1;
    lattice->k = weights->per_position ? 1 : space->shape.k;
    size_t listed = 0;
    for (int i = 0; i < lattice->axis_count; i++)
        listed += weights->axes.at[i].is_numbered ? 0 : (size_t)weights->axes.at[i].count;
    if (!RESERVE(lattice->axes, lattice->axis_count, error) ||
        !RESERVE(lattice->runs, listed, error))
        return false;

    Extremes extremes = {0};
    size_t used = 0;
    for (int i = 0; i < lattice->axis_count; i++) {
        const WeightAxis *given = &weights->axes.at[i];
        LatticeAxis *axis = &lattice->axes.at[i];
        if (given->is_numbered) {
            read_numbered_axis(lattice, given->count, weights->one, axis, &extremes);
            continue;
        }
        if (!read_listed_axis(lattice, weights->stored.at + given->start, given->count,
                              space->shape.multiset, lattice->runs.at + used, axis, &extremes, poll,
                              error))
            return false;
        used += (size_t)axis->run_count;
    }
    if (lattice->scheme == SCHEME_PER_AXIS || lattice->scheme == SCHEME_AGAIN) {
        wrapping_scale(&extremes.lowest, lattice->k);
        wrapping_scale(&extremes.highest, lattice->k);
    }
    if (extremes.lowest.wraps != 0 || extremes.highest.wraps != 0)
        return fail_wide_total(weights, extremes.highest.wraps != 0, error);
    lattice->lowest = extremes.lowest.sum;
    lattice->highest = extremes.highest.sum;
    lattice->step = GREATER(extremes.divisor, 1);
    reduce_to_steps(lattice, used);
    return true;
}

size_t lattice_bytes(const Lattice *lattice) {
    /* Not sizeof, so that the same calls fit on every platform. */
    return 16 * lattice->runs.capacity + 32 * lattice->axes.capacity;
}

void lattice_free(Lattice *lattice) {
    RELEASE(lattice->axes);
    RELEASE(lattice->runs);
}
