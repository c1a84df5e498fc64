#include "model/tour_encoding.h"

#include "core/limits.h"

enum { ENTRIES_PER_ARC = 5 };

static int64_t most_arcs(const OrderRules *order) {
    return lists_size(&order->steps.successors) + 2 * (int64_t)order->length;
}

int64_t tour_encoded_size(const OrderRules *order) {
    const int64_t arcs = most_arcs(order);
    const int64_t entries =
        ENTRIES_PER_ARC * arcs + (int64_t)order->length * lists_size(&order->together.items);
    return 2 * order->length < MAX_RELAXED_ROWS && arcs * 3 / 2 < MAX_PROGRAM_VARIABLES &&
                   entries <= MAX_PROGRAM_ENTRIES
               ? entries
               : 0;
}

/* ---- The arcs ---- */

/* Only a label that one item carries says which comes first. Warshall's algorithm does the rest. */
static bool find_precedences(Encoding *tour, const OrderRules *order, Error *error) {
    const size_t words = bit_set_words(tour->axes);
    tour->has_later = order_has_needs(order);
    if (!tour->has_later)
        return true;
    if (!RESERVE(tour->later, words * (size_t)tour->axes, error))
        return false;
    uint64_t *later = memset(tour->later.at, 0, words * (size_t)tour->axes * sizeof *later);
    for (int32_t label = 0; label < order->needers.items.count; label++) {
        const List providers = lists_at(&order->providers.items, label);
        const List needers = lists_at(&order->needers.items, label);
        for (int32_t i = 0;
             providers.count == 1 && providers.at[0] != tour->depot && i < needers.count; i++)
            if (needers.at[i] != tour->depot)
                bit_set_add(later + (size_t)providers.at[0] * words, needers.at[i]);
    }
    for (Element middle = 0; middle < tour->axes; middle++)
        for (Element a = 0; a < tour->axes; a++)
            for (size_t i = 0; i < words && tour_must_precede(tour, a, middle); i++)
                later[(size_t)a * words + i] |= later[(size_t)middle * words + i];
    return true;
}

/* Whether some node must come between the two. Each comes after the depot, and before it. */
static bool is_shortcut(const Encoding *tour, Element from, Element to) {
    for (Element middle = 0; tour->has_later && middle < tour->axes; middle++)
        if ((from == tour->depot || tour_must_precede(tour, from, middle)) &&
            (to == tour->depot || tour_must_precede(tour, middle, to)))
            return true;
    return false;
}

static bool may_stand_at(const OrderRules *order, const ElementBounds *bounds, Element item,
                         int position) {
    return order_may_stand(order, item, position) &&
           (position >= bounds->count || range_holds(bounds->allowed[position], item + 1));
}

static bool is_arc_allowed(const Encoding *tour, const OrderRules *order,
                           const ElementBounds *bounds, Element from, Element to) {
    return from != to &&
           (GREATER(from, to) == order->length || order_may_follow(order, from, to)) &&
           (from != tour->depot || may_stand_at(order, bounds, to, order->is_cyclic)) &&
           (to != tour->depot || may_stand_at(order, bounds, from, order->length - 1)) &&
           !tour_must_precede(tour, to, from) && !is_shortcut(tour, from, to);
}

static void list_tour_arcs(Encoding *tour, const OrderRules *order, const ElementBounds *bounds) {
    int32_t variable = SIZE_VARIABLE + 1;
    for (Element from = 0; from < tour->axes; from++) {
        tour->axis_starts.at[from] = variable;
        for (Element to = 0; to < tour->axes; to++) {
            if (!is_arc_allowed(tour, order, bounds, from, to))
                continue;
            const bool has_cost = order->steps.have_costs && GREATER(from, to) < order->length;
            tour->arcs.at[variable++] = (TourArc){
                from, to,
                has_cost ? order->steps.costs.at[order_step(order, from, to)] : NO_STEP_COST};
        }
    }
    tour->axis_starts.at[tour->axes] = variable;
}

static int32_t reverse_arc(const Encoding *tour, int32_t variable) {
    return encoding_arc(tour, tour->arcs.at[variable].to, tour->arcs.at[variable].from);
}

static bool weights_are_equal(const Weights *weights, Element a, Element b) {
    const Weight of_a = weights_at(weights, 0, a);
    const Weight of_b = weights_at(weights, 0, b);
    return weights->kind == WEIGHTS_REAL ? of_a.real == of_b.real : of_a.exact == of_b.exact;
}

/* Prerequisites need arcs, and so do steps of which most go one way only. Returns the number of
 * variables. */
