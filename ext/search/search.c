#include "search/search.h"

#include "core/limits.h"

enum {
    STEPS_PER_LOOK = 128,
    WORK_PER_STEP = 16,
    FIRST_TABLE_ENTRIES = 2048,
    TABLE_GROWTH = 4,
    ENTRIES_PER_STEP = 2,
    STEPS_EARNED_PER_ROW = 64, /* work that yields rows this often is not wasted */
    KEYS_PER_SPAN = 8,         /* at most, give or take one: finer keys make fewer false hits */
    MAX_SPANS_TRIED = 32
};

bool search_open(Search *search, const Space *space, const Weights *weights, Problem *problem) {
    search->space = space;
    search->wasted = 0;
    reach_free(&search->reach);
    return RESERVE(search->levels, space->longest + 1, problem) &&
           RESERVE(search->path, space->longest, problem) &&
           pool_open(&search->pool, space, weights, problem);
}

/* ---- What can still succeed ---- */

static bool has_trait(const Search *search, unsigned trait) {
    return search->space->ordering->traits & trait;
}

static bool is_picking(const Search *search) {
    return search->pool.picking != PICKING_NONE;
}

/* The first span of the goal that ends at or after `total`. */
static inline const Span *first_span_reaching(const Goal *goal, int64_t total) {
    size_t passed = 0;
    for (size_t span = goal->total_count + 1; span > 1; span -= span / 2)
        if (goal->totals.at[passed + span / 2 - 1].high < total)
            passed += span / 2;
    return goal->totals.at + passed;
}

/* How many more picks a prefix may take. Empty if it cannot take enough. */
static inline Range picks_left(const Search *search, int depth, Element start) {
    Range picks = {GREATER(search->sizes.low - depth, 0), search->sizes.high - depth};
    if (search->pool.picking == PICKING_ONCE)
        picks.high = LESSER(picks.high, search->pool.places - start + 1);
    return picks;
}

/* Looks for the gaps that an extent spans. */
static inline bool may_hit(const Search *search, Element start, Range picks, Span wanted) {
    if (search->reach.capacity > 0)
        return reach_may_hit(&search->reach, start, picks, wanted);
    return !search->pool.is_counting || picks.low == picks.high ||
           pool_counting_hits(&search->pool, start, picks, wanted);
}

typedef enum Prospect { HOPELESS, POSSIBLE, CERTAIN } Prospect;

/* Whether `picks` more picks from `start` on can bring the prefix's sum to the goal. */
static ALWAYS_INLINE Prospect prospect(const Search *search, int depth, const Level *prefix,
                                       Element start, Range picks) {
    if (picks.low > picks.high)
        return HOPELESS;
    if (prefix->is_certain)
        return CERTAIN;
    const int64_t sum = prefix->sum;
    const Span extent =
        picks.high > 0 ? pool_extent(&search->pool, depth, start, picks) : (Span){0, 0};
    const Span *span = first_span_reaching(&search->goal, sum + extent.low);
    const Span *end = search->goal.totals.at + search->goal.total_count;
    for (int tried = 0; span < end && span->low <= sum + extent.high; span++, tried++) {
        if (span->low <= sum + extent.low && sum + extent.high <= span->high)
            return CERTAIN;
        if (tried == MAX_SPANS_TRIED ||
            may_hit(search, start, picks, (Span){span->low - sum, span->high - sum}))
            return POSSIBLE;
    }
    return HOPELESS;
}

