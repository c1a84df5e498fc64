#include "search/groups/dealer.h"

#include "core/limits.h"
#include "search/groups/tiers.h"

enum { WORK_PER_CANDIDATE = 60, WORK_PER_OUTLOOK_ITEM = 12 };

bool dealer_open(Dealer *dealer, Quest *quest, Problem *problem) {
    const Shape *shape = quest->squad.shape;
    const size_t fitting = GREATER(MAX_DRAW_BYTES / draw_bytes(&quest->squad), 1);
    dealer->quest = quest;
    dealer->draw_count = LESSER((int)LESSER(fitting, MAX_OPEN_DRAWS), shape->k - 1);
    for (size_t i = 0; i < dealer->draws.capacity; i++) {
        Draw *draw = &dealer->draws.at[i].draw;
        sum_tables_free(&draw->search.tables);
        if (i >= (size_t)dealer->draw_count) {
            draw_free(draw);
            *draw = (Draw){0};
        }
    }
    if (!RESERVE(dealer->lineups[LINEUP_USUAL], shape->n, problem) ||
        !RESERVE(dealer->tiers, shape->k, problem) || !RESERVE(dealer->seats, shape->n, problem) ||
        !RESERVE(dealer->places, shape->n, problem) ||
        !RESERVE(dealer->unfilled, shape->group_sizes.count, problem) ||
        !RESERVE(dealer->state, quest->failures.state_words, problem) ||
        !RESERVE_ZEROED(dealer->draws, dealer->draw_count - 1, problem))
        return false;
    elements_count_up(dealer->lineups[LINEUP_USUAL].at, shape->n, 0);
    for (int i = 0; i < dealer->draw_count; i++) {
        Draw *draw = &dealer->draws.at[i].draw;
        draw->squad = &quest->squad;
        draw->effort = quest->effort;
        draw->largest_table =
            shape->k == 2 ? MAX_REACH_ENTRIES : MAX_DRAWN_SUMS / (uint32_t)dealer->draw_count;
    }
    return true;
}

/* ---- Candidates ---- */

static Poles look_ahead(Dealer *dealer, Poles known) {
    Quest *quest = dealer->quest;
    const int64_t work = WORK_PER_OUTLOOK_ITEM * (int64_t)quest->squad.shape->n *
                         (1 + (quest->squad.role_count > 1));
    quest->effort->spent += work;
    quest->effort->watch->work += work;
    return outlook_of(&quest->outlook, dealer->seats.at, dealer->unfilled.at, known);
}

static bool is_hopeless_start(Dealer *dealer, int picks) {
    const Tier *tier = present_tier(dealer);
    seat_picks(dealer, picks, SEAT_HELD);
    dealer->unfilled.at[tier->lot]--;
    const Poles poles = look_ahead(dealer, tier->poles);
    dealer->unfilled.at[tier->lot]++;
    seat_picks(dealer, picks, SEAT_FREE);
    return poles_spread(poles) > dealer->quest->spreads.high;
}

/* Passes over all candidates that start with so many of the picks. */
static bool skip_candidates(Dealer *dealer, int length, Problem *problem) {
    Draw *draw = &present_draw(dealer)->draw;
    const bool has_twins = draw->squad->kinds < draw->squad->shape->n / 2;
    if (length == present_size(dealer) - 1 && !has_twins)
        return true;
    draw_pass_echoes(draw, length, present_tier(dealer)->common);
    return draw_start(draw, draw->picks.object.at, length, problem);
}

/* The search weighs this group alone. If the candidate is bad for the others, its first few picks
 * may be to blame. Gallops back, then bisects. */
static bool skip_hopeless_start(Dealer *dealer, Problem *problem) {
    int hopeless = present_draw(dealer)->draw.picks.object.size;
    int hopeful = -1;
    for (int stride = 1; hopeless - hopeful > 1; stride *= 2) {
        const int probe = hopeless - LESSER(stride, (hopeless - hopeful) / 2);
        *(is_hopeless_start(dealer, probe) ? &hopeless : &hopeful) = probe;
    }
    return skip_candidates(dealer, hopeless, problem);
}

