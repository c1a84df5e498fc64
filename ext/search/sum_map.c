#include "search/sum_map.h"

#include "core/limits.h"

#include <string.h>

enum { WORD_BITS = 64, WIDEST_LOOK = 64, CELLS_PER_SLICE = 1 << 16 };

static int64_t width_of(const SumMapPlan *plan) {
    return plan->sums.high - plan->sums.low + 1;
}

/* The earlier picks can take off no more than all the negative weights. A quarter more is allowed
 * for, so that the map can serve the next target too. */
SumMapPlan sum_map_plan(const Pool *pool, int picks, int64_t highest) {
    SumMapPlan plan = {.picks = picks};
    if (pool->picking != PICKING_ONCE || pool->places >= UINT16_MAX)
        return plan;
    const Span all = pool->any_picks.at[1];
    const int64_t needed = GREATER(highest - all.low, 0);
    plan.sums = (Span){all.low, LESSER(all.high, needed + needed / 4)};
    if (width_of(&plan) <= MAX_MAPPED_SUMS / (picks + 1))
        plan.work = (picks + 1) * (width_of(&plan) + WORD_BITS) * (pool->places + 2 * WORD_BITS) /
                    WORD_BITS;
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

/* `bits` are zeros, one for each cell, in whole words for each number of picks. */
static bool fill_map(SumMap *map, const Pool *pool, uint64_t *bits, Effort *effort,
                     Problem *problem) {
    const int picks = map->plan.picks;
    const int64_t width = width_of(&map->plan);
    const int64_t words = (width + WORD_BITS - 1) / WORD_BITS;
    const int64_t zero = -map->plan.sums.low;
    for (int64_t cleared = 0; cleared < (picks + 1) * width; cleared += CELLS_PER_SLICE) {
        const int64_t cells = LESSER((picks + 1) * width - cleared, CELLS_PER_SLICE);
        memset(map->starts.at + cleared, 0, (size_t)cells * sizeof *map->starts.at);
        if (!effort_spend(effort, cells / 2, problem))
            return false;
    }
    bits[zero / WORD_BITS] = UINT64_C(1) << zero % WORD_BITS;
    map->starts.at[zero] = UINT16_MAX;
    for (Element place = pool->places; place >= 1; place--) {
        const int64_t weight = pool_unit(pool, 0, pool_element(pool, place));
        const int most = LESSER(picks, pool->places - place + 1);
        for (int layer = most; layer >= (picks > 0); layer--) {
            add_weight(bits + layer * words, bits + GREATER(layer - 1, 0) * words, width, weight,
                       map->starts.at + layer * width, place);
            if (!effort_spend(effort, 2 * words, problem))
                return false;
        }
    }
    return true;
}

bool sum_map_build(SumMap *map, const Pool *pool, SumMapPlan plan, Effort *effort,
                   Problem *problem) {
    ARRAY(uint64_t) bits = {0};
    sum_map_free(map); /* growing it would hold old and new at once */
    map->plan = plan;
    const bool ok =
        RESERVE(map->starts, (plan.picks + 1) * width_of(&plan), problem) &&
        RESERVE_ZEROED(bits, (plan.picks + 1) * (width_of(&plan) / WORD_BITS + 1), problem) &&
        fill_map(map, pool, bits.at, effort, problem);
    RELEASE(bits);
    if (!ok)
        sum_map_free(map);
    return ok;
}

bool sum_map_may_hit(const SumMap *map, Element start, Range picks, Span wanted) {
    const SumMapPlan *plan = &map->plan;
    const Range layers = plan->picks > 0 ? picks : (Range){0, 0};
    wanted = span_overlap(wanted, plan->sums);
    if (layers.high > plan->picks)
        return true;
    for (int layer = layers.high; layer >= layers.low; layer--) {
        const uint16_t *starts = map->starts.at + layer * width_of(plan);
        for (int64_t sum = wanted.low; sum <= wanted.high; sum++)
            if (sum - wanted.low == WIDEST_LOOK || starts[sum - plan->sums.low] >= start)
                return true;
    }
    return false;
}

void sum_map_free(SumMap *map) {
    if (map->starts.at)
        RELEASE(map->starts);
    map->plan.work = 0;
}
