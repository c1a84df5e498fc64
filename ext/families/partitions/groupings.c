/* Splits of 1..n into unnamed groups of given sizes, held as restricted growth strings. They come
 * in order of their first groups, a smaller before a larger and then in dictionary order; then of
 * their second groups, and so on. Each group starts with the least element that is left. */
#include "core/number/estimate.h"
#include "families/coding/combinadic.h"
#include "families/coding/parts.h"
#include "families/coding/wide_pascal.h"
#include "families/partitions/grouping_steps.h"

#include <string.h>

static double grouping_estimate_bits(const Shape *shape) {
    double bits = 0;
    Element placed = 0;
    for (int i = 0; i < shape->group_sizes.count; i++) {
        const Run run = shape->group_sizes.at[i];
        const Element members = run.value * run.copies;
        bits += log2_binomial(placed += members, members);
        if (run.value > 1 && run.copies > 1)
            bits += log2_factorial(members) - run.copies * log2_factorial(run.value) -
                    log2_factorial(run.copies);
    }
    return bits;
}

/* The groups of each size choose their members together. Then the first of those chooses its
 * companions, and so on. */
static bool grouping_count(Space *space, Number *count, Error *error) {
    (void)error;
    Element placed = 0;
    number_set(count, 1);
    for (int i = 0; i < space->shape.group_sizes.count; i++) {
        const Run run = space->shape.group_sizes.at[i];
        Element members = run.value * run.copies;
        number_scale_by_binomial(count, placed += members, members);
        for (; run.value > 1 && members > run.value; members -= run.value)
            number_scale_by_binomial(count, members - 1, run.value - 1);
    }
    return true;
}

static bool grouping_check(const Space *space, const Object *grouping, Element *culprit,
                           Error *error) {
    const Shape *shape = &space->shape;
    Element *sizes = memset(space->scratch.at, 0, (size_t)shape->k * sizeof *sizes);
    *culprit = 0;
    for (int i = 0; i < grouping->size; i++)
        sizes[grouping->at[i] - 1]++;
    for (int i = 0; i < shape->group_sizes.count; i++) {
        const Run run = shape->group_sizes.at[i];
        int found = 0;
        for (int group = 0; group < shape->k; group++)
            found += sizes[group] == run.value;
        if (found != run.copies)
            return FAIL(error, "expected %d of the groups to have size %d, but found %d",
                        run.copies, run.value, found);
    }
    return true;
}

/* ---- Ranks. Of the ways to group the elements that are left, the share in which the least of them
 * has a group of some size is the share of the places that are in such groups. Its companions are
 * then a k-subset of the others. ---- */

typedef struct GroupRanker {
    Element *left; /* the elements without a group, ascending */
    Element left_count;
    Element *companions; /* as places in `left` */
    Element *open;       /* groups still to be filled, for each run of sizes */
    Number ways;         /* to group those left */
    Number choices;      /* of companions */
    Number work;
} GroupRanker;

static void group_ranker_start(GroupRanker *ranker, const Space *space) {
    const Element n = space->shape.n;
    Element *scratch = space->scratch.at;
    *ranker = (GroupRanker){scratch, n, scratch + n, scratch + n + n, .ways = {0}};
    elements_count_up(ranker->left, n, 1);
    for (int i = 0; i < space->shape.group_sizes.count; i++)
        ranker->open[i] = space->shape.group_sizes.at[i].copies;
    number_copy(&ranker->ways, &space->count);
}

/* Opens a group from this run. Sets `work` to the ways that start with a smaller group, and `ways`
 * to those that follow any one choice of companions. */
static Combinadic group_ranker_open(GroupRanker *ranker, const Run *runs, int run) {
    ASSERT(ranker->open[run] > 0);
    const Element size = runs[run].value;
    Element smaller = 0;
    for (int i = 0; i < run; i++)
        smaller += ranker->open[i] * runs[i].value;
    number_rescale(&ranker->work, &ranker->ways, (Factor)smaller, (Factor)ranker->left_count);
    number_rescale(&ranker->ways, &ranker->ways, (Factor)size * (Factor)ranker->open[run]--,
                   (Factor)ranker->left_count);
    number_binomial(&ranker->choices, NUMBER((uint64_t)ranker->left_count - 1), (Factor)size - 1);
    number_quotient(&ranker->ways, &ranker->ways, &ranker->choices, NULL);
    return (Combinadic){ORDER_LEX, ranker->left_count - 1, size - 1, &ranker->choices};
}

