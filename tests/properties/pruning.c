/* Random WHERE clauses on every ordering of every family. A unary plus hides a column from the
 * planner, so the same query with `+total`, `+size` and `+rank` is a plain filter on a full scan.
 * The two must give the same rows in the same order. */
#include "properties/catalogue.h"
#include "properties/weights.h"

#include <string.h>

enum { CALLS_PER_SORT = 4, CLAUSES_PER_CALL = 8, BOUND_ROWS = 4, MOST_MEMBERS = 300 };

typedef enum Column { COLUMN_TOTAL, COLUMN_SIZE, COLUMN_RANK, COLUMN_COUNT } Column;
static const char *const column_names[] = {"total", "size", "rank"};

/* Where a clause gets its bounds. They are always those in the table `bounds`. */
typedef enum Supply { SUPPLY_LITERAL, SUPPLY_PARAMETER, SUPPLY_JOIN, SUPPLY_COUNT } Supply;

static uint64_t seed = 1;
static long queries;
static long queries_with_rows;

static bool has_total(const Entry *entry) {
    return entry->definition->features & HAS_TOTAL;
}

/* ---- Calls ---- */

/* A small instance with a few members at least, nearly always. */
static Instance random_instance(const Entry *entry) {
    int *shape = scratch(16, sizeof *shape);
    Instance instance = {.definition = entry->definition, .shape = shape};
    mpz_t count;
    mpz_init(count);
    for (bool is_fit = false; !is_fit;) {
        instance.n = random_below(&seed, 15);
        instance.k = random_below(&seed, 2) ? NO_K : random_below(&seed, 8);
        for (int i = 0; i < instance.n; i++)
            shape[i] = entry->definition->takes == TAKES_AXES ? 1 + random_below(&seed, 5) : i + 1;
        if (!entry_accepts(entry, &instance) || (has_total(entry) && length_of(&instance) > 8))
            continue;
        count_members(&instance, count);
        is_fit = mpz_cmp_si(count, MOST_MEMBERS) <= 0 &&
                 (mpz_cmp_si(count, 20) >= 0 || random_below(&seed, 50) == 0);
    }
    mpz_clear(count);
    return instance;
}

/* An argument in the shape of the source: weights of one sort, or numbered for SORT_COUNT. */
static const char *random_source(const Instance *instance, Sort sort) {
    if (instance->definition->takes != TAKES_AXES)
        return sort == SORT_COUNT ? text_of("%d", instance->n)
                                  : text_of("%Q", random_weights(&seed, sort, instance->n));
    const char *axes = "";
    for (int i = 0; i < instance->n; i++)
        axes = text_of("%s%s%s", axes, i > 0 ? "," : "",
                       sort == SORT_COUNT ? text_of("%d", instance->shape[i])
                                          : random_weights(&seed, sort, instance->shape[i]));
    return text_of("'[%s]'", axes);
}

static const char *call_of(const Entry *entry, const Instance *instance, const char *source,
                           const char *weights) {
    return text_of("%s(%s%s%s%s)", entry->definition->table, source,
                   instance->k == NO_K ? "" : text_of(", %d", instance->k),
                   weights ? text_of(", %s", weights) : "", ordering_arguments(entry));
}

/* The items are their own weights here, so `value` spells out the sum. */
static void check_totals(const char *call, Sort sort) {
    sqlite3_stmt *scan = prepare(text_of("SELECT value, total FROM %s", call));
    bool ok = true;
    while (ok && sqlite3_step(scan) == SQLITE_ROW) {
        const char *value = (const char *)sqlite3_column_text(scan, 0);
        ok = strcmp(value, "[]") == 0 ? sqlite3_column_double(scan, 1) == 0
                                      : is_sum_of(scan, 1, sort, value);
        tally_check(&tally, ok, "%s: %s does not total %.17g", call, value,
                    sqlite3_column_double(scan, 1));
    }
    tally_check(&tally, sqlite3_finalize(scan) == SQLITE_OK, "%s: %s", call, sqlite3_errmsg(db));
}

