#include "json/read/reader.h"

#include "families/coding/multisets.h"
#include "json/text/advice.h"

#include <string.h>

static bool fail_ambiguous(const Source *source, int item, Error *error) {
    return FAIL_AS(ERROR_AMBIGUOUS, error,
                   "the source has equal items (%s is repeated), so the object is ambiguous; use "
                   "positions, or a distinct_ family",
                   list_excerpt(&source->items, item).chars);
}

bool check_unambiguous(Domain *domain, Error *error) {
    for (int i = 0; i < domain_source_count(domain); i++) {
        Source *source = domain_source(domain, i);
        if (source->has_items && !source_index(source, error))
            return false;
        if (source->has_items && source->repeated_item >= 0)
            return fail_ambiguous(source, source->repeated_item, error);
    }
    return true;
}

/* ---- One entry ---- */

static bool match_item(Source *source, const JsonList *list, int entry, Element *element,
                       Error *error) {
    if (!source_index(source, error))
        return false;
    Key key = key_for(list, entry, COMPARE_AS_TYPED);
    int place = index_find(&source->index, &key);
    if (place < 0 && key.class != KEY_OTHER) { /* 3 may stand for "3", and "3" for 3 */
        key =
            key_for(list, entry, key.class == KEY_NUMBER ? COMPARE_AS_STRINGS : COMPARE_AS_NUMBERS);
        place = index_find(&source->index, &key);
    }
    if (place < 0)
        return FAIL(error, "element %s is not in the source", list_excerpt(list, entry).chars);
    const int item = source->index.keys.at[place].item;
    if (source->repeated_item >= 0 && index_repeats(&source->index, place))
        return fail_ambiguous(source, item, error);
    *element = item + 1;
    return true;
}

bool read_element(Domain *domain, int position, const JsonList *list, int entry, Element *element,
                  Error *error) {
    Source *source = domain_source(domain, position);
    if (source->has_items)
        return match_item(source, list, entry, element, error);
    const bool is_part = domain->kind == SOURCE_SUM;
    const Element least = !source_is_number(domain->kind);
    const char *noun = is_part ? "part" : "element";
    int64_t value = 0;
    Numeral numeral;
    const bool fits = list_whole_number(list, entry, &value);
    if (!fits && !(list_numeral(list, entry, &numeral) && numeral_is_whole(&numeral)))
        return FAIL(error, "%s %s is not a whole number", noun, list_excerpt(list, entry).chars);
    if (is_part && fits && (value < 0 || value > source->count))
        return FAIL(error, "part %s cannot be in a sum to %d", list_excerpt(list, entry).chars,
                    source->count);
    if (!fits || value < least || value > source->count)
        return FAIL(error, "%s %s is outside %d..%d", noun, list_excerpt(list, entry).chars, least,
                    source->count);
    *element = (Element)value;
    return true;
}

/* ---- The layouts ---- */

/* The quick way. On false the general way runs, and explains. */
static bool take_plain(const Entries *entries, const Domain *domain, Object *object) {
    if (!entries->is_plain || domain->source.has_items)
        return false;
    const Element least = !source_is_number(domain->kind);
    const uint32_t choices = (uint32_t)(domain->source.count - least + 1);
    Element *out = object->at;
    for (const Element *at = entries->plain.at, *end = at + entries->count; at < end; at++) {
        if ((uint32_t)(*at - least) >= choices)
            return false;
        *out++ = *at;
    }
    return true;
}

static bool read_list(const JsonList *list, Domain *domain, Object *object, Error *error) {
    for (int i = 0; i < list->count; i++)
        if (!read_element(domain, i, list, i, &object->at[i], error))
            return false;
    return true;
}

static bool read_named(const JsonList *list, Domain *domain, Object *object, Error *error) {
    memset(object->at, 0, (size_t)object->size * sizeof *object->at);
    for (int key = 0; key < list->count; key += 2) {
        int axis = 0;
        if (!domain_find_axis(domain, list, key, &axis, error))
            return false;
        if (object->at[axis])
            return FAIL(error, "the axis name %s is repeated", list_excerpt(list, key).chars);
        if (!read_element(domain, axis, list, key + 1, &object->at[axis], error))
            return false;
    }
    return true;
}

