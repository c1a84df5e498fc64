#include "sqlite/tables/family/order_plan.h"

#include "families/catalogue.h"
#include "search/search.h"
#include "sqlite/options.h"
#include "sqlite/tables/family/plan.h"

enum { LONGEST_NAME = 64 };

/* What sqlite3_vtab_distinct says. */
enum { WANTS_ORDER = 0, WANTS_DISTINCT = 2, WANTS_DISTINCT_ORDER = 3 };

SeenOrdering see_ordering(const Family *family, sqlite3_index_info *info, const int *constraints,
                          int count) {
    SeenOrdering seen = SEEN_NOTHING_SPECIAL;
    for (int i = family_required_parameters(family); i < count; i++) {
        sqlite3_value *value = NULL;
        Argument name;
        Error error;
        const Ordering *ordering = NULL;
        bool is_shuffle = false;
        if (sqlite3_vtab_rhs_value(info, constraints[i], &value) != SQLITE_OK) {
            seen = i >= count - 2 && table_kind(family)->total_name ? SEEN_TOO_LITTLE : seen;
            continue;
        }
        if (!argument_read(value, &name, &error) || name.type != SQLITE_TEXT ||
            name.bytes.length > LONGEST_NAME)
            continue;
        if (sense_named(family, text_trim(name.bytes)) != SENSE_NONE ||
            names_sample(family, text_trim(name.bytes)))
            return SEEN_BEST_FIRST;
        if (catalogue_ordering(family, name.bytes, &ordering, &is_shuffle, &error) &&
            (is_shuffle || !search_can_prune(family, ordering)))
            return SEEN_UNSEARCHABLE;
    }
    return seen;
}

/* Ranks are unique, so later sort keys never matter. */
static int flags_for_rank(const sqlite3_index_info *info, int key) {
    if (key >= info->nOrderBy || info->aOrderBy[key].iColumn != COLUMN_RANK)
        return 0;
    return PLAN_BY_RANK | (info->aOrderBy[key].desc ? PLAN_BACKWARDS : 0);
}

/* Grouping reads every row, and where we would have to sort a plain scan, SQLite does that better.
 */
static int flags_for_total(const Table *table, SeenOrdering seen, bool bounds_rank,
                           sqlite3_index_info *info) {
    if (info->nOrderBy == 0 || table_column(table, info->aOrderBy[0].iColumn) != COLUMN_TOTAL)
        return 0;
    const int ties = flags_for_rank(info, 1);
    const int purpose = sqlite3_vtab_distinct(info);
    if ((info->nOrderBy > 1 && !ties) ||
        table->kind->senses[info->aOrderBy[0].desc != 0] == SENSE_NONE ||
        (purpose != WANTS_ORDER && purpose != WANTS_DISTINCT_ORDER) ||
        (seen == SEEN_UNSEARCHABLE && (ties || bounds_rank)))
        return 0;
    return ties | (info->aOrderBy[0].desc ? PLAN_HIGHEST : PLAN_LOWEST);
}

int plan_order(const Table *table, SeenOrdering seen, bool bounds_rank, sqlite3_index_info *info) {
    const int flags = flags_for_rank(info, 0) | flags_for_total(table, seen, bounds_rank, info);
    info->orderByConsumed = flags != 0;
    /* DISTINCT asks only that equal rows be adjacent, which unique ranks are in any order. GROUP BY
     * seems to ask as little, but SQLite may then count on the order for an ORDER BY. */
    return sqlite3_vtab_distinct(info) == WANTS_DISTINCT ? 0 : flags;
}
