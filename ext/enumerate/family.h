/* The one idea. Every family in every ordering is count, first, last, next, prev, rank and unrank
 * over an array of element numbers, plus a check that an array belongs. The tables, functions,
 * seeks, shuffles and help are all derived from the descriptors declared here. */
#ifndef COMBINATORICS_ENUMERATE_FAMILY_H
#define COMBINATORICS_ENUMERATE_FAMILY_H

#include "core/memory.h"
#include "core/number/number.h"
#include "core/number/range.h"

/* The i-th item of a source, from 1; or a part, or a block number. Positions count from 0. */
typedef int32_t Element;

typedef ARRAY(Element) Elements;

enum { NO_K = -1, NO_MEMBERS = -1 };

/* A source in which some items are equal. Its elements are the kinds of item. */
typedef struct Multiset {
    Element kinds;
    const Element *sorted; /* the kind of each of the n items, ascending */
    const Element *ends;   /* ends[e] items are of kind e or lower; ends[0] is 0 */
} Multiset;

/* A whole number, and how many times it is listed. */
typedef struct Run {
    Element value;
    Element copies;
} Run;

/* A list of whole numbers, with the equal ones gathered. The values ascend. */
typedef struct Runs {
    const Run *at; /* for parts, NULL stands for 1..count */
    Element count;
} Runs;

/* The parameters that pick one family of objects. */
typedef struct Shape {
    Element n;                /* items in the source, or the number to be split */
    Element k;                /* or NO_K. For tuples and groupings, how many axes or groups. */
    const Element *axes;      /* tuples: the size of each axis. Otherwise NULL. */
    const Multiset *multiset; /* distinct families: NULL if no two items are equal */
    Runs group_sizes;         /* groupings: `copies` groups have the size `value` */
    Runs parts;               /* sums from given parts */
} Shape;

/* Room per element of the largest object, in Object.notes and in Space.scratch. */
enum { NOTES_PER_ELEMENT = 5, SCRATCH_PER_ELEMENT = 3 };

typedef struct Object {
    Element *at;
    int size;

    /* What an ordering remembers so as to step in constant time. `resume` derives it from the
     * elements, and the steps keep it up. */
    Element *notes;
    int pivot;
    int parity;

    /* Set by a step of an ordering with TRAIT_EXCHANGES. 0 for none. */
    Element added;
    Element removed;
} Object;

/* A step changed no position outside from..to-1, so the text of the rest can be kept. A step
 * that changes the size says TO_END.
 *
 * So does a step of blocks, unless its notes begin with the object as it is written: the members
 * block by block, and then the block of each. It then speaks of places in that list. */
typedef struct Change {
    int from;
    int to;
} Change;

#define TO_END INT_MAX
#define EVERYTHING ((Change){0, TO_END})
#define NO_STEP ((Change){-1, -1})

/* A family with its shape and counting tables: see enumerate/space.h. */
typedef struct Space Space;

/* Moves to the neighbour. Where there is none, returns NO_STEP and leaves the object as it was. */
typedef Change Step(const Space *space, Object *object);

/* The first `length` elements of a member of a Tree. */
typedef struct Prefix {
    int length;
    Element last;    /* 0 when empty */
    Element carried; /* what the tree keeps of the elements so far; 0 when empty */
} Prefix;

/* A lexicographic ordering in which the elements that can follow a prefix form a range.
 * families/coding/tree.h steps through one, and the search prunes one by size. */
typedef struct Tree {
    /* The next elements that lead to a member whose size is in `sizes`, which some member's is.
     * Empty when the prefix is complete. */
    Range (*choices)(const Shape *shape, Prefix prefix, Range sizes);
    Element (*carry)(const Shape *shape, Element carried, Element chosen);

    /* Optional, for choices with gaps, of which `choices` gives only the outline. Narrows what is
     * left of them until its near end, the low one if `ascending`, is a real choice. That may still
     * lead to no member of the right size, and then the choices after it narrow to nothing. */
    Range (*narrow)(const Space *space, const Element *path, Prefix prefix, Range sizes,
                    Range untried, bool ascending);
} Tree;

