/* The kinds join the sheet from the lowest up. One with c copies is the factor
 * (1 - z^(c+1)) / (1 - z), where z is one pick of its value. For ranks, a layer is kept after each:
 * the ways to finish a selection with that kind and lower ones. */
#include "families/coding/selection_ranks.h"

#include "core/limits.h"

#include <math.h>

enum { STEPS_PER_ROW = 16, CELLS_PER_ROW = 2 /* what a SheetRow weighs, at most */ };

/* Adds or subtracts the sheet, moved by so many picks of one value. */
static void add_picks(const Sheet *sheet, const Supply *supply, Element value, Element times,
                      GridSum how) {
    const Element last = supply_last_row(supply);
    const Element drop = supply->k == NO_K ? 0 : times;
    const int64_t shift = (int64_t)times * value;
    for (Element i = drop; i <= last; i++) {
        const Element picks = how.descends ? last + drop - i : i;
        const Range sums = range_reached(supply_window_up_to(supply, picks, value),
                                         supply_window_up_to(supply, picks - drop, value), shift);
        sheet_add(sheet, &sheet->rows.at[picks], sums, &sheet->rows.at[picks - drop], shift, how);
    }
}

static void admit_kind(const Sheet *sheet, const Supply *supply, Element kind) {
    const Element value = supply_value(supply, kind);
    const Element copies = supply_copies(supply, kind);
    add_picks(sheet, supply, value, 1, (GridSum){.descends = supply->is_limited && copies == 1});
    if (supply->is_limited && copies > 1)
        add_picks(sheet, supply, value, copies + 1, (GridSum){.subtracts = true, .descends = true});
}

/* Without k a layer has two rows: for after the first pick, and for before it. */
static Element layer_rows(const Supply *supply) {
    return supply->k == NO_K ? 2 : supply->k + 1;
}

static Range layer_window(const Supply *supply, Element kind, Element row) {
    const Element value = supply_value(supply, kind);
    if (supply->k != NO_K)
        return supply_window_up_to(supply, row, value);
    return row == 0 ? (Range){0, supply->n - value} : (Range){supply->n, supply->n};
}

/* Where a layer's rows start among the sheet's. */
static size_t layer_start(const Supply *supply, Element kind) {
    return (size_t)supply_last_row(supply) + 1 + (size_t)kind * (size_t)layer_rows(supply);
}

/* Sets `cells` to those of all the layers, if they are to be kept. */
static bool plan_layers(const Supply *supply, bool for_ranks, double *cells, Error *error) {
    const double words = grid_words(supply->bits);
    const double steps_per_cell = words > 1 ? words / 2 + 2 : 1;
    double steps = STEPS_PER_ROW * (double)supply->kinds * layer_rows(supply);
    for (Element kind = 0; kind < supply->kinds && steps <= MAX_SUM_STEPS; kind++) {
        const int passes = supply->is_limited && supply_copies(supply, kind) > 1 ? 2 : 1;
        for (int64_t row = 0, below = supply->n; row < layer_rows(supply); row++) {
            const int64_t length = range_length(layer_window(supply, kind, (Element)row));
            steps += passes * steps_per_cell * (double)LESSER(length, below);
            *cells += for_ranks ? (double)length : 0;
            below = length;
        }
    }
    const double rows = for_ranks ? (double)supply->kinds * layer_rows(supply) : 0;
    return check_sum_steps(steps, "counting", error) &&
           check_grid_size(*cells + rows * CELLS_PER_ROW / words, supply->bits, error);
}

