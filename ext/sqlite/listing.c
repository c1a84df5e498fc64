#include "sqlite/listing.h"

#include "sqlite/source.h"

bool listing_load(Listing *listing, const Family *family, const Argument *source, Error *error) {
    if (listing_has_source(listing, family, source))
        return true;
    listing->stage = LISTING_NEW;
    if (!argument_keep(&listing->source, source, error) ||
        !read_source(&listing->domain, family->source, source, &listing->converted, error))
        return false;
    listing->stage = LISTING_LOADED;
    return true;
}

static bool read_list_parameter(Listing *listing, const Family *family, const Argument *list,
                                Shape *shape, Error *error) {
    return argument_keep(&listing->list, list, error) &&
           (family->features & FEATURE_GROUPS ? read_group_sizes : read_parts)(
               list, &listing->converted, &listing->runs, shape, error);
}

bool listing_open(Listing *listing, const Family *family, const Ordering *ordering,
                  const Parameters *parameters, Error *error) {
    if (listing_has_space(listing, family, ordering, parameters))
        return true;
    listing->stage = LISTING_LOADED;
    listing->asked = ordering;
    listing->k = parameters->k;
    Shape shape = domain_shape(&listing->domain, parameters->k);
    if ((family_takes_list(family) &&
         !read_list_parameter(listing, family, &parameters->list, &shape, error)) ||
        !space_open(&listing->space, family, ordering, shape, error))
        return false;
    listing->stage = LISTING_OPEN;
    return true;
}

bool listing_hold(Listing *listing, sqlite3 *db, Error *error) {
    if (listing->stage == LISTING_HELD)
        return true;
    const size_t max_length = (size_t)sqlite3_limit(db, SQLITE_LIMIT_LENGTH, -1);
    if (!space_hold(&listing->space, &listing->store, error) ||
        !writer_open(&listing->writer, &listing->domain, &listing->space, max_length, error))
        return false;
    listing->stage = LISTING_HELD;
    return true;
}

size_t listing_bytes(const Listing *listing) {
    const size_t items = listing->domain.source.items.items.capacity;
    return space_bytes(&listing->space) + 2 * listing->source.memory.capacity +
           items * (sizeof(Item) + sizeof(Key)) + listing->list.memory.capacity +
           listing->runs.capacity * sizeof(Run);
}

void listing_free(Listing *listing) {
    RELEASE(listing->source.memory);
    RELEASE(listing->converted);
    RELEASE(listing->list.memory);
    RELEASE(listing->runs);
    domain_free(&listing->domain);
    space_free(&listing->space);
    RELEASE(listing->store.memory);
    writer_free(&listing->writer);
}
