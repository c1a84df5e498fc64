#include "search/backtracking/backtracking.h"

#include "core/limits.h"

enum {
    STEPS_PER_POLL = 128,
    WORK_PER_STEP = 16,
    STEPS_EARNED_PER_ROW = 64, /* work that yields rows this often is not wasted */
    MAX_SPANS_TRIED = 32
};

/* ---- What can still succeed ---- */

static bool is_picking(const Backtracking *backtracking) {
    return backtracking->suffixes->picking != PICKING_NONE;
}

/* The first span that ends at or after `total`. */
static inline const Range64 *first_span_reaching(const RangeSet *totals, int64_t total) {
    size_t passed = 0;
    for (size_t span = totals->count + 1; span > 1; span -= span / 2)
        if (totals->list.at[passed + span / 2 - 1].high < total)
            passed += span / 2;
    return totals->list.at + passed;
}

/* How many more picks a prefix may take. Empty if it cannot take enough. */
static inline Range picks_left(const Backtracking *backtracking, int depth, Element start) {
    Range picks = {GREATER(backtracking->sizes.low - depth, 0), backtracking->sizes.high - depth};
    if (backtracking->suffixes->picking == PICKING_ONCE)
        picks.high = LESSER(picks.high, backtracking->suffixes->places - start + 1);
    return picks;
}

typedef enum Feasibility { INFEASIBLE, POSSIBLE, CERTAIN } Feasibility;

/* Whether `picks` more picks from `start` on can bring the prefix's sum to the model. */
static ALWAYS_INLINE Feasibility feasibility_of(const Backtracking *backtracking, int depth,
                                                const Level *prefix, Element start, Range picks) {
    if (picks.low > picks.high)
        return INFEASIBLE;
    if (prefix->is_certain || !backtracking->totals)
        return CERTAIN;
    const int64_t sum = prefix->sum;
    const Range64 extent = picks.high > 0
                               ? suffixes_extent(backtracking->suffixes, depth, start, picks)
                               : (Range64){0, 0};
    const Range64 *span = first_span_reaching(backtracking->totals, sum + extent.low);
    const Range64 *end = backtracking->totals->list.at + backtracking->totals->count;
    for (int tried = 0; span < end && span->low <= sum + extent.high; span++, tried++) {
        if (span->low <= sum + extent.low && sum + extent.high <= span->high)
            return CERTAIN;
        if (tried == MAX_SPANS_TRIED ||
            subset_sums_may_hit(&backtracking->tables, start, picks,
                                (Range64){span->low - sum, span->high - sum}))
            return POSSIBLE;
    }
    return INFEASIBLE;
}

static inline Level child_of(const Backtracking *backtracking, int depth, Element element) {
    const Level *parent = &backtracking->levels.at[depth];
    const SuffixBounds *suffixes = backtracking->suffixes;
    Level child = {.sum = parent->sum, .is_certain = parent->is_certain};
    if (!is_picking(backtracking)) {
        const Space *space = backtracking->model->space;
        child.start = space->ordering->tree->carry(&space->shape, parent->start, element);
        return child;
    }
    child.start = suffixes_after(suffixes, suffixes_place(suffixes, parent->start, element));
    if (backtracking->totals)
        child.sum += suffixes_unit(suffixes, depth, element);
    return child;
}

/* ---- Narrowing the elements to try ---- */

/* If nothing can be done from some place on, that holds for all later places too. Gallops to such
 * a place, then bisects. */
static Range drop_infeasible_tail(const Backtracking *backtracking, int depth, Range untried) {
    const Level *level = &backtracking->levels.at[depth];
    Element possible = untried.low;
    for (int64_t stride = 1; possible < untried.high;) {
        const Element half = (untried.high - possible + 1) / 2;
        const Element probe = possible + (Element)LESSER(stride, half);
        const Element start = suffixes_place(backtracking->suffixes, level->start, probe);
        Range picks = picks_left(backtracking, depth, start);
        picks.low = GREATER(picks.low, 1);
        if (feasibility_of(backtracking, depth, level, start, picks) != INFEASIBLE) {
            possible = probe;
            stride *= 2;
        } else {
            untried.high = probe - 1;
        }
    }
    return untried;
}

