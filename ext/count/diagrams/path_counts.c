#include "count/diagrams/path_counts.h"

#include "core/limits.h"
#include "core/number/estimate.h"
#include "count/diagrams/arc_counts.h"

enum { WORK_PER_RUN = 20, WORK_PER_PATH_ARC = 25, LIMBS_AT_A_TIME = 1 << 15 };

static inline int64_t sums_length(Range sums) {
    return sums.low > sums.high ? 0 : (int64_t)sums.high - sums.low + 1;
}

/* The sums of a node that come by this arc. */
static inline Range sums_by_arc(const Diagram *diagram, const DiagramNode *node,
                                const DiagramArc *arc) {
    return shifted_sums(diagram->nodes.at[arc->from].sums, diagram->moves.at[arc->move].shift,
                        node->sums);
}

/* ---- A dry run ---- */

/* The work of a node, in words added. */
static int64_t node_work(const Diagram *diagram, const DiagramNode *node, int64_t words) {
    int64_t work = 0;
    for (int32_t i = node->first_arc; i != NO_ARC_IN; i = diagram->arcs.at[i].next) {
        const DiagramArc *arc = &diagram->arcs.at[i];
        const int32_t ways = diagram->moves.at[arc->move].ways;
        const size_t bits =
            ways == 0 ? 0 : number_bit_length(TABLE_CELL(&diagram->ways, (size_t)ways));
        work += WORK_PER_RUN +
                sums_length(sums_by_arc(diagram, node, arc)) * words * (int64_t)(bits / 64 + 1);
    }
    return work;
}

/* Gives each node its cells. Unless all are kept, even layers start at the first cell and odd ones
 * after the largest even layer. */
static bool place_cells(Diagram *diagram, bool keeps_all, Allowance *allowance, Error *error) {
    const int64_t words = (int64_t)grid_words((double)diagram->count_bits);
    const int64_t most = LESSER(allowance->bytes, MAX_TABLE_BYTES) / 8 / words;
    int64_t work = 0;
    int64_t end = 0;
    for (int32_t parity = 0; parity < 2; parity++) {
        const int64_t base = end;
        for (int32_t layer = parity; layer <= diagram->layers; layer += 2) {
            const Range nodes = diagram_layer(diagram, layer);
            int64_t cell = keeps_all ? end : base;
            for (int32_t i = nodes.low; i <= nodes.high; i++) {
                DiagramNode *node = &diagram->nodes.at[i];
                node->cell = (int32_t)cell;
                cell += sums_length(node->sums);
                if (cell <= most)
                    work += node_work(diagram, node, words);
                if (cell > most || work > allowance->work)
                    return REFUSE(error, "too many sums");
                if (!poll_interrupt(allowance->clock->poll, WORK_PER_RUN, error))
                    return false;
            }
            end = GREATER(end, cell);
        }
    }
    allowance->work -= work;
    allowance->bytes -= end * words * 8;
    return grid_reserve(&diagram->counts, (double)end, (double)diagram->count_bits, error);
}

/* ---- Counting ---- */

/* Counts the paths to a node that have these of its sums. */
static void count_paths_to(const Diagram *diagram, const DiagramNode *node, Range part) {
    const NumberGrid *counts = &diagram->counts;
    const size_t first = node_cell(node, part.low);
    bool is_first = true;
    for (int32_t i = node->first_arc; i != NO_ARC_IN; i = diagram->arcs.at[i].next) {
        const ArcMove *move = &diagram->moves.at[diagram->arcs.at[i].move];
        const DiagramNode *source = &diagram->nodes.at[diagram->arcs.at[i].from];
        const Range sums = shifted_sums(source->sums, move->shift, part);
        if (sums.low > sums.high)
            continue;
        const size_t length = (size_t)sums_length(sums);
        const size_t to = first + (size_t)(sums.low - part.low);
        const size_t from = node_cell(source, sums.low - move->shift);
        const size_t copied = is_first && move->ways == 0 ? length : 0;
        if (is_first) {
            grid_clear(counts, first, to - first);
            grid_copy(counts, to, from, copied);
            grid_clear(counts, to + copied, (size_t)(part.high - sums.low) + 1 - copied);
        }
        if (copied == 0)
            grid_add_run(counts, to, from, length, TABLE_CELL(&diagram->ways, (size_t)move->ways));
        is_first = false;
    }
    if (is_first)
        grid_clear(counts, first, (size_t)sums_length(part));
}

