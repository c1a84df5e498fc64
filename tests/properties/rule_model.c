#include "properties/rule_model.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MEMBERS = 3000, LABELS = 5, DRAWS_PER_RULE = 6 };

#define FREE_LABEL LLONG_MIN

static int between(uint64_t *seed, int low, int high) {
    return low + random_below(seed, high - low + 1);
}

/* ---- Families ---- */

/* One entry for each item, in the shape of the first argument. */
static const char *shaped(const RuledFamily *family, const char **entries) {
    const char *all = "";
    for (int axis = 0; axis < family->axes; axis++) {
        all = text_of("%s%s[", all, axis > 0 ? "," : "");
        for (int i = 0; i < family->n; i++)
            all = text_of("%s%s%s", all, i > 0 ? "," : "", entries[axis * family->n + i]);
        all = text_of("%s]", all);
    }
    return text_of(family->table == RULED_TUPLES ? "'[%s]'" : "'%s'", all);
}

static void choose_parameters(uint64_t *seed, RuledFamily *family) {
    static const int ranges[][4] = {
        {1, 11, 0, 0}, {5, 18, 1, 6}, {2, 9, 1, 6}, {2, 5, 1, 4}, {6, 12, 1, 6}};
    const int *range = ranges[family->table];
    const int k = between(seed, range[2], range[3]);
    family->n = between(seed, range[0], range[1]);
    family->axes = family->table == RULED_TUPLES ? k : 1;
    family->parameters = text_of("%d", family->n);
    for (int axis = 1; axis < family->axes; axis++)
        family->parameters = text_of("%s,%d", family->parameters, family->n);
    if (family->table == RULED_TUPLES)
        family->parameters = text_of("'[%s]'", family->parameters);
    else if (family->table != RULED_SUBSETS)
        family->parameters = text_of("%s, %d", family->parameters, k);
}

static void read_member(const RuledFamily *family, const int *weights, RuledMember *member) {
    const bool is_split = family->table == RULED_GROUPINGS;
    long long totals[2] = {LLONG_MAX, LLONG_MIN};
    for (char *at = (char *)member->value + is_split; *at == '[';) {
        Picks *group = &member->groups[member->group_count++];
        long long total = 0;
        for (at += at[1] == ']'; *at != ']'; group->size++) {
            const int axis = family->table == RULED_TUPLES ? group->size : 0;
            group->items[group->size] = (int)strtol(at + 1, &at, 10) - 1 + axis * family->n;
            total += weights[group->items[group->size]];
        }
        totals[0] = total < totals[0] ? total : totals[0];
        totals[1] = total > totals[1] ? total : totals[1];
        at += at[1] == ',' ? 2 : 1;
    }
    member->total = totals[1] - (is_split ? totals[0] : 0);
}

RuledFamily random_ruled_family(uint64_t *seed) {
    static const char *const prefixes[] = {"subset", "ksubset", "kmultiset", "tuple", "grouping"};
    RuledFamily family = {(RuledTable)random_below(seed, RULED_TABLE_COUNT), .rules = ""};
    family.prefix = prefixes[family.table];
    while (family.count < (random_below(seed, 10) ? 100 : 1) || family.count > MOST_MEMBERS) {
        choose_parameters(seed, &family);
        const char *sql = text_of("SELECT %s_count(%s)", family.prefix, family.parameters);
        family.count = (int)strtol(rows_of_sql(sql), NULL, 10);
    }
    int weights[MOST_RULED_ITEMS] = {0};
    const char *entries[MOST_RULED_ITEMS] = {NULL};
    const int widest = random_below(seed, 3) ? 60 : 3;
    for (int i = 0; i < family.axes * family.n; i++)
        entries[i] = text_of("%d", weights[i] = between(seed, -widest / 3, widest));
    family.weights = shaped(&family, entries);
    family.members = scratch(family.count, sizeof *family.members);
    sqlite3_stmt *scan =
        prepare(text_of("SELECT value FROM %ss(%s)", family.prefix, family.parameters));
    for (int i = 0; i < family.count && sqlite3_step(scan) == SQLITE_ROW; i++) {
        family.members[i].rank = i;
        family.members[i].value = text_of("%s", sqlite3_column_text(scan, 0));
        read_member(&family, weights, &family.members[i]);
    }
    sqlite3_finalize(scan);
    return family;
}

/* ---- Rules ---- */

typedef enum RuleKind { QUOTA, SUM, SUM_BY_LABEL, SIZE, TOGETHER, APART, REQUIRES } RuleKind;

