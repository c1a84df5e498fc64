#include "search/backtracking/backtracking.h"

#include "core/limits.h"

enum {
    STEPS_PER_POLL = 128,
    WORK_PER_STEP = 16,
    STEPS_EARNED_PER_ROW = 64, /* work that yields rows this often is not wasted */
    MAX_RANGES_TRIED = 32
};

/* ---- What can still succeed ---- */

static bool is_picking(const Backtracking *search) {
    return search->suffixes->picking != PICKING_NONE;
}

/* The first range that ends at or after `total`. */
static inline const Range64 *first_range_reaching(const RangeSet *totals, int64_t total) {
    size_t passed = 0;
    for (size_t range = totals->count + 1; range > 1; range -= range / 2)
        if (totals->list.at[passed + range / 2 - 1].high < total)
            passed += range / 2;
    return totals->list.at + passed;
}

/* How many more picks a prefix may take. Empty if it cannot take enough. */
static inline Range picks_left(const Backtracking *search, int depth, Element start) {
    Range picks = {GREATER(search->sizes.low - depth, 0), search->sizes.high - depth};
    if (search->suffixes->picking == PICKING_ONCE)
        picks.high = LESSER(picks.high, search->suffixes->places - start + 1);
    return picks;
}

typedef enum Feasibility { INFEASIBLE, POSSIBLE, CERTAIN } Feasibility;

/* Whether `picks` more picks from `start` on can bring the prefix's sum to a wanted total. */
static ALWAYS_INLINE Feasibility feasibility_of(const Backtracking *search, int depth,
                                                const Level *prefix, Element start, Range picks) {
    if (picks.low > picks.high)
        return INFEASIBLE;
    if (prefix->is_certain || !search->totals)
        return CERTAIN;
    const int64_t sum = prefix->sum;
    const Range64 extent =
        picks.high > 0 ? suffixes_extent(search->suffixes, depth, start, picks) : (Range64){0, 0};
    const Range64 *range = first_range_reaching(search->totals, sum + extent.low);
    const Range64 *end = search->totals->list.at + search->totals->count;
    for (int tried = 0; range < end && range->low <= sum + extent.high; range++, tried++) {
        if (range->low <= sum + extent.low && sum + extent.high <= range->high)
            return CERTAIN;
        if (tried == MAX_RANGES_TRIED ||
            subset_sums_may_hit(&search->tables, start, picks,
                                (Range64){range->low - sum, range->high - sum}))
            return POSSIBLE;
    }
    return INFEASIBLE;
}

static inline Level child_of(const Backtracking *search, int depth, Element element) {
    const Level *parent = &search->levels.at[depth];
    const SuffixBounds *suffixes = search->suffixes;
    Level child = {.sum = parent->sum, .is_certain = parent->is_certain};
    if (!is_picking(search)) {
        const Space *space = search->model->space;
        child.start = space->ordering->tree->carry(&space->shape, parent->start, element);
        return child;
    }
    child.start = suffixes_after(suffixes, suffixes_place(suffixes, parent->start, element));
    if (search->totals)
        child.sum += suffixes_unit(suffixes, depth, element);
    return child;
}

static inline bool push_others(const Backtracking *search, const Pick *pick) {
    for (int i = 0; i < search->others.count; i++)
        if (search->others.at[i]->kind->push &&
            !search->others.at[i]->kind->push(search->others.at[i], pick))
            return false;
    return true;
}

static inline bool are_others_met(const Backtracking *search, int depth) {
    for (int i = 0; i < search->others.count; i++)
        if (search->others.at[i]->kind->is_met &&
            !search->others.at[i]->kind->is_met(search->others.at[i], depth))
            return false;
    return true;
}

/* ---- Narrowing the elements to try ---- */

/* If nothing can be done from some place on, that holds for all later places too. Gallops to such
 * a place, then bisects. */
static Range drop_infeasible_tail(const Backtracking *search, int depth, Range untried) {
    const Level *level = &search->levels.at[depth];
    Element possible = untried.low;
    for (int64_t stride = 1; possible < untried.high;) {
        const Element half = (untried.high - possible + 1) / 2;
        const Element probe = possible + (Element)LESSER(stride, half);
        const Element start = suffixes_place(search->suffixes, level->start, probe);
        Range picks = picks_left(search, depth, start);
        picks.low = GREATER(picks.low, 1);
        if (feasibility_of(search, depth, level, start, picks) != INFEASIBLE) {
            possible = probe;
            stride *= 2;
        } else {
            untried.high = probe - 1;
        }
    }
    return untried;
}

