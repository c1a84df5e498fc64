#include "search/portfolio.h"

enum {
    WORK_PER_TURN = 20000,
    WORK_PER_PROGRAM_ENTRY = 40,
    WORK_EARNED_PER_FIND = 1000, /* branch and cut would not have been quicker */
    LEADER_SHARE = 8
};

/* Wanted totals this rare are beyond a relaxation, to which they all look possible. */
#define RARE_SHARE 1e-6

static bool wants_rare_totals(const Model *model, const TotalConstraint *total, bool has_target) {
    const Range64 whole = suffixes_extent(&total->suffixes, 0, 1, model->sizes);
    const Range64 allowed = range64_overlap(ranges_hull(&total->allowed), whole);
    const bool is_inside = allowed.low > whole.low && allowed.high < whole.high;
    const double width = has_target ? 1 : (double)(allowed.high - allowed.low + 1);
    return (is_inside || has_target) && width < RARE_SHARE * (double)(whole.high - whole.low);
}

/* With one total, backtracking's bounds are nearly as tight, and branch and cut can only be quicker
 * to skip the many items that are nowhere near the best. */
static bool branch_and_cut_may_help(const Model *model, Sides sides) {
    if (model_has_several_constraints(model))
        return true;
    if (sides != SIDES_LOW && sides != SIDES_HIGH)
        return false;
    const TotalConstraint *total = &model->totals.at[0];
    return !total->suffixes.is_counting &&
           !(sides == SIDES_LOW ? total->floor.is_set : total->ceiling.is_set);
}

void portfolio_open(Portfolio *portfolio, Model *model, Sides sides, WorkClock *clock) {
    portfolio->model = model;
    portfolio->clock = clock;
    portfolio->sides = sides;
    const LinearRows *rows = &model->rows;
    const int64_t entries = rows->count > 0 ? rows->entry_count / GREATER(rows->item_count, 1) : 0;
    portfolio->work_per_find = model->sizes.high * (model->pruning_totals + 2 * entries);
    portfolio->tree_stage = branch_and_cut_may_help(model, sides) ? TREE_CLOSED : TREE_BARRED;
    portfolio->leader =
        model_has_several_constraints(model) ? METHOD_BRANCH_AND_CUT : METHOD_BACKTRACKING;
    for (int i = 0; portfolio->leader == METHOD_BRANCH_AND_CUT && i < model->total_count; i++)
        if (model->totals.at[i].prunes &&
            wants_rare_totals(model, &model->totals.at[i], i == 0 && sides == SIDES_BOTH))
            portfolio->leader = METHOD_BACKTRACKING;
    portfolio->spent[METHOD_BACKTRACKING] = portfolio->spent[METHOD_BRANCH_AND_CUT] = 0;
}

void portfolio_restart_tree(Portfolio *portfolio) {
    if (portfolio->tree_stage == TREE_STARTED)
        portfolio->tree_stage = TREE_OPEN;
}

static void begin_turn(Portfolio *portfolio, Method method) {
    portfolio->method = method;
    portfolio->turn_start = portfolio->clock->spent;
    portfolio->clock->pause_at = portfolio->turn_start + WORK_PER_TURN;
}

/* Until branch and cut is opened, the waste of one window is carried over to the next. */
bool portfolio_start(Portfolio *portfolio, LexInterval interval, Error *error) {
    portfolio->interval = interval;
    portfolio->position = NULL;
    if (model_is_ordered(portfolio->model) && (interval.low || interval.high))
        portfolio->tree_stage = TREE_BARRED; /* since an end may take steps that have no variable */
    portfolio_restart_tree(portfolio);
    portfolio->spent[METHOD_BRANCH_AND_CUT] = 0;
    if (portfolio->tree_stage != TREE_CLOSED || portfolio->spent[METHOD_BACKTRACKING] < 0)
        portfolio->spent[METHOD_BACKTRACKING] = 0;
    begin_turn(portfolio,
               portfolio->tree_stage == TREE_OPEN ? portfolio->leader : METHOD_BACKTRACKING);
    return backtracking_start(&portfolio->backtracking, portfolio->model, interval,
                              portfolio->clock, error);
}

