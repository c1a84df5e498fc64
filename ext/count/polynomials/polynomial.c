#include "count/polynomials/polynomial.h"

#include "core/host.h"
#include "core/number/run.h"

void budget_expect_bits(Budget *budget, double bits) {
    const size_t width = (size_t)((bits + 1) / 64) + 1;
    budget->width = GREATER(budget->width, LESSER(width, budget->final_width));
}

/* The caller of the whole computation says more. */
static bool fail_over_budget(Error *error) {
    return REFUSE(error, "too many totals");
}

bool budget_charge(Budget *budget, uint64_t bytes, Error *error) {
    ASSERT(budget->held <= budget->allowed);
    if (bytes > budget->allowed - budget->held)
        return fail_over_budget(error);
    budget->held += bytes;
    budget->peak = GREATER(budget->peak, budget->held);
    return true;
}

static uint64_t cell_bytes(const Budget *budget, size_t width) {
    return (width + (budget->form == CELLS_SPARSE)) * sizeof(uint64_t);
}

bool budget_check_cells(const Budget *budget, uint64_t cells, Error *error) {
    return (cells <= budget->allowed &&
            cells * cell_bytes(budget, budget->final_width) <= budget->allowed) ||
           fail_over_budget(error);
}

/* As RESERVE, but with only an eighth to spare: these arrays take up most of the budget. */
static bool reserve_closely(WordArray *words, size_t count, Error *error) {
    if (count <= words->capacity)
        return true;
    count += count / 8;
    uint64_t *at = host_reallocate(words->at, count * sizeof *at);
    if (!at)
        return OUT_OF_MEMORY(error);
    *words = (WordArray){at, count};
    return true;
}

static bool widen_cells(Polynomial *poly, size_t width, InterruptPoll *poll, Error *error) {
    for (size_t i = poly->count; i-- > 0;) {
        const uint64_t *from = poly_cell(poly, i);
        uint64_t *to = poly->cells.at + i * width;
        for (size_t word = width; word-- > 0;)
            to[word] = word < poly->width ? from[word] : 0;
        if (!poll_interrupt(poll, (int64_t)width, error))
            return false;
    }
    return true;
}

bool poly_reserve(Budget *budget, Polynomial *poly, uint64_t count, Error *error) {
    if (count > budget->allowed)
        return fail_over_budget(error);
    const uint64_t bytes = GREATER(count * cell_bytes(budget, budget->width), poly->charged);
    if (!budget_charge(budget, bytes - poly->charged, error))
        return false;
    poly->charged = bytes;
    if (budget->is_dry_run)
        return true;
    if (!reserve_closely(&poly->cells, (size_t)count * budget->width, error) ||
        (budget->form == CELLS_SPARSE && !reserve_closely(&poly->offsets, (size_t)count, error)) ||
        (poly->width < budget->width && !widen_cells(poly, budget->width, budget->poll, error)))
        return false;
    poly->width = budget->width;
    return true;
}

bool poly_start(Budget *budget, Polynomial *poly, Error *error) {
    if (!poly_reserve(budget, poly, 1, error))
        return false;
    poly->count = 1;
    if (poly->cells.at)
        number_to_words(NUMBER(1), poly->cells.at, poly->width);
    if (poly->offsets.at)
        poly->offsets.at[0] = 0;
    return true;
}

size_t poly_count_to(const Polynomial *poly, uint64_t offset) {
    if (offset >= poly->top)
        return poly->count;
    if (!poly->offsets.at) /* dense, or a bound for a dry run */
        return (size_t)LESSER(offset + 1, poly->count);
    size_t low = 0;
    for (size_t high = poly->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (poly->offsets.at[middle] <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* poly_count_to, sparing a scan its bisections. */
static size_t count_to_near(const Polynomial *poly, uint64_t offset, size_t guess) {
    for (size_t count = guess; count <= guess + 1 && count < poly->count; count++)
        if (poly_offset(poly, count) > offset &&
            (count == 0 || poly_offset(poly, count - 1) <= offset))
            return count;
    return poly_count_to(poly, offset);
}

static bool coefficient_is_zero(const Polynomial *poly, size_t index) {
    const uint64_t *cell = poly_cell(poly, index);
    const uint64_t *before = index > 0 && index < poly->summed ? cell - poly->width : NULL;
    for (size_t word = 0; word < poly->width; word++)
        if (cell[word] != (before ? before[word] : 0))
            return false;
    return true;
}

bool poly_find(const Polynomial *poly, uint64_t from, uint64_t to, size_t *index) {
    if (from <= to) {
        *index = from == 0 ? 0 : count_to_near(poly, from - 1, *index);
        for (; *index < poly->count && poly_offset(poly, *index) <= to; ++*index)
            if (poly->offsets.at || !coefficient_is_zero(poly, *index))
                return true;
        return false;
    }
    *index = count_to_near(poly, from, *index);
    while (*index > 0 && poly_offset(poly, --*index) >= to)
        if (poly->offsets.at || !coefficient_is_zero(poly, *index))
            return true;
    return false;
}

void poly_read(const Polynomial *poly, size_t index, Number *number) {
    ASSERT(index < poly->count);
    if (poly->width == 1)
        number_set(number, poly->cells.at[index]);
    else
        number_from_words(number, poly_cell(poly, index), poly->width);
}

bool poly_sum(Polynomial *poly, size_t count, InterruptPoll *poll, Number *sum, Error *error) {
    ASSERT(count <= poly->count);
    while (poly->summed < count) {
        const size_t i = poly->summed++;
        if (i > 0)
            number_run_add(poly_cell(poly, i), poly_cell(poly, i - 1), poly->width, 1);
        if (!poll_interrupt(poll, 2 + (int64_t)poly->width, error))
            return false;
    }
    if (count == 0)
        number_set(sum, 0);
    else
        poly_read(poly, count - 1, sum);
    return true;
}

void poly_coefficient(const Polynomial *poly, size_t index, Number *coefficient, Number *spare) {
    poly_read(poly, index, coefficient);
    if (index == 0 || index >= poly->summed)
        return;
    poly_read(poly, index - 1, spare);
    number_subtract(coefficient, spare);
}

void poly_release(Budget *budget, Polynomial *poly) {
    ASSERT(!budget || poly->charged <= budget->held);
    if (budget)
        budget->held -= poly->charged;
    memory_free(poly->cells.at);
    memory_free(poly->offsets.at);
    *poly = (Polynomial){0};
}
