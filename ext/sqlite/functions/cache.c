#include "sqlite/functions/cache.h"

enum {
    /* Auxiliary data under a negative index lasts for the whole statement, even when arguments
     * come from columns. SQLite's own JSON functions rely on that too. */
    STATEMENT_KEY = -0x636F6D62,
    LONG_SOURCE_BYTES = 256
};

void cache_free(Cache *cache) {
    for (int i = 0; i < MAX_CACHED_LISTINGS && cache->recent[i]; i++) {
        listing_free(&cache->recent[i]->listing);
        memory_free(cache->recent[i]);
    }
    for (int i = 0; i < 2; i++) {
        entries_free(&cache->entries[i]);
        RELEASE(cache->buffers[i]);
    }
    number_free(&cache->number);
}

static void cache_destroy(void *cache) {
    cache_free(cache);
    memory_free(cache);
}

Cache *cache_of(sqlite3_context *context) {
    Cache *cache = sqlite3_get_auxdata(context, STATEMENT_KEY);
    if (cache)
        return cache;
    cache = memory_new(sizeof *cache);
    if (cache) /* if this fails, it destroys the cache */
        sqlite3_set_auxdata(context, STATEMENT_KEY, cache, cache_destroy);
    return sqlite3_get_auxdata(context, STATEMENT_KEY);
}

static CachedListing *move_to_front(Cache *cache, int place) {
    ASSERT(cache->recent[place] != NULL);
    CachedListing *moved = cache->recent[place];
    for (; place > 0; place--)
        cache->recent[place] = cache->recent[place - 1];
    return cache->recent[0] = moved;
}

/* Forgets the listings that hold too much, the longest idle first. */
static void trim_idle(Cache *cache) {
    size_t bytes = 0;
    for (int i = 1; i < MAX_CACHED_LISTINGS && cache->recent[i]; i++) {
        Listing *listing = &cache->recent[i]->listing;
        bytes += listing_bytes(listing);
        if (i > 1 && bytes > MAX_IDLE_LISTING_BYTES) {
            listing_free(listing);
            *cache->recent[i] = (CachedListing){0};
        }
    }
}

static NEVER_INLINE CachedListing *open_anew(Cache *cache, const Family *family,
                                             const Ordering *ordering, const Argument *source,
                                             const Parameters *parameters, Error *error) {
    int place = 0;
    while (place < MAX_CACHED_LISTINGS - 1 && cache->recent[place])
        place++;
    if (!cache->recent[place])
        cache->recent[place] = memory_new(sizeof(CachedListing));
    if (!cache->recent[place]) {
        (void)OUT_OF_MEMORY(error);
        return NULL;
    }
    CachedListing *cached = move_to_front(cache, place);
    trim_idle(cache);
    cached->serial = ++cache->last_serial;
    const bool ok = listing_load(&cached->listing, family, source, error) &&
                    listing_open(&cached->listing, family, ordering, parameters, error);
    return ok ? cached : NULL;
}

Listing *cache_listing(Cache *cache, sqlite3_context *context, const Family *family,
                       const Ordering *ordering, const Argument *source,
                       const Parameters *parameters, Error *error) {
    /* A long source that is constant need not be compared on every row: SQLite keeps the serial
     * number that we attach to it. */
    const bool is_long =
        context && !cache->is_temporary && source->bytes.length > LONG_SOURCE_BYTES;
    const uintptr_t known = is_long ? (uintptr_t)sqlite3_get_auxdata(context, 0) : 0;
    CachedListing *found = NULL;
    for (int i = 0; !found && i < MAX_CACHED_LISTINGS && cache->recent[i]; i++) {
        const CachedListing *cached = cache->recent[i];
        if (listing_has_space(&cached->listing, family, ordering, parameters) &&
            (cached->serial == known || listing_has_source(&cached->listing, family, source)))
            found = move_to_front(cache, i);
    }
    if (!found)
        found = open_anew(cache, family, ordering, source, parameters, error);
    if (found && is_long && found->serial != known) /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
        sqlite3_set_auxdata(context, 0, (void *)found->serial, NULL);
    return found ? &found->listing : NULL;
}
