#include "json/write/total_text.h"

#include "core/number/numeral.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

/* The C library's digits are exact, unlike older SQLite's; but its point is the locale's. */
Text spell_real(double real, int digits, char *chars) {
    char local[LONGEST_TOTAL];
    size_t length = 0;
    (void)snprintf(local, sizeof local, "%.*g", digits, real);
    for (const char *c = local; *c; c++)
        if (char_is_digit(*c) || *c == '-' || *c == '+' || *c == 'e')
            chars[length++] = *c;
        else if (length > 0 && chars[length - 1] != '.')
            chars[length++] = '.';
    return (Text){chars, length};
}

Text spell_real_briefly(double real, char *chars) {
    for (int digits = DBL_DIG;; digits++) {
        const Text text = spell_real(real, digits, chars);
        Numeral numeral;
        if (digits == DBL_DECIMAL_DIG ||
            (numeral_parse(text, &numeral) && numeral_to_double(&numeral) == real))
            return text;
    }
}

/* From the right, leaving out the zeros that end the decimals. */
static Text spell_units(int64_t units, int decimals, char *chars) {
    uint64_t digits = units < 0 ? 0 - (uint64_t)units : (uint64_t)units;
    char *const end = chars + LONGEST_TOTAL / 2;
    char *start = end;
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    for (; digits > 0 || decimals >= 0; digits /= 10) {
        *--start = (char)('0' + digits % 10);
        if (--decimals == 0)
            *--start = '.';
    }
    if (units < 0)
        *--start = '-';
    return (Text){memmove(chars, start, (size_t)(end - start)), (size_t)(end - start)};
}

Text spell_total(const Weights *weights, Total total, char *chars) {
    Text text = weights->kind == WEIGHTS_REAL
                    ? spell_real_briefly(total.real, chars)
                    : spell_units(total.integer, weights->decimals, chars);
    if (total.is_real && !memchr(chars, '.', text.length) && !memchr(chars, 'e', text.length)) {
        chars[text.length++] = '.';
        chars[text.length++] = '0';
    }
    return text;
}
