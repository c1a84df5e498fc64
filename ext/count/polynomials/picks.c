/* The items are seen in ascending order, and row j is the distribution of j picks among those seen.
 * A row counts its offsets from its own least total. It is kept only while the items to come can
 * complete it, and only as far as they can do so within reach. */
#include "count/polynomials/picks.h"

#include "core/number/estimate.h"
#include "count/polynomials/dense.h"
#include "count/polynomials/reckoning.h"

/* 34 is the most equal items whose binomials all fit a factor. */
enum { MOST_BATCH_FACTORS = 34, ROW_BYTES = 72 };

typedef struct PickRows {
    Reckoning *reckoning;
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

/* As many of the pile as can be seen at once. With repeats, a batch costs k passes over the rows
 * and a single item one, so only a large batch pays. */
static void choose_batch(const PickRows *picks, Pile pile, ItemBatch *batch) {
    batch->value = pile.value;
    batch->copies = pile.copies;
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
    Reckoning *reckoning = picks->reckoning;
    const uint64_t excess = least_excess(picks, batch, j);
    if (excess > reckoning->reach)
        return poll_interrupt(reckoning->ledger.poll, 4, error);
    Addend addend = {&picks->rows.at[j - t], (uint64_t)t * batch->value, ways,
                     reckoning->reach - excess};
    if (picks->scheme != SCHEME_AGAIN)
        addend.shift -= picks->lightest.at[j] - picks->lightest.at[j - t];
    return j == picks->k ? reckoning_collect(reckoning, &picks->rows.at[j], addend, error)
                         : reckoning_add(reckoning, &picks->rows.at[j], addend, error);
}

/* The lowest row that the items to come can still complete. */
static Element lowest_live_row(const PickRows *picks) {
    return picks->scheme == SCHEME_AGAIN ? 0 : GREATER(picks->k - (picks->n - picks->seen), 0);
}

static bool see_batch(PickRows *picks, const ItemBatch *batch, Error *error) {
    Ledger *ledger = &picks->reckoning->ledger;
    const bool repeats = picks->scheme == SCHEME_AGAIN;
    const Element k = picks->k;
    const Range old = {lowest_live_row(picks), repeats ? k : LESSER(k, picks->seen)};
    const Element seen = picks->seen += batch->copies;
    const Range live = {lowest_live_row(picks), repeats ? k : LESSER(k, seen)};
    if (ledger->width < ledger->final_width)
        ledger_expect(ledger, repeats ? log2_binomial(seen + k - 1, k)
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
        poly_release(ledger, &picks->rows.at[j]);
    return true;
}

static bool sum_lightest(PickRows *picks, const Rack *rack, Error *error) {
    if (!ledger_charge(&picks->reckoning->ledger, (uint64_t)picks->n * sizeof(uint64_t), error) ||
        !RESERVE(picks->lightest, picks->n, error))
        return false;
    uint64_t *sum = picks->lightest.at;
    *sum = 0; /* NOLINT(clang-analyzer-core.NullDereference): reserved above */
    for (Element i = 0; i < rack->pile_count; i++) {
        const Pile pile = rack_pile_from(rack, i, picks->flipped);
        for (Element copy = 0; copy < pile.copies; copy++, sum++)
            sum[1] = sum[0] + pile.value;
    }
    return true;
}

static bool fill_pick_rows(PickRows *picks, const Rack *rack, Error *error) {
    Reckoning *reckoning = picks->reckoning;
    if (!ledger_charge(&reckoning->ledger, (uint64_t)picks->k * ROW_BYTES, error) ||
        !RESERVE_ZEROED(picks->rows, picks->k, error) ||
        (picks->scheme != SCHEME_AGAIN && !sum_lightest(picks, rack, error)) ||
        !poly_start(&reckoning->ledger, &picks->rows.at[0], error))
        return false;
    ItemBatch batch = {0};
    for (Element i = 0; i < rack->pile_count; i++) {
        for (Pile pile = rack_pile_from(rack, i, picks->flipped); pile.copies > 0;
             pile.copies -= batch.copies) {
            choose_batch(picks, pile, &batch);
            if (!see_batch(picks, &batch, error))
                return false;
        }
    }
    return reckoning_settle(reckoning, &picks->rows.at[picks->k], error);
}

/* ---- Closed forms. Both need dense cells, as every offset occurs. ---- */

/* Evenly spaced items give a Gaussian binomial coefficient, which needs no rows: the product over
 * i up to k of (1 - x^(spare + i)) / (1 - x^i).
 * Evenly spaced items, such as ranks without ties. */
static bool reckon_even_picks(Reckoning *reckoning, Polynomial *result, Error *error) {
    const Lattice *lattice = reckoning->lattice;
    const Element n = lattice->racks.at[0].items;
    const Element others = lattice->scheme == SCHEME_AGAIN ? n - 1 : n - lattice->k;
    const uint64_t k = (uint64_t)LESSER(lattice->k, others);
    const uint64_t spare = (uint64_t)GREATER(lattice->k, others);
    if (!poly_start(&reckoning->ledger, result, error))
        return false;
    for (uint64_t i = 1; i <= LESSER(k, reckoning->reach); i++) {
        ledger_expect(&reckoning->ledger, log2_binomial((double)(spare + i), (double)i));
        if (!dense_spread(&reckoning->ledger, result, i, spare + i,
                          LESSER(i * spare, reckoning->reach), error))
            return false;
    }
    return true;
}

/* Hypergeometric: with t heavy picks, C(light, k - t) C(heavy, t). Each follows from the last.
 * SCHEME_ONCE over items of two weights, as in Fisher's exact test. */
static bool reckon_two_piles(Reckoning *reckoning, Polynomial *result, Error *error) {
    Ledger *ledger = &reckoning->ledger;
    const Rack *rack = &reckoning->lattice->racks.at[0];
    const Factor k = (Factor)reckoning->lattice->k;
    const Factor light = (Factor)rack_pile_from(rack, 0, reckoning->flipped).copies;
    const Factor heavy = (Factor)rack->items - light;
    ledger->width = ledger->final_width;
    if (!dense_extend(ledger, result, reckoning->reach, error))
        return false;
    if (ledger->is_rehearsal)
        return true;
    Factor t = k - LESSER(k, light);
    Number ways = {0};
    number_binomial(&ways, NUMBER(t > 0 ? heavy : light), t > 0 ? t : k);
    bool ok = true;
    for (size_t u = 0; ok && u < result->count; u++, t++) {
        number_to_words(&ways, poly_cell(result, u), result->width);
        number_rescale(&ways, &ways, k - t, light - (k - t) + 1);
        number_rescale(&ways, &ways, heavy - t, t + 1);
        ok = poll_interrupt(ledger->poll, 50 + 8 * (int64_t)result->width, error);
    }
    number_free(&ways);
    return ok;
}

bool reckon_picks(Reckoning *reckoning, Polynomial *result, Error *error) {
    const Lattice *lattice = reckoning->lattice;
    const Rack *rack = &lattice->racks.at[0];
    if (rack->stride > 0)
        return reckon_even_picks(reckoning, result, error);
    if (rack->pile_count == 2 && lattice->scheme == SCHEME_ONCE)
        return reckon_two_piles(reckoning, result, error);
    PickRows picks = {.reckoning = reckoning,
                      .scheme = lattice->scheme,
                      .n = rack->items,
                      .k = lattice->k,
                      .flipped = reckoning->flipped};
    if (picks.scheme != SCHEME_AGAIN && picks.k > picks.n - picks.k) { /* pick those left out */
        picks.k = picks.n - picks.k;
        picks.flipped = !picks.flipped;
    }
    const bool ok = fill_pick_rows(&picks, rack, error);
    if (ok && picks.rows.at) {
        *result = picks.rows.at[picks.k];
        picks.rows.at[picks.k] = (Polynomial){0};
    }
    for (size_t j = 0; j < picks.rows.capacity; j++)
        poly_release(&reckoning->ledger, &picks.rows.at[j]);
    RELEASE(picks.rows);
    RELEASE(picks.lightest);
    return ok;
}
