#include "sqlite/listing.h"

static bool load_domain(Listing *listing, SourceKind kind, const Argument *source,
                        Problem *problem) {
    Text text = {0};
    Numeral numeral;
    if (argument_has_bytes(source) && !argument_text(source, &listing->converted, &text, problem))
        return false;
    if (kind != SOURCE_SUM && text.length > 0 && (text.at[0] == '[' || text.at[0] == '{'))
        return domain_set_json(&listing->domain, kind, text, problem);
    if (kind == SOURCE_AXES)
        return FAIL(problem, "the axes must be a JSON array or object, such as '[2,3]', not %s",
                    argument_excerpt(source).chars);
    if (kind != SOURCE_SUM && argument_has_bytes(source) && !numeral_parse(text, &numeral))
        return FAIL(problem,
                    "the source must be a whole number or a JSON array, not %s; build an array "
                    "with json_group_array or json_array%s",
                    argument_excerpt(source).chars,
                    source->type == SQLITE_BLOB ? ", and pass JSONB through json()" : "");
    Element n = 0;
    if (!argument_element(source, "n", &n, problem))
        return false;
    domain_set_number(&listing->domain, kind, n);
    return true;
}

bool listing_load(Listing *listing, const Family *family, const Argument *source,
                  Problem *problem) {
    if (listing_has_source(listing, family, source))
        return true;
    listing->stage = LISTING_NEW;
    if (!argument_keep(&listing->source, source, problem) ||
        !load_domain(listing, family->source, source, problem))
        return false;
    listing->stage = LISTING_LOADED;
    return true;
}

bool listing_open(Listing *listing, const Family *family, const Ordering *ordering, Element k,
                  Problem *problem) {
    if (listing_has_space(listing, family, ordering, k))
        return true;
    listing->stage = LISTING_LOADED;
    listing->asked = ordering;
    listing->k = k;
    if (!space_open(&listing->space, family, ordering, domain_shape(&listing->domain, k), problem))
        return false;
    listing->stage = LISTING_OPEN;
    return true;
}

bool listing_hold(Listing *listing, sqlite3 *db, Problem *problem) {
    if (listing->stage == LISTING_HELD)
        return true;
    const size_t max_length = (size_t)sqlite3_limit(db, SQLITE_LIMIT_LENGTH, -1);
    if (!space_hold(&listing->space, &listing->store, problem) ||
        !writer_open(&listing->writer, &listing->domain, &listing->space, max_length, problem))
        return false;
    listing->stage = LISTING_HELD;
    return true;
}

size_t listing_bytes(const Listing *listing) {
    const size_t items = listing->domain.source.items.items.capacity;
    return number_table_bytes(&listing->space.table) + 2 * listing->source.memory.capacity +
           items * (sizeof(Item) + sizeof(Key));
}

void listing_free(Listing *listing) {
    RELEASE(listing->source.memory);
    RELEASE(listing->converted);
    domain_free(&listing->domain);
    space_free(&listing->space);
    RELEASE(listing->store.memory);
    writer_free(&listing->writer);
}
