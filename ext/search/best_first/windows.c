#include "search/best_first/windows.h"

/* How boldly bands grow. Each should cost a few times the last, so that all together cost little
 * more than the one that was needed. */
typedef struct Pace {
    double work_growth;
    double most_widening;
    double idle_widening; /* after a band that found nothing and cost no more than the last */
    unsigned wanted_per_reported;
} Pace;

static const Pace *pace_of(const Oracle *oracle) {
    static const Pace bold = {3, 4, 8, 8};
    static const Pace wary = {4, 1.5, 3, 3};
    return oracle->least_wanted > 1 ? &bold : &wary; /* where each member has to be paid for */
}

static void start_widening(BestFirst *best) {
    best->next_key = best->oracle->keys.low;
    best->width = fmax(best->oracle->first_width, best->oracle->grain);
    best->last_work = 0;
}

void best_first_start(BestFirst *best, Oracle *oracle, SolutionPool *pool) {
    *best = (BestFirst){.oracle = oracle, .pool = pool};
    pool->count = pool->served = 0;
    start_widening(best);
}

static size_t wanted_after(const BestFirst *best, uint64_t reported) {
    const uint64_t wanted =
        LESSER(pace_of(best->oracle)->wanted_per_reported * reported, best->pool->limit);
    return GREATER((size_t)wanted, best->oracle->least_wanted);
}

/* Supposes that work grows exponentially with the width, and members in proportion to it. */
static void choose_next_width(BestFirst *best) {
    const SolutionPool *pool = best->pool;
    const Oracle *oracle = best->oracle;
    const Pace *pace = pace_of(oracle);
    const double growth = (double)oracle->work / (double)GREATER(best->last_work, 1);
    double widening = pool->count > 0 ? pace->most_widening : pace->idle_widening;
    if (best->last_work > 0 && growth > 1.2)
        widening = fmax(0.5, fmin(log(pace->work_growth) / log(growth), pace->most_widening));
    if (pool->count > 0) {
        const size_t wanted = wanted_after(best, best->reported + pool->count);
        widening = fmin(widening, 0.7 * (double)LESSER(wanted, pool->limit) / (double)pool->count);
    }
    const double width =
        wide_range_is_empty(pool->band) ? 0 : keys_width(pool->band, oracle->is_real);
    best->width = fmax(fmin(oracle->is_real ? width * widening : ceil(width * widening), DBL_MAX),
                       oracle->grain);
    best->last_work = oracle->work;
}

static bool gather_next_band(BestFirst *best, Error *error) {
    Oracle *oracle = best->oracle;
    SolutionPool *pool = best->pool;
    WideRange band = keys_from(best->next_key, best->width, oracle->is_real);
    band.high = wide_min(band.high, oracle->keys.high);
    pool_start(pool, band, oracle->is_real, wanted_after(best, best->reported));
    if (!oracle->gather(oracle, pool, error))
        return false;
    if (wide_less(band.low, oracle->keys.low)) {
        pool->count = 0;
        start_widening(best);
        return true;
    }
    if (!pool_sort(pool, error))
        return false;
    best->next_key = wide_plus(pool->band.high, 1);
    best->has_ties = pool->has_ties;
    choose_next_width(best);
    return true;
}

static Progress find_next(BestFirst *best, Object *object, int *kept, Error *error) {
    Oracle *oracle = best->oracle;
    for (;;) {
        if (best->is_in_ties) {
            const Progress progress = oracle->next_tie(oracle, object, kept, error);
            if (progress == PROGRESS_PAUSED)
                continue;
            if (progress != PROGRESS_OVER)
                return progress;
            best->is_in_ties = best->has_ties = false;
            best->pool->count = best->pool->served = 0;
            best->next_key = wide_plus(best->next_key, 1);
        } else if (pool_serve(best->pool, object)) {
            *kept = 0;
            return PROGRESS_FOUND;
        } else if (best->has_ties) {
            best->is_in_ties = true;
            *kept = 0;
            if (!oracle->start_ties(oracle, best->next_key, error))
                return PROGRESS_FAILED;
        } else if (wide_less(oracle->keys.high, best->next_key)) {
            return PROGRESS_OVER;
        } else if (!gather_next_band(best, error)) {
            return PROGRESS_FAILED;
        }
    }
}

Progress best_first_next(BestFirst *best, Object *object, int *kept, Error *error) {
    const Progress progress = find_next(best, object, kept, error);
    best->reported++;
    return progress;
}
