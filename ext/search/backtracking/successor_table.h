/* A successor table, which is a decision diagram stored densely, for when matches are many. If
 * totals are small, a table can say, for every number of picks made, their sum and the start, which
 * element is the first that leads to a match. Moving to the next match then tests no bounds and
 * meets no dead end. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_SUCCESSOR_TABLE_H
#define COMBINATORICS_SEARCH_BACKTRACKING_SUCCESSOR_TABLE_H

#include "core/work_clock.h"
#include "enumerate/lex_interval.h"
#include "model/model.h"

typedef struct SuccessorLevel {
    const uint16_t *cells; /* by start, for the sum of the picks before; 0 for no element */
    const int32_t *moves;  /* by element, from these cells to the next level's */
} SuccessorLevel;

typedef struct SuccessorTable {
    int picks;
    Element kept_mask; /* a pick of e leaves the start at (e & kept_mask) + start_step */
    Element start_step;
    ARRAY(uint16_t) cells;
    Elements moves;
    ARRAY(SuccessorLevel) levels;
} SuccessorTable;

/* How many cells this search needs, or 0 if it cannot have them. */
int64_t successors_needed(const Model *model, const LexInterval *interval);

/* Builds it, to go on from a match. */
bool successors_build(SuccessorTable *successors, const Model *model, const Object *match,
                      WorkClock *clock, Error *error);

static inline Change successors_step(const SuccessorTable *successors, Object *object) {
    SuccessorLevel *levels = successors->levels.at;
    Element *at = object->at;
    const int last = successors->picks - 1;
    int depth = last;
    Element element = 0;
    while ((element = levels[depth].cells[at[depth] + 1]) == 0)
        if (--depth < 0)
            return NO_STEP;
    const Change change = {depth, last + 1};
    const Element kept_mask = successors->kept_mask;
    const Element start_step = successors->start_step;
    for (const uint16_t *cells = levels[depth].cells; depth < last;) {
        at[depth] = element;
        cells += levels[depth].moves[element];
        levels[++depth].cells = cells;
        element = cells[(element & kept_mask) + start_step];
    }
    at[last] = element;
    return change;
}

void successors_free(SuccessorTable *successors);

#endif
