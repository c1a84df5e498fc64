/* Odd-set cuts (the blossom inequalities of Edmonds, 1965), separated heuristically.
 *
 * Three players who may each play once can play half a game with both of the others, and branching
 * takes exponential time to learn that an odd group leaves someone over. So add up the packing rows
 * of a set of labels whose limits total an odd number, halve, and round down. That holds for any
 * set; we try those that the relaxation's picks join together. */
#ifndef COMBINATORICS_SEARCH_BRANCH_AND_CUT_ODD_SETS_H
#define COMBINATORICS_SEARCH_BRANCH_AND_CUT_ODD_SETS_H

#include "search/branch_and_cut/cut_pool.h"

/* The labels in a set are joined in a tree, whose root speaks for them all. */
typedef struct OddSet {
    int32_t parent;
    int32_t next; /* round the set */
    int64_t room; /* the picks that its labels can still take */
    double pairs; /* of its labels that the relaxation's picks carry */
} OddSet;

typedef struct OddSets {
    int32_t first_row;  /* the rows before this are the labels' */
    bool apply;         /* some item carries two labels that have limits */
    ARRAY(OddSet) sets; /* by row */
    Elements tallies;   /* by variable; zeros between calls */
} OddSets;

/* The program has all its own rows. */
bool odd_sets_open(OddSets *odd, const IntegerProgram *program, Error *error);

/* Adds rows that the relaxation's solution breaks, if it can find any. */
bool odd_sets_cut(OddSets *odd, Relaxation *relaxation, CutPool *cuts, Error *error);

void odd_sets_free(OddSets *odd);

#endif