/* Takes the members of a group out of `left`, notes their places, and returns how many they are. */
static Element group_ranker_close(GroupRanker *ranker, const Object *grouping, Element group) {
    Element kept = 0;
    Element companions = 0;
    for (Element place = 1; place < ranker->left_count; place++) {
        if (grouping->at[ranker->left[place] - 1] == group)
            ranker->companions[companions++] = place;
        else
            ranker->left[kept++] = ranker->left[place];
    }
    return companions + 1;
}

static void group_ranker_free(GroupRanker *ranker) {
    number_free(&ranker->ways);
    number_free(&ranker->choices);
    number_free(&ranker->work);
}

static bool grouping_prepare(Space *space, Error *error) {
    const Runs sizes = space->shape.group_sizes;
    return space->shape.k < 2 || wide_pascal_prepare(space, space->shape.n - 1,
                                                     sizes.at[sizes.count - 1].value - 1, error);
}

static void grouping_rank(const Space *space, const Object *grouping, Number *rank) {
    const Run *runs = space->shape.group_sizes.at;
    GroupRanker ranker;
    group_ranker_start(&ranker, space);
    number_set(rank, 0);
    for (Element group = 1; group < space->shape.k; group++) {
        const Element size = group_ranker_close(&ranker, grouping, group);
        int run = 0;
        while (runs[run].value != size)
            run++;
        const Combinadic system = group_ranker_open(&ranker, runs, run);
        number_add(rank, &ranker.work);
        combinadic_rank(space, system, ranker.companions, &ranker.work);
        number_multiply(&ranker.work, &ranker.ways);
        number_add(rank, &ranker.work);
        ranker.left_count -= size;
    }
    group_ranker_free(&ranker);
}

/* The run of sizes from which the next group comes, at this rank. */
static int group_ranker_find_run(GroupRanker *ranker, const Run *runs, const Number *rank) {
    number_product(&ranker->work, rank, (Factor)ranker->left_count);
    number_quotient(&ranker->work, &ranker->work, &ranker->ways, NULL);
    int run = 0;
    for (Element place = (Element)ranker->work.word; place >= ranker->open[run] * runs[run].value;
         run++)
        place -= ranker->open[run] * runs[run].value;
    return run;
}

static void grouping_unrank(const Space *space, Number *rank, Object *grouping) {
    const Run *runs = space->shape.group_sizes.at;
    GroupRanker ranker;
    group_ranker_start(&ranker, space);
    grouping->size = space->shape.n;
    for (int i = 0; i < grouping->size; i++)
        grouping->at[i] = space->shape.k;
    for (Element group = 1; group < space->shape.k; group++) {
        const Combinadic system =
            group_ranker_open(&ranker, runs, group_ranker_find_run(&ranker, runs, rank));
        number_subtract(rank, &ranker.work);
        number_quotient(&ranker.work, rank, &ranker.ways, rank);
        combinadic_unrank(space, system, &ranker.work, ranker.companions);
        grouping->at[ranker.left[0] - 1] = group;
        for (int i = 0; i < system.k; i++)
            grouping->at[ranker.left[ranker.companions[i]] - 1] = group;
        ranker.left_count -= group_ranker_close(&ranker, grouping, group);
    }
    group_ranker_free(&ranker);
}

static const Ordering grouping_lex = {
    .name = "lex",
    .description = "order of the groups, each by size and then as in a dictionary",
    .first = grouping_first,
    .last = grouping_last,
    .resume = grouping_resume,
    .next = grouping_next,
    .prev = grouping_prev,
    .prepare = grouping_prepare,
    .rank = grouping_rank,
    .unrank = grouping_unrank,
};

const Family groupings_family = {
    .table = "groupings",
    .prefix = "grouping",
    .description = "splits into unnamed groups, of given sizes or as even as can be",
    .example_parameters = "4, 2",
    .example_object = "[[1,3],[2,4]]",
    .layout = LAYOUT_BLOCKS,
    .features = FEATURE_GROUPS,
    .longest = blocks_longest,
    .estimate_bits = grouping_estimate_bits,
    .count = grouping_count,
    .check = grouping_check,
    .orderings = {&grouping_lex},
};
