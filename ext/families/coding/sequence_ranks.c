/* Ranking by counting the completions of each prefix.
 *
 * With no limit on copies, a sequence is any first pick and then a shorter sequence, and one table
 * serves every position. With a limit, what can follow depends on what was used. The table is then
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
static Element run_end(const Summands *summands, Element kind) {
    if (!summands->runs)
        return summands->kinds;
    do
        kind++;
    while (kind < summands->kinds &&
           summands->runs[kind].value == summands->runs[kind - 1].value + 1);
    return kind;
}

/* A cell is the one before it, with the ends of each run of values moved along by one. `runs`
 * holds the least value of each run and the value after its greatest. */
static void fill_free_row(const CountTable *table, const CountRow *row, const CountRow *shorter,
                          const Summands *summands, const Element *runs, Element run_count) {
    const Element first = row == shorter ? 1 : row->sums.low;
    if (first > row->sums.high)
        return;
    grid_set(&table->grid, row_cell(row, first), NUMBER(0));
    for (Element kind = summands_find(summands, (int64_t)first - shorter->sums.high);
         kind < summands->kinds && summands_value(summands, kind) <= first - shorter->sums.low;
         kind++)
        count_table_add(table, row, (Range){first, first}, shorter, summands_value(summands, kind),
                        (GridSum){0});
    for (Element sum = first + 1; sum <= row->sums.high; sum++) {
        grid_copy(&table->grid, row_cell(row, sum), row_cell(row, sum - 1), 1);
        for (Element i = 0; i < 2 * run_count && runs[i] <= sum; i++)
            count_table_add(table, row, (Range){sum, sum}, shorter, runs[i],
                            (GridSum){.subtracts = i % 2});
    }
}

/* To count, and no more, two rows take turns. */
static bool fill_free(Sequences *sequences, const Summands *summands, bool for_ranks,
                      Error *error) {
    CountTable *table = &sequences->table;
    const Element last = summands_last_row(summands);
    Elements *runs = &sequences->copies_left;
    Element run_count = 0;
    for (Element kind = 0; kind < summands->kinds; run_count++) {
        if (!RESERVE(*runs, 2 * run_count + 1, error))
            return false;
        runs->at[2 * (size_t)run_count] = summands_value(summands, kind);
        kind = run_end(summands, kind);
        runs->at[2 * run_count + 1] = summands_value(summands, kind - 1) + 1;
    }
    double cells = summands_cells(summands);
    const double steps = cells * (2.0 * run_count + 1) * (grid_words(summands->bits) / 2 + 3);
    if (!check_sum_steps(steps, "counting", error) || !summands_rows(summands, &table->rows, error))
        return false;
    CountRow *rows = table->rows.at;
    if (!for_ranks && last > 3) {
        size_t widest = 0;
        for (Element picks = 0; picks <= last; picks++)
            widest = GREATER(widest, (size_t)range_length(rows[picks].sums));
        for (Element picks = 0; picks <= last; picks++)
            rows[picks].start = picks % 2 ? widest : 0;
        cells = 2 * (double)widest;
    }
    if (!grid_open(&table->grid, cells, summands->bits, error))
        return false;
    grid_set(&table->grid, 0, NUMBER(1));
    for (Element picks = last > 0; picks <= last; picks++)
        fill_free_row(table, &rows[picks], &rows[GREATER(picks - 1, 0)], summands, runs->at,
                      run_count);
    return true;
}

/* ---- Limited copies ---- */

/* The part of a table that still matters. */
typedef struct SubTable {
    const CountRow *rows;
    Element last_row;
    Element last_sum;
} SubTable;

/* Multiplies by a run's factor, or divides. Its t copies choose their places among all the picks.
 */
static void apply_run(const CountTable *table, SubTable part, Run run, bool divides) {
    Number places = {0};
    for (Element i = 1; i <= part.last_row; i++) {
        const Element picks = divides ? i : part.last_row + 1 - i;
        const CountRow *row = &part.rows[picks];
        const Range sums = {row->sums.low, LESSER(row->sums.high, part.last_sum)};
        const Element most = LESSER(run.copies, picks);
        number_set(&places, (uint64_t)picks);
        for (Element t = 1; t <= most && (int64_t)t * run.value <= sums.high; t++) {
            if (t > 1)
                number_rescale(&places, &places, (Factor)(picks - t) + 1, (Factor)t);
            count_table_add(table, row, sums, row - t, (int64_t)t * run.value,
                            (GridSum){.factor = &places, .subtracts = divides});
        }
    }
    number_free(&places);
}

static void remove_copy(const CountTable *table, SubTable part, Run run) {
    apply_run(table, part, run, true);
    run.copies--;
    apply_run(table, part, run, false);
}

/* The cost of apply_run on so many cells. */
static double run_steps(const Summands *summands, double cells, double rows, Element copies) {
    const double most = fmin(copies, rows);
    const double factor_words = grid_words(log2_binomial(rows, fmin(most, floor(rows / 2))));
    return most * (cells * grid_words(summands->bits) * (factor_words + 1) / 2 +
                   rows * STEPS_PER_CALL * factor_words);
}

