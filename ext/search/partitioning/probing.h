/* Two dealers. One goes in rank order, and so may spend an age under a first group that was a
 * mistake. The other, the scout, places the most awkward items first, and so finds out far sooner.
 * While the first finds nothing, the scout checks its groups one after another. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_PROBING_H
#define COMBINATORICS_SEARCH_PARTITIONING_PROBING_H

#include "search/partitioning/group_branching.h"

typedef struct Probing {
    PartitionProblem quest;
    GroupBranching ranked;
    GroupBranching scout;
    const GroupBranching
        *oracle; /* of the last find. The scout's are in no order, and may repeat. */

    int scouted_tiers;              /* the later ones are not worth it */
    int sure_tiers;                 /* so many are known to lead to a grouping */
    ARRAY(PartitionItem) distances; /* for lining it up: each weighs its distance from the middle */
    bool has_scout;
    bool is_scout_out; /* at the first tier that is not sure */
    int64_t credit;    /* work that the scout is owed */
} Probing;

/* There are two groups or more. */
bool tandem_open(Probing *tandem, const Model *model, bool is_weighed, WorkClock *clock,
                 Error *error);

bool tandem_start(Probing *tandem, LexInterval interval, Range64 spreads, Error *error);

void tandem_lower_ceiling(Probing *tandem, int64_t ceiling);

/* Takes a short step. */
Progress tandem_advance(Probing *tandem, Error *error);

void tandem_free(Probing *tandem);

#endif
