/* Sums to n from given parts: ordered or not, and with each part used freely or no more often than
 * it is listed. The four families differ only in those two flags of one Supply. */
#include "core/number/divisors.h"
#include "core/number/estimate.h"
#include "families/coding/parts.h"
#include "families/sums/sum_steps.h"
#include "families/sums/sum_tree.h"

#include <math.h>

/* The parts as given, without those above n. */
static Supply supply_given(const Family *family, const Shape *shape) {
    Supply supply = {shape->parts.at,
                     shape->parts.count,
                     .is_limited = family->features & FEATURE_STRICT,
                     .is_ordered = family->layout == LAYOUT_SEQUENCE,
                     .n = shape->n,
                     .k = shape->k};
    supply.kinds = supply_find(&supply, (int64_t)shape->n + 1);
    return supply;
}

/* The sum of the least or the greatest so many parts, or -1 if there are too few. */
static int64_t extreme_sum(const Supply *supply, int64_t picks, bool greatest) {
    const Element kinds = supply->kinds;
    if (!supply->is_limited)
        return picks * supply_value(supply, greatest ? kinds - 1 : 0);
    if (!supply->runs)
        return picks > kinds ? -1
                             : picks * (picks + 1) / 2 + (greatest ? picks * (kinds - picks) : 0);
    int64_t sum = 0;
    for (Element i = 0; i < kinds && picks > 0; i++) {
        const Run run = supply->runs[greatest ? kinds - 1 - i : i];
        sum += LESSER(picks, run.copies) * run.value;
        picks -= LESSER(picks, run.copies);
    }
    return picks > 0 ? -1 : sum;
}

/* For a list this may be too many, and there may be no members after all. */
static Element supply_longest(const Supply *supply) {
    if (supply->n == 0 && supply->k <= 0)
        return 0;
    if (supply->kinds == 0)
        return NO_MEMBERS;
    Range picks = supply->k == NO_K ? (Range){0, supply->n} : (Range){supply->k, supply->k};
    while (picks.low < picks.high) {
        const Element middle = picks.high - (picks.high - picks.low) / 2;
        const int64_t least = extreme_sum(supply, middle, false);
        picks = least >= 0 && least <= supply->n ? (Range){middle, picks.high}
                                                 : (Range){picks.low, middle - 1};
    }
    const bool may_fit = extreme_sum(supply, picks.low, false) <= supply->n &&
                         extreme_sum(supply, picks.low, true) >= supply->n;
    return may_fit ? picks.low : NO_MEMBERS;
}

/* The least of several bounds: all partitions of n, those into k parts, each part's own choices,
 * and the choices of so many parts. */
static double selection_bits(const Supply *supply) {
    const double n = supply->n;
    const double most = supply->longest;
    double bits = fmin(3.701 * sqrt(n), log2_binomial(supply->kinds + most, most));
    bits =
        fmin(bits, log2_binomial(n + most * (most + 1) / 2 - 1, most - 1) - log2_factorial(most));
    if (!supply->runs)
        return supply->is_limited ? fmin(bits, fmin(2.617 * sqrt(n), supply->kinds)) : bits;
    double choices = 0;
    for (const Run *run = supply->runs + 1; run < supply->runs + supply->kinds; run++) {
        const Element fitting = copies_that_fit(run->value, supply->longest, supply->n);
        choices += log2(1.0 + (supply->is_limited ? LESSER(run->copies, fitting) : fitting));
    }
    return fmin(bits, choices);
}

static double supply_bits(const Supply *supply) {
    const double most = supply->longest;
    if (supply->longest <= 0)
        return 0;
    const double unordered = fmax(selection_bits(supply), 0);
    if (!supply->is_ordered)
        return unordered;
    const double any_parts =
        supply->k == NO_K ? supply->n : log2_binomial(supply->n + most - 1, most - 1);
    return fmin(fmin(any_parts, most * log2(supply->kinds)), unordered + log2_factorial(most));
}

static Supply supply_measured(const Family *family, const Shape *shape) {
    Supply supply = supply_given(family, shape);
    supply.longest = supply_longest(&supply);
    supply.bits = supply_bits(&supply);
    return supply;
}

/* ---- The space's own ---- */

static void sums_free(void *own) {
    Sums *sums = own;
    RELEASE(sums->runs);
    RELEASE(sums->ends);
    RELEASE(sums->item_kinds);
    RELEASE(sums->totals);
    RELEASE(sums->rows);
    RELEASE(sums->needs);
    RELEASE(sums->stock);
    RELEASE(sums->dead_ends);
    sheet_free(&sums->partitions.sheet);
    sequences_free(&sums->compositions);
}

static size_t sums_bytes(const void *own) {
    const Sums *sums = own;
    return sheet_bytes(&sums->partitions.sheet) + sheet_bytes(&sums->compositions.sheet) +
           sums->dead_ends.capacity * sizeof(DeadEnd) +
           (sums->needs.capacity + sums->stock.capacity + 6 * sums->item_kinds.capacity) *
               sizeof(Element);
}

