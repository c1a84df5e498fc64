#include "search/heuristics/tour_search.h"

enum { NEAR_NODES = 8, LONGEST_BRIDGED = 50, WORK_PER_TRIED_MOVE = 7, WORK_PER_TESTED_NODE = 8 };

static int64_t search_cost(const TourSearch *search, Element from, Element to) {
    return tour_cost(search->costs, from, to);
}

/* Arcs are numbered by the place that they leave. */
static int64_t cost_at(const TourSearch *search, int32_t arc) {
    return search_cost(search, search->path.at[arc], search->path.at[arc + 1]);
}

static int32_t arc_into(const TourSearch *search, Element node) {
    return (node == search->costs->depot ? search->costs->nodes : search->places.at[node]) - 1;
}

static void write_candidate(const TourSearch *search) {
    Object *sequence = search->neighbourhood->candidate;
    const Element *first = search->path.at + !search->costs->order->is_cyclic;
    sequence->size = search->costs->order->length;
    for (int i = 0; i < sequence->size; i++)
        sequence->at[i] = first[i] + 1;
}

/* ---- Changing the path ---- */

static void activate_arc(TourSearch *search, int32_t arc) {
    for (const Element *node = search->path.at + arc; node <= search->path.at + arc + 1; node++)
        if (!search->is_active.at[*node]) {
            search->is_active.at[*node] = true;
            search->active.at[search->active_count++] = *node;
        }
}

/* Reverses the nodes between two arcs. */
static void reverse_between(TourSearch *search, int32_t first, int32_t last) {
    elements_reverse(search->path.at + first + 1, last - first);
    search->work += (last - first) / 2;
}

/* Puts the segments between these ascending arcs in the opposite order, each in its own direction.
 * A single segment is reversed instead. The arcs become those that would undo it. */
static void rearrange_path(TourSearch *search, int32_t *arcs, int count) {
    const int32_t ends = arcs[0] + arcs[count - 1];
    for (int i = 1; i < count && count > 2; i++)
        reverse_between(search, arcs[i - 1], arcs[i]);
    reverse_between(search, arcs[0], arcs[count - 1]);
    elements_reverse(arcs, count);
    for (int i = 0; i < count; i++)
        arcs[i] = ends - arcs[i];
}

static bool meets_other_rules(TourSearch *search) {
    Model *model = search->neighbourhood->model;
    Constraint *const rules[] = {&search->other_rules.base, &model->elements.base};
    bool holds = true;
    write_candidate(search);
    for (int i = 0; holds && i <= (model->elements.count > 0); i++)
        rules[i]->kind->test(rules[i], search->neighbourhood->candidate, &holds, &(Error){0});
    search->work += WORK_PER_TESTED_NODE * (int64_t)search->costs->nodes;
    return holds;
}

static bool make_tour_move(TourSearch *search, int32_t *arcs, int count) {
    int64_t rise = 0;
    elements_sort(arcs, count);
    for (int i = 0; i < count; i++)
        rise -= cost_at(search, arcs[i]);
    rearrange_path(search, arcs, count);
    if (search->has_other_rules && !meets_other_rules(search)) {
        rearrange_path(search, arcs, count);
        return false;
    }
    for (int i = 0; i < count; i++) {
        rise += cost_at(search, arcs[i]);
        activate_arc(search, arcs[i]);
    }
    for (int32_t place = arcs[0] + 1; place <= arcs[count - 1]; place++)
        search->places.at[search->path.at[place]] = place;
    search->changed = (Range){LESSER(search->changed.low, arcs[0] + 1),
                              GREATER(search->changed.high, arcs[count - 1])};
    search->cost += rise;
    search->work += 10 * WORK_PER_TRIED_MOVE;
    return true;
}

/* ---- Local search ---- */

static bool try_two_opt(TourSearch *search, int32_t a, int32_t b) {
    const Element *path = search->path.at;
    int32_t arcs[2] = {LESSER(a, b), GREATER(a, b)};
    search->work += WORK_PER_TRIED_MOVE;
    return arcs[1] - arcs[0] > 1 &&
           search_cost(search, path[arcs[0]], path[arcs[1]]) +
                   search_cost(search, path[arcs[0] + 1], path[arcs[1] + 1]) <
               cost_at(search, a) + cost_at(search, b) &&
           make_tour_move(search, arcs, 2);
}

/* The first arc is to lead to where the second led, and that has gained so much. */
static bool try_or_opt(TourSearch *search, int32_t first, int32_t second, int64_t gain) {
    const Element *path = search->path.at;
    const Element *near = search->nearest.at + (size_t)path[second] * NEAR_NODES;
    gain += cost_at(search, second);
    for (int i = 0; i < NEAR_NODES && near[i] != NOT_LISTED; i++) {
        const int64_t left = gain - search_cost(search, path[second], near[i]);
        const int32_t third = arc_into(search, near[i]);
        search->work += WORK_PER_TRIED_MOVE;
        if (left <= 0)
            break;
        if ((first < second) + (second < third) + (third < first) == 2 &&
            left + cost_at(search, third) > search_cost(search, path[third], path[first + 1]) &&
            make_tour_move(search, (int32_t[]){first, second, third}, 3))
            return true;
    }
    return false;
}

static void improve_from(TourSearch *search, Element node) {
    const Element *near = search->nearest.at + (size_t)node * NEAR_NODES;
    const bool is_symmetric = search->costs->is_symmetric;
    const int32_t out = search->places.at[node];
    const int32_t in = arc_into(search, node);
    const int64_t out_cost = cost_at(search, out);
    const int64_t in_cost = is_symmetric ? cost_at(search, in) : 0;
    for (int i = 0; i < NEAR_NODES && near[i] != NOT_LISTED; i++) {
        const int64_t cost = search_cost(search, node, near[i]);
        search->work += WORK_PER_TRIED_MOVE;
        if (cost >= GREATER(out_cost, in_cost) ||
            (cost < in_cost && try_two_opt(search, in, arc_into(search, near[i]))) ||
            (cost < out_cost &&
             ((is_symmetric && try_two_opt(search, out, search->places.at[near[i]])) ||
              try_or_opt(search, out, arc_into(search, near[i]), out_cost - cost))))
            return;
    }
}

