#include "count/polynomials/distribution.h"

#include "core/interrupt.h"
#include "core/limits.h"
#include "core/number/estimate.h"
#include "core/sort.h"
#include "count/polynomials/dense.h"
#include "count/polynomials/meet_in_middle.h"
#include "enumerate/space.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* Fewer totals than this are always counted whole, if they fit. */
enum { FEW_TOTALS = 1 << 16 };

/* The coefficient of x^k in the product over the kinds of 1 + x + ... + x^copies. */
static bool count_distinct_picks(const Shape *shape, double bits, InterruptPoll *poll,
                                 Number *count, Error *error) {
    const Element *ends = shape->multiset->ends;
    const Element k = LESSER(shape->k, shape->n - shape->k);
    /* No earlier coefficient is larger, and dense_spread holds their sum. */
    const size_t width = (size_t)(bits + log2(k + 1.0) + 2) / 64 + 1;
    Budget budget = {.width = 1, .final_width = width, .allowed = MAX_TABLE_BYTES, .poll = poll};
    Polynomial poly = {0};
    bool ok = budget_check_cells(&budget, (uint64_t)k + 1, error) ||
              REFUSE(error, "counting the ways to pick %d of %d exceeds the limit of %d MiB",
                     shape->k, shape->n, MAX_TABLE_BYTES >> 20);
    ok = ok && poly_start(&budget, &poly, error);
    double bits_so_far = 0;
    for (Element kind = 1; ok && kind <= shape->multiset->kinds; kind++) {
        const Element choices = ends[kind] - ends[kind - 1] + 1;
        budget_expect_bits(&budget, bits_so_far += log2(choices));
        ok = dense_spread(&budget, &poly, 1, (uint64_t)choices, (uint64_t)LESSER(k, ends[kind]),
                          error);
    }
    if (ok)
        poly_read(&poly, (size_t)k, count);
    poly_release(NULL, &poly);
    return ok;
}

/* As space_count, for a family that has members. Distinct k-subsets would build their whole ranking
 * table for it, so those are counted here, in one row and under the poll. */
static bool count_objects(Space *space, InterruptPoll *poll, Number *count, Error *error) {
    if (space->shape.multiset) {
        const double bits = space->family->estimate_bits(&space->shape);
        return check_estimated_bits(bits, error) &&
               count_distinct_picks(&space->shape, bits, poll, count, error);
    }
    if (!space_count(space, error))
        return false;
    number_copy(count, &space->count);
    return true;
}

static void note_decimals(Distribution *distribution, const Weights *weights) {
    const Lattice *lattice = &distribution->lattice;
    const int64_t distinct = INT64_C(1) << 52;
    if (weights->kind != WEIGHTS_DECIMAL)
        return;
    distribution->decimals = weights->decimals;
    distribution->one = weights->one;
    distribution->may_round_alike = lattice->lowest < -distinct || lattice->highest > distinct;
}

bool distribution_open(Distribution *distribution, Space *space, const Weights *weights,
                       InterruptPoll *poll, Error *error) {
    if (space_is_empty(space))
        return true;
    if (!count_objects(space, poll, &distribution->count, error) ||
        !lattice_open(&distribution->lattice, space, weights, poll, error))
        return false;
    note_decimals(distribution, weights);
    return true;
}

/* ---- From totals that were counted elsewhere ---- */

bool total_list_add(TotalList *list, Wide units, int32_t cell, Error *error) {
    if (!wide_equal(units, wide_of((int64_t)units.low)))
        return FAIL(error, "integer overflow in total, which is about %.0f", wide_to_double(units));
    if (!RESERVE(list->entries, list->count, error))
        return false;
    list->entries.at[list->count++] = (ListedTotal){(int64_t)units.low, cell};
    return true;
}

static int compare_listed_totals(const void *a, const void *b) {
    return THREE_WAY(((const ListedTotal *)a)->units, ((const ListedTotal *)b)->units);
}

