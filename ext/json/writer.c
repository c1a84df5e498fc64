/* Every entry is written with a comma before it, and the first comma becomes the opening bracket.
 * So the text of a prefix never depends on what follows. */
#include "json/writer.h"

#include "core/limits.h"

#include <string.h>

enum {
    NUMBER_ROOM = 11,             /* a comma and ten digits */
    SLACK = 2 * ITEM_OVERREAD,    /* brackets, terminator and fixed-size copies that run over */
    RESERVED_IN_ADVANCE = 1 << 20 /* at most */
};

/* ",0" to ",999", four bytes each. */
#define TEN(prefix)                                                                                \
    prefix "0", prefix "1", prefix "2", prefix "3", prefix "4", prefix "5", prefix "6",            \
        prefix "7", prefix "8", prefix "9"
#define NINETY(prefix)                                                                             \
    TEN(prefix "1"), TEN(prefix "2"), TEN(prefix "3"), TEN(prefix "4"), TEN(prefix "5"),           \
        TEN(prefix "6"), TEN(prefix "7"), TEN(prefix "8"), TEN(prefix "9")
#define HUNDRED(prefix) TEN(prefix "0"), NINETY(prefix)
static const char small_numbers[1000][8] = {
    TEN(","),      NINETY(","),   HUNDRED(",1"), HUNDRED(",2"), HUNDRED(",3"), HUNDRED(",4"),
    HUNDRED(",5"), HUNDRED(",6"), HUNDRED(",7"), HUNDRED(",8"), HUNDRED(",9"),
};

static char *put_large_number(char *out, Element number) {
    size_t digits = 0;
    for (Element rest = number; rest > 0; rest /= 10)
        digits++;
    out[0] = ',';
    for (size_t i = digits; i > 0; i--, number /= 10)
        out[i] = (char)('0' + number % 10);
    return out + 1 + digits;
}

static inline char *put_number(char *out, Element number) {
    if (number >= (Element)LENGTH_OF(small_numbers))
        return put_large_number(out, number);
    memcpy(out, small_numbers[number], 4);
    return out + 2 + (number >= 10) + (number >= 100);
}

static inline char *put_item(char *out, const JsonList *list, int index, bool is_short) {
    const Text json = list_json(list, index);
    if (is_short || json.length < ITEM_OVERREAD)
        memcpy(out, json.at - 1, ITEM_OVERREAD);
    else
        memcpy(out, json.at - 1, json.length + 1);
    return out + json.length + 1;
}

static inline char *put_element(char *out, const Source *source, Element element) {
    return source->has_items ? put_item(out, &source->items, element - 1, false)
                             : put_number(out, element);
}

static ALWAYS_INLINE char *put_entry(char *out, Domain *domain, int position, Element element,
                                     WriterStyle style) {
    if (style == WRITER_NUMBERS)
        return put_number(out, element);
    if (style == WRITER_SHORT_ITEMS)
        return put_item(out, &domain->source.items, element - 1, true);
    if (!domain_is_named(domain))
        return put_element(out, domain_source(domain, position), element);
    char *colon = put_item(out, &domain->source.items, 2 * position, false);
    out = put_element(colon, domain_source(domain, position), element);
    *colon = ':';
    return out;
}

/* Writes positions from..to-1 and returns where they end. */
static ALWAYS_INLINE char *put_entries(Writer *writer, const Element *elements, char *out, int from,
                                       int to, WriterStyle style) {
    Domain *domain = writer->domain;
    const char *text = writer->text.at;
    uint32_t *starts = writer->starts.at;
    for (int i = from; i < to; i++) {
        out = put_entry(out, domain, i, elements[i], style);
        starts[i + 1] = (uint32_t)(out - text);
    }
    return out;
}

static inline void close_text(Writer *writer, char *out, bool is_named) {
    out += out == writer->text.at;
    memcpy(out, is_named ? "}" : "]", 2);
    writer->text.at[0] = is_named ? '{' : '[';
    writer->length = (size_t)(out + 1 - writer->text.at);
}

static ALWAYS_INLINE void patch(Writer *writer, const Object *object, Change stale,
                                WriterStyle style) {
    const bool is_named = style == WRITER_GENERAL && domain_is_named(writer->domain);
    char *text = writer->text.at;
    int from = LESSER(stale.from, object->size);
    char *out = text + writer->starts.at[from];
    if (stale.to < object->size) {
        /* If the new entries end where the old ones did, the rest is already right, but for the
         * few bytes that the last copy ran over. */
        char *rest = text + writer->starts.at[stale.to];
        char overrun[ITEM_OVERREAD];
        const size_t overrun_size = style == WRITER_NUMBERS ? 2 : sizeof overrun;
        memcpy(overrun, rest, overrun_size);
        out = put_entries(writer, object->at, out, from, stale.to, style);
        if (out == rest) {
            memcpy(rest, overrun, overrun_size);
            text[0] = is_named ? '{' : '[';
            return;
        }
        from = stale.to;
    }
    close_text(writer, put_entries(writer, object->at, out, from, object->size, style), is_named);
}

