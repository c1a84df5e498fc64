/* A model as a IntegerProgram. Variable 0 is the size, and the rest count the picks of each
 * element, axis after axis. Rank order is then the dictionary order of the variables, each in some
 * direction. */
#ifndef COMBINATORICS_MODEL_ENCODING_H
#define COMBINATORICS_MODEL_ENCODING_H

#include "model/integer_program.h"
#include "model/model.h"

enum { SIZE_VARIABLE = 0, NO_ROW = -1 };

/* The row of a total sums (weight - least of its axis) / stride, which is smaller and so more
 * precise as a double. */
typedef struct RowScale {
    int32_t row; /* or NO_ROW */
    int64_t offset;
    int64_t stride;
    int64_t blur; /* where the division is not exact, a sum may be this much too low */
} RowScale;

typedef struct Encoding {
    const Model *model;
    int axes;
    Elements axis_starts; /* the first variable of each axis, then the number of variables */
    RowScale scales[MAX_TOTALS];
    Elements scratch;
} Encoding;

/* How many coefficients the program would have, or 0 if it would be too large. */
int64_t encoding_size(const Model *model);

bool encoding_build(Encoding *encoding, const Model *model, IntegerProgram *program, Error *error);

/* From a measure's units to its row's, and back. Neither ever narrows. */
Range64 scale_to_row(const RowScale *scale, Range64 units);
Range64 scale_to_units(const RowScale *scale, Range64 sums);

/* The value of each variable. */
void encoding_write(const Encoding *encoding, const Object *object, Element *values);

/* Every variable is fixed. */
void encoding_read(const Encoding *encoding, const IntegerProgram *program, Object *object);

void encoding_free(Encoding *encoding);

#endif
