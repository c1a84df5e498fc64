/* Telling a likely misspelling from a different word. */
#ifndef COMBINATORICS_JSON_TEXT_LIKENESS_H
#define COMBINATORICS_JSON_TEXT_LIKENESS_H

#include "core/text.h"

/* Orders texts as if they had no surrounding spaces, and no capitals of the Latin, Greek and
 * Cyrillic alphabets. */
int likeness_compare(Text a, Text b);

#endif
