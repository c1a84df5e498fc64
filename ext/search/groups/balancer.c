#include "search/groups/balancer.h"

enum { WORK_PER_WEIGHED_ITEM = 4 };

#define NO_KEYS ((Band){{0, 1}, {0, 0}})

static Effort *balancer_effort(const Balancer *balancer) {
    return balancer->tandem.quest.effort;
}

/* A floor weakens what is learnt from failures, and is no help if nothing lies below it. */
static bool start_dealing(Balancer *balancer, Band keys, Problem *problem) {
    Span spreads = squad_spreads(&balancer->tandem.quest.squad, keys);
    const bool may_lie_below = balancer->scales.goal->measures.at[0].floor.is_set ||
                               (balancer->has_best && wide_less(balancer->best_key, keys.low));
    if (!may_lie_below && spreads.low <= spreads.high)
        spreads.low = 0;
    balancer->keys = keys;
    balancer->is_waiting = false;
    return tandem_start(&balancer->tandem, balancer->course, spreads, problem);
}

static void lower_keys(Balancer *balancer, Wide high) {
    Tandem *tandem = &balancer->tandem;
    balancer->keys.high = high;
    tandem_lower_ceiling(tandem, squad_spreads(&tandem->quest.squad, balancer->keys).high);
}

static bool is_found_in_order(const Balancer *balancer) {
    return balancer->tandem.finder == &balancer->tandem.ranked;
}

/* `key` is set if the weights are read. */
static Progress find_grouping(Balancer *balancer, bool in_any_order, Wide *key, Problem *problem) {
    Scales *scales = &balancer->scales;
    const Progress progress = tandem_advance(&balancer->tandem, problem);
    bool admits = false;
    if (progress != PROGRESS_FOUND)
        return progress;
    if (!in_any_order && !is_found_in_order(balancer))
        return PROGRESS_PAUSED;
    dealer_show(balancer->tandem.finder, balancer->object);
    if (!balancer->is_weighed)
        return PROGRESS_FOUND;
    scales_load(scales, balancer->object);
    if (!effort_spend(balancer_effort(balancer),
                      WORK_PER_WEIGHED_ITEM * (int64_t)balancer->object->size, problem) ||
        !scales_key(scales, key, problem))
        return PROGRESS_FAILED;
    if (wide_less(*key, balancer->keys.low) || wide_less(balancer->keys.high, *key))
        return PROGRESS_PAUSED;
    if (!scales_meet_limits(scales, &admits, problem))
        return PROGRESS_FAILED;
    return admits ? PROGRESS_FOUND : PROGRESS_PAUSED;
}

bool balancer_start(Balancer *balancer, Problem *problem) {
    return start_dealing(balancer, balancer->finder.keys, problem);
}

Progress balancer_advance(Balancer *balancer, Problem *problem) {
    Wide key;
    return find_grouping(balancer, false, &key, problem);
}

/* ---- As a Finder ---- */

/* Most readers want one row. So this only looks for the best key, and has its ties streamed. */
static bool find_best_key(Balancer *balancer, Batch *batch, Problem *problem) {
    const bool is_whole = !balancer->course.low && !balancer->course.high;
    Progress progress = PROGRESS_PAUSED;
    while (progress != PROGRESS_OVER && !balancer->is_waiting) {
        progress = find_grouping(balancer, is_whole, &balancer->best_key, problem);
        if (progress == PROGRESS_FAILED)
            return false;
        if (progress != PROGRESS_FOUND)
            continue;
        const bool is_unbeatable = wide_equal(balancer->best_key, batch->band.low);
        batch->band.high = wide_plus(balancer->best_key, -1);
        batch->has_crowd = true;
        lower_keys(balancer, is_unbeatable ? balancer->best_key : batch->band.high);
        balancer->is_waiting = is_unbeatable && is_found_in_order(balancer);
    }
    balancer->has_best = batch->has_crowd;
    balancer->best_key = wide_plus(batch->band.high, 1);
    return true;
}

static bool fill_batch(Balancer *balancer, Batch *batch, Problem *problem) {
    while (!band_is_empty(batch->band)) {
        Wide key = batch->band.low;
        const Progress progress = find_grouping(balancer, false, &key, problem);
        if (progress == PROGRESS_PAUSED)
            continue;
        if (progress != PROGRESS_FOUND)
            return progress == PROGRESS_OVER;
        if (!batch_offer(batch, key, balancer->object, problem))
            return false;
        lower_keys(balancer, batch->band.high);
    }
    return true;
}

