#include "sqlite/tables/terms.h"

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

bool term_number(Term term, Total *bound, bool *is_null, Problem *problem) {
    sqlite3_value *value = term.value;
    sqlite3_value *copy = NULL; /* conversion changes a value, and this one is not ours */
    if (sqlite3_value_type(value) == SQLITE_TEXT) {
        value = copy = sqlite3_value_dup(value);
        if (!copy)
            return OUT_OF_MEMORY(problem);
    }
    const int type = sqlite3_value_numeric_type(value);
    *is_null = type == SQLITE_NULL;
    if (type == SQLITE_INTEGER)
        *bound = (Total){.integer = sqlite3_value_int64(value)};
    else
        *bound = (Total){true, 0, type == SQLITE_FLOAT ? sqlite3_value_double(value) : HUGE_VAL};
    sqlite3_value_free(copy);
    return true;
}
