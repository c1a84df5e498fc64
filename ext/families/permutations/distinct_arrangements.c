/* These rank as sequences of k picks that are all worth nothing. */
#include "families/permutations/distinct_arrangements.h"

#include "enumerate/space.h"
#include "families/coding/multisets.h"
#include "families/coding/sequence_ranks.h"
#include "families/coding/steps.h"

typedef struct Arrangements {
    Elements stock; /* by kind, for the object last resumed; never 0 just beyond either end */
    Supply supply;
    ARRAY(Run) runs;
    Sequences counts;
} Arrangements;

static void arrangements_free(void *own) {
    Arrangements *arrangements = own;
    RELEASE(arrangements->stock);
    RELEASE(arrangements->runs);
    sequences_free(&arrangements->counts);
}

static size_t arrangements_bytes(const void *own) {
    const Arrangements *arrangements = own;
    return sheet_bytes(&arrangements->counts.sheet) +
           4 * arrangements->stock.capacity * sizeof(Element);
}

static const OwnType arrangements_type = {sizeof(Arrangements), arrangements_bytes,
                                          arrangements_free};

/* ---- Steps ---- */

bool distinct_arrangement_survey(Space *space, Error *error) {
    Arrangements *arrangements = space_own(space, &arrangements_type, error);
    return arrangements && RESERVE(arrangements->stock, space->shape.multiset->kinds + 1, error);
}

static inline Element *stock_of(const Space *space) {
    return ((Arrangements *)space->own)->stock.at;
}

static void distinct_arrangement_resume(const Space *space, Object *arrangement) {
    const Multiset *multiset = space->shape.multiset;
    Element *stock = stock_of(space);
    stock[0] = stock[multiset->kinds + 1] = 1;
    for (Element kind = 1; kind <= multiset->kinds; kind++)
        stock[kind] = multiset_copies(multiset, kind);
    for (int i = 0; i < arrangement->size; i++)
        stock[arrangement->at[i]]--;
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
    Element *stock = stock_of(space);
    Element *at = arrangement->at;
    for (int from = size - 1; from >= 0; from--) {
        Element kind = at[from];
        stock[kind]++;
        do
            kind += direction;
        while (stock[kind] == 0);
        if (kind == (forwards ? kinds + 1 : 0))
            continue;
        stock[at[from] = kind]--;
        kind = forwards ? 1 : kinds;
        for (int i = from + 1; i < size; i++) {
            while (stock[kind] == 0)
                kind += direction;
            stock[at[i] = kind]--;
        }
        return (Change){from, size};
    }
    distinct_arrangement_resume(space, arrangement);
    return NO_STEP;
}

DEFINE_STEPS(static, distinct_arrangement)

/* ---- Ranks ---- */

static bool arrangements_tabulate(Space *space, bool for_ranks, Error *error) {
    const Shape *shape = &space->shape;
    const Element kinds = shape->multiset->kinds;
    Arrangements *arrangements = space_own(space, &arrangements_type, error);
    if (!arrangements || !RESERVE(arrangements->runs, kinds, error))
        return false;
    for (Element kind = 1; kind <= kinds; kind++)
        arrangements->runs.at[kind - 1] =
            (Run){0, LESSER(multiset_copies(shape->multiset, kind), shape->k)};
    arrangements->supply = (Supply){arrangements->runs.at,
                                    kinds,
                                    .is_limited = true,
                                    .is_ordered = true,
                                    .k = shape->k,
                                    .longest = shape->k,
                                    .bits = space->family->estimate_bits(shape)};
    space->is_counted = sequences_count(&arrangements->counts, &arrangements->supply, for_ranks,
                                        &space->count, error);
    return space->is_counted;
}

bool distinct_arrangement_count(Space *space, Number *count, Error *error) {
    (void)count;
    return arrangements_tabulate(space, false, error);
}

static bool distinct_arrangement_prepare(Space *space, Error *error) {
    return arrangements_tabulate(space, true, error);
}

static void distinct_arrangement_rank(const Space *space, const Object *arrangement, Number *rank) {
    const Arrangements *arrangements = space->own;
    const Object kinds = {.at = space->scratch.at, .size = arrangement->size};
    for (int i = 0; i < kinds.size; i++)
        kinds.at[i] = arrangement->at[i] - 1;
    sequences_rank(&arrangements->counts, &arrangements->supply, &kinds, rank);
}

static void distinct_arrangement_unrank(const Space *space, Number *rank, Object *arrangement) {
    const Arrangements *arrangements = space->own;
    sequences_unrank(&arrangements->counts, &arrangements->supply, rank, arrangement);
    for (int i = 0; i < arrangement->size; i++)
        arrangement->at[i]++;
}

const Ordering distinct_arrangement_lex = {
    .name = "lex",
    .first = distinct_arrangement_first,
    .last = distinct_arrangement_last,
    .resume = distinct_arrangement_resume,
    .next = distinct_arrangement_next,
    .prev = distinct_arrangement_prev,
    .prepare = distinct_arrangement_prepare,
    .rank = distinct_arrangement_rank,
    .unrank = distinct_arrangement_unrank,
};
