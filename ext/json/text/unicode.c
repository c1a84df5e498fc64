#include "json/text/unicode.h"

#include <string.h>

int hex_digit(char c) {
    if (char_is_digit(c))
        return c - '0';
    const int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/* The code unit of a leading \uXXXX, or -1. */
static int32_t escaped_unit(Text text) {
    if (text.length < 6 || text.at[0] != '\\' || text.at[1] != 'u')
        return -1;
    int32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        if (hex_digit(text.at[i]) < 0)
            return -1;
        unit = unit * 16 + hex_digit(text.at[i]);
    }
    return unit;
}

/* What a backslash and this letter stand for, or 0. */
static char escaped_letter(char letter) {
    static const char letters[] = "\"\\/bfnrt";
    const char *found = strchr(letters, letter);
    return (char)(found ? "\"\\/\b\f\n\r\t"[found - letters] : '\0');
}

size_t escape_length(Text text) {
    if (text.length >= 2 && escaped_letter(text.at[1]))
        return 2;
    return escaped_unit(text) >= 0 ? 6 : 0;
}

/* The character that two UTF-16 units make, or 0 if they are not a pair. */
static int32_t surrogate_pair(int32_t high, int32_t low) {
    if (high < 0xD800 || high > 0xDBFF || low < 0xDC00 || low > 0xDFFF)
        return 0;
    return 0x10000 + (high - 0xD800) * 0x400 + (low - 0xDC00);
}

/* A lone surrogate is encoded like any other unit, as SQLite's ->> does. */
static char *put_utf8(char *out, int32_t code) {
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[following] | code >> (6 * following));
    while (following-- > 0)
        *out++ = (char)(0x80 | (code >> (6 * following) & 0x3F));
    return out;
}

size_t unescape(Text escaped, char *out) {
    const char *start = out;
    for (size_t i = 0; i < escaped.length;) {
        const int32_t unit = escaped_unit(text_after(escaped, i));
        if (unit >= 0) {
            i += 6;
            const int32_t pair = surrogate_pair(unit, escaped_unit(text_after(escaped, i)));
            i += pair ? 6 : 0;
            out = put_utf8(out, pair ? pair : unit);
        } else if (escaped.at[i] == '\\') {
            *out++ = escaped_letter(escaped.at[i + 1]);
            i += 2;
        } else {
            *out++ = escaped.at[i++];
        }
    }
    return (size_t)(out - start);
}

static int32_t utf16_unit(Text bytes, size_t at, bool big_endian) {
    if (at >= bytes.length)
        return -1;
    const unsigned char *pair = (const unsigned char *)bytes.at + at;
    return pair[!big_endian] << 8 | pair[big_endian];
}

static bool convert_utf16(Text bytes, bool big_endian, Buffer *converted, Text *text,
                          Error *error) {
    if (!RESERVE(*converted, bytes.length / 2 * 3, error))
        return false;
    char *out = converted->at;
    for (size_t i = 0; i < bytes.length; i += 2) {
        const int32_t unit = utf16_unit(bytes, i, big_endian);
        const int32_t pair = surrogate_pair(unit, utf16_unit(bytes, i + 2, big_endian));
        i += pair ? 2 : 0;
        out = put_utf8(out, pair ? pair : unit);
    }
    *text = (Text){converted->at, (size_t)(out - converted->at)};
    return true;
}

bool text_from_bytes(Text bytes, Buffer *converted, Text *text, Error *error) {
    *text = bytes;
    if (bytes.length == 0 || bytes.length % 2 != 0)
        return true;
    /* What we read starts with a byte-order mark or an ASCII character. */
    const int32_t first = utf16_unit(bytes, 0, false);
    const bool big_endian = first == 0xFFFE || bytes.at[0] == 0;
    const bool is_utf16 = big_endian || first == 0xFEFF || first < 0x80;
    return !is_utf16 || convert_utf16(bytes, big_endian, converted, text, error);
}