/* Copies the layer to the cells from `start` on, and returns where it ends. */
static size_t keep_layer(const Sheet *sheet, const Supply *supply, Element kind, size_t start) {
    for (Element row = 0; row < layer_rows(supply); row++) {
        const Range sums = layer_window(supply, kind, row);
        const SheetRow *live = &sheet->rows.at[supply->k == NO_K ? 0 : row];
        sheet->rows.at[layer_start(supply, kind) + (size_t)row] = (SheetRow){sums, start};
        if (sums.low <= sums.high)
            grid_copy(&sheet->grid, start, row_cell(live, sums.low), (size_t)range_length(sums));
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

static Box box_of(const Supply *supply, Element kinds, int64_t picks, Element sum) {
    const int64_t width = kinds - (supply->is_limited ? picks : 1);
    const int64_t filled = sum - (supply->is_limited ? picks * (picks + 1) / 2 : picks);
    return (Box){LESSER(picks, width), GREATER(picks, width),
                 width < 0 ? -1 : LESSER(filled, picks * width - filled)};
}

static double box_steps(const Supply *supply, Box box) {
    const double words = grid_words(supply->bits);
    return (double)box.filled * (double)LESSER(box.short_side, box.filled) *
           (words > 1 ? words + 4 : 2);
}

static const Number *box_view(const Sheet *sheet, Box box, Number *view) {
    if (box.filled < 0)
        return view;
    grid_gaussian_binomial(&sheet->grid, (size_t)box.filled + 1, (size_t)box.short_side,
                           (size_t)box.long_side);
    return grid_view(&sheet->grid, (size_t)box.filled, view);
}

/* To unrank, each pick bisects the kinds. The boxes shrink, to a quarter of the work on average. */
static bool count_in_box(Sheet *sheet, const Supply *supply, bool for_ranks, Number *count,
                         Error *error) {
    const Box box = box_of(supply, supply->kinds, supply->k, supply->n);
    const double boxes = for_ranks ? 1 + supply->k * (log2(supply->kinds) + 2) / 4 : 1;
    if (!check_sum_steps(boxes * box_steps(supply, box), for_ranks ? "ranking" : "counting",
                         error) ||
        !grid_reserve(&sheet->grid, (double)box.filled + 1, supply->bits, error))
        return false;
    number_copy(count, box_view(sheet, box, &(Number){0}));
    return true;
}

/* ---- Counts and ranks ---- */

bool selections_count(Selections *selections, const Supply *supply, bool for_ranks, Number *count,
                      Error *error) {
    Sheet *sheet = &selections->sheet;
    const bool is_box = !supply->runs && supply->k != NO_K;
    if (is_box && !for_ranks)
        return count_in_box(sheet, supply, false, count, error);
    const double live_cells = supply_cells(supply);
    double cells = live_cells;
    selections->recounts = !plan_layers(supply, for_ranks, &cells, error);
    if (selections->recounts)
        return is_box && count_in_box(sheet, supply, true, count, error);
    if (!grid_open(&sheet->grid, cells, supply->bits, error) ||
        !RESERVE(sheet->rows, layer_start(supply, for_ranks ? supply->kinds : 0), error) ||
        !supply_rows(supply, &sheet->rows, error))
        return false;
    grid_set(&sheet->grid, 0, NUMBER(1));
    size_t start = (size_t)live_cells;
    for (Element kind = 0; kind < supply->kinds; kind++) {
        admit_kind(sheet, supply, kind);
        if (for_ranks)
            start = keep_layer(sheet, supply, kind, start);
    }
    number_copy(count, SHEET_CELL(sheet, supply_last_row(supply), supply->n));
    return true;
}

/* The ways to make `rest` from the kinds below this one, after so many picks. */
static const Number *ways_below(const Selections *selections, const Supply *supply, Element kind,
                                int picked, Element rest, Number *view) {
    const Element row = supply->k == NO_K ? picked == 0 : supply->k - picked;
    if (kind > 0 && selections->recounts)
        return box_view(&selections->sheet, box_of(supply, kind, row, rest), view);
    if (kind > 0)
        return sheet_view(&selections->sheet, layer_start(supply, kind - 1) + (size_t)row, rest,
                          view);
    number_set(view, rest == 0 && row == 0);
    return view;
}

#define WAYS_BELOW(kind, picked, rest)                                                             \
    ways_below(selections, supply, kind, picked, rest, &(Number){0})

void selections_rank(const Selections *selections, const Supply *supply, const Object *kinds,
                     Number *rank) {
    number_set(rank, 0);
    for (Element i = 0, rest = supply->n; i < kinds->size; i++) {
        number_add(rank, WAYS_BELOW(kinds->at[i], i, rest));
        rest -= supply_value(supply, kinds->at[i]);
    }
}

/* Each pick is the highest kind that has at most `rank` selections before it. */
void selections_unrank(const Selections *selections, const Supply *supply, Number *rank,
                       Object *kinds) {
    Element kind = supply->kinds - 1;
    int picked = 0;
    for (Element rest = supply->n; rest > 0 || picked < supply->k; picked++) {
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
        rest -= supply_value(supply, kind);
    }
    kinds->size = picked;
}
