#include "search/partitioning/group_branching.h"

#include "core/limits.h"
#include "search/partitioning/group_levels.h"

enum { WORK_PER_CANDIDATE = 60, WORK_PER_OUTLOOK_ITEM = 12 };

bool dealer_open(GroupBranching *dealer, PartitionProblem *quest, Error *error) {
    const Shape *shape = quest->squad.shape;
    const size_t fitting = GREATER(MAX_COMPLETION_BYTES / draw_bytes(&quest->squad), 1);
    dealer->quest = quest;
    dealer->draw_count = LESSER((int)LESSER(fitting, MAX_OPEN_COMPLETIONS), shape->k - 1);
    for (size_t i = 0; i < dealer->draws.capacity; i++) {
        BinCompletion *draw = &dealer->draws.at[i].draw;
        subset_sums_free(&draw->backtracking.tables);
        if (i >= (size_t)dealer->draw_count) {
            draw_free(draw);
            *draw = (BinCompletion){0};
        }
    }
    if (!RESERVE(dealer->lineups[LINEUP_USUAL], shape->n, error) ||
        !RESERVE(dealer->tiers, shape->k, error) || !RESERVE(dealer->seats, shape->n, error) ||
        !RESERVE(dealer->places, shape->n, error) ||
        !RESERVE(dealer->unfilled, shape->group_sizes.count, error) ||
        !RESERVE(dealer->state, quest->failures.state_words, error) ||
        !RESERVE_ZEROED(dealer->draws, dealer->draw_count - 1, error))
        return false;
    elements_count_up(dealer->lineups[LINEUP_USUAL].at, shape->n, 0);
    for (int i = 0; i < dealer->draw_count; i++) {
        BinCompletion *draw = &dealer->draws.at[i].draw;
        draw->squad = &quest->squad;
        draw->clock = quest->clock;
        draw->largest_table =
            shape->k == 2 ? MAX_SPARSE_SUMS : MAX_COMPLETION_SUMS / (uint32_t)dealer->draw_count;
    }
    return true;
}

/* ---- Candidates ---- */

static KnownTotals look_ahead(GroupBranching *dealer, KnownTotals known) {
    PartitionProblem *quest = dealer->quest;
    const int64_t work = WORK_PER_OUTLOOK_ITEM * (int64_t)quest->squad.shape->n *
                         (1 + (quest->squad.role_count > 1));
    quest->clock->spent += work;
    quest->clock->poll->work += work;
    return outlook_of(&quest->outlook, dealer->seats.at, dealer->unfilled.at, known);
}

static bool is_hopeless_start(GroupBranching *dealer, int picks) {
    const GroupLevel *tier = present_tier(dealer);
    seat_picks(dealer, picks, SEAT_HELD);
    dealer->unfilled.at[tier->run]--;
    const KnownTotals poles = look_ahead(dealer, tier->poles);
    dealer->unfilled.at[tier->run]++;
    seat_picks(dealer, picks, SEAT_FREE);
    return poles_spread(poles) > dealer->quest->spreads.high;
}

/* Passes over all candidates that start with so many of the picks. */
static bool skip_candidates(GroupBranching *dealer, int length, Error *error) {
    BinCompletion *draw = &present_draw(dealer)->draw;
    const bool has_twins = draw->squad->kinds < draw->squad->shape->n / 2;
    if (length == present_size(dealer) - 1 && !has_twins)
        return true;
    draw_pass_echoes(draw, length, present_tier(dealer)->common);
    return draw_start(draw, draw->picks.object.at, length, error);
}

/* The search weighs this group alone. If the candidate is bad for the others, its first few picks
 * may be to blame. Gallops back, then bisects. */
static bool skip_hopeless_start(GroupBranching *dealer, Error *error) {
    int hopeless = present_draw(dealer)->draw.picks.object.size;
    int hopeful = -1;
    for (int stride = 1; hopeless - hopeful > 1; stride *= 2) {
        const int probe = hopeless - LESSER(stride, (hopeless - hopeful) / 2);
        *(is_hopeless_start(dealer, probe) ? &hopeless : &hopeful) = probe;
    }
    return skip_candidates(dealer, hopeless, error);
}

