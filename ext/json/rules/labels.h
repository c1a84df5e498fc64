/* An argument of labels, turned about: for each different label, the items that carry it. */
#ifndef COMBINATORICS_JSON_RULES_LABELS_H
#define COMBINATORICS_JSON_RULES_LABELS_H

#include "json/read/label_list.h"
#include "json/rules/rule.h"

typedef struct Labels {
    LabelList list;
    Index index;
    int32_t count;
    Elements places; /* where each label starts in the index, and then its length */
    Elements starts; /* the same in `items` */
    Elements items;
} Labels;

typedef List Carriers;

/* For zeroed Labels, which the caller frees even after a failure. */
bool labels_read(Labels *labels, const RuleCall *call, int argument, Error *error);

static inline Carriers labels_carriers(const Labels *labels, int32_t label) {
    const Element *start = labels->starts.at + label;
    return (Carriers){labels->items.at + start[0], start[1] - start[0]};
}

/* One spelling of a label. */
static inline const Key *labels_key(const Labels *labels, int32_t label) {
    return &labels->index.keys.at[labels->places.at[label]];
}

/* Those of a label that may come from another list; perhaps none. */
Carriers labels_find(const Labels *labels, const Key *key);

/* Gives each of them this coefficient in the last row. */
bool add_carriers(LinearRows *rows, Carriers carriers, int32_t coefficient, Error *error);

/* For a rule that treats each label by itself: calls `lower` for each label in this argument, in a
 * new block of rows unless the table is of sequences. */
typedef bool LabelLowering(const RuleCall *call, Carriers carriers, Error *error);
bool lower_each_label(const RuleCall *call, int argument, LabelLowering *lower, Error *error);

/* How often one item can be picked. */
static inline int32_t most_repeats(const Model *model) {
    const Space *space = model->space;
    return space->family->picking == PICKING_AGAIN ? GREATER(space->longest, 1) : 1;
}

void labels_free(Labels *labels);

#endif
