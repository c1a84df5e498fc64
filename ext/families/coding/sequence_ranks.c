/* With no limit on copies, a sequence is any first pick and then a shorter sequence, and one sheet
 * serves every position. With a limit, what can follow depends on what was used. The sheet is then
 * an exponential generating function: a kind with c copies is the factor 1 + z + ... + z^c / c!,
 * where z is one pick of its value. Ranking works on a copy, and at each pick divides that factor
 * out and multiplies by the one for c - 1. */
#include "families/coding/sequence_ranks.h"

#include "core/limits.h"
#include "core/number/estimate.h"

#include <math.h>
#include <string.h>

enum { STEPS_PER_CALL = 8 }; /* what it costs to add a run of cells, beyond the cells */

/* ---- Any number of copies ---- */

/* The kind after the run of consecutive values that starts here. */
static Element run_end(const Supply *supply, Element kind) {
    if (!supply->runs)
        return supply->kinds;
    do
        kind++;
    while (kind < supply->kinds && supply->runs[kind].value == supply->runs[kind - 1].value + 1);
    return kind;
}

/* A cell is the one before it, with the ends of each run of values moved along by one. `runs`
 * holds the least value of each run and the value after its greatest. */
static void fill_free_row(const Sheet *sheet, const SheetRow *row, const SheetRow *shorter,
                          const Supply *supply, const Element *runs, Element run_count) {
    const Element first = row == shorter ? 1 : row->sums.low;
    if (first > row->sums.high)
        return;
    grid_set(&sheet->grid, row_cell(row, first), NUMBER(0));
    for (Element kind = supply_find(supply, (int64_t)first - shorter->sums.high);
         kind < supply->kinds && supply_value(supply, kind) <= first - shorter->sums.low; kind++)
        sheet_add(sheet, row, (Range){first, first}, shorter, supply_value(supply, kind),
                  (GridSum){0});
    for (Element sum = first + 1; sum <= row->sums.high; sum++) {
        grid_copy(&sheet->grid, row_cell(row, sum), row_cell(row, sum - 1), 1);
        for (Element i = 0; i < 2 * run_count && runs[i] <= sum; i++)
            sheet_add(sheet, row, (Range){sum, sum}, shorter, runs[i],
                      (GridSum){.subtracts = i % 2});
    }
}

/* To count, and no more, two rows take turns. */
static bool fill_free(Sequences *sequences, const Supply *supply, bool for_ranks, Error *error) {
    Sheet *sheet = &sequences->sheet;
    const Element last = supply_last_row(supply);
    Elements *runs = &sequences->stock;
    Element run_count = 0;
    for (Element kind = 0; kind < supply->kinds; run_count++) {
        if (!RESERVE(*runs, 2 * run_count + 1, error))
            return false;
        runs->at[2 * (size_t)run_count] = supply_value(supply, kind);
        kind = run_end(supply, kind);
        runs->at[2 * run_count + 1] = supply_value(supply, kind - 1) + 1;
    }
    double cells = supply_cells(supply);
    const double steps = cells * (2.0 * run_count + 1) * (grid_words(supply->bits) / 2 + 3);
    if (!check_sum_steps(steps, "counting", error) || !supply_rows(supply, &sheet->rows, error))
        return false;
    SheetRow *rows = sheet->rows.at;
    if (!for_ranks && last > 3) {
        size_t widest = 0;
        for (Element picks = 0; picks <= last; picks++)
            widest = GREATER(widest, (size_t)range_length(rows[picks].sums));
        for (Element picks = 0; picks <= last; picks++)
            rows[picks].start = picks % 2 ? widest : 0;
        cells = 2 * (double)widest;
    }
    if (!grid_open(&sheet->grid, cells, supply->bits, error))
        return false;
    grid_set(&sheet->grid, 0, NUMBER(1));
    for (Element picks = last > 0; picks <= last; picks++)
        fill_free_row(sheet, &rows[picks], &rows[GREATER(picks - 1, 0)], supply, runs->at,
                      run_count);
    return true;
}

/* ---- Limited copies ---- */

/* The corner of a sheet that still matters. */
typedef struct Corner {
    const SheetRow *rows;
    Element last_row;
    Element last_sum;
} Corner;

/* Multiplies by a lot's factor, or divides. Its t copies choose their places among all the picks.
 */
static void apply_run(const Sheet *sheet, Corner corner, Run run, bool divides) {
    Number places = {0};
    for (Element i = 1; i <= corner.last_row; i++) {
        const Element picks = divides ? i : corner.last_row + 1 - i;
        const SheetRow *row = &corner.rows[picks];
        const Range sums = {row->sums.low, LESSER(row->sums.high, corner.last_sum)};
        const Element most = LESSER(run.copies, picks);
        number_set(&places, (uint64_t)picks);
        for (Element t = 1; t <= most && (int64_t)t * run.value <= sums.high; t++) {
            if (t > 1)
                number_rescale(&places, &places, (Factor)(picks - t) + 1, (Factor)t);
            sheet_add(sheet, row, sums, row - t, (int64_t)t * run.value,
                      (GridSum){.factor = &places, .subtracts = divides});
        }
    }
    number_free(&places);
}

