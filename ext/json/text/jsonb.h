/* SQLite's binary JSON, as sqlite.org/jsonb.html defines it. We read it on every version. */
#ifndef COMBINATORICS_JSON_TEXT_JSONB_H
#define COMBINATORICS_JSON_TEXT_JSONB_H

#include "core/memory.h"
#include "core/text.h"

/* Whether the first header is of an array, object or number, and claims exactly these bytes. */
bool jsonb_may_be(Text bytes);

/* Writes into `buffer` the strict JSON that SQLite's json() would give. Trusts no length and no
 * payload. */
bool jsonb_to_json(Text bytes, Buffer *buffer, Text *json, Error *error);

#endif
