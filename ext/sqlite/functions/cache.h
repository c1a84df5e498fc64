/* What the scalar functions keep from row to row of one statement. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_CACHE_H
#define COMBINATORICS_SQLITE_FUNCTIONS_CACHE_H

#include "core/limits.h"
#include "sqlite/listing.h"
#include "json/read/entries.h"

typedef struct CachedListing {
    Listing listing;
    uintptr_t serial; /* changes with the source */
} CachedListing;

typedef struct Cache {
    CachedListing *recent[MAX_CACHED_LISTINGS]; /* the latest used first */
    uintptr_t last_serial;
    bool is_temporary; /* so its serial numbers mean nothing to the next call */

    /* Working memory for any one call. */
    Entries entries[2];
    Buffer buffers[2];
    Number number;
} Cache;

/* The statement's cache, or NULL if SQLite cannot keep one. That need not be for lack of memory:
 * with STAT4 it calls functions while planning, when there is no statement yet. */
Cache *cache_of(sqlite3_context *context);

/* For a cache of the caller's own. */
void cache_free(Cache *cache);

/* An open listing, or NULL. `context` is the call whose first argument is `source`, or NULL if the
 * source came from elsewhere. */
Listing *cache_listing(Cache *cache, sqlite3_context *context, const Family *family,
                       const Ordering *ordering, const Argument *source,
                       const Parameters *parameters, Error *error);

#endif
