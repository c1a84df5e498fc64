/* Cuts for tours.
 *
 * - Subtour elimination: each node must be joined to the depot. A maximum flow through the
 *   relaxation's solution finds a set that is not.
 * - Precedence (Balas, Fischetti and Pulleyblank, 1995): the same, for a path that has to avoid the
 *   nodes which must come earlier or later.
 * - Blossoms (Edmonds, 1965), for edges: a component of the fractional edges that an odd number of
 *   whole edges leave. */
#ifndef COMBINATORICS_TOUR_CUTS_H
#define COMBINATORICS_TOUR_CUTS_H

#include "model/encoding.h"
#include "search/branch_and_cut/cut_pool.h"

/* Two of these, side by side, stand for a variable that is not 0: one in each direction. */
typedef struct FlowArc {
    Element to;
    int32_t next; /* out of the same node */
    int32_t variable;
    double capacity;
    double residual;
} FlowArc;

typedef struct FlowNode {
    int32_t first_arc;
    int32_t entered_by; /* in the last search */
    bool is_reached;    /* by that search */
    bool is_avoided;
    bool is_done; /* no search need start here again in this round */
} FlowNode;

typedef struct TourCuts {
    const Encoding *tour;
    Relaxation *relaxation;
    CutPool *pool;
    ARRAY(FlowArc) arcs;
    int32_t arc_count;
    ARRAY(FlowNode) nodes;
    Elements queue;
} TourCuts;

/* Adds rows that the relaxation's solution breaks, if it can find any. */
bool tour_cuts_add(TourCuts *cuts, const Encoding *tour, Relaxation *relaxation, CutPool *pool,
                   WorkClock *clock, Error *error);

void tour_cuts_free(TourCuts *cuts);

#endif
