/* What the writers of lists and of blocks keep from one row to the next. */
#ifndef COMBINATORICS_JSON_WRITE_WRITER_STATE_H
#define COMBINATORICS_JSON_WRITE_WRITER_STATE_H

#include "enumerate/space.h"
#include "json/read/domain.h"

typedef struct Writer Writer;

typedef void Patch(Writer *writer, const Object *object, Change stale);

struct Writer {
    Patch *patch; /* one that suits the entries */
    Domain *domain;
    bool has_blocks;
    size_t max_length;
    bool measures_each; /* the longest possible text is too long to reserve in advance */

    Buffer text;
    ARRAY(uint32_t) starts; /* of each entry's leading comma, and of the closing bracket */
    int known_starts; /* where not all are kept up: the last that is, or the last of `member_starts`
                       */

    /* For blocks. */
    Elements links;
    ARRAY(uint32_t) member_starts; /* of what separates each member from the one before */
    Element last_block;            /* of the last element, if it shares one; otherwise 0 */
};

#endif
