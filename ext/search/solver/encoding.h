/* A goal as a Model. Variable 0 is the size, and the rest count the picks of each element, axis
 * after axis. Rank order is then the dictionary order of the variables, each in some direction. */
#ifndef COMBINATORICS_SEARCH_SOLVER_ENCODING_H
#define COMBINATORICS_SEARCH_SOLVER_ENCODING_H

#include "search/goal.h"
#include "search/solver/model.h"

enum { SIZE_VARIABLE = 0, NO_ROW = -1 };

/* The row of a total sums (weight - least of its axis) / stride, which is smaller and so more
 * precise as a double. */
typedef struct Scale {
    int32_t row; /* or NO_ROW */
    int64_t offset;
    int64_t stride;
    int64_t blur; /* where the division is not exact, a sum may be this much too low */
} Scale;

typedef struct Encoding {
    const Goal *goal;
    int axes;
    Elements axis_starts; /* the first variable of each axis, then the number of variables */
    Scale scales[MAX_MEASURES];
    Elements scratch;
} Encoding;

/* How many coefficients the model would have, or 0 if it would be too large. */
int64_t encoding_size(const Goal *goal);

bool encoding_build(Encoding *encoding, const Goal *goal, Model *model, Problem *problem);

/* From a measure's units to its row's, and back. Neither ever narrows. */
Span scale_to_row(const Scale *scale, Span units);
Span scale_to_units(const Scale *scale, Span sums);

/* The value of each variable. */
void encoding_write(const Encoding *encoding, const Object *object, Element *values);

/* Every variable is fixed. */
void encoding_read(const Encoding *encoding, const Model *model, Object *object);

void encoding_free(Encoding *encoding);

#endif