/* Each position changes the table, and tries each kind on one diagonal of it. A change is two
 * passes, but the table and the copies dwindle as it goes, to about a sixth of the work. */
static double ranking_steps(const Summands *summands, double cells) {
    const double rows = summands->longest;
    const double diagonals = summands->k == NO_K ? rows : 1;
    double trials = 0;
    double zero_trials = 0;
    Element most = 0;
    for (Element kind = 0; kind < summands->kinds; kind++) {
        const Element value = summands_value(summands, kind);
        const Element copies = summands_copies(summands, kind);
        const double length = copies_that_fit(value, summands->longest, summands->n);
        if (copies < length) {
            *(value ? &trials : &zero_trials) +=
                diagonals * run_steps(summands, rows, rows, copies);
            most = GREATER(most, copies);
        }
        trials += diagonals * (STEPS_PER_CALL + grid_words(summands->bits));
    }
    zero_trials = fmin(zero_trials, most * run_steps(summands, rows, rows, most) / 2);
    return rows * (run_steps(summands, cells, rows, most) + trials + zero_trials) / 3;
}

/* After the table's own rows come those of its working copy, a diagonal, and the counts known. */
static bool fill_limited(Sequences *sequences, const Summands *summands, bool for_ranks,
                         Error *error) {
    CountTable *table = &sequences->table;
    const size_t rows = (size_t)summands->longest + 1;
    const double cells = summands_cells(summands);
    double steps = 0;
    for (Element kind = 0; kind < summands->kinds && steps <= MAX_SUM_STEPS; kind++)
        steps += run_steps(summands, cells, summands->longest, summands_copies(summands, kind));
    if (!check_sum_steps(steps, "counting", error) ||
        (for_ranks && !check_sum_steps(ranking_steps(summands, cells), "ranking", error)) ||
        !grid_open(&table->grid, for_ranks ? 2 * (cells + (double)rows) : cells, summands->bits,
                   error) ||
        !RESERVE(table->rows, 3 * rows, error) || !summands_rows(summands, &table->rows, error) ||
        (for_ranks && (!RESERVE(sequences->copies_left, summands->kinds, error) ||
                       !RESERVE(sequences->known_at, rows, error))))
        return false;
    for (size_t i = 0; i < rows; i++) {
        table->rows.at[rows + i] = table->rows.at[i];
        table->rows.at[rows + i].start += (size_t)cells;
        table->rows.at[2 * rows + i] = (CountRow){{0, 0}, 2 * (size_t)cells + i};
    }
    grid_set(&table->grid, 0, NUMBER(1));
    for (Element kind = 0; kind < summands->kinds; kind++)
        apply_run(table, (SubTable){table->rows.at, summands->longest, summands->n},
                  (Run){summands_value(summands, kind), summands_copies(summands, kind)}, false);
    return true;
}

bool sequences_count(Sequences *sequences, const Summands *summands, bool for_ranks, Number *count,
                     Error *error) {
    if (!(summands->is_limited ? fill_limited : fill_free)(sequences, summands, for_ranks, error))
        return false;
    number_set(count, 0);
    for (Element picks = GREATER(summands->k, 0); picks <= summands_last_row(summands); picks++)
        number_add(count, COUNT_AT(&sequences->table, picks, summands->n));
    return true;
}

/* ---- Ranks ---- */

/* A sequence picked so far. */
typedef struct SequenceRanker {
    const Sequences *sequences;
    const Summands *summands;
    Element *copies_left; /* by kind */
    SubTable rest;        /* for the picks after the next */
    Element position;
    Number ways;
} SequenceRanker;

static void sequence_ranker_start(SequenceRanker *ranker, const Sequences *sequences,
                                  const Summands *summands) {
    const CountTable *table = &sequences->table;
    const Element last = summands_last_row(summands);
    *ranker = (SequenceRanker){sequences,
                               summands,
                               sequences->copies_left.at,
                               {table->rows.at, GREATER(last - 1, 0), summands->n},
                               .ways = {0}};
    if (!summands->is_limited)
        return;
    ranker->rest.rows += last + 1;
    grid_copy(&table->grid, ranker->rest.rows->start, 0, ranker->rest.rows->start);
    memset(sequences->known_at.at, -1, ((size_t)last + 1) * sizeof(Element));
    for (Element kind = 0; kind < summands->kinds; kind++)
        ranker->copies_left[kind] = summands_copies(summands, kind);
}

/* Whether the picks after one of this kind could want more of it than they will find. */
static bool sequence_ranker_may_run_out(const SequenceRanker *ranker, Element kind, Element picks) {
    const Element value = summands_value(ranker->summands, kind);
    if (!ranker->summands->is_limited)
        return false;
    const Element copies = ranker->copies_left[kind];
    return copies <= picks && (int64_t)copies * value <= ranker->rest.last_sum - value;
}

