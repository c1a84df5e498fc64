#include "sqlite/functions/verbs.h"

#include "count/counting.h"
#include "sqlite/connection_poll.h"
#include "sqlite/model_reader.h"
#include "sqlite/result.h"
#include "sqlite/table_kind.h"
#include "json/read/reader.h"
#include "json/rules/catalogue.h"

/* Opens the listing that the first `count` arguments name. `implied_k` serves if none is k. */
static Listing *open_parameters(Call *call, int count, Element implied_k, Error *error) {
    const Function *function = call->function;
    Parameters parameters;
    if (!parameters_take(function->family, call->arguments, count, &call->cache->buffers[1],
                         &parameters, error))
        return NULL;
    if (parameters.k == NO_K)
        parameters.k = implied_k;
    return cache_listing(call->cache, call->context, function->family, function->ordering,
                         &call->arguments[0], &parameters, error);
}

/* For an object alone: the source is its own entries, in ascending order. */
static Listing *open_own_source(Call *call, Entries *entries, Error *error) {
    Argument source = {.type = SQLITE_INTEGER, .integer = entries->count};
    if (!entries_count_from_one(entries)) {
        source = (Argument){.type = SQLITE_TEXT};
        if (!check_element_count(entries->count, error) ||
            !entries_sorted_json(entries, &call->cache->buffers[1], &source.bytes, error))
            return NULL;
    }
    return cache_listing(call->cache, NULL, call->function->family, call->function->ordering,
                         &source, &(Parameters){.k = NO_K}, error);
}

static inline bool hold(const Call *call, Listing *listing, Error *error) {
    return listing->stage == LISTING_HELD ||
           listing_hold(listing, sqlite3_context_db_handle(call->context), error);
}

Listing *call_read_member(Call *call, Error *error) {
    Entries *entries = &call->cache->entries[0];
    const int parameters = call->count - 1;
    Text text;
    if (!argument_text(&call->arguments[parameters], &call->cache->buffers[0], &text, error) ||
        !entries_read(entries, text, error))
        return NULL;
    const Element implied_k = call->function->family->k_rule == K_REQUIRED ? entries->count : NO_K;
    Listing *listing = parameters == 0 ? open_own_source(call, entries, error)
                                       : open_parameters(call, parameters, implied_k, error);
    if (!listing || !hold(call, listing, error))
        return NULL;
    Domain *domain = &listing->domain;
    if (domain->source.has_items && !check_unambiguous(domain, error)) {
        if (parameters == 0 && error->kind == ERROR_AMBIGUOUS)
            (void)FAIL(error,
                       "element %s is repeated, so the object is ambiguous; the distinct_perm "
                       "functions allow equal items",
                       list_excerpt(&domain->source.items, domain->source.repeated_item).chars);
        return NULL;
    }
    return read_object(entries, domain, &listing->space, &listing->store.object, error) ? listing
                                                                                        : NULL;
}

static bool result_member(const Call *call, Listing *listing, Error *error) {
    Writer *writer = &listing->writer;
    if (!writer_update(writer, &listing->store.object, EVERYTHING, error))
        return false;
    result_json(call->context, writer->text.at);
    return true;
}

Phrase count_signature(const Family *family) {
    return phrase("%s_count(%s%s)", family->prefix,
                  parameters_signature(family, family->k_rule).chars,
                  table_kind(family)->scope != SCOPE_NONE ? " [, rule ...]" : "");
}

static NEVER_INLINE bool count_under_rules(Call *call, Error *error) {
    const Family *family = call->function->family;
    Cache *cache = call->cache;
    Options options;
    if (!options_read_counted(family, call->arguments, call->count, 0,
                              count_signature(family).chars, &cache->buffers[1], &options, error))
        return false;
    ConnectionPoll connection_poll;
    connection_poll_open(&connection_poll, sqlite3_context_db_handle(call->context));
    InterruptPoll *poll = &connection_poll.poll;
    Listing listing = {.domain.poll = poll};
    ModelReader reader = {0};
    Model model = {.poll = poll};
    const bool ok = listing_load(&listing, family, &call->arguments[0], error) &&
                    listing_open(&listing, family, options.ordering, &options.parameters, error) &&
                    read_model(&reader, &listing, &options, call->arguments, &model, error) &&
                    count_members(&model, &listing.space, poll, &cache->number, NULL, error);
    model_free(&model);
    model_reader_free(&reader);
    listing_free(&listing);
    connection_poll_close(&connection_poll);
    return ok && result_number(call->context, &cache->number, error);
}