/* The polynomial is sparse, and covers every total from the start. */
bool distribution_of_list(Distribution *distribution, const Weights *weights, const Number *count,
                          TotalList *list, const NumberGrid *cells, InterruptPoll *poll,
                          Error *error) {
    const ListedTotal *entries = list->entries.at;
    Polynomial *poly = &distribution->poly;
    Number *ways = &distribution->below;
    Budget budget = {CELLS_SPARSE, .width = number_bit_length(count) / 64 + 1,
                     .allowed = MAX_DISTRIBUTION_BYTES, .poll = poll};
    if (list->count == 0)
        return true;
    if (!sort_polled(list->entries.at, list->count, sizeof *entries, compare_listed_totals, poll,
                     error) ||
        !poly_reserve(&budget, poly, list->count, error))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        number_add(ways, cells ? GRID_CELL(cells, (size_t)entries[i].cell) : NUMBER(1));
        if (!poll_interrupt(poll, 20 + (int64_t)poly->width, error))
            return false;
        if (i + 1 < list->count && entries[i + 1].units == entries[i].units)
            continue;
        poly->top = (uint64_t)entries[i].units - (uint64_t)entries[0].units;
        poly->offsets.at[poly->count] = poly->top;
        number_to_words(ways, poly_cell(poly, poly->count++), poly->width);
        number_set(ways, 0);
    }
    number_copy(&distribution->count, count);
    distribution->lattice = (Lattice){.lowest = entries[0].units,
                                      .highest = entries[list->count - 1].units,
                                      .step = 1,
                                      .span = poly->top};
    distribution->cutoff = poly->top;
    note_decimals(distribution, weights);
    return true;
}

/* ---- Totals and offsets ---- */

Total distribution_total(Distribution *distribution, uint64_t offset) {
    const int64_t units = lattice_units(&distribution->lattice, offset);
    if (distribution->one <= 1)
        return (Total){distribution->one == 1, units, (double)units};
    const double magnitude = number_ratio(NUMBER(units < 0 ? -(uint64_t)units : (uint64_t)units),
                                          NUMBER((uint64_t)distribution->one), &distribution->room);
    return (Total){true, units, units < 0 ? -magnitude : magnitude};
}

RangeU64 distribution_beyond(Distribution *distribution, Total bound, bool above, bool strictly) {
    const uint64_t span = distribution->lattice.span;
    const int least_order = above == strictly; /* of the upper part, against the bound */
    if (total_compare(distribution_total(distribution, span), bound) < least_order)
        return above ? NO_RANGE_U64 : (RangeU64){0, span};
    uint64_t low = 0;
    for (uint64_t high = span; low < high;) {
        const uint64_t middle = low + (high - low) / 2;
        if (total_compare(distribution_total(distribution, middle), bound) < least_order)
            low = middle + 1;
        else
            high = middle;
    }
    return above ? (RangeU64){low, span} : low == 0 ? NO_RANGE_U64 : (RangeU64){0, low - 1};
}

/* ---- Counting ---- */

static uint64_t whole_cutoff(const Lattice *lattice) {
    return lattice->is_symmetric ? lattice->span / 2 : lattice->span;
}

static uint64_t cutoff_to_cover(const Lattice *lattice, RangeU64 range, bool flipped) {
    const uint64_t from_top = lattice->span - range.low;
    if (lattice->is_symmetric)
        return LESSER(whole_cutoff(lattice), LESSER(range.high, from_top));
    return flipped ? from_top : range.high;
}

static bool refuse_distribution(const Distribution *distribution, Error *error) {
    const Lattice *lattice = &distribution->lattice;
    char remedy[64] = "divide the items by a larger unit and round them";
    if (distribution->decimals > 0)
        (void)snprintf(remedy, sizeof remedy, "round the items to fewer decimals than %d",
                       distribution->decimals);
    return REFUSE(error,
                  "counting %.0f-digit numbers of objects over a range of %" PRIu64
                  " steps exceeds the limit of %d MiB; %s, use fewer, or bound total to one end of "
                  "its range",
                  floor(number_log2(&distribution->count) * log10(2)) + 1, lattice->span,
                  MAX_DISTRIBUTION_BYTES >> 20, remedy);
}

