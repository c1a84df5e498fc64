#include "search/rank_order.h"

enum {
    WANTED_GROWTH = 4,
    WORK_PER_SUCCESSOR = 2,
    LONGEST_SWEPT_SUFFIXES = 64,
    LEAST_WORK_BEFORE_SWEEP = 100000,
    WORK_PER_HALF_SUM = 24,
    WORK_PER_DENSE_FIND = 1000
};

#define ONE_KEY ((WideRange){{0, 0}, {0, 0}})

static void restart_tree(RankOrder *in_order) {
    portfolio_restart_tree(&in_order->portfolio);
    pool_start(in_order->pool, ONE_KEY, false, in_order->wanted);
    in_order->pool->interval = &in_order->interval;
    in_order->has_tree_end = in_order->is_serving = in_order->is_sweeping = false;
    in_order->before_segment = 0;
}

bool rank_order_start(RankOrder *in_order, LexInterval interval, SolutionPool *pool, Object *object,
                      Error *error) {
    in_order->interval = interval;
    in_order->pool = pool;
    in_order->object = object;
    in_order->spent_before = in_order->portfolio.clock->spent;
    in_order->finds = 0;
    in_order->wanted = 1;
    in_order->successor_cells = -1;
    in_order->may_sweep = interval.is_by_size;
    in_order->repeats_last = in_order->follows_successors = false;
    restart_tree(in_order);
    return portfolio_start(&in_order->portfolio, interval, error);
}

static bool is_match(Model *model, const Object *member, bool *admits, Error *error) {
    *admits = true;
    return model->is_exact || model_admits(model, member, admits, error);
}

static bool is_ahead(const RankOrder *in_order, const Object *member) {
    return !in_order->portfolio.position ||
           interval_compare(&in_order->interval, member, in_order->object) > 0;
}

/* ---- Members found ahead ---- */

static bool begin_serving(RankOrder *in_order, bool is_last, Error *error) {
    in_order->is_serving = true;
    in_order->is_last_pool = is_last;
    in_order->has_served = false;
    return pool_sort(in_order->pool, error);
}

static bool serve_from_pool(RankOrder *in_order) {
    SolutionPool *pool = in_order->pool;
    for (; pool->served < pool->count; pool->served++) {
        const Object member = pool_member(pool, &pool->entries.at[pool->served]);
        if (is_ahead(in_order, &member)) {
            in_order->portfolio.position = in_order->object;
            return in_order->has_served = pool_serve(pool, in_order->object);
        }
    }
    return false;
}

static bool resume_backtracking(RankOrder *in_order, Error *error) {
    Portfolio *portfolio = &in_order->portfolio;
    LexInterval interval = in_order->interval;
    in_order->repeats_last = portfolio->position;
    if (portfolio->position) {
        if (!object_reserve(&in_order->resumed, portfolio->model->space->longest, error))
            return false;
        object_copy(&in_order->resumed.object, in_order->object);
        interval = interval_from(interval, &in_order->resumed.object);
    }
    return backtracking_start(&portfolio->backtracking, portfolio->model, interval,
                              portfolio->clock, error);
}

static bool end_serving(RankOrder *in_order, Error *error) {
    Portfolio *portfolio = &in_order->portfolio;
    portfolio_award(portfolio, in_order->has_served ? METHOD_BRANCH_AND_CUT : METHOD_BACKTRACKING);
    in_order->wanted = in_order->pool->wanted * WANTED_GROWTH;
    restart_tree(in_order);
    return !in_order->has_served || resume_backtracking(in_order, error);
}

/* Once it has as many as are wanted, the last of them ends branch and cut's interval. Its segment
 * is then split further, until all that comes before has been seen. */
static bool take_from_branch_and_cut(RankOrder *in_order, Error *error) {
    BranchAndCut *tree = in_order->portfolio.tree;
    SolutionPool *pool = in_order->pool;
    const Object *member = &in_order->portfolio.found.object;
    bool admits = false;
    if (!model_admits(in_order->portfolio.model, member, &admits, error))
        return false;
    if (!admits || !is_ahead(in_order, member))
        return true;
    if (in_order->segment != tree->segment)
        in_order->before_segment = pool->count;
    in_order->segment = tree->segment;
    if (!pool_add(pool, wide_of(0), member, error))
        return false;
    if (pool->count < pool->wanted)
        return true;
    if (!pool_sort(pool, error) ||
        !object_reserve(&in_order->tree_end, in_order->portfolio.model->space->longest, error))
        return false;
    const Object last = pool_member(pool, &pool->entries.at[pool->count - 1]);
    if (in_order->has_tree_end &&
        interval_compare(&in_order->interval, &last, &in_order->tree_end.object) == 0)
        return true;
    in_order->has_tree_end = true;
    object_copy(&in_order->tree_end.object, &last);
    branch_and_cut_end_at(tree, &last);
    pool->count = in_order->before_segment;
    return true;
}

/* ---- The sweep ---- */

/* One pass over all sizes meets in the middle after about 2^(n/2) steps. */
static bool is_due_to_sweep(const RankOrder *in_order) {
    const Backtracking *backtracking = &in_order->portfolio.backtracking;
    const Element places = backtracking->suffixes->places;
    if (!in_order->may_sweep || !backtracking->tables.are_wanted ||
        places > LONGEST_SWEPT_SUFFIXES ||
        backtracking->sizes_left.low > backtracking->sizes_left.high)
        return false;
    const int64_t wasted = in_order->portfolio.clock->spent - in_order->spent_before -
                           WORK_PER_DENSE_FIND * in_order->finds;
    return wasted > LEAST_WORK_BEFORE_SWEEP + (WORK_PER_HALF_SUM * (INT64_C(1) << places / 2));
}

