#include "search/groups/tiers.h"

enum { FROM_THE_START = -1 };

/* ---- What the next group may weigh ---- */

/* It lies within the ceiling of both poles, as do the other groups, which weigh the rest. */
static Span totals_allowed(const Tier *tier, int64_t groups, int64_t ceiling) {
    const Span each = span_overlap(tier->possible,
                                   (Span){tier->poles.top - ceiling, tier->poles.bottom + ceiling});
    const Span left = {tier->rest - (groups - 1) * each.high, tier->rest - (groups - 1) * each.low};
    const Span near_mean = {share_rounded_up(tier->rest + ceiling, groups) - ceiling,
                            share_rounded_down(tier->rest - ceiling, groups) + ceiling};
    return span_overlap(each, span_overlap(left, near_mean));
}

static int64_t widest_spread(const Tier *tier, Span totals) {
    return poles_spread(poles_with(poles_with(tier->poles, totals.low), totals.high));
}

/* The last two groups must also make the spread wide enough, if nothing else has. */
bool want_totals(Dealer *dealer, Problem *problem) {
    const Span spreads = dealer->quest->spreads;
    Tier *tier = present_tier(dealer);
    Draw *draw = &present_draw(dealer)->draw;
    const Span totals = totals_allowed(tier, open_groups(dealer), spreads.high);
    tier->ceiling = spreads.high;
    if (poles_spread(tier->poles) > spreads.high || widest_spread(tier, totals) < spreads.low)
        return draw_want(draw, &totals, 0, problem);
    if (open_groups(dealer) > 2 || poles_spread(tier->poles) >= spreads.low)
        return draw_want(draw, &totals, 1, problem);
    const int64_t heavier =
        LESSER(LESSER(tier->poles.bottom, tier->rest - tier->poles.top) + spreads.low,
               share_rounded_up(tier->rest + spreads.low, 2));
    const Span sides[2] = {{totals.low, LESSER(totals.high, tier->rest - heavier)},
                           {GREATER(totals.low, heavier), totals.high}};
    return draw_want(draw, sides, 2, problem);
}

/* ---- Sizes ---- */

/* Of the present group, in the grouping at one end of the course; or 0 if that does not bind. */
static Element size_at_end(const Dealer *dealer, int end) {
    const Object *bound = end == 0 ? dealer->course.low : dealer->course.high;
    Element size = 0;
    for (int i = 0; present_tier(dealer)->on_end[end] && i < bound->size; i++)
        size += bound->at[i] == dealer->depth + 1;
    return size;
}

static bool ready_draw(Dealer *dealer, Problem *problem) {
    OpenDraw *open = present_draw(dealer);
    const Element size = present_size(dealer);
    open->draw.backwards = dealer->course.backwards;
    if ((open->tier != dealer->depth &&
         !draw_open(&open->draw, dealer->lineups[present_tier(dealer)->lineup].at, dealer->seats.at,
                    problem)) ||
        !draw_size(&open->draw, size, open_groups(dealer) - 1, problem))
        return false;
    open->tier = dealer->depth;
    for (int end = 0; end < 2; end++)
        if (size_at_end(dealer, end) == size)
            draw_bound(&open->draw, end, end == 0 ? dealer->course.low : dealer->course.high,
                       dealer->depth + 1);
    return want_totals(dealer, problem);
}

/* Larger groups need the light items and smaller ones the heavy. Whichever are fewer have fewer
 * ways to share them, and so come first. */