/* ---- Bounds ---- */

/* Mostly a value that occurs, since mistakes hide at equality. */
static const char *random_bound(Column column, bool is_real) {
    static const char *const nudges[] = {" + 1", " - 1", " + 0.5", " - 0.5", " * 1.0", " + NULL"};
    static const char *const real_nudges[] = {" * (1 + 3e-16)", " * (1 - 3e-16)", " + 0.001",
                                              " + 9e999", " - 9e999"};
    const char *nudge = is_real ? PICK(&seed, real_nudges) : PICK(&seed, nudges);
    return text_of("(SELECT %s%s FROM members WHERE rank = %d %% (SELECT count(*) FROM members))",
                   column_names[column], random_below(&seed, 5) == 0 ? nudge : "",
                   random_below(&seed, 1 << 20));
}

/* Two bounds for each column, b0 to b5. */
static void fill_bounds(const Entry *entry, const char *call, Sort sort) {
    execute(text_of("DELETE FROM members; DELETE FROM bounds; "
                    "INSERT INTO members SELECT rank, size, %s FROM %s",
                    has_total(entry) ? "total" : "0", call));
    const bool has_reals = sort >= SORT_CENTS && sort < SORT_COUNT;
    for (int row = 0; row < BOUND_ROWS; row++) {
        const char *values = "NULL";
        for (int i = 0; i < 2 * COLUMN_COUNT; i++)
            values = text_of("%s, %s", values, random_bound((Column)(i / 2), has_reals && i < 2));
        execute(text_of("INSERT INTO bounds VALUES (%s)", values));
    }
}

static const char *operand(Supply supply, sqlite3_stmt *bounds, int index) {
    if (supply == SUPPLY_JOIN)
        return text_of("b%d", index);
    if (supply == SUPPLY_PARAMETER)
        return text_of("?%d", index + 1);
    if (sqlite3_column_type(bounds, index) == SQLITE_INTEGER)
        return text_of("%lld", sqlite3_column_int64(bounds, index));
    if (sqlite3_column_type(bounds, index) == SQLITE_NULL)
        return "NULL";
    const char *real = text_of("%!.17g", sqlite3_column_double(bounds, index));
    return strstr(real, "Inf") ? text_of("%s9e999", real[0] == '-' ? "-" : "") : real;
}

/* ---- Clauses ---- */

/* '@' marks where the plus goes. */
static const char *random_term(Column column, Supply supply, sqlite3_stmt *bounds) {
    static const char *const operators[] = {"=", "=", "<", "<=", ">", ">="};
    const char *name = column_names[column];
    const char *a = operand(supply, bounds, 2 * (int)column);
    const char *b = operand(supply, bounds, 2 * (int)column + 1);
    switch (random_below(&seed, 6)) {
    case 0:
        return text_of("@%s BETWEEN min(%s, %s) AND max(%s, %s)", name, a, b, a, b);
    case 1:
        return text_of("@%s IN (%s, %s, 3, %s)", name, a, b, a);
    case 2:
        return text_of("@%s %s %s AND @%s %s %s", name, operators[2 + random_below(&seed, 4)], a,
                       name, operators[2 + random_below(&seed, 4)], b);
    default:
        return text_of("@%s %s %s", name, PICK(&seed, operators), a);
    }
}

static sqlite3_stmt *prepare_variant(const char *sql, char mark, sqlite3_stmt *bounds) {
    char *variant = scratch((int)strlen(sql), 1);
    for (int i = 0; sql[i]; i++)
        variant[i] = (char)(sql[i] == '@' ? mark : sql[i]);
    sqlite3_stmt *statement = prepare(variant);
    for (int i = 0; i < sqlite3_bind_parameter_count(statement); i++)
        sqlite3_bind_value(statement, i + 1, sqlite3_column_value(bounds, i));
    return statement;
}

