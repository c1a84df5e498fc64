#include "search/picking.h"

enum {
    WORK_PER_CLIPPED_ITEM = 30,
    WANTED_OF_BACKTRACKING = 32 /* it finds so many for little more than one */
};

static TotalConstraint *objective_total(const Oracle *oracle) {
    return &oracle->query.model->totals.at[0];
}

static Portfolio *portfolio_of(Oracle *oracle) {
    return &((PickingOracle *)oracle)->in_order.portfolio;
}

static void narrow_keys(WideRange *keys, WideRange known) {
    if (wide_range_is_empty(known))
        keys->low = wide_plus(keys->high, 1);
    else
        *keys = wide_range_overlap(*keys, known);
}

static void open_portfolio(Oracle *oracle) {
    static const Sides sides[] = {
        [SENSE_LOWEST] = SIDES_LOW, [SENSE_HIGHEST] = SIDES_HIGH, [SENSE_NEAREST] = SIDES_BOTH};
    const Query *query = &oracle->query;
    oracle->estimate = objective_estimate(query->objective);
    portfolio_open(portfolio_of(oracle), query->model, sides[query->objective->sense],
                   query->clock);
}

/* After a change of units. What was known of the keys still holds. */
static void reopen_portfolio(Oracle *oracle) {
    const WideRange keys = oracle->estimate.keys;
    open_portfolio(oracle);
    narrow_keys(&oracle->estimate.keys, keys);
}

/* ---- Clipping the objective's weights to suit the window ---- */

static bool try_clipping(const Oracle *oracle, int side, double bound, WideRange keys,
                         Error *error) {
    return model_clip(oracle->query.model, objective_total(oracle), side, bound, error) &&
           objective_want(oracle->query.objective, keys, error);
}

static bool is_clipping_useful(const TotalConstraint *total) {
    return total->suffixes.scaling.clipping.side != 0 && total_sees_wanted(total);
}

/* The relaxation's doubles blur large weights even where the units have them exactly. */
static bool may_gain_by_clipping(const Oracle *oracle) {
    const Scaling *scaling = &objective_total(oracle)->suffixes.scaling;
    return scaling->clipping.side == 0 &&
           (scaling->slack > 0 || (model_has_several_constraints(oracle->query.model) &&
                                   scaling->weights->largest > (double)CLIPPED_UNITS));
}

/* Begins with the finest units: at the end where the order begins, or else at the other. */
static bool start_clipping(const Oracle *oracle, Error *error) {
    const Objective *objective = oracle->query.objective;
    const int side = objective->sense == SENSE_HIGHEST ? -1 : 1;
    const int sides[] = {side, -side, 0};
    const WideRange first = {oracle->estimate.keys.low, oracle->estimate.keys.low};
    for (size_t i = 0; i < LENGTH_OF(sides) && !is_clipping_useful(objective_total(oracle)); i++)
        if (!try_clipping(oracle, sides[i], objective->real_target, first, error))
            return false;
    return true;
}

/* Has the model want these keys. If they lie past the horizon, REAL units grow coarser by steps,
 * and integers in one. */
static bool want_keys(Oracle *oracle, WideRange keys, Error *error) {
    const Query *query = &oracle->query;
    const TotalConstraint *total = objective_total(oracle);
    const Clipping *clipping = &total->suffixes.scaling.clipping;
    const unsigned edition = query->model->edition;
    if (!objective_want(query->objective, keys, error))
        return false;
    while (!total_sees_wanted(total))
        if (!try_clipping(oracle, query->objective->is_real ? clipping->side : 0, clipping->cap,
                          keys, error) ||
            !work_spend(query->clock,
                        WORK_PER_CLIPPED_ITEM * (int64_t)total->weights.stored.capacity, error))
            return false;
    if (query->model->edition != edition)
        reopen_portfolio(oracle);
    return true;
}

static bool open_picking(Oracle *oracle, Error *error) {
    const Query *query = &oracle->query;
    oracle->least_wanted = WANTED_OF_BACKTRACKING;
    if (!query->objective) {
        if (!model_ready(query->model, false, error))
            return false;
        if (!query->model->is_infeasible)
            portfolio_open(portfolio_of(oracle), query->model, SIDES_NONE, query->clock);
        return true;
    }
    open_portfolio(oracle);
    if (!may_gain_by_clipping(oracle) || wide_range_is_empty(oracle->estimate.keys))
        return true;
    if (!start_clipping(oracle, error))
        return false;
    reopen_portfolio(oracle);
    return true;
}

/* ---- In rank order ---- */

static bool start_picks_in_order(Oracle *oracle, const Wide *key, Error *error) {
    PickingOracle *picking = (PickingOracle *)oracle;
    const Query *query = &oracle->query;
    picking->has_key = key;
    picking->key = key ? *key : wide_of(0);
    return (!key || want_keys(oracle, (WideRange){*key, *key}, error)) &&
           rank_order_start(&picking->in_order, query->interval, query->pool, query->object, error);
}

