#include "search/heuristics/sequence_neighbourhood.h"

#include "search/backtracking/sequencing.h"
#include "search/heuristics/one_tree.h"
#include "search/heuristics/tour_search.h"

enum {
    SEQUENCE_PATIENCE = 1000000,
    WORK_PER_DIVED_STEP = 6,
    SHORTEST_SEARCHED = 4,
    RANDOM_STEPS = 3 /* in a dive after the first, about */
};

typedef struct SequenceNeighbourhood {
    Neighbourhood base;
    unsigned edition; /* of the model, whose units the costs have */
    TourCosts costs;
    Model uncosted; /* a view without the rules that the costs express */
    Sequencing sequencing;
    int64_t dives;
    bool is_diving;
    TourSearch search;
    bool has_tour;
    OneTree tree;
    int64_t tree_credit; /* work that the bound is owed */
} SequenceNeighbourhood;

static bool is_searched_locally(const OrderRules *order) {
    return order->takes_all && order->length >= SHORTEST_SEARCHED;
}

static bool open_sequences(Neighbourhood *base, Error *error) {
    SequenceNeighbourhood *own = (SequenceNeighbourhood *)base;
    const Model *model = base->model;
    base->is_idle =
        model->is_infeasible || model->order.length < 2 || model->order.item_count > MAX_ITEMS;
    base->has_moved = base->centre;
    own->edition = model->edition;
    own->uncosted = *model;
    own->uncosted.order = order_with_only(&model->order, ~COSTED_RULES);
    own->uncosted.order.steps.have_costs = own->has_tour = false;
    own->dives = own->tree_credit = own->tree.bound = own->tree.steps = 0;
    return base->is_idle || (tour_costs_open(&own->costs, base->objective, base->clock, error) &&
                             (!is_searched_locally(&model->order) ||
                              tour_search_open(&own->search, base, &own->costs, error)));
}

/* ---- Diving ---- */

static bool may_come_next(Sequencing *sequencing, int depth, Element item) {
    return sequencing_skip(sequencing, depth, &(Range){item + 1, item + 1}, true);
}

/* Tries the nearest item that a step leads to, and then all items from a random one on. */
static bool dive_one_step(SequenceNeighbourhood *own, int depth, bool is_random) {
    const OrderRules *order = own->costs.order;
    Sequencing *sequencing = &own->sequencing;
    Element *path = own->base.candidate->at;
    const List successors = lists_at(&order->steps.successors,
                                     depth == 0 || is_random ? INT32_MAX : path[depth - 1] - 1);
    int64_t least = FORBIDDEN_STEP;
    for (int32_t i = 0; i < successors.count; i++) {
        const int64_t cost = tour_cost(&own->costs, path[depth - 1] - 1, successors.at[i]);
        if (cost < least && may_come_next(sequencing, depth, successors.at[i])) {
            least = cost;
            path[depth] = successors.at[i] + 1;
        }
    }
    work_note(own->base.clock, WORK_PER_DIVED_STEP * (int64_t)successors.count);
    if (least < FORBIDDEN_STEP && sequencing_push(sequencing, path[depth]))
        return true;
    const Element start = 1 + neighbourhood_random(&own->base, order->item_count);
    Range parts[] = {{start, order->item_count}, {1, start - 1}};
    for (Range *part = parts; part < parts + LENGTH_OF(parts); part++)
        while (part->low <= part->high && sequencing_skip(sequencing, depth, part, true))
            if (sequencing_push(sequencing, path[depth] = part->low++))
                return true;
    return false;
}

static Progress dive_for_sequence(SequenceNeighbourhood *own, Error *error) {
    const OrderRules *order = own->costs.order;
    Neighbourhood *base = &own->base;
    bool goes_on = true;
    own->is_diving = false;
    if (!sequencing_start(&own->sequencing, &own->uncosted, &goes_on, base->clock, error))
        return PROGRESS_FAILED;
    for (int depth = 0; goes_on && depth < order->length; depth++) {
        goes_on = dive_one_step(own, depth,
                                own->dives > 0 &&
                                    neighbourhood_random(base, order->length + RANDOM_STEPS) <
                                        RANDOM_STEPS);
        if (!sequencing_keep_up(&own->sequencing, base->clock, error))
            return PROGRESS_FAILED;
    }
    own->dives++;
    base->candidate->size = order->length;
    own->has_tour = goes_on && is_searched_locally(order);
    if (own->has_tour)
        tour_search_move_to(&own->search, base->candidate);
    return goes_on ? PROGRESS_FOUND : PROGRESS_OVER;
}

/* ---- Rounds ---- */

static bool start_sequences(Neighbourhood *base, Error *error) {
    SequenceNeighbourhood *own = (SequenceNeighbourhood *)base;
    if (own->edition != base->model->edition && !open_sequences(base, error))
        return false;
    if (base->has_moved && !base->is_idle && is_searched_locally(own->costs.order)) {
        tour_search_move_to(&own->search, base->centre);
        own->has_tour = true;
    }
    base->has_moved = false;
    own->is_diving = !own->has_tour;
    return true;
}

static bool raise_sequence_bound(SequenceNeighbourhood *own, Error *error) {
    Neighbourhood *base = &own->base;
    if (!one_tree_step(&own->tree, &own->costs, own->search.kept_cost, base->clock, error))
        return false;
    if (own->tree.bound <= own->search.kept_cost)
        base->bound = wide_max(base->bound,
                               tour_costs_least_key(&own->costs, base->objective, own->tree.bound));
    return true;
}

/* The bound and the search share the work equally, once there is a tour. */
static Progress advance_sequences(Neighbourhood *base, Error *error) {
    SequenceNeighbourhood *own = (SequenceNeighbourhood *)base;
    const int64_t spent = base->clock->spent;
    if (own->edition != base->model->edition || base->is_idle || !(own->is_diving || own->has_tour))
        return PROGRESS_OVER;
    if (own->is_diving)
        return dive_for_sequence(own, error);
    const bool bounds = own->tree_credit > 0 && !one_tree_is_settled(&own->tree) &&
                        own->search.kept_cost < FORBIDDEN_STEP;
    const Progress progress =
        bounds ? pause_unless_failed(raise_sequence_bound(own, error))
               : tour_search_advance(&own->search,
                                     base->centre && wide_less(base->centre_key, base->ceiling),
                                     error);
    own->tree_credit += (base->clock->spent - spent) * (bounds ? -1 : 1);
    return progress;
}

static void release_sequences(Neighbourhood *base) {
    SequenceNeighbourhood *own = (SequenceNeighbourhood *)base;
    RELEASE(own->costs.by_step);
    sequencing_free(&own->sequencing);
    tour_search_free(&own->search);
    RELEASE(own->tree.nodes);
    RELEASE(own->tree.outside);
}

const NeighbourhoodKind sequence_neighbourhood_kind = {sizeof(SequenceNeighbourhood),
                                                       open_sequences,
                                                       start_sequences,
                                                       advance_sequences,
                                                       release_sequences,
                                                       SEQUENCE_PATIENCE};
