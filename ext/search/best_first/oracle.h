/* The one interface of the search methods. An oracle finds the members that meet a model, either in
 * rank order or all those whose keys lie in a window. It only ever takes a short step, so that the
 * driver can stop at any point. */
#ifndef COMBINATORICS_SEARCH_BEST_FIRST_ORACLE_H
#define COMBINATORICS_SEARCH_BEST_FIRST_ORACLE_H

#include "model/objective.h"
#include "search/best_first/solution_pool.h"

/* What is asked. The driver owns all of it. */
typedef struct Query {
    Model *model;
    const Objective *objective; /* or NULL; then the model is not yet ready */
    LexInterval interval;
    Object *object; /* where members are written; also working room while a window fills */
    SolutionPool *pool;
    WorkClock *clock;
} Query;

/* The first member of the structure of each kind. */
typedef struct Oracle {
    const struct OracleKind *kind;
    Query query;
    KeyEstimate estimate; /* set if there is an objective; a search may narrow its keys */
    size_t least_wanted;  /* so many members of a window cost about as much as one */
} Oracle;

typedef struct OracleKind {
    /* `query` is set. May find the model infeasible, and then nothing else is called. */
    bool (*open)(Oracle *oracle, Error *error);

    /* The members in rank order: all of them, or those with one key. `next` lowers `kept` to how
     * many elements of the object are as they were, which it may change even when it pauses. */
    bool (*start_in_order)(Oracle *oracle, const Wide *key, Error *error);
    Progress (*next_in_order)(Oracle *oracle, int *kept, Error *error);

    /* Offers the pool every member in its window, which narrows meanwhile, and then says
     * PROGRESS_OVER. It may instead raise the lowest key above the window's, and end early. */
    bool (*start_window)(Oracle *oracle, Error *error);
    Progress (*fill_window)(Oracle *oracle, Error *error);
} OracleKind;

#endif