/* Notes the candidate, and returns its total. */
static int64_t take_candidate(GroupBranching *dealer) {
    const PartitionItem *players = dealer->quest->squad.players.at;
    const BinCompletion *draw = &present_draw(dealer)->draw;
    const Object *picks = &draw->picks.object;
    GroupLevel *tier = present_tier(dealer);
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

static bool follows_end(const GroupBranching *dealer, int end) {
    const Object *bound = end == 0 ? dealer->interval.low : dealer->interval.high;
    const Element group = dealer->depth + 1;
    bool follows = present_tier(dealer)->on_end[end];
    for (int i = 0; follows && i < bound->size; i++)
        follows = (bound->at[i] == group) == (dealer->seats.at[i] == group);
    return follows;
}

static bool try_candidate(GroupBranching *dealer, int64_t total, Error *error) {
    const PartitionProblem *quest = dealer->quest;
    const GroupLevel *tier = present_tier(dealer);
    give_group(dealer);
    const KnownTotals poles = look_ahead(dealer, poles_with(tier->poles, total));
    const bool is_infeasible = poles_spread(poles) > quest->spreads.high;
    if (is_infeasible ||
        failures_include(&quest->failures, dealer->state.at, poles, quest->spreads.low)) {
        take_back_group(dealer);
        return !is_infeasible || skip_hopeless_start(dealer, error);
    }
    return enter_tier(dealer, dealer->depth + 1,
                      (GroupLevel){.dealt = tier->dealt + present_size(dealer),
                                   .rest = tier->rest - total,
                                   .poles = poles,
                                   .possible = outlook_totals(&quest->outlook),
                                   .on_end = {follows_end(dealer, 0), follows_end(dealer, 1)}},
                      error);
}

/* The draw for the last group but one leaves nothing to check. */
static Progress consider_candidate(GroupBranching *dealer, Error *error) {
    const int64_t total = take_candidate(dealer);
    const GroupLevel *tier = present_tier(dealer);
    BinCompletion *draw = &present_draw(dealer)->draw;
    bool ok = work_spend(dealer->quest->clock, WORK_PER_CANDIDATE + draw->count, error);
    if (ok && tier->ceiling != dealer->quest->spreads.high) {
        const Element *places = dealer->places.at + tier->dealt;
        ok =
            want_totals(dealer, error) && draw_start(draw, places, present_size(dealer) - 1, error);
    }
    if (ok && open_groups(dealer) == 2) {
        note_fruit(dealer);
        return PROGRESS_FOUND;
    }
    const int echo = draw_echo(draw, tier->common);
    ok = ok && (echo < present_size(dealer) ? skip_candidates(dealer, echo, error)
                                            : try_candidate(dealer, total, error));
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

/* A search that finds nothing may be lost among twins, or under picks that can lead nowhere. */
static bool check_path(GroupBranching *dealer, Error *error) {
    BinCompletion *draw = &present_draw(dealer)->draw;
    const int picks = draw->picks.object.size;
    if (picks == 0)
        return true;
    take_candidate(dealer);
    const int echo = draw_echo(draw, present_tier(dealer)->common);
    if (echo <= picks)
        return skip_candidates(dealer, echo, error);
    return !is_hopeless_start(dealer, picks) || skip_hopeless_start(dealer, error);
}

Progress dealer_advance(GroupBranching *dealer, Error *error) {
    if (dealer->depth < dealer->root)
        return PROGRESS_OVER;
    const Progress progress = draw_advance(&present_draw(dealer)->draw, error);
    if (progress == PROGRESS_FOUND)
        return consider_candidate(dealer, error);
    const bool ok = progress != PROGRESS_FAILED &&
                    (progress == PROGRESS_OVER ? change_size : check_path)(dealer, error);
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

void dealer_show(const GroupBranching *dealer, Object *grouping) {
    const Shape *shape = dealt_shape(dealer);
    const BinCompletion *draw = &present_draw(dealer)->draw;
    grouping->size = shape->n;
    for (Element item = 0; item < shape->n; item++)
        grouping->at[item] = dealer->seats.at[item] ? dealer->seats.at[item] : shape->k;
    grouping->at[draw->items.at[0]] = shape->k - 1;
    for (int i = 0; i < draw->picks.object.size; i++)
        grouping->at[draw->items.at[draw->picks.object.at[i]]] = shape->k - 1;
}

/* ---- Starting ---- */

static void clear_the_table(GroupBranching *dealer) {
    const PartitionProblem *quest = dealer->quest;
    const Shape *shape = dealt_shape(dealer);
    dealer->root = 0;
    dealer->depth = NO_TIER;
    memset(dealer->seats.at, 0, (size_t)shape->n * sizeof *dealer->seats.at);
    memset(dealer->state.at, 0, quest->failures.state_words * sizeof *dealer->state.at);
    for (int run = 0; run < shape->group_sizes.count; run++)
        dealer->unfilled.at[run] = shape->group_sizes.at[run].copies;
}

static GroupLevel first_tier(GroupBranching *dealer) {
    const PartitionProblem *quest = dealer->quest;
    GroupLevel tier = {.rest = quest->squad.total};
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

Range64 dealer_survey(GroupBranching *dealer) {
    const PartitionInstance *squad = &dealer->quest->squad;
    const GroupLevel tier = first_tier(dealer);
    if (squad->quotas && has_too_few_or_many(squad->quotas, squad->shape))
        return NO_RANGE64;
    return (Range64){poles_spread(tier.poles), tier.possible.high - tier.possible.low};
}

bool dealer_start(GroupBranching *dealer, LexInterval interval, Error *error) {
    const Range64 spreads = dealer->quest->spreads;
    GroupLevel tier = first_tier(dealer);
    dealer->interval = interval;
    tier.on_end[0] = interval.low;
    tier.on_end[1] = interval.high;
    return spreads.low > spreads.high || enter_tier(dealer, 0, tier, error);
}

bool dealer_start_from(GroupBranching *dealer, const GroupBranching *other, int depth,
                       Error *error) {
    GroupLevel tier = other->tiers.at[depth];
    clear_the_table(dealer);
    for (Element item = 0; item < dealt_shape(dealer)->n; item++) {
        if (other->seats.at[item] == SEAT_FREE || other->seats.at[item] > depth)
            continue;
        dealer->seats.at[item] = other->seats.at[item];
        count_item(dealer, item, 1);
    }
    for (dealer->depth = 0; dealer->depth < depth; dealer->depth++) {
        present_tier(dealer)->run = other->tiers.at[dealer->depth].run;
        count_group(dealer, 1);
    }
    dealer->root = depth;
    dealer->interval = (LexInterval){0};
    tier.on_end[0] = tier.on_end[1] = false;
    return enter_tier(dealer, depth, tier, error);
}

void dealer_free(GroupBranching *dealer) {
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
