#include "json/weight_reader.h"

#include <math.h>
#include <stdio.h>

/* ---- Matching the shape of the source ---- */

static bool match_axis(WeightReader *reader, Domain *domain, int given_axis, Problem *problem) {
    const Source *given = domain_source(&reader->given, given_axis);
    int axis = given_axis;
    if (domain_is_named(&reader->given) &&
        !domain_find_axis(domain, &reader->given.source.items, 2 * given_axis, &axis, problem))
        return false;
    const Source *source = domain_source(domain, axis);
    char where[32] = "";
    if (domain->kind == SOURCE_AXES)
        (void)snprintf(where, sizeof where, " on axis %d", axis + 1);
    if (!given->has_items && source->has_items)
        return FAIL(problem, "expected an array of %d numbers%s, not %d", source->count, where,
                    given->count);
    if (given->count < source->count)
        return FAIL(problem, "there are %d weights for %d items%s, so item %s has none",
                    given->count, source->count, where,
                    source_excerpt(source, given->count + 1).chars);
    if (given->count > source->count)
        return FAIL(problem, "there are %d weights for %d items%s, so the weight %s has no item",
                    given->count, source->count, where,
                    source_excerpt(given, source->count + 1).chars);
    reader->matching.at[axis].given = given;
    return true;
}

static bool match_argument(WeightReader *reader, Domain *domain, Text json, Problem *problem) {
    const bool has_axes = domain->kind == SOURCE_AXES;
    if (!has_axes && json.at[0] == '{')
        return FAIL(problem, "expected an array, not the object %s", text_excerpt(json).chars);
    if (!domain_set_json(&reader->given, has_axes ? SOURCE_AXES : SOURCE_ITEMS, json, problem))
        return false;
    if (domain_is_named(&reader->given) && !domain_is_named(domain))
        return FAIL(problem, "the axes have no names, so expected an array, not %s",
                    text_excerpt(json).chars);
    if (domain_source_count(&reader->given) != domain_source_count(domain))
        return FAIL(problem, "expected an array for each of %d axes, but %s has %d",
                    domain->axis_count, text_excerpt(json).chars, reader->given.axis_count);
    for (int axis = 0; axis < domain_source_count(domain); axis++)
        if (!match_axis(reader, domain, axis, problem))
            return false;
    return true;
}

/* ---- Choosing the arithmetic ---- */

typedef struct Survey {
    bool has_reals;
    int64_t decimals;
    double magnitudes; /* their sum */
    double largest;
    const Source *too_large[2]; /* an integer past 64 bits: its weights and its items */
    Element too_large_element;
} Survey;

static bool fail_weight(const Source *given, const Source *source, Element element,
                        const char *complaint, Problem *problem) {
    const Excerpt weight = source_excerpt(given, element);
    if (given == source)
        return FAIL(problem, "total needs weights, but item %s %s", weight.chars, complaint);
    return FAIL(problem, "in the weights, %s (for item %s) %s", weight.chars,
                source_excerpt(source, element).chars, complaint);
}

static void survey_magnitude(Survey *survey, double value) {
    survey->magnitudes += fabs(value);
    survey->largest = fmax(survey->largest, fabs(value));
}

static bool survey_axis(Survey *survey, const Source *given, const Source *source,
                        Problem *problem) {
    if (!given->has_items) {
        survey_magnitude(survey, given->count);
        return true;
    }
    for (Element element = 1; element <= given->count; element++) {
        Numeral numeral;
        int64_t integer = 0;
        if (!list_numeral(&given->items, element - 1, &numeral))
            return fail_weight(given, source, element, "is not a number", problem);
        const double value = numeral_to_double(&numeral);
        if (isinf(value))
            return fail_weight(given, source, element, "overflows a REAL", problem);
        survey_magnitude(survey, value);
        survey->decimals = GREATER(survey->decimals, -numeral.scale);
        if (numeral.has_point || numeral.has_exponent) {
            survey->has_reals = true;
        } else if (!survey->too_large[0] && !numeral_to_integer(&numeral, 0, &integer)) {
            survey->too_large[0] = given;
            survey->too_large[1] = source;
            survey->too_large_element = element;
        }
    }
    return true;
}

static bool choose_arithmetic(const Survey *survey, Weights *weights, Problem *problem) {
    if (!survey->has_reals && survey->too_large[0])
        return fail_weight(survey->too_large[0], survey->too_large[1], survey->too_large_element,
                           "overflows a 64-bit integer", problem);
    int64_t one = 1;
    for (int64_t i = 0; i < LESSER(survey->decimals, MAX_EXACT_DECIMALS); i++)
        one *= 10;
    /* The margin covers the rounding in `magnitudes`, so no promised case is missed. */
    const bool is_exact = survey->decimals <= MAX_EXACT_DECIMALS &&
                          survey->magnitudes * (double)one < 0x1p53 * (1 + 1e-9);
    weights->kind = !survey->has_reals ? WEIGHTS_INTEGER
                    : is_exact         ? WEIGHTS_DECIMAL
                                       : WEIGHTS_REAL;
    weights->decimals = weights->kind == WEIGHTS_DECIMAL ? (int)survey->decimals : 0;
    weights->one = weights->kind == WEIGHTS_DECIMAL ? one : 1;
    weights->largest = survey->largest * (double)weights->one;
    return true;
}

static bool store_axis(Weights *weights, const Source *given, size_t start, Problem *problem) {
    if (!RESERVE(weights->stored, start + (size_t)given->count, problem))
        return false;
    for (int i = 0; i < given->count; i++) {
        Weight *weight = &weights->stored.at[start + (size_t)i];
        Numeral numeral;
        list_numeral(&given->items, i, &numeral);
        if (weights->kind == WEIGHTS_REAL)
            weight->real = numeral_to_double(&numeral);
        else
            numeral_to_integer(&numeral, weights->decimals, &weight->exact);
    }
    return true;
}

bool read_weights(WeightReader *reader, Domain *domain, const Text *json, Weights *weights,
                  Problem *problem) {
    const int axes = domain_source_count(domain);
    if (!RESERVE(reader->matching, axes, problem) || !RESERVE(weights->axes, axes, problem))
        return false;
    for (int axis = 0; axis < axes; axis++)
        reader->matching.at[axis].given = domain_source(domain, axis);
    if (json && !match_argument(reader, domain, *json, problem)) {
        problem_add_context(problem, "weights");
        return false;
    }

    Survey survey = {0};
    for (int axis = 0; axis < axes; axis++)
        if (!survey_axis(&survey, reader->matching.at[axis].given, domain_source(domain, axis),
                         problem))
            return false;
    if (!choose_arithmetic(&survey, weights, problem))
        return false;

    weights->per_position = domain->kind == SOURCE_AXES;
    size_t start = 0;
    for (int axis = 0; axis < axes; axis++) {
        const Source *given = reader->matching.at[axis].given;
        weights->axes.at[axis] = (WeightAxis){given->count, !given->has_items, start};
        if (given->has_items && !store_axis(weights, given, start, problem))
            return false;
        start += given->has_items ? (size_t)given->count : 0;
    }
    return true;
}

void weight_reader_free(WeightReader *reader) {
    domain_free(&reader->given);
    RELEASE(reader->matching);
}