/* A long run is taken in parts, between which the host is polled. */
static bool count_node(const Diagram *diagram, const DiagramNode *node, WorkClock *clock,
                       Error *error) {
    const int64_t width = (int64_t)diagram->counts.width;
    const int64_t stride = LIMBS_AT_A_TIME / width / width + 1;
    for (int64_t low = node->sums.low; low <= node->sums.high; low += stride) {
        const Range part = {(int32_t)low, (int32_t)LESSER(low + stride - 1, node->sums.high)};
        count_paths_to(diagram, node, part);
        if (!work_spend(clock, node_work(diagram, &(DiagramNode){part, node->first_arc, 0}, width),
                        error))
            return false;
    }
    return true;
}

static bool count_by_nodes(Diagram *diagram, bool keeps_all, Allowance *allowance, Error *error) {
    if (!place_cells(diagram, keeps_all, allowance, error))
        return false;
    grid_set(&diagram->counts, 0, NUMBER(1));
    for (int32_t node = 1; node < diagram->node_count; node++)
        if (!count_node(diagram, &diagram->nodes.at[node], allowance->clock, error))
            return false;
    return true;
}

bool diagram_count(Diagram *diagram, bool will_unrank, Allowance *allowance, Number *count,
                   Error *error) {
    const DiagramNode *nodes = diagram->nodes.at;
    const Range last = diagram_layer(diagram, diagram->layers);
    number_set(count, 0);
    if (sums_length(nodes[0].sums) == 0)
        return true;
    if (!check_estimated_bits((double)diagram->count_bits, error) ||
        !(diagram->adjacency.before ? count_by_arcs : count_by_nodes)(diagram, will_unrank,
                                                                      allowance, error) ||
        (will_unrank && !RESERVE_ZEROED(diagram->path, diagram->layers, error)))
        return false;
    work_count(allowance->clock, "diagram.nodes", diagram->node_count);
    for (const DiagramNode *node = nodes + last.low; node <= nodes + last.high; node++)
        for (int32_t sum = node->sums.low; sum <= node->sums.high; sum++) {
            number_add(count, diagram_paths(diagram, node, sum, &(Number){0}));
            if (!poll_interrupt(allowance->clock->poll, WORK_PER_RUN, error))
                return false;
        }
    return true;
}

/* ---- Unranking ---- */

/* A node, and the sum of a path so far. */
typedef struct PathEnd {
    const DiagramNode *node;
    int32_t sum;
} PathEnd;

static PathEnd find_path_end(const Diagram *diagram, Number *rank, int64_t *work) {
    for (const DiagramNode *node = diagram->nodes.at + diagram->starts.at[diagram->layers];; node++)
        for (int32_t sum = node->sums.low; sum <= node->sums.high; sum++) {
            Number view;
            const Number *paths = diagram_paths(diagram, node, sum, &view);
            if (number_compare(rank, paths) < 0)
                return (PathEnd){node, sum};
            number_subtract(rank, paths);
            *work += WORK_PER_PATH_ARC;
        }
}

static PathEnd step_back(Diagram *diagram, PathEnd end, Number *rank, PathStep *step,
                         int64_t *work) {
    for (const DiagramArc *arc = &diagram->arcs.at[end.node->first_arc];;
         arc = &diagram->arcs.at[arc->next]) {
        const ArcMove *move = &diagram->moves.at[arc->move];
        const DiagramNode *source = &diagram->nodes.at[arc->from];
        const int64_t sum = end.sum - move->shift;
        *work += WORK_PER_PATH_ARC;
        if (sum < source->sums.low || sum > source->sums.high)
            continue;
        Number view;
        const Number *paths = diagram_paths(diagram, source, (int32_t)sum, &view);
        const Number *block = paths;
        if (move->ways != 0) {
            number_copy(&diagram->block, paths);
            number_multiply(&diagram->block, TABLE_CELL(&diagram->ways, (size_t)move->ways));
            block = &diagram->block;
            *work += 2 * WORK_PER_PATH_ARC;
        }
        if (number_compare(rank, block) < 0) {
            step->choice = move->choice;
            number_set(&step->way, 0);
            if (move->ways != 0)
                number_quotient(&step->way, rank, paths, rank);
            return (PathEnd){source, (int32_t)sum};
        }
        number_subtract(rank, block);
        ASSERT(arc->next != NO_ARC_IN);
    }
}

int64_t diagram_unrank(Diagram *diagram, Number *rank) {
    int64_t work = 0;
    PathEnd end = find_path_end(diagram, rank, &work);
    if (diagram->adjacency.before)
        work += unrank_by_arcs(diagram, end.node, rank);
    else
        for (int32_t layer = diagram->layers - 1; layer >= 0; layer--)
            end = step_back(diagram, end, rank, &diagram->path.at[layer], &work);
    return work * (int64_t)(diagram->count_bits / 512 + 1);
}
