/* The items are seen in ascending order, and row j is the distribution of j picks among those seen.
 * A row counts its offsets from its own least total. It is kept only while the items to come can
 * complete it, and only as far as they can do so within the cutoff. */
#include "count/polynomials/picks.h"

#include "core/number/estimate.h"
#include "count/polynomials/dense.h"

/* 34 is the most equal items whose binomials all fit a factor. */
enum { MOST_BATCH_FACTORS = 34, ROW_BYTES = 72 };

typedef struct PickRows {
    Convolution *convolution;
    Scheme scheme;
    Element n;
    Element k;
    bool flipped;
    Element seen;
    ARRAY(Polynomial) rows;
    ARRAY(uint64_t) lightest; /* the sum of the i lightest items, modulo 2^64 */
} PickRows;

/* Equal items that are seen in one step. */
typedef struct ItemBatch {
    uint64_t value;
    Element copies;
    uint32_t ways[MOST_BATCH_FACTORS + 1]; /* to make t picks among them, unless all are 1 */
} ItemBatch;

static bool fill_batch_ways(const PickRows *picks, ItemBatch *batch) {
    const bool repeats = picks->scheme == SCHEME_AGAIN;
    const Element most = repeats ? picks->k : LESSER(picks->k, batch->copies);
    uint64_t ways = 1;
    for (Element t = 1; t <= most; t++) {
        ways = ways * (uint64_t)(batch->copies + (repeats ? t - 1 : 1 - t)) / (uint64_t)t;
        if (t > MOST_BATCH_FACTORS || ways > UINT32_MAX)
            return false;
        batch->ways[t] = (uint32_t)ways;
    }
    return true;
}

/* As many of the run as can be seen at once. With repeats, a batch costs k passes over the rows
 * and a single item one, so only a large batch pays. */
static void choose_batch(const PickRows *picks, WeightRun run, ItemBatch *batch) {
    batch->value = run.value;
    batch->copies = run.copies;
    if (picks->scheme == SCHEME_DISTINCT)
        return;
    const Element fewest = picks->scheme == SCHEME_AGAIN ? picks->k + 1 : 1;
    while (batch->copies >= fewest && !fill_batch_ways(picks, batch))
        batch->copies /= 2;
    if (batch->copies < fewest)
        batch->copies = 1;
}

/* How far the lightest completion of row j lies above the lowest total. */
static uint64_t least_excess(const PickRows *picks, const ItemBatch *batch, Element j) {
    const uint64_t *lightest = picks->lightest.at;
    const Element missing = picks->k - j;
    if (picks->scheme == SCHEME_AGAIN)
        return (uint64_t)missing * batch->value;
    return lightest[picks->seen + missing] - lightest[picks->seen] -
           (lightest[picks->k] - lightest[j]);
}

/* Adds to row j the objects that have t picks from the batch. */
static bool add_batch_picks(PickRows *picks, const ItemBatch *batch, Element j, Element t,
                            uint32_t ways, Error *error) {
    Convolution *convolution = picks->convolution;
    const uint64_t excess = least_excess(picks, batch, j);
    if (excess > convolution->cutoff)
        return poll_interrupt(convolution->budget.poll, 4, error);
    Addend addend = {&picks->rows.at[j - t], (uint64_t)t * batch->value, ways,
                     convolution->cutoff - excess};
    if (picks->scheme != SCHEME_AGAIN)
        addend.shift -= picks->lightest.at[j] - picks->lightest.at[j - t];
    return j == picks->k ? convolution_collect(convolution, &picks->rows.at[j], addend, error)
                         : convolution_add(convolution, &picks->rows.at[j], addend, error);
}

/* The lowest row that the items to come can still complete. */
static Element lowest_live_row(const PickRows *picks) {
    return picks->scheme == SCHEME_AGAIN ? 0 : GREATER(picks->k - (picks->n - picks->seen), 0);
}

static bool see_batch(PickRows *picks, const ItemBatch *batch, Error *error) {
    Budget *budget = &picks->convolution->budget;
    const bool repeats = picks->scheme == SCHEME_AGAIN;
    const Element k = picks->k;
    const Range old = {lowest_live_row(picks), repeats ? k : LESSER(k, picks->seen)};
    const Element seen = picks->seen += batch->copies;
    const Range live = {lowest_live_row(picks), repeats ? k : LESSER(k, seen)};
    if (budget->width < budget->final_width)
        budget_expect_bits(budget, repeats ? log2_binomial(seen + k - 1, k)
                                           : log2_binomial(seen, LESSER(k, seen / 2)));

    if (repeats && batch->copies == 1) { /* going up, a row passes on the picks it has just got */
        for (Element j = 1; j <= k; j++)
            if (!add_batch_picks(picks, batch, j, 1, 1, error))
                return false;
        return true;
    }
    for (Element j = live.high; j >= live.low; j--) {
        const Element most = repeats ? j : LESSER(batch->copies, j - old.low);
        for (Element t = GREATER(j - old.high, 1); t <= most; t++)
            if (!add_batch_picks(picks, batch, j, t,
                                 picks->scheme == SCHEME_DISTINCT ? 1 : batch->ways[t], error))
                return false;
    }
    for (Element j = old.low; j < live.low; j++)
        poly_release(budget, &picks->rows.at[j]);
    return true;
}

