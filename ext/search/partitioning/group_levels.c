#include "search/partitioning/group_levels.h"

enum { FROM_THE_START = -1, WORK_PER_SORTED_ITEM = 60, WORK_PER_CONFLICT = 4 };

/* ---- What the next group may weigh ---- */

/* Its total lies within `ceiling` of the greatest and the least known total. So do those of the
 * other groups, which together weigh the rest. */
static Range64 totals_allowed(const GroupBranching *branching) {
    const GroupLevel *level = present_level(branching);
    const int64_t groups = open_groups(branching);
    const int64_t ceiling = branching->problem->spreads.high;
    const int64_t most = LESSER(level->known.bottom + ceiling, branching->problem->capacity);
    const Range64 each =
        range64_overlap(level->possible, (Range64){level->known.top - ceiling, most});
    const Range64 left = {level->rest - (groups - 1) * each.high,
                          level->rest - (groups - 1) * each.low};
    const Range64 near_mean = {divide_up(level->rest + ceiling, groups) - ceiling,
                               divide_down(level->rest - ceiling, groups) + ceiling};
    return range64_overlap(each, range64_overlap(left, near_mean));
}

/* The last two groups must also make the spread wide enough, if nothing else has. */
bool want_totals(GroupBranching *branching, Error *error) {
    const Range64 spreads = branching->problem->spreads;
    GroupLevel *level = present_level(branching);
    BinCompletion *completion = present_completion(branching);
    const Range64 totals = totals_allowed(branching);
    const KnownTotals widest = known_with(known_with(level->known, totals.low), totals.high);
    level->ceiling = spreads.high;
    if (level->has_too_few_groups || problem_rules_out(branching->problem, level->known) ||
        known_spread(widest) < spreads.low)
        return completion_want(completion, &totals, 0, error);
    if (open_groups(branching) > 2 || known_spread(level->known) >= spreads.low)
        return completion_want(completion, &totals, 1, error);
    const int64_t heavier =
        LESSER(LESSER(level->known.bottom, level->rest - level->known.top) + spreads.low,
               divide_up(level->rest + spreads.low, 2));
    const Range64 sides[2] = {{totals.low, LESSER(totals.high, level->rest - heavier)},
                              {GREATER(totals.low, heavier), totals.high}};
    return completion_want(completion, sides, 2, error);
}

/* ---- Sizes ---- */

/* Of the present group, in the grouping at one end of the interval; or 0 if that does not bind. */
static Element size_at_end(const GroupBranching *branching, int end) {
    const Object *bound = present_level(branching)->ends[end];
    Element size = 0;
    for (int i = 0; bound && i < bound->size; i++)
        size += bound->at[i] == branching->depth + 1;
    return size;
}

/* Lists the free items for the present level. */
static bool open_completion(GroupBranching *branching, Error *error) {
    PartitionProblem *problem = branching->problem;
    const LinearRows *rows = problem->instance.rows;
    const Element *group_of = branching->group_of.at;
    GroupLevel *level = present_level(branching);
    Element *order = branching->orders[level->order].at;
    if (level->order == ITEMS_BY_DEGREE) {
        conflicts_sort(&problem->conflicts, rows, group_of, order);
        if (conflicts_clique(&problem->conflicts, rows, group_of, order) > open_groups(branching))
            level->has_too_few_groups = true;
        work_count(problem->clock, "probing.cliques", level->has_too_few_groups);
        if (!work_spend(problem->clock,
                        WORK_PER_SORTED_ITEM * (int64_t)rows->item_count +
                            WORK_PER_CONFLICT * (int64_t)rows->entry_count,
                        error))
            return false;
    }
    return completion_open(present_completion(branching), order, group_of, error);
}

static bool ready_completion(GroupBranching *branching, Error *error) {
    BinCompletion *completion = present_completion(branching);
    const GroupLevel *level = present_level(branching);
    const Element size = present_size(branching);
    completion->backwards = branching->backwards;
    if ((completion->level != branching->depth && !open_completion(branching, error)) ||
        !completion_set_size(completion, size, open_groups(branching) - 1, error))
        return false;
    completion->level = branching->depth;
    for (int end = 0; end < 2; end++)
        if (size_at_end(branching, end) == size)
            completion_bound(completion, end, level->ends[end], branching->depth + 1);
    return want_totals(branching, error);
}

