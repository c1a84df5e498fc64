/* What the element numbers stand for: the first argument of every table and function. */
#ifndef COMBINATORICS_JSON_READ_DOMAIN_H
#define COMBINATORICS_JSON_READ_DOMAIN_H

#include "enumerate/family.h"
#include "json/text/index.h"

/* The numbers 1..count, or the user's items. Element e is item e - 1. */
typedef struct Source {
    Element count;
    bool has_items;
    JsonList items;

    bool is_indexed; /* only ranking needs the index */
    Index index;
    int repeated_item; /* or -1 */
} Source;

typedef struct Domain {
    SourceKind kind;
    InterruptPoll *poll; /* optional, and the owner's to set */
    Source source;       /* for axes, the argument itself, which holds their names */

    /* An object is written as the list of its element numbers, none above `largest`. */
    bool is_numbered;
    Element largest;

    int axis_count;
    ARRAY(Source) axes;
    Elements axis_sizes;

    /* In a distinct family, `source` keeps only the first item of each kind. */
    bool has_repeats;
    Element item_count;
    Multiset multiset;
    const Element *kinds; /* of each item as it was given */
    Elements multiset_memory;
} Domain;

void domain_set_number(Domain *domain, SourceKind kind, Element n);
bool domain_set_json(Domain *domain, SourceKind kind, Text json, Error *error);

Shape domain_shape(const Domain *domain, Element k);

/* For reading so many bytes or items. A short read gets none: a join would add those up to looks.
 */
static inline InterruptPoll *domain_poll(const Domain *domain, size_t length) {
    enum { SHORTEST_POLLED = 16 * 1024 };
    return length >= SHORTEST_POLLED ? domain->poll : NULL;
}

static inline bool domain_is_named(const Domain *domain) {
    return domain->kind == SOURCE_AXES && domain->source.items.is_object;
}

static inline int domain_source_count(const Domain *domain) {
    return domain->kind == SOURCE_AXES ? domain->axis_count : 1;
}

/* The source of the element at this position of an object. */
static inline Source *domain_source(Domain *domain, int position) {
    return domain->kind == SOURCE_AXES ? &domain->axes.at[position] : &domain->source;
}

/* The item that holds an axis, in a list shaped like the axes argument. */
static inline int axis_item(const JsonList *axes, int axis) {
    return axes->is_object ? 2 * axis + 1 : axis;
}

/* The axis of a named grid that has the name at `key` in this list. */
bool domain_find_axis(const Domain *domain, const JsonList *list, int key, int *axis, Error *error);

/* Builds the index if need be, and sets `repeated_item`. */
bool source_index(Source *source, Error *error);

/* An element as the user knows it, for an error message. */
Excerpt source_excerpt(const Source *source, Element element);

void domain_free(Domain *domain);

#endif
