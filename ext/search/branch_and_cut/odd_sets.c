#include "search/branch_and_cut/odd_sets.h"

#include "model/linear_rows.h"

enum { NO_SET = -1 };

#define PICKED 1e-6
#define TIED 0.01 /* a reduced cost that is only the perturbations */
#define WORTH_CUTTING 0.1

static bool is_packing_row(const Row *row) {
    return row->is_cardinality && row->allowed.high < ANY_PICKS;
}

bool odd_sets_open(OddSets *odd, const IntegerProgram *program, Error *error) {
    odd->first_row = program->row_count;

    odd->apply = false;
    for (int32_t variable = 0; variable < program->variable_count && !odd->apply; variable++) {
        int labels = 0;
        for (int32_t i = program->variables.at[variable].first_link; i != NO_LINK;
             i = program->links.at[i].next)
            labels += is_packing_row(&program->rows.at[program->links.at[i].row]);
        odd->apply = labels >= 2;
    }

    return !odd->apply || (RESERVE(odd->sets, program->row_count, error) &&
                           RESERVE_ZEROED(odd->tallies, program->variable_count, error));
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

static void join_labels(OddSets *odd, IntegerProgram *program, int32_t variable, double picks) {
    int32_t root = NO_SET;
    int labels = 0;
    for (int32_t i = program->variables.at[variable].first_link; i != NO_LINK;
         i = program->links.at[i].next) {
        const int32_t row = program->links.at[i].row;
        program->work += 4;
        if (!is_packing_row(&program->rows.at[row]))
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
    IntegerProgram *program = relaxation->program;
    for (int32_t i = 0; i < odd->first_row; i++)
        odd->sets.at[i] =
            (OddSet){i, i, program->rows.at[i].allowed.high - program->rows.at[i].base, 0};
    for (int32_t place = 0; place < program->open_count; place++) {
        const int32_t variable = program->open.at[place];
        const LinearColumn *column = &relaxation->simplex.columns.at[variable];
        if (column->value > PICKED || (joins_ties && column->reduced < TIED))
            join_labels(odd, program, variable, column->value);
    }
    program->work += 2 * (odd->first_row + program->open_count);
}

/* Counts the set's labels on each variable; or adds the entries, and leaves zeros. */
static bool visit_carriers(OddSets *odd, IntegerProgram *program, int32_t root, bool adds,
                           Error *error) {
    bool ok = true;
    int32_t member = root;
    do {
        const Row row = program->rows.at[member];
        for (int32_t i = row.first_entry; i < row.first_entry + row.entry_count; i++) {
            const int32_t variable = program->entries.at[i].variable;
            Element *tally = &odd->tallies.at[variable];
            ok = ok && (!adds || program_add_entry(program, variable, *tally / 2, error));
            *tally = adds ? 0 : *tally + 1;
        }
        program->work += 4 * (int64_t)row.entry_count;
        member = odd->sets.at[member].next;
    } while (member != root);
    return ok;
}

/* Picks already made may have carried only one of the labels, so the new row is tested. */
static bool cut_set(OddSets *odd, Relaxation *relaxation, int32_t root, Error *error) {
    IntegerProgram *program = relaxation->program;
    int64_t limits = 0;
    int32_t member = root;
    do {
        limits += program->rows.at[member].allowed.high;
        member = odd->sets.at[member].next;
    } while (member != root);
    if (!program_add_row(program, (Range64){0, limits / 2}, false, error) ||
        !visit_carriers(odd, program, root, false, error) ||
        !visit_carriers(odd, program, root, true, error))
        return false;
    const Row *row = &program->rows.at[program->row_count - 1];
    if ((double)(row->allowed.high - row->base) + WORTH_CUTTING > odd->sets.at[root].pairs) {
        program_drop_rows(program, program->row_count - 1);
        return true;
    }
    cut_pool_keep_last(relaxation);
    return true;
}

/* Where there are ties, a cut on a small set only moves the fractions to another. So large sets go
 * first. */
bool odd_sets_cut(OddSets *odd, Relaxation *relaxation, CutPool *cuts, Error *error) {
    IntegerProgram *program = relaxation->program;
    ASSERT(odd->apply);
    for (int joins_ties = 1; joins_ties >= 0 && !cut_pool_has_new(cuts, program); joins_ties--) {
        find_sets(odd, relaxation, joins_ties);
        for (int32_t root = 0; root < odd->first_row; root++) {
            const OddSet *set = &odd->sets.at[root];
            const int64_t most_pairs = set->room / 2;
            if (set->parent != root || !is_packing_row(&program->rows.at[root]) ||
                set->pairs < (double)most_pairs + WORTH_CUTTING)
                continue;
            if (!cut_pool_make_room(cuts, relaxation))
                return true;
            if (!cut_set(odd, relaxation, root, error))
                return false;
        }
    }
    return true;
}

void odd_sets_free(OddSets *odd) {
    RELEASE(odd->sets);
    RELEASE(odd->tallies);
}
