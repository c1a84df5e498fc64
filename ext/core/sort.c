#include "core/sort.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_UNWATCHED_SORT = 4096, WORK_PER_SORTED_ENTRY = 200, WORK_PER_COMPARISON = 20 };

/* Sorts each half, sets the first aside, and merges them. */
bool sort_watched(void *entries, size_t count, size_t size, /* NOLINT(misc-no-recursion): log n */
                  int (*compare)(const void *, const void *), Watch *watch, Problem *problem) {
    if (!watch || count <= LONGEST_UNWATCHED_SORT) {
        qsort(entries, count, size, compare);
        return true;
    }
    const size_t half = count / 2;
    char *out = entries;
    char *right = out + half * size;
    const char *end = out + count * size;
    Buffer aside = {0};
    if (!sort_watched(out, half, size, compare, watch, problem) ||
        !sort_watched(right, count - half, size, compare, watch, problem) ||
        !watch_work(watch, (int64_t)WORK_PER_SORTED_ENTRY * LONGEST_UNWATCHED_SORT, problem) ||
        !RESERVE(aside, half * size, problem) || !aside.at)
        return false;
    char *left = memcpy(aside.at, out, half * size);
    bool ok = true;
    for (; ok && out < right; out += size) {
        char **next = right < end && compare(right, left) < 0 ? &right : &left;
        memcpy(out, *next, size);
        *next += size;
        ok = watch_work(watch, WORK_PER_COMPARISON, problem);
    }
    RELEASE(aside);
    return ok;
}
