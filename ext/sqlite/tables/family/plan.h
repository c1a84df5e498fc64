/* What xBestIndex hands to xFilter. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_PLAN_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_PLAN_H

#include "sqlite/tables/terms.h"

/* A plan. idxNum is the number of arguments, plus PLAN_BACKWARDS. In argv the arguments are
 * followed by one value for each term, and idxStr has two characters for each: a column and a
 * relation. So EXPLAIN QUERY PLAN shows "2:rgt=" for two arguments, rank >= ? and total = ?. */
enum { PLAN_BACKWARDS = 8 };

enum TermColumn { TERM_RANK = 'r', TERM_VALUE = 'v', TERM_SIZE = 's', TERM_TOTAL = 't' };

#endif
