#include "search/portfolio.h"

enum {
    WORK_PER_TURN = 20000,
    WORK_PER_PROGRAM_ENTRY = 40,
    WORK_EARNED_PER_FIND = 1000, /* the solver would not have been quicker */
    LEADER_SHARE = 8
};

/* Wanted totals this rare are beyond a relaxation, to which they all look possible. */
#define NEEDLE_SHARE 1e-6

static bool seeks_needle(const Model *model, const TotalConstraint *measure, bool is_aimed_inside) {
    const Range64 whole = suffixes_extent(&measure->suffixes, 0, 1, model->sizes);
    const Range64 allowed = range64_overlap(spans_hull(&measure->allowed), whole);
    const bool is_inside = allowed.low > whole.low && allowed.high < whole.high;
    const double width = is_aimed_inside ? 1 : (double)(allowed.high - allowed.low + 1);
    return (is_inside || is_aimed_inside) &&
           width < NEEDLE_SHARE * (double)(whole.high - whole.low);
}

/* With one total, the search's bounds are nearly as tight, and the solver can only be quicker to
 * skip the many items that are nowhere near the best. */
static bool branch_and_cut_may_help(const Model *model, Sides sides) {
    if (model_has_several_rules(model))
        return true;
    if (sides != SIDES_LOW && sides != SIDES_HIGH)
        return false;
    const TotalConstraint *measure = &model->measures.at[0];
    return !measure->suffixes.is_counting &&
           !(sides == SIDES_LOW ? measure->floor.is_set : measure->ceiling.is_set);
}

void portfolio_open(Portfolio *portfolio, Model *model, Sides sides, WorkClock *clock) {
    portfolio->model = model;
    portfolio->clock = clock;
    portfolio->sides = sides;
    const Quotas *quotas = &model->quotas;
    const int64_t labels =
        quotas->count > 0 ? (int64_t)quotas->carrying_count / GREATER(quotas->item_count, 1) : 0;
    portfolio->work_per_find = model->sizes.high * (model->pruning_count + 2 * labels);
    portfolio->branch_and_cut_stage =
        branch_and_cut_may_help(model, sides) ? BRANCH_AND_CUT_CLOSED : BRANCH_AND_CUT_BARRED;
    portfolio->leader =
        model_has_several_rules(model) ? MEMBER_BRANCH_AND_CUT : MEMBER_BACKTRACKING;
    for (int i = 0; portfolio->leader == MEMBER_BRANCH_AND_CUT && i < model->measure_count; i++)
        if (model->measures.at[i].prunes &&
            seeks_needle(model, &model->measures.at[i], i == 0 && sides == SIDES_BOTH))
            portfolio->leader = MEMBER_BACKTRACKING;
    portfolio->spent[MEMBER_BACKTRACKING] = portfolio->spent[MEMBER_BRANCH_AND_CUT] = 0;
}

void portfolio_restart_branch_and_cut(Portfolio *portfolio) {
    if (portfolio->branch_and_cut_stage == BRANCH_AND_CUT_STARTED)
        portfolio->branch_and_cut_stage = BRANCH_AND_CUT_OPEN;
}

static void begin_turn(Portfolio *portfolio, PortfolioMember runner) {
    portfolio->runner = runner;
    portfolio->turn_start = portfolio->clock->spent;
    portfolio->clock->pause_at = portfolio->turn_start + WORK_PER_TURN;
}

/* Until there is a solver, the waste of one band is carried over to the next. */
bool portfolio_start(Portfolio *portfolio, LexInterval interval, Error *error) {
    portfolio->interval = interval;
    portfolio->position = NULL;
    portfolio_restart_branch_and_cut(portfolio);
    portfolio->spent[MEMBER_BRANCH_AND_CUT] = 0;
    if (portfolio->branch_and_cut_stage != BRANCH_AND_CUT_CLOSED ||
        portfolio->spent[MEMBER_BACKTRACKING] < 0)
        portfolio->spent[MEMBER_BACKTRACKING] = 0;
    begin_turn(portfolio, portfolio->branch_and_cut_stage == BRANCH_AND_CUT_OPEN
                              ? portfolio->leader
                              : MEMBER_BACKTRACKING);
    return backtracking_start(&portfolio->backtracking, portfolio->model, interval,
                              portfolio->clock, error);
}

/* The search gets the next turn even so, since the next member may be close by. */
void portfolio_award(Portfolio *portfolio, PortfolioMember winner) {
    portfolio->leader = winner;
    portfolio->spent[MEMBER_BACKTRACKING] = portfolio->spent[MEMBER_BRANCH_AND_CUT] = 0;
    begin_turn(portfolio, MEMBER_BACKTRACKING);
}

