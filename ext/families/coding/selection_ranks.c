/* Ranking by dynamic programming over the kinds, as for a bounded knapsack.
 *
 * The kinds join the table from the lowest up. One with c copies is the factor
 * (1 - z^(c+1)) / (1 - z), where z is one pick of its value. For ranks, a layer is kept after each:
 * the ways to finish a selection with that kind and lower ones. */
#include "families/coding/selection_ranks.h"

#include "core/limits.h"

#include <math.h>

enum { STEPS_PER_ROW = 16, CELLS_PER_ROW = 2 /* what a CountRow weighs, at most */ };

/* Adds or subtracts the table, moved by so many picks of one value. */
static void add_picks(const CountTable *table, const Summands *summands, Element value,
                      Element times, GridSum how) {
    const Element last = summands_last_row(summands);
    const Element drop = summands->k == NO_K ? 0 : times;
    const int64_t shift = (int64_t)times * value;
    for (Element i = drop; i <= last; i++) {
        const Element picks = how.descends ? last + drop - i : i;
        const Range sums =
            range_reached(summands_window_up_to(summands, picks, value),
                          summands_window_up_to(summands, picks - drop, value), shift);
        count_table_add(table, &table->rows.at[picks], sums, &table->rows.at[picks - drop], shift,
                        how);
    }
}

static void admit_kind(const CountTable *table, const Summands *summands, Element kind) {
    const Element value = summands_value(summands, kind);
    const Element copies = summands_copies(summands, kind);
    add_picks(table, summands, value, 1,
              (GridSum){.descends = summands->is_limited && copies == 1});
    if (summands->is_limited && copies > 1)
        add_picks(table, summands, value, copies + 1,
                  (GridSum){.subtracts = true, .descends = true});
}

/* Without k a layer has two rows: for after the first pick, and for before it. */
static Element layer_rows(const Summands *summands) {
    return summands->k == NO_K ? 2 : summands->k + 1;
}

static Range layer_window(const Summands *summands, Element kind, Element row) {
    const Element value = summands_value(summands, kind);
    if (summands->k != NO_K)
        return summands_window_up_to(summands, row, value);
    return row == 0 ? (Range){0, summands->n - value} : (Range){summands->n, summands->n};
}

/* Where a layer's rows start among the table's. */
static size_t layer_start(const Summands *summands, Element kind) {
    return (size_t)summands_last_row(summands) + 1 + (size_t)kind * (size_t)layer_rows(summands);
}

/* Sets `cells` to those of all the layers, if they are to be kept. */
static bool plan_layers(const Summands *summands, bool for_ranks, double *cells, Error *error) {
    const double words = grid_words(summands->bits);
    const double steps_per_cell = words > 1 ? words / 2 + 2 : 1;
    double steps = STEPS_PER_ROW * (double)summands->kinds * layer_rows(summands);
    for (Element kind = 0; kind < summands->kinds && steps <= MAX_SUM_STEPS; kind++) {
        const int passes = summands->is_limited && summands_copies(summands, kind) > 1 ? 2 : 1;
        for (int64_t row = 0, below = summands->n; row < layer_rows(summands); row++) {
            const int64_t length = range_length(layer_window(summands, kind, (Element)row));
            steps += passes * steps_per_cell * (double)LESSER(length, below);
            *cells += for_ranks ? (double)length : 0;
            below = length;
        }
    }
    const double rows = for_ranks ? (double)summands->kinds * layer_rows(summands) : 0;
    return check_sum_steps(steps, "counting", error) &&
           check_grid_size(*cells + rows * CELLS_PER_ROW / words, summands->bits, error);
}

/* Copies the layer to the cells from `start` on, and returns where it ends. */
static size_t keep_layer(const CountTable *table, const Summands *summands, Element kind,
                         size_t start) {
    for (Element row = 0; row < layer_rows(summands); row++) {
        const Range sums = layer_window(summands, kind, row);
        const CountRow *live = &table->rows.at[summands->k == NO_K ? 0 : row];
        table->rows.at[layer_start(summands, kind) + (size_t)row] = (CountRow){sums, start};
        if (sums.low <= sums.high)
            grid_copy(&table->grid, start, row_cell(live, sums.low), (size_t)range_length(sums));
        start += (size_t)range_length(sums);
    }
    return start;
}

/* ---- k parts from 1..m are a partition that fits in a box, once the least that each can be is
 * taken off. The Gaussian binomial counts those with a pair of factors for each row or for each
 * column, and needs only one row of cells. ---- */

typedef struct Box {
    int64_t short_side;
    int64_t long_side;
    int64_t filled; /* or else empty, if that is less; negative if there is no such partition */
} Box;

