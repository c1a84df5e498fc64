/* Two ways to find the members that meet a goal, taking turns, since nothing tells in advance which
 * will be quicker. The search costs little for each member and can meet an exact total in the
 * middle. The solver costs more at each step and weighs all rules together. It is not even built
 * until the search has wasted about what that will cost, and the last winner gets most of the time.
 */
#ifndef COMBINATORICS_SEARCH_RACE_H
#define COMBINATORICS_SEARCH_RACE_H

#include "search/search.h"
#include "search/solver/solver.h"

typedef enum Runner { RUNNER_SEARCH, RUNNER_SOLVER } Runner;

typedef enum SolverStage { SOLVER_BARRED, SOLVER_CLOSED, SOLVER_OPEN, SOLVER_STARTED } SolverStage;

typedef struct Race {
    Goal *goal;
    Effort *effort;
    Leaning leaning;
    Course course;
    const Object *position; /* if not NULL, the solver need not start before this member */

    Search search;
    Solver *solver; /* allocated when first needed */
    SolverStage solver_stage;
    ObjectStore found; /* by the solver */

    Runner leader;
    Runner runner; /* whose turn it was last */
    int64_t spent[2];
    int64_t turn_start;
    int64_t work_per_find; /* for the caller to judge it */
} Race;

/* The goal is ready and not hopeless. `leaning` is where a best-first ordering begins. */
void race_open(Race *race, Goal *goal, Leaning leaning, Effort *effort);

/* Looks for what the goal wants now. */
bool race_start(Race *race, Course course, Problem *problem);

/* Has the solver begin again at its next turn, from `position`. */
void race_restart_solver(Race *race);

/* Makes it the leader, with the clocks at 0. */
void race_award(Race *race, Runner winner);

/* Goes on from where it is, after the goal has come to want less. */
void race_narrow(Race *race);

/* Runs a turn, or to the next find. `runner` says whose: the search writes to `object` and `kept`,
 * the solver to `found`. PROGRESS_OVER means that this runner has found all there is. */
Progress race_advance(Race *race, Object *object, int *kept, Problem *problem);

void race_free(Race *race);

#endif
