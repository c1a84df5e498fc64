#include "properties/agreement.h"

#include <string.h>

enum { ROWS_AFTER_SEEK = 3 };

typedef struct Row {
    const char *digits; /* of the rank */
    const char *rank;   /* as shown */
    const char *value;
    const char *shown; /* every column; only for tables */
} Row;

static Row *spell_rows(const Subject *subject, const Run *run, bool with_columns) {
    Row *rows = scratch(run->members.count, sizeof *rows);
    mpz_t rank;
    mpz_init_set(rank, run->first_rank);
    for (int i = 0; i < run->members.count; i++, mpz_add_ui(rank, rank, 1)) {
        const Word *word = &run->members.at[i];
        rows[i] = (Row){digits_of(rank), shown_rank(rank), spell_value(subject, *word), NULL};
        if (with_columns)
            rows[i].shown = spell_row(subject, rank, *word, i > 0 ? word - 1 : run->before);
    }
    mpz_clear(rank);
    return rows;
}

static void bind_rank(sqlite3_stmt *statement, const Row *row) {
    long long small = 0;
    for (const char *digit = row->rank; *digit && *digit != '\''; digit++)
        small = small * 10 + (*digit - '0');
    if (row->rank[0] == '\'')
        sqlite3_bind_text(statement, 1, row->digits, -1, SQLITE_STATIC);
    else
        sqlite3_bind_int64(statement, 1, small);
}

/* ---- Tables ---- */

typedef struct Table {
    const Row *rows;
    int count;
    const char *select_all;
    const char *select; /* adds a WHERE clause that confines it to the rows */
} Table;

/* Up to `limit` rows from `from` on, of those whose rank ends in one of `last_digits`. */
static const char *walk(const Table *table, int from, int step, int limit,
                        const char *last_digits) {
    sqlite3_str *text = sqlite3_str_new(NULL);
    for (int i = from; i >= 0 && i < table->count && limit-- > 0; i += step) {
        const char *digits = table->rows[i].digits;
        if (!last_digits || strchr(last_digits, digits[strlen(digits) - 1]))
            sqlite3_str_appendall(text, table->rows[i].shown);
    }
    return finish_text(text);
}

/* Rows that are passed over have no column read but `rank`, so whatever is kept from row to row
 * has several changes to catch up with. */
static void check_scans(const Table *table, int step) {
    static const char *const read_at[] = {"0123456789", "02458", "7"};
    sqlite3_stmt *scan = prepare(text_of("%s AND instr(?1, substr(rank, -1)) %s", table->select,
                                         step > 0 ? "" : "ORDER BY rank DESC"));
    for (int i = 0; i < LENGTH_OF(read_at); i++) {
        sqlite3_bind_text(scan, 1, read_at[i], -1, SQLITE_STATIC);
        expect_rows(scan,
                    walk(table, step > 0 ? 0 : table->count - 1, step, table->count, read_at[i]));
    }
    sqlite3_finalize(scan);
}

static void check_seeks(const Table *table, int step) {
    sqlite3_stmt *seek =
        prepare(text_of("%s AND rank %s ?1 ORDER BY rank %s LIMIT %d", table->select,
                        step > 0 ? ">=" : "<=", step > 0 ? "" : "DESC", ROWS_AFTER_SEEK));
    for (int i = 0; i < table->count; i++) {
        bind_rank(seek, &table->rows[i]);
        if (!expect_rows(seek, walk(table, i, step, ROWS_AFTER_SEEK, NULL)))
            break;
    }
    sqlite3_finalize(seek);
}

static const char *rows_with_value(const Table *table, const char *value) {
    sqlite3_str *text = sqlite3_str_new(NULL);
    for (int i = 0; i < table->count; i++)
        if (strcmp(table->rows[i].value, value) == 0)
            sqlite3_str_appendall(text, table->rows[i].shown);
    return finish_text(text);
}

static void check_jumps(const Table *table, bool values_repeat) {
    sqlite3_stmt *jump = prepare(text_of("%s WHERE value = ?1", table->select_all));
    for (const Row *row = table->rows; row < table->rows + table->count; row++) {
        sqlite3_bind_text(jump, 1, row->value, -1, SQLITE_STATIC);
        if (!expect_rows(jump, values_repeat ? rows_with_value(table, row->value) : row->shown))
            break;
    }
    sqlite3_finalize(jump);
}

