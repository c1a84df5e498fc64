/* Which ORDER BY clauses a family's table serves itself. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_ORDER_PLAN_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_ORDER_PLAN_H

#include "sqlite/tables/family/schema.h"

/* What the planner can see of a call's ordering, even when other arguments are not literals. */
typedef enum SeenOrdering {
    SEEN_NOTHING_SPECIAL,
    SEEN_BEST_FIRST,
    SEEN_UNSEARCHABLE,
    SEEN_TOO_LITTLE /* an argument that is not a literal may name a best-first ordering */
} SeenOrdering;

/* `constraints` says where each of the `count` arguments is in aConstraint. */
SeenOrdering see_ordering(const Family *family, sqlite3_index_info *info, const int *constraints,
                          int count);

/* Sets orderByConsumed, and returns the flags for idxNum. */
int plan_order(const Table *table, SeenOrdering seen, bool bounds_rank, sqlite3_index_info *info);

#endif
