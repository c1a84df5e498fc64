/* What the state machines for sets, splits and sequences have in common. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_SWEEP_H
#define COMBINATORICS_COUNT_SUPERSETS_SWEEP_H

#include "count/diagrams/ways.h"
#include "count/supersets/frontier.h"
#include "count/supersets/sequence_kinds.h"

typedef struct Sweep {
    StateMachine machine;
    const Model *model;
    CountedRows counted;
    KindList kinds;
    int32_t wide_row; /* or NO_COUNTED_ROW */
    Frontier frontier;
    ARRAY(uint64_t) states; /* the first, and room for one more */
    Number ways;
    WayReader reader;
    Elements scratch;

    /* For sets: the moves of the present layer, by their picks. */
    int32_t moves_layer;
    int32_t latest_picks; /* those that `ways` is for */

    /* For splits. */
    ARRAY(CountedKind) singles; /* the kinds, cut up into items; but for the last of a grouping */
    int32_t single_count;
    int32_t spare_groups; /* that may stay empty */

    /* For sequences. Of the frontier, they use only the rows' fields. */
    SequenceKinds sequence;
} Sweep;

static inline void sweep_bound_wide_sum(Sweep *sweep) {
    StateMachine *machine = &sweep->machine;
    machine->sums = machine->wanted = (Range){0, 0};
    if (sweep->wide_row == NO_COUNTED_ROW)
        return;
    const CountedRow *row = &sweep->counted.rows.at[sweep->wide_row];
    const Range64 wanted = range64_overlap(row->allowed, row->sums);
    machine->sums = (Range){(int32_t)row->sums.low, (int32_t)row->sums.high};
    machine->wanted = (Range){(int32_t)wanted.low, (int32_t)wanted.high};
}

#endif
