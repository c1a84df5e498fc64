/* All that a table or a function needs to work on one family: its source, its space, an object and
 * that object's text. Each step does nothing if it was already done for the same arguments, so a
 * join or a column of calls parses and counts once. */
#ifndef COMBINATORICS_SQLITE_LISTING_H
#define COMBINATORICS_SQLITE_LISTING_H

#include "sqlite/parameters.h"
#include "sqlite/runs.h"
#include "json/write/writer.h"

typedef enum ListingStage { LISTING_NEW, LISTING_LOADED, LISTING_OPEN, LISTING_HELD } ListingStage;

typedef struct Listing {
    ListingStage stage;

    KeptArgument source;
    Buffer converted;
    Domain domain;

    const Ordering *asked; /* Space.ordering may be a stand-in for it */
    Element k;
    KeptArgument list;
    RunStore runs;
    Space space;

    ObjectStore store;
    Writer writer;
} Listing;

static inline bool listing_has_source(const Listing *listing, const Family *family,
                                      const Argument *source) {
    return listing->stage >= LISTING_LOADED && listing->domain.kind == family->source &&
           argument_same(&listing->source.value, source);
}

static inline bool listing_has_space(const Listing *listing, const Family *family,
                                     const Ordering *ordering, const Parameters *parameters) {
    return listing->stage >= LISTING_OPEN && listing->space.family == family &&
           listing->asked == ordering && listing->k == parameters->k &&
           (!family_takes_list(family) || argument_same(&listing->list.value, &parameters->list));
}

/* Reads the first argument. */
bool listing_load(Listing *listing, const Family *family, const Argument *source, Error *error);

/* Then the space is ready to be counted. */
bool listing_open(Listing *listing, const Family *family, const Ordering *ordering,
                  const Parameters *parameters, Error *error);

/* Then there is room for an object and its text. */
bool listing_hold(Listing *listing, sqlite3 *db, Error *error);

/* Roughly how much memory it holds. */
size_t listing_bytes(const Listing *listing);

void listing_free(Listing *listing);

#endif
