/* The stretch of rank order that a search covers, told by comparing members and not their ranks. */
#ifndef COMBINATORICS_SEARCH_COURSE_H
#define COMBINATORICS_SEARCH_COURSE_H

#include "core/space.h"

typedef struct Course {
    bool is_binary;  /* as TRAIT_BINARY; otherwise members of a size are in dictionary order */
    bool is_by_size; /* as TRAIT_SMALL_FIRST */
    bool backwards;
    const Object *low; /* the lowest and highest members, or NULL; borrowed */
    const Object *high;
} Course;

/* Whether the ordering keeps the members with a common prefix together, as a search needs. */
static inline bool course_applies(const Ordering *ordering) {
    return ordering->traits & (TRAIT_DICTIONARY | TRAIT_BINARY);
}

/* All of such an ordering, forwards. */
static inline Course course_of(const Ordering *ordering) {
    return (Course){.is_binary = ordering->traits & TRAIT_BINARY,
                    .is_by_size = ordering->traits & TRAIT_SMALL_FIRST};
}

/* The part from this member on. */
static inline Course course_from(Course course, const Object *member) {
    *(course.backwards ? &course.high : &course.low) = member;
    return course;
}

/* Negative if `a` is met first. */
static inline int course_compare(const Course *course, const Object *a, const Object *b) {
    int order = THREE_WAY(a->size, b->size);
    if (order == 0 || !course->is_by_size) {
        const int shared = LESSER(a->size, b->size);
        int i = 0;
        while (i < shared && a->at[i] == b->at[i])
            i++;
        if (i < shared)
            order = (a->at[i] < b->at[i]) == course->is_binary ? 1 : -1;
    }
    return course->backwards ? -order : order;
}

/* Room for the elements alone, in an object that is never stepped. */
static inline bool object_reserve(ObjectStore *store, int longest, Problem *problem) {
    if (!RESERVE(store->memory, longest, problem))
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
