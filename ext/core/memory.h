/* Growable arrays on the host's allocator.
 *
 * Every structure in this library is ready for use when zeroed, and keeps its arrays from one use
 * to the next, so that a scan or a join stops allocating after its first row. */
#ifndef COMBINATORICS_CORE_MEMORY_H
#define COMBINATORICS_CORE_MEMORY_H

#include "core/error.h"

#include <stddef.h>
#include <stdint.h>

#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                 \
        size_t capacity;                                                                           \
    }

/* Makes at[0] to at[last] usable, keeping the contents. New entries are not initialised. */
#define RESERVE(array, last, error)                                                                \
    ((uint64_t)(last) < (array).capacity ||                                                        \
     memory_grow(&(array).at, &(array).capacity, (uint64_t)(last), sizeof *(array).at, false,      \
                 error))

/* As RESERVE, with new entries zeroed: for entries that own memory in turn. */
#define RESERVE_ZEROED(array, last, error)                                                         \
    ((uint64_t)(last) < (array).capacity ||                                                        \
     memory_grow(&(array).at, &(array).capacity, (uint64_t)(last), sizeof *(array).at, true,       \
                 error))

#define RELEASE(array) (memory_free((array).at), (array).at = NULL, (array).capacity = 0)

typedef ARRAY(char) Buffer;

/* `pointer` is the address of the array's pointer. On failure the array is unchanged. */
bool memory_grow(void *pointer, size_t *capacity, uint64_t last, size_t entry_size, bool zeroed,
                 Error *error);

/* A zeroed block, or NULL. */
void *memory_new(size_t size);

void memory_free(void *block);

#endif
