#include "search/sieve.h"

enum { WORK_BEFORE_SCOUTING = 400000, WORK_PER_MISS = 20, WORK_PER_JUMP = 100 };

static bool rewind_walk(Sieve *sieve, Problem *problem) {
    sieve->is_fresh = true;
    return walk_start(sieve->walk, sieve->walk->space, sieve->walk->object, problem);
}

bool sieve_start(Sieve *sieve, Walk *walk, Goal *goal, Batch *batch, Problem *problem) {
    sieve->walk = walk;
    sieve->goal = goal;
    sieve->batch = batch;
    sieve->scout = sieve->balancer || goal->space->family->picking != PICKING_NONE ? SCOUT_WAITING
                                                                                   : SCOUT_DONE;
    sieve->wasted = 0;
    return rewind_walk(sieve, problem);
}

static bool send_scout(Sieve *sieve, Problem *problem) {
    Goal *goal = sieve->goal;
    sieve->scout = SCOUT_OUT;
    sieve->spent_before = sieve->batch->effort->spent;
    if (!object_reserve(&sieve->scouted, goal->space->longest, problem))
        return false;
    if (sieve->balancer) {
        balancer_direct(sieve->balancer, (Course){0}, &sieve->scouted.object);
        return balancer_start(sieve->balancer, problem);
    }
    if (!goal_ready(goal, false, problem))
        return false;
    sieve->walk->is_over = goal->is_hopeless;
    if (goal->is_hopeless)
        return true;
    race_open(&sieve->matcher->race, goal, LEANING_NONE, sieve->batch->effort);
    return matcher_start(sieve->matcher, course_of(goal->space->family->orderings[0]), sieve->batch,
                         &sieve->scouted.object, problem);
}

static bool scout_ahead(Sieve *sieve, Problem *problem) {
    const int64_t share = sieve->wasted - WORK_BEFORE_SCOUTING;
    if (sieve->scout == SCOUT_WAITING && share > 0 && !send_scout(sieve, problem))
        return false;
    while (sieve->scout == SCOUT_OUT && !sieve->walk->is_over &&
           sieve->batch->effort->spent - sieve->spent_before < share) {
        int kept = 0;
        const Progress progress = sieve->balancer ? balancer_advance(sieve->balancer, problem)
                                                  : matcher_advance(sieve->matcher, &kept, problem);
        if (progress == PROGRESS_FAILED)
            return false;
        sieve->walk->is_over = progress == PROGRESS_OVER;
        if (progress == PROGRESS_FOUND)
            sieve->scout = SCOUT_DONE;
    }
    return true;
}

/* Unranking takes time in the square of the size, when ranks are big. */
static bool note_passed_row(Sieve *sieve, Problem *problem) {
    const int64_t size = sieve->goal->space->longest;
    const int64_t work = sieve->walk->mode == WALK_STEPPING ? size : size * (WORK_PER_JUMP + size);
    sieve->wasted += WORK_PER_MISS + work;
    return watch_work(sieve->batch->effort->watch, WORK_PER_MISS + work, problem);
}

static bool judge_row(Sieve *sieve, bool *admits, Problem *problem) {
    if (!sieve->balancer)
        return goal_admits(sieve->goal, sieve->walk->object, admits, problem);
    Scales *scales = &sieve->balancer->scales;
    scales_load(scales, sieve->walk->object);
    *admits = scales_meet_quotas(scales);
    return !*admits || scales_meet_limits(scales, admits, problem);
}

bool sieve_next(Sieve *sieve, Problem *problem) {
    Walk *walk = sieve->walk;
    for (;; sieve->is_fresh = false) {
        bool admits = false;
        if (!sieve->is_fresh && !walk->is_over)
            walk_next(walk);
        walk->quick_until = 0;
        if (walk->is_over)
            return true;
        if (!judge_row(sieve, &admits, problem))
            return false;
        if (admits) {
            sieve->is_fresh = false;
            sieve->scout = SCOUT_DONE;
            return true;
        }
        if (!note_passed_row(sieve, problem) ||
            (sieve->scout != SCOUT_DONE && !scout_ahead(sieve, problem)))
            return false;
    }
}

/* ---- As a Finder ---- */

static bool next_with_key(Sieve *sieve, Wide *key, Problem *problem) {
    if (!sieve_next(sieve, problem) || !note_passed_row(sieve, problem))
        return false;
    return sieve->walk->is_over ||
           (sieve->balancer ? scales_key(&sieve->balancer->scales, key, problem)
                            : merit_key(sieve->merit, sieve->walk->object, key, problem));
}

static bool gather_sifted(Finder *finder, Batch *batch, Problem *problem) {
    Sieve *sieve = (Sieve *)finder;
    Wide highest = batch->band.low;
    Wide key = highest;
    if (!rewind_walk(sieve, problem))
        return false;
    while (next_with_key(sieve, &key, problem)) {
        if (sieve->walk->is_over) {
            finder->keys.high = highest;
            return true;
        }
        highest = wide_max(highest, key);
        if (!batch_offer(batch, key, sieve->walk->object, problem))
            return false;
    }
    return false;
}

static bool start_tied_sifted(Finder *finder, Wide key, Problem *problem) {
    Sieve *sieve = (Sieve *)finder;
    sieve->tied_key = key;
    return rewind_walk(sieve, problem);
}

static Progress next_tied_sifted(Finder *finder, Object *object, int *kept, Problem *problem) {
    Sieve *sieve = (Sieve *)finder;
    Wide key = sieve->tied_key;
    (void)object; /* which is the walk's */
    *kept = 0;
    if (!next_with_key(sieve, &key, problem))
        return PROGRESS_FAILED;
    if (sieve->walk->is_over)
        return PROGRESS_OVER;
    return wide_equal(key, sieve->tied_key) ? PROGRESS_FOUND : PROGRESS_PAUSED;
}

void sieve_sort_by(Sieve *sieve, const Merit *merit) {
    Finder *finder = &sieve->finder;
    sieve->merit = merit;
    sieve->scout = SCOUT_DONE; /* the batch is taken */
    if (sieve->balancer)
        *finder = sieve->balancer->finder;
    else
        merit_survey(merit, finder);
    *finder = (Finder){gather_sifted,          start_tied_sifted,          next_tied_sifted,
                       .keys = finder->keys,   .is_real = finder->is_real, .grain = finder->grain,
                       .first_width = DBL_MAX, .least_wanted = SIZE_MAX};
}

void sieve_free(Sieve *sieve) {
    RELEASE(sieve->scouted.memory);
}
