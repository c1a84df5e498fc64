/* How a long computation learns that it should stop. It reports its work as it goes, and every so
 * often the host is asked. */
#ifndef COMBINATORICS_CORE_WATCH_H
#define COMBINATORICS_CORE_WATCH_H

#include "core/problem.h"

#include <stdint.h>

/* Work is counted in simple operations, of about a nanosecond. Being wrong tenfold does no harm. */
enum { WORK_BETWEEN_LOOKS = 20000 };

typedef struct Watch {
    bool (*look)(struct Watch *watch, Problem *problem); /* the host's; false to stop */
    int64_t work;                                        /* since the last look */
} Watch;

/* Fails if the host has been interrupted. Call it at least every millisecond. */
static inline bool watch_work(Watch *watch, int64_t work, Problem *problem) {
    watch->work += work;
    return watch->work < WORK_BETWEEN_LOOKS || watch->look(watch, problem);
}

/* For code that also runs where nothing watches. */
static inline bool watch_if_any(Watch *watch, int64_t work, Problem *problem) {
    return !watch || watch_work(watch, work, problem);
}

#endif
