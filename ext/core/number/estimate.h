/* Sizes in bits, approximately: to refuse a number before computing it, and to guess where a
 * search should look. lgamma would do, but it writes to a global. */
#ifndef COMBINATORICS_CORE_NUMBER_ESTIMATE_H
#define COMBINATORICS_CORE_NUMBER_ESTIMATE_H

#include "core/error.h"

/* log2 of n (n-1) ... (n-k+1), for 0 <= k <= n. Precise even when k is tiny beside n. */
double log2_falling(double n, double k);

double log2_factorial(double n);

/* For 0 <= k <= n. */
double log2_binomial(double n, double k);

/* Refuses a number of this many bits if it is clearly past MAX_DIGITS. */
bool check_estimated_bits(double bits, Error *error);

#endif