/* Larger groups need the light items and smaller ones the heavy. Whichever are fewer have fewer
 * ways to share them, and so come first. Without weights, only the rows matter. */
static ItemOrder choose_item_order(const GroupBranching *branching) {
    const Element *smallest = branching->unfilled.at;
    const Element *largest = smallest + split_shape(branching)->group_sizes.count - 1;
    if (branching->problem->instance.widest == 0)
        return ITEMS_BY_DEGREE;
    while (*smallest == 0)
        smallest++;
    while (*largest == 0)
        largest--;
    return smallest == largest     ? ITEMS_USUAL
           : *largest <= *smallest ? ITEMS_LIGHTEST_FIRST
                                   : ITEMS_HEAVIEST_FIRST;
}

static bool tries_largest_first(const GroupBranching *branching, const GroupLevel *level) {
    return branching->backwards || level->order == ITEMS_LIGHTEST_FIRST;
}

/* Moves a place in the order by weight to the next free item but the leader, and weighs that. */
static int64_t next_companion(const GroupBranching *branching, Element *place, int step,
                              Element leader) {
    const PartitionItem *items = branching->problem->instance.by_weight.at;
    do
        *place += step;
    while (items[*place].item == leader ||
           branching->group_of.at[items[*place].item] != GROUP_NONE);
    return items[*place].units;
}

/* Where sizes are free, a size is worth trying if its lightest and heaviest companions straddle the
 * totals allowed. Few heavy ones are tried first, which saves the light items for filling gaps.
 * Without weights, an even share is. */
static void open_level_sizes(GroupBranching *branching) {
    const PartitionInstance *instance = &branching->problem->instance;
    const Element *order = branching->orders[ITEMS_USUAL].at;
    const Range64 totals = totals_allowed(branching);
    const Range each = instance->free_sizes.each;
    const Element others = open_groups(branching) - 1;
    GroupLevel *level = present_level(branching);
    Element count = 0;
    Element leader = 0;
    for (Element i = instance->shape->n - 1; i >= 0; i--) {
        const bool is_free = branching->group_of.at[order[i]] == GROUP_NONE;
        count += is_free;
        leader = is_free ? order[i] : leader;
    }
    Element light = -1;
    Element heavy = instance->shape->n;
    Range64 sums = {instance->items.at[leader].units, instance->items.at[leader].units};
    Range sizes = {INT32_MAX, 0};
    for (Element size = 1; size <= LESSER(each.high, count - others * each.low); size++) {
        if (sums.low <= totals.high && sums.high >= totals.low)
            sizes = (Range){LESSER(sizes.low, size), size};
        sums.low += next_companion(branching, &light, 1, leader);
        sums.high += next_companion(branching, &heavy, -1, leader);
    }
    sizes.low = GREATER(sizes.low, GREATER(each.low, count - others * each.high));
    level->free_sizes = sizes;
    level->first_size = instance->widest > 0 ? 1 : (count + others) / (others + 1);
    level->run = level->size = 0;
}

/* Upwards from the first size, and then downwards from it. */
static bool find_next_free_size(GroupBranching *branching) {
    GroupLevel *level = present_level(branching);
    const Range sizes = level->free_sizes;
    Element size = level->ends[0] ? size_at_end(branching, 0) : level->first_size;
    if (level->size > 0)
        size = level->size + (level->size >= level->first_size ? 1 : -1);
    if (size >= level->first_size)
        size = GREATER(size, sizes.low) <= sizes.high ? GREATER(size, sizes.low)
                                                      : level->first_size - 1;
    level->size = LESSER(size, sizes.high);
    return level->size >= sizes.low;
}

