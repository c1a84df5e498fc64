/* Enumeration in rank order of the members that meet a model, with no near misses. Backtracking
 * gives them in order. Branch and cut does not, so it runs ahead for the next few, which are
 * sorted. There are two short cuts: a successor table where matches are dense, and one sweep over
 * all sizes where an ordering by size would search the same sums once for each size. */
#ifndef COMBINATORICS_SEARCH_RANK_ORDER_H
#define COMBINATORICS_SEARCH_RANK_ORDER_H

#include "search/backtracking/successor_table.h"
#include "search/best_first/solution_pool.h"
#include "search/portfolio.h"

typedef struct RankOrder {
    Portfolio portfolio;
    SolutionPool *pool;
    LexInterval interval;
    Object *object; /* the last member passed, if `portfolio.position` is set */
    int64_t spent_before;
    int64_t finds;

    /* Branch and cut runs ahead, for the next `wanted` members. */
    size_t wanted;
    bool has_tree_end;
    ObjectStore tree_end;
    uint64_t segment;
    size_t before_segment; /* how many of the pool it found before that */

    bool is_serving; /* from the pool */
    bool is_last_pool;
    bool has_served;
    bool repeats_last; /* backtracking has resumed at the last member */
    ObjectStore resumed;

    bool may_sweep;
    bool is_sweeping;
    int64_t successor_cells; /* that a successor table would need; 0 if it does not apply, -1 if not
                                yet known */
    bool follows_successors;
    SuccessorTable successors;
} RankOrder;

/* The portfolio is open, and so is the pool. Looks for what the model wants now. */
bool rank_order_start(RankOrder *in_order, LexInterval interval, SolutionPool *pool, Object *object,
                      Error *error);

/* Lowers `kept` to how many elements of the object are as they were. It may have moved even on a
 * pause, which comes every few microseconds of finding nothing. */
Progress rank_order_advance(RankOrder *in_order, int *kept, Error *error);

/* As backtracking_reject, for a caller with a finer test than the model's. */
bool rank_order_reject(RankOrder *in_order, Error *error);

void rank_order_free(RankOrder *in_order);

#endif