static void remove_copy(const Sheet *sheet, Corner corner, Run run) {
    apply_run(sheet, corner, run, true);
    run.copies--;
    apply_run(sheet, corner, run, false);
}

/* The cost of apply_run on so many cells. */
static double run_steps(const Supply *supply, double cells, double rows, Element copies) {
    const double most = fmin(copies, rows);
    const double factor_words = grid_words(log2_binomial(rows, fmin(most, floor(rows / 2))));
    return most * (cells * grid_words(supply->bits) * (factor_words + 1) / 2 +
                   rows * STEPS_PER_CALL * factor_words);
}

/* Each position changes the sheet, and tries each kind on one diagonal of it. A change is two
 * passes, but the sheet and the copies dwindle as it goes, to about a sixth of the work. */
static double ranking_steps(const Supply *supply, double cells) {
    const double rows = supply->longest;
    const double diagonals = supply->k == NO_K ? rows : 1;
    double trials = 0;
    double zero_trials = 0;
    Element most = 0;
    for (Element kind = 0; kind < supply->kinds; kind++) {
        const Element value = supply_value(supply, kind);
        const Element copies = supply_copies(supply, kind);
        const double length = copies_that_fit(value, supply->longest, supply->n);
        if (copies < length) {
            *(value ? &trials : &zero_trials) += diagonals * run_steps(supply, rows, rows, copies);
            most = GREATER(most, copies);
        }
        trials += diagonals * (STEPS_PER_CALL + grid_words(supply->bits));
    }
    zero_trials = fmin(zero_trials, most * run_steps(supply, rows, rows, most) / 2);
    return rows * (run_steps(supply, cells, rows, most) + trials + zero_trials) / 3;
}

/* After the sheet's own rows come those of its working copy, a diagonal, and the counts known. */
static bool fill_limited(Sequences *sequences, const Supply *supply, bool for_ranks, Error *error) {
    Sheet *sheet = &sequences->sheet;
    const size_t rows = (size_t)supply->longest + 1;
    const double cells = supply_cells(supply);
    double steps = 0;
    for (Element kind = 0; kind < supply->kinds && steps <= MAX_SUM_STEPS; kind++)
        steps += run_steps(supply, cells, supply->longest, supply_copies(supply, kind));
    if (!check_sum_steps(steps, "counting", error) ||
        (for_ranks && !check_sum_steps(ranking_steps(supply, cells), "ranking", error)) ||
        !grid_open(&sheet->grid, for_ranks ? 2 * (cells + (double)rows) : cells, supply->bits,
                   error) ||
        !RESERVE(sheet->rows, 3 * rows, error) || !supply_rows(supply, &sheet->rows, error) ||
        (for_ranks && (!RESERVE(sequences->stock, supply->kinds, error) ||
                       !RESERVE(sequences->known_at, rows, error))))
        return false;
    for (size_t i = 0; i < rows; i++) {
        sheet->rows.at[rows + i] = sheet->rows.at[i];
        sheet->rows.at[rows + i].start += (size_t)cells;
        sheet->rows.at[2 * rows + i] = (SheetRow){{0, 0}, 2 * (size_t)cells + i};
    }
    grid_set(&sheet->grid, 0, NUMBER(1));
    for (Element kind = 0; kind < supply->kinds; kind++)
        apply_run(sheet, (Corner){sheet->rows.at, supply->longest, supply->n},
                  (Run){supply_value(supply, kind), supply_copies(supply, kind)}, false);
    return true;
}

bool sequences_count(Sequences *sequences, const Supply *supply, bool for_ranks, Number *count,
                     Error *error) {
    if (!(supply->is_limited ? fill_limited : fill_free)(sequences, supply, for_ranks, error))
        return false;
    number_set(count, 0);
    for (Element picks = GREATER(supply->k, 0); picks <= supply_last_row(supply); picks++)
        number_add(count, SHEET_CELL(&sequences->sheet, picks, supply->n));
    return true;
}

/* ---- Ranks ---- */

/* A sequence picked so far. */
typedef struct Deal {
    const Sequences *sequences;
    const Supply *supply;
    Corner rest; /* for the picks after the next */
    Element position;
    Number ways;
} Deal;

static void deal_start(Deal *deal, const Sequences *sequences, const Supply *supply) {
    const Sheet *sheet = &sequences->sheet;
    const Element last = supply_last_row(supply);
    *deal =
        (Deal){sequences, supply, {sheet->rows.at, GREATER(last - 1, 0), supply->n}, .ways = {0}};
    if (!supply->is_limited)
        return;
    deal->rest.rows += last + 1;
    grid_copy(&sheet->grid, deal->rest.rows->start, 0, deal->rest.rows->start);
    memset(sequences->known_at.at, -1, ((size_t)last + 1) * sizeof(Element));
    for (Element kind = 0; kind < supply->kinds; kind++)
        sequences->stock.at[kind] = supply_copies(supply, kind);
}

