/* Borrowed UTF-8 text. Nothing here depends on the locale. */
#ifndef COMBINATORICS_CORE_TEXT_H
#define COMBINATORICS_CORE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* Not terminated, and may hold NUL bytes. */
typedef struct Text {
    const char *at;
    size_t length;
} Text;

typedef struct Excerpt {
    char chars[64];
} Excerpt;

static inline bool char_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* White space as JSON defines it. */
static inline bool char_is_space(char c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

Text text_of(const char *string);

/* All but the first `count` bytes. */
static inline Text text_after(Text text, size_t count) {
    return (Text){text.at + count, text.length - count};
}

bool text_starts_with(Text text, const char *prefix);

/* Drops a leading byte-order mark and surrounding white space. */
Text text_trim(Text text);

/* Orders by bytes, a prefix first. */
int text_compare(Text a, Text b);

/* The length of the well-formed UTF-8 character that `text` starts with, or 0. */
size_t text_character_length(Text text);

/* A printable copy for an error message, ending in "..." if it had to be shortened. */
Excerpt text_excerpt(Text text);

#endif