/* The first element whose least total, or greatest, is at least `total`; else one past the last. */
static Element first_reaching(const Backtracking *search, int depth, Range range, int64_t total,
                              bool at_least_total) {
    while (range.low <= range.high) {
        const Element middle = range.low + (range.high - range.low) / 2;
        const Level child = child_of(search, depth, middle);
        const Range64 extent = suffixes_extent(search->suffixes, depth + 1, child.start,
                                               picks_left(search, depth + 1, child.start));
        if (child.sum + (at_least_total ? extent.low : extent.high) >= total)
            range.high = middle - 1;
        else
            range.low = middle + 1;
    }
    return range.low;
}

/* Where weights rise with the element, so do the totals: bisect rather than try a billion. */
static Range keep_within_reach(const Backtracking *search, int depth, Range untried) {
    const RangeSet *totals = search->totals;
    const int64_t too_high = totals->list.at[totals->count - 1].high + 1;
    untried.low = first_reaching(search, depth, untried, totals->list.at[0].low, false);
    untried.high = first_reaching(search, depth, untried, too_high, true) - 1;
    return untried;
}

static Range picking_choices(const Backtracking *search, int depth) {
    const SuffixBounds *suffixes = search->suffixes;
    const Element start = search->levels.at[depth].start;
    const Range picks = picks_left(search, depth, start);
    if (picks.high == 0)
        return (Range){1, 0};
    const Element must_leave = suffixes->picking == PICKING_ONCE ? GREATER(picks.low - 1, 0) : 0;
    Range untried = {suffixes_element(suffixes, start),
                     suffixes_element(suffixes, suffixes_places(suffixes, depth) - must_leave)};
    for (int i = 0; i < search->others.count; i++)
        if (search->others.at[i]->kind->narrow)
            untried = search->others.at[i]->kind->narrow(search->others.at[i], depth, untried);
    if (!search->totals || search->levels.at[depth].is_certain)
        return untried;
    if (weights_axis(suffixes->weights, depth)->is_numbered &&
        search->sizes.low == search->sizes.high)
        return keep_within_reach(search, depth, untried);
    return suffixes->picking == PICKING_PER_AXIS ? untried
                                                 : drop_infeasible_tail(search, depth, untried);
}

static void keep_side(Range *range, Element limit, bool keeps_above) {
    if (keeps_above)
        range->low = GREATER(range->low, limit);
    else
        range->high = LESSER(range->high, limit);
}

/* Leaves out what comes before the lowest member allowed or after the highest. */
static void respect_rank_bounds(const Backtracking *search, Level *level, int depth) {
    const bool descending = search->interval.is_binary;
    Range *untried = &level->untried;
    if (level->on_low && depth < search->interval.low->size) {
        level->is_pending = false;
        keep_side(untried, search->interval.low->at[depth], !descending);
    }
    if (!level->on_high)
        return;
    if (depth == search->interval.high->size)
        *untried = (Range){1, 0};
    else
        keep_side(untried, search->interval.high->at[depth], descending);
}

static Prefix present_prefix(const Backtracking *search) {
    const int depth = search->depth;
    return (Prefix){depth, depth > 0 ? search->path.at[depth - 1] : 0,
                    search->levels.at[depth].start};
}

static void enter(Backtracking *search, int depth, Level entered) {
    Level *level = &search->levels.at[depth];
    *level = entered;
    search->depth = depth;
    if (is_picking(search)) {
        level->untried = picking_choices(search, depth);
        level->is_pending =
            depth >= search->sizes.low &&
            feasibility_of(search, depth, level, level->start, (Range){0, 0}) != INFEASIBLE &&
            are_others_met(search, depth);
    } else {
        const Space *space = search->model->space;
        level->untried =
            space->ordering->tree->choices(&space->shape, present_prefix(search), search->sizes);
        level->is_pending = level->untried.low > level->untried.high;
    }
    respect_rank_bounds(search, level, depth);
}

/* ---- The search ---- */

static bool bounds_pass(const Backtracking *search, const Object *bound) {
    return bound && (!search->interval.is_by_size || bound->size == search->sizes.low);
}

/* An ordering by size takes a pass for each size. Others take one pass. */
static bool start_pass(Backtracking *search) {
    Range *left = &search->sizes_left;
    if (left->low > left->high)
        return false;
    if (search->interval.is_by_size) {
        const Element size = search->interval.backwards ? left->high-- : left->low++;
        search->sizes = (Range){size, size};
    } else {
        search->sizes = *left;
        *left = (Range){1, 0};
    }
    search->nogoods.misses = 0;
    search->nogoods.are_kept = false;
    if (search->totals && search->totals->count == 1) {
        const Range64 range =
            suffixes_snap(search->suffixes, search->sizes, search->totals->list.at[0]);
        if (range.low > range.high)
            return true;
    }
    enter(search, 0,
          (Level){.start = is_picking(search),
                  .is_certain = !search->totals,
                  .on_low = bounds_pass(search, search->interval.low),
                  .on_high = bounds_pass(search, search->interval.high)});
    return true;
}