/* Lists a block's members in `inner`. */
static bool open_block(Entries *entries, int block, Error *error) {
    if (entries->list.items.at[block].kind != ITEM_ARRAY)
        return FAIL(error, "a block must be an array, as in [[1,3],[2]], not %s",
                    list_excerpt(&entries->list, block).chars);
    return list_scan(&entries->inner, list_json(&entries->list, block), error) &&
           (entries->inner.count > 0 || FAIL(error, "block %d is empty", block + 1));
}

static bool read_block(Entries *entries, int block, Domain *domain, Object *partition,
                       Error *error) {
    const JsonList *members = &entries->inner;
    if (!open_block(entries, block, error))
        return false;
    for (int i = 0; i < members->count; i++) {
        Element element = 0;
        if (!read_element(domain, 0, members, i, &element, error))
            return false;
        const Element earlier = partition->at[element - 1];
        if (earlier)
            return FAIL(error, "element %s is repeated%s", list_excerpt(members, i).chars,
                        earlier == block + 1 ? "" : ": the blocks overlap");
        partition->at[element - 1] = block + 1;
    }
    return true;
}

static bool read_blocks(Entries *entries, Domain *domain, const Space *space, Object *partition,
                        Error *error) {
    partition->size = space->longest;
    memset(partition->at, 0, (size_t)partition->size * sizeof(Element));
    for (int block = 0; block < entries->count; block++)
        if (!read_block(entries, block, domain, partition, error))
            return false;

    Element *renumbered = space->scratch.at; /* in order of first elements */
    memset(renumbered, 0, ((size_t)entries->count + 1) * sizeof *renumbered);
    for (Element i = 0, blocks = 0; i < partition->size; i++) {
        const Element block = partition->at[i];
        if (block == 0)
            return FAIL(error, "element %s is missing: it is in no block",
                        source_excerpt(&domain->source, i + 1).chars);
        if (!renumbered[block])
            renumbered[block] = ++blocks;
        partition->at[i] = renumbered[block];
    }
    return true;
}

/* Blocks of kinds, as they were given. */
typedef struct KindBlocks {
    Element *kinds;  /* block by block, each sorted */
    Element *starts; /* of each block, and the end */
    Element *used;   /* copies of each kind */
} KindBlocks;

static bool read_kind_block(Entries *entries, int block, Domain *domain, KindBlocks given,
                            Error *error) {
    const JsonList *members = &entries->inner;
    Element *kinds = given.kinds + given.starts[block];
    if (!open_block(entries, block, error))
        return false;
    for (int i = 0; i < members->count; i++) {
        Element kind = 0;
        if (!read_element(domain, 0, members, i, &kind, error))
            return false;
        if (given.used[kind]++ == multiset_copies(&domain->multiset, kind))
            return FAIL(error, "element %s is repeated too often: the source has %d",
                        list_excerpt(members, i).chars, multiset_copies(&domain->multiset, kind));
        kinds[i] = kind;
    }
    elements_sort(kinds, members->count);
    given.starts[block + 1] = given.starts[block] + members->count;
    return true;
}

/* Puts a block among the first so many of `order`, which are in dictionary order. */
static void insert_kind_block(KindBlocks given, Element block, Element *order) {
    const Element *starts = given.starts;
    Range places = {0, block};
    while (places.low < places.high) {
        const Element middle = places.low + (places.high - places.low) / 2;
        const Element other = order[middle];
        if (elements_compare(given.kinds + starts[other], starts[other + 1] - starts[other],
                             given.kinds + starts[block], starts[block + 1] - starts[block]) <= 0)
            places.low = middle + 1;
        else
            places.high = middle;
    }
    memmove(order + places.low + 1, order + places.low,
            (size_t)(block - places.low) * sizeof *order);
    order[places.low] = block;
}

