/* Each different split of a multiset into blocks, in dictionary order of the sorted blocks. The
 * object is a restricted growth string over the items sorted by kind, in which equal items go to
 * their blocks in order. With no equal items these are the set partitions, in another order. */
#include "core/limits.h"
#include "core/number/estimate.h"
#include "families/coding/multisets.h"
#include "families/coding/parts.h"
#include "families/partitions/set_partitions.h"
#include "families/partitions/split_counts.h"
#include "families/partitions/split_ranks.h"
#include "families/partitions/split_steps.h"

#include <math.h>

/* Weigh each split of any items of these kinds by x to the power of its items. For any x below 1,
 * the sum of all those weights is more than the count times x^n. That suits few kinds, and telling
 * all items apart suits many. */
static double distinct_split_estimate_bits(const Shape *shape) {
    double bits = set_partitions_family.estimate_bits(shape);
    if (!shape->multiset || bits < 62) /* a closer bound would save nothing */
        return bits;
    for (double t = 8; t * sqrt(shape->n) > 0.5; t *= 0.875) { /* NOLINT(cert-flp30-c): x = e^-t */
        double nats = shape->n * t;
        for (int m = 1; m * t < 40; m++)
            nats += expm1(fmin(-shape->multiset->kinds * log1p(-exp(-m * t)), 100)) / m;
        bits = fmin(bits, nats / log(2));
    }
    double shares = 0; /* each kind's, among numbered blocks */
    for (Element kind = 1; shape->k != NO_K && kind <= shape->multiset->kinds; kind++)
        shares +=
            log2_binomial(multiset_copies(shape->multiset, kind) + shape->k - 1, shape->k - 1);
    return shape->k == NO_K ? bits : fmin(bits, shares);
}

static bool distinct_split_count(Space *space, Number *count, Error *error) {
    const Shape *shape = &space->shape;
    if (shape->multiset) {
        const double steps = split_count_steps(shape, distinct_split_estimate_bits(shape));
        return steps <= fmin(split_prepare_steps(shape), MAX_SUM_STEPS)
                   ? split_count(shape, count, error)
                   : split_prepare(space, error);
    }
    const bool ok = set_partitions_family.count(space, count, error);
    space->has_table = false; /* any that it built is for the other order */
    return ok;
}

static const Ordering plain_split_lex = {
    .name = "lex",
    .first = split_first,
    .last = split_last,
    .resume = split_resume,
    .next = split_next,
    .prev = split_prev,
    .prepare = plain_split_prepare,
    .rank = plain_split_rank,
    .unrank = plain_split_unrank,
};

static const Ordering distinct_split_lex;

static const Ordering *distinct_split_for(const Shape *shape) {
    return shape->multiset ? &distinct_split_lex : &plain_split_lex;
}

static const Ordering distinct_split_lex = {
    .name = "lex",
    .description = "dictionary order of the lists of blocks",
    .for_shape = distinct_split_for,
    .first = split_first,
    .last = split_last,
    .resume = split_resume,
    .next = split_next,
    .prev = split_prev,
    .prepare = split_prepare,
    .rank = split_rank,
    .unrank = split_unrank,
};

const Family distinct_set_partitions_family = {
    .table = "distinct_set_partitions",
    .prefix = "distinct_set_partition",
    .description =
        "different splits into blocks, where some items are equal, optionally exactly k blocks",
    .example_parameters = "'[2,2,3]'",
    .example_object = "[[2],[2,3]]",
    .source = SOURCE_KINDS,
    .k_rule = K_OPTIONAL,
    .layout = LAYOUT_BLOCKS,
    .features = FEATURE_ANY_SIZE,
    .longest = blocks_longest,
    .estimate_bits = distinct_split_estimate_bits,
    .count = distinct_split_count,
    .orderings = {&distinct_split_lex},
};
