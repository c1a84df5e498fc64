/* What a Model's rows imply together if its variables may take fractions.
 *
 * Floating point guides and never decides. Any multipliers for the rows give a true bound, so we
 * take those that the simplex method offers and work the bound out again with room for rounding
 * (Neumaier and Shcherbina, 2004). A stalled or ill-conditioned relaxation then costs time, and
 * never a row. */
#ifndef COMBINATORICS_SEARCH_SOLVER_RELAXATION_H
#define COMBINATORICS_SEARCH_SOLVER_RELAXATION_H

#include "search/solver/encoding.h"
#include "search/solver/simplex.h"

/* A row whose sum is to be made least (1) or greatest (-1). */
typedef struct Objective {
    int32_t row; /* or NO_ROW */
    int sense;
    bool is_also_rule; /* its far bound is worth a slot */
} Objective;

typedef struct Relaxation {
    Model *model;
    Simplex simplex;
    Objective objective;
    ARRAY(double) costs;       /* by variable */
    ARRAY(double) least_costs; /* by open variable: its reduced cost is no less */
    double bound;              /* the cost of the open variables is no less */
    bool is_solved;            /* so the simplex method's values are its best */

    /* Rows get a slot only once they are broken. These are the ones that can be. */
    Elements watched;
    int32_t watched_count;
    ARRAY(double) sums; /* by row; zeros between calls */
} Relaxation;

bool relaxation_open(Relaxation *relaxation, Model *model, int32_t most_rows, Problem *problem);

bool relaxation_aim(Relaxation *relaxation, Objective objective, Effort *effort, Problem *problem);

/* Focuses the model, and skips the rows that its present bounds cannot break. */
void relaxation_focus(Relaxation *relaxation);

/* For a row added to the model since. */
void relaxation_watch(Relaxation *relaxation, int32_t row);

/* Sets the model's `is_broken` if it proves that nothing is possible. */
bool relaxation_solve(Relaxation *relaxation, Effort *effort, Problem *problem);

/* After solving: keeps each variable from values that would cost more than the objective's row
 * allows. The model must have room. */
void relaxation_tighten(Relaxation *relaxation);

/* After solving: the best sum that the objective's row can have. */
int64_t relaxation_best_sum(const Relaxation *relaxation);

/* After solving, for an open variable. */
static inline double relaxation_value(const Relaxation *relaxation, int32_t variable) {
    return relaxation->model->variables.at[variable].bounds.low +
           relaxation->simplex.columns.at[variable].value;
}

void relaxation_free(Relaxation *relaxation);

#endif
