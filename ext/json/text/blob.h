/* What a BLOB argument holds: a file's text, JSONB, or something bound by mistake. */
#ifndef COMBINATORICS_JSON_TEXT_BLOB_H
#define COMBINATORICS_JSON_TEXT_BLOB_H

#include "core/memory.h"
#include "core/text.h"

/* As UTF-8 text, which may point into `bytes` or into `converted`. */
bool blob_to_text(Text bytes, Buffer *converted, Text *text, Error *error);

#endif
