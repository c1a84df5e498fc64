/* From an exact fraction to the nearest double. */
#ifndef COMBINATORICS_CORE_NUMBER_RATIO_H
#define COMBINATORICS_CORE_NUMBER_RATIO_H

#include "core/number/number.h"

/* Working room, kept so that a column of ratios allocates once. */
typedef struct RatioRoom {
    Number quotient;
    Number remainder;
} RatioRoom;

/* a / b, for b > 0 and a / b < 2^62. Rounded once, ties to even, down through the subnormals. */
double number_ratio(const Number *a, const Number *b, RatioRoom *room);

#endif
