#include "sqlite/tables/family/target.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

enum { LONGEST_REAL = 48 };

/* The C library's digits are exact, unlike older SQLite's; but its point is the locale's. */
static void spell_real(double real, int digits, char *chars, Numeral *numeral) {
    char local[LONGEST_REAL];
    size_t length = 0;
    (void)snprintf(local, sizeof local, "%.*e", digits - 1, real);
    for (const char *c = local; *c; c++)
        if (char_is_digit(*c) || *c == '-' || *c == '+' || *c == 'e')
            chars[length++] = *c;
        else if (length > 0 && chars[length - 1] != '.')
            chars[length++] = '.';
    numeral_parse((Text){chars, length}, numeral);
}

bool read_target(const Argument *argument, Buffer *buffer, Numeral *target, Problem *problem) {
    Text text;
    if (argument->type != SQLITE_FLOAT || isinf(argument->real))
        return argument_text(argument, buffer, &text, problem) &&
               (numeral_parse(text, target) ||
                FAIL(problem, "the target must be a finite number, not %s",
                     argument_excerpt(argument).chars));
    if (!RESERVE(*buffer, LONGEST_REAL, problem))
        return false;
    const int most_digits = fabs(argument->real) < EXACT_REAL_MAX ? DBL_DECIMAL_DIG : 24;
    for (int digits = fabs(argument->real) < EXACT_REAL_MAX ? DBL_DIG : most_digits;; digits++) {
        spell_real(argument->real, digits, buffer->at, target);
        if (digits == most_digits || numeral_to_double(target) == argument->real)
            return true;
    }
}
