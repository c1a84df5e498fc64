/* LIMIT and OFFSET are never taken: SQLite offers OFFSET in places where skipping rows here would
 * be wrong, and some of those cannot be detected. */
#include "sqlite/tables/family/planner.h"

#include "search/search.h"
#include "sqlite/listing.h"
#include "sqlite/options.h"
#include "sqlite/tables/family/join_order.h"
#include "sqlite/tables/family/order_plan.h"
#include "sqlite/tables/family/rank_terms.h"

#include <math.h>

/* A family whose arguments are not literals may be vast, so plans that narrow it must win. */
#define UNKNOWN_ROWS 1e12
#define MOST_ROWS 1e18
/* A few milliseconds: worth spending where a jump might lose rows. */
#define BRIEF_SCAN_ROWS 1e5

enum {
    LONGEST_ESTIMATED_SOURCE = 1 << 16,
    OMITTED_TERMS = 16, /* SQLite's mask of those it need not check has so many bits */
    MASKED_TERMS = 32   /* SQLite can hand over an IN list whole only among the first so many */
};

static bool is_literal(sqlite3_index_info *info, int i) {
    sqlite3_value *value = NULL;
    return sqlite3_vtab_rhs_value(info, i, &value) == SQLITE_OK;
}

static bool read_literals(sqlite3_index_info *info, const int *constraints, int count,
                          Argument *arguments, Error *error) {
    for (int i = 0; i < count; i++) {
        sqlite3_value *value = NULL;
        if (sqlite3_vtab_rhs_value(info, constraints[i], &value) != SQLITE_OK ||
            !argument_read(value, &arguments[i], error) || arguments[i].type == SQLITE_NULL)
            return false;
    }
    return count > 0 && arguments[0].bytes.length <= LONGEST_ESTIMATED_SOURCE;
}

/* What a plan will yield, and what it will take to find that. */
typedef struct Estimate {
    double rows;
    double skipped; /* ranks below a literal floor, still counted in `rows` */
    bool can_prune;
    bool bounds_rank;
    bool is_best_first;
    bool stays_outside;     /* should not be repeated in an inner loop */
    bool is_literal;        /* every argument is, and is valid */
    bool is_brief;          /* the whole family is known to be quick to scan */
    bool has_items;         /* rather than 1..n */
    bool has_computed_seed; /* which may be random(), and differ each time SQLite evaluates it */
} Estimate;

/* Whatever goes wrong here will go wrong again in xFilter, and be reported there. */
static Estimate estimate_family(const Family *family, sqlite3_index_info *info,
                                const int *constraints, int count) {
    Argument arguments[MAX_SLOTS];
    Listing listing = {0};
    const Space *space = &listing.space;
    Options options;
    Error error;
    Estimate estimate = {.rows = UNKNOWN_ROWS, .can_prune = true};
    const bool ends_in_literal = is_literal(info, constraints[count - 1]);
    const int known = count - !ends_in_literal; /* a seed has no bearing on the size */
    if (read_literals(info, constraints, known, arguments, &error) &&
        options_read(family, arguments, known, &listing.converted, &options, &error) &&
        (ends_in_literal || options.is_shuffled) &&
        listing_load(&listing, family, &arguments[0], &error) &&
        listing_open(&listing, family, options.ordering, &options.parameters, &error)) {
        const double bits = space_is_empty(space) ? 0 : family->estimate_bits(&space->shape);
        estimate.rows = fmin(exp2(bits), MOST_ROWS);
        estimate.can_prune = search_can_prune(family, space->ordering) && !options.is_shuffled;
        estimate.is_literal = ends_in_literal;
        estimate.is_brief = estimate.rows <= BRIEF_SCAN_ROWS;
        estimate.has_items = !listing.domain.is_numbered;
        estimate.has_computed_seed = !ends_in_literal;
    }
    listing_free(&listing);
    return estimate;
}

static bool has_collation(sqlite3_index_info *info, int i, const char *name) {
    return sqlite3_stricmp(sqlite3_vtab_collation(info, i), name) == 0;
}

/* In `x < rank` the collation is that of x, if x is a column. */
static char describe_rank_term(sqlite3_index_info *info, int i, char relation) {
    if (has_collation(info, i, "bigint"))
        return TERM_RANK;
    if (relation == TERM_EQUAL &&
        (has_collation(info, i, "BINARY") || has_collation(info, i, "NOCASE")))
        return TERM_RANK_SPELLED;
    return relation == TERM_EQUAL && has_collation(info, i, "RTRIM") ? TERM_RANK_PADDED
                                                                     : TERM_RANK_COLLATED;
}

