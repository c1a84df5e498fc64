#include "search/backtracking/prefix_nogoods.h"

#include <string.h>

enum { MISSES_BEFORE_KEEPING = 4096, MISSED_BITS = 16 };

static void note_pick(PrefixNogoods *nogoods, const SuffixBounds *suffixes, int depth,
                      Element element) {
    const Weight weight = weights_at(suffixes->weights, depth - 1, element);
    uint64_t sum = nogoods->notes.at[depth - 1].sum;
    if (suffixes->weights->kind == WEIGHTS_REAL) {
        double real = 0;
        memcpy(&real, &sum, sizeof real);
        real += weight.real;
        memcpy(&sum, &real, sizeof sum);
    } else {
        sum += (uint64_t)weight.exact;
    }
    nogoods->notes.at[depth] = (PrefixNote){sum, nogoods->hits};
}

bool near_misses_add(PrefixNogoods *nogoods, const SuffixBounds *suffixes, const Element *path,
                     int depth, Error *error) {
    nogoods->hits--;
    if (nogoods->are_kept || ++nogoods->misses < MISSES_BEFORE_KEEPING)
        return true;
    if (!RESERVE(nogoods->notes, suffixes->longest, error) ||
        !RESERVE(nogoods->missed, 1 << MISSED_BITS, error))
        return false;
    memset(nogoods->missed.at, 0, sizeof *nogoods->missed.at << MISSED_BITS);
    nogoods->notes.at[0].sum = 0;
    for (int i = 1; i <= depth; i++)
        note_pick(nogoods, suffixes, i, path[i - 1]);
    nogoods->hits++; /* for all we know, the prefixes on this path have had one */
    nogoods->are_kept = true;
    return true;
}

static MissedPrefix *place_of_prefix(const PrefixNogoods *nogoods, const MissedPrefix *prefix) {
    uint64_t hash = (prefix->sum + (uint64_t)prefix->depth) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 32 ^ (uint64_t)prefix->depth) * UINT64_C(0x9E3779B97F4A7C15);
    return &nogoods->missed.at[hash >> (64 - MISSED_BITS)];
}

/* A later start has only fewer items to choose from. */
bool near_misses_enter(PrefixNogoods *nogoods, const SuffixBounds *suffixes, Element element,
                       MissedPrefix prefix) {
    note_pick(nogoods, suffixes, prefix.depth, element);
    prefix.sum = nogoods->notes.at[prefix.depth].sum;
    const MissedPrefix *missed = place_of_prefix(nogoods, &prefix);
    return missed->depth == prefix.depth && missed->sum == prefix.sum &&
           missed->units == prefix.units && missed->start <= prefix.start;
}

void near_misses_leave(PrefixNogoods *nogoods, MissedPrefix prefix) {
    if (prefix.depth == 0 || nogoods->notes.at[prefix.depth].hits_before != nogoods->hits)
        return;
    prefix.sum = nogoods->notes.at[prefix.depth].sum;
    *place_of_prefix(nogoods, &prefix) = prefix;
}

void near_misses_free(PrefixNogoods *nogoods) {
    RELEASE(nogoods->notes);
    RELEASE(nogoods->missed);
}
