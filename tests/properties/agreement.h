/* Every way of reaching a row must give the same row. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_AGREEMENT_H
#define COMBINATORICS_TESTS_PROPERTIES_AGREEMENT_H

#include "properties/spelling.h"

/* Members of consecutive ranks: a whole family, or a window on a vast one. */
typedef struct Run {
    Words members;
    mpz_srcptr first_rank;
    bool is_whole;
    const Word *before; /* the member before the first; NULL at rank 0 */
} Run;

/* Scans and seeks in both directions, jumps to values, and every column. */
void check_table_agrees(const Subject *subject, const Run *run);

/* Just one scan of every column, for when each statement is slow to start. */
void check_scan_agrees(const Subject *subject, const Run *run);

/* rank, unrank, next and prev. */
void check_functions_agree(const Subject *subject, const Run *run);

/* The count, and that nothing has a rank beyond it. */
void check_count(const Subject *subject, const mpz_t count);

/* That the model puts each before the next, with no more change than the ordering allows. */
void check_succession(const Subject *subject, Words members);

#endif
