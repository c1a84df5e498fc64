/* The bound of a rule with labels: one number for every label that occurs, or a JSON object by
 * label, in which a label that is left out is free. */
#ifndef COMBINATORICS_JSON_RULES_LABEL_BOUNDS_H
#define COMBINATORICS_JSON_RULES_LABEL_BOUNDS_H

#include "json/rules/labels.h"

/* The bound is this item of the list, and is a number of the form that the rule asks for. */
typedef bool BoundVisitor(void *state, const JsonList *list, int index, Carriers carriers,
                          Error *error);

/* The bound is the call's first argument, and the labels are its last. Visits each label that has a
 * bound, and then each key that no item carries. */
bool visit_label_bounds(const RuleCall *call, BoundVisitor *visit, void *state, Error *error);

#endif