/* ---- Iterating ---- */

static void keep_or_restore(TourSearch *search) {
    const bool keeps = search->cost <= search->kept_cost;
    for (int32_t place = search->changed.low; place <= search->changed.high; place++) {
        search->path.at[place] = search->kept.at[place] =
            (keeps ? search->path.at : search->kept.at)[place];
        search->places.at[search->path.at[place]] = place;
    }
    search->work += GREATER(search->changed.high - search->changed.low, 0) / 2;
    search->cost = search->kept_cost = LESSER(search->cost, search->kept_cost);
    search->changed = (Range){search->costs->nodes, 0};
}

static void cross_double_bridge(TourSearch *search) {
    Neighbourhood *random = search->neighbourhood;
    const int32_t nodes = search->costs->nodes;
    const int32_t longest =
        1 + neighbourhood_random(random, LESSER(LONGEST_BRIDGED, (nodes - 1) / 3));
    int32_t arcs[4] = {0};
    for (int i = 1; i < 4; i++)
        arcs[i] = arcs[i - 1] + 1 + neighbourhood_random(random, longest);
    const int32_t start = neighbourhood_random(random, nodes - arcs[3]);
    for (int i = 0; i < 4; i++)
        arcs[i] += start;
    make_tour_move(search, arcs, 4);
}

Progress tour_search_advance(TourSearch *search, bool wants_any, Error *error) {
    WorkClock *clock = search->neighbourhood->clock;
    for (bool is_found = false; !is_found; search->work = 0) {
        if (work_is_due_to_pause(clock))
            return PROGRESS_PAUSED;
        if (search->active_count > 0) {
            const Element node = search->active.at[--search->active_count];
            search->is_active.at[node] = false;
            improve_from(search, node);
        } else if (search->changed.low > search->changed.high) {
            cross_double_bridge(search);
        } else {
            is_found =
                search->cost < FORBIDDEN_STEP && (wants_any || search->cost < search->kept_cost);
            if (is_found)
                write_candidate(search);
            keep_or_restore(search);
        }
        if (!work_spend(clock, search->work + WORK_PER_TRIED_MOVE, error))
            return PROGRESS_FAILED;
    }
    return PROGRESS_FOUND;
}

void tour_search_move_to(TourSearch *search, const Object *sequence) {
    const Element nodes = search->costs->nodes;
    Element *first = search->path.at + !search->costs->order->is_cyclic;
    search->path.at[0] = search->path.at[nodes] = search->costs->depot;
    for (int i = 0; i < sequence->size; i++)
        first[i] = sequence->at[i] - 1;
    search->cost = 0;
    for (int32_t place = 0; place < nodes; place++) {
        search->cost += cost_at(search, place);
        activate_arc(search, place);
    }
    search->kept_cost = INT64_MAX;
    search->changed = (Range){0, nodes - 1};

    keep_or_restore(search);
}

/* ---- Opening ---- */

static void offer_near_node(const TourSearch *search, Element from, Element to) {
    Element *near = search->nearest.at + (size_t)from * NEAR_NODES;
    const int64_t cost = search_cost(search, from, to);
    for (int i = NEAR_NODES - 1;
         cost < FORBIDDEN_STEP && i >= 0 &&
         (near[i] == NOT_LISTED || cost < search_cost(search, from, near[i]));
         i--) {
        if (i + 1 < NEAR_NODES)
            near[i + 1] = near[i];
        near[i] = to;
    }
}

bool tour_search_open(TourSearch *search, Neighbourhood *neighbourhood, const TourCosts *costs,
                      Error *error) {
    const OrderRules *order = costs->order;
    const size_t nodes = (size_t)costs->nodes;
    search->neighbourhood = neighbourhood;
    search->costs = costs;
    search->other_rules = order_with_only(order, ~COSTED_RULES);
    search->has_other_rules =
        order_has_rules(&search->other_rules) || neighbourhood->model->elements.count > 0;
    if (!RESERVE(search->nearest, nodes * NEAR_NODES, error) ||
        !RESERVE(search->path, nodes, error) || !RESERVE(search->places, nodes, error) ||
        !RESERVE(search->kept, nodes, error) || !RESERVE(search->active, nodes, error) ||
        !RESERVE(search->is_active, nodes, error))
        return false;
    memset(search->nearest.at, NOT_LISTED, nodes * NEAR_NODES * sizeof(Element));
    memset(search->is_active.at, 0, nodes * sizeof(bool));
    search->active_count = 0;
    for (Element from = 0; from < order->item_count; from++) {
        const List successors = lists_at(&order->steps.successors, from);
        for (int32_t i = 0; i < successors.count; i++)
            offer_near_node(search, from, successors.at[i]);
        if (!order->is_cyclic) {
            offer_near_node(search, from, costs->depot);
            offer_near_node(search, costs->depot, from);
        }
        if (!work_spend(neighbourhood->clock, WORK_PER_TRIED_MOVE * (successors.count + INT64_C(2)),
                        error))
            return false;
    }
    return true;
}

void tour_search_free(TourSearch *search) {
    RELEASE(search->nearest);
    RELEASE(search->path);
    RELEASE(search->places);
    RELEASE(search->kept);
    RELEASE(search->active);
    RELEASE(search->is_active);
}
