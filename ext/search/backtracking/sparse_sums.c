#include "search/backtracking/sparse_sums.h"

#include "core/hash.h"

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
static inline void add_entry(SparseSums *sparse, int layer, int64_t sum, Element start) {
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
}

/* Fills the last layer, by putting each place in turn before the sums of `source` that can follow
 * it, until its share of the room or of the steps is gone. The place is the pick at `depth`. */
static bool fill_layer(SparseSums *sparse, const SparseLayer *source, int depth, WorkClock *clock,
                       Error *error) {
    const SuffixBounds *suffixes = sparse->suffixes;
    const int index = sparse->layer_count - 1;
    SparseLayer *layer = &sparse->layers[index];
    const Element first_place = source == layer ? 1 : source->covered_from;
    const uint32_t room =
        (sparse->capacity - layer->end) / (uint32_t)LESSER(sparse->plan.picks + 1 - index, SHARES);
    const uint32_t full = layer->end + room;
    uint32_t steps_left = room * STEPS_PER_ENTRY;
    layer->covered_from = suffixes_places(suffixes, depth) + 1;
    for (Element place = layer->covered_from - 1; place >= first_place; place--) {
        const int64_t unit = suffixes_unit(suffixes, depth, suffixes_element(suffixes, place));
        const Element start = suffixes_after(suffixes, place);
        for (uint32_t i = source->begin; i < source->end && sparse->starts.at[i] >= start; i++) {
            if (layer->end == full || steps_left-- == 0)
                return true;
            if (i + PREFETCH_DISTANCE < source->end) { /* each slot is a cache miss */
                const int64_t coming = sparse->sums.at[i + PREFETCH_DISTANCE] + unit;
                __builtin_prefetch(slot_at(sparse, hash_of(index, key_of(sparse, coming))));
            }
            add_entry(sparse, index, sparse->sums.at[i] + unit, place);
            if (steps_left % STEPS_PER_SLICE == 0 &&
                !work_spend(clock, WORK_PER_ENTRY * STEPS_PER_SLICE, error))
                return false;
        }
        if (steps_left-- == 0)
            return true;
        layer->covered_from = place;
        if (!work_spend(clock, WORK_PER_ENTRY, error))
            return false;
    }
    return true;
}

bool sparse_sums_build(SparseSums *sparse, const SuffixBounds *suffixes, SparsePlan plan,
                       uint32_t capacity, WorkClock *clock, Error *error) {
    ASSERT(sparse->capacity == 0 && plan.picks < MAX_SPARSE_LAYERS);
    *sparse = (SparseSums){suffixes, plan, capacity, .layer_count = 1};
    if (!RESERVE(sparse->sums, capacity, error) || !RESERVE(sparse->starts, capacity, error) ||
        !RESERVE(sparse->slots, 2 * capacity, error) ||
        !work_clear(clock, sparse->slots.at, 2 * sizeof *sparse->slots.at * capacity, error))
        return false;
    SparseLayer *layer = sparse->layers;
    layer->covered_from = 1;
    add_entry(sparse, 0, 0, INT32_MAX); /* the sum of no picks, which any start can make */
    if (plan.picks == 0 && !fill_layer(sparse, layer, 0, clock, error))
        return false;
    /* A layer can be built on any start that the last covers, but an axis has only the first. */
    const Element last_start = suffixes->picking == PICKING_PER_AXIS ? 1 : suffixes->places;
    for (int picks = 1; picks <= plan.picks && layer->covered_from <= last_start;
         picks++, layer++) {
        sparse->layers[sparse->layer_count++] = (SparseLayer){layer->end, layer->end, 0};
        if (!fill_layer(sparse, layer, suffixes->longest - picks, clock, error))
            return false;
    }
    sparse->is_complete = layer->covered_from == 1; /* no layer covers more than the one below */
    return true;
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
