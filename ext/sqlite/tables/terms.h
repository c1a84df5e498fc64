/* The comparisons that a plan takes over from WHERE. idxStr has two characters for each, a column
 * and a relation, and xFilter receives a value for each. */
#ifndef COMBINATORICS_SQLITE_TABLES_TERMS_H
#define COMBINATORICS_SQLITE_TABLES_TERMS_H

#include "model/weights.h"
#include "sqlite/api.h"

enum TermRelation {
    TERM_EQUAL = '=',
    TERM_IN = 'i',
    TERM_LESS = '<',
    TERM_AT_MOST = 'l',
    TERM_GREATER = '>',
    TERM_AT_LEAST = 'g'
};

/* For a constraint's op, on a column that is never NULL; or 0. */
char term_relation(int op);

typedef struct Term {
    char column;   /* in the table's own code */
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
typedef bool TermVisitor(void *state, Term term, Error *error);
bool term_visit(Term term, TermVisitor *visit, void *state, Error *error);

/* The value as SQLite will compare it with a numeric column: numeric text is converted by its own
 * rules, and other text and BLOBs exceed every number. The value must be one that SQLite passed,
 * never one from sqlite3_value_dup. Returns false for NULL. */
bool term_number(Term term, Total *bound);

#endif
