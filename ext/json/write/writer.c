/* Every entry is written with a comma before it, and the first comma becomes the opening bracket.
 * So the text of a prefix never depends on what follows. */
#include "json/write/writer.h"

#include "core/limits.h"
#include "json/write/block_writer.h"
#include "json/write/put.h"

#include <string.h>

enum {
    NUMBER_ROOM = 11,             /* a comma and ten digits */
    SLACK = 2 * ITEM_OVERREAD,    /* brackets, terminator and fixed-size copies that run over */
    RESERVED_IN_ADVANCE = 1 << 20 /* at most */
};

static ALWAYS_INLINE char *put_entry(char *out, Domain *domain, int position, Element element,
                                     EntryStyle style) {
    const Source *source = style == ENTRY_ANY ? domain_source(domain, position) : &domain->source;
    if (style != ENTRY_ANY || !domain_is_named(domain))
        return put_element(out, source, element, style);
    char *colon = put_item(out, &domain->source.items, 2 * position, false);
    out = put_element(colon, source, element, style);
    *colon = ':';
    return out;
}

/* Writes positions from..to-1 and returns where they end. */
static ALWAYS_INLINE char *put_entries(Writer *writer, const Element *elements, char *out, int from,
                                       int to, EntryStyle style) {
    Domain *domain = writer->domain;
    const char *text = writer->text.at;
    uint32_t *starts = writer->starts.at;
    for (ptrdiff_t i = from; i < to; i++) {
        out = put_entry(out, domain, (int)i, elements[i], style);
        starts[i + 1] = (uint32_t)(out - text);
    }
    return out;
}

static ALWAYS_INLINE void patch_list(Writer *writer, const Object *object, Change stale,
                                     EntryStyle style) {
    const bool is_named = style == ENTRY_ANY && domain_is_named(writer->domain);
    const int size = object->size;
    char *text = writer->text.at;
    int from = LESSER(stale.from, size);
    char *out = text + writer->starts.at[from];
    if (from < stale.to && stale.to < size) {
        /* If the new entries end where the old ones did, the rest is already right, but for the
         * few bytes that the last copy ran over. */
        char *rest = text + writer->starts.at[stale.to];
        char overrun[ITEM_OVERREAD];
        const size_t overrun_size = style == ENTRY_SMALL_NUMBER ? 2 : sizeof overrun;
        memcpy(overrun, rest, overrun_size);
        out = put_entries(writer, object->at, out, from, stale.to, style);
        if (out == rest) {
            memcpy(rest, overrun, overrun_size);
            text[0] = is_named ? '{' : '[';
            return;
        }
        from = stale.to;
    }
    close_text(text, put_entries(writer, object->at, out, from, size, style), is_named);
}

static void patch_small_numbers(Writer *writer, const Object *object, Change stale) {
    patch_list(writer, object, stale, ENTRY_SMALL_NUMBER);
}

static void patch_short_items(Writer *writer, const Object *object, Change stale) {
    patch_list(writer, object, stale, ENTRY_SHORT_ITEM);
}

static void patch_any_entries(Writer *writer, const Object *object, Change stale) {
    patch_list(writer, object, stale, ENTRY_ANY);
}

/* A descending list often ends in a long run, as change does in pennies. That is written by the
 * word, and without noting where its entries start. */
static void patch_small_descending(Writer *writer, const Object *object, Change stale) {
    enum { LONG_RUN = 8, STORE = 16 };
    const int size = object->size;
    const Element *at = object->at;
    stale.from = LESSER(stale.from, writer->known_starts);
    stale.to = TO_END;
    writer->known_starts = size;
    if (size - stale.from <= LONG_RUN || at[size - LONG_RUN] != at[size - 1] || at[size - 1] > 9) {
        patch_list(writer, object, stale, ENTRY_SMALL_NUMBER);
        return;
    }
    const Element last = at[size - 1];
    char *text = writer->text.at;
    char *out = text + writer->starts.at[stale.from];
    int i = stale.from;
    for (; at[i] != last; writer->starts.at[++i] = (uint32_t)(out - text))
        out = put_small_number(out, at[i]);
    writer->known_starts = i;
    char pattern[STORE];
    for (int j = 0; j < STORE; j += 2)
        memcpy(pattern + j, small_numbers[last].text, 2);
    char *end = out + 2 * (ptrdiff_t)(size - i);
    for (; out < end; out += STORE)
        memcpy(out, pattern, STORE);
    close_text(text, end, false);
}

static EntryStyle entry_style(const Domain *domain) {
    const Source *source = &domain->source;
    if (domain->is_numbered && domain->largest < SMALL_NUMBERS)
        return ENTRY_SMALL_NUMBER;
    const bool is_short = source->has_items && source->items.longest_item < ITEM_OVERREAD;
    return is_short && domain->kind != SOURCE_AXES ? ENTRY_SHORT_ITEM : ENTRY_ANY;
}

