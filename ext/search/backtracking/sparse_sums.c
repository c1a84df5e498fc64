#include "search/backtracking/sparse_sums.h"

#include "core/hash.h"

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

_Static_assert((int)MAX_SPARSE_SUMS < (int)INDEX_MASK, "an index must fit its slot");

static uint64_t key_of(const SparseSums *sparse, int64_t sum) {
    return (uint64_t)(sum + 4 * UNITS_CEILING) >> sparse->plan.shift;
}

static inline uint32_t hash_of(int layer, uint64_t key) {
    return (uint32_t)(hash_word(key ^ (uint64_t)layer << 56) >> 32);
}

static inline uint32_t *slot_at(const SparseSums *sparse, uint32_t hash) {
    return &sparse->slots.at[hash & (2 * sparse->capacity - 1)];
}

/* The entry in a slot, if it has this key in this layer; otherwise NO_ENTRY. */
static inline uint32_t entry_with_key(const SparseSums *sparse, uint32_t slot, uint32_t hash,
                                      int layer, uint64_t key) {
    const SparseLayer *own = &sparse->layers[layer];
    const uint32_t entry =
        (slot ^ (hash & ~(uint32_t)INDEX_MASK)) - 1; /* in range if the tags agree */
    return entry >= own->begin && entry < own->end && key_of(sparse, sparse->sums.at[entry]) == key
               ? entry
               : NO_ENTRY;
}

/* Starts only fall, so the first entry for a sum has its latest start. A key's last slot stands for
 * all its further sums, which get none. */
static void add_entry(SparseSums *sparse, int64_t sum, Element start) {
    const int layer = sparse->layer_count - 1;
    const uint64_t key = key_of(sparse, sum);
    const uint32_t hash = hash_of(layer, key);
    const uint32_t added = sparse->layers[layer].end;
    for (uint32_t probe = 0, sharing = 0; probe < MAX_PROBES && sharing < SLOTS_PER_KEY; probe++) {
        uint32_t *slot = slot_at(sparse, hash + probe);
        if (*slot == 0) {
            *slot = (hash & ~(uint32_t)INDEX_MASK) | (added + 1);
            break;
        }
        const uint32_t entry = entry_with_key(sparse, *slot, hash, layer, key);
        if (entry != NO_ENTRY && sparse->sums.at[entry] == sum)
            return;
        sharing += entry != NO_ENTRY;
    }
    sparse->sums.at[added] = sum;
    sparse->starts.at[added] = start;
    sparse->layers[layer].end++;
    sparse->entries_left--;
}

static const SparseLayer *source_layer(const SparseSums *sparse) {
    return &sparse->layers[sparse->plan.picks > 0 ? sparse->layer_count - 2 : 0];
}

/* The position in the object of the pick that the current layer adds. */
static int layer_depth(const SparseSums *sparse) {
    return sparse->plan.picks > 0 ? sparse->suffixes->longest - (sparse->layer_count - 1) : 0;
}

static void open_layer(SparseSums *sparse) {
    const uint32_t used = sparse->layers[sparse->layer_count - 1].end;
    const int layers_left = GREATER(sparse->plan.picks + 1 - sparse->layer_count, 1);
    if (sparse->plan.picks > 0)
        sparse->layers[sparse->layer_count++] = (SparseLayer){used, used, 0};
    sparse->place = suffixes_places(sparse->suffixes, layer_depth(sparse));
    sparse->layers[sparse->layer_count - 1].covered_from = sparse->place + 1;
    sparse->source = source_layer(sparse)->begin;
    sparse->entries_left = (sparse->capacity - used) / (uint32_t)LESSER(layers_left, SHARES);
    sparse->steps_left = sparse->entries_left * STEPS_PER_ENTRY;
}

/* Layer 0 is the sum of no picks, which any start can make. */
static void open_first_layers(SparseSums *sparse) {
    sparse->layer_count = 1;
    sparse->layers[0] = (SparseLayer){0, 0, 1};
    add_entry(sparse, 0, INT32_MAX);
    open_layer(sparse);
}

static void close_layer(SparseSums *sparse) {
    const SparseLayer *layer = &sparse->layers[sparse->layer_count - 1];
    const bool is_whole = layer->covered_from == 1;
    const bool can_go_on = sparse->suffixes->picking == PICKING_PER_AXIS
                               ? is_whole
                               : layer->covered_from <= sparse->suffixes->places;
    sparse->is_complete &= is_whole;
    sparse->is_building = can_go_on && sparse->layer_count <= sparse->plan.picks;
    if (sparse->is_building)
        open_layer(sparse);
}

static inline bool has_sum_from(const SparseSums *sparse, uint32_t end, Element start) {
    return sparse->source < end && sparse->starts.at[sparse->source] >= start;
}

