#include "search/race.h"

enum {
    WORK_PER_TURN = 20000,
    WORK_PER_MODEL_ENTRY = 40,
    WORK_EARNED_PER_FIND = 1000, /* the solver would not have been quicker */
    LEADER_SHARE = 8
};

/* Wanted totals this rare are beyond a relaxation, to which they all look possible. */
#define NEEDLE_SHARE 1e-6

static bool seeks_needle(const Goal *goal, const Measure *measure, bool is_aimed_inside) {
    const Span whole = pool_extent(&measure->pool, 0, 1, goal->sizes);
    const Span allowed = span_overlap(spans_hull(&measure->allowed), whole);
    const bool is_inside = allowed.low > whole.low && allowed.high < whole.high;
    const double width = is_aimed_inside ? 1 : (double)(allowed.high - allowed.low + 1);
    return (is_inside || is_aimed_inside) &&
           width < NEEDLE_SHARE * (double)(whole.high - whole.low);
}

/* With one total, the search's bounds are nearly as tight, and the solver can only be quicker to
 * skip the many items that are nowhere near the best. */
static bool solver_may_help(const Goal *goal, Leaning leaning) {
    if (goal_has_several_rules(goal))
        return true;
    if (leaning != LEANING_LOW && leaning != LEANING_HIGH)
        return false;
    const Measure *measure = &goal->measures.at[0];
    return !measure->pool.is_counting &&
           !(leaning == LEANING_LOW ? measure->floor.is_set : measure->ceiling.is_set);
}

void race_open(Race *race, Goal *goal, Leaning leaning, Effort *effort) {
    race->goal = goal;
    race->effort = effort;
    race->leaning = leaning;
    const Quotas *quotas = &goal->quotas;
    const int64_t labels =
        quotas->count > 0 ? (int64_t)quotas->carrying_count / GREATER(quotas->item_count, 1) : 0;
    race->work_per_find = goal->sizes.high * (goal->pruning_count + 2 * labels);
    race->solver_stage = solver_may_help(goal, leaning) ? SOLVER_CLOSED : SOLVER_BARRED;
    race->leader = goal_has_several_rules(goal) ? RUNNER_SOLVER : RUNNER_SEARCH;
    for (int i = 0; race->leader == RUNNER_SOLVER && i < goal->measure_count; i++)
        if (goal->measures.at[i].prunes &&
            seeks_needle(goal, &goal->measures.at[i], i == 0 && leaning == LEANING_BOTH))
            race->leader = RUNNER_SEARCH;
    race->spent[RUNNER_SEARCH] = race->spent[RUNNER_SOLVER] = 0;
}

void race_restart_solver(Race *race) {
    if (race->solver_stage == SOLVER_STARTED)
        race->solver_stage = SOLVER_OPEN;
}

static void begin_turn(Race *race, Runner runner) {
    race->runner = runner;
    race->turn_start = race->effort->spent;
    race->effort->pause_at = race->turn_start + WORK_PER_TURN;
}

/* Until there is a solver, the waste of one band is carried over to the next. */
bool race_start(Race *race, Course course, Problem *problem) {
    race->course = course;
    race->position = NULL;
    race_restart_solver(race);
    race->spent[RUNNER_SOLVER] = 0;
    if (race->solver_stage != SOLVER_CLOSED || race->spent[RUNNER_SEARCH] < 0)
        race->spent[RUNNER_SEARCH] = 0;
    begin_turn(race, race->solver_stage == SOLVER_OPEN ? race->leader : RUNNER_SEARCH);
    return search_start(&race->search, race->goal, course, race->effort, problem);
}

/* The search gets the next turn even so, since the next member may be close by. */
void race_award(Race *race, Runner winner) {
    race->leader = winner;
    race->spent[RUNNER_SEARCH] = race->spent[RUNNER_SOLVER] = 0;
    begin_turn(race, RUNNER_SEARCH);
}

void race_narrow(Race *race) {
    search_narrow(&race->search);
    if (race->solver_stage == SOLVER_STARTED)
        solver_narrow(race->solver);
}

static Runner next_runner(Race *race) {
    const int64_t *spent = race->spent;
    if (race->solver_stage == SOLVER_CLOSED) {
        const int64_t size = encoding_size(race->goal);
        if (size == 0)
            race->solver_stage = SOLVER_BARRED;
        else if (spent[RUNNER_SEARCH] < WORK_PER_TURN + WORK_PER_MODEL_ENTRY * size)
            return RUNNER_SEARCH;
    }
    if (race->solver_stage == SOLVER_BARRED || spent[RUNNER_SEARCH] < 0)
        return RUNNER_SEARCH;
    const Runner trailer = race->leader == RUNNER_SEARCH ? RUNNER_SOLVER : RUNNER_SEARCH;
    return LEADER_SHARE * (spent[trailer] + WORK_PER_TURN / 2) < spent[race->leader] ? trailer
                                                                                     : race->leader;
}

static bool open_solver(Race *race, Problem *problem) {
    if (!race->solver)
        race->solver = memory_new(sizeof *race->solver);
    if (!race->solver)
        return OUT_OF_MEMORY(problem);
    if (!object_reserve(&race->found, race->goal->space->longest, problem) ||
        !solver_open(race->solver, race->goal, race->leaning, race->effort, problem))
        return false;
    race->solver_stage = SOLVER_OPEN;
    return true;
}

/* It pauses once opened, since its bounds may change what the caller wants. */
static NEVER_INLINE Progress run_solver(Race *race, Problem *problem) {
    if (race->solver_stage == SOLVER_CLOSED)
        return open_solver(race, problem) ? PROGRESS_PAUSED : PROGRESS_FAILED;
    if (race->solver_stage == SOLVER_OPEN) {
        const Course course =
            race->position ? course_from(race->course, race->position) : race->course;
        if (!solver_start(race->solver, &course, problem))
            return PROGRESS_FAILED;
        race->solver_stage = SOLVER_STARTED;
    }
    return solver_advance(race->solver, &race->found.object, problem);
}

Progress race_advance(Race *race, Object *object, int *kept, Problem *problem) {
    if (effort_is_due_to_pause(race->effort))
        begin_turn(race, next_runner(race));
    const Progress progress = race->runner == RUNNER_SEARCH
                                  ? search_advance(&race->search, object, kept, problem)
                                  : run_solver(race, problem);
    int64_t *spent = &race->spent[race->runner];
    *spent += race->effort->spent - race->turn_start;
    race->turn_start = race->effort->spent;
    if (progress == PROGRESS_FOUND && race->runner == RUNNER_SEARCH && *spent > -WORK_PER_TURN)
        *spent -= WORK_EARNED_PER_FIND;
    if (progress == PROGRESS_FOUND && race->work_per_find > 0 &&
        !watch_work(race->effort->watch, race->work_per_find, problem))
        return PROGRESS_FAILED;
    return progress;
}

void race_free(Race *race) {
    search_free(&race->search);
    if (race->solver)
        solver_free(race->solver);
    memory_free(race->solver);
    RELEASE(race->found.memory);
}
