/* Depth-first search with nogood recording, for compositions whose parts may run out.
 *
 * Whether the parts left can finish a sum is a subset-sum problem, and a new one at each
 * position, so no table made in advance answers it. But the first way to finish ascends and the
 * last descends, so one search in that order finds either. Bounds keep it from most dead ends, and
 * it remembers the others, so it meets each remainder at most once for each item. */
#include "families/sums/limited_compositions.h"

#include "core/limits.h"
#include "core/number/estimate.h"

#include <math.h>
#include <string.h>

enum { UP = 1, DOWN = -1, STAMP_STRIDE = MAX_LIMITED_PARTS + 2 };

typedef struct SumSearch {
    Sums *sums;
    Object *parts; /* written only on success; NULL to write nothing, and put the parts back */
    uint64_t stamp;
} SumSearch;

static uint64_t new_stamp(Sums *sums) {
    return sums->last_stamp += STAMP_STRIDE;
}

static inline bool is_kind(const Sums *sums, Element kind) {
    return (uint32_t)kind < (uint32_t)sums->summands.kinds;
}

static inline Element first_kind(const Sums *sums, int direction) {
    return direction == UP ? 0 : sums->summands.kinds - 1;
}

/* The nearest kind in this direction whose value is not short of this one. */
static inline Element kind_reaching(const Sums *sums, int64_t value, int direction) {
    return direction == UP ? summands_find(&sums->summands, value)
                           : summands_find(&sums->summands, value + 1) - 1;
}

/* The sum of the first so many items left, from this kind on. Too few make a sum beyond all. */
static inline int64_t sum_of_items_left(const Sums *sums, Element kind, Element items,
                                        int direction) {
    int64_t sum = 0;
    for (; items > 0; kind += direction) {
        if (!is_kind(sums, kind))
            return direction * (int64_t)UINT32_MAX;
        const Element taken = LESSER(sums->copies_left.at[kind], items);
        sum += (int64_t)taken * summands_value(&sums->summands, kind);
        items -= taken;
    }
    return sum;
}

/* Whether nothing from this kind on can make `rest`. */
static ALWAYS_INLINE bool cannot_make_rest(const Sums *sums, Element kind, Element picks,
                                           Element rest, int direction) {
    if (picks != NO_K)
        return direction * (sum_of_items_left(sums, kind, picks, direction) - rest) > 0;
    if (direction == DOWN)
        return sums_total(sums, sums_end(sums, kind + 1)) < rest;
    const int64_t all = sums_total(sums, sums_end(sums, sums->summands.kinds));
    return summands_value(&sums->summands, kind) > rest ||
           all - sums_total(sums, sums_end(sums, kind)) < rest;
}

/* Grows as the search moves on, and as it uses up this kind. */
static inline Element items_passed(const Sums *sums, Element kind, int direction) {
    return direction * sums_end(sums, kind + (direction == UP)) - sums->copies_left.at[kind];
}

/* Keeps a part that has been taken from those left. */
static inline bool sum_search_keep(const SumSearch *search, int position, Element kind,
                                   Element rest) {
    ASSERT(is_kind(search->sums, kind) && search->sums->copies_left.at[kind] >= 0);
    Sums *sums = search->sums;
    if (!search->parts) {
        sums->copies_left.at[kind]++;
        return true;
    }
    ((SumNote *)search->parts->notes)[position] = (SumNote){kind, rest, 0};
    search->parts->at[position] = summands_value(&sums->summands, kind) * sums->unit;
    return true;
}

static inline bool sum_search_end(const SumSearch *search, int size) {
    if (search->parts)
        search->parts->size = size;
    return true;
}

static bool sum_search_up(const SumSearch *search, int position, Element kind, Element rest);
static bool sum_search_down(const SumSearch *search, int position, Element kind, Element rest);

/* Finishes with one part. */
static ALWAYS_INLINE bool sum_search_last(const SumSearch *search, int position, Element from,
                                          Element rest, int direction) {
    Sums *sums = search->sums;
    const Element kind = summands_find(&sums->summands, rest);
    if (!is_kind(sums, kind) || direction * (kind - from) < 0 || sums->copies_left.at[kind] == 0 ||
        summands_value(&sums->summands, kind) != rest)
        return false;
    sums->copies_left.at[kind]--;
    return sum_search_end(search, position + 1) && sum_search_keep(search, position, kind, rest);
}

