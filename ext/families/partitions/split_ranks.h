/* Dictionary ranks of the splits of a multiset into blocks. Each `prepare` also counts them. */
#ifndef COMBINATORICS_FAMILIES_PARTITIONS_SPLIT_RANKS_H
#define COMBINATORICS_FAMILIES_PARTITIONS_SPLIT_RANKS_H

#include "enumerate/space.h"

/* Where some items are equal. */
double split_prepare_steps(const Shape *shape);
bool split_prepare(Space *space, Error *error);
void split_rank(const Space *space, const Object *object, Number *rank);
void split_unrank(const Space *space, Number *rank, Object *object);

/* Where none are, which allows a far smaller table. */
bool plain_split_prepare(Space *space, Error *error);
void plain_split_rank(const Space *space, const Object *object, Number *rank);
void plain_split_unrank(const Space *space, Number *rank, Object *object);

#endif
