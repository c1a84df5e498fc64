/* Merge sort and radix sort, for long lists. Unlike qsort they stop for an interrupt. */
#ifndef COMBINATORICS_CORE_SORT_H
#define COMBINATORICS_CORE_SORT_H

#include "core/interrupt.h"

#include <stddef.h>

/* As qsort. Without a poll, or for a short list, it is qsort and cannot fail. On failure the
 * contents are lost. */
bool sort_polled(void *entries, size_t count, size_t size,
                 int (*compare)(const void *, const void *), InterruptPoll *poll, Error *error);

/* Least-significant-digit radix sort, into ascending order, with as many spare keys. Returns
 * whichever array holds the result, or NULL if interrupted. */
uint64_t *radix_sort(uint64_t *keys, uint64_t *spare, size_t count, InterruptPoll *poll,
                     Error *error);

#endif
