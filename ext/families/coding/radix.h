/* Mixed-radix numbers. Digits count from 0, the most significant first. */
#ifndef COMBINATORICS_FAMILIES_CODING_RADIX_H
#define COMBINATORICS_FAMILIES_CODING_RADIX_H

#include "enumerate/family.h"

/* Digit i has the radix each[i], or first + i * step when `each` is NULL. */
typedef struct Radices {
    int count;
    const Element *each;
    Element first;
    Element step;
} Radices;

static inline Element radix_at(Radices radices, int i) {
    return radices.each ? radices.each[i] : radices.first + i * radices.step;
}

/* `product` is that of all the radices. */
void radix_pack(Radices radices, const Element *digits, const Number *product, Number *value);

/* Uses up `value`. */
void radix_unpack(Radices radices, Number *value, Element *digits);

/* Between ordinary digits and those of the reflected Gray code, in place. */
void radix_to_gray(Radices radices, Element *digits);
void radix_from_gray(Radices radices, Element *digits);

#endif
