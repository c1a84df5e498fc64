/* Multiway number partitioning: the oracle for splits into two groups or more. It tests each find
 * exactly, so it has no near misses. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_PARTITIONING_H
#define COMBINATORICS_SEARCH_PARTITIONING_PARTITIONING_H

#include "search/best_first/oracle.h"
#include "search/partitioning/probing.h"

typedef struct Partitioning {
    Oracle base;
    Objective spread; /* which also serves bounds on it, when there is no objective */
    Probing probing;
    bool is_weighed;
    bool is_checking_rows; /* without the weights, which shows far sooner if no split meets them */
    WideRange keys;        /* that are wanted now */

    bool has_best;
    Wide best_key;   /* of all rows, once a window has been found to hold any */
    bool is_waiting; /* the object is the first of the ties that are about to be asked for */

    bool takes_any;    /* the owner's to set, if the first row may come out of turn */
    ObjectStore first; /* that row; of size 0 until there is one */
    Elements numbers;
} Partitioning;

extern const OracleKind partitioning_kind;

void partitioning_free(Partitioning *partitioning);

#endif
