/* Every entry is written with a comma before it, and the first comma becomes the opening bracket.
 * So the text of a prefix never depends on what follows. */
#include "json/writer.h"

#include "core/limits.h"

#include <string.h>

enum {
    SMALL_NUMBERS = 1000,
    NUMBER_ROOM = 11,             /* a comma and ten digits */
    SLACK = 2 * ITEM_OVERREAD,    /* brackets, terminator and fixed-size copies that run over */
    RESERVED_IN_ADVANCE = 1 << 20 /* at most */
};

typedef enum EntryStyle {
    ENTRY_SMALL_NUMBER, /* in the table below */
    ENTRY_SHORT_ITEM,   /* fits one fixed-size copy */
    ENTRY_ANY
} EntryStyle;

typedef struct Label {
    char text[7];
    uint8_t length;
} Label;

/* ",0" to ",999" */
#define LABEL(text)                                                                                \
    { text, sizeof(text) - 1 }
#define TEN(p)                                                                                     \
    LABEL(p "0"), LABEL(p "1"), LABEL(p "2"), LABEL(p "3"), LABEL(p "4"), LABEL(p "5"),            \
        LABEL(p "6"), LABEL(p "7"), LABEL(p "8"), LABEL(p "9")
#define NINETY(p)                                                                                  \
    TEN(p "1"), TEN(p "2"), TEN(p "3"), TEN(p "4"), TEN(p "5"), TEN(p "6"), TEN(p "7"),            \
        TEN(p "8"), TEN(p "9")
#define HUNDRED(p) TEN(p "0"), NINETY(p)
static const Label small_numbers[SMALL_NUMBERS] = {
    TEN(","),      NINETY(","),   HUNDRED(",1"), HUNDRED(",2"), HUNDRED(",3"), HUNDRED(",4"),
    HUNDRED(",5"), HUNDRED(",6"), HUNDRED(",7"), HUNDRED(",8"), HUNDRED(",9"),
};

static inline char *put_small_number(char *out, Element number) {
    memcpy(out, small_numbers[number].text, 4);
    return out + small_numbers[number].length;
}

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
    return number < SMALL_NUMBERS ? put_small_number(out, number) : put_large_number(out, number);
}

static inline char *put_item(char *out, const JsonList *list, int index, bool is_short) {
    const Text json = list_json(list, index);
    if (is_short || json.length < ITEM_OVERREAD)
        memcpy(out, json.at - 1, ITEM_OVERREAD);
    else
        memcpy(out, json.at - 1, json.length + 1);
    return out + json.length + 1;
}

static ALWAYS_INLINE char *put_element(char *out, const Source *source, Element element,
                                       EntryStyle style) {
    if (style == ENTRY_SMALL_NUMBER)
        return put_small_number(out, element);
    if (style == ENTRY_SHORT_ITEM || source->has_items)
        return put_item(out, &source->items, element - 1, style == ENTRY_SHORT_ITEM);
    return put_number(out, element);
}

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

