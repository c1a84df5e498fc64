/* Arrangements of all of 1..n, or of k of them, in dictionary order. The rank is the Lehmer code
 * read as a number with the radices n, n-1, ... */
#include "families/permutations/permutations.h"

#include "core/number/estimate.h"
#include "enumerate/space.h"
#include "families/coding/lehmer.h"
#include "families/coding/radix.h"
#include "families/coding/steps.h"
#include "families/permutations/trotter_johnson.h"
#include "families/subsets/ksubsets.h"

#include <string.h>

static double permutation_estimate_bits(const Shape *shape) {
    return log2_falling(shape->n, picks_longest(shape));
}

static bool permutation_count(Space *space, Number *count, Error *error) {
    (void)error;
    number_factorial(count, (Factor)space->longest);
    number_scale_by_binomial(count, space->shape.n, space->longest);
    return true;
}

bool permutation_check(const Space *space, const Object *permutation, Element *culprit,
                       Error *error) {
    if (space->shape.n <= 57) { /* adding bits is the same as setting them, unless one repeats */
        uint64_t added = 0;
        uint64_t set = 0;
        for (int i = 0; i < permutation->size; i++) {
            added += UINT64_C(1) << permutation->at[i];
            set |= UINT64_C(1) << permutation->at[i];
        }
        if (added == set)
            return true;
    }
    Object sorted = {.at = space->scratch.at, .size = permutation->size};
    if (shape_takes_all(&space->shape)) { /* a permutation sorts itself, in linear time */
        memset(sorted.at, 0, (size_t)sorted.size * sizeof(Element));
        int placed = 0;
        while (placed < sorted.size && sorted.at[permutation->at[placed] - 1]++ == 0)
            placed++;
        if (placed == sorted.size)
            return true;
    }
    memcpy(sorted.at, permutation->at, (size_t)sorted.size * sizeof(Element));
    elements_sort(sorted.at, sorted.size);
    return set_check(space, &sorted, culprit, error);
}

static void permutation_descending(const Space *space, Object *permutation) {
    permutation->size = space->longest;
    for (int i = 0; i < permutation->size; i++)
        permutation->at[i] = space->shape.n - i;
}

static Radices falling_radices(const Space *space) {
    return (Radices){.count = space->longest, .first = space->shape.n, .step = -1};
}

void permutation_lex_rank(const Space *space, const Object *permutation, Number *rank) {
    const int size = permutation->size;
    Element *digits = space->scratch.at;
    lehmer_encode(space->shape.n, size, permutation->at, digits, digits + size);
    radix_pack(falling_radices(space), digits, &space->count, rank);
}

void permutation_lex_unrank(const Space *space, Number *rank, Object *permutation) {
    Element *at = permutation->at;
    permutation->size = space->longest;
    radix_unpack(falling_radices(space), rank, at);
    lehmer_decode(space->shape.n, permutation->size, at, at, space->scratch.at);
}

/* ---- k of n: the notes hold the Lehmer code, then all elements but the last, sorted ---- */

static void partial_resume(const Space *space, Object *arrangement) {
    (void)space;
    const int k = arrangement->size;
    Used used = {arrangement->notes + k, 0};
    for (int i = 0; i < k; i++)
        arrangement->notes[i] = used_add_element(&used, arrangement->at[i]);
    if (k > 0)
        used_remove(&used, arrangement->at[k - 1]);
}

/* Counts on the Lehmer code, and decodes the digits that changed. */
static ALWAYS_INLINE Change partial_step(const Space *space, Object *arrangement, bool forwards) {
    const Element n = space->shape.n;
    const int k = arrangement->size;
    Element *digits = arrangement->notes;
    int from = k - 1;
    while (from >= 0 && digits[from] == (forwards ? n - 1 - from : 0))
        from--;
    if (from < 0)
        return NO_STEP;
    digits[from] += forwards ? 1 : -1;

    Used used = {digits + k, k - 1};
    for (int i = from; i < k - 1; i++)
        used_remove(&used, arrangement->at[i]);
    for (int i = from; i < k - 1; i++) {
        arrangement->at[i] = used_add_digit(&used, digits[i]);
        digits[i + 1] = forwards ? 0 : n - 2 - i;
    }
    arrangement->at[k - 1] = used_peek(&used, digits[k - 1]);
    return (Change){from, k};
}

DEFINE_STEPS(static, partial)

static const Ordering permutation_partial_lex = {
    .name = "lex",
    .traits = TRAIT_DICTIONARY,
    .first = lowest_items,
    .last = permutation_descending,
    .resume = partial_resume,
    .next = partial_next,
    .prev = partial_prev,
    .rank = permutation_lex_rank,
    .unrank = permutation_lex_unrank,
};

/* ---- all n ---- */

static void permutation_lex_resume(const Space *space, Object *permutation) {
    permutation->parity = permutation_parity(space, permutation);
}

/* The longest tail that can go no further gives its nearest better element to the position before
 * it, and is turned round to start again. */
static ALWAYS_INLINE Change arrangement_turn(Object *list, bool forwards) {
    Element *at = list->at;
    const int size = list->size;
    int from = size - 2;
    while (from >= 0 && (forwards ? at[from] >= at[from + 1] : at[from] <= at[from + 1]))
        from--;
    if (from < 0)
        return NO_STEP;
    int better = size - 1;
    while (forwards ? at[better] <= at[from] : at[better] >= at[from])
        better--;
    elements_swap(&at[from], &at[better]);
    const int tail = size - 1 - from;
    elements_reverse(at + from + 1, tail);
    list->parity ^= (1 + tail / 2) & 1;
    return (Change){from, size};
}

static NEVER_INLINE Change arrangement_turn_forwards(Object *list) {
    return arrangement_turn(list, true);
}

static NEVER_INLINE Change arrangement_turn_backwards(Object *list) {
    return arrangement_turn(list, false);
}

/* Every other step of a permutation only swaps the last two. */
static ALWAYS_INLINE Change arrangement_step(const Space *space, Object *list, bool forwards) {
    (void)space;
    const int size = list->size;
    Element *end = list->at + size;
    if (size < 2 || (forwards ? end[-2] >= end[-1] : end[-2] <= end[-1]))
        return forwards ? arrangement_turn_forwards(list) : arrangement_turn_backwards(list);
    elements_swap(end - 2, end - 1);
    list->parity ^= 1;
    return (Change){size - 2, size};
}

DEFINE_STEPS(extern, arrangement)

static const Ordering *permutation_lex_for(const Shape *shape) {
    return shape_takes_all(shape) ? &permutation_lex : &permutation_partial_lex;
}

const Ordering permutation_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_PARITY | TRAIT_DICTIONARY,
    .for_shape = permutation_lex_for,
    .first = lowest_items,
    .last = permutation_descending,
    .resume = permutation_lex_resume,
    .next = arrangement_next,
    .prev = arrangement_prev,
    .rank = permutation_lex_rank,
    .unrank = permutation_lex_unrank,
};

const Family permutations_family = {
    .table = "permutations",
    .prefix = "perm",
    .description = "arrangements of all n items, or of k of them",
    .example_parameters = "3",
    .example_object = "[3,1,2]",
    .k_rule = K_OPTIONAL,
    .features = FEATURE_PARITY | FEATURE_OWN_SOURCE | FEATURE_ARRANGES | FEATURE_STEP_COSTS,
    .longest = picks_longest,
    .estimate_bits = permutation_estimate_bits,
    .count = permutation_count,
    .check = permutation_check,
    .orderings = {&permutation_lex, &permutation_tj},
};
