#include "search/partitioning/group_branching.h"

enum { WORK_PER_CANDIDATE = 60, WORK_PER_BOUNDED_ITEM = 12, WORK_PER_FITTED_ITEM = 4 };

bool group_branching_open(GroupBranching *branching, PartitionProblem *problem, Error *error) {
    const Shape *shape = problem->instance.shape;
    const size_t fitting = GREATER(MAX_COMPLETION_BYTES / completion_bytes(&problem->instance), 1);
    branching->problem = problem;
    branching->completion_count = LESSER((int)LESSER(fitting, MAX_OPEN_COMPLETIONS), shape->k - 1);
    for (size_t i = 0; i < branching->completions.capacity; i++) {
        BinCompletion *completion = &branching->completions.at[i];
        subset_sums_free(&completion->backtracking.tables);
        if (i >= (size_t)branching->completion_count) {
            completion_free(completion);
            *completion = (BinCompletion){0};
        }
    }
    if (!RESERVE(branching->orders[ITEMS_USUAL], shape->n, error) ||
        !RESERVE(branching->levels, shape->n, error) /* for any number of groups */ ||
        !RESERVE(branching->group_of, shape->n, error) ||
        !RESERVE(branching->places, shape->n, error) ||
        !RESERVE(branching->unfilled, shape->group_sizes.count, error) ||
        !RESERVE(branching->state, problem->nogoods.cache.key_words, error) ||
        !RESERVE_ZEROED(branching->completions, branching->completion_count - 1, error))
        return false;
    elements_count_up(branching->orders[ITEMS_USUAL].at, shape->n, 0);
    for (int i = 0; i < branching->completion_count; i++) {
        BinCompletion *completion = &branching->completions.at[i];
        completion->instance = &problem->instance;
        completion->clock = problem->clock;
        completion->largest_table =
            shape->k == 2 ? MAX_SPARSE_SUMS
                          : MAX_COMPLETION_SUMS / (uint32_t)branching->completion_count;
    }
    return true;
}

/* ---- Candidates ---- */

static KnownTotals bound_spread(GroupBranching *branching, KnownTotals known) {
    PartitionProblem *problem = branching->problem;
    const int64_t work = WORK_PER_BOUNDED_ITEM * (int64_t)problem->instance.shape->n *
                         (1 + (problem->instance.class_count > 1));
    work_note(problem->clock, work);
    return spread_bound_of(&problem->bound, branching->group_of.at, branching->unfilled.at, known);
}

static bool is_infeasible_prefix(GroupBranching *branching, int picks) {
    const GroupLevel *level = present_level(branching);
    completion_assign(present_completion(branching), picks, GROUP_PARTIAL, branching->group_of.at);
    branching->unfilled.at[level->run]--;
    branching->problem->bound.vacancies = level->size - 1 - picks;
    const KnownTotals known = bound_spread(branching, level->known);
    branching->unfilled.at[level->run]++;
    completion_assign(present_completion(branching), picks, GROUP_NONE, branching->group_of.at);
    return problem_rules_out(branching->problem, known);
}

/* Passes over all candidates that start with so many of the picks. */
static bool skip_candidates(GroupBranching *branching, int length, Error *error) {
    BinCompletion *completion = present_completion(branching);
    const bool has_equivalents = completion->instance->kinds < completion->instance->shape->n / 2;
    if (length == present_size(branching) - 1 && !has_equivalents)
        return true;
    completion_skip_symmetric(completion, length, present_level(branching)->common);
    return completion_start(completion, completion->picks.object.at, length, error);
}

/* Backjumping. The completion weighs this group alone, so if the candidate leaves no good split of
 * the rest, its first few picks may be to blame. Finds the shortest such prefix by galloping back
 * and then bisecting, and skips all that start with it. */
static bool skip_infeasible_prefix(GroupBranching *branching, Error *error) {
    int infeasible = present_completion(branching)->picks.object.size;
    int possible = -1;
    for (int stride = 1; infeasible - possible > 1; stride *= 2) {
        const int probe = infeasible - LESSER(stride, (infeasible - possible) / 2);
        *(is_infeasible_prefix(branching, probe) ? &infeasible : &possible) = probe;
    }
    return skip_candidates(branching, infeasible, error);
}

/* Notes the candidate, and returns its total. */
static int64_t take_candidate(GroupBranching *branching) {
    const PartitionItem *items = branching->problem->instance.items.at;
    const BinCompletion *completion = present_completion(branching);
    const Object *picks = &completion->picks.object;
    GroupLevel *level = present_level(branching);
    Element *places = level->places;
    int64_t total = items[completion->items.at[0]].units;
    for (int i = 0; i < picks->size; i++) {
        if (i < level->common && places[i] != picks->at[i])
            level->common = i;
        places[i] = picks->at[i];
        total += items[completion->items.at[picks->at[i]]].units;
    }
    return total;
}

