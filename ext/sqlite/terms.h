/* The terms of a plan, as xFilter receives them. */
#ifndef COMBINATORICS_SQLITE_TERMS_H
#define COMBINATORICS_SQLITE_TERMS_H

#include "sqlite/table.h"

typedef struct Term {
    char column;   /* a TermColumn */
    char relation; /* a TermRelation */
    sqlite3_value *value;
} Term;

static inline Term term_at(const char *terms, sqlite3_value **values, int index) {
    return (Term){terms[2 * index], terms[2 * index + 1], values[index]};
}

static inline bool term_has_floor(Term term) {
    return term.relation != TERM_LESS && term.relation != TERM_AT_MOST;
}

static inline bool term_has_ceiling(Term term) {
    return term.relation != TERM_GREATER && term.relation != TERM_AT_LEAST;
}

static inline bool term_is_strict(Term term) {
    return term.relation == TERM_LESS || term.relation == TERM_GREATER;
}

/* Calls `visit` with the term's value, or with each value of its IN list, until one fails. */
typedef bool TermVisitor(Cursor *cursor, Term term, void *state, Problem *problem);
bool term_visit(Cursor *cursor, Term term, TermVisitor *visit, void *state, Problem *problem);

/* rank_terms.c: `rank` and `value` choose ranks. */
bool apply_rank_term(Cursor *cursor, Term term, Problem *problem);

/* goal_terms.c: `size` and `total` set the goal of a search. */
bool apply_goal_terms(Cursor *cursor, const char *terms, sqlite3_value **values, Problem *problem);

#endif
