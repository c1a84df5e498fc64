/* The shortest tours and paths, at sizes that need branch and cut, against the dynamic program of
 * Held and Karp. Narrow costs make many ties, of which the first by rank must come first. */
#include "properties/harness.h"

#include <stdio.h>
#include <string.h>

enum { ROUNDS = 40, MOST_TOWNS = 14, NO_ROAD = 1 << 24 };

typedef struct Map {
    int n;
    bool is_cyclic;
    int roads[MOST_TOWNS][MOST_TOWNS];
    unsigned needs[MOST_TOWNS];
    int *rest; /* by the towns visited and the last of them: the least cost of finishing */
} Map;

static uint64_t seed = 23;

static int cost_via(const Map *map, unsigned visited, int last, int next) {
    if (visited >> next & 1 || map->needs[next] & ~visited ||
        (map->is_cyclic && !visited && next > 0))
        return NO_ROAD;
    return (visited ? map->roads[last][next] : 0) +
           map->rest[(visited | 1U << next) * MOST_TOWNS + (unsigned)next];
}

static void solve_map(Map *map) {
    const unsigned all = (1U << map->n) - 1;
    map->rest = scratch((int)(all + 1) * MOST_TOWNS, sizeof *map->rest);
    for (unsigned visited = all + 1; visited-- > 0;)
        for (int last = 0; last < map->n; last++) {
            int *least = &map->rest[visited * MOST_TOWNS + (unsigned)last];
            *least = visited < all ? NO_ROAD : map->is_cyclic ? map->roads[last][0] : 0;
            for (int next = 0; next < map->n && (visited >> last & 1 || !visited); next++)
                if (cost_via(map, visited, last, next) < *least)
                    *least = cost_via(map, visited, last, next);
        }
}

static const char *first_best(const Map *map) {
    const char *towns = "";
    if (map->rest[0] >= NO_ROAD)
        return "";
    for (unsigned visited = 0, last = 0, next = 0; visited < (1U << map->n) - 1;
         visited |= 1U << (last = next)) {
        for (next = 0; cost_via(map, visited, (int)last, (int)next) !=
                       map->rest[visited * MOST_TOWNS + last];)
            next++;
        towns = text_of("%s,%d", towns, next + 1);
    }
    return text_of("'[%s]'|\n", towns + 1);
}

/* SQLite's own printf does not give every digit. */
static const char *exact_text(double number) {
    char *text = scratch(32, 1);
    (void)snprintf(text, 32, "%.17g", number);
    return text;
}

/* Costs are written so that their order stays: as they are, as fractions of a power of two with too
 * many digits for a decimal, or negated for `highest`. */
static void play_round(void) {
    static const int widths[] = {2, 4, 30, 1000};
    Map map = {11 + random_below(&seed, MOST_TOWNS - 10), .is_cyclic = random_below(&seed, 3)};
    const int width = PICK(&seed, widths);
    const int missing = random_below(&seed, 3) * 25;
    const bool is_symmetric = random_below(&seed, 2);
    const bool has_needs = random_below(&seed, 3) == 0;
    const double scale = (random_below(&seed, 4) ? 1 : -1) * (random_below(&seed, 4) ? 1 : 0x1p-70);
    const char *steps = "";
    const char *needs = "";
    for (int from = 0; from < map.n; from++) {
        const int need =
            has_needs && from > 0 && random_below(&seed, 2) ? random_below(&seed, from) : -1;
        map.needs[from] = need < 0 ? 0 : 1U << need;
        needs = need < 0 ? text_of("%s,null", needs) : text_of("%s,%d", needs, need + 1);
        for (int to = 0; to < map.n; to++) {
            map.roads[from][to] = is_symmetric && to < from            ? map.roads[to][from]
                                  : random_below(&seed, 100) < missing ? NO_ROAD
                                                                       : random_below(&seed, width);
            if (map.roads[from][to] < NO_ROAD)
                steps = text_of("%s,[%d,%d,%s]", steps, from + 1, to + 1,
                                exact_text(map.roads[from][to] * scale));
        }
    }
    solve_map(&map);
    const char *call = text_of("%s(%d, steps('[%s]'), requires('[%s]', %d), '%s', top(1)",
                               map.is_cyclic ? "circular_permutations" : "permutations", map.n,
                               steps + 1, needs + 1, map.n, scale < 0 ? "highest" : "lowest");
    expect_sql(text_of("SELECT value FROM %s)", call), first_best(&map));
    count_query(map.rest[0] < NO_ROAD);
    const char *bounds =
        rows_of_sql(text_of("SELECT round(best_possible / %!.18g, 6) <= %d AND round(step_total / "
                            "%!.18g) >= %d FROM %s, effort(1e-3))",
                            scale, map.rest[0], scale, map.rest[0], call));
    tally_check(&tally, map.rest[0] >= NO_ROAD || *bounds == '1' || strstr(bounds, "gave up"),
                "%s, effort(1e-3)) gives %s", call, bounds);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    play_rounds(play_round, ROUNDS);
    return harness_close("tours");
}
