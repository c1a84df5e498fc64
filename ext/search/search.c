#include "search/search.h"

#include "core/limits.h"

enum {
    STEPS_PER_LOOK = 128,
    WORK_PER_STEP = 16,
    STEPS_EARNED_PER_ROW = 64, /* work that yields rows this often is not wasted */
    MAX_SPANS_TRIED = 32
};

/* ---- What can still succeed ---- */

static bool is_picking(const Search *search) {
    return search->pool->picking != PICKING_NONE;
}

/* The first span that ends at or after `total`. */
static inline const Span *first_span_reaching(const Spans *totals, int64_t total) {
    size_t passed = 0;
    for (size_t span = totals->count + 1; span > 1; span -= span / 2)
        if (totals->list.at[passed + span / 2 - 1].high < total)
            passed += span / 2;
    return totals->list.at + passed;
}

/* How many more picks a prefix may take. Empty if it cannot take enough. */
static inline Range picks_left(const Search *search, int depth, Element start) {
    Range picks = {GREATER(search->sizes.low - depth, 0), search->sizes.high - depth};
    if (search->pool->picking == PICKING_ONCE)
        picks.high = LESSER(picks.high, search->pool->places - start + 1);
    return picks;
}

typedef enum Prospect { HOPELESS, POSSIBLE, CERTAIN } Prospect;

/* Whether `picks` more picks from `start` on can bring the prefix's sum to the goal. */
static ALWAYS_INLINE Prospect prospect(const Search *search, int depth, const Level *prefix,
                                       Element start, Range picks) {
    if (picks.low > picks.high)
        return HOPELESS;
    if (prefix->is_certain || !search->totals)
        return CERTAIN;
    const int64_t sum = prefix->sum;
    const Span extent =
        picks.high > 0 ? pool_extent(search->pool, depth, start, picks) : (Span){0, 0};
    const Span *span = first_span_reaching(search->totals, sum + extent.low);
    const Span *end = search->totals->list.at + search->totals->count;
    for (int tried = 0; span < end && span->low <= sum + extent.high; span++, tried++) {
        if (span->low <= sum + extent.low && sum + extent.high <= span->high)
            return CERTAIN;
        if (tried == MAX_SPANS_TRIED ||
            sum_tables_may_hit(&search->tables, start, picks,
                               (Span){span->low - sum, span->high - sum}))
            return POSSIBLE;
    }
    return HOPELESS;
}

static inline Level child_of(const Search *search, int depth, Element element) {
    const Level *parent = &search->levels.at[depth];
    const Pool *pool = search->pool;
    Level child = {.sum = parent->sum, .is_certain = parent->is_certain};
    if (!is_picking(search)) {
        const Space *space = search->goal->space;
        child.start = space->ordering->tree->carry(&space->shape, parent->start, element);
        return child;
    }
    child.start = pool_after(pool, pool_place(pool, parent->start, element));
    if (search->totals)
        child.sum += pool_unit(pool, depth, element);
    return child;
}

/* ---- Narrowing the elements to try ---- */

/* If nothing can be done from some place on, that holds for all later places too. Gallops to such
 * a place, then bisects. */
static Range drop_hopeless_tail(const Search *search, int depth, Range untried) {
    const Level *level = &search->levels.at[depth];
    Element hopeful = untried.low;
    for (int64_t stride = 1; hopeful < untried.high;) {
        const Element half = (untried.high - hopeful + 1) / 2;
        const Element probe = hopeful + (Element)LESSER(stride, half);
        const Element start = pool_place(search->pool, level->start, probe);
        Range picks = picks_left(search, depth, start);
        picks.low = GREATER(picks.low, 1);
        if (prospect(search, depth, level, start, picks) != HOPELESS) {
            hopeful = probe;
            stride *= 2;
        } else {
            untried.high = probe - 1;
        }
    }
    return untried;
}

