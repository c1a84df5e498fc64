/* The incumbents: the best few members that have been found, by any method, and not yet reported.
 * Unlike the solution pool, they are always sorted and need not be the best there are. */
#ifndef COMBINATORICS_SEARCH_BEST_FIRST_INCUMBENTS_H
#define COMBINATORICS_SEARCH_BEST_FIRST_INCUMBENTS_H

#include "core/interrupt.h"
#include "enumerate/lex_interval.h"
#include "model/keys.h"

typedef struct Incumbent {
    Wide key;
    size_t start; /* of its size and its elements, in `slots` */
} Incumbent;

typedef struct Incumbents {
    WideRange keys; /* that may be added */
    size_t wanted;  /* the most that are kept */
    size_t count;
    ARRAY(Incumbent) entries; /* by key, then by rank. Those past `count` hold the free slots. */

    size_t stride;
    size_t slot_count;
    Elements slots;
} Incumbents;

/* Leaves none. `wanted` is lowered to what memory allows. */
void incumbents_open(Incumbents *incumbents, int longest, uint64_t wanted, WideRange keys);

/* The highest key with which a new member would be kept. */
static inline Wide incumbents_cutoff(const Incumbents *incumbents) {
    return incumbents->count == 0 || incumbents->count < incumbents->wanted
               ? incumbents->keys.high
               : wide_plus(incumbents->entries.at[incumbents->count - 1].key, -1);
}

/* Borrowed until the next offer. */
static inline Object incumbents_member(const Incumbents *incumbents, size_t place) {
    Element *slot = incumbents->slots.at + incumbents->entries.at[place].start;
    return (Object){.at = slot + 1, .size = slot[0]};
}

/* Keeps a member that meets the model, unless it has it already or has enough that are as good. */
bool incumbents_offer(Incumbents *incumbents, Wide key, const Object *member, InterruptPoll *poll,
                      Error *error);

/* Its place, or `count` if it is not among them. */
size_t incumbents_find(const Incumbents *incumbents, Wide key, const Object *member);

void incumbents_remove(Incumbents *incumbents, size_t place);

void incumbents_free(Incumbents *incumbents);

#endif