/* The first element whose least total, or greatest, is at least `total`; else one past the last. */
static Element first_reaching(const Backtracking *backtracking, int depth, Range range,
                              int64_t total, bool at_least_total) {
    while (range.low <= range.high) {
        const Element middle = range.low + (range.high - range.low) / 2;
        const Level child = child_of(backtracking, depth, middle);
        const Range64 extent = suffixes_extent(backtracking->suffixes, depth + 1, child.start,
                                               picks_left(backtracking, depth + 1, child.start));
        if (child.sum + (at_least_total ? extent.low : extent.high) >= total)
            range.high = middle - 1;
        else
            range.low = middle + 1;
    }
    return range.low;
}

/* Where weights rise with the element, so do the totals: bisect rather than try a billion. */
static Range keep_within_reach(const Backtracking *backtracking, int depth, Range untried) {
    const RangeSet *totals = backtracking->totals;
    const int64_t too_high = totals->list.at[totals->count - 1].high + 1;
    untried.low = first_reaching(backtracking, depth, untried, totals->list.at[0].low, false);
    untried.high = first_reaching(backtracking, depth, untried, too_high, true) - 1;
    return untried;
}

static Range suffixes_choices(const Backtracking *backtracking, int depth) {
    const SuffixBounds *suffixes = backtracking->suffixes;
    const Element start = backtracking->levels.at[depth].start;
    const Range picks = picks_left(backtracking, depth, start);
    if (picks.high == 0)
        return (Range){1, 0};
    const Element must_leave = suffixes->picking == PICKING_ONCE ? GREATER(picks.low - 1, 0) : 0;
    Range untried = {suffixes_element(suffixes, start),
                     suffixes_element(suffixes, suffixes_places(suffixes, depth) - must_leave)};
    if (backtracking->rules.apply && suffixes->picking != PICKING_PER_AXIS)
        untried.high = LESSER(untried.high, rules_last_chance(&backtracking->rules, depth));
    if (!backtracking->totals || backtracking->levels.at[depth].is_certain)
        return untried;
    if (weights_axis(suffixes->weights, depth)->is_numbered &&
        backtracking->sizes.low == backtracking->sizes.high)
        return keep_within_reach(backtracking, depth, untried);
    return suffixes->picking == PICKING_PER_AXIS
               ? untried
               : drop_infeasible_tail(backtracking, depth, untried);
}

/* Leaves out what comes before the lowest member allowed or after the highest. */
static void respect_rank_bounds(const Backtracking *backtracking, Level *level, int depth) {
    const bool descending = backtracking->interval.is_binary;
    Range *untried = &level->untried;
    if (level->on_low && depth < backtracking->interval.low->size) {
        level->is_pending = false;
        if (descending)
            untried->high = LESSER(untried->high, backtracking->interval.low->at[depth]);
        else
            untried->low = GREATER(untried->low, backtracking->interval.low->at[depth]);
    }
    if (!level->on_high)
        return;
    if (depth == backtracking->interval.high->size)
        *untried = (Range){1, 0};
    else if (descending)
        untried->low = GREATER(untried->low, backtracking->interval.high->at[depth]);
    else
        untried->high = LESSER(untried->high, backtracking->interval.high->at[depth]);
}

static void enter(Backtracking *backtracking, int depth, Level entered) {
    Level *level = &backtracking->levels.at[depth];
    *level = entered;
    backtracking->depth = depth;
    if (is_picking(backtracking)) {
        level->untried = suffixes_choices(backtracking, depth);
        level->is_pending =
            depth >= backtracking->sizes.low &&
            feasibility_of(backtracking, depth, level, level->start, (Range){0, 0}) != INFEASIBLE &&
            (!backtracking->rules.apply || rules_are_met(&backtracking->rules, depth));
    } else {
        const Space *space = backtracking->model->space;
        const Prefix prefix = {depth, depth > 0 ? backtracking->path.at[depth - 1] : 0,
                               level->start};
        level->untried = space->ordering->tree->choices(&space->shape, prefix, backtracking->sizes);
        level->is_pending = level->untried.low > level->untried.high;
    }
    respect_rank_bounds(backtracking, level, depth);
}

/* ---- The scan ---- */

static bool bounds_pass(const Backtracking *backtracking, const Object *bound) {
    return bound && (!backtracking->interval.is_by_size || bound->size == backtracking->sizes.low);
}

