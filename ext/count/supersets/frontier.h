/* The frontier of a sweep over kinds of item: the sums of the rows that have begun and not ended,
 * packed into the bits of a state. A row gives up its bits when it ends, and the sums from which
 * it can no longer fail become one, so that states meet as soon as their futures are equal. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_FRONTIER_H
#define COMBINATORICS_COUNT_SUPERSETS_FRONTIER_H

#include "count/supersets/kinds.h"

/* Holds a sum modulo a power of two, so that 0 stands for a row that has not begun. */
typedef struct StateField {
    int64_t least;
    uint64_t mask;
    int32_t word;
    int32_t shift;
} StateField;

/* What one layer does to one row. */
typedef struct RowStep {
    int32_t row;
    bool is_last;
    int64_t coefficient;
    Range64 rest;     /* what the later layers can add */
    Range64 per_pick; /* what one of their picks can */
} RowStep;

typedef struct FrontierLayer {
    int32_t end;   /* of its steps, which follow those of the layer before */
    int32_t later; /* the most picks in the later layers */
    int64_t shift; /* of the wide sum, by one pick */
} FrontierLayer;

typedef struct Frontier {
    const CountedRows *counted;
    Range sizes;
    size_t words; /* in a state, whose highest bit is left free */
    StateField size_field;
    ARRAY(StateField) fields; /* by row */
    ARRAY(FrontierLayer) layers;
    ARRAY(RowStep) steps;
} Frontier;

/* For a zeroed Frontier, which the caller frees even after a failure. Each of the kinds is a
 * layer. The wide row, unless it is NO_COUNTED_ROW, is left out of the state. A total row never
 * ends. */
bool frontier_open(Frontier *frontier, const CountedRows *counted, Range sizes,
                   const CountedKind *kinds, int32_t count, int32_t wide_row, Allowance *allowance,
                   Error *error);

static inline int64_t field_read(const StateField *field, const uint64_t *state) {
    return (int64_t)(((state[field->word] >> field->shift) - (uint64_t)field->least) &
                     field->mask) +
           field->least;
}

static inline void field_write(const StateField *field, uint64_t *state, int64_t sum) {
    state[field->word] &= ~(field->mask << field->shift);
    state[field->word] |= ((uint64_t)sum & field->mask) << field->shift;
}

/* Returns whether the sum may still end in the range. If it must, it becomes the least that must.
 */
static inline bool settle_sum(int64_t *sum, Range64 rest, Range64 allowed, int64_t least) {
    if (*sum + rest.high < allowed.low || *sum + rest.low > allowed.high)
        return false;
    if (*sum + rest.low >= allowed.low && *sum + rest.high <= allowed.high)
        *sum = LESSER(*sum, GREATER(allowed.low, least) - rest.low);
    return true;
}

/* The numbers of picks in this layer that the size allows. */
static inline Range frontier_picks(const Frontier *frontier, int32_t layer, const uint64_t *state) {
    const int32_t size = (int32_t)field_read(&frontier->size_field, state);
    return (Range){GREATER(frontier->sizes.low - size - frontier->layers.at[layer].later, 0),
                   frontier->sizes.high - size};
}

/* Passes a layer with so many picks, and returns whether every row may still hold. */
bool frontier_step(const Frontier *frontier, int32_t layer, int32_t picks, uint64_t *state);

static inline int32_t frontier_steps_in(const Frontier *frontier, int32_t layer) {
    return frontier->layers.at[layer].end - (layer > 0 ? frontier->layers.at[layer - 1].end : 0);
}

/* The part of the model that takes most bits in the states after so many layers. For a refusal:
 * the frontier is spoilt. */
int frontier_widest_part(Frontier *frontier, int32_t layers, int32_t wide_row);

void frontier_free(Frontier *frontier);

#endif