static Lineup choose_lineup(const Dealer *dealer) {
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

static bool tries_largest_first(const Dealer *dealer, const Tier *tier) {
    return dealer->course.backwards || tier->lineup == LINEUP_LIGHTEST;
}

static bool find_next_size(Dealer *dealer) {
    const Lots sizes = dealt_shape(dealer)->group_sizes;
    Tier *tier = present_tier(dealer);
    const Range allowed = {size_at_end(dealer, 0),
                           tier->on_end[1] ? size_at_end(dealer, 1) : INT32_MAX};
    for (;;) {
        tier->lot += tries_largest_first(dealer, tier) ? -1 : 1;
        if (tier->lot < 0 || tier->lot >= sizes.count)
            return false;
        const Element size = sizes.at[tier->lot].value;
        if (dealer->unfilled.at[tier->lot] > 0 && allowed.low <= size && size <= allowed.high)
            return true;
    }
}

/* Nothing is known of the candidates before the start of the course, so that counts as fruitful. */
static bool start_size(Dealer *dealer, Problem *problem) {
    Tier *tier = present_tier(dealer);
    Draw *draw = &present_draw(dealer)->draw;
    if (!ready_draw(dealer, problem))
        return false;
    tier->common = -1;
    if (draw->has_end[draw->backwards]) {
        const Object *start = &draw->ends[draw->backwards].object;
        object_copy(&(Object){.at = dealer->places.at + tier->dealt}, start);
        tier->common = start->size;
    }
    return draw_start(draw, NULL, FROM_THE_START, problem);
}

/* ---- Down and up ---- */

void seat_picks(Dealer *dealer, int count, Element seat) {
    const Draw *draw = &present_draw(dealer)->draw;
    dealer->seats.at[draw->items.at[0]] = seat;
    for (int i = 0; i < count; i++)
        dealer->seats.at[draw->items.at[draw->picks.object.at[i]]] = seat;
}

void count_item(Dealer *dealer, Element item, int change) {
    const Quest *quest = dealer->quest;
    failures_count(&quest->failures, dealer->state.at, quest->squad.players.at[item].kind, change);
}

void count_group(Dealer *dealer, int change) {
    const int lot = present_tier(dealer)->lot;
    dealer->unfilled.at[lot] -= change;
    failures_count(&dealer->quest->failures, dealer->state.at, dealer->quest->squad.kinds + lot,
                   change);
}

void give_group(Dealer *dealer) {
    const Draw *draw = &present_draw(dealer)->draw;
    seat_picks(dealer, draw->picks.object.size, dealer->depth + 1);
    count_item(dealer, draw->items.at[0], 1);
    for (int i = 0; i < draw->picks.object.size; i++)
        count_item(dealer, draw->items.at[draw->picks.object.at[i]], 1);
    count_group(dealer, 1);
}

void take_back_group(Dealer *dealer) {
    for (Element item = 0; item < dealt_shape(dealer)->n; item++) {
        if (dealer->seats.at[item] != dealer->depth + 1)
            continue;
        dealer->seats.at[item] = SEAT_FREE;
        count_item(dealer, item, -1);
    }
    count_group(dealer, -1);
}

void note_fruit(Dealer *dealer) {
    Tier *tier = present_tier(dealer);
    tier->is_fruitful = true;
    tier->common = INT32_MAX;
}

bool dealer_leave(Dealer *dealer, int depth, Problem *problem) {
    while (dealer->depth >= depth) {
        const bool is_fruitful = present_tier(dealer)->is_fruitful;
        if (--dealer->depth < dealer->root)
            return true;
        take_back_group(dealer);
        if (is_fruitful)
            note_fruit(dealer);
    }
    return present_draw(dealer)->tier == dealer->depth ||
           (ready_draw(dealer, problem) &&
            draw_start(&present_draw(dealer)->draw, dealer->places.at + present_tier(dealer)->dealt,
                       present_size(dealer) - 1, problem));
}

bool change_size(Dealer *dealer, Problem *problem) {
    const Tier *tier = present_tier(dealer);
    if (find_next_size(dealer))
        return start_size(dealer, problem);
    return (tier->is_fruitful || dealer->depth == 0 ||
            failures_add(&dealer->quest->failures, dealer->state.at, tier->poles, problem)) &&
           dealer_leave(dealer, dealer->depth, problem);
}

bool enter_tier(Dealer *dealer, int depth, Tier tier, Problem *problem) {
    dealer->depth = depth;
    tier.is_fruitful = tier.on_end[0] || tier.on_end[1];
    tier.lineup = dealer->may_change_lineup ? choose_lineup(dealer) : LINEUP_USUAL;
    tier.lot = tries_largest_first(dealer, &tier) ? dealt_shape(dealer)->group_sizes.count : -1;
    *present_tier(dealer) = tier;
    present_draw(dealer)->tier = NO_TIER;
    return change_size(dealer, problem);
}
