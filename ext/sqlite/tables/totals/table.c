/* A plan: idxNum is the number of arguments, plus TOTALS_BACKWARDS. In argv they are followed by a
 * value for each term on `total`, and idxStr describes those as terms.h says. */
#include "sqlite/tables/totals/table.h"

#include "families/catalogue.h"
#include "sqlite/connection_poll.h"
#include "sqlite/result.h"
#include "sqlite/table_kind.h"
#include "sqlite/tables/slots.h"
#include "sqlite/tables/totals/distribution_cache.h"
#include "sqlite/tables/totals/offset_ranges.h"
#include "sqlite/tables/vtab.h"

enum { TOTALS_SLOTS = MOST_TOTALS_ARGUMENTS + 1, TOTALS_BACKWARDS = 32 };

enum TotalsColumn {
    TOTALS_TOTAL,
    TOTALS_WAYS,
    TOTALS_P,
    TOTALS_P_AT_MOST,
    TOTALS_P_AT_LEAST,
    TOTALS_ARG1,
    TOTALS_WAYS_AT_MOST = TOTALS_ARG1 + TOTALS_SLOTS,
    TOTALS_WAYS_AT_LEAST
};

typedef struct TotalsCursor {
    sqlite3_vtab_cursor base;
    ConnectionPoll connection_poll;
    DistributionCache cache;

    OffsetRanges ranges;
    size_t begun;  /* how many of them */
    RangeU64 rest; /* of the latest, past the row */
    bool backwards;
    bool is_over;
    TotalRow row;
    Number ways;
} TotalsCursor;

typedef struct TotalsTable {
    sqlite3_vtab base;
    sqlite3 *db;
    const Family *family;
    TotalsCursor *unstarted; /* opened, and nothing has happened since */
} TotalsTable;

const Family *totals_family(size_t index) {
    for (size_t i = 0; catalogue_family(i); i++)
        if (catalogue_family(i)->picking != PICKING_NONE && index-- == 0)
            return catalogue_family(i);
    return NULL;
}

Phrase totals_name(const Family *family) {
    return phrase("%s_totals", family->prefix);
}

/* The types and the key follow the family's table, for the reasons given in family/schema.c. */
static char *totals_schema(void) {
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "CREATE TABLE x(total NUMERIC, ways COLLATE bigint, p REAL,"
                               " p_at_most REAL, p_at_least REAL,");
    for (int i = 1; i <= TOTALS_SLOTS; i++)
        sqlite3_str_appendf(sql, " arg%d BLOB HIDDEN,", i);
    sqlite3_str_appendall(sql, " ways_at_most BLOB HIDDEN COLLATE bigint,"
                               " ways_at_least BLOB HIDDEN COLLATE bigint, PRIMARY KEY(total");
    for (int i = 1; i <= TOTALS_SLOTS; i++)
        sqlite3_str_appendf(sql, ", arg%d", i);
    sqlite3_str_appendall(sql, ")) WITHOUT ROWID");
    return sqlite3_str_finish(sql);
}

static int totals_connect(sqlite3 *db, void *family, int argc, const char *const *argv,
                          sqlite3_vtab **base, char **message) {
    (void)argc;
    (void)argv;
    (void)message;
    char *schema = totals_schema();
    const int code = schema ? vtab_connect(db, schema, sizeof(TotalsTable), base) : SQLITE_NOMEM;
    sqlite3_free(schema);
    if (code == SQLITE_OK)
        *(TotalsTable *)*base = (TotalsTable){.db = db, .family = family};
    return code;
}

