#include "search/partitioning/group_levels.h"

enum { FROM_THE_START = -1 };

/* ---- What the next group may weigh ---- */

/* It lies within the ceiling of both poles, as do the other groups, which weigh the rest. */
static Range64 totals_allowed(const GroupLevel *tier, int64_t groups, int64_t ceiling) {
    const Range64 each = range64_overlap(
        tier->possible, (Range64){tier->poles.top - ceiling, tier->poles.bottom + ceiling});
    const Range64 left = {tier->rest - (groups - 1) * each.high,
                          tier->rest - (groups - 1) * each.low};
    const Range64 near_mean = {share_rounded_up(tier->rest + ceiling, groups) - ceiling,
                               share_rounded_down(tier->rest - ceiling, groups) + ceiling};
    return range64_overlap(each, range64_overlap(left, near_mean));
}

static int64_t widest_spread(const GroupLevel *tier, Range64 totals) {
    return poles_spread(poles_with(poles_with(tier->poles, totals.low), totals.high));
}

/* The last two groups must also make the spread wide enough, if nothing else has. */
bool want_totals(GroupBranching *dealer, Error *error) {
    const Range64 spreads = dealer->quest->spreads;
    GroupLevel *tier = present_tier(dealer);
    BinCompletion *draw = &present_draw(dealer)->draw;
    const Range64 totals = totals_allowed(tier, open_groups(dealer), spreads.high);
    tier->ceiling = spreads.high;
    if (poles_spread(tier->poles) > spreads.high || widest_spread(tier, totals) < spreads.low)
        return draw_want(draw, &totals, 0, error);
    if (open_groups(dealer) > 2 || poles_spread(tier->poles) >= spreads.low)
        return draw_want(draw, &totals, 1, error);
    const int64_t heavier =
        LESSER(LESSER(tier->poles.bottom, tier->rest - tier->poles.top) + spreads.low,
               share_rounded_up(tier->rest + spreads.low, 2));
    const Range64 sides[2] = {{totals.low, LESSER(totals.high, tier->rest - heavier)},
                              {GREATER(totals.low, heavier), totals.high}};
    return draw_want(draw, sides, 2, error);
}

/* ---- Sizes ---- */

/* Of the present group, in the grouping at one end of the interval; or 0 if that does not bind. */
static Element size_at_end(const GroupBranching *dealer, int end) {
    const Object *bound = end == 0 ? dealer->interval.low : dealer->interval.high;
    Element size = 0;
    for (int i = 0; present_tier(dealer)->on_end[end] && i < bound->size; i++)
        size += bound->at[i] == dealer->depth + 1;
    return size;
}

static bool ready_draw(GroupBranching *dealer, Error *error) {
    OpenCompletion *open = present_draw(dealer);
    const Element size = present_size(dealer);
    open->draw.backwards = dealer->interval.backwards;
    if ((open->tier != dealer->depth &&
         !draw_open(&open->draw, dealer->lineups[present_tier(dealer)->lineup].at, dealer->seats.at,
                    error)) ||
        !draw_size(&open->draw, size, open_groups(dealer) - 1, error))
        return false;
    open->tier = dealer->depth;
    for (int end = 0; end < 2; end++)
        if (size_at_end(dealer, end) == size)
            draw_bound(&open->draw, end, end == 0 ? dealer->interval.low : dealer->interval.high,
                       dealer->depth + 1);
    return want_totals(dealer, error);
}

/* Larger groups need the light items and smaller ones the heavy. Whichever are fewer have fewer
 * ways to share them, and so come first. */
static ItemOrder choose_lineup(const GroupBranching *dealer) {
    const Element *smallest = dealer->unfilled.at;
    const Element *largest = smallest + dealt_shape(dealer)->group_sizes.count - 1;
    while (*smallest == 0)
        smallest++;
    while (*largest == 0)
        largest--;
    return smallest == largest     ? LINEUP_USUAL
           : *largest <= *smallest ? LINEUP_LIGHTEST
                                   : LINEUP_HEAVIEST;
}

static bool tries_largest_first(const GroupBranching *dealer, const GroupLevel *tier) {
    return dealer->interval.backwards || tier->lineup == LINEUP_LIGHTEST;
}

