/* The members that meet a model, in rank order and with no near misses. They come from a portfolio,
 * and from two short cuts: successors where matches are dense, and a sweep where an ordering by
 * size would search the same sums once for each size. */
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

    /* The solver runs ahead, for the next `wanted` members. */
    size_t wanted;
    bool has_branch_and_cut_end;
    ObjectStore branch_and_cut_end;
    uint64_t segment;
    size_t before_segment; /* how many of the pool it found before that */

    bool is_serving; /* from the pool */
    bool is_last_pool;
    bool has_served;
    bool repeats_last; /* the search has resumed at the last member */
    ObjectStore resumed;

    bool may_sweep;
    int64_t successor_cells; /* that successors would need; 0 if they do not apply, -1 if not yet
                                known */
    bool follows_successors;
    SuccessorTable successors;
} RankOrder;

/* The portfolio is open, and so is the pool. Looks for what the model wants now. */
bool in_order_start(RankOrder *in_order, LexInterval interval, SolutionPool *pool, Object *object,
                    Error *error);

/* Lowers `kept` to how many elements of the object are as they were. It may have moved even on a
 * pause, which comes every few microseconds of finding nothing. */
Progress in_order_advance(RankOrder *in_order, int *kept, Error *error);

/* As backtracking_reject, for a caller with a finer test than the model's. */
bool in_order_reject(RankOrder *in_order, Error *error);

void in_order_free(RankOrder *in_order);

#endif
