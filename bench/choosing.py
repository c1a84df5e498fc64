"""Best-first searches beside integer solvers, and beside our own simpler searches."""

import random
from bisect import bisect
from collections.abc import Callable
from functools import partial
from math import comb, log2

from . import instances
from .model import Case, Contender, Rival, Sample, Section
from .programs import NO_ANSWER, Program, by_faster_solver
from .search import CENTS, FIFTEEN_DIGITS, INTERRUPT_DELAYS, puzzle, subset_sums, subsets_hitting
from .shell import Bench, literal, stored

SEEDS = (1, 2, 3)
Maker = Callable[[int, int], Program]

UNCORRELATED = partial(instances.knapsack, correlated=False)
CORRELATED = partial(instances.knapsack, correlated=True)

# Name: the work, its maker, its size, the rows that we read, and the bound on the ratio.
JOBS: dict[str, tuple[str, Maker, int, int, float]] = {
    "squads": ("The best 150 squads of 15 from {} players", instances.squad, 750, 150, 1),
    "elevens": ("The best 50 elevens with a captain, from {}", instances.eleven, 750, 50, 1),
    "capacities": ("A knapsack of {} items and 5 capacities", instances.capacities, 100, 1, 0.1),
    "knapsack": ("An uncorrelated knapsack of {:,}", UNCORRELATED, 1000, 1, 0.25),
    "knapsack-large": ("An uncorrelated knapsack of {:,}", UNCORRELATED, 10000, 1, 0.25),
    "correlated": ("A weakly correlated knapsack of {:,}", CORRELATED, 1000, 1, 0.25),
    "correlated-large": ("A weakly correlated knapsack of {:,}", CORRELATED, 10000, 1, 0.25),
    "assignment": ("The 20 cheapest assignments of {} workers", instances.assignment, 40, 20, 1),
    "swiss": ("A Swiss round for {} players", instances.swiss, 64, 1, 1),
    "cover": ("The 10 cheapest covers of {} needs", instances.cover, 60, 10, 1),
    "no-squad": ("No squad of {} players fits the budget", instances.poor_squad, 750, 1, 1),
    "no-pairing": ("No pairing of {}, in two odd leagues", instances.odd_pairing, 64, 1, 1),
    "no-assignment": ("No assignment of {} workers", instances.crowded_assignment, 40, 1, 1),
}


def best_of(program: Program, rows: int) -> str:
    best = "max" if program.ordering == "highest" else "min"
    return (
        f"SELECT coalesce({best}(total), '{NO_ANSWER}')"
        f" FROM (SELECT total, value FROM {program.source()} LIMIT {rows})"
    )


def together(runs: list[Callable[[], Sample]]) -> Callable[[], Sample]:
    """Their mean cost, and each one's answer."""

    def run() -> Sample:
        samples = [each() for each in runs]
        rows = [f"{i}: {row}" for i, sample in enumerate(samples) for row in sample.rows]
        return Sample(sum(sample.cost for sample in samples) / len(samples), rows)

    return run


def against_solvers(bench: Bench, name: str) -> Case:
    work, make, full_size, rows, target = JOBS[name]
    size = max(20, 2 * round(full_size * min(bench.scale, 1) ** (1 / 3) / 2))
    seeds = SEEDS if size < 10000 else SEEDS[:1]
    programs = [make(size, seed) for seed in seeds]
    ours = together([bench.query(best_of(program, rows), []).run for program in programs])
    solvers = together([partial(by_faster_solver, program) for program in programs])
    agreed = ours().rows
    peer = Contender("the faster of HiGHS and CP-SAT", solvers, agreed)
    return Case(work.format(size), Contender("combinatorics", ours, agreed), [Rival(peer, target)])


