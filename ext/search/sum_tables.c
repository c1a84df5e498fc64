#include "search/sum_tables.h"

#include "core/limits.h"

enum {
    FIRST_TABLE_ENTRIES = 2048,
    TABLE_GROWTH = 4,
    ENTRIES_PER_STEP = 2,
    MAP_WORK_PER_ENTRY = 256, /* a map is worth several hash tables, since it is the last */
    WIDEST_MAPPED_SPAN = 256,
    FINE_KEY_BITS = 3, /* a span covers at most 2^this keys, give or take one */
    SPARE_KEY_BITS = 2,
    SPARSENESS = 64,
    MANY_ITEMS = 20000
};

/* Fine keys make fewer false hits, and coarse ones fewer look-ups. Where even the largest table
 * would be sparse, false hits are rare anyway. */
static int key_shift(int64_t widest, int64_t whole) {
    const int bits = (int)number_bit_length(NUMBER((uint64_t)widest));
    const bool is_sparse = widest > 0 && widest < whole / MAX_REACH_ENTRIES / SPARSENESS;
    return is_sparse ? bits + SPARE_KEY_BITS : GREATER(bits - FINE_KEY_BITS, 0);
}

/* No more picks than this stay within a total. */
static int most_picks_within(const Pool *pool, Range sizes, int64_t highest) {
    int most = sizes.high;
    if (pool->picking != PICKING_ONCE || pool->negatives.at[1] > 0)
        return most;
    while (most > 2 && pool_extent(pool, 0, 1, (Range){most, most}).low > highest)
        most--;
    return most;
}

static void drop_unfit_tables(SumTables *tables, int64_t widest, int64_t highest) {
    const ReachPlan *built = &tables->reach.plan;
    const SumMapPlan *mapped = &tables->map.plan;
    if (!tables->are_wanted || tables->reach_plan.picks != built->picks ||
        tables->reach_plan.shift < built->shift || widest >> built->shift >> FINE_KEY_BITS > 0)
        reach_free(&tables->reach);
    if (mapped->work == 0)
        return;
    const Span all = tables->pool->any_picks.at[1];
    if (tables->map_plan.work == 0 || mapped->picks < tables->map_plan.picks ||
        (mapped->picks > 0) != (tables->map_plan.picks > 0) ||
        mapped->sums.high < LESSER(all.high, highest - all.low))
        sum_map_free(&tables->map);
}

/* A table helps when the goal is narrow. Counting weights have a formula instead. */
void sum_tables_plan(SumTables *tables, const Goal *goal, const Measure *measure, bool is_by_size) {
    const Pool *pool = measure ? &measure->pool : NULL;
    if (tables->edition != goal->edition || tables->pool != pool) {
        sum_tables_free(tables);
        tables->wasted = 0;
    }
    tables->edition = goal->edition;
    tables->pool = pool;
    tables->are_wanted = pool && !pool->is_counting;
    if (!tables->are_wanted)
        return;
    const Range sizes = goal->sizes;
    const Span whole = pool_extent(pool, 0, 1, sizes);
    const int64_t widest = spans_widest(&measure->wanted);
    const int64_t highest = spans_hull(&measure->wanted).high;
    const bool ignores_size =
        sizes.low < sizes.high && sizes.high >= pool->places / 2 && !is_by_size;
    const int picks = ignores_size ? 0 : LESSER(sizes.high - 1, REACH_MAX_LAYERS - 1);
    tables->are_wanted = widest < (whole.high - whole.low) / 8 && (ignores_size || picks > 0);
    tables->reach_plan = (ReachPlan){picks, key_shift(widest, whole.high - whole.low)};
    tables->map_plan.work = 0;
    if (tables->are_wanted && widest < WIDEST_MAPPED_SPAN) {
        tables->most_picks = ignores_size ? sizes.high : most_picks_within(pool, sizes, highest);
        tables->map_plan = sum_map_plan(pool, LESSER(picks, tables->most_picks), highest);
    }
    drop_unfit_tables(tables, widest, highest);

    /* Leave room for the solver, or for a large source. */
    const bool is_crowded =
        goal_has_several_rules(goal) || measure->weights.stored.capacity > MANY_ITEMS;
    tables->largest_reach = is_crowded ? MAX_REACH_ENTRIES / TABLE_GROWTH : MAX_REACH_ENTRIES;
}

bool sum_tables_grow_if_due(SumTables *tables, Effort *effort, Problem *problem) {
    const Reach *reach = &tables->reach;
    const uint32_t capacity = GREATER(reach->capacity * TABLE_GROWTH, FIRST_TABLE_ENTRIES);
    if (!tables->are_wanted || tables->map.plan.work > 0 || reach->is_complete ||
        capacity > tables->largest_reach || tables->wasted < capacity / ENTRIES_PER_STEP)
        return true;
    tables->wasted = 0;
    if (tables->map_plan.work == 0 ||
        tables->map_plan.work > (int64_t)capacity * MAP_WORK_PER_ENTRY)
        return reach_build(&tables->reach, tables->pool, tables->reach_plan, capacity, effort,
                           problem);
    reach_free(&tables->reach);
    return sum_map_build(&tables->map, tables->pool, tables->map_plan, effort, problem);
}

void sum_tables_free(SumTables *tables) {
    reach_free(&tables->reach);
    sum_map_free(&tables->map);
}
