/* What backtracking adds for sequences. It takes permutations for tuples, and this says which items
 * can come next: by their labels and copies, by a matching of the later positions, by bounds on the
 * cost of the steps to come, and by the states that have led nowhere before. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_SEQUENCING_H
#define COMBINATORICS_SEARCH_BACKTRACKING_SEQUENCING_H

#include "search/backtracking/label_propagation.h"
#include "search/backtracking/position_matching.h"
#include "search/backtracking/sequence_states.h"

/* The costs of a prefix, in units. Without costs they are 0. */
typedef struct PrefixCosts {
    int64_t spent;
    Range64 entering; /* of a step into each item that is left, added up */
    Range64 seen;     /* holds the total of every sequence from here that has been passed */
} PrefixCosts;

typedef struct Sequencing {
    const Model *model;
    LabelPropagation labels;
    PositionMatching matching;
    SequenceStates states;
    int64_t dead_ends; /* or -1 once there has been an attempt to keep states */

    const TotalConstraint *total; /* of the steps, if it prunes */
    ARRAY(Range64) entering;      /* by item: the least and the most that a step into it costs */
    Range64 any_step;
    ARRAY(PrefixCosts) costs; /* by depth */
} Sequencing;

/* Clears `is_feasible` if it can tell at once that nothing meets the rules. */
bool sequencing_start(Sequencing *sequencing, const Model *model, bool *is_feasible,
                      WorkClock *clock, Error *error);

/* Drops any picks from this depth on. Narrows the elements until the near end is one that the rules
 * may allow next, and returns whether any is left. */
bool sequencing_skip(Sequencing *sequencing, int depth, Range *untried, bool ascending);

/* Adds that element, unless it leads nowhere. */
bool sequencing_push(Sequencing *sequencing, Element element);

/* Says that everything that can follow the first `depth` picks has been tried. */
void sequencing_leave(Sequencing *sequencing, int depth);

static inline int64_t sequencing_work(const Sequencing *sequencing) {
    return sequencing->labels.work + sequencing->matching.work;
}

/* Reports that work, and makes room for states. */
bool sequencing_keep_up(Sequencing *sequencing, WorkClock *clock, Error *error);

void sequencing_free(Sequencing *sequencing);

#endif
