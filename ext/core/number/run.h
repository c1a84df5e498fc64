/* Arithmetic on runs of 64-bit words, least significant first.
 *
 * Counts of equal width that lie side by side can be added as one long number, provided that none
 * outgrows its width: then no carry crosses from one to the next. Callers see to that. `x` and `a`
 * are the same run, or do not overlap, and `length` is positive. */
#ifndef COMBINATORICS_CORE_NUMBER_RUN_H
#define COMBINATORICS_CORE_NUMBER_RUN_H

#include <stddef.h>
#include <stdint.h>

/* x += a * factor */
void number_run_add(uint64_t *x, const uint64_t *a, size_t length, uint32_t factor);

/* x -= a */
void number_run_subtract(uint64_t *x, const uint64_t *a, size_t length);

#endif
