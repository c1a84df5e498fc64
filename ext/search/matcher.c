#include "search/matcher.h"

enum {
    WANTED_GROWTH = 4,
    WORK_PER_POST = 2,
    LONGEST_SWEPT_POOL = 64,
    LEAST_WORK_BEFORE_SWEEP = 100000,
    WORK_PER_HALF_SUM = 24,
    WORK_PER_DENSE_FIND = 1000
};

#define ONE_KEY ((Band){{0, 0}, {0, 0}})

static void restart_solver(Matcher *matcher) {
    race_restart_solver(&matcher->race);
    batch_start(matcher->batch, ONE_KEY, false, matcher->wanted);
    matcher->batch->course = &matcher->course;
    matcher->has_solver_end = matcher->is_serving = false;
    matcher->before_stretch = 0;
}

bool matcher_start(Matcher *matcher, Course course, Batch *batch, Object *object,
                   Problem *problem) {
    matcher->course = course;
    matcher->batch = batch;
    matcher->object = object;
    matcher->spent_before = matcher->race.effort->spent;
    matcher->finds = 0;
    matcher->wanted = 1;
    matcher->posts = -1;
    matcher->may_sweep = course.is_by_size;
    matcher->repeats_last = matcher->follows_posts = false;
    restart_solver(matcher);
    return race_start(&matcher->race, course, problem);
}

static bool is_match(Matcher *matcher, const Object *member, bool *admits, Problem *problem) {
    *admits = true;
    return matcher->race.goal->is_exact || goal_admits(matcher->race.goal, member, admits, problem);
}

static bool is_ahead(const Matcher *matcher, const Object *member) {
    return !matcher->race.position || course_compare(&matcher->course, member, matcher->object) > 0;
}

/* ---- Members found ahead ---- */

static bool begin_serving(Matcher *matcher, bool is_last, Problem *problem) {
    matcher->is_serving = true;
    matcher->is_last_batch = is_last;
    matcher->has_served = false;
    return batch_sort(matcher->batch, problem);
}

static bool serve_from_batch(Matcher *matcher) {
    Batch *batch = matcher->batch;
    for (; batch->served < batch->count; batch->served++) {
        const Object member = batch_member(batch, batch->served);
        if (is_ahead(matcher, &member))
            break;
    }
    if (!batch_serve(batch, matcher->object))
        return false;
    matcher->race.position = matcher->object;
    return matcher->has_served = true;
}

static bool resume_search(Matcher *matcher, Problem *problem) {
    Race *race = &matcher->race;
    Course course = matcher->course;
    matcher->repeats_last = race->position;
    if (race->position) {
        if (!object_reserve(&matcher->resumed, race->goal->space->longest, problem))
            return false;
        object_copy(&matcher->resumed.object, matcher->object);
        course = course_from(course, &matcher->resumed.object);
    }
    return search_start(&race->search, race->goal, course, race->effort, problem);
}

static bool end_serving(Matcher *matcher, Problem *problem) {
    Race *race = &matcher->race;
    race_award(race, matcher->has_served ? RUNNER_SOLVER : RUNNER_SEARCH);
    matcher->wanted = matcher->batch->wanted * WANTED_GROWTH;
    restart_solver(matcher);
    return !matcher->has_served || resume_search(matcher, problem);
}

/* Once it has as many as are wanted, the last of them ends the solver's course. Its stretch is then
 * split further, until all that comes before has been seen. */
static bool take_from_solver(Matcher *matcher, Problem *problem) {
    Solver *solver = matcher->race.solver;
    Batch *batch = matcher->batch;
    const Object *member = &matcher->race.found.object;
    bool admits = false;
    if (!goal_admits(matcher->race.goal, member, &admits, problem))
        return false;
    if (!admits || !is_ahead(matcher, member))
        return true;
    if (matcher->stretch != solver->stretch)
        matcher->before_stretch = batch->count;
    matcher->stretch = solver->stretch;
    if (!batch_add(batch, wide_of(0), member, problem))
        return false;
    if (batch->count < batch->wanted)
        return true;
    if (!batch_sort(batch, problem) ||
        !object_reserve(&matcher->solver_end, matcher->race.goal->space->longest, problem))
        return false;
    const Object last = batch_member(batch, batch->count - 1);
    if (matcher->has_solver_end &&
        course_compare(&matcher->course, &last, &matcher->solver_end.object) == 0)
        return true;
    matcher->has_solver_end = true;
    object_copy(&matcher->solver_end.object, &last);
    solver_end_at(solver, &last);
    batch->count = matcher->before_stretch;
    return true;
}

/* ---- The sweep ---- */

/* One pass over all sizes meets in the middle after about 2^(n/2) steps. */
static bool is_due_to_sweep(const Matcher *matcher) {
    const Search *search = &matcher->race.search;
    const Element places = search->pool->places;
    if (!matcher->may_sweep || !search->tables.are_wanted || places > LONGEST_SWEPT_POOL ||
        search->sizes_left.low > search->sizes_left.high)
        return false;
    const int64_t wasted =
        matcher->race.effort->spent - matcher->spent_before - WORK_PER_DENSE_FIND * matcher->finds;
    return wasted > LEAST_WORK_BEFORE_SWEEP + (WORK_PER_HALF_SUM * (INT64_C(1) << places / 2));
}

