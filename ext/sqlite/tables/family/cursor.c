#include "sqlite/tables/family/cursor.h"

#include "sqlite/result.h"
#include "sqlite/tables/family/target.h"
#include "json/quota_reader.h"
#include "json/quota_text.h"

static const Argument *kept_argument(const Cursor *cursor, int index) {
    return &cursor->later_arguments[index - 1].value;
}

bool cursor_first_weights(Cursor *cursor, const char *user, Problem *problem) {
    if (cursor->has_weights)
        return true;
    cursor->has_weights = read_weights(&cursor->weight_reader, &cursor->listing.domain, NULL,
                                       &cursor->goal.measures.at[0].weights, problem);
    if (cursor->has_weights || problem->kind != PROBLEM_INPUT)
        return cursor->has_weights;
    const Problem cause = *problem;
    return FAIL(problem, "%s needs weights, but %s", user, cause.message);
}

static bool has_groups(const Cursor *cursor) {
    return family_has_spread(cursor_table(cursor)->family);
}

bool cursor_weights(Cursor *cursor, int measure, Problem *problem) {
    if (measure >= cursor->goal.measure_count)
        return FAIL(problem, "%s needs %d lists of weights, but the call has %d",
                    total_name(measure).chars, measure + 1, cursor->options.weight_count);
    return cursor->has_weights ||
           cursor_first_weights(cursor, has_groups(cursor) ? "spread" : "total", problem);
}

static bool read_all_weights(Cursor *cursor, Problem *problem) {
    const Options *options = &cursor->options;
    for (int i = 0; i < options->weight_count; i++) {
        Text json;
        if (argument_text(kept_argument(cursor, options->weights[i]), &cursor->buffer, &json,
                          problem) &&
            read_weights(&cursor->weight_reader, &cursor->listing.domain, &json,
                         &cursor->goal.measures.at[i].weights, problem))
            continue;
        if (options->weight_count > 1)
            problem_add_context(problem,
                                phrase("list %d, for %s", i + 1, total_name(i).chars).chars);
        return false;
    }
    cursor->has_weights = options->weight_count > 0;
    return true;
}

static bool read_all_quotas(Cursor *cursor, Problem *problem) {
    const Options *options = &cursor->options;
    Quotas *quotas = &cursor->goal.quotas;
    if (!quotas_open(quotas, &cursor->listing.space.shape, problem))
        return false;
    for (int i = 0; i < options->quota_count; i++) {
        Text text;
        if (!argument_text(kept_argument(cursor, options->quotas[i]), &cursor->buffer, &text,
                           problem))
            return false;
        if (!read_quota(&cursor->listing.domain, text, quotas, problem)) {
            problem_add_context(problem,
                                phrase("quota %d, %s", i + 1, quota_name(quota_kind(text))).chars);
            return false;
        }
    }
    return quotas_close(quotas, problem);
}

static bool open_goal(Cursor *cursor, Problem *problem) {
    const Options *options = &cursor->options;
    const Space *space = &cursor->listing.space;
    const int measures = GREATER(options->weight_count, table_has_total(space->family));
    return goal_open(&cursor->goal, space, measures, problem) &&
           read_all_weights(cursor, problem) &&
           (options->quota_count == 0 || read_all_quotas(cursor, problem));
}

/* How many arguments are as they were, taking it that the source is. */
static int count_same_arguments(const Cursor *cursor, const Argument *arguments, int count) {
    int same = count > 0 && count == cursor->argument_count;
    while (same > 0 && same < count && argument_same(kept_argument(cursor, same), &arguments[same]))
        same++;
    return same;
}

static bool take_options(Cursor *cursor, const Argument *arguments, int count, Problem *problem) {
    Argument kept[MAX_SLOTS]; /* the options may borrow from them */
    kept[0] = arguments[0];
    for (int i = 1; i < count; i++) {
        if (!argument_keep(&cursor->later_arguments[i - 1], &arguments[i], problem))
            return false;
        kept[i] = cursor->later_arguments[i - 1].value;
    }
    return options_read(cursor_table(cursor)->family, kept, count, &cursor->buffer,
                        &cursor->options, problem);
}

bool cursor_take_arguments(Cursor *cursor, const Argument *arguments, int count, Problem *problem) {
    const Table *table = cursor_table(cursor);
    const Family *family = table->family;
    Listing *listing = &cursor->listing;
    const int same = count_same_arguments(cursor, arguments, count);
    const bool has_same_source = count > 0 && listing_has_source(listing, family, &arguments[0]);
    if (same == count && has_same_source)
        return true;
    /* Tables of sums serve any target. */
    const bool has_same_goal = has_same_source && same > 0 && same == cursor->options.target;
    const Options *options = &cursor->options;
    const bool ok =
        ((same > 0 && same == count) || take_options(cursor, arguments, count, problem)) &&
        (!options->target || read_target(kept_argument(cursor, options->target), &cursor->target,
                                         &cursor->order.target, problem)) &&
        (has_same_goal ||
         (listing_load(listing, family, &arguments[0], problem) &&
          listing_open(listing, family, options->ordering, &options->parameters, problem) &&
          listing_hold(listing, table->db, problem) && open_goal(cursor, problem)));
    cursor->argument_count = ok ? count : 0;
    cursor->first_entry_column = COLUMN_E1 - (MAX_SLOTS - table->slots);
    cursor->element_columns = listing->writer.has_blocks ? 0 : ENTRY_COLUMNS;
    return ok;
}

bool fail_unplanned_order(const Cursor *cursor, const char *cause, Problem *problem) {
    const char *name = aim_name(cursor->options.aim);
    return FAIL(problem,
                "%s would break up the ordering %s, which SQLite could not see in time; write '%s' "
                "in the call itself, not as a parameter or an expression",
                cause, name, name);
}

/* The search knows which pick overflowed, but not its name. */
static NEVER_INLINE int report_problem(Cursor *cursor, const Problem *problem) {
    Overflow *overflow = &cursor->goal.overflow;
    Problem named = *problem;
    if (overflow->element > 0)
        problem_describe(&named, problem->kind, "%s in %s, on adding item %s", problem->message,
                         has_groups(cursor) ? "a group's total"
                                            : total_name(overflow->measure).chars,
                         source_excerpt(domain_source(&cursor->listing.domain, overflow->position),
                                        overflow->element)
                             .chars);
    overflow->element = 0;
    return table_problem(cursor->base.pVtab, cursor_table(cursor)->family->table, &named);
}

int cursor_status(Cursor *cursor, bool ok, const Problem *problem) {
    return ok ? SQLITE_OK : report_problem(cursor, problem);
}

void cursor_free(Cursor *cursor) {
    sentry_close(&cursor->sentry);
    walk_free(&cursor->walk);
    listing_free(&cursor->listing);
    for (size_t i = 0; i < LENGTH_OF(cursor->later_arguments); i++)
        RELEASE(cursor->later_arguments[i].memory);
    chooser_free(&cursor->chooser);
    goal_free(&cursor->goal);
    scales_free(&cursor->scales);
    RELEASE(cursor->target);
    weight_reader_free(&cursor->weight_reader);
    entries_free(&cursor->entries);
    RELEASE(cursor->buffer);
    number_free(&cursor->number);
    memory_free(cursor);
}
