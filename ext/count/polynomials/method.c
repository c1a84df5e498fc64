#include "count/polynomials/method.h"

#include "count/polynomials/picks.h"
#include "count/polynomials/products.h"

/* No choice of form can save anything worth two rehearsals. */
enum { TRIFLING_WORK = 10000 };

/* Every object has the same total, perhaps after billions of picks. */
static bool reckon_constant(Reckoning *reckoning, const Number *count, Polynomial *result,
                            Error *error) {
    reckoning->ledger.width = reckoning->ledger.final_width;
    if (!poly_start(&reckoning->ledger, result, error))
        return false;
    if (!reckoning->ledger.is_rehearsal)
        number_to_words(count, result->cells.at, result->width);
    return true;
}

/* Updates the ledger. `result` is NULL for a rehearsal. */
static bool reckon_in_form(const Commission *commission, Ledger *ledger, Polynomial *result,
                           Error *error) {
    const Lattice *lattice = commission->lattice;
    Reckoning reckoning = {.lattice = lattice,
                           .reach = commission->reach,
                           .flipped = commission->flipped,
                           .ledger = *ledger};
    reckoning.ledger.is_rehearsal = !result;
    Polynomial poly = {0};
    bool ok = lattice->span == 0 ? reckon_constant(&reckoning, commission->count, &poly, error)
              : lattice->scheme == SCHEME_ANY      ? reckon_subsets(&reckoning, &poly, error)
              : lattice->scheme == SCHEME_PER_AXIS ? reckon_tuples(&reckoning, &poly, error)
                                                   : reckon_picks(&reckoning, &poly, error);
    reckoning.ledger.width = ledger->final_width;
    ok = ok && poly_reserve(&reckoning.ledger, &poly, poly.count, error);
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

static bool rehearse_form(const Commission *commission, Ledger *ledger, bool *fits, Error *error) {
    *fits = reckon_in_form(commission, ledger, NULL, error);
    return *fits || error->kind == ERROR_LIMIT;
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

static bool choose_width(const Commission *commission, size_t *width, Error *error) {
    const Lattice *lattice = commission->lattice;
    double bits = (double)number_bit_length(commission->count);
    if (lattice->scheme == SCHEME_ANY && commission->reach < lattice->span / 2 &&
        !bound_subsets_within(&lattice->racks.at[0], commission->reach, commission->poll, &bits,
                              error))
        return false;
    *width = ((size_t)bits + 63) / 64;
    return true;
}

bool reckon_totals(const Commission *commission, Polynomial *result, Error *error) {
    Ledger dense = {
        .form = CELLS_DENSE, .width = 1, .allowed = commission->allowed, .poll = commission->poll};
    if (!choose_width(commission, &dense.final_width, error))
        return false;
    Ledger sparse = dense;
    sparse.form = CELLS_SPARSE;

    bool dense_fits = false;
    bool sparse_fits = false;
    if (!rehearse_form(commission, &dense, &dense_fits, error))
        return false;
    if (is_gapless(commission->lattice))
        return dense_fits && reckon_in_form(commission, &dense, result, error);
    if (!dense_fits) { /* it depends on how many totals coincide */
        Ledger survey = sparse;
        survey.is_survey = true;
        return rehearse_form(commission, &survey, &sparse_fits, error) &&
               (sparse_fits || survey.is_abandoned) &&
               reckon_in_form(commission, &sparse, result, error);
    }

    /* Zeros cost the dense form their memory too. A rehearsal leaves out the waiting addends. */
    const double dense_work = dense.work + (double)dense.peak / 2;
    if (dense_work > TRIFLING_WORK && !rehearse_form(commission, &sparse, &sparse_fits, error))
        return false;
    const bool prefers_sparse =
        sparse_fits && sparse.peak < commission->allowed / 2 && sparse.work < dense_work;
    return reckon_in_form(commission, prefers_sparse ? &sparse : &dense, result, error);
}