/* The first element whose least total, or greatest, is at least `total`; else one past the last. */
static Element first_reaching(const Search *search, int depth, Range range, int64_t total,
                              bool at_least_total) {
    while (range.low <= range.high) {
        const Element middle = range.low + (range.high - range.low) / 2;
        const Level child = child_of(search, depth, middle);
        const Span extent = pool_extent(search->pool, depth + 1, child.start,
                                        picks_left(search, depth + 1, child.start));
        if (child.sum + (at_least_total ? extent.low : extent.high) >= total)
            range.high = middle - 1;
        else
            range.low = middle + 1;
    }
    return range.low;
}

/* Where weights rise with the element, so do the totals: bisect rather than try a billion. */
static Range keep_within_reach(const Search *search, int depth, Range untried) {
    const Spans *totals = search->totals;
    const int64_t too_high = totals->list.at[totals->count - 1].high + 1;
    untried.low = first_reaching(search, depth, untried, totals->list.at[0].low, false);
    untried.high = first_reaching(search, depth, untried, too_high, true) - 1;
    return untried;
}

static Range pool_choices(const Search *search, int depth) {
    const Pool *pool = search->pool;
    const Element start = search->levels.at[depth].start;
    const Range picks = picks_left(search, depth, start);
    if (picks.high == 0)
        return (Range){1, 0};
    const Element must_leave = pool->picking == PICKING_ONCE ? GREATER(picks.low - 1, 0) : 0;
    Range untried = {pool_element(pool, start),
                     pool_element(pool, pool_places(pool, depth) - must_leave)};
    if (search->rules.apply && pool->picking != PICKING_PER_AXIS)
        untried.high = LESSER(untried.high, rules_last_chance(&search->rules, depth));
    if (!search->totals || search->levels.at[depth].is_certain)
        return untried;
    if (weights_axis(pool->weights, depth)->is_numbered && search->sizes.low == search->sizes.high)
        return keep_within_reach(search, depth, untried);
    return pool->picking == PICKING_PER_AXIS ? untried : drop_hopeless_tail(search, depth, untried);
}

/* Leaves out what comes before the lowest member allowed or after the highest. */
static void respect_rank_bounds(const Search *search, Level *level, int depth) {
    const bool descending = search->course.is_binary;
    Range *untried = &level->untried;
    if (level->on_low && depth < search->course.low->size) {
        level->is_pending = false;
        if (descending)
            untried->high = LESSER(untried->high, search->course.low->at[depth]);
        else
            untried->low = GREATER(untried->low, search->course.low->at[depth]);
    }
    if (!level->on_high)
        return;
    if (depth == search->course.high->size)
        *untried = (Range){1, 0};
    else if (descending)
        untried->low = GREATER(untried->low, search->course.high->at[depth]);
    else
        untried->high = LESSER(untried->high, search->course.high->at[depth]);
}

static void enter(Search *search, int depth, Level entered) {
    Level *level = &search->levels.at[depth];
    *level = entered;
    search->depth = depth;
    if (is_picking(search)) {
        level->untried = pool_choices(search, depth);
        level->is_pending =
            depth >= search->sizes.low &&
            prospect(search, depth, level, level->start, (Range){0, 0}) != HOPELESS &&
            (!search->rules.apply || rules_are_met(&search->rules, depth));
    } else {
        const Space *space = search->goal->space;
        const Prefix prefix = {depth, depth > 0 ? search->path.at[depth - 1] : 0, level->start};
        level->untried = space->ordering->tree->choices(&space->shape, prefix, search->sizes);
        level->is_pending = level->untried.low > level->untried.high;
    }
    respect_rank_bounds(search, level, depth);
}

/* ---- The walk ---- */

static bool bounds_pass(const Search *search, const Object *bound) {
    return bound && (!search->course.is_by_size || bound->size == search->sizes.low);
}

