#include "search/pick_finder.h"

enum {
    WANTED_OF_SEARCH = 32 /* it finds so many for little more than one */
};

static bool wants_nothing(const PickFinder *picks) {
    return picks->merit->goal->measures.at[0].wanted.count == 0;
}

static void learn_from_solver(PickFinder *picks) {
    const Band reachable = merit_band(picks->merit, picks->matcher->race.solver->reachable);
    Band *keys = &picks->finder.keys;
    if (band_is_empty(reachable))
        keys->low = wide_plus(keys->high, 1);
    else
        *keys = (Band){wide_max(keys->low, reachable.low), wide_min(keys->high, reachable.high)};
}

static bool offer_find(PickFinder *picks, Batch *batch, Problem *problem) {
    Race *race = &picks->matcher->race;
    const bool is_solvers = race->runner == RUNNER_SOLVER;
    const Object *member = is_solvers ? &race->found.object : picks->object;
    bool admits = true;
    Wide key;
    if (is_solvers)
        batch->course = &picks->course;
    if (((is_solvers || !race->goal->is_exact) &&
         !goal_admits(race->goal, member, &admits, problem)) ||
        !merit_key(picks->merit, member, &key, problem))
        return false;
    return !admits || batch_offer(batch, key, member, problem);
}

static bool run_race(PickFinder *picks, Batch *batch, Problem *problem) {
    Race *race = &picks->matcher->race;
    for (;;) {
        int kept = 0;
        const bool had_solver = race->solver_stage >= SOLVER_OPEN;
        const Progress progress = race_advance(race, picks->object, &kept, problem);
        if (progress == PROGRESS_FAILED ||
            (progress == PROGRESS_FOUND && !offer_find(picks, batch, problem)))
            return false;
        if (progress == PROGRESS_OVER) {
            race->leader = race->solver_stage >= SOLVER_OPEN ? race->runner : race->leader;
            return true;
        }
        if (!had_solver && race->solver_stage >= SOLVER_OPEN)
            learn_from_solver(picks);
        if (band_is_empty(batch->band) || wide_less(batch->band.low, picks->finder.keys.low))
            return true;
        if (!batch->is_narrowed)
            continue;
        batch->is_narrowed = false;
        if (!merit_want(picks->merit, batch->band, problem))
            return false;
        if (wants_nothing(picks))
            return true;
        race_narrow(race);
    }
}

static bool gather_picks(Finder *finder, Batch *batch, Problem *problem) {
    PickFinder *picks = (PickFinder *)finder;
    Race *race = &picks->matcher->race;
    const int64_t spent_before = race->effort->spent;
    if (!merit_want(picks->merit, batch->band, problem) ||
        (!wants_nothing(picks) &&
         !(race_start(race, picks->course, problem) && run_race(picks, batch, problem))))
        return false;
    finder->work = race->effort->spent - spent_before;
    finder->least_wanted =
        race->solver_stage >= SOLVER_OPEN && race->leader == RUNNER_SOLVER ? 1 : WANTED_OF_SEARCH;
    return effort_spend(race->effort, WORK_BETWEEN_LOOKS / 100, problem);
}

static bool start_tied_picks(Finder *finder, Wide key, Problem *problem) {
    PickFinder *picks = (PickFinder *)finder;
    picks->tied_key = key;
    return merit_want(picks->merit, (Band){key, key}, problem) &&
           matcher_start(picks->matcher, picks->course, picks->batch, picks->object, problem);
}

/* The solver knows only the hull of the wanted totals, and coarse units let others through. */
static Progress next_tied_pick(Finder *finder, Object *object, int *kept, Problem *problem) {
    PickFinder *picks = (PickFinder *)finder;
    const Progress progress = matcher_advance(picks->matcher, kept, problem);
    Wide key;
    if (progress != PROGRESS_FOUND)
        return progress;
    if (!merit_key(picks->merit, object, &key, problem))
        return PROGRESS_FAILED;
    if (wide_equal(key, picks->tied_key))
        return PROGRESS_FOUND;
    return watch_work(picks->batch->effort->watch, object->size, problem) ? PROGRESS_PAUSED
                                                                          : PROGRESS_FAILED;
}

void pick_finder_open(PickFinder *picks, const Merit *merit, Matcher *matcher, Batch *batch,
                      Course course, Object *object) {
    static const Leaning leanings[] = {
        [AIM_LOWEST] = LEANING_LOW, [AIM_HIGHEST] = LEANING_HIGH, [AIM_NEAREST] = LEANING_BOTH};
    *picks = (PickFinder){.finder = {gather_picks, start_tied_picks, next_tied_pick,
                                     .least_wanted = WANTED_OF_SEARCH},
                          .merit = merit,
                          .matcher = matcher,
                          .batch = batch,
                          .course = course,
                          .object = object};
    merit_survey(merit, &picks->finder);
    race_open(&matcher->race, merit->goal, leanings[merit->aim], batch->effort);
}
