/* An integer program: variables between bounds, and rows that bound weighted sums of them. Bounds
 * tighten and are put back in last-in, first-out order. All of its arithmetic is exact. */
#ifndef COMBINATORICS_SEARCH_SOLVER_MODEL_H
#define COMBINATORICS_SEARCH_SOLVER_MODEL_H

#include "search/effort.h"
#include "search/pool.h"

enum { NO_LINK = -1 };

/* A variable is fixed once on a path, but may narrow at every step. Past this length of the trail,
 * only fixing is worth an entry. */
enum { LONG_TRAIL = 3 * 1024 * 1024 };

typedef struct Variable {
    Range bounds;
    int32_t first_link;
    int32_t place; /* in Model.open, while it is there */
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
    Span allowed;
    Span possible; /* within the present bounds */
    int64_t base;  /* with every variable at its low bound */

    int32_t first_entry;
    int32_t entry_count;
    int32_t live_count; /* the entries after these were fixed when the model was focused */
    int64_t largest;    /* of the live coefficients, in magnitude */
    int64_t widest;     /* the most that one live variable can move the sum */

    bool is_queued;
    bool counts_label; /* so every coefficient is 1 */
} Row;

typedef struct Undo {
    int32_t variable;
    Range bounds;
} Undo;

typedef struct Model {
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
    bool is_broken; /* some row or bound cannot be met, until the next undo */
    int64_t work;   /* not yet reported to the Effort */
} Model;

/* No coefficient is larger, and no row's terms add up to more in magnitude than the second. */
#define MAX_COEFFICIENT (INT64_C(1) << 53)
#define MAX_ROW_SUM UNITS_CEILING

/* Leaves no rows, and every variable fixed at 0. */
bool model_open(Model *model, int32_t variable_count, Problem *problem);

/* Once for each variable, before any entry is added. */
void model_set_bounds(Model *model, int32_t variable, Range bounds);

/* A row may be added at any time. Entries go to the last row. */
bool model_add_row(Model *model, Span allowed, bool counts_label, Problem *problem);
bool model_add_entry(Model *model, int32_t variable, int64_t coefficient, Problem *problem);

/* Removes this row and all after it. */
void model_drop_rows(Model *model, int32_t first);

static inline bool model_is_open(const Model *model, int32_t variable) {
    return model->variables.at[variable].bounds.low < model->variables.at[variable].bounds.high;
}

/* Makes room to tighten every variable once. */
static inline bool model_make_room(Model *model, Problem *problem) {
    return RESERVE(model->trail, (int64_t)model->trail_length + model->variable_count, problem);
}

/* Keeps a variable within these bounds too, or sets `is_broken`. There must be room. */
void model_tighten(Model *model, int32_t variable, Range bounds);

/* Has the next propagation look at a row, as when its `allowed` has changed. */
void model_queue(Model *model, int32_t row);

/* Tightens bounds until no row alone can tighten more, or sets `is_broken`. */
bool model_propagate(Model *model, Effort *effort, Problem *problem);

/* Back to this length of the trail. */
void model_undo(Model *model, int32_t trail_length);

/* Lets rows skip the variables that are fixed now, and may set `is_broken`. Must be repeated after
 * any undo past here. */
void model_focus(Model *model);

void model_free(Model *model);

#endif