enum Trait {
    TRAIT_EXCHANGES = 1 << 0,   /* a step adds or removes an element, or does both */
    TRAIT_SWAPS = 1 << 1,       /* a step swaps two neighbours */
    TRAIT_PARITY = 1 << 2,      /* Object.parity is the permutation's */
    TRAIT_DICTIONARY = 1 << 3,  /* members of one size come in dictionary order */
    TRAIT_SMALL_FIRST = 1 << 4, /* all members of a size come before any larger one */
    TRAIT_BINARY = 1 << 5       /* a prefix comes first, then its extensions, highest first */
};

/* The verbs are called only for a family that has members, and only with members and ranks of it.
 * rank and unrank come after `prepare` and may use Space.count. */
typedef struct Ordering {
    const char *name;
    const char *description;
    const char *short_name; /* optional: a second spelling of PREFIX_ORDERING */
    unsigned traits;
    const Tree *tree; /* optional */

    /* Optional: another implementation that suits this shape, or NULL if the ordering is not
     * defined for it. */
    const struct Ordering *(*for_shape)(const Shape *shape);

    void (*first)(const Space *space, Object *object);
    void (*last)(const Space *space, Object *object);
    void (*resume)(const Space *space, Object *object); /* optional; precedes the first step */
    Step *next;
    Step *prev;

    bool (*prepare)(Space *space, Error *error); /* optional: builds tables, or refuses */
    void (*rank)(const Space *space, const Object *object, Number *rank);
    void (*unrank)(const Space *space, Number *rank, Object *object); /* uses up `rank` */
} Ordering;

/* What the first argument is. */
typedef enum SourceKind {
    SOURCE_ITEMS,
    SOURCE_KINDS,
    SOURCE_AXES,
    SOURCE_SUM,
    SOURCE_BRACKETS /* the number of pairs; the elements are 0 and 1 */
} SourceKind;

/* Whether it can only be a number. The elements then stand for themselves, and start at 0. */
static inline bool source_is_number(SourceKind kind) {
    return kind == SOURCE_SUM || kind == SOURCE_BRACKETS;
}

typedef enum KRule { K_ABSENT, K_OPTIONAL, K_REQUIRED } KRule;

/* How the elements are written down. Sorted layouts may be given to us in any order. */
typedef enum Layout {
    LAYOUT_SEQUENCE,
    LAYOUT_ASCENDING,
    LAYOUT_DESCENDING,
    LAYOUT_CYCLIC, /* in the least rotation, and may be given in any */
    LAYOUT_BLOCKS  /* the elements are a restricted growth string, shown as its blocks */
} Layout;

/* How a family with totals picks its elements. */
typedef enum Picking { PICKING_NONE, PICKING_ONCE, PICKING_AGAIN, PICKING_PER_AXIS } Picking;

enum Feature {
    FEATURE_WEIGHTS = 1 << 0,     /* takes a weights argument */
    FEATURE_BITS = 1 << 1,        /* has bits, mask, added and removed */
    FEATURE_PARITY = 1 << 2,      /* has parity and swap */
    FEATURE_OWN_SOURCE = 1 << 3,  /* an object alone implies its source */
    FEATURE_ANY_SIZE = 1 << 4,    /* without k, members differ in size */
    FEATURE_GROUPS = 1 << 5,      /* takes `groups`, which sets Shape.k and Shape.group_sizes */
    FEATURE_PARTS = 1 << 6,       /* takes `parts`, which sets Shape.parts */
    FEATURE_STRICT = 1 << 7,      /* uses a part no more often than it is listed */
    FEATURE_ARRANGES = 1 << 8,    /* puts items in order, each no more often than it is listed */
    FEATURE_DERANGES = 1 << 9,    /* and none at its own position */
    FEATURE_STEP_COSTS = 1 << 10, /* has step_total */
    FEATURE_PACKING = 1 << 11     /* a split whose groups may have any sizes */
};

enum { MAX_ORDERINGS = 3 };

