/* Fixed-point scaling: weights as 64-bit integers, called units, so that every search adds and
 * compares exactly. Weights that fit are their own units. Others are multiplied by a power of two
 * and truncated, and a total in units may then be off by a known slack. A search widens its bounds
 * by the slack, and leaves each object that it finds to the exact test. */
#ifndef COMBINATORICS_MODEL_SCALING_H
#define COMBINATORICS_MODEL_SCALING_H

#include "model/clipping.h"

/* No total in units reaches this, so that sums and differences of a few cannot overflow. */
#define UNITS_CEILING (INT64_C(1) << 60)

#define NO_RANGE64 ((Range64){UNITS_CEILING, -UNITS_CEILING})
#define ALL_UNITS ((Range64){-UNITS_CEILING, UNITS_CEILING})

typedef struct Scaling {
    const Weights *weights;
    Clipping clipping; /* which changes some weights first */
    int shift;
    int64_t slack;
} Scaling;

/* The bits in the whole part of a number. */
static inline int bits_in(double magnitude) {
    int bits = 0;
    (void)frexp(magnitude, &bits);
    return bits;
}

/* Sets `shift` and `slack` so that a total of `picks` weights stays below 2^total_bits units.
 * Decimals are exact only while their `largest_total` is an exact double. */
void scaling_choose(Scaling *scaling, int picks, int total_bits, double largest_total);

/* Whether units say just what each total is. */
static inline bool scaling_is_exact(const Scaling *scaling) {
    return scaling->slack == 0 && scaling->clipping.side == 0;
}

/* A weight on the axis at this position. */
int64_t scaling_unit(const Scaling *scaling, int position, Weight weight);

/* Each converts one end of a range, and may move it outwards but never inwards. */
int64_t scaling_units_of_bound(const Scaling *scaling, Bound bound, int end);
int64_t scaling_units_of_real(const Scaling *scaling, double real, int end);
int64_t scaling_units_of_sum(const Scaling *scaling, Wide sum, int end);
double scaling_real_of_units(const Scaling *scaling, int64_t units, int end);
Wide scaling_sum_of_units(const Scaling *scaling, int64_t units, int end);

#endif
