/* Best first by widening windows, a form of iterative deepening on the objective. Members need not
 * be found in the order in which they are reported. So we have an oracle find all whose keys lie in
 * a window next to the best still unreported, sort them, report them, and take the next window.
 * Windows widen as the reader goes on. A key with too many ties for the solution pool is streamed
 * by itself, in rank order. */
#ifndef COMBINATORICS_SEARCH_BEST_FIRST_WINDOWS_H
#define COMBINATORICS_SEARCH_BEST_FIRST_WINDOWS_H

#include "search/best_first/oracle.h"

typedef enum WindowStage { WINDOW_FILLING, WINDOW_SERVING, WINDOW_STREAMING_TIES } WindowStage;

typedef struct BestFirst {
    Oracle *oracle;
    WindowStage stage;
    Wide next_key; /* all before it are reported or in the pool */
    double width;
    int64_t spent_before; /* the present window */
    int64_t last_work;
    uint64_t reported;
    bool has_many_ties; /* at `next_key` */
    bool has_cutoff;
    Wide cutoff; /* a window that begins no later than this key ends there */
} BestFirst;

/* The oracle is open, and has an objective. */
void best_first_start(BestFirst *best, Oracle *oracle);

/* For when enough members are known to have keys no higher. It changes no row. */
bool best_first_cut_off(BestFirst *best, Wide key, Error *error);

/* Otherwise all that is yet to be reported has at least `next_key`. */
static inline bool best_first_has_rows_waiting(const BestFirst *best) {
    const SolutionPool *pool = best->oracle->query.pool;
    return best->stage == WINDOW_SERVING && pool->served < pool->count;
}

/* Takes a short step. `kept` is as for an oracle. */
Progress best_first_advance(BestFirst *best, int *kept, Error *error);

#endif
