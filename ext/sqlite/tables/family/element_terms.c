#include "sqlite/tables/family/element_terms.h"

#include <math.h>

/* Whether text and a number are equal depends on the other operand's affinity, which SQLite does
 * not tell, and its conversions may differ from ours in the last digits. So these err towards a
 * match. */
typedef struct SoughtValue {
    Text text; /* `at` is NULL unless it is text */
    bool is_number;
    double number;
} SoughtValue;

static bool is_near(double a, double b) {
    return a == b || fabs(a - b) <= 1e-12 * fabs(b) + DBL_MIN ||
           (fabs(a) > 1e308 && fabs(b) > 1e308);
}

static bool may_equal(const JsonList *items, int index, const SoughtValue *sought) {
    const Item *item = &items->items.at[index];
    Numeral numeral;
    if ((item->has_escapes && sought->is_number) ||
        (sought->text.at && text_compare(list_content(items, index), sought->text) == 0))
        return true;
    if (item->kind == ITEM_TRUE || item->kind == ITEM_FALSE)
        return sought->is_number && sought->number == (item->kind == ITEM_TRUE);
    return sought->is_number && list_numeral(items, index, &numeral) &&
           is_near(numeral_to_double(&numeral), sought->number);
}

/* From the first element that may have this value to the last. */
static bool find_elements(const Source *source, const SoughtValue *sought, Range *found,
                          Error *error) {
    const double whole = round(sought->number);
    *found = (Range){1, 0};
    if (!source->has_items && sought->is_number && whole >= 1 && whole <= source->count)
        *found = (Range){(Element)whole, (Element)whole};
    for (Element e = 1; source->has_items && e <= source->count; e++) {
        if (!list_poll_item(&source->items, error))
            return false;
        if (may_equal(&source->items, e - 1, sought))
            *found = (Range){found->high == 0 ? e : found->low, e};
    }
    return true;
}

bool apply_element_term(Cursor *cursor, Term term, Error *error) {
    const int position = term.column - TERM_ELEMENT;
    const Space *space = &cursor->listing.space;
    Argument value;
    Range found = {1, 0};
    if (cursor->options.is_shuffled || !search_can_prune(space->family, space->ordering))
        return true; /* SQLite's own test is quicker than ours */
    if (!argument_read(term.value, &value, error))
        return false;
    Numeral numeral;
    SoughtValue sought = {.is_number = value.type == SQLITE_INTEGER || value.type == SQLITE_FLOAT,
                          .number =
                              value.type == SQLITE_INTEGER ? (double)value.integer : value.real};
    if (value.type == SQLITE_TEXT) {
        for (size_t i = 0; i < value.bytes.length; i++)
            if ((unsigned char)value.bytes.at[i] < ' ')
                return true; /* versions of SQLite differ on whether such text is a number */
        sought.text = value.bytes;
        sought.is_number = numeral_parse(value.bytes, &numeral);
        sought.number = sought.is_number ? numeral_to_double(&numeral) : 0;
    }
    if (position < space->longest &&
        !find_elements(domain_source(&cursor->listing.domain, position), &sought, &found, error))
        return false;
    model_bound_element(&cursor->model, position, found);
    return true;
}