typedef struct RandomRule {
    RuleKind kind;
    int relation; /* 0 exactly, 1 at least, 2 at most */
    bool is_in_cents;
    long long weights[MOST_RULED_ITEMS];
    long long bounds[LABELS]; /* of SUM, the first; of SIZE, the first two */
    unsigned labels[MOST_RULED_ITEMS];
    unsigned needs[MOST_RULED_ITEMS];
} RandomRule;

static long long sum_with_label(const RandomRule *rule, const Picks *picks, int label) {
    long long sum = 0;
    for (int i = 0; i < picks->size; i++)
        sum += rule->labels[picks->items[i]] >> label & 1 ? rule->weights[picks->items[i]] : 0;
    return sum;
}

static bool holds_sums(const RandomRule *rule, const Picks *picks) {
    for (int label = 0; label < LABELS; label++) {
        const long long sum = sum_with_label(rule, picks, label);
        const long long bound = rule->bounds[label];
        if (bound != FREE_LABEL &&
            ((rule->relation != 1 && sum > bound) || (rule->relation != 2 && sum < bound)))
            return false;
    }
    return true;
}

/* The labels of the picks, leaving out every copy of one item. */
static unsigned labels_picked(const RandomRule *rule, const Picks *picks, int but_item) {
    unsigned labels = 0;
    for (int i = 0; i < picks->size; i++)
        labels |= picks->items[i] == but_item ? 0 : rule->labels[picks->items[i]];
    return labels;
}

static int copies_of(const Picks *picks, int item) {
    int copies = 0;
    for (int i = 0; i < picks->size; i++)
        copies += picks->items[i] == item;
    return copies;
}

static bool holds(const RandomRule *rule, const Picks *picks) {
    bool ok = true;
    if (rule->kind == SIZE)
        return picks->size >= rule->bounds[0] && picks->size <= rule->bounds[1];
    if (rule->kind != TOGETHER && rule->kind != REQUIRES)
        return holds_sums(rule, picks);
    for (int item = 0; ok && item < MOST_RULED_ITEMS; item++) {
        const unsigned others = labels_picked(rule, picks, item);
        if (copies_of(picks, item) > 0)
            ok = rule->kind == TOGETHER || (rule->needs[item] & ~others) == 0;
        else
            ok = rule->kind == REQUIRES || (rule->labels[item] & others) == 0;
    }
    return ok;
}

static bool is_met(const RandomRule *rule, const RuledMember *member) {
    for (int i = 0; i < member->group_count; i++)
        if (!holds(rule, &member->groups[i]))
            return false;
    return true;
}

/* About one item in `rarity` has a label, and a few have two. */
static const char *random_labels(uint64_t *seed, const RuledFamily *family, int rarity,
                                 unsigned *labels) {
    const char *entries[MOST_RULED_ITEMS] = {NULL};
    const int last = between(seed, 0, LABELS - 1);
    for (int i = 0; i < family->axes * family->n; i++) {
        const int first = between(seed, 0, last);
        const int second = random_below(seed, 5) ? first : between(seed, 0, last);
        labels[i] = random_below(seed, rarity) ? 0 : 1U << first | 1U << second;
        entries[i] = !labels[i]        ? "null"
                     : first == second ? text_of("%d", first)
                                       : text_of("[%d,%d]", first, second);
    }
    return shaped(family, entries);
}

static const char *spelled(const RandomRule *rule, long long units) {
    if (!rule->is_in_cents)
        return text_of("%lld", units);
    return text_of("%s%lld.%02lld", units < 0 ? "-" : "", llabs(units) / 100, llabs(units) % 100);
}

/* Small, in cents, or too wide for the coefficients of a row to be exact. */
static const char *random_rule_weights(uint64_t *seed, const RuledFamily *family,
                                       RandomRule *rule) {
    const char *entries[MOST_RULED_ITEMS] = {NULL};
    const long long scale = random_below(seed, 4) ? 1 : 1000000000003;
    const int least = random_below(seed, 3) ? 0 : -9;
    rule->is_in_cents = scale == 1 && random_below(seed, 2);
    for (int i = 0; i < family->axes * family->n; i++) {
        rule->weights[i] = between(seed, least, 12) * scale + between(seed, 0, 2);
        entries[i] = spelled(rule, rule->weights[i]);
    }
    return shaped(family, entries);
}

/* What the witness just meets, or in a split the extreme of its groups. */
static long long tight_bound(const RandomRule *rule, const RuledMember *witness, int label) {
    long long bound = sum_with_label(rule, witness->groups, label);
    for (int i = 1; i < witness->group_count; i++) {
        const long long sum = sum_with_label(rule, &witness->groups[i], label);
        bound = (rule->relation == 1) == (sum < bound) ? sum : bound;
    }
    return bound;
}

