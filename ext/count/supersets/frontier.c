#include "count/supersets/frontier.h"

enum { BITS_PER_STATE_WORD = 63, WORK_PER_ROW_STEP = 30 };

/* ---- Laying out the states ---- */

/* Adds a layer before those that `step` has seen. */
static void extend_rest(RowStep *step, int64_t coefficient, int64_t copies, int64_t picks) {
    step->is_last = false;
    step->per_pick = range64_union(step->per_pick, (Range64){coefficient, coefficient});
    step->rest.low =
        GREATER(step->rest.low + LESSER(coefficient, 0) * copies, step->per_pick.low * picks);
    step->rest.high =
        LESSER(step->rest.high + GREATER(coefficient, 0) * copies, step->per_pick.high * picks);
}

/* From the last layer to the first. `rests` has a place for each row. */
static void list_row_steps(Frontier *frontier, const CountedKind *kinds, int32_t count,
                           int32_t wide_row, int32_t end, RowStep *rests) {
    const CountedRows *counted = frontier->counted;
    const int32_t picks = frontier->sizes.high;
    int64_t later = 0;
    for (int32_t row = 0; row < counted->count; row++)
        rests[row] = (RowStep){row, .is_last = row != counted->total_row};
    for (int32_t layer = count - 1; layer >= 0; layer--) {
        const int32_t copies = counted->repeats ? picks : LESSER(kinds[layer].copies, picks);
        FrontierLayer *own = &frontier->layers.at[layer];
        *own = (FrontierLayer){end, (int32_t)LESSER(later, picks), 0};
        later += copies;
        for (int32_t i = 0; i < kinds[layer].length; i++) {
            const CountedEntry entry = kinds[layer].column[i];
            if (entry.index == wide_row) {
                own->shift = entry.coefficient;
                continue;
            }
            rests[entry.index].coefficient = entry.coefficient;
            frontier->steps.at[--end] = rests[entry.index];
            extend_rest(&rests[entry.index], entry.coefficient, copies, picks);
        }
    }
}

/* First fit, given the bits of each word that are in use. */
static StateField take_field(Frontier *frontier, uint64_t *used, int bits, int64_t least,
                             int64_t *work) {
    const uint64_t mask = (UINT64_C(1) << GREATER(bits, 1)) - 1;
    for (int32_t word = 0;; word++, ++*work)
        for (int32_t shift = 0;
             used[word] != INT64_MAX && shift + GREATER(bits, 1) <= BITS_PER_STATE_WORD;
             shift++, ++*work)
            if (!(used[word] & mask << shift)) {
                used[word] |= mask << shift;
                frontier->words = GREATER(frontier->words, (size_t)word + 1);
                return (StateField){least, mask, word, shift};
            }
}

static bool place_fields(Frontier *frontier, int32_t count, uint64_t *used, Allowance *allowance,
                         Error *error) {
    const RowStep *steps = frontier->steps.at;
    int64_t work = 0;
    frontier->size_field = take_field(
        frontier, used, (int)number_bit_length(NUMBER((uint64_t)frontier->sizes.high)), 0, &work);
    for (int32_t layer = 0; layer < count; layer++) {
        const RowStep *end = frontier->steps.at + frontier->layers.at[layer].end;
        for (const RowStep *step = steps; step < end; step++, work = 0) {
            const CountedRow *row = &frontier->counted->rows.at[step->row];
            const int bits = step->row == frontier->counted->total_row
                                 ? counted_row_bits(&(CountedRow){ALL_UNITS, .sums = row->sums})
                                 : counted_row_bits(row);
            if (frontier->fields.at[step->row].mask == 0)
                frontier->fields.at[step->row] =
                    take_field(frontier, used, bits, row->sums.low, &work);
            if (!allowance_spend(allowance, WORK_PER_ROW_STEP + work, 0, error))
                return false;
        }
        for (; steps < end; steps++) {
            const StateField *field = &frontier->fields.at[steps->row];
            used[field->word] &= steps->is_last ? ~(field->mask << field->shift) : UINT64_MAX;
        }
    }
    return true;
}

bool frontier_open(Frontier *frontier, const CountedRows *counted, Range sizes,
                   const CountedKind *kinds, int32_t count, int32_t wide_row, Allowance *allowance,
                   Error *error) {
    ARRAY(RowStep) rests = {0};
    ARRAY(uint64_t) used = {0};
    int32_t steps = 0;
    for (int32_t layer = 0; layer < count; layer++)
        for (int32_t i = 0; i < kinds[layer].length; i++)
            steps += kinds[layer].column[i].index != wide_row;
    frontier->counted = counted;
    frontier->sizes = sizes;
    bool ok = RESERVE(frontier->steps, steps, error) && RESERVE(frontier->layers, count, error) &&
              RESERVE_ZEROED(frontier->fields, counted->count, error) &&
              RESERVE(rests, counted->count, error) &&
              RESERVE_ZEROED(used, counted->count, error) && rests.at && used.at;
    if (ok)
        list_row_steps(frontier, kinds, count, wide_row, steps, rests.at);
    ok = ok && place_fields(frontier, count, used.at, allowance, error);
    RELEASE(rests);
    RELEASE(used);
    return ok;
}

/* ---- Stepping ---- */

bool frontier_step(const Frontier *frontier, int32_t layer, int32_t picks, uint64_t *state) {
    const CountedRows *counted = frontier->counted;
    const FrontierLayer *own = &frontier->layers.at[layer];
    const Range sizes = frontier->sizes;
    int64_t size = field_read(&frontier->size_field, state) + picks;
    const int64_t more = sizes.high - size;
    if (!settle_sum(&size, (Range64){0, own->later}, (Range64){sizes.low, sizes.high}, 0))
        return false;
    field_write(&frontier->size_field, state, size);
    for (int32_t i = own->end - frontier_steps_in(frontier, layer); i < own->end; i++) {
        const RowStep *step = &frontier->steps.at[i];
        const StateField *field = &frontier->fields.at[step->row];
        const Range64 rest = {GREATER(step->rest.low, step->per_pick.low * more),
                              LESSER(step->rest.high, step->per_pick.high * more)};
        const int64_t sum = field_read(field, state) + step->coefficient * picks;
        int64_t settled = sum;
        if (!settle_sum(&settled, rest, counted->rows.at[step->row].allowed, field->least))
            return false;
        field_write(field, state,
                    step->is_last                     ? 0
                    : step->row == counted->total_row ? sum
                                                      : settled);
    }
    return true;
}

int frontier_widest_part(Frontier *frontier, int32_t layers, int32_t wide_row) {
    const CountedRows *counted = frontier->counted;
    const int32_t passed = layers > 0 ? frontier->layers.at[layers - 1].end : 0;
    int64_t bits[PART_COUNT] = {0};
    int widest = PART_AXES;
    for (int32_t row = 0; row < counted->count; row++)
        frontier->fields.at[row].mask = row == wide_row;
    for (int32_t i = 0; i < passed; i++)
        frontier->fields.at[frontier->steps.at[i].row].mask = !frontier->steps.at[i].is_last;
    for (int32_t row = 0; row < counted->count; row++) {
        const int part = counted->rows.at[row].part;
        if (frontier->fields.at[row].mask && part != PART_AXES)
            bits[part] += counted_row_bits(&counted->rows.at[row]);
        widest = bits[part] > bits[widest] ? part : widest;
    }
    return widest;
}

void frontier_free(Frontier *frontier) {
    RELEASE(frontier->fields);
    RELEASE(frontier->layers);
    RELEASE(frontier->steps);
    *frontier = (Frontier){0};
}
