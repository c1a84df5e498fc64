#include "sqlite/tables/totals/distribution_cache.h"

#include "sqlite/listing.h"
#include "json/read/weight_reader.h"

/* Names the item with the most decimals, as the likeliest cause. */
static bool fail_inexact_items(Domain *domain, Error *error) {
    Excerpt finest = {""};
    int64_t least_scale = INT64_MAX;
    for (int axis = 0; axis < domain_source_count(domain); axis++) {
        const Source *source = domain_source(domain, axis);
        for (int i = 0; source->has_items && i < source->count; i++) {
            Numeral numeral;
            if (list_numeral(&source->items, i, &numeral) && numeral.count > 0 &&
                numeral.scale < least_scale) {
                least_scale = numeral.scale;
                finest = list_excerpt(&source->items, i);
            }
        }
    }
    return FAIL(error,
                "items such as %s cannot be summed exactly; round them %s, so that their sum has "
                "at most 15 digits",
                finest.chars, least_scale < 0 ? "to fewer decimals" : "to a larger unit");
}

static bool open_distribution(Distribution *distribution, const Family *family,
                              const Argument *arguments, InterruptPoll *poll, Error *error) {
    Listing listing = {.domain.poll = poll};
    Buffer buffer = {0};
    WeightReader reader = {0};
    Weights weights = {0};
    Parameters parameters;
    int used = 0;
    const bool ok = parameters_read(family, arguments, family_required_parameters(family), &buffer,
                                    &parameters, &used, error) &&
                    listing_load(&listing, family, &arguments[0], error) &&
                    listing_open(&listing, family, family->orderings[0], &parameters, error) &&
                    read_weights(&reader, &listing.domain, NULL, &weights, error) &&
                    (weights.kind != WEIGHTS_REAL || fail_inexact_items(&listing.domain, error)) &&
                    distribution_open(distribution, &listing.space, &weights, poll, error);
    listing_free(&listing);
    RELEASE(buffer);
    weight_reader_free(&reader);
    weights_free(&weights);
    return ok;
}

static bool open_cached(CachedDistribution *entry, const Family *family, const Argument *arguments,
                        InterruptPoll *poll, Error *error) {
    if (!open_distribution(&entry->distribution, family, arguments, poll, error))
        return false;
    for (int i = 0; i < family_required_parameters(family); i++) {
        if (!argument_keep(&entry->arguments[i], &arguments[i], error))
            return false;
        entry->distribution.beside += arguments[i].bytes.length;
    }
    return true;
}

static void discard_cached(CachedDistribution *entry) {
    for (int i = 0; i < MOST_TOTALS_ARGUMENTS; i++)
        RELEASE(entry->arguments[i].memory);
    distribution_free(&entry->distribution);
    memory_free(entry);
}

static bool is_cached_for(const CachedDistribution *entry, const Family *family,
                          const Argument *arguments) {
    for (int i = family_required_parameters(family); i-- > 0;)
        if (!argument_same(&entry->arguments[i].value, &arguments[i]))
            return false;
    return true;
}

/* Drops the entries that cannot be kept beside one more. */
static void trim_distributions(DistributionCache *cache) {
    size_t bytes = 0;
    int kept = 0;
    for (int i = 0; i < cache->count; i++) {
        const size_t own = distribution_bytes(&cache->at[i]->distribution);
        if (kept == MAX_CACHED_DISTRIBUTIONS - 1 || bytes + own > MAX_EARLIER_DISTRIBUTIONS_BYTES) {
            discard_cached(cache->at[i]);
        } else {
            bytes += own;
            cache->at[kept++] = cache->at[i];
        }
    }
    cache->count = kept;
}

bool distribution_cache_fetch(DistributionCache *cache, const Family *family,
                              const Argument *arguments, InterruptPoll *poll, Error *error) {
    int place = 0;
    while (place < cache->count && !is_cached_for(cache->at[place], family, arguments))
        place++;
    if (place == 0 && cache->count > 0)
        return true;
    CachedDistribution *entry = place < cache->count ? cache->at[place] : NULL;
    if (entry)
        for (cache->count--; place < cache->count; place++)
            cache->at[place] = cache->at[place + 1];
    trim_distributions(cache);
    if (!entry) {
        entry = memory_new(sizeof *entry);
        if (!entry)
            return OUT_OF_MEMORY(error);
        if (!open_cached(entry, family, arguments, poll, error)) {
            discard_cached(entry);
            return false;
        }
    }
    ASSERT(cache->count < MAX_CACHED_DISTRIBUTIONS);
    for (place = cache->count++; place > 0; place--)
        cache->at[place] = cache->at[place - 1];
    cache->at[0] = entry;
    return true;
}

void distribution_cache_free(DistributionCache *cache) {
    while (cache->count > 0)
        discard_cached(cache->at[--cache->count]);
}
