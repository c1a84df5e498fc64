#include "search/anytime.h"

/* Measured: what the methods count as one operation takes about three nanoseconds. */
#define WORK_PER_SECOND 3.5e8

enum {
    WORK_PER_ANYTIME_TURN = 2000000,
    WORK_PER_LISTED_STEP =
        100,                /* on top of the effort, for a first tour; reading the step took more */
    ROWS_WITHOUT_TOP = 100, /* that are kept for when the effort runs out */

    /* With no effort the loop can only save the exact search some work, so it gets little. */
    WORK_BEFORE_IMPROVING = 50000000,
    EXACT_SHARE = 8
};

InterruptPoll *anytime_open(Anytime *anytime, Effort effort, InterruptPoll *host) {
    anytime->effort = effort;
    anytime->budget = effort.is_set
                          ? (int64_t)fmin(effort.seconds * WORK_PER_SECOND, (double)ENDLESS_WORK)
                          : ENDLESS_WORK;
    anytime->stage = ANYTIME_EXACT;
    anytime->loop.clock.poll = meter_open(&anytime->loop_meter, host);
    return meter_open(&anytime->exact_meter, host);
}

/* ---- The incumbents ---- */

static const Query *query_of(const Anytime *anytime) {
    return &anytime->best->oracle->query;
}

/* Each row rules out others, so only the next is worth looking for. */
static bool limits_sharing(const Anytime *anytime) {
    return model_limits_sharing(query_of(anytime)->model);
}

static uint64_t rows_to_keep(const Anytime *anytime) {
    if (!anytime->effort.is_set)
        return 1;
    return anytime->rows_left != UINT64_MAX ? anytime->rows_left : ROWS_WITHOUT_TOP;
}

static void keep_incumbents(Anytime *anytime) {
    const Query *query = query_of(anytime);
    const WideRange keys = {anytime->bound, anytime->best->oracle->estimate.keys.high};
    incumbents_open(&anytime->incumbents, query->model->space->longest, rows_to_keep(anytime),
                    keys);
    query->pool->incumbents = &anytime->incumbents;
    anytime->stage = ANYTIME_BOTH;
}

void anytime_start(Anytime *anytime, BestFirst *best, const NeighbourhoodKind *kind) {
    const Effort *effort = &anytime->effort;
    const Model *model = best->oracle->query.model;
    const Steps *steps = &model->order.steps;
    anytime->budget +=
        WORK_PER_LISTED_STEP * (int64_t)(steps->are_listed ? lists_size(&steps->successors) : 0);
    anytime->best = best;
    anytime->rows_left = effort->rows == 0 ? UINT64_MAX : effort->rows;
    anytime->bound = best->oracle->estimate.keys.low;
    anytime->turn_end = effort->is_set ? LESSER(WORK_PER_ANYTIME_TURN, anytime->budget / 8)
                        : kind         ? WORK_BEFORE_IMPROVING
                                       : ENDLESS_WORK;
    anytime->loop.kind = kind;
    anytime->loop.objective = best->oracle->query.objective;
    anytime->loop.incumbents = &anytime->incumbents;
    improvement_reset(&anytime->loop);
    if (effort->is_set)
        keep_incumbents(anytime);
}

/* Another member with this key may be one that was reported, so no more are taken. */
static bool note_proved_row(Anytime *anytime, Error *error) {
    const Query *query = query_of(anytime);
    Incumbents *incumbents = &anytime->incumbents;
    Wide key;
    anytime->rows_left -= anytime->rows_left != UINT64_MAX;
    if (!anytime->effort.is_set) { /* the loop was for the first row alone */
        anytime->stage = ANYTIME_EXACT;
        anytime->turn_end = ENDLESS_WORK;
        anytime->best->has_cutoff = false;
        query->pool->incumbents = NULL;
        return true;
    }
    if (!objective_key(query->objective, query->object, &key, error))
        return false;
    const size_t place = incumbents_find(incumbents, key, query->object);
    if (place < incumbents->count)
        incumbents_remove(incumbents, place);
    incumbents->wanted = (size_t)LESSER(incumbents->wanted, anytime->rows_left);
    incumbents->count = LESSER(incumbents->count, incumbents->wanted);
    incumbents->keys.low = wide_plus(key, 1);
    anytime->bound = wide_max(anytime->bound, key);
    return true;
}

