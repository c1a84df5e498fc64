#include "search/heuristics/split_state.h"

enum { WORK_PER_TRIED_ITEM = 3, WORK_PER_TRIED_ENTRY = 2 };

/* Less than any real violation, and more than rounding adds up to. */
#define NO_VIOLATION 1e-10

static double row_violation(const LinearRow *row, int64_t sum) {
    return (double)(row_gap(row, 0, sum) + row_gap(row, 1, sum));
}

bool split_state_clear(SplitState *split, Element count, Element most, WorkClock *clock,
                       Error *error) {
    if (!group_sums_open(&split->sums, &split->instance, most, clock, error) ||
        !RESERVE(split->groups, most, error) ||
        !RESERVE(split->next, split->instance.shape->n, error))
        return false;
    split->count = count;
    double violation = 0;
    for (int32_t i = 0; i < split->sums.row_count; i++)
        violation += row_violation(&split->instance.rows->rows.at[i], 0) /
                     split->instance.rows->rows.at[i].largest;
    for (Element group = 1; group <= most; group++)
        split->groups.at[group] = (GroupState){NO_ITEM, violation, 1};
    return true;
}

double split_try(SplitState *split, Element item, Element group, int change) {
    const SparseVector column = group_sums_column(&split->sums, item);
    int64_t *sums = group_sums_of(&split->sums, group);
    double rise = 0;
    for (const SparseEntry *entry = column.at; entry < column.at + column.count; entry++) {
        const LinearRow *row = &split->instance.rows->rows.at[entry->index];
        const double before = row_violation(row, sums[entry->index]);
        rise += (row_violation(row, sums[entry->index] += change * entry->coefficient) - before) /
                row->largest;
    }
    split->work += WORK_PER_TRIED_ITEM + WORK_PER_TRIED_ENTRY * (int64_t)column.count;
    return rise;
}

static void change_group(SplitState *split, Element item, Element group, int change) {
    int64_t *sums = group_sums_of(&split->sums, group);
    double *violation = &split->groups.at[group].violation;
    *violation += split_try(split, item, group, change);
    *violation = *violation < NO_VIOLATION ? 0 : *violation;
    sums[SUM_OF_SIZES] += change;
    sums[SUM_OF_UNITS] += change * split->instance.items.at[item].units;
}

void split_add(SplitState *split, Element item, Element group) {
    split->next.at[item] = split->groups.at[group].first;
    split->groups.at[group].first = item;
    change_group(split, item, group, 1);
}

void split_remove(SplitState *split, Element item, Element group) {
    Element *link = &split->groups.at[group].first;
    for (; *link != item; split->work++)
        link = &split->next.at[*link];
    *link = split->next.at[item];
    change_group(split, item, group, -1);
}

void split_write(const SplitState *split, Object *object, Element *numbers) {
    object->size = split->instance.shape->n;
    for (Element group = 1; group <= split->count; group++)
        for (Element item = split->groups.at[group].first; item != NO_ITEM;
             item = split->next.at[item])
            object->at[item] = group;
    blocks_renumber(object, NULL, numbers);
}

void split_state_free(SplitState *split) {
    RELEASE(split->instance.items);
    RELEASE(split->instance.by_weight);
    RELEASE(split->groups);
    RELEASE(split->sums.cells);
    RELEASE(split->next);
}
