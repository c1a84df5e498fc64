/* Polling for interrupts: how a long computation learns that it should stop. It reports its work as
 * it goes, and every so often the host is asked. */
#ifndef COMBINATORICS_CORE_INTERRUPT_H
#define COMBINATORICS_CORE_INTERRUPT_H

#include "core/error.h"

#include <stdint.h>

/* Work is counted in simple operations, of about a nanosecond. Being wrong tenfold does no harm. */
enum { WORK_BETWEEN_POLLS = 20000 };

typedef struct InterruptPoll {
    bool (*ask)(struct InterruptPoll *poll, Error *error); /* the host's; false to stop */
    int64_t work;                                          /* since the host was last asked */
} InterruptPoll;

/* Fails if the host has been interrupted. Call it at least every millisecond. */
static inline bool poll_interrupt(InterruptPoll *poll, int64_t work, Error *error) {
    poll->work += work;
    return poll->work < WORK_BETWEEN_POLLS || poll->ask(poll, error);
}

/* For code that also runs without a poll. */
static inline bool poll_if_any(InterruptPoll *poll, int64_t work, Error *error) {
    return !poll || poll_interrupt(poll, work, error);
}

#endif