/* Whether the incumbents are all the rows that are left, with none proved worse than it could be.
 */
static bool are_incumbents_proved(const Anytime *anytime) {
    return anytime->effort.is_set && !limits_sharing(anytime) &&
           anytime->incumbents.count == anytime->rows_left &&
           wide_less(incumbents_cutoff(&anytime->incumbents), anytime->bound);
}

/* Without an effort the exact search must still find the incumbents itself, in rank order. */
static bool cut_off_exact_search(Anytime *anytime, Error *error) {
    const Incumbents *incumbents = &anytime->incumbents;
    const bool are_enough = anytime->effort.is_set && incumbents->count == anytime->rows_left;
    if (incumbents->count == 0 || incumbents->count < incumbents->wanted || limits_sharing(anytime))
        return true;
    return best_first_cut_off(anytime->best, wide_plus(incumbents_cutoff(incumbents), !are_enough),
                              error);
}

/* ---- The loop's turns ---- */

static bool can_improve(const Anytime *anytime) {
    return !improvement_is_idle(&anytime->loop) && !anytime->loop_meter.has_run_out;
}

/* Until the loop's meter reads so much. */
static bool improve_until(Anytime *anytime, int64_t reading, Error *error) {
    WorkMeter *meter = &anytime->loop_meter;
    while (can_improve(anytime) && meter_reading(meter) < reading &&
           !are_incumbents_proved(anytime)) {
        if (!improvement_advance(&anytime->loop, error))
            return meter->has_run_out;
        if (!limits_sharing(anytime))
            anytime->bound = improvement_bound(&anytime->loop, anytime->bound);
    }
    return true;
}

static bool take_loop_turn(Anytime *anytime, Error *error) {
    const int64_t reading = meter_reading(&anytime->exact_meter);
    anytime->turn_end = reading + WORK_PER_ANYTIME_TURN;
    if (limits_sharing(anytime))
        return true;
    if (anytime->stage == ANYTIME_EXACT)
        keep_incumbents(anytime);
    anytime->loop_meter.limit = anytime->budget - reading;
    const int64_t share = anytime->effort.is_set ? LESSER(anytime->turn_end, anytime->budget / 2)
                                                 : (reading - WORK_BEFORE_IMPROVING) / EXACT_SHARE;
    return improve_until(anytime, share, error) && cut_off_exact_search(anytime, error);
}

/* ---- When the exact search has run out ---- */

/* Under sharing_at_most, drops the incumbents that a kept row has ruled out. */
static bool retest_incumbents(Anytime *anytime, Error *error) {
    Incumbents *incumbents = &anytime->incumbents;
    const int64_t limit = anytime->loop_meter.limit;
    bool ok = true;
    anytime->loop_meter.limit = ENDLESS_WORK;
    for (size_t place = incumbents->count; ok && place-- > 0;) {
        const Object member = incumbents_member(incumbents, place);
        bool admits = false;
        ok = improvement_admits(&anytime->loop, &member, &admits, error);
        if (!admits)
            incumbents_remove(incumbents, place);
    }
    anytime->loop_meter.limit = limit;
    return ok;
}

/* Moves the best incumbent to `chosen`, and rules out what shares too much with it. */
static bool choose_best_incumbent(Anytime *anytime, Error *error) {
    Incumbents *incumbents = &anytime->incumbents;
    const Object best = incumbents_member(incumbents, 0);
    bool has_changed = false;
    if (!incumbents_offer(&anytime->chosen, incumbents->entries.at[0].key, &best,
                          anytime->loop_meter.host, error) ||
        !model_exclude_similar(query_of(anytime)->model, &best, &has_changed, error))
        return false;
    incumbents_remove(incumbents, 0);
    if (has_changed)
        improvement_reset(&anytime->loop);
    return !has_changed || retest_incumbents(anytime, error);
}

/* The work that is left is shared among the rows. A later one may turn out better than an earlier,
 * so all are chosen before any is reported. */