static inline void close_text(char *text, char *out, bool is_named) {
    out += out == text;
    memcpy(out, is_named ? "}" : "]", 2);
    text[0] = is_named ? '{' : '[';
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

/* In blocks with equal items, the positions are those of the items sorted by kind. */
static inline Element item_element(const Domain *domain, Element item) {
    return domain->has_repeats ? domain->multiset.sorted[item - 1] : item;
}

/* Any change can move every block, so all is written again: each element is chained to the next in
 * its block, then the chains are followed. */
static ALWAYS_INLINE void write_blocks(Writer *writer, const Object *partition, EntryStyle style) {
    const Source *source = &writer->domain->source;
    const Element *block_of = partition->at;
    const int n = partition->size;
    Element *next = writer->links.at;
    Element *first = next + n + 1; /* all 0 between calls */
    for (Element element = n; element >= 1; element--) {
        next[element] = first[block_of[element - 1]];
        first[block_of[element - 1]] = element;
    }
    uint32_t *starts = writer->starts.at;
    char *text = writer->text.at;
    char *out = text;
    for (int block = 1; first[block]; first[block++] = 0) {
        *out++ = ',';
        char *bracket = out;
        for (Element element = first[block]; element; element = next[element])
            out = put_element(out, source,
                              style == ENTRY_SMALL_NUMBER ? element
                                                          : item_element(writer->domain, element),
                              style);
        *bracket = '[';
        *out++ = ']';
        starts[block] = (uint32_t)(out - text);
    }
    close_text(text, out, false);
}

static void patch_small_blocks(Writer *writer, const Object *partition, Change stale) {
    (void)stale;
    write_blocks(writer, partition, ENTRY_SMALL_NUMBER);
}

static void patch_any_blocks(Writer *writer, const Object *partition, Change stale) {
    (void)stale;
    write_blocks(writer, partition, ENTRY_ANY);
}

static Patch *choose_patch(const Domain *domain, bool has_blocks) {
    const Source *source = &domain->source;
    const bool is_small = domain->is_numbered && domain->largest < SMALL_NUMBERS;
    if (has_blocks)
        return is_small ? patch_small_blocks : patch_any_blocks;
    if (is_small)
        return patch_small_numbers;
    const bool is_short = source->has_items && source->items.longest_item < ITEM_OVERREAD;
    return is_short && domain->kind != SOURCE_AXES ? patch_short_items : patch_any_entries;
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

bool writer_measure_and_patch(Writer *writer, const Object *object, Change stale,
                              Problem *problem) {
    uint64_t room = 0;
    for (int i = 0; i < object->size; i++)
        room += entry_room(
            writer, i, writer->has_blocks ? item_element(writer->domain, i + 1) : object->at[i]);
    const uint64_t margin = (uint64_t)object->size * NUMBER_ROOM; /* `room` is generous */
    if (!check_length(room - LESSER(room, margin), writer->max_length, problem) ||
        !RESERVE(writer->text, room + SLACK, problem))
        return false;
    writer->patch(writer, object, stale);
    return check_length(strlen(writer->text.at), writer->max_length, problem);
}

bool writer_open(Writer *writer, Domain *domain, const Space *space, size_t max_length,
                 Problem *problem) {
    const int longest = GREATER(space->longest, 0);
    const bool has_axes = domain->kind == SOURCE_AXES;
    writer->domain = domain;
    writer->max_length = max_length;
    writer->has_blocks = space->family->layout == LAYOUT_BLOCKS;
    writer->patch = choose_patch(domain, writer->has_blocks);

    uint64_t room = has_axes ? 0 : (uint64_t)longest * entry_room(writer, 0, 0);
    for (int i = 0; has_axes && i < longest; i++)
        room += entry_room(writer, i, 0);
    writer->measures_each = room > RESERVED_IN_ADVANCE || room + 2 > max_length;
    if (!RESERVE(writer->text, (writer->measures_each ? 0 : room) + SLACK, problem) ||
        !RESERVE(writer->starts, longest, problem) ||
        (writer->has_blocks && !RESERVE(writer->links, 2 * longest + 2, problem)))
        return false;
    writer->starts.at[0] = 0;
    if (writer->has_blocks)
        memset(writer->links.at, 0, (2 * (size_t)longest + 3) * sizeof(Element));
    return true;
}

Text writer_entry(const Writer *writer, int index) {
    const uint32_t *starts = writer->starts.at + index;
    return (Text){writer->text.at + starts[0] + 1, starts[1] - starts[0] - 1};
}

bool write_numbers(Buffer *buffer, const Element *numbers, int count, Problem *problem) {
    if (!RESERVE(*buffer, count * NUMBER_ROOM + SLACK, problem))
        return false;
    char *out = buffer->at + (count == 0);
    for (int i = 0; i < count; i++)
        out = put_number(out, numbers[i]);
    buffer->at[0] = '[';
    memcpy(out, "]", 2);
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
