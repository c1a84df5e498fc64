#include "search/distribution/census.h"

#include "core/estimate.h"
#include "core/limits.h"
#include "search/distribution/dense.h"

#include <math.h>

/* The coefficient of x^k in the product over the kinds of 1 + x + ... + x^copies. */
static bool count_distinct_picks(const Shape *shape, double bits, Watch *watch, Number *count,
                                 Problem *problem) {
    const Element *ends = shape->multiset->ends;
    const Element k = LESSER(shape->k, shape->n - shape->k);
    /* No earlier coefficient is larger, and dense_spread holds their sum. */
    const size_t width = (size_t)(bits + log2(k + 1.0) + 2) / 64 + 1;
    Ledger ledger = {.width = 1, .final_width = width, .allowed = MAX_TABLE_BYTES, .watch = watch};
    Polynomial poly = {0};
    bool ok = ledger_foresee(&ledger, (uint64_t)k + 1, problem) ||
              REFUSE(problem, "counting the ways to pick %d of %d exceeds the limit of %d MiB",
                     shape->k, shape->n, MAX_TABLE_BYTES >> 20);
    ok = ok && poly_start(&ledger, &poly, problem);
    double bits_so_far = 0;
    for (Element kind = 1; ok && kind <= shape->multiset->kinds; kind++) {
        const Element choices = ends[kind] - ends[kind - 1] + 1;
        ledger_expect(&ledger, bits_so_far += log2(choices));
        ok = dense_spread(&ledger, &poly, 1, (uint64_t)choices, (uint64_t)LESSER(k, ends[kind]),
                          problem);
    }
    if (ok)
        poly_read(&poly, (size_t)k, count);
    poly_release(NULL, &poly);
    return ok;
}

bool count_objects(Space *space, Watch *watch, Number *count, Problem *problem) {
    if (space->shape.multiset) {
        const double bits = space->family->estimate_bits(&space->shape);
        return check_estimated_bits(bits, problem) &&
               count_distinct_picks(&space->shape, bits, watch, count, problem);
    }
    if (!space_count(space, problem))
        return false;
    number_copy(count, &space->count);
    return true;
}