/* Branch and cut knows only the hull of the wanted totals, and coarse units let others through. */
static Progress next_picks_in_order(Oracle *oracle, int *kept, Error *error) {
    PickingOracle *picking = (PickingOracle *)oracle;
    const Query *query = &oracle->query;
    const Progress progress = rank_order_advance(&picking->in_order, kept, error);
    Wide key;
    if (progress != PROGRESS_FOUND || !picking->has_key)
        return progress;
    if (!objective_key(query->objective, query->object, &key, error))
        return PROGRESS_FAILED;
    if (wide_equal(key, picking->key))
        return PROGRESS_FOUND;
    return pause_unless_failed(poll_interrupt(query->clock->poll, query->object->size, error) &&
                               rank_order_reject(&picking->in_order, error));
}

/* ---- A window ---- */

static bool start_picks_window(Oracle *oracle, Error *error) {
    PickingOracle *picking = (PickingOracle *)oracle;
    const WideRange window = oracle->query.pool->window;
    if (!want_keys(oracle, window, error))
        return false;
    picking->is_searched = objective_total(oracle)->wanted.count > 0 &&
                           !wide_less(window.low, oracle->estimate.keys.low);
    return !picking->is_searched ||
           portfolio_start(portfolio_of(oracle), oracle->query.interval, error);
}

static bool offer_find(Oracle *oracle, Error *error) {
    Query *query = &oracle->query;
    Portfolio *portfolio = portfolio_of(oracle);
    const bool is_in_order = portfolio->method == METHOD_BACKTRACKING;
    const Object *member = is_in_order ? query->object : &portfolio->found.object;
    bool admits = true;
    Wide key;
    if (!is_in_order)
        query->pool->interval = &query->interval;
    if ((!(is_in_order && query->model->is_exact) &&
         !model_admits(query->model, member, &admits, error)) ||
        !objective_key(query->objective, member, &key, error))
        return false;
    if (admits && wide_range_holds(query->pool->window, key))
        return pool_offer(query->pool, key, member, error);
    return !is_in_order || backtracking_reject(&portfolio->backtracking, error);
}

/* Backtracking finds ties in their order, so one with the best key there can be need not wait for
 * the rest, which may each take long. A wider first window expects few ties, and is worth
 * finishing. */
static bool holds_first_row(const Oracle *oracle, const SolutionPool *pool) {
    return pool->count > 0 && pool->entries.at[0].key == 0 && !pool->interval &&
           wide_equal(pool->window.low, oracle->estimate.keys.low) &&
           !model_has_several_constraints(oracle->query.model) &&
           keys_width(pool->window, pool->is_real) <= oracle->estimate.grain;
}

/* Says PROGRESS_FOUND if the turn goes on. */
static Progress search_window(Oracle *oracle, SolutionPool *pool, Error *error) {
    Portfolio *portfolio = portfolio_of(oracle);
    int kept = 0;
    const bool had_tree = portfolio->tree_stage >= TREE_OPEN;
    const Progress progress = portfolio_advance(portfolio, oracle->query.object, &kept, error);
    if (progress == PROGRESS_FAILED || (progress == PROGRESS_FOUND && !offer_find(oracle, error)))
        return PROGRESS_FAILED;
    if (progress == PROGRESS_OVER) {
        portfolio->leader = had_tree ? portfolio->method : portfolio->leader;
        return progress;
    }
    if (!had_tree && portfolio->tree_stage >= TREE_OPEN)
        narrow_keys(&oracle->estimate.keys,
                    objective_keys_of(oracle->query.objective, portfolio->tree->reachable));
    if (progress == PROGRESS_PAUSED && holds_first_row(oracle, pool))
        pool_yield_first_key(pool);
    if (wide_range_is_empty(pool->window) || wide_less(pool->window.low, oracle->estimate.keys.low))
        return PROGRESS_OVER;
    if (!pool->is_narrowed)
        return progress;
    pool->is_narrowed = false;
    if (!objective_want(oracle->query.objective, pool->window, error))
        return PROGRESS_FAILED;
    if (objective_total(oracle)->wanted.count == 0)
        return PROGRESS_OVER;
    portfolio_narrow(portfolio);
    return progress;
}

static Progress fill_picks_window(Oracle *oracle, Error *error) {
    const Portfolio *portfolio = portfolio_of(oracle);
    Progress progress = ((PickingOracle *)oracle)->is_searched ? PROGRESS_FOUND : PROGRESS_OVER;
    while (progress == PROGRESS_FOUND)
        progress = search_window(oracle, oracle->query.pool, error);
    const bool pays_for_each =
        portfolio->tree_stage >= TREE_OPEN && portfolio->leader == METHOD_BRANCH_AND_CUT;
    oracle->least_wanted = pays_for_each ? 1 : WANTED_OF_BACKTRACKING;
    return progress;
}

const OracleKind picking_kind = {open_picking, start_picks_in_order, next_picks_in_order,
                                 start_picks_window, fill_picks_window};
