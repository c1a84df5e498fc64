#include "search/branch_and_cut/basis.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

enum { FIRST_STRIDE = 16 };

/* A difference this small beside its terms is rounding, and keeping it would fill the inverse. */
#define CANCELLED 1e-12
#define SMALLEST_PIVOT 1e-9

bool basis_open(Basis *basis, const IntegerProgram *program, int32_t most_rows, Error *error) {
    const int32_t columns = program->variable_count + most_rows;
    const int most_slots = LESSER(most_rows, MAX_RELAXED_ROWS);
    basis->program = program;
    basis->size = basis->pivots = 0;
    if (!RESERVE(basis->slots, most_rows, error) || !RESERVE(basis->positions, columns, error) ||
        !RESERVE(basis->rows, most_slots, error) || !RESERVE(basis->columns, most_slots, error) ||
        !RESERVE(basis->norms, most_slots, error) || !RESERVE(basis->image, most_slots, error) ||
        !RESERVE(basis->scratch, 2 * most_slots, error))
        return false;
    for (int32_t row = 0; row < most_rows; row++)
        basis->slots.at[row] = NOWHERE;
    for (int32_t column = 0; column < columns; column++)
        basis->positions.at[column] = NOWHERE;
    return true;
}

void basis_clear(Basis *basis) {
    for (int i = 0; i < basis->size; i++) {
        basis->slots.at[basis->rows.at[i]] = NOWHERE;
        basis->positions.at[basis->columns.at[i]] = NOWHERE;
    }
    basis->size = basis->pivots = 0;
}

static bool widen_inverse(Basis *basis, Error *error) {
    const size_t stride = (size_t)GREATER(2 * basis->stride, FIRST_STRIDE);
    if (!RESERVE(basis->inverse, stride * stride, error))
        return false;
    for (int position = basis->size - 1; position > 0; position--)
        memmove(basis->inverse.at + (size_t)position * stride, inverse_row(basis, position),
                (size_t)basis->size * sizeof(double));
    basis->stride = (int)stride;
    return true;
}

/* The new row of the inverse is right if the row has no basic variable. */
static double *open_slot(Basis *basis, int32_t row) {
    const int slot = basis->size++;
    double *own = inverse_row(basis, slot);
    for (int i = 0; i < slot; i++)
        own[i] = inverse_row(basis, i)[slot] = 0;
    own[slot] = -1;
    basis->rows.at[slot] = row;
    basis->columns.at[slot] = slack_of(basis, row);
    basis->slots.at[row] = basis->positions.at[slack_of(basis, row)] = slot;
    basis->norms.at[slot] = -1;
    basis->work += 2 * slot;
    return own;
}

bool basis_add_row(Basis *basis, int32_t row, Error *error) {
    if (basis->size == basis->stride && !widen_inverse(basis, error))
        return false;
    double *own = open_slot(basis, row);
    const Row *added = &basis->program->rows.at[row];
    const RowEntry *entries = basis->program->entries.at + added->first_entry;
    for (int32_t i = 0; i < added->entry_count; i++) {
        const int position = basis->positions.at[entries[i].variable];
        if (position == NOWHERE)
            continue;
        const double *other = inverse_row(basis, position);
        for (int slot = 0; slot < basis->size; slot++)
            own[slot] += (double)entries[i].coefficient * other[slot];
        basis->work += basis->size;
    }
    basis->work += added->entry_count;
    return true;
}

static void add_to_image(Basis *basis, int slot, double factor) {
    const double *cell = basis->inverse.at + slot;
    for (int position = 0; position < basis->size; position++, cell += basis->stride) {
        const double term = factor * *cell;
        const double sum = basis->image.at[position] + term;
        basis->image.at[position] = fabs(sum) < CANCELLED * fabs(term) ? 0 : sum;
    }
    basis->work += 2 * basis->size;
}