/* Chains each element to the next in its block, then follows the chains. */
static void write_blocks(Writer *writer, const Object *partition) {
    const Source *source = &writer->domain->source;
    const int n = partition->size;
    Element *next = writer->links.at;
    Element *first = next + n + 1;
    memset(first, 0, ((size_t)n + 2) * sizeof *first);
    for (Element element = n; element >= 1; element--) {
        next[element] = first[partition->at[element - 1]];
        first[partition->at[element - 1]] = element;
    }
    char *text = writer->text.at;
    char *out = text;
    for (int block = 1; first[block]; block++) {
        *out++ = ',';
        char *bracket = out;
        for (Element element = first[block]; element; element = next[element])
            out = put_element(out, source, element);
        *bracket = '[';
        *out++ = ']';
        writer->starts.at[block] = (uint32_t)(out - text);
    }
    close_text(writer, out, false);
}

/* ---- Room ---- */

/* The bytes that one position takes with this element; or, for element 0, with the longest. */
static uint64_t entry_room(const Writer *writer, int position, Element element) {
    const Source *source = domain_source(writer->domain, position);
    uint64_t room = writer->style == WRITER_BLOCKS ? 2 : 0;
    if (domain_is_named(writer->domain))
        room += list_json(&writer->domain->source.items, 2 * position).length + 1;
    if (!source->has_items)
        return room + NUMBER_ROOM;
    return room + 1 +
           (element ? list_json(&source->items, element - 1).length : source->items.longest_item);
}

static bool check_length(uint64_t length, size_t max_length, Problem *problem) {
    if (length > max_length)
        return FAIL_AS(PROBLEM_TOO_LONG, problem,
                       "a result of %.0f bytes is too big: SQLITE_LIMIT_LENGTH is %zu",
                       (double)length, max_length);
    if (length > MAX_OBJECT_BYTES)
        return REFUSE(problem, "a result of %.0f bytes exceeds the limit of %d MiB", (double)length,
                      MAX_OBJECT_BYTES >> 20);
    return true;
}

static bool reserve_for(Writer *writer, const Object *object, Problem *problem) {
    const bool is_blocks = writer->style == WRITER_BLOCKS;
    uint64_t room = 0;
    for (int i = 0; i < object->size; i++)
        room += entry_room(writer, i, is_blocks ? i + 1 : object->at[i]);
    const uint64_t margin = (uint64_t)object->size * NUMBER_ROOM; /* `room` is generous */
    return check_length(room - LESSER(room, margin), writer->max_length, problem) &&
           RESERVE(writer->text, room + SLACK, problem);
}

bool writer_open(Writer *writer, Domain *domain, const Space *space, size_t max_length,
                 Problem *problem) {
    const Source *source = &domain->source;
    const int longest = GREATER(space->longest, 0);
    const bool has_axes = domain->kind == SOURCE_AXES;
    writer->domain = domain;
    writer->max_length = max_length;
    if (space->family->layout == LAYOUT_BLOCKS)
        writer->style = WRITER_BLOCKS;
    else if (!source->has_items)
        writer->style = WRITER_NUMBERS;
    else if (!has_axes && source->items.longest_item < ITEM_OVERREAD)
        writer->style = WRITER_SHORT_ITEMS;
    else
        writer->style = WRITER_GENERAL;

    uint64_t room = has_axes ? 0 : (uint64_t)longest * entry_room(writer, 0, 0);
    for (int i = 0; has_axes && i < longest; i++)
        room += entry_room(writer, i, 0);
    writer->measures_each = room > RESERVED_IN_ADVANCE || room + 2 > max_length;
    if (!RESERVE(writer->text, (writer->measures_each ? 0 : room) + SLACK, problem) ||
        !RESERVE(writer->starts, longest, problem) ||
        (writer->style == WRITER_BLOCKS && !RESERVE(writer->links, 2 * longest + 3, problem)))
        return false;
    writer->starts.at[0] = 0;
    return true;
}

static NEVER_INLINE bool update_generally(Writer *writer, const Object *object, Change stale,
                                          Problem *problem) {
    if (writer->measures_each && !reserve_for(writer, object, problem))
        return false;
    if (writer->style == WRITER_BLOCKS)
        write_blocks(writer, object);
    else
        patch(writer, object, stale, WRITER_GENERAL);
    return check_length(writer->length, writer->max_length, problem);
}

bool writer_update(Writer *writer, const Object *object, Change stale, Problem *problem) {
    if (writer->measures_each || writer->style >= WRITER_GENERAL)
        return update_generally(writer, object, stale, problem);
    if (writer->style == WRITER_NUMBERS)
        patch(writer, object, stale, WRITER_NUMBERS);
    else
        patch(writer, object, stale, WRITER_SHORT_ITEMS);
    return true;
}

Text writer_entry(const Writer *writer, int index) {
    const uint32_t *starts = writer->starts.at + index;
    return (Text){writer->text.at + starts[0] + 1, starts[1] - starts[0] - 1};
}

bool write_numbers(Buffer *buffer, const Element *numbers, int count, Text *json,
                   Problem *problem) {
    if (!RESERVE(*buffer, count * NUMBER_ROOM + SLACK, problem))
        return false;
    char *out = buffer->at + (count == 0);
    for (int i = 0; i < count; i++)
        out = put_number(out, numbers[i]);
    buffer->at[0] = '[';
    *out++ = ']';
    *json = (Text){buffer->at, (size_t)(out - buffer->at)};
    return true;
}

bool write_bits(Buffer *buffer, Element n, const Object *subset, size_t max_length, Text *bits,
                Problem *problem) {
    if (!check_length((uint64_t)n, max_length, problem) || !RESERVE(*buffer, n, problem))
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
}
