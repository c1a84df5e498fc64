/* From the text of a quota to its labels' bounds and carriers. */
#ifndef COMBINATORICS_JSON_READ_QUOTA_READER_H
#define COMBINATORICS_JSON_READ_QUOTA_READER_H

#include "model/linear_rows.h"
#include "json/read/domain.h"

/* Adds one quota to those that are open. The text has a quota_kind. */
bool read_quota(Domain *domain, Text text, Quotas *quotas, Error *error);

#endif
