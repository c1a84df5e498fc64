/* A limit on work. A meter stands between a method and the poll that it would report to, and so
 * sees all of its work. Past the limit it interrupts the method, even in the middle of a step. */
#ifndef COMBINATORICS_CORE_WORK_METER_H
#define COMBINATORICS_CORE_WORK_METER_H

#include "core/interrupt.h"

#define ENDLESS_WORK (INT64_MAX / 16)

typedef struct WorkMeter {
    InterruptPoll poll;
    InterruptPoll *host;
    int64_t spent;
    int64_t limit;
    bool has_run_out; /* which tells the failure that it causes from any other */
} WorkMeter;

/* At 0, with no limit. Returns its poll. */
InterruptPoll *meter_open(WorkMeter *meter, InterruptPoll *host);

static inline int64_t meter_reading(const WorkMeter *meter) {
    return meter->spent + meter->poll.work;
}

#endif
