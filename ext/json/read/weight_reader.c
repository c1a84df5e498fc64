#include "json/read/weight_reader.h"

#include "json/read/noise.h"

#include <math.h>

/* ---- Choosing the arithmetic ---- */

typedef struct WeightSummary {
    bool removes_noise;
    double noise_scale; /* then, the largest magnitude as spelled */
    bool has_reals;
    bool has_likely_noise;
    int64_t decimals;
    double magnitudes; /* their sum */
    double largest;
    const Source *too_large[2]; /* an integer past 64 bits: its weights and its items */
    Element too_large_element;
} WeightSummary;

static bool fail_weight(const Source *given, const Source *source, Element element,
                        const char *complaint, Error *error) {
    const Excerpt weight = source_excerpt(given, element);
    if (given == source)
        return FAIL(error, "item %s %s", weight.chars, complaint);
    return FAIL(error, "in the weights, %s (for item %s) %s", weight.chars,
                source_excerpt(source, element).chars, complaint);
}

static void summarise_magnitude(WeightSummary *summary, double value) {
    summary->magnitudes += fabs(value);
    summary->largest = fmax(summary->largest, fabs(value));
}

static bool summary_cleans(const WeightSummary *summary, const Numeral *numeral,
                           CleanWeight *clean) {
    return summary->removes_noise && noise_remove(numeral, summary->noise_scale, clean);
}

static bool summarise_axis(WeightSummary *summary, const Source *given, const Source *source,
                           Error *error) {
    if (!given->has_items) {
        summarise_magnitude(summary, given->count);
        return true;
    }
    for (Element element = 1; element <= given->count; element++) {
        Numeral numeral;
        int64_t integer = 0;
        if (!list_poll_item(&given->items, error))
            return false;
        if (!list_numeral(&given->items, element - 1, &numeral))
            return fail_weight(given, source, element,
                               given->items.items.at[element - 1].kind == ITEM_NULL
                                   ? "is not a number; drop a missing value or fill it in"
                                   : "is not a number",
                               error);
        const double value = numeral_to_double(&numeral);
        if (isinf(value))
            return fail_weight(given, source, element, "overflows a REAL", error);
        summarise_magnitude(summary, value);
        CleanWeight clean;
        const bool is_cleaned = summary_cleans(summary, &numeral, &clean);
        summary->decimals =
            GREATER(summary->decimals, is_cleaned ? clean.decimals : -numeral.scale);
        summary->has_likely_noise |= !is_cleaned && noise_is_likely(&numeral);
        if (numeral.has_point || numeral.has_exponent) {
            summary->has_reals = true;
        } else if (!summary->too_large[0] && !numeral_to_integer(&numeral, 0, &integer)) {
            summary->too_large[0] = given;
            summary->too_large[1] = source;
            summary->too_large_element = element;
        }
    }
    return true;
}

static bool summarise_axes(WeightSummary *summary, const WeightReader *reader, Domain *domain,
                           Error *error) {
    for (int axis = 0; axis < domain_source_count(domain); axis++)
        if (!summarise_axis(summary, reader->axes.at[axis].given, domain_source(domain, axis),
                            error))
            return false;
    return true;
}

static int64_t ten_to_the(int64_t exponent) {
    int64_t power = 1;
    for (; exponent > 0; exponent--)
        power *= 10;
    return power;
}

/* The margin covers the rounding in `magnitudes`, so no promised case is missed. */
static bool summary_is_exact(const WeightSummary *summary) {
    return summary->decimals <= MAX_EXACT_DECIMALS &&
           summary->magnitudes * (double)ten_to_the(summary->decimals) < 0x1p53 * (1 + 1e-9);
}

/* Takes the weights as spelled, unless removing noise makes them exact. A short list with 15 digits
 * may be exact by luck, but must give what it would with 17. */
static bool summarise_weights(WeightSummary *summary, const WeightReader *reader, Domain *domain,
                              Error *error) {
    if (!summarise_axes(summary, reader, domain, error))
        return false;
    if (!summary->has_reals || (summary_is_exact(summary) && !summary->has_likely_noise))
        return true;
    WeightSummary cleaned = {.removes_noise = true, .noise_scale = summary->largest};
    if (!summarise_axes(&cleaned, reader, domain, error))
        return false;
    if (summary_is_exact(&cleaned) && !cleaned.has_likely_noise)
        *summary = cleaned;
    return true;
}

static bool choose_arithmetic(const WeightSummary *summary, Weights *weights, Error *error) {
    if (!summary->has_reals && summary->too_large[0])
        return fail_weight(summary->too_large[0], summary->too_large[1], summary->too_large_element,
                           "overflows a 64-bit integer", error);
    weights->kind = !summary->has_reals         ? WEIGHTS_INTEGER
                    : summary_is_exact(summary) ? WEIGHTS_DECIMAL
                                                : WEIGHTS_REAL;
    weights->decimals = weights->kind == WEIGHTS_DECIMAL ? (int)summary->decimals : 0;
    weights->one = ten_to_the(weights->decimals);
    weights->largest = summary->largest * (double)weights->one;
    return true;
}

static bool store_axis(Weights *weights, const WeightSummary *summary, const Source *given,
                       size_t start, Error *error) {
    if (!RESERVE(weights->stored, start + (size_t)given->count, error))
        return false;
    for (int i = 0; i < given->count; i++) {
        Weight *weight = &weights->stored.at[start + (size_t)i];
        Numeral numeral;
        CleanWeight clean;
        if (!list_poll_item(&given->items, error))
            return false;
        list_numeral(&given->items, i, &numeral);
        if (weights->kind == WEIGHTS_REAL)
            weight->real = numeral_to_double(&numeral);
        else if (summary_cleans(summary, &numeral, &clean))
            weight->exact = clean.units * ten_to_the(weights->decimals - clean.decimals);
        else
            numeral_to_integer(&numeral, weights->decimals, &weight->exact);
    }
    return true;
}

bool read_weights(WeightReader *reader, Domain *domain, const Text *json, Weights *weights,
                  Error *error) {
    const int axes = domain_source_count(domain);
    if (!RESERVE(weights->axes, axes, error) || (!json && !shaped_mirror(reader, domain, error)))
        return false;
    if (json && !shaped_read(reader, domain, *json, "weight", error)) {
        error_add_context(error, "weights");
        return false;
    }

    WeightSummary summary = {0};
    if (!summarise_weights(&summary, reader, domain, error) ||
        !choose_arithmetic(&summary, weights, error))
        return false;

    weights->per_position = domain->kind == SOURCE_AXES;
    size_t start = 0;
    for (int axis = 0; axis < axes; axis++) {
        const Source *given = reader->axes.at[axis].given;
        weights->axes.at[axis] = (WeightAxis){given->count, !given->has_items, start};
        if (given->has_items && !store_axis(weights, &summary, given, start, error))
            return false;
        start += given->has_items ? (size_t)given->count : 0;
    }
    return true;
}
