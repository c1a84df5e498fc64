/* An interleaved portfolio: backtracking and branch and cut take turns on one problem, since
 * nothing tells in advance which will be quicker. Backtracking costs little for each member and can
 * meet an exact total in the middle. Branch and cut costs more at each step and weighs all
 * constraints together. Its program is not even built until backtracking has wasted about what that
 * will cost, and the last winner gets most of the time. */
#ifndef COMBINATORICS_SEARCH_PORTFOLIO_H
#define COMBINATORICS_SEARCH_PORTFOLIO_H

#include "search/backtracking/backtracking.h"
#include "search/branch_and_cut/branch_and_cut.h"

typedef enum Method { METHOD_BACKTRACKING, METHOD_BRANCH_AND_CUT } Method;

typedef enum TreeStage { TREE_BARRED, TREE_CLOSED, TREE_OPEN, TREE_STARTED } TreeStage;

typedef struct Portfolio {
    Model *model;
    WorkClock *clock;
    Sides sides;
    LexInterval interval;
    const Object *position; /* if not NULL, branch and cut need not start before this member */

    Backtracking backtracking;
    BranchAndCut *tree; /* allocated when first needed */
    TreeStage tree_stage;
    ObjectStore found; /* by branch and cut */

    Method leader;
    Method method; /* whose turn it was last */
    int64_t spent[2];
    int64_t turn_start;
    int64_t work_per_find; /* for the caller to judge it */
} Portfolio;

/* The model is ready and not infeasible. `sides` is where a best-first ordering begins. */
void portfolio_open(Portfolio *portfolio, Model *model, Sides sides, WorkClock *clock);

/* Looks for what the model wants now. */
bool portfolio_start(Portfolio *portfolio, LexInterval interval, Error *error);

/* Has branch and cut begin again at its next turn, from `position`. */
void portfolio_restart_tree(Portfolio *portfolio);

/* Makes it the leader, with the clocks at 0. */
void portfolio_award(Portfolio *portfolio, Method winner);

/* Goes on from where it is, after the model has come to want less. */
void portfolio_narrow(Portfolio *portfolio);

/* Runs a turn, or to the next find. `method` says whose: backtracking writes to `object` and
 * `kept`, branch and cut to `found`. PROGRESS_OVER means that this method has found all there is.
 */
Progress portfolio_advance(Portfolio *portfolio, Object *object, int *kept, Error *error);

void portfolio_free(Portfolio *portfolio);

#endif