static bool is_within_course(const Course *course, const Object *member) {
    const int direction = course->backwards ? -1 : 1;
    return (!course->low || direction * course_compare(course, member, course->low) >= 0) &&
           (!course->high || direction * course_compare(course, member, course->high) <= 0);
}

/* Gathers all that is left, or gives up if the batch fills. */
static bool sweep(Matcher *matcher, Problem *problem) {
    Race *race = &matcher->race;
    Batch *batch = matcher->batch;
    const int longest = race->goal->space->longest;
    const Course any_size = {.backwards = matcher->course.backwards};
    Object *member = &race->found.object;
    matcher->may_sweep = false;
    batch_start(batch, (Band){wide_of(0), wide_of(longest)}, false, batch->limit);
    if (!object_reserve(&race->found, longest, problem) ||
        !search_start(&race->search, race->goal, any_size, race->effort, problem))
        return false;
    while (batch->count < batch->limit) {
        int kept = 0;
        bool admits = false;
        const Progress progress = search_advance(&race->search, member, &kept, problem);
        if (progress == PROGRESS_OVER)
            return begin_serving(matcher, true, problem);
        if (progress == PROGRESS_PAUSED)
            continue;
        if (progress == PROGRESS_FAILED || !is_match(matcher, member, &admits, problem))
            return false;
        const Wide key = wide_of(any_size.backwards ? longest - member->size : member->size);
        if (admits && is_within_course(&matcher->course, member) &&
            !batch_add(batch, key, member, problem))
            return false;
    }
    restart_solver(matcher);
    race->turn_start = race->effort->spent;
    return resume_search(matcher, problem);
}

/* ---- Members found in order ---- */

static bool plant_posts_if_due(Matcher *matcher, Problem *problem) {
    const Race *race = &matcher->race;
    const int64_t spent = race->effort->spent - matcher->spent_before;
    if (matcher->posts < 0 && spent > WORK_BETWEEN_LOOKS)
        matcher->posts = signposts_needed(race->goal, &matcher->course);
    if (matcher->posts <= 0 || spent < WORK_PER_POST * matcher->posts)
        return true;
    sum_tables_free(&matcher->race.search.tables);
    matcher->follows_posts =
        signposts_build(&matcher->signposts, race->goal, matcher->object, race->effort, problem);
    return matcher->follows_posts;
}

static Progress take_from_search(Matcher *matcher, Problem *problem) {
    bool admits = false;
    const bool is_repeat =
        matcher->repeats_last &&
        course_compare(&matcher->course, matcher->object, &matcher->resumed.object) == 0;
    matcher->repeats_last = false;
    matcher->race.position = matcher->object;
    if (!is_repeat && !is_match(matcher, matcher->object, &admits, problem))
        return PROGRESS_FAILED;
    if (!admits)
        return is_repeat || search_reject(&matcher->race.search, problem) ? PROGRESS_PAUSED
                                                                          : PROGRESS_FAILED;
    matcher->finds++;
    return matcher->posts == 0 || plant_posts_if_due(matcher, problem) ? PROGRESS_FOUND
                                                                       : PROGRESS_FAILED;
}

static Progress pause_unless_failed(bool ok) {
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

Progress matcher_advance(Matcher *matcher, int *kept, Problem *problem) {
    if (matcher->follows_posts) {
        const Change change = signposts_step(&matcher->signposts, matcher->object);
        *kept = LESSER(*kept, change.from);
        return change.from < 0 ? PROGRESS_OVER : PROGRESS_FOUND;
    }
    if (matcher->is_serving) {
        *kept = 0;
        if (serve_from_batch(matcher))
            return PROGRESS_FOUND;
        return matcher->is_last_batch ? PROGRESS_OVER
                                      : pause_unless_failed(end_serving(matcher, problem));
    }
    int unchanged = INT32_MAX;
    const Progress progress = race_advance(&matcher->race, matcher->object, &unchanged, problem);
    *kept = LESSER(*kept, unchanged);
    if (progress == PROGRESS_FAILED)
        return progress;
    if (progress == PROGRESS_PAUSED)
        return pause_unless_failed(!is_due_to_sweep(matcher) || sweep(matcher, problem));
    if (matcher->race.runner == RUNNER_SOLVER)
        return pause_unless_failed(progress == PROGRESS_FOUND
                                       ? take_from_solver(matcher, problem)
                                       : begin_serving(matcher, !matcher->has_solver_end, problem));
    return progress == PROGRESS_FOUND ? take_from_search(matcher, problem) : progress;
}

bool matcher_reject(Matcher *matcher, Problem *problem) {
    return matcher->is_serving || matcher->follows_posts ||
           search_reject(&matcher->race.search, problem);
}

void matcher_free(Matcher *matcher) {
    race_free(&matcher->race);
    RELEASE(matcher->solver_end.memory);
    RELEASE(matcher->resumed.memory);
    signposts_free(&matcher->signposts);
}
