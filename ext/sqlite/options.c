#include "sqlite/options.h"

#include "families/catalogue.h"
#include "families/subsets/subsets.h"
#include "sqlite/table_kind.h"
#include "json/rules/catalogue.h"

static const char *const sense_names[] = {
    [SENSE_LOWEST] = "lowest",     [SENSE_HIGHEST] = "highest",   [SENSE_NEAREST] = "nearest",
    [SENSE_BALANCED] = "balanced", [SENSE_LIGHTEST] = "lightest", [SENSE_FEWEST] = "fewest"};

const char *sense_name(Sense sense) {
    return sense_names[sense];
}

static bool is_name(Text typed, const char *name) {
    return typed.length == strlen(name) && sqlite3_strnicmp(typed.at, name, (int)typed.length) == 0;
}

Sense sense_named(const Family *family, Text name) {
    const TableKind *kind = table_kind(family);
    for (size_t i = 0; i < LENGTH_OF(kind->senses); i++)
        if (kind->senses[i] != SENSE_NONE && is_name(name, sense_name(kind->senses[i])))
            return kind->senses[i];
    return SENSE_NONE;
}

bool names_sample(const Family *family, Text name) {
    return table_kind(family)->scope != SCOPE_NONE && is_name(name, "sample");
}

Phrase table_signature(const Family *family) {
    Phrase orderings = {""};
    for (const Ordering *const *each = family->orderings; *each; each++)
        orderings = phrase("%s'%s'|", orderings.chars, (*each)->name);
    if (table_kind(family)->scope != SCOPE_NONE)
        orderings = phrase("%s'any'|'sample' [, seed]|", orderings.chars);
    return phrase("%s(%s%s [, %s'shuffle' [, seed]%s] [, top(n)]%s)", family->table,
                  parameters_signature(family, family->k_rule).chars, table_kind(family)->lists,
                  orderings.chars, table_kind(family)->senses_signature,
                  table_kind(family)->senses_advice ? " [, effort(s)]" : "");
}

/* The argument under consideration. */
typedef struct OptionCursor {
    const Argument *arguments;
    int count;
    int index;
    Form form;
    Text text;
    const Rule *rule; /* if it is one, which has FORM_NAME */
    Buffer *buffer;
} OptionCursor;

static bool next_option(OptionCursor *cursor, Error *error) {
    cursor->form = FORM_NONE;
    const bool ok = ++cursor->index >= cursor->count ||
                    argument_form(&cursor->arguments[cursor->index], cursor->buffer, &cursor->form,
                                  &cursor->text, error);
    cursor->rule = ok && cursor->form == FORM_NAME ? rule_of_text(cursor->text) : NULL;
    return ok;
}

static Excerpt option_excerpt(const OptionCursor *cursor) {
    return argument_excerpt(&cursor->arguments[cursor->index]);
}

static const char *reason_against(const Family *family, const OptionCursor *cursor,
                                  const Options *options, bool after_ordering) {
    if (cursor->form == FORM_JSON)
        return table_kind(family)->most_weights > 0 ? " (the ordering comes last)"
                                                    : " (this table takes no weights)";
    if (cursor->rule)
        return " (this table takes no rules)";
    if (cursor->form == FORM_NUMBER && after_ordering)
        return options->is_shuffled || options->is_sampled || options->target ? ""
               : table_kind(family)->scope == SCOPE_NONE ? " (only shuffle takes a seed)"
                                                         : " (only shuffle and sample take a seed)";
    if (cursor->form == FORM_NUMBER && family == &subsets_family)
        return " (for subsets of one size, use ksubsets)";
    return "";
}

static bool note_weights(const TableKind *kind, const OptionCursor *cursor, Options *options,
                         Error *error) {
    if (options->weight_count == 1 && kind->most_weights == 1)
        return FAIL(error, "groups are balanced by one list of weights, but %s is a second",
                    option_excerpt(cursor).chars);
    if (options->weight_count == MAX_WEIGHT_LISTS)
        return REFUSE(error, "%s exceeds the limit of %d lists of weights",
                      option_excerpt(cursor).chars, MAX_WEIGHT_LISTS);
    options->weights[options->weight_count++] = (uint8_t)cursor->index;
    return true;
}

static bool note_rule(const TableKind *kind, const OptionCursor *cursor, Options *options,
                      Error *error) {
    if (!cursor->rule->lower[kind->scope])
        return FAIL(error, "unexpected argument %s: %s %s", option_excerpt(cursor).chars,
                    cursor->rule->name, cursor->rule->purpose);
    if (options->rule_count == MAX_RULES)
        return REFUSE(error, "%s exceeds the limit of %d rules", option_excerpt(cursor).chars,
                      MAX_RULES);
    options->rules[options->rule_count++] = (uint8_t)cursor->index;
    return true;
}

static bool read_top(const OptionCursor *cursor, Options *options, Error *error) {
    RuleCall call = {.rule = &top_rule};
    int64_t top = 0;
    if (options->has_top)
        return FAIL(error, "a call takes top once, but %s is a second",
                    option_excerpt(cursor).chars);
    options->has_top = rule_scan(&call, cursor->text, error);
    options->top = options->has_top && list_whole_number(&call.arguments, 0, &top) ? (uint64_t)top
                                                                                   : UINT64_MAX;
    list_free(&call.arguments);
    return options->has_top;
}