static bool sum_lightest(PickRows *picks, const LatticeAxis *axis, Error *error) {
    if (!budget_charge(&picks->convolution->budget, (uint64_t)picks->n * sizeof(uint64_t), error) ||
        !RESERVE(picks->lightest, picks->n, error))
        return false;
    uint64_t *sum = picks->lightest.at;
    *sum = 0; /* NOLINT(clang-analyzer-core.NullDereference): reserved above */
    for (Element i = 0; i < axis->run_count; i++) {
        const WeightRun run = axis_run_from(axis, i, picks->flipped);
        for (Element copy = 0; copy < run.copies; copy++, sum++)
            sum[1] = sum[0] + run.value;
    }
    return true;
}

static bool fill_pick_rows(PickRows *picks, const LatticeAxis *axis, Error *error) {
    Convolution *convolution = picks->convolution;
    if (!budget_charge(&convolution->budget, (uint64_t)picks->k * ROW_BYTES, error) ||
        !RESERVE_ZEROED(picks->rows, picks->k, error) ||
        (picks->scheme != SCHEME_AGAIN && !sum_lightest(picks, axis, error)) ||
        !poly_start(&convolution->budget, &picks->rows.at[0], error))
        return false;
    ItemBatch batch = {0};
    for (Element i = 0; i < axis->run_count; i++) {
        for (WeightRun run = axis_run_from(axis, i, picks->flipped); run.copies > 0;
             run.copies -= batch.copies) {
            choose_batch(picks, run, &batch);
            if (!see_batch(picks, &batch, error))
                return false;
        }
    }
    return convolution_flush(convolution, &picks->rows.at[picks->k], error);
}

/* ---- Closed forms. Both need dense cells, as every offset occurs. ---- */

/* Evenly spaced items give a Gaussian binomial coefficient, which needs no rows: the product over
 * i up to k of (1 - x^(spare + i)) / (1 - x^i). Ranks without ties are such items. */
static bool count_even_picks(Convolution *convolution, Polynomial *result, Error *error) {
    const Lattice *lattice = convolution->lattice;
    const Element n = lattice->axes.at[0].items;
    const Element others = lattice->scheme == SCHEME_AGAIN ? n - 1 : n - lattice->k;
    const uint64_t k = (uint64_t)LESSER(lattice->k, others);
    const uint64_t spare = (uint64_t)GREATER(lattice->k, others);
    if (!poly_start(&convolution->budget, result, error))
        return false;
    for (uint64_t i = 1; i <= LESSER(k, convolution->cutoff); i++) {
        budget_expect_bits(&convolution->budget, log2_binomial((double)(spare + i), (double)i));
        if (!dense_spread(&convolution->budget, result, i, spare + i,
                          LESSER(i * spare, convolution->cutoff), error))
            return false;
    }
    return true;
}

/* Hypergeometric: with t heavy picks, C(light, k - t) C(heavy, t). Each follows from the last.
 * SCHEME_ONCE over items of two weights, as in Fisher's exact test. */
static bool count_two_weights(Convolution *convolution, Polynomial *result, Error *error) {
    Budget *budget = &convolution->budget;
    const LatticeAxis *axis = &convolution->lattice->axes.at[0];
    const Factor k = (Factor)convolution->lattice->k;
    const Factor light = (Factor)axis_run_from(axis, 0, convolution->flipped).copies;
    const Factor heavy = (Factor)axis->items - light;
    budget->width = budget->final_width;
    if (!dense_extend(budget, result, convolution->cutoff, error))
        return false;
    if (budget->is_dry_run)
        return true;
    Factor t = k - LESSER(k, light);
    Number ways = {0};
    number_binomial(&ways, NUMBER(t > 0 ? heavy : light), t > 0 ? t : k);
    bool ok = true;
    for (size_t u = 0; ok && u < result->count; u++, t++) {
        number_to_words(&ways, poly_cell(result, u), result->width);
        number_rescale(&ways, &ways, k - t, light - (k - t) + 1);
        number_rescale(&ways, &ways, heavy - t, t + 1);
        ok = poll_interrupt(budget->poll, 50 + 8 * (int64_t)result->width, error);
    }
    number_free(&ways);
    return ok;
}

bool count_k_picks(Convolution *convolution, Polynomial *result, Error *error) {
    const Lattice *lattice = convolution->lattice;
    const LatticeAxis *axis = &lattice->axes.at[0];
    if (axis->stride > 0)
        return count_even_picks(convolution, result, error);
    if (axis->run_count == 2 && lattice->scheme == SCHEME_ONCE)
        return count_two_weights(convolution, result, error);
    PickRows picks = {.convolution = convolution,
                      .scheme = lattice->scheme,
                      .n = axis->items,
                      .k = lattice->k,
                      .flipped = convolution->flipped};
    if (picks.scheme != SCHEME_AGAIN && picks.k > picks.n - picks.k) { /* pick those left out */
        picks.k = picks.n - picks.k;
        picks.flipped = !picks.flipped;
    }
    const bool ok = fill_pick_rows(&picks, axis, error);
    if (ok && picks.rows.at) {
        *result = picks.rows.at[picks.k];
        picks.rows.at[picks.k] = (Polynomial){0};
    }
    for (size_t j = 0; j < picks.rows.capacity; j++)
        poly_release(&convolution->budget, &picks.rows.at[j]);
    RELEASE(picks.rows);
    RELEASE(picks.lightest);
    return ok;
}
