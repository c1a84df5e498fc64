#include "json/read/domain.h"

#include "core/limits.h"
#include "json/text/advice.h"

#include <stdio.h>

static void source_set_number(Source *source, Element n) {
    source->count = n;
    source->has_items = false;
}

static bool source_set_json(Source *source, Text json, Error *error) {
    source->has_items = true;
    source->is_indexed = false;
    if (!list_scan(&source->items, json, error))
        return false;
    source->count = source->items.count;
    return true;
}

bool source_index(Source *source, Error *error) {
    if (source->is_indexed)
        return true;
    const int stride = source->items.is_object ? 2 : 1;
    if (!index_build(&source->index, &source->items, stride, COMPARE_AS_TYPED, error))
        return false;
    source->repeated_item = index_any_repeat(&source->index);
    source->is_indexed = true;
    return true;
}

Excerpt source_excerpt(const Source *source, Element element) {
    if (source->has_items)
        return list_excerpt(&source->items, element - 1);
    Excerpt excerpt;
    (void)snprintf(excerpt.chars, sizeof excerpt.chars, "%d", element);
    return excerpt;
}

static void source_free(Source *source) {
    list_free(&source->items);
    RELEASE(source->index.keys);
}

/* ---- Kinds ---- */

/* Sets copies[i] to the number of items equal to item i if it is the first of them, else to 0.
 * Sets firsts[i] to that first one. */
static void count_copies(const Index *index, Element *copies, Element *firsts) {
    for (int place = 0, first = 0; place < index->count; place++) {
        copies[index->keys.at[place].item] = 0;
        copies[index->keys.at[first].item]++;
        firsts[index->keys.at[place].item] = index->keys.at[first].item;
        if (!index_repeats(index, place))
            first = place + 1;
    }
}

static bool group_into_kinds(Domain *domain, Error *error) {
    Source *source = &domain->source;
    const Element n = source->count;
    if (!source_index(source, error))
        return false;
    if (source->repeated_item < 0)
        return true;
    if (!RESERVE(domain->multiset_memory, 3 * n + 1, error))
        return false;
    Element *sorted = domain->multiset_memory.at;
    Element *ends = sorted + n;
    Element *given = ends + n + 1;
    count_copies(&source->index, sorted, given);

    Element kinds = 0;
    ends[0] = 0;
    for (int i = 0; i < n; i++) {
        if (sorted[i] > 0) {
            source->items.items.at[kinds++] = source->items.items.at[i];
            ends[kinds] = ends[kinds - 1] + sorted[i];
        }
        given[i] = sorted[i] > 0 ? kinds : given[given[i]];
    }
    for (Element kind = 1; kind <= kinds; kind++)
        for (int i = ends[kind - 1]; i < ends[kind]; i++)
            sorted[i] = kind;

    source->count = source->items.count = kinds;
    source->is_indexed = false;
    domain->multiset = (Multiset){kinds, sorted, ends};
    domain->kinds = given;
    domain->has_repeats = true;
    return true;
}

/* ---- Axes ---- */

static bool read_axis(Source *axis, const JsonList *axes, int item, Error *error) {
    int64_t n = 0;
    axis->items.poll = axes->poll;
    /* An array that passes through a subquery or a sort may reach json_object as a string. */
    const Text content = text_trim(list_content(axes, item));
    if (text_starts_with(content, "["))
        return source_set_json(axis, content, error);
    if (!list_whole_number(axes, item, &n) || n < 0)
        return FAIL(error, "an axis must be a whole number or a JSON array, not %s%s",
                    list_excerpt(axes, item).chars,
                    text_starts_with(content, "{") ? ADVICE_FOR_OBJECT : "");
    if (n > MAX_N)
        return REFUSE(error, "the axis %s exceeds the limit of %d", list_excerpt(axes, item).chars,
                      MAX_N);
    source_set_number(axis, (Element)n);
    return true;
}

static bool check_axis_names(Source *names, Error *error) {
    if (!source_index(names, error))
        return false;
    if (names->repeated_item >= 0)
        return FAIL(error, "the axis name %s is repeated",
                    list_excerpt(&names->items, names->repeated_item).chars);
    return true;
}

static bool read_axes(Domain *domain, Error *error) {
    const JsonList *axes = &domain->source.items;
    const int count = axes->is_object ? axes->count / 2 : axes->count;
    if (count > MAX_ELEMENTS)
        return REFUSE(error, "%d axes exceeds the limit of %d elements", count, MAX_ELEMENTS);
    if (!RESERVE_ZEROED(domain->axes, count, error) || !RESERVE(domain->axis_sizes, count, error))
        return false;
    domain->axis_count = count;
    domain->is_numbered = !axes->is_object;
    domain->largest = 0;
    int items = 0;
    for (int i = 0; i < count; i++) {
        Source *axis = &domain->axes.at[i];
        if (!read_axis(axis, axes, axis_item(axes, i), error))
            return false;
        domain->axis_sizes.at[i] = axis->count;
        domain->is_numbered &= !axis->has_items;
        domain->largest = GREATER(domain->largest, axis->count);
        items += axis->has_items ? axis->count : 0;
        if (items > MAX_ITEMS)
            return REFUSE(error, "the first %d axes hold %d items, which exceeds the limit of %d",
                          i + 1, items, MAX_ITEMS);
    }
    return !axes->is_object || check_axis_names(&domain->source, error);
}

bool domain_find_axis(const Domain *domain, const JsonList *list, int key, int *axis,
                      Error *error) {
    const Key name = key_for(list, key, COMPARE_AS_TYPED);
    const int place = index_find(&domain->source.index, &name);
    if (place < 0)
        return FAIL(error, "there is no axis named %s", list_excerpt(list, key).chars);
    *axis = domain->source.index.keys.at[place].item / 2;
    return true;
}

/* ---- The domain ---- */

void domain_set_number(Domain *domain, SourceKind kind, Element n) {
    domain->kind = kind;
    domain->has_repeats = false;
    domain->is_numbered = true;
    domain->item_count = n;
    domain->largest = kind == SOURCE_BRACKETS ? 1 : n;
    source_set_number(&domain->source, domain->largest);
}

bool domain_set_json(Domain *domain, SourceKind kind, Text json, Error *error) {
    domain->kind = kind;
    domain->has_repeats = false;
    domain->is_numbered = false;
    domain->source.items.poll = domain_poll(domain, json.length);
    if (!source_set_json(&domain->source, json, error))
        return false;
    domain->item_count = domain->source.count;
    if (kind == SOURCE_AXES)
        return read_axes(domain, error);
    if (domain->source.items.is_object)
        return FAIL(error, "the source must be a JSON array, not the object %s" ADVICE_FOR_OBJECT,
                    text_excerpt(json).chars);
    return kind != SOURCE_KINDS || group_into_kinds(domain, error);
}

Shape domain_shape(const Domain *domain, Element k) {
    if (domain->kind == SOURCE_AXES)
        return (Shape){.k = domain->axis_count, .axes = domain->axis_sizes.at};
    return (Shape){.n = domain->item_count,
                   .k = k,
                   .multiset = domain->has_repeats ? &domain->multiset : NULL};
}

void domain_free(Domain *domain) {
    source_free(&domain->source);
    for (size_t i = 0; i < domain->axes.capacity; i++)
        source_free(&domain->axes.at[i]);
    RELEASE(domain->axes);
    RELEASE(domain->axis_sizes);
    RELEASE(domain->multiset_memory);
}
