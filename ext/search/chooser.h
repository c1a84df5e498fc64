/* The rows of a scan that has a goal or a best-first order: picks a method, and leads the walk. */
#ifndef COMBINATORICS_SEARCH_CHOOSER_H
#define COMBINATORICS_SEARCH_CHOOSER_H

#include "search/pick_finder.h"
#include "search/sieve.h"

typedef struct Order {
    Aim aim;
    Numeral target;
    bool ties_by_rank; /* must hold even in an ordering that cannot be searched */
} Order;

typedef enum Method { METHOD_SIFTING, METHOD_MATCHING, METHOD_DEALING, METHOD_BEST_FIRST } Method;

typedef struct Chooser {
    Walk *walk;
    Method method;
    Effort effort;
    ObjectStore ends[2];
    Matcher matcher;
    Batch batch;
    Sieve sieve;
    Merit merit;
    PickFinder picks;
    Balancer balancer;
    Best best;
} Chooser;

static inline bool chooser_can_search(const Family *family, const Ordering *ordering) {
    return course_applies(ordering) || family_has_spread(family);
}

/* Otherwise the walk alone will do. */
bool chooser_is_needed(const Goal *goal, const Order *order);

/* The walk has a selection, and follows. Goes to the first row. */
bool chooser_start(Chooser *chooser, Walk *walk, Goal *goal, const Order *order, Watch *watch,
                   Problem *problem);

bool chooser_next(Chooser *chooser, Problem *problem);

static inline bool chooser_can_step_quickly(const Chooser *chooser) {
    return chooser->method == METHOD_MATCHING && chooser->matcher.follows_posts;
}

static inline void chooser_step(Chooser *chooser) {
    Walk *walk = chooser->walk;
    const Change change = signposts_step(&chooser->matcher.signposts, walk->object);
    walk->is_over = change.from < 0;
    walk_note_move(walk, change.from);
}

void chooser_free(Chooser *chooser);

#endif