/* Scales a list down and lays it out as items. A limit that no sum can reach is no limit. */
static bool take_list(Sums *sums, Error *error) {
    Supply *supply = &sums->supply;
    if (!RESERVE(sums->runs, supply->kinds, error) || !RESERVE(sums->ends, supply->kinds, error))
        return false;
    Element divisor = supply->n;
    for (Element kind = 0; kind < supply->kinds; kind++)
        divisor = (Element)gcd_of((uint64_t)supply->runs[kind].value, (uint64_t)divisor);
    sums->unit = GREATER(divisor, 1);
    bool may_run_out = false;
    for (Element kind = 0; kind < supply->kinds; kind++) {
        const Run run = supply->runs[kind];
        const Element fitting =
            copies_that_fit(run.value, supply->k == NO_K ? supply->n : supply->k, supply->n);
        may_run_out |= run.copies < fitting;
        sums->runs.at[kind] = (Run){run.value / sums->unit, LESSER(run.copies, fitting)};
    }
    supply->is_limited &= may_run_out;
    supply->runs = sums->runs.at;
    supply->n /= sums->unit;
    supply->bits = supply_bits(supply);

    Element *ends = sums->ends.at;
    ends[0] = 0;
    for (Element kind = 0; kind < supply->kinds; kind++)
        ends[kind + 1] = ends[kind] + (supply->is_limited ? supply->runs[kind].copies : 1);
    if (!RESERVE(sums->item_kinds, ends[supply->kinds], error) ||
        !RESERVE(sums->totals, ends[supply->kinds], error))
        return false;
    sums->item_kinds.at[0] = -1;
    sums->totals.at[0] = 0;
    for (Element kind = 0; kind < supply->kinds; kind++) {
        for (Element item = ends[kind] + 1; item <= ends[kind + 1]; item++) {
            sums->item_kinds.at[item] = kind;
            sums->totals.at[item] = sums->totals.at[item - 1] + supply->runs[kind].value;
        }
    }
    return true;
}

static Sums *sums_open(Space *space, Error *error) {
    static const OwnType type = {sizeof(Sums), sums_bytes, sums_free};
    Sums *sums = space_own(space, &type, error);
    if (!sums)
        return NULL;
    sums->supply = supply_measured(space->family, &space->shape);
    sheet_free(sums->supply.is_ordered ? &sums->partitions.sheet : &sums->compositions.sheet);
    sums->unit = 1;
    if (space->longest == 0) /* only the empty sum, which needs no parts */
        sums->supply = (Supply){.k = 0};
    return !sums->supply.runs || take_list(sums, error) ? sums : NULL;
}

static bool sum_survey(Space *space, Error *error) {
    Sums *sums = sums_open(space, error);
    bool has_members = false;
    if (!sums || !sums_guide(sums, &has_members, error))
        return false;
    if (!has_members)
        space->longest = NO_MEMBERS;
    return true;
}

static bool sum_check(const Space *space, const Object *parts, Element *culprit, Error *error) {
    const Supply supply = supply_given(space->family, &space->shape);
    Element *sorted = space->scratch.at;
    *culprit = 0;
    for (int i = 0; i < parts->size; i++)
        sorted[i] = parts->at[i];
    elements_sort(sorted, parts->size);
    for (int start = 0, end = 0; start < parts->size; start = end) {
        const Element kind = supply_find(&supply, sorted[start]);
        while (end < parts->size && sorted[end] == sorted[start])
            end++;
        if (kind == supply.kinds || supply_value(&supply, kind) != sorted[start])
            return FAIL(error, "%d is not one of the parts", sorted[start]);
        if (supply.is_limited && end - start > supply_copies(&supply, kind))
            return FAIL(error, "part %d is used %d times, but listed only %d", sorted[start],
                        end - start, supply_copies(&supply, kind));
    }
    return parts_check_sum(space, parts, culprit, error);
}

/* ---- Counts and ranks ---- */

/* Different parts from 1..m can come in any order, and partitions are far cheaper to count. */
static bool count_by_partitions(Sums *sums, Number *count, Error *error) {
    Supply unordered = sums->supply;
    const Range sizes = {GREATER(unordered.k, 1), unordered.longest};
    Number ways = {0};
    Number orders = {0};
    bool ok = unordered.k != NO_K ||
              check_sum_steps((double)unordered.n * sizes.high * sizes.high, "counting", error);
    unordered.is_ordered = false;
    number_set(count, 0);
    for (unordered.k = sizes.low; ok && unordered.k <= sizes.high; unordered.k++) {
        if (supply_longest(&unordered) == NO_MEMBERS)
            continue;
        unordered.longest = unordered.k;
        unordered.bits = supply_bits(&unordered);
        ok = selections_count(&sums->partitions, &unordered, false, &ways, error);
        number_factorial(&orders, (Factor)unordered.k);
        number_multiply(&ways, &orders);
        number_add(count, &ways);
    }
    number_free(&ways);
    number_free(&orders);
    return ok;
}

