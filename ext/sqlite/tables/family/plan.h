/* What xBestIndex hands to xFilter. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_PLAN_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_PLAN_H

#include "model/model.h"
#include "sqlite/tables/terms.h"

/* idxNum is the number of arguments, up to 31, plus these flags. So EXPLAIN QUERY PLAN shows
 * "2:rgA=" for two arguments, rank >= ? and total = ?. */
enum {
    PLAN_ARGUMENTS = 31,
    PLAN_BY_RANK = 32, /* alone, or among equal totals */
    PLAN_BACKWARDS = 64,
    PLAN_LOWEST = 128,
    PLAN_HIGHEST = 256,
    PLAN_BEST_FIRST = 512, /* the planner saw the name of such an ordering, and kept to one scan */
    PLAN_MAY_SPLIT = 1024  /* into a scan for each row of a row-value IN */
};

/* SQLite checks all but the first 16 values of argv again, in its own way. That does no harm to a
 * list, but would to rank = '5'. So argv has the last few arguments, then a
 * value for each term, and then any other arguments. */
enum { LEADING_ARGUMENTS = 6 };

static inline int first_term_place(int arguments) {
    return LESSER(arguments, LEADING_ARGUMENTS);
}

static inline int argument_place(int index, int arguments, int terms) {
    const int trailing = arguments - first_term_place(arguments);
    return index >= trailing ? index - trailing : LEADING_ARGUMENTS + terms + index;
}

/* Later totals have the letters after TERM_TOTAL, and e1 to e16 the characters from TERM_ELEMENT.
 * rank_terms.h has more codes. */
enum TermColumn {
    TERM_RANK = 'r',
    TERM_VALUE = 'v',
    TERM_SIZE = 's',
    TERM_TOTAL = 'A',
    TERM_ELEMENT = '0'
};

static inline bool term_is_on_element(char column) {
    return column >= TERM_ELEMENT && column < TERM_ELEMENT + BOUNDED_POSITIONS;
}

static inline bool term_is_on_total(char column) {
    return column >= TERM_TOTAL && column < TERM_TOTAL + MAX_WEIGHT_LISTS;
}

#endif
