#include "core/work_meter.h"

static bool ask_meter(InterruptPoll *poll, Error *error) {
    WorkMeter *meter = (WorkMeter *)poll;
    const int64_t work = poll->work;
    meter->spent += work;
    poll->work = 0;
    if (!poll_interrupt(meter->host, work, error))
        return false;
    meter->has_run_out = meter->spent > meter->limit;
    return !meter->has_run_out || REFUSE(error, "the effort has run out");
}

/* What its last use left unreported still counts towards the host's next look. */
InterruptPoll *meter_open(WorkMeter *meter, InterruptPoll *host) {
    host->work += meter->poll.work;
    *meter = (WorkMeter){{ask_meter, 0}, host, .limit = ENDLESS_WORK};
    return &meter->poll;
}
