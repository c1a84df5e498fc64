#include "core/number/ratio.h"

#include <float.h>
#include <math.h>

/* The least subnormal is 2^-LAST_BINARY_PLACE. */
enum { LAST_BINARY_PLACE = DBL_MANT_DIG - DBL_MIN_EXP };

double number_ratio(const Number *a, const Number *b, RatioRoom *room) {
    ASSERT(!number_is_zero(b));
    const uint64_t exact = UINT64_C(1) << DBL_MANT_DIG;
    if (number_clamped(a) <= exact && number_clamped(b) <= exact)
        return (double)a->word / (double)b->word;

    /* Divide to as many binary places as the result can hold, and at least one more. */
    const int magnitude = (int)number_bit_length(a) - (int)number_bit_length(b);
    const int places = GREATER(0, LESSER(DBL_MANT_DIG + 1 - magnitude, LAST_BINARY_PLACE + 1));
    number_set(&room->quotient, 0);
    number_set_bit(&room->quotient, (size_t)places);
    number_multiply(&room->quotient, a);
    number_quotient(&room->quotient, &room->quotient, b, &room->remainder);

    const int spare = GREATER((int)number_bit_length(&room->quotient) - DBL_MANT_DIG, 1);
    const uint64_t half = UINT64_C(1) << (spare - 1);
    const uint64_t kept = room->quotient.word >> spare;
    const uint64_t dropped = room->quotient.word & (2 * half - 1);
    const bool rounds_up =
        dropped > half || (dropped == half && (kept % 2 == 1 || !number_is_zero(&room->remainder)));
    return ldexp((double)(kept + rounds_up), spare - places);
}
