/* Many short lists of numbers, stored one after another (compressed sparse rows). */
#ifndef COMBINATORICS_MODEL_LISTS_H
#define COMBINATORICS_MODEL_LISTS_H

#include "enumerate/family.h"

/* Ascending, and each once. */
typedef struct List {
    const Element *at;
    int32_t count;
} List;

typedef struct Lists {
    int32_t count;
    Elements starts; /* of each list in `entries`, and then their number */
    Elements entries;
} Lists;

enum { NOT_LISTED = -1 };

/* Lists past the last are empty. */
static inline List lists_at(const Lists *lists, int32_t index) {
    static const Element nothing[1] = {0};
    if (index >= lists->count)
        return (List){nothing, 0};
    const Element *start = lists->starts.at + index;
    return (List){lists->entries.at + start[0], start[1] - start[0]};
}

static inline int32_t lists_size(const Lists *lists) {
    return lists->count > 0 ? lists->starts.at[lists->count] : 0;
}

/* Its place in the list, or NOT_LISTED. */
static inline int32_t list_place(List list, Element number) {
    const int below = elements_below(list.at, list.count, number);
    return range_holds((Range){0, list.count - 1}, below) && list.at[below] == number ? below
                                                                                      : NOT_LISTED;
}

static inline bool list_has(List list, Element number) {
    return list_place(list, number) != NOT_LISTED;
}

bool lists_overlap(List a, List b);

bool lists_append(Lists *lists, List list, Error *error);

/* For each number below `count`, the lists that have it. */
bool lists_transpose(const Lists *lists, int32_t count, Lists *transposed, Error *error);

void lists_free(Lists *lists);

#endif
