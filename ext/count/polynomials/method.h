/* Chooses between dense and sparse polynomials by a dry run of each, and then counts the totals at
 * one end of a lattice. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_METHOD_H
#define COMBINATORICS_COUNT_POLYNOMIALS_METHOD_H

#include "count/polynomials/lattice.h"
#include "count/polynomials/polynomial.h"

typedef struct CountRequest {
    const Lattice *lattice;
    const Number *count; /* of all objects */
    uint64_t cutoff;     /* the highest offset wanted */
    bool flipped;        /* offsets count down from the highest total */
    uint64_t allowed;    /* bytes */
    InterruptPoll *poll;
} CountRequest;

/* Fills an empty polynomial, with cells wide enough for their own sum, or leaves it empty.
 * ERROR_LIMIT means that it does not fit. */
bool count_totals(const CountRequest *request, Polynomial *result, Error *error);

#endif
