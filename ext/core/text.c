#include "core/text.h"

#include "core/compiler.h"

#include <string.h>

Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

bool text_starts_with(Text text, const char *prefix) {
    return text.length >= strlen(prefix) && memcmp(text.at, prefix, strlen(prefix)) == 0;
}

Text text_trim(Text text) {
    if (text.length >= 3 && memcmp(text.at, "\xEF\xBB\xBF", 3) == 0)
        text = text_after(text, 3);
    while (text.length > 0 && char_is_space(text.at[0]))
        text = text_after(text, 1);
    while (text.length > 0 && char_is_space(text.at[text.length - 1]))
        text.length--;
    return text;
}

int text_compare(Text a, Text b) {
    int order = memcmp(a.at, b.at, LESSER(a.length, b.length));
    return order ? order : THREE_WAY(a.length, b.length);
}

size_t text_character_length(Text text) {
    const unsigned char *bytes = (const unsigned char *)text.at;
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4 || length > text.length)
        return 0;
    unsigned long code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    size_t shortest = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return length == shortest && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

Excerpt text_excerpt(Text text) {
    Excerpt excerpt = {{0}};
    const size_t room = sizeof excerpt.chars - sizeof "'...'"; /* callers may add quotes */
    for (size_t i = 0; i < text.length;) {
        size_t length = text_character_length(text_after(text, i));
        size_t step = GREATER(length, 1);
        if (i + step > room) {
            memcpy(excerpt.chars + i, "...", sizeof "...");
            break;
        }
        if (length > 0 && (unsigned char)text.at[i] >= ' ')
            memcpy(excerpt.chars + i, text.at + i, length);
        else
            excerpt.chars[i] = char_is_space(text.at[i]) ? ' ' : '?';
        i += step;
    }
    return excerpt;
}
