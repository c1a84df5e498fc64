/* The groupings that meet a model, with no near misses: in rank order, or as a Oracle by spread. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_PARTITIONING_H
#define COMBINATORICS_SEARCH_PARTITIONING_PARTITIONING_H

#include "model/groups.h"
#include "search/best_first/windows.h"
#include "search/partitioning/probing.h"

typedef struct Partitioning {
    Oracle oracle;
    Groups scales;
    Probing tandem;
    bool is_weighed;

    LexInterval interval;
    Object *object;
    WideRange keys; /* that are wanted now */

    bool has_best;
    Wide best_key;   /* of all rows, once a band has been found to hold any */
    bool is_waiting; /* the object is the first of the ties that are about to be asked for */
} Partitioning;

/* Fills in `oracle`, whose keys are empty if there are plainly no rows. With fewer than two groups
 * only that and `scales` may be used. The weights are read if `is_weighed`. */
bool balancer_open(Partitioning *balancer, Model *model, bool is_weighed, WorkClock *clock,
                   Error *error);

/* Empties the keys if no grouping meets the quotas. That shows far sooner without the weights. */
bool balancer_try_quotas(Partitioning *balancer, Error *error);

/* Says where to look and where to write. Both stay borrowed. */
void balancer_direct(Partitioning *balancer, LexInterval interval, Object *object);

/* For all the rows, in rank order. */
bool balancer_start(Partitioning *balancer, Error *error);

/* Takes a short step. */
Progress balancer_advance(Partitioning *balancer, Error *error);

void balancer_free(Partitioning *balancer);

#endif
