/* A dealer's moves: down into a tier, through its sizes, and back up. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_GROUP_LEVELS_H
#define COMBINATORICS_SEARCH_PARTITIONING_GROUP_LEVELS_H

#include "search/partitioning/group_branching.h"

enum { NO_TIER = -1 };

static inline const Shape *dealt_shape(const GroupBranching *dealer) {
    return dealer->quest->squad.shape;
}

static inline GroupLevel *present_tier(const GroupBranching *dealer) {
    return &dealer->tiers.at[dealer->depth];
}

static inline OpenCompletion *present_draw(const GroupBranching *dealer) {
    return &dealer->draws.at[dealer->depth % dealer->draw_count];
}

static inline Element open_groups(const GroupBranching *dealer) {
    return dealt_shape(dealer)->k - dealer->depth;
}

static inline Element present_size(const GroupBranching *dealer) {
    return dealt_shape(dealer)->group_sizes.at[present_tier(dealer)->run].value;
}

bool enter_tier(GroupBranching *dealer, int depth, GroupLevel tier, Error *error);

/* Goes on to the next size, or else back to the tier before. */
bool change_size(GroupBranching *dealer, Error *error);

/* Tells the draw what the present group may weigh, under the present ceiling. */
bool want_totals(GroupBranching *dealer, Error *error);

/* Puts the leader and so many of the candidate's picks in a seat. */
void seat_picks(GroupBranching *dealer, int count, Element seat);

/* Into the state, or with `change` -1 out of it. */
void count_item(GroupBranching *dealer, Element item, int change);
void count_group(GroupBranching *dealer, int change);

/* The present tier's candidate. */
void give_group(GroupBranching *dealer);
void take_back_group(GroupBranching *dealer);
void note_fruit(GroupBranching *dealer);

#endif