/* In the place of an optional k, only a rule's text is taken for a rule. */
static bool has_rules(const Call *call) {
    const Family *family = call->function->family;
    const Argument *last = &call->arguments[call->count - 1];
    const int beyond = call->count - family_required_parameters(family);
    return beyond > (family->k_rule == K_OPTIONAL) ||
           (beyond > 0 && table_kind(family)->scope != SCOPE_NONE && argument_has_bytes(last) &&
            rule_of_text(text_trim(last->bytes)));
}

static bool run_count(Call *call, Error *error) {
    if (has_rules(call))
        return count_under_rules(call, error);
    Listing *listing = open_parameters(call, call->count, NO_K, error);
    return listing && space_count(&listing->space, error) &&
           result_number(call->context, &listing->space.count, error);
}

static NEVER_INLINE bool fail_rank_outside(const Space *space, Number *rank, Error *error) {
    const Excerpt given = number_excerpt(rank);
    if (space_is_empty(space))
        return FAIL(error, "rank %s is out of range: with these parameters the family is empty",
                    given.chars);
    number_difference(rank, &space->count, NUMBER(1));
    return FAIL(error, "rank %s is outside 0..%s", given.chars, number_excerpt(rank).chars);
}

static bool run_unrank(Call *call, Error *error) {
    Number *rank = &call->cache->number;
    Listing *listing = open_parameters(call, call->count - 1, NO_K, error);
    if (!listing || !argument_number(&call->arguments[call->count - 1], "rank", rank, error) ||
        !hold(call, listing, error) || !space_prepare(&listing->space, error))
        return false;
    const Space *space = &listing->space;
    if (number_compare(rank, &space->count) >= 0)
        return fail_rank_outside(space, rank, error);
    space->ordering->unrank(space, rank, &listing->store.object);
    return result_member(call, listing, error);
}

static bool run_rank(Call *call, Error *error) {
    Listing *listing = call_read_member(call, error);
    if (!listing || !space_prepare(&listing->space, error))
        return false;
    const Space *space = &listing->space;
    space->ordering->rank(space, &listing->store.object, &call->cache->number);
    return result_number(call->context, &call->cache->number, error);
}

static bool run_neighbour(Call *call, bool forwards, Error *error) {
    Listing *listing = call_read_member(call, error);
    if (!listing)
        return false;
    const Space *space = &listing->space;
    const Ordering *ordering = space->ordering;
    Object *object = &listing->store.object;
    space_resume(space, object);
    if ((forwards ? ordering->next : ordering->prev)(space, object).from < 0)
        (forwards ? ordering->first : ordering->last)(space, object);
    return result_member(call, listing, error);
}

static bool run_next(Call *call, Error *error) {
    return run_neighbour(call, true, error);
}

static bool run_prev(Call *call, Error *error) {
    return run_neighbour(call, false, error);
}

const Verb *family_verb(size_t index) {
    static const Verb verbs[] = {
        {"count", run_count, "The number of", .operand = OPERAND_NONE},
        {"unrank", run_unrank, "The object at a rank", .gives_json = true, .operand = OPERAND_RANK},
        {"rank", run_rank, "The rank of an object", .operand = OPERAND_OBJECT},
        {"next", run_next, "The next object, circularly,", .gives_json = true,
         .operand = OPERAND_OBJECT},
        {"prev", run_prev, "The previous object, circularly,", .gives_json = true,
         .operand = OPERAND_OBJECT},
    };
    return index < LENGTH_OF(verbs) ? &verbs[index] : NULL;
}
