/* The rows of a scan that has a model or a best-first order: picks a method, and leads the scan. */
#ifndef COMBINATORICS_SEARCH_SEARCH_H
#define COMBINATORICS_SEARCH_SEARCH_H

#include "search/generate_and_test.h"
#include "search/picks.h"

typedef struct Order {
    Sense sense;
    Numeral target;
    bool ties_by_rank; /* must hold even in an ordering that cannot be searched */
} Order;

typedef enum Method { METHOD_SIFTING, METHOD_MATCHING, METHOD_DEALING, METHOD_BEST_FIRST } Method;

typedef struct Search {
    Scan *scan;
    Method method;
    WorkClock clock;
    ObjectStore ends[2];
    RankOrder in_order;
    SolutionPool pool;
    GenerateAndTest sieve;
    Objective objective;
    Picks picks;
    Partitioning balancer;
    BestFirst best;
} Search;

static inline bool search_can_prune(const Family *family, const Ordering *ordering) {
    return interval_applies(ordering) || family_has_spread(family);
}

/* Otherwise the scan alone will do. */
bool search_is_needed(const Model *model, const Order *order);

/* The scan has a selection, and follows. Goes to the first row. */
bool search_start(Search *search, Scan *scan, Model *model, const Order *order, InterruptPoll *poll,
                  Error *error);

bool search_next(Search *search, Error *error);

static inline bool search_can_step_quickly(const Search *search) {
    return search->method == METHOD_MATCHING && search->in_order.follows_successors;
}

static inline void search_step(Search *search) {
    Scan *scan = search->scan;
    const Change change = successors_step(&search->in_order.successors, scan->object);
    scan->is_over = change.from < 0;
    scan_note_move(scan, change.from);
}

void search_free(Search *search);

#endif
