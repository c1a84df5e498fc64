#include "search/best_first/solution_pool.h"

#include "core/limits.h"

enum {
    FIRST_SLOTS = 16,
    SPARE_TIES = 32,
    NARROWINGS_PER_HALVING = 8,
    WORK_PER_MERGED_ENTRY = 4,
    SERVING_PREFETCH = 8
};

void pool_open(SolutionPool *pool, int longest, WorkClock *clock) {
    pool->clock = clock;
    pool->incumbents = NULL;
    pool->stride = (size_t)longest + 1;
    pool->limit = MAX_POOL_BYTES / (pool->stride * sizeof(Element) + 2 * sizeof(PoolEntry));
    pool->count = pool->served = pool->slot_count = 0;
}

void pool_start(SolutionPool *pool, WideRange window, bool is_real, size_t wanted) {
    pool->window = window;
    pool->is_real = is_real;
    pool->is_narrowed = pool->has_many_ties = false;
    pool->interval = NULL;
    pool->wanted = LESSER(wanted, pool->limit / 4 * 3);
    pool->trim_at = pool->wanted < wanted ? pool->limit : wanted + wanted / 4;
    pool->count = pool->served = pool->slot_count = 0;
    pool->narrowings = 0;
}

/* The last step is to the limit itself, which growth by half would overshoot. */
static bool add_slot(SolutionPool *pool, Error *error) {
    const size_t count = pool->slot_count;
    const size_t room = count < pool->limit / 3 ? GREATER(count + 1, FIRST_SLOTS) : pool->limit;
    if (!RESERVE(pool->slots, room * pool->stride, error) || !RESERVE(pool->entries, room, error))
        return false;
    pool->entries.at[pool->slot_count++].slot = (uint32_t)count;
    return true;
}

bool pool_add(SolutionPool *pool, Wide key, const Object *member, Error *error) {
    ASSERT(pool->count < pool->limit && (size_t)member->size < pool->stride);
    if (pool->count == pool->slot_count && !add_slot(pool, error))
        return false;
    PoolEntry *entry = &pool->entries.at[pool->count++];
    Element *slot = pool->slots.at + entry->slot * pool->stride;
    entry->key = wide_subtract(key, pool->window.low).low;
    slot[0] = member->size;
    memcpy(slot + 1, member->at, (size_t)member->size * sizeof *slot);
    return true;
}

/* ---- Sorting ---- */

static int compare_tied(const SolutionPool *pool, const PoolEntry *a, const PoolEntry *b) {
    const Object pair[] = {pool_member(pool, a), pool_member(pool, b)};
    return interval_compare(pool->interval, &pair[0], &pair[1]);
}

/* Merges left..middle and middle..end. */
static void merge_runs(const SolutionPool *pool, const PoolEntry *left, const PoolEntry *middle,
                       const PoolEntry *end, PoolEntry *out) {
    const PoolEntry *right = middle;
    while (left < middle && right < end) {
        bool takes_right = right->key < left->key;
        if (pool->interval && right->key == left->key)
            takes_right = compare_tied(pool, right, left) < 0;
        *out++ = *(takes_right ? right : left);
        right += takes_right;
        left += !takes_right;
    }
    memcpy(out, left, (size_t)(middle - left) * sizeof *out);
    memcpy(out + (middle - left), right, (size_t)(end - right) * sizeof *out);
}

static void drop_repeats(SolutionPool *pool) {
    PoolEntry *entries = pool->entries.at;
    size_t kept = LESSER(pool->count, 1);
    for (size_t i = 1; i < pool->count; i++) {
        const PoolEntry entry = entries[i];
        if (entry.key == entries[kept - 1].key &&
            compare_tied(pool, &entry, &entries[kept - 1]) == 0)
            continue;
        entries[i] = entries[kept];
        entries[kept++] = entry;
    }
    pool->count = kept;
}

