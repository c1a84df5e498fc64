/* The number behind each element, and the total of an object. The JSON layer fills these in. */
#ifndef COMBINATORICS_MODEL_WEIGHTS_H
#define COMBINATORICS_MODEL_WEIGHTS_H

#include "core/limits.h"
#include "enumerate/family.h"

/* An SQL number. */
typedef struct Total {
    bool is_real;
    int64_t integer;
    double real;
} Total;

/* Exactly, as SQLite does. */
int total_compare(Total a, Total b);

static inline double total_to_double(Total total) {
    return total.is_real ? total.real : (double)total.integer;
}

/* A floor or a ceiling on a total, as SQL has it. */
typedef struct Bound {
    Total value;
    bool is_set;
    bool is_strict;
} Bound;

/* Here and elsewhere, `end` is -1 for the low end of a range and 1 for the high one. */
static inline bool bound_admits(const Bound *bound, int end, Total total) {
    return !bound->is_set || end * total_compare(bound->value, total) >= bound->is_strict;
}

/* The integer nearest to a bound that meets it. */
Wide bound_to_integer(Bound bound, int end);

typedef enum WeightKind {
    WEIGHTS_INTEGER,
    WEIGHTS_DECIMAL, /* integers after all, in units of 10^-decimals */
    WEIGHTS_REAL
} WeightKind;

typedef union Weight {
    int64_t exact;
    double real;
} Weight;

/* The weights of one source. */
typedef struct WeightAxis {
    Element count;
    bool is_numbered; /* element e weighs e, and nothing is stored */
    size_t start;     /* otherwise, where element 1 is in Weights.stored */
} WeightAxis;

typedef struct Weights {
    WeightKind kind;
    int decimals;
    int64_t one;    /* 10^decimals */
    double largest; /* magnitude, in units */
    ARRAY(Weight) stored;
    ARRAY(WeightAxis) axes;
    bool per_position; /* otherwise one axis serves every position */
} Weights;

static inline const WeightAxis *weights_axis(const Weights *weights, int position) {
    return &weights->axes.at[weights->per_position ? position : 0];
}

static inline Weight weights_at(const Weights *weights, int position, Element element) {
    const WeightAxis *axis = weights_axis(weights, position);
    if (!axis->is_numbered)
        return weights->stored.at[axis->start + (size_t)element - 1];
    if (weights->kind == WEIGHTS_REAL)
        return (Weight){.real = element};
    return (Weight){.exact = element * weights->one};
}

/* The pick that first made a total overflow. `element` is 0 until there is one. */
typedef struct Overflow {
    int position;
    Element element;
} Overflow;

/* Fails, and sets `overflow`, if the total does not fit. */
bool weights_total(const Weights *weights, const Object *object, Total *total, Overflow *overflow,
                   Error *error);

/* The sum of weights that are not REAL, which cannot overflow. */
static inline Wide weights_sum(const Weights *weights, const Object *object) {
    Wide sum = wide_of(0);
    for (int i = 0; i < object->size; i++)
        sum = wide_plus(sum, weights_at(weights, i, object->at[i]).exact);
    return sum;
}

/* The sum nearest to a bound whose total meets it, for weights that are not REAL. */
Wide weights_sum_at_bound(const Weights *weights, Bound bound, int end);

/* Whether they give every object the same total. Both have so many axes. */
bool weights_equal(const Weights *a, const Weights *b, int axes);

void weights_free(Weights *weights);

#endif
