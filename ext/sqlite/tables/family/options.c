#include "sqlite/tables/family/options.h"

#include "families/catalogue.h"

Phrase table_signature(const Family *family) {
    Phrase orderings = {""};
    for (const Ordering *const *each = family->orderings; *each; each++)
        orderings = phrase("%s'%s'|", orderings.chars, (*each)->name);
    return phrase("%s(%s%s [, %s'shuffle' [, seed]])", family->table,
                  parameters_signature(family, family->k_rule).chars,
                  family->features & FEATURE_WEIGHTS ? " [, weights]" : "", orderings.chars);
}

/* The argument under consideration. */
typedef struct OptionCursor {
    const Argument *arguments;
    int count;
    int index;
    Form form;
    Text text;
    Buffer *buffer;
} OptionCursor;

static bool next_option(OptionCursor *cursor, Problem *problem) {
    cursor->form = FORM_NONE;
    return ++cursor->index >= cursor->count ||
           argument_form(&cursor->arguments[cursor->index], cursor->buffer, &cursor->form,
                         &cursor->text, problem);
}

static bool fail_unexpected(const Family *family, const OptionCursor *cursor, bool after_ordering,
                            Problem *problem) {
    const bool may_be_seed = cursor->form == FORM_NUMBER && after_ordering;
    const bool unwanted_weights =
        cursor->form == FORM_JSON && !(family->features & FEATURE_WEIGHTS);
    return FAIL(problem, "unexpected argument %s%s; use %s",
                argument_excerpt(&cursor->arguments[cursor->index]).chars,
                unwanted_weights ? " (this table takes no weights)"
                : may_be_seed    ? " (only shuffle takes a seed)"
                                 : "",
                table_signature(family).chars);
}

bool options_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                  Options *options, Problem *problem) {
    OptionCursor cursor = {.arguments = arguments, .count = count, .buffer = buffer};
    *options = (Options){.ordering = family->orderings[0]};
    if (count == 0) { /* which is also how SQLite before 3.41.1 presents a RIGHT JOIN */
        const Phrase usage = phrase("%s; in a RIGHT JOIN, put the call in a subquery",
                                    table_signature(family).chars);
        return fail_argument_count(count, usage.chars, problem);
    }
    if (count < family_required_parameters(family))
        return fail_argument_count(count, table_signature(family).chars, problem);
    if (!parameters_read(family, arguments, count, buffer, &options->parameters, &cursor.index,
                         problem))
        return false;
    cursor.index--;
    if (!next_option(&cursor, problem))
        return false;

    if (cursor.form == FORM_JSON && family->features & FEATURE_WEIGHTS) {
        options->weights = cursor.index;
        if (!next_option(&cursor, problem))
            return false;
    }
    const bool has_ordering = cursor.form == FORM_NAME;
    if (has_ordering && family->features & FEATURE_WEIGHTS &&
        memchr(cursor.text.at, ',', cursor.text.length))
        return FAIL(problem, "weights must be JSON, not %s; build an array with json_group_array",
                    argument_excerpt(&arguments[cursor.index]).chars);
    if (has_ordering && (!catalogue_ordering(family, cursor.text, &options->ordering,
                                             &options->is_shuffled, problem) ||
                         !next_option(&cursor, problem)))
        return false;

    if (options->is_shuffled && cursor.form != FORM_NONE)
        if (!argument_seed(&arguments[cursor.index], &options->seed, problem) ||
            !next_option(&cursor, problem))
            return false;

    return cursor.form == FORM_NONE ||
           fail_unexpected(family, &cursor, has_ordering && !options->is_shuffled, problem);
}
