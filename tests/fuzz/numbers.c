/* Fuzzes the reading of decimal text. An input is one numeral, or two with '|' between. A regular
 * expression says what a numeral is, strtod gives its double, and GMP its exact value. */
#include "fuzz/fuzz.h"

#include "core/number/numeral.h"
#include "json/text/index.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

/* Larger exponents are checked against strtod alone. */
enum { LARGEST_EXACT_EXPONENT = 2000 };

static bool is_numeral(const char *string) {
    static regex_t grammar;
    if (grammar.re_nsub == 0)
        REQUIRE(regcomp(&grammar, "^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?$",
                        REG_EXTENDED) == 0,
                "bad grammar");
    return regexec(&grammar, string, 0, NULL, 0) == 0;
}

static void scale_by_ten(mpq_t value, long exponent) {
    mpq_t power;
    mpq_init(power);
    mpz_ui_pow_ui(mpq_numref(power), 10, (unsigned long)labs(exponent));
    (exponent < 0 ? mpq_div : mpq_mul)(value, value, power);
    mpq_clear(power);
}

/* `value` starts at zero. Returns false if the exponent is too large. */
static bool read_exactly(const char *string, mpq_t value) {
    const char *end = string + strcspn(string, "eE");
    const long exponent = *end ? strtol(end + 1, NULL, 10) : 0;
    if (exponent < -LARGEST_EXACT_EXPONENT || exponent > LARGEST_EXACT_EXPONENT)
        return false;
    for (const char *at = string; at < end; at++) {
        if (char_is_digit(*at)) {
            mpz_mul_ui(mpq_numref(value), mpq_numref(value), 10);
            mpz_add_ui(mpq_numref(value), mpq_numref(value), (unsigned long)(*at - '0'));
        }
    }
    const char *point = strchr(string, '.');
    scale_by_ten(value, exponent - (point ? end - point - 1 : 0));
    if (string[0] == '-')
        mpq_neg(value, value);
    return true;
}

static bool is_whole(const mpq_t value) {
    return mpz_cmp_ui(mpq_denref(value), 1) == 0;
}

static void check_integer(const Numeral *numeral, const mpq_t value, long shift) {
    _Static_assert(sizeof(long) == sizeof(int64_t), "GMP's long stands for int64_t");
    mpq_t shifted;
    mpq_init(shifted);
    mpq_set(shifted, value);
    scale_by_ten(shifted, shift);
    const bool fits = is_whole(shifted) && mpz_fits_slong_p(mpq_numref(shifted));
    int64_t integer = 0;
    REQUIRE(numeral_to_integer(numeral, shift, &integer) == fits, "fits is not %d", fits);
    REQUIRE(!fits || integer == mpz_get_si(mpq_numref(shifted)), "integer %ld", (long)integer);
    mpq_clear(shifted);
}

static void check_whole_part(const Numeral *numeral, const mpq_t value) {
    Number number = {0};
    Error error;
    REQUIRE(numeral_to_number(numeral, &number, &error), "%s", error.message);
    char *digits = exact_block(number_digits_room(&number));
    number_to_digits(&number, digits);
    mpz_t whole;
    mpz_init(whole);
    mpz_tdiv_q(whole, mpq_numref(value), mpq_denref(value));
    char *expected = mpz_get_str(NULL, 10, whole);
    REQUIRE(strcmp(digits, expected + (expected[0] == '-')) == 0, "whole part %s", digits);
    REQUIRE(strncmp(number_excerpt(&number).chars, digits, 19) == 0, "excerpt of %s", digits);
    free(expected);
    free(digits);
    mpz_clear(whole);
    number_free(&number);
}

/* Returns whether `numeral` and `value` now both hold the text's number. */
static bool check_numeral(Text text, Numeral *numeral, mpq_t value) {
    const Text trimmed = text_trim(text);
    char *string = terminated(trimmed.at, trimmed.length);
    const bool is_valid = strlen(string) == trimmed.length && is_numeral(string);
    REQUIRE(numeral_parse(text, numeral) == is_valid, "validity of '%s' is %d", string, is_valid);
    REQUIRE(!is_valid || numeral_to_double(numeral) == strtod(string, NULL), "%s is not %a", string,
            numeral_to_double(numeral));
    const bool is_exact = is_valid && read_exactly(string, value);
    free(string);
    if (!is_exact)
        return false;
    REQUIRE(numeral_is_whole(numeral) == is_whole(value), "wholeness differs");
    check_integer(numeral, value, 0);
    check_integer(numeral, value, 6);
    check_whole_part(numeral, value);
    return true;
}

/* Items are compared through keys, which take shortcuts of their own. */
static void check_order_as_items(Text first, Text second, int order) {
    first = text_trim(first);
    second = text_trim(second);
    char *json = sqlite3_mprintf("[\"%.*s\",\"%.*s\"]", (int)first.length, first.at,
                                 (int)second.length, second.at);
    JsonList list = {0};
    Error error;
    REQUIRE(list_scan(&list, text_of(json), &error), "%s", error.message);
    const Key a = key_for(&list, 0, COMPARE_AS_NUMBERS);
    const Key b = key_for(&list, 1, COMPARE_AS_NUMBERS);
    REQUIRE(THREE_WAY(key_compare(&a, &b), 0) == order, "the order of %s differs", json);
    list_free(&list);
    sqlite3_free(json);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *input = (const char *)data;
    const char *bar = memchr(input, '|', size);
    const Text first = {input, bar ? (size_t)(bar - input) : size};
    const Text second = bar ? (Text){bar + 1, size - first.length - 1} : text_of("1");
    Numeral a;
    Numeral b;
    mpq_t exact_a;
    mpq_t exact_b;
    mpq_inits(exact_a, exact_b, NULL);
    if (check_numeral(first, &a, exact_a) && check_numeral(second, &b, exact_b)) {
        const int order = THREE_WAY(mpq_cmp(exact_a, exact_b), 0);
        REQUIRE(THREE_WAY(numeral_compare(&a, &b), 0) == order, "the order differs");
        check_order_as_items(first, second, order);
    }
    mpq_clears(exact_a, exact_b, NULL);
    return 0;
}
