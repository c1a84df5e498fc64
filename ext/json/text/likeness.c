#include "json/text/likeness.h"

#include "core/compiler.h"

#include <stdint.h>

#define NO_BREAK_SPACE "\xC2\xA0"

static Text without_spaces(Text text) {
    for (;;) {
        text = text_trim(text);
        if (text_starts_with(text, NO_BREAK_SPACE))
            text.at += 2;
        else if (text.length < 2 ||
                 !text_starts_with(text_after(text, text.length - 2), NO_BREAK_SPACE))
            return text;
        text.length -= 2;
    }
}

static uint32_t small_letter(uint32_t letter) {
    /* Every `step`-th character from `first` to `last` is a capital, `offset` before its letter. */
    static const struct {
        uint16_t first, last, step, offset;
    } capitals[] = {
        {0x41, 0x5A, 1, 32},   {0xC0, 0xD6, 1, 32},   {0xD8, 0xDE, 1, 32},   {0x100, 0x12E, 2, 1},
        {0x132, 0x136, 2, 1},  {0x139, 0x147, 2, 1},  {0x14A, 0x176, 2, 1},  {0x179, 0x17D, 2, 1},
        {0x386, 0x386, 1, 38}, {0x388, 0x38A, 1, 37}, {0x38C, 0x38C, 1, 64}, {0x38E, 0x38F, 1, 63},
        {0x391, 0x3AB, 1, 32}, {0x3C2, 0x3C2, 1, 1},  {0x400, 0x40F, 1, 80}, {0x410, 0x42F, 1, 32},
    };
    for (size_t i = 0; i < LENGTH_OF(capitals) && letter >= capitals[i].first; i++)
        if (letter <= capitals[i].last && (letter - capitals[i].first) % capitals[i].step == 0)
            return letter + capitals[i].offset;
    return letter;
}

/* Those alphabets take one or two bytes. Any other byte stands for itself, above them all. */
static uint32_t take_letter(Text *text) {
    const unsigned char *bytes = (const unsigned char *)text->at;
    const size_t length = text_character_length(*text) == 2 ? 2 : 1;
    *text = text_after(*text, length);
    if (length == 2)
        return small_letter((bytes[0] & 0x1FU) << 6 | (bytes[1] & 0x3FU));
    return bytes[0] < 0x80 ? small_letter(bytes[0]) : 0x800U + bytes[0];
}

int likeness_compare(Text a, Text b) {
    a = without_spaces(a);
    b = without_spaces(b);
    while (a.length > 0 && b.length > 0) {
        const uint32_t first = take_letter(&a);
        const uint32_t second = take_letter(&b);
        if (first != second)
            return THREE_WAY(first, second);
    }
    return THREE_WAY(a.length, b.length);
}
