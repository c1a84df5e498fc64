#include "search/branch_and_cut/parallel_columns.h"

#include "core/hash.h"
#include "core/number/divisors.h"

#include <stdlib.h>

enum {
    COLUMNS_PER_CLASS = 2,
    WIDEST_AGGREGATE = 1 << 28,
    WORK_PER_HASHED_ENTRY = 8,
    WORK_PER_REWRITTEN_ENTRY = 30,
    NO_COLUMN = SIZE_VARIABLE
};

/* A column is `multiple` times the least whole vector in its direction. */
typedef struct ParallelColumn {
    int64_t multiple;
    int32_t leader; /* the first of its class */
    int32_t next;   /* in its class, or NO_COLUMN */

    /* For a leader. */
    int32_t aggregate; /* or NO_COLUMN */
    int64_t divisor;   /* of the class's multiples */
    Element most;      /* of the aggregate, which counts in those divisors */
    bool counts_picks; /* since the multiples are equal */
} ParallelColumn;

typedef struct ColumnClasses {
    const IntegerProgram *program;
    int32_t ignored_row;
    ARRAY(ParallelColumn) columns;
    Elements leaders; /* a hash table, with linear probing */
    int32_t aggregate_count;
} ColumnClasses;

/* The ignored row is the first, and so the last of a column's links. */
static bool is_column_end(const ColumnClasses *classes, int32_t link) {
    return link == NO_LINK || classes->program->links.at[link].row == classes->ignored_row;
}

static int64_t direction_at(const ColumnClasses *classes, int32_t variable, int32_t link) {
    const int64_t coefficient = (int64_t)classes->program->links.at[link].coefficient;
    const int64_t multiple = classes->columns.at[variable].multiple;
    return multiple == 1 ? coefficient : coefficient / multiple;
}

/* Sets its multiple. */
static uint64_t hash_direction(ColumnClasses *classes, int32_t variable) {
    const Link *links = classes->program->links.at;
    const int32_t first = classes->program->variables.at[variable].first_link;
    uint64_t divisor = 0;
    uint64_t hash = 0;
    for (int32_t i = first; divisor != 1 && !is_column_end(classes, i); i = links[i].next)
        divisor = gcd_of(divisor, (uint64_t)llabs((int64_t)links[i].coefficient));
    classes->columns.at[variable] =
        (ParallelColumn){(int64_t)GREATER(divisor, 1), .leader = variable};
    for (int32_t i = first; !is_column_end(classes, i); i = links[i].next)
        hash = hash_word(hash_word(hash + (uint64_t)links[i].row + 1) ^
                         (uint64_t)direction_at(classes, variable, i));
    return hash;
}

static bool are_parallel(const ColumnClasses *classes, int32_t a, int32_t b) {
    const Link *links = classes->program->links.at;
    int32_t i = classes->program->variables.at[a].first_link;
    int32_t j = classes->program->variables.at[b].first_link;
    for (; !is_column_end(classes, i) && !is_column_end(classes, j);
         i = links[i].next, j = links[j].next)
        if (links[i].row != links[j].row ||
            direction_at(classes, a, i) != direction_at(classes, b, j))
            return false;
    return is_column_end(classes, i) && is_column_end(classes, j);
}

/* Returns whether there are few enough. The table has a slot for each variable. */
static bool find_parallel_classes(ColumnClasses *classes) {
    const int32_t count = classes->program->variable_count;
    ParallelColumn *columns = classes->columns.at;
    Element *leaders = classes->leaders.at;
    int32_t class_count = 0;
    columns[SIZE_VARIABLE] = (ParallelColumn){.multiple = 1};
    for (int32_t variable = SIZE_VARIABLE + 1; variable < count; variable++) {
        int32_t slot = hash_below(hash_direction(classes, variable), count);
        while (leaders[slot] != NO_COLUMN && !are_parallel(classes, leaders[slot], variable))
            slot = slot + 1 == count ? 0 : slot + 1;
        if (leaders[slot] != NO_COLUMN) {
            columns[variable].leader = leaders[slot];
            columns[variable].next = columns[leaders[slot]].next;
            columns[leaders[slot]].next = variable;
        } else if (++class_count * COLUMNS_PER_CLASS < count) {
            leaders[slot] = variable;
        } else {
            return false;
        }
    }
    return true;
}

