#include "count/diagrams/arc_counts.h"

#include "core/limits.h"

enum { WORK_PER_COUNTED_ARC = 15, WORK_PER_UNRANKED_ARC = 25 };

/* An arc into the node that is being left. */
typedef struct EnteringArc {
    int32_t choice;
    size_t cell;
} EnteringArc;

/* The arcs' cells come first, and are reused with this period. */
typedef struct ArcFold {
    Diagram *diagram;
    size_t period;
    size_t sum_cell;
    ARRAY(EnteringArc) entering;
    int32_t entering_count;
} ArcFold;

/* Arcs are in the order of the nodes that they leave. */
static size_t most_arcs_in_layer(const Diagram *diagram) {
    int32_t most = 0;
    for (int32_t layer = 0, arc = 0; layer < diagram->layers; layer++) {
        const int32_t first = arc;
        while (arc < diagram->arc_count &&
               diagram->arcs.at[arc].from < diagram->starts.at[layer + 1])
            arc++;
        most = GREATER(most, arc - first);
    }
    return (size_t)most;
}

static bool list_entering_arcs(ArcFold *fold, int32_t node, Error *error) {
    const Diagram *diagram = fold->diagram;
    fold->entering_count = 0;
    for (int32_t arc = diagram->nodes.at[node].first_arc; arc != NO_ARC_IN;
         arc = diagram->arcs.at[arc].next) {
        if (!RESERVE(fold->entering, fold->entering_count, error))
            return false;
        fold->entering.at[fold->entering_count++] =
            (EnteringArc){arc_move(diagram, arc)->choice, (size_t)arc % fold->period};
    }
    return true;
}

/* Adds up the entering arcs whose choices are in the set, or all of them. */
static void add_entering_arcs(const ArcFold *fold, const uint64_t *choices, size_t cell) {
    const NumberGrid *counts = &fold->diagram->counts;
    grid_clear(counts, cell, 1);
    for (const EnteringArc *arc = fold->entering.at; arc < fold->entering.at + fold->entering_count;
         arc++)
        if (!choices || bit_set_has(choices, arc->choice))
            grid_add_cell(counts, cell, arc->cell, false);
}

/* A count may wrap round, but only if its arc leads nowhere. */
static void count_arc(const ArcFold *fold, int32_t arc) {
    const Diagram *diagram = fold->diagram;
    const ArcMove *move = arc_move(diagram, arc);
    const size_t cell = (size_t)arc % fold->period;
    const size_t sum = move->ways == 0 ? cell : fold->sum_cell;
    add_entering_arcs(fold, choices_before(diagram->adjacency, move->choice), sum);
    if (diagram->arcs.at[arc].from == 0)
        grid_set(&diagram->counts, sum, NUMBER(1));
    if (move->ways == 0)
        return;
    grid_clear(&diagram->counts, cell, 1);
    grid_add(&diagram->counts,
             (GridSum){cell, sum, 1, .factor = TABLE_CELL(&diagram->ways, (size_t)move->ways)});
}

static bool fold_arcs(ArcFold *fold, Allowance *allowance, Error *error) {
    Diagram *diagram = fold->diagram;
    const Range last = diagram_layer(diagram, diagram->layers);
    const int64_t words = (int64_t)grid_words((double)diagram->count_bits);
    for (int32_t arc = 0; arc < diagram->arc_count; arc++) {
        const int32_t from = diagram->arcs.at[arc].from;
        if (((arc == 0 || from != diagram->arcs.at[arc - 1].from) &&
             !list_entering_arcs(fold, from, error)) ||
            !allowance_spend(allowance, WORK_PER_COUNTED_ARC + (fold->entering_count + 2) * words,
                             0, error))
            return false;
        count_arc(fold, arc);
    }
    for (int32_t node = last.low; node <= last.high; node++) {
        const size_t cell = fold->sum_cell + 1 + (size_t)(node - last.low);
        if (!list_entering_arcs(fold, node, error) ||
            !work_spend(allowance->clock, (fold->entering_count + 1) * words, error))
            return false;
        diagram->nodes.at[node].cell = (int32_t)cell;
        add_entering_arcs(fold, NULL, cell);
    }
    return true;
}

bool count_by_arcs(Diagram *diagram, bool keeps_all, Allowance *allowance, Error *error) {
    const Range last = diagram_layer(diagram, diagram->layers);
    const size_t all = (size_t)diagram->arc_count;
    const size_t period = keeps_all ? all : LESSER(all, 2 * most_arcs_in_layer(diagram));
    const int64_t cells = (int64_t)period + 2 + last.high - last.low;
    ArcFold fold = {diagram, period, .sum_cell = period};
    ASSERT(diagram->layers > 0 && period > 0);
    const bool ok =
        allowance_spend(allowance, 0, cells * 8 * (int64_t)grid_words((double)diagram->count_bits),
                        error) &&
        RESERVE(fold.entering, 0, error) &&
        grid_reserve(&diagram->counts, (double)cells, (double)diagram->count_bits, error) &&
        fold_arcs(&fold, allowance, error);
    RELEASE(fold.entering);
    return ok;
}

int64_t unrank_by_arcs(Diagram *diagram, const DiagramNode *end, Number *rank) {
    const uint64_t *choices = NULL;
    int64_t work = 0;
    int32_t arc = end->first_arc;
    for (int32_t layer = diagram->layers - 1; layer >= 0; layer--) {
        for (;; arc = diagram->arcs.at[arc].next, work += WORK_PER_UNRANKED_ARC) {
            Number view;
            if (choices && !bit_set_has(choices, arc_move(diagram, arc)->choice))
                continue;
            const Number *paths = grid_view(&diagram->counts, (size_t)arc, &view);
            if (number_compare(rank, paths) < 0)
                break;
            number_subtract(rank, paths);
        }
        const ArcMove *move = arc_move(diagram, arc);
        PathStep *step = &diagram->path.at[layer];
        step->choice = move->choice;
        number_copy(&step->way, rank);
        number_quotient(rank, &step->way, TABLE_CELL(&diagram->ways, (size_t)move->ways),
                        &step->way);
        choices = choices_before(diagram->adjacency, move->choice);
        arc = diagram->nodes.at[diagram->arcs.at[arc].from].first_arc;
        work += WORK_PER_UNRANKED_ARC;
    }
    return work;
}
