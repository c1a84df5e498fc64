#include "count/polynomials/method.h"

#include "count/polynomials/picks.h"
#include "count/polynomials/products.h"

/* No choice of form can save anything worth two dry runs. */
enum { TRIFLING_WORK = 10000 };

/* Every object has the same total, perhaps after billions of picks. */
static bool count_constant(Convolution *convolution, const Number *count, Polynomial *result,
                           Error *error) {
    convolution->budget.width = convolution->budget.final_width;
    if (!poly_start(&convolution->budget, result, error))
        return false;
    if (!convolution->budget.is_dry_run)
        number_to_words(count, result->cells.at, result->width);
    return true;
}

/* Updates the budget. `result` is NULL for a dry run. */
static bool count_in_form(const CountRequest *request, Budget *budget, Polynomial *result,
                          Error *error) {
    const Lattice *lattice = request->lattice;
    Convolution convolution = {.lattice = lattice,
                               .cutoff = request->cutoff,
                               .flipped = request->flipped,
                               .budget = *budget};
    convolution.budget.is_dry_run = !result;
    Polynomial poly = {0};
    bool ok = lattice->span == 0 ? count_constant(&convolution, request->count, &poly, error)
              : lattice->scheme == SCHEME_ANY      ? count_subsets(&convolution, &poly, error)
              : lattice->scheme == SCHEME_PER_AXIS ? count_tuples(&convolution, &poly, error)
                                                   : count_k_picks(&convolution, &poly, error);
    convolution.budget.width = budget->final_width;
    ok = ok && poly_reserve(&convolution.budget, &poly, poly.count, error);
    if (ok && result)
        *result = poly;
    else
        poly_release(NULL, &poly);
    budget->is_abandoned = convolution.budget.is_abandoned;
    budget->peak = convolution.budget.peak;
    budget->work = convolution.budget.work;
    convolution_free(&convolution);
    return ok;
}

static bool dry_run_form(const CountRequest *request, Budget *budget, bool *fits, Error *error) {
    *fits = count_in_form(request, budget, NULL, error);
    return *fits || error->kind == ERROR_LIMIT;
}

/* Whether every offset is known to occur, so that the sparse form could only be larger. */
static bool is_gapless(const Lattice *lattice) {
    if (lattice->scheme == SCHEME_ANY)
        return !lattice->axes.at[0].runs;
    if (lattice->scheme == SCHEME_ONCE && lattice->axes.at[0].run_count == 2)
        return true;
    for (int i = 0; i < lattice->axis_count; i++)
        if (lattice->axes.at[i].stride != 1 && lattice->axes.at[i].items > 1)
            return false;
    return true;
}

static bool choose_width(const CountRequest *request, size_t *width, Error *error) {
    const Lattice *lattice = request->lattice;
    double bits = (double)number_bit_length(request->count);
    if (lattice->scheme == SCHEME_ANY && request->cutoff < lattice->span / 2 &&
        !bound_subsets_within(&lattice->axes.at[0], request->cutoff, request->poll, &bits, error))
        return false;
    *width = ((size_t)bits + 63) / 64;
    return true;
}

bool count_totals(const CountRequest *request, Polynomial *result, Error *error) {
    Budget dense = {
        .form = CELLS_DENSE, .width = 1, .allowed = request->allowed, .poll = request->poll};
    if (!choose_width(request, &dense.final_width, error))
        return false;
    Budget sparse = dense;
    sparse.form = CELLS_SPARSE;

    bool dense_fits = false;
    bool sparse_fits = false;
    if (!dry_run_form(request, &dense, &dense_fits, error))
        return false;
    if (is_gapless(request->lattice))
        return dense_fits && count_in_form(request, &dense, result, error);
    if (!dense_fits) { /* it depends on how many totals coincide */
        Budget symbolic = sparse;
        symbolic.is_symbolic = true;
        return dry_run_form(request, &symbolic, &sparse_fits, error) &&
               (sparse_fits || symbolic.is_abandoned) &&
               count_in_form(request, &sparse, result, error);
    }

    /* Zeros cost the dense form their memory too. A dry run leaves out the pending addends. */
    const double dense_work = dense.work + (double)dense.peak / 2;
    if (dense_work > TRIFLING_WORK && !dry_run_form(request, &sparse, &sparse_fits, error))
        return false;
    const bool prefers_sparse =
        sparse_fits && sparse.peak < request->allowed / 2 && sparse.work < dense_work;
    return count_in_form(request, prefers_sparse ? &sparse : &dense, result, error);
}
