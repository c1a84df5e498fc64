/* The number behind each element, and the total of an object. The JSON layer fills these in. */
#ifndef COMBINATORICS_MODEL_WEIGHTS_H
#define COMBINATORICS_MODEL_WEIGHTS_H

#include "enumerate/family.h"

/* An SQL number. */
typedef struct Total {
    bool is_real;
    int64_t integer;
    double real;
} Total;

/* Exactly, as SQLite does. */
int total_compare(Total a, Total b);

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

enum { MAX_EXACT_DECIMALS = 15 };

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

/* On overflow, `culprit` is the position of the weight that first caused it. */
bool weights_total(const Weights *weights, const Object *object, Total *total, int *culprit);

void weights_free(Weights *weights);

#endif
