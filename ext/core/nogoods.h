/* Nogood recording: a cache of states from which a search found nothing, so that it need not search
 * from them again. A state is a key of some words, not all zero, and is compared in full. A value
 * of some more words may go with it, to say under which conditions the search failed.
 *
 * Each key has one slot, so a later nogood may displace an earlier one. That costs only time. */
#ifndef COMBINATORICS_CORE_NOGOODS_H
#define COMBINATORICS_CORE_NOGOODS_H

#include "core/memory.h"

typedef struct Nogoods {
    size_t key_words;
    size_t slot_words;
    size_t most_bytes;
    size_t slot_count; /* a power of two, or 0 */
    size_t added;
    ARRAY(uint64_t) slots;
} Nogoods;

static inline void nogoods_forget(Nogoods *nogoods) {
    nogoods->slot_count = nogoods->added = 0;
}

/* Also forgets all nogoods. */
static inline void nogoods_reset(Nogoods *nogoods, size_t key_words, size_t value_words,
                                 size_t most_bytes) {
    nogoods->key_words = key_words;
    nogoods->slot_words = key_words + value_words;
    nogoods->most_bytes = most_bytes;
    nogoods_forget(nogoods);
}

/* Makes the first slots, or more once a quarter as many nogoods have been added. */
bool nogoods_grow(Nogoods *nogoods, Error *error);

/* There must be slots. Returns where to write the value. */
uint64_t *nogoods_add(Nogoods *nogoods, const uint64_t *key);

/* The value that was recorded for this key, or NULL. */
const uint64_t *nogoods_find(const Nogoods *nogoods, const uint64_t *key);

#endif