/* Our own, because qsort is not stable and cannot be interrupted. */
bool pool_sort(SolutionPool *pool, Error *error) {
    const size_t count = pool->count;
    if (count < 2)
        return true;
    if (!RESERVE(pool->spare, pool->entries.capacity - 1, error))
        return false;
    PoolEntry *from = pool->entries.at;
    PoolEntry *to = pool->spare.at;
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run)
            merge_runs(pool, from + start, from + LESSER(start + run, count),
                       from + LESSER(start + 2 * run, count), to + start);
        PoolEntry *merged = to;
        to = from;
        from = merged;
        if (!poll_interrupt(pool->clock->poll, WORK_PER_MERGED_ENTRY * (int64_t)count, error))
            return false;
    }
    if (from != pool->entries.at)
        memcpy(pool->entries.at, from, count * sizeof *from);
    if (pool->interval)
        drop_repeats(pool);
    return true;
}

/* ---- Narrowing ---- */

/* The pool is sorted. */
static void end_window_at(SolutionPool *pool, Wide high, bool has_many_ties) {
    if (!wide_less(high, pool->window.high))
        return;
    pool->window.high = high;
    pool->has_many_ties = has_many_ties;
    pool->is_narrowed = true;
    pool->narrowings++;
    while (pool->count > 0 &&
           wide_less(high,
                     wide_add(pool->window.low, (Wide){0, pool->entries.at[pool->count - 1].key})))
        pool->count--;
}

bool pool_cut_off(SolutionPool *pool, Wide high, Error *error) {
    if (!wide_less(high, pool->window.high))
        return true;
    if (!pool_sort(pool, error))
        return false;
    end_window_at(pool, high, false);
    return true;
}

void pool_yield_first_key(SolutionPool *pool) {
    end_window_at(pool, wide_plus(pool->window.low, -1), true);
}

/* Ends the window at the last key that is wanted, or before it if it has too many ties. Finds that
 * improve only a little at a time would take for ever, so now and then the window is also halved.
 */
static bool trim(SolutionPool *pool, Error *error) {
    if (!pool_sort(pool, error))
        return false;
    if (pool->count >= pool->wanted) {
        const PoolEntry *entries = pool->entries.at;
        const uint64_t last = entries[pool->wanted - 1].key;
        const size_t most = LESSER(2 * pool->wanted + SPARE_TIES, pool->limit / 8 * 7);
        const bool has_many_ties = pool->count > most && entries[most].key == last;
        end_window_at(pool, wide_plus(wide_add(pool->window.low, (Wide){0, last}), -has_many_ties),
                      has_many_ties);
    }
    if (pool->narrowings >= NARROWINGS_PER_HALVING && !wide_range_is_empty(pool->window)) {
        const double half = keys_width(pool->window, pool->is_real) / 2;
        end_window_at(pool, keys_from(pool->window.low, half, pool->is_real).high, false);
        pool->narrowings = 0;
    }
    pool->trim_at = LESSER(GREATER(pool->count, pool->wanted) + pool->wanted / 2 + 1, pool->limit);
    return true;
}

bool pool_offer(SolutionPool *pool, Wide key, const Object *member, Error *error) {
    if (!pool_note(pool, key, member, error))
        return false;
    if (!wide_range_holds(pool->window, key))
        return true;
    return pool_add(pool, key, member, error) && (pool->count < pool->trim_at || trim(pool, error));
}

bool pool_serve(SolutionPool *pool, Object *object) {
    if (pool->served == pool->count)
        return false;
    if (pool->served + SERVING_PREFETCH < pool->count)
        __builtin_prefetch(pool->slots.at +
                           pool->entries.at[pool->served + SERVING_PREFETCH].slot * pool->stride);
    const Object member = pool_member(pool, &pool->entries.at[pool->served++]);
    object_copy(object, &member);
    return true;
}

void pool_free(SolutionPool *pool) {
    RELEASE(pool->slots);
    RELEASE(pool->entries);
    RELEASE(pool->spare);
}
