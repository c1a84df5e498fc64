#include "search/pick_finder.h"

enum {
    WORK_PER_ZOOMED_ITEM = 30,
    WANTED_OF_SEARCH = 32 /* it finds so many for little more than one */
};

static bool wants_nothing(const PickFinder *picks) {
    return picks->merit->goal->measures.at[0].wanted.count == 0;
}

static void narrow_keys(Band *keys, Band known) {
    if (band_is_empty(known))
        keys->low = wide_plus(keys->high, 1);
    else
        *keys = (Band){wide_max(keys->low, known.low), wide_min(keys->high, known.high)};
}

static void open_race(PickFinder *picks) {
    static const Leaning leanings[] = {
        [AIM_LOWEST] = LEANING_LOW, [AIM_HIGHEST] = LEANING_HIGH, [AIM_NEAREST] = LEANING_BOTH};
    merit_survey(picks->merit, &picks->finder);
    race_open(&picks->matcher->race, picks->merit->goal, leanings[picks->merit->aim],
              picks->batch->effort);
}

/* After a change of units. What was known of the keys still holds. */
static void reopen_race(PickFinder *picks) {
    const Band keys = picks->finder.keys;
    open_race(picks);
    narrow_keys(&picks->finder.keys, keys);
}

static bool try_zoom(const PickFinder *picks, int side, double reach, Band band, Problem *problem) {
    return goal_zoom(picks->merit->goal, 0, side, reach, problem) &&
           merit_want(picks->merit, band, problem);
}

static bool sees_band(const PickFinder *picks) {
    const Measure *measure = &picks->merit->goal->measures.at[0];
    return measure->pool.zoom.side != 0 && measure_sees_wanted(measure);
}

/* The solver's doubles blur large weights even where the pool has them exactly. */
static bool may_gain_by_zoom(const Goal *goal) {
    const Pool *pool = &goal->measures.at[0].pool;
    return pool->zoom.side == 0 &&
           (pool->slack > 0 ||
            (goal_has_several_rules(goal) && pool->weights->largest > (double)ZOOMED_UNITS));
}

/* Begins with the finest units, at the end where the order begins or else at the other. */
static bool zoom_in(PickFinder *picks, Problem *problem) {
    const Merit *merit = picks->merit;
    const int side = merit->aim == AIM_HIGHEST ? -1 : 1;
    const Band first = {picks->finder.keys.low, picks->finder.keys.low};
    if (!try_zoom(picks, side, merit->real_target, first, problem))
        return false;
    return sees_band(picks) || (try_zoom(picks, -side, merit->real_target, first, problem) &&
                                (sees_band(picks) || try_zoom(picks, 0, 0, first, problem)));
}

/* REAL units grow coarser by steps, and integers in one. */
static bool zoom_out(PickFinder *picks, Band band, Problem *problem) {
    const Measure *measure = &picks->merit->goal->measures.at[0];
    const Zoom *zoom = &measure->pool.zoom;
    while (!measure_sees_wanted(measure))
        if (!try_zoom(picks, picks->merit->is_real ? zoom->side : 0, zoom->cap, band, problem) ||
            !effort_spend(picks->batch->effort,
                          WORK_PER_ZOOMED_ITEM * (int64_t)measure->weights.stored.capacity,
                          problem))
            return false;
    return true;
}

/* Has the goal want a band, in units that suit it. */
static bool want_band(PickFinder *picks, Band band, Problem *problem) {
    const Goal *goal = picks->merit->goal;
    const unsigned edition = goal->edition;
    if (!merit_want(picks->merit, band, problem) || !zoom_out(picks, band, problem))
        return false;
    if (goal->edition != edition)
        reopen_race(picks);
    return true;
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
    if (admits && band_holds(batch->band, key))
        return batch_offer(batch, key, member, problem);
    return is_solvers || search_reject(&race->search, problem);
}

/* The search finds ties in their order, so one with the best key there can be need not wait for the
 * rest, which may each take long. A wider first band expects few ties, and is worth finishing. */
static bool holds_first_row(const PickFinder *picks, const Batch *batch) {
    const Finder *finder = &picks->finder;
    return batch->count > 0 && batch->entries.at[0].key == 0 && !batch->course &&
           wide_equal(batch->band.low, finder->keys.low) &&
           !goal_has_several_rules(picks->merit->goal) &&
           band_width(batch->band, finder->is_real) <= finder->grain;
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
            narrow_keys(&picks->finder.keys, merit_band(picks->merit, race->solver->reachable));
        if (progress == PROGRESS_PAUSED && holds_first_row(picks, batch))
            batch_yield_first_key(batch);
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
    if (!want_band(picks, batch->band, problem))
        return false;
    const bool is_worth_racing =
        !wants_nothing(picks) && !wide_less(batch->band.low, finder->keys.low);
    if (is_worth_racing &&
        !(race_start(race, picks->course, problem) && run_race(picks, batch, problem)))
        return false;
    finder->work = race->effort->spent - spent_before;
    finder->least_wanted =
        race->solver_stage >= SOLVER_OPEN && race->leader == RUNNER_SOLVER ? 1 : WANTED_OF_SEARCH;
    return effort_spend(race->effort, WORK_BETWEEN_LOOKS / 100, problem);
}

static bool start_tied_picks(Finder *finder, Wide key, Problem *problem) {
    PickFinder *picks = (PickFinder *)finder;
    picks->tied_key = key;
    return want_band(picks, (Band){key, key}, problem) &&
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
    const bool ok = watch_work(picks->batch->effort->watch, object->size, problem) &&
                    matcher_reject(picks->matcher, problem);
    return ok ? PROGRESS_PAUSED : PROGRESS_FAILED;
}

bool pick_finder_open(PickFinder *picks, const Merit *merit, Matcher *matcher, Batch *batch,
                      Course course, Object *object, Problem *problem) {
    *picks = (PickFinder){.finder = {gather_picks, start_tied_picks, next_tied_pick,
                                     .least_wanted = WANTED_OF_SEARCH},
                          .merit = merit,
                          .matcher = matcher,
                          .batch = batch,
                          .course = course,
                          .object = object};
    open_race(picks);
    if (!may_gain_by_zoom(merit->goal) || band_is_empty(picks->finder.keys))
        return true;
    if (!zoom_in(picks, problem))
        return false;
    reopen_race(picks);
    return true;
}
