/* Getting to UTF-8: from JSON escapes, and from the bytes of a file. */
#ifndef COMBINATORICS_JSON_TEXT_UNICODE_H
#define COMBINATORICS_JSON_TEXT_UNICODE_H

#include "core/memory.h"
#include "core/text.h"

/* Its value, or -1. */
int hex_digit(char c);

/* The length of the JSON escape that `text` starts with, or 0 if it is not a valid one. */
size_t escape_length(Text text);

/* Decodes the inside of a valid JSON string, and returns a length no greater than its own. */
size_t unescape(Text escaped, char *out);

/* Converts the bytes if they are UTF-16, as Windows tools save it, and checks nothing. `text` may
 * point into `bytes` or into `converted`. */
bool text_from_bytes(Text bytes, Buffer *converted, Text *text, Error *error);

#endif
