/* Splits of 1..n into blocks, held as restricted growth strings: each element's block number, with
 * blocks numbered in order of their first elements. */
#include "families/partitions/set_partitions.h"

#include "core/limits.h"
#include "core/number/estimate.h"
#include "families/coding/parts.h"
#include "families/coding/tree.h"

#include <math.h>

static double set_partition_estimate_bits(const Shape *shape) {
    const double n = shape->n;
    const double k = shape->k;
    if (shape->n == 0)
        return 0;
    if (shape->k == NO_K) /* Berend and Tassa's bound on the Bell numbers */
        return n * log2(0.792 * n / log(n + 1));
    return fmin(n * log2(k) - log2_factorial(k), log2_binomial(n, k) + (n - k) * log2(k));
}

/* The tree carries the number of blocks. */
static inline Range set_partition_choices(const Shape *shape, Prefix prefix, Range sizes) {
    const Element blocks = prefix.carried;
    const Element left = shape->n - prefix.length;
    if (left == 0)
        return NO_CHOICES;
    const bool must_open = blocks + left <= sizes.low;
    return (Range){must_open ? blocks + 1 : 1, LESSER(blocks + 1, sizes.high)};
}

static inline Element set_partition_carry(const Shape *shape, Element blocks, Element chosen) {
    (void)shape;
    return GREATER(blocks, chosen);
}

DEFINE_TREE(set_partition, set_partition_choices, set_partition_carry)

/* ---- The table: the ways to place the last `left` elements, given the blocks so far. It has a
 * row for each `left` below n, which starts at Space.words[left]. ---- */

static Range blocks_possible(const Space *space, Element left) {
    return (Range){GREATER(space->sizes.low - left, 1),
                   LESSER(space->sizes.high, space->shape.n - left)};
}

static const Number *completions_view(const Space *space, Element left, Element blocks,
                                      Number *view) {
    const Range row = blocks_possible(space, left);
    if (blocks < row.low || blocks > row.high)
        return view;
    const size_t cell = (size_t)space->words.at[left] + (size_t)(blocks - row.low);
    return number_table_view(&space->table, cell, view);
}

#define COMPLETIONS(space, left, blocks) completions_view(space, left, blocks, &(Number){0})

static bool set_partition_prepare(Space *space, Error *error) {
    const Element n = space->shape.n;
    const double count_bits = set_partition_estimate_bits(&space->shape);
    const double bits_per_element = log2(GREATER(space->sizes.high, 1));
    TablePlan plan = {0};
    for (Element left = 0; left < n; left++) {
        const Range row = blocks_possible(space, left);
        if (!table_plan_add(&plan, row.high - row.low + 1,
                            fmin(left * bits_per_element, count_bits)))
            break;
    }
    bool ok = number_table_open(&space->table, &plan, error) && RESERVE(space->words, n, error);

    Number ways = {.word = 1};
    for (Element left = 0; ok && left < n; left++) {
        const Range row = blocks_possible(space, left);
        space->words.at[left] = space->table.count;
        for (Element blocks = row.low; ok && blocks <= row.high; blocks++) {
            if (left > 0) {
                number_copy(&ways, COMPLETIONS(space, left - 1, blocks + 1));
                number_add_product(&ways, COMPLETIONS(space, left - 1, blocks), (Factor)blocks);
            }
            ok = number_table_append(&space->table, &ways, error);
        }
    }
    number_free(&ways);
    space->has_table = ok;
    return ok;
}

/* With m = k, m! S(n, k) is the sum of (-1)^i C(m, i) (m - i)^n. With m = n, m! B(n) is the same
 * sum with the number of derangements of i in place of the sign. This reaches further than the
 * table does. */
