/* An ordering writes one function for both directions, and one for both ends. These macros make
 * its verbs from those, so that each verb is compiled for its own direction. `linkage` is static or
 * extern. */
#ifndef COMBINATORICS_FAMILIES_CODING_STEPS_H
#define COMBINATORICS_FAMILIES_CODING_STEPS_H

#include "enumerate/family.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): a storage class */

/* Defines NAME_next and NAME_prev from NAME_step(space, object, forwards). */
#define DEFINE_STEPS(linkage, name)                                                                \
    linkage Change name##_next(const Space *space, Object *object) {                               \
        return name##_step(space, object, true);                                                   \
    }                                                                                              \
    linkage Change name##_prev(const Space *space, Object *object) {                               \
        return name##_step(space, object, false);                                                  \
    }

/* Defines NAME_first and NAME_last from NAME_end(space, object, is_last). */
#define DEFINE_ENDS(linkage, name)                                                                 \
    linkage void name##_first(const Space *space, Object *object) {                                \
        name##_end(space, object, false);                                                          \
    }                                                                                              \
    linkage void name##_last(const Space *space, Object *object) {                                 \
        name##_end(space, object, true);                                                           \
    }

/* NOLINTEND(bugprone-macro-parentheses) */

#endif
