#include "search/backtracking/rules.h"

#include "core/sort.h"

#include <string.h>

static int compare_needy(const void *a, const void *b) {
    return THREE_WAY(((const Needy *)a)->last_carrier, ((const Needy *)b)->last_carrier);
}

static bool start_quotas(Rules *rules, InterruptPoll *poll, Error *error) {
    const Quotas *quotas = rules->quotas;
    if (!RESERVE(rules->tallies, quotas->label_count, error) ||
        !RESERVE(rules->needy, quotas->label_count, error))
        return false;
    memset(rules->tallies.at, 0, (size_t)quotas->label_count * sizeof *rules->tallies.at);
    memcpy(rules->lacking, quotas->needed, sizeof rules->lacking);
    for (int32_t i = 0; i < quotas->label_count; i++)
        if (quotas->labels.at[i].picks.low > 0)
            rules->needy.at[rules->needy_count++] = (Needy){quotas->labels.at[i].last_carrier, i};
    return sort_polled(rules->needy.at, (size_t)rules->needy_count, sizeof *rules->needy.at,
                       compare_needy, poll, error);
}

bool rules_start(Rules *rules, const Model *model, const TotalConstraint *lead, Error *error) {
    rules->quotas = model->quotas.count > 0 ? &model->quotas : NULL;
    rules->measure_count = rules->depth = rules->needy_count = 0;
    for (int i = 0; i < model->measure_count; i++)
        if (model->measures.at[i].prunes && &model->measures.at[i] != lead)
            rules->measures[rules->measure_count++] = &model->measures.at[i];
    rules->apply = rules->quotas || rules->measure_count > 0;
    if (!rules->apply)
        return true;
    const int depths = model->sizes.high + 1;
    if (!RESERVE(rules->levels, depths, error) ||
        !RESERVE(rules->sums, depths * rules->measure_count, error))
        return false;
    rules->levels.at[0] = (RuleLevel){0, 0};
    memset(rules->sums.at, 0, (size_t)rules->measure_count * sizeof *rules->sums.at);
    return !rules->quotas || start_quotas(rules, model->poll, error);
}

static void forget_picks_after(Rules *rules, int depth) {
    for (; rules->depth > depth; rules->depth--) {
        const Labels labels = quotas_labels(rules->quotas, rules->levels.at[rules->depth].item);
        for (int32_t i = 0; i < labels.count; i++) {
            const QuotaLabel *label = &rules->quotas->labels.at[labels.at[i]];
            rules->lacking[label->quota] += rules->tallies.at[labels.at[i]]-- <= label->picks.low;
        }
    }
}

static bool is_full(const Rules *rules, Labels labels) {
    for (int32_t i = 0; i < labels.count; i++)
        if (rules->tallies.at[labels.at[i]] >= rules->quotas->labels.at[labels.at[i]].picks.high)
            return true;
    return false;
}

static bool try_quotas(Rules *rules, int depth, Element element, Element start, Range picks) {
    const Quotas *quotas = rules->quotas;
    const int32_t item = quotas_item(quotas, depth, element);
    const Labels labels = quotas_labels(quotas, item);
    forget_picks_after(rules, depth);
    if (is_full(rules, labels))
        return false;
    for (int32_t i = 0; i < labels.count; i++) {
        const QuotaLabel *label = &quotas->labels.at[labels.at[i]];
        rules->lacking[label->quota] -= ++rules->tallies.at[labels.at[i]] <= label->picks.low;
    }
    int32_t urgent = rules->levels.at[depth].urgent;
    for (; urgent < rules->needy_count; urgent++) {
        const int32_t label = rules->needy.at[urgent].label;
        if (rules->tallies.at[label] < quotas->labels.at[label].picks.low)
            break;
    }
    rules->levels.at[++rules->depth] = (RuleLevel){item, urgent};
    if (urgent == rules->needy_count)
        return true;
    for (int quota = 0; quota < quotas->count; quota++)
        if (rules->lacking[quota] > (int64_t)picks.high * quotas->most_per_item[quota])
            return false;
    return rules->needy.at[urgent].last_carrier >= quotas_item(quotas, depth + 1, start);
}

static bool may_reach(const TotalConstraint *measure, int64_t sum, Range64 extent) {
    const Range64 wanted = spans_hull(&measure->wanted);
    return sum + extent.low <= wanted.high && sum + extent.high >= wanted.low;
}

bool rules_try(Rules *rules, int depth, Element element, Element start, Range picks) {
    const int64_t *before = rules->sums.at + depth * rules->measure_count;
    int64_t *after = rules->sums.at + (depth + 1) * rules->measure_count;
    for (int i = 0; i < rules->measure_count; i++) {
        const SuffixBounds *suffixes = &rules->measures[i]->suffixes;
        after[i] = before[i] + suffixes_unit(suffixes, depth, element);
        const Range64 extent =
            picks.high > 0 ? suffixes_extent(suffixes, depth + 1, start, picks) : (Range64){0, 0};
        if (!may_reach(rules->measures[i], after[i], extent))
            return false;
    }
    return !rules->quotas || try_quotas(rules, depth, element, start, picks);
}

bool rules_are_met(const Rules *rules, int depth) {
    const int64_t *sums = rules->sums.at + depth * rules->measure_count;
    for (int i = 0; i < rules->measure_count; i++)
        if (!may_reach(rules->measures[i], sums[i], (Range64){0, 0}))
            return false;
    return !rules->quotas || rules->levels.at[depth].urgent == rules->needy_count;
}

Element rules_last_chance(const Rules *rules, int depth) {
    if (!rules->quotas || rules->levels.at[depth].urgent == rules->needy_count)
        return INT32_MAX;
    return rules->needy.at[rules->levels.at[depth].urgent].last_carrier + 1;
}

void rules_free(Rules *rules) {
    RELEASE(rules->levels);
    RELEASE(rules->sums);
    RELEASE(rules->tallies);
    RELEASE(rules->needy);
}