void portfolio_narrow(Portfolio *portfolio) {
    backtracking_narrow(&portfolio->backtracking);
    if (portfolio->branch_and_cut_stage == BRANCH_AND_CUT_STARTED)
        branch_and_cut_narrow(portfolio->branch_and_cut);
}

static PortfolioMember next_runner(Portfolio *portfolio) {
    const int64_t *spent = portfolio->spent;
    if (portfolio->branch_and_cut_stage == BRANCH_AND_CUT_CLOSED) {
        const int64_t size = encoding_size(portfolio->model);
        if (size == 0)
            portfolio->branch_and_cut_stage = BRANCH_AND_CUT_BARRED;
        else if (spent[MEMBER_BACKTRACKING] < WORK_PER_TURN + WORK_PER_PROGRAM_ENTRY * size)
            return MEMBER_BACKTRACKING;
    }
    if (portfolio->branch_and_cut_stage == BRANCH_AND_CUT_BARRED || spent[MEMBER_BACKTRACKING] < 0)
        return MEMBER_BACKTRACKING;
    const PortfolioMember trailer =
        portfolio->leader == MEMBER_BACKTRACKING ? MEMBER_BRANCH_AND_CUT : MEMBER_BACKTRACKING;
    return LEADER_SHARE * (spent[trailer] + WORK_PER_TURN / 2) < spent[portfolio->leader]
               ? trailer
               : portfolio->leader;
}

static bool open_branch_and_cut(Portfolio *portfolio, Error *error) {
    if (!portfolio->branch_and_cut)
        portfolio->branch_and_cut = memory_new(sizeof *portfolio->branch_and_cut);
    if (!portfolio->branch_and_cut)
        return OUT_OF_MEMORY(error);
    if (!object_reserve(&portfolio->found, portfolio->model->space->longest, error) ||
        !branch_and_cut_open(portfolio->branch_and_cut, portfolio->model, portfolio->sides,
                             portfolio->clock, error))
        return false;
    portfolio->branch_and_cut_stage = BRANCH_AND_CUT_OPEN;
    return true;
}

/* It pauses once opened, since its bounds may change what the caller wants. */
static NEVER_INLINE Progress run_branch_and_cut(Portfolio *portfolio, Error *error) {
    if (portfolio->branch_and_cut_stage == BRANCH_AND_CUT_CLOSED)
        return open_branch_and_cut(portfolio, error) ? PROGRESS_PAUSED : PROGRESS_FAILED;
    if (portfolio->branch_and_cut_stage == BRANCH_AND_CUT_OPEN) {
        const LexInterval interval = portfolio->position
                                         ? interval_from(portfolio->interval, portfolio->position)
                                         : portfolio->interval;
        if (!branch_and_cut_start(portfolio->branch_and_cut, &interval, error))
            return PROGRESS_FAILED;
        portfolio->branch_and_cut_stage = BRANCH_AND_CUT_STARTED;
    }
    return branch_and_cut_advance(portfolio->branch_and_cut, &portfolio->found.object, error);
}

Progress portfolio_advance(Portfolio *portfolio, Object *object, int *kept, Error *error) {
    if (work_is_due_to_pause(portfolio->clock))
        begin_turn(portfolio, next_runner(portfolio));
    const Progress progress =
        portfolio->runner == MEMBER_BACKTRACKING
            ? backtracking_advance(&portfolio->backtracking, object, kept, error)
            : run_branch_and_cut(portfolio, error);
    int64_t *spent = &portfolio->spent[portfolio->runner];
    *spent += portfolio->clock->spent - portfolio->turn_start;
    portfolio->turn_start = portfolio->clock->spent;
    if (progress == PROGRESS_FOUND && portfolio->runner == MEMBER_BACKTRACKING &&
        *spent > -WORK_PER_TURN)
        *spent -= WORK_EARNED_PER_FIND;
    if (progress == PROGRESS_FOUND && portfolio->work_per_find > 0 &&
        !poll_interrupt(portfolio->clock->poll, portfolio->work_per_find, error))
        return PROGRESS_FAILED;
    return progress;
}

void portfolio_free(Portfolio *portfolio) {
    backtracking_free(&portfolio->backtracking);
    if (portfolio->branch_and_cut)
        branch_and_cut_free(portfolio->branch_and_cut);
    memory_free(portfolio->branch_and_cut);
    RELEASE(portfolio->found.memory);
}
