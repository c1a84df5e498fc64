#include "core/number/numeral.h"

#include "core/limits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Exponents stop growing here, far past anything that a double or a rank can hold. */
#define EXPONENT_CEILING INT64_C(100000000000000000)

static const char *skip_digits(const char *at, const char *end) {
    while (at < end && char_is_digit(*at))
        at++;
    return at;
}

static const char *skip_sign(const char *at, const char *end, bool *is_negative) {
    *is_negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

static bool parse_exponent(const char *at, const char *end, int64_t *exponent) {
    bool is_negative = false;
    if (*at != 'e' && *at != 'E')
        return false;
    at = skip_sign(at + 1, end, &is_negative);
    if (at == end || skip_digits(at, end) != end)
        return false;
    for (; at < end && *exponent < EXPONENT_CEILING; at++)
        *exponent = *exponent * 10 + (*at - '0');
    if (is_negative)
        *exponent = -*exponent;
    return true;
}

bool numeral_parse(Text text, Numeral *numeral) {
    text = text_trim(text);
    *numeral = (Numeral){0};
    const char *end = text.at + text.length;
    const char *first = skip_sign(text.at, end, &numeral->is_negative);
    const char *point = skip_digits(first, end);
    numeral->has_point = point < end && *point == '.';
    const char *last = numeral->has_point ? skip_digits(point + 1, end) : point;
    numeral->has_exponent = last < end;

    int64_t exponent = 0;
    if (last - first == numeral->has_point ||
        (numeral->has_exponent && !parse_exponent(last, end, &exponent)))
        return false;

    while (first < last && (*first == '0' || *first == '.'))
        first++;
    while (first < last && (last[-1] == '0' || last[-1] == '.'))
        last--;
    numeral->digits = first;
    if (first == last) {
        numeral->is_negative = false;
        return true;
    }
    numeral->is_vast = exponent >= EXPONENT_CEILING || exponent <= -EXPONENT_CEILING;
    const bool holds_point = first < point && point < last;
    numeral->count = last - first - holds_point;
    numeral->before_point = holds_point ? point - first : numeral->count;
    numeral->scale = exponent + (point - last) + (point < last);
    return true;
}

/* Zeros follow the significant digits. */
static char digit_at(const Numeral *numeral, int64_t index) {
    if (index >= numeral->count)
        return '0';
    return numeral->digits[index + (index >= numeral->before_point)];
}

/* The first `length` digits, at most 19, as a number. */
static uint64_t leading_digits(const Numeral *numeral, int64_t length) {
    uint64_t value = 0;
    for (int64_t i = 0; i < length; i++)
        value = value * 10 + (uint64_t)(digit_at(numeral, i) - '0');
    return value;
}

bool numeral_to_integer(const Numeral *numeral, int64_t shift, int64_t *value) {
    const int64_t length = numeral->count ? numeral_magnitude(numeral) + shift : 0;
    if (length < numeral->count || length > 19)
        return false;
    const uint64_t magnitude = leading_digits(numeral, length);
    if (magnitude > (uint64_t)INT64_MAX + numeral->is_negative)
        return false;
    *value = numeral->is_negative ? -(int64_t)(magnitude - 1) - 1 : (int64_t)magnitude;
    return true;
}

/* strtod rounds correctly, and the locale cannot matter to text without a point. No double
 * needs more than 768 digits to tell it from a tie, so one digit stands in for all the rest. */
static double round_by_library(const Numeral *numeral) {
    enum { KEPT = 800 };
    char text[KEPT + 32];
    const int64_t length = LESSER(numeral->count, KEPT);
    for (int64_t i = 0; i < length; i++)
        text[i] = digit_at(numeral, i);
    if (numeral->count > KEPT)
        text[KEPT - 1] = '1';
    (void)snprintf(text + length, sizeof text - (size_t)length, "e%" PRId64,
                   numeral_magnitude(numeral) - length);
    return strtod(text, NULL);
}

double numeral_to_double(const Numeral *numeral) {
    static const double powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const int64_t decimals = -numeral->scale;
    double value = 0;
    if (numeral->count <= 15 && decimals >= 0 && decimals <= 15) /* two exact doubles */
        value = (double)leading_digits(numeral, numeral->count) / powers[decimals];
    else if (numeral_magnitude(numeral) <= 15 && decimals < 0)
        value = (double)leading_digits(numeral, numeral_magnitude(numeral));
    else
        value = round_by_library(numeral);
    return numeral->is_negative ? -value : value;
}

bool numeral_to_number(const Numeral *numeral, Number *number, Error *error) {
    const int64_t length = numeral_magnitude(numeral);
    if (length <= 19) {
        number_set(number, leading_digits(numeral, length));
        return true;
    }
    if (length > MAX_DIGITS)
        return REFUSE(error, "a number of %" PRId64 " digits exceeds the limit of %d digits",
                      length, MAX_DIGITS);
    Buffer digits = {0};
    if (!RESERVE(digits, length, error))
        return false;
    for (int64_t i = 0; i < length; i++)
        digits.at[i] = digit_at(numeral, i);
    digits.at[length] = '\0';
    number_from_digits(number, digits.at);
    RELEASE(digits);
    return true;
}

static int numeral_sign(const Numeral *numeral) {
    return numeral->is_negative ? -1 : numeral->count > 0;
}

int significant_compare(Text a, Text b) {
    size_t i = 0;
    size_t j = 0;
    for (; i < a.length && j < b.length; i++, j++) {
        i += a.at[i] == '.';
        j += b.at[j] == '.';
        if (a.at[i] != b.at[j])
            return THREE_WAY(a.at[i], b.at[j]);
    }
    return (i < a.length) - (j < b.length);
}

int numeral_compare(const Numeral *a, const Numeral *b) {
    const int sign = numeral_sign(a);
    if (sign != numeral_sign(b))
        return sign < numeral_sign(b) ? -1 : 1;
    const int by_magnitude = THREE_WAY(numeral_magnitude(a), numeral_magnitude(b));
    return sign * (by_magnitude
                       ? by_magnitude
                       : significant_compare(numeral_significant(a), numeral_significant(b)));
}
