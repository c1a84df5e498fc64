/* How an instance is written as arguments, and what its rows must then look like. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_SPELLING_H
#define COMBINATORICS_TESTS_PROPERTIES_SPELLING_H

#include "properties/catalogue.h"

typedef enum Style {
    STYLE_NUMBERED, /* every element is its own number */
    STYLE_SHORT,    /* items of up to 15 bytes */
    STYLE_LONG,     /* items on both sides of 16 bytes */
    STYLE_REPEATED, /* only two different items */
    STYLE_NAMED,    /* a named grid */
    STYLE_COUNT
} Style;

/* One call of a table. */
typedef struct Subject {
    const Entry *entry;
    const Instance *instance;
    Style style;
} Subject;

bool style_applies(const Subject *subject);

/* Whether equal items make it ambiguous to rank an object. */
bool is_ambiguous(const Subject *subject);

const char *spell_source(const Subject *subject);
const char *spell_parameters(const Subject *subject);
const char *spell_table(const Subject *subject);
const char *spell_function(const Subject *subject, const char *verb);
const char *spell_value(const Subject *subject, Word word);

/* Every column that the table has, and their values as rows_of shows them. `before` is the member
 * one rank earlier, or NULL. */
const char *spell_columns(const Subject *subject);
const char *spell_row(const Subject *subject, const mpz_t rank, Word word, const Word *before);

/* Runs a query for values in the numbered style. Each must be a member. */
Words read_members(const Instance *instance, const char *sql);

#endif
