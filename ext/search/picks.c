#include "search/picks.h"

enum {
    WORK_PER_CLIPPED_ITEM = 30,
    WANTED_OF_BACKTRACKING = 32 /* it finds so many for little more than one */
};

static bool wants_nothing(const Picks *picks) {
    return picks->objective->model->measures.at[0].wanted.count == 0;
}

static void narrow_keys(WideRange *keys, WideRange known) {
    if (wide_range_is_empty(known))
        keys->low = wide_plus(keys->high, 1);
    else
        *keys = (WideRange){wide_max(keys->low, known.low), wide_min(keys->high, known.high)};
}

static void open_portfolio(Picks *picks) {
    static const Sides leanings[] = {
        [SENSE_LOWEST] = SIDES_LOW, [SENSE_HIGHEST] = SIDES_HIGH, [SENSE_NEAREST] = SIDES_BOTH};
    objective_survey(picks->objective, &picks->oracle);
    portfolio_open(&picks->in_order->portfolio, picks->objective->model,
                   leanings[picks->objective->sense], picks->pool->clock);
}

/* After a change of units. What was known of the keys still holds. */
static void reopen_portfolio(Picks *picks) {
    const WideRange keys = picks->oracle.keys;
    open_portfolio(picks);
    narrow_keys(&picks->oracle.keys, keys);
}

static bool try_clipping(const Picks *picks, int side, double reach, WideRange band, Error *error) {
    return model_clipping(picks->objective->model, 0, side, reach, error) &&
           objective_want(picks->objective, band, error);
}

static bool sees_band(const Picks *picks) {
    const TotalConstraint *measure = &picks->objective->model->measures.at[0];
    return measure->suffixes.clipping.side != 0 && measure_sees_wanted(measure);
}

/* The solver's doubles blur large weights even where the pool has them exactly. */
static bool may_gain_by_clipping(const Model *model) {
    const SuffixBounds *suffixes = &model->measures.at[0].suffixes;
    return suffixes->clipping.side == 0 &&
           (suffixes->slack > 0 ||
            (model_has_several_rules(model) && suffixes->weights->largest > (double)CLIPPED_UNITS));
}

/* Begins with the finest units, at the end where the order begins or else at the other. */
static bool clipping_in(Picks *picks, Error *error) {
    const Objective *objective = picks->objective;
    const int side = objective->sense == SENSE_HIGHEST ? -1 : 1;
    const WideRange first = {picks->oracle.keys.low, picks->oracle.keys.low};
    if (!try_clipping(picks, side, objective->real_target, first, error))
        return false;
    return sees_band(picks) || (try_clipping(picks, -side, objective->real_target, first, error) &&
                                (sees_band(picks) || try_clipping(picks, 0, 0, first, error)));
}

/* REAL units grow coarser by steps, and integers in one. */
static bool clipping_out(Picks *picks, WideRange band, Error *error) {
    const TotalConstraint *measure = &picks->objective->model->measures.at[0];
    const Clipping *clipping = &measure->suffixes.clipping;
    while (!measure_sees_wanted(measure))
        if (!try_clipping(picks, picks->objective->is_real ? clipping->side : 0, clipping->cap,
                          band, error) ||
            !work_spend(picks->pool->clock,
                        WORK_PER_CLIPPED_ITEM * (int64_t)measure->weights.stored.capacity, error))
            return false;
    return true;
}

/* Has the model want a band, in units that suit it. */
static bool want_band(Picks *picks, WideRange band, Error *error) {
    const Model *model = picks->objective->model;
    const unsigned edition = model->edition;
    if (!objective_want(picks->objective, band, error) || !clipping_out(picks, band, error))
        return false;
    if (model->edition != edition)
        reopen_portfolio(picks);
    return true;
}

static bool offer_find(Picks *picks, SolutionPool *pool, Error *error) {
    Portfolio *portfolio = &picks->in_order->portfolio;
    const bool is_solvers = portfolio->runner == MEMBER_BRANCH_AND_CUT;
    const Object *member = is_solvers ? &portfolio->found.object : picks->object;
    bool admits = true;
    Wide key;
    if (is_solvers)
        pool->interval = &picks->interval;
    if (((is_solvers || !portfolio->model->is_exact) &&
         !model_admits(portfolio->model, member, &admits, error)) ||
        !objective_key(picks->objective, member, &key, error))
        return false;
    if (admits && wide_range_holds(pool->band, key))
        return pool_offer(pool, key, member, error);
    return is_solvers || backtracking_reject(&portfolio->backtracking, error);
}

/* The search finds ties in their order, so one with the best key there can be need not wait for the
 * rest, which may each take long. A wider first band expects few ties, and is worth finishing. */
