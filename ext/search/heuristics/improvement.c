#include "search/heuristics/improvement.h"

enum { WORK_BETWEEN_PAUSES = 20000, WORK_PER_ROUND = 50, WORK_PER_TESTED_ELEMENT = 6 };

#define FIRST_FREEDOM 0.2
#define LEAST_FREEDOM 1e-4
#define FREEDOM_GROWTH 1.1

static bool open_improvement(Improvement *loop, Error *error) {
    Model *model = loop->objective->model;
    if (!loop->neighbourhood)
        loop->neighbourhood = memory_new(loop->kind->size);
    if (!loop->neighbourhood)
        return OUT_OF_MEMORY(error);
    *loop->neighbourhood = (Neighbourhood){.kind = loop->kind,
                                           .model = model,
                                           .objective = loop->objective,
                                           .clock = &loop->clock,
                                           .candidate = &loop->candidate.object,
                                           .freedom = FIRST_FREEDOM,
                                           .bound = {.high = INT64_MIN}};
    loop->is_open = true;
    loop->is_started = false;
    loop->rounds = 0;
    return object_reserve(&loop->candidate, model->space->longest, error) &&
           object_reserve(&loop->centre, model->space->longest, error) &&
           loop->kind->open(loop->neighbourhood, error);
}

static void move_centre(Improvement *loop, Wide key, const Object *member) {
    Neighbourhood *neighbourhood = loop->neighbourhood;
    loop->best_key = neighbourhood->centre ? wide_min(loop->best_key, key) : key;
    object_copy(&loop->centre.object, member);
    neighbourhood->centre = &loop->centre.object;
    neighbourhood->centre_key = key;
    neighbourhood->has_moved = true;
}

/* Where several rows are wanted, every other round looks for the runners-up. */
static void set_ceiling(Improvement *loop) {
    Neighbourhood *neighbourhood = loop->neighbourhood;
    const Wide cutoff = incumbents_cutoff(loop->incumbents);
    if (!neighbourhood->centre)
        neighbourhood->ceiling = cutoff;
    else if (loop->rounds % 2 == 0)
        neighbourhood->ceiling = wide_max(neighbourhood->centre_key, cutoff);
    else
        neighbourhood->ceiling = neighbourhood->centre_key;
}

/* The exact search may have found a better member meanwhile. */
static bool start_round(Improvement *loop, Error *error) {
    const Incumbents *incumbents = loop->incumbents;
    Neighbourhood *neighbourhood = loop->neighbourhood;
    if (incumbents->count > 0 &&
        (!neighbourhood->centre || wide_less(incumbents->entries.at[0].key, loop->best_key))) {
        const Object best = incumbents_member(incumbents, 0);
        move_centre(loop, incumbents->entries.at[0].key, &best);
    }
    loop->rounds++;
    loop->is_started = true;
    loop->patience = loop->kind->patience * (neighbourhood->centre ? 1 : loop->rounds);
    set_ceiling(loop);
    work_count(&loop->clock, "improvement.rounds", 1);
    return work_spend(&loop->clock, WORK_PER_ROUND, error) &&
           loop->kind->start(neighbourhood, error);
}

static void end_round(Improvement *loop, bool was_finished) {
    double *freedom = &loop->neighbourhood->freedom;
    loop->is_started = false;
    if (loop->neighbourhood->centre)
        *freedom = was_finished ? fmin(*freedom * FREEDOM_GROWTH, 1)
                                : fmax(*freedom / FREEDOM_GROWTH, LEAST_FREEDOM);
}

static bool meets_targets(Model *model, int index, const Object *member, bool *meets,
                          Error *error) {
    const TotalConstraint *constraint = &model->totals.at[index];
    Total total;
    *meets = constraint->target_count == 0;
    if (!*meets && !model_total(model, index, member, &total, error))
        return false;
    for (size_t i = 0; !*meets && i < constraint->target_count; i++)
        *meets = total_compare(constraint->targets.at[i], total) == 0;
    return true;
}

bool improvement_admits(Improvement *loop, const Object *member, bool *admits, Error *error) {
    Model *model = loop->objective->model;
    const int size = object_entries(model->space->family, member);
    const LinearRows *rows = &model->rows;
    const int64_t entries = rows->count > 0 ? rows->entry_count / GREATER(rows->item_count, 1) : 0;
    if (!model_admits(model, member, admits, error))
        return false;
    *admits &= size >= model->sizes.low && size <= model->sizes.high;
    for (int i = 0; *admits && i < model->total_count; i++)
        if (!meets_targets(model, i, member, admits, error))
            return false;
    return work_spend(
        &loop->clock,
        (member->size + 1) * (WORK_PER_TESTED_ELEMENT + 2 * (model->total_count + entries)), error);
}

static bool judge_candidate(Improvement *loop, Error *error) {
    Neighbourhood *neighbourhood = loop->neighbourhood;
    const Object *candidate = neighbourhood->candidate;
    bool admits = false;
    Wide key;
    work_count(&loop->clock, "improvement.candidates", 1);
    if (!improvement_admits(loop, candidate, &admits, error) ||
        (admits && !objective_key(loop->objective, candidate, &key, error)))
        return false;
    if (!admits)
        return true;
    if (!neighbourhood->centre || !wide_less(neighbourhood->centre_key, key))
        move_centre(loop, key, candidate);
    const bool ok = incumbents_offer(loop->incumbents, key, candidate, loop->clock.poll, error);
    set_ceiling(loop);
    return ok;
}

bool improvement_advance(Improvement *loop, Error *error) {
    WorkClock *clock = &loop->clock;
    const int64_t spent = clock->spent;
    if (!loop->is_open)
        return open_improvement(loop, error);
    if (!loop->is_started)
        return start_round(loop, error);
    clock->pause_at = spent + WORK_BETWEEN_PAUSES;
    const Progress progress = loop->kind->advance(loop->neighbourhood, error);
    if (progress == PROGRESS_FAILED ||
        (progress == PROGRESS_FOUND && !judge_candidate(loop, error)))
        return false;
    loop->patience -= clock->spent - spent;
    if (progress == PROGRESS_OVER || (loop->kind->patience > 0 && loop->patience < 0))
        end_round(loop, loop->patience >= 0 || loop->kind->patience == 0);
    return work_spend(clock, 1, error);
}

void improvement_free(Improvement *loop) {
    if (loop->neighbourhood)
        loop->neighbourhood->kind->release(loop->neighbourhood);
    memory_free(loop->neighbourhood);
    RELEASE(loop->candidate.memory);
    RELEASE(loop->centre.memory);
}