void basis_express(Basis *basis, int32_t column) {
    const IntegerProgram *program = basis->program;
    memset(basis->image.at, 0, (size_t)basis->size * sizeof(double));
    if (column >= program->variable_count) {
        add_to_image(basis, basis->slots.at[column - program->variable_count], -1);
        return;
    }
    for (int32_t i = program->variables.at[column].first_link; i != NO_LINK;
         i = program->links.at[i].next) {
        const int slot = basis->slots.at[program->links.at[i].row];
        if (slot != NOWHERE)
            add_to_image(basis, slot, program->links.at[i].coefficient);
    }
}

void basis_pivot(Basis *basis, int position, int32_t column) {
    const double *image = basis->image.at;
    double *own = inverse_row(basis, position);
    Element *filled = basis->scratch.at;
    int filled_count = 0;
    for (int slot = 0; slot < basis->size; slot++) {
        own[slot] /= image[position];
        filled[filled_count] = slot;
        filled_count += own[slot] != 0;
    }
    for (int other = 0; other < basis->size; other++) {
        if (image[other] == 0 || other == position)
            continue;
        double *cells = inverse_row(basis, other);
        for (int i = 0; i < filled_count; i++) {
            const double term = image[other] * own[filled[i]];
            const double difference = cells[filled[i]] - term;
            cells[filled[i]] = fabs(difference) < CANCELLED * fabs(term) ? 0 : difference;
        }
        basis->norms.at[other] = -1;
        basis->work += filled_count;
    }
    basis->norms.at[position] = -1;
    basis->positions.at[basis->columns.at[position]] = NOWHERE;
    basis->columns.at[position] = column;
    basis->positions.at[column] = position;
    basis->pivots++;
    basis->work += 4 * basis->size;
}

/* Among the first `binding` positions, the slack that can best make way for `image`. */
static int best_place_for_image(const Basis *basis, int binding) {
    int best = NOWHERE;
    double largest = SMALLEST_PIVOT;
    for (int position = 0; position < binding; position++) {
        const int32_t row = basis->columns.at[position] - basis->program->variable_count;
        if (row < 0)
            continue;
        const double size = fabs(basis->image.at[position]) /
                            (double)GREATER(basis->program->rows.at[row].largest, 1);
        if (size > largest) {
            largest = size;
            best = position;
        }
    }
    return best;
}

bool basis_refresh(Basis *basis, WorkClock *clock, Error *error) {
    Element *variables = basis->scratch.at + basis->size;
    Element *rows = basis->rows.at;
    int variable_count = 0;
    for (int position = 0; position < basis->size; position++)
        if (basis->columns.at[position] < basis->program->variable_count)
            variables[variable_count++] = basis->columns.at[position];
    int binding = 0;
    for (int slot = 0; slot < basis->size; slot++)
        if (basis->positions.at[slack_of(basis, rows[slot])] == NOWHERE)
            elements_swap(&rows[binding++], &rows[slot]);

    const int old_size = basis->size;
    basis_clear(basis);
    for (int slot = 0; slot < old_size; slot++) {
        const Range64 allowed = basis->program->rows.at[rows[slot]].allowed;
        if (slot < binding || allowed.low == allowed.high)
            open_slot(basis, rows[slot]);
    }
    for (int i = 0; i < variable_count; i++) {
        basis_express(basis, variables[i]);
        const int position = best_place_for_image(basis, binding);
        if (position != NOWHERE)
            basis_pivot(basis, position, variables[i]);
        if (!work_spend(clock, basis->work, error))
            return false;
        basis->work = 0;
    }
    basis->pivots = 0;
    return true;
}

void basis_free(Basis *basis) {
    RELEASE(basis->rows);
    RELEASE(basis->slots);
    RELEASE(basis->columns);
    RELEASE(basis->positions);
    RELEASE(basis->inverse);
    RELEASE(basis->norms);
    RELEASE(basis->image);
    RELEASE(basis->scratch);
}
