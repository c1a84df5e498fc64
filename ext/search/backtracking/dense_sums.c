#include "search/backtracking/dense_sums.h"

#include "core/limits.h"

enum { WORD_BITS = 64, WIDEST_LOOK = 64 };

static int64_t width_of(const DensePlan *plan) {
    return plan->sums.high - plan->sums.low + 1;
}

/* The earlier picks can take off no more than all the negative weights. A quarter more is allowed
 * for, so that the table can serve the next target too. */
DensePlan dense_sums_plan(const SuffixBounds *suffixes, int picks, int64_t highest) {
    DensePlan plan = {.picks = picks};
    if (suffixes->picking != PICKING_ONCE || suffixes->places >= UINT16_MAX)
        return plan;
    const Range64 all = suffixes->any_picks.at[1];
    const int64_t needed = GREATER(highest - all.low, 0);
    plan.sums = (Range64){all.low, LESSER(all.high, needed + needed / 4)};
    if (width_of(&plan) <= MAX_DENSE_SUMS / (picks + 1))
        plan.work = (picks + 1) * (width_of(&plan) + WORD_BITS) *
                    (suffixes->places + 2 * WORD_BITS) / WORD_BITS;
    return plan;
}

static inline uint64_t word_or_zero(const uint64_t *words, int64_t count, int64_t index) {
    return (uint64_t)index < (uint64_t)count ? words[index] : 0;
}

/* Adds to `sums` those of `before` plus a weight, and gives the new ones this start. The two may be
 * the same, so it works away from the words that it has changed. */
static void add_weight(uint64_t *sums, const uint64_t *before, int64_t width, int64_t weight,
                       uint16_t *starts, Element start) {
    const int64_t count = (width + WORD_BITS - 1) / WORD_BITS;
    const int shift = (int)((uint64_t)weight % WORD_BITS);
    const int64_t words = (weight - shift) / WORD_BITS;
    const int64_t step = weight < 0 ? 1 : -1;
    for (int64_t i = weight < 0 ? 0 : count - 1; i >= GREATER(words, 0) && i < count; i += step) {
        const uint64_t moved =
            word_or_zero(before, count, i - words) << shift |
            word_or_zero(before, count, i - words - 1) >> 1 >> (WORD_BITS - 1 - shift);
        uint64_t fresh = moved & ~sums[i];
        for (sums[i] |= fresh; fresh; fresh &= fresh - 1) {
            const int64_t cell = i * WORD_BITS + __builtin_ctzll(fresh);
            if (cell < width)
                starts[cell] = (uint16_t)start;
        }
    }
}

/* The table is clear. `bits` are zeros, one for each cell, in whole words for each number of picks.
 */
static bool fill_dense_sums(DenseSums *dense, const SuffixBounds *suffixes, uint64_t *bits,
                            WorkClock *clock, Error *error) {
    const int picks = dense->plan.picks;
    const int64_t width = width_of(&dense->plan);
    const int64_t words = (width + WORD_BITS - 1) / WORD_BITS;
    const int64_t zero = -dense->plan.sums.low;
    bits[zero / WORD_BITS] = UINT64_C(1) << zero % WORD_BITS;
    dense->starts.at[zero] = UINT16_MAX;
    for (Element place = suffixes->places; place >= 1; place--) {
        const int64_t weight = suffixes_unit(suffixes, 0, suffixes_element(suffixes, place));
        const int most = LESSER(picks, suffixes->places - place + 1);
        for (int layer = most; layer >= (picks > 0); layer--) {
            add_weight(bits + layer * words, bits + GREATER(layer - 1, 0) * words, width, weight,
                       dense->starts.at + layer * width, place);
            if (!work_spend(clock, 2 * words, error))
                return false;
        }
    }
    return true;
}

bool dense_sums_build(DenseSums *dense, const SuffixBounds *suffixes, DensePlan plan,
                      WorkClock *clock, Error *error) {
    ARRAY(uint64_t) bits = {0};
    const size_t cells = (size_t)((plan.picks + 1) * width_of(&plan));
    dense->plan = plan;
    const bool ok =
        RESERVE(dense->starts, cells, error) &&
        work_clear(clock, dense->starts.at, cells * sizeof *dense->starts.at, error) &&
        RESERVE_ZEROED(bits, (plan.picks + 1) * (width_of(&plan) / WORD_BITS + 1), error) &&
        fill_dense_sums(dense, suffixes, bits.at, clock, error);
    RELEASE(bits);

    return ok;
}

bool dense_sums_may_hit(const DenseSums *dense, Element start, Range picks, Range64 wanted) {
    const DensePlan *plan = &dense->plan;
    const Range layers = plan->picks > 0 ? picks : (Range){0, 0};
    wanted = range64_overlap(wanted, plan->sums);
    if (layers.high > plan->picks)
        return true;
    for (int layer = layers.high; layer >= layers.low; layer--) {
        const uint16_t *starts = dense->starts.at + layer * width_of(plan);
        for (int64_t sum = wanted.low; sum <= wanted.high; sum++)
            if (sum - wanted.low == WIDEST_LOOK || starts[sum - plan->sums.low] >= start)
                return true;
    }
    return false;
}

void dense_sums_free(DenseSums *dense) {
    if (dense->starts.at)
        RELEASE(dense->starts);
    dense->plan.work = 0;
}
