#include "search/reach.h"

#include "core/limits.h"

#include <string.h>

enum {
    /* A slot is 0, or an entry's index plus one under a tag that rules out most other keys
     * without a second cache miss. */
    INDEX_BITS = 24,
    INDEX_MASK = (1 << INDEX_BITS) - 1,
    MAX_PROBES = 64, /* weights chosen to collide cost pruning, not time */
    SLOTS_PER_KEY = 4,
    PREFETCH_DISTANCE = 12,
    STEPS_PER_ENTRY = 8,
    STEPS_PER_SLICE = 128,
    WORK_PER_ENTRY = 16,
    SLOTS_PER_SLICE = 2048,
    SHARES = 16 /* with more layers than this, the early ones get more than their part */
};

#define NO_ENTRY UINT32_MAX

_Static_assert((int)MAX_REACH_ENTRIES < (int)INDEX_MASK, "an index must fit its slot");

static uint64_t key_of(const Reach *reach, int64_t sum) {
    return (uint64_t)(sum + 4 * UNITS_CEILING) >> reach->plan.shift;
}

static inline uint32_t hash_of(int layer, uint64_t key) {
    const uint64_t hash = (key ^ (uint64_t)layer << 56) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

static inline uint32_t *slot_at(const Reach *reach, uint32_t hash) {
    return &reach->slots.at[hash & (2 * reach->capacity - 1)];
}

/* The entry in a slot, if it has this key in this layer; otherwise NO_ENTRY. */
static inline uint32_t entry_with_key(const Reach *reach, uint32_t slot, uint32_t hash, int layer,
                                      uint64_t key) {
    const ReachLayer *own = &reach->layers[layer];
    const uint32_t entry =
        (slot ^ (hash & ~(uint32_t)INDEX_MASK)) - 1; /* in range if the tags agree */
    return entry >= own->begin && entry < own->end && key_of(reach, reach->sums.at[entry]) == key
               ? entry
               : NO_ENTRY;
}

/* Starts only fall, so the first entry for a sum has its latest start. A key's last slot stands for
 * all its further sums, which get none. */
static void add_entry(Reach *reach, int64_t sum, Element start) {
    const int layer = reach->layer_count - 1;
    const uint64_t key = key_of(reach, sum);
    const uint32_t hash = hash_of(layer, key);
    const uint32_t added = reach->layers[layer].end;
    for (uint32_t probe = 0, sharing = 0; probe < MAX_PROBES && sharing < SLOTS_PER_KEY; probe++) {
        uint32_t *slot = slot_at(reach, hash + probe);
        if (*slot == 0) {
            *slot = (hash & ~(uint32_t)INDEX_MASK) | (added + 1);
            break;
        }
        const uint32_t entry = entry_with_key(reach, *slot, hash, layer, key);
        if (entry != NO_ENTRY && reach->sums.at[entry] == sum)
            return;
        sharing += entry != NO_ENTRY;
    }
    reach->sums.at[added] = sum;
    reach->starts.at[added] = start;
    reach->layers[layer].end++;
    reach->entries_left--;
}

static const ReachLayer *source_layer(const Reach *reach) {
    return &reach->layers[reach->plan.picks > 0 ? reach->layer_count - 2 : 0];
}

/* The position in the object of the pick that the current layer adds. */
static int layer_depth(const Reach *reach) {
    return reach->plan.picks > 0 ? reach->pool->longest - (reach->layer_count - 1) : 0;
}

static void open_layer(Reach *reach) {
    const uint32_t used = reach->layers[reach->layer_count - 1].end;
    const int layers_left = GREATER(reach->plan.picks + 1 - reach->layer_count, 1);
    if (reach->plan.picks > 0)
        reach->layers[reach->layer_count++] = (ReachLayer){used, used, 0};
    reach->place = pool_places(reach->pool, layer_depth(reach));
    reach->layers[reach->layer_count - 1].covered_from = reach->place + 1;
    reach->source = source_layer(reach)->begin;
    reach->entries_left = (reach->capacity - used) / (uint32_t)LESSER(layers_left, SHARES);
    reach->steps_left = reach->entries_left * STEPS_PER_ENTRY;
}

/* Layer 0 is the sum of no picks, which any start can make. */
static void open_first_layers(Reach *reach) {
    reach->layer_count = 1;
    reach->layers[0] = (ReachLayer){0, 0, 1};
    add_entry(reach, 0, INT32_MAX);
    open_layer(reach);
}

static void close_layer(Reach *reach) {
    const ReachLayer *layer = &reach->layers[reach->layer_count - 1];
    const bool is_whole = layer->covered_from == 1;
    const bool can_go_on = reach->pool->picking == PICKING_PER_AXIS
                               ? is_whole
                               : layer->covered_from <= reach->pool->places;
    reach->is_complete &= is_whole;
    reach->is_building = can_go_on && reach->layer_count <= reach->plan.picks;
    if (reach->is_building)
        open_layer(reach);
}

static inline bool has_sum_from(const Reach *reach, uint32_t end, Element start) {
    return reach->source < end && reach->starts.at[reach->source] >= start;
}

/* Puts the current place before some more sums of the layer below. Returns how many. */
static uint32_t add_some_sums(Reach *reach, const ReachLayer *source, Element start) {
    const Pool *pool = reach->pool;
    const int64_t unit = pool_unit(pool, layer_depth(reach), pool_element(pool, reach->place));
    const uint32_t first = reach->source;
    const uint32_t most = LESSER(LESSER(reach->steps_left, reach->entries_left), STEPS_PER_SLICE);
    for (const uint32_t end = LESSER(source->end, first + most); has_sum_from(reach, end, start);) {
        if (reach->source + PREFETCH_DISTANCE < source->end) { /* each slot is a cache miss */
            const int64_t coming = reach->sums.at[reach->source + PREFETCH_DISTANCE] + unit;
            __builtin_prefetch(
                slot_at(reach, hash_of(reach->layer_count - 1, key_of(reach, coming))));
        }
        add_entry(reach, reach->sums.at[reach->source++] + unit, reach->place);
    }
    return reach->source - first;
}

/* Adds sums, or moves to the place before, or to the next layer. Returns the steps taken. */
static uint32_t build_some(Reach *reach) {
    const ReachLayer *source = source_layer(reach);
    const Element first_place = reach->plan.picks > 0 ? source->covered_from : 1;
    const Element start = pool_after(reach->pool, reach->place);
    const bool has_sum = has_sum_from(reach, source->end, start);
    if (reach->place < first_place || (has_sum && reach->entries_left == 0) ||
        reach->steps_left == 0) {
        close_layer(reach);
        return 1;
    }
    const uint32_t steps = has_sum ? add_some_sums(reach, source, start) : 1;
    reach->steps_left -= steps;
    if (!has_sum) {
        reach->layers[reach->layer_count - 1].covered_from = reach->place--;
        reach->source = source->begin;
    }
    return steps;
}

static bool fill_table(Reach *reach, Effort *effort, Problem *problem) {
    const uint32_t capacity = reach->capacity;
    if (!RESERVE(reach->sums, capacity, problem) || !RESERVE(reach->starts, capacity, problem) ||
        !RESERVE(reach->slots, 2 * capacity, problem))
        return false;
    for (uint32_t cleared = 0; cleared < 2 * capacity; cleared += SLOTS_PER_SLICE) {
        memset(reach->slots.at + cleared, 0,
               LESSER(2 * capacity - cleared, SLOTS_PER_SLICE) * sizeof *reach->slots.at);
        if (!effort_spend(effort, SLOTS_PER_SLICE, problem))
            return false;
    }
    open_first_layers(reach);
    while (reach->is_building)
        if (!effort_spend(effort, WORK_PER_ENTRY * (int64_t)build_some(reach), problem))
            return false;
    return true;
}

bool reach_build(Reach *reach, const Pool *pool, ReachPlan plan, uint32_t capacity, Effort *effort,
                 Problem *problem) {
    reach_free(reach); /* growing it would hold old and new at once */
    reach->pool = pool;
    reach->plan = plan;
    reach->capacity = capacity;
    reach->is_building = true;
    reach->is_complete = true; /* until a layer runs out of room */
    const bool ok = fill_table(reach, effort, problem);
    if (!ok)
        reach_free(reach);
    return ok;
}

static inline bool key_may_hit(const Reach *reach, int layer, uint64_t key, Element start,
                               Span wanted) {
    const uint32_t hash = hash_of(layer, key);
    for (uint32_t probe = 0, sharing = 0; probe < MAX_PROBES; probe++) {
        const uint32_t slot = *slot_at(reach, hash + probe);
        if (slot == 0)
            return false;
        const uint32_t entry = entry_with_key(reach, slot, hash, layer, key);
        if (entry == NO_ENTRY)
            continue;
        if (reach->starts.at[entry] < start)
            return false;
        if (++sharing == SLOTS_PER_KEY ||
            (reach->sums.at[entry] >= wanted.low && reach->sums.at[entry] <= wanted.high))
            return true;
    }
    return true;
}

bool reach_may_hit(const Reach *reach, Element start, Range picks, Span wanted) {
    const Range layers = reach->plan.picks > 0 ? picks : (Range){0, 0};
    /* No layer covers more than the one below it. */
    if (layers.high >= reach->layer_count || start < reach->layers[layers.high].covered_from)
        return true;
    for (int layer = layers.high; layer >= layers.low; layer--)
        for (uint64_t key = key_of(reach, wanted.low); key <= key_of(reach, wanted.high); key++)
            if (key_may_hit(reach, layer, key, start, wanted))
                return true;
    return false;
}

void reach_free(Reach *reach) {
    if (reach->capacity == 0)
        return;
    RELEASE(reach->sums);
    RELEASE(reach->starts);
    RELEASE(reach->slots);
    *reach = (Reach){0};
}
