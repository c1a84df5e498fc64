/* A lexicographic interval: the part of rank order that a search covers, and its direction. It is
 * told by comparing members, and not their ranks. */
#ifndef COMBINATORICS_ENUMERATE_LEX_INTERVAL_H
#define COMBINATORICS_ENUMERATE_LEX_INTERVAL_H

#include "enumerate/space.h"

typedef struct LexInterval {
    bool is_binary;  /* as TRAIT_BINARY; otherwise members of a size are in dictionary order */
    bool is_by_size; /* as TRAIT_SMALL_FIRST */
    bool backwards;
    const Object *low; /* the lowest and highest members, or NULL; borrowed */
    const Object *high;
} LexInterval;

/* Whether the ordering keeps the members with a common prefix together, as a search needs. */
static inline bool interval_applies(const Ordering *ordering) {
    return ordering->traits & (TRAIT_DICTIONARY | TRAIT_BINARY);
}

/* All of such an ordering, forwards. */
static inline LexInterval interval_of(const Ordering *ordering) {
    return (LexInterval){.is_binary = ordering->traits & TRAIT_BINARY,
                         .is_by_size = ordering->traits & TRAIT_SMALL_FIRST};
}

/* The part from this member on. */
static inline LexInterval interval_from(LexInterval interval, const Object *member) {
    *(interval.backwards ? &interval.high : &interval.low) = member;
    return interval;
}

/* Negative if `a` is met first. */
static inline int interval_compare(const LexInterval *interval, const Object *a, const Object *b) {
    int order = THREE_WAY(a->size, b->size);
    if (order == 0 || !interval->is_by_size) {
        const int shared = LESSER(a->size, b->size);
        int i = 0;
        while (i < shared && a->at[i] == b->at[i])
            i++;
        if (i < shared)
            order = (a->at[i] < b->at[i]) == interval->is_binary ? 1 : -1;
    }
    return interval->backwards ? -order : order;
}

/* Room for the elements alone, in an object that is never stepped. */
static inline bool object_reserve(ObjectStore *store, int longest, Error *error) {
    if (!RESERVE(store->memory, longest, error))
        return false;
    store->object.at = store->memory.at;
    return true;
}

static inline void object_copy(Object *to, const Object *from) {
    to->size = from->size;
    for (int i = 0; i < from->size; i++)
        to->at[i] = from->at[i];
}

#endif
