/* k choices from 1..n with repetition, non-decreasing. Adding its position to each element makes
 * one a k-subset of 1..n+k-1, in the same order. */
#include "core/number/estimate.h"
#include "families/coding/combinadic.h"
#include "families/coding/tree.h"

static Element kmultiset_longest(const Shape *shape) {
    return shape->n > 0 || shape->k == 0 ? shape->k : NO_MEMBERS;
}

/* Fits an Element once k is known to be within MAX_ELEMENTS. */
static uint64_t kmultiset_places(const Shape *shape) {
    return shape->k == 0 ? 0 : (uint64_t)shape->n + (uint64_t)shape->k - 1;
}

static double kmultiset_estimate_bits(const Shape *shape) {
    return log2_binomial((double)kmultiset_places(shape), shape->k);
}

static bool kmultiset_count(Space *space, Number *count, Error *error) {
    (void)error;
    number_binomial(count, NUMBER(kmultiset_places(&space->shape)), (Factor)space->shape.k);
    return true;
}

static inline Range kmultiset_choices(const Shape *shape, Prefix prefix, Range sizes) {
    return prefix.length < sizes.high ? (Range){GREATER(prefix.last, 1), shape->n} : NO_CHOICES;
}

static inline Element kmultiset_carry(const Shape *shape, Element carried, Element chosen) {
    (void)shape;
    (void)chosen;
    return carried;
}

DEFINE_TREE(kmultiset, kmultiset_choices, kmultiset_carry)

static Combinadic kmultiset_system(const Space *space) {
    return (Combinadic){ORDER_LEX, (Element)kmultiset_places(&space->shape), space->shape.k,
                        &space->count};
}

static bool kmultiset_prepare(Space *space, Error *error) {
    return combinadic_prepare(space, (Element)kmultiset_places(&space->shape), space->shape.k,
                              error);
}

static void kmultiset_rank(const Space *space, const Object *multiset, Number *rank) {
    Element *subset = space->scratch.at;
    for (int i = 0; i < multiset->size; i++)
        subset[i] = multiset->at[i] + i;
    combinadic_rank(space, kmultiset_system(space), subset, rank);
}

static void kmultiset_unrank(const Space *space, Number *rank, Object *multiset) {
    multiset->size = space->shape.k;
    combinadic_unrank(space, kmultiset_system(space), rank, multiset->at);
    for (int i = 0; i < multiset->size; i++)
        multiset->at[i] -= i;
}

static const Ordering kmultiset_lex = {
    .name = "lex",
    .description = "dictionary order",
    TREE_VERBS(kmultiset),
    .prepare = kmultiset_prepare,
    .rank = kmultiset_rank,
    .unrank = kmultiset_unrank,
};

const Family kmultisets_family = {
    .table = "kmultisets",
    .prefix = "kmultiset",
    .description = "choices of k items with repetition",
    .example_parameters = "3, 2",
    .example_object = "[2,2]",
    .k_rule = K_REQUIRED,
    .layout = LAYOUT_ASCENDING,
    .picking = PICKING_AGAIN,
    .features = FEATURE_WEIGHTS,
    .longest = kmultiset_longest,
    .estimate_bits = kmultiset_estimate_bits,
    .count = kmultiset_count,
    .orderings = {&kmultiset_lex},
};