/* The cell that counts the ways to follow a kind, which may run out, with so many picks. It depends
 * only on the cells that differ from it by copies of that kind. */
static size_t sequence_ranker_diagonal(const SequenceRanker *ranker, Element kind, Element picks) {
    const CountTable *table = &ranker->sequences->table;
    const size_t rows = (size_t)ranker->summands->longest + 1;
    const CountRow *diagonal = table->rows.at + 2 * rows;
    const Element value = summands_value(ranker->summands, kind);
    const Element copies = ranker->copies_left[kind];
    const size_t known = diagonal->start + rows + (size_t)copies;
    if (value == 0 && ranker->sequences->known_at.at[copies] == ranker->position)
        return known;
    for (Element i = 0; i <= picks; i++) {
        const CountRow *row = &ranker->rest.rows[i];
        const int64_t sum = ranker->rest.last_sum - (int64_t)(picks - i + 1) * value;
        if (row_has(row, sum))
            grid_copy(&table->grid, diagonal[i].start, row_cell(row, (Element)sum), 1);
        else
            grid_set(&table->grid, diagonal[i].start, NUMBER(0));
    }
    remove_copy(table, (SubTable){diagonal, picks, 0}, (Run){0, copies});
    if (value == 0) {
        grid_copy(&table->grid, known, diagonal[picks].start, 1);
        ranker->sequences->known_at.at[copies] = ranker->position;
    }
    return diagonal[picks].start;
}

/* The sequences that go on with this kind. */
static const Number *sequence_ranker_ways(SequenceRanker *ranker, Element kind) {
    const Summands *summands = ranker->summands;
    const NumberGrid *grid = &ranker->sequences->table.grid;
    const Element sum = ranker->rest.last_sum - summands_value(summands, kind);
    const Element most = ranker->rest.last_row;
    number_set(&ranker->ways, 0);
    if (summands->is_limited && ranker->copies_left[kind] == 0)
        return &ranker->ways;
    for (Element picks = summands->k == NO_K ? 0 : most; picks <= most; picks++) {
        const CountRow *row = &ranker->rest.rows[picks];
        if (!row_has(row, sum))
            continue;
        const bool is_scarce = sequence_ranker_may_run_out(ranker, kind, picks);
        number_add(&ranker->ways,
                   GRID_CELL(grid, is_scarce ? sequence_ranker_diagonal(ranker, kind, picks)
                                             : row_cell(row, sum)));
    }
    return &ranker->ways;
}

static void sequence_ranker_take(SequenceRanker *ranker, Element kind) {
    const Element value = summands_value(ranker->summands, kind);
    const bool is_scarce = sequence_ranker_may_run_out(ranker, kind, ranker->rest.last_row);
    ranker->position++;
    ranker->rest.last_sum -= value;
    ranker->rest.last_row -= ranker->rest.last_row > 0;
    if (is_scarce)
        remove_copy(&ranker->sequences->table, ranker->rest,
                    (Run){value, ranker->copies_left[kind]});
    if (ranker->summands->is_limited)
        ranker->copies_left[kind]--;
}

/* No lower kind leaves a sum that the other picks can make. */
static Element sequence_ranker_least_kind(const SequenceRanker *ranker) {
    const Element most = ranker->rest.rows[ranker->rest.last_row].sums.high;
    return ranker->summands->k == NO_K
               ? 0
               : summands_find(ranker->summands, ranker->rest.last_sum - most);
}

void sequences_rank(const Sequences *sequences, const Summands *summands, const Object *kinds,
                    Number *rank) {
    SequenceRanker ranker;
    sequence_ranker_start(&ranker, sequences, summands);
    number_set(rank, 0);
    for (int i = 0; i < kinds->size; i++) {
        for (Element kind = sequence_ranker_least_kind(&ranker); kind < kinds->at[i]; kind++)
            number_add(rank, sequence_ranker_ways(&ranker, kind));
        sequence_ranker_take(&ranker, kinds->at[i]);
    }
    number_free(&ranker.ways);
}

void sequences_unrank(const Sequences *sequences, const Summands *summands, Number *rank,
                      Object *kinds) {
    SequenceRanker ranker;
    sequence_ranker_start(&ranker, sequences, summands);
    while (ranker.rest.last_sum > 0 || ranker.position < summands->k) {
        Element kind = sequence_ranker_least_kind(&ranker);
        for (; number_compare(rank, sequence_ranker_ways(&ranker, kind)) >= 0; kind++)
            number_subtract(rank, &ranker.ways);
        kinds->at[ranker.position] = kind;
        sequence_ranker_take(&ranker, kind);
    }
    ASSERT(number_is_zero(rank));
    kinds->size = ranker.position;
    number_free(&ranker.ways);
}

void sequences_free(Sequences *sequences) {
    count_table_free(&sequences->table);
    RELEASE(sequences->copies_left);
    RELEASE(sequences->known_at);
}
