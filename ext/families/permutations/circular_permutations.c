/* Arrangements of 1..n round a circle, each written from element 1. They are the first (n - 1)!
 * permutations in dictionary order, and have the same ranks. */
#include "core/number/estimate.h"
#include "enumerate/space.h"
#include "families/coding/lehmer.h"
#include "families/coding/steps.h"
#include "families/permutations/permutations.h"
#include "families/subsets/ksubsets.h"

static double circular_estimate_bits(const Shape *shape) {
    return log2_factorial(GREATER(shape->n - 1, 0));
}

static bool circular_count(Space *space, Number *count, Error *error) {
    (void)error;
    number_factorial(count, (Factor)GREATER(space->shape.n - 1, 0));
    return true;
}

static void circular_last(const Space *space, Object *circle) {
    lowest_items(space, circle);
    elements_reverse(circle->at + 1, circle->size - 1);
}

/* Steps the elements after the first as a permutation of their own. */
static ALWAYS_INLINE Change circular_step(const Space *space, Object *circle, bool forwards) {
    Object rest = {.at = circle->at + 1, .size = GREATER(circle->size - 1, 0)};
    const Change change = (forwards ? arrangement_next : arrangement_prev)(space, &rest);
    return change.from < 0 ? NO_STEP : (Change){change.from + 1, circle->size};
}

DEFINE_STEPS(static, circular)

static const Ordering circular_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_DICTIONARY,
    .first = lowest_items,
    .last = circular_last,
    .next = circular_next,
    .prev = circular_prev,
    .rank = permutation_lex_rank,
    .unrank = permutation_lex_unrank,
};

const Family circular_permutations_family = {
    .table = "circular_permutations",
    .prefix = "circular_perm",
    .description = "seatings round a table, or round trips, written from the first item",
    .example_parameters = "4",
    .example_object = "[1,3,4,2]",
    .layout = LAYOUT_CYCLIC,
    .features = FEATURE_ARRANGES | FEATURE_STEP_COSTS,
    .longest = picks_longest,
    .estimate_bits = circular_estimate_bits,
    .count = circular_count,
    .check = permutation_check,
    .orderings = {&circular_lex},
};
