/* Lists of numbers as people type them: {1,3,5}, (1, 3, 5), 1,3,5, 1 3 5, 01 03 or {{1,3},{2}}. */
#ifndef COMBINATORICS_JSON_TEXT_LOOSE_H
#define COMBINATORICS_JSON_TEXT_LOOSE_H

#include "core/text.h"

static inline size_t loose_room(Text text) {
    return 2 * text.length + 2;
}

/* Rewrites such a list into `out`, or returns false if it is clearly not one. What remains wrong,
 * such as a doubled comma, is left for the JSON scanner to find. */
bool loose_to_json(Text text, char *out, Text *json);

#endif