static int32_t list_tour_edges(Encoding *tour, const Weights *costs) {
    const int32_t end = encoding_end(tour);
    int32_t count = end;
    tour->first_relaxed = SIZE_VARIABLE + 1;
    for (int32_t i = SIZE_VARIABLE + 1; i < end; i++) {
        const int32_t reverse = reverse_arc(tour, i);
        if (tour->has_later ||
            (reverse != NO_ARC && costs &&
             !weights_are_equal(costs, tour->arcs.at[i].cost, tour->arcs.at[reverse].cost)))
            return end;
        if (reverse == NO_ARC || reverse > i)
            tour->arcs.at[count++] = tour->arcs.at[i];
    }
    if (count - end > end / 2 + tour->axes)
        return end;
    tour->first_relaxed = end;
    return count;
}

/* ---- The rows ---- */

/* Its variables are those of this range that leave the node, that enter it, or either. */
static bool add_degree_row(const Encoding *tour, Range variables, Element from, Element to,
                           Error *error) {
    IntegerProgram *program = tour->program;
    const int64_t degree = from == to ? 2 : 1;
    bool ok = program_add_row(program, (Range64){degree, degree}, true, error);
    if (ok)
        program->rows.at[program->row_count - 1].is_only_propagated =
            variables.low < tour->first_relaxed;
    for (int32_t i = variables.low; ok && i <= variables.high; i++)
        if (tour->arcs.at[i].from == from || tour->arcs.at[i].to == to)
            ok = program_add_entry(program, i, 1, error);
    program->work += variables.high - variables.low;
    return ok;
}

static bool add_edge_row(const Encoding *tour, int32_t edge, Error *error) {
    IntegerProgram *program = tour->program;
    const int32_t arc = encoding_arc(tour, tour->arcs.at[edge].from, tour->arcs.at[edge].to);
    const int32_t reverse = reverse_arc(tour, arc);
    if (!program_add_row(program, (Range64){0, 0}, false, error))
        return false;
    program->rows.at[program->row_count - 1].is_only_propagated = true;
    return program_add_entry(program, edge, -1, error) &&
           program_add_entry(program, arc, 1, error) &&
           (reverse == NO_ARC || program_add_entry(program, reverse, 1, error));
}

/* Items that stand together have a path of arcs among them. */
static bool add_together_row(const Encoding *tour, List items, Error *error) {
    IntegerProgram *program = tour->program;
    bool ok = program_add_row(program, (Range64){items.count - 1, items.count}, true, error);
    for (int32_t i = tour->first_relaxed; ok && i < program->variable_count; i++)
        if (list_has(items, tour->arcs.at[i].from) && list_has(items, tour->arcs.at[i].to))
            ok = program_add_entry(program, i, 1, error);
    program->work += 8 * (int64_t)program->variable_count;
    return ok;
}

bool tour_encode(Encoding *tour, const OrderRules *order, const ElementBounds *bounds,
                 const Weights *costs, IntegerProgram *program, Error *error) {
    tour->space = order->space;
    tour->sizes = (Range){order->length, order->length};
    tour->program = program;
    tour->is_tour = true;
    tour->axes = order->length + !order->is_cyclic;
    tour->depot = order->is_cyclic ? 0 : order->length;
    if (!RESERVE(tour->axis_starts, tour->axes, error) ||
        !RESERVE(tour->arcs, 2 * most_arcs(order), error) || !find_precedences(tour, order, error))
        return false;
    list_tour_arcs(tour, order, bounds);
    const Range arcs = {SIZE_VARIABLE + 1, encoding_end(tour) - 1};
    const Range edges = {arcs.high + 1, list_tour_edges(tour, costs) - 1};
    bool ok = program_open(program, edges.high + 1, error);
    for (int32_t i = 0; ok && i <= edges.high; i++)
        program_set_bounds(program, i, i == SIZE_VARIABLE ? tour->sizes : (Range){0, 1});
    for (Element node = 0; ok && node < tour->axes; node++)
        ok = add_degree_row(tour, arcs, node, NO_ARC, error) &&
             add_degree_row(tour, arcs, NO_ARC, node, error) &&
             (edges.low > edges.high || add_degree_row(tour, edges, node, node, error));
    for (int32_t edge = edges.low; ok && edge <= edges.high; edge++)
        ok = add_edge_row(tour, edge, error);
    for (int32_t label = 0; ok && label < order->together.items.count; label++)
        ok = add_together_row(tour, lists_at(&order->together.items, label), error);
    return ok;
}
