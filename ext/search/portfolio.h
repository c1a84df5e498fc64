/* Two ways to find the members that meet a model, taking turns, since nothing tells in advance
 * which will be quicker. The search costs little for each member and can meet an exact total in the
 * middle. The solver costs more at each step and weighs all rules together. It is not even built
 * until the search has wasted about what that will cost, and the last winner gets most of the time.
 */
#ifndef COMBINATORICS_SEARCH_PORTFOLIO_H
#define COMBINATORICS_SEARCH_PORTFOLIO_H

#include "search/backtracking/backtracking.h"
#include "search/branch_and_cut/branch_and_cut.h"

typedef enum PortfolioMember { MEMBER_BACKTRACKING, MEMBER_BRANCH_AND_CUT } PortfolioMember;

typedef enum SolverStage {
    BRANCH_AND_CUT_BARRED,
    BRANCH_AND_CUT_CLOSED,
    BRANCH_AND_CUT_OPEN,
    BRANCH_AND_CUT_STARTED
} SolverStage;

typedef struct Portfolio {
    Model *model;
    WorkClock *clock;
    Sides sides;
    LexInterval interval;
    const Object *position; /* if not NULL, the solver need not start before this member */

    Backtracking backtracking;
    BranchAndCut *branch_and_cut; /* allocated when first needed */
    SolverStage branch_and_cut_stage;
    ObjectStore found; /* by the solver */

    PortfolioMember leader;
    PortfolioMember runner; /* whose turn it was last */
    int64_t spent[2];
    int64_t turn_start;
    int64_t work_per_find; /* for the caller to judge it */
} Portfolio;

/* The model is ready and not hopeless. `sides` is where a best-first ordering begins. */
void portfolio_open(Portfolio *portfolio, Model *model, Sides sides, WorkClock *clock);

/* Looks for what the model wants now. */
bool portfolio_start(Portfolio *portfolio, LexInterval interval, Error *error);

/* Has the solver begin again at its next turn, from `position`. */
void portfolio_restart_branch_and_cut(Portfolio *portfolio);

/* Makes it the leader, with the clocks at 0. */
void portfolio_award(Portfolio *portfolio, PortfolioMember winner);

/* Goes on from where it is, after the model has come to want less. */
void portfolio_narrow(Portfolio *portfolio);

/* Runs a turn, or to the next find. `runner` says whose: the search writes to `object` and `kept`,
 * the solver to `found`. PROGRESS_OVER means that this runner has found all there is. */
Progress portfolio_advance(Portfolio *portfolio, Object *object, int *kept, Error *error);

void portfolio_free(Portfolio *portfolio);

#endif