/* Whether the picks after one of this kind could want more of it than they will find. */
static bool deal_may_run_out(const Deal *deal, Element kind, Element picks) {
    const Element value = supply_value(deal->supply, kind);
    if (!deal->supply->is_limited)
        return false;
    const Element copies = deal->sequences->stock.at[kind];
    return copies <= picks && (int64_t)copies * value <= deal->rest.last_sum - value;
}

/* The cell that counts the ways to follow a kind, which may run out, with so many picks. It depends
 * only on the cells that differ from it by copies of that kind. */
static size_t deal_diagonal(const Deal *deal, Element kind, Element picks) {
    const Sheet *sheet = &deal->sequences->sheet;
    const size_t rows = (size_t)deal->supply->longest + 1;
    const SheetRow *diagonal = sheet->rows.at + 2 * rows;
    const Element value = supply_value(deal->supply, kind);
    const Element copies = deal->sequences->stock.at[kind];
    const size_t known = diagonal->start + rows + (size_t)copies;
    if (value == 0 && deal->sequences->known_at.at[copies] == deal->position)
        return known;
    for (Element i = 0; i <= picks; i++) {
        const SheetRow *row = &deal->rest.rows[i];
        const int64_t sum = deal->rest.last_sum - (int64_t)(picks - i + 1) * value;
        if (row_has(row, sum))
            grid_copy(&sheet->grid, diagonal[i].start, row_cell(row, (Element)sum), 1);
        else
            grid_set(&sheet->grid, diagonal[i].start, NUMBER(0));
    }
    remove_copy(sheet, (Corner){diagonal, picks, 0}, (Run){0, copies});
    if (value == 0) {
        grid_copy(&sheet->grid, known, diagonal[picks].start, 1);
        deal->sequences->known_at.at[copies] = deal->position;
    }
    return diagonal[picks].start;
}

/* The sequences that go on with this kind. */
static const Number *deal_ways(Deal *deal, Element kind) {
    const Supply *supply = deal->supply;
    const NumberGrid *grid = &deal->sequences->sheet.grid;
    const Element sum = deal->rest.last_sum - supply_value(supply, kind);
    const Element most = deal->rest.last_row;
    number_set(&deal->ways, 0);
    if (supply->is_limited && deal->sequences->stock.at[kind] == 0)
        return &deal->ways;
    for (Element picks = supply->k == NO_K ? 0 : most; picks <= most; picks++) {
        const SheetRow *row = &deal->rest.rows[picks];
        if (!row_has(row, sum))
            continue;
        const bool is_scarce = deal_may_run_out(deal, kind, picks);
        number_add(&deal->ways, GRID_CELL(grid, is_scarce ? deal_diagonal(deal, kind, picks)
                                                          : row_cell(row, sum)));
    }
    return &deal->ways;
}

static void deal_take(Deal *deal, Element kind) {
    const Element value = supply_value(deal->supply, kind);
    const bool is_scarce = deal_may_run_out(deal, kind, deal->rest.last_row);
    deal->position++;
    deal->rest.last_sum -= value;
    deal->rest.last_row -= deal->rest.last_row > 0;
    if (is_scarce)
        remove_copy(&deal->sequences->sheet, deal->rest,
                    (Run){value, deal->sequences->stock.at[kind]});
    if (deal->supply->is_limited)
        deal->sequences->stock.at[kind]--;
}

/* No lower kind leaves a sum that the other picks can make. */
static Element deal_least_kind(const Deal *deal) {
    const Element most = deal->rest.rows[deal->rest.last_row].sums.high;
    return deal->supply->k == NO_K ? 0 : supply_find(deal->supply, deal->rest.last_sum - most);
}

void sequences_rank(const Sequences *sequences, const Supply *supply, const Object *kinds,
                    Number *rank) {
    Deal deal;
    deal_start(&deal, sequences, supply);
    number_set(rank, 0);
    for (int i = 0; i < kinds->size; i++) {
        for (Element kind = deal_least_kind(&deal); kind < kinds->at[i]; kind++)
            number_add(rank, deal_ways(&deal, kind));
        deal_take(&deal, kinds->at[i]);
    }
    number_free(&deal.ways);
}

void sequences_unrank(const Sequences *sequences, const Supply *supply, Number *rank,
                      Object *kinds) {
    Deal deal;
    deal_start(&deal, sequences, supply);
    while (deal.rest.last_sum > 0 || deal.position < supply->k) {
        Element kind = deal_least_kind(&deal);
        for (; number_compare(rank, deal_ways(&deal, kind)) >= 0; kind++)
            number_subtract(rank, &deal.ways);
        kinds->at[deal.position] = kind;
        deal_take(&deal, kind);
    }
    kinds->size = deal.position;
    number_free(&deal.ways);
}

void sequences_free(Sequences *sequences) {
    sheet_free(&sequences->sheet);
    RELEASE(sequences->stock);
    RELEASE(sequences->known_at);
}
