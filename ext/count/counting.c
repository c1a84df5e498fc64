#include "count/counting.h"

#include "count/supersets/linear_counting.h"
#include "enumerate/scan.h"

/* In order of preference, until NULL. */
static const CountingMethod *counting_method(size_t index) {
    static const CountingMethod *const methods[] = {&linear_counting};
    return index < LENGTH_OF(methods) ? methods[index] : NULL;
}

/* ---- Generate and test, for a small family that no method can count ---- */

static bool is_worth_visiting(Space *space, uint64_t most) {
    Error ignored;
    return space->longest <= MAX_ELEMENTS && space->family->estimate_bits(&space->shape) < 64 &&
           space_count(space, &ignored) && number_clamped(&space->count) <= most;
}

static bool visit_members(CountingTask *task, Number *count, Distribution *totals, Error *error) {
    Model *model = task->model;
    ObjectStore store = {0};
    Scan scan = {0};
    TotalList list = {0};
    const int64_t work = (int64_t)(task->space->longest + 1) * 10 * (model->tested.count + 1);
    bool ok = space_hold(task->space, &store, error) &&
              scan_start(&scan, task->space, &store.object, error);
    number_set(count, 0);
    for (; ok && !scan.is_over; scan_next(&scan)) {
        bool admits = false;
        ok = work_spend(task->allowance.clock, work, error) &&
             model_admits(model, scan.object, &admits, error) &&
             (!admits || !totals ||
              total_list_add(&list, weights_sum(&model->totals.at[0].weights, scan.object), 0,
                             error));
        number_add(count, NUMBER(admits));
    }
    ok = ok && (!totals || distribution_of_list(totals, &model->totals.at[0].weights, count, &list,
                                                NULL, task->allowance.clock->poll, error));
    RELEASE(list.entries);
    scan_free(&scan);
    RELEASE(store.memory);
    return ok;
}

/* ---- The choice of method ---- */

bool count_members(Model *model, Space *space, InterruptPoll *poll, Number *count,
                   Distribution *totals, Error *error) {
    WorkClock clock = {.poll = poll};
    CountingTask task = {model, space, {&clock, 0, 0}};
    number_set(count, 0);
    if (space_is_empty(space))
        return true;
    model_reset(model);
    if (model->is_infeasible)
        return true;
    if (is_worth_visiting(space, 1))
        return visit_members(&task, count, totals, error);
    if (model->tested.count == 0 && !totals && space->sizes.low == space->sizes.high &&
        !model->is_split) {
        if (!space_count(space, error))
            return false;
        number_copy(count, &space->count);
        return true;
    }
    (void)REFUSE(error,
                 "under these rules %s can be counted only by visiting them, which exceeds the "
                 "limit of %d members; use fewer items",
                 space->family->table, MAX_VISITED_MEMBERS);
    for (size_t i = 0; counting_method(i) && error->kind == ERROR_LIMIT; i++) {
        task.allowance = (Allowance){&clock, MAX_DIAGRAM_WORK, MAX_DIAGRAM_BYTES};
        if (counting_method(i)->applies(model) &&
            counting_method(i)->count(&task, count, totals, error))
            return true;
    }
    return error->kind == ERROR_LIMIT && is_worth_visiting(space, MAX_VISITED_MEMBERS) &&
           visit_members(&task, count, totals, error);
}

bool tighten_superset(CountingTask *task, const Rejections *rejections, Superset **superset,
                      Error *error) {
    const Allowance given = task->allowance;
    int64_t spent = 0;
    bool ok = true;
    *superset = NULL;
    for (size_t i = 0; ok && !*superset && counting_method(i); i++) {
        task->allowance = given;
        ok = !counting_method(i)->applies(task->model) ||
             counting_method(i)->tighten(task, rejections, superset, error) ||
             error->kind == ERROR_LIMIT;
        spent += given.work - task->allowance.work;
    }
    task->allowance.work = given.work - spent;
    return ok;
}