static void count_by_powers(const Shape *shape, Number *count) {
    const Element m = shape->k == NO_K ? shape->n : shape->k;
    Number weight = {.word = 1};
    Number binomial = {.word = 1};
    Number term = {0};
    Number negative = {0};
    number_set(count, 0);
    for (Element i = 0; i <= m; i++) {
        number_power(&term, (Factor)(m - i), (Factor)shape->n);
        number_multiply(&term, &weight);
        number_add(shape->k != NO_K && i % 2 ? &negative : count, &term);

        number_rescale(&binomial, &binomial, (Factor)(m - i), (Factor)i + 1);
        if (shape->k != NO_K) {
            number_copy(&weight, &binomial);
        } else { /* D(i+1) = (i+1) D(i) - (-1)^i, times the binomial */
            number_scale(&weight, (Factor)(m - i));
            if (i % 2)
                number_add(&weight, &binomial);
            else
                number_subtract(&weight, &binomial);
        }
    }
    number_subtract(count, &negative);
    number_factorial(&term, (Factor)m);
    number_quotient(count, count, &term, NULL);
    number_free(&weight);
    number_free(&binomial);
    number_free(&term);
    number_free(&negative);
}

static bool set_partition_count(Space *space, Number *count, Error *error) {
    const Element n = space->shape.n;
    if (n == 0 || (!space->has_table && (int64_t)n * space->sizes.high <= MAX_COUNTING_STEPS)) {
        count_by_powers(&space->shape, count);
        return true;
    }
    if (!space->has_table && !set_partition_prepare(space, error))
        return false;
    number_copy(count, COMPLETIONS(space, n - 1, 1));
    return true;
}

static void set_partition_rank(const Space *space, const Object *partition, Number *rank) {
    number_set(rank, 0);
    for (Element i = 1, blocks = 1; i < partition->size; i++) {
        number_add_product(rank, COMPLETIONS(space, partition->size - 1 - i, blocks),
                           (Factor)partition->at[i] - 1);
        blocks = GREATER(blocks, partition->at[i]);
    }
}

static void set_partition_unrank(const Space *space, Number *rank, Object *partition) {
    Number part = {0};
    partition->size = space->shape.n;
    for (Element i = 0, blocks = 0; i < partition->size; i++) {
        const Number *each = COMPLETIONS(space, partition->size - 1 - i, blocks);
        number_product(&part, each, (Factor)blocks);
        if (number_compare(rank, &part) >= 0) {
            number_subtract(rank, &part);
            partition->at[i] = ++blocks;
        } else {
            number_quotient(&part, rank, each, rank);
            partition->at[i] = (Element)part.word + 1;
        }
    }
    number_free(&part);
}

static const Ordering set_partition_lex = {
    .name = "lex",
    .description = "dictionary order of the restricted growth string",
    TREE_VERBS(set_partition),
    .prepare = set_partition_prepare,
    .rank = set_partition_rank,
    .unrank = set_partition_unrank,
};

const Family set_partitions_family = {
    .table = "set_partitions",
    .prefix = "set_partition",
    .description = "splits into non-empty blocks, optionally exactly k blocks",
    .example_parameters = "3",
    .example_object = "[[1,3],[2]]",
    .k_rule = K_OPTIONAL,
    .layout = LAYOUT_BLOCKS,
    .features = FEATURE_ANY_SIZE,
    .longest = blocks_longest,
    .estimate_bits = set_partition_estimate_bits,
    .count = set_partition_count,
    .orderings = {&set_partition_lex},
};

const Family bin_packings_family = {
    .table = "bin_packings",
    .prefix = "bin_packing",
    .description = "splits into groups of any sizes, optionally exactly k groups",
    .example_parameters = "3",
    .example_object = "[[1,3],[2]]",
    .k_rule = K_OPTIONAL,
    .layout = LAYOUT_BLOCKS,
    .features = FEATURE_PACKING | FEATURE_ANY_SIZE,
    .longest = blocks_longest,
    .estimate_bits = set_partition_estimate_bits,
    .count = set_partition_count,
    .orderings = {&set_partition_lex},
};
