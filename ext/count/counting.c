#include "count/counting.h"

#include "count/blocks/insertion.h"
#include "count/blocks/rook_placements.h"
#include "count/diagrams/path_counts.h"
#include "count/supersets/sweep_counting.h"
#include "enumerate/scan.h"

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

/* ---- Sequences whose rules fall into blocks ---- */

static const BlockMethod *block_method(size_t index) {
    static const BlockMethod *const methods[] = {&insertion_method, &rook_placement_method};
    return index < LENGTH_OF(methods) ? methods[index] : NULL;
}

/* Leaves `superset` NULL if it is past the allowance, or is only to be counted and is not exact. */
static bool build_blocks(const BlockMethod *method, CountingTask *task, bool will_unrank,
                         Superset **superset, Error *error) {
    BlockSuperset *own = memory_new(method->size);
    *superset = NULL;
    if (!own)
        return OUT_OF_MEMORY(error);
    own->base.kind = &method->kind;
    own->order = &task->model->order;
    number_set(&own->base.count, 1);
    bool ok = method->open(own, &task->allowance, error);
    if (ok && (will_unrank || own->is_exact)) {
        Number paths = {0};
        ok = diagram_build(&own->diagram, &own->machine, &task->allowance, error) &&
             diagram_count(&own->diagram, will_unrank, &task->allowance, &paths, error);
        number_multiply(&own->base.count, &paths);
        number_free(&paths);
        *superset = ok ? &own->base : NULL;
    }
    if (!*superset)
        method->kind.release(&own->base);
    return ok || error->kind == ERROR_LIMIT;
}

/* ---- The choice of method ---- */

static bool settle_constant_sums(Model *model, Error *error) {
    for (int i = 0; model->order.takes_all && i < model->tested.count; i++)
        if (model->tested.at[i] != &model->order.base &&
            !model_test_all_items(model, model->tested.at[i], error))
            return false;
    return true;
}

static bool has_only_order_rules(const Model *model) {
    return model->order.takes_all || model->tested.count == order_has_rules(&model->order);
}

/* Sets `is_counted` if the family's own count or a block method will do. */
static bool count_simply(CountingTask *task, Number *count, bool *is_counted, Error *error) {
    const Space *space = task->space;
    const OrderRules *order = &task->model->order;
    if (!has_only_order_rules(task->model) || space->sizes.low < space->sizes.high ||
        task->model->is_split)
        return true;
    if (!order_has_rules(order)) {
        *is_counted = space_count(task->space, error);
        number_copy(count, &space->count);
        return *is_counted;
    }
    for (size_t i = 0; !*is_counted && block_method(i); i++) {
        const BlockMethod *method = block_method(i);
        Superset *exact = NULL;
        if (method->applies(order) && !(order_rules_given(order) & ~method->rules) &&
            !build_blocks(method, task, false, &exact, error))
            return false;
        *is_counted = exact;
        if (exact) {
            number_copy(count, &exact->count);
            exact->kind->release(exact);
        }
    }
    return true;
}

bool count_members(Model *model, Space *space, InterruptPoll *poll, Number *count,
                   Distribution *totals, Error *error) {
    WorkClock clock = {.poll = poll};
    const Allowance whole = {&clock, MAX_DIAGRAM_WORK, MAX_DIAGRAM_BYTES};
    CountingTask task = {model, space, whole};

    bool is_counted = false;
    number_set(count, 0);
    if (space_is_empty(space))
        return true;
    model_reset(model);
    if (!settle_constant_sums(model, error))
        return false;
    if (model->is_infeasible)
        return true;
    if (is_worth_visiting(space, 1))
        return visit_members(&task, count, totals, error);
    if (!totals && !count_simply(&task, count, &is_counted, error))
        return false;
    task.allowance.bytes = whole.bytes;
    return is_counted || count_by_sweep(&task, count, totals, error) ||
           (error->kind == ERROR_LIMIT && is_worth_visiting(space, MAX_VISITED_MEMBERS) &&
            visit_members(&task, count, totals, error));
}

/* One of another kind may be looser. */
static void drop_unless_tighter(const Superset *present, Superset **superset) {
    if (present && *superset && present->kind != (*superset)->kind &&
        number_compare(&(*superset)->count, &present->count) >= 0) {
        (*superset)->kind->release(*superset);
        *superset = NULL;
    }
}

/* Each method has the whole allowance, and the work of all is taken from it at the end. */
bool tighten_superset(CountingTask *task, const Rejections *rejections, Superset **superset,
                      Error *error) {
    const Allowance given = task->allowance;
    const Superset *present = rejections->present;
    int64_t spent = 0;
    *superset = NULL;
    for (size_t i = 0; !*superset && block_method(i); i++) {
        const BlockMethod *method = block_method(i);
        if (method->applies(&task->model->order) && !(present && present->kind == &method->kind) &&
            !build_blocks(method, task, true, superset, error))
            return false;
        drop_unless_tighter(present, superset);
        spent += given.work - task->allowance.work;
        task->allowance = given;
    }
    const bool ok = *superset || tighten_by_sweep(task, rejections, superset, error) ||
                    error->kind == ERROR_LIMIT;
    drop_unless_tighter(present, superset);
    task->allowance.work -= spent;
    return ok;
}
