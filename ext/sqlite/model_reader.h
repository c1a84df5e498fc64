/* From the weights and rules among a call's arguments to its model. */
#ifndef COMBINATORICS_SQLITE_MODEL_READER_H
#define COMBINATORICS_SQLITE_MODEL_READER_H

#include "sqlite/listing.h"
#include "sqlite/options.h"
#include "json/read/weight_reader.h"

typedef struct ModelReader {
    bool has_weights; /* for the first total; items that are their own weights wait until needed */
    WeightReader weights;
    Buffer buffer;
} ModelReader;

/* The listing is open. `arguments` are those that the options were read from. Opens the model,
 * fills it in and closes it. */
bool read_model(ModelReader *reader, Listing *listing, const Options *options,
                const Argument *arguments, Model *model, Error *error);

/* Readies the weights of the first total. `user` names the column or the ordering that needs them.
 */
bool read_first_weights(ModelReader *reader, Listing *listing, Model *model, const char *user,
                        Error *error);

void model_reader_free(ModelReader *reader);

#endif
