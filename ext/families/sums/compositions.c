/* Ordered sums. A composition of n is known by its running sums, or cuts, which form a subset of
 * 1..n-1. Adding one to each part makes a weak composition of n an ordinary one of n + k. */
#include "core/number/estimate.h"
#include "families/coding/combinadic.h"
#include "families/coding/parts.h"
#include "families/coding/tree.h"
#include "families/subsets/subsets.h"

/* What is added to each part: 1 for weak compositions, which alone require k. */
static Element composition_padding(const Space *space) {
    return space->family->k_rule == K_REQUIRED;
}

/* Where cuts may fall. Fits an Element once k is known to be within MAX_ELEMENTS. */
static int64_t composition_gaps(const Shape *shape, Element padding) {
    return GREATER((int64_t)shape->n + (int64_t)padding * shape->k - 1, 0);
}

static Element composition_cuts(const Shape *shape) {
    return GREATER(shape->k - 1, 0);
}

static Element weak_composition_longest(const Shape *shape) {
    return shape->k > 0 || shape->n == 0 ? shape->k : NO_MEMBERS;
}

static double composition_estimate_bits(const Shape *shape) {
    const double gaps = (double)composition_gaps(shape, 0);
    return shape->k == NO_K ? gaps : log2_binomial(gaps, composition_cuts(shape));
}

static double weak_composition_estimate_bits(const Shape *shape) {
    return log2_binomial((double)composition_gaps(shape, 1), composition_cuts(shape));
}

static bool composition_count(Space *space, Number *count, Error *error) {
    (void)error;
    const int64_t gaps = composition_gaps(&space->shape, composition_padding(space));
    if (space->shape.k == NO_K)
        number_power(count, 2, (Factor)gaps);
    else
        number_binomial(count, NUMBER((uint64_t)gaps), (Factor)composition_cuts(&space->shape));
    return true;
}

static inline Range composition_choices(const Shape *shape, Prefix prefix, Range sizes) {
    const Element rest = shape->n - prefix.carried;
    if (rest == 0)
        return NO_CHOICES;
    return (Range){prefix.length + 1 == sizes.high ? rest : 1,
                   parts_largest_next(shape, prefix, sizes)};
}

static inline Range weak_composition_choices(const Shape *shape, Prefix prefix, Range sizes) {
    const Element rest = shape->n - prefix.carried;
    if (prefix.length == sizes.high)
        return NO_CHOICES;
    return (Range){prefix.length + 1 == sizes.high ? rest : 0, rest};
}

DEFINE_TREE(composition, composition_choices, tree_carry_sum)
DEFINE_TREE(weak_composition, weak_composition_choices, tree_carry_sum)

static Combinadic composition_system(const Space *space) {
    const int64_t gaps = composition_gaps(&space->shape, composition_padding(space));
    return (Combinadic){ORDER_LEX, (Element)gaps, composition_cuts(&space->shape), &space->count};
}

static bool composition_prepare(Space *space, Error *error) {
    const Combinadic system = composition_system(space);
    return space->shape.k == NO_K || combinadic_prepare(space, system.n, system.k, error);
}

/* Without k, an earlier cut means an earlier composition: the mask of cuts counts down. */
static void composition_rank(const Space *space, const Object *parts, Number *rank) {
    const Combinadic system = composition_system(space);
    const Object cuts = {.at = space->scratch.at, .size = GREATER(parts->size - 1, 0)};
    for (Element i = 0, sum = 0; i < cuts.size; i++)
        cuts.at[i] = sum += parts->at[i] + composition_padding(space);
    if (space->shape.k == NO_K) {
        subset_to_mask(system.n, &cuts, rank);
        number_reflect(rank, &space->count);
    } else {
        combinadic_rank(space, system, cuts.at, rank);
    }
}

static void composition_unrank(const Space *space, Number *rank, Object *parts) {
    const Combinadic system = composition_system(space);
    if (space->shape.k == NO_K) {
        number_reflect(rank, &space->count);
        subset_from_mask(system.n, rank, parts);
    } else {
        combinadic_unrank(space, system, rank, parts->at);
        parts->size = system.k;
    }
    if (space->longest > 0)
        parts->at[parts->size++] = system.n + 1;
    for (int i = parts->size - 1; i >= 0; i--)
        parts->at[i] -= (i > 0 ? parts->at[i - 1] : 0) + composition_padding(space);
}

static const Ordering composition_lex = {
    .name = "lex",
    .description = "dictionary order",
    TREE_VERBS(composition),
    .prepare = composition_prepare,
    .rank = composition_rank,
    .unrank = composition_unrank,
};

static const Ordering weak_composition_lex = {
    .name = "lex",
    .description = "dictionary order",
    TREE_VERBS(weak_composition),
    .prepare = composition_prepare,
    .rank = composition_rank,
    .unrank = composition_unrank,
};

const Family compositions_family = {
    .table = "compositions",
    .prefix = "composition",
    .description = "ordered sums of positive parts that make n, optionally exactly k parts",
    .example_parameters = "4",
    .example_object = "[1,2,1]",
    .source = SOURCE_SUM,
    .k_rule = K_OPTIONAL,
    .features = FEATURE_ANY_SIZE,
    .longest = parts_longest,
    .estimate_bits = composition_estimate_bits,
    .count = composition_count,
    .check = parts_check_positive,
    .orderings = {&composition_lex},
};

const Family weak_compositions_family = {
    .table = "weak_compositions",
    .prefix = "weak_composition",
    .description = "ordered sums of k parts that make n, zero allowed",
    .example_parameters = "2, 3",
    .example_object = "[1,0,1]",
    .source = SOURCE_SUM,
    .k_rule = K_REQUIRED,
    .longest = weak_composition_longest,
    .estimate_bits = weak_composition_estimate_bits,
    .count = composition_count,
    .check = parts_check_sum,
    .orderings = {&weak_composition_lex},
};
