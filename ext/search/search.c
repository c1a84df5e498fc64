#include "search/search.h"

#include "search/heuristics/sequence_neighbourhood.h"
#include "search/heuristics/set_neighbourhood.h"
#include "search/heuristics/split_neighbourhood.h"

/* A family of up to 2^this members is sorted in a pass or two, keeping its own order of ties. */
enum { SCANNED_BITS = 20 };

bool search_is_needed(const Model *model, const Order *order) {
    const Space *space = model->space;
    const bool bounds_size =
        model->sizes.low > space->sizes.low || model->sizes.high < space->sizes.high;
    return model->tested.count > 0 || order->sense != SENSE_NONE || order->is_sampled ||
           (bounds_size && (interval_applies(space->ordering) || model_has_size_rule(model)));
}

/* The oracle that prunes this family, or NULL if there is nothing to prune. */
static Oracle *pruning_oracle(Search *search, const Model *model) {
    search->picking.base.kind = &picking_kind;
    search->partitioning.base.kind = &partitioning_kind;
    if (model_is_ordered(model) && model->order.item_count > MAX_ITEMS)
        return NULL;
    if (!model->is_split)
        return &search->picking.base;
    search->packing.base.kind = &packing_kind;
    if (model->space->sizes.high < 2)
        return NULL;
    return model_is_packing(model) ? &search->packing.base : &search->partitioning.base;
}

/* What the improvement loop searches with, or NULL if it cannot serve this family. */
static const NeighbourhoodKind *neighbourhood_kind(const Model *model) {
    if (model->is_split)
        return &split_neighbourhood_kind;
    if (family_arranges(model->space->family))
        return &sequence_neighbourhood_kind;
    return model->space->family->picking != PICKING_NONE ? &set_neighbourhood_kind : NULL;
}

/* The ordering in which to search, or NULL to generate and test. */
static const Ordering *ordering_to_search(const Scan *scan, const Order *order) {
    const Selection *selection = &scan->selection;
    const Space *space = scan->space;
    if (selection->is_listed ||
        (selection->has_high && number_compare(&selection->low, &selection->high) == 0))
        return NULL;
    if (search_can_prune(space->family, space->ordering) && !selection->is_shuffled)
        return space->ordering;
    const bool is_whole = !selection->has_high && number_is_zero(&selection->low);
    const bool lex_will_do = order->sense != SENSE_NONE && !order->ties_by_rank && is_whole &&
                             space->family->estimate_bits(&space->shape) > SCANNED_BITS;
    return lex_will_do ? space->family->orderings[0] : NULL;
}

/* Where that does not suit, `any` is the order of lex. */
static bool prefer_first_fail(Search *search, Model *model, Error *error) {
    bool suits = false;
    if (!first_fail_suits(model, &suits, error))
        return false;
    search->first_fail.base.kind = &first_fail_kind;
    search->first_fail.probe.oracle = search->oracle;
    search->oracle = suits ? &search->first_fail.base : search->oracle;
    return true;
}

/* Sets `oracle`, and the interval of its query. May end the scan. */
static bool choose_oracle(Search *search, Model *model, const Order *order, LexInterval *interval,
                          Error *error) {
    Scan *scan = search->scan;
    const Ordering *ordering = ordering_to_search(scan, order);
    const Object *ends[2];
    search->oracle = pruning_oracle(search, model);
    packing_reset(&search->packing, false);
    search->partitioning.takes_any = false;
    if (!ordering || !search->oracle) {
        search->tests.base.kind = &generate_and_test_kind;
        search->tests.scan = scan;
        search->tests.probe.oracle = search->oracle;
        search->oracle = &search->tests.base;
        return true;
    }
    if (!scan_find_ends(scan, search->ends, ends, error))
        return false;
    *interval = interval_of(ordering);
    interval->backwards = scan->selection.backwards;
    interval->low = ends[0];
    interval->high = ends[1];
    search->partitioning.takes_any =
        order->is_any && order->sense == SENSE_NONE && !ends[0] && !ends[1];
    packing_reset(&search->packing,
                  order_follows_rank(order) || order->ties_by_rank || ends[0] || ends[1]);
    return !order->is_any || scan->is_over || ends[0] || ends[1] ||
           prefer_first_fail(search, model, error);
}

/* The oracle that would have listed the rows becomes the sampler's last resort. */
static void choose_sampler(Search *search, uint64_t seed) {
    Sampler *sampler = &search->sampler;
    sampler->base.kind = &sampling_kind;
    sampler->scan = search->scan;
    sampler->lister = search->oracle == &search->tests.base ? NULL : search->oracle;
    sampler->seed = seed;
    search->oracle = &sampler->base;
}

