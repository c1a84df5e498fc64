#include "sqlite/tables/slots.h"

/* Far above any real plan. Before 3.47 each branch of an OR is planned without the arguments, and
 * an error here would fail the whole statement; so the error waits for xFilter. */
#define PROHIBITIVE_COST 1e100

int slots_plan(sqlite3_index_info *info, Slots slots, int *count, int *constraints) {
    int found[MAX_SLOTS];
    uint64_t usable = 0;
    uint64_t present = 0;
    for (int i = info->nConstraint - 1; i >= 0; i--) {
        const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
        const int slot = constraint->iColumn - slots.first_column;
        if (constraint->op != SQLITE_INDEX_CONSTRAINT_EQ || slot < 0 || slot >= slots.declared)
            continue;
        present |= UINT64_C(1) << slot;
        if (constraint->usable) {
            usable |= UINT64_C(1) << slot;
            found[slot] = i;
        }
    }
    if (usable != present) /* another join order will supply it */
        return SQLITE_CONSTRAINT;

    const bool has_gap = present & (present + 1);
    for (*count = 0; !has_gap && present >> *count; ++*count) {
        info->aConstraintUsage[found[*count]].argvIndex = *count + 1;
        info->aConstraintUsage[found[*count]].omit = 1;
        if (constraints)
            constraints[*count] = found[*count];
    }
    if (*count < slots.required) {
        info->estimatedCost = PROHIBITIVE_COST;
        info->estimatedRows = INT64_MAX;
    }
    return SQLITE_OK;
}

bool slots_read(sqlite3_value **argv, int count, Argument *arguments, bool *has_null,
                Error *error) {
    *has_null = false;
    for (int i = 0; i < count; i++) {
        if (!argument_read(argv[i], &arguments[i], error))
            return false;
        *has_null |= arguments[i].type == SQLITE_NULL;
    }
    return true;
}
