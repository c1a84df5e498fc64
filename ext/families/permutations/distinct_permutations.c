/* Each different arrangement of a multiset. Of the arrangements of `left` items, the share that
 * starts with a given kind is its copies / left, so ranking needs one running count and no table.
 * With no equal items these are the permutations. distinct_arrangements.c has those of fewer than
 * all the items. */
#include "core/number/estimate.h"
#include "enumerate/space.h"
#include "families/coding/lehmer.h"
#include "families/coding/multisets.h"
#include "families/permutations/distinct_arrangements.h"
#include "families/permutations/permutations.h"
#include "families/subsets/ksubsets.h"

#include <math.h>
#include <string.h>

static bool leaves_items(const Shape *shape) {
    return shape->multiset && !shape_takes_all(shape);
}

static bool distinct_perm_prepare_steps(Space *space, Error *error) {
    return !leaves_items(&space->shape) || distinct_arrangement_prepare_steps(space, error);
}

static double distinct_perm_estimate_bits(const Shape *shape) {
    double bits = log2_factorial(shape->n);
    for (Element kind = 1; shape->multiset && kind <= shape->multiset->kinds; kind++)
        bits -= log2_factorial(multiset_copies(shape->multiset, kind));
    if (shape_takes_all(shape))
        return bits;
    return fmin(bits, fmin(log2_falling(shape->n, shape->k), shape->k * log2(shape_kinds(shape))));
}

static bool distinct_perm_count(Space *space, Number *count, Error *error) {
    const Multiset *multiset = space->shape.multiset;
    if (!multiset)
        return permutations_family.count(space, count, error);
    if (leaves_items(&space->shape))
        return arrangements_tabulate(space, false, error);

    number_set(count, 1);
    for (Element kind = 1; kind <= multiset->kinds; kind++)
        number_scale_by_binomial(count, multiset->ends[kind], multiset_copies(multiset, kind));

    return true;
}

static void distinct_perm_first(const Space *space, Object *arrangement) {
    arrangement->size = space->shape.n;
    memcpy(arrangement->at, space->shape.multiset->sorted,
           (size_t)arrangement->size * sizeof(Element));
}

static void distinct_perm_last(const Space *space, Object *arrangement) {
    distinct_perm_first(space, arrangement);
    elements_reverse(arrangement->at, arrangement->size);
}

/* The items not yet placed. */
typedef struct Unplaced {
    Element *copies; /* by kind */
    Element left;
    Number arrangements;
    Number skipped;
} Unplaced;

static Unplaced all_unplaced(const Space *space) {
    Unplaced unplaced = {.copies = space->scratch.at, .left = space->shape.n};
    for (Element kind = 1; kind <= space->shape.multiset->kinds; kind++)
        unplaced.copies[kind] = multiset_copies(space->shape.multiset, kind);
    number_copy(&unplaced.arrangements, &space->count);
    return unplaced;
}

/* Places one item, above `smaller` others. Sets `skipped` to the arrangements that those start. */
static void unplaced_take(Unplaced *unplaced, Element kind, Element smaller) {
    ASSERT(unplaced->copies[kind] > 0);
    number_rescale(&unplaced->skipped, &unplaced->arrangements, (Factor)smaller,
                   (Factor)unplaced->left);
    number_rescale(&unplaced->arrangements, &unplaced->arrangements,
                   (Factor)unplaced->copies[kind]--, (Factor)unplaced->left--);
}

static void unplaced_free(Unplaced *unplaced) {
    number_free(&unplaced->arrangements);
    number_free(&unplaced->skipped);
}

static void distinct_perm_rank(const Space *space, const Object *arrangement, Number *rank) {
    Unplaced unplaced = all_unplaced(space);

    number_set(rank, 0);
    for (int i = 0; i < arrangement->size; i++) {
        Element smaller = 0;
        for (Element kind = 1; kind < arrangement->at[i]; kind++)
            smaller += unplaced.copies[kind];
        unplaced_take(&unplaced, arrangement->at[i], smaller);
        number_add(rank, &unplaced.skipped);
    }
    unplaced_free(&unplaced);
}

static void distinct_perm_unrank(const Space *space, Number *rank, Object *arrangement) {
    Unplaced unplaced = all_unplaced(space);
    Number place = {0}; /* of the next item, among those left in sorted order */

    arrangement->size = space->shape.n;
    for (int i = 0; i < arrangement->size; i++) {
        number_product(&place, rank, (Factor)unplaced.left);
        number_quotient(&place, &place, &unplaced.arrangements, NULL);
        Element kind = 1;
        Element smaller = 0;
        while (smaller + unplaced.copies[kind] <= (Element)place.word)
            smaller += unplaced.copies[kind++];
        arrangement->at[i] = kind;
        unplaced_take(&unplaced, kind, smaller);
        number_subtract(rank, &unplaced.skipped);
    }
    number_free(&place);
    unplaced_free(&unplaced);
}

static const Ordering distinct_perm_lex;

static const Ordering *distinct_perm_for(const Shape *shape) {
    if (!shape->multiset)
        return permutation_lex.for_shape(shape);
    return leaves_items(shape) ? &distinct_arrangement_lex : &distinct_perm_lex;
}

static const Ordering distinct_perm_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_DICTIONARY,
    .for_shape = distinct_perm_for,
    .first = distinct_perm_first,
    .last = distinct_perm_last,
    .next = arrangement_next,
    .prev = arrangement_prev,
    .rank = distinct_perm_rank,
    .unrank = distinct_perm_unrank,
};

const Family distinct_permutations_family = {
    .table = "distinct_permutations",
    .prefix = "distinct_perm",
    .description = "different arrangements of all items or of k, where some items are equal",
    .example_parameters = "'[1,1,2]'",
    .example_object = "[1,2,1]",
    .source = SOURCE_KINDS,
    .k_rule = K_OPTIONAL,
    .features = FEATURE_OWN_SOURCE | FEATURE_ARRANGES,
    .longest = picks_longest,
    .prepare_steps = distinct_perm_prepare_steps,
    .estimate_bits = distinct_perm_estimate_bits,
    .count = distinct_perm_count,
    .check = multiset_check,
    .orderings = {&distinct_perm_lex},
};
