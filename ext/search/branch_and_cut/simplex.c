#include "search/branch_and_cut/simplex.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

/* Both are relative: a slack is measured in its row's largest coefficient. */
#define VALUE_TOLERANCE 1e-9
#define ALPHA_TOLERANCE 1e-9

enum { PIVOTS_PER_REFRESH = 200, PIVOTS_PER_SLOT = 4 };

bool simplex_open(Simplex *simplex, const IntegerProgram *program, int32_t most_rows,
                  Error *error) {
    const size_t columns = (size_t)program->variable_count + (size_t)most_rows;
    const int most_slots = LESSER(most_rows, MAX_RELAXED_ROWS);
    if (!basis_open(&simplex->basis, program, most_rows, error) ||
        !RESERVE(simplex->columns, columns, error) || !RESERVE(simplex->duals, most_rows, error) ||
        !RESERVE(simplex->ray, most_rows, error) ||
        !RESERVE(simplex->movable, program->variable_count + most_slots, error) ||
        !RESERVE(simplex->breakpoints, program->variable_count + most_slots, error) ||
        !RESERVE(simplex->shortfall, most_slots, error))
        return false;
    memset(simplex->columns.at, 0, columns * sizeof *simplex->columns.at);
    memset(simplex->duals.at, 0, (size_t)most_rows * sizeof(double));
    memset(simplex->ray.at, 0, (size_t)most_rows * sizeof(double));
    return true;
}

static void forget_multipliers(Simplex *simplex) {
    const Basis *basis = &simplex->basis;
    for (int slot = 0; slot < basis->size; slot++)
        simplex->duals.at[basis->rows.at[slot]] = simplex->ray.at[basis->rows.at[slot]] = 0;
}

void simplex_clear(Simplex *simplex) {
    forget_multipliers(simplex);
    basis_clear(&simplex->basis);
}

/* Works out the inverse and the duals afresh, to be rid of rounding errors. */
static bool simplex_refresh(Simplex *simplex, WorkClock *clock, Error *error) {
    Basis *basis = &simplex->basis;
    forget_multipliers(simplex);
    if (!basis_refresh(basis, clock, error))
        return false;
    for (int position = 0; position < basis->size; position++) {
        const double cost = simplex->columns.at[basis->columns.at[position]].cost;
        const double *cells = inverse_row(basis, position);
        for (int slot = 0; slot < basis->size; slot++)
            simplex->duals.at[basis->rows.at[slot]] += cost * cells[slot];
    }
    return true;
}

static inline double unit_of(const IntegerProgram *program, int32_t column) {
    const int32_t row = column - program->variable_count;
    return row < 0 ? 1 : (double)GREATER(program->rows.at[row].largest, 1);
}

/* The sum of a column's coefficients, each times its row's multiplier. */
static inline double column_product(const IntegerProgram *program, int32_t column,
                                    const double *multipliers, int64_t *work) {
    if (column >= program->variable_count)
        return -multipliers[column - program->variable_count];
    const Link *links = program->links.at;
    double sum = 0;
    for (int32_t i = program->variables.at[column].first_link; i != NO_LINK; i = links[i].next) {
        sum += multipliers[links[i].row] * links[i].coefficient;
        *work += 2;
    }
    return sum;
}

/* Moves a column outside the basis, leaving the basic ones to follow. */
static void move_column(Simplex *simplex, int32_t column, double value) {
    const IntegerProgram *program = simplex->basis.program;
    const Element *slots = simplex->basis.slots.at;
    const double rise = value - simplex->columns.at[column].value;
    simplex->columns.at[column].value = value;
    if (rise == 0)
        return;
    if (column >= program->variable_count) {
        simplex->shortfall.at[slots[column - program->variable_count]] += rise;
        return;
    }
    const Link *links = program->links.at;
    for (int32_t i = program->variables.at[column].first_link; i != NO_LINK; i = links[i].next) {
        if (slots[links[i].row] != NOWHERE)
            simplex->shortfall.at[slots[links[i].row]] -= rise * links[i].coefficient;
        simplex->work += 2;
    }
}

static void follow_moves(Simplex *simplex) {
    Basis *basis = &simplex->basis;
    double *shortfall = simplex->shortfall.at;
    Element *moved = basis->scratch.at;
    int moved_count = 0;
    for (int slot = 0; slot < basis->size; slot++) {
        moved[moved_count] = slot;
        moved_count += shortfall[slot] != 0;
    }
    for (int position = 0; moved_count > 0 && position < basis->size; position++) {
        const double *cells = inverse_row(basis, position);
        double rise = 0;
        for (int i = 0; i < moved_count; i++)
            rise += cells[moved[i]] * shortfall[moved[i]];
        simplex->columns.at[basis->columns.at[position]].value += rise;
    }
    memset(shortfall, 0, (size_t)basis->size * sizeof *shortfall);
    simplex->work += (moved_count + 1) * basis->size;
}