static bool gather_groupings(Finder *finder, Batch *batch, Problem *problem) {
    Balancer *balancer = (Balancer *)finder;
    Effort *effort = balancer_effort(balancer);
    const int64_t spent_before = effort->spent;
    if (!start_dealing(balancer, batch->band, problem) ||
        !(balancer->has_best ? fill_batch : find_best_key)(balancer, batch, problem))
        return false;
    finder->work = effort->spent - spent_before;
    return effort_spend(effort, WORK_BETWEEN_LOOKS / 100, problem);
}

static bool start_tied_groupings(Finder *finder, Wide key, Problem *problem) {
    Balancer *balancer = (Balancer *)finder;
    return balancer->is_waiting || start_dealing(balancer, (Band){key, key}, problem);
}

static Progress next_tied_grouping(Finder *finder, Object *object, int *kept, Problem *problem) {
    Balancer *balancer = (Balancer *)finder;
    const bool was_waiting = balancer->is_waiting;
    (void)object; /* which is ours */
    *kept = 0;
    balancer->is_waiting = false;
    return was_waiting ? PROGRESS_FOUND : balancer_advance(balancer, problem);
}

/* ---- Opening ---- */

/* About the least spread, if the groups' totals fell at random. */
static double likely_spread(const Squad *squad, double bits) {
    const Shape *shape = squad->shape;
    const Player *sorted = squad->by_weight.at;
    const Element quarter = shape->n / 4;
    const double middle_half =
        (double)(sorted[shape->n - 1 - quarter].units - sorted[quarter].units);
    return middle_half * sqrt((double)shape->n / shape->k) * exp2(-bits / (shape->k - 1)) / 2;
}

static void survey_groupings(Balancer *balancer) {
    const Squad *squad = &balancer->tandem.quest.squad;
    Finder *finder = &balancer->finder;
    const Span spreads = dealer_survey(&balancer->tandem.ranked);
    if (spreads.low > spreads.high) {
        finder->keys = NO_KEYS;
    } else if (balancer->is_weighed) {
        const Band keys = squad_keys(squad, spreads);
        const double bits = balancer->scales.goal->space->family->estimate_bits(squad->shape);
        finder->keys =
            (Band){wide_max(finder->keys.low, keys.low), wide_min(finder->keys.high, keys.high)};
        finder->first_width = squad_worth(squad, likely_spread(squad, bits));
        finder->grain =
            fmax(squad_worth(squad, (double)(4 * squad->slack + 1)), finder->first_width / 8);
    }
}

bool balancer_open(Balancer *balancer, Goal *goal, bool is_weighed, Effort *effort,
                   Problem *problem) {
    Finder *finder = &balancer->finder;
    *finder = (Finder){gather_groupings, start_tied_groupings, next_tied_grouping, .grain = 1,
                       .least_wanted = 1};
    if (is_weighed) {
        finder->keys = spread_keys(goal);
        finder->is_real = goal->measures.at[0].weights.kind == WEIGHTS_REAL;
    }
    balancer->is_weighed = is_weighed;
    balancer->has_best = balancer->is_waiting = false;
    if (!scales_open(&balancer->scales, goal, problem))
        return false;
    if (goal->space->shape.k < 2)
        return true;
    if (!tandem_open(&balancer->tandem, goal, is_weighed, effort, problem))
        return false;
    survey_groupings(balancer);
    return true;
}

bool balancer_try_quotas(Balancer *balancer, Problem *problem) {
    const Goal *goal = balancer->scales.goal;
    Tandem *tandem = &balancer->tandem;
    Effort *effort = balancer_effort(balancer);
    Progress progress = PROGRESS_PAUSED;
    if (!balancer->is_weighed || goal->quotas.count == 0)
        return true;
    if (!tandem_open(tandem, goal, false, effort, problem) ||
        !tandem_start(tandem, (Course){0}, (Span){0, 0}, problem))
        return false;
    while (progress == PROGRESS_PAUSED)
        progress = tandem_advance(tandem, problem);
    if (progress == PROGRESS_OVER)
        balancer->finder.keys = NO_KEYS;
    return progress != PROGRESS_FAILED && tandem_open(tandem, goal, true, effort, problem);
}

void balancer_direct(Balancer *balancer, Course course, Object *object) {
    balancer->course = course;
    balancer->object = object;
}

void balancer_free(Balancer *balancer) {
    scales_free(&balancer->scales);
    tandem_free(&balancer->tandem);
}
