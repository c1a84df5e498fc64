/* From the text of a quota to a row for each of its labels. */
#ifndef COMBINATORICS_JSON_READ_QUOTA_READER_H
#define COMBINATORICS_JSON_READ_QUOTA_READER_H

#include "model/linear_rows.h"
#include "json/read/domain.h"

/* Adds one block to rows that are open. The text has a quota_kind. */
bool read_quota(Domain *domain, Text text, LinearRows *rows, Error *error);

#endif