static bool count_as_far_as(Distribution *distribution, uint64_t cutoff, bool is_point,
                            InterruptPoll *poll, Error *error) {
    const size_t held = LESSER(distribution_bytes(distribution), MAX_DISTRIBUTION_BYTES);
    const CountRequest request = {&distribution->lattice, &distribution->count,          cutoff,
                                  distribution->flipped,  MAX_DISTRIBUTION_BYTES - held, poll};
    distribution->cutoff = cutoff;
    distribution->is_point = is_point;
    return (is_point ? count_by_halves : count_totals)(&request, &distribution->poly, error);
}

/* How far to count when `needed` would do. The whole serves every later row of a join, so it is
 * passed over only if it is far more than needed, or does not fit. */
static uint64_t generous_cutoff(const Distribution *distribution, uint64_t needed, bool is_first) {
    const uint64_t whole = whole_cutoff(&distribution->lattice);
    const uint64_t refused = distribution->refused;
    uint64_t cutoff = whole;
    if (whole >= FEW_TOTALS && needed <= whole / 8)
        cutoff = is_first ? needed : 4 * needed;
    if (refused == 0 || cutoff < refused)
        return cutoff;
    return is_first || needed >= refused ? needed : needed + (refused - needed) / 2;
}

static bool count_generously(Distribution *distribution, uint64_t needed, bool is_first,
                             bool changes_end, InterruptPoll *poll, Error *error) {
    for (int attempt = 0;; attempt++) {
        const uint64_t cutoff = changes_end && distribution->refused == 0
                                    ? distribution->lattice.span
                                : attempt < 3 ? generous_cutoff(distribution, needed, is_first)
                                              : needed;
        if (count_as_far_as(distribution, cutoff, false, poll, error))
            return true;
        if (error->kind != ERROR_LIMIT)
            return false;
        distribution->refused = cutoff;
        if (cutoff == needed)
            return false;
    }
}

static bool is_covered(const Distribution *distribution, RangeU64 range) {
    const uint64_t needed = cutoff_to_cover(&distribution->lattice, range, distribution->flipped);
    return distribution->poly.count > 0 &&
           (distribution->is_point ? range.low == range.high && needed == distribution->cutoff
                                   : needed <= distribution->cutoff);
}

/* A point, which is one total counted by meeting in the middle, serves no other total. So a join
 * takes one for its first row, which may be the only one, and after that only where nothing else
 * fits. */
bool distribution_cover(Distribution *distribution, RangeU64 range, InterruptPoll *poll,
                        Error *error) {
    ASSERT(range.low <= range.high && range.high <= distribution->lattice.span);
    const Lattice *lattice = &distribution->lattice;
    const bool is_first = distribution->poly.count == 0;
    if (is_covered(distribution, range))
        return true;
    poly_release(NULL, &distribution->poly);
    const bool flipped = !lattice->is_symmetric && lattice->span - range.low < range.high;
    const bool changes_end = !is_first && flipped != distribution->flipped;
    const uint64_t needed = cutoff_to_cover(lattice, range, flipped);
    const bool may_count_point =
        range.low == range.high && needed > 0 && lattice_is_worth_halving(lattice);
    const bool point_first =
        may_count_point &&
        (is_first || (distribution->refused > 0 && needed >= distribution->refused));
    distribution->flipped = flipped;
    bool ok = point_first && count_as_far_as(distribution, needed, true, poll, error);
    if (!ok && (!point_first || error->kind == ERROR_LIMIT))
        ok = count_generously(distribution, needed, is_first, changes_end, poll, error);
    if (!ok && may_count_point && !point_first && error->kind == ERROR_LIMIT)
        ok = count_as_far_as(distribution, needed, true, poll, error);
    return ok || (error->kind == ERROR_LIMIT && refuse_distribution(distribution, error));
}

/* ---- Reading ---- */

