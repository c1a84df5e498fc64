#include "sqlite/functions/quota_functions.h"

#include "sqlite/interrupt.h"
#include "sqlite/result.h"
#include "json/quota_text.h"

/* Valid JSON, or the digits of a whole number. */
static bool argument_json(const Argument *argument, const char *what, const char *expected,
                          Buffer *buffer, Watch *watch, Text *json, Problem *problem) {
    Form form = FORM_NONE;
    if (!argument_form(argument, buffer, &form, json, problem))
        return false;
    if (form == FORM_NAME)
        return FAIL(problem, "%s must be %s, not %s", what, expected,
                    argument_excerpt(argument).chars);
    JsonList list = {.watch = watch};
    Number number = {0};
    const bool ok = form == FORM_JSON ? list_scan(&list, *json, problem)
                                      : argument_number(argument, what, &number, problem) &&
                                            RESERVE(*buffer, number_digits_room(&number), problem);
    if (ok && form != FORM_JSON)
        *json = (Text){buffer->at, number_to_digits(&number, buffer->at)};
    list_free(&list);
    number_free(&number);
    return ok;
}

static bool write_quota(Call *call, QuotaKind kind, Watch *watch, Problem *problem) {
    Buffer *buffers = call->cache->buffers;
    Text bound;
    Text labels;
    if (!argument_json(&call->arguments[0], "the bound", "a whole number or a JSON object",
                       &buffers[0], watch, &bound, problem))
        return false;
    if (text_starts_with(bound, "["))
        return FAIL(
            problem,
            "the bound must be a whole number or a JSON object, not %s; the labels come second",
            text_excerpt(bound).chars);
    Buffer buffer = {0};
    Text quota;
    const bool ok =
        argument_json(&call->arguments[1], "the labels", "JSON, such as json_group_array makes",
                      &buffers[1], watch, &labels, problem) &&
        quota_write(kind, bound, labels, &buffer, &quota, problem);
    if (ok)
        result_text(call->context, quota);
    RELEASE(buffer);
    return ok;
}

static bool run_quota(Call *call, QuotaKind kind, Problem *problem) {
    Sentry sentry;
    sentry_open(&sentry, sqlite3_context_db_handle(call->context));
    const bool ok = write_quota(call, kind, &sentry.watch, problem);
    sentry_close(&sentry);
    return ok;
}

bool run_exactly(Call *call, Problem *problem) {
    return run_quota(call, QUOTA_EXACTLY, problem);
}

bool run_at_least(Call *call, Problem *problem) {
    return run_quota(call, QUOTA_AT_LEAST, problem);
}

bool run_at_most(Call *call, Problem *problem) {
    return run_quota(call, QUOTA_AT_MOST, problem);
}