/* Finishes the sum from this position, with this kind and those beyond it. */
/* NOLINTNEXTLINE(misc-no-recursion): to a depth of MAX_LIMITED_PARTS */
static ALWAYS_INLINE bool sum_search_on(const SumSearch *search, int position, Element kind,
                                        Element rest, int direction) {
    const Summands *summands = &search->sums->summands;
    if (summands->k == NO_K ? rest == 0 : position == summands->k)
        return rest == 0 && sum_search_end(search, position);
    if (summands->k == NO_K ? direction == UP && summands_value(summands, kind) > rest / 2
                            : position == summands->k - 1)
        return sum_search_last(search, position, kind, rest, direction);
    return (direction == UP ? sum_search_up : sum_search_down)(search, position, kind, rest);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static ALWAYS_INLINE bool sum_search_among(const SumSearch *search, int position, Element kind,
                                           Element rest, int direction) {
    Sums *sums = search->sums;
    const Summands *summands = &sums->summands;
    const Element picks = summands->k == NO_K ? NO_K : summands->k - position;
    const uint64_t row = (uint64_t)GREATER(picks, 0);
    const SumNogood here = {search->stamp + row, rest, items_passed(sums, kind, direction)};
    SumNogood *known =
        &sums->nogoods.at[(row * ((uint64_t)summands->n + 1) + (uint64_t)rest) & sums->nogood_mask];
    const Element fails_from =
        known->stamp == here.stamp && known->rest == rest ? known->passed : INT32_MAX;
    if (picks != NO_K || direction == DOWN) {
        const int64_t others =
            sum_of_items_left(sums, first_kind(sums, -direction), picks - 1, -direction);
        const Element least = kind_reaching(sums, rest - others, direction);
        kind = direction == UP ? GREATER(kind, least) : LESSER(kind, least);
    }
    for (; is_kind(sums, kind) && items_passed(sums, kind, direction) < fails_from;
         kind += direction) {
        const Element value = summands_value(summands, kind);
        if (picks == NO_K && direction == UP && value > rest / 2) {
            if (sum_search_last(search, position, kind, rest, UP))
                return true;
            break;
        }
        if (sums->copies_left.at[kind] == 0)
            continue;
        if (cannot_make_rest(sums, kind, picks, rest, direction))
            break;
        const bool moves_on = --sums->copies_left.at[kind] == 0 && is_kind(sums, kind + direction);
        if (sum_search_on(search, position + 1, moves_on ? kind + direction : kind, rest - value,
                          direction))
            return sum_search_keep(search, position, kind, rest);
        sums->copies_left.at[kind]++;
    }
    if (here.passed < fails_from)
        *known = here;
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool sum_search_up(const SumSearch *search, int position, Element kind, Element rest) {
    return sum_search_among(search, position, kind, rest, UP);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool sum_search_down(const SumSearch *search, int position, Element kind, Element rest) {
    return sum_search_among(search, position, kind, rest, DOWN);
}

/* Gives this position the nearest other part with which the sum can be finished, and finishes it.
 * Each candidate leaves different parts. So once some have failed, the others are first tried as
 * if they used nothing up, and those searches share their nogoods. */
static ALWAYS_INLINE bool limited_change(Sums *sums, Object *parts, int position, int direction) {
    enum { FAILURES_BEFORE_SHARING = 4 };
    const Summands *summands = &sums->summands;
    const SumNote note = ((const SumNote *)parts->notes)[position];
    Element start = first_kind(sums, direction);
    while (sums->copies_left.at[start] == 0) /* this position's own part has been put back */
        start += direction;
    const Element others = summands->k == NO_K ? 0 : summands->k - position - 1;
    const int64_t furthest = summands->k == NO_K && direction == DOWN
                                 ? 0
                                 : note.rest - sum_of_items_left(sums, start, others, direction);
    const SumSearch shared = {sums, NULL, new_stamp(sums)};
    int failures = 0;
    for (Element kind = note.kind + direction; is_kind(sums, kind); kind += direction) {
        const Element value = summands_value(summands, kind);
        if (direction * (value - furthest) > 0)
            break;
        if (sums->copies_left.at[kind] == 0 ||
            (failures >= FAILURES_BEFORE_SHARING &&
             !sum_search_on(&shared, position + 1, start, note.rest - value, direction)))
            continue;
        const SumSearch search = {sums, parts, new_stamp(sums)};
        sums->copies_left.at[kind]--;
        if (sum_search_on(&search, position + 1, start, note.rest - value, direction))
            return sum_search_keep(&search, position, kind, note.rest);
        sums->copies_left.at[kind]++;
        failures++;
    }
    return false;
}

static ALWAYS_INLINE Change limited_step(Sums *sums, Object *parts, int direction) {
    const SumNote *notes = (const SumNote *)parts->notes;
    const int last_free = parts->size - 1 - (sums->summands.k != NO_K || direction == UP);
    for (int from = parts->size - 1; from >= 0; from--) {
        sums->copies_left.at[notes[from].kind]++;
        if (from <= last_free && limited_change(sums, parts, from, direction))
            return (Change){from, TO_END};
    }
    limited_take_out(sums, parts->at, parts->size);
    return NO_STEP;
}

Change limited_next(Sums *sums, Object *parts) {
    return limited_step(sums, parts, UP);
}

Change limited_prev(Sums *sums, Object *parts) {
    return limited_step(sums, parts, DOWN);
}

void limited_take_out(Sums *sums, const Element *parts, int count) {
    for (Element kind = 0; kind < sums->summands.kinds; kind++)
        sums->copies_left.at[kind] = summands_copies(&sums->summands, kind);
    for (int i = 0; i < count; i++)
        sums->copies_left.at[summands_find(&sums->summands, parts[i] / sums->unit)]--;
}

bool limited_allows(Sums *sums, Element kind, Element rest) {
    if (sums->copies_left.at[kind] == 0)
        return false;
    sums->copies_left.at[kind]--;
    const bool allows =
        sum_search_on(&(SumSearch){sums, NULL, new_stamp(sums)}, 1, first_kind(sums, DOWN),
                      rest - summands_value(&sums->summands, kind), DOWN);
    sums->copies_left.at[kind]++;
    return allows;
}

bool limited_end(Sums *sums, Object *parts, bool lowest) {
    const int direction = lowest ? UP : DOWN;
    limited_take_out(sums, NULL, 0);
    return sum_search_on(&(SumSearch){sums, parts, new_stamp(sums)}, 0, first_kind(sums, direction),
                         sums->summands.n, direction);
}

/* Among consecutive values the only gaps are the parts in use, so their number bounds the search
 * whatever n is. In other lists it is bounded by the remainders, or by the selections. */
bool limited_prepare_steps(Sums *sums, bool *has_members, Error *error) {
    const Summands *summands = &sums->summands;
    const double longest = summands->longest;
    if (summands->longest > MAX_LIMITED_PARTS)
        return REFUSE(error,
                      "a composition of %d parts that may run out exceeds the limit of %d parts",
                      summands->longest, MAX_LIMITED_PARTS);
    if (summands->kinds > MAX_ITEMS)
        return REFUSE(error, "a choice of %d parts exceeds the limit of %d items", summands->kinds,
                      MAX_ITEMS);
    const double items = sums_end(sums, summands->kinds);
    const double cells = (GREATER(summands->k, 0) + 1.0) * (summands->n + 1.0);
    const double selections =
        exp2(fmin(fmin(items, log2_binomial(summands->kinds + longest, longest - 1)), 64));
    const bool is_consecutive =
        summands_value(summands, summands->kinds - 1) - summands_value(summands, 0) <
        summands->kinds;
    const double steps =
        longest * fmin(selections, cells <= MAX_SUM_NOGOODS ? cells * items : INFINITY);
    if (!is_consecutive && !check_sum_steps(steps / 2, "finding the next sum", error))
        return false;
    const double wanted =
        fmin(fmin(cells, selections), is_consecutive ? 16 * longest * longest * longest : cells);
    size_t count = 1;
    while ((double)count < wanted && count < MAX_SUM_NOGOODS)
        count *= 2;
    if (!RESERVE(sums->copies_left, summands->kinds, error) ||
        !RESERVE(sums->nogoods, count - 1, error))
        return false;
    memset(sums->nogoods.at, 0, count * sizeof(SumNogood));
    sums->nogood_mask = count - 1;
    *has_members = limited_end(sums, NULL, true);
    return true;
}
