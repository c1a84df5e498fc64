#include "search/solver/odd_sets.h"

#include <math.h>
#include <string.h>

enum { MOST_CUTS = 400, MOST_CUT_ENTRIES = 256 * 1024, NO_SET = -1 };

#define PICKED 1e-6
#define TIED 0.01 /* a reduced cost that is only the nudges */
#define WORTH_CUTTING 0.1

static bool limits_label(const Row *row) {
    return row->counts_label && row->allowed.high < ANY_PICKS;
}

bool odd_sets_open(OddSets *odd, const Model *model, Problem *problem) {
    odd->first_row = model->row_count;
    odd->first_entry = model->entry_count;
    odd->apply = false;
    for (int32_t variable = 0; variable < model->variable_count && !odd->apply; variable++) {
        int labels = 0;
        for (int32_t i = model->variables.at[variable].first_link; i != NO_LINK;
             i = model->links.at[i].next)
            labels += limits_label(&model->rows.at[model->links.at[i].row]);
        odd->apply = labels >= 2;
    }
    odd->most_rows = model->row_count + (odd->apply ? MOST_CUTS : 0);
    return !odd->apply || (RESERVE(odd->sets, model->row_count, problem) &&
                           RESERVE_ZEROED(odd->tallies, model->variable_count, problem));
}

static int32_t root_of(OddSet *sets, int32_t row) {
    while (sets[row].parent != row)
        row = sets[row].parent = sets[sets[row].parent].parent;
    return row;
}

static void join_sets(OddSet *sets, int32_t root, int32_t other) {
    sets[other].parent = root;
    sets[root].room += sets[other].room;
    sets[root].pairs += sets[other].pairs;
    elements_swap(&sets[root].next, &sets[other].next);
}

static void join_labels(OddSets *odd, Model *model, int32_t variable, double picks) {
    int32_t root = NO_SET;
    int labels = 0;
    for (int32_t i = model->variables.at[variable].first_link; i != NO_LINK;
         i = model->links.at[i].next) {
        const int32_t row = model->links.at[i].row;
        model->work += 4;
        if (!limits_label(&model->rows.at[row]))
            continue;
        const int32_t other = root_of(odd->sets.at, row);
        if (labels++ == 0)
            root = other;
        else if (other != root)
            join_sets(odd->sets.at, root, other);
    }
    const int pairs = labels / 2;
    if (root != NO_SET)
        odd->sets.at[root].pairs += picks * pairs;
}

/* Joins the labels of each item that is picked, and perhaps of each that could be at no cost. */
static void find_sets(OddSets *odd, const Relaxation *relaxation, bool joins_ties) {
    Model *model = relaxation->model;
    for (int32_t i = 0; i < odd->first_row; i++)
        odd->sets.at[i] =
            (OddSet){i, i, model->rows.at[i].allowed.high - model->rows.at[i].base, 0};
    for (int32_t place = 0; place < model->open_count; place++) {
        const int32_t variable = model->open.at[place];
        const LinearColumn *column = &relaxation->simplex.columns.at[variable];
        if (column->value > PICKED || (joins_ties && column->reduced < TIED))
            join_labels(odd, model, variable, column->value);
    }
    model->work += 2 * (odd->first_row + model->open_count);
}

/* Counts the set's labels on each variable; or adds the entries, and leaves zeros. */
static bool visit_carriers(OddSets *odd, Model *model, int32_t root, bool adds, Problem *problem) {
    bool ok = true;
    int32_t member = root;
    do {
        const Row row = model->rows.at[member];
        for (int32_t i = row.first_entry; i < row.first_entry + row.entry_count; i++) {
            const int32_t variable = model->entries.at[i].variable;
            Element *tally = &odd->tallies.at[variable];
            ok = ok && (!adds || model_add_entry(model, variable, *tally / 2, problem));
            *tally = adds ? 0 : *tally + 1;
        }
        model->work += 4 * (int64_t)row.entry_count;
        member = odd->sets.at[member].next;
    } while (member != root);
    return ok;
}

/* Picks already made may have carried only one of the labels, so the new row is tested. */
static bool cut_set(OddSets *odd, Relaxation *relaxation, int32_t root, Problem *problem) {
    Model *model = relaxation->model;
    int64_t limits = 0;
    int32_t member = root;
    do {
        limits += model->rows.at[member].allowed.high;
        member = odd->sets.at[member].next;
    } while (member != root);
    if (!model_add_row(model, (Span){0, limits / 2}, false, problem) ||
        !visit_carriers(odd, model, root, false, problem) ||
        !visit_carriers(odd, model, root, true, problem))
        return false;
    const Row *row = &model->rows.at[model->row_count - 1];
    if ((double)(row->allowed.high - row->base) + WORTH_CUTTING > odd->sets.at[root].pairs) {
        model_drop_rows(model, model->row_count - 1);
        return true;
    }
    relaxation_watch(relaxation, model->row_count - 1);
    model_queue(model, model->row_count - 1);
    return true;
}

static bool has_room(const OddSets *odd, const Model *model) {
    return model->row_count < odd->most_rows &&
           model->entry_count - odd->first_entry < MOST_CUT_ENTRIES;
}

static void forget_cuts(const OddSets *odd, Relaxation *relaxation) {
    simplex_clear(&relaxation->simplex);
    model_drop_rows(relaxation->model, odd->first_row);
    while (relaxation->watched_count > 0 &&
           relaxation->watched.at[relaxation->watched_count - 1] >= odd->first_row)
        relaxation->watched_count--;
}

/* Where there are ties, a cut on a small set only moves the halves next door; so large sets first.
 */
bool odd_sets_cut(OddSets *odd, Relaxation *relaxation, bool *has_cut, Problem *problem) {
    Model *model = relaxation->model;
    *has_cut = false;
    for (int joins_ties = 1; odd->apply && joins_ties >= 0 && !*has_cut; joins_ties--) {
        find_sets(odd, relaxation, joins_ties);
        for (int32_t root = 0; root < odd->first_row; root++) {
            const OddSet *set = &odd->sets.at[root];
            const int64_t most_pairs = set->room / 2;
            if (set->parent != root || !limits_label(&model->rows.at[root]) ||
                set->pairs < (double)most_pairs + WORTH_CUTTING)
                continue;
            if (!has_room(odd, model)) {
                if (*has_cut)
                    return true;
                forget_cuts(odd, relaxation);
            }
            const int32_t rows = model->row_count;
            if (!cut_set(odd, relaxation, root, problem))
                return false;
            *has_cut |= model->row_count > rows;
        }
    }
    return true;
}

void odd_sets_free(OddSets *odd) {
    RELEASE(odd->sets);
    RELEASE(odd->tallies);
}
