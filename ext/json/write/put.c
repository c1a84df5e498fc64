#include "json/write/put.h"

/* ",0" to ",999" */
#define LABEL(text)                                                                                \
    { text, sizeof(text) - 1 }
#define TEN(p)                                                                                     \
    LABEL(p "0"), LABEL(p "1"), LABEL(p "2"), LABEL(p "3"), LABEL(p "4"), LABEL(p "5"),            \
        LABEL(p "6"), LABEL(p "7"), LABEL(p "8"), LABEL(p "9")
#define NINETY(p)                                                                                  \
    TEN(p "1"), TEN(p "2"), TEN(p "3"), TEN(p "4"), TEN(p "5"), TEN(p "6"), TEN(p "7"),            \
        TEN(p "8"), TEN(p "9")
#define HUNDRED(p) TEN(p "0"), NINETY(p)
const SmallNumber small_numbers[SMALL_NUMBERS] = {
    TEN(","),      NINETY(","),   HUNDRED(",1"), HUNDRED(",2"), HUNDRED(",3"), HUNDRED(",4"),
    HUNDRED(",5"), HUNDRED(",6"), HUNDRED(",7"), HUNDRED(",8"), HUNDRED(",9"),
};

char *put_large_number(char *out, Element number) {
    size_t digits = 0;
    for (Element rest = number; rest > 0; rest /= 10)
        digits++;
    out[0] = ',';
    for (size_t i = digits; i > 0; i--, number /= 10)
        out[i] = (char)('0' + number % 10);
    return out + 1 + digits;
}