/* An ordering by size takes a pass for each size. Others take one pass. */
static bool start_pass(Search *search) {
    Range *left = &search->sizes_left;
    if (left->low > left->high)
        return false;
    if (search->course.is_by_size) {
        const Element size = search->course.backwards ? left->high-- : left->low++;
        search->sizes = (Range){size, size};
    } else {
        search->sizes = *left;
        *left = (Range){1, 0};
    }
    near_misses_forget(&search->near_misses);
    if (search->totals && search->totals->count == 1) {
        const Span span = pool_snap(search->pool, search->sizes, search->totals->list.at[0]);
        if (span.low > span.high)
            return true;
    }
    enter(search, 0,
          (Level){.start = is_picking(search),
                  .is_certain = !search->totals,
                  .on_low = bounds_pass(search, search->course.low),
                  .on_high = bounds_pass(search, search->course.high)});
    return true;
}

/* The share of its possible totals that a measure wants; 1 if bounds alone will do. */
static double wanted_share(const Goal *goal, const Measure *measure) {
    const Span whole = pool_extent(&measure->pool, 0, 1, goal->sizes);
    const Span wanted = spans_hull(&measure->wanted);
    if (wanted.low <= whole.low || wanted.high >= whole.high)
        return 1;
    return (double)spans_widest(&measure->wanted) / (double)(whole.high - whole.low);
}

static bool choose_lead(Search *search, Problem *problem) {
    Goal *goal = search->goal;
    const Measure *lead = NULL;
    for (int i = 0; i < goal->measure_count; i++) {
        Measure *measure = &goal->measures.at[i];
        if (!measure->prunes)
            continue;
        const bool counts_picks = goal->sizes.low > 0 || goal->sizes.high < measure->pool.places ||
                                  search->course.is_by_size;
        if (counts_picks && !pool_tabulate(&measure->pool, goal->sizes.high,
                                           MAX_EXTENT_CELLS / goal->pruning_count, problem))
            return false;
        if (!lead || wanted_share(goal, measure) < wanted_share(goal, lead))
            lead = measure;
    }
    search->lead = lead;
    search->totals = lead ? &lead->wanted : NULL;
    search->pool = lead ? &lead->pool : &search->weightless;
    return (lead || pool_open(&search->weightless, goal->space, NULL, problem)) &&
           rules_start(&search->rules, goal, lead, problem);
}

bool search_start(Search *search, Goal *goal, Course course, Effort *effort, Problem *problem) {
    search->goal = goal;
    search->effort = effort;
    search->course = course;
    search->reported = 0;
    search->depth = -1;
    Range *sizes = &search->sizes_left;
    *sizes = goal->sizes;
    if (course.is_by_size) {
        sizes->low = GREATER(sizes->low, course.low ? course.low->size : 0);
        sizes->high = LESSER(sizes->high, course.high ? course.high->size : INT32_MAX);
    }
    if (!RESERVE(search->levels, goal->space->longest + 1, problem) ||
        !RESERVE(search->path, goal->space->longest, problem) || !choose_lead(search, problem))
        return false;
    sum_tables_plan(&search->tables, search->goal, search->lead, search->course.is_by_size);
    return true;
}

void search_narrow(Search *search) {
    for (int depth = 0; depth <= search->depth; depth++)
        search->levels.at[depth].is_certain = false;
    sum_tables_plan(&search->tables, search->goal, search->lead, search->course.is_by_size);
}

static void report(Search *search, int size, Object *object, int *kept) {
    *kept = LESSER(search->reported, size);
    for (int i = *kept; i < size; i++)
        object->at[i] = search->path.at[i];
    object->size = search->reported = size;
    search->near_misses.hits++;
    search->tables.wasted -= LESSER(search->tables.wasted, STEPS_EARNED_PER_ROW);
}

/* For a tree whose choices have gaps, moves on to a real one. Returns whether there is any. */
static bool skip_gaps(Search *search, bool ascending) {
    const Space *space = search->goal->space;
    const Tree *tree = space->ordering->tree;
    const int depth = search->depth;
    Level *level = &search->levels.at[depth];
    const Prefix prefix = {depth, depth > 0 ? search->path.at[depth - 1] : 0, level->start};
    if (tree->narrow)
        level->untried =
            tree->narrow(space, search->path.at, prefix, search->sizes, level->untried, ascending);
    return level->untried.low <= level->untried.high;
}

