#include "count/polynomials/products.h"

#include "count/polynomials/dense.h"

#include <math.h>

/* From here on, dense_power beats multiplying k times. */
enum { LEAST_POWER = 64, LEAST_POWER_PER_EVEN_ITEM = 8 };

/* A run that holds most of the items, as in a sign test, and is worth a power; or -1. */
static Element dominant_run(const LatticeAxis *axis) {
    for (Element i = 0; axis->runs && i < axis->run_count; i++)
        if (axis->runs[i].value > 0 &&
            axis->runs[i].copies >= GREATER(LEAST_POWER, axis->items / 2))
            return i;
    return -1;
}

/* The product so far is a palindrome, so the dense form keeps only its lower half. */
static uint64_t subsets_top(const Convolution *convolution, uint64_t degree) {
    return LESSER(convolution->budget.form == CELLS_DENSE ? degree / 2 : degree,
                  convolution->cutoff);
}

static bool start_with_run(Convolution *convolution, Polynomial *result, WeightRun run,
                           uint64_t *degree, Error *error) {
    const WeightRun sides[] = {{0, 1}, {run.value, 1}};
    const LatticeAxis coin = {.items = 2, .run_count = 2, .runs = sides};
    *degree = run.value * (uint64_t)run.copies;
    return dense_power(&convolution->budget, result, &coin, false, run.copies,
                       subsets_top(convolution, *degree), error);
}

static bool admit_item(Convolution *convolution, Polynomial *result, uint64_t value,
                       uint64_t *degree, Error *error) {
    Budget *budget = &convolution->budget;
    const uint64_t top = subsets_top(convolution, *degree + value);
    if (budget->form == CELLS_DENSE && !dense_unfold(budget, result, *degree, top, error))
        return false;
    *degree += value;
    return convolution_add(convolution, result, (Addend){result, value, 1, top}, error);
}

/* Light items come first, which keeps the polynomial short for longest. */
bool count_subsets(Convolution *convolution, Polynomial *result, Error *error) {
    Budget *budget = &convolution->budget;
    const LatticeAxis *axis = &convolution->lattice->axes.at[0];
    const Element done = budget->form == CELLS_DENSE ? dominant_run(axis) : -1;
    uint64_t degree = 0;
    if (!(done < 0 ? poly_start(budget, result, error)
                   : start_with_run(convolution, result, axis->runs[done], &degree, error)))
        return false;
    for (Element i = 0, seen = 0; i < axis->run_count; i++) {
        const WeightRun run = axis_run(axis, i);
        const Element copies = i == done || run.value > convolution->cutoff ? 0 : run.copies;
        for (Element copy = 0; copy < copies; copy++) {
            budget_expect_bits(budget, ++seen);
            if (!admit_item(convolution, result, run.value, &degree, error))
                return false;
        }
    }
    return budget->form == CELLS_SPARSE ||
           dense_unfold(budget, result, degree, LESSER(degree, convolution->cutoff), error);
}

/* Chernoff's bound: for any rate t > 0, at most 2^(t cutoff) times the product of 1 + 2^(-t value).
 * The best rate is below items / cutoff. Of many invoices, few subsets stay within one payment. */
bool bound_subsets_within(const LatticeAxis *axis, uint64_t cutoff, InterruptPoll *poll,
                          double *bits, Error *error) {
    double rate = axis->items / ((double)cutoff + 1);
    for (double before = HUGE_VAL;;) {
        double bound = rate * (double)cutoff;
        for (Element i = 0; i < axis->run_count; i++) {
            const WeightRun run = axis_run(axis, i);
            bound += run.copies * log2(1 + exp2(-rate * (double)run.value));
            if (!poll_interrupt(poll, 20, error))
                return false;
        }
        *bits = fmin(*bits, bound + 1);
        if (bound > before - 1)
            return true;
        before = bound;
        rate *= 0.75;
    }
}

static bool multiply_by_runs(Convolution *convolution, Polynomial *poly, const LatticeAxis *axis,
                             Error *error) {
    Polynomial product = {0};
    const uint64_t cutoff = convolution->cutoff;
    bool ok = axis->stride == 0 || /* a numbered axis can be too long even to go through */
              budget_check_cells(&convolution->budget,
                                 LESSER((uint64_t)axis->run_count, cutoff / axis->stride), error);
    for (Element i = 0; ok && i < axis->run_count; i++) {
        const WeightRun run = axis_run_from(axis, i, convolution->flipped);
        if (run.value > cutoff)
            break;
        ok = convolution_collect(convolution, &product,
                                 (Addend){poly, run.value, (uint32_t)run.copies, cutoff}, error);
    }
    ok = ok && convolution_flush(convolution, &product, error);
    poly_release(&convolution->budget, poly);
    *poly = product;
    return ok;
}

static bool multiply_by_axis(Convolution *convolution, Polynomial *poly, const LatticeAxis *axis,
                             Error *error) {
    const uint64_t cutoff = convolution->cutoff;
    const uint64_t widest = axis_run(axis, axis->run_count - 1).value;
    if (axis->items == 1)
        return true;
    if (axis->items == 2)
        return convolution_add(convolution, poly, (Addend){poly, widest, 1, cutoff}, error);
    if (axis->stride == 0 || convolution->budget.form == CELLS_SPARSE)
        return multiply_by_runs(convolution, poly, axis, error);
    /* A die: the sum of x^value is a geometric series. */
    const uint64_t length = LESSER(widest, UINT64_MAX - axis->stride) + axis->stride;
    return dense_spread(&convolution->budget, poly, axis->stride, length,
                        LESSER(poly->top + widest, cutoff), error);
}

bool count_tuples(Convolution *convolution, Polynomial *result, Error *error) {
    const Lattice *lattice = convolution->lattice;
    const LatticeAxis *axes = lattice->axes.at;
    if (convolution->budget.form == CELLS_DENSE && lattice->k >= LEAST_POWER &&
        (axes->stride == 0 || lattice->k / LEAST_POWER_PER_EVEN_ITEM >= axes->items))
        return dense_power(&convolution->budget, result, axes, convolution->flipped, lattice->k,
                           convolution->cutoff, error);
    if (!poly_start(&convolution->budget, result, error))
        return false;
    double bits = 0;
    for (Element round = 0; round < lattice->k; round++) {
        for (int i = 0; i < lattice->axis_count; i++) {
            bits += log2(axes[i].items);
            budget_expect_bits(&convolution->budget, bits);
            if (!multiply_by_axis(convolution, result, &axes[i], error))
                return false;
        }
    }
    return true;
}
