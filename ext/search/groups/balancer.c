#include "search/groups/balancer.h"

static bool start_dealing(Balancer *balancer, Band keys, Problem *problem) {
    Quest *quest = &balancer->quest;
    balancer->keys = keys;
    balancer->is_waiting = false;
    quest->spreads = squad_spreads(&quest->squad, keys);
    /* A floor weakens what is learnt from failures, and is no help if nothing lies below it. */
    if ((!balancer->has_found || !wide_less(balancer->least_found, keys.low)) &&
        !balancer->scales.goal->measures.at[0].floor.is_set &&
        quest->spreads.low <= quest->spreads.high)
        quest->spreads.low = 0;
    failures_forget(&quest->failures);
    return dealer_start(&balancer->dealer, balancer->course, problem);
}

static void lower_keys(Balancer *balancer, Wide high) {
    balancer->keys.high = high;
    balancer->quest.spreads.high = squad_spreads(&balancer->quest.squad, balancer->keys).high;
}

/* `key` is NULL if there are no weights. */
static Progress find_grouping(Balancer *balancer, Wide *key, Problem *problem) {
    Scales *scales = &balancer->scales;
    const Progress progress = dealer_advance(&balancer->dealer, problem);
    bool admits = false;
    if (progress != PROGRESS_FOUND)
        return progress;
    dealer_show(&balancer->dealer, balancer->object);
    if (!key)
        return PROGRESS_FOUND;
    scales_load(scales, balancer->object);
    if (!watch_work(balancer->quest.effort->watch, 4 * (int64_t)balancer->object->size, problem) ||
        !scales_key(scales, key, problem))
        return PROGRESS_FAILED;
    if (wide_less(*key, balancer->keys.low) || wide_less(balancer->keys.high, *key))
        return PROGRESS_PAUSED;
    if (!scales_meet_limits(scales, &admits, problem))
        return PROGRESS_FAILED;
    if (!admits)
        return PROGRESS_PAUSED;
    balancer->least_found = balancer->has_found ? wide_min(balancer->least_found, *key) : *key;
    balancer->has_found = true;
    return PROGRESS_FOUND;
}

bool balancer_start(Balancer *balancer, Problem *problem) {
    return start_dealing(balancer, balancer->finder.keys, problem);
}

Progress balancer_advance(Balancer *balancer, Problem *problem) {
    Wide key;
    return find_grouping(balancer, balancer->scales.goal->bounded ? &key : NULL, problem);
}

/* ---- As a Finder ---- */

/* Nothing can come before this grouping, so it need not wait for the rest of the band. */
static void stream_from_here(Balancer *balancer, Batch *batch) {
    batch->count = 0;
    batch->band.high = wide_plus(batch->band.low, -1);
    batch->has_crowd = balancer->is_waiting = true;
    lower_keys(balancer, batch->band.low);
}

static bool gather_groupings(Finder *finder, Batch *batch, Problem *problem) {
    Balancer *balancer = (Balancer *)finder;
    const int64_t spent_before = balancer->quest.effort->spent;
    const bool is_first_row = !balancer->has_found;
    if (!start_dealing(balancer, batch->band, problem))
        return false;
    while (!band_is_empty(batch->band)) {
        Wide key;
        const Progress progress = find_grouping(balancer, &key, problem);
        if (progress == PROGRESS_FAILED)
            return false;
        if (progress == PROGRESS_OVER)
            break;
        if (progress == PROGRESS_PAUSED)
            continue;
        if (is_first_row && wide_equal(key, batch->band.low))
            stream_from_here(balancer, batch);
        else if (batch_offer(batch, key, balancer->object, problem))
            lower_keys(balancer, batch->band.high);
        else
            return false;
    }
    finder->work = balancer->quest.effort->spent - spent_before;
    return effort_spend(balancer->quest.effort, WORK_BETWEEN_LOOKS / 100, problem);
}

static bool start_tied_groupings(Finder *finder, Wide key, Problem *problem) {
    Balancer *balancer = (Balancer *)finder;
    return balancer->is_waiting || start_dealing(balancer, (Band){key, key}, problem);
}

static Progress next_tied_grouping(Finder *finder, Object *object, int *kept, Problem *problem) {
    Balancer *balancer = (Balancer *)finder;
    const bool was_waiting = balancer->is_waiting;
    Wide key;
    (void)object; /* which is ours */
    *kept = 0;
    balancer->is_waiting = false;
    return was_waiting ? PROGRESS_FOUND : find_grouping(balancer, &key, problem);
}

/* About the least spread, if the groups' totals fell at random. */
static double likely_spread(const Squad *squad, double bits) {
    const Shape *shape = squad->shape;
    const Player *sorted = squad->by_weight.at;
    const double middle_half =
        (double)(sorted[shape->n - 1 - shape->n / 4].units - sorted[shape->n / 4].units);
    return middle_half * sqrt((double)shape->n / shape->k) * exp2(-bits / (shape->k - 1)) / 2;
}

static void survey_groupings(Balancer *balancer, bool is_weighed) {
    const Goal *goal = balancer->scales.goal;
    const Squad *squad = &balancer->quest.squad;
    Finder *finder = &balancer->finder;
    const Span spreads = dealer_survey(&balancer->dealer);
    if (spreads.low > spreads.high) {
        finder->keys = (Band){wide_of(1), wide_of(0)};
    } else if (is_weighed) {
        const Band keys = squad_keys(squad, spreads);
        const double bits = goal->space->family->estimate_bits(squad->shape);
        finder->keys =
            (Band){wide_max(finder->keys.low, keys.low), wide_min(finder->keys.high, keys.high)};
        finder->grain = squad_worth(squad, (double)(4 * squad->slack + 1));
        finder->first_width = squad_worth(squad, likely_spread(squad, bits));
    }
}

bool balancer_open(Balancer *balancer, Goal *goal, bool is_weighed, Effort *effort,
                   Problem *problem) {
    Quest *quest = &balancer->quest;
    Finder *finder = &balancer->finder;
    *finder = (Finder){gather_groupings, start_tied_groupings, next_tied_grouping, .grain = 1,
                       .least_wanted = 1};
    if (is_weighed) {
        finder->keys = spread_keys(goal);
        finder->is_real = goal->measures.at[0].weights.kind == WEIGHTS_REAL;
    }
    balancer->has_found = balancer->is_waiting = false;
    quest->effort = effort;
    if (!scales_open(&balancer->scales, goal, problem))
        return false;
    if (goal->space->shape.k < 2)
        return true;
    if (!squad_open(&quest->squad, goal, is_weighed, problem) ||
        !outlook_open(&quest->outlook, &quest->squad, problem) ||
        !failures_open(&quest->failures, &quest->squad, problem) ||
        !dealer_open(&balancer->dealer, quest, problem))
        return false;
    survey_groupings(balancer, is_weighed);
    return true;
}

void balancer_direct(Balancer *balancer, Course course, Object *object) {
    balancer->course = course;
    balancer->object = object;
}

void balancer_free(Balancer *balancer) {
    scales_free(&balancer->scales);
    squad_free(&balancer->quest.squad);
    outlook_free(&balancer->quest.outlook);
    failures_free(&balancer->quest.failures);
    dealer_free(&balancer->dealer);
}
