#include "count/polynomials/dense.h"

#include "core/number/run.h"

#include <string.h>

bool dense_extend(Budget *budget, Polynomial *poly, uint64_t top, Error *error) {
    top = GREATER(top, poly->top);
    if (!budget_check_cells(budget, top, error) || !poly_reserve(budget, poly, top + 1, error))
        return false;
    const size_t count = (size_t)top + 1;
    while (!budget->is_dry_run && poly->count < count) {
        const size_t cells = LESSER(count - poly->count, cells_at_a_time(poly->width));
        memset(poly_cell(poly, poly->count), 0, cells * poly->width * sizeof(uint64_t));
        poly->count += cells;
        if (!poll_interrupt(budget->poll, (int64_t)(cells * poly->width), error))
            return false;
    }
    poly->count = count;
    poly->top = top;
    return true;
}

typedef enum DensePass { PASS_ADD_UPWARD, PASS_ADD_DOWNWARD, PASS_SUBTRACT_DOWNWARD } DensePass;

/* Combines each of the first `taken` cells of `from` into the cell of `to` that is `shift` higher.
 * Within one polynomial, a downward pass reads the old cells and an upward pass the new. */
static bool dense_pass(Budget *budget, DensePass pass, Polynomial *to, const Polynomial *from,
                       size_t taken, size_t shift, uint32_t factor, Error *error) {
    const size_t width = budget->width;
    if (budget->is_dry_run) {
        budget->work += (double)taken * (double)width;
        return true;
    }
    size_t most = cells_at_a_time(width);
    if (to == from && shift > 0) /* the two runs must not overlap */
        most = LESSER(most, shift);
    for (size_t done = 0; done < taken;) {
        const size_t cells = LESSER(taken - done, most);
        const size_t first = pass == PASS_ADD_UPWARD ? done : taken - done - cells;
        uint64_t *target = poly_cell(to, first + shift);
        if (pass == PASS_SUBTRACT_DOWNWARD)
            number_run_subtract(target, poly_cell(from, first), cells * width);
        else
            number_run_add(target, poly_cell(from, first), cells * width, factor);
        done += cells;
        if (!poll_interrupt(budget->poll, (int64_t)(cells * width), error))
            return false;
    }
    return true;
}

bool dense_add(Budget *budget, Polynomial *sum, const Polynomial *addend, size_t taken,
               uint64_t shift, uint32_t factor, Error *error) {
    return dense_extend(budget, sum, shift + taken - 1, error) &&
           dense_pass(budget, sum == addend ? PASS_ADD_DOWNWARD : PASS_ADD_UPWARD, sum, addend,
                      taken, (size_t)shift, factor, error);
}

bool dense_unfold(Budget *budget, Polynomial *poly, uint64_t degree, uint64_t top, Error *error) {
    size_t u = poly->count;
    if (!dense_extend(budget, poly, top, error))
        return false;
    for (; !budget->is_dry_run && u <= LESSER(top, degree); u++) {
        memcpy(poly_cell(poly, u), poly_cell(poly, (size_t)degree - u),
               poly->width * sizeof(uint64_t));
        if (!poll_interrupt(budget->poll, 2 + (int64_t)poly->width, error))
            return false;
    }
    return true;
}

/* Dividing first keeps every cell between 0 and the sum of the old coefficients. */
bool dense_spread(Budget *budget, Polynomial *poly, uint64_t stride, uint64_t length, uint64_t top,
                  Error *error) {
    return dense_extend(budget, poly, top, error) &&
           (stride > top || dense_pass(budget, PASS_ADD_UPWARD, poly, poly,
                                       (size_t)(top + 1 - stride), (size_t)stride, 1, error)) &&
           (length > top || dense_pass(budget, PASS_SUBTRACT_DOWNWARD, poly, poly,
                                       (size_t)(top + 1 - length), (size_t)length, 1, error));
}

typedef struct PowerSums {
    Number gain;
    Number loss;
    Number term;
} PowerSums;

/* If C = A^k then A C' = k A' C. Comparing coefficients gives each c from those before it
 * (J. C. P. Miller): u a[0] c[u] is the sum over v > 0 of (k v - (u - v)) a[v] c[u - v]. */
static bool next_power_cell(Polynomial *poly, const LatticeAxis *axis, bool flipped, Element k,
                            size_t u, PowerSums *sums, InterruptPoll *poll, Error *error) {
    number_set(&sums->gain, 0);
    number_set(&sums->loss, 0);
    for (Element i = 1; i < axis->run_count; i++) {
        const WeightRun run = axis_run_from(axis, i, flipped);
        if (run.value > u)
            break;
        const int64_t weight = (int64_t)run.value * (k + 1) - (int64_t)u;
        poly_read(poly, u - (size_t)run.value, &sums->term);
        number_multiply(&sums->term, NUMBER((uint64_t)(weight < 0 ? -weight : weight)));
        number_add_product(weight < 0 ? &sums->loss : &sums->gain, &sums->term, (Factor)run.copies);
        if (!poll_interrupt(poll, 50 + (int64_t)poly->width, error))
            return false;
    }
    number_subtract(&sums->gain, &sums->loss);
    number_quotient(&sums->gain, &sums->gain,
                    NUMBER(u * (uint64_t)axis_run_from(axis, 0, flipped).copies), NULL);
    number_to_words(&sums->gain, poly_cell(poly, u), poly->width);
    return poll_interrupt(poll, 50 + (int64_t)poly->width, error);
}

bool dense_power(Budget *budget, Polynomial *poly, const LatticeAxis *axis, bool flipped, Element k,
                 uint64_t top, Error *error) {
    budget->width = budget->final_width;
    if (!dense_extend(budget, poly, top, error))
        return false;
    if (budget->is_dry_run) {
        budget->work += (double)top * axis->run_count * (100 + 4 * (double)budget->width);
        return true;
    }
    PowerSums sums = {0};
    number_power(&sums.term, (Factor)axis_run_from(axis, 0, flipped).copies, (Factor)k);
    number_to_words(&sums.term, poly_cell(poly, 0), poly->width);
    bool ok = true;
    for (size_t u = 1; ok && u <= top; u++)
        ok = next_power_cell(poly, axis, flipped, k, u, &sums, budget->poll, error);
    number_free(&sums.gain);
    number_free(&sums.loss);
    number_free(&sums.term);
    return ok;
}
