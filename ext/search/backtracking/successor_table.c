#include "search/backtracking/successor_table.h"

#include "core/limits.h"

/* Sums are counted in strides above the least weight of each pick, so they only rise. */
typedef struct SuccessorLayout {
    const SuffixBounds *suffixes;
    const RangeSet *wanted;
    int picks;
    int64_t stride;
    int64_t least_total;
    int64_t sums;   /* from 0 up to the last that is wanted */
    int64_t starts; /* from 0, which is not used, to one past the last element */
} SuccessorLayout;

static SuccessorLayout layout_of(const Model *model) {
    const TotalConstraint *total = (const TotalConstraint *)model->pruning.at[0];
    SuccessorLayout layout = {&total->suffixes, &total->wanted, model->sizes.low,
                              .stride = suffixes_stride(&total->suffixes, model->sizes)};
    for (int depth = 0; depth < layout.picks; depth++) {
        layout.least_total += suffixes_unit_range(layout.suffixes, depth).low;
        layout.starts =
            GREATER(layout.starts, (int64_t)suffixes_places(layout.suffixes, depth) + 2);
    }
    const int64_t highest = LESSER(ranges_hull(layout.wanted).high,
                                   suffixes_extent(layout.suffixes, 0, 1, model->sizes).high);
    layout.sums = (highest - layout.least_total) / layout.stride + 1;
    return layout;
}

int64_t successors_needed(const Model *model, const LexInterval *interval) {
    if (model->pruning_totals != 1 || model->pruning.count != 1 || !model->is_exact ||
        model->sizes.low != model->sizes.high || model->sizes.low < 2 ||
        model->space->shape.multiset || interval->is_binary || interval->backwards ||
        interval->high)
        return 0;
    const SuccessorLayout layout = layout_of(model);
    const double cells = (layout.picks + 1.0) * (double)layout.sums * (double)layout.starts;
    return layout.starts <= UINT16_MAX && cells > 0 && cells <= MAX_SUCCESSORS ? (int64_t)cells : 0;
}

/* After the last pick, any cell that is not 0 says that the sum is wanted. */
static void mark_wanted_sums(const SuccessorLayout *layout, uint16_t *cells) {
    const Range64 *range = layout->wanted->list.at;
    for (int64_t sum = 0; sum < layout->sums; sum++) {
        const int64_t total = layout->least_total + sum * layout->stride;
        while (range->high < total)
            range++;
        for (int64_t start = 0; start < layout->starts; start++)
            *cells++ = total >= range->low;
    }
}

static bool fill_successor_level(SuccessorTable *successors, const SuccessorLayout *layout,
                                 int depth, WorkClock *clock, Error *error) {
    const int64_t layer = layout->sums * layout->starts;
    const Element places = suffixes_places(layout->suffixes, depth);
    int32_t *moves = successors->moves.at + depth * layout->starts;
    successors->levels.at[depth].moves = moves;
    const int64_t least = suffixes_unit_range(layout->suffixes, depth).low;
    for (Element e = 1; e <= places; e++) {
        const int64_t rise = (suffixes_unit(layout->suffixes, depth, e) - least) / layout->stride;
        moves[e] = (int32_t)(layer + LESSER(rise, layout->sums) * layout->starts);
    }
    for (int64_t offset = 0; offset < layer; offset += layout->starts) {
        uint16_t *cells = successors->cells.at + depth * layer + offset;
        cells[places + 1] = 0;
        for (Element e = places; e >= 1; e--) {
            const bool leads_on = offset + moves[e] < 2 * layer &&
                                  cells[moves[e] + suffixes_after(layout->suffixes, e)];
            cells[e] = leads_on ? (uint16_t)e : cells[e + 1];
        }
        if (!work_spend(clock, 2 * places, error))
            return false;
    }
    return true;
}

bool successors_build(SuccessorTable *successors, const Model *model, const Object *match,
                      WorkClock *clock, Error *error) {
    const SuccessorLayout layout = layout_of(model);
    const int64_t layer = layout.sums * layout.starts;
    if (!RESERVE(successors->cells, (layout.picks + 1) * layer, error) ||
        !RESERVE(successors->moves, layout.picks * layout.starts, error) ||
        !RESERVE(successors->levels, layout.picks, error))
        return false;
    successors->picks = layout.picks;
    successors->kept_mask = layout.suffixes->picking == PICKING_PER_AXIS ? 0 : -1;
    successors->start_step = suffixes_after(layout.suffixes, 0);
    mark_wanted_sums(&layout, successors->cells.at + layout.picks * layer);
    for (int depth = layout.picks - 1; depth >= 0; depth--)
        if (!fill_successor_level(successors, &layout, depth, clock, error))
            return false;
    const uint16_t *cells = successors->cells.at;
    for (int depth = 0; depth < layout.picks; depth++) {
        successors->levels.at[depth].cells = cells;
        cells += successors->levels.at[depth].moves[match->at[depth]];
    }
    return true;
}

void successors_free(SuccessorTable *successors) {
    RELEASE(successors->cells);
    RELEASE(successors->moves);
    RELEASE(successors->levels);
}
