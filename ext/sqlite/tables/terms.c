#include "sqlite/tables/terms.h"

#include "core/numeral.h"

#include <math.h>

char term_relation(int op) {
    switch (op) {
    case SQLITE_INDEX_CONSTRAINT_EQ:
    case SQLITE_INDEX_CONSTRAINT_IS:
        return TERM_EQUAL;
    case SQLITE_INDEX_CONSTRAINT_LT:
        return TERM_LESS;
    case SQLITE_INDEX_CONSTRAINT_LE:
        return TERM_AT_MOST;
    case SQLITE_INDEX_CONSTRAINT_GT:
        return TERM_GREATER;
    case SQLITE_INDEX_CONSTRAINT_GE:
        return TERM_AT_LEAST;
    default:
        return 0;
    }
}

bool term_visit(Term term, TermVisitor *visit, void *state, Problem *problem) {
    if (term.relation != TERM_IN)
        return visit(state, term, problem);
    sqlite3_value *list = term.value;
    int code = sqlite3_vtab_in_first(list, &term.value);
    for (; code == SQLITE_OK; code = sqlite3_vtab_in_next(list, &term.value))
        if (!visit(state, term, problem))
            return false;
    if (code == SQLITE_NOMEM)
        return OUT_OF_MEMORY(problem);
    return code == SQLITE_DONE || FAIL(problem, "cannot read an IN list: %s", sqlite3_errstr(code));
}

static bool is_sql_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* What sqlite3_value_numeric_type would say of text. That call converts its value, which is not
 * ours to change, and on a copy it crashes SQLite 3.53. */
static int numeric_type_of(Text text) {
    Numeral numeral;
    int64_t integer = 0;
    for (; text.length > 0 && is_sql_space(text.at[0]); text.length--)
        text.at++;
    while (text.length > 0 && is_sql_space(text.at[text.length - 1]))
        text.length--;
    if (text_trim(text).length < text.length || !numeral_parse(text, &numeral))
        return SQLITE_TEXT;
    const bool is_integer =
        !numeral.has_point && !numeral.has_exponent && numeral_to_integer(&numeral, 0, &integer);
    return is_integer ? SQLITE_INTEGER : SQLITE_FLOAT;
}

bool term_number(Term term, Total *bound, bool *is_null, Problem *problem) {
    int type = sqlite3_value_type(term.value);
    if (type == SQLITE_TEXT) {
        const char *text = (const char *)sqlite3_value_text(term.value);
        if (!text)
            return OUT_OF_MEMORY(problem);
        type = numeric_type_of((Text){text, (size_t)sqlite3_value_bytes(term.value)});
    }
    *is_null = type == SQLITE_NULL;
    if (type == SQLITE_INTEGER)
        *bound = (Total){.integer = sqlite3_value_int64(term.value)};
    else
        *bound =
            (Total){true, 0, type == SQLITE_FLOAT ? sqlite3_value_double(term.value) : HUGE_VAL};
    return true;
}
