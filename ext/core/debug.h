/* Assertions, for builds with COMBINATORICS_DEBUG: the tests, the sanitizers and the fuzzers. A
 * user's build evaluates none of them, and so can never stop its host. */
#ifndef COMBINATORICS_CORE_DEBUG_H
#define COMBINATORICS_CORE_DEBUG_H

#ifdef COMBINATORICS_DEBUG
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(condition))
#endif

#endif
