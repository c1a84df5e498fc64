/* The oracle for families that pick items: subsets, k-subsets, multisets and tuples. Each window is
 * one run of the portfolio, on the totals that have those keys. */
#ifndef COMBINATORICS_SEARCH_PICKING_H
#define COMBINATORICS_SEARCH_PICKING_H

#include "search/best_first/oracle.h"
#include "search/rank_order.h"

typedef struct PickingOracle {
    Oracle base;
    RankOrder in_order; /* whose portfolio also fills the windows */
    bool has_key;
    Wide key;         /* of the members wanted in order */
    bool is_searched; /* the present window needs a search */
} PickingOracle;

extern const OracleKind picking_kind;

#endif
