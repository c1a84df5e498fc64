/* A family's members as the variables of an integer program. Variable 0 is the size, and the rest
 * count the picks of each element, axis after axis. Rank order is then the dictionary order of the
 * variables, each in some direction. A tour is different: see tour_encoding.h. */
#ifndef COMBINATORICS_MODEL_ENCODING_H
#define COMBINATORICS_MODEL_ENCODING_H

#include "core/bit_set.h"
#include "model/integer_program.h"

enum { NO_ARC = -1, SIZE_VARIABLE = 0, SIZE_ROW = 0 /* unless the picks are per axis */ };

typedef struct TourArc {
    Element from;
    Element to;
    Element cost; /* its element in the weights of step_total */
} TourArc;

typedef struct Encoding {
    const Space *space;
    Range sizes;
    IntegerProgram *program;
    int axes;
    Elements axis_starts; /* the first variable of each axis, then the number of variables */

    /* For a tour, whose axes are its nodes. */
    bool is_tour;
    Element depot;
    Words later; /* for each node, a bit set of those that must come after it; if `has_later` */
    bool has_later;
    ARRAY(TourArc) arcs;   /* by variable */
    int32_t first_relaxed; /* the variables from here on are those that the relaxation weighs */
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

static inline bool tour_must_precede(const Encoding *tour, Element a, Element b) {
    return tour->has_later &&
           bit_set_has(tour->later.at + (size_t)a * bit_set_words(tour->axes), b);
}

/* The variables that rank order compares, given the values of those before. After the last comes
 * encoding_end. */
static inline int32_t encoding_first(const Encoding *encoding) {
    return encoding->axis_starts.at[encoding->is_tour ? encoding->depot : 0];
}

static inline int32_t encoding_next(const Encoding *encoding, int32_t variable, Element value) {
    if (variable == SIZE_VARIABLE)
        return encoding_first(encoding);
    if (!encoding->is_tour || value == 0)
        return variable + 1;
    const Element node = encoding->arcs.at[variable].to;
    return node == encoding->depot ? encoding_end(encoding) : encoding->axis_starts.at[node];
}

int64_t encoding_variable_count(const Space *space);

/* Opens the program, with the variables and the rows that define the family. */
bool encoding_open(Encoding *encoding, const Space *space, Range sizes, IntegerProgram *program,
                   Error *error);

/* For a tour: the variable of this arc, or NO_ARC. */
int32_t encoding_arc(const Encoding *tour, Element from, Element to);

/* The value of each variable. A tour must have the arcs that the object takes. */
void encoding_write(const Encoding *encoding, const Object *object, Element *values);

/* From those values; or, if they are NULL, from a program in which every variable is fixed. Returns
 * false if they make several cycles and so no tour. */
bool encoding_read(const Encoding *encoding, const Element *values, Object *object);

void encoding_free(Encoding *encoding);

#endif
