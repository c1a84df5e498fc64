/* From the way that a path takes along an arc, to the subset or the arrangement that it stands for.
 */
#ifndef COMBINATORICS_WAYS_H
#define COMBINATORICS_WAYS_H

#include "enumerate/space.h"

typedef struct WayReader {
    Space binomials; /* only its triangle is used, if it has one */
    Number count;
    Number digit;
} WayReader;

/* Writes k ascending numbers from 1..n, and uses up `way`, which is below C(n, k). */
void way_to_subset(WayReader *reader, Number *way, Element n, Element k, Element *subset);

/* The last digit of `way` in this base, which it takes off. */
static inline Element way_take_digit(Number *way, Element base) {
    return (Element)number_divide(way, (Factor)base);
}

/* As way_to_subset, by the last digit in the base C(n, k), which it takes off. */
void way_take_subset(WayReader *reader, Number *way, Element n, Element k, Element *subset);

/* Both are about a list whose equal elements are side by side. The first multiplies `ways` by the
 * number of its arrangements. The second takes that much off `way`, and rearranges the list, with
 * as much room again for its own use. */
void ways_scale_by_arrangements(Number *ways, const Element *list, int32_t count);
void way_take_arrangement(WayReader *reader, Number *way, Element *list, int32_t count,
                          Element *room);

void way_reader_free(WayReader *reader);

#endif
