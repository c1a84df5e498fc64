#include "count/polynomials/convolution.h"

#include "count/polynomials/dense.h"
#include "count/polynomials/sparse.h"

enum { WORK_PER_OPERATION = 20 };

bool convolution_add(Convolution *convolution, Polynomial *sum, Addend addend, Error *error) {
    ASSERT(sum->summed == 0 && addend.poly->summed == 0);
    Budget *budget = &convolution->budget;
    Polynomial *poly = addend.poly;
    if (!poll_interrupt(budget->poll, WORK_PER_OPERATION, error))
        return false;
    if (addend.shift > addend.cutoff || poly->count == 0)
        return true;
    const uint64_t last = LESSER(addend.cutoff - addend.shift, poly->top);
    if (budget->is_symbolic)
        return sparse_add_symbolic(budget, sum, poly, last, addend.shift, error);
    const size_t taken = poly_count_to(poly, last);
    if (taken == 0)
        return true;
    if (!budget_check_cells(budget, taken, error) ||
        !poly_reserve(budget, poly, poly->count, error))
        return false;
    if (budget->form == CELLS_DENSE)
        return dense_add(budget, sum, poly, taken, addend.shift, addend.factor, error);
    if (budget->is_dry_run)
        return sparse_dry_run(budget, sum, taken, addend.shift + last, error);
    return sparse_add(budget, sum, poly, taken, addend.shift, addend.factor, error);
}

static Polynomial *level_above(Convolution *convolution, Polynomial *sum, int level) {
    return level == 0 ? sum : &convolution->pending[level - 1];
}

static bool promote_level(Convolution *convolution, Polynomial *sum, int level, Error *error) {
    Polynomial *pending = &convolution->pending[level];
    const bool ok = convolution_add(convolution, level_above(convolution, sum, level),
                                    (Addend){pending, 0, 1, UINT64_MAX}, error);
    poly_release(&convolution->budget, pending);
    return ok;
}

/* A merge moves the whole of the longer list. So a short addend joins a short list, which is merged
 * upward once it has grown to a quarter of the one above. */
bool convolution_collect(Convolution *convolution, Polynomial *sum, Addend addend, Error *error) {
    const bool merges = convolution->budget.form == CELLS_SPARSE && !convolution->budget.is_dry_run;
    int level = 0;
    while (merges && level < PENDING_LEVELS &&
           level_above(convolution, sum, level)->count / 8 > addend.poly->count)
        level++;
    if (!convolution_add(convolution, level_above(convolution, sum, level), addend, error))
        return false;
    while (level-- > 0 &&
           convolution->pending[level].count >= level_above(convolution, sum, level)->count / 4)
        if (!promote_level(convolution, sum, level, error))
            return false;
    return true;
}

bool convolution_flush(Convolution *convolution, Polynomial *sum, Error *error) {
    for (int level = PENDING_LEVELS; level-- > 0;)
        if (convolution->pending[level].count > 0 && !promote_level(convolution, sum, level, error))
            return false;
    return true;
}

void convolution_free(Convolution *convolution) {
    for (int level = 0; level < PENDING_LEVELS; level++)
        poly_release(&convolution->budget, &convolution->pending[level]);
}
