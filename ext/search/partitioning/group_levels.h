/* The state of branching by group, and its moves: down a level, through the sizes of group, and
 * back up. group_branching.h says what to do with each candidate. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_GROUP_LEVELS_H
#define COMBINATORICS_SEARCH_PARTITIONING_GROUP_LEVELS_H

#include "search/partitioning/bin_completion.h"
#include "search/partitioning/capacity_bound.h"
#include "search/partitioning/conflicts.h"
#include "search/partitioning/state_nogoods.h"

/* What the searches that work on one problem have in common. */
typedef struct PartitionProblem {
    PartitionInstance instance;
    Range64 spreads;  /* the high end may be lowered at any time */
    int64_t capacity; /* no total is greater; it may be lowered too */
    SpreadBound bound;
    CapacityBound fit;
    StateNogoods nogoods;
    Conflicts conflicts;
    WorkClock *clock;
} PartitionProblem;

static inline bool problem_rules_out(const PartitionProblem *problem, KnownTotals known) {
    return known_spread(known) > problem->spreads.high || known.top > problem->capacity;
}

static inline bool problem_bounds_spread(const PartitionProblem *problem) {
    return problem->spreads.low > 0 || problem->spreads.high < problem->instance.widest;
}

/* Orders in which to assign the items. */
typedef enum ItemOrder {
    ITEMS_USUAL,
    ITEMS_LIGHTEST_FIRST,
    ITEMS_HEAVIEST_FIRST,
    ITEMS_BY_DEGREE, /* among those still free, so it changes with the level */
    ITEM_ORDER_COUNT
} ItemOrder;

/* The choice of one group, after those before it. */
typedef struct GroupLevel {
    Element *places; /* of its candidate's picks, within GroupBranching.places */
    int64_t rest;    /* the weight of the free items */
    KnownTotals known;
    Range64 possible; /* totals, for any open group */
    /* The lowest grouping allowed, and the highest, while the groups so far are theirs; or NULL. */
    const Object *ends[2];
    bool has_solution; /* or may have, outside the interval */

    ItemOrder order;
    bool has_too_few_groups; /* to keep the free items apart */
    Element size;
    Range free_sizes; /* worth trying, if the family does not fix them */
    Element first_size;
    int run;         /* of that size, in Shape.group_sizes */
    int64_t ceiling; /* on the spread, when the completion was last told what to want */
    int common;      /* picks that the candidate shares with the last that led to a split, or -1 */
} GroupLevel;

typedef struct GroupBranching {
    PartitionProblem *problem;
    bool backwards;
    Elements orders[ITEM_ORDER_COUNT];
    bool may_change_order; /* otherwise it has only the usual one */

    bool needs_only_one; /* split, so it may pass over dominated groups */

    int depth; /* the level at work; below `root` when there is no more */
    int root;
    ARRAY(GroupLevel) levels;
    Elements group_of;     /* by item */
    Elements unfilled;     /* how many groups of each size are still empty */
    Elements places;       /* room for the levels' candidates, one after another */
    ARRAY(uint64_t) state; /* for the nogoods */

    /* Levels take turns at these if there are too many to keep one each. */
    ARRAY(BinCompletion) completions;
    int completion_count;
} GroupBranching;

enum { NO_LEVEL = -1 };

static inline const Shape *split_shape(const GroupBranching *branching) {
    return branching->problem->instance.shape;
}

static inline GroupLevel *present_level(const GroupBranching *branching) {
    return &branching->levels.at[branching->depth];
}

static inline BinCompletion *present_completion(const GroupBranching *branching) {
    return &branching->completions.at[branching->depth % branching->completion_count];
}

static inline Element open_groups(const GroupBranching *branching) {
    return split_shape(branching)->k - branching->depth;
}

static inline Element present_size(const GroupBranching *branching) {
    return present_level(branching)->size;
}

bool enter_level(GroupBranching *branching, int depth, GroupLevel level, Error *error);

/* Gives up the levels from this one on. */
bool leave_levels(GroupBranching *branching, int depth, Error *error);

/* Goes on to the next size, or else back to the level before. */
bool change_size(GroupBranching *branching, Error *error);

/* Tells the completion what the present group may weigh, under the present ceiling. */
bool want_totals(GroupBranching *branching, Error *error);

/* Into the state, or with `change` -1 out of it. */
void count_item(GroupBranching *branching, Element item, int change);
void count_group(GroupBranching *branching, int change);

/* Makes the present level's candidate a group, and takes that back. */
void assign_group(GroupBranching *branching);
void unassign_group(GroupBranching *branching);

/* The present level's candidate has led to a split. */
void note_solution(GroupBranching *branching);

#endif
