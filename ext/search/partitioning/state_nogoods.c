#include "search/partitioning/state_nogoods.h"

#include "core/limits.h"

enum { FIRST_FAILURE_SLOTS = 16, POLE_WORDS = 2 };

/* A counter stays within one word. Returns where the next may start. */
static Element place_counter(Element *counter, Element bit, Element most) {
    const Element width = (Element)number_bit_length(NUMBER((uint64_t)most));
    *counter = bit % 64 + width > 64 ? (bit / 64 + 1) * 64 : bit;
    return *counter + width;
}

bool failures_open(StateNogoods *failures, const PartitionInstance *squad, Error *error) {
    const Runs sizes = squad->shape->group_sizes;
    const PartitionItem *players = squad->by_weight.at;
    Element bit = 0;
    if (!RESERVE(failures->counters, squad->kinds + sizes.count, error))
        return false;
    for (Element first = 0, end = 1; end <= squad->shape->n; end++) {
        if (end < squad->shape->n && players[end].kind == players[first].kind)
            continue;
        bit = place_counter(&failures->counters.at[players[first].kind], bit, end - first);
        first = end;
    }
    for (int run = 0; run < sizes.count; run++)
        bit = place_counter(&failures->counters.at[squad->kinds + run], bit, sizes.at[run].copies);
    failures->state_words = ((size_t)bit + 63) / 64;
    failures_forget(failures);
    return true;
}

static size_t failure_words(const StateNogoods *failures) {
    return failures->state_words + POLE_WORDS;
}

static uint64_t *failure_slot(const StateNogoods *failures, const uint64_t *state) {
    uint64_t hash = 0;
    for (size_t i = 0; i < failures->state_words; i++) {
        hash = (hash ^ state[i] ^ state[i] >> 32) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    return failures->slots.at + (size_t)(hash % failures->slot_count) * failure_words(failures);
}

/* Each failure stays, or moves to the same place in the new half. A second copy does no harm. */
static bool double_failure_slots(StateNogoods *failures, Error *error) {
    const size_t words = failures->slot_count * failure_words(failures);
    if (!RESERVE(failures->slots, 2 * words - 1, error))
        return false;
    memcpy(failures->slots.at + words, failures->slots.at, words * sizeof(uint64_t));
    failures->slot_count *= 2;
    return true;
}

static bool make_room_for_failure(StateNogoods *failures, Error *error) {
    const size_t slot_bytes = failure_words(failures) * sizeof(uint64_t);
    if (failures->slot_count > 0)
        return ++failures->added < failures->slot_count / 4 ||
               2 * failures->slot_count * slot_bytes > MAX_NOGOOD_BYTES ||
               double_failure_slots(failures, error);
    if (!RESERVE(failures->slots, FIRST_FAILURE_SLOTS * failure_words(failures), error))
        return false;
    failures->slot_count = FIRST_FAILURE_SLOTS;
    memset(failures->slots.at, 0, FIRST_FAILURE_SLOTS * slot_bytes);
    return true;
}

bool failures_add(StateNogoods *failures, const uint64_t *state, KnownTotals poles, Error *error) {
    if (!make_room_for_failure(failures, error))
        return false;
    uint64_t *slot = failure_slot(failures, state);
    memcpy(slot, state, failures->state_words * sizeof *slot);
    memcpy(slot + failures->state_words, &poles, sizeof poles);
    return true;
}

bool failures_include(const StateNogoods *failures, const uint64_t *state, KnownTotals poles,
                      int64_t floor) {
    KnownTotals failed;
    if (failures->slot_count == 0)
        return false;
    const uint64_t *slot = failure_slot(failures, state);
    if (memcmp(slot, state, failures->state_words * sizeof *slot) != 0)
        return false;
    memcpy(&failed, slot + failures->state_words, sizeof failed);
    return poles.top >= failed.top && poles.bottom <= failed.bottom &&
           (poles_spread(failed) >= floor || poles_spread(failed) == poles_spread(poles));
}

void failures_free(StateNogoods *failures) {
    RELEASE(failures->counters);
    RELEASE(failures->slots);
}
