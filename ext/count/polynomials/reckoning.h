/* One computation of a distribution, and the few operations that every scheme is written in. They
 * hide whether the polynomials are dense or sparse, and whether this is a rehearsal. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_RECKONING_H
#define COMBINATORICS_COUNT_POLYNOMIALS_RECKONING_H

#include "count/polynomials/lattice.h"
#include "count/polynomials/polynomial.h"

enum { WAITING_LEVELS = 8 };

typedef struct Reckoning {
    const Lattice *lattice;
    uint64_t reach; /* no offset above this is wanted */
    bool flipped;   /* offsets count down from the highest total */
    Ledger ledger;
    Polynomial
        waiting[WAITING_LEVELS]; /* for reckoning_settle; each far shorter than the one before */
} Reckoning;

/* factor x^shift times a polynomial, as far as x^reach. */
typedef struct Addend {
    Polynomial *poly;
    uint64_t shift;
    uint32_t factor;
    uint64_t reach;
} Addend;

/* `sum` may be the addend's polynomial. Each cell added must lead to a total of its own within
 * reach, so that too many can be refused at once. */
bool reckoning_add(Reckoning *reckoning, Polynomial *sum, Addend addend, Error *error);

/* The same for one sum that takes many addends before it is read. It is complete once settled. */
bool reckoning_collect(Reckoning *reckoning, Polynomial *sum, Addend addend, Error *error);
bool reckoning_settle(Reckoning *reckoning, Polynomial *sum, Error *error);

void reckoning_free(Reckoning *reckoning);

#endif
