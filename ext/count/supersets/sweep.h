/* A sweep over the items of a model with linear constraints: what the state machines for sets and
 * for splits have in common. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_SWEEP_H
#define COMBINATORICS_COUNT_SUPERSETS_SWEEP_H

#include "count/supersets/frontier.h"

typedef struct Sweep {
    StateMachine machine;
    const Model *model;
    CountedRows counted;
    KindList kinds;
    int32_t wide_row; /* or NO_COUNTED_ROW */
    Frontier frontier;
    ARRAY(uint64_t) states; /* the first, and room for one more */
    Number ways;
    Elements scratch;

    /* For sets: the moves of the present layer, by their picks. */
    int32_t moves_layer;
    int32_t latest_picks; /* those that `ways` is for */

    /* For splits. */
    ARRAY(CountedKind) singles; /* the kinds, cut up into items; but for the last of a grouping */
    int32_t single_count;
    int32_t spare_groups; /* that may stay empty */

    Space binomials; /* only its triangle is used, to unrank the picks of a kind */
} Sweep;

#endif
