#include "search/best.h"

/* How boldly bands grow. Each should cost a few times the last, so that all together cost little
 * more than the one that was needed. */
typedef struct Pace {
    double work_growth;
    double most_widening;
    double idle_widening; /* after a band that found nothing and cost no more than the last */
    unsigned wanted_per_reported;
} Pace;

static const Pace *pace_of(const Finder *finder) {
    static const Pace bold = {3, 4, 8, 8};
    static const Pace wary = {4, 1.5, 3, 3};
    return finder->least_wanted > 1 ? &bold : &wary; /* where each member has to be paid for */
}

static void start_widening(Best *best) {
    best->next_key = best->finder->keys.low;
    best->width = fmax(best->finder->first_width, best->finder->grain);
    best->last_work = 0;
}

void best_start(Best *best, Finder *finder, Batch *batch) {
    *best = (Best){.finder = finder, .batch = batch};
    batch->count = batch->served = 0;
    start_widening(best);
}

static size_t wanted_after(const Best *best, uint64_t reported) {
    const uint64_t wanted =
        LESSER(pace_of(best->finder)->wanted_per_reported * reported, best->batch->limit);
    return GREATER((size_t)wanted, best->finder->least_wanted);
}

/* Supposes that work grows exponentially with the width, and members in proportion to it. */
static void choose_next_width(Best *best) {
    const Batch *batch = best->batch;
    const Finder *finder = best->finder;
    const Pace *pace = pace_of(finder);
    const double growth = (double)finder->work / (double)GREATER(best->last_work, 1);
    double widening = batch->count > 0 ? pace->most_widening : pace->idle_widening;
    if (best->last_work > 0 && growth > 1.2)
        widening = fmax(0.5, fmin(log(pace->work_growth) / log(growth), pace->most_widening));
    if (batch->count > 0) {
        const size_t wanted = wanted_after(best, best->reported + batch->count);
        widening =
            fmin(widening, 0.7 * (double)LESSER(wanted, batch->limit) / (double)batch->count);
    }
    const double width = band_is_empty(batch->band) ? 0 : band_width(batch->band, finder->is_real);
    best->width = fmax(fmin(finder->is_real ? width * widening : ceil(width * widening), DBL_MAX),
                       finder->grain);
    best->last_work = finder->work;
}

static bool gather_next_band(Best *best, Problem *problem) {
    Finder *finder = best->finder;
    Batch *batch = best->batch;
    Band band = band_from(best->next_key, best->width, finder->is_real);
    band.high = wide_min(band.high, finder->keys.high);
    batch_start(batch, band, finder->is_real, wanted_after(best, best->reported));
    if (!finder->gather(finder, batch, problem))
        return false;
    if (wide_less(band.low, finder->keys.low)) {
        batch->count = 0;
        start_widening(best);
        return true;
    }
    if (!batch_sort(batch, problem))
        return false;
    best->next_key = wide_plus(batch->band.high, 1);
    best->has_crowd = batch->has_crowd;
    choose_next_width(best);
    return true;
}

static Progress find_next(Best *best, Object *object, int *kept, Problem *problem) {
    Finder *finder = best->finder;
    for (;;) {
        if (best->is_in_crowd) {
            const Progress progress = finder->next_tie(finder, object, kept, problem);
            if (progress == PROGRESS_PAUSED)
                continue;
            if (progress != PROGRESS_OVER)
                return progress;
            best->is_in_crowd = best->has_crowd = false;
            best->batch->count = best->batch->served = 0;
            best->next_key = wide_plus(best->next_key, 1);
        } else if (batch_serve(best->batch, object)) {
            *kept = 0;
            return PROGRESS_FOUND;
        } else if (best->has_crowd) {
            best->is_in_crowd = true;
            *kept = 0;
            if (!finder->start_ties(finder, best->next_key, problem))
                return PROGRESS_FAILED;
        } else if (wide_less(finder->keys.high, best->next_key)) {
            return PROGRESS_OVER;
        } else if (!gather_next_band(best, problem)) {
            return PROGRESS_FAILED;
        }
    }
}

Progress best_next(Best *best, Object *object, int *kept, Problem *problem) {
    const Progress progress = find_next(best, object, kept, problem);
    best->reported++;
    return progress;
}