/* Numbers an aggregate for the class, unless it has one column or would be too wide. */
static void plan_aggregate(ColumnClasses *classes, int32_t first) {
    const IntegerProgram *program = classes->program;
    const ParallelColumn *columns = classes->columns.at;
    ParallelColumn *leader = &classes->columns.at[first];
    int64_t most = 0;
    for (int32_t i = first; i != NO_COLUMN; i = columns[i].next)
        leader->divisor = (int64_t)gcd_of((uint64_t)columns[i].multiple, (uint64_t)leader->divisor);
    leader->counts_picks = true;
    for (int32_t i = first; i != NO_COLUMN && most < WIDEST_AGGREGATE; i = columns[i].next) {
        most += LESSER(columns[i].multiple / leader->divisor, WIDEST_AGGREGATE) *
                GREATER(program->variables.at[i].bounds.high, 1);
        leader->counts_picks &= columns[i].multiple == leader->divisor;
    }
    if (leader->next == NO_COLUMN || most >= WIDEST_AGGREGATE)
        return;
    leader->most = (Element)most;
    leader->aggregate = program->variable_count + classes->aggregate_count++;
}

static bool copy_row(const ColumnClasses *classes, int32_t index, IntegerProgram *merged,
                     Error *error) {
    const Row *row = &classes->program->rows.at[index];
    const RowEntry *entry = classes->program->entries.at + row->first_entry;
    bool ok = program_add_row(merged, row->allowed, row->is_cardinality, error);
    for (const RowEntry *end = entry + row->entry_count; ok && entry < end; entry++) {
        const ParallelColumn *column = &classes->columns.at[entry->variable];
        const ParallelColumn *leader = &classes->columns.at[column->leader];
        if (leader->aggregate == NO_COLUMN ||
            (index == classes->ignored_row && !leader->counts_picks))
            ok = program_add_entry(merged, entry->variable, entry->coefficient, error);
        else if (column == leader)
            ok =
                program_add_entry(merged, leader->aggregate,
                                  entry->coefficient / (leader->multiple / leader->divisor), error);
    }
    return ok;
}

static bool add_aggregate_row(const ColumnClasses *classes, int32_t first, IntegerProgram *merged,
                              Error *error) {
    const ParallelColumn *columns = classes->columns.at;
    if (!program_add_row(merged, (Range64){0, 0}, false, error))
        return false;
    merged->rows.at[merged->row_count - 1].is_only_propagated = true;
    for (int32_t i = first; i != NO_COLUMN; i = columns[i].next)
        if (!program_add_entry(merged, i, columns[i].multiple / columns[first].divisor, error))
            return false;
    return program_add_entry(merged, columns[first].aggregate, -1, error);
}

static bool write_merged(ColumnClasses *classes, IntegerProgram *merged, Error *error) {
    const IntegerProgram *program = classes->program;
    const ParallelColumn *columns = classes->columns.at;
    for (int32_t i = SIZE_VARIABLE + 1; i < program->variable_count; i++)
        if (columns[i].leader == i)
            plan_aggregate(classes, i);
    bool ok = program_open(merged, program->variable_count + classes->aggregate_count, error);
    for (int32_t i = 0; ok && i < program->variable_count; i++) {
        program_set_bounds(merged, i, program->variables.at[i].bounds);
        if (columns[i].aggregate != NO_COLUMN)
            program_set_bounds(merged, columns[i].aggregate, (Range){0, columns[i].most});
    }
    for (int32_t row = 0; ok && row < program->row_count; row++)
        ok = copy_row(classes, row, merged, error);
    for (int32_t i = 0; ok && i < program->variable_count; i++)
        ok = columns[i].aggregate == NO_COLUMN || add_aggregate_row(classes, i, merged, error);
    return ok;
}

/* If any size will do, the size's row need not tell multiples apart. */
bool merge_parallel_columns(const Encoding *encoding, WorkClock *clock, Error *error) {
    IntegerProgram *program = encoding->program;
    const bool is_any_size = encoding->axes == 1 && encoding->sizes.low == 0 &&
                             encoding->sizes.high == program->variable_count - 1;
    ColumnClasses classes = {program, .ignored_row = is_any_size ? SIZE_ROW : NO_ROW};
    IntegerProgram spare = {0};
    bool ok = RESERVE(classes.columns, program->variable_count, error) &&
              RESERVE_ZEROED(classes.leaders, program->variable_count, error) &&
              work_spend(clock, WORK_PER_HASHED_ENTRY * (int64_t)program->entry_count, error);
    if (ok && classes.columns.at && classes.leaders.at && find_parallel_classes(&classes)) {
        spare = *program;
        *program = (IntegerProgram){0};
        classes.program = &spare;
        ok = work_spend(clock, WORK_PER_REWRITTEN_ENTRY * (int64_t)spare.entry_count, error) &&
             write_merged(&classes, program, error);
        work_count(clock, "presolve.aggregates", classes.aggregate_count);
    }
    program_free(&spare);
    RELEASE(classes.columns);
    RELEASE(classes.leaders);
    return ok;
}
