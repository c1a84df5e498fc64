/* A quota on its way from exactly(), at_least() or at_most() to a table: the function's name, then
 * its two arguments as a JSON array. Users may store it, so it must stay readable. */
#ifndef COMBINATORICS_JSON_READ_QUOTA_TEXT_H
#define COMBINATORICS_JSON_READ_QUOTA_TEXT_H

#include "json/text/list.h"

typedef enum QuotaKind { QUOTA_EXACTLY, QUOTA_AT_LEAST, QUOTA_AT_MOST, NOT_A_QUOTA } QuotaKind;

const char *quota_name(QuotaKind kind);

/* Both arguments are JSON. The text is held in `buffer`. */
bool quota_write(QuotaKind kind, Text bound, Text labels, Buffer *buffer, Text *text, Error *error);

QuotaKind quota_kind(Text text);

/* Sets `arguments` to the bound and the labels. The text has a kind. */
bool quota_scan(Text text, JsonList *arguments, Error *error);

#endif