static inline Level child_of(const Search *search, int depth, Element element) {
    const Level *parent = &search->levels.at[depth];
    const Pool *pool = &search->pool;
    Level child = {.sum = parent->sum, .is_certain = parent->is_certain};
    if (!is_picking(search)) {
        const Space *space = search->space;
        child.start = space->ordering->tree->carry(&space->shape, parent->start, element);
        return child;
    }
    child.start = pool_after(pool, pool_place(pool, parent->start, element));
    if (!child.is_certain)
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
        const Element start = pool_place(&search->pool, level->start, probe);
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
        const Span extent = pool_extent(&search->pool, depth + 1, child.start,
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
    const Goal *goal = &search->goal;
    const int64_t too_high = goal->totals.at[goal->total_count - 1].high + 1;
    untried.low = first_reaching(search, depth, untried, goal->totals.at[0].low, false);
    untried.high = first_reaching(search, depth, untried, too_high, true) - 1;
    return untried;
}

static Range pool_choices(const Search *search, int depth) {
    const Pool *pool = &search->pool;
    const Element start = search->levels.at[depth].start;
    const Range picks = picks_left(search, depth, start);
    if (picks.high == 0)
        return (Range){1, 0};
    const Element must_leave = pool->picking == PICKING_ONCE ? GREATER(picks.low - 1, 0) : 0;
    const Range untried = {pool_element(pool, start),
                           pool_element(pool, pool_places(pool, depth) - must_leave)};
    if (!pool->weights || search->levels.at[depth].is_certain)
        return untried;
    if (weights_axis(pool->weights, depth)->is_numbered && search->sizes.low == search->sizes.high)
        return keep_within_reach(search, depth, untried);
    return pool->picking == PICKING_PER_AXIS ? untried : drop_hopeless_tail(search, depth, untried);
}

/* Leaves out what comes before the lowest member allowed or after the highest. */
static void respect_rank_bounds(const Search *search, Level *level, int depth) {
    const bool descending = has_trait(search, TRAIT_BINARY);
    Range *untried = &level->untried;
    if (level->on_low && depth < search->low->size) {
        level->is_pending = false;
        if (descending)
            untried->high = LESSER(untried->high, search->low->at[depth]);
        else
            untried->low = GREATER(untried->low, search->low->at[depth]);
    }
    if (!level->on_high)
        return;
    if (depth == search->high->size)
        *untried = (Range){1, 0};
    else if (descending)
        untried->low = GREATER(untried->low, search->high->at[depth]);
    else
        untried->high = LESSER(untried->high, search->high->at[depth]);
}

static void enter(Search *search, int depth, Level entered) {
    Level *level = &search->levels.at[depth];
    *level = entered;
    search->depth = depth;
    if (is_picking(search)) {
        level->untried = pool_choices(search, depth);
        level->is_pending = depth >= search->sizes.low &&
                            prospect(search, depth, level, level->start, (Range){0, 0}) != HOPELESS;
    } else {
        const Space *space = search->space;
        const Prefix prefix = {depth, depth > 0 ? search->path.at[depth - 1] : 0, level->start};
        level->untried = space->ordering->tree->choices(&space->shape, prefix, search->sizes);
        level->is_pending = level->untried.low > level->untried.high;
    }
    respect_rank_bounds(search, level, depth);
}

/* ---- The walk ---- */

static bool bounds_pass(const Search *search, const Object *bound) {
    return bound && (!has_trait(search, TRAIT_SMALL_FIRST) || bound->size == search->sizes.low);
}

/* An ordering by size takes a pass for each size. Others take one pass. */
static bool start_pass(Search *search) {
    Range *left = &search->sizes_left;
    if (left->low > left->high)
        return false;
    if (has_trait(search, TRAIT_SMALL_FIRST)) {
        const Element size = search->backwards ? left->high-- : left->low++;
        search->sizes = (Range){size, size};
    } else {
        search->sizes = *left;
        *left = (Range){1, 0};
    }
    enter(search, 0,
          (Level){.start = is_picking(search),
                  .is_certain = !search->pool.weights,
                  .on_low = bounds_pass(search, search->low),
                  .on_high = bounds_pass(search, search->high)});
    return true;
}

/* A table helps when the goal is narrow. Counting weights have a formula instead. */
static void plan_reach(Search *search) {
    const Goal *goal = &search->goal;
    const Pool *pool = &search->pool;
    search->wants_table = pool->weights && !pool->is_counting;
    if (!search->wants_table)
        return;
    int64_t widest = 0;
    for (size_t i = 0; i < goal->total_count; i++)
        widest = GREATER(widest, goal->totals.at[i].high - goal->totals.at[i].low);
    const Range sizes = goal->sizes;
    const bool ignores_size = sizes.low < sizes.high && sizes.high >= pool->places / 2 &&
                              !has_trait(search, TRAIT_SMALL_FIRST);
    const ReachPlan plan = {ignores_size ? 0 : LESSER(sizes.high - 1, REACH_MAX_LAYERS - 1),
                            (int)number_bit_length(NUMBER((uint64_t)widest / KEYS_PER_SPAN))};
    const Span whole = pool_extent(pool, 0, 1, sizes);
    search->wants_table = widest < (whole.high - whole.low) / 8 && (ignores_size || plan.picks > 0);
    if (!search->wants_table || plan.picks != search->plan.picks ||
        plan.shift != search->plan.shift)
        reach_free(&search->reach);
    search->plan = plan;
}

bool search_start(Search *search, const Object *low, const Object *high, bool backwards,
                  Problem *problem) {
    search->low = low;
    search->high = high;
    search->backwards = backwards;
    search->reported = 0;
    search->depth = -1;
    search->sizes_left = search->goal.sizes;
    if (has_trait(search, TRAIT_SMALL_FIRST)) {
        search->sizes_left.low = GREATER(search->sizes_left.low, low ? low->size : 0);
        search->sizes_left.high = LESSER(search->sizes_left.high, high ? high->size : INT32_MAX);
    }
    const Range sizes = search->goal.sizes;
    const bool counts_picks =
        sizes.low > 0 || sizes.high < search->pool.places || has_trait(search, TRAIT_SMALL_FIRST);
    if (counts_picks && !pool_tabulate(&search->pool, sizes.high, problem))
        return false;
    plan_reach(search);
    return true;
}

/* The next table is due when the waste has cost about as much as building it will. */
static bool grow_table_if_due(Search *search, Problem *problem) {
    const Reach *reach = &search->reach;
    const uint32_t capacity = GREATER(reach->capacity * TABLE_GROWTH, FIRST_TABLE_ENTRIES);
    if (!search->wants_table || reach->is_complete || capacity > MAX_REACH_ENTRIES ||
        search->wasted < capacity / ENTRIES_PER_STEP)
        return true;
    search->wasted = 0;
    return reach_build(&search->reach, &search->pool, search->plan, capacity, search->watch,
                       problem);
}

static void report(Search *search, Object *object, int *kept) {
    *kept = LESSER(search->reported, search->depth);
    for (int i = *kept; i < search->depth; i++)
        object->at[i] = search->path.at[i];
    object->size = search->reported = search->depth;
    search->wasted -= LESSER(search->wasted, STEPS_EARNED_PER_ROW);
}

static void try_next_element(Search *search) {
    const int depth = search->depth;
    Level *level = &search->levels.at[depth];
    const bool ascending = has_trait(search, TRAIT_BINARY) == search->backwards;
    const Element element = ascending ? level->untried.low++ : level->untried.high--;
    Level child = child_of(search, depth, element);
    if (!child.is_certain) {
        const Range picks = picks_left(search, depth + 1, child.start);
        const Prospect outlook = prospect(search, depth + 1, &child, child.start, picks);
        if (outlook == HOPELESS)
            return;
        child.is_certain = outlook == CERTAIN;
    }
    child.on_low = level->on_low && depth < search->low->size && element == search->low->at[depth];
    child.on_high = level->on_high && element == search->high->at[depth];
    search->path.at[depth] = element;
    search->reported = LESSER(search->reported, depth);
    enter(search, depth + 1, child);
}

SearchResult search_advance(Search *search, Object *object, int *kept, Problem *problem) {
    for (;; search->wasted++) {
        if (++search->steps % STEPS_PER_LOOK == 0 &&
            !(watch_work(search->watch, STEPS_PER_LOOK * WORK_PER_STEP, problem) &&
              grow_table_if_due(search, problem)))
            return SEARCH_FAILED;
        if (search->depth < 0 && !start_pass(search))
            return SEARCH_OVER;
        Level *level = &search->levels.at[search->depth];
        const bool has_untried = level->untried.low <= level->untried.high;
        /* A prefix comes before its extensions, so going backwards it comes after them. */
        if (level->is_pending && !(search->backwards && has_untried)) {
            level->is_pending = false;
            report(search, object, kept);
            return SEARCH_FOUND;
        }
        if (has_untried)
            try_next_element(search);
        else
            search->depth--;
    }
}

void search_free(Search *search) {
    pool_free(&search->pool);
    reach_free(&search->reach);
    RELEASE(search->goal.totals);
    RELEASE(search->levels);
    RELEASE(search->path);
}
