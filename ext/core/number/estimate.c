#include "core/number/estimate.h"

#include "core/limits.h"

#include <math.h>

#define BITS_PER_NAT 1.4426950408889634
#define DIGITS_PER_BIT 0.30102999566398120

/* Stirling's series for ln((n+1)! / (m+1)!), arranged so that no large terms cancel, then
 * corrected by the factor (m+1) / (n+1). The shift by one keeps m = 0 in range. */
double log2_falling(double n, double k) {
    const double top = n + 1;
    const double bottom = top - k;
    const double ratio = log1p(k / bottom);
    const double nats = k * log(top) + (bottom - 0.5) * ratio - k + (1 / top - 1 / bottom) / 12;
    return nats * BITS_PER_NAT;
}

double log2_factorial(double n) {
    return log2_falling(n, n);
}

double log2_binomial(double n, double k) {
    k = LESSER(k, n - k);
    return log2_falling(n, k) - log2_factorial(k);
}

bool check_estimated_bits(double bits, Error *error) {
    const double digits = ceil(bits * DIGITS_PER_BIT);
    if (digits > MAX_DIGITS + 1)
        return REFUSE(error, "a number of about %.0f digits exceeds the limit of %d digits",
                      LESSER(digits, 1e18), MAX_DIGITS);
    return true;
}
