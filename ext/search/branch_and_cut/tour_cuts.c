#include "search/branch_and_cut/tour_cuts.h"

#include <math.h>

#define NO_FLOW 1e-6
#define LEAST_VIOLATION 0.02

static bool has_edges(const Encoding *tour) {
    return tour->first_relaxed > SIZE_VARIABLE + 1;
}

/* ---- The support graph ---- */

static bool load_support(TourCuts *cuts, Error *error) {
    const Encoding *tour = cuts->tour;
    IntegerProgram *program = tour->program;
    if (!RESERVE(cuts->nodes, tour->axes, error) || !RESERVE(cuts->queue, tour->axes, error))
        return false;
    for (Element node = 0; node < tour->axes; node++)
        cuts->nodes.at[node] = (FlowNode){.first_arc = NOWHERE};
    cuts->arc_count = 0;
    for (int32_t i = tour->first_relaxed; i < program->variable_count; i++) {
        const double value = program_is_open(program, i) ? relaxation_value(cuts->relaxation, i)
                                                         : program->variables.at[i].bounds.low;
        if (value < NO_FLOW)
            continue;
        if (!RESERVE(cuts->arcs, cuts->arc_count + 1, error))
            return false;
        const Element ends[2] = {tour->arcs.at[i].from, tour->arcs.at[i].to};
        for (int back = 0; back < 2; back++) {
            int32_t *first = &cuts->nodes.at[ends[back]].first_arc;
            cuts->arcs.at[cuts->arc_count] =
                (FlowArc){ends[!back], *first, i, back && !has_edges(tour) ? 0 : value, 0};
            *first = cuts->arc_count++;
        }
    }
    program->work += program->variable_count - tour->first_relaxed;
    return true;
}

/* Breadth first, along the arcs whose residual is in this range. Returns how many nodes it reached,
 * which are then in the queue. */
static int32_t reach_from(TourCuts *cuts, Element source, double least, double most) {
    FlowNode *nodes = cuts->nodes.at;
    int32_t count = 1;
    for (Element node = 0; node < cuts->tour->axes; node++)
        nodes[node].is_reached = node == source;
    cuts->queue.at[0] = source;
    for (int32_t next = 0; next < count; next++)
        for (int32_t i = nodes[cuts->queue.at[next]].first_arc; i != NOWHERE;
             i = cuts->arcs.at[i].next) {
            const FlowArc *arc = &cuts->arcs.at[i];
            if (arc->residual < least || arc->residual > most || nodes[arc->to].is_reached ||
                nodes[arc->to].is_avoided)
                continue;
            nodes[arc->to].is_reached = true;
            nodes[arc->to].entered_by = i;
            cuts->queue.at[count++] = arc->to;
        }
    cuts->tour->program->work += cuts->tour->axes + 12 * count;
    return count;
}

static void clear_flow(TourCuts *cuts) {
    for (int32_t i = 0; i < cuts->arc_count; i++)
        cuts->arcs.at[i].residual = cuts->arcs.at[i].capacity;
}

/* By Edmonds and Karp's method. If too little can flow, returns the number of nodes on the source's
 * side of a minimum cut, which are the reached ones. Otherwise 0. */
static int32_t find_thin_cut(TourCuts *cuts, Element source, Element sink) {
    FlowArc *arcs = cuts->arcs.at;
    const FlowNode *nodes = cuts->nodes.at;
    clear_flow(cuts);
    for (double lacking = 1 + has_edges(cuts->tour); lacking > LEAST_VIOLATION;) {
        const int32_t reached = reach_from(cuts, source, NO_FLOW, HUGE_VAL);
        if (!nodes[sink].is_reached)
            return reached;
        double flow = lacking;
        for (Element node = sink; node != source; node = arcs[nodes[node].entered_by ^ 1].to)
            flow = fmin(flow, arcs[nodes[node].entered_by].residual);
        for (Element node = sink; node != source; node = arcs[nodes[node].entered_by ^ 1].to) {
            arcs[nodes[node].entered_by].residual -= flow;
            arcs[nodes[node].entered_by ^ 1].residual += flow;
        }
        lacking -= flow;
    }
    return 0;
}

/* ---- Rows ---- */

/* A row of the variables whose two ends are reached or not as given, and not avoided. */
static bool add_tour_cut(TourCuts *cuts, Range64 allowed, bool from_reached, bool to_reached,
                         Error *error) {
    const Encoding *tour = cuts->tour;
    IntegerProgram *program = tour->program;
    bool ok = program_add_row(program, allowed, true, error);
    for (int32_t i = tour->first_relaxed; ok && i < program->variable_count; i++) {
        const FlowNode *from = &cuts->nodes.at[tour->arcs.at[i].from];
        const FlowNode *to = &cuts->nodes.at[tour->arcs.at[i].to];
        if (from->is_reached == from_reached && to->is_reached == to_reached && !to->is_avoided)
            ok = program_add_entry(program, i, 1, error);
    }
    program->work += 3 * (int64_t)(program->variable_count - tour->first_relaxed);
    if (ok)
        cut_pool_keep_last(cuts->relaxation);
    return ok;
}

