/* An integer program with bound propagation and a trail. Variables lie between bounds, and rows
 * bound weighted sums of them. Bounds tighten, and the trail puts them back in last-in, first-out
 * order. All of its arithmetic is exact. */
#ifndef COMBINATORICS_MODEL_INTEGER_PROGRAM_H
#define COMBINATORICS_MODEL_INTEGER_PROGRAM_H

#include "core/work_clock.h"
#include "model/scaling.h"

enum { NO_LINK = -1, NO_ROW = -1 };

typedef struct Variable {
    Range bounds;
    int32_t first_link;
    int32_t place; /* in IntegerProgram.open, while it is there */
} Variable;

/* A coefficient, as its row lists it and as its variable does. */
typedef struct RowEntry {
    int64_t coefficient;
    int32_t variable;
} RowEntry;

typedef struct Link {
    double coefficient; /* which a double holds exactly */
    int32_t row;
    int32_t next;
} Link;

typedef struct Row {
    Range64 allowed;
    Range64 possible; /* within the present bounds */
    int64_t base;     /* with every variable at its low bound */

    int32_t first_entry;
    int32_t entry_count;
    int32_t live_count; /* the entries after these were fixed when the program was focused */
    int64_t largest;    /* of the live coefficients, in magnitude */
    int64_t widest;     /* the most that one live variable can move the sum */

    bool is_queued;
    bool is_cardinality;     /* so every coefficient is 1 */
    bool is_only_propagated; /* and left out of the relaxation */
} Row;

typedef struct Undo {
    int32_t variable;
    Range bounds;
} Undo;

typedef struct IntegerProgram {
    int32_t variable_count;
    ARRAY(Variable) variables;
    int32_t open_count;
    Elements open; /* the variables that are not fixed */

    int32_t row_count;
    ARRAY(Row) rows;
    int32_t entry_count;
    ARRAY(RowEntry) entries;
    ARRAY(Link) links;

    int32_t trail_length;
    ARRAY(Undo) trail;
    int32_t queued_count;
    Elements queue;
    bool is_infeasible; /* some row or bound cannot be met, until the next undo */
    int64_t work;       /* not yet reported to the WorkClock */
} IntegerProgram;

/* No coefficient is larger, and no row's terms add up to more in magnitude than the second. */
#define MAX_COEFFICIENT (INT64_C(1) << 53)
#define MAX_ROW_SUM UNITS_CEILING

/* Leaves no rows, and every variable fixed at 0. */
bool program_open(IntegerProgram *program, int32_t variable_count, Error *error);

/* Once for each variable, before it has any entry. */
void program_set_bounds(IntegerProgram *program, int32_t variable, Range bounds);

/* A row may be added at any time. Entries go to the last row. */
bool program_add_row(IntegerProgram *program, Range64 allowed, bool is_cardinality, Error *error);
bool program_add_entry(IntegerProgram *program, int32_t variable, int64_t coefficient,
                       Error *error);

/* Removes this row and all after it. */
void program_drop_rows(IntegerProgram *program, int32_t first);

static inline bool program_is_open(const IntegerProgram *program, int32_t variable) {
    return program->variables.at[variable].bounds.low < program->variables.at[variable].bounds.high;
}

/* Makes room to tighten every variable once. */
static inline bool program_make_room(IntegerProgram *program, Error *error) {
    return RESERVE(program->trail, (int64_t)program->trail_length + program->variable_count, error);
}

/* Keeps a variable within these bounds too, or sets `is_infeasible`. There must be room. */
void program_tighten(IntegerProgram *program, int32_t variable, Range bounds);

/* Has the next propagation look at a row, as when its `allowed` has changed. */
void program_queue(IntegerProgram *program, int32_t row);

/* Tightens bounds until no row alone can tighten more, or sets `is_infeasible`. */
bool program_propagate(IntegerProgram *program, WorkClock *clock, Error *error);

/* Back to this length of the trail. */
void program_undo(IntegerProgram *program, int32_t trail_length);

/* Lets rows skip the variables that are fixed now, and may set `is_infeasible`. Must be repeated
 * after any undo past here. */
void program_focus(IntegerProgram *program);

void program_free(IntegerProgram *program);

#endif