static bool read_effort(const OptionCursor *cursor, Options *options, Error *error) {
    RuleCall call = {.rule = &effort_rule};
    Numeral seconds;
    if (options->has_effort)
        return FAIL(error, "a call takes effort once, but %s is a second",
                    option_excerpt(cursor).chars);
    options->has_effort =
        rule_scan(&call, cursor->text, error) && list_numeral(&call.arguments, 0, &seconds);
    options->effort = options->has_effort ? numeral_to_double(&seconds) : 0;
    list_free(&call.arguments);
    return options->has_effort;
}

static bool check_effort(const Family *family, const Options *options, Error *error) {
    const char *advice = table_kind(family)->senses_advice;
    return !options->has_effort || options->sense != SENSE_NONE ||
           FAIL(error, "effort goes with a best-first ordering%s%s",
                advice ? "; name one in the call: " : ", which this table lacks",
                advice ? advice : "");
}

/* Stops at the first argument that is none of these. */
static bool read_lists(const Family *family, OptionCursor *cursor, bool takes_weights,
                       Options *options, Error *error) {
    const TableKind *kind = table_kind(family);
    bool ok = true;
    while (ok) {
        if (cursor->form == FORM_JSON && takes_weights && kind->most_weights > 0)
            ok = note_weights(kind, cursor, options, error);
        else if (cursor->rule == &top_rule)
            ok = read_top(cursor, options, error);
        else if (cursor->rule == &effort_rule)
            ok = read_effort(cursor, options, error);
        else if (cursor->rule && kind->scope != SCOPE_NONE)
            ok = note_rule(kind, cursor, options, error);
        else
            break;
        ok = ok && next_option(cursor, error);
    }
    return ok;
}

static bool read_ordering(const Family *family, const OptionCursor *cursor, Options *options,
                          Error *error) {
    if (table_kind(family)->most_weights > 0 && memchr(cursor->text.at, ',', cursor->text.length))
        return FAIL(error, "weights must be JSON, not %s; build an array with json_group_array",
                    argument_excerpt(&cursor->arguments[cursor->index]).chars);
    options->sense = sense_named(family, cursor->text);
    options->is_any = table_kind(family)->scope != SCOPE_NONE && is_name(cursor->text, "any");
    options->is_sampled = names_sample(family, cursor->text);
    if (options->sense != SENSE_NONE || options->is_any || options->is_sampled ||
        catalogue_ordering(family, cursor->text, &options->ordering, &options->is_shuffled, error))
        return true;
    const Error unknown = *error;
    const char *advice = table_kind(family)->senses_advice;
    return advice && FAIL(error, "%s; or, for the best first, %s", unknown.message, advice);
}

/* The seed of a shuffle or a sample, or the target of `nearest`. */
static bool read_last_number(OptionCursor *cursor, Options *options, Error *error) {
    if (options->sense == SENSE_NEAREST) {
        if (cursor->form == FORM_NONE || cursor->rule)
            return FAIL(error,
                        "the ordering nearest needs a target after it, as in 'nearest', 99.5");
        options->target = cursor->index;
        return next_option(cursor, error);
    }
    return !(options->is_shuffled || options->is_sampled) || cursor->form == FORM_NONE ||
           cursor->rule ||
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
    if (!next_option(&cursor, error) || !read_lists(family, &cursor, true, options, error))
        return false;
    const bool has_ordering = cursor.form == FORM_NAME && !cursor.rule;
    if (has_ordering &&
        !(read_ordering(family, &cursor, options, error) && next_option(&cursor, error) &&
          read_last_number(&cursor, options, error) &&
          read_lists(family, &cursor, false, options, error)))
        return false;
    if (cursor.form == FORM_NONE)
        return check_effort(family, options, error);
    return FAIL(
        error, "unexpected argument %s%s; use %s", argument_excerpt(&arguments[cursor.index]).chars,
        reason_against(family, &cursor, options, has_ordering), table_signature(family).chars);
}

static bool limits_rows(const Rule *rule) {
    return rule == &top_rule || rule == &effort_rule || rule == &sharing_at_most_rule;
}

bool options_read_counted(const Family *family, const Argument *arguments, int count,
                          int most_weights, const char *signature, Buffer *buffer, Options *options,
                          Error *error) {
    const TableKind *kind = table_kind(family);
    OptionCursor cursor = {.arguments = arguments, .count = count, .buffer = buffer};
    *options = (Options){.ordering = family->orderings[0]};
    if (!parameters_read(family, arguments, count, buffer, &options->parameters, &cursor.index,
                         error))
        return false;
    for (cursor.index--; next_option(&cursor, error);) {
        const bool is_weights = cursor.form == FORM_JSON && options->weight_count < most_weights;
        if (cursor.form == FORM_NONE)
            return true;
        if (cursor.rule && limits_rows(cursor.rule))
            return FAIL(error, "%s chooses among the rows of %s, and has no meaning in a count",
                        cursor.rule->name, family->table);
        if (!is_weights && !cursor.rule)
            return FAIL(error, "unexpected argument %s; use %s", option_excerpt(&cursor).chars,
                        signature);
        if (!(is_weights ? note_weights : note_rule)(kind, &cursor, options, error))
            return false;
    }
    return false;
}
