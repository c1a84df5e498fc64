/* Pseudocost branching: which variable to branch on, when rank order does not say. */
#ifndef COMBINATORICS_SEARCH_BRANCH_AND_CUT_BRANCHING_H
#define COMBINATORICS_SEARCH_BRANCH_AND_CUT_BRANCHING_H

#include "search/branch_and_cut/relaxation.h"

/* A branching decision: a variable's bounds in two parts. */
typedef struct Decision {
    int32_t variable;
    Range first;
    Range second;
    double value; /* in the relaxation, if that has a fraction; otherwise below 0 */
} Decision;

/* What moving a variable down, and up, has cost the bound per unit. */
typedef struct Pseudocosts {
    float costs[2];
    float trials[2];
} Pseudocosts;

typedef struct Branching {
    ARRAY(Pseudocosts) pseudocosts; /* by variable */
    double all_costs[2];
    double all_trials[2];
} Branching;

bool branching_open(Branching *branching, const IntegerProgram *program, Error *error);

/* Some variable is open. */
Decision branching_choose(const Branching *branching, const Relaxation *relaxation);

/* Splits an open variable so that its value in the relaxation is tried first. */
Decision branching_follow(const Relaxation *relaxation, int32_t variable);

/* Taking this part of the decision has raised the bound by so much. */
void branching_learn(Branching *branching, const Decision *decision, Range part, double rise);

#endif
