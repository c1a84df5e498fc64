/* Nogoods for sequences. What can follow a prefix depends only on which items it has and on the
 * last of them, and items that no rule tells apart are one kind. So a dead end is explored once,
 * and not once for each order of its items, as in the dynamic program of Held and Karp (1962).
 *
 * With each state goes a range that holds the cost of every way to finish, which is empty if there
 * is none. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_SEQUENCE_STATES_H
#define COMBINATORICS_SEARCH_BACKTRACKING_SEQUENCE_STATES_H

#include "core/nogoods.h"
#include "model/model.h"

typedef struct SequenceStates {
    bool are_kept;
    bool has_last;   /* the last item matters */
    bool has_counts; /* and so does how often each kind is picked */
    Elements fields; /* by item: the bit of the key where its kind is counted */
    uint64_t key[MAX_SEQUENCE_STATE_WORDS];
    Nogoods nogoods;
} SequenceStates;

/* Sets `are_kept`, unless the key would be too long. The prefix is then empty. */
bool states_open(SequenceStates *states, const Model *model, WorkClock *clock, Error *error);

/* `sign` is 1 for a pick, and -1 to take it back. */
static inline void states_count(SequenceStates *states, Element item, int sign) {
    const Element field = states->fields.at[item];
    if (states->has_counts)
        states->key[field / 64] += (uint64_t)(int64_t)sign << field % 64;
}

/* Both are about the present prefix, which has this many picks and ends in this item. */
Range64 states_recall(SequenceStates *states, int depth, Element last);
void states_record(SequenceStates *states, int depth, Element last, Range64 costs);

void states_free(SequenceStates *states);

#endif
