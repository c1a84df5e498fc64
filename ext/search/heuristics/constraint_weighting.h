/* Local search with constraint weighting (the breakout method of Morris, 1993), on an integer
 * program. The cost must always beat the best so far, so other rows are left violated. Each move
 * steps one variable to mend one of them, and those that stay violated gain weight until they are
 * worth mending. It needs no relaxation, so it also serves where that is slow or says little, as
 * for cliques and for covers with equal costs. */
#ifndef COMBINATORICS_SEARCH_HEURISTICS_CONSTRAINT_WEIGHTING_H
#define COMBINATORICS_SEARCH_HEURISTICS_CONSTRAINT_WEIGHTING_H

#include "search/branch_and_cut/basis.h"
#include "search/heuristics/neighbourhood.h"

typedef struct WeightedRow {
    Range64 allowed; /* without the size, which follows from the other variables */
    int64_t sum;
    double unit;   /* 1 over its largest coefficient */
    double weight; /* for each 1 by which it is violated */
    int32_t place; /* in `violated`, or NOWHERE */
} WeightedRow;

typedef struct MovingVariable {
    double cost;
    int64_t moved_at;
    int64_t tabu_until; /* it may not move back before this step */
    int direction;      /* of its last move */
} MovingVariable;

typedef struct ConstraintWeighting {
    Neighbourhood *owner;
    const IntegerProgram *program; /* its bounds are as at opening, whenever this advances */
    int32_t row_count;
    int32_t cost_row;
    int sense; /* 1 if its sum is to be low, -1 if high, or 0 */

    Elements values;
    ARRAY(MovingVariable) variables;
    ARRAY(WeightedRow) rows;
    Elements violated; /* apart from the cost row */
    int32_t violated_count;
    int64_t steps;
    bool is_reported;
    int64_t work;
} ConstraintWeighting;

/* Starts from the low bounds. The caller keeps the cost row's `allowed` up to date. */
bool weighting_open(ConstraintWeighting *search, Neighbourhood *owner,
                    const IntegerProgram *program, int32_t cost_row, int sense, Error *error);

/* Goes to these values, and keeps the weights. */
void weighting_move_to(ConstraintWeighting *search, const Element *values);

/* PROGRESS_FOUND means that `values` meet every row. It is never over. */
Progress weighting_advance(ConstraintWeighting *search, Error *error);

void weighting_free(ConstraintWeighting *search);

#endif
