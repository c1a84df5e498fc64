#include "search/hunt.h"

enum {
    WANTED_GROWTH = 4,
    WORK_PER_POST = 2,
    LONGEST_SWEPT_POOL = 64,
    LEAST_WORK_BEFORE_SWEEP = 100000,
    WORK_PER_HALF_SUM = 24,
    WORK_PER_DENSE_FIND = 1000
};

#define ONE_KEY ((Band){{0, 0}, {0, 0}})

static void restart_solver(Hunt *hunt) {
    race_restart_solver(&hunt->race);
    batch_start(hunt->batch, ONE_KEY, false, hunt->wanted);
    hunt->batch->course = &hunt->course;
    hunt->has_solver_end = hunt->is_serving = false;
    hunt->before_stretch = 0;
}

bool hunt_start(Hunt *hunt, Course course, Batch *batch, Object *object, Problem *problem) {
    hunt->course = course;
    hunt->batch = batch;
    hunt->object = object;
    hunt->spent_before = hunt->race.effort->spent;
    hunt->finds = 0;
    hunt->wanted = 1;
    hunt->posts = -1;
    hunt->may_sweep = course.is_by_size;
    hunt->repeats_last = hunt->follows_posts = false;
    restart_solver(hunt);
    return race_start(&hunt->race, course, problem);
}

static bool is_match(Hunt *hunt, const Object *member, bool *admits, Problem *problem) {
    *admits = true;
    return hunt->race.goal->is_exact || goal_admits(hunt->race.goal, member, admits, problem);
}

static bool is_ahead(const Hunt *hunt, const Object *member) {
    return !hunt->race.position || course_compare(&hunt->course, member, hunt->object) > 0;
}

/* ---- Members found ahead ---- */

static bool begin_serving(Hunt *hunt, bool is_last, Problem *problem) {
    hunt->is_serving = true;
    hunt->is_last_batch = is_last;
    hunt->has_served = false;
    return batch_sort(hunt->batch, problem);
}

static bool serve_from_batch(Hunt *hunt) {
    Batch *batch = hunt->batch;
    for (; batch->served < batch->count; batch->served++) {
        const Object member = batch_member(batch, batch->served);
        if (is_ahead(hunt, &member))
            break;
    }
    if (!batch_serve(batch, hunt->object))
        return false;
    hunt->race.position = hunt->object;
    return hunt->has_served = true;
}

static bool resume_search(Hunt *hunt, Problem *problem) {
    Race *race = &hunt->race;
    Course course = hunt->course;
    hunt->repeats_last = race->position;
    if (race->position) {
        if (!object_reserve(&hunt->resumed, race->goal->space->longest, problem))
            return false;
        object_copy(&hunt->resumed.object, hunt->object);
        course = course_from(course, &hunt->resumed.object);
    }
    return search_start(&race->search, race->goal, course, race->effort, problem);
}

static bool end_serving(Hunt *hunt, Problem *problem) {
    Race *race = &hunt->race;
    race->leader = hunt->has_served ? RUNNER_SOLVER : RUNNER_SEARCH;
    race->spent[RUNNER_SOLVER] = 0;
    race->spent[RUNNER_SEARCH] = -1; /* the next member may be close by */
    race->effort->pause_at = race->effort->spent;
    hunt->wanted = hunt->batch->wanted * WANTED_GROWTH;
    restart_solver(hunt);
    return !hunt->has_served || resume_search(hunt, problem);
}

/* Once it has as many as are wanted, the last of them ends the solver's course. Its stretch is then
 * split further, until all that comes before has been seen. */
static bool take_from_solver(Hunt *hunt, Problem *problem) {
    Solver *solver = hunt->race.solver;
    Batch *batch = hunt->batch;
    const Object *member = &hunt->race.found.object;
    bool admits = false;
    if (!goal_admits(hunt->race.goal, member, &admits, problem))
        return false;
    if (!admits || !is_ahead(hunt, member))
        return true;
    if (hunt->stretch != solver->stretch)
        hunt->before_stretch = batch->count;
    hunt->stretch = solver->stretch;
    if (!batch_add(batch, wide_of(0), member, problem))
        return false;
    if (batch->count < batch->wanted)
        return true;
    if (!batch_sort(batch, problem) ||
        !object_reserve(&hunt->solver_end, hunt->race.goal->space->longest, problem))
        return false;
    const Object last = batch_member(batch, batch->count - 1);
    if (hunt->has_solver_end && course_compare(&hunt->course, &last, &hunt->solver_end.object) == 0)
        return true;
    hunt->has_solver_end = true;
    object_copy(&hunt->solver_end.object, &last);
    solver_end_at(solver, &last);
    batch->count = hunt->before_stretch;
    return true;
}

/* ---- The sweep ---- */

