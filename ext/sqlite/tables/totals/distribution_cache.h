/* A least-recently-used cache from a table's arguments to its distribution, so that a join builds
 * each once, in whatever order its rows bring the arguments. */
#ifndef COMBINATORICS_SQLITE_TABLES_TOTALS_DISTRIBUTION_CACHE_H
#define COMBINATORICS_SQLITE_TABLES_TOTALS_DISTRIBUTION_CACHE_H

#include "core/limits.h"
#include "count/polynomials/distribution.h"
#include "sqlite/argument.h"
#include "sqlite/signature.h"

enum { MOST_TOTALS_ARGUMENTS = 3 + MAX_RULES }; /* two parameters, the weights and the rules */

typedef struct CachedDistribution {
    int argument_count;
    KeptArgument arguments[MOST_TOTALS_ARGUMENTS];
    Distribution distribution;
} CachedDistribution;

/* For one family. */
typedef struct DistributionCache {
    int count;
    CachedDistribution *at[MAX_CACHED_DISTRIBUTIONS]; /* the latest first */
} DistributionCache;

Phrase totals_signature(const Family *family);

/* Puts the entry for these arguments first, opening it if it is new. */
bool distribution_cache_fetch(DistributionCache *cache, const Family *family,
                              const Argument *arguments, int count, InterruptPoll *poll,
                              Error *error);

void distribution_cache_free(DistributionCache *cache);

#endif