/* Outside the basis, a column goes to the bound that its reduced cost favours. */
static inline void place_column(Simplex *simplex, int32_t column, double low, double high) {
    LinearColumn *own = &simplex->columns.at[column];
    own->low = low;
    own->high = high;
    own->value = own->reduced = 0;
    if (simplex->basis.positions.at[column] != NOWHERE)
        return;
    own->reduced = own->cost - column_product(simplex->basis.program, column, simplex->duals.at,
                                              &simplex->work);
    move_column(simplex, column, own->reduced < 0 ? high : low);
    simplex->objective += own->reduced * own->value;
    if (low < high)
        simplex->movable.at[simplex->movable_count++] = column;
}

static void place_columns(Simplex *simplex) {
    const Basis *basis = &simplex->basis;
    const IntegerProgram *program = basis->program;
    simplex->objective = 0;
    simplex->movable_count = 0;
    memset(simplex->shortfall.at, 0, (size_t)basis->size * sizeof(double));
    for (int i = 0; i < basis->size; i++) {
        const Range64 window = row_window(&program->rows.at[basis->rows.at[i]]);
        const int32_t basic = basis->columns.at[i];
        place_column(simplex, slack_of(basis, basis->rows.at[i]), (double)window.low,
                     (double)window.high);
        if (basic < program->variable_count && !program_is_open(program, basic))
            place_column(simplex, basic, 0, 0);
    }
    for (int32_t i = 0; i < program->open_count; i++) {
        const Range bounds = program->variables.at[program->open.at[i]].bounds;
        place_column(simplex, program->open.at[i], 0, bounds.high - bounds.low);
    }
    follow_moves(simplex);
    simplex->work += 6 * (program->open_count + basis->size);
}

/* ---- One step ---- */

static double norm_at(Simplex *simplex, int position) {
    Basis *basis = &simplex->basis;
    if (basis->norms.at[position] < 0) {
        const double *cells = inverse_row(basis, position);
        double sum = 0;
        for (int slot = 0; slot < basis->size; slot++) {
            const double cell =
                cells[slot] * unit_of(basis->program, slack_of(basis, basis->rows.at[slot]));
            sum += cell * cell;
        }
        basis->norms.at[position] = sum;
        simplex->work += basis->size;
    }
    return basis->norms.at[position];
}

static inline double excess_of(const LinearColumn *column) {
    return GREATER(column->low - column->value, column->value - column->high);
}

/* Of the basic columns that are out of bounds, the one along the steepest edge. */
static int choose_leaving(Simplex *simplex) {
    const Basis *basis = &simplex->basis;
    int best = NOWHERE;
    double steepest = 0;
    for (int position = 0; position < basis->size; position++) {
        const int32_t column = basis->columns.at[position];
        const double excess = excess_of(&simplex->columns.at[column]);
        if (excess <= 0 || excess <= VALUE_TOLERANCE * unit_of(basis->program, column))
            continue;
        const double slope = excess * excess / norm_at(simplex, position);
        if (slope > steepest) {
            steepest = slope;
            best = position;
        }
    }
    return best;
}

/* Lists the columns that could bring the leaving one back within its bounds. */
static int32_t find_breakpoints(Simplex *simplex, double tolerance) {
    const IntegerProgram *program = simplex->basis.program;
    int32_t count = 0;
    int64_t work = 0;
    for (int32_t i = 0; i < simplex->movable_count; i++) {
        const int32_t column = simplex->movable.at[i];
        LinearColumn *own = &simplex->columns.at[column];
        own->alpha = column_product(program, column, simplex->ray.at, &work);
        const double help = own->value == own->low ? own->alpha : -own->alpha;
        if (help * unit_of(program, column) > tolerance) {
            const double ratio = own->reduced / own->alpha;
            simplex->breakpoints.at[count++] = (Breakpoint){GREATER(ratio, 0), column};
        }
    }
    simplex->work += work + 6 * simplex->movable_count;
    return count;
}

static void sift_down(Breakpoint *heap, int32_t count, int32_t parent) {
    const Breakpoint moved = heap[parent];
    for (int32_t child = 0; (child = 2 * parent + 1) < count; parent = child) {
        child += child + 1 < count && heap[child + 1].ratio < heap[child].ratio;
        if (heap[child].ratio >= moved.ratio)
            break;
        heap[parent] = heap[child];
    }
    heap[parent] = moved;
}

/* The long step: a column whose whole range is too little just moves to its other bound. Returns
 * the first that is enough, or NULL. */
