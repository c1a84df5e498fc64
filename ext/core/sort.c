#include "core/sort.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_UNPOLLED_SORT = 4096, WORK_PER_SORTED_ENTRY = 200, WORK_PER_COMPARISON = 20 };

/* Sorts each half, sets the first aside, and merges them. */
bool sort_polled(void *entries, size_t count, size_t size, /* NOLINT(misc-no-recursion): log n */
                 int (*compare)(const void *, const void *), InterruptPoll *poll, Error *error) {
    if (!poll || count <= LONGEST_UNPOLLED_SORT) {
        qsort(entries, count, size, compare);
        return true;
    }
    const size_t half = count / 2;
    char *out = entries;
    char *right = out + half * size;
    const char *end = out + count * size;
    Buffer aside = {0};
    if (!sort_polled(out, half, size, compare, poll, error) ||
        !sort_polled(right, count - half, size, compare, poll, error) ||
        !poll_interrupt(poll, (int64_t)WORK_PER_SORTED_ENTRY * LONGEST_UNPOLLED_SORT, error) ||
        !RESERVE(aside, half * size, error) || !aside.at)
        return false;
    char *left = memcpy(aside.at, out, half * size);
    bool ok = true;
    for (; ok && out < right; out += size) {
        char **next = right < end && compare(right, left) < 0 ? &right : &left;
        memcpy(out, *next, size);
        *next += size;
        ok = poll_interrupt(poll, WORK_PER_COMPARISON, error);
    }
    RELEASE(aside);
    return ok;
}

uint64_t *radix_sort(uint64_t *keys, uint64_t *spare, size_t count, InterruptPoll *poll,
                     Error *error) {
    uint64_t varying = 0;
    for (size_t i = 0; i < count; i++)
        varying |= keys[i] ^ keys[0];
    for (int shift = 0; shift < 64; shift += 8) {
        if ((uint8_t)(varying >> shift) == 0)
            continue;
        size_t starts[UINT8_MAX + 2] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(uint8_t)(keys[i] >> shift) + 1]++;
        for (int digit = 0; digit < UINT8_MAX; digit++)
            starts[digit + 1] += starts[digit];
        uint64_t *sorted = spare;
        for (size_t i = 0; i < count; i++) {
            if (i % WORK_BETWEEN_POLLS == 0 &&
                !poll_if_any(poll, (int64_t)LESSER(count, WORK_BETWEEN_POLLS), error))
                return NULL;
            sorted[starts[(uint8_t)(keys[i] >> shift)]++] = keys[i];
        }
        spare = keys;
        keys = sorted;
    }
    return keys;
}