static void check_clause(const Entry *entry, const char *call, sqlite3_stmt *bounds) {
    static const char *const directions[] = {"", "ORDER BY rank", "ORDER BY rank DESC",
                                             "ORDER BY rank DESC"};
    const Supply supply = (Supply)random_below(&seed, SUPPLY_COUNT);
    const Column first = has_total(entry) && random_below(&seed, 8) ? COLUMN_TOTAL : COLUMN_SIZE;
    const char *clause = random_term(first, supply, bounds);
    for (Column column = COLUMN_SIZE; column < COLUMN_COUNT; column++)
        if (column > first && random_below(&seed, 3) == 0)
            clause = text_of("%s AND %s", clause, random_term(column, supply, bounds));
    const char *sql = text_of("SELECT rank, value, size%s FROM %s%s WHERE %s %s",
                              has_total(entry) ? ", total" : "",
                              supply == SUPPLY_JOIN ? "bounds CROSS JOIN " : "", call, clause,
                              supply == SUPPLY_JOIN ? "" : PICK(&seed, directions));
    sqlite3_stmt *plain = prepare_variant(sql, '+', bounds);
    sqlite3_stmt *pruned = prepare_variant(sql, ' ', bounds);
    const char *expected = rows_of(plain);
    tally_check(&tally, strncmp(expected, "error", 5) != 0, "%s\n  gives %s", sql, expected);
    expect_rows(pruned, expected);
    queries++;
    queries_with_rows += *expected != '\0';
    sqlite3_finalize(plain);
    sqlite3_finalize(pruned);
}

static void check_call(const Entry *entry, Sort sort) {
    const size_t mark = scratch_mark();
    const Instance instance = random_instance(entry);
    if (sort == SORT_LONG_CENTS && entry->definition->takes == TAKES_AXES)
        sort = SORT_CENTS; /* several such axes would not be exact together */
    const char *source = random_source(&instance, sort);
    const char *call = call_of(entry, &instance, source, NULL);
    if (sort != SORT_COUNT)
        check_totals(call, sort);
    if (sort != SORT_COUNT && entry->definition->takes != TAKES_KINDS && random_below(&seed, 2)) {
        const char *own = rows_of_sql(text_of("SELECT total FROM %s", call));
        call = call_of(entry, &instance, random_source(&instance, SORT_COUNT), source);
        expect_sql(text_of("SELECT total FROM %s", call), own);
    }
    fill_bounds(entry, call, sort);
    sqlite3_stmt *bounds = prepare("SELECT b0, b1, b2, b3, b4, b5 FROM bounds");
    while (sqlite3_step(bounds) == SQLITE_ROW)
        for (int i = 0; i < CLAUSES_PER_CALL / BOUND_ROWS; i++)
            check_clause(entry, call, bounds);
    sqlite3_finalize(bounds);
    scratch_release(mark);
}

static void check_entry(const Entry *entry) {
    /* Other orderings only filter, so a few cases do. */
    const bool prunes = strcmp(entry->ordering, "lex") == 0 || strcmp(entry->ordering, "size") == 0;
    for (int sort = 0; sort <= SORT_COUNT; sort++)
        for (int i = 0; i < (prunes ? CALLS_PER_SORT : 1); i++)
            if (prunes || has_total(entry) || sort == SORT_COUNT)
                check_call(entry, has_total(entry) ? (Sort)sort : SORT_COUNT);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    execute("CREATE TABLE members(rank INTEGER PRIMARY KEY, size, total);"
            "CREATE TABLE bounds(id INTEGER PRIMARY KEY, b0, b1, b2, b3, b4, b5)");
    for_each_entry(check_entry);
    /* Past 2^53 cents, with a small weight of the other sign to borrow for. */
    check_totals("ktuples('[80000000000000.00,-1.23]', 4)", SORT_LONG_CENTS);
    check_totals("ktuples('[-80000000000000.00,1.23]', 4)", SORT_LONG_CENTS);
    tally_check(&tally, 2 * queries_with_rows > queries, "only %ld of %ld queries had rows",
                queries_with_rows, queries);
    return harness_close("pruning");
}
