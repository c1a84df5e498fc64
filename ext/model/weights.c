#include "model/weights.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int compare_with_real(int64_t integer, double real) {
    if (fabs(real) > 0x1p63 || real == 0x1p63)
        return real < 0 ? 1 : -1;
    const int64_t whole = (int64_t)real;
    return integer != whole ? THREE_WAY(integer, whole) : THREE_WAY((double)whole, real);
}

int total_compare(Total a, Total b) {
    if (a.is_real == b.is_real)
        return a.is_real ? THREE_WAY(a.real, b.real) : THREE_WAY(a.integer, b.integer);
    return a.is_real ? -compare_with_real(b.integer, a.real) : compare_with_real(a.integer, b.real);
}

Wide bound_to_integer(Bound bound, int end) {
    const double real = total_to_double(bound.value);
    const double inner = end < 0 ? ceil(real) : floor(real);
    const Wide whole = bound.value.is_real ? wide_from_double(inner) : wide_of(bound.value.integer);
    return wide_plus(whole, bound.is_strict && inner == real ? -end : 0);
}

/* Decimal totals are compared after rounding, so this tries the neighbours as they will be shown.
 */
Wide weights_sum_at_bound(const Weights *weights, Bound bound, int end) {
    if (weights->kind == WEIGHTS_INTEGER)
        return bound_to_integer(bound, end);
    const double one = (double)weights->one;
    const double least = -end * total_to_double(bound.value); /* a ceiling is a negated floor */
    if (fabs(least * one) >= 0x1p53)
        return wide_from_double(-end * least * one);
    int64_t sum = (int64_t)(least * one) - 4;
    while (bound.is_strict ? (double)sum / one <= least : (double)sum / one < least)
        sum++;
    return wide_of(-end * sum);
}

static bool total_of_reals(const Weights *weights, const Object *object, Total *total,
                           int *culprit) {
    for (int i = 0; i < object->size; i++) {
        total->real += weights_at(weights, i, object->at[i]).real;
        if (!isfinite(total->real)) {
            *culprit = i;
            return false;
        }
    }
    return true;
}

/* For a decimal sum too long for a double, or even for 64 bits: adds the weights in two halves,
 * writes out the digits, and rounds once. */
static double round_long_total(const Weights *weights, const Object *object) {
    const int64_t billion = 1000000000;
    int64_t high = 0;
    int64_t low = 0;
    for (int i = 0; i < object->size; i++) {
        high += weights_at(weights, i, object->at[i]).exact / billion;
        low += weights_at(weights, i, object->at[i]).exact % billion;
    }
    const int64_t sign = high < 0 ? -1 : 1; /* `high` dwarfs `low` in a sum this long */
    high = sign * high + sign * low / billion;
    low = sign * low % billion;
    char digits[80];
    (void)snprintf(digits, sizeof digits, "%" PRId64 "%09" PRId64 "e-%d", high - (low < 0),
                   low < 0 ? low + billion : low, weights->decimals);
    return (double)sign * strtod(digits, NULL);
}

static bool add_weights(const Weights *weights, const Object *object, Total *total, int *culprit) {
    *total = (Total){.is_real = weights->kind != WEIGHTS_INTEGER};
    if (weights->kind == WEIGHTS_REAL)
        return total_of_reals(weights, object, total, culprit);

    /* A sum that wraps round and comes back is still exact. */
    int64_t sum = 0;
    int wraps = 0;
    for (int i = 0; i < object->size; i++) {
        const int64_t weight = weights_at(weights, i, object->at[i]).exact;
        if (__builtin_add_overflow(sum, weight, &sum)) {
            *culprit = wraps == 0 ? i : *culprit;
            wraps += weight > 0 ? 1 : -1;
        }
    }
    total->integer = sum;
    if (weights->kind == WEIGHTS_INTEGER)
        return wraps == 0;
    const bool is_short = wraps == 0 && fabs((double)sum) < 0x1p53;
    total->real = is_short ? (double)sum / (double)weights->one : round_long_total(weights, object);
    return true;
}

bool weights_total(const Weights *weights, const Object *object, Total *total, Overflow *overflow,
                   Error *error) {
    int culprit = 0;
    if (add_weights(weights, object, total, &culprit))
        return true;
    *overflow = (Overflow){culprit, object->at[culprit]};
    return FAIL(error, "%s overflow", total->is_real ? "floating-point" : "integer");
}

bool weights_equal(const Weights *a, const Weights *b, int axes) {
    bool are_equal = a->kind == b->kind && a->decimals == b->decimals;
    for (int axis = 0; are_equal && axis < axes; axis++) {
        const bool are_numbered =
            weights_axis(a, axis)->is_numbered && weights_axis(b, axis)->is_numbered;
        for (Element e = 1; are_equal && !are_numbered && e <= weights_axis(a, axis)->count; e++)
            are_equal = weights_at(a, axis, e).exact == weights_at(b, axis, e).exact;
    }
    return are_equal;
}

void weights_free(Weights *weights) {
    RELEASE(weights->stored);
    RELEASE(weights->axes);
}
