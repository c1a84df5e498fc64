#include "count/polynomials/reckoning.h"

#include "count/polynomials/dense.h"
#include "count/polynomials/sparse.h"

enum { WORK_PER_OPERATION = 20 };

bool reckoning_add(Reckoning *reckoning, Polynomial *sum, Addend addend, Error *error) {
    Ledger *ledger = &reckoning->ledger;
    Polynomial *poly = addend.poly;
    if (!poll_interrupt(ledger->poll, WORK_PER_OPERATION, error))
        return false;
    if (addend.shift > addend.reach || poly->count == 0)
        return true;
    const uint64_t last = LESSER(addend.reach - addend.shift, poly->top);
    if (ledger->is_survey)
        return survey_add(ledger, sum, poly, last, addend.shift, error);
    const size_t taken = poly_count_to(poly, last);
    if (taken == 0)
        return true;
    if (!ledger_foresee(ledger, taken, error) || !poly_reserve(ledger, poly, poly->count, error))
        return false;
    if (ledger->form == CELLS_DENSE)
        return dense_add(ledger, sum, poly, taken, addend.shift, addend.factor, error);
    if (ledger->is_rehearsal)
        return sparse_rehearse(ledger, sum, taken, addend.shift + last, error);
    return sparse_add(ledger, sum, poly, taken, addend.shift, addend.factor, error);
}

static Polynomial *level_above(Reckoning *reckoning, Polynomial *sum, int level) {
    return level == 0 ? sum : &reckoning->waiting[level - 1];
}

static bool promote_level(Reckoning *reckoning, Polynomial *sum, int level, Error *error) {
    Polynomial *waiting = &reckoning->waiting[level];
    const bool ok = reckoning_add(reckoning, level_above(reckoning, sum, level),
                                  (Addend){waiting, 0, 1, UINT64_MAX}, error);
    poly_release(&reckoning->ledger, waiting);
    return ok;
}

/* A merge moves the whole of the longer list. So a short addend joins a short list, which is merged
 * upward once it has grown to a quarter of the one above. */
bool reckoning_collect(Reckoning *reckoning, Polynomial *sum, Addend addend, Error *error) {
    const bool merges = reckoning->ledger.form == CELLS_SPARSE && !reckoning->ledger.is_rehearsal;
    int level = 0;
    while (merges && level < WAITING_LEVELS &&
           level_above(reckoning, sum, level)->count / 8 > addend.poly->count)
        level++;
    if (!reckoning_add(reckoning, level_above(reckoning, sum, level), addend, error))
        return false;
    while (level-- > 0 &&
           reckoning->waiting[level].count >= level_above(reckoning, sum, level)->count / 4)
        if (!promote_level(reckoning, sum, level, error))
            return false;
    return true;
}

bool reckoning_settle(Reckoning *reckoning, Polynomial *sum, Error *error) {
    for (int level = WAITING_LEVELS; level-- > 0;)
        if (reckoning->waiting[level].count > 0 && !promote_level(reckoning, sum, level, error))
            return false;
    return true;
}

void reckoning_free(Reckoning *reckoning) {
    for (int level = 0; level < WAITING_LEVELS; level++)
        poly_release(&reckoning->ledger, &reckoning->waiting[level]);
}
