/* Counts the totals at one end of a lattice, in whichever form a rehearsal finds cheaper. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_METHOD_H
#define COMBINATORICS_COUNT_POLYNOMIALS_METHOD_H

#include "count/polynomials/lattice.h"
#include "count/polynomials/polynomial.h"

typedef struct Commission {
    const Lattice *lattice;
    const Number *count; /* of all objects */
    uint64_t reach;      /* the highest offset wanted */
    bool flipped;        /* offsets count down from the highest total */
    uint64_t allowed;    /* bytes */
    InterruptPoll *poll;
} Commission;

/* Fills an empty polynomial, with cells wide enough for their own sum, or leaves it empty.
 * ERROR_LIMIT means that it does not fit. */
bool reckon_totals(const Commission *commission, Polynomial *result, Error *error);

#endif
