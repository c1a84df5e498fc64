/* Clique merging (Achterberg and others, 2020). Rows that forbid one pair of items each give a weak
 * relaxation, which takes half of every item. Where several items all conflict, one row can allow
 * one pick among them all. We grow such cliques greedily, until every pair is in one. */
#ifndef COMBINATORICS_MODEL_CLIQUE_MERGING_H
#define COMBINATORICS_MODEL_CLIQUE_MERGING_H

#include "model/linear_rows.h"

typedef struct CliqueCandidate {
    int32_t conflicts; /* with so many of the clique's first members; -1 for a member */
    int32_t gain;      /* how many of those pairs no clique holds yet */
} CliqueCandidate;

typedef struct CliqueCover {
    const LinearRows *rows;
    ARRAY(bool) is_covered;            /* by row */
    ARRAY(CliqueCandidate) candidates; /* by item; zeros between cliques */
    ARRAY(SparseEntry) members;
    int64_t spare_entries; /* by which the cliques so far are smaller than their pairs */
    int64_t work;
} CliqueCover;

/* The row to write for this one: itself, a clique that holds it, or none (`at` is NULL) because an
 * earlier clique does. Together they have no more entries than the rows. The cover starts zeroed
 * but for `rows`. */
bool cliques_merge_row(CliqueCover *cover, int32_t row, SparseVector *merged, Error *error);

void cliques_free(CliqueCover *cover);

#endif