static Table table_of(const Subject *subject, const Run *run) {
    Table table = {.rows = spell_rows(subject, run, true), .count = run->members.count};
    table.select_all = text_of("SELECT %s FROM %s", spell_columns(subject), spell_table(subject));
    table.select = run->is_whole ? text_of("%s WHERE 1", table.select_all)
                                 : text_of("%s WHERE rank BETWEEN %s AND %s", table.select_all,
                                           table.rows[0].rank, table.rows[table.count - 1].rank);
    return table;
}

void check_table_agrees(const Subject *subject, const Run *run) {
    const size_t mark = scratch_mark();
    const Table table = table_of(subject, run);
    for (int step = 1; step >= -1; step -= 2) {
        check_scans(&table, step);
        check_seeks(&table, step);
    }
    check_jumps(&table, is_ambiguous(subject));
    scratch_release(mark);
}

void check_scan_agrees(const Subject *subject, const Run *run) {
    const Table table = table_of(subject, run);
    expect_sql(table.select, walk(&table, 0, 1, table.count, NULL));
}

/* ---- Functions ---- */

static const char *call(const Subject *subject, const char *verb, const char *parameters,
                        const char *last) {
    return text_of("SELECT %s(%s, %s)", spell_function(subject, verb), parameters, last);
}

static void check_unrank(const Subject *subject, const Row *rows, int count) {
    sqlite3_stmt *unrank = prepare(call(subject, "unrank", spell_parameters(subject), "?1"));
    for (int i = 0; i < count; i++) {
        bind_rank(unrank, &rows[i]);
        if (!expect_rows(unrank, text_of("'%s'|\n", rows[i].value)))
            break;
    }
    sqlite3_finalize(unrank);
}

/* Checks rank if `step` is 0, and otherwise the neighbour on that side. */
static void check_verb(const char *sql, const Run *run, const Row *rows, int step) {
    const int count = run->members.count;
    sqlite3_stmt *statement = prepare(sql);
    for (int i = 0; i < count; i++) {
        const int target = (i + step + count) % count;
        if (target != i + step && !run->is_whole)
            continue;
        sqlite3_bind_text(statement, 1, rows[i].value, -1, SQLITE_STATIC);
        if (!expect_rows(statement, step == 0 ? text_of("%s|\n", rows[i].rank)
                                              : text_of("'%s'|\n", rows[target].value)))
            break;
    }
    sqlite3_finalize(statement);
}

void check_functions_agree(const Subject *subject, const Run *run) {
    static const char *const verbs[] = {"prev", "rank", "next"};
    if (subject->entry->is_shuffle || run->members.count == 0)
        return;
    const size_t mark = scratch_mark();
    const Row *rows = spell_rows(subject, run, false);
    const char *parameters = spell_parameters(subject);
    check_unrank(subject, rows, run->members.count);
    if (is_ambiguous(subject))
        expect_error(call(subject, "rank", parameters, text_of("%Q", rows[0].value)),
                     spell_function(subject, "rank"));
    for (int step = -1; step <= 1 && !is_ambiguous(subject); step++) {
        check_verb(call(subject, verbs[step + 1], parameters, "?1"), run, rows, step);
        const Definition *definition = subject->instance->definition;
        if (definition->k_rule == K_REQUIRED && !(definition->features & HAS_GROUPS) &&
            run->is_whole)
            check_verb(call(subject, verbs[step + 1], spell_source(subject), "?1"), run, rows,
                       step);
    }
    scratch_release(mark);
}

void check_count(const Subject *subject, const mpz_t count) {
    const char *parameters = spell_parameters(subject);
    expect_sql(text_of("SELECT %s_count(%s)", subject->instance->definition->prefix, parameters),
               text_of("%s|\n", shown_rank(count)));
    expect_sql(text_of("SELECT rank FROM %s WHERE rank >= %s LIMIT 1", spell_table(subject),
                       shown_rank(count)),
               "");
    if (!subject->entry->is_shuffle)
        expect_error(call(subject, "unrank", parameters, shown_rank(count)),
                     spell_function(subject, "unrank"));
}

void check_succession(const Subject *subject, Words members) {
    const Order *order = subject->entry->order;
    for (int i = 1; order && i < members.count; i++) {
        const Word a = members.at[i - 1];
        const Word b = members.at[i];
        const bool ok = order->compare(subject->instance, a, b) < 0 &&
                        (!order->is_minimal_change || order->is_minimal_change(a, b));
        tally_check(&tally, ok, "%.400s: %.400s cannot follow %.400s",
                    ok ? "" : spell_table(subject), ok ? "" : spell_value(subject, b),
                    ok ? "" : spell_value(subject, a));
    }
}
