/* Sparse linear rows as a Constraint. A prefix is dropped when a violated row has no item left that
 * could mend it, or when the rows of a block need more picks than remain. Each row is judged by
 * itself; the linear relaxation of branch and cut weighs them together. */
#ifndef COMBINATORICS_MODEL_ROW_PROPAGATION_H
#define COMBINATORICS_MODEL_ROW_PROPAGATION_H

#include "model/linear_rows.h"

/* The rows are closed. */
Constraint *rows_as_constraint(LinearRows *rows);

#endif
