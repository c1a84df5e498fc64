#include "core/nogoods.h"

#include "core/hash.h"

#include <string.h>

enum { FIRST_NOGOOD_SLOTS = 16 };

/* When the slots double, each nogood either stays or belongs at the same place in the new half. So
 * both halves get a copy, and the one that is misplaced is never looked for. */
bool nogoods_grow(Nogoods *nogoods, Error *error) {
    const size_t words = nogoods->slot_count * nogoods->slot_words;
    if (words > 0 && (nogoods->added < nogoods->slot_count / 4 ||
                      2 * words * sizeof(uint64_t) > nogoods->most_bytes))
        return true;
    const size_t count = GREATER(2 * nogoods->slot_count, FIRST_NOGOOD_SLOTS);
    if (!RESERVE(nogoods->slots, count * nogoods->slot_words - 1, error))
        return false;
    if (words > 0)
        memcpy(nogoods->slots.at + words, nogoods->slots.at, words * sizeof(uint64_t));
    else
        memset(nogoods->slots.at, 0, count * nogoods->slot_words * sizeof(uint64_t));
    nogoods->slot_count = count;
    return true;
}

static inline uint64_t *nogood_slot(const Nogoods *nogoods, const uint64_t *key) {
    ASSERT(nogoods->slot_count > 0);
    uint64_t hash = 0;
    for (size_t i = 0; i < nogoods->key_words; i++)
        hash = hash_word(hash ^ key[i]);
    return nogoods->slots.at +
           (size_t)(hash >> 32 & (nogoods->slot_count - 1)) * nogoods->slot_words;
}

uint64_t *nogoods_add(Nogoods *nogoods, const uint64_t *key) {
    uint64_t *slot = nogood_slot(nogoods, key);
    nogoods->added++;
    memcpy(slot, key, nogoods->key_words * sizeof *slot);
    return slot + nogoods->key_words;
}

const uint64_t *nogoods_find(const Nogoods *nogoods, const uint64_t *key) {
    if (nogoods->slot_count == 0)
        return NULL;
    const uint64_t *slot = nogood_slot(nogoods, key);
    for (size_t i = 0; i < nogoods->key_words; i++)
        if (slot[i] != key[i])
            return NULL;
    return slot + nogoods->key_words;
}
