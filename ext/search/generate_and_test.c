#include "search/generate_and_test.h"

enum { WORK_BEFORE_PROBING = 400000, WORK_PER_MISS = 20, WORK_PER_JUMP = 100 };

static bool rewind_scan(GenerateAndTest *sieve, Error *error) {
    sieve->is_fresh = true;
    return scan_start(sieve->scan, sieve->scan->space, sieve->scan->object, error);
}

bool sieve_start(GenerateAndTest *sieve, Scan *scan, Model *model, SolutionPool *pool,
                 Error *error) {
    sieve->scan = scan;
    sieve->model = model;
    sieve->pool = pool;
    sieve->scout = sieve->balancer || model->space->family->picking != PICKING_NONE ? SCOUT_WAITING
                                                                                    : SCOUT_DONE;
    sieve->wasted = 0;
    return rewind_scan(sieve, error);
}

static bool send_scout(GenerateAndTest *sieve, Error *error) {
    Model *model = sieve->model;
    sieve->scout = SCOUT_OUT;
    sieve->spent_before = sieve->pool->clock->spent;
    if (!object_reserve(&sieve->scouted, model->space->longest, error))
        return false;
    if (sieve->balancer) {
        balancer_direct(sieve->balancer, (LexInterval){0}, &sieve->scouted.object);
        return balancer_start(sieve->balancer, error);
    }
    if (!model_ready(model, false, error))
        return false;
    sieve->scan->is_over = model->is_infeasible;
    if (model->is_infeasible)
        return true;
    portfolio_open(&sieve->in_order->portfolio, model, SIDES_NONE, sieve->pool->clock);
    return in_order_start(sieve->in_order, interval_of(model->space->family->orderings[0]),
                          sieve->pool, &sieve->scouted.object, error);
}

static bool scout_ahead(GenerateAndTest *sieve, Error *error) {
    const int64_t share = sieve->wasted - WORK_BEFORE_PROBING;
    if (sieve->scout == SCOUT_WAITING && share > 0 && !send_scout(sieve, error))
        return false;
    while (sieve->scout == SCOUT_OUT && !sieve->scan->is_over &&
           sieve->pool->clock->spent - sieve->spent_before < share) {
        int kept = 0;
        const Progress progress = sieve->balancer ? balancer_advance(sieve->balancer, error)
                                                  : in_order_advance(sieve->in_order, &kept, error);
        if (progress == PROGRESS_FAILED)
            return false;
        sieve->scan->is_over = progress == PROGRESS_OVER;
        if (progress == PROGRESS_FOUND)
            sieve->scout = SCOUT_DONE;
    }
    return true;
}

/* Unranking takes time in the square of the size, when ranks are big. */
static bool note_passed_row(GenerateAndTest *sieve, Error *error) {
    const int64_t size = sieve->model->space->longest;
    const int64_t work = sieve->scan->mode == SCAN_STEPPING ? size : size * (WORK_PER_JUMP + size);
    sieve->wasted += WORK_PER_MISS + work;
    return poll_interrupt(sieve->pool->clock->poll, WORK_PER_MISS + work, error);
}

static bool judge_row(GenerateAndTest *sieve, bool *admits, Error *error) {
    if (!sieve->balancer)
        return model_admits(sieve->model, sieve->scan->object, admits, error);
    Groups *scales = &sieve->balancer->scales;
    scales_load(scales, sieve->scan->object);
    *admits = scales_meet_quotas(scales);
    return !*admits || scales_meet_limits(scales, admits, error);
}

bool sieve_next(GenerateAndTest *sieve, Error *error) {
    Scan *scan = sieve->scan;
    for (;; sieve->is_fresh = false) {
        bool admits = false;
        if (!sieve->is_fresh && !scan->is_over)
            scan_next(scan);
        scan->quick_until = 0;
        if (scan->is_over)
            return true;
        if (!judge_row(sieve, &admits, error))
            return false;
        if (admits) {
            sieve->is_fresh = false;
            sieve->scout = SCOUT_DONE;
            return true;
        }
        if (!note_passed_row(sieve, error) ||
            (sieve->scout != SCOUT_DONE && !scout_ahead(sieve, error)))
            return false;
    }
}

/* ---- As a Oracle ---- */

static bool next_with_key(GenerateAndTest *sieve, Wide *key, Error *error) {
    if (!sieve_next(sieve, error) || !note_passed_row(sieve, error))
        return false;
    return sieve->scan->is_over ||
           (sieve->balancer ? scales_key(&sieve->balancer->scales, key, error)
                            : objective_key(sieve->objective, sieve->scan->object, key, error));
}

static bool gather_sifted(Oracle *oracle, SolutionPool *pool, Error *error) {
    GenerateAndTest *sieve = (GenerateAndTest *)oracle;
    Wide highest = pool->band.low;
    Wide key = highest;
    if (!rewind_scan(sieve, error))
        return false;
    while (next_with_key(sieve, &key, error)) {
        if (sieve->scan->is_over) {
            oracle->keys.high = highest;
            return true;
        }
        highest = wide_max(highest, key);
        if (!pool_offer(pool, key, sieve->scan->object, error))
            return false;
    }
    return false;
}

static bool start_tied_sifted(Oracle *oracle, Wide key, Error *error) {
    GenerateAndTest *sieve = (GenerateAndTest *)oracle;
    sieve->tied_key = key;
    return rewind_scan(sieve, error);
}

static Progress next_tied_sifted(Oracle *oracle, Object *object, int *kept, Error *error) {
    GenerateAndTest *sieve = (GenerateAndTest *)oracle;
    Wide key = sieve->tied_key;
    (void)object; /* which is the scan's */
    *kept = 0;
    if (!next_with_key(sieve, &key, error))
        return PROGRESS_FAILED;
    if (sieve->scan->is_over)
        return PROGRESS_OVER;
    return wide_equal(key, sieve->tied_key) ? PROGRESS_FOUND : PROGRESS_PAUSED;
}

void sieve_sort_by(GenerateAndTest *sieve, const Objective *objective) {
    Oracle *oracle = &sieve->oracle;
    sieve->objective = objective;
    sieve->scout = SCOUT_DONE; /* the pool is taken */
    if (sieve->balancer)
        *oracle = sieve->balancer->oracle;
    else
        objective_survey(objective, oracle);
    *oracle = (Oracle){gather_sifted,          start_tied_sifted,          next_tied_sifted,
                       .keys = oracle->keys,   .is_real = oracle->is_real, .grain = oracle->grain,
                       .first_width = DBL_MAX, .least_wanted = SIZE_MAX};
}

void sieve_free(GenerateAndTest *sieve) {
    RELEASE(sieve->scouted.memory);
}
