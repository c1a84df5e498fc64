#include "search/partitioning/probing.h"

#include "core/limits.h"

#include <stdlib.h>

enum { SCOUT_SHARE = 3, PATIENCE_PER_PLACE = 400 };

bool tandem_open(Probing *tandem, const Model *model, bool is_weighed, WorkClock *clock,
                 Error *error) {
    PartitionProblem *quest = &tandem->quest;
    quest->clock = clock;
    dealer_free(&tandem->scout);
    tandem->has_scout = false;
    if (!squad_open(&quest->squad, model, is_weighed, error))
        return false;
    /* Sums are met in the middle whatever the order, and that leaves no memory for a scout. */
    tandem->scouted_tiers = draw_bytes(&quest->squad) > MAX_COMPLETION_BYTES
                                ? 0
                                : model->space->shape.k - (is_weighed ? 2 : 1);
    return outlook_open(&quest->outlook, &quest->squad, error) &&
           failures_open(&quest->failures, &quest->squad, error) &&
           dealer_open(&tandem->ranked, quest, error);
}

static void recall_scout(Probing *tandem, int sure_tiers) {
    tandem->sure_tiers = sure_tiers;
    tandem->is_scout_out = false;
}

/* An easy search needs no scout. */
static void renew_patience(Probing *tandem) {
    const Shape *shape = tandem->quest.squad.shape;
    tandem->credit = -(int64_t)PATIENCE_PER_PLACE * SCOUT_SHARE * shape->n * shape->k;
}

bool tandem_start(Probing *tandem, LexInterval interval, Range64 spreads, Error *error) {
    tandem->quest.spreads = spreads;
    failures_forget(&tandem->quest.failures);
    recall_scout(tandem, 0);
    renew_patience(tandem);
    return dealer_start(&tandem->ranked, interval, error);
}

void tandem_lower_ceiling(Probing *tandem, int64_t ceiling) {
    if (ceiling < tandem->quest.spreads.high)
        recall_scout(tandem, 0);
    tandem->quest.spreads.high = ceiling;
}

/* ---- The scout ---- */

static int compare_awkwardness(const void *a, const void *b) {
    const PartitionItem *first = a;
    const PartitionItem *second = b;
    if (first->units != second->units)
        return THREE_WAY(second->units, first->units);
    if (first->labels.count != second->labels.count)
        return THREE_WAY(second->labels.count, first->labels.count);
    return first->kind != second->kind ? THREE_WAY(first->kind, second->kind)
                                       : THREE_WAY(first->item, second->item);
}

/* The usual lineup has those farthest from the middle weight first, and then those with the most
 * labels. */
static bool line_up_scout(Probing *tandem, Error *error) {
    const PartitionInstance *squad = &tandem->quest.squad;
    const Element n = squad->shape->n;
    const int64_t middle = squad->by_weight.at[n / 2].units;
    Elements *lineups = tandem->scout.lineups;
    if (!dealer_open(&tandem->scout, &tandem->quest, error) ||
        !RESERVE(lineups[LINEUP_LIGHTEST], n, error) ||
        !RESERVE(lineups[LINEUP_HEAVIEST], n, error) || !RESERVE(tandem->distances, n, error))
        return false;
    PartitionItem *distances = tandem->distances.at;
    for (Element i = 0; i < n; i++) {
        PartitionItem *player = &distances[i];
        lineups[LINEUP_LIGHTEST].at[i] = lineups[LINEUP_HEAVIEST].at[n - 1 - i] =
            squad->by_weight.at[i].item;
        *player = squad->players.at[i];
        player->units = GREATER(player->units - middle, middle - player->units);
    }
    qsort(distances, (size_t)n, sizeof *distances, compare_awkwardness);
    for (Element i = 0; i < n; i++)
        lineups[LINEUP_USUAL].at[i] = distances[i].item;
    tandem->scout.may_change_lineup = squad->widest > 0;
    return tandem->has_scout = true;
}

static Progress advance_scout(Probing *tandem, Error *error) {
    if (!tandem->is_scout_out &&
        !((tandem->has_scout || line_up_scout(tandem, error)) &&
          dealer_start_from(&tandem->scout, &tandem->ranked, tandem->sure_tiers, error)))
        return PROGRESS_FAILED;
    tandem->is_scout_out = true;
    const Progress progress = dealer_advance(&tandem->scout, error);
    if (progress == PROGRESS_FOUND)
        recall_scout(tandem, tandem->sure_tiers + 1);
    if (progress != PROGRESS_OVER)
        return progress;
    tandem->is_scout_out = false;
    return dealer_leave(&tandem->ranked, tandem->sure_tiers, error) ? PROGRESS_PAUSED
                                                                    : PROGRESS_FAILED;
}

static Progress advance_ranked(Probing *tandem, Error *error) {
    const Progress progress = dealer_advance(&tandem->ranked, error);
    const int tiers = tandem->ranked.depth + 1;
    if (progress == PROGRESS_FOUND || tiers <= tandem->sure_tiers)
        recall_scout(tandem, tiers);
    if (progress == PROGRESS_FOUND)
        renew_patience(tandem);
    return progress;
}

Progress tandem_advance(Probing *tandem, Error *error) {
    const WorkClock *clock = tandem->quest.clock;
    const int64_t spent_before = clock->spent;
    const bool is_scouts_turn =
        tandem->credit > 0 &&
        tandem->sure_tiers < LESSER(tandem->ranked.depth + 1, tandem->scouted_tiers);
    const Progress progress = (is_scouts_turn ? advance_scout : advance_ranked)(tandem, error);
    tandem->oracle = is_scouts_turn ? &tandem->scout : &tandem->ranked;
    tandem->credit += (clock->spent - spent_before) * (is_scouts_turn ? -1 : SCOUT_SHARE);
    return progress;
}

void tandem_free(Probing *tandem) {
    squad_free(&tandem->quest.squad);
    outlook_free(&tandem->quest.outlook);
    failures_free(&tandem->quest.failures);
    RELEASE(tandem->distances);
    dealer_free(&tandem->ranked);
    dealer_free(&tandem->scout);
}
