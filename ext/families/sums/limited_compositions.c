/* Whether the parts in stock can finish a sum is a subset-sum error, and a new one at each
 * position, so no table made in advance answers it. But the first way to finish ascends and the
 * last descends, so one search in that order finds either. Bounds keep it from most dead ends, and
 * it remembers the others, so it meets each remainder at most once for each item. */
#include "families/sums/limited_compositions.h"

#include "core/limits.h"
#include "core/number/estimate.h"

#include <math.h>
#include <string.h>

enum { UP = 1, DOWN = -1, STAMP_STRIDE = MAX_STOCK_PARTS + 2 };

typedef struct Hunt {
    Sums *sums;
    Object *parts; /* written only on success; NULL to write nothing, and put the parts back */
    uint64_t stamp;
} Hunt;

static uint64_t new_stamp(Sums *sums) {
    return sums->last_stamp += STAMP_STRIDE;
}

static inline bool is_kind(const Sums *sums, Element kind) {
    return (uint32_t)kind < (uint32_t)sums->supply.kinds;
}

static inline Element first_kind(const Sums *sums, int direction) {
    return direction == UP ? 0 : sums->supply.kinds - 1;
}

/* The nearest kind in this direction whose value is not short of this one. */
static inline Element kind_reaching(const Sums *sums, int64_t value, int direction) {
    return direction == UP ? supply_find(&sums->supply, value)
                           : supply_find(&sums->supply, value + 1) - 1;
}

/* The sum of the first so many items in stock, from this kind on. Too few make a sum beyond all. */
static inline int64_t stock_sum(const Sums *sums, Element kind, Element items, int direction) {
    int64_t sum = 0;
    for (; items > 0; kind += direction) {
        if (!is_kind(sums, kind))
            return direction * (int64_t)UINT32_MAX;
        const Element taken = LESSER(sums->stock.at[kind], items);
        sum += (int64_t)taken * supply_value(&sums->supply, kind);
        items -= taken;
    }
    return sum;
}

/* Whether nothing from this kind on can make `rest`. */
static ALWAYS_INLINE bool is_past_hope(const Sums *sums, Element kind, Element picks, Element rest,
                                       int direction) {
    if (picks != NO_K)
        return direction * (stock_sum(sums, kind, picks, direction) - rest) > 0;
    if (direction == DOWN)
        return sums_total(sums, sums_end(sums, kind + 1)) < rest;
    const int64_t all = sums_total(sums, sums_end(sums, sums->supply.kinds));
    return supply_value(&sums->supply, kind) > rest ||
           all - sums_total(sums, sums_end(sums, kind)) < rest;
}

/* Grows as the search moves on, and as it uses up this kind. */
static inline Element items_passed(const Sums *sums, Element kind, int direction) {
    return direction * sums_end(sums, kind + (direction == UP)) - sums->stock.at[kind];
}

/* Keeps a part that has been taken from stock. */
static inline bool hunt_keep(const Hunt *hunt, int position, Element kind, Element rest) {
    Sums *sums = hunt->sums;
    if (!hunt->parts) {
        sums->stock.at[kind]++;
        return true;
    }
    ((SumNote *)hunt->parts->notes)[position] = (SumNote){kind, rest, 0};
    hunt->parts->at[position] = supply_value(&sums->supply, kind) * sums->unit;
    return true;
}

static inline bool hunt_end(const Hunt *hunt, int size) {
    if (hunt->parts)
        hunt->parts->size = size;
    return true;
}

static bool hunt_up(const Hunt *hunt, int position, Element kind, Element rest);
static bool hunt_down(const Hunt *hunt, int position, Element kind, Element rest);

/* Finishes with one part. */
static ALWAYS_INLINE bool hunt_last(const Hunt *hunt, int position, Element from, Element rest,
                                    int direction) {
    Sums *sums = hunt->sums;
    const Element kind = supply_find(&sums->supply, rest);
    if (!is_kind(sums, kind) || direction * (kind - from) < 0 || sums->stock.at[kind] == 0 ||
        supply_value(&sums->supply, kind) != rest)
        return false;
    sums->stock.at[kind]--;
    return hunt_end(hunt, position + 1) && hunt_keep(hunt, position, kind, rest);
}

