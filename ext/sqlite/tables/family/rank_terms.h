/* Bounds on `rank`, and the jump on `value`. Bounds arrive without affinity and in any type, and
 * SQLite does not check them again unless they have a collation of their own. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_RANK_TERMS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_RANK_TERMS_H

#include "sqlite/tables/family/cursor.h"
#include "sqlite/tables/family/plan.h"

/* More codes for a term's column, beside those of TermColumn. A collation other than bigint
 * matters only between text and a big rank. */
enum {
    TERM_RANK_SPELLED = 'b',  /* equality under BINARY or NOCASE */
    TERM_RANK_PADDED = 'p',   /* equality under RTRIM, which SQLite checks again */
    TERM_RANK_COLLATED = 'c', /* any other comparison, which SQLite checks again */
    TERM_SEED_AGAIN = '!'     /* a second evaluation of the last argument */
};

bool apply_rank_term(Cursor *cursor, Term term, Error *error);

#endif
