/* A change in a growth string can move every block, so in general all is written again. Two kinds
 * of step do better: those that keep a list of the members, and those that only pass the last
 * element on to the next block. */
#include "json/write/block_writer.h"

bool block_writer_open(Writer *writer, int elements, Error *error) {
    if (!RESERVE(writer->links, 2 * elements + 2, error) ||
        !RESERVE(writer->member_starts, elements, error))
        return false;
    memset(writer->links.at, 0, (2 * (size_t)elements + 3) * sizeof(Element));
    writer->last_block = 0;
    return true;
}

static inline void put_two(char *out, const char *punctuation) {
    memcpy(out, punctuation, 2);
}

static ALWAYS_INLINE char *put_member(char *out, const Domain *domain, Element item,
                                      EntryStyle style) {
    return put_element(out, &domain->source,
                       style == ENTRY_SMALL_NUMBER ? item : item_element(domain, item), style);
}

/* Each element is chained to the next in its block, then the chains are followed. */
static ALWAYS_INLINE void write_blocks(Writer *writer, const Object *partition, EntryStyle style) {
    const Domain *domain = writer->domain;
    const Element *block_of = partition->at;
    const int n = partition->size;
    Element *next = writer->links.at;
    Element *first = next + n + 1; /* all 0 between calls */
    for (Element element = n; element >= 1; element--) {
        next[element] = first[block_of[element - 1]];
        first[block_of[element - 1]] = element;
    }
    writer->known_starts = 0;
    writer->last_block = n > 0 && first[block_of[n - 1]] < n ? block_of[n - 1] : 0;
    uint32_t *starts = writer->starts.at;
    char *text = writer->text.at;
    char *out = text;
    for (int block = 1; first[block]; first[block++] = 0) {
        *out++ = ',';
        char *bracket = out;
        for (Element element = first[block]; element; element = next[element])
            out = put_member(out, domain, element, style);
        *bracket = '[';
        *out++ = ']';
        starts[block] = (uint32_t)(out - text);
    }
    close_text(text, out, false);
}

/* The last element ends its block. It changes places with the text of the block after, or with a
 * pair of brackets if there is none. */
static ALWAYS_INLINE void pass_last_on(Writer *writer, Element n, EntryStyle style) {
    const Domain *domain = writer->domain;
    const Element block = writer->last_block;
    const size_t length =
        style == ENTRY_SMALL_NUMBER
            ? small_numbers[n].length
            : list_json(&domain->source.items, item_element(domain, n) - 1).length + 1;
    uint32_t *starts = writer->starts.at + block;
    char *text = writer->text.at;
    const char *bracket = text + starts[0] - 1;
    char *out = text + (starts[0] -= (uint32_t)length) - 1;
    if (bracket[1] == ']') {
        put_two(out, "],");
        char *end = put_member(out + 2, domain, n, style);
        out[2] = '[';
        memcpy(end, "]]", 3);
        starts[1] = (uint32_t)(end + 1 - text);
        writer->last_block = 0;
        return;
    }
    char *end = text + starts[1] - 1;
    char overrun[ITEM_OVERREAD];
    const size_t overrun_size = style == ENTRY_SMALL_NUMBER ? 2 : sizeof overrun;
    memcpy(overrun, end, overrun_size);
    memmove(out, bracket, (size_t)(end - bracket));
    put_member(end - length, domain, n, style);
    memcpy(end, overrun, overrun_size);
    writer->last_block++;
}

/* Writes the list in the notes, from this place on. */
static ALWAYS_INLINE void write_members(Writer *writer, const Object *partition, int from,
                                        EntryStyle style) {
    const Source *source = &writer->domain->source;
    const ptrdiff_t n = partition->size;
    const Element *members = partition->notes;
    const Element *blocks = members + n;
    uint32_t *member_starts = writer->member_starts.at;
    uint32_t *starts = writer->starts.at;
    char *text = writer->text.at;
    from = LESSER(from, writer->known_starts);
    writer->known_starts = (int)n;
    writer->last_block = 0;
    if (from == 0) {
        member_starts[++from] = (uint32_t)(put_element(text + 1, source, members[0], style) - text);
        put_two(text, "[[");
    }
    char *out = text + member_starts[from];
    Element block = blocks[from - 1];
    starts[block] = member_starts[from] + 1;
    for (ptrdiff_t i = from; i < n; i++) {
        const int opens = blocks[i] - block; /* 0 or 1; as arithmetic, it cannot be mispredicted */
        put_two(out, "],");
        char *separator = out + 2 * (ptrdiff_t)opens;
        out = put_element(separator, source, members[i], style);
        *separator = (char)(',' + opens * ('[' - ','));
        block += opens;
        member_starts[i + 1] = (uint32_t)(out - text);
        starts[block] = (uint32_t)(out - text) + 1;
    }
    memcpy(out, "]]", 3);
}

static ALWAYS_INLINE void patch_blocks(Writer *writer, const Object *partition, Change stale,
                                       EntryStyle style) {
    const Element n = partition->size;
    if (stale.from > stale.to)
        return;
    if (stale.to != TO_END)
        write_members(writer, partition, stale.from, style);
    else if (style != ENTRY_ANY && stale.from == n - 1 && writer->last_block > 0 &&
             partition->at[n - 1] == writer->last_block + 1)
        pass_last_on(writer, n, style);
    else
        write_blocks(writer, partition, style);
}

static void patch_small_blocks(Writer *writer, const Object *partition, Change stale) {
    patch_blocks(writer, partition, stale, ENTRY_SMALL_NUMBER);
}

static void patch_short_blocks(Writer *writer, const Object *partition, Change stale) {
    patch_blocks(writer, partition, stale, ENTRY_SHORT_ITEM);
}

static void patch_any_blocks(Writer *writer, const Object *partition, Change stale) {
    patch_blocks(writer, partition, stale, ENTRY_ANY);
}

Patch *block_patch(EntryStyle style) {
    return style == ENTRY_SMALL_NUMBER ? patch_small_blocks
           : style == ENTRY_SHORT_ITEM ? patch_short_blocks
                                       : patch_any_blocks;
}
