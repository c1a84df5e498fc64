/* What the rows say of the items that are still free, seen as a graph to be coloured with the
 * groups: an order by degree, and the bound from a greedy clique. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_CONFLICTS_H
#define COMBINATORICS_SEARCH_PARTITIONING_CONFLICTS_H

#include "search/partitioning/spread_bound.h"

typedef struct ItemDegree {
    int64_t degree; /* the free items that share a row with it, counted once for each row */
    uint32_t tiebreak;
    Element item;
} ItemDegree;

typedef struct Conflicts {
    ARRAY(ItemDegree) degrees;
    Elements adjacent; /* by item: to how many of the clique's first members */
} Conflicts;

bool conflicts_open(Conflicts *conflicts, Element item_count, Error *error);

/* Writes all items to `order`, the greatest degree first. Ties are scattered, since rounds that
 * follow the items' own order soon leave cliques too large for another round. */
void conflicts_sort(Conflicts *conflicts, const LinearRows *rows, const Element *group_of,
                    Element *order);

/* At least how many groups the free items need: the size of a set of them, taken greedily in this
 * order, of which no two can share a group. */
Element conflicts_clique(Conflicts *conflicts, const LinearRows *rows, const Element *group_of,
                         const Element *order);

void conflicts_free(Conflicts *conflicts);

#endif
