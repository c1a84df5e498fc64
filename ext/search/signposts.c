#include "search/signposts.h"

#include "core/limits.h"

/* Sums are counted in strides above the least weight of each pick, so they only rise. */
typedef struct Chart {
    const Pool *pool;
    const Spans *wanted;
    int picks;
    int64_t stride;
    int64_t least_total;
    int64_t sums;   /* from 0 up to the last that is wanted */
    int64_t starts; /* from 0, which is not used, to one past the last element */
} Chart;

static int64_t least_unit(const Chart *chart, int depth) {
    return pool_unit_range(chart->pool, depth).low;
}

static Chart chart_of(const Goal *goal) {
    const Measure *measure = goal->measures.at;
    while (!measure->prunes)
        measure++;
    Chart chart = {&measure->pool,
                   &measure->wanted,
                   goal->sizes.low,
                   pool_stride(&measure->pool, goal->sizes),
                   0,
                   0,
                   0};
    for (int depth = 0; depth < chart.picks; depth++) {
        chart.least_total += least_unit(&chart, depth);
        chart.starts = GREATER(chart.starts, (int64_t)pool_places(chart.pool, depth) + 2);
    }
    const int64_t highest =
        LESSER(spans_hull(chart.wanted).high, pool_extent(chart.pool, 0, 1, goal->sizes).high);
    chart.sums = (highest - chart.least_total) / chart.stride + 1;
    return chart;
}

int64_t signposts_needed(const Goal *goal, const Course *course) {
    if (goal->pruning_count != 1 || goal->quotas.count > 0 || !goal->is_exact ||
        goal->sizes.low != goal->sizes.high || goal->sizes.low < 2 || goal->space->shape.multiset ||
        course->is_binary || course->backwards || course->high)
        return 0;
    const Chart chart = chart_of(goal);
    const double posts = (chart.picks + 1.0) * (double)chart.sums * (double)chart.starts;
    return chart.starts <= UINT16_MAX && posts > 0 && posts <= MAX_SIGNPOSTS ? (int64_t)posts : 0;
}

/* After the last pick, any post that is not 0 says that the sum is wanted. */
static void mark_wanted_sums(const Chart *chart, uint16_t *posts) {
    const Span *span = chart->wanted->list.at;
    for (int64_t sum = 0; sum < chart->sums; sum++) {
        const int64_t total = chart->least_total + sum * chart->stride;
        while (span->high < total)
            span++;
        for (int64_t start = 0; start < chart->starts; start++)
            *posts++ = total >= span->low;
    }
}

static bool plant_level(Signposts *signposts, const Chart *chart, int depth, Effort *effort,
                        Problem *problem) {
    const int64_t layer = chart->sums * chart->starts;
    const Element places = pool_places(chart->pool, depth);
    int32_t *moves = signposts->moves.at + depth * chart->starts;
    signposts->levels.at[depth].moves = moves;
    for (Element e = 1; e <= places; e++) {
        const int64_t rise =
            (pool_unit(chart->pool, depth, e) - least_unit(chart, depth)) / chart->stride;
        moves[e] = (int32_t)(layer + LESSER(rise, chart->sums) * chart->starts);
    }
    for (int64_t offset = 0; offset < layer; offset += chart->starts) {
        uint16_t *posts = signposts->posts.at + depth * layer + offset;
        posts[places + 1] = 0;
        for (Element e = places; e >= 1; e--) {
            const bool leads_on =
                offset + moves[e] < 2 * layer && posts[moves[e] + pool_after(chart->pool, e)];
            posts[e] = leads_on ? (uint16_t)e : posts[e + 1];
        }
        if (!effort_spend(effort, 2 * places, problem))
            return false;
    }
    return true;
}

bool signposts_build(Signposts *signposts, const Goal *goal, const Object *match, Effort *effort,
                     Problem *problem) {
    const Chart chart = chart_of(goal);
    const int64_t layer = chart.sums * chart.starts;
    if (!RESERVE(signposts->posts, (chart.picks + 1) * layer, problem) ||
        !RESERVE(signposts->moves, chart.picks * chart.starts, problem) ||
        !RESERVE(signposts->levels, chart.picks, problem))
        return false;
    signposts->picks = chart.picks;
    signposts->kept_mask = chart.pool->picking == PICKING_PER_AXIS ? 0 : -1;
    signposts->start_step = pool_after(chart.pool, 0);
    mark_wanted_sums(&chart, signposts->posts.at + chart.picks * layer);
    for (int depth = chart.picks - 1; depth >= 0; depth--)
        if (!plant_level(signposts, &chart, depth, effort, problem))
            return false;
    const uint16_t *posts = signposts->posts.at;
    for (int depth = 0; depth < chart.picks; depth++) {
        signposts->levels.at[depth].posts = posts;
        posts += signposts->levels.at[depth].moves[match->at[depth]];
    }
    return true;
}

void signposts_free(Signposts *signposts) {
    RELEASE(signposts->posts);
    RELEASE(signposts->moves);
    RELEASE(signposts->levels);
}
