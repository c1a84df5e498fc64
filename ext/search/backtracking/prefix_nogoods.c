#include "search/backtracking/prefix_nogoods.h"

enum { MISSES_BEFORE_KEEPING = 4096, PREFIX_KEY_WORDS = 3 };

static void note_pick(PrefixNogoods *nogoods, int depth, Element element) {
    const Weight weight = weights_at(nogoods->weights, depth - 1, element);
    uint64_t sum = nogoods->notes.at[depth - 1].sum;
    if (nogoods->weights->kind == WEIGHTS_REAL) {
        double real = 0;
        memcpy(&real, &sum, sizeof real);
        real += weight.real;
        memcpy(&sum, &real, sizeof sum);
    } else {
        sum += (uint64_t)weight.exact;
    }
    nogoods->notes.at[depth] = (PrefixNote){sum, nogoods->hits};
}

bool prefix_nogoods_note_miss(PrefixNogoods *nogoods, const SuffixBounds *suffixes,
                              const Element *path, int depth, Error *error) {
    nogoods->hits--;
    if (nogoods->are_kept)
        return nogoods_grow(&nogoods->cache, error);
    if (++nogoods->misses < MISSES_BEFORE_KEEPING)
        return true;
    nogoods_reset(&nogoods->cache, PREFIX_KEY_WORDS, 1, MAX_PREFIX_NOGOOD_BYTES);
    if (!RESERVE(nogoods->notes, suffixes->longest, error) || !nogoods_grow(&nogoods->cache, error))
        return false;
    nogoods->weights = suffixes->weights;
    nogoods->notes.at[0].sum = 0;
    for (int i = 1; i <= depth; i++)
        note_pick(nogoods, i, path[i - 1]);
    nogoods->hits++; /* for all we know, the prefixes on this path have had one */
    nogoods->are_kept = true;
    return true;
}

/* A later start has only fewer items to choose from. */
bool prefix_nogoods_enter(PrefixNogoods *nogoods, Element element, int depth, int64_t units,
                          Element start) {
    note_pick(nogoods, depth, element);
    const uint64_t key[] = {(uint64_t)depth, nogoods->notes.at[depth].sum, (uint64_t)units};
    const uint64_t *failed_start = nogoods_find(&nogoods->cache, key);
    return failed_start && *failed_start <= (uint64_t)start;
}

void prefix_nogoods_leave(PrefixNogoods *nogoods, int depth, int64_t units, Element start) {
    const uint64_t key[] = {(uint64_t)depth, nogoods->notes.at[depth].sum, (uint64_t)units};
    if (depth > 0 && nogoods->notes.at[depth].hits_before == nogoods->hits)
        *nogoods_add(&nogoods->cache, key) = (uint64_t)start;
}

void prefix_nogoods_free(PrefixNogoods *nogoods) {
    RELEASE(nogoods->notes);
    RELEASE(nogoods->cache.slots);
}
