#include "sqlite/tables/family/rank_terms.h"

#include "json/read/reader.h"

#include <math.h>

/* Where a bound lies. BOUND_AT and BOUND_JUST_ABOVE are relative to Cursor.number. */
typedef enum BoundPlace {
    BOUND_NULL,
    BOUND_BELOW_ALL,
    BOUND_AT,
    BOUND_JUST_ABOVE,
    BOUND_ABOVE_ALL
} BoundPlace;

static bool place_real(Cursor *cursor, Term term, const Argument *bound, double real,
                       BoundPlace *place, Error *error) {
    *place = real < 0 ? BOUND_BELOW_ALL : BOUND_ABOVE_ALL;
    if (real < 0 || isinf(real))
        return true;
    if (real <= EXACT_REAL_MAX) {
        number_from_double(&cursor->number, floor(real));
        *place = real == floor(real) ? BOUND_AT : BOUND_JUST_ABOVE;
        return true;
    }
    /* Lost digits do no harm in a number beyond every rank. But `rank = perm_count(25) - 1` rounds
     * to the count or just past it, and must not quietly find nothing. */
    const double rounding = term_has_floor(term) ? 1e-14 : 0;
    number_from_double(&cursor->number, floor(real * (1 - rounding)));
    Space *space = &cursor->listing.space;
    return space_count(space, error) && (number_compare(&cursor->number, &space->count) >= 0 ||
                                         fail_lost_digits(bound, "the rank", error));
}

/* Only a big rank is text, and it has no sign, point, space or leading zero. */
static bool is_misspelled_rank(Text text, const Numeral *numeral) {
    int64_t small = 0;
    return !numeral_to_integer(numeral, 0, &small) &&
           numeral_magnitude(numeral) != (int64_t)text.length;
}

static bool place_bound(Cursor *cursor, Term term, BoundPlace *place, Error *error) {
    Argument bound;
    Numeral numeral;
    if (!argument_read(term.value, &bound, error))
        return false;
    if (bound.type == SQLITE_INTEGER) {
        *place = bound.integer < 0 ? BOUND_BELOW_ALL : BOUND_AT;
        number_set(&cursor->number, (uint64_t)bound.integer);
        return true;
    }
    if (bound.type == SQLITE_FLOAT)
        return place_real(cursor, term, &bound, bound.real, place, error);
    if (bound.type == SQLITE_TEXT && !check_number_length(&bound, "the rank", error))
        return false;
    if (bound.type != SQLITE_TEXT || !numeral_parse(bound.bytes, &numeral)) {
        *place = bound.type == SQLITE_NULL ? BOUND_NULL : BOUND_ABOVE_ALL;
        return true;
    }
    if (numeral.has_exponent)
        return place_real(cursor, term, &bound, numeral_to_double(&numeral), place, error);
    if (term.column == TERM_RANK_SPELLED && is_misspelled_rank(bound.bytes, &numeral)) {
        *place = BOUND_NULL;
        return true;
    }
    *place = numeral.is_negative          ? BOUND_BELOW_ALL
             : numeral_is_whole(&numeral) ? BOUND_AT
                                          : BOUND_JUST_ABOVE;
    return numeral.is_negative || numeral_to_number(&numeral, &cursor->number, error);
}

static void raise_low(Selection *selection, const Number *rank) {
    if (number_compare(rank, &selection->low) > 0)
        number_copy(&selection->low, rank);
}

static void lower_high(Selection *selection, const Number *rank) {
    if (!selection->has_high || number_compare(rank, &selection->high) < 0)
        number_copy(&selection->high, rank);
    selection->has_high = true;
}

