/* From a weights argument, or from the items themselves, to Weights. */
#ifndef COMBINATORICS_JSON_READ_WEIGHT_READER_H
#define COMBINATORICS_JSON_READ_WEIGHT_READER_H

#include "model/weights.h"
#include "json/read/shaped.h"

/* The argument, kept for its memory. */
typedef Shaped WeightReader;

/* `json` is NULL when the items are their own weights. */
bool read_weights(WeightReader *reader, Domain *domain, const Text *json, Weights *weights,
                  Error *error);

static inline void weight_reader_free(WeightReader *reader) {
    shaped_free(reader);
}

#endif