/* Backtracking gets the next turn even so, since the next member may be close by. */
void portfolio_award(Portfolio *portfolio, Method winner) {
    portfolio->leader = winner;
    portfolio->spent[METHOD_BACKTRACKING] = portfolio->spent[METHOD_BRANCH_AND_CUT] = 0;
    begin_turn(portfolio, METHOD_BACKTRACKING);
}

void portfolio_narrow(Portfolio *portfolio) {
    backtracking_narrow(&portfolio->backtracking);
    if (portfolio->tree_stage == TREE_STARTED)
        branch_and_cut_narrow(portfolio->tree);
}

static Method next_method(Portfolio *portfolio) {
    const int64_t *spent = portfolio->spent;
    if (portfolio->tree_stage == TREE_CLOSED) {
        const int64_t size = model_encoded_size(portfolio->model);
        if (size == 0)
            portfolio->tree_stage = TREE_BARRED;
        else if (spent[METHOD_BACKTRACKING] < WORK_PER_TURN + WORK_PER_PROGRAM_ENTRY * size)
            return METHOD_BACKTRACKING;
    }
    if (portfolio->tree_stage == TREE_BARRED || spent[METHOD_BACKTRACKING] < 0)
        return METHOD_BACKTRACKING;
    const Method trailer =
        portfolio->leader == METHOD_BACKTRACKING ? METHOD_BRANCH_AND_CUT : METHOD_BACKTRACKING;
    return LEADER_SHARE * (spent[trailer] + WORK_PER_TURN / 2) < spent[portfolio->leader]
               ? trailer
               : portfolio->leader;
}

static bool open_branch_and_cut(Portfolio *portfolio, Error *error) {
    if (!portfolio->tree)
        portfolio->tree = memory_new(sizeof *portfolio->tree);
    if (!portfolio->tree)
        return OUT_OF_MEMORY(error);
    portfolio->tree->merges_columns = model_has_several_constraints(portfolio->model);
    if (!object_reserve(&portfolio->found, portfolio->model->space->longest, error) ||
        !branch_and_cut_open(portfolio->tree, portfolio->model, portfolio->sides, portfolio->clock,
                             error))
        return false;
    portfolio->tree_stage = TREE_OPEN;
    return true;
}

/* It pauses once opened, since its bounds may change what the caller wants. */
static NEVER_INLINE Progress run_branch_and_cut(Portfolio *portfolio, Error *error) {
    if (portfolio->tree_stage == TREE_CLOSED)
        return pause_unless_failed(open_branch_and_cut(portfolio, error));
    if (portfolio->tree_stage == TREE_OPEN) {
        const LexInterval interval = portfolio->position
                                         ? interval_from(portfolio->interval, portfolio->position)
                                         : portfolio->interval;
        if (!branch_and_cut_start(portfolio->tree, &interval, error))
            return PROGRESS_FAILED;
        portfolio->tree_stage = TREE_STARTED;
    }
    return branch_and_cut_advance(portfolio->tree, &portfolio->found.object, error);
}

Progress portfolio_advance(Portfolio *portfolio, Object *object, int *kept, Error *error) {
    if (work_is_due_to_pause(portfolio->clock))
        begin_turn(portfolio, next_method(portfolio));
    const bool backtracks = portfolio->method == METHOD_BACKTRACKING;
    const Progress progress =
        backtracks ? backtracking_advance(&portfolio->backtracking, object, kept, error)
                   : run_branch_and_cut(portfolio, error);
    int64_t *spent = &portfolio->spent[portfolio->method];
    const int64_t work = portfolio->clock->spent - portfolio->turn_start;
    work_count(portfolio->clock, backtracks ? "backtracking.work" : "branch_and_cut.work", work);
    *spent += work;
    portfolio->turn_start = portfolio->clock->spent;
    if (progress == PROGRESS_FOUND && backtracks && *spent > -WORK_PER_TURN)
        *spent -= WORK_EARNED_PER_FIND;
    if (progress == PROGRESS_FOUND && portfolio->work_per_find > 0 &&
        !poll_interrupt(portfolio->clock->poll, portfolio->work_per_find, error))
        return PROGRESS_FAILED;
    return progress;
}

void portfolio_free(Portfolio *portfolio) {
    backtracking_free(&portfolio->backtracking);
    if (portfolio->tree)
        branch_and_cut_free(portfolio->tree);
    memory_free(portfolio->tree);
    RELEASE(portfolio->found.memory);
}
