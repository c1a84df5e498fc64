/* An append-only table of Numbers, packed into the host's memory. GMP aborts when it cannot
 * allocate, so the only large collection of numbers is kept out of its hands. */
#ifndef COMBINATORICS_CORE_NUMBER_TABLE_H
#define COMBINATORICS_CORE_NUMBER_TABLE_H

#include "core/memory.h"
#include "core/number/number.h"

typedef struct NumberTable {
    ARRAY(uint32_t) starts; /* cell i is limbs starts[i] up to starts[i + 1] */
    ARRAY(mp_limb_t) limbs;
    size_t count;
} NumberTable;

/* What a table will need, added up before anything is allocated. */
typedef struct TablePlan {
    double cells;
    double words;
} TablePlan;

/* Adds cells of at most `bits` bits. Returns false once the plan is past MAX_TABLE_BYTES. */
bool table_plan_add(TablePlan *plan, double cells, double bits);

/* Empties the table and makes room for the plan, or refuses it. */
bool number_table_open(NumberTable *table, const TablePlan *plan, Error *error);

bool number_table_append(NumberTable *table, const Number *value, Error *error);

/* A read-only view of a cell, held in `view`, until the table next changes. Needs no freeing. */
const Number *number_table_view(const NumberTable *table, size_t cell, Number *view);
#define TABLE_CELL(table, cell) number_table_view(table, cell, &(Number){0})

size_t number_table_bytes(const NumberTable *table);
void number_table_free(NumberTable *table);

#endif