/* Terms are taken in any collation: a total is never text, so none has a say. */
static int totals_best_index(sqlite3_vtab *base, sqlite3_index_info *info) {
    const Slots slots = {TOTALS_ARG1, TOTALS_SLOTS,
                         family_required_parameters(((TotalsTable *)base)->family)};
    int count = 0;
    const int code = slots_plan(info, slots, &count, NULL);
    info->idxNum = count;
    if (code != SQLITE_OK || count < slots.required)
        return code;

    char *terms = memory_new(2 * (size_t)info->nConstraint + 1);
    if (!terms)
        return SQLITE_NOMEM;
    info->idxStr = terms;
    info->needToFreeIdxStr = 1;
    info->estimatedRows = 1000000; /* so that a join looks totals up, and does not scan them */
    for (int i = 0, used = 0; i < info->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
        char relation = term_relation(constraint->op);
        if (!relation || !constraint->usable || constraint->iColumn != TOTALS_TOTAL)
            continue;
        if (sqlite3_vtab_in(info, i, 1))
            relation = TERM_IN;
        *terms++ = 't';
        *terms++ = relation;
        info->aConstraintUsage[i].argvIndex = count + ++used;
        const sqlite3_int64 rows = relation == TERM_EQUAL ? 1
                                   : relation == TERM_IN  ? 25
                                                          : info->estimatedRows / 8 + 1;
        info->estimatedRows = LESSER(info->estimatedRows, rows);
    }
    info->estimatedCost = (double)info->estimatedRows;

    /* Totals are unique, so later sort keys never matter. */
    info->orderByConsumed = info->nOrderBy > 0 && info->aOrderBy[0].iColumn == TOTALS_TOTAL;
    if (info->orderByConsumed && info->aOrderBy[0].desc)
        info->idxNum += TOTALS_BACKWARDS;
    return SQLITE_OK;
}

static int totals_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    TotalsTable *table = (TotalsTable *)base;
    TotalsCursor *cursor = table->unstarted = memory_new(sizeof *cursor);
    if (!cursor)
        return SQLITE_NOMEM;
    connection_poll_open(&cursor->connection_poll, table->db);
    *opened = &cursor->base;
    return SQLITE_OK;
}

/* For each run of a correlated subquery, older SQLite opens a new cursor and then closes the last.
 * The new one inherits the distributions. */
static int totals_close(sqlite3_vtab_cursor *base) {
    TotalsCursor *cursor = (TotalsCursor *)base;
    TotalsTable *table = (TotalsTable *)base->pVtab;
    if (table->unstarted && table->unstarted != cursor)
        table->unstarted->cache = cursor->cache;
    else
        distribution_cache_free(&cursor->cache);
    table->unstarted = NULL;
    connection_poll_close(&cursor->connection_poll);
    RELEASE(cursor->ranges.list);
    number_free(&cursor->ways);
    memory_free(cursor);
    return SQLITE_OK;
}

static Distribution *current_distribution(TotalsCursor *cursor) {
    ASSERT(cursor->cache.count > 0);
    return &cursor->cache.at[0]->distribution;
}

static int totals_status(sqlite3_vtab *table, bool ok, const Error *error) {
    return ok ? SQLITE_OK
              : table_error(table, totals_name(((TotalsTable *)table)->family).chars, error);
}

static int totals_next(sqlite3_vtab_cursor *base) {
    TotalsCursor *cursor = (TotalsCursor *)base;
    const OffsetRanges *ranges = &cursor->ranges;
    RangeU64 *rest = &cursor->rest;
    while (rest->low > rest->high || !distribution_seek(current_distribution(cursor), *rest,
                                                        cursor->backwards, &cursor->row)) {
        cursor->is_over = cursor->begun == ranges->count;
        if (cursor->is_over)
            return SQLITE_OK;
        const size_t next = cursor->begun++;
        *rest = ranges->list.at[cursor->backwards ? ranges->count - 1 - next : next];
    }
    if (cursor->backwards ? cursor->row.low.offset == rest->low
                          : cursor->row.high.offset == rest->high)
        *rest = NO_RANGE_U64;
    else if (cursor->backwards)
        rest->high = cursor->row.low.offset - 1;
    else
        rest->low = cursor->row.high.offset + 1;
    return SQLITE_OK;
}

static bool fail_totals_usage(const Family *family, int count, Error *error) {
    const char *hint = ""; /* no arguments is also how SQLite before 3.41.1 presents a RIGHT JOIN */
    if (count == 0)
        hint = "; in a RIGHT JOIN, put the call in a subquery";
    else if (count > family_required_parameters(family))
        hint = ", where the items are their own weights";
    return fail_argument_count(count, phrase("%s%s", totals_signature(family).chars, hint).chars,
                               error);
}

