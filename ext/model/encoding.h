/* A family's members as the variables of an integer program. Variable 0 is the size, and the rest
 * count the picks of each element, axis after axis. Rank order is then the dictionary order of the
 * variables, each in some direction. */
#ifndef COMBINATORICS_MODEL_ENCODING_H
#define COMBINATORICS_MODEL_ENCODING_H

#include "model/integer_program.h"

enum { SIZE_VARIABLE = 0, SIZE_ROW = 0 /* unless the picks are per axis */ };

typedef struct Encoding {
    const Space *space;
    Range sizes;
    IntegerProgram *program;
    int axes;
    Elements axis_starts; /* the first variable of each axis, then the number of variables */
} Encoding;

static inline int encoding_axes(const Space *space) {
    return family_picking(space->family) == PICKING_PER_AXIS ? space->longest : 1;
}

static inline Element encoding_axis_length(const Space *space, int axis) {
    const Shape *shape = &space->shape;
    return shape->axes ? shape->axes[axis] : shape->multiset ? shape->multiset->kinds : shape->n;
}

/* One past its last variable. */
static inline int32_t encoding_end(const Encoding *encoding) {
    return encoding->axis_starts.at[encoding->axes];
}

int64_t encoding_variable_count(const Space *space);

/* Opens the program, with the variables and the rows that define the family. */
bool encoding_open(Encoding *encoding, const Space *space, Range sizes, IntegerProgram *program,
                   Error *error);

/* The value of each variable. */
void encoding_write(const Encoding *encoding, const Object *object, Element *values);

/* From those values; or, if they are NULL, from a program in which every variable is fixed. */
void encoding_read(const Encoding *encoding, const Element *values, Object *object);

#endif
