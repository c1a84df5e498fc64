/* The groupings that meet a goal, with no near misses: in rank order, or as a Finder by spread. */
#ifndef COMBINATORICS_SEARCH_GROUPS_BALANCER_H
#define COMBINATORICS_SEARCH_GROUPS_BALANCER_H

#include "search/best.h"
#include "search/groups/scales.h"
#include "search/groups/tandem.h"

typedef struct Balancer {
    Finder finder;
    Scales scales;
    Tandem tandem;
    bool is_weighed;

    Course course;
    Object *object;
    Band keys; /* that are wanted now */

    bool has_best;
    Wide best_key;   /* of all rows, once a band has been found to hold any */
    bool is_waiting; /* the object is the first of the ties that are about to be asked for */
} Balancer;

/* Fills in `finder`, whose keys are empty if there are plainly no rows. With fewer than two groups
 * only that and `scales` may be used. The weights are read if `is_weighed`. */
bool balancer_open(Balancer *balancer, Goal *goal, bool is_weighed, Effort *effort,
                   Problem *problem);

/* Empties the keys if no grouping meets the quotas. That shows far sooner without the weights. */
bool balancer_try_quotas(Balancer *balancer, Problem *problem);

/* Says where to look and where to write. Both stay borrowed. */
void balancer_direct(Balancer *balancer, Course course, Object *object);

/* For all the rows, in rank order. */
bool balancer_start(Balancer *balancer, Problem *problem);

/* Takes a short step. */
Progress balancer_advance(Balancer *balancer, Problem *problem);

void balancer_free(Balancer *balancer);

#endif
