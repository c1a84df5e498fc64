/* Anytime search: the exact best-first search and the improvement loop take turns, and share their
 * incumbents. The exact search reports each row that it proves, and looks no further than the
 * incumbents that are wanted. If an effort runs out, those incumbents are the remaining rows. */
#ifndef COMBINATORICS_SEARCH_ANYTIME_H
#define COMBINATORICS_SEARCH_ANYTIME_H

#include "core/work_meter.h"
#include "search/best_first/windows.h"
#include "search/heuristics/improvement.h"

/* What a call says of how long to search. */
typedef struct Effort {
    bool is_set;
    double seconds;
    uint64_t rows; /* that are wanted, or UINT64_MAX or 0 if that is not known */
} Effort;

typedef enum AnytimeStage {
    ANYTIME_EXACT,     /* alone so far */
    ANYTIME_BOTH,      /* in turns */
    ANYTIME_REPORTING, /* the incumbents, since nothing more is searched */
} AnytimeStage;

typedef struct Anytime {
    BestFirst *best;
    Effort effort;
    int64_t budget; /* of work */
    AnytimeStage stage;
    WorkMeter exact_meter;
    WorkMeter loop_meter;
    int64_t turn_end; /* of the exact search, on its meter */

    Improvement loop;
    Incumbents incumbents;
    Incumbents chosen; /* from those, when rows must differ from each other */
    uint64_t rows_left;

    Wide bound; /* no member that the exact search has yet to report has a lower key */
} Anytime;

/* Returns the poll for the exact search's clock. */
InterruptPoll *anytime_open(Anytime *anytime, Effort effort, InterruptPoll *host);

/* `best` is started. `kind` may be NULL. */
void anytime_start(Anytime *anytime, BestFirst *best, const NeighbourhoodKind *kind);

/* As best_first_advance. */
Progress anytime_advance(Anytime *anytime, int *kept, Error *error);

/* For when the search has stopped, and no row is left to show for it. */
bool anytime_fail(const Anytime *anytime, Error *error);

void anytime_free(Anytime *anytime);

#endif