static bool find_next_size(GroupBranching *branching) {
    if (branching->problem->instance.has_free_sizes)
        return find_next_free_size(branching);
    const Runs sizes = split_shape(branching)->group_sizes;
    GroupLevel *level = present_level(branching);
    const Range allowed = {size_at_end(branching, 0),
                           level->ends[1] ? size_at_end(branching, 1) : INT32_MAX};
    for (;;) {
        level->run += tries_largest_first(branching, level) ? -1 : 1;
        if (level->run < 0 || level->run >= sizes.count)
            return false;
        const Element size = level->size = sizes.at[level->run].value;
        if (branching->unfilled.at[level->run] > 0 && allowed.low <= size && size <= allowed.high)
            return true;
    }
}

/* Candidates before the start of the interval were never tried, so may have led to splits. */
static bool start_size(GroupBranching *branching, Error *error) {
    GroupLevel *level = present_level(branching);
    BinCompletion *completion = present_completion(branching);
    if (!ready_completion(branching, error))
        return false;
    level->common = -1;
    if (completion->has_end[completion->backwards]) {
        const Object *start = &completion->ends[completion->backwards].object;
        object_copy(&(Object){.at = level->places}, start);
        level->common = start->size;
    }
    return completion_start(completion, NULL, FROM_THE_START, error);
}

/* ---- Down and up ---- */

void count_item(GroupBranching *branching, Element item, int change) {
    const PartitionProblem *problem = branching->problem;
    state_count(&problem->nogoods, branching->state.at, problem->instance.items.at[item].kind,
                change);
}

void count_group(GroupBranching *branching, int change) {
    const int run = present_level(branching)->run;
    branching->unfilled.at[run] -= change;
    state_count(&branching->problem->nogoods, branching->state.at,
                branching->problem->instance.kinds + run, change);
}

void assign_group(GroupBranching *branching) {
    const BinCompletion *completion = present_completion(branching);
    completion_assign(completion, completion->picks.object.size, branching->depth + 1,
                      branching->group_of.at);
    count_item(branching, completion->items.at[0], 1);
    for (int i = 0; i < completion->picks.object.size; i++)
        count_item(branching, completion->items.at[completion->picks.object.at[i]], 1);
    count_group(branching, 1);
}

void unassign_group(GroupBranching *branching) {
    for (Element item = 0; item < split_shape(branching)->n; item++) {
        if (branching->group_of.at[item] != branching->depth + 1)
            continue;
        branching->group_of.at[item] = GROUP_NONE;
        count_item(branching, item, -1);
    }
    count_group(branching, -1);
}

void note_solution(GroupBranching *branching) {
    GroupLevel *level = present_level(branching);
    level->has_solution = true;
    level->common = INT32_MAX;
}

bool leave_levels(GroupBranching *branching, int depth, Error *error) {
    while (branching->depth >= depth) {
        const bool has_solution = present_level(branching)->has_solution;
        if (--branching->depth < branching->root)
            return true;
        unassign_group(branching);
        if (has_solution)
            note_solution(branching);
    }
    return present_completion(branching)->level == branching->depth ||
           (ready_completion(branching, error) &&
            completion_start(present_completion(branching), present_level(branching)->places,
                             present_size(branching) - 1, error));
}

bool change_size(GroupBranching *branching, Error *error) {
    const GroupLevel *level = present_level(branching);
    if (find_next_size(branching))
        return start_size(branching, error);
    return (level->has_solution || branching->depth == 0 ||
            state_nogoods_add(&branching->problem->nogoods, branching->state.at, level->known,
                              error)) &&
           leave_levels(branching, branching->depth, error);
}

bool enter_level(GroupBranching *branching, int depth, GroupLevel level, Error *error) {
    ASSERT(depth < split_shape(branching)->k - 1);
    branching->depth = depth;
    level.has_solution = level.ends[0] || level.ends[1];
    level.order = branching->may_change_order ? choose_item_order(branching) : ITEMS_USUAL;
    level.run =
        tries_largest_first(branching, &level) ? split_shape(branching)->group_sizes.count : -1;
    *present_level(branching) = level;
    present_completion(branching)->level = NO_LEVEL;
    if (branching->problem->instance.has_free_sizes)
        open_level_sizes(branching);
    return change_size(branching, error);
}
