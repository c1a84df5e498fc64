/* The cost of a best-first plan, which steers SQLite's choice of join order.
 *
 * The order of the rows survives only in one scan, outside every table that has several rows. A
 * table whose column we take as a term must be outside ours. SQLite offers us all terms, and then
 * those of each other table alone, and multiplies each plan's cost by the rows outside it. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_JOIN_ORDER_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_JOIN_ORDER_H

#include "sqlite/tables/family/schema.h"

typedef struct BestFirstCall {
    bool is_literal; /* so no other table supplies an argument */
    bool is_brief;   /* the whole family is known to be quick to read */
    bool may_split;  /* a term may make SQLite scan it more than once */
} BestFirstCall;

/* Sets the estimates of a plan whose terms have been taken. */
void price_best_first(Table *table, sqlite3_index_info *info, BestFirstCall call);

#endif