static bool find_next_size(GroupBranching *dealer) {
    const Runs sizes = dealt_shape(dealer)->group_sizes;
    GroupLevel *tier = present_tier(dealer);
    const Range allowed = {size_at_end(dealer, 0),
                           tier->on_end[1] ? size_at_end(dealer, 1) : INT32_MAX};
    for (;;) {
        tier->run += tries_largest_first(dealer, tier) ? -1 : 1;
        if (tier->run < 0 || tier->run >= sizes.count)
            return false;
        const Element size = sizes.at[tier->run].value;
        if (dealer->unfilled.at[tier->run] > 0 && allowed.low <= size && size <= allowed.high)
            return true;
    }
}

/* Nothing is known of the candidates before the start of the interval, so that counts as fruitful.
 */
static bool start_size(GroupBranching *dealer, Error *error) {
    GroupLevel *tier = present_tier(dealer);
    BinCompletion *draw = &present_draw(dealer)->draw;
    if (!ready_draw(dealer, error))
        return false;
    tier->common = -1;
    if (draw->has_end[draw->backwards]) {
        const Object *start = &draw->ends[draw->backwards].object;
        object_copy(&(Object){.at = dealer->places.at + tier->dealt}, start);
        tier->common = start->size;
    }
    return draw_start(draw, NULL, FROM_THE_START, error);
}

/* ---- Down and up ---- */

void seat_picks(GroupBranching *dealer, int count, Element seat) {
    const BinCompletion *draw = &present_draw(dealer)->draw;
    dealer->seats.at[draw->items.at[0]] = seat;
    for (int i = 0; i < count; i++)
        dealer->seats.at[draw->items.at[draw->picks.object.at[i]]] = seat;
}

void count_item(GroupBranching *dealer, Element item, int change) {
    const PartitionProblem *quest = dealer->quest;
    failures_count(&quest->failures, dealer->state.at, quest->squad.players.at[item].kind, change);
}

void count_group(GroupBranching *dealer, int change) {
    const int run = present_tier(dealer)->run;
    dealer->unfilled.at[run] -= change;
    failures_count(&dealer->quest->failures, dealer->state.at, dealer->quest->squad.kinds + run,
                   change);
}

void give_group(GroupBranching *dealer) {
    const BinCompletion *draw = &present_draw(dealer)->draw;
    seat_picks(dealer, draw->picks.object.size, dealer->depth + 1);
    count_item(dealer, draw->items.at[0], 1);
    for (int i = 0; i < draw->picks.object.size; i++)
        count_item(dealer, draw->items.at[draw->picks.object.at[i]], 1);
    count_group(dealer, 1);
}

void take_back_group(GroupBranching *dealer) {
    for (Element item = 0; item < dealt_shape(dealer)->n; item++) {
        if (dealer->seats.at[item] != dealer->depth + 1)
            continue;
        dealer->seats.at[item] = SEAT_FREE;
        count_item(dealer, item, -1);
    }
    count_group(dealer, -1);
}

void note_fruit(GroupBranching *dealer) {
    GroupLevel *tier = present_tier(dealer);
    tier->is_fruitful = true;
    tier->common = INT32_MAX;
}

bool dealer_leave(GroupBranching *dealer, int depth, Error *error) {
    while (dealer->depth >= depth) {
        const bool is_fruitful = present_tier(dealer)->is_fruitful;
        if (--dealer->depth < dealer->root)
            return true;
        take_back_group(dealer);
        if (is_fruitful)
            note_fruit(dealer);
    }
    return present_draw(dealer)->tier == dealer->depth ||
           (ready_draw(dealer, error) &&
            draw_start(&present_draw(dealer)->draw, dealer->places.at + present_tier(dealer)->dealt,
                       present_size(dealer) - 1, error));
}

bool change_size(GroupBranching *dealer, Error *error) {
    const GroupLevel *tier = present_tier(dealer);
    if (find_next_size(dealer))
        return start_size(dealer, error);
    return (tier->is_fruitful || dealer->depth == 0 ||
            failures_add(&dealer->quest->failures, dealer->state.at, tier->poles, error)) &&
           dealer_leave(dealer, dealer->depth, error);
}

bool enter_tier(GroupBranching *dealer, int depth, GroupLevel tier, Error *error) {
    dealer->depth = depth;
    tier.is_fruitful = tier.on_end[0] || tier.on_end[1];
    tier.lineup = dealer->may_change_lineup ? choose_lineup(dealer) : LINEUP_USUAL;
    tier.run = tries_largest_first(dealer, &tier) ? dealt_shape(dealer)->group_sizes.count : -1;
    *present_tier(dealer) = tier;
    present_draw(dealer)->tier = NO_TIER;
    return change_size(dealer, error);
}
