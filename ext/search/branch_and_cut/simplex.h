/* The dual simplex method, with steepest-edge pricing and the bound-flipping ratio test. It works
 * on the rows that have a slot in a Basis, for the variables that are open. Every column has two
 * finite bounds, so any basis can start it: the last one is used.
 *
 * Variables are measured from their low bounds, and sums from their bases. Nothing here is exact,
 * and nothing is trusted: relaxation.h proves what it needs from the multipliers. */
#ifndef COMBINATORICS_SEARCH_BRANCH_AND_CUT_SIMPLEX_H
#define COMBINATORICS_SEARCH_BRANCH_AND_CUT_SIMPLEX_H

#include "search/branch_and_cut/basis.h"

typedef struct LinearColumn {
    double cost;    /* perturbed, so that ties do not stall the method */
    double reduced; /* 0 in the basis */
    double alpha;   /* in the row that is being pivoted */
    double low;
    double high;
    double value;
} LinearColumn;

/* Where a column's reduced cost would change sign. */
typedef struct Breakpoint {
    double ratio;
    int32_t column;
} Breakpoint;

typedef enum SimplexStatus {
    STATUS_OPTIMAL,
    STATUS_TOO_COSTLY,
    STATUS_INFEASIBLE, /* `ray` holds the multipliers that say so */
    STATUS_UNFINISHED  /* the basis wants refreshing */
} SimplexStatus;

typedef struct Simplex {
    Basis basis;
    ARRAY(LinearColumn) columns;
    ARRAY(double) duals; /* by row; 0 where it has no slot */
    ARRAY(double) ray;   /* by row, likewise */
    double objective;

    Elements movable; /* columns outside the basis that have two bounds */
    int32_t movable_count;
    ARRAY(Breakpoint) breakpoints;
    ARRAY(double) shortfall; /* by slot: what the basic columns must make up */
    int64_t work;
} Simplex;

/* Every cost is 0, and no row has a slot. */
bool simplex_open(Simplex *simplex, const IntegerProgram *program, int32_t most_rows, Error *error);

/* Takes every slot away. */
void simplex_clear(Simplex *simplex);

/* Gives up once the objective passes `cutoff`. */
bool simplex_solve(Simplex *simplex, double cutoff, WorkClock *clock, SimplexStatus *status,
                   Error *error);

/* What a row allows and its variables can make, measured from its base. */
static inline Range64 row_window(const Row *row) {
    const Range64 window = range64_overlap(row->allowed, row->possible);
    return (Range64){window.low - row->base, window.high - row->base};
}

void simplex_free(Simplex *simplex);

#endif
