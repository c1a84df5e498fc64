/* The basis of the revised simplex method, with its inverse written out in full.
 *
 * Only some of a program's rows have a slot here at a time. Each says "the sum of the terms, less a
 * slack, is 0". A column is a variable, or after those the slack of a row. */
#ifndef COMBINATORICS_SEARCH_BRANCH_AND_CUT_BASIS_H
#define COMBINATORICS_SEARCH_BRANCH_AND_CUT_BASIS_H

#include "model/integer_program.h"

enum { NOWHERE = -1 };

typedef struct Basis {
    const IntegerProgram *program;
    int size;
    int stride; /* of the inverse, and the room for slots */

    Elements rows;      /* by slot */
    Elements slots;     /* by row, or NOWHERE */
    Elements columns;   /* by position */
    Elements positions; /* by column, or NOWHERE */

    ARRAY(double) inverse; /* by position and slot */
    ARRAY(double) norms;   /* a caller's notes on each row of that; set below 0 when it changes */
    ARRAY(double) image;   /* see basis_express */
    Elements scratch;
    int pivots; /* since the inverse was last made afresh */
    int64_t work;
} Basis;

/* Leaves no slots. The program will never have more than `most_rows` rows. */
bool basis_open(Basis *basis, const IntegerProgram *program, int32_t most_rows, Error *error);
void basis_clear(Basis *basis);

static inline int32_t slack_of(const Basis *basis, int32_t row) {
    return basis->program->variable_count + row;
}

static inline double *inverse_row(const Basis *basis, int position) {
    return basis->inverse.at + (size_t)position * (size_t)basis->stride;
}

/* Gives a row a slot, with its slack in the basis. There are fewer than MAX_RELAXED_ROWS. */
bool basis_add_row(Basis *basis, int32_t row, Error *error);

/* Sets `image` to a column in terms of the basis. */
void basis_express(Basis *basis, int32_t column);

/* Puts that column at this position. */
void basis_pivot(Basis *basis, int position, int32_t column);

/* Makes the inverse afresh, since rounding errors add up, and takes the slots from inequalities
 * that do not bind. A column that has become dependent leaves the basis. */
bool basis_refresh(Basis *basis, WorkClock *clock, Error *error);

void basis_free(Basis *basis);

#endif
