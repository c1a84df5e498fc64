#include "search/best_first/incumbents.h"

#include "core/limits.h"

enum { WORK_PER_INCUMBENT = 60 };

void incumbents_open(Incumbents *incumbents, int longest, uint64_t wanted, WideRange keys) {
    incumbents->stride = (size_t)longest + 1;
    const size_t room = MAX_INCUMBENT_ELEMENTS / incumbents->stride;
    incumbents->wanted = (size_t)LESSER(wanted, LESSER(room, MAX_INCUMBENTS));
    incumbents->keys = keys;
    incumbents->count = incumbents->slot_count = 0;
}

static int compare_incumbent(const Incumbents *incumbents, size_t place, Wide key,
                             const Object *member) {
    const Wide own_key = incumbents->entries.at[place].key;
    const Object own = incumbents_member(incumbents, place);
    if (!wide_equal(own_key, key))
        return wide_less(own_key, key) ? -1 : 1;
    return interval_compare(&(LexInterval){0}, &own, member);
}

static size_t incumbents_before(const Incumbents *incumbents, Wide key, const Object *member) {
    size_t low = 0;
    for (size_t high = incumbents->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (compare_incumbent(incumbents, middle, key, member) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t incumbents_find(const Incumbents *incumbents, Wide key, const Object *member) {
    const size_t place = incumbents_before(incumbents, key, member);
    return place < incumbents->count && compare_incumbent(incumbents, place, key, member) == 0
               ? place
               : incumbents->count;
}

bool incumbents_offer(Incumbents *incumbents, Wide key, const Object *member, InterruptPoll *poll,
                      Error *error) {
    if (incumbents->wanted == 0 ||
        !wide_range_holds((WideRange){incumbents->keys.low, incumbents_cutoff(incumbents)}, key) ||
        incumbents_find(incumbents, key, member) < incumbents->count)
        return true;
    incumbents->count = LESSER(incumbents->count, incumbents->wanted - 1);
    if (incumbents->count == incumbents->slot_count) {
        const size_t start = incumbents->slot_count * incumbents->stride;
        if (!RESERVE(incumbents->slots, start + incumbents->stride, error) ||
            !RESERVE(incumbents->entries, incumbents->slot_count, error))
            return false;
        incumbents->entries.at[incumbents->slot_count++].start = start;
    }
    Incumbent *entries = incumbents->entries.at;
    const size_t place = incumbents_before(incumbents, key, member);
    const size_t start = entries[incumbents->count].start;
    const size_t moved = incumbents->count++ - place;
    memmove(entries + place + 1, entries + place, moved * sizeof *entries);
    entries[place] = (Incumbent){key, start};
    incumbents->slots.at[start] = member->size;
    object_copy(&(Object){.at = incumbents->slots.at + start + 1}, member);
    return poll_interrupt(poll, WORK_PER_INCUMBENT + (int64_t)moved + member->size, error);
}

void incumbents_remove(Incumbents *incumbents, size_t place) {
    Incumbent *entries = incumbents->entries.at;
    const Incumbent removed = entries[place];
    memmove(entries + place, entries + place + 1, (--incumbents->count - place) * sizeof *entries);
    entries[incumbents->count] = removed;
}

void incumbents_free(Incumbents *incumbents) {
    RELEASE(incumbents->entries);
    RELEASE(incumbents->slots);
}
