/* Every limit, in one place. Together they hold a call to about a second and 256 MiB.
 * docs/limits.md lists them for users. */
#ifndef COMBINATORICS_CORE_LIMITS_H
#define COMBINATORICS_CORE_LIMITS_H

enum {
    MAX_ELEMENTS = 10000,                /* in one object */
    MAX_DIGITS = 100000,                 /* in a rank or count, and so in any number given to GMP */
    MAX_ITEMS = 1000000,                 /* in a source, or in all axes together */
    MAX_N = 2000000000,                  /* n, k and each part; n + k still fits an Element */
    MAX_JSON_DEPTH = 1000,               /* arrays and objects open at once */
    MAX_TEXT_BYTES = 48 * 1024 * 1024,   /* in an argument; room for a million UUIDs */
    MAX_OBJECT_BYTES = 16 * 1024 * 1024, /* in the text of an object, given or returned */
    MAX_CLEAN_DECIMALS = 6,              /* in a weight that rounding noise is removed from */

    /* Ranking a k-subset takes k binomials. Each follows cheaply from the one before only while
     * the elements lie close together, so one of n and k must be moderate. */
    MAX_DENSE_N = 2000000,
    MAX_SPARSE_K = 3000,
    MAX_PASCAL_CELLS = 16384, /* in a triangle of words; past these two, no triangle is kept */
    MAX_WIDE_PASCAL_WORDS = 256 * 1024,

    MAX_TABLE_BYTES = 128 * 1024 * 1024, /* in the counting table behind rank and unrank */
    MAX_COUNTING_STEPS = 20000000,       /* to count partitions */
    MAX_PARTITIONED_SUM = 1000000,       /* n - k, to count integer partitions */
    MAX_SPLIT_KINDS = 24, /* to rank the splits of a multiset; no table could hold more */

    /* Sums from given parts. The steps also bound the other tables that are changed in place. */
    MAX_SUM_STEPS = 500000000,             /* each about an addition of two words */
    MAX_COUNT_ROWS = 1000000,              /* parts in one sum, to count them by number */
    MAX_REACHABLE_SUMS = 16 * 1024 * 1024, /* to step through sums from a list; 4 bytes each */
    MAX_LIMITED_PARTS = 250,               /* in a composition whose parts may run out */
    MAX_SUM_NOGOODS = 2 * 1024 * 1024, /* remembered while stepping through those; 16 bytes each */

    MAX_EXACT_DECIMALS = 15,          /* of weights that are added as integers */
    MAX_WEIGHT_LISTS = 16,            /* in a call */
    MAX_RULES = 16,                   /* in a call */
    MAX_LABELS = 1000000,             /* rows: different labels in all the rules of a call */
    MAX_CARRIED_LABELS = 2000000,     /* entries: labels on all items, in all those rules */
    MAX_PLACINGS = 128 * 1024 * 1024, /* items times positions, under rules on those; a bit each */
    MAX_TOTALS = MAX_WEIGHT_LISTS + MAX_RULES,

    /* With an eighth to spare for growth, these two come to 250 MiB. */
    MAX_DISTRIBUTION_BYTES = 208 * 1024 * 1024,
    MAX_EARLIER_DISTRIBUTIONS_BYTES = 16 * 1024 * 1024, /* kept for the later rows of a join */
    MAX_CACHED_DISTRIBUTIONS = 128,
    MAX_SYMBOLIC_WORDS = 2 * 1024 * 1024, /* to find the size of a sparse one in advance */

    /* Counting under rules. A sample does not fail at these: it counts less and tests more. */
    MAX_DIAGRAM_BYTES = 208 * 1024 * 1024,
    MAX_DIAGRAM_WORK = 2000000000,
    MAX_VISITED_MEMBERS = 1000000,         /* of a family that no diagram can count */
    MAX_SUPERSET_BYTES = 96 * 1024 * 1024, /* of which a sample holds two at the most */
    MAX_SUPERSET_WORK = 500000000,
    MAX_REMEMBERED_ELEMENTS = 1024 * 1024, /* in a sample's rows, and in a list of all matches */

    /* What the scalar functions keep from row to row. */
    MAX_CACHED_LISTINGS = 8,
    MAX_IDLE_LISTING_BYTES = 48 * 1024 * 1024, /* beyond the two latest */

    /* A search does not fail at these. It goes on with weaker pruning, or in narrower windows. */
    MAX_EXTENT_CELLS = 2 * 1024 * 1024, /* 16 bytes each */
    MAX_SPARSE_SUMS = 8 * 1024 * 1024,  /* 20 bytes each */
    MAX_SCALED_WEIGHTS = 1024 * 1024,   /* in all lists that prune; 44 bytes each */
    MAX_DENSE_SUMS = 16 * 1024 * 1024,  /* 2 bytes each */
    MAX_SUCCESSORS = 8 * 1024 * 1024,   /* 2 bytes each */
    MAX_SORTED_TOTALS = 6000000,        /* 16 bytes each */

    MAX_POOL_BYTES = 40 * 1024 * 1024,  /* of objects that were found out of order */
    MAX_PROGRAM_VARIABLES = 128 * 1024, /* about 150 bytes each */
    MAX_PROGRAM_ROWS = 64 * 1024,       /* about 150 bytes each */
    MAX_PROGRAM_ENTRIES = 768 * 1024,   /* 32 bytes each */
    MAX_RELAXED_ROWS = 1024,            /* at a time; 8 bytes times its square */

    MAX_REPLAYED_BYTES = 8 * 1024 * 1024,  /* of top's rows, kept for the next row of a join */
    MAX_RESORTED_BYTES = 16 * 1024 * 1024, /* of those in one pass, if ORDER BY sorts them */
    MAX_INCUMBENTS = 1000,                 /* rows that are kept for when an effort runs out */
    MAX_INCUMBENT_ELEMENTS = 512 * 1024,   /* in those; 4 bytes each */
    MAX_CUTS = 400,
    MAX_CUT_ENTRIES = 256 * 1024,
    MAX_NARROWING_TRAIL = 3 * 1024 * 1024, /* past this, bounds change only to fix a variable */
    MAX_SPARSE_LAYERS = 64,                /* numbers of picks in a hash table of subset sums */
    MAX_PREFIX_NOGOOD_BYTES = 2 * 1024 * 1024,
    MAX_SEQUENCE_STATE_WORDS = 32,      /* in the key of a nogood for sequences */
    MAX_SEQUENCE_STATE_WORK = 50000000, /* to sort their items into kinds */

    /* The same for splits. */
    MAX_NOGOOD_BYTES = 32 * 1024 * 1024,
    MAX_CLASSES = 8,                        /* of items, that bound the spread */
    MAX_COMPLETION_BYTES = 8 * 1024 * 1024, /* in the bin completions kept open, if more than one */
    MAX_OPEN_COMPLETIONS = 64,
    MAX_GROUP_SUMS = 2 * 1024 * 1024, /* groups times the rows that are followed item by item */
    MAX_COMPLETION_SUMS = MAX_SPARSE_SUMS / 4 /* in their tables, for more than two groups */
};

#endif