static bool is_computed_equality(sqlite3_index_info *info, int i) {
    return info->aConstraint[i].op == SQLITE_INDEX_CONSTRAINT_EQ && !is_literal(info, i);
}

/* SQLite does not report a collation that comes from the right of IN. It offers the fields of
 * `(value, size) IN (SELECT ...)` as if they were the equalities of a join. */
static bool may_hide_collation(const Table *table, const Estimate *estimate,
                               sqlite3_index_info *info, int i) {
    if (sqlite3_vtab_in(info, i, -1)) /* padding, all that 1..n can differ by, does no harm here */
        return estimate->has_items;
    for (int other = 0; other < info->nConstraint && is_computed_equality(info, i); other++) {
        const Column column = table_column(table, info->aConstraint[other].iColumn);
        const bool is_argument = column >= COLUMN_ARG1 && column < COLUMN_ARG1 + MAX_SLOTS;
        if (other != i && !is_argument && is_computed_equality(info, other))
            return true;
    }
    return false;
}

/* Fills in the two characters for a constraint, if it is one that we can use. */
static bool describe_term(const Table *table, const Estimate *estimate, sqlite3_index_info *info,
                          int i, char *term) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
    term[1] = term_relation(constraint->op);

    if (!constraint->usable || !term[1])
        return false;
    const Column column = table_column(table, constraint->iColumn);
    if (column == COLUMN_VALUE && term[1] == TERM_EQUAL && has_collation(info, i, "BINARY") &&
        !(estimate->is_brief && may_hide_collation(table, estimate, info, i)))
        term[0] = TERM_VALUE;
    else if (column == COLUMN_RANK)
        term[0] = describe_rank_term(info, i, term[1]);
    else if (column == COLUMN_SIZE)
        term[0] = TERM_SIZE;
    else if (column_is_total(column))
        term[0] = (char)(TERM_TOTAL + (column - COLUMN_TOTAL));
    else
        return false;
    /* Taking an IN list whole keeps the rows in order, and visits 5 and '5' once. */
    if (sqlite3_vtab_in(info, i, 1))
        term[1] = TERM_IN;
    return true;
}

/* A plan that runs the branches of an OR one by one is given each argument twice. */
static bool describe_repeat(sqlite3_index_info *info, int i, int last_argument, char *term) {
    term[0] = TERM_SEED_AGAIN;
    term[1] = TERM_EQUAL;
    return i != last_argument && info->aConstraint[i].usable &&
           info->aConstraint[i].iColumn == info->aConstraint[last_argument].iColumn &&
           is_computed_equality(info, i) && is_computed_equality(info, last_argument);
}

static void narrow_by_rank(Estimate *estimate, sqlite3_index_info *info, int i, char relation) {
    const bool is_ceiling = relation == TERM_LESS || relation == TERM_AT_MOST;
    sqlite3_value *bound = NULL;
    if (relation == TERM_EQUAL)
        estimate->rows = 1;
    else if (relation == TERM_IN) /* 2 beats the OR of equalities that the list may stand for */
        estimate->rows = fmin(estimate->rows / 2, estimate->has_computed_seed ? 2 : 25);
    else if (sqlite3_vtab_rhs_value(info, i, &bound) != SQLITE_OK ||
             sqlite3_value_type(bound) != SQLITE_INTEGER)
        estimate->rows = fmin(estimate->rows / 8, is_ceiling ? sqrt(estimate->rows) : MOST_ROWS);
    else if (is_ceiling)
        estimate->rows = fmin(estimate->rows, fmax(sqlite3_value_double(bound), 0) + 1);
    else
        estimate->skipped = fmax(estimate->skipped, sqlite3_value_double(bound));
}

/* Roots, not fractions: a search for each row of a join must beat one scan of a vast family. */
static void narrow_by_model(Estimate *estimate, char column, char relation) {
    if (!estimate->can_prune)
        return;
    if (relation != TERM_EQUAL && relation != TERM_IN)
        estimate->rows /= 8;
    else if (term_is_on_total(column) && relation == TERM_EQUAL)
        estimate->rows = sqrt(sqrt(estimate->rows));
    else
        estimate->rows = sqrt(estimate->rows);
    estimate->stays_outside |= term_is_on_total(column); /* it costs more than its rows suggest */
}

