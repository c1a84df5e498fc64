/* The work that a search has done. It is the clock by which methods take turns and tables fall
 * due, so a query does the same work on every run. */
#ifndef COMBINATORICS_CORE_WORK_CLOCK_H
#define COMBINATORICS_CORE_WORK_CLOCK_H

#include "core/interrupt.h"

typedef enum Progress { PROGRESS_FOUND, PROGRESS_PAUSED, PROGRESS_OVER, PROGRESS_FAILED } Progress;

typedef struct WorkClock {
    InterruptPoll *poll;
    int64_t spent;
    int64_t pause_at; /* a method gives up its turn soon after this */
} WorkClock;

/* Fails if the host has been interrupted. */
static inline bool work_spend(WorkClock *clock, int64_t work, Error *error) {
    clock->spent += work;
    return poll_interrupt(clock->poll, work, error);
}

static inline bool work_is_due_to_pause(const WorkClock *clock) {
    return clock->spent >= clock->pause_at;
}

#endif
