#include "sqlite/functions/quota_functions.h"

#include "sqlite/connection_poll.h"
#include "sqlite/result.h"
#include "json/read/quota_text.h"

/* Valid JSON, or the digits of a whole number. */
static bool argument_json(const Argument *argument, const char *what, const char *expected,
                          Buffer *buffer, InterruptPoll *poll, Text *json, Error *error) {
    Form form = FORM_NONE;
    if (!argument_form(argument, buffer, &form, json, error))
        return false;
    if (form == FORM_NAME)
        return FAIL(error, "%s must be %s, not %s", what, expected,
                    argument_excerpt(argument).chars);
    JsonList list = {.poll = poll};
    Number number = {0};
    const bool ok = form == FORM_JSON ? list_scan(&list, *json, error)
                                      : argument_number(argument, what, &number, error) &&
                                            RESERVE(*buffer, number_digits_room(&number), error);
    if (ok && form != FORM_JSON)
        *json = (Text){buffer->at, number_to_digits(&number, buffer->at)};
    list_free(&list);
    number_free(&number);
    return ok;
}

static bool write_quota(Call *call, QuotaKind kind, InterruptPoll *poll, Error *error) {
    Buffer *buffers = call->cache->buffers;
    Text bound;
    Text labels;
    if (!argument_json(&call->arguments[0], "the bound", "a whole number or a JSON object",
                       &buffers[0], poll, &bound, error))
        return false;
    if (text_starts_with(bound, "["))
        return FAIL(
            error,
            "the bound must be a whole number or a JSON object, not %s; the labels come second",
            text_excerpt(bound).chars);
    Buffer buffer = {0};
    Text quota;
    const bool ok =
        argument_json(&call->arguments[1], "the labels", "JSON, such as json_group_array makes",
                      &buffers[1], poll, &labels, error) &&
        quota_write(kind, bound, labels, &buffer, &quota, error);
    if (ok)
        result_text(call->context, quota);
    RELEASE(buffer);
    return ok;
}

static bool run_quota(Call *call, QuotaKind kind, Error *error) {
    ConnectionPoll connection_poll;
    connection_poll_open(&connection_poll, sqlite3_context_db_handle(call->context));
    const bool ok = write_quota(call, kind, &connection_poll.poll, error);
    connection_poll_close(&connection_poll);
    return ok;
}

bool run_exactly(Call *call, Error *error) {
    return run_quota(call, QUOTA_EXACTLY, error);
}

bool run_at_least(Call *call, Error *error) {
    return run_quota(call, QUOTA_AT_LEAST, error);
}

bool run_at_most(Call *call, Error *error) {
    return run_quota(call, QUOTA_AT_MOST, error);
}
