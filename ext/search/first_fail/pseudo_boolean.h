/* Counter-based propagation of pseudo-Boolean constraints (Chai and Kuehlmann, 2003): the rows of
 * an integer program whose variables are all 0 or 1. Each bound of a row keeps its slack, and
 * fixing a variable takes one subtraction for each bound that it threatens. That is several times
 * quicker than the program's own propagation, which also serves a relaxation. */
#ifndef COMBINATORICS_SEARCH_FIRST_FAIL_PSEUDO_BOOLEAN_H
#define COMBINATORICS_SEARCH_FIRST_FAIL_PSEUDO_BOOLEAN_H

#include "model/integer_program.h"

enum { UNASSIGNED = -1 };

/* Twice a variable, plus its value. */
typedef int32_t Literal;

/* Inequality 2r is the floor of row r, and 2r + 1 its ceiling. Its slack is how far the sum can
 * still pass that bound. Its margin is that less the row's largest coefficient, so that it can
 * force a variable only when this is below 0. */
typedef struct PseudoBoolean {
    IntegerProgram *program; /* whose rows' bases follow the variables that are assigned 1 */
    Elements variables;      /* of its entries, packed for the cache */
    ARRAY(int64_t) margins;
    Elements queue; /* of inequalities that may force something */
    int32_t queued_count;
    ARRAY(bool) is_queued;

    /* For each literal, from its start on: the inequalities that lose slack by it, and how much. */
    Elements starts;
    Elements losers;
    Elements amounts;
    bool is_unit; /* every amount is 1 */

    Elements values; /* by variable */
    ARRAY(Literal) trail;
    int32_t trail_length;
    int32_t propagated; /* so much of the trail has had its effect */
    bool has_conflict;  /* until the next undo */
} PseudoBoolean;

/* The program is propagated, focused and feasible, and its coefficients fit in 32 bits. */
bool boolean_open(PseudoBoolean *formula, IntegerProgram *program, Error *error);

static inline int64_t boolean_slack(const PseudoBoolean *formula, int32_t inequality) {
    return formula->margins.at[inequality] + formula->program->rows.at[inequality >> 1].largest;
}

static inline void boolean_assign(PseudoBoolean *formula, Literal literal) {
    ASSERT(formula->values.at[literal >> 1] == UNASSIGNED);
    formula->values.at[literal >> 1] = literal & 1;
    formula->trail.at[formula->trail_length++] = literal;
}

/* Assigns all that single rows force, or sets `has_conflict`. */
bool boolean_propagate(PseudoBoolean *formula, WorkClock *clock, Error *error);

/* Back to this length of the trail, at which all was propagated. */
void boolean_undo(PseudoBoolean *formula, int32_t trail_length);

void boolean_free(PseudoBoolean *formula);

#endif
