/* Cartesian products: of the given axes, or of k copies of 1..n. A tuple is a mixed-radix number
 * with one added to each digit. */
#include "enumerate/space.h"
#include "families/coding/radix.h"
#include "families/coding/steps.h"

#include <math.h>

static inline Radices tuple_radices(const Space *space) {
    return (Radices){.count = space->shape.k, .each = space->shape.axes, .first = space->shape.n};
}

static Element tuple_longest(const Shape *shape) {
    if (!shape->axes)
        return shape->n > 0 || shape->k == 0 ? shape->k : NO_MEMBERS;
    for (int i = 0; i < shape->k; i++)
        if (shape->axes[i] == 0)
            return NO_MEMBERS;
    return shape->k;
}

static double tuple_estimate_bits(const Shape *shape) {
    if (!shape->axes)
        return shape->k * log2(GREATER(shape->n, 1));
    double bits = 0;
    for (int i = 0; i < shape->k; i++)
        bits += log2(shape->axes[i]);
    return bits;
}

static bool tuple_count(Space *space, Number *count, Error *error) {
    (void)error;
    const Shape *shape = &space->shape;
    if (!shape->axes) {
        number_power(count, (Factor)shape->n, (Factor)shape->k);
        return true;
    }
    number_set(count, 1);
    for (int i = 0; i < shape->k; i++)
        number_scale(count, (Factor)shape->axes[i]);
    return true;
}

static Element *tuple_to_digits(const Space *space, const Object *tuple) {
    for (int i = 0; i < tuple->size; i++)
        space->scratch.at[i] = tuple->at[i] - 1;
    return space->scratch.at;
}

static void tuple_from_digits(const Space *space, Object *tuple) {
    tuple->size = space->shape.k;
    for (int i = 0; i < tuple->size; i++)
        tuple->at[i]++;
}

static void tuple_first(const Space *space, Object *tuple) {
    tuple->size = space->shape.k;
    for (int i = 0; i < tuple->size; i++)
        tuple->at[i] = 1;
}

static void tuple_highest_digits(const Space *space, Element *digits) {
    for (int i = 0; i < space->shape.k; i++)
        digits[i] = radix_at(tuple_radices(space), i) - 1;
}

/* ---- lex ---- */

static void tuple_lex_last(const Space *space, Object *tuple) {
    tuple_highest_digits(space, tuple->at);
    tuple_from_digits(space, tuple);
}

static ALWAYS_INLINE Change tuple_lex_step(const Space *space, Object *tuple, bool forwards) {
    const Radices radices = tuple_radices(space);
    int from = radices.count - 1;
    while (from >= 0 && tuple->at[from] == (forwards ? radix_at(radices, from) : 1))
        from--;
    if (from < 0)
        return NO_STEP;
    tuple->at[from] += forwards ? 1 : -1;
    for (int i = from + 1; i < radices.count; i++)
        tuple->at[i] = forwards ? 1 : radix_at(radices, i);
    return (Change){from, radices.count};
}

DEFINE_STEPS(static, tuple_lex)

static void tuple_lex_rank(const Space *space, const Object *tuple, Number *rank) {
    radix_pack(tuple_radices(space), tuple_to_digits(space, tuple), &space->count, rank);
}

static void tuple_lex_unrank(const Space *space, Number *rank, Object *tuple) {
    radix_unpack(tuple_radices(space), rank, tuple->at);
    tuple_from_digits(space, tuple);
}

static const Ordering tuple_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_DICTIONARY,
    .first = tuple_first,
    .last = tuple_lex_last,
    .next = tuple_lex_next,
    .prev = tuple_lex_prev,
    .rank = tuple_lex_rank,
    .unrank = tuple_lex_unrank,
};

/* ---- gray: `parity` is that of the sum of the digits ---- */

static void tuple_gray_last(const Space *space, Object *tuple) {
    tuple_highest_digits(space, tuple->at);
    radix_to_gray(tuple_radices(space), tuple->at);
    tuple_from_digits(space, tuple);
}

static void tuple_gray_resume(const Space *space, Object *tuple) {
    (void)space;
    tuple->parity = 0;
    for (int i = 0; i < tuple->size; i++)
        tuple->parity ^= (tuple->at[i] - 1) & 1;
}

/* The last axis that is not at the end of its sweep moves by one. */
static ALWAYS_INLINE Change tuple_gray_step(const Space *space, Object *tuple, bool forwards) {
    const Radices radices = tuple_radices(space);
    int odd_before = tuple->parity;
    for (int i = radices.count - 1; i >= 0; i--) {
        odd_before ^= (tuple->at[i] - 1) & 1;
        const bool rises = odd_before != forwards;
        if (tuple->at[i] != (rises ? radix_at(radices, i) : 1)) {
            tuple->at[i] += rises ? 1 : -1;
            tuple->parity ^= 1;
            return (Change){i, i + 1};
        }
    }
    return NO_STEP;
}

DEFINE_STEPS(static, tuple_gray)

static void tuple_gray_rank(const Space *space, const Object *tuple, Number *rank) {
    Element *digits = tuple_to_digits(space, tuple);
    radix_from_gray(tuple_radices(space), digits);
    radix_pack(tuple_radices(space), digits, &space->count, rank);
}

static void tuple_gray_unrank(const Space *space, Number *rank, Object *tuple) {
    radix_unpack(tuple_radices(space), rank, tuple->at);
    radix_to_gray(tuple_radices(space), tuple->at);
    tuple_from_digits(space, tuple);
}

static const Ordering tuple_gray = {
    .name = "gray",
    .description = "reflected Gray code order",
    .first = tuple_first,
    .last = tuple_gray_last,
    .resume = tuple_gray_resume,
    .next = tuple_gray_next,
    .prev = tuple_gray_prev,
    .rank = tuple_gray_rank,
    .unrank = tuple_gray_unrank,
};

const Family tuples_family = {
    .table = "tuples",
    .prefix = "tuple",
    .description = "tuples with one item from each axis (the Cartesian product)",
    .example_parameters = "'[2,3]'",
    .example_object = "[2,1]",
    .source = SOURCE_AXES,
    .picking = PICKING_PER_AXIS,
    .features = FEATURE_WEIGHTS,
    .longest = tuple_longest,
    .estimate_bits = tuple_estimate_bits,
    .count = tuple_count,
    .orderings = {&tuple_lex, &tuple_gray},
};

const Family ktuples_family = {
    .table = "ktuples",
    .prefix = "ktuple",
    .description = "sequences of k items with repetition",
    .example_parameters = "2, 3",
    .example_object = "[2,1,2]",
    .k_rule = K_REQUIRED,
    .picking = PICKING_PER_AXIS,
    .features = FEATURE_WEIGHTS,
    .longest = tuple_longest,
    .estimate_bits = tuple_estimate_bits,
    .count = tuple_count,
    .orderings = {&tuple_lex, &tuple_gray},
};
