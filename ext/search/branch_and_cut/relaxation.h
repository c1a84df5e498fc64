/* The linear relaxation: what a program's rows imply together if its variables may take fractions.
 * Rows are added lazily, once they are violated, and reduced costs fix variables.
 *
 * Floating point guides and never decides. Any multipliers for the rows give a true bound, so we
 * take those that the simplex method offers and work the bound out again with room for rounding
 * (Neumaier and Shcherbina, 2004). A stalled or ill-conditioned relaxation then costs time, and
 * never a row. */
#ifndef COMBINATORICS_SEARCH_BRANCH_AND_CUT_RELAXATION_H
#define COMBINATORICS_SEARCH_BRANCH_AND_CUT_RELAXATION_H

#include "model/encoding.h"
#include "search/branch_and_cut/simplex.h"

/* A row whose sum is to be made least (1) or greatest (-1). */
typedef struct CostRow {
    int32_t row; /* or NO_ROW */
    int sense;
    bool is_also_constraint; /* its far bound is worth a slot */
} CostRow;

typedef struct Relaxation {
    IntegerProgram *program;
    Simplex simplex;
    CostRow cost_row;
    ARRAY(double) costs;       /* by variable */
    ARRAY(double) least_costs; /* by open variable: its reduced cost is no less */
    double bound;              /* the cost of the open variables is no less */
    bool is_solved;            /* so the simplex method's values are its best */

    /* Rows get a slot only once they are violated. These are the ones that can be. */
    Elements candidates;
    int32_t candidate_count;
    ARRAY(double) sums; /* by row; zeros between calls */
} Relaxation;

bool relaxation_open(Relaxation *relaxation, IntegerProgram *program, int32_t most_rows,
                     Error *error);

void relaxation_set_costs(Relaxation *relaxation, CostRow cost_row);

/* Focuses the program, and skips the rows that its present bounds cannot break. */
void relaxation_focus(Relaxation *relaxation);

/* For a row added to the program since. */
void relaxation_consider_row(Relaxation *relaxation, int32_t row);

/* Sets the program's `is_infeasible` if it proves that nothing is possible. */
bool relaxation_solve(Relaxation *relaxation, WorkClock *clock, Error *error);

/* After solving: keeps each variable from values that would cost more than the objective's row
 * allows. The program must have room. */
void relaxation_tighten(Relaxation *relaxation);

/* After solving: the best sum that the objective's row can have. */
int64_t relaxation_best_sum(const Relaxation *relaxation);

/* After solving, for an open variable. */
static inline double relaxation_value(const Relaxation *relaxation, int32_t variable) {
    return relaxation->program->variables.at[variable].bounds.low +
           relaxation->simplex.columns.at[variable].value;
}

void relaxation_free(Relaxation *relaxation);

#endif