/* This end of the interval, if the groups so far are still its own. */
static const Object *end_followed(const GroupBranching *branching, int end) {
    const Object *bound = present_level(branching)->ends[end];
    const Element group = branching->depth + 1;
    for (int i = 0; bound && i < bound->size; i++)
        if ((bound->at[i] == group) != (branching->group_of.at[i] == group))
            return NULL;
    return bound;
}

/* The candidate is assigned. Dominance needs the capacity to be the only constraint. */
static bool is_poor_fit(GroupBranching *branching, int64_t total) {
    PartitionProblem *problem = branching->problem;
    const PartitionInstance *instance = &problem->instance;
    const Element others = open_groups(branching) - 1;
    if (!capacity_bound_applies(instance, problem->capacity))
        return false;
    capacity_bound_load(&problem->fit, branching->group_of.at, problem->capacity);
    const int32_t rows = instance->rows ? instance->rows->count : 0;
    return (branching->needs_only_one && !problem_bounds_spread(problem) &&
            rows == (instance->capacity_row != NO_CAPACITY_ROW) &&
            capacity_is_dominated(&problem->fit, present_completion(branching), total, others)) ||
           capacity_least_groups(&problem->fit) > others;
}

static bool try_candidate(GroupBranching *branching, int64_t total, Error *error) {
    const PartitionProblem *problem = branching->problem;
    const GroupLevel *level = present_level(branching);
    assign_group(branching);
    if (is_poor_fit(branching, total)) {
        work_count(problem->clock, "partitioning.poor_fits", 1);
        unassign_group(branching);
        return work_spend(problem->clock, WORK_PER_FITTED_ITEM * (int64_t)split_shape(branching)->n,
                          error);
    }
    const KnownTotals known = bound_spread(branching, known_with(level->known, total));
    const bool is_infeasible = problem_rules_out(problem, known);
    const KnownTotals compared = problem_bounds_spread(problem) ? known : ANY_KNOWN_TOTALS;
    if (is_infeasible || state_nogoods_include(&problem->nogoods, branching->state.at, compared,
                                               problem->spreads.low)) {
        work_count(problem->clock, "partitioning.nogoods", !is_infeasible);
        unassign_group(branching);
        return !is_infeasible || skip_infeasible_prefix(branching, error);
    }
    return enter_level(
        branching, branching->depth + 1,
        (GroupLevel){.places = level->places + present_size(branching),
                     .rest = level->rest - total,
                     .known = known,
                     .possible = spread_bound_totals(&problem->bound),
                     .ends = {end_followed(branching, 0), end_followed(branching, 1)}},
        error);
}

/* Once the last group but one is chosen, the last is what remains, and its model has allowed for
 * that. */
static Progress consider_candidate(GroupBranching *branching, Error *error) {
    const int64_t total = take_candidate(branching);
    const GroupLevel *level = present_level(branching);
    BinCompletion *completion = present_completion(branching);
    const Element size = present_size(branching);
    work_count(completion->clock, "partitioning.nodes", 1);
    bool ok = work_spend(completion->clock, WORK_PER_CANDIDATE + completion->count, error);
    if (ok && level->ceiling != branching->problem->spreads.high)
        ok = want_totals(branching, error) &&
             completion_start(completion, level->places, size - 1, error);
    if (ok && open_groups(branching) == 2) {
        note_solution(branching);
        return PROGRESS_FOUND;
    }
    const int symmetric = completion_symmetric_length(completion, level->common);
    work_count(completion->clock, "partitioning.symmetries", symmetric < size);
    return pause_unless_failed(ok &&
                               (symmetric < size ? skip_candidates(branching, symmetric, error)
                                                 : try_candidate(branching, total, error)));
}

/* A completion that pauses may be under a prefix that is symmetric to a failed one, or that the
 * bounds on the spread rule out. */
static bool check_path(GroupBranching *branching, Error *error) {
    BinCompletion *completion = present_completion(branching);
    const int picks = completion->picks.object.size;
    if (picks == 0)
        return true;
    take_candidate(branching);
    const int symmetric = completion_symmetric_length(completion, present_level(branching)->common);
    if (symmetric <= picks)
        return skip_candidates(branching, symmetric, error);
    return !is_infeasible_prefix(branching, picks) || skip_infeasible_prefix(branching, error);
}

