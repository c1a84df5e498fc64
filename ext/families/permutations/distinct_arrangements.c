/* The k-permutations of a multiset, stepped by backtracking over the copies left of each kind. They
 * are ranked by an exponential generating function, as sequences of k picks whose values are all 0.
 */
#include "families/permutations/distinct_arrangements.h"

#include "enumerate/space.h"
#include "families/coding/multisets.h"
#include "families/coding/sequence_ranks.h"
#include "families/coding/steps.h"

typedef struct Arrangements {
    Elements copies_left; /* by kind, for the object last resumed; never 0 just beyond either end */
    Summands summands;
    ARRAY(Run) runs;
    Sequences counts;
} Arrangements;

static void arrangements_free(void *own) {
    Arrangements *arrangements = own;
    RELEASE(arrangements->copies_left);
    RELEASE(arrangements->runs);
    sequences_free(&arrangements->counts);
}

static size_t arrangements_bytes(const void *own) {
    const Arrangements *arrangements = own;
    return count_table_bytes(&arrangements->counts.table) +
           4 * arrangements->copies_left.capacity * sizeof(Element);
}

static const OwnType arrangements_type = {sizeof(Arrangements), arrangements_bytes,
                                          arrangements_free};

/* ---- Steps ---- */

bool distinct_arrangement_prepare_steps(Space *space, Error *error) {
    Arrangements *arrangements = space_own(space, &arrangements_type, error);
    return arrangements &&
           RESERVE(arrangements->copies_left, space->shape.multiset->kinds + 1, error);
}

static inline Element *copies_left_of(const Space *space) {
    return ((Arrangements *)space->own)->copies_left.at;
}

static void distinct_arrangement_resume(const Space *space, Object *arrangement) {
    const Multiset *multiset = space->shape.multiset;
    Element *copies_left = copies_left_of(space);
    copies_left[0] = copies_left[multiset->kinds + 1] = 1;
    for (Element kind = 1; kind <= multiset->kinds; kind++)
        copies_left[kind] = multiset_copies(multiset, kind);
    for (int i = 0; i < arrangement->size; i++)
        copies_left[arrangement->at[i]]--;
}

static void distinct_arrangement_end(const Space *space, Object *arrangement, bool is_last) {
    const Shape *shape = &space->shape;
    arrangement->size = shape->k;
    for (int i = 0; i < shape->k; i++)
        arrangement->at[i] = shape->multiset->sorted[is_last ? shape->n - 1 - i : i];
}

DEFINE_ENDS(static, distinct_arrangement)

static ALWAYS_INLINE Change distinct_arrangement_step(const Space *space, Object *arrangement,
                                                      bool forwards) {
    const int direction = forwards ? 1 : -1;
    const Element kinds = space->shape.multiset->kinds;
    const int size = arrangement->size;
    Element *copies_left = copies_left_of(space);
    Element *at = arrangement->at;
    for (int from = size - 1; from >= 0; from--) {
        Element kind = at[from];
        copies_left[kind]++;
        do
            kind += direction;
        while (copies_left[kind] == 0);
        if (kind == (forwards ? kinds + 1 : 0))
            continue;
        copies_left[at[from] = kind]--;
        kind = forwards ? 1 : kinds;
        for (int i = from + 1; i < size; i++) {
            while (copies_left[kind] == 0)
                kind += direction;
            copies_left[at[i] = kind]--;
        }
        return (Change){from, size};
    }
    distinct_arrangement_resume(space, arrangement);
    return NO_STEP;
}

DEFINE_STEPS(static, distinct_arrangement)

/* ---- Ranks ---- */

bool arrangements_tabulate(Space *space, bool for_ranks, Error *error) {
    const Shape *shape = &space->shape;
    const Element kinds = shape->multiset->kinds;
    Arrangements *arrangements = space_own(space, &arrangements_type, error);
    if (!arrangements || !RESERVE(arrangements->runs, kinds, error))
        return false;
    for (Element kind = 1; kind <= kinds; kind++)
        arrangements->runs.at[kind - 1] =
            (Run){0, LESSER(multiset_copies(shape->multiset, kind), shape->k)};
    arrangements->summands = (Summands){arrangements->runs.at,
                                        kinds,
                                        .is_limited = true,
                                        .is_ordered = true,
                                        .k = shape->k,
                                        .longest = shape->k,
                                        .bits = space->family->estimate_bits(shape)};
    space->is_counted = sequences_count(&arrangements->counts, &arrangements->summands, for_ranks,
                                        &space->count, error);
    return space->is_counted;
}

static bool distinct_arrangement_prepare(Space *space, Error *error) {
    return arrangements_tabulate(space, true, error);
}

static void distinct_arrangement_rank(const Space *space, const Object *arrangement, Number *rank) {
    const Arrangements *arrangements = space->own;
    const Object kinds = {.at = space->scratch.at, .size = arrangement->size};
    for (int i = 0; i < kinds.size; i++)
        kinds.at[i] = arrangement->at[i] - 1;
    sequences_rank(&arrangements->counts, &arrangements->summands, &kinds, rank);
}

static void distinct_arrangement_unrank(const Space *space, Number *rank, Object *arrangement) {
    const Arrangements *arrangements = space->own;
    sequences_unrank(&arrangements->counts, &arrangements->summands, rank, arrangement);
    for (int i = 0; i < arrangement->size; i++)
        arrangement->at[i]++;
}

const Ordering distinct_arrangement_lex = {
    .name = "lex",
    .traits = TRAIT_DICTIONARY,
    .first = distinct_arrangement_first,
    .last = distinct_arrangement_last,
    .resume = distinct_arrangement_resume,
    .next = distinct_arrangement_next,
    .prev = distinct_arrangement_prev,
    .prepare = distinct_arrangement_prepare,
    .rank = distinct_arrangement_rank,
    .unrank = distinct_arrangement_unrank,
};
