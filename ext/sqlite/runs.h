/* The argument that lists whole numbers: the sizes of groups, or the parts of sums. */
#ifndef COMBINATORICS_SQLITE_RUNS_H
#define COMBINATORICS_SQLITE_RUNS_H

#include "sqlite/argument.h"

typedef ARRAY(Run) RunStore;

/* Sets the shape's `k` and `group_sizes`, which point into the store, given its n. `buffer` is for
 * converting the argument. */
bool read_group_sizes(const Argument *groups, Buffer *buffer, RunStore *store, Shape *shape,
                      Error *error);

/* Likewise sets its `parts`, given its k. */
bool read_parts(const Argument *parts, Buffer *buffer, RunStore *store, Shape *shape, Error *error);

#endif
