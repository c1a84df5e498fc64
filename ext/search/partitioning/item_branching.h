/* Branching by item, which gives bin packings in rank order. Backtracking builds the growth string,
 * and this constraint follows it. A prefix is dropped when the items still to come cannot make up
 * what its groups lack, or cannot fit into the room that they have left. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_ITEM_BRANCHING_H
#define COMBINATORICS_SEARCH_PARTITIONING_ITEM_BRANCHING_H

#include "search/partitioning/group_levels.h"
#include "search/partitioning/group_sums.h"

/* Each pair is for the sums that are too low, and for those that are too high. */
typedef struct RowBalance {
    int64_t gaps[2];    /* of all groups, less those that they had when empty */
    int64_t to_come[2]; /* the coefficients that could close them */
} RowBalance;

/* The items from one on. */
typedef struct LaterItems {
    Range64 sums;
    int64_t lightest;
} LaterItems;

typedef struct ItemBranching {
    Constraint base;
    const PartitionProblem *problem;
    Model model; /* has only the numbers of groups, and this constraint */
    Backtracking backtracking;
    ObjectStore found;

    int depth;
    Elements path;
    Element groups; /* that are not empty */
    GroupSums sums;
    ARRAY(RowBalance) rows;
    ARRAY(LaterItems) later;
} ItemBranching;

/* Looks at these numbers of groups, of which there are some. */
bool item_branching_start(ItemBranching *branching, const PartitionProblem *problem,
                          const Space *space, Range groups, LexInterval interval, Error *error);

/* Takes a short step. What it finds may yet fail the exact test. */
Progress item_branching_advance(ItemBranching *branching, Object *split, Error *error);

void item_branching_free(ItemBranching *branching);

#endif
