/* Two dealers. One goes in rank order, and so may spend an age under a first group that was a
 * mistake. The other, the scout, places the most awkward items first, and so finds out far sooner.
 * While the first finds nothing, the scout checks its groups one after another. */
#ifndef COMBINATORICS_SEARCH_GROUPS_TANDEM_H
#define COMBINATORICS_SEARCH_GROUPS_TANDEM_H

#include "search/groups/dealer.h"

typedef struct Tandem {
    Quest quest;
    Dealer ranked;
    Dealer scout;
    const Dealer *finder; /* of the last find. The scout's are in no order, and may repeat. */

    int scouted_tiers;       /* the later ones are not worth it */
    int sure_tiers;          /* so many are known to lead to a grouping */
    ARRAY(Player) distances; /* for lining it up: each weighs its distance from the middle */
    bool has_scout;
    bool is_scout_out; /* at the first tier that is not sure */
    int64_t credit;    /* work that the scout is owed */
} Tandem;

/* There are two groups or more. */
bool tandem_open(Tandem *tandem, const Goal *goal, bool is_weighed, Effort *effort,
                 Problem *problem);

bool tandem_start(Tandem *tandem, Course course, Span spreads, Problem *problem);

void tandem_lower_ceiling(Tandem *tandem, int64_t ceiling);

/* Takes a short step. */
Progress tandem_advance(Tandem *tandem, Problem *problem);

void tandem_free(Tandem *tandem);

#endif