static void narrow_by_term(Estimate *estimate, sqlite3_index_info *info, int i, const char *term) {
    /* Each branch of an OR would get a seed of its own. If literals seem to save nothing, one scan
     * beats that plan. */
    if (estimate->has_computed_seed && estimate->is_brief && is_literal(info, i))
        return;
    if (term[0] == TERM_SIZE || term_is_on_total(term[0]))
        narrow_by_model(estimate, term[0], term[1]);
    else
        narrow_by_rank(estimate, info, i, term[1]);
}

static void report_estimate(const Estimate *estimate, sqlite3_index_info *info) {
    info->estimatedCost = fmax(estimate->rows - estimate->skipped, 1);
    info->estimatedRows =
        (sqlite3_int64)ceil(info->estimatedCost / (estimate->stays_outside ? 64 : 1));
}

/* Before 3.47, SQLite asks what each branch of an OR costs right after the whole call, but without
 * its arguments. They return if that plan is chosen. Literals are safe to vouch for: they need no
 * other table, and are the same in each branch. Without this SQLite would scan the family and
 * compare ranks itself, to which 1 is less than '0'. */
static void plan_branch(const Table *table, sqlite3_index_info *info) {
    const LiteralCall *call = &table->planned;
    if (sqlite3_libversion_number() >= 3047000 || call->rows == 0 ||
        call->columns_used != info->colUsed)
        return;
    Estimate estimate = {.rows = call->rows,
                         .can_prune = call->can_prune,
                         .is_brief = call->rows <= BRIEF_SCAN_ROWS};
    for (int i = 0, used = 0; i < info->nConstraint; i++) {
        char term[2];
        if (!describe_term(table, &estimate, info, i, term))
            continue;
        narrow_by_term(&estimate, info, i, term);
        info->aConstraintUsage[i].argvIndex = ++used; /* or SQLite ignores the branch */
    }
    report_estimate(&estimate, info);
}

/* SQLite checks the other terms again, which lets us be approximate. */
static bool is_judged_exactly(const char *term) {
    return term[0] == TERM_RANK || term[0] == TERM_RANK_SPELLED ||
           (term_is_on_total(term[0]) && term[1] != TERM_IN);
}

/* ---- Terms that SQLite would get wrong, or that would split the scan ---- */

/* SQLite scans once for each row of `(total, size) IN (SELECT ...)`. It offers the fields after the
 * arguments, unlike `total = ?` but just like a join's `x = total`. Nor does it say which terms
 * past the 32nd are lists. */
static bool may_split_scan(sqlite3_index_info *info, int i, int last_argument) {
    return (i > last_argument || i >= MASKED_TERMS) && is_computed_equality(info, i) &&
           !sqlite3_vtab_in(info, i, -1);
}

/* Before 3.39 SQLite repeats rows when it checks one such field again, beside another. A jump
 * on `value` is worth that risk in a vast family, where it takes equal items to go wrong. */
static bool is_misjudged(sqlite3_index_info *info, int i, int last_argument) {
    int fields = 0;
    for (int other = 0; sqlite3_libversion_number() < 3039000 && other < info->nConstraint; other++)
        fields += may_split_scan(info, other, last_argument);
    return fields > 1 && may_split_scan(info, i, last_argument);
}

static bool awaits_term(const Table *table, sqlite3_index_info *info) {
    for (int i = 0; i < info->nConstraint; i++) {
        const Column column = table_column(table, info->aConstraint[i].iColumn);
        if (!info->aConstraint[i].usable &&
            (column <= COLUMN_VALUE || column == COLUMN_SIZE || column_is_total(column)))
            return true;
    }
    return false;
}

/* ---- The plan ---- */

/* An equality on e1 to e16 prunes, but leaves the estimate alone: a search for each row of a join,
 * or for each branch of an OR, would give the rows in another order. A best-first call takes only
 * literals, since any other value may come from a table that would then be put outside it. SQLite
 * checks it again. */
