/* A walk that passes over the members that do not meet a goal: for orderings that cannot be
 * searched. As a Finder it sorts such a walk, by going over it once for each batch. */
#ifndef COMBINATORICS_SEARCH_SIEVE_H
#define COMBINATORICS_SEARCH_SIEVE_H

#include "search/best.h"
#include "search/groups/balancer.h"
#include "search/matcher.h"
#include "search/merit.h"
#include "search/walk.h"

typedef struct Sieve {
    Finder finder;
    const Merit *merit;
    Wide tied_key;

    Walk *walk;
    Goal *goal;
    Batch *batch;
    bool is_fresh; /* the walk's row has not been judged */

    /* Until there is a match, a search in lex order takes turns, in case it can show there is
     * none. The caller sets one of these two. */
    Matcher *matcher;
    Balancer *balancer; /* for groupings, which it also judges; open */
    enum { SCOUT_WAITING, SCOUT_OUT, SCOUT_DONE } scout;
    int64_t wasted; /* on rows that did not match */
    int64_t spent_before;
    ObjectStore scouted;
} Sieve;

/* The walk has a selection, a space and an object. The batch is open. */
bool sieve_start(Sieve *sieve, Walk *walk, Goal *goal, Batch *batch, Problem *problem);

/* Moves the walk to the next match, or to its end. */
bool sieve_next(Sieve *sieve, Problem *problem);

/* After starting: fills in `finder`, which starts the walk again as often as it needs. Groupings
 * have no merit. */
void sieve_sort_by(Sieve *sieve, const Merit *merit);

void sieve_free(Sieve *sieve);

#endif
