#include "count/polynomials/census.h"

#include "core/limits.h"
#include "core/number/estimate.h"
#include "count/polynomials/dense.h"

#include <math.h>

/* The coefficient of x^k in the product over the kinds of 1 + x + ... + x^copies. */
static bool count_distinct_picks(const Shape *shape, double bits, InterruptPoll *poll,
                                 Number *count, Error *error) {
    const Element *ends = shape->multiset->ends;
    const Element k = LESSER(shape->k, shape->n - shape->k);
    /* No earlier coefficient is larger, and dense_spread holds their sum. */
    const size_t width = (size_t)(bits + log2(k + 1.0) + 2) / 64 + 1;
    Ledger ledger = {.width = 1, .final_width = width, .allowed = MAX_TABLE_BYTES, .poll = poll};
    Polynomial poly = {0};
    bool ok = ledger_foresee(&ledger, (uint64_t)k + 1, error) ||
              REFUSE(error, "counting the ways to pick %d of %d exceeds the limit of %d MiB",
                     shape->k, shape->n, MAX_TABLE_BYTES >> 20);
    ok = ok && poly_start(&ledger, &poly, error);
    double bits_so_far = 0;
    for (Element kind = 1; ok && kind <= shape->multiset->kinds; kind++) {
        const Element choices = ends[kind] - ends[kind - 1] + 1;
        ledger_expect(&ledger, bits_so_far += log2(choices));
        ok = dense_spread(&ledger, &poly, 1, (uint64_t)choices, (uint64_t)LESSER(k, ends[kind]),
                          error);
    }
    if (ok)
        poly_read(&poly, (size_t)k, count);
    poly_release(NULL, &poly);
    return ok;
}

bool count_objects(Space *space, InterruptPoll *poll, Number *count, Error *error) {
    if (space->shape.multiset) {
        const double bits = space->family->estimate_bits(&space->shape);
        return check_estimated_bits(bits, error) &&
               count_distinct_picks(&space->shape, bits, poll, count, error);
    }
    if (!space_count(space, error))
        return false;
    number_copy(count, &space->count);
    return true;
}