static bool sums_tabulate(Space *space, bool for_ranks, Number *count, Error *error) {
    Sums *sums = sums_open(space, error);
    if (!sums)
        return false;
    const Supply *supply = &sums->supply;
    if (space->longest == 0) {
        number_set(count, 1);
        return true;
    }
    if (!supply->is_ordered)
        return selections_count(&sums->partitions, supply, for_ranks, count, error);
    if (!for_ranks && supply->is_limited && !supply->runs)
        return count_by_partitions(sums, count, error);
    return sequences_count(&sums->compositions, supply, for_ranks, count, error);
}

static bool sum_count(Space *space, Number *count, Error *error) {
    return sums_tabulate(space, false, count, error);
}

/* Counting again would replace the tables. */
static bool sum_prepare(Space *space, Error *error) {
    return space->is_counted = sums_tabulate(space, true, &space->count, error);
}

static void sum_rank(const Space *space, const Object *parts, Number *rank) {
    const Sums *sums = space->own;
    const Object kinds = {.at = space->scratch.at, .size = parts->size};
    for (int i = 0; i < parts->size; i++)
        kinds.at[i] = supply_find(&sums->supply, parts->at[i] / sums->unit);
    if (sums->supply.is_ordered)
        sequences_rank(&sums->compositions, &sums->supply, &kinds, rank);
    else
        selections_rank(&sums->partitions, &sums->supply, &kinds, rank);
}

static void sum_unrank(const Space *space, Number *rank, Object *parts) {
    const Sums *sums = space->own;
    if (sums->supply.is_ordered)
        sequences_unrank(&sums->compositions, &sums->supply, rank, parts);
    else
        selections_unrank(&sums->partitions, &sums->supply, rank, parts);
    for (int i = 0; i < parts->size; i++)
        parts->at[i] = supply_value(&sums->supply, parts->at[i]) * sums->unit;
}

static const Ordering sum_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_DICTIONARY,
    .tree = &sum_tree,
    .first = sum_first,
    .last = sum_last,
    .resume = sum_resume,
    .next = sum_next,
    .prev = sum_prev,
    .prepare = sum_prepare,
    .rank = sum_rank,
    .unrank = sum_unrank,
};

/* A Shape does not say whose it is, so each family needs its own way in. */
#define DEFINE_SUM_MEASURES(name)                                                                  \
    static Element name##_longest(const Shape *shape) {                                            \
        return supply_measured(&name##s_family, shape).longest;                                    \
    }                                                                                              \
    static double name##_estimate_bits(const Shape *shape) {                                       \
        return supply_measured(&name##s_family, shape).bits;                                       \
    }

/* The fields that the four have in common. */
#define SUM_FAMILY(name)                                                                           \
    .table = #name "s", .prefix = #name, .source = SOURCE_SUM, .k_rule = K_OPTIONAL,               \
    .longest = name##_longest, .survey = sum_survey, .estimate_bits = name##_estimate_bits,        \
    .count = sum_count, .check = sum_check, .orderings = {&sum_lex}

DEFINE_SUM_MEASURES(restricted_partition)
DEFINE_SUM_MEASURES(strict_partition)
DEFINE_SUM_MEASURES(restricted_composition)
DEFINE_SUM_MEASURES(strict_composition)

const Family restricted_partitions_family = {
    SUM_FAMILY(restricted_partition),
    .description = "sums that make n from the parts, largest first, using each any number of times",
    .example_parameters = "10, '[1,2,5]'",
    .example_object = "[5,2,2,1]",
    .layout = LAYOUT_DESCENDING,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS,
};

const Family strict_partitions_family = {
    SUM_FAMILY(strict_partition),
    .description =
        "sums that make n from the parts, largest first, using each only as often as listed",
    .example_parameters = "10, 10",
    .example_object = "[5,4,1]",
    .layout = LAYOUT_DESCENDING,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS | FEATURE_STRICT,
};

const Family restricted_compositions_family = {
    SUM_FAMILY(restricted_composition),
    .description = "ordered sums that make n from the parts, using each any number of times",
    .example_parameters = "10, 6, 3",
    .example_object = "[3,6,1]",
    .layout = LAYOUT_SEQUENCE,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS,
};

const Family strict_compositions_family = {
    SUM_FAMILY(strict_composition),
    .description = "ordered sums that make n from the parts, using each only as often as listed",
    .example_parameters = "4, '[1,1,2,3]'",
    .example_object = "[1,2,1]",
    .layout = LAYOUT_SEQUENCE,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS | FEATURE_STRICT,
};
