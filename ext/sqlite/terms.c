#include "sqlite/terms.h"

bool term_visit(Cursor *cursor, Term term, TermVisitor *visit, void *state, Problem *problem) {
    if (term.relation != TERM_IN)
        return visit(cursor, term, state, problem);
    sqlite3_value *list = term.value;
    int code = sqlite3_vtab_in_first(list, &term.value);
    for (; code == SQLITE_OK; code = sqlite3_vtab_in_next(list, &term.value))
        if (!visit(cursor, term, state, problem))
            return false;
    if (code == SQLITE_NOMEM)
        return OUT_OF_MEMORY(problem);
    return code == SQLITE_DONE || FAIL(problem, "cannot read an IN list: %s", sqlite3_errstr(code));
}

bool cursor_apply_terms(Cursor *cursor, const char *terms, sqlite3_value **values,
                        Problem *problem) {
    bool has_goal = false;
    for (int i = 0; terms[2 * i]; i++) {
        const Term term = term_at(terms, values, i);
        if (term.column == TERM_SIZE || term.column == TERM_TOTAL)
            has_goal = true;
        else if (!apply_rank_term(cursor, term, problem))
            return false;
    }
    return !has_goal || apply_goal_terms(cursor, terms, values, problem);
}