static Box box_of(const Summands *summands, Element kinds, int64_t picks, Element sum) {
    const int64_t width = kinds - (summands->is_limited ? picks : 1);
    const int64_t filled = sum - (summands->is_limited ? picks * (picks + 1) / 2 : picks);
    return (Box){LESSER(picks, width), GREATER(picks, width),
                 width < 0 ? -1 : LESSER(filled, picks * width - filled)};
}

static double box_steps(const Summands *summands, Box box) {
    const double words = grid_words(summands->bits);
    return (double)box.filled * (double)LESSER(box.short_side, box.filled) *
           (words > 1 ? words + 4 : 2);
}

static const Number *box_view(const CountTable *table, Box box, Number *view) {
    if (box.filled < 0)
        return view;
    grid_gaussian_binomial(&table->grid, (size_t)box.filled + 1, (size_t)box.short_side,
                           (size_t)box.long_side);
    return grid_view(&table->grid, (size_t)box.filled, view);
}

/* To unrank, each pick bisects the kinds. The boxes shrink, to a quarter of the work on average. */
static bool count_in_box(CountTable *table, const Summands *summands, bool for_ranks, Number *count,
                         Error *error) {
    const Box box = box_of(summands, summands->kinds, summands->k, summands->n);
    const double boxes = for_ranks ? 1 + summands->k * (log2(summands->kinds) + 2) / 4 : 1;
    if (!check_sum_steps(boxes * box_steps(summands, box), for_ranks ? "ranking" : "counting",
                         error) ||
        !grid_reserve(&table->grid, (double)box.filled + 1, summands->bits, error))
        return false;
    number_copy(count, box_view(table, box, &(Number){0}));
    return true;
}

/* ---- Counts and ranks ---- */

bool selections_count(Selections *selections, const Summands *summands, bool for_ranks,
                      Number *count, Error *error) {
    CountTable *table = &selections->table;
    const bool is_box = !summands->runs && summands->k != NO_K;
    if (is_box && !for_ranks)
        return count_in_box(table, summands, false, count, error);
    const double live_cells = summands_cells(summands);
    double cells = live_cells;
    selections->recounts = !plan_layers(summands, for_ranks, &cells, error);
    if (selections->recounts)
        return is_box && count_in_box(table, summands, true, count, error);
    if (!grid_open(&table->grid, cells, summands->bits, error) ||
        !RESERVE(table->rows, layer_start(summands, for_ranks ? summands->kinds : 0), error) ||
        !summands_rows(summands, &table->rows, error))
        return false;
    grid_set(&table->grid, 0, NUMBER(1));
    size_t start = (size_t)live_cells;
    for (Element kind = 0; kind < summands->kinds; kind++) {
        admit_kind(table, summands, kind);
        if (for_ranks)
            start = keep_layer(table, summands, kind, start);
    }
    number_copy(count, COUNT_AT(table, summands_last_row(summands), summands->n));
    return true;
}

/* The ways to make `rest` from the kinds below this one, after so many picks. */
static const Number *ways_below(const Selections *selections, const Summands *summands,
                                Element kind, int picked, Element rest, Number *view) {
    const Element row = summands->k == NO_K ? picked == 0 : summands->k - picked;
    if (kind > 0 && selections->recounts)
        return box_view(&selections->table, box_of(summands, kind, row, rest), view);
    if (kind > 0)
        return count_table_view(&selections->table, layer_start(summands, kind - 1) + (size_t)row,
                                rest, view);
    number_set(view, rest == 0 && row == 0);
    return view;
}

#define WAYS_BELOW(kind, picked, rest)                                                             \
    ways_below(selections, summands, kind, picked, rest, &(Number){0})

void selections_rank(const Selections *selections, const Summands *summands, const Object *kinds,
                     Number *rank) {
    number_set(rank, 0);
    for (Element i = 0, rest = summands->n; i < kinds->size; i++) {
        number_add(rank, WAYS_BELOW(kinds->at[i], i, rest));
        rest -= summands_value(summands, kinds->at[i]);
    }
}

/* Each pick is the highest kind that has at most `rank` selections before it. */
void selections_unrank(const Selections *selections, const Summands *summands, Number *rank,
                       Object *kinds) {
    Element kind = summands->kinds - 1;
    int picked = 0;
    for (Element rest = summands->n; rest > 0 || picked < summands->k; picked++) {
        if (number_compare(WAYS_BELOW(kind, picked, rest), rank) > 0) {
            Element too_high = kind;
            for (kind = 0; too_high - kind > 1;) {
                const Element middle = kind + (too_high - kind) / 2;
                *(number_compare(WAYS_BELOW(middle, picked, rest), rank) > 0 ? &too_high : &kind) =
                    middle;
            }
        }
        number_subtract(rank, WAYS_BELOW(kind, picked, rest));
        kinds->at[picked] = kind;
        rest -= summands_value(summands, kind);
    }
    ASSERT(number_is_zero(rank));
    kinds->size = picked;
}