/* Notes the candidate, and returns its total. */
static int64_t take_candidate(Dealer *dealer) {
    const Player *players = dealer->quest->squad.players.at;
    const Draw *draw = &present_draw(dealer)->draw;
    const Object *picks = &draw->picks.object;
    Tier *tier = present_tier(dealer);
    Element *places = dealer->places.at + tier->dealt;
    int64_t total = players[draw->items.at[0]].units;
    for (int i = 0; i < picks->size; i++) {
        if (i < tier->common && places[i] != picks->at[i])
            tier->common = i;
        places[i] = picks->at[i];
        total += players[draw->items.at[picks->at[i]]].units;
    }
    return total;
}

static bool follows_end(const Dealer *dealer, int end) {
    const Object *bound = end == 0 ? dealer->course.low : dealer->course.high;
    const Element group = dealer->depth + 1;
    bool follows = present_tier(dealer)->on_end[end];
    for (int i = 0; follows && i < bound->size; i++)
        follows = (bound->at[i] == group) == (dealer->seats.at[i] == group);
    return follows;
}

static bool try_candidate(Dealer *dealer, int64_t total, Problem *problem) {
    const Quest *quest = dealer->quest;
    const Tier *tier = present_tier(dealer);
    give_group(dealer);
    const Poles poles = look_ahead(dealer, poles_with(tier->poles, total));
    const bool is_hopeless = poles_spread(poles) > quest->spreads.high;
    if (is_hopeless ||
        failures_include(&quest->failures, dealer->state.at, poles, quest->spreads.low)) {
        take_back_group(dealer);
        return !is_hopeless || skip_hopeless_start(dealer, problem);
    }
    return enter_tier(dealer, dealer->depth + 1,
                      (Tier){.dealt = tier->dealt + present_size(dealer),
                             .rest = tier->rest - total,
                             .poles = poles,
                             .possible = outlook_totals(&quest->outlook),
                             .on_end = {follows_end(dealer, 0), follows_end(dealer, 1)}},
                      problem);
}

