/* The oracle for bin packings. It branches by group, heaviest items first, for one number of groups
 * after another. Only where the rows must come by rank does it branch by item, and the other search
 * then probes whether there are any.
 *
 * The best key is found by bisection, since a tight ceiling guides the search. The split that has
 * it is the first row, and the ties come afterwards. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_PACKING_H
#define COMBINATORICS_SEARCH_PARTITIONING_PACKING_H

#include "search/best_first/oracle.h"
#include "search/partitioning/item_branching.h"
#include "search/partitioning/probing.h"

typedef struct Packing {
    Oracle base;
    bool goes_by_rank;
    bool is_weighed;
    WideRange keys; /* that are wanted now */
    Elements numbers;

    Probing probing;
    Range groups; /* the numbers of them that are yet to be tried */
    bool is_within_number;
    ObjectStore resumed; /* the row to go on from; of size 0 if there is none */

    ItemBranching by_item;
    bool is_probing;
    int64_t credit; /* work that the probe is owed */

    ObjectStore best; /* of size 0 until there is one */
    Wide best_key;
    int attempts; /* to beat it; negative if the last one failed */
    bool is_attempting;
    bool is_best_waiting;
    bool has_proved_best;
} Packing;

extern const OracleKind packing_kind;

/* Before each new search. Opening it again in the middle of one keeps the rows' order. */
static inline void packing_reset(Packing *packing, bool goes_by_rank) {
    packing->goes_by_rank = packing->has_proved_best = goes_by_rank;
    packing->best.object.size = packing->attempts = 0;
    packing->is_attempting = packing->is_best_waiting = false;
}

void packing_free(Packing *packing);

#endif