/* Finishes the sum from this position, with this kind and those beyond it. */
/* NOLINTNEXTLINE(misc-no-recursion): to a depth of MAX_STOCK_PARTS */
static ALWAYS_INLINE bool hunt_on(const Hunt *hunt, int position, Element kind, Element rest,
                                  int direction) {
    const Supply *supply = &hunt->sums->supply;
    if (supply->k == NO_K ? rest == 0 : position == supply->k)
        return rest == 0 && hunt_end(hunt, position);
    if (supply->k == NO_K ? direction == UP && supply_value(supply, kind) > rest / 2
                          : position == supply->k - 1)
        return hunt_last(hunt, position, kind, rest, direction);
    return (direction == UP ? hunt_up : hunt_down)(hunt, position, kind, rest);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static ALWAYS_INLINE bool hunt_among(const Hunt *hunt, int position, Element kind, Element rest,
                                     int direction) {
    Sums *sums = hunt->sums;
    const Supply *supply = &sums->supply;
    const Element picks = supply->k == NO_K ? NO_K : supply->k - position;
    const uint64_t row = (uint64_t)GREATER(picks, 0);
    const DeadEnd here = {hunt->stamp + row, rest, items_passed(sums, kind, direction)};
    DeadEnd *known =
        &sums->dead_ends
             .at[(row * ((uint64_t)supply->n + 1) + (uint64_t)rest) & sums->dead_end_mask];
    const Element dead_from =
        known->stamp == here.stamp && known->rest == rest ? known->passed : INT32_MAX;
    if (picks != NO_K || direction == DOWN) {
        const int64_t others = stock_sum(sums, first_kind(sums, -direction), picks - 1, -direction);
        const Element least = kind_reaching(sums, rest - others, direction);
        kind = direction == UP ? GREATER(kind, least) : LESSER(kind, least);
    }
    for (; is_kind(sums, kind) && items_passed(sums, kind, direction) < dead_from;
         kind += direction) {
        const Element value = supply_value(supply, kind);
        if (picks == NO_K && direction == UP && value > rest / 2) {
            if (hunt_last(hunt, position, kind, rest, UP))
                return true;
            break;
        }
        if (sums->stock.at[kind] == 0)
            continue;
        if (is_past_hope(sums, kind, picks, rest, direction))
            break;
        const bool moves_on = --sums->stock.at[kind] == 0 && is_kind(sums, kind + direction);
        if (hunt_on(hunt, position + 1, moves_on ? kind + direction : kind, rest - value,
                    direction))
            return hunt_keep(hunt, position, kind, rest);
        sums->stock.at[kind]++;
    }
    if (here.passed < dead_from)
        *known = here;
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool hunt_up(const Hunt *hunt, int position, Element kind, Element rest) {
    return hunt_among(hunt, position, kind, rest, UP);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool hunt_down(const Hunt *hunt, int position, Element kind, Element rest) {
    return hunt_among(hunt, position, kind, rest, DOWN);
}

/* Gives this position the nearest other part with which the sum can be finished, and finishes it.
 * Each candidate leaves a different stock. So once some have failed, the others are first tried as
 * if they used nothing up, and those searches share their dead ends. */
static ALWAYS_INLINE bool stock_change(Sums *sums, Object *parts, int position, int direction) {
    enum { FAILURES_BEFORE_SHARING = 4 };
    const Supply *supply = &sums->supply;
    const SumNote note = ((const SumNote *)parts->notes)[position];
    Element start = first_kind(sums, direction);
    while (sums->stock.at[start] == 0) /* this position's own part is back in stock */
        start += direction;
    const Element others = supply->k == NO_K ? 0 : supply->k - position - 1;
    const int64_t furthest = supply->k == NO_K && direction == DOWN
                                 ? 0
                                 : note.rest - stock_sum(sums, start, others, direction);
    const Hunt shared = {sums, NULL, new_stamp(sums)};
    int failures = 0;
    for (Element kind = note.kind + direction; is_kind(sums, kind); kind += direction) {
        const Element value = supply_value(supply, kind);
        if (direction * (value - furthest) > 0)
            break;
        if (sums->stock.at[kind] == 0 ||
            (failures >= FAILURES_BEFORE_SHARING &&
             !hunt_on(&shared, position + 1, start, note.rest - value, direction)))
            continue;
        const Hunt hunt = {sums, parts, new_stamp(sums)};
        sums->stock.at[kind]--;
        if (hunt_on(&hunt, position + 1, start, note.rest - value, direction))
            return hunt_keep(&hunt, position, kind, note.rest);
        sums->stock.at[kind]++;
        failures++;
    }
    return false;
}

static ALWAYS_INLINE Change stock_step(Sums *sums, Object *parts, int direction) {
    const SumNote *notes = (const SumNote *)parts->notes;
    const int last_free = parts->size - 1 - (sums->supply.k != NO_K || direction == UP);
    for (int from = parts->size - 1; from >= 0; from--) {
        sums->stock.at[notes[from].kind]++;
        if (from <= last_free && stock_change(sums, parts, from, direction))
            return (Change){from, TO_END};
    }
    stock_take_out(sums, parts->at, parts->size);
    return NO_STEP;
}

Change stock_next(Sums *sums, Object *parts) {
    return stock_step(sums, parts, UP);
}

Change stock_prev(Sums *sums, Object *parts) {
    return stock_step(sums, parts, DOWN);
}

void stock_take_out(Sums *sums, const Element *parts, int count) {
    for (Element kind = 0; kind < sums->supply.kinds; kind++)
        sums->stock.at[kind] = supply_copies(&sums->supply, kind);
    for (int i = 0; i < count; i++)
        sums->stock.at[supply_find(&sums->supply, parts[i] / sums->unit)]--;
}

bool stock_allows(Sums *sums, Element kind, Element rest) {
    if (sums->stock.at[kind] == 0)
        return false;
    sums->stock.at[kind]--;
    const bool allows = hunt_on(&(Hunt){sums, NULL, new_stamp(sums)}, 1, first_kind(sums, DOWN),
                                rest - supply_value(&sums->supply, kind), DOWN);
    sums->stock.at[kind]++;
    return allows;
}

static bool hunt_whole(Sums *sums, Object *parts, int direction) {
    stock_take_out(sums, NULL, 0);
    return hunt_on(&(Hunt){sums, parts, new_stamp(sums)}, 0, first_kind(sums, direction),
                   sums->supply.n, direction);
}

void stock_end(Sums *sums, Object *parts, bool lowest) {
    (void)hunt_whole(sums, parts, lowest ? UP : DOWN);
}

/* Among consecutive values the only gaps are the parts in use, so their number bounds the search
 * whatever n is. In other lists it is bounded by the remainders, or by the selections. */
bool stock_guide(Sums *sums, bool *has_members, Error *error) {
    const Supply *supply = &sums->supply;
    const double longest = supply->longest;
    if (supply->longest > MAX_STOCK_PARTS)
        return REFUSE(error,
                      "a composition of %d parts that may run out exceeds the limit of %d parts",
                      supply->longest, MAX_STOCK_PARTS);
    if (supply->kinds > MAX_ITEMS)
        return REFUSE(error, "a choice of %d parts exceeds the limit of %d items", supply->kinds,
                      MAX_ITEMS);
    const double items = sums_end(sums, supply->kinds);
    const double cells = (GREATER(supply->k, 0) + 1.0) * (supply->n + 1.0);
    const double selections =
        exp2(fmin(fmin(items, log2_binomial(supply->kinds + longest, longest - 1)), 64));
    const bool is_consecutive =
        supply_value(supply, supply->kinds - 1) - supply_value(supply, 0) < supply->kinds;
    const double steps =
        longest * fmin(selections, cells <= MAX_DEAD_ENDS ? cells * items : INFINITY);
    if (!is_consecutive && !check_sum_steps(steps / 2, "finding the next sum", error))
        return false;
    const double wanted =
        fmin(fmin(cells, selections), is_consecutive ? 16 * longest * longest * longest : cells);
    size_t count = 1;
    while ((double)count < wanted && count < MAX_DEAD_ENDS)
        count *= 2;
    if (!RESERVE(sums->stock, supply->kinds, error) || !RESERVE(sums->dead_ends, count - 1, error))
        return false;
    memset(sums->dead_ends.at, 0, count * sizeof(DeadEnd));
    sums->dead_end_mask = count - 1;
    *has_members = hunt_whole(sums, NULL, UP);
    return true;
}