/* The share of its possible totals that a constraint wants; 1 if bounds alone will do. */
static double wanted_share(const Model *model, const TotalConstraint *own) {
    const Range64 whole = suffixes_extent(&own->suffixes, 0, 1, model->sizes);
    const Range64 wanted = ranges_hull(&own->wanted);
    if (wanted.low <= whole.low || wanted.high >= whole.high)
        return 1;
    return (double)ranges_widest(&own->wanted) / (double)(whole.high - whole.low);
}

static bool is_left_to_sequencing(const Model *model, const Constraint *constraint) {
    return constraint == &model->order.base ||
           (constraint->kind == &total_kind && ((const TotalConstraint *)constraint)->order);
}

static bool choose_lead(Backtracking *search, Error *error) {
    Model *model = search->model;
    const TotalConstraint *lead = NULL;
    for (int i = 0; i < model->total_count; i++) {
        TotalConstraint *own = &model->totals.at[i];
        if (!own->prunes || own->order)
            continue;
        const bool counts_picks = model->sizes.low > 0 ||
                                  model->sizes.high < own->suffixes.places ||
                                  search->interval.is_by_size;
        if (counts_picks && !suffixes_tabulate(&own->suffixes, model->sizes.high,
                                               MAX_EXTENT_CELLS / model->pruning_totals, error))
            return false;
        if (!lead || wanted_share(model, own) < wanted_share(model, lead))
            lead = own;
    }
    search->lead = lead;
    search->totals = lead ? &lead->wanted : NULL;
    search->suffixes = lead ? &lead->suffixes : &search->weightless;
    search->others.count = 0;
    for (int i = 0; i < model->pruning.count; i++) {
        Constraint *other = model->pruning.at[i];
        if (other == (const Constraint *)lead || is_left_to_sequencing(model, other))
            continue;
        search->others.at[search->others.count++] = other;
        if (other->kind->start &&
            !other->kind->start(other, model->sizes.high + 1, model->poll, error))
            return false;
    }
    return lead || suffixes_open(&search->weightless, model->space, NULL, error);
}

bool backtracking_start(Backtracking *search, Model *model, LexInterval interval, WorkClock *clock,
                        Error *error) {
    ASSERT(!model->is_infeasible);
    search->model = model;
    search->clock = clock;
    search->interval = interval;
    search->reported = 0;
    search->depth = -1;
    Range *sizes = &search->sizes_left;
    *sizes = model->sizes;
    if (interval.is_by_size) {
        sizes->low = GREATER(sizes->low, interval.low ? interval.low->size : 0);
        sizes->high = LESSER(sizes->high, interval.high ? interval.high->size : INT32_MAX);
    }
    if (!RESERVE(search->levels, model->space->longest + 1, error) ||
        !RESERVE(search->path, model->space->longest, error) || !choose_lead(search, error))
        return false;
    bool is_feasible = true;
    search->is_ordered = model_is_ordered(model);
    if (search->is_ordered &&
        !sequencing_start(&search->sequencing, model, &is_feasible, clock, error))
        return false;
    if (!is_feasible)
        *sizes = (Range){1, 0};
    backtracking_narrow(search);
    return true;
}

void backtracking_narrow(Backtracking *search) {
    for (int depth = 0; depth <= search->depth; depth++)
        search->levels.at[depth].is_certain = false;
    subset_sums_plan(&search->tables, search->model, search->lead, search->interval.is_by_size);
}

static void report(Backtracking *search, int size, Object *object, int *kept) {
    *kept = LESSER(search->reported, size);
    for (int i = *kept; i < size; i++)
        object->at[i] = search->path.at[i];
    object->size = search->reported = size;
    search->nogoods.hits++;
    search->tables.wasted -= LESSER(search->tables.wasted, STEPS_EARNED_PER_ROW);
}

/* For a tree whose choices have gaps, moves on to a real one. Returns whether there is any. */
static bool skip_gaps(const Backtracking *search, Range *untried, bool ascending) {
    const Space *space = search->model->space;
    const Tree *tree = space->ordering->tree;
    if (tree->narrow)
        *untried = tree->narrow(space, search->path.at, present_prefix(search), search->sizes,
                                *untried, ascending);
    return untried->low <= untried->high;
}

