#include "sqlite/tables/totals/distribution_cache.h"

#include "count/counting.h"
#include "sqlite/model_reader.h"
#include "sqlite/table_kind.h"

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

Phrase totals_signature(const Family *family) {
    return phrase("%s_totals(%s%s)", family->prefix,
                  parameters_signature(family, family->k_rule).chars,
                  table_kind(family)->scope != SCOPE_NONE ? " [, weights] [, rule ...]" : "");
}

static bool read_exact_weights(ModelReader *reader, Listing *listing, const Options *options,
                               Model *model, Error *error) {
    Weights *weights = &model->totals.at[0].weights;
    if (!reader->has_weights &&
        !read_weights(&reader->weights, &listing->domain, NULL, weights, error))
        return false;
    if (weights->kind != WEIGHTS_REAL)
        return true;
    return options->weight_count == 0
               ? fail_inexact_items(&listing->domain, error)
               : FAIL(error, "the weights cannot be summed exactly; round them, so that their sum "
                             "has at most 15 digits");
}

static bool open_distribution(Distribution *distribution, const Family *family,
                              const Argument *arguments, int count, InterruptPoll *poll,
                              Error *error) {
    Listing listing = {.domain.poll = poll};
    ModelReader reader = {0};
    Model model = {.poll = poll};
    Number members = {0};
    Options options;
    const bool ok =
        options_read_counted(family, arguments, count, 1, totals_signature(family).chars,
                             &reader.buffer, &options, error) &&
        listing_load(&listing, family, &arguments[0], error) &&
        listing_open(&listing, family, options.ordering, &options.parameters, error) &&
        read_model(&reader, &listing, &options, arguments, &model, error) &&
        read_exact_weights(&reader, &listing, &options, &model, error) &&
        (options.rule_count > 0
             ? count_members(&model, &listing.space, poll, &members, distribution, error)
             : distribution_open(distribution, &listing.space, &model.totals.at[0].weights, poll,
                                 error));
    number_free(&members);
    model_free(&model);
    model_reader_free(&reader);
    listing_free(&listing);
    return ok;
}

static bool open_cached(CachedDistribution *entry, const Family *family, const Argument *arguments,
                        int count, InterruptPoll *poll, Error *error) {
    if (!open_distribution(&entry->distribution, family, arguments, count, poll, error))
        return false;
    ASSERT(count <= MOST_TOTALS_ARGUMENTS);
    entry->argument_count = count;
    for (int i = 0; i < count; i++) {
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

static bool is_cached_for(const CachedDistribution *entry, const Argument *arguments, int count) {
    bool is_same = entry->argument_count == count;
    for (int i = count; is_same && i-- > 0;)
        is_same = argument_same(&entry->arguments[i].value, &arguments[i]);
    return is_same;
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
                              const Argument *arguments, int count, InterruptPoll *poll,
                              Error *error) {
    int place = 0;
    while (place < cache->count && !is_cached_for(cache->at[place], arguments, count))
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
        if (!open_cached(entry, family, arguments, count, poll, error)) {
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
