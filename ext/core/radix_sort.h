/* Least-significant-digit radix sort. */
#ifndef COMBINATORICS_CORE_RADIX_SORT_H
#define COMBINATORICS_CORE_RADIX_SORT_H

#include "core/interrupt.h"

#include <stddef.h>

/* Sorts the keys into ascending order, using as many spare ones. Returns whichever array holds the
 * result, or NULL if interrupted. */
uint64_t *radix_sort(uint64_t *keys, uint64_t *spare, size_t count, InterruptPoll *poll,
                     Error *error);

#endif
