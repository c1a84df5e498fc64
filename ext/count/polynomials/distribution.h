/* Exact distributions of totals, by generating polynomials.
 *
 * How many objects of a family have each total, found without visiting them.
 *
 * Open it, turn bounds on the total into offsets, cover those, and then seek and read rows there.
 * Only as much is counted as is needed: half of a symmetric distribution, and one end of a large
 * one. That still gives both tails, as the number of all objects is known. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_DISTRIBUTION_H
#define COMBINATORICS_COUNT_POLYNOMIALS_DISTRIBUTION_H

#include "core/number/grid.h"
#include "core/number/ratio.h"
#include "count/polynomials/lattice.h"
#include "count/polynomials/polynomial.h"

/* Offsets on the lattice, both ends included. Empty when low > high. */
typedef struct RangeU64 {
    uint64_t low;
    uint64_t high;
} RangeU64;

#define NO_RANGE_U64 ((RangeU64){UINT64_MAX, 0})

typedef struct Distribution {
    Number count; /* of all objects; if 0, nothing below is set */
    Lattice lattice;
    int decimals;
    int64_t one;          /* 10^decimals, or 0 if the totals are integers */
    bool may_round_alike; /* neighbouring totals are so long that they can round to one double */
    size_t beside;        /* bytes that the caller holds for it, which count towards the limit */

    Polynomial poly;  /* empty until something is covered */
    uint64_t cutoff;  /* how far from its end the polynomial is complete */
    bool flipped;     /* that end is the highest total */
    bool is_point;    /* it tells of the offset at that cutoff alone */
    uint64_t refused; /* a cutoff that did not fit, or 0 */

    Number below; /* working room, as are the rest */
    Number mirrored_sum;
    RatioRoom room;
} Distribution;

/* A total that occurs. */
typedef struct Occurrence {
    uint64_t offset;
    size_t cell;
} Occurrence;

/* The totals that are shown as one number: nearly always just one. */
typedef struct TotalRow {
    Occurrence low;
    Occurrence high;
} TotalRow;

typedef enum Tail { TAIL_NONE, TAIL_AT_MOST, TAIL_AT_LEAST } Tail;

/* For a zeroed Distribution, and exact weights. It borrows nothing. */
bool distribution_open(Distribution *distribution, Space *space, const Weights *weights,
                       InterruptPoll *poll, Error *error);

/* Totals that were counted elsewhere, in any order and perhaps repeated. */
typedef struct ListedTotal {
    int64_t units;
    int32_t cell; /* that says how many objects have it */
} ListedTotal;

typedef struct TotalList {
    ARRAY(ListedTotal) entries;
    size_t count;
} TotalList;

/* Fails if the total does not fit 64 bits. */
bool total_list_add(TotalList *list, Wide units, int32_t cell, Error *error);

/* In place of distribution_open. Without `cells`, each entry is one object. Sorts the list. */
bool distribution_of_list(Distribution *distribution, const Weights *weights, const Number *count,
                          TotalList *list, const NumberGrid *cells, InterruptPoll *poll,
                          Error *error);

Total distribution_total(Distribution *distribution, uint64_t offset);

/* The offsets whose totals are above the bound, or below it; or equal to it, unless `strictly`. */
RangeU64 distribution_beyond(Distribution *distribution, Total bound, bool above, bool strictly);

/* Counts the totals in the range, unless that has been done. Earlier rows are then void. */
bool distribution_cover(Distribution *distribution, RangeU64 range, InterruptPoll *poll,
                        Error *error);

/* Finds the lowest row of a covered range, or the highest. `row` comes in as a guess. */
bool distribution_seek(Distribution *distribution, RangeU64 range, bool backwards, TotalRow *row);

/* How many objects have the row's total, or lie in one of its tails. */
bool distribution_ways(Distribution *distribution, const TotalRow *row, Tail tail,
                       InterruptPoll *poll, Number *ways, Error *error);

/* As a share of all objects. */
double distribution_share(Distribution *distribution, const Number *ways);

size_t distribution_bytes(const Distribution *distribution);

void distribution_free(Distribution *distribution);

#endif
