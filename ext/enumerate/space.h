/* One family, in one ordering, with one shape. The count and the counting tables are built when
 * first needed and kept until the shape changes. */
#ifndef COMBINATORICS_ENUMERATE_SPACE_H
#define COMBINATORICS_ENUMERATE_SPACE_H

#include "core/number/table.h"
#include "enumerate/family.h"

/* Describes tables that a family keeps in a structure of its own. */
typedef struct OwnType {
    size_t size;
    size_t (*bytes)(const void *own); /* roughly, beyond `size` */
    void (*release)(void *own);       /* frees what it holds */
} OwnType;

struct Space {
    Shape shape;
    const Family *family;
    const Ordering *ordering; /* as chosen for the shape */
    Element longest;          /* or NO_MEMBERS */
    Range sizes;              /* that members have, as the `size` column counts */

    bool is_counted;
    Number count;

    /* The ordering's own, filled by its `prepare`. */
    bool is_prepared;
    NumberTable table;
    ARRAY(uint64_t) words;
    bool has_table;

    /* The family's own, from space_own. */
    bool are_steps_prepared;
    const OwnType *own_type;
    void *own;

    Elements scratch; /* free for any one verb to use */
};

/* An Object with its memory. */
typedef struct ObjectStore {
    Object object;
    Elements memory;
} ObjectStore;

/* Fails only if the ordering is not defined for the shape. */
bool space_open(Space *space, const Family *family, const Ordering *ordering, Shape shape,
                Error *error);

static inline bool space_is_empty(const Space *space) {
    return space->longest == NO_MEMBERS;
}

/* Space.own: as it was left if it is of this type, and otherwise zeroed. NULL on failure. */
void *space_own(Space *space, const OwnType *type, Error *error);

/* Refuses more than MAX_ELEMENTS. */
bool check_element_count(int count, Error *error);

/* Makes room for any member, in the store and in scratch, and readies the steps; or refuses. The
 * space may turn out to be empty. */
bool space_hold(Space *space, ObjectStore *store, Error *error);

/* Sets Space.count. */
bool space_count(Space *space, Error *error);

bool space_build_tables(Space *space, Error *error);

/* Readies rank and unrank, and sets Space.count. */
static inline bool space_prepare(Space *space, Error *error) {
    return space->is_prepared || space_build_tables(space, error);
}

static inline void space_resume(const Space *space, Object *object) {
    if (space->ordering->resume)
        space->ordering->resume(space, object);
}

/* Roughly how much memory its tables hold. */
size_t space_bytes(const Space *space);

void space_free(Space *space);

#endif