/* Returns whether it made a match that nothing can extend, which needs no level of its own. */
static ALWAYS_INLINE bool try_next_element(Search *search) {
    const int depth = search->depth;
    Level *level = &search->levels.at[depth];
    const bool ascending = search->course.is_binary == search->course.backwards;
    if (!is_picking(search) && !skip_gaps(search, ascending))
        return false;
    const Element element = ascending ? level->untried.low++ : level->untried.high--;
    Level child = child_of(search, depth, element);
    const Range picks = picks_left(search, depth + 1, child.start);
    if (!child.is_certain) {
        const Prospect outlook = prospect(search, depth + 1, &child, child.start, picks);
        if (outlook == HOPELESS)
            return false;
        child.is_certain = outlook == CERTAIN;
    }
    if (search->rules.apply && !rules_try(&search->rules, depth, element, child.start, picks))
        return false;
    if (search->near_misses.are_kept &&
        near_misses_enter(&search->near_misses, search->pool, element,
                          (MissedPrefix){0, child.sum, depth + 1, child.start}))
        return false;
    search->path.at[depth] = element;
    search->reported = LESSER(search->reported, depth);
    if (picks.high == 0 && !level->on_low && is_picking(search))
        return true;
    const Course *course = &search->course;
    child.on_low = level->on_low && depth < course->low->size && element == course->low->at[depth];
    child.on_high = level->on_high && element == course->high->at[depth];
    enter(search, depth + 1, child);
    return false;
}

static NEVER_INLINE Progress take_stock(Search *search, Problem *problem) {
    const int work = WORK_PER_STEP * (1 + search->rules.apply + search->rules.measure_count / 2);
    if (!effort_spend(search->effort, STEPS_PER_LOOK * work, problem) ||
        !sum_tables_grow_if_due(&search->tables, search->effort, problem))
        return PROGRESS_FAILED;
    return effort_is_due_to_pause(search->effort) ? PROGRESS_PAUSED : PROGRESS_FOUND;
}

Progress search_advance(Search *search, Object *object, int *kept, Problem *problem) {
    for (;; search->tables.wasted++) {
        if (++search->steps % STEPS_PER_LOOK == 0) {
            const Progress progress = take_stock(search, problem);
            if (progress != PROGRESS_FOUND)
                return progress;
        }
        if (search->depth < 0) {
            if (!start_pass(search))
                return PROGRESS_OVER;
            continue;
        }
        Level *level = &search->levels.at[search->depth];
        const bool has_untried = level->untried.low <= level->untried.high;
        /* A prefix comes before its extensions, so going backwards it comes after them. */
        if (level->is_pending && !(search->course.backwards && has_untried)) {
            level->is_pending = false;
            report(search, search->depth, object, kept);
            return PROGRESS_FOUND;
        }
        if (!has_untried) {
            if (search->near_misses.are_kept && !level->on_low && !level->on_high)
                near_misses_leave(&search->near_misses,
                                  (MissedPrefix){0, level->sum, search->depth, level->start});
            search->depth--;
        } else if (try_next_element(search)) {
            report(search, search->depth + 1, object, kept);
            return PROGRESS_FOUND;
        }
    }
}

bool search_reject(Search *search, Problem *problem) {
    const Goal *goal = search->goal;
    if (!search->lead || search->pool->slack == 0 || search->rules.apply ||
        goal->bounded & ~(1U << (search->lead - goal->measures.at)))
        return true;
    return near_misses_add(&search->near_misses, search->pool, search->path.at, search->depth,
                           problem);
}

void search_free(Search *search) {
    near_misses_free(&search->near_misses);
    rules_free(&search->rules);
    sum_tables_free(&search->tables);
    RELEASE(search->levels);
    RELEASE(search->path);
}
