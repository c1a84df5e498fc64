/* The driver, for the rows of a scan that has constraints or a best-first order. It chooses an
 * oracle, owns the work clock, and holds the only loop that runs until there is a row. */
#ifndef COMBINATORICS_SEARCH_SEARCH_H
#define COMBINATORICS_SEARCH_SEARCH_H

#include "search/anytime.h"
#include "search/first_fail/first_fail.h"
#include "search/generate_and_test.h"
#include "search/partitioning/packing.h"
#include "search/partitioning/partitioning.h"
#include "search/picking.h"
#include "search/sampling.h"

typedef struct Order {
    Sense sense;
    Numeral target;
    bool ties_by_rank; /* must hold even in an ordering that cannot be searched */
    bool is_any;       /* if there is no sense, rows may come in whatever order is quickest */
    bool is_sampled;   /* or they come at random */
    uint64_t seed;
    Effort effort;
} Order;

static inline bool order_follows_rank(const Order *order) {
    return order->sense == SENSE_NONE && !order->is_any && !order->is_sampled;
}

typedef struct Search {
    Scan *scan;
    WorkClock clock;
    Objective objective;
    ObjectStore ends[2];
    SolutionPool pool;
    BestFirst best;
    Anytime anytime;
    bool steps_quickly;
    bool has_row; /* which later rows may have to differ from */
    ObjectStore resumed;

    Oracle *oracle; /* one of these */
    PickingOracle picking;
    Partitioning partitioning;
    FirstFail first_fail;
    Packing packing;
    GenerateAndTest tests;
    Sampler sampler;
} Search;

static inline bool search_can_prune(const Family *family, const Ordering *ordering) {
    return interval_applies(ordering) || family_is_split(family);
}

/* Otherwise the scan alone will do. */
bool search_is_needed(const Model *model, const Order *order);

/* The scan has a selection, and follows. Goes to the first row. */
bool search_start(Search *search, Scan *scan, Model *model, const Order *order, InterruptPoll *poll,
                  Error *error);

bool search_next(Search *search, Error *error);

/* For a row that a search with an effort has given: its `best_possible`, unless it is proved. */
bool search_bound_row(Search *search, const Object *row, bool *is_proved, Total *bound,
                      Error *error);

/* With a successor table, the next row needs no search and cannot fail. */
static inline bool search_can_step_quickly(const Search *search) {
    return search->steps_quickly;
}

static inline void search_step(Search *search) {
    Scan *scan = search->scan;
    const Change change = successors_step(&search->picking.in_order.successors, scan->object);
    scan->is_over = change.from < 0;
    scan_note_move(scan, change.from);
}

void search_free(Search *search);

#endif
