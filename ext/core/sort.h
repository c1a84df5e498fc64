/* Sorting for lists as long as an argument, which qsort would not leave for an interrupt. */
#ifndef COMBINATORICS_CORE_SORT_H
#define COMBINATORICS_CORE_SORT_H

#include "core/interrupt.h"

#include <stddef.h>

/* As qsort. Without a poll, or for a short list, it is qsort and cannot fail. On failure the
 * contents are lost. */
bool sort_polled(void *entries, size_t count, size_t size,
                 int (*compare)(const void *, const void *), InterruptPoll *poll, Error *error);

#endif
