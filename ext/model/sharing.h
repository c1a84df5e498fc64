/* Diversity constraints: each set that is kept limits how many picks a later one may share with it.
 * For sets without repeats that is one more sparse row. Two multisets share the lesser number of
 * copies of each item, which is not linear, so they get a weaker row and this constraint too. */
#ifndef COMBINATORICS_MODEL_SHARING_H
#define COMBINATORICS_MODEL_SHARING_H

#include "model/linear_rows.h"

enum { ANY_SHARING = INT32_MAX };

typedef struct Sharing {
    Constraint base;    /* for multisets alone, as are the arrays */
    int32_t most;       /* or ANY_SHARING */
    int32_t fixed_rows; /* that do not come from kept sets */

    int size;      /* of each multiset, or 0 if the picks cannot repeat */
    int32_t count; /* of those kept */
    Elements kept;
    Elements shared; /* by the prefix, with each */
    Elements path;
    int depth;
} Sharing;

/* The rows are open. Adds one that is always met, so that every method is ready for more. */
bool sharing_open(Sharing *sharing, LinearRows *rows, const Space *space, int32_t most,
                  Error *error);

/* Rules out the sets that share too much with this one, which has more than `most` picks. The
 * caller closes the rows. */
bool sharing_exclude(Sharing *sharing, LinearRows *rows, const Object *set, Error *error);

void sharing_free(Sharing *sharing);

#endif
