/* The way out of the usual mistakes in JSON, to end an error message with. */
#ifndef COMBINATORICS_JSON_TEXT_ADVICE_H
#define COMBINATORICS_JSON_TEXT_ADVICE_H

#include "core/text.h"

#define ADVICE_FOR_OBJECT                                                                          \
    "; pass its values, as from pandas' to_json(orient='values') or json_group_array(value) over " \
    "json_each"

#define ADVICE_FOR_QUOTES                                                                          \
    "; strings take double quotes, so from Python pass json.dumps(x), not str(x)"

/* For malformed JSON, given where it goes wrong. May be empty. */
const char *advice_for_json(Text json, size_t offset);

#endif
