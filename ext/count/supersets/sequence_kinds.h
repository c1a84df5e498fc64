/* The kinds of item in a sweep over the positions of a sequence: items that neither a row nor a
 * rule on order tells apart.
 *
 * Under prerequisites alone, the parts of their graph that are not connected are counted one after
 * another, and then interleaved. Items that must come first or last connect nothing. */
#ifndef COMBINATORICS_SEQUENCE_KINDS_H
#define COMBINATORICS_SEQUENCE_KINDS_H

#include "count/supersets/frontier.h"

typedef struct SequenceKind {
    const CountedKind *sums; /* its coefficients in the rows */
    Element item;            /* any of them */
    int32_t first;           /* of its items, in SequenceKinds.items */
    int32_t members;
    int32_t copies; /* that can be picked; more than `members` for the equal items of a multiset */
    int32_t deadline; /* the last position where it may stand, if every item is picked */
    int32_t stage;    /* the kinds of one stage are all placed before those of the next */
    StateField picks; /* how often it has been picked; a mask of 0 if that does not matter */
} SequenceKind;

typedef struct SequenceKinds {
    int32_t count;
    ARRAY(SequenceKind) list;
    Elements items;    /* kind by kind */
    Elements kind_of;  /* by item */
    Elements stages;   /* by layer */
    Range interleaved; /* the layers whose stages are independent; empty if there are none */

    /* The machine's. */
    Words adjacency;         /* and then room for one more set */
    ARRAY(StateField) runs;  /* by label of `together` */
    ARRAY(Range64) per_pick; /* by row */
    Elements moves;          /* by place in `items`, which says how many of the kind are picked */
} SequenceKinds;

/* For zeroed SequenceKinds, which the caller frees even after a failure. */
bool sequence_kinds_open(SequenceKinds *kinds, const CountedRows *counted, const KindList *by_rows,
                         const ElementBounds *bounds, Allowance *allowance, Error *error);

void sequence_kinds_free(SequenceKinds *kinds);

#endif