/* Puts the current place before some more sums of the layer below. Returns how many. */
static uint32_t add_some_sums(SparseSums *sparse, const SparseLayer *source, Element start) {
    const SuffixBounds *suffixes = sparse->suffixes;
    const int64_t unit =
        suffixes_unit(suffixes, layer_depth(sparse), suffixes_element(suffixes, sparse->place));
    const uint32_t first = sparse->source;
    const uint32_t most = LESSER(LESSER(sparse->steps_left, sparse->entries_left), STEPS_PER_SLICE);
    for (const uint32_t end = LESSER(source->end, first + most);
         has_sum_from(sparse, end, start);) {
        if (sparse->source + PREFETCH_DISTANCE < source->end) { /* each slot is a cache miss */
            const int64_t coming = sparse->sums.at[sparse->source + PREFETCH_DISTANCE] + unit;
            __builtin_prefetch(
                slot_at(sparse, hash_of(sparse->layer_count - 1, key_of(sparse, coming))));
        }
        add_entry(sparse, sparse->sums.at[sparse->source++] + unit, sparse->place);
    }
    return sparse->source - first;
}

/* Adds sums, or moves to the place before, or to the next layer. Returns the steps taken. */
static uint32_t build_some(SparseSums *sparse) {
    const SparseLayer *source = source_layer(sparse);
    const Element first_place = sparse->plan.picks > 0 ? source->covered_from : 1;
    const Element start = suffixes_after(sparse->suffixes, sparse->place);
    const bool has_sum = has_sum_from(sparse, source->end, start);
    if (sparse->place < first_place || (has_sum && sparse->entries_left == 0) ||
        sparse->steps_left == 0) {
        close_layer(sparse);
        return 1;
    }
    const uint32_t steps = has_sum ? add_some_sums(sparse, source, start) : 1;
    sparse->steps_left -= steps;
    if (!has_sum) {
        sparse->layers[sparse->layer_count - 1].covered_from = sparse->place--;
        sparse->source = source->begin;
    }
    return steps;
}

static bool fill_table(SparseSums *sparse, WorkClock *clock, Error *error) {
    const uint32_t capacity = sparse->capacity;
    if (!RESERVE(sparse->sums, capacity, error) || !RESERVE(sparse->starts, capacity, error) ||
        !RESERVE(sparse->slots, 2 * capacity, error))
        return false;
    for (uint32_t cleared = 0; cleared < 2 * capacity; cleared += SLOTS_PER_SLICE) {
        memset(sparse->slots.at + cleared, 0,
               LESSER(2 * capacity - cleared, SLOTS_PER_SLICE) * sizeof *sparse->slots.at);
        if (!work_spend(clock, SLOTS_PER_SLICE, error))
            return false;
    }
    open_first_layers(sparse);
    while (sparse->is_building)
        if (!work_spend(clock, WORK_PER_ENTRY * (int64_t)build_some(sparse), error))
            return false;
    return true;
}

bool sparse_sums_build(SparseSums *sparse, const SuffixBounds *suffixes, SparsePlan plan,
                       uint32_t capacity, WorkClock *clock, Error *error) {
    sparse_sums_free(sparse); /* growing it would hold old and new at once */
    sparse->suffixes = suffixes;
    sparse->plan = plan;
    sparse->capacity = capacity;
    sparse->is_building = true;
    sparse->is_complete = true; /* until a layer runs out of room */
    const bool ok = fill_table(sparse, clock, error);
    if (!ok)
        sparse_sums_free(sparse);
    return ok;
}

static inline bool key_may_hit(const SparseSums *sparse, int layer, uint64_t key, Element start,
                               Range64 wanted) {
    const uint32_t hash = hash_of(layer, key);
    for (uint32_t probe = 0, sharing = 0; probe < MAX_PROBES; probe++) {
        const uint32_t slot = *slot_at(sparse, hash + probe);
        if (slot == 0)
            return false;
        const uint32_t entry = entry_with_key(sparse, slot, hash, layer, key);
        if (entry == NO_ENTRY)
            continue;
        if (sparse->starts.at[entry] < start)
            return false;
        if (++sharing == SLOTS_PER_KEY ||
            (sparse->sums.at[entry] >= wanted.low && sparse->sums.at[entry] <= wanted.high))
            return true;
    }
    return true;
}

bool sparse_sums_may_hit(const SparseSums *sparse, Element start, Range picks, Range64 wanted) {
    const Range layers = sparse->plan.picks > 0 ? picks : (Range){0, 0};
    /* No layer covers more than the one below it. */
    if (layers.high >= sparse->layer_count || start < sparse->layers[layers.high].covered_from)
        return true;
    for (int layer = layers.high; layer >= layers.low; layer--)
        for (uint64_t key = key_of(sparse, wanted.low); key <= key_of(sparse, wanted.high); key++)
            if (key_may_hit(sparse, layer, key, start, wanted))
                return true;
    return false;
}

void sparse_sums_free(SparseSums *sparse) {
    if (sparse->capacity == 0)
        return;
    RELEASE(sparse->sums);
    RELEASE(sparse->starts);
    RELEASE(sparse->slots);
    *sparse = (SparseSums){0};
}
