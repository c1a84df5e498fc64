#include "search/backtracking/subset_sums.h"

#include "core/limits.h"

enum {
    FIRST_TABLE_ENTRIES = 2048,
    TABLE_GROWTH = 4,
    ENTRIES_PER_STEP = 2,
    DENSE_WORK_PER_ENTRY = 256, /* generous, since no table follows a dense one */
    WIDEST_DENSE_RANGE = 256,
    FINE_KEY_BITS = 3, /* a range covers at most 2^this keys, give or take one */
    SPARE_KEY_BITS = 2,
    SPARSENESS = 64,
    MANY_ITEMS = 20000
};

/* Fine keys make fewer false hits, and coarse ones fewer look-ups. Where even the largest table
 * would be sparse, false hits are rare anyway. */
static int key_shift(int64_t widest, int64_t whole) {
    const int bits = (int)number_bit_length(NUMBER((uint64_t)widest));
    const bool is_sparse = widest > 0 && widest < whole / MAX_SPARSE_SUMS / SPARSENESS;
    return is_sparse ? bits + SPARE_KEY_BITS : GREATER(bits - FINE_KEY_BITS, 0);
}

/* No more picks than this stay within a total. */
static int most_picks_within(const SuffixBounds *suffixes, Range sizes, int64_t highest) {
    int most = sizes.high;
    if (suffixes->picking != PICKING_ONCE || suffixes->negatives.at[1] > 0)
        return most;
    while (most > 2 && suffixes_extent(suffixes, 0, 1, (Range){most, most}).low > highest)
        most--;
    return most;
}

static void drop_unfit_tables(SubsetSums *tables, int64_t widest, int64_t highest) {
    const SparsePlan *sparse = &tables->sparse.plan;
    const DensePlan *dense = &tables->dense.plan;
    if (!tables->are_wanted || tables->sparse_plan.picks != sparse->picks ||
        tables->sparse_plan.shift < sparse->shift || widest >> sparse->shift >> FINE_KEY_BITS > 0)
        sparse_sums_free(&tables->sparse);
    if (dense->work == 0)
        return;
    const Range64 all = tables->suffixes->any_picks.at[1];
    if (tables->dense_plan.work == 0 || dense->picks < tables->dense_plan.picks ||
        (dense->picks > 0) != (tables->dense_plan.picks > 0) ||
        dense->sums.high < LESSER(all.high, highest - all.low))
        dense_sums_free(&tables->dense);
}

/* A table helps when few totals are wanted. Counting weights have a formula instead. */
void subset_sums_plan(SubsetSums *tables, const Model *model, const TotalConstraint *total,
                      bool is_by_size) {
    const SuffixBounds *suffixes = total ? &total->suffixes : NULL;
    if (tables->edition != model->edition || tables->suffixes != suffixes) {
        subset_sums_free(tables);
        tables->wasted = 0;
    }
    tables->edition = model->edition;
    tables->suffixes = suffixes;
    tables->are_wanted = suffixes && !suffixes->is_counting;
    if (!tables->are_wanted)
        return;
    const Range sizes = model->sizes;
    const Range64 whole = suffixes_extent(suffixes, 0, 1, sizes);
    const int64_t widest = ranges_widest(&total->wanted);
    const int64_t highest = ranges_hull(&total->wanted).high;
    const bool ignores_size =
        sizes.low < sizes.high && sizes.high >= suffixes->places / 2 && !is_by_size;
    const int picks = ignores_size ? 0 : LESSER(sizes.high - 1, MAX_SPARSE_LAYERS - 1);
    tables->are_wanted = widest < (whole.high - whole.low) / 8 && (ignores_size || picks > 0);
    tables->sparse_plan = (SparsePlan){picks, key_shift(widest, whole.high - whole.low)};
    tables->dense_plan.work = 0;
    if (tables->are_wanted && widest < WIDEST_DENSE_RANGE) {
        tables->most_picks =
            ignores_size ? sizes.high : most_picks_within(suffixes, sizes, highest);
        tables->dense_plan = dense_sums_plan(suffixes, LESSER(picks, tables->most_picks), highest);
    }
    drop_unfit_tables(tables, widest, highest);

    /* Leave room for branch and cut, or for a large source. */
    const bool shares_memory =
        model_has_several_constraints(model) || total->weights.stored.capacity > MANY_ITEMS;
    tables->largest_sparse = shares_memory ? MAX_SPARSE_SUMS / TABLE_GROWTH : MAX_SPARSE_SUMS;
}

bool subset_sums_grow_if_due(SubsetSums *tables, WorkClock *clock, Error *error) {
    const SparseSums *sparse = &tables->sparse;
    const uint32_t capacity = GREATER(sparse->capacity * TABLE_GROWTH, FIRST_TABLE_ENTRIES);
    if (!tables->are_wanted || tables->dense.plan.work > 0 || sparse->is_complete ||
        capacity > tables->largest_sparse || tables->wasted < capacity / ENTRIES_PER_STEP)
        return true;
    tables->wasted = 0;
    work_count(clock, "backtracking.sum_tables", 1);
    subset_sums_free(tables); /* growing one would hold old and new at once */
    const DensePlan dense = tables->dense_plan;
    const bool ok = dense.work > 0 && dense.work <= (int64_t)capacity * DENSE_WORK_PER_ENTRY
                        ? dense_sums_build(&tables->dense, tables->suffixes, dense, clock, error)
                        : sparse_sums_build(&tables->sparse, tables->suffixes, tables->sparse_plan,
                                            capacity, clock, error);
    if (!ok)
        subset_sums_free(tables);
    return ok;
}

void subset_sums_free(SubsetSums *tables) {
    sparse_sums_free(&tables->sparse);
    dense_sums_free(&tables->dense);
}
