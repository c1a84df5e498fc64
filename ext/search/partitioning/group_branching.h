/* A depth-first scan over the groupings that meet the quotas and have a spread in a span of units.
 * It deals one group at a time, so with the items in their own order it goes in rank order. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_GROUP_BRANCHING_H
#define COMBINATORICS_SEARCH_PARTITIONING_GROUP_BRANCHING_H

#include "search/partitioning/bin_completion.h"
#include "search/partitioning/state_nogoods.h"

/* What dealers that work on one question have in common. */
typedef struct PartitionProblem {
    PartitionInstance squad;
    Range64 spreads; /* the high end may be lowered at any time */
    SpreadBound outlook;
    StateNogoods failures;
    WorkClock *clock;
} PartitionProblem;

/* Orders in which to deal the items. */
typedef enum ItemOrder { LINEUP_USUAL, LINEUP_LIGHTEST, LINEUP_HEAVIEST, LINEUP_COUNT } ItemOrder;

/* The choice of one group, after those before it. */
typedef struct GroupLevel {
    Element dealt; /* items */
    int64_t rest;  /* the weight of the others */
    KnownTotals poles;
    Range64 possible; /* totals, for any open group */
    bool on_end[2]; /* the groups so far are those of the lowest grouping allowed, or the highest */
    bool is_fruitful; /* or may be, for all that a bounded interval shows */

    ItemOrder lineup;
    int run;         /* of the present size */
    int64_t ceiling; /* on the spread, when the draw was last told what to want */
    int common;      /* picks that the candidate shares with the last fruitful one, or -1 */
} GroupLevel;

typedef struct OpenCompletion {
    BinCompletion draw;
    int tier;
} OpenCompletion;

typedef struct GroupBranching {
    PartitionProblem *quest;
    LexInterval interval;
    Elements lineups[LINEUP_COUNT];
    bool may_change_lineup; /* otherwise it has only the usual one */

    int depth; /* the tier at work; below `root` when there is no more */
    int root;
    ARRAY(GroupLevel) tiers;
    Elements seats;
    Elements unfilled;
    Elements places; /* each tier's candidate, from GroupLevel.dealt on */
    Words state;

    /* Tiers take turns at these if there are too many to keep one each. */
    ARRAY(OpenCompletion) draws;
    int draw_count;
} GroupBranching;

/* There are two groups or more. Lines the items up in their own order. */
bool dealer_open(GroupBranching *dealer, PartitionProblem *quest, Error *error);

/* The spreads that cannot be ruled out at a glance. Leaves nothing dealt. */
Range64 dealer_survey(GroupBranching *dealer);

/* The ends of the interval are groupings, and stay borrowed. */
bool dealer_start(GroupBranching *dealer, LexInterval interval, Error *error);

/* Looks only at the groupings that begin with the first `depth` groups that the other has dealt. */
bool dealer_start_from(GroupBranching *dealer, const GroupBranching *other, int depth,
                       Error *error);

/* Gives up the tiers from this one on. */
bool dealer_leave(GroupBranching *dealer, int depth, Error *error);

/* Takes a short step. */
Progress dealer_advance(GroupBranching *dealer, Error *error);

/* What was just found. */
void dealer_show(const GroupBranching *dealer, Object *grouping);

void dealer_free(GroupBranching *dealer);

#endif