bool search_start(Search *search, Scan *scan, Model *model, const Order *order, InterruptPoll *poll,
                  Error *error) {
    Query query = {model, order->sense != SENSE_NONE ? &search->objective : NULL,
                   .object = scan->object, .pool = &search->pool, .clock = &search->clock};
    if (order->effort.is_set) { /* what another search has left would change the work */
        search_free(search);
        *search = (Search){0};
    }
    search->scan = scan;
    search->clock.poll =
        query.objective ? anytime_open(&search->anytime, order->effort, poll) : poll;
    search->steps_quickly = search->has_row = false;
    if (scan->is_over)
        return true;
    pool_open(&search->pool, scan->space->longest, &search->clock);
    if (!choose_oracle(search, model, order, &query.interval, error) ||
        (query.objective &&
         !objective_open(&search->objective, model, order->sense, &order->target, error)))
        return false;
    if (order->is_sampled)
        choose_sampler(search, order->seed);
    Oracle *oracle = search->oracle;
    oracle->query = query;
    if (!scan->is_over && !model->is_infeasible && !oracle->kind->open(oracle, error))
        return false;
    scan->is_over |= model->is_infeasible;
    if (scan->is_over)
        return true;
    if (query.objective) {
        best_first_start(&search->best, oracle);
        anytime_start(&search->anytime, &search->best, neighbourhood_kind(model));
    }
    return (query.objective || oracle->kind->start_in_order(oracle, NULL, error)) &&
           search_next(search, error);
}

/* Under sharing_at_most, the last row becomes a constraint, and the oracle is opened again. Members
 * in order go on from that row, which now rules itself out. Those in the pool are tested again as
 * they come. Generate and test just goes on, and so does a sample. */
static NEVER_INLINE bool exclude_last_row(Search *search, Error *error) {
    Oracle *oracle = search->oracle;
    Query *query = &oracle->query;
    const LexInterval whole = query->interval;
    const bool is_in_order = oracle != &search->tests.base && oracle != &search->sampler.base &&
                             (!query->objective || search->best.stage == WINDOW_STREAMING_TIES);
    bool has_changed = false;
    if (!model_exclude_similar(query->model, query->object, &has_changed, error))
        return false;
    if (!has_changed)
        return true;
    if (is_in_order && !(oracle == &search->partitioning.base && search->partitioning.takes_any)) {
        if (!object_reserve(&search->resumed, search->scan->space->longest, error))
            return false;
        object_copy(&search->resumed.object, query->object);
        query->interval = interval_from(whole, &search->resumed.object);
    }
    search->tests.probe.oracle = pruning_oracle(search, query->model);
    const bool ok = oracle->kind->open(oracle, error) &&
                    (!is_in_order || query->model->is_infeasible ||
                     oracle->kind->start_in_order(
                         oracle, query->objective ? &search->best.next_key : NULL, error));
    query->interval = whole;
    return ok;
}

bool search_next(Search *search, Error *error) {
    Scan *scan = search->scan;
    Oracle *oracle = search->oracle;
    const bool is_best_first = oracle->query.objective;
    Progress progress = PROGRESS_PAUSED;
    int kept = INT32_MAX;
    if (search->has_row && !exclude_last_row(search, error))
        return false;
    if (oracle->query.model->is_infeasible)
        progress = PROGRESS_OVER;
    while (progress == PROGRESS_PAUSED)
        progress = is_best_first ? anytime_advance(&search->anytime, &kept, error)
                                 : oracle->kind->next_in_order(oracle, &kept, error);
    scan->is_over = progress != PROGRESS_FOUND;
    const bool is_incumbent = is_best_first && search->anytime.stage == ANYTIME_REPORTING;
    search->has_row = model_limits_sharing(oracle->query.model) && !is_incumbent;

    /* Generate and test moves the scan itself, unless the row comes from the pool. */
    if (oracle != &search->tests.base) {
        scan_note_move(scan, kept);
    } else if (is_incumbent || (is_best_first && search->best.stage == WINDOW_SERVING)) {
        scan_note_move(scan, 0);
        scan->mode = SCAN_SEARCHED;
        scan->stale = EVERYTHING;
    }
    search->steps_quickly = !is_best_first && oracle == &search->picking.base &&
                            search->picking.in_order.follows_successors;
    return progress != PROGRESS_FAILED;
}

bool search_bound_row(Search *search, const Object *row, bool *is_proved, Total *bound,
                      Error *error) {
    Wide key;
    if (!objective_key(&search->objective, row, &key, error))
        return false;
    *is_proved = !wide_less(search->anytime.bound, key);
    *bound = objective_quantity_at(&search->objective, search->anytime.bound);
    return true;
}

void search_free(Search *search) {
    anytime_free(&search->anytime);
    RELEASE(search->ends[0].memory);
    RELEASE(search->ends[1].memory);
    RELEASE(search->resumed.memory);
    pool_free(&search->pool);
    sampler_free(&search->sampler);
    rank_order_free(&search->picking.in_order);
    partitioning_free(&search->partitioning);
    packing_free(&search->packing);
    first_fail_free(&search->first_fail);
    RELEASE(search->tests.probe.found.memory);
}
