#include "search/best_first/feasibility_probe.h"

enum { WORK_BEFORE_PROBING = 400000 };

static bool start_probe(FeasibilityProbe *probe, const Query *query, Error *error) {
    Oracle *oracle = probe->oracle;
    const Model *model = query->model;
    oracle->query = *query;
    oracle->query.interval = interval_of(model->space->family->orderings[0]);
    oracle->query.object = &probe->found.object;
    probe->is_started = true;
    probe->spent = 0;
    return object_reserve(&probe->found, model->space->longest, error) &&
           oracle->kind->open(oracle, error) &&
           (model->is_infeasible || oracle->kind->start_in_order(oracle, NULL, error));
}

Progress probe_run(FeasibilityProbe *probe, const Query *query, int64_t wasted, Error *error) {
    const int64_t share = wasted - WORK_BEFORE_PROBING;
    const int64_t start = query->clock->spent;
    Progress progress = PROGRESS_PAUSED;
    int kept = 0;
    if (!probe->oracle || share <= 0)
        return progress;
    if (!probe->is_started && !start_probe(probe, query, error))
        return PROGRESS_FAILED;
    if (query->model->is_infeasible)
        return PROGRESS_OVER;
    while (progress == PROGRESS_PAUSED && probe->spent + query->clock->spent - start < share)
        progress = probe->oracle->kind->next_in_order(probe->oracle, &kept, error);
    probe->spent += query->clock->spent - start;
    if (progress != PROGRESS_FOUND)
        return progress;
    probe->oracle = NULL;
    return PROGRESS_PAUSED;
}
