/* Feasibility probing. A method that prunes little may take for ever to learn that no member meets
 * the model. So until it finds one, a search in lex order takes turns with it, in case that can
 * show that there is none. The probe's own finds are never reported. */
#ifndef COMBINATORICS_SEARCH_FEASIBILITY_PROBE_H
#define COMBINATORICS_SEARCH_FEASIBILITY_PROBE_H

#include "search/best_first/oracle.h"

typedef struct FeasibilityProbe {
    Oracle *oracle; /* the owner's to set, with its kind; NULL once there is no need */
    bool is_started;
    int64_t spent;
    ObjectStore found;
} FeasibilityProbe;

/* Gives it about as much work in all as its owner has `wasted`. Says PROGRESS_OVER if no member
 * meets the model, and never PROGRESS_FOUND. */
Progress probe_run(FeasibilityProbe *probe, const Query *query, int64_t wasted, Error *error);

#endif
