/* The work that a search has done. It is the clock by which methods take turns and tables fall
 * due, so a query does the same work on every run. */
#ifndef COMBINATORICS_SEARCH_EFFORT_H
#define COMBINATORICS_SEARCH_EFFORT_H

#include "core/watch.h"

typedef enum Progress { PROGRESS_FOUND, PROGRESS_PAUSED, PROGRESS_OVER, PROGRESS_FAILED } Progress;

typedef struct Effort {
    Watch *watch;
    int64_t spent;
    int64_t pause_at; /* a method gives up its turn soon after this */
} Effort;

/* Fails if the host has been interrupted. */
static inline bool effort_spend(Effort *effort, int64_t work, Problem *problem) {
    effort->spent += work;
    return watch_work(effort->watch, work, problem);
}

static inline bool effort_is_due_to_pause(const Effort *effort) {
    return effort->spent >= effort->pause_at;
}

#endif
