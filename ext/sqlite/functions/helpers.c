#include "sqlite/functions/helpers.h"

#include "core/limits.h"
#include "core/number/estimate.h"
#include "families/coding/lehmer.h"
#include "families/permutations/permutations.h"
#include "families/subsets/ksubsets.h"

#include "sqlite/functions/verbs.h"
#include "sqlite/result.h"
#include "sqlite/signature.h"

static bool result_numbers(Call *call, const Element *numbers, int count, Error *error) {
    Buffer *json = &call->cache->buffers[1];
    if (!write_numbers(json, numbers, count, error))
        return false;
    result_json(call->context, json->at);
    return true;
}

static bool run_perm_parity(Call *call, Error *error) {
    const Listing *listing = call_read_member(call, error);
    if (listing)
        sqlite3_result_int(call->context,
                           permutation_parity(&listing->space, &listing->store.object));
    return listing;
}

static bool run_perm_lehmer(Call *call, Error *error) {
    const Listing *listing = call_read_member(call, error);
    if (!listing)
        return false;
    const Object *object = &listing->store.object;
    lehmer_encode(object->size, object->size, object->at, object->at, listing->space.scratch.at);
    return result_numbers(call, object->at, object->size, error);
}

static bool run_subset_bits(Call *call, Error *error) {
    const Listing *listing = call_read_member(call, error);
    Text bits;
    if (!listing || !write_bits(&call->cache->buffers[1], listing->space.shape.n,
                                &listing->store.object, listing->writer.max_length, &bits, error))
        return false;
    result_text(call->context, bits);
    return true;
}

static bool run_subset_from_bits(Call *call, Error *error) {
    const Argument *argument = &call->arguments[0];
    Elements *subset = &call->cache->entries[0].plain;
    Text bits;
    if (!argument_has_bytes(argument))
        return FAIL(error, "the number %s may have lost leading zeros; quote the bits, as in '011'",
                    argument_excerpt(argument).chars);
    if (!argument_text(argument, &call->cache->buffers[0], &bits, error))
        return false;
    int size = 0;
    for (size_t i = 0; i < bits.length; i++) {
        if (bits.at[i] == '0')
            continue;
        if (bits.at[i] != '1')
            return FAIL(error, "bits must be 0 or 1; see position %zu of %s", i + 1,
                        argument_excerpt(argument).chars);
        if (!check_element_count(size + 1, error) || !RESERVE(*subset, size, error))
            return false;
        subset->at[size++] = (Element)i + 1;
    }
    return result_numbers(call, subset->at, size, error);
}

static bool run_subset_distance(Call *call, Error *error) {
    Cache *cache = call->cache;
    int distance = 0;
    for (int i = 0; i < 2; i++) {
        Text text;
        if (!argument_text(&call->arguments[i], &cache->buffers[i], &text, error) ||
            !entries_read(&cache->entries[i], text, error) ||
            !check_element_count(cache->entries[i].count, error))
            return false;
    }
    if (!entries_distance(&cache->entries[0], &cache->entries[1], &distance, error))
        return false;
    sqlite3_result_int(call->context, distance);
    return true;
}

static bool run_gray_code(Call *call, void (*convert)(Number *), Error *error) {
    Number *number = &call->cache->number;
    if (!argument_number(&call->arguments[0], "the argument", number, error))
        return false;
    convert(number);
    return result_number(call->context, number, error);
}

static bool run_gray_encode(Call *call, Error *error) {
    return run_gray_code(call, number_gray_encode, error);
}

static bool run_gray_decode(Call *call, Error *error) {
    return run_gray_code(call, number_gray_decode, error);
}

static bool run_factorial(Call *call, Error *error) {
    Element n = 0;
    if (!argument_element(&call->arguments[0], "n", &n, error))
        return false;
    if (!check_estimated_bits(log2_factorial(n), error)) {
        error_add_context(error, phrase("n = %d", n).chars);
        return false;
    }
    number_factorial(&call->cache->number, (Factor)n);
    return result_number(call->context, &call->cache->number, error);
}

/* `k` is at most half of `n`. A k past MAX_N is far past MAX_DIGITS already. */
static double binomial_bits(const Number *n, const Number *k) {
    const double chosen = (double)LESSER(number_clamped(k), (uint64_t)MAX_N);
    return n->is_big ? chosen * number_log2(n) - log2_factorial(chosen)
                     : log2_binomial((double)n->word, chosen);
}

static bool compute_binomial(Number *result, const Number *n, const Number *k, Error *error) {
    number_set(result, 0);
    if (number_compare(k, n) > 0)
        return true;
    number_difference(result, n, k);
    const Number *smaller = number_compare(k, result) < 0 ? k : result;
    if (!check_estimated_bits(binomial_bits(n, smaller), error)) {
        error_add_context(
            error,
            phrase("n = %s, k = %s", number_excerpt(n).chars, number_excerpt(k).chars).chars);
        return false;
    }
    number_binomial(result, n, (Factor)smaller->word);
    return true;
}

static bool run_binomial(Call *call, Error *error) {
    Number n = {0};
    Number k = {0};
    const bool ok = argument_number(&call->arguments[0], "n", &n, error) &&
                    argument_number(&call->arguments[1], "k", &k, error) &&
                    compute_binomial(&call->cache->number, &n, &k, error);
    number_free(&n);
    number_free(&k);
    return ok && result_number(call->context, &call->cache->number, error);
}

static bool run_version(Call *call, Error *error) {
    (void)error;
    result_text(call->context, text_of(COMBINATORICS_VERSION));
    return true;
}

const Verb *helper_verb(size_t index) {
    static const Verb helpers[] = {
        {"perm_parity", run_perm_parity, "0 for an even permutation, 1 for an odd one",
         .parameters = "[src,] object", .example = "'[2,1,3]'", .arity = {1, 2},
         .family = &permutations_family},
        {"perm_lehmer", run_perm_lehmer, "The factorial digits of a permutation's lex rank",
         .gives_json = true, .parameters = "[src,] object", .example = "'[3,2,4,1]'",
         .arity = {1, 2}, .family = &permutations_family},
        {"subset_bits", run_subset_bits, "A subset's characteristic vector, as text",
         .parameters = "src, object", .example = "3, '[2,3]'", .arity = {2, 2},
         .family = &ksubsets_family},
        {"subset_from_bits", run_subset_from_bits, "The subset with a characteristic vector",
         .gives_json = true, .parameters = "bits", .example = "'011'", .arity = {1, 1}},
        {"subset_distance", run_subset_distance, "The size of the symmetric difference of two sets",
         .parameters = "a, b", .example = "'[1,2]', '[2,3]'", .arity = {2, 2}},
        {"gray_encode", run_gray_encode, "The binary reflected Gray code of a number",
         .parameters = "i", .example = "5", .arity = {1, 1}},
        {"gray_decode", run_gray_decode, "The number that has a given Gray code", .parameters = "g",
         .example = "7", .arity = {1, 1}},
        {"factorial", run_factorial, "n!, exactly", .parameters = "n", .example = "25",
         .arity = {1, 1}},
        {"binomial", run_binomial, "n choose k, exactly", .parameters = "n, k", .example = "49, 6",
         .arity = {2, 2}},
        {"combinatorics_version", run_version, "The version of this extension", .parameters = "",
         .example = "", .arity = {0, 0}},
    };
    return index < LENGTH_OF(helpers) ? &helpers[index] : NULL;
}
