/* Writing one entry of a JSON array, with a comma before it. Each function returns where the entry
 * ends, and may scribble on ITEM_OVERREAD bytes after that. */
#ifndef COMBINATORICS_JSON_WRITE_PUT_H
#define COMBINATORICS_JSON_WRITE_PUT_H

#include "json/read/domain.h"

#include <string.h>

enum { SMALL_NUMBERS = 1000 };

typedef enum EntryStyle {
    ENTRY_SMALL_NUMBER, /* in the table below */
    ENTRY_SHORT_ITEM,   /* fits one fixed-size copy */
    ENTRY_ANY
} EntryStyle;

typedef struct SmallNumber {
    char text[7];
    uint8_t length;
} SmallNumber;

extern const SmallNumber small_numbers[SMALL_NUMBERS];

static inline char *put_small_number(char *out, Element number) {
    memcpy(out, small_numbers[number].text, 4);
    return out + small_numbers[number].length;
}

char *put_large_number(char *out, Element number);

static inline char *put_number(char *out, Element number) {
    return number < SMALL_NUMBERS ? put_small_number(out, number) : put_large_number(out, number);
}

static inline char *put_item(char *out, const JsonList *list, int index, bool is_short) {
    const Text json = list_json(list, index);
    if (is_short || json.length < ITEM_OVERREAD)
        memcpy(out, json.at - 1, ITEM_OVERREAD);
    else
        memcpy(out, json.at - 1, json.length + 1);
    return out + json.length + 1;
}

static ALWAYS_INLINE char *put_element(char *out, const Source *source, Element element,
                                       EntryStyle style) {
    if (style == ENTRY_SMALL_NUMBER)
        return put_small_number(out, element);
    if (style == ENTRY_SHORT_ITEM || source->has_items)
        return put_item(out, &source->items, element - 1, style == ENTRY_SHORT_ITEM);
    return put_number(out, element);
}

/* Turns the first comma into a bracket, and ends the text. */
static inline void close_text(char *text, char *out, bool is_named) {
    out += out == text;
    memcpy(out, is_named ? "}" : "]", 2);
    text[0] = is_named ? '{' : '[';
}

#endif
