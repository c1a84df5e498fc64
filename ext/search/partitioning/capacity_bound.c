#include "search/partitioning/capacity_bound.h"

enum { MOST_PAIRED_PICKS = 8 };

void capacity_bound_load(CapacityBound *bound, const Element *group_of, int64_t capacity) {
    const PartitionItem *item = bound->instance->by_weight.at;
    Element count = 0;
    for (const PartitionItem *end = item + bound->instance->shape->n; item < end; item++) {
        bound->weights.at[count] = item->units;
        count += !group_of || group_of[item->item] == GROUP_NONE;
    }
    bound->count = count;
    bound->capacity = capacity;
}

/* Each item above half the capacity has its own group. Let the lighter items be poured into the
 * room beside those that they fit, the least room first. What is left over needs more groups. */
Element capacity_least_groups(const CapacityBound *bound) {
    const int64_t *weights = bound->weights.at;
    const int64_t capacity = bound->capacity;
    Element light = 0;
    Element heavy = bound->count;
    int64_t left_over = 0;
    if (weights[heavy - 1] > capacity)
        return INT32_MAX;
    while (heavy > 0 && 2 * weights[heavy - 1] > capacity) {
        const int64_t room = capacity - weights[--heavy];
        while (weights[light] <= room)
            left_over += weights[light++];
        left_over = GREATER(left_over - room, 0);
    }
    while (light < heavy)
        left_over += weights[light++];
    return bound->count - heavy + (Element)divide_up(left_over, capacity);
}

static bool has_free_weight(const CapacityBound *bound, int64_t least, int64_t most) {
    Element below = 0;
    for (Element span = bound->count + 1; span > 1; span -= span / 2)
        below += bound->weights.at[below + span / 2 - 1] < least ? span / 2 : 0;
    return below < bound->count && bound->weights.at[below] <= most;
}

static int64_t weight_of_pick(const BinCompletion *completion, int pick) {
    return completion->instance->items.at[completion->items.at[completion->picks.object.at[pick]]]
        .units;
}

bool capacity_is_dominated(const CapacityBound *bound, const BinCompletion *completion,
                           int64_t total, Element other_groups) {
    const int picks = completion->picks.object.size;
    const int64_t room = bound->capacity - total;
    bool is_dominated = bound->count > other_groups && bound->weights.at[0] <= room;
    for (int i = 0; !is_dominated && i < picks; i++) {
        const int64_t one = weight_of_pick(completion, i);
        is_dominated = has_free_weight(bound, one + 1, one + room);
        for (int j = 0; !is_dominated && j < i && picks <= MOST_PAIRED_PICKS; j++) {
            const int64_t two = one + weight_of_pick(completion, j);
            is_dominated = has_free_weight(bound, two, two + room);
        }
    }
    return is_dominated;
}
