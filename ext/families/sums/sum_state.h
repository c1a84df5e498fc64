/* The state behind the four families of sums from given parts, which their steps and ranks share.
 */
#ifndef COMBINATORICS_FAMILIES_SUMS_SUM_STATE_H
#define COMBINATORICS_FAMILIES_SUMS_SUM_STATE_H

#include "enumerate/space.h"
#include "families/coding/selection_ranks.h"
#include "families/coding/sequence_ranks.h"

/* A nogood: a remainder that proved impossible for one set of parts left.
 *
 * These are indexed by picks and remainder, and not hashed as in core/nogoods.h. The limit on steps
 * relies on their not displacing each other, and hashing cost a scan 4 to 24% more instructions. */
typedef struct SumNogood {
    uint64_t stamp; /* names that set, and the number of picks */
    Element rest;
    Element passed; /* with this many items passed over, or more */
} SumNogood;

/* Space.own */
typedef struct Sums {
    /* The parts that can be used, in units of their greatest common divisor. */
    Summands summands;
    Element unit;
    ARRAY(Run) runs;

    /* A list, taken as one ascending row of items: each part as often as it may be used, or once
     * if there is no limit. */
    Elements ends;         /* the items of the kinds below this one */
    Elements item_kinds;   /* of each item, from 1 */
    ARRAY(int64_t) totals; /* of the first so many items */

    /* For each cell of the count table, the fewest first items that can make it. */
    CountRows rows;
    Elements needs;

    /* In place of that, for compositions with limited copies. */
    Elements copies_left;
    ARRAY(SumNogood) nogoods;
    size_t nogood_mask;
    uint64_t last_stamp;

    Selections partitions;
    Sequences compositions;
} Sums;

/* The first so many items, for a list or for 1..m. */
static inline Element sums_end(const Sums *sums, Element kinds) {
    return sums->summands.runs ? sums->ends.at[kinds] : kinds;
}

static inline int64_t sums_total(const Sums *sums, int64_t items) {
    return sums->summands.runs ? sums->totals.at[items] : items * (items + 1) / 2;
}

/* What the notes hold for each position. */
typedef struct SumNote {
    Element kind;
    Element rest;  /* before this part */
    Element items; /* how many of the first are still to choose from */
} SumNote;

_Static_assert(sizeof(SumNote) <= NOTES_PER_ELEMENT * sizeof(Element), "notes must fit");

#endif