static bool choose_differing_rows(Anytime *anytime, Error *error) {
    Incumbents *incumbents = &anytime->incumbents;
    Incumbents *chosen = &anytime->chosen;
    const WorkMeter *meter = &anytime->loop_meter;
    incumbents_open(chosen, query_of(anytime)->model->space->longest, rows_to_keep(anytime),
                    (WideRange){anytime->bound, incumbents->keys.high});
    if (!retest_incumbents(anytime, error))
        return false;
    incumbents->wanted = GREATER(incumbents->count, 1);
    while (chosen->count < chosen->wanted) {
        const int64_t left = meter->limit - meter_reading(meter);
        const int64_t share = left / (int64_t)(chosen->wanted - chosen->count) + 1;
        if (!improve_until(anytime, meter_reading(meter) + share, error))
            return false;
        if (incumbents->count == 0 && (left <= 0 || !can_improve(anytime)))
            break;
        if (incumbents->count > 0 && !choose_best_incumbent(anytime, error))
            return false;
    }
    const Incumbents spare = *incumbents;
    *incumbents = *chosen;
    *chosen = spare;
    return true;
}

static bool stop_searching(Anytime *anytime, Error *error) {
    const int64_t reading = LESSER(meter_reading(&anytime->exact_meter), anytime->budget);
    anytime->stage = ANYTIME_REPORTING;
    anytime->loop_meter.limit = anytime->budget - reading;
    return limits_sharing(anytime) ? choose_differing_rows(anytime, error)
                                   : improve_until(anytime, anytime->loop_meter.limit, error);
}

bool anytime_fail(const Anytime *anytime, Error *error) {
    return REFUSE(error,
                  "gave up after effort(%g) without a row, and without proof that there is none; "
                  "give it more effort, or loosen a rule",
                  anytime->effort.seconds);
}

static Progress report_incumbent(Anytime *anytime, Error *error) {
    if (anytime->incumbents.count == 0)
        return anytime->best->reported > 0 || anytime_fail(anytime, error) ? PROGRESS_OVER
                                                                           : PROGRESS_FAILED;
    const Object best = incumbents_member(&anytime->incumbents, 0);
    object_copy(query_of(anytime)->object, &best);
    incumbents_remove(&anytime->incumbents, 0);
    anytime->best->reported++;
    return PROGRESS_FOUND;
}

/* ---- The exact search's turns ---- */

/* It gets half of the effort, or all that the loop cannot use. Rows that it has proved already are
 * reported whatever that costs. */
static Progress advance_within_effort(Anytime *anytime, int *kept, Error *error) {
    BestFirst *best = anytime->best;
    WorkMeter *meter = &anytime->exact_meter;
    if (best_first_has_rows_waiting(best))
        return best_first_advance(best, kept, error);
    const int64_t limit =
        anytime->budget -
        (can_improve(anytime) ? anytime->budget / 2 : meter_reading(&anytime->loop_meter));
    const WideRange keys = best->oracle->estimate.keys;
    const bool is_finished = wide_less(keys.high, best->next_key) && !best->has_many_ties;
    anytime->bound = wide_max(anytime->bound, wide_max(best->next_key, keys.low));
    if (are_incumbents_proved(anytime) || (meter_reading(meter) > limit && !is_finished))
        return pause_unless_failed(stop_searching(anytime, error));
    meter->limit = limit;
    const Progress progress = best_first_advance(best, kept, error);
    meter->limit = ENDLESS_WORK;
    return meter->has_run_out ? pause_unless_failed(stop_searching(anytime, error)) : progress;
}

Progress anytime_advance(Anytime *anytime, int *kept, Error *error) {
    if (anytime->stage == ANYTIME_REPORTING) {
        *kept = 0;
        return report_incumbent(anytime, error);
    }
    if (meter_reading(&anytime->exact_meter) > anytime->turn_end && !take_loop_turn(anytime, error))
        return PROGRESS_FAILED;
    const Progress progress = anytime->effort.is_set
                                  ? advance_within_effort(anytime, kept, error)
                                  : best_first_advance(anytime->best, kept, error);
    return progress != PROGRESS_FOUND || note_proved_row(anytime, error) ? progress
                                                                         : PROGRESS_FAILED;
}

void anytime_free(Anytime *anytime) {
    improvement_free(&anytime->loop);
    incumbents_free(&anytime->incumbents);
    incumbents_free(&anytime->chosen);
}
