#include "sqlite/tables/family/options.h"

#include "families/catalogue.h"
#include "families/subsets/subsets.h"
#include "sqlite/tables/family/table_kind.h"
#include "json/read/quota_text.h"

static const char *const sense_names[] = {[SENSE_LOWEST] = "lowest",
                                          [SENSE_HIGHEST] = "highest",
                                          [SENSE_NEAREST] = "nearest",
                                          [SENSE_BALANCED] = "balanced"};

const char *sense_name(Sense sense) {
    return sense_names[sense];
}

Sense sense_named(const Family *family, Text name) {
    const TableKind *kind = table_kind(family);
    for (size_t i = 0; i < LENGTH_OF(kind->senses) && kind->senses[i] != SENSE_NONE; i++)
        if (name.length == strlen(sense_name(kind->senses[i])) &&
            sqlite3_strnicmp(name.at, sense_name(kind->senses[i]), (int)name.length) == 0)
            return kind->senses[i];
    return SENSE_NONE;
}

Phrase table_signature(const Family *family) {
    Phrase orderings = {""};
    for (const Ordering *const *each = family->orderings; *each; each++)
        orderings = phrase("%s'%s'|", orderings.chars, (*each)->name);
    return phrase("%s(%s%s [, %s'shuffle' [, seed]%s])", family->table,
                  parameters_signature(family, family->k_rule).chars, table_kind(family)->lists,
                  orderings.chars, table_kind(family)->senses_signature);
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

static bool next_option(OptionCursor *cursor, Error *error) {
    cursor->form = FORM_NONE;
    return ++cursor->index >= cursor->count ||
           argument_form(&cursor->arguments[cursor->index], cursor->buffer, &cursor->form,
                         &cursor->text, error);
}

static bool is_quota(const OptionCursor *cursor) {
    return cursor->form == FORM_NAME && quota_kind(cursor->text) != NOT_A_QUOTA;
}

static const char *reason_against(const Family *family, const OptionCursor *cursor,
                                  bool after_ordering, bool lacks_seed) {
    const bool takes_lists = table_kind(family)->most_weights > 0;
    if (takes_lists && (cursor->form == FORM_JSON || is_quota(cursor)))
        return " (the ordering comes last)";
    if (cursor->form == FORM_JSON || is_quota(cursor))
        return is_quota(cursor) ? " (this table takes no quotas)"
                                : " (this table takes no weights)";
    if (cursor->form == FORM_NUMBER && after_ordering)
        return lacks_seed ? " (only shuffle takes a seed)" : "";
    if (cursor->form == FORM_NUMBER && family == &subsets_family)
        return " (for subsets of one size, use ksubsets)";
    return "";
}

static bool read_lists(const Family *family, OptionCursor *cursor, Options *options, Error *error) {
    while (cursor->form == FORM_JSON || is_quota(cursor)) {
        const bool is_weights = cursor->form == FORM_JSON;
        const int most = is_weights ? MAX_TOTALS : MAX_RULES;
        int *count = is_weights ? &options->weight_count : &options->quota_count;
        if (is_weights && *count == 1 && table_kind(family)->most_weights == 1)
            return FAIL(error, "groups are balanced by one list of weights, but %s is a second",
                        argument_excerpt(&cursor->arguments[cursor->index]).chars);
        if (*count == most)
            return REFUSE(error, "%s exceeds the limit of %d %s",
                          argument_excerpt(&cursor->arguments[cursor->index]).chars, most,
                          is_weights ? "lists of weights" : "quotas");
        (is_weights ? options->weights : options->quotas)[(*count)++] = (uint8_t)cursor->index;
        if (!next_option(cursor, error))
            return false;
    }
    return true;
}

static bool read_ordering(const Family *family, const OptionCursor *cursor, Options *options,
                          Error *error) {
    if (table_kind(family)->most_weights > 0 && memchr(cursor->text.at, ',', cursor->text.length))
        return FAIL(error, "weights must be JSON, not %s; build an array with json_group_array",
                    argument_excerpt(&cursor->arguments[cursor->index]).chars);
    options->sense = sense_named(family, cursor->text);
    if (options->sense != SENSE_NONE ||
        catalogue_ordering(family, cursor->text, &options->ordering, &options->is_shuffled, error))
        return true;
    const Error unknown = *error;
    const char *advice = table_kind(family)->senses_advice;
    return advice && FAIL(error, "%s; or, for the best first, %s", unknown.message, advice);
}

/* The seed of a shuffle, or the target of `nearest`. */
static bool read_last_number(OptionCursor *cursor, Options *options, Error *error) {
    if (options->sense == SENSE_NEAREST) {
        if (cursor->form == FORM_NONE)
            return FAIL(error,
                        "the ordering nearest needs a target after it, as in 'nearest', 99.5");
        options->target = cursor->index;
        return next_option(cursor, error);
    }
    return !options->is_shuffled || cursor->form == FORM_NONE ||
           (argument_seed(&cursor->arguments[cursor->index], &options->seed, error) &&
            next_option(cursor, error));
}

bool options_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                  Options *options, Error *error) {
    OptionCursor cursor = {.arguments = arguments, .count = count, .buffer = buffer};
    *options = (Options){.ordering = family->orderings[0]};
    if (count == 0) { /* which is also how SQLite before 3.41.1 presents a RIGHT JOIN */
        const Phrase usage = phrase("%s; in a RIGHT JOIN, put the call in a subquery",
                                    table_signature(family).chars);
        return fail_argument_count(count, usage.chars, error);
    }
    if (count < family_required_parameters(family))
        return fail_argument_count(count, table_signature(family).chars, error);
    if (!parameters_read(family, arguments, count, buffer, &options->parameters, &cursor.index,
                         error))
        return false;
    cursor.index--;
    if (!next_option(&cursor, error) ||
        (table_kind(family)->most_weights > 0 && !read_lists(family, &cursor, options, error)))
        return false;
    const bool has_ordering = cursor.form == FORM_NAME && !is_quota(&cursor);
    if (has_ordering && !(read_ordering(family, &cursor, options, error) &&
                          next_option(&cursor, error) && read_last_number(&cursor, options, error)))
        return false;
    const bool lacks_seed = has_ordering && !options->is_shuffled && !options->target;
    return cursor.form == FORM_NONE ||
           FAIL(error, "unexpected argument %s%s; use %s",
                argument_excerpt(&arguments[cursor.index]).chars,
                reason_against(family, &cursor, has_ordering, lacks_seed),
                table_signature(family).chars);
}