/* The growth string is over the items sorted by kind, and equal items go to the blocks in order. */
static bool read_kind_blocks(Entries *entries, Domain *domain, const Space *space,
                             Object *partition, Error *error) {
    const Multiset *multiset = &domain->multiset;
    const Element n = partition->size = space->longest;
    Element *scratch = space->scratch.at;
    const KindBlocks given = {scratch, scratch + n, scratch + n + n + 1};
    Element *order = partition->notes;
    given.starts[0] = 0;
    memset(given.used, 0, ((size_t)multiset->kinds + 1) * sizeof(Element));
    for (int block = 0; block < entries->count; block++) {
        if (!read_kind_block(entries, block, domain, given, error))
            return false;
        insert_kind_block(given, block, order);
    }
    for (Element kind = 1; kind <= multiset->kinds; kind++)
        if (given.used[kind] < multiset_copies(multiset, kind))
            return FAIL(error, "element %s is missing: the source has %d, but the blocks have %d",
                        source_excerpt(&domain->source, kind).chars,
                        multiset_copies(multiset, kind), given.used[kind]);
    for (int block = 0; block < entries->count; block++)
        for (Element i = given.starts[order[block]]; i < given.starts[order[block] + 1]; i++)
            partition->at[multiset->ends[given.kinds[i]] - given.used[given.kinds[i]]--] =
                block + 1;
    return true;
}

static bool read_elements(Entries *entries, Domain *domain, const Space *space, Object *object,
                          Error *error) {
    const bool is_blocks = space->family->layout == LAYOUT_BLOCKS;
    object->size = entries->count;
    if (!is_blocks && take_plain(entries, domain, object))
        return true;
    if (!entries_list(entries, error))
        return false;
    if (entries->list.is_object && !domain_is_named(domain))
        return FAIL(error, "the object must be a JSON array, not %s" ADVICE_FOR_OBJECT,
                    text_excerpt(entries->text).chars);
    if (entries->list.is_object)
        return read_named(&entries->list, domain, object, error);
    if (is_blocks)
        return (domain->has_repeats ? read_kind_blocks : read_blocks)(entries, domain, space,
                                                                      object, error);
    return read_list(&entries->list, domain, object, error);
}

static NEVER_INLINE bool fail_by_size(const Entries *entries, const Space *space, Error *error) {
    const Family *family = space->family;
    const Excerpt object = text_excerpt(entries->text);
    if (space_is_empty(space) && family->picking == PICKING_ONCE && entries->count > space->shape.n)
        return FAIL(error, "%s has %d elements, but the source has only %d", object.chars,
                    entries->count, space->shape.n);
    if (space_is_empty(space))
        return FAIL(error, "%s is not a member: with these parameters the family has none",
                    object.chars);
    const char *noun = family->features & FEATURE_GROUPS ? "groups"
                       : family->layout == LAYOUT_BLOCKS ? "blocks"
                       : family->source == SOURCE_SUM    ? "parts"
                                                         : "elements";
    if (space->sizes.low == space->sizes.high)
        return FAIL(error, "expected %d %s, but %s has %d", space->sizes.high, noun, object.chars,
                    entries->count);
    return FAIL(error, "expected at most %d %s, but %s has %d", space->sizes.high, noun,
                object.chars, entries->count);
}

static NEVER_INLINE bool blame_element(const Domain *domain, Element culprit, Error *error) {
    const Error complaint = *error;
    if (culprit == 0)
        return false;
    return FAIL(error, "element %s %s", source_excerpt(&domain->source, culprit).chars,
                complaint.message);
}

bool read_object(Entries *entries, Domain *domain, const Space *space, Object *object,
                 Error *error) {
    const Family *family = space->family;
    const Range sizes = space->sizes;
    if (space_is_empty(space) || entries->count > sizes.high ||
        (sizes.low == sizes.high && entries->count < sizes.low))
        return fail_by_size(entries, space, error);
    if (!read_elements(entries, domain, space, object, error))
        return false;
    if (family->layout == LAYOUT_ASCENDING || family->layout == LAYOUT_DESCENDING)
        elements_sort(object->at, object->size);
    if (family->layout == LAYOUT_DESCENDING)
        elements_reverse(object->at, object->size);
    if (family->layout == LAYOUT_CYCLIC)
        elements_rotate_to_least(object->at, object->size);
    Element culprit = 0;
    return !family->check || family->check(space, object, &culprit, error) ||
           blame_element(domain, culprit, error);
}
