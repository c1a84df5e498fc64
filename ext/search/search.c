#include "search/search.h"

/* A family of up to 2^this members is sorted in a pass or two, keeping its own order of ties. */
enum { SIFTED_BITS = 20 };

bool search_is_needed(const Model *model, const Order *order) {
    const Space *space = model->space;
    const bool bounds_size =
        model->sizes.low > space->sizes.low || model->sizes.high < space->sizes.high;
    return model_sifts(model) || order->sense != SENSE_NONE ||
           (bounds_size && interval_applies(space->ordering));
}

/* The ordering in which to search, or NULL to sift the scan. */
static const Ordering *ordering_to_search(const Scan *scan, const Order *order) {
    const Selection *selection = &scan->selection;
    const Space *space = scan->space;
    const bool is_one_row =
        selection->has_high && number_compare(&selection->low, &selection->high) == 0;
    const bool is_one_group = family_has_spread(space->family) && space->shape.k < 2;
    if (selection->is_listed || is_one_row || is_one_group)
        return NULL;
    if (search_can_prune(space->family, space->ordering) && !selection->is_shuffled)
        return space->ordering;
    const bool is_whole = !selection->has_high && number_is_zero(&selection->low);
    const bool lex_will_do = order->sense != SENSE_NONE && !order->ties_by_rank && is_whole &&
                             space->family->estimate_bits(&space->shape) > SIFTED_BITS;
    return lex_will_do ? space->family->orderings[0] : NULL;
}

static bool start_sifting(Search *search, Model *model, bool is_ordered, Error *error) {
    search->method = is_ordered ? METHOD_BEST_FIRST : METHOD_SIFTING;
    search->sieve.in_order = &search->in_order;
    search->sieve.balancer = family_has_spread(model->space->family) ? &search->balancer : NULL;
    if (!sieve_start(&search->sieve, search->scan, model, &search->pool, error))
        return false;
    if (is_ordered) {
        sieve_sort_by(&search->sieve, &search->objective);
        best_first_start(&search->best, &search->sieve.oracle, &search->pool);
    }
    return true;
}

static bool start_balancing(Search *search, LexInterval interval, bool is_ordered, Error *error) {
    search->method = is_ordered ? METHOD_BEST_FIRST : METHOD_DEALING;
    balancer_direct(&search->balancer, interval, search->scan->object);
    if (!interval.low && !interval.high && !balancer_try_quotas(&search->balancer, error))
        return false;
    if (is_ordered)
        best_first_start(&search->best, &search->balancer.oracle, &search->pool);
    return is_ordered || balancer_start(&search->balancer, error);
}

static bool start_searching(Search *search, Model *model, const Ordering *ordering, bool is_ordered,
                            Error *error) {
    Scan *scan = search->scan;
    const Object *ends[2];
    if (!scan_find_ends(scan, search->ends, ends, error))
        return false;
    if (scan->is_over)
        return true;
    LexInterval interval = interval_of(ordering);
    interval.backwards = scan->selection.backwards;
    interval.low = ends[0];
    interval.high = ends[1];
    if (family_has_spread(model->space->family))
        return start_balancing(search, interval, is_ordered, error);
    search->method = is_ordered ? METHOD_BEST_FIRST : METHOD_MATCHING;
    if (is_ordered) {
        if (!picks_open(&search->picks, &search->objective, &search->in_order, &search->pool,
                        interval, scan->object, error))
            return false;
        best_first_start(&search->best, &search->picks.oracle, &search->pool);
        return true;
    }
    portfolio_open(&search->in_order.portfolio, model, SIDES_NONE, &search->clock);
    return in_order_start(&search->in_order, interval, &search->pool, scan->object, error);
}

/* May find the model hopeless. */
static bool ready_to_choose(Search *search, Model *model, const Order *order, bool is_searched,
                            Error *error) {
    const bool is_ordered = order->sense != SENSE_NONE;
    if (family_has_spread(model->space->family)) {
        if (!balancer_open(&search->balancer, model, is_ordered || model->bounded, &search->clock,
                           error))
            return false;
        model->is_infeasible = wide_range_is_empty(search->balancer.oracle.keys);
        return true;
    }
    if ((is_searched || is_ordered) && !model_ready(model, is_ordered, error))
        return false;
    if (is_ordered && !model->is_infeasible)
        objective_open(&search->objective, model, order->sense, &order->target);
    return true;
}

bool search_start(Search *search, Scan *scan, Model *model, const Order *order, InterruptPoll *poll,
                  Error *error) {
    const Ordering *ordering = ordering_to_search(scan, order);
    const bool is_ordered = order->sense != SENSE_NONE;
    search->scan = scan;
    search->method = METHOD_SIFTING;
    search->clock.poll = poll;
    pool_open(&search->pool, scan->space->longest, &search->clock);
    if (!scan->is_over && !model->is_infeasible &&
        !ready_to_choose(search, model, order, ordering, error))
        return false;
    scan->is_over |= model->is_infeasible;
    if (scan->is_over)
        return true;
    return (ordering ? start_searching(search, model, ordering, is_ordered, error)
                     : start_sifting(search, model, is_ordered, error)) &&
           (scan->is_over || search_next(search, error));
}

bool search_next(Search *search, Error *error) {
    Scan *scan = search->scan;
    Progress progress = PROGRESS_PAUSED;
    int kept = INT32_MAX;
    if (search->method == METHOD_SIFTING)
        return sieve_next(&search->sieve, error);
    if (search->method == METHOD_MATCHING) {
        while (progress == PROGRESS_PAUSED)
            progress = in_order_advance(&search->in_order, &kept, error);
    } else if (search->method == METHOD_DEALING) {
        kept = 0;
        while (progress == PROGRESS_PAUSED)
            progress = balancer_advance(&search->balancer, error);
    } else {
        const BestFirst *best = &search->best;
        progress = best_first_next(&search->best, scan->object, &kept, error);
        if (best->oracle == &search->sieve.oracle) {
            scan->is_over = progress == PROGRESS_OVER;
            if (best->is_in_ties)
                return progress != PROGRESS_FAILED; /* the scan has moved by itself */
            scan->mode = SCAN_LED;
            scan->quick_until = 0;
            scan->stale = EVERYTHING;
        }
    }
    scan->is_over = progress != PROGRESS_FOUND;
    scan_note_move(scan, kept);
    return progress != PROGRESS_FAILED;
}

void search_free(Search *search) {
    RELEASE(search->ends[0].memory);
    RELEASE(search->ends[1].memory);
    in_order_free(&search->in_order);
    balancer_free(&search->balancer);
    pool_free(&search->pool);
    sieve_free(&search->sieve);
}
