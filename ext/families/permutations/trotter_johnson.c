/* The Trotter-Johnson algorithm, also known as plain changes.
 *
 * Permutations by swaps of neighbours. Call the number of smaller elements to the right of an
 * element its lead. The leads of 1, 2, ..., n run through the reflected Gray code with the radices
 * 1, 2, ..., n, and their sum has the permutation's parity. The notes hold the leads. */
#include "families/permutations/trotter_johnson.h"

#include "enumerate/space.h"
#include "families/coding/lehmer.h"
#include "families/coding/radix.h"
#include "families/coding/steps.h"
#include "families/subsets/ksubsets.h"

static Radices rising_radices(const Space *space) {
    return (Radices){.count = space->shape.n, .first = 1, .step = 1};
}

/* Take the elements from n down, and count positions from the right. An element's lead is then
 * the Lehmer digit of its position. */
static void tj_find_leads(const Space *space, const Object *permutation, Element *leads) {
    const Element n = space->shape.n;
    for (int i = 0; i < n; i++)
        leads[n - permutation->at[i]] = n - i;
    lehmer_encode(n, n, leads, leads, space->scratch.at + n);
    elements_reverse(leads, n);
}

static void tj_last(const Space *space, Object *permutation) {
    lowest_items(space, permutation);
    if (permutation->size >= 2)
        elements_swap(&permutation->at[0], &permutation->at[1]);
}

static void tj_resume(const Space *space, Object *permutation) {
    tj_find_leads(space, permutation, permutation->notes);
    permutation->parity = permutation_parity(space, permutation);
}

/* The largest element that is not at the end of its sweep moves one place. */
static ALWAYS_INLINE Change tj_step(const Space *space, Object *permutation, bool forwards) {
    (void)space;
    int parked_left = 0;
    int odd_below = permutation->parity;
    for (int smaller = permutation->size - 1; smaller > 0; smaller--) {
        Element *lead = &permutation->notes[smaller];
        odd_below ^= *lead & 1;
        const bool moves_left = odd_below != forwards;
        if (*lead != (moves_left ? smaller : 0)) {
            const int left = parked_left + smaller - *lead - moves_left;
            *lead += moves_left ? 1 : -1;
            elements_swap(&permutation->at[left], &permutation->at[left + 1]);
            permutation->parity ^= 1;
            return (Change){left, left + 2};
        }
        parked_left += moves_left;
    }
    return NO_STEP;
}

DEFINE_STEPS(static, tj)

static void tj_rank(const Space *space, const Object *permutation, Number *rank) {
    Element *digits = space->scratch.at;
    tj_find_leads(space, permutation, digits);
    radix_from_gray(rising_radices(space), digits);
    radix_pack(rising_radices(space), digits, &space->count, rank);
}

static void tj_unrank(const Space *space, Number *rank, Object *permutation) {
    const Element n = space->shape.n;
    Element *digits = space->scratch.at;
    radix_unpack(rising_radices(space), rank, digits);
    radix_to_gray(rising_radices(space), digits);
    elements_reverse(digits, n);
    lehmer_decode(n, n, digits, digits, digits + n);
    permutation->size = n;
    for (int i = 0; i < n; i++)
        permutation->at[n - digits[i]] = n - i;
}

static const Ordering *tj_for(const Shape *shape) {
    return shape_takes_all(shape) ? &permutation_tj : NULL;
}

const Ordering permutation_tj = {
    .name = "tj",
    .description = "Trotter-Johnson order",
    .traits = TRAIT_SWAPS | TRAIT_PARITY,
    .for_shape = tj_for,
    .first = lowest_items,
    .last = tj_last,
    .resume = tj_resume,
    .next = tj_next,
    .prev = tj_prev,
    .rank = tj_rank,
    .unrank = tj_unrank,
};
