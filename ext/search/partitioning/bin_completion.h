/* Bin completion (Korf, 2002): the candidates for one whole group, here in dictionary order. The
 * first free item leads the group, which breaks the symmetry between groups. Its companions are a
 * k-subset of the other free items, which backtracking finds under a model of their own. They are
 * told by their places among the free items, where the leader's is 0. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_BIN_COMPLETION_H
#define COMBINATORICS_SEARCH_PARTITIONING_BIN_COMPLETION_H

#include "search/backtracking/backtracking.h"
#include "search/partitioning/spread_bound.h"

typedef struct BinCompletion {
    const PartitionInstance *instance;
    WorkClock *clock;
    bool backwards;
    uint32_t largest_table;
    int level; /* the caller's note of which level it is open for */

    Element count;
    Elements items;       /* by place */
    Elements equivalents; /* by place: the nearest of the same kind that is tried sooner, or 0 */
    Elements scratch;

    Space space;
    Model model;
    Backtracking backtracking;
    bool is_over;
    int64_t turn; /* work until the next pause */
    ObjectStore picks;
    ObjectStore ends[2]; /* of the interval */
    bool has_end[2];
} BinCompletion;

/* The first four fields are set. Lists the free items in this order. Then, for each size of group,
 * come completion_set_size, any completion_bound, completion_want, and completion_start. */
bool completion_open(BinCompletion *completion, const Element *order, const Element *group_of,
                     Error *error);

/* Builds the companions' model. The group must meet each row, and leave enough for the other groups
 * to meet it too. */
bool completion_set_size(BinCompletion *completion, Element size, Element other_groups,
                         Error *error);

/* Makes a group of this split the lowest candidate (`end` 0) or the highest (1). */
void completion_bound(BinCompletion *completion, int end, const Object *grouping, Element group);

/* The totals that the whole group may have, in at most two ranges. */
bool completion_want(BinCompletion *completion, const Range64 *totals, int count, Error *error);

/* Begins, or if `length` is not negative goes on after all that start with so many of `places`. */
bool completion_start(BinCompletion *completion, const Element *places, int length, Error *error);

/* Finds `picks`. On a pause they are the prefix under which it is looking. */
Progress completion_advance(BinCompletion *completion, Error *error);

/* Sets the group of the leader and of so many picks. */
void completion_assign(const BinCompletion *completion, int picks, Element group,
                       Element *group_of);

/* Symmetry breaking. A candidate that takes an item, and leaves out an equivalent one that is tried
 * sooner, is symmetric to an earlier candidate. If that led to no split, neither will this. All
 * earlier candidates that share more than `common` leading picks with this one are known to have
 * failed, and only those count.
 *
 * Returns the length of the shortest prefix of the picks that shows such a symmetry, or more than
 * there are picks. */
int completion_symmetric_length(const BinCompletion *completion, int common);

/* All candidates that start with so many picks have failed. Advances the last of those picks past
 * the items that would only give symmetric candidates, so that the search resumes after them. */
void completion_skip_symmetric(BinCompletion *completion, int length, int common);

/* Roughly the most that a completion holds, without its table of sums. */
size_t completion_bytes(const PartitionInstance *instance);

void completion_free(BinCompletion *completion);

#endif
