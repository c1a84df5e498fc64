#include "json/read/quota_text.h"

#include <string.h>

const char *quota_name(QuotaKind kind) {
    static const char *const names[] = {
        [QUOTA_EXACTLY] = "exactly", [QUOTA_AT_LEAST] = "at_least", [QUOTA_AT_MOST] = "at_most"};
    return names[kind];
}

bool quota_write(QuotaKind kind, Text bound, Text labels, Buffer *buffer, Text *text,
                 Error *error) {
    const Text parts[] = {text_of(quota_name(kind)), {"[", 1}, bound, {",", 1}, labels, {"]", 1}};
    size_t length = 0;
    for (size_t i = 0; i < LENGTH_OF(parts); i++) {
        if (!RESERVE(*buffer, length + parts[i].length, error))
            return false;
        memcpy(buffer->at + length, parts[i].at, parts[i].length);
        length += parts[i].length;
    }
    *text = (Text){buffer->at, length};
    return true;
}

QuotaKind quota_kind(Text text) {
    for (QuotaKind kind = QUOTA_EXACTLY; kind < NOT_A_QUOTA; kind++) {
        const size_t length = strlen(quota_name(kind));
        if (text.length > length && text.at[length] == '[' &&
            text_starts_with(text, quota_name(kind)))
            return kind;
    }
    return NOT_A_QUOTA;
}

bool quota_scan(Text text, JsonList *arguments, Error *error) {
    size_t skipped = 0;
    while (text.at[skipped] != '[')
        skipped++;
    return list_scan(arguments, text_after(text, skipped), error) &&
           (arguments->count == 2 ||
            FAIL(error, "'%s' is not a whole quota", text_excerpt(text).chars));
}
