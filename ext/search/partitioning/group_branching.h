/* Branching by group, as in sequential number partitioning (Korf, Schreiber and Moffitt, 2014): a
 * depth-first search over the splits that meet the rows and have a spread in a range of units. Each
 * level chooses one whole group, so with the items in their own order it goes in rank order. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_GROUP_BRANCHING_H
#define COMBINATORICS_SEARCH_PARTITIONING_GROUP_BRANCHING_H

#include "search/partitioning/group_levels.h"

/* There are two groups or more. The usual order of the items is their own. */
bool group_branching_open(GroupBranching *branching, PartitionProblem *problem, Error *error);

/* The spreads that cannot be ruled out at a glance. Leaves nothing assigned. */
Range64 group_branching_spreads(GroupBranching *branching);

/* The least that the heaviest total can be, likewise. */
int64_t group_branching_heaviest(GroupBranching *branching);

/* The ends of the interval are groupings, and stay borrowed. */
bool group_branching_start(GroupBranching *branching, LexInterval interval, Error *error);

/* Looks only at the groupings that begin with the first `depth` groups that the other has chosen.
 */
bool group_branching_start_from(GroupBranching *branching, const GroupBranching *other, int depth,
                                Error *error);

/* Takes a short step. */
Progress group_branching_advance(GroupBranching *branching, Error *error);

/* What was just found. */
void group_branching_read(const GroupBranching *branching, Object *grouping);

void group_branching_free(GroupBranching *branching);

#endif