static void mark_reached_done(TourCuts *cuts, int32_t reached) {
    for (int32_t i = 0; i < reached; i++)
        cuts->nodes.at[cuts->queue.at[i]].is_done = true;
}

/* Nodes that whole arcs join can be taken to lie on one side of a cut. The row is about the smaller
 * side, since it says the same with fewer entries. */
static bool cut_subtour(TourCuts *cuts, Element node, Error *error) {
    clear_flow(cuts);
    mark_reached_done(cuts, reach_from(cuts, node, 1 - NO_FLOW, HUGE_VAL));
    const int32_t size =
        node == cuts->tour->depot ? 0 : find_thin_cut(cuts, node, cuts->tour->depot);
    const bool is_smaller = 2 * size <= cuts->tour->axes;
    if (size == 0 || !cut_pool_make_room(cuts->pool, cuts->relaxation))
        return true;
    mark_reached_done(cuts, size);
    return add_tour_cut(cuts, (Range64){0, (is_smaller ? size : cuts->tour->axes - size) - 1},
                        is_smaller, is_smaller, error);
}

/* Either node may be the depot. */
static bool cut_precedence(TourCuts *cuts, Element first, Element second, Error *error) {
    const Encoding *tour = cuts->tour;
    bool avoids_any = false;
    for (Element node = 0; node < tour->axes; node++)
        avoids_any |= cuts->nodes.at[node].is_avoided =
            node != first && node != second &&
            (node == tour->depot || tour_must_precede(tour, node, first) ||
             tour_must_precede(tour, second, node));
    tour->program->work += 4 * (int64_t)tour->axes;
    return !avoids_any || find_thin_cut(cuts, first, second) == 0 ||
           !cut_pool_make_room(cuts->pool, cuts->relaxation) ||
           add_tour_cut(cuts, (Range64){1, tour->axes}, true, false, error);
}

static bool cut_blossom(TourCuts *cuts, Element node, Error *error) {
    const FlowNode *nodes = cuts->nodes.at;
    const int32_t size = reach_from(cuts, node, NO_FLOW, 1 - NO_FLOW);
    int32_t teeth = 0;
    mark_reached_done(cuts, size);
    for (int32_t i = 0; i < cuts->arc_count && size > 2; i += 2)
        teeth += nodes[cuts->arcs.at[i].to].is_reached != nodes[cuts->arcs.at[i + 1].to].is_reached;
    if (teeth % 2 == 0 || !cut_pool_make_room(cuts->pool, cuts->relaxation))
        return true;
    bool ok = add_tour_cut(cuts, (Range64){0, size + teeth / 2}, true, true, error);
    for (int32_t i = 0; ok && i < cuts->arc_count; i += 2)
        if (nodes[cuts->arcs.at[i].to].is_reached != nodes[cuts->arcs.at[i + 1].to].is_reached)
            ok = program_add_entry(cuts->tour->program, cuts->arcs.at[i].variable, 1, error);
    return ok;
}

/* ---- A round ---- */

static bool report_cutting(const TourCuts *cuts, WorkClock *clock, Error *error) {
    const int64_t work = cuts->tour->program->work;
    cuts->tour->program->work = 0;
    return work_spend(clock, work, error);
}

static bool cut_at_each_node(TourCuts *cuts, bool (*cut)(TourCuts *, Element, Error *),
                             WorkClock *clock, Error *error) {
    for (Element node = 0; node < cuts->tour->axes; node++)
        cuts->nodes.at[node].is_done = cuts->nodes.at[node].is_avoided = false;
    clear_flow(cuts);
    for (Element i = 0; i < cuts->tour->axes; i++) {
        const Element node = (cuts->tour->depot + i) % cuts->tour->axes;
        if (!cuts->nodes.at[node].is_done &&
            !(cut(cuts, node, error) && report_cutting(cuts, clock, error)))
            return false;
    }
    return true;
}

static bool cut_precedences(TourCuts *cuts, WorkClock *clock, Error *error) {
    const Encoding *tour = cuts->tour;
    for (Element a = 0; a < tour->axes; a++)
        for (Element b = 0; b < tour->axes; b++) {
            const bool is_direct =
                tour_must_precede(tour, a, b) && encoding_arc(tour, a, b) != NO_ARC;
            if ((is_direct || (a == tour->depot) != (b == tour->depot)) &&
                !(cut_precedence(cuts, a, b, error) && report_cutting(cuts, clock, error)))
                return false;
        }
    return true;
}

bool tour_cuts_add(TourCuts *cuts, const Encoding *tour, Relaxation *relaxation, CutPool *pool,
                   WorkClock *clock, Error *error) {
    cuts->tour = tour;
    cuts->relaxation = relaxation;
    cuts->pool = pool;
    if (!load_support(cuts, error) || !cut_at_each_node(cuts, cut_subtour, clock, error))
        return false;
    if (cut_pool_has_new(pool, tour->program))
        return true;
    return has_edges(tour) ? cut_at_each_node(cuts, cut_blossom, clock, error)
                           : !tour->has_later || cut_precedences(cuts, clock, error);
}

void tour_cuts_free(TourCuts *cuts) {
    RELEASE(cuts->arcs);
    RELEASE(cuts->nodes);
    RELEASE(cuts->queue);
}
