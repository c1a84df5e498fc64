/* Weights that SQL computed. 1.1 * 3 prints as 3.3 or as 3.3000000000000003, depending on SQLite's
 * version, and 50.2 - 50.1 as 0.1 on none. */
#ifndef COMBINATORICS_JSON_READ_NOISE_H
#define COMBINATORICS_JSON_READ_NOISE_H

#include "core/limits.h"
#include "core/number/numeral.h"

/* units / 10^decimals */
typedef struct CleanWeight {
    int64_t units;
    int decimals;
} CleanWeight;

/* Finds the number with the fewest decimals that lies within rounding noise of a long numeral.
 * `largest` is the greatest magnitude in its list. */
bool noise_remove(const Numeral *numeral, double largest, CleanWeight *clean);

/* Whether it looks like a double printed to 15 digits or more, of which one may be a dropped zero.
 */
static inline bool noise_is_likely(const Numeral *numeral) {
    return numeral->count >= 14 && -numeral->scale > MAX_CLEAN_DECIMALS;
}

#endif