static bool holds_first_row(const Picks *picks, const SolutionPool *pool) {
    const Oracle *oracle = &picks->oracle;
    return pool->count > 0 && pool->entries.at[0].key == 0 && !pool->interval &&
           wide_equal(pool->band.low, oracle->keys.low) &&
           !model_has_several_rules(picks->objective->model) &&
           keys_width(pool->band, oracle->is_real) <= oracle->grain;
}

static bool run_portfolio(Picks *picks, SolutionPool *pool, Error *error) {
    Portfolio *portfolio = &picks->in_order->portfolio;
    for (;;) {
        int kept = 0;
        const bool had_branch_and_cut = portfolio->branch_and_cut_stage >= BRANCH_AND_CUT_OPEN;
        const Progress progress = portfolio_advance(portfolio, picks->object, &kept, error);
        if (progress == PROGRESS_FAILED ||
            (progress == PROGRESS_FOUND && !offer_find(picks, pool, error)))
            return false;
        if (progress == PROGRESS_OVER) {
            portfolio->leader = portfolio->branch_and_cut_stage >= BRANCH_AND_CUT_OPEN
                                    ? portfolio->runner
                                    : portfolio->leader;
            return true;
        }
        if (!had_branch_and_cut && portfolio->branch_and_cut_stage >= BRANCH_AND_CUT_OPEN)
            narrow_keys(&picks->oracle.keys,
                        objective_band(picks->objective, portfolio->branch_and_cut->reachable));
        if (progress == PROGRESS_PAUSED && holds_first_row(picks, pool))
            pool_yield_first_key(pool);
        if (wide_range_is_empty(pool->band) || wide_less(pool->band.low, picks->oracle.keys.low))
            return true;
        if (!pool->is_narrowed)
            continue;
        pool->is_narrowed = false;
        if (!objective_want(picks->objective, pool->band, error))
            return false;
        if (wants_nothing(picks))
            return true;
        portfolio_narrow(portfolio);
    }
}

static bool gather_picks(Oracle *oracle, SolutionPool *pool, Error *error) {
    Picks *picks = (Picks *)oracle;
    Portfolio *portfolio = &picks->in_order->portfolio;
    const int64_t spent_before = portfolio->clock->spent;
    if (!want_band(picks, pool->band, error))
        return false;
    const bool is_worth_racing =
        !wants_nothing(picks) && !wide_less(pool->band.low, oracle->keys.low);
    if (is_worth_racing &&
        !(portfolio_start(portfolio, picks->interval, error) && run_portfolio(picks, pool, error)))
        return false;
    oracle->work = portfolio->clock->spent - spent_before;
    oracle->least_wanted = portfolio->branch_and_cut_stage >= BRANCH_AND_CUT_OPEN &&
                                   portfolio->leader == MEMBER_BRANCH_AND_CUT
                               ? 1
                               : WANTED_OF_BACKTRACKING;
    return work_spend(portfolio->clock, WORK_BETWEEN_POLLS / 100, error);
}

static bool start_tied_picks(Oracle *oracle, Wide key, Error *error) {
    Picks *picks = (Picks *)oracle;
    picks->tied_key = key;
    return want_band(picks, (WideRange){key, key}, error) &&
           in_order_start(picks->in_order, picks->interval, picks->pool, picks->object, error);
}

/* The solver knows only the hull of the wanted totals, and coarse units let others through. */
static Progress next_tied_pick(Oracle *oracle, Object *object, int *kept, Error *error) {
    Picks *picks = (Picks *)oracle;
    const Progress progress = in_order_advance(picks->in_order, kept, error);
    Wide key;
    if (progress != PROGRESS_FOUND)
        return progress;
    if (!objective_key(picks->objective, object, &key, error))
        return PROGRESS_FAILED;
    if (wide_equal(key, picks->tied_key))
        return PROGRESS_FOUND;
    const bool ok = poll_interrupt(picks->pool->clock->poll, object->size, error) &&
                    in_order_reject(picks->in_order, error);
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

bool picks_open(Picks *picks, const Objective *objective, RankOrder *in_order, SolutionPool *pool,
                LexInterval interval, Object *object, Error *error) {
    *picks = (Picks){.oracle = {gather_picks, start_tied_picks, next_tied_pick,
                                .least_wanted = WANTED_OF_BACKTRACKING},
                     .objective = objective,
                     .in_order = in_order,
                     .pool = pool,
                     .interval = interval,
                     .object = object};
    open_portfolio(picks);
    if (!may_gain_by_clipping(objective->model) || wide_range_is_empty(picks->oracle.keys))
        return true;
    if (!clipping_in(picks, error))
        return false;
    reopen_portfolio(picks);
    return true;
}
