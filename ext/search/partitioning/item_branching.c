#include "search/partitioning/item_branching.h"

enum { WORK_PER_PLACING = 4, ITEM_BRANCHING_TURN = 20000 };

static void place_item(ItemBranching *branching, Element item, int change) {
    const Element group = branching->path.at[item];
    const SparseVector column = group_sums_column(&branching->sums, item);
    const int64_t *sums = group_sums_of(&branching->sums, group);
    for (const SparseEntry *entry = column.at; entry < column.at + column.count; entry++) {
        const LinearRow *row = &branching->problem->instance.rows->rows.at[entry->index];
        RowBalance *balance = &branching->rows.at[entry->index];
        const int64_t sum = sums[entry->index];
        const int32_t added = change * entry->coefficient;
        for (int side = 0; side < 2; side++)
            balance->gaps[side] += row_gap(row, side, sum + added) - row_gap(row, side, sum);
        balance->to_come[entry->coefficient < 0] -= entry->coefficient < 0 ? -added : added;
    }
    branching->groups += sums[SUM_OF_SIZES] == 0;
    group_sums_add(&branching->sums, item, group, change);
    branching->groups -= sums[SUM_OF_SIZES] == 0;
}

static Element least_groups(const ItemBranching *branching) {
    return GREATER(branching->groups, branching->model.sizes.low);
}

static bool may_meet_row(const ItemBranching *branching, int32_t index) {
    const LinearRow *row = &branching->problem->instance.rows->rows.at[index];
    const RowBalance *balance = &branching->rows.at[index];
    for (int side = 0; side < 2; side++)
        if (balance->gaps[side] + least_groups(branching) * row_gap(row, side, 0) >
            balance->to_come[side])
            return false;
    return true;
}

/* Room is wasted where not even the lightest item to come would fit. */
static bool may_meet_totals(const ItemBranching *branching) {
    const PartitionProblem *problem = branching->problem;
    const LaterItems *later = &branching->later.at[branching->depth];
    const int64_t capacity = LESSER(problem->capacity, problem->instance.widest);
    int64_t top = -UNITS_CEILING;
    int64_t room = (branching->model.sizes.high - branching->groups) * GREATER(capacity, 0);
    for (Element group = 1; group <= branching->groups; group++) {
        const int64_t total = group_sums_of(&branching->sums, group)[SUM_OF_UNITS];
        top = GREATER(top, total + later->sums.low);
        room += capacity - total >= later->lightest ? capacity - total : 0;
    }
    if (top > capacity || (later->lightest > 0 && room < later->sums.high))
        return false;
    int64_t lacking = 0;
    for (Element group = 1; problem_bounds_spread(problem) && group <= least_groups(branching);
         group++)
        lacking += GREATER(
            top - problem->spreads.high - group_sums_of(&branching->sums, group)[SUM_OF_UNITS], 0);
    return lacking <= later->sums.high;
}

/* A new group must meet every row. */
static bool push_item(Constraint *constraint, const Pick *pick) {
    ItemBranching *branching = (ItemBranching *)constraint;
    WorkClock *clock = branching->problem->clock;
    while (branching->depth > pick->depth)
        place_item(branching, --branching->depth, -1);
    const SparseVector column = group_sums_column(&branching->sums, pick->depth);
    const bool opens_group = pick->element > branching->groups;
    const int32_t rows = opens_group ? branching->sums.row_count : column.count;
    branching->path.at[branching->depth] = pick->element;
    place_item(branching, branching->depth++, 1);
    work_note(clock, WORK_PER_PLACING * (int64_t)(rows + 2 * column.count));
    for (int32_t i = 0; i < rows; i++)
        if (!may_meet_row(branching, opens_group ? i : column.at[i].index))
            return false;
    work_note(clock, WORK_PER_PLACING * (int64_t)least_groups(branching));
    return may_meet_totals(branching);
}

static void list_items_to_come(ItemBranching *branching) {
    const PartitionInstance *instance = &branching->problem->instance;
    LaterItems later = branching->later.at[instance->shape->n] =
        (LaterItems){{0, 0}, UNITS_CEILING};
    memset(branching->rows.at, 0, (size_t)branching->sums.row_count * sizeof *branching->rows.at);
    for (Element item = instance->shape->n - 1; item >= 0; item--) {
        const int64_t units = instance->items.at[item].units;
        const SparseVector column = group_sums_column(&branching->sums, item);
        *(units < 0 ? &later.sums.low : &later.sums.high) += units;
        later.lightest = LESSER(later.lightest, units);
        branching->later.at[item] = later;
        for (const SparseEntry *entry = column.at; entry < column.at + column.count; entry++)
            branching->rows.at[entry->index].to_come[entry->coefficient < 0] +=
                GREATER(entry->coefficient, -entry->coefficient);
    }
}

bool item_branching_start(ItemBranching *branching, const PartitionProblem *problem,
                          const Space *space, Range groups, LexInterval interval, Error *error) {
    static const ConstraintKind kind = {.push = push_item};
    const Element n = space->shape.n;
    branching->base.kind = &kind;
    branching->problem = problem;
    branching->depth = branching->groups = 0;
    branching->model = (Model){.space = space, .sizes = groups};
    constraints_add(&branching->model.pruning, &branching->base);
    if (!group_sums_open(&branching->sums, &problem->instance, groups.high, problem->clock,
                         error) ||
        !RESERVE(branching->rows, branching->sums.row_count, error) ||
        !RESERVE(branching->later, n, error) || !RESERVE(branching->path, n, error) ||
        !object_reserve(&branching->found, n, error))
        return false;
    list_items_to_come(branching);
    return backtracking_start(&branching->backtracking, &branching->model, interval, problem->clock,
                              error);
}

Progress item_branching_advance(ItemBranching *branching, Object *split, Error *error) {
    WorkClock *clock = branching->problem->clock;
    int kept = 0;
    clock->pause_at = clock->spent + ITEM_BRANCHING_TURN;
    const Progress progress =
        backtracking_advance(&branching->backtracking, &branching->found.object, &kept, error);
    if (progress == PROGRESS_FOUND)
        object_copy(split, &branching->found.object);
    return progress;
}

void item_branching_free(ItemBranching *branching) {
    backtracking_free(&branching->backtracking);
    RELEASE(branching->found.memory);
    RELEASE(branching->path);
    RELEASE(branching->sums.cells);
    RELEASE(branching->rows);
    RELEASE(branching->later);
}
