/* What xBestIndex hands to xFilter. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_PLAN_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_PLAN_H

#include "search/goal.h"
#include "sqlite/tables/terms.h"

/* idxNum is the number of arguments, plus these flags. In argv the arguments are followed by one
 * value for each term. So EXPLAIN QUERY PLAN shows "2:rgA=" for two arguments, rank >= ? and
 * total = ?. */
enum {
    PLAN_ARGUMENTS = 31,
    PLAN_BY_RANK = 32, /* alone, or among equal totals */
    PLAN_BACKWARDS = 64,
    PLAN_LOWEST = 128,
    PLAN_HIGHEST = 256
};

/* Later totals have the letters after TERM_TOTAL. rank_terms.h has more codes. */
enum TermColumn { TERM_RANK = 'r', TERM_VALUE = 'v', TERM_SIZE = 's', TERM_TOTAL = 'A' };

static inline bool term_is_on_total(char column) {
    return column >= TERM_TOTAL && column < TERM_TOTAL + MAX_MEASURES;
}

#endif
