/* Each different choice of k items from a multiset, as ascending kinds. With no equal items these
 * are the k-subsets. */
#include "core/number/estimate.h"
#include "families/coding/multisets.h"
#include "families/coding/tree.h"
#include "families/subsets/ksubsets.h"

#include <math.h>

/* Bounds the ways to choose any number of items up to k. */
static double distinct_ksubset_bound_bits(const Shape *shape) {
    const Multiset *multiset = shape->multiset;
    double any_size = 0;
    for (Element kind = 1; kind <= multiset->kinds; kind++)
        any_size += log2(multiset_copies(multiset, kind) + 1.0);
    const double all_different = log2_binomial(shape->n, LESSER(shape->k, shape->n / 2));
    const double unlimited = log2_binomial(multiset->kinds + shape->k - 1, shape->k);
    return fmin(any_size, fmin(all_different, unlimited));
}

static double distinct_ksubset_estimate_bits(const Shape *shape) {
    const double as_ksubsets = ksubsets_family.estimate_bits(shape);
    return shape->multiset ? fmin(as_ksubsets, distinct_ksubset_bound_bits(shape)) : as_ksubsets;
}

/* The table: the ways to choose `size` items from the kinds above `kind`. */
static size_t ways_cell(const Space *space, Element kind, Element size) {
    const size_t row = (size_t)(space->shape.multiset->kinds - kind);
    return row * ((size_t)space->shape.k + 1) + (size_t)size;
}

#define WAYS_ABOVE(space, kind, size) TABLE_CELL(&(space)->table, ways_cell(space, kind, size))

static bool distinct_ksubset_prepare(Space *space, Error *error) {
    const Multiset *multiset = space->shape.multiset;
    const Element k = space->shape.k;
    TablePlan plan = {0};
    table_plan_add(&plan, (multiset->kinds + 1.0) * (k + 1.0),
                   distinct_ksubset_bound_bits(&space->shape));
    bool ok = number_table_open(&space->table, &plan, error);
    for (Element size = 0; ok && size <= k; size++)
        ok = number_table_append(&space->table, NUMBER(size == 0), error);

    /* Each cell sums the row before over a sliding window, one term per number of copies. */
    Number window = {0};
    for (Element kind = multiset->kinds; ok && kind >= 1; kind--) {
        const Element copies = multiset_copies(multiset, kind);
        number_set(&window, 0);
        for (Element size = 0; ok && size <= k; size++) {
            number_add(&window, WAYS_ABOVE(space, kind, size));
            if (size > copies)
                number_subtract(&window, WAYS_ABOVE(space, kind, size - copies - 1));
            ok = number_table_append(&space->table, &window, error);
        }
    }
    number_free(&window);
    space->has_table = ok;
    return ok;
}

static bool distinct_ksubset_count(Space *space, Number *count, Error *error) {
    if (!space->shape.multiset)
        return ksubsets_family.count(space, count, error);
    if (!space->has_table && !distinct_ksubset_prepare(space, error))
        return false;
    number_copy(count, WAYS_ABOVE(space, 0, space->shape.k));
    return true;
}

/* The tree carries how many of the sorted items are used or passed over. */
static inline Range distinct_ksubset_choices(const Shape *shape, Prefix prefix, Range sizes) {
    const Element *sorted = shape->multiset->sorted;
    const Element wanted = sizes.high - prefix.length;
    return wanted > 0 ? (Range){sorted[prefix.carried], sorted[shape->n - wanted]} : NO_CHOICES;
}

static inline Element distinct_ksubset_carry(const Shape *shape, Element carried, Element chosen) {
    return GREATER(carried, shape->multiset->ends[chosen - 1]) + 1;
}

DEFINE_TREE(distinct_ksubset, distinct_ksubset_choices, distinct_ksubset_carry)

/* Kind by kind, the choices with more copies of it come first. */
static void distinct_ksubset_rank(const Space *space, const Object *choice, Number *rank) {
    number_set(rank, 0);
    for (Element kind = 1, done = 0; done < choice->size; kind++) {
        const Element wanted = choice->size - done;
        Element taken = 0;
        for (; done < choice->size && choice->at[done] == kind; done++)
            taken++;
        const Element most = LESSER(multiset_copies(space->shape.multiset, kind), wanted);
        for (Element more = taken + 1; more <= most; more++)
            number_add(rank, WAYS_ABOVE(space, kind, wanted - more));
    }
}

static void distinct_ksubset_unrank(const Space *space, Number *rank, Object *choice) {
    choice->size = 0;
    for (Element kind = 1; choice->size < space->shape.k; kind++) {
        const Element wanted = space->shape.k - choice->size;
        Element taken = LESSER(multiset_copies(space->shape.multiset, kind), wanted);
        for (; number_compare(rank, WAYS_ABOVE(space, kind, wanted - taken)) >= 0; taken--)
            number_subtract(rank, WAYS_ABOVE(space, kind, wanted - taken));
        for (; taken > 0; taken--)
            choice->at[choice->size++] = kind;
    }
}

static const Ordering distinct_ksubset_lex;

static const Ordering *distinct_ksubset_for(const Shape *shape) {
    return shape->multiset ? &distinct_ksubset_lex : &ksubset_lex;
}

static const Ordering distinct_ksubset_lex = {
    .name = "lex",
    .description = "dictionary order",
    .for_shape = distinct_ksubset_for,
    TREE_VERBS(distinct_ksubset),
    .prepare = distinct_ksubset_prepare,
    .rank = distinct_ksubset_rank,
    .unrank = distinct_ksubset_unrank,
};

const Family distinct_ksubsets_family = {
    .table = "distinct_ksubsets",
    .prefix = "distinct_ksubset",
    .description = "different choices of k items, where some items are equal",
    .example_parameters = "'[1,1,2,3]', 2",
    .example_object = "[1,3]",
    .source = SOURCE_KINDS,
    .k_rule = K_REQUIRED,
    .layout = LAYOUT_ASCENDING,
    .picking = PICKING_ONCE,
    .longest = picks_longest,
    .estimate_bits = distinct_ksubset_estimate_bits,
    .count = distinct_ksubset_count,
    .check = multiset_check,
    .orderings = {&distinct_ksubset_lex},
};
