/* A dealer's moves: down into a tier, through its sizes, and back up. */
#ifndef COMBINATORICS_SEARCH_GROUPS_TIERS_H
#define COMBINATORICS_SEARCH_GROUPS_TIERS_H

#include "search/groups/dealer.h"

enum { NO_TIER = -1 };

static inline const Shape *dealt_shape(const Dealer *dealer) {
    return dealer->quest->squad.shape;
}

static inline Tier *present_tier(const Dealer *dealer) {
    return &dealer->tiers.at[dealer->depth];
}

static inline OpenDraw *present_draw(const Dealer *dealer) {
    return &dealer->draws.at[dealer->depth % dealer->draw_count];
}

static inline Element open_groups(const Dealer *dealer) {
    return dealt_shape(dealer)->k - dealer->depth;
}

static inline Element present_size(const Dealer *dealer) {
    return dealt_shape(dealer)->group_sizes.at[present_tier(dealer)->lot].value;
}

bool enter_tier(Dealer *dealer, int depth, Tier tier, Problem *problem);

/* Goes on to the next size, or else back to the tier before. */
bool change_size(Dealer *dealer, Problem *problem);

/* Tells the draw what the present group may weigh, under the present ceiling. */
bool want_totals(Dealer *dealer, Problem *problem);

/* Puts the leader and so many of the candidate's picks in a seat. */
void seat_picks(Dealer *dealer, int count, Element seat);

/* Into the state, or with `change` -1 out of it. */
void count_item(Dealer *dealer, Element item, int change);
void count_group(Dealer *dealer, int change);

/* The present tier's candidate. */
void give_group(Dealer *dealer);
void take_back_group(Dealer *dealer);
void note_fruit(Dealer *dealer);

#endif
