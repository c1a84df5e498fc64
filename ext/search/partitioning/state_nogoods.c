#include "search/partitioning/state_nogoods.h"

enum { KNOWN_WORDS = sizeof(KnownTotals) / sizeof(uint64_t) };

/* A counter stays within one word. Returns where the next may start. */
static Element place_counter(Element *counter, Element bit, Element most) {
    const Element width = (Element)number_bit_length(NUMBER((uint64_t)most));
    *counter = bit % 64 + width > 64 ? (bit / 64 + 1) * 64 : bit;
    return *counter + width;
}

bool state_nogoods_open(StateNogoods *nogoods, const PartitionInstance *instance, Error *error) {
    const Runs sizes = instance->shape->group_sizes;
    const PartitionItem *items = instance->by_weight.at;
    Element bit = 0;
    if (!RESERVE(nogoods->counters, instance->kinds + sizes.count, error))
        return false;
    for (Element first = 0, end = 1; end <= instance->shape->n; end++) {
        if (end < instance->shape->n && items[end].kind == items[first].kind)
            continue;
        bit = place_counter(&nogoods->counters.at[items[first].kind], bit, end - first);
        first = end;
    }
    for (int run = 0; run < sizes.count; run++)
        bit =
            place_counter(&nogoods->counters.at[instance->kinds + run], bit, sizes.at[run].copies);
    nogoods_reset(&nogoods->cache, ((size_t)bit + 63) / 64, KNOWN_WORDS, MAX_NOGOOD_BYTES);
    return true;
}

bool state_nogoods_add(StateNogoods *nogoods, const uint64_t *state, KnownTotals known,
                       Error *error) {
    if (!nogoods_grow(&nogoods->cache, error))
        return false;
    memcpy(nogoods_add(&nogoods->cache, state), &known, sizeof known);
    return true;
}

bool state_nogoods_include(const StateNogoods *nogoods, const uint64_t *state, KnownTotals known,
                           int64_t floor) {
    KnownTotals failed;
    const uint64_t *value = nogoods_find(&nogoods->cache, state);
    if (!value)
        return false;
    memcpy(&failed, value, sizeof failed);
    return known.top >= failed.top && known.bottom <= failed.bottom &&
           (known_spread(failed) >= floor || known_spread(failed) == known_spread(known));
}
