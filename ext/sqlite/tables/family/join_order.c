#include "sqlite/tables/family/join_order.h"

#include "sqlite/tables/terms.h"

#include <math.h>

#define ONE_SCAN 1e12 /* so dear that repeating it outweighs all else in the join */

/* Factors on a cost. SQLite guesses a million rows for a table that has not been analysed. */
#define ABOVE_ONE_TABLE 1e8
#define ABOVE_ANY_TABLES 1e15

enum { ROWS = 100 }; /* enough that SQLite will index a table that is joined to them */

/* The constraints that could be terms of a plan. */
typedef struct JoinTerms {
    int taken;
    bool takes_limit;     /* that is no literal, and so may come from another table */
    bool awaits_key;      /* an equality on `total`, `rank` or `value` */
    bool awaits_equality; /* on any column */
    uint64_t floors;      /* that it awaits, with a bit for each column */
    uint64_t ceilings;
} JoinTerms;

static JoinTerms read_join_terms(const Table *table, sqlite3_index_info *info) {
    JoinTerms terms = {0};
    for (int i = 0; i < info->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
        const char relation = term_relation(constraint->op);
        if (!relation)
            continue;
        const Column column = table_column(table, constraint->iColumn);
        const bool can_limit = column == COLUMN_SIZE || column_is_total(column);
        if (!can_limit && column > COLUMN_VALUE)
            continue;
        sqlite3_value *literal = NULL;
        if (info->aConstraintUsage[i].argvIndex > 0) {
            const bool is_computed = sqlite3_vtab_rhs_value(info, i, &literal) != SQLITE_OK &&
                                     !sqlite3_vtab_in(info, i, -1);
            terms.taken++;
            terms.takes_limit |= is_computed && relation != TERM_EQUAL && can_limit;
        } else if (!constraint->usable && relation == TERM_EQUAL) {
            terms.awaits_equality = true;
            terms.awaits_key |= !can_limit || column == COLUMN_TOTAL;
        } else if (!constraint->usable && can_limit) {
            const bool is_ceiling = relation == TERM_LESS || relation == TERM_AT_MOST;
            const int bit = column == COLUMN_SIZE ? MAX_WEIGHT_LISTS : (int)column - COLUMN_TOTAL;
            *(is_ceiling ? &terms.ceilings : &terms.floors) |= UINT64_C(1) << bit;
        }
    }
    return terms;
}

/* To stream past all the rows that break a cap might never end, so a plan without it is dear. But
 * with joined arguments the only plan that has the cap has every other term too, and so may put a
 * table of several rows outside ours. */
static double price_of_awaited_limits(const Table *table, const JoinTerms *terms,
                                      BestFirstCall call) {
    const bool awaits_band = terms->floors & terms->ceilings;
    if (!(terms->floors | terms->ceilings) ||
        (call.is_brief && (awaits_band || terms->awaits_equality)))
        return 1;
    if (call.is_literal || table->has_capped_plan || !terms->awaits_equality)
        return ABOVE_ANY_TABLES;
    return terms->awaits_key ? 1 : ABOVE_ONE_TABLE; /* `size = k` may be a setting */
}

/* Terms save less than half, which makes the branches of an OR lose. One that may split the scan
 * costs double: SQLite then does without that term if it has the choice. */
static double price_of_taken_terms(const JoinTerms *terms, BestFirstCall call) {
    return call.may_split ? 2 : 0.7 + ldexp(0.3, -terms->taken);
}

void price_best_first(Table *table, sqlite3_index_info *info, BestFirstCall call) {
    const JoinTerms terms = read_join_terms(table, info);
    if (!(terms.floors | terms.ceilings)) /* the first offer awaits nothing, and so clears this */
        table->has_capped_plan = terms.takes_limit && terms.awaits_equality;
    info->estimatedCost = ONE_SCAN * price_of_taken_terms(&terms, call) *
                          price_of_awaited_limits(table, &terms, call);
    info->estimatedRows = ROWS;
}