static bool is_within_interval(const LexInterval *interval, const Object *member) {
    const int direction = interval->backwards ? -1 : 1;
    return (!interval->low || direction * interval_compare(interval, member, interval->low) >= 0) &&
           (!interval->high || direction * interval_compare(interval, member, interval->high) <= 0);
}

static bool start_sweep(RankOrder *in_order, Error *error) {
    Portfolio *portfolio = &in_order->portfolio;
    const int longest = portfolio->model->space->longest;
    in_order->may_sweep = false;
    in_order->is_sweeping = true;
    work_count(portfolio->clock, "backtracking.sweeps", 1);
    pool_start(in_order->pool, (WideRange){wide_of(0), wide_of(longest)}, false,
               in_order->pool->limit);
    return object_reserve(&portfolio->found, longest, error) &&
           backtracking_start(&portfolio->backtracking, portfolio->model,
                              (LexInterval){.backwards = in_order->interval.backwards},
                              portfolio->clock, error);
}

/* Gathers all that is left, or gives up if the pool fills. */
static bool advance_sweep(RankOrder *in_order, Error *error) {
    Portfolio *portfolio = &in_order->portfolio;
    Object *member = &portfolio->found.object;
    int kept = 0;
    bool admits = false;
    if (in_order->pool->count == in_order->pool->limit) {
        restart_tree(in_order);
        portfolio->turn_start = portfolio->clock->spent;
        return resume_backtracking(in_order, error);
    }
    const Progress progress = backtracking_advance(&portfolio->backtracking, member, &kept, error);
    if (progress == PROGRESS_OVER)
        return begin_serving(in_order, true, error);
    if (progress != PROGRESS_FOUND)
        return progress == PROGRESS_PAUSED;
    const int longest = portfolio->model->space->longest;
    const Wide key = wide_of(in_order->interval.backwards ? longest - member->size : member->size);
    return is_match(portfolio->model, member, &admits, error) &&
           (!admits || !is_within_interval(&in_order->interval, member) ||
            pool_add(in_order->pool, key, member, error));
}

/* ---- Members found in order ---- */

static bool build_successors_if_due(RankOrder *in_order, Error *error) {
    Portfolio *portfolio = &in_order->portfolio;
    const int64_t spent = portfolio->clock->spent - in_order->spent_before;
    if (in_order->successor_cells < 0 && spent > WORK_BETWEEN_POLLS)
        in_order->successor_cells = successors_needed(portfolio->model, &in_order->interval);
    if (in_order->successor_cells <= 0 || spent < WORK_PER_SUCCESSOR * in_order->successor_cells)
        return true;
    work_count(portfolio->clock, "backtracking.successor_tables", 1);
    subset_sums_free(&portfolio->backtracking.tables);
    in_order->follows_successors = successors_build(&in_order->successors, portfolio->model,
                                                    in_order->object, portfolio->clock, error);
    return in_order->follows_successors;
}

static Progress take_from_backtracking(RankOrder *in_order, Error *error) {
    bool admits = false;
    const bool is_repeat =
        in_order->repeats_last &&
        interval_compare(&in_order->interval, in_order->object, &in_order->resumed.object) == 0;
    in_order->repeats_last = false;
    in_order->portfolio.position = in_order->object;
    if (!is_repeat && !is_match(in_order->portfolio.model, in_order->object, &admits, error))
        return PROGRESS_FAILED;
    if (!admits)
        return pause_unless_failed(is_repeat || rank_order_reject(in_order, error));
    in_order->finds++;
    return in_order->successor_cells == 0 || build_successors_if_due(in_order, error)
               ? PROGRESS_FOUND
               : PROGRESS_FAILED;
}

Progress rank_order_advance(RankOrder *in_order, int *kept, Error *error) {
    if (in_order->follows_successors) {
        const Change change = successors_step(&in_order->successors, in_order->object);
        *kept = LESSER(*kept, change.from);
        return change.from < 0 ? PROGRESS_OVER : PROGRESS_FOUND;
    }
    if (in_order->is_serving) {
        *kept = 0;
        if (serve_from_pool(in_order))
            return PROGRESS_FOUND;
        return in_order->is_last_pool ? PROGRESS_OVER
                                      : pause_unless_failed(end_serving(in_order, error));
    }
    if (in_order->is_sweeping)
        return pause_unless_failed(advance_sweep(in_order, error));
    int unchanged = INT32_MAX;
    const Progress progress =
        portfolio_advance(&in_order->portfolio, in_order->object, &unchanged, error);
    *kept = LESSER(*kept, unchanged);
    if (progress == PROGRESS_FAILED)
        return progress;
    if (progress == PROGRESS_PAUSED)
        return pause_unless_failed(!is_due_to_sweep(in_order) || start_sweep(in_order, error));
    if (in_order->portfolio.method == METHOD_BRANCH_AND_CUT)
        return pause_unless_failed(progress == PROGRESS_FOUND
                                       ? take_from_branch_and_cut(in_order, error)
                                       : begin_serving(in_order, !in_order->has_tree_end, error));
    return progress == PROGRESS_FOUND ? take_from_backtracking(in_order, error) : progress;
}

bool rank_order_reject(RankOrder *in_order, Error *error) {
    return in_order->is_serving || in_order->follows_successors ||
           backtracking_reject(&in_order->portfolio.backtracking, error);
}

void rank_order_free(RankOrder *in_order) {
    portfolio_free(&in_order->portfolio);
    RELEASE(in_order->tree_end.memory);
    RELEASE(in_order->resumed.memory);
    successors_free(&in_order->successors);
}
