/* Finds picks by their objective, with a portfolio for each band. */
#ifndef COMBINATORICS_SEARCH_PICKS_H
#define COMBINATORICS_SEARCH_PICKS_H

#include "model/objective.h"
#include "search/best_first/windows.h"
#include "search/rank_order.h"

typedef struct Picks {
    Oracle oracle;
    const Objective *objective;
    RankOrder *in_order;
    SolutionPool *pool;
    LexInterval interval;
    Object *object; /* the caller's, which is overwritten while gathering */
    Wide tied_key;
} Picks;

/* The model is ready and not hopeless. Opens the matcher's portfolio. */
bool picks_open(Picks *picks, const Objective *objective, RankOrder *in_order, SolutionPool *pool,
                LexInterval interval, Object *object, Error *error);

#endif
