/* Coefficient clipping, for weights of wildly different sizes, such as 1e99 for "never" among
 * prices. In units coarse enough for the largest, all the others would be alike. But near one end
 * of the totals it does not matter how large a weight is once it is too large. So we clip those,
 * and keep fine units for the rest. Totals are then right up to a horizon, and those beyond it
 * still seem to be beyond it. */
#ifndef COMBINATORICS_MODEL_CLIPPING_H
#define COMBINATORICS_MODEL_CLIPPING_H

#include "core/interrupt.h"
#include "core/number/wide.h"
#include "enumerate/space.h"
#include "model/weights.h"

/* The most that an integer lies from its pivot. Sums of these are exact as doubles too, and
 * beyond them the error of coarse units no longer matters. */
#define CLIPPED_UNITS (INT64_C(1) << 40)

typedef struct Clipping {
    int side;        /* 1 for the least totals, -1 for the greatest, 0 if there is no clipping */
    int64_t horizon; /* in units */

    /* Integers are measured from a pivot for each axis: the last weight that the best member takes.
     * To take a worse item, or to leave a better one, then only ever adds. */
    ARRAY(int64_t) pivots;
    Wide origin; /* a total, less its units */

    double cap; /* on the magnitude of REAL weights on the far side */
} Clipping;

/* Leaves `side` at 0 if it would not help. The horizon of REAL weights is left for the caller to
 * put in units: it is half the cap, and well past `bound`. */
bool clipping_open(Clipping *clipping, const Space *space, const Weights *weights, int side,
                   double bound, InterruptPoll *poll, Error *error);

static inline int64_t clipping_integer(const Clipping *clipping, int axis, int64_t weight) {
    return wide_clamp(wide_subtract(wide_of(weight), wide_of(clipping->pivots.at[axis])),
                      CLIPPED_UNITS);
}

static inline double clipping_real(const Clipping *clipping, double weight) {
    return clipping->side * weight > clipping->cap ? clipping->side * clipping->cap : weight;
}

static inline bool clipping_sees(const Clipping *clipping, int64_t units) {
    return clipping->side == 0 || clipping->side * units < clipping->side * clipping->horizon;
}

/* Widens an end of a range of units, a low one (-1) or a high one (1), that is past the horizon. */
static inline int64_t clipping_widen(const Clipping *clipping, int64_t units, int end,
                                     int64_t infinity) {
    return clipping_sees(clipping, units) ? units
           : end == clipping->side        ? end * infinity
                                          : clipping->horizon;
}

#endif