static Patch *choose_patch(const Domain *domain, const Space *space) {
    const Runs parts = space->shape.parts;
    const Element largest_part =
        parts.at && parts.count > 0 ? parts.at[parts.count - 1].value : parts.count;
    const bool has_small_parts =
        space->family->features & FEATURE_PARTS && largest_part < SMALL_NUMBERS;
    const EntryStyle style = has_small_parts ? ENTRY_SMALL_NUMBER : entry_style(domain);
    if (space->family->layout == LAYOUT_BLOCKS)
        return block_patch(style);
    if (style == ENTRY_SMALL_NUMBER)
        return space->family->layout == LAYOUT_DESCENDING && space->shape.k == NO_K
                   ? patch_small_descending
                   : patch_small_numbers;
    return style == ENTRY_SHORT_ITEM ? patch_short_items : patch_any_entries;
}

/* ---- Room ---- */

/* The bytes that one position takes with this element; or, for element 0, with the longest. */
static uint64_t entry_room(const Writer *writer, int position, Element element) {
    const Source *source = domain_source(writer->domain, position);
    uint64_t room = writer->has_blocks ? 2 : 0;
    if (domain_is_named(writer->domain))
        room += list_json(&writer->domain->source.items, 2 * position).length + 1;
    if (!source->has_items)
        return room + NUMBER_ROOM;
    return room + 1 +
           (element ? list_json(&source->items, element - 1).length : source->items.longest_item);
}

static bool check_length(uint64_t length, size_t max_length, Error *error) {
    if (length > max_length)
        return FAIL_AS(ERROR_TOO_LONG, error,
                       "a result of %.0f bytes is too big: SQLITE_LIMIT_LENGTH is %zu",
                       (double)length, max_length);
    if (length > MAX_OBJECT_BYTES)
        return REFUSE(error, "a result of %.0f bytes exceeds the limit of %d MiB", (double)length,
                      MAX_OBJECT_BYTES >> 20);
    return true;
}

bool writer_measure_and_patch(Writer *writer, const Object *object, Change stale, Error *error) {
    uint64_t room = 0;
    for (int i = 0; i < object->size; i++)
        room += entry_room(
            writer, i, writer->has_blocks ? item_element(writer->domain, i + 1) : object->at[i]);
    const uint64_t margin = (uint64_t)object->size * NUMBER_ROOM; /* `room` is generous */
    if (!check_length(room - LESSER(room, margin), writer->max_length, error) ||
        !RESERVE(writer->text, room + SLACK, error))
        return false;
    writer->patch(writer, object, stale);
    return check_length(strlen(writer->text.at), writer->max_length, error);
}

bool writer_open(Writer *writer, Domain *domain, const Space *space, size_t max_length,
                 Error *error) {
    const int longest = GREATER(space->longest, 0);
    const bool has_axes = domain->kind == SOURCE_AXES;
    writer->domain = domain;
    writer->max_length = max_length;
    writer->has_blocks = space->family->layout == LAYOUT_BLOCKS;
    writer->patch = choose_patch(domain, space);
    writer->known_starts = 0;

    uint64_t room = has_axes ? 0 : (uint64_t)longest * entry_room(writer, 0, 0);
    for (int i = 0; has_axes && i < longest; i++)
        room += entry_room(writer, i, 0);
    writer->measures_each = room > RESERVED_IN_ADVANCE || room + 2 > max_length;
    if (!RESERVE(writer->text, (writer->measures_each ? 0 : room) + SLACK, error) ||
        !RESERVE(writer->starts, longest, error) ||
        (writer->has_blocks && !block_writer_open(writer, longest, error)))
        return false;
    writer->starts.at[0] = 0;
    return true;
}

Text writer_entry(const Writer *writer, int index) {
    ASSERT(index >= 0 && (size_t)index + 1 < writer->starts.capacity);
    const uint32_t *starts = writer->starts.at + index;
    return (Text){writer->text.at + starts[0] + 1, starts[1] - starts[0] - 1};
}

bool write_numbers(Buffer *buffer, const Element *numbers, int count, Error *error) {
    if (!RESERVE(*buffer, count * NUMBER_ROOM + SLACK, error))
        return false;
    char *out = buffer->at + (count == 0);
    for (int i = 0; i < count; i++)
        out = put_number(out, numbers[i]);
    buffer->at[0] = '[';
    memcpy(out, "]", 2);
    return true;
}

bool write_bits(Buffer *buffer, Element n, const Object *subset, size_t max_length, Text *bits,
                Error *error) {
    if (!check_length((uint64_t)n, max_length, error) || !RESERVE(*buffer, n, error))
        return false;
    memset(buffer->at, '0', (size_t)n);
    for (int i = 0; i < subset->size; i++)
        buffer->at[subset->at[i] - 1] = '1';
    *bits = (Text){buffer->at, (size_t)n};
    return true;
}

void writer_free(Writer *writer) {
    RELEASE(writer->text);
    RELEASE(writer->starts);
    RELEASE(writer->links);
    RELEASE(writer->member_starts);
}
