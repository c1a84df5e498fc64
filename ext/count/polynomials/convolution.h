/* Truncated convolution: the multiply-and-add steps on generating polynomials that every scheme is
 * written in. They hide whether the polynomials are dense or sparse, and whether this is a dry run.
 */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_CONVOLUTION_H
#define COMBINATORICS_COUNT_POLYNOMIALS_CONVOLUTION_H

#include "count/polynomials/lattice.h"
#include "count/polynomials/polynomial.h"

enum { PENDING_LEVELS = 8 };

typedef struct Convolution {
    const Lattice *lattice;
    uint64_t cutoff; /* no offset above this is wanted */
    bool flipped;    /* offsets count down from the highest total */
    Budget budget;
    /* Addends that are collected but not yet flushed, each far shorter than the one before. */
    Polynomial pending[PENDING_LEVELS];
} Convolution;

/* factor x^shift times a polynomial, as far as x^cutoff. */
typedef struct Addend {
    Polynomial *poly;
    uint64_t shift;
    uint32_t factor;
    uint64_t cutoff;
} Addend;

/* `sum` may be the addend's polynomial. Each cell added must lead to a total of its own within the
 * cutoff, so that too many can be refused at once. */
bool convolution_add(Convolution *convolution, Polynomial *sum, Addend addend, Error *error);

/* The same for one sum that takes many addends before it is read. It is complete once flushed. */
bool convolution_collect(Convolution *convolution, Polynomial *sum, Addend addend, Error *error);
bool convolution_flush(Convolution *convolution, Polynomial *sum, Error *error);

void convolution_free(Convolution *convolution);

#endif
