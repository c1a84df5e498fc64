/* Deterministic time: a clock that counts work, in operations of about a nanosecond. Methods take
 * turns by it and tables fall due by it, so a query does the same work on every run. */
#ifndef COMBINATORICS_CORE_WORK_CLOCK_H
#define COMBINATORICS_CORE_WORK_CLOCK_H

#include "core/interrupt.h"

#include <string.h>

/* What a method says after a short step. It never runs for long without a pause, so whoever drives
 * it can stop at any point. */
typedef enum Progress { PROGRESS_FOUND, PROGRESS_PAUSED, PROGRESS_OVER, PROGRESS_FAILED } Progress;

static inline Progress pause_unless_failed(bool ok) {
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

typedef struct WorkClock {
    InterruptPoll *poll;
    int64_t spent;
    int64_t pause_at; /* a method gives up its turn soon after this */
#ifdef COMBINATORICS_DEBUG
    const char *counter_names[32]; /* until the first NULL */
    int64_t counters[32];
#endif
} WorkClock;

/* Fails if the host has been interrupted. */
static inline bool work_spend(WorkClock *clock, int64_t work, Error *error) {
    clock->spent += work;
    return poll_interrupt(clock->poll, work, error);
}

/* For code that cannot fail. The next work_spend looks for an interrupt. */
static inline void work_note(WorkClock *clock, int64_t work) {
    clock->spent += work;
    clock->poll->work += work;
}

/* Zeroes a large block a slice at a time, since touching fresh pages is slow. */
static inline bool work_clear(WorkClock *clock, void *block, size_t bytes, Error *error) {
    bool ok = true;
    for (size_t slice = 0; ok && bytes > 0; bytes -= slice) {
        slice = LESSER(bytes, 1 << 16);
        memset((char *)block + bytes - slice, 0, slice);
        ok = work_spend(clock, (int64_t)slice / 4, error);
    }
    return ok;
}

static inline bool work_is_due_to_pause(const WorkClock *clock) {
    return clock->spent >= clock->pause_at;
}

/* Adds to the counter "method.what", which the benchmark shows. A user's build has none. */
static inline void work_count(WorkClock *clock, const char *name, int64_t amount) {
#ifdef COMBINATORICS_DEBUG
    size_t i = 0;
    while (clock->counter_names[i] && strcmp(clock->counter_names[i], name) != 0)
        i++;
    ASSERT(i + 1 < LENGTH_OF(clock->counters));
    clock->counter_names[i] = name;
    clock->counters[i] += amount;
#else
    (void)clock, (void)name, (void)amount;
#endif
}

#endif