/* One number for every label that occurs, or an object. */
static const char *random_bounds(uint64_t *seed, RandomRule *rule, const RuledMember *witness) {
    const bool is_one = rule->kind == SUM || rule->kind == APART || random_below(seed, 3) == 0;
    const long long one = rule->kind == APART ? 1 : tight_bound(rule, witness, 0);
    const char *object = "";
    unsigned used = 0;
    for (int i = 0; i < MOST_RULED_ITEMS; i++)
        used |= rule->labels[i];
    for (int label = 0; label < LABELS; label++) {
        const bool is_bounded = is_one ? used >> label & 1 : random_below(seed, 3) > 0;
        rule->bounds[label] = !is_bounded ? FREE_LABEL
                              : is_one    ? one
                                          : tight_bound(rule, witness, label);
        if (is_bounded)
            object = text_of("%s%s\"%d\":%s", object, *object ? "," : "", label,
                             spelled(rule, rule->bounds[label]));
    }
    return is_one ? spelled(rule, one) : text_of("'{%s}'", object);
}

static const char *random_rule(uint64_t *seed, const RuledFamily *family, RandomRule *rule,
                               const RuledMember *witness) {
    static const char *const relations[] = {"exactly", "at_least", "at_most"};
    const RuleKind kind = rule->kind;
    *rule = (RandomRule){kind, .relation = kind == APART ? 2 : random_below(seed, 5)};
    rule->relation -= rule->relation > 2 ? 2 : 0;
    const char *relation = relations[rule->relation];
    const int rarity =
        kind == TOGETHER || kind == APART ? between(seed, 2, 3) : between(seed, 1, 2);
    const char *labels = random_labels(seed, family, rarity, rule->labels);
    for (int i = 0; i < MOST_RULED_ITEMS; i++) {
        rule->weights[i] = 1;
        rule->labels[i] = kind == SUM ? 1 : rule->labels[i];
    }
    if (kind == SIZE) {
        rule->bounds[0] = between(seed, 0, witness->groups[0].size);
        rule->bounds[1] = witness->groups[0].size + between(seed, 0, 2);
        return text_of("size_between(%lld, %lld)", rule->bounds[0], rule->bounds[1]);
    }
    if (kind == TOGETHER)
        return text_of("together(%s)", labels);
    if (kind == REQUIRES)
        return text_of("requires(%s, %s)", random_labels(seed, family, 3, rule->needs), labels);
    if (kind == QUOTA || kind == APART) {
        const char *bounds = random_bounds(seed, rule, witness);
        return kind == APART ? text_of("apart(%s)", labels)
                             : text_of("%s(%s, %s)", relation, bounds, labels);
    }
    const char *weights = random_rule_weights(seed, family, rule);
    return text_of(kind == SUM ? "sum_%s(%s, %s)" : "sum_%s(%s, %s, %s)", relation,
                   random_bounds(seed, rule, witness), weights, labels);
}

RuledFamily with_random_rules(uint64_t *seed, const RuledFamily *family, int most_rules) {
    RuledFamily ruled = *family;
    const RuledMember *witness = &family->members[random_below(seed, family->count)];
    ruled.members = scratch(family->count, sizeof *ruled.members);
    memcpy(ruled.members, family->members, (size_t)family->count * sizeof *ruled.members);
    for (int left = between(seed, 0, most_rules); left > 0; left--) {
        const int last = family->table == RULED_GROUPINGS ? APART : REQUIRES;
        RandomRule rule = {.kind = (RuleKind)between(seed, 0, last)};
        const char *sql = random_rule(seed, family, &rule, witness);
        for (int draws = 1; draws < DRAWS_PER_RULE && !is_met(&rule, witness); draws++)
            sql = random_rule(seed, family, &rule, witness);
        ruled.rules = text_of("%s, %s", ruled.rules, sql);
        int kept = 0;
        for (int i = 0; i < ruled.count; i++)
            if (is_met(&rule, &ruled.members[i]))
                ruled.members[kept++] = ruled.members[i];
        ruled.count = kept;
    }
    return ruled;
}

int picks_shared(const RuledMember *a, const RuledMember *b) {
    int most = 0;
    for (const Picks *own = a->groups; own < a->groups + a->group_count; own++)
        for (const Picks *other = b->groups; other < b->groups + b->group_count; other++) {
            int copies[MOST_RULED_ITEMS] = {0};
            int shared = 0;
            for (int i = 0; i < own->size; i++)
                copies[own->items[i]]++;
            for (int i = 0; i < other->size; i++)
                shared += copies[other->items[i]]-- > 0;
            most = shared > most ? shared : most;
        }
    return most;
}
