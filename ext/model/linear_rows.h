/* The labels that items carry, and how many picks may carry each. The labels of all the quotas of a
 * call are numbered together. Items are numbered from 0, and axis after axis. */
#ifndef COMBINATORICS_MODEL_LINEAR_ROWS_H
#define COMBINATORICS_MODEL_LINEAR_ROWS_H

#include "enumerate/family.h"

enum { MAX_QUOTAS = 8 };

/* More picks than any object has. */
#define ANY_PICKS INT32_MAX

typedef struct QuotaLabel {
    Range picks;
    int quota;
    int32_t carriers;
    int32_t last_carrier; /* or -1 */
} QuotaLabel;

typedef struct Carrying {
    int32_t item;
    int32_t label;
} Carrying;

typedef struct Quotas {
    int count;
    int32_t label_count;
    ARRAY(QuotaLabel) labels;

    int32_t item_count;
    bool per_position;
    Elements axis_starts; /* the first item of each axis, then item_count */

    size_t carrying_count;
    ARRAY(Carrying) carryings; /* until closed */
    Elements starts;           /* item i carries carried[starts[i]] up to carried[starts[i + 1]] */
    Elements carried;

    int64_t needed[MAX_QUOTAS];        /* the sum of a quota's least picks */
    int32_t most_per_item[MAX_QUOTAS]; /* labels of a quota that need picks */

    Elements tallies; /* zeros, between calls */
} Quotas;

typedef struct Labels {
    const int32_t *at;
    int32_t count;
} Labels;

/* Open, then for each quota add its labels and who carries them and raise `count`, then close. */
bool quotas_open(Quotas *quotas, const Shape *shape, Error *error);

/* Its number is the `label_count` before the call. */
bool quotas_add_label(Quotas *quotas, Range picks, Error *error);

/* At most once for an item and a label. */
bool quotas_add_carrying(Quotas *quotas, Carrying carrying, Error *error);

bool quotas_close(Quotas *quotas, Error *error);

static inline int32_t quotas_item(const Quotas *quotas, int position, Element element) {
    return (quotas->per_position ? quotas->axis_starts.at[position] : 0) + element - 1;
}

static inline Labels quotas_labels(const Quotas *quotas, int32_t item) {
    const Element *starts = quotas->starts.at + item;
    return (Labels){quotas->carried.at + starts[0], starts[1] - starts[0]};
}

/* Whether these picks meet every quota. */
bool quotas_admit(const Quotas *quotas, const Object *picks);

void quotas_free(Quotas *quotas);

#endif
