/* From a weights argument, or from the items themselves, to Weights. */
#ifndef COMBINATORICS_JSON_WEIGHT_READER_H
#define COMBINATORICS_JSON_WEIGHT_READER_H

#include "search/weights.h"
#include "json/domain.h"

/* Where one axis finds its weights. */
typedef struct WeightSource {
    const Source *given;
} WeightSource;

typedef struct WeightReader {
    Domain given; /* the argument, which has the shape of the source */
    ARRAY(WeightSource) matching;
} WeightReader;

/* `json` is NULL when the items are their own weights. */
bool read_weights(WeightReader *reader, Domain *domain, const Text *json, Weights *weights,
                  Problem *problem);

void weight_reader_free(WeightReader *reader);

#endif