/* Sets the ranges, and counts the totals in them. */
static bool totals_prepare(TotalsCursor *cursor, int count, const char *terms, sqlite3_value **argv,
                           Error *error) {
    const Family *family = ((TotalsTable *)cursor->base.pVtab)->family;
    OffsetRanges *ranges = &cursor->ranges;
    Argument arguments[TOTALS_SLOTS];
    bool has_null = false;
    ranges->count = 0;
    if (!slots_read(argv, count, arguments, &has_null, error))
        return false;
    if (has_null)
        return true;
    const int required = family_required_parameters(family);
    if (count < required || (count > required && table_kind(family)->scope == SCOPE_NONE))
        return fail_totals_usage(family, count, error);
    if (!distribution_cache_fetch(&cursor->cache, family, arguments, count,
                                  &cursor->connection_poll.poll, error))
        return false;
    Distribution *distribution = current_distribution(cursor);
    if (!number_is_zero(&distribution->count) &&
        !offset_ranges_read(ranges, distribution, terms, argv + count, error))
        return false;
    if (ranges->count == 0)
        return true;
    const RangeU64 hull = {ranges->list.at[0].low, ranges->list.at[ranges->count - 1].high};
    return distribution_cover(distribution, hull, &cursor->connection_poll.poll, error);
}

static int totals_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                         sqlite3_value **argv) {
    (void)argc;
    TotalsCursor *cursor = (TotalsCursor *)base;
    Error error;
    ((TotalsTable *)base->pVtab)->unstarted = NULL;
    cursor->backwards = plan >= TOTALS_BACKWARDS;
    cursor->begun = 0;
    cursor->rest = NO_RANGE_U64;
    cursor->is_over = !totals_prepare(cursor, plan % TOTALS_BACKWARDS, terms, argv, &error);
    return cursor->is_over ? totals_status(base->pVtab, false, &error) : totals_next(base);
}

static int totals_is_over(sqlite3_vtab_cursor *base) {
    return ((TotalsCursor *)base)->is_over;
}

static bool read_ways_column(TotalsCursor *cursor, sqlite3_context *context, int column,
                             Error *error) {
    Distribution *distribution = current_distribution(cursor);
    const Tail tail = column == TOTALS_P_AT_MOST || column == TOTALS_WAYS_AT_MOST ? TAIL_AT_MOST
                      : column == TOTALS_P_AT_LEAST || column == TOTALS_WAYS_AT_LEAST
                          ? TAIL_AT_LEAST
                          : TAIL_NONE;
    if (!distribution_ways(distribution, &cursor->row, tail, &cursor->connection_poll.poll,
                           &cursor->ways, error))
        return false;
    if (column < TOTALS_P || column > TOTALS_P_AT_LEAST)
        return result_number(context, &cursor->ways, error);
    sqlite3_result_double(context, distribution_share(distribution, &cursor->ways));
    return true;
}

static int totals_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    TotalsCursor *cursor = (TotalsCursor *)base;
    const int slot = column - TOTALS_ARG1;
    Error error;
    if (column == TOTALS_TOTAL) {
        const Total total =
            distribution_total(current_distribution(cursor), cursor->row.low.offset);
        if (total.is_real)
            sqlite3_result_double(context, total.real);
        else
            sqlite3_result_int64(context, total.integer);
    } else if (slot < 0 || slot >= TOTALS_SLOTS) {
        return totals_status(base->pVtab, read_ways_column(cursor, context, column, &error),
                             &error);
    } else if (slot < cursor->cache.at[0]->argument_count) {
        result_argument(context, &cursor->cache.at[0]->arguments[slot].value);
    }
    return SQLITE_OK;
}

int totals_register(sqlite3 *db) {
    static const sqlite3_module module = VTAB_MODULE(totals);
    int code = SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && totals_family(i); i++)
        code = sqlite3_create_module(db, totals_name(totals_family(i)).chars, &module,
                                     (void *)totals_family(i));
    return code;
}
