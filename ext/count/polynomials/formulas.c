#include "count/polynomials/formulas.h"

#include "core/number/estimate.h"
#include "count/polynomials/dense.h"

/* Evenly spaced items give a Gaussian binomial coefficient, which needs no rows: the product over
 * i up to k of (1 - x^(spare + i)) / (1 - x^i). */
bool reckon_even_picks(Reckoning *reckoning, Polynomial *result, Error *error) {
    const Lattice *lattice = reckoning->lattice;
    const Element n = lattice->racks.at[0].items;
    const Element others = lattice->scheme == SCHEME_AGAIN ? n - 1 : n - lattice->k;
    const uint64_t k = (uint64_t)LESSER(lattice->k, others);
    const uint64_t spare = (uint64_t)GREATER(lattice->k, others);
    if (!poly_start(&reckoning->ledger, result, error))
        return false;
    for (uint64_t i = 1; i <= LESSER(k, reckoning->reach); i++) {
        ledger_expect(&reckoning->ledger, log2_binomial((double)(spare + i), (double)i));
        if (!dense_spread(&reckoning->ledger, result, i, spare + i,
                          LESSER(i * spare, reckoning->reach), error))
            return false;
    }
    return true;
}

/* Hypergeometric: with t heavy picks, C(light, k - t) C(heavy, t). Each follows from the last. */
bool reckon_two_piles(Reckoning *reckoning, Polynomial *result, Error *error) {
    Ledger *ledger = &reckoning->ledger;
    const Rack *rack = &reckoning->lattice->racks.at[0];
    const Factor k = (Factor)reckoning->lattice->k;
    const Factor light = (Factor)rack_pile_from(rack, 0, reckoning->flipped).copies;
    const Factor heavy = (Factor)rack->items - light;
    ledger->width = ledger->final_width;
    if (!dense_extend(ledger, result, reckoning->reach, error))
        return false;
    if (ledger->is_rehearsal)
        return true;
    Factor t = k - LESSER(k, light);
    Number ways = {0};
    number_binomial(&ways, NUMBER(t > 0 ? heavy : light), t > 0 ? t : k);
    bool ok = true;
    for (size_t u = 0; ok && u < result->count; u++, t++) {
        number_to_words(&ways, poly_cell(result, u), result->width);
        number_rescale(&ways, &ways, k - t, light - (k - t) + 1);
        number_rescale(&ways, &ways, heavy - t, t + 1);
        ok = poll_interrupt(ledger->poll, 50 + 8 * (int64_t)result->width, error);
    }
    number_free(&ways);
    return ok;
}
