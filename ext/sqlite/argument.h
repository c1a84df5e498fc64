/* SQL values on their way in. In each reader `what` names the argument, for the error message. */
#ifndef COMBINATORICS_SQLITE_ARGUMENT_H
#define COMBINATORICS_SQLITE_ARGUMENT_H

#include "core/number/numeral.h"
#include "enumerate/family.h"
#include "sqlite/api.h"

#include <string.h>

/* Past this a REAL no longer holds every whole number. */
#define EXACT_REAL_MAX 0x1p53

typedef struct Argument {
    int type; /* SQLITE_INTEGER and so on */
    union {
        int64_t integer;
        double real;
    };
    Text bytes; /* of TEXT or a BLOB; borrowed */
} Argument;

/* A copy that outlives the call. Unlike sqlite3_value_dup, it reuses its memory. */
typedef struct KeptArgument {
    Argument value;
    Buffer memory;
} KeptArgument;

bool argument_read_bytes(sqlite3_value *value, Argument *argument, Error *error);

static inline bool argument_read(sqlite3_value *value, Argument *argument, Error *error) {
    *argument = (Argument){.type = sqlite3_value_type(value)};
    if (argument->type == SQLITE_INTEGER)
        argument->integer = sqlite3_value_int64(value);
    else if (argument->type == SQLITE_FLOAT)
        argument->real = sqlite3_value_double(value);
    else if (argument->type != SQLITE_NULL)
        return argument_read_bytes(value, argument, error);
    return true;
}

static inline bool argument_has_bytes(const Argument *argument) {
    return argument->type == SQLITE_TEXT || argument->type == SQLITE_BLOB;
}

/* In type and in every bit. */
static inline bool argument_same(const Argument *a, const Argument *b) {
    return a->type == b->type && a->integer == b->integer && a->bytes.length == b->bytes.length &&
           (a->bytes.length == 0 || memcmp(a->bytes.at, b->bytes.at, a->bytes.length) == 0);
}

bool argument_keep(KeptArgument *kept, const Argument *argument, Error *error);

/* Any argument as trimmed text, which may be held in `buffer`. JSONB becomes JSON. */
bool argument_text(const Argument *argument, Buffer *buffer, Text *text, Error *error);

typedef enum Form { FORM_NONE, FORM_NUMBER, FORM_JSON, FORM_NAME } Form;

/* How an optional argument is told from its neighbours. Sets `text`, as argument_text does, unless
 * the form is a number. */
bool argument_form(const Argument *argument, Buffer *buffer, Form *form, Text *text, Error *error);

/* As it would be written in SQL. */
Excerpt argument_excerpt(const Argument *argument);

bool argument_number_slowly(const Argument *argument, const char *what, Number *number,
                            Error *error);

/* A non-negative whole number of any size. */
static inline bool argument_number(const Argument *argument, const char *what, Number *number,
                                   Error *error) {
    if (argument->type != SQLITE_INTEGER || argument->integer < 0)
        return argument_number_slowly(argument, what, number, error);
    number_set(number, (uint64_t)argument->integer);
    return true;
}

/* A whole number from 0 to MAX_N. */
bool argument_element(const Argument *argument, const char *what, Element *element, Error *error);

/* A 64-bit integer, signed or unsigned. */
bool argument_seed(const Argument *argument, uint64_t *seed, Error *error);

/* Refuses text far too long for a number, without reading it. */
bool check_number_length(const Argument *argument, const char *what, Error *error);

bool fail_lost_digits(const Argument *argument, const char *what, Error *error);

#endif
