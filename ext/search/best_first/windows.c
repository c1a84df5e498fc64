#include "search/best_first/windows.h"

enum { WORK_PER_WINDOW = 200 };

/* How boldly windows grow. Each should cost a few times the last, so that all together cost little
 * more than the one that was needed. */
typedef struct Growth {
    double work_growth;
    double most_widening;
    double idle_widening; /* after a window that found nothing and cost no more than the last */
    unsigned wanted_per_reported;
} Growth;

static const Growth *growth_rule_of(const Oracle *oracle) {
    static const Growth bold = {3, 4, 8, 8};
    static const Growth wary = {4, 1.5, 3, 3};
    return oracle->least_wanted > 1 ? &bold : &wary; /* wary if each member costs its own search */
}

static void start_widening(BestFirst *best) {
    best->next_key = best->oracle->estimate.keys.low;
    best->width = fmax(best->oracle->estimate.first_width, best->oracle->estimate.grain);
    best->last_work = 0;
    pool_clear(best->oracle->query.pool);
}

void best_first_start(BestFirst *best, Oracle *oracle) {
    *best = (BestFirst){oracle, .stage = WINDOW_SERVING};
    start_widening(best);
}

static size_t wanted_after(const BestFirst *best, uint64_t reported) {
    const uint64_t wanted = LESSER(growth_rule_of(best->oracle)->wanted_per_reported * reported,
                                   best->oracle->query.pool->limit);
    return GREATER((size_t)wanted, best->oracle->least_wanted);
}

/* Supposes that work grows exponentially with the width, and members in proportion to it. */
static void choose_next_width(BestFirst *best, int64_t work) {
    const SolutionPool *pool = best->oracle->query.pool;
    const Growth *rule = growth_rule_of(best->oracle);
    const double growth = (double)work / (double)GREATER(best->last_work, 1);
    double widening = pool->count > 0 ? rule->most_widening : rule->idle_widening;
    if (best->last_work > 0 && growth > 1.2)
        widening = fmax(0.5, fmin(log(rule->work_growth) / log(growth), rule->most_widening));
    if (pool->count > 0) {
        const size_t wanted = wanted_after(best, best->reported + pool->count);
        widening = fmin(widening, 0.7 * (double)LESSER(wanted, pool->limit) / (double)pool->count);
    }
    const double width =
        wide_range_is_empty(pool->window) ? 0 : keys_width(pool->window, pool->is_real);
    best->width = fmax(fmin(pool->is_real ? width * widening : ceil(width * widening), DBL_MAX),
                       best->oracle->estimate.grain);
    best->last_work = work;
}

static bool start_window(BestFirst *best, Error *error) {
    Oracle *oracle = best->oracle;
    const bool is_real = oracle->query.objective->is_real;
    WideRange window = keys_from(best->next_key, best->width, is_real);
    window.high = wide_min(window.high, oracle->estimate.keys.high);
    if (best->has_cutoff && wide_range_holds(window, best->cutoff))
        window.high = best->cutoff;
    pool_start(oracle->query.pool, window, is_real, wanted_after(best, best->reported));
    best->stage = WINDOW_FILLING;
    best->spent_before = oracle->query.clock->spent;
    work_count(oracle->query.clock, "best_first.windows", 1);
    return oracle->kind->start_window(oracle, error);
}

bool best_first_cut_off(BestFirst *best, Wide key, Error *error) {
    SolutionPool *pool = best->oracle->query.pool;
    best->has_cutoff = true;
    best->cutoff = key;
    return best->stage != WINDOW_FILLING || !wide_range_holds(pool->window, key) ||
           pool_cut_off(pool, key, error);
}

static bool finish_window(BestFirst *best, Error *error) {
    const Query *query = &best->oracle->query;
    SolutionPool *pool = query->pool;
    const int64_t work = query->clock->spent - best->spent_before;
    best->stage = WINDOW_SERVING;
    if (wide_less(best->next_key, best->oracle->estimate.keys.low)) {
        start_widening(best);
    } else {
        if (!pool_sort(pool, error))
            return false;
        best->next_key = wide_plus(pool->window.high, 1);
        best->has_many_ties = pool->has_many_ties;
        choose_next_width(best, work);
    }
    return work_spend(query->clock, WORK_PER_WINDOW, error);
}

static Progress stream_ties(BestFirst *best, int *kept, Error *error) {
    const Progress progress = best->oracle->kind->next_in_order(best->oracle, kept, error);
    best->reported += progress == PROGRESS_FOUND;
    if (progress != PROGRESS_OVER)
        return progress;
    best->stage = WINDOW_SERVING;
    best->has_many_ties = false;
    best->next_key = wide_plus(best->next_key, 1);
    pool_clear(best->oracle->query.pool);
    return PROGRESS_PAUSED;
}

/* A model that limits sharing has gained constraints since the pool was filled. */
static Progress check_served(BestFirst *best, Error *error) {
    const Query *query = &best->oracle->query;
    bool admits = true;
    if (model_limits_sharing(query->model) &&
        !(model_admits(query->model, query->object, &admits, error) &&
          poll_interrupt(query->clock->poll, query->model->rows.entry_count, error)))
        return PROGRESS_FAILED;
    best->reported += admits;
    return admits ? PROGRESS_FOUND : PROGRESS_PAUSED;
}

Progress best_first_advance(BestFirst *best, int *kept, Error *error) {
    Oracle *oracle = best->oracle;
    if (best->stage == WINDOW_STREAMING_TIES)
        return stream_ties(best, kept, error);
    *kept = 0;
    if (best->stage == WINDOW_FILLING) {
        const Progress progress = oracle->kind->fill_window(oracle, error);
        ASSERT(progress != PROGRESS_FOUND);
        return progress == PROGRESS_OVER ? pause_unless_failed(finish_window(best, error))
                                         : progress;
    }
    if (pool_serve(oracle->query.pool, oracle->query.object))
        return check_served(best, error);
    if (best->has_many_ties) {
        best->stage = WINDOW_STREAMING_TIES;
        return pause_unless_failed(oracle->kind->start_in_order(oracle, &best->next_key, error));
    }
    if (wide_less(oracle->estimate.keys.high, best->next_key))
        return PROGRESS_OVER;
    return pause_unless_failed(start_window(best, error));
}
