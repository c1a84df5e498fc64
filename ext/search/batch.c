#include "search/batch.h"

#include "core/limits.h"

enum {
    FIRST_SLOTS = 16,
    SPARE_TIES = 32,
    NARROWINGS_PER_HALVING = 8,
    WORK_PER_MERGED_ENTRY = 4,
    SERVING_PREFETCH = 8
};

void batch_open(Batch *batch, int longest, Effort *effort) {
    batch->effort = effort;
    batch->stride = (size_t)longest + 1;
    batch->limit = MAX_BATCH_BYTES / (batch->stride * sizeof(Element) + 2 * sizeof(BatchEntry));
    batch->count = batch->served = batch->slot_count = 0;
}

void batch_start(Batch *batch, Band band, bool is_real, size_t wanted) {
    batch->band = band;
    batch->is_real = is_real;
    batch->is_narrowed = batch->has_crowd = false;
    batch->course = NULL;
    batch->wanted = LESSER(wanted, batch->limit / 4 * 3);
    batch->trim_at = batch->wanted < wanted ? batch->limit : wanted + wanted / 4;
    batch->count = batch->served = batch->slot_count = 0;
    batch->narrowings = 0;
}

/* The last step is to the limit itself, which growth by half would overshoot. */
static bool add_slot(Batch *batch, Problem *problem) {
    const size_t count = batch->slot_count;
    const size_t room = count < batch->limit / 3 ? GREATER(count + 1, FIRST_SLOTS) : batch->limit;
    if (!RESERVE(batch->slots, room * batch->stride, problem) ||
        !RESERVE(batch->entries, room, problem))
        return false;
    batch->entries.at[batch->slot_count++].slot = (uint32_t)count;
    return true;
}

bool batch_add(Batch *batch, Wide key, const Object *member, Problem *problem) {
    if (batch->count == batch->slot_count && !add_slot(batch, problem))
        return false;
    BatchEntry *entry = &batch->entries.at[batch->count++];
    Element *slot = batch->slots.at + entry->slot * batch->stride;
    entry->key = wide_subtract(key, batch->band.low).low;
    slot[0] = member->size;
    memcpy(slot + 1, member->at, (size_t)member->size * sizeof *slot);
    return true;
}

/* ---- Sorting ---- */

static int compare_tied(const Batch *batch, const BatchEntry *a, const BatchEntry *b) {
    Element *first = batch->slots.at + a->slot * batch->stride;
    Element *second = batch->slots.at + b->slot * batch->stride;
    return course_compare(batch->course, &(Object){.at = first + 1, .size = first[0]},
                          &(Object){.at = second + 1, .size = second[0]});
}

/* Merges left..middle and middle..end. */
static void merge_runs(const Batch *batch, const BatchEntry *left, const BatchEntry *middle,
                       const BatchEntry *end, BatchEntry *out) {
    const BatchEntry *right = middle;
    while (left < middle && right < end) {
        bool takes_right = right->key < left->key;
        if (batch->course && right->key == left->key)
            takes_right = compare_tied(batch, right, left) < 0;
        *out++ = *(takes_right ? right : left);
        right += takes_right;
        left += !takes_right;
    }
    memcpy(out, left, (size_t)(middle - left) * sizeof *out);
    memcpy(out + (middle - left), right, (size_t)(end - right) * sizeof *out);
}

static void drop_repeats(Batch *batch) {
    BatchEntry *entries = batch->entries.at;
    size_t kept = LESSER(batch->count, 1);
    for (size_t i = 1; i < batch->count; i++) {
        const BatchEntry entry = entries[i];
        if (entry.key == entries[kept - 1].key &&
            compare_tied(batch, &entry, &entries[kept - 1]) == 0)
            continue;
        entries[i] = entries[kept];
        entries[kept++] = entry;
    }
    batch->count = kept;
}

/* Our own, because qsort is not stable and cannot be interrupted. */
bool batch_sort(Batch *batch, Problem *problem) {
    const size_t count = batch->count;
    if (count < 2)
        return true;
    if (!RESERVE(batch->spare, batch->entries.capacity - 1, problem))
        return false;
    BatchEntry *from = batch->entries.at;
    BatchEntry *to = batch->spare.at;
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run)
            merge_runs(batch, from + start, from + LESSER(start + run, count),
                       from + LESSER(start + 2 * run, count), to + start);
        BatchEntry *merged = to;
        to = from;
        from = merged;
        if (!watch_work(batch->effort->watch, WORK_PER_MERGED_ENTRY * (int64_t)count, problem))
            return false;
    }
    if (from != batch->entries.at)
        memcpy(batch->entries.at, from, count * sizeof *from);
    if (batch->course)
        drop_repeats(batch);
    return true;
}

/* ---- Narrowing ---- */

/* The batch is sorted. */
static void end_band_at(Batch *batch, Wide high, bool has_crowd) {
    if (!wide_less(high, batch->band.high))
        return;
    batch->band.high = high;
    batch->has_crowd = has_crowd;
    batch->is_narrowed = true;
    batch->narrowings++;
    while (batch->count > 0 &&
           wide_less(high,
                     wide_add(batch->band.low, (Wide){0, batch->entries.at[batch->count - 1].key})))
        batch->count--;
}

void batch_yield_first_key(Batch *batch) {
    end_band_at(batch, wide_plus(batch->band.low, -1), true);
}

/* Ends the band at the last key that is wanted, or before it if it has too many ties. Finds that
 * improve only a little at a time would take for ever, so now and then the band is also halved. */
static bool trim(Batch *batch, Problem *problem) {
    if (!batch_sort(batch, problem))
        return false;
    if (batch->count >= batch->wanted) {
        const BatchEntry *entries = batch->entries.at;
        const uint64_t last = entries[batch->wanted - 1].key;
        const size_t most = LESSER(2 * batch->wanted + SPARE_TIES, batch->limit / 8 * 7);
        const bool has_crowd = batch->count > most && entries[most].key == last;
        end_band_at(batch, wide_plus(wide_add(batch->band.low, (Wide){0, last}), -has_crowd),
                    has_crowd);
    }
    if (batch->narrowings >= NARROWINGS_PER_HALVING && !band_is_empty(batch->band)) {
        const double half = band_width(batch->band, batch->is_real) / 2;
        end_band_at(batch, band_from(batch->band.low, half, batch->is_real).high, false);
        batch->narrowings = 0;
    }
    batch->trim_at =
        LESSER(GREATER(batch->count, batch->wanted) + batch->wanted / 2 + 1, batch->limit);
    return true;
}

bool batch_offer(Batch *batch, Wide key, const Object *member, Problem *problem) {
    if (!band_holds(batch->band, key))
        return true;
    return batch_add(batch, key, member, problem) &&
           (batch->count < batch->trim_at || trim(batch, problem));
}

bool batch_serve(Batch *batch, Object *object) {
    if (batch->served == batch->count)
        return false;
    if (batch->served + SERVING_PREFETCH < batch->count)
        __builtin_prefetch(batch->slots.at +
                           batch->entries.at[batch->served + SERVING_PREFETCH].slot *
                               batch->stride);
    const Object member = batch_member(batch, batch->served++);
    object_copy(object, &member);
    return true;
}

void batch_free(Batch *batch) {
    RELEASE(batch->slots);
    RELEASE(batch->entries);
    RELEASE(batch->spare);
}
