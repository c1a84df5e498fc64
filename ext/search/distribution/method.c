#include "search/distribution/method.h"

#include "search/distribution/picks.h"
#include "search/distribution/products.h"

/* No choice of form can save anything worth two rehearsals. */
enum { TRIFLING_WORK = 10000 };

/* Every object has the same total, perhaps after billions of picks. */
static bool reckon_constant(Reckoning *reckoning, const Number *count, Polynomial *result,
                            Problem *problem) {
    reckoning->ledger.width = reckoning->ledger.final_width;
    if (!poly_start(&reckoning->ledger, result, problem))
        return false;
    if (!reckoning->ledger.is_rehearsal)
        number_to_words(count, result->cells.at, result->width);
    return true;
}

/* Updates the ledger. `result` is NULL for a rehearsal. */
static bool reckon_in_form(const Commission *commission, Ledger *ledger, Polynomial *result,
                           Problem *problem) {
    const Lattice *lattice = commission->lattice;
    Reckoning reckoning = {.lattice = lattice,
                           .reach = commission->reach,
                           .flipped = commission->flipped,
                           .ledger = *ledger};
    reckoning.ledger.is_rehearsal = !result;
    Polynomial poly = {0};
    bool ok = lattice->span == 0 ? reckon_constant(&reckoning, commission->count, &poly, problem)
              : lattice->scheme == SCHEME_ANY      ? reckon_subsets(&reckoning, &poly, problem)
              : lattice->scheme == SCHEME_PER_AXIS ? reckon_tuples(&reckoning, &poly, problem)
                                                   : reckon_picks(&reckoning, &poly, problem);
    reckoning.ledger.width = ledger->final_width;
    ok = ok && poly_reserve(&reckoning.ledger, &poly, poly.count, problem);
    if (ok && result)
        *result = poly;
    else
        poly_release(NULL, &poly);
    ledger->is_abandoned = reckoning.ledger.is_abandoned;
    ledger->peak = reckoning.ledger.peak;
    ledger->work = reckoning.ledger.work;
    reckoning_free(&reckoning);
    return ok;
}

static bool rehearse_form(const Commission *commission, Ledger *ledger, bool *fits,
                          Problem *problem) {
    *fits = reckon_in_form(commission, ledger, NULL, problem);
    return *fits || problem->kind == PROBLEM_LIMIT;
}

/* Whether every offset is known to occur, so that the sparse form could only be larger. */
static bool is_gapless(const Lattice *lattice) {
    if (lattice->scheme == SCHEME_ANY)
        return !lattice->racks.at[0].piles;
    if (lattice->scheme == SCHEME_ONCE && lattice->racks.at[0].pile_count == 2)
        return true;
    for (int i = 0; i < lattice->rack_count; i++)
        if (lattice->racks.at[i].stride != 1 && lattice->racks.at[i].items > 1)
            return false;
    return true;
}

static bool choose_width(const Commission *commission, size_t *width, Problem *problem) {
    const Lattice *lattice = commission->lattice;
    double bits = (double)number_bit_length(commission->count);
    if (lattice->scheme == SCHEME_ANY && commission->reach < lattice->span / 2 &&
        !bound_subsets_within(&lattice->racks.at[0], commission->reach, commission->watch, &bits,
                              problem))
        return false;
    *width = ((size_t)bits + 63) / 64;
    return true;
}

bool reckon_totals(const Commission *commission, Polynomial *result, Problem *problem) {
    Ledger dense = {.form = CELLS_DENSE,
                    .width = 1,
                    .allowed = commission->allowed,
                    .watch = commission->watch};
    if (!choose_width(commission, &dense.final_width, problem))
        return false;
    Ledger sparse = dense;
    sparse.form = CELLS_SPARSE;

    bool dense_fits = false;
    bool sparse_fits = false;
    if (!rehearse_form(commission, &dense, &dense_fits, problem))
        return false;
    if (is_gapless(commission->lattice))
        return dense_fits && reckon_in_form(commission, &dense, result, problem);
    if (!dense_fits) { /* it depends on how many totals coincide */
        Ledger survey = sparse;
        survey.is_survey = true;
        return rehearse_form(commission, &survey, &sparse_fits, problem) &&
               (sparse_fits || survey.is_abandoned) &&
               reckon_in_form(commission, &sparse, result, problem);
    }

    /* Zeros cost the dense form their memory too. A rehearsal leaves out the waiting addends. */
    const double dense_work = dense.work + (double)dense.peak / 2;
    if (dense_work > TRIFLING_WORK && !rehearse_form(commission, &sparse, &sparse_fits, problem))
        return false;
    const bool prefers_sparse =
        sparse_fits && sparse.peak < commission->allowed / 2 && sparse.work < dense_work;
    return reckon_in_form(commission, prefers_sparse ? &sparse : &dense, result, problem);
}