/* An ordering by size takes a pass for each size. Others take one pass. */
static bool start_pass(Backtracking *backtracking) {
    Range *left = &backtracking->sizes_left;
    if (left->low > left->high)
        return false;
    if (backtracking->interval.is_by_size) {
        const Element size = backtracking->interval.backwards ? left->high-- : left->low++;
        backtracking->sizes = (Range){size, size};
    } else {
        backtracking->sizes = *left;
        *left = (Range){1, 0};
    }
    near_misses_forget(&backtracking->near_misses);
    if (backtracking->totals && backtracking->totals->count == 1) {
        const Range64 span = suffixes_snap(backtracking->suffixes, backtracking->sizes,
                                           backtracking->totals->list.at[0]);
        if (span.low > span.high)
            return true;
    }
    enter(backtracking, 0,
          (Level){.start = is_picking(backtracking),
                  .is_certain = !backtracking->totals,
                  .on_low = bounds_pass(backtracking, backtracking->interval.low),
                  .on_high = bounds_pass(backtracking, backtracking->interval.high)});
    return true;
}

/* The share of its possible totals that a measure wants; 1 if bounds alone will do. */
static double wanted_share(const Model *model, const TotalConstraint *measure) {
    const Range64 whole = suffixes_extent(&measure->suffixes, 0, 1, model->sizes);
    const Range64 wanted = spans_hull(&measure->wanted);
    if (wanted.low <= whole.low || wanted.high >= whole.high)
        return 1;
    return (double)spans_widest(&measure->wanted) / (double)(whole.high - whole.low);
}

static bool choose_lead(Backtracking *backtracking, Error *error) {
    Model *model = backtracking->model;
    const TotalConstraint *lead = NULL;
    for (int i = 0; i < model->measure_count; i++) {
        TotalConstraint *measure = &model->measures.at[i];
        if (!measure->prunes)
            continue;
        const bool counts_picks = model->sizes.low > 0 ||
                                  model->sizes.high < measure->suffixes.places ||
                                  backtracking->interval.is_by_size;
        if (counts_picks && !suffixes_tabulate(&measure->suffixes, model->sizes.high,
                                               MAX_EXTENT_CELLS / model->pruning_count, error))
            return false;
        if (!lead || wanted_share(model, measure) < wanted_share(model, lead))
            lead = measure;
    }
    backtracking->lead = lead;
    backtracking->totals = lead ? &lead->wanted : NULL;
    backtracking->suffixes = lead ? &lead->suffixes : &backtracking->weightless;
    return (lead || suffixes_open(&backtracking->weightless, model->space, NULL, error)) &&
           rules_start(&backtracking->rules, model, lead, error);
}

bool backtracking_start(Backtracking *backtracking, Model *model, LexInterval interval,
                        WorkClock *clock, Error *error) {
    backtracking->model = model;
    backtracking->clock = clock;
    backtracking->interval = interval;
    backtracking->reported = 0;
    backtracking->depth = -1;
    Range *sizes = &backtracking->sizes_left;
    *sizes = model->sizes;
    if (interval.is_by_size) {
        sizes->low = GREATER(sizes->low, interval.low ? interval.low->size : 0);
        sizes->high = LESSER(sizes->high, interval.high ? interval.high->size : INT32_MAX);
    }
    if (!RESERVE(backtracking->levels, model->space->longest + 1, error) ||
        !RESERVE(backtracking->path, model->space->longest, error) ||
        !choose_lead(backtracking, error))
        return false;
    subset_sums_plan(&backtracking->tables, backtracking->model, backtracking->lead,
                     backtracking->interval.is_by_size);
    return true;
}

void backtracking_narrow(Backtracking *backtracking) {
    for (int depth = 0; depth <= backtracking->depth; depth++)
        backtracking->levels.at[depth].is_certain = false;
    subset_sums_plan(&backtracking->tables, backtracking->model, backtracking->lead,
                     backtracking->interval.is_by_size);
}

static void report(Backtracking *backtracking, int size, Object *object, int *kept) {
    *kept = LESSER(backtracking->reported, size);
    for (int i = *kept; i < size; i++)
        object->at[i] = backtracking->path.at[i];
    object->size = backtracking->reported = size;
    backtracking->near_misses.hits++;
    backtracking->tables.wasted -= LESSER(backtracking->tables.wasted, STEPS_EARNED_PER_ROW);
}

/* For a tree whose choices have gaps, moves on to a real one. Returns whether there is any. */
static bool skip_gaps(Backtracking *backtracking, bool ascending) {
    const Space *space = backtracking->model->space;
    const Tree *tree = space->ordering->tree;
    const int depth = backtracking->depth;
    Level *level = &backtracking->levels.at[depth];
    const Prefix prefix = {depth, depth > 0 ? backtracking->path.at[depth - 1] : 0, level->start};
    if (tree->narrow)
        level->untried = tree->narrow(space, backtracking->path.at, prefix, backtracking->sizes,
                                      level->untried, ascending);
    return level->untried.low <= level->untried.high;
}