Progress group_branching_advance(GroupBranching *branching, Error *error) {
    if (branching->depth < branching->root)
        return PROGRESS_OVER;
    const Progress progress = completion_advance(present_completion(branching), error);
    if (progress == PROGRESS_FOUND)
        return consider_candidate(branching, error);
    return pause_unless_failed(
        progress != PROGRESS_FAILED &&
        (progress == PROGRESS_OVER ? change_size : check_path)(branching, error));
}

void group_branching_read(const GroupBranching *branching, Object *grouping) {
    const Shape *shape = split_shape(branching);
    grouping->size = shape->n;
    for (Element item = 0; item < shape->n; item++)
        grouping->at[item] = branching->group_of.at[item] ? branching->group_of.at[item] : shape->k;
    completion_assign(present_completion(branching), present_size(branching) - 1, shape->k - 1,
                      grouping->at);
}

/* ---- Starting ---- */

static void unassign_all(GroupBranching *branching) {
    const PartitionProblem *problem = branching->problem;
    const Shape *shape = split_shape(branching);
    branching->root = 0;
    branching->depth = NO_LEVEL;
    memset(branching->group_of.at, 0, (size_t)shape->n * sizeof *branching->group_of.at);
    memset(branching->state.at, 0, problem->nogoods.cache.key_words * sizeof *branching->state.at);
    for (int run = 0; run < shape->group_sizes.count; run++)
        branching->unfilled.at[run] = shape->group_sizes.at[run].copies;
}

static GroupLevel first_level(GroupBranching *branching) {
    GroupLevel level = {branching->places.at, .rest = branching->problem->instance.total};
    unassign_all(branching);
    level.known = bound_spread(branching, NO_KNOWN_TOTALS);
    level.possible = spread_bound_totals(&branching->problem->bound);
    return level;
}

/* Whether a row cannot be met by all groups at once, or a block by the smallest group. */
static bool are_rows_infeasible(const LinearRows *rows, const Shape *shape) {
    for (int32_t i = 0; i < rows->count; i++) {
        const SparseVector entries = rows_row(rows, i);
        int64_t sum = 0;
        for (int32_t j = 0; j < entries.count; j++)
            sum += entries.at[j].coefficient;
        if (divide_down(sum, shape->k) < rows->rows.at[i].allowed.low ||
            divide_up(sum, shape->k) > rows->rows.at[i].allowed.high)
            return true;
    }
    for (const RowBlock *block = rows->blocks; block < rows->blocks + rows->block_count; block++)
        if (block->needed[0] > (int64_t)block->most_mended[0] * shape->group_sizes.at[0].value)
            return true;
    return false;
}

Range64 group_branching_spreads(GroupBranching *branching) {
    const PartitionInstance *instance = &branching->problem->instance;
    const GroupLevel level = first_level(branching);
    if (instance->rows && are_rows_infeasible(instance->rows, instance->shape))
        return NO_RANGE64;
    return (Range64){known_spread(level.known), level.possible.high - level.possible.low};
}

int64_t group_branching_heaviest(GroupBranching *branching) {
    return first_level(branching).known.top;
}

bool group_branching_start(GroupBranching *branching, LexInterval interval, Error *error) {
    const Range64 spreads = branching->problem->spreads;
    GroupLevel level = first_level(branching);
    branching->backwards = interval.backwards;
    level.ends[0] = interval.low;
    level.ends[1] = interval.high;
    return spreads.low > spreads.high || enter_level(branching, 0, level, error);
}

bool group_branching_start_from(GroupBranching *branching, const GroupBranching *other, int depth,
                                Error *error) {
    GroupLevel level = other->levels.at[depth];
    unassign_all(branching);
    for (Element item = 0; item < split_shape(branching)->n; item++) {
        if (other->group_of.at[item] == GROUP_NONE || other->group_of.at[item] > depth)
            continue;
        branching->group_of.at[item] = other->group_of.at[item];
        count_item(branching, item, 1);
    }
    for (branching->depth = 0; branching->depth < depth; branching->depth++) {
        present_level(branching)->run = other->levels.at[branching->depth].run;
        count_group(branching, 1);
    }
    branching->root = depth;
    ASSERT(!branching->backwards);
    level.places = branching->places.at;
    level.ends[0] = level.ends[1] = NULL;
    return enter_level(branching, depth, level, error);
}

void group_branching_free(GroupBranching *branching) {
    for (size_t i = 0; i < branching->completions.capacity; i++)
        completion_free(&branching->completions.at[i]);
    RELEASE(branching->completions);
    for (int i = 0; i < ITEM_ORDER_COUNT; i++)
        RELEASE(branching->orders[i]);
    RELEASE(branching->levels);
    RELEASE(branching->group_of);
    RELEASE(branching->unfilled);
    RELEASE(branching->places);
    RELEASE(branching->state);
}