static const Breakpoint *pass_breakpoints(Simplex *simplex, int32_t count, double excess,
                                          double tolerance) {
    Breakpoint *heap = simplex->breakpoints.at;
    double ratio = 0;
    for (int32_t parent = count / 2 - 1; parent >= 0; parent--)
        sift_down(heap, count, parent);
    while (count > 0) {
        const LinearColumn *own = &simplex->columns.at[heap->column];
        simplex->objective += (heap->ratio - ratio) * excess;
        ratio = heap->ratio;
        excess -= fabs(own->alpha) * (own->high - own->low);
        if (excess <= tolerance)
            return heap;
        move_column(simplex, heap->column, own->value == own->low ? own->high : own->low);
        heap[0] = heap[--count];
        sift_down(heap, count, 0);
        simplex->work += 30;
    }
    return NULL;
}

static void move_duals(Simplex *simplex, double step) {
    const Basis *basis = &simplex->basis;
    for (int slot = 0; slot < basis->size; slot++)
        simplex->duals.at[basis->rows.at[slot]] += step * simplex->ray.at[basis->rows.at[slot]];
    for (int32_t i = 0; i < simplex->movable_count; i++) {
        LinearColumn *own = &simplex->columns.at[simplex->movable.at[i]];
        own->reduced -= step * own->alpha;
    }
}

static void exchange(Simplex *simplex, int position, int32_t entering, double bound) {
    Basis *basis = &simplex->basis;
    LinearColumn *columns = simplex->columns.at;
    const int32_t leaving = basis->columns.at[position];
    follow_moves(simplex);
    const double rise = (columns[leaving].value - bound) / basis->image.at[position];
    for (int i = 0; i < basis->size; i++)
        columns[basis->columns.at[i]].value -= rise * basis->image.at[i];
    columns[leaving].value = bound;
    columns[entering].value += rise;
    columns[entering].reduced = 0;
    basis_pivot(basis, position, entering);

    Element *place = simplex->movable.at;
    while (*place != entering)
        place++;
    const bool can_move = columns[leaving].low < columns[leaving].high;
    *place = can_move ? leaving : simplex->movable.at[--simplex->movable_count];
}

/* Returns whether to go on. */
static bool take_step(Simplex *simplex, double cutoff, SimplexStatus *status) {
    Basis *basis = &simplex->basis;
    const int position = choose_leaving(simplex);
    *status = STATUS_OPTIMAL;
    if (position == NOWHERE)
        return false;
    LinearColumn *leaving = &simplex->columns.at[basis->columns.at[position]];
    const double unit = unit_of(basis->program, basis->columns.at[position]);
    const double side = leaving->value > leaving->high ? 1 : -1;
    const double *cells = inverse_row(basis, position);
    for (int slot = 0; slot < basis->size; slot++)
        simplex->ray.at[basis->rows.at[slot]] = side * cells[slot];

    const int32_t count = find_breakpoints(simplex, ALPHA_TOLERANCE * unit);
    const Breakpoint *entering =
        pass_breakpoints(simplex, count, excess_of(leaving), VALUE_TOLERANCE * unit);
    *status = STATUS_INFEASIBLE;
    if (!entering)
        return false;
    basis_express(basis, entering->column);
    *status = STATUS_UNFINISHED;
    if (basis->image.at[position] == 0) {
        basis->pivots = INT32_MAX;
        return false;
    }
    move_duals(simplex, entering->ratio);
    leaving->reduced = -side * entering->ratio;
    exchange(simplex, position, entering->column, side > 0 ? leaving->high : leaving->low);
    if (simplex->objective > cutoff)
        *status = STATUS_TOO_COSTLY;
    return simplex->objective <= cutoff;
}

static bool needs_refresh(const Basis *basis) {
    return basis->pivots > PIVOTS_PER_REFRESH + PIVOTS_PER_SLOT * basis->size;
}

bool simplex_solve(Simplex *simplex, double cutoff, WorkClock *clock, SimplexStatus *status,
                   Error *error) {
    Basis *basis = &simplex->basis;
    if (needs_refresh(basis) && !simplex_refresh(simplex, clock, error))
        return false;
    place_columns(simplex);
    for (bool goes_on = true; goes_on;) {
        work_count(clock, "branch_and_cut.pivots", 1);
        goes_on = take_step(simplex, cutoff, status) && !needs_refresh(basis);
        if (!work_spend(clock, simplex->work + basis->work + 6 * basis->size, error))
            return false;
        simplex->work = basis->work = 0;
    }
    return true;
}

void simplex_free(Simplex *simplex) {
    basis_free(&simplex->basis);
    RELEASE(simplex->columns);
    RELEASE(simplex->duals);
    RELEASE(simplex->ray);
    RELEASE(simplex->movable);
    RELEASE(simplex->breakpoints);
    RELEASE(simplex->shortfall);
}