/* Returns whether it made a match that nothing can extend, which needs no level of its own. */
static ALWAYS_INLINE bool try_next_element(Backtracking *backtracking) {
    const int depth = backtracking->depth;
    Level *level = &backtracking->levels.at[depth];
    const bool ascending = backtracking->interval.is_binary == backtracking->interval.backwards;
    if (!is_picking(backtracking) && !skip_gaps(backtracking, ascending))
        return false;
    const Element element = ascending ? level->untried.low++ : level->untried.high--;
    Level child = child_of(backtracking, depth, element);
    const Range picks = picks_left(backtracking, depth + 1, child.start);
    if (!child.is_certain) {
        const Feasibility feasibility =
            feasibility_of(backtracking, depth + 1, &child, child.start, picks);
        if (feasibility == INFEASIBLE)
            return false;
        child.is_certain = feasibility == CERTAIN;
    }
    if (backtracking->rules.apply &&
        !rules_try(&backtracking->rules, depth, element, child.start, picks))
        return false;
    if (backtracking->near_misses.are_kept &&
        near_misses_enter(&backtracking->near_misses, backtracking->suffixes, element,
                          (MissedPrefix){0, child.sum, depth + 1, child.start}))
        return false;
    backtracking->path.at[depth] = element;
    backtracking->reported = LESSER(backtracking->reported, depth);
    if (picks.high == 0 && !level->on_low && is_picking(backtracking))
        return true;
    const LexInterval *interval = &backtracking->interval;
    child.on_low =
        level->on_low && depth < interval->low->size && element == interval->low->at[depth];
    child.on_high = level->on_high && element == interval->high->at[depth];
    enter(backtracking, depth + 1, child);
    return false;
}

static NEVER_INLINE Progress report_steps(Backtracking *backtracking, Error *error) {
    const int work =
        WORK_PER_STEP * (1 + backtracking->rules.apply + backtracking->rules.measure_count / 2);
    if (!work_spend(backtracking->clock, STEPS_PER_POLL * work, error) ||
        !subset_sums_grow_if_due(&backtracking->tables, backtracking->clock, error))
        return PROGRESS_FAILED;
    return work_is_due_to_pause(backtracking->clock) ? PROGRESS_PAUSED : PROGRESS_FOUND;
}

Progress backtracking_advance(Backtracking *backtracking, Object *object, int *kept, Error *error) {
    for (;; backtracking->tables.wasted++) {
        if (++backtracking->steps % STEPS_PER_POLL == 0) {
            const Progress progress = report_steps(backtracking, error);
            if (progress != PROGRESS_FOUND)
                return progress;
        }
        if (backtracking->depth < 0) {
            if (!start_pass(backtracking))
                return PROGRESS_OVER;
            continue;
        }
        Level *level = &backtracking->levels.at[backtracking->depth];
        const bool has_untried = level->untried.low <= level->untried.high;
        /* A prefix comes before its extensions, so going backwards it comes after them. */
        if (level->is_pending && !(backtracking->interval.backwards && has_untried)) {
            level->is_pending = false;
            report(backtracking, backtracking->depth, object, kept);
            return PROGRESS_FOUND;
        }
        if (!has_untried) {
            if (backtracking->near_misses.are_kept && !level->on_low && !level->on_high)
                near_misses_leave(&backtracking->near_misses,
                                  (MissedPrefix){0, level->sum, backtracking->depth, level->start});
            backtracking->depth--;
        } else if (try_next_element(backtracking)) {
            report(backtracking, backtracking->depth + 1, object, kept);
            return PROGRESS_FOUND;
        }
    }
}

bool backtracking_reject(Backtracking *backtracking, Error *error) {
    const Model *model = backtracking->model;
    if (!backtracking->lead || backtracking->suffixes->slack == 0 || backtracking->rules.apply ||
        model->bounded & ~(1U << (backtracking->lead - model->measures.at)))
        return true;
    return near_misses_add(&backtracking->near_misses, backtracking->suffixes,
                           backtracking->path.at, backtracking->depth, error);
}

void backtracking_free(Backtracking *backtracking) {
    near_misses_free(&backtracking->near_misses);
    rules_free(&backtracking->rules);
    subset_sums_free(&backtracking->tables);
    RELEASE(backtracking->levels);
    RELEASE(backtracking->path);
}