/* Whether the polynomial holds this offset as its distance from the highest. */
static bool is_mirrored(const Distribution *distribution, uint64_t offset) {
    const Lattice *lattice = &distribution->lattice;
    return lattice->is_symmetric ? offset > lattice->span / 2 : distribution->flipped;
}

/* Between two offsets that are mirrored alike. */
static bool find_on_one_side(const Distribution *distribution, uint64_t from, uint64_t to,
                             Occurrence *found) {
    const uint64_t span = distribution->lattice.span;
    const bool mirrored = is_mirrored(distribution, from);
    if (!poly_find(&distribution->poly, mirrored ? span - from : from, mirrored ? span - to : to,
                   &found->cell))
        return false;
    const uint64_t held = poly_offset(&distribution->poly, found->cell);
    found->offset = mirrored ? span - held : held;
    return true;
}

static bool find_occurrence(const Distribution *distribution, uint64_t from, uint64_t to,
                            Occurrence *found) {
    const uint64_t half = distribution->lattice.span / 2;
    if (is_mirrored(distribution, from) == is_mirrored(distribution, to))
        return find_on_one_side(distribution, from, to, found);
    return find_on_one_side(distribution, from, half + (from > to), found) ||
           find_on_one_side(distribution, half + (from < to), to, found);
}

bool distribution_seek(Distribution *distribution, RangeU64 range, bool backwards, TotalRow *row) {
    const uint64_t end = backwards ? range.low : range.high;
    Occurrence *near = backwards ? &row->high : &row->low;
    Occurrence *far = backwards ? &row->low : &row->high;
    if (!find_occurrence(distribution, backwards ? range.high : range.low, end, near))
        return false;
    *far = *near;
    for (Occurrence next = *far; distribution->may_round_alike && far->offset != end; *far = next)
        if (!find_occurrence(distribution, backwards ? far->offset - 1 : far->offset + 1, end,
                             &next) ||
            distribution_total(distribution, next.offset).real !=
                distribution_total(distribution, near->offset).real)
            break;
    return true;
}

/* How many objects lie below an occurrence, or also at it. */
static bool objects_below(Distribution *distribution, Occurrence occurrence, bool inclusive,
                          InterruptPoll *poll, Number *ways, Error *error) {
    const bool mirrored = is_mirrored(distribution, occurrence.offset);
    Number *sum = mirrored ? &distribution->mirrored_sum : ways;
    if (!poly_sum(&distribution->poly, occurrence.cell + (inclusive != mirrored), poll, sum, error))
        return false;
    if (mirrored) {
        number_difference(ways, &distribution->count, sum);
    }
    return true;
}

bool distribution_ways(Distribution *distribution, const TotalRow *row, Tail tail,
                       InterruptPoll *poll, Number *ways, Error *error) {
    Number *below = &distribution->below;
    if (tail == TAIL_AT_MOST)
        return objects_below(distribution, row->high, true, poll, ways, error);
    if (tail == TAIL_NONE && row->low.offset == row->high.offset) {
        poly_coefficient(&distribution->poly, row->low.cell, ways, below);
        return true;
    }
    if (tail == TAIL_AT_LEAST)
        number_copy(ways, &distribution->count);
    else if (!objects_below(distribution, row->high, true, poll, ways, error))
        return false;
    if (!objects_below(distribution, row->low, false, poll, below, error))
        return false;
    number_subtract(ways, below);
    return true;
}

double distribution_share(Distribution *distribution, const Number *ways) {
    return number_ratio(ways, &distribution->count, &distribution->room);
}

size_t distribution_bytes(const Distribution *distribution) {
    return distribution->beside + lattice_bytes(&distribution->lattice) +
           (size_t)distribution->poly.charged;
}

void distribution_free(Distribution *distribution) {
    number_free(&distribution->count);
    lattice_free(&distribution->lattice);
    poly_release(NULL, &distribution->poly);
    number_free(&distribution->below);
    number_free(&distribution->mirrored_sum);
    number_free(&distribution->room.quotient);
    number_free(&distribution->room.remainder);
}
