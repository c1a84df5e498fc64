/* A depth-first walk over the groupings that meet the quotas and have a spread in a span of units.
 * It deals one group at a time, so with the items in their own order it goes in rank order. */
#ifndef COMBINATORICS_SEARCH_GROUPS_DEALER_H
#define COMBINATORICS_SEARCH_GROUPS_DEALER_H

#include "search/groups/draw.h"
#include "search/groups/failures.h"

/* What dealers that work on one question have in common. */
typedef struct Quest {
    Squad squad;
    Span spreads; /* the high end may be lowered at any time */
    Outlook outlook;
    Failures failures;
    Effort *effort;
} Quest;

/* Orders in which to deal the items. */
typedef enum Lineup { LINEUP_USUAL, LINEUP_LIGHTEST, LINEUP_HEAVIEST, LINEUP_COUNT } Lineup;

/* The choice of one group, after those before it. */
typedef struct Tier {
    Element dealt; /* items */
    int64_t rest;  /* the weight of the others */
    Poles poles;
    Span possible;  /* totals, for any open group */
    bool on_end[2]; /* the groups so far are those of the lowest grouping allowed, or the highest */
    bool is_fruitful; /* or may be, for all that a bounded course shows */

    Lineup lineup;
    int lot;         /* of the present size */
    int64_t ceiling; /* on the spread, when the draw was last told what to want */
    int common;      /* picks that the candidate shares with the last fruitful one, or -1 */
} Tier;

typedef struct OpenDraw {
    Draw draw;
    int tier;
} OpenDraw;

typedef struct Dealer {
    Quest *quest;
    Course course;
    Elements lineups[LINEUP_COUNT];
    bool may_change_lineup; /* otherwise it has only the usual one */

    int depth; /* the tier at work; below `root` when there is no more */
    int root;
    ARRAY(Tier) tiers;
    Elements seats;
    Elements unfilled;
    Elements places; /* each tier's candidate, from Tier.dealt on */
    Words state;

    /* Tiers take turns at these if there are too many to keep one each. */
    ARRAY(OpenDraw) draws;
    int draw_count;
} Dealer;

/* There are two groups or more. Lines the items up in their own order. */
bool dealer_open(Dealer *dealer, Quest *quest, Problem *problem);

/* The spreads that cannot be ruled out at a glance. Leaves nothing dealt. */
Span dealer_survey(Dealer *dealer);

/* The ends of the course are groupings, and stay borrowed. */
bool dealer_start(Dealer *dealer, Course course, Problem *problem);

/* Looks only at the groupings that begin with the first `depth` groups that the other has dealt. */
bool dealer_start_from(Dealer *dealer, const Dealer *other, int depth, Problem *problem);

/* Gives up the tiers from this one on. */
bool dealer_leave(Dealer *dealer, int depth, Problem *problem);

/* Takes a short step. */
Progress dealer_advance(Dealer *dealer, Problem *problem);

/* What was just found. */
void dealer_show(const Dealer *dealer, Object *grouping);

void dealer_free(Dealer *dealer);

#endif
