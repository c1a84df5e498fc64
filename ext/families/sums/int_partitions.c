/* Sums that make n, largest part first. Those that go on with a smaller part come earlier, so the
 * rank is a sum of counts with capped parts. */
#include "families/coding/parts.h"
#include "families/coding/tree.h"
#include "families/sums/partition_counts.h"

/* A part is no larger than the one before, and no smaller than the mean of those to come. */
static inline Range int_partition_choices(const Shape *shape, Prefix prefix, Range sizes) {
    const Element rest = shape->n - prefix.carried;
    const Element room = sizes.high - prefix.length;
    if (rest == 0)
        return NO_CHOICES;
    const Element largest = parts_largest_next(shape, prefix, sizes);
    return (Range){rest <= room ? 1 : (rest - 1) / room + 1,
                   prefix.length > 0 ? LESSER(prefix.last, largest) : largest};
}

DEFINE_TREE(int_partition, int_partition_choices, tree_carry_sum)

static void int_partition_rank(const Space *space, const Object *parts, Number *rank) {
    Number earlier = {0};
    number_set(rank, 0);
    for (Element i = 0, rest = space->shape.n; i < parts->size; rest -= parts->at[i++]) {
        partitions_capped(space, i, rest, parts->at[i] - 1, &earlier);
        number_add(rank, &earlier);
    }
    number_free(&earlier);
}

/* Finds the largest next part with at most `rank` partitions before it, and takes those off. The
 * part is usually near the one before, so the probes gallop down from there, then bisect. */
static Element int_partition_take(const Space *space, Prefix prefix, Range choices, Number *rank) {
    Number earlier = {0};
    Number skipped = {0};
    for (int64_t stride = 1; choices.low < choices.high;) {
        const Element middle = choices.high - (choices.high - choices.low) / 2;
        const Element probe = (Element)GREATER(middle, choices.high - stride + 1);
        partitions_capped(space, prefix.length, space->shape.n - prefix.carried, probe - 1,
                          &earlier);
        if (number_compare(&earlier, rank) <= 0) {
            choices.low = probe;
            number_copy(&skipped, &earlier);
        } else {
            choices.high = probe - 1;
            stride *= 2;
        }
    }
    number_subtract(rank, &skipped);
    number_free(&earlier);
    number_free(&skipped);
    return choices.low;
}

static void int_partition_unrank(const Space *space, Number *rank, Object *parts) {
    Prefix prefix = {0};
    for (; prefix.carried < space->shape.n; prefix.carried += prefix.last) {
        const Range choices = int_partition_choices(&space->shape, prefix, space->sizes);
        prefix.last = int_partition_take(space, prefix, choices, rank);
        parts->at[prefix.length++] = prefix.last;
    }
    ASSERT(prefix.carried == space->shape.n && number_is_zero(rank));
    parts->size = prefix.length;
}

static const Ordering int_partition_lex = {
    .name = "lex",
    .description = "dictionary order",
    TREE_VERBS(int_partition),
    .prepare = partitions_prepare,
    .rank = int_partition_rank,
    .unrank = int_partition_unrank,
};

const Family int_partitions_family = {
    .table = "int_partitions",
    .prefix = "int_partition",
    .description = "sums that make n, largest part first, optionally exactly k parts",
    .example_parameters = "5",
    .example_object = "[3,1,1]",
    .source = SOURCE_SUM,
    .k_rule = K_OPTIONAL,
    .layout = LAYOUT_DESCENDING,
    .features = FEATURE_ANY_SIZE,
    .longest = parts_longest,
    .estimate_bits = partitions_estimate_bits,
    .count = partitions_count,
    .check = parts_check_positive,
    .orderings = {&int_partition_lex},
};