static void take_element_terms(const Table *table, const Estimate *estimate,
                               sqlite3_index_info *info, int last_argument, char *terms) {
    const int first_place = first_term_place(info->idxNum);
    int used = (int)strlen(terms) / 2;
    for (int i = 0; i < info->nConstraint && first_place + used < MASKED_TERMS; i++) {
        const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
        if (!constraint->usable || constraint->op != SQLITE_INDEX_CONSTRAINT_EQ)
            continue;
        const int position = (int)table_column(table, constraint->iColumn) - COLUMN_E1;
        if (position < 0 || position >= ENTRY_COLUMNS || !has_collation(info, i, "BINARY") ||
            sqlite3_vtab_in(info, i, -1) || may_split_scan(info, i, last_argument) ||
            (estimate->is_best_first && !is_literal(info, i)))
            continue;
        terms[2 * used] = (char)(TERM_ELEMENT + position);
        terms[2 * used + 1] = TERM_EQUAL;
        info->aConstraintUsage[i].argvIndex = first_place + ++used;
    }
}

/* Writes two characters for each, and returns flags for idxNum. */
static int take_terms(const Table *table, Estimate *estimate, sqlite3_index_info *info,
                      int last_argument, char *terms) {
    const int first_place = first_term_place(info->idxNum);
    int flags = 0;
    for (int i = 0, used = 0; i < info->nConstraint && first_place + used < MASKED_TERMS; i++) {
        char term[2];
        if (describe_term(table, estimate, info, i, term)) {
            if (!is_judged_exactly(term) && (term[0] != TERM_VALUE || estimate->is_brief) &&
                is_misjudged(info, i, last_argument))
                continue;
            narrow_by_term(estimate, info, i, term);
            flags |= may_split_scan(info, i, last_argument) ? PLAN_MAY_SPLIT : 0;
        } else if (!describe_repeat(info, i, last_argument, term)) {
            continue;
        }
        memcpy(terms + 2 * used++, term, sizeof term);
        estimate->bounds_rank |= term[0] != TERM_SIZE && !term_is_on_total(term[0]);
        info->aConstraintUsage[i].argvIndex = first_place + used;
        info->aConstraintUsage[i].omit = is_judged_exactly(term);
    }
    if (family_picking(table->family) != PICKING_NONE)
        take_element_terms(table, estimate, info, last_argument, terms);
    return flags;
}

static int plan_call(Table *table, sqlite3_index_info *info, const int *constraints, int count) {
    char *terms = memory_new(2 * (size_t)info->nConstraint + 1);
    if (!terms)
        return SQLITE_NOMEM;
    Estimate estimate = estimate_family(table->family, info, constraints, count);
    const SeenOrdering seen = see_ordering(table->family, info, constraints, count);
    estimate.is_best_first = seen == SEEN_BEST_FIRST;
    if (estimate.is_literal && !estimate.is_best_first)
        table->planned = (LiteralCall){estimate.rows, estimate.can_prune, info->colUsed};
    const int splitting = take_terms(table, &estimate, info, constraints[count - 1], terms);
    const int used = (int)strlen(terms) / 2;
    for (int i = 0; i < count; i++) {
        const int place = argument_place(i, count, used);
        info->aConstraintUsage[constraints[i]].argvIndex = place + 1;
        info->aConstraintUsage[constraints[i]].omit = place < OMITTED_TERMS;
    }
    info->idxStr = terms;
    info->needToFreeIdxStr = 1;
    info->idxNum += plan_order(table, seen, estimate.bounds_rank, info);
    if (estimate.is_best_first) {
        info->idxNum += PLAN_BEST_FIRST;
        price_best_first(table, info,
                         (BestFirstCall){estimate.is_literal, estimate.is_brief, splitting});
        return SQLITE_OK;
    }
    if (seen == SEEN_TOO_LITTLE) {
        info->idxNum += splitting;
        estimate.stays_outside |= !awaits_term(table, info);
    }
    report_estimate(&estimate, info);
    return SQLITE_OK;
}

int family_best_index(sqlite3_vtab *base, sqlite3_index_info *info) {
    Table *table = (Table *)base;
    int constraints[MAX_SLOTS];
    int count = 0;
    const Slots slots = {COLUMN_ARG1, table->slots, family_required_parameters(table->family)};
    const int code = slots_plan(info, slots, &count, constraints);
    info->idxNum = LESSER(count, PLAN_ARGUMENTS);
    if (code == SQLITE_OK && count == 0)
        plan_branch(table, info);
    else
        table->planned.rows = 0;
    return code != SQLITE_OK || count < slots.required ? code
                                                       : plan_call(table, info, constraints, count);
}
