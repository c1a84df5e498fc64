/* Feasibility probing, with two searches. One goes in rank order, and so may spend very long under
 * a first group that was a mistake. The other, the probe, assigns the most constrained items first,
 * and so finds out far sooner. While the first finds nothing, the probe checks its groups one after
 * another, and has it leave any that leads to no split. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_PROBING_H
#define COMBINATORICS_SEARCH_PARTITIONING_PROBING_H

#include "search/partitioning/group_branching.h"

typedef struct Probing {
    PartitionProblem problem;
    GroupBranching in_order;
    GroupBranching probe;
    /* Which of them took the last step. The probe's finds are in no order, and may repeat. */
    const GroupBranching *finder;

    int unprobed_levels;            /* so many of the last are not worth it */
    int proved_levels;              /* so many are known to lead to a grouping */
    ARRAY(PartitionItem) distances; /* each item, with its distance from the median as its units */
    bool has_probe;
    bool is_probing; /* at the first level that is not proved */
    int64_t credit;  /* work that the probe is owed */
} Probing;

/* There are two groups or more. */
bool probing_open(Probing *probing, const Model *model, bool is_weighed, WorkClock *clock,
                  Error *error);

bool probing_start(Probing *probing, LexInterval interval, Range64 spreads, Error *error);

/* On the spread, and on each total. */
void probing_lower_ceiling(Probing *probing, int64_t ceiling);
void probing_lower_capacity(Probing *probing, int64_t capacity);

/* Takes a short step. */
Progress probing_advance(Probing *probing, Error *error);

void probing_free(Probing *probing);

#endif