def large_weights(bench: Bench) -> tuple[list[int], int, Contender]:
    """Some 15-digit weights, a total that they make, and the search for it in `lex`."""
    n = max(12, 40 + round(2 * log2(bench.scale)))
    weights, total = puzzle(FIFTEEN_DIGITS, n, n // 2)
    sql = f"SELECT count(*) FROM subsets({literal(weights)}) WHERE total = {total}"
    matches = sum(1 for _ in subsets_hitting(weights, total))
    return weights, total, bench.query(sql, matches, name="our exact search in `lex`")


def nearest_gap(weights: list[int], target: int) -> int:
    """By bisecting the sums of one half for each sum of the other."""
    lows, highs = (sorted(subset_sums(weights[side::2])) for side in (0, 1))
    places = ((low, bisect(highs, target - low)) for low in lows)
    return min(
        abs(low + high - target) for low, at in places for high in highs[max(at - 1, 0) : at + 1]
    )


def nearest_large(bench: Bench) -> Case:
    weights, total, exact = large_weights(bench)
    target = total + 12_345_678_901
    sql = f"SELECT abs(total - {target}) FROM subsets({literal(weights)}, 'nearest', {target})"
    ours = bench.query(f"{sql} LIMIT 1", nearest_gap(weights, target))
    return Case(f"`nearest` among {len(weights)} 15-digit amounts", ours, [Rival(exact, 3)])


def nearest_prices(bench: Bench) -> Case:
    cents, total = puzzle(range(100, CENTS.stop // 10), 200, 40)
    source = f"subsets({literal([price / 100 for price in cents])}, 'nearest', {total / 100})"
    ours = bench.query(f"SELECT total = {total / 100} FROM {source} LIMIT 1", 1)
    return Case("`nearest` among 200 prices in cents", ours, deadline=0.1)


def by_size(bench: Bench) -> Case:
    weights, total, exact = large_weights(bench)
    sql = f"SELECT count(*) FROM subsets({literal(weights)}, 'size') WHERE total = {total}"
    work = f"An exact total of {len(weights)} 15-digit weights, in `size`"
    return Case(work, bench.query(sql, exact.expected), [Rival(exact, 2)])


def dense(bench: Bench, aggregate: str) -> Case:
    n = 4 * max(4, round(10 * bench.scale ** (1 / 10)))
    k = n // 4
    total = k * (n + 1) // 2
    rows = int(bench.rows(f"SELECT ways FROM ksubset_totals({n}, {k}) WHERE total = {total};")[0])
    scan = f"SELECT {aggregate} FROM ksubsets({n}, {k}) WHERE"
    plain = bench.query(f"{scan} rank < {rows}", rows, rows, name="a row of a plain scan")
    ours = bench.query(f"{scan} total = {total}", rows, rows)
    work = f"A row of `ksubsets({n}, {k}) WHERE total = {total}`, `{aggregate}`"
    return Case(work, ours, [Rival(plain, 1.5)])


def items_for_eight(bench: Bench) -> int:
    n: int = round(28 * bench.scale ** (1 / 8))
    return max(12, n)


def whole_family(bench: Bench) -> Case:
    n = items_for_eight(bench)
    weights = random.Random(1).sample(range(10**5, 10**6), n)
    rows = comb(n, 8)
    shape = f"SELECT sum(value > '') FROM (SELECT value FROM ksubsets({literal(weights)}, 8{{}})"
    sort = bench.query(shape.format(") ORDER BY +total"), rows, name="SQLite's sort")
    ours = bench.query(shape.format(", 'lowest')"), rows)
    return Case(f"All {rows:,} choices of 8 from {n}, by total", ours, [Rival(sort, 1)])


def joined_maximum(bench: Bench, calls: int, n: int, k: int) -> Case:
    """SQLite asks for the rows by total, and then reads them all."""
    generator = random.Random(1)
    lists = [generator.sample(range(10**5, 10**6), n) for _ in range(calls)]
    best = max(sum(sorted(weights)[-k:]) for weights in lists)
    setup = stored("lists(weights)", ([weights] for weights in lists))
    shape = f"SELECT max({{}}) FROM lists, ksubsets(weights, {k})"
    plain = bench.query(shape.format("+total"), best, name="a plain scan", setup=setup)
    ours = bench.query(shape.format("total"), best, setup=setup)
    return Case(f"`max(total)` in a join, {calls:,} x {k} of {n}", ours, [Rival(plain, 1.5)])


def hopeless(bench: Bench, work: str, program: Program) -> Case:
    sql = f"SELECT count(*) FROM {program.source()}"

    def run() -> Sample:
        return Sample(max(bench.interrupt_latency(sql, delay) for delay in INTERRUPT_DELAYS), [])

    return Case(f"Ctrl-C in {work}", Contender("SIGINT", run, []), deadline=0.1)


def sections(bench: Bench) -> list[Section]:
    return [
        Section(
            "Best first",
            "CPU time for our first rows, arguments included, against a solver's time on one thread"
            " for the single best, its model already built. Each is the mean over three generated"
            " instances, or one of 10,000 items.",
            {f"best/{name}": partial(against_solvers, bench, name) for name in JOBS},
        ),
        Section(
            "Other searches by total",
            "CPU time beside a simpler query of our own. For Ctrl-C, the worst elapsed time.",
            {
                "totals/nearest": partial(nearest_large, bench),
                "totals/prices": partial(nearest_prices, bench),
                "totals/size": partial(by_size, bench),
                "totals/dense": partial(dense, bench, "count(*)"),
                "totals/dense-json": partial(dense, bench, "count(value)"),
                "totals/stream": partial(whole_family, bench),
                "totals/joined-max": partial(joined_maximum, bench, 1, items_for_eight(bench), 8),
                "totals/joined-maxes": partial(joined_maximum, bench, bench.scaled(5000), 12, 4),
                "interrupt/cover": lambda: hopeless(
                    bench, "covers of 600 needs", instances.cover(600, 1)
                ),
                "interrupt/assignment": lambda: hopeless(
                    bench, "assignments of 100 workers", instances.assignment(100, 1)
                ),
            },
        ),
    ]