/* One pass over all sizes meets in the middle after about 2^(n/2) steps. */
static bool is_due_to_sweep(const Hunt *hunt) {
    const Search *search = &hunt->race.search;
    const Element places = search->pool->places;
    if (!hunt->may_sweep || !search->wants_table || places > LONGEST_SWEPT_POOL ||
        search->sizes_left.low > search->sizes_left.high)
        return false;
    const int64_t wasted =
        hunt->race.effort->spent - hunt->spent_before - WORK_PER_DENSE_FIND * hunt->finds;
    return wasted > LEAST_WORK_BEFORE_SWEEP + (WORK_PER_HALF_SUM * (INT64_C(1) << places / 2));
}

static bool is_within_course(const Course *course, const Object *member) {
    const int direction = course->backwards ? -1 : 1;
    return (!course->low || direction * course_compare(course, member, course->low) >= 0) &&
           (!course->high || direction * course_compare(course, member, course->high) <= 0);
}

/* Gathers all that is left, or gives up if the batch fills. */
static bool sweep(Hunt *hunt, Problem *problem) {
    Race *race = &hunt->race;
    Batch *batch = hunt->batch;
    const int longest = race->goal->space->longest;
    const Course any_size = {.backwards = hunt->course.backwards};
    Object *member = &race->found.object;
    hunt->may_sweep = false;
    batch_start(batch, (Band){wide_of(0), wide_of(longest)}, false, batch->limit);
    if (!object_reserve(&race->found, longest, problem) ||
        !search_start(&race->search, race->goal, any_size, race->effort, problem))
        return false;
    while (batch->count < batch->limit) {
        int kept = 0;
        bool admits = false;
        const Progress progress = search_advance(&race->search, member, &kept, problem);
        if (progress == PROGRESS_OVER)
            return begin_serving(hunt, true, problem);
        if (progress == PROGRESS_PAUSED)
            continue;
        if (progress == PROGRESS_FAILED || !is_match(hunt, member, &admits, problem))
            return false;
        const Wide key = wide_of(any_size.backwards ? longest - member->size : member->size);
        if (admits && is_within_course(&hunt->course, member) &&
            !batch_add(batch, key, member, problem))
            return false;
    }
    restart_solver(hunt);
    race->turn_start = race->effort->spent;
    return resume_search(hunt, problem);
}

/* ---- Members found in order ---- */

static bool plant_posts_if_due(Hunt *hunt, Problem *problem) {
    const Race *race = &hunt->race;
    const int64_t spent = race->effort->spent - hunt->spent_before;
    if (hunt->posts < 0 && spent > WORK_BETWEEN_LOOKS)
        hunt->posts = signposts_needed(race->goal, &hunt->course);
    if (hunt->posts <= 0 || spent < WORK_PER_POST * hunt->posts)
        return true;
    reach_free(&hunt->race.search.reach);
    hunt->follows_posts =
        signposts_build(&hunt->signposts, race->goal, hunt->object, race->effort, problem);
    return hunt->follows_posts;
}

static Progress take_from_search(Hunt *hunt, Problem *problem) {
    bool admits = false;
    const bool is_repeat = hunt->repeats_last &&
                           course_compare(&hunt->course, hunt->object, &hunt->resumed.object) == 0;
    hunt->repeats_last = false;
    hunt->race.position = hunt->object;
    if (!is_repeat && !is_match(hunt, hunt->object, &admits, problem))
        return PROGRESS_FAILED;
    if (!admits)
        return PROGRESS_PAUSED;
    hunt->finds++;
    return hunt->posts == 0 || plant_posts_if_due(hunt, problem) ? PROGRESS_FOUND : PROGRESS_FAILED;
}

static Progress pause_unless_failed(bool ok) {
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

Progress hunt_advance(Hunt *hunt, int *kept, Problem *problem) {
    if (hunt->follows_posts) {
        const Change change = signposts_step(&hunt->signposts, hunt->object);
        *kept = LESSER(*kept, change.from);
        return change.from < 0 ? PROGRESS_OVER : PROGRESS_FOUND;
    }
    if (hunt->is_serving) {
        *kept = 0;
        if (serve_from_batch(hunt))
            return PROGRESS_FOUND;
        return hunt->is_last_batch ? PROGRESS_OVER
                                   : pause_unless_failed(end_serving(hunt, problem));
    }
    int unchanged = INT32_MAX;
    const Progress progress = race_advance(&hunt->race, hunt->object, &unchanged, problem);
    *kept = LESSER(*kept, unchanged);
    if (progress == PROGRESS_FAILED)
        return progress;
    if (progress == PROGRESS_PAUSED)
        return pause_unless_failed(!is_due_to_sweep(hunt) || sweep(hunt, problem));
    if (hunt->race.runner == RUNNER_SOLVER)
        return pause_unless_failed(progress == PROGRESS_FOUND
                                       ? take_from_solver(hunt, problem)
                                       : begin_serving(hunt, !hunt->has_solver_end, problem));
    return progress == PROGRESS_FOUND ? take_from_search(hunt, problem) : progress;
}

void hunt_free(Hunt *hunt) {
    race_free(&hunt->race);
    RELEASE(hunt->solver_end.memory);
    RELEASE(hunt->resumed.memory);
    signposts_free(&hunt->signposts);
}
