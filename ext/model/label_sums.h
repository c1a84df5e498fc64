/* The exact test of a sum for each label, for weights that are too long or too fine to be the
 * coefficients of sparse rows. Those rows then hold a little more than the rule does, and this
 * constraint refuses the rest. */
#ifndef COMBINATORICS_MODEL_LABEL_SUMS_H
#define COMBINATORICS_MODEL_LABEL_SUMS_H

#include "model/keys.h"
#include "model/linear_rows.h"

typedef struct LabelSum {
    WideRange allowed; /* exact sums, or the keys of REAL ones */
    Wide sum;          /* likewise; 0 between calls */
} LabelSum;

typedef struct LabelSums {
    Constraint base;
    Weights weights;
    LinearRows carriers; /* a row for each label, of which only the entries matter */
    ARRAY(LabelSum) sums;
    int32_t violated_count; /* when nothing is picked */
} LabelSums;

/* Zeroed but for its kind, whose `release` frees it; or NULL. */
LabelSums *label_sums_new(void);

/* The weights are set and the carriers are open. The label's entries follow. */
bool label_sums_add(LabelSums *sums, const Bound bounds[2], Error *error);

#endif
