#include "search/near_misses.h"

#include <string.h>

enum { MISSES_BEFORE_KEEPING = 4096, MISSED_BITS = 16 };

static void note_pick(NearMisses *near, const Pool *pool, int depth, Element element) {
    const Weight weight = weights_at(pool->weights, depth - 1, element);
    uint64_t sum = near->notes.at[depth - 1].sum;
    if (pool->weights->kind == WEIGHTS_REAL) {
        double real = 0;
        memcpy(&real, &sum, sizeof real);
        real += weight.real;
        memcpy(&sum, &real, sizeof sum);
    } else {
        sum += (uint64_t)weight.exact;
    }
    near->notes.at[depth] = (PrefixNote){sum, near->hits};
}

bool near_misses_add(NearMisses *near, const Pool *pool, const Element *path, int depth,
                     Problem *problem) {
    near->hits--;
    if (near->are_kept || ++near->misses < MISSES_BEFORE_KEEPING)
        return true;
    if (!RESERVE(near->notes, pool->longest, problem) ||
        !RESERVE(near->missed, 1 << MISSED_BITS, problem))
        return false;
    memset(near->missed.at, 0, sizeof *near->missed.at << MISSED_BITS);
    near->notes.at[0].sum = 0;
    for (int i = 1; i <= depth; i++)
        note_pick(near, pool, i, path[i - 1]);
    near->hits++; /* for all we know, the prefixes on this path have had one */
    near->are_kept = true;
    return true;
}

static MissedPrefix *place_of_prefix(const NearMisses *near, const MissedPrefix *prefix) {
    uint64_t hash = (prefix->sum + (uint64_t)prefix->depth) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 32 ^ (uint64_t)prefix->depth) * UINT64_C(0x9E3779B97F4A7C15);
    return &near->missed.at[hash >> (64 - MISSED_BITS)];
}

/* A later start has only fewer items to choose from. */
bool near_misses_enter(NearMisses *near, const Pool *pool, Element element, MissedPrefix prefix) {
    note_pick(near, pool, prefix.depth, element);
    prefix.sum = near->notes.at[prefix.depth].sum;
    const MissedPrefix *missed = place_of_prefix(near, &prefix);
    return missed->depth == prefix.depth && missed->sum == prefix.sum &&
           missed->units == prefix.units && missed->start <= prefix.start;
}

void near_misses_leave(NearMisses *near, MissedPrefix prefix) {
    if (prefix.depth == 0 || near->notes.at[prefix.depth].hits_before != near->hits)
        return;
    prefix.sum = near->notes.at[prefix.depth].sum;
    *place_of_prefix(near, &prefix) = prefix;
}

void near_misses_free(NearMisses *near) {
    RELEASE(near->notes);
    RELEASE(near->missed);
}
