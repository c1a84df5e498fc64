#include "json/text/blob.h"

#include "json/text/jsonb.h"
#include "json/text/loose.h"
#include "json/text/unicode.h"

#include <stdio.h>
#include <string.h>

/* JSONB starts with an ASCII character only if it is this short. */
enum { LONGEST_AMBIGUOUS = 8 };

/* Text that we can use has no control characters but white space. Returns where that first fails,
 * or the length. */
static size_t readable_length(Text text) {
    size_t length = 0;
    for (size_t step = 1; step > 0 && length < text.length; length += step) {
        const char first = text.at[length];
        step = (unsigned char)first < ' ' ? char_is_space(first)
                                          : text_character_length(text_after(text, length));
    }
    return length;
}

/* 3100 is also jsonb('100'). All JSON text that is valid JSONB too is a number or a list of them.
 */
static bool spells_numbers(Text text) {
    char room[4 * LONGEST_AMBIGUOUS];
    Text json;
    return loose_room(text) <= sizeof room && loose_to_json(text_trim(text), room, &json);
}

/* NumPy's int64(123) is also the JSONB of seven nulls. */
static bool is_small_int64(Text bytes) {
    return bytes.length == 8 && memcmp(bytes.at + 2, "\0\0\0\0\0\0", 6) == 0;
}

static bool fail_blob(Text bytes, Text text, Error *error) {
    enum { SHOWN = 12 };
    const size_t readable = readable_length(text);
    if (readable >= SHOWN)
        return FAIL(error, "a BLOB must hold JSONB, or UTF-8 or UTF-16 text; see byte %zu of '%s'",
                    readable + 1, text_excerpt(text).chars);
    char digits[2 * SHOWN + 1] = "";
    for (size_t i = 0; i < LESSER(bytes.length, SHOWN); i++)
        (void)snprintf(digits + 2 * i, 3, "%02x", (unsigned char)bytes.at[i]);
    return FAIL(error,
                "a BLOB must hold JSONB, or UTF-8 or UTF-16 text, not x'%s%s'; Python binds a "
                "NumPy value this way, so pass x.item(), or json.dumps(x.tolist()) for an array",
                digits, bytes.length > SHOWN ? "..." : "");
}

bool blob_to_text(Text bytes, Buffer *converted, Text *text, Error *error) {
    if (jsonb_may_be(bytes) && bytes.length > LONGEST_AMBIGUOUS)
        return jsonb_to_json(bytes, false, converted, text, error);
    if (!text_from_bytes(bytes, converted, text, error))
        return false;
    if (jsonb_may_be(bytes) && !spells_numbers(*text) && !is_small_int64(bytes)) {
        /* The text {"a":10} would pass for an array that starts with a false with a payload. */
        const bool is_readable = readable_length(*text) == text->length;
        if (jsonb_to_json(bytes, is_readable, converted, text, error))
            return true;
        if (error->kind != ERROR_INPUT || !text_from_bytes(bytes, converted, text, error))
            return false;
    }
    return readable_length(*text) == text->length || fail_blob(bytes, *text, error);
}
