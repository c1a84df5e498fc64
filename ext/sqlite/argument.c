#include "sqlite/argument.h"

#include "core/limits.h"
#include "json/text/blob.h"

#include <math.h>

bool argument_read_bytes(sqlite3_value *value, Argument *argument, Error *error) {
    const bool is_text = argument->type == SQLITE_TEXT;
    /* Converting text changes its length. A zeroblob takes no memory until its bytes are read. */
    const char *bytes = is_text ? (const char *)sqlite3_value_text(value) : NULL;
    const int length = sqlite3_value_bytes(value);
    if (length > MAX_TEXT_BYTES)
        return REFUSE(error, "an argument of %d bytes exceeds the limit of %d MiB", length,
                      MAX_TEXT_BYTES >> 20);
    if (!is_text)
        bytes = sqlite3_value_blob(value);
    if (!bytes && (is_text || length > 0))
        return OUT_OF_MEMORY(error);
    argument->bytes = (Text){bytes ? bytes : "", (size_t)length};
    return true;
}

bool argument_keep(KeptArgument *kept, const Argument *argument, Error *error) {
    const bool has_bytes = argument_has_bytes(argument);
    if (has_bytes && !RESERVE(kept->memory, argument->bytes.length, error))
        return false;
    kept->value = *argument;
    if (has_bytes)
        kept->value.bytes.at = memcpy(kept->memory.at, argument->bytes.at, argument->bytes.length);
    return true;
}

/* SQLite's printf, unlike the C library's, ignores the locale. 15 digits must not make a fraction
 * look whole. */
static Excerpt real_excerpt(double real) {
    Excerpt excerpt;
    Numeral shown;
    sqlite3_snprintf(sizeof excerpt.chars, excerpt.chars, "%!.15g", real);
    if (real != floor(real) && numeral_parse(text_of(excerpt.chars), &shown) &&
        numeral_is_whole(&shown))
        sqlite3_snprintf(sizeof excerpt.chars, excerpt.chars, "%!.17g", real);
    return excerpt;
}

Excerpt argument_excerpt(const Argument *argument) {
    Excerpt excerpt;
    if (argument->type == SQLITE_INTEGER)
        sqlite3_snprintf(sizeof excerpt.chars, excerpt.chars, "%lld", (long long)argument->integer);
    else if (argument->type == SQLITE_FLOAT)
        excerpt = real_excerpt(argument->real);
    else
        sqlite3_snprintf(sizeof excerpt.chars, excerpt.chars, "'%s'",
                         text_excerpt(argument->bytes).chars);
    return excerpt;
}

bool argument_text(const Argument *argument, Buffer *buffer, Text *text, Error *error) {
    *text = argument->bytes;
    if (argument->type == SQLITE_BLOB && !blob_to_text(argument->bytes, buffer, text, error))
        return false;
    if (!argument_has_bytes(argument)) {
        if (!RESERVE(*buffer, sizeof(Excerpt), error))
            return false;
        *text = text_of(memcpy(buffer->at, argument_excerpt(argument).chars, sizeof(Excerpt)));
    }
    *text = text_trim(*text);
    return true;
}

bool argument_form(const Argument *argument, Buffer *buffer, Form *form, Text *text, Error *error) {
    Numeral numeral;
    *form = FORM_NUMBER;
    if (!argument_has_bytes(argument))
        return true;
    if (!argument_text(argument, buffer, text, error))
        return false;
    if (text->length > 0 && (text->at[0] == '[' || text->at[0] == '{'))
        *form = FORM_JSON;
    else if (!numeral_parse(*text, &numeral))
        *form = FORM_NAME;
    return true;
}

bool fail_lost_digits(const Argument *argument, const char *what, Error *error) {
    return FAIL(error, "%s %s is a REAL above 2^53 and has lost digits; quote the number in full",
                what, argument_excerpt(argument).chars);
}