static void apply_bound(Selection *selection, Term term, BoundPlace place, Number *rank) {
    const bool has_floor = term_has_floor(term);
    const bool has_ceiling = term_has_ceiling(term);
    if (place != BOUND_AT && place != BOUND_JUST_ABOVE) {
        selection->is_empty |=
            place == BOUND_NULL || (place == BOUND_ABOVE_ALL ? has_floor : has_ceiling);
        return;
    }
    if (has_ceiling) {
        const bool excludes_rank = place == BOUND_AT && term_is_strict(term);
        if (excludes_rank && number_is_zero(rank))
            selection->is_empty = true;
        else if (excludes_rank)
            number_subtract(rank, NUMBER(1));
        lower_high(selection, rank);
    }
    if (has_floor) {
        if (place == BOUND_JUST_ABOVE || term_is_strict(term))
            number_add(rank, NUMBER(1));
        raise_low(selection, rank);
    }
}

/* Where the row with this text is. Sets `must_scan` if that cannot be told, as when equal items let
 * several rows have it. */
static bool place_value(Cursor *cursor, sqlite3_value *value, BoundPlace *place, bool *must_scan,
                        Error *error) {
    Listing *listing = &cursor->listing;
    Space *space = &listing->space;
    Object *object = &listing->store.object;
    Argument text;
    *place = BOUND_NULL;
    if (!argument_read(value, &text, error))
        return false;
    if (text.type != SQLITE_TEXT)
        return true;
    if (!entries_read(&cursor->entries, text.bytes, error) ||
        !read_object(&cursor->entries, &listing->domain, space, object, error)) {
        *must_scan |= error->kind != ERROR_INPUT; /* otherwise no row has this text */
        return error->kind != ERROR_MEMORY && error->kind != ERROR_INTERRUPTED;
    }
    if (!space_prepare(space, error))
        return false;
    space->ordering->rank(space, object, &cursor->number);
    if (cursor->options.is_shuffled) {
        if (!shuffle_open(&cursor->scan.shuffle, &space->count, cursor->options.seed, error))
            return false;
        shuffle_invert(&cursor->scan.shuffle, &cursor->number);
    }
    *place = BOUND_AT;
    return true;
}

typedef struct RankVisit {
    Cursor *cursor;
    bool must_scan; /* then the term is left to SQLite */
} RankVisit;

static bool visit_rank(void *state, Term term, Error *error) {
    Cursor *cursor = ((RankVisit *)state)->cursor;
    Selection *selection = &cursor->scan.selection;
    bool *must_scan = &((RankVisit *)state)->must_scan;
    BoundPlace place = BOUND_NULL;
    if (term.column == TERM_RANK_COLLATED && sqlite3_value_type(term.value) == SQLITE_TEXT) {
        /* In any collation, a small rank is less than text. Of the big ones we can say nothing. */
        if (term_has_floor(term) && term.relation != TERM_IN)
            raise_low(selection, NUMBER(UINT64_C(1) << 63));
        *must_scan = true;
    } else if (!(term.column == TERM_VALUE
                     ? place_value(cursor, term.value, &place, must_scan, error)
                     : place_bound(cursor, term, &place, error)))
        return false;
    if (*must_scan)
        return true;
    if (term.relation != TERM_IN)
        apply_bound(selection, term, place, &cursor->number);
    else if (place == BOUND_AT)
        return selection_offer(selection, &cursor->number, error);
    return true;
}

/* SQLite would compare the seed with yet another evaluation, and drop every row. */
static bool check_seed(const Cursor *cursor, sqlite3_value *again, Error *error) {
    return !cursor->options.is_shuffled || sqlite3_value_type(again) != SQLITE_INTEGER ||
           (uint64_t)sqlite3_value_int64(again) == cursor->options.seed ||
           FAIL(error, "the seed changes between the branches of an OR; compute it once, as in "
                       "WITH s(seed) AS MATERIALIZED (SELECT random())");
}

bool apply_rank_term(Cursor *cursor, Term term, Error *error) {
    if (term.column == TERM_SEED_AGAIN)
        return check_seed(cursor, term.value, error);
    RankVisit visit = {cursor, false};
    if (!term_visit(term, visit_rank, &visit, error))
        return false;
    if (term.relation == TERM_IN)
        selection_close_list(&cursor->scan.selection, !visit.must_scan);
    return true;
}