typedef struct Family {
    const char *table;
    const char *prefix;
    const char *description;
    const char *example_parameters;
    const char *example_object;

    SourceKind source;
    KRule k_rule;
    Layout layout;
    Picking picking;
    unsigned features;

    /* The most elements in any member, or NO_MEMBERS. Where that is hard to tell, a bound. */
    Element (*longest)(const Shape *shape);

    /* Optional, and called before any object is handled. Builds what the steps need, or refuses. It
     * sets Space.longest to NO_MEMBERS if it finds that there are none after all. */
    bool (*prepare_steps)(Space *space, Error *error);

    /* The two below are called only if `longest` allows members. `count` is &Space.count. */
    double (*estimate_bits)(const Shape *shape); /* log2 of the count, or somewhat more */
    bool (*count)(Space *space, Number *count, Error *error);

    /* Optional. Says what keeps an object out, given that its elements exist, that it is sorted
     * as the layout asks, and that its size is right if only one size is. If one element is to
     * blame, that is `culprit` and the message is what follows its name. */
    bool (*check)(const Space *space, const Object *object, Element *culprit, Error *error);

    const Ordering *orderings[MAX_ORDERINGS + 1]; /* lex first, NULL last */
} Family;

/* Whether its members are splits of the items into groups. Their rules hold in each group, and in
 * place of a total they have a spread: the greatest total of a group less the least. */
static inline bool family_is_split(const Family *family) {
    return family->features & (FEATURE_GROUPS | FEATURE_PACKING);
}

static inline bool family_arranges(const Family *family) {
    return family->features & FEATURE_ARRANGES;
}

/* Whether it takes rules on order. */
static inline bool family_is_sequence(const Family *family) {
    return family_arranges(family) ||
           (family->picking == PICKING_PER_AXIS && family->source != SOURCE_AXES);
}

/* How a search picks. It takes arrangements for tuples, under a rule against repeats. */
static inline Picking family_picking(const Family *family) {
    return family_arranges(family) ? PICKING_PER_AXIS : family->picking;
}

/* Whether a list of whole numbers, or a number that stands for one, follows the source. */
static inline bool family_takes_list(const Family *family) {
    return family->features & (FEATURE_GROUPS | FEATURE_PARTS);
}

/* The source, any such list, and k if it cannot be left out. */
static inline int family_required_parameters(const Family *family) {
    return 1 + family_takes_list(family) + (family->k_rule == K_REQUIRED);
}

/* The `size` column: entries in the value, which for blocks is not the number of elements. */
int object_entries(const Family *family, const Object *object);

/* Lists the elements of a growth string block by block, and where each of its blocks starts. */
void blocks_list(const Object *partition, Element blocks, Element *members, Element *starts);

/* Numbers the blocks as they are first met among the elements in this order, which counts from 0;
 * or without one, as a growth string does. `numbers` is room for all blocks, from 1. */
void blocks_renumber(Object *partition, const Element *order, Element *numbers);

void elements_sort(Element *elements, int count);

/* Turns them to the rotation that comes first in a dictionary. */
void elements_rotate_to_least(Element *elements, int count);

/* As in a dictionary. */
int elements_compare(const Element *a, int a_count, const Element *b, int b_count);

/* How many of an ascending list are less than this element. */
static inline int elements_below(const Element *elements, int count, Element element) {
    int below = 0;
    for (int span = count + 1; span > 1; span -= span / 2)
        below += elements[below + span / 2 - 1] < element ? span / 2 : 0;
    return below;
}

static inline void elements_swap(Element *a, Element *b) {
    Element kept = *a;
    *a = *b;
    *b = kept;
}

static inline void elements_reverse(Element *elements, int count) {
    for (int low = 0, high = count - 1; low < high; low++, high--)
        elements_swap(&elements[low], &elements[high]);
}

/* Writes first, first + 1, ... */
static inline void elements_count_up(Element *elements, int count, Element first) {
    for (int i = 0; i < count; i++)
        elements[i] = first + i;
}

#endif
