#include "count/polynomials/products.h"

#include "count/polynomials/dense.h"

#include <math.h>

/* From here on, dense_power beats multiplying k times. */
enum { LEAST_POWER = 64, LEAST_POWER_PER_EVEN_ITEM = 8 };

/* A pile that holds most of the items, as in a sign test, and is worth a power; or -1. */
static Element commanding_pile(const Rack *rack) {
    for (Element i = 0; rack->piles && i < rack->pile_count; i++)
        if (rack->piles[i].value > 0 &&
            rack->piles[i].copies >= GREATER(LEAST_POWER, rack->items / 2))
            return i;
    return -1;
}

/* The product so far is a palindrome, so the dense form keeps only its lower half. */
static uint64_t subsets_top(const Reckoning *reckoning, uint64_t degree) {
    return LESSER(reckoning->ledger.form == CELLS_DENSE ? degree / 2 : degree, reckoning->reach);
}

static bool start_with_pile(Reckoning *reckoning, Polynomial *result, Pile pile, uint64_t *degree,
                            Error *error) {
    const Pile sides[] = {{0, 1}, {pile.value, 1}};
    const Rack coin = {.items = 2, .pile_count = 2, .piles = sides};
    *degree = pile.value * (uint64_t)pile.copies;
    return dense_power(&reckoning->ledger, result, &coin, false, pile.copies,
                       subsets_top(reckoning, *degree), error);
}

static bool admit_item(Reckoning *reckoning, Polynomial *result, uint64_t value, uint64_t *degree,
                       Error *error) {
    Ledger *ledger = &reckoning->ledger;
    const uint64_t top = subsets_top(reckoning, *degree + value);
    if (ledger->form == CELLS_DENSE && !dense_unfold(ledger, result, *degree, top, error))
        return false;
    *degree += value;
    return reckoning_add(reckoning, result, (Addend){result, value, 1, top}, error);
}

/* Light items come first, which keeps the polynomial short for longest. */
bool reckon_subsets(Reckoning *reckoning, Polynomial *result, Error *error) {
    Ledger *ledger = &reckoning->ledger;
    const Rack *rack = &reckoning->lattice->racks.at[0];
    const Element done = ledger->form == CELLS_DENSE ? commanding_pile(rack) : -1;
    uint64_t degree = 0;
    if (!(done < 0 ? poly_start(ledger, result, error)
                   : start_with_pile(reckoning, result, rack->piles[done], &degree, error)))
        return false;
    for (Element i = 0, seen = 0; i < rack->pile_count; i++) {
        const Pile pile = rack_pile(rack, i);
        const Element copies = i == done || pile.value > reckoning->reach ? 0 : pile.copies;
        for (Element copy = 0; copy < copies; copy++) {
            ledger_expect(ledger, ++seen);
            if (!admit_item(reckoning, result, pile.value, &degree, error))
                return false;
        }
    }
    return ledger->form == CELLS_SPARSE ||
           dense_unfold(ledger, result, degree, LESSER(degree, reckoning->reach), error);
}

/* Chernoff's bound: for any rate t > 0, at most 2^(t reach) times the product of 1 + 2^(-t value).
 * The best rate is below items / reach. Of many invoices, few subsets stay within one payment. */
bool bound_subsets_within(const Rack *rack, uint64_t reach, InterruptPoll *poll, double *bits,
                          Error *error) {
    double rate = rack->items / ((double)reach + 1);
    for (double before = HUGE_VAL;;) {
        double bound = rate * (double)reach;
        for (Element i = 0; i < rack->pile_count; i++) {
            const Pile pile = rack_pile(rack, i);
            bound += pile.copies * log2(1 + exp2(-rate * (double)pile.value));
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

static bool multiply_by_piles(Reckoning *reckoning, Polynomial *poly, const Rack *rack,
                              Error *error) {
    Polynomial product = {0};
    const uint64_t reach = reckoning->reach;
    bool ok = rack->stride == 0 || /* a numbered axis can be too long even to go through */
              ledger_foresee(&reckoning->ledger,
                             LESSER((uint64_t)rack->pile_count, reach / rack->stride), error);
    for (Element i = 0; ok && i < rack->pile_count; i++) {
        const Pile pile = rack_pile_from(rack, i, reckoning->flipped);
        if (pile.value > reach)
            break;
        ok = reckoning_collect(reckoning, &product,
                               (Addend){poly, pile.value, (uint32_t)pile.copies, reach}, error);
    }
    ok = ok && reckoning_settle(reckoning, &product, error);
    poly_release(&reckoning->ledger, poly);
    *poly = product;
    return ok;
}

static bool multiply_by_rack(Reckoning *reckoning, Polynomial *poly, const Rack *rack,
                             Error *error) {
    const uint64_t reach = reckoning->reach;
    const uint64_t widest = rack_pile(rack, rack->pile_count - 1).value;
    if (rack->items == 1)
        return true;
    if (rack->items == 2)
        return reckoning_add(reckoning, poly, (Addend){poly, widest, 1, reach}, error);
    if (rack->stride == 0 || reckoning->ledger.form == CELLS_SPARSE)
        return multiply_by_piles(reckoning, poly, rack, error);
    /* A die: the sum of x^value is a geometric series. */
    const uint64_t length = LESSER(widest, UINT64_MAX - rack->stride) + rack->stride;
    return dense_spread(&reckoning->ledger, poly, rack->stride, length,
                        LESSER(poly->top + widest, reach), error);
}

bool reckon_tuples(Reckoning *reckoning, Polynomial *result, Error *error) {
    const Lattice *lattice = reckoning->lattice;
    const Rack *racks = lattice->racks.at;
    if (reckoning->ledger.form == CELLS_DENSE && lattice->k >= LEAST_POWER &&
        (racks->stride == 0 || lattice->k / LEAST_POWER_PER_EVEN_ITEM >= racks->items))
        return dense_power(&reckoning->ledger, result, racks, reckoning->flipped, lattice->k,
                           reckoning->reach, error);
    if (!poly_start(&reckoning->ledger, result, error))
        return false;
    double bits = 0;
    for (Element round = 0; round < lattice->k; round++) {
        for (int i = 0; i < lattice->rack_count; i++) {
            bits += log2(racks[i].items);
            ledger_expect(&reckoning->ledger, bits);
            if (!multiply_by_rack(reckoning, result, &racks[i], error))
                return false;
        }
    }
    return true;
}
