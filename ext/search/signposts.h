/* For dense matches. When totals are small, a table can say, for every number of picks made, their
 * sum and the start, which element is the first that leads to a match. Moving to the next match
 * then tests no bounds and meets no dead end. */
#ifndef COMBINATORICS_SEARCH_SIGNPOSTS_H
#define COMBINATORICS_SEARCH_SIGNPOSTS_H

#include "search/course.h"
#include "search/effort.h"
#include "search/goal.h"

typedef struct SignLevel {
    const uint16_t *posts; /* by start, for the sum of the picks before; 0 for no element */
    const int32_t *moves;  /* by element, from these posts to the next level's */
} SignLevel;

typedef struct Signposts {
    int picks;
    Element kept_mask; /* a pick of e leaves the start at (e & kept_mask) + start_step */
    Element start_step;
    ARRAY(uint16_t) posts;
    Elements moves;
    ARRAY(SignLevel) levels;
} Signposts;

/* How many posts this search needs, or 0 if it cannot have them. */
int64_t signposts_needed(const Goal *goal, const Course *course);

/* Builds them, to go on from a match. */
bool signposts_build(Signposts *signposts, const Goal *goal, const Object *match, Effort *effort,
                     Problem *problem);

static inline Change signposts_step(const Signposts *signposts, Object *object) {
    SignLevel *levels = signposts->levels.at;
    Element *at = object->at;
    const int last = signposts->picks - 1;
    int depth = last;
    Element element = 0;
    while ((element = levels[depth].posts[at[depth] + 1]) == 0)
        if (--depth < 0)
            return NO_STEP;
    const Change change = {depth, last + 1};
    const Element kept_mask = signposts->kept_mask;
    const Element start_step = signposts->start_step;
    for (const uint16_t *posts = levels[depth].posts; depth < last;) {
        at[depth] = element;
        posts += levels[depth].moves[element];
        levels[++depth].posts = posts;
        element = posts[(element & kept_mask) + start_step];
    }
    at[last] = element;
    return change;
}

void signposts_free(Signposts *signposts);

#endif
