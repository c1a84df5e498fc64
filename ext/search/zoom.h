/* For weights of wildly different sizes, such as 1e99 for "never" among prices. In units coarse
 * enough for the largest, all the others would be alike. But near one end of the totals it does not
 * matter how large a weight is once it is too large. So cut those down, and keep fine units for the
 * rest. Totals are then right up to a horizon, and those beyond it still seem to be beyond it. */
#ifndef COMBINATORICS_SEARCH_ZOOM_H
#define COMBINATORICS_SEARCH_ZOOM_H

#include "core/space.h"
#include "core/watch.h"
#include "core/wide.h"
#include "search/weights.h"

/* The most that an integer lies from its pivot. Sums of these are exact in the solver too, and
 * beyond them the blur of coarse units no longer matters. */
#define ZOOMED_UNITS (INT64_C(1) << 40)

typedef struct Zoom {
    int side;        /* 1 for the least totals, -1 for the greatest, 0 if there is no zoom */
    int64_t horizon; /* in units */

    /* Integers are measured from a pivot for each axis: the last weight that the best member takes.
     * To take a worse item, or to leave a better one, then only ever adds. */
    ARRAY(int64_t) pivots;
    Wide origin; /* a total, less its units */

    double cap; /* on the magnitude of REAL weights on the far side */
} Zoom;

/* Leaves `side` at 0 if it would not help. The horizon of REAL weights is left for the caller to
 * put in units: it is half the cap, and well past `reach`. */
bool zoom_open(Zoom *zoom, const Space *space, const Weights *weights, int side, double reach,
               Watch *watch, Problem *problem);

static inline int64_t zoom_integer(const Zoom *zoom, int axis, int64_t weight) {
    return wide_clamp(wide_subtract(wide_of(weight), wide_of(zoom->pivots.at[axis])), ZOOMED_UNITS);
}

static inline double zoom_real(const Zoom *zoom, double weight) {
    return zoom->side * weight > zoom->cap ? zoom->side * zoom->cap : weight;
}

static inline bool zoom_sees(const Zoom *zoom, int64_t units) {
    return zoom->side == 0 || zoom->side * units < zoom->side * zoom->horizon;
}

/* Widens an end of a span of units, a low one (-1) or a high one (1), that is past the horizon. */
static inline int64_t zoom_widen(const Zoom *zoom, int64_t units, int end, int64_t infinity) {
    return zoom_sees(zoom, units) ? units : end == zoom->side ? end * infinity : zoom->horizon;
}

#endif