/* One step for a sequence may take long, and then the next poll is due at once. */
static inline bool skip_by_order(Backtracking *search, Range *untried, bool ascending) {
    const bool has_any = sequencing_skip(&search->sequencing, search->depth, untried, ascending);
    if (sequencing_work(&search->sequencing) > WORK_BETWEEN_POLLS)
        search->steps |= STEPS_PER_POLL - 1;
    return has_any;
}

/* Returns whether it made a match that nothing can extend, which needs no level of its own. */
static ALWAYS_INLINE bool try_next_element(Backtracking *search) {
    const int depth = search->depth;
    Level *level = &search->levels.at[depth];
    const bool ascending = search->interval.is_binary == search->interval.backwards;
    if (!is_picking(search) && !skip_gaps(search, &level->untried, ascending))
        return false;
    if (search->is_ordered && !skip_by_order(search, &level->untried, ascending))
        return false;
    const Element element = ascending ? level->untried.low++ : level->untried.high--;
    Level child = child_of(search, depth, element);
    const Range picks = picks_left(search, depth + 1, child.start);
    if (!child.is_certain) {
        const Feasibility feasibility =
            feasibility_of(search, depth + 1, &child, child.start, picks);
        if (feasibility == INFEASIBLE)
            return false;
        child.is_certain = feasibility == CERTAIN;
    }
    if (search->others.count > 0 &&
        !push_others(search, &(Pick){depth, element, child.start, picks}))
        return false;
    if (search->is_ordered && !sequencing_push(&search->sequencing, element))
        return false;
    if (search->nogoods.are_kept &&
        prefix_nogoods_enter(&search->nogoods, element, depth + 1, child.sum, child.start))
        return false;
    search->path.at[depth] = element;
    search->reported = LESSER(search->reported, depth);
    if (picks.high == 0 && !level->on_low && is_picking(search))
        return true;
    const LexInterval *interval = &search->interval;
    child.on_low =
        level->on_low && depth < interval->low->size && element == interval->low->at[depth];
    child.on_high = level->on_high && element == interval->high->at[depth];
    enter(search, depth + 1, child);
    return false;
}

static NEVER_INLINE Progress report_steps(Backtracking *search, Error *error) {
    const int other_totals = GREATER(search->model->pruning_totals - 1, 0);
    const int work = WORK_PER_STEP * (1 + (search->others.count > 0) + other_totals / 2);
    work_count(search->clock, "backtracking.nodes", STEPS_PER_POLL);
    if (!work_spend(search->clock, STEPS_PER_POLL * work, error) ||
        !subset_sums_grow_if_due(&search->tables, search->clock, error) ||
        (search->is_ordered && !sequencing_keep_up(&search->sequencing, search->clock, error)))
        return PROGRESS_FAILED;
    return work_is_due_to_pause(search->clock) ? PROGRESS_PAUSED : PROGRESS_FOUND;
}

Progress backtracking_advance(Backtracking *search, Object *object, int *kept, Error *error) {
    for (;; search->tables.wasted++) {
        if (++search->steps % STEPS_PER_POLL == 0) {
            const Progress progress = report_steps(search, error);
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
        if (level->is_pending && !(search->interval.backwards && has_untried)) {
            level->is_pending = false;
            report(search, search->depth, object, kept);
            return PROGRESS_FOUND;
        }
        if (!has_untried) {
            if (search->nogoods.are_kept && !level->on_low && !level->on_high)
                prefix_nogoods_leave(&search->nogoods, search->depth, level->sum, level->start);
            if (search->is_ordered && !level->on_low && !level->on_high)
                sequencing_leave(&search->sequencing, search->depth);
            search->depth--;
        } else if (try_next_element(search)) {
            report(search, search->depth + 1, object, kept);
            return PROGRESS_FOUND;
        }
    }
}

bool backtracking_reject(Backtracking *search, Error *error) {
    const TotalConstraint *lead = search->lead;
    if (!lead || lead->suffixes.scaling.slack == 0 || search->others.count > 0 ||
        search->is_ordered || search->model->tested.count > total_is_bounded(lead))
        return true;
    work_count(search->clock, "backtracking.near_misses", 1);
    return prefix_nogoods_note_miss(&search->nogoods, search->suffixes, search->path.at,
                                    search->depth, error);
}

void backtracking_free(Backtracking *search) {
    sequencing_free(&search->sequencing);
    prefix_nogoods_free(&search->nogoods);
    subset_sums_free(&search->tables);
    RELEASE(search->levels);
    RELEASE(search->path);
}