bool check_number_length(const Argument *argument, const char *what, Error *error) {
    return argument->bytes.length <=
               4 * (size_t)MAX_DIGITS || /* even in UTF-16, with room to spare */
           REFUSE(error, "%s %s, of %zu bytes, exceeds the limit of %d digits", what,
                  argument_excerpt(argument).chars, argument->bytes.length, MAX_DIGITS);
}

static bool fail_not_whole(const Argument *argument, const char *what, Error *error) {
    return FAIL(error, "%s must be a whole number, not %s", what, argument_excerpt(argument).chars);
}

static bool magnitude_of_text(const Argument *argument, Text text, const char *what, Number *number,
                              bool *is_negative, Error *error) {
    Numeral numeral;
    if (!numeral_parse(text, &numeral) || !numeral_is_whole(&numeral))
        return fail_not_whole(argument, what, error);
    /* Text such as 8.06581751709439e+67 is what is left of a REAL. */
    if (numeral.has_exponent && fabs(numeral_to_double(&numeral)) > EXACT_REAL_MAX)
        return fail_lost_digits(argument, what, error);
    *is_negative = numeral.is_negative;
    if (numeral_to_number(&numeral, number, error))
        return true;
    error_add_context(error, what);
    return false;
}

static bool whole_magnitude(const Argument *argument, const char *what, Number *number,
                            bool *is_negative, Error *error) {
    if (argument->type == SQLITE_INTEGER) {
        *is_negative = argument->integer < 0;
        number_set(number,
                   *is_negative ? -(uint64_t)argument->integer : (uint64_t)argument->integer);
        return true;
    }
    if (argument->type == SQLITE_FLOAT) {
        if (argument->real != floor(argument->real))
            return fail_not_whole(argument, what, error);
        if (fabs(argument->real) > EXACT_REAL_MAX)
            return fail_lost_digits(argument, what, error);
        *is_negative = argument->real < 0;
        number_from_double(number, fabs(argument->real));
        return true;
    }
    if (!check_number_length(argument, what, error))
        return false;
    Buffer buffer = {0};
    Text text;
    const bool ok = argument_text(argument, &buffer, &text, error) &&
                    magnitude_of_text(argument, text, what, number, is_negative, error);
    RELEASE(buffer);
    return ok;
}

bool argument_number_slowly(const Argument *argument, const char *what, Number *number,
                            Error *error) {
    bool is_negative = false;
    if (!whole_magnitude(argument, what, number, &is_negative, error))
        return false;
    if (is_negative)
        return FAIL(error, "%s must not be negative, but is %s", what,
                    argument_excerpt(argument).chars);
    return true;
}

bool argument_element(const Argument *argument, const char *what, Element *element, Error *error) {
    if (argument->type == SQLITE_INTEGER && argument->integer >= 0 && argument->integer <= MAX_N) {
        *element = (Element)argument->integer;
        return true;
    }
    Number number = {0};
    const bool is_vast_real = argument->type == SQLITE_FLOAT && argument->real > MAX_N;
    const bool ok = is_vast_real || argument_number_slowly(argument, what, &number, error);
    const uint64_t value = number_clamped(&number);
    number_free(&number);
    if (ok && (is_vast_real || value > MAX_N))
        return REFUSE(error, "%s = %s exceeds the limit of %d", what,
                      argument_excerpt(argument).chars, MAX_N);
    *element = (Element)value;
    return ok;
}

bool argument_seed(const Argument *argument, uint64_t *seed, Error *error) {
    Number number = {0};
    bool is_negative = false;
    const bool ok = whole_magnitude(argument, "the seed", &number, &is_negative, error);
    const bool fits = !number.is_big && (!is_negative || number.word <= UINT64_C(1) << 63);
    *seed = is_negative ? -number.word : number.word;
    number_free(&number);
    if (ok && !fits)
        return FAIL(error, "the seed must fit 64 bits, but is %s",
                    argument_excerpt(argument).chars);
    return ok;
}
