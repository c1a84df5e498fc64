/* SQLite's binary JSON, as sqlite.org/jsonb.html defines it. We read it on every version. */
#ifndef COMBINATORICS_JSON_TEXT_JSONB_H
#define COMBINATORICS_JSON_TEXT_JSONB_H

#include "core/memory.h"
#include "core/text.h"

/* Whether the first header is of an array, object or number, and claims exactly these bytes. */
bool jsonb_may_be(Text bytes);

/* Writes into `buffer` the strict JSON that SQLite's json() would give. Trusts no length and no
 * payload. The format tells readers to ignore one on null, true and false; with `is_strict` it is
 * an error. */
bool jsonb_to_json(Text bytes, bool is_strict, Buffer *buffer, Text *json, Error *error);

#endif