/* The draw for the last group but one leaves nothing to check. */
static Progress consider_candidate(Dealer *dealer, Problem *problem) {
    const int64_t total = take_candidate(dealer);
    const Tier *tier = present_tier(dealer);
    Draw *draw = &present_draw(dealer)->draw;
    bool ok = effort_spend(dealer->quest->effort, WORK_PER_CANDIDATE + draw->count, problem);
    if (ok && tier->ceiling != dealer->quest->spreads.high) {
        const Element *places = dealer->places.at + tier->dealt;
        ok = want_totals(dealer, problem) &&
             draw_start(draw, places, present_size(dealer) - 1, problem);
    }
    if (ok && open_groups(dealer) == 2) {
        note_fruit(dealer);
        return PROGRESS_FOUND;
    }
    const int echo = draw_echo(draw, tier->common);
    ok = ok && (echo < present_size(dealer) ? skip_candidates(dealer, echo, problem)
                                            : try_candidate(dealer, total, problem));
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

/* A search that finds nothing may be lost among twins, or under picks that can lead nowhere. */
static bool check_path(Dealer *dealer, Problem *problem) {
    Draw *draw = &present_draw(dealer)->draw;
    const int picks = draw->picks.object.size;
    if (picks == 0)
        return true;
    take_candidate(dealer);
    const int echo = draw_echo(draw, present_tier(dealer)->common);
    if (echo <= picks)
        return skip_candidates(dealer, echo, problem);
    return !is_hopeless_start(dealer, picks) || skip_hopeless_start(dealer, problem);
}

Progress dealer_advance(Dealer *dealer, Problem *problem) {
    if (dealer->depth < dealer->root)
        return PROGRESS_OVER;
    const Progress progress = draw_advance(&present_draw(dealer)->draw, problem);
    if (progress == PROGRESS_FOUND)
        return consider_candidate(dealer, problem);
    const bool ok = progress != PROGRESS_FAILED &&
                    (progress == PROGRESS_OVER ? change_size : check_path)(dealer, problem);
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

void dealer_show(const Dealer *dealer, Object *grouping) {
    const Shape *shape = dealt_shape(dealer);
    const Draw *draw = &present_draw(dealer)->draw;
    grouping->size = shape->n;
    for (Element item = 0; item < shape->n; item++)
        grouping->at[item] = dealer->seats.at[item] ? dealer->seats.at[item] : shape->k;
    grouping->at[draw->items.at[0]] = shape->k - 1;
    for (int i = 0; i < draw->picks.object.size; i++)
        grouping->at[draw->items.at[draw->picks.object.at[i]]] = shape->k - 1;
}

/* ---- Starting ---- */

static void clear_the_table(Dealer *dealer) {
    const Quest *quest = dealer->quest;
    const Shape *shape = dealt_shape(dealer);
    dealer->root = 0;
    dealer->depth = NO_TIER;
    memset(dealer->seats.at, 0, (size_t)shape->n * sizeof *dealer->seats.at);
    memset(dealer->state.at, 0, quest->failures.state_words * sizeof *dealer->state.at);
    for (int lot = 0; lot < shape->group_sizes.count; lot++)
        dealer->unfilled.at[lot] = shape->group_sizes.at[lot].copies;
}

static Tier first_tier(Dealer *dealer) {
    const Quest *quest = dealer->quest;
    Tier tier = {.rest = quest->squad.total};
    clear_the_table(dealer);
    tier.poles = look_ahead(dealer, NO_POLES);
    tier.possible = outlook_totals(&quest->outlook);
    return tier;
}

static bool has_too_few_or_many(const Quotas *quotas, const Shape *shape) {
    for (int32_t i = 0; i < quotas->label_count; i++) {
        const QuotaLabel *label = &quotas->labels.at[i];
        if (label->carriers < (int64_t)label->picks.low * shape->k ||
            label->carriers > (int64_t)label->picks.high * shape->k)
            return true;
    }
    for (int i = 0; i < quotas->count; i++)
        if (quotas->needed[i] > (int64_t)quotas->most_per_item[i] * shape->group_sizes.at[0].value)
            return true;
    return false;
}

Span dealer_survey(Dealer *dealer) {
    const Squad *squad = &dealer->quest->squad;
    const Tier tier = first_tier(dealer);
    if (squad->quotas && has_too_few_or_many(squad->quotas, squad->shape))
        return NO_SPAN;
    return (Span){poles_spread(tier.poles), tier.possible.high - tier.possible.low};
}

bool dealer_start(Dealer *dealer, Course course, Problem *problem) {
    const Span spreads = dealer->quest->spreads;
    Tier tier = first_tier(dealer);
    dealer->course = course;
    tier.on_end[0] = course.low;
    tier.on_end[1] = course.high;
    return spreads.low > spreads.high || enter_tier(dealer, 0, tier, problem);
}

bool dealer_start_from(Dealer *dealer, const Dealer *other, int depth, Problem *problem) {
    Tier tier = other->tiers.at[depth];
    clear_the_table(dealer);
    for (Element item = 0; item < dealt_shape(dealer)->n; item++) {
        if (other->seats.at[item] == SEAT_FREE || other->seats.at[item] > depth)
            continue;
        dealer->seats.at[item] = other->seats.at[item];
        count_item(dealer, item, 1);
    }
    for (dealer->depth = 0; dealer->depth < depth; dealer->depth++) {
        present_tier(dealer)->lot = other->tiers.at[dealer->depth].lot;
        count_group(dealer, 1);
    }
    dealer->root = depth;
    dealer->course = (Course){0};
    tier.on_end[0] = tier.on_end[1] = false;
    return enter_tier(dealer, depth, tier, problem);
}

void dealer_free(Dealer *dealer) {
    for (size_t i = 0; i < dealer->draws.capacity; i++)
        draw_free(&dealer->draws.at[i].draw);
    RELEASE(dealer->draws);
    for (int i = 0; i < LINEUP_COUNT; i++)
        RELEASE(dealer->lineups[i]);
    RELEASE(dealer->tiers);
    RELEASE(dealer->seats);
    RELEASE(dealer->unfilled);
    RELEASE(dealer->places);
    RELEASE(dealer->state);
}
