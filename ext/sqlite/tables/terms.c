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

bool term_visit(Term term, TermVisitor *visit, void *state, Error *error) {
    if (term.relation != TERM_IN)
        return visit(state, term, error);
    sqlite3_value *list = term.value;
    int code = sqlite3_vtab_in_first(list, &term.value);
    for (; code == SQLITE_OK; code = sqlite3_vtab_in_next(list, &term.value))
        if (!visit(state, term, error))
            return false;
    if (code == SQLITE_NOMEM)
        return OUT_OF_MEMORY(error);
    return code == SQLITE_DONE || FAIL(error, "cannot read an IN list: %s", sqlite3_errstr(code));
}

/* Versions differ on what text is a number, as with an embedded NUL, so SQLite must say. It
 * converts the value in place, which xFilter may do. A copy would crash 3.53, which looks for its
 * connection. */
bool term_number(Term term, Total *bound) {
    const int type = sqlite3_value_numeric_type(term.value);
    if (type == SQLITE_INTEGER)
        *bound = (Total){.integer = sqlite3_value_int64(term.value)};
    else
        *bound =
            (Total){true, 0, type == SQLITE_FLOAT ? sqlite3_value_double(term.value) : HUGE_VAL};
    return type != SQLITE_NULL;
}
