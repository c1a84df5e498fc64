/* An argument in the shape of the source, with an entry for each item: weights, or labels. */
#ifndef COMBINATORICS_JSON_READ_SHAPED_H
#define COMBINATORICS_JSON_READ_SHAPED_H

#include "json/read/domain.h"

/* Where one axis finds its entries. */
typedef struct ShapedAxis {
    const Source *given;
} ShapedAxis;

typedef struct Shaped {
    Domain given;
    ARRAY(ShapedAxis) axes; /* in the order of the source's */
} Shaped;

/* `noun` is what an entry is called. A number stands for 1..n, as in a source. */
bool shaped_read(Shaped *shaped, Domain *domain, Text json, const char *noun, Error *error);

/* Makes each item its own entry. */
bool shaped_mirror(Shaped *shaped, Domain *domain, Error *error);

/* An item's entry is one value or an array of them, perhaps spelled in a string. Says in which list
 * they are, which may be `inner`, and where. It is NULL if the entry is the element's own number.
 */
bool shaped_entries(const Source *given, Element element, JsonList *inner, const JsonList **list,
                    Range *values, Error *error);

void shaped_free(Shaped *shaped);

#endif
