/* Small random families of sets and splits, and random rules on them, each stated by its definition
 * as a test of one member. Everything is scratch memory. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_RULE_MODEL_H
#define COMBINATORICS_TESTS_PROPERTIES_RULE_MODEL_H

#include "properties/harness.h"

enum { MOST_RULED_ITEMS = 24, MOST_RULED_PICKS = 12, MOST_RULED_GROUPS = 6 };

typedef enum RuledTable {
    RULED_SUBSETS,
    RULED_KSUBSETS,
    RULED_KMULTISETS,
    RULED_TUPLES,
    RULED_GROUPINGS,
    RULED_TABLE_COUNT
} RuledTable;

/* A set, or one group of a split. Items are numbered from 0, and axis after axis. */
typedef struct Picks {
    int size;
    int items[MOST_RULED_PICKS];
} Picks;

typedef struct RuledMember {
    long long rank;
    const char *value;
    long long total; /* of the family's weights; for a split, their spread */
    int group_count; /* 1 for a set */
    Picks groups[MOST_RULED_GROUPS];
} RuledMember;

typedef struct RuledFamily {
    RuledTable table;
    int n; /* on each axis */
    int axes;
    const char *prefix;     /* "ksubset" */
    const char *parameters; /* "9, 3" */
    const char *weights;    /* a list of small integers, as SQL */
    const char *rules;      /* each with a comma before it */
    RuledMember *members;   /* those that meet the rules, in the order of lex */
    int count;
} RuledFamily;

/* With no rules yet, and at least one member. */
RuledFamily random_ruled_family(uint64_t *seed);

/* A copy with up to so many more rules. Most of the time some member meets them all. */
RuledFamily with_random_rules(uint64_t *seed, const RuledFamily *family, int most_rules);

/* The most picks that a group of one shares with a group of the other. */
int picks_shared(const RuledMember *a, const RuledMember *b);

#endif
