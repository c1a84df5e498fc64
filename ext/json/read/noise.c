#include "json/read/noise.h"

#include <math.h>

enum { FEWEST_NOISY_DIGITS = 12, NOISE_ULPS = 4 };

/* A difference carries the noise of its operands, which the list does not show. */
#define NOISE_SHARE 1e-11
#define MOST_SHARED_NOISE 1e-9

bool noise_remove(const Numeral *numeral, double largest, CleanWeight *clean) {
    if (numeral->count < FEWEST_NOISY_DIGITS)
        return false;
    const double value = numeral_to_double(numeral);
    const double ulp = nextafter(fabs(value), INFINITY) - fabs(value);
    const double noise = fmax(NOISE_ULPS * ulp, fmin(NOISE_SHARE * largest, MOST_SHARED_NOISE));
    double one = 1;
    for (int decimals = 0; decimals <= MAX_CLEAN_DECIMALS; decimals++) {
        const double units = round(value * one);
        const double nearest = units / one;
        if (fabs(units) < 0x1p53 && fabs(nearest - value) <= noise) {
            *clean = (CleanWeight){(int64_t)units, decimals};
            return true;
        }
        one *= 10;
    }
    return false;
}
