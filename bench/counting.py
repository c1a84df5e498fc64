"""Counts and fair samples under rules, beside Graphillion or a job of our own as a yardstick."""

import os
import random
import time
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from itertools import combinations, islice
from math import comb
from typing import Any

from . import instances
from .model import Case, Contender, Rival, Sample, Section
from .shell import Bench, literal


def agreed(bench: Bench, sql: str, name: str = "combinatorics") -> Contender:
    """For an answer that other tests check, and that here need only stay the same."""
    return bench.query(sql, bench.rows(f"{sql};"), name=name)


def draws(bench: Bench, call: str, count: int) -> Contender:
    """`call` lacks its closing bracket."""
    sql = f"SELECT count(DISTINCT value) FROM {call}, 'sample', 1, top({count}))"
    return bench.query(sql, count)


def pool_size(bench: Bench) -> int:
    return 750 if bench.scale >= 1 else 80


def squad_rules(bench: Bench, budget: int = 1000) -> str:
    squad = instances.squad(pool_size(bench), 1)
    quotas = ", ".join(quota.sql() for quota in squad.quotas)
    return f"{pool_size(bench)}, 15, sum_at_most({budget}, {literal(squad.costs[0][0])}), {quotas}"


@cache
def best_squads(bench: Bench) -> Contender:
    call = instances.squad(pool_size(bench), 1).call("top(150)")
    return bench.query(f"SELECT count(value) FROM {call}", 150, name="our best 150 squads")


@cache
def squad_count(bench: Bench, name: str) -> Contender:
    return agreed(bench, f"SELECT ksubset_count({squad_rules(bench)})", name)


def price_sets(prices: Sequence[int], picks: int, least: int, most: int) -> Any:
    os.environ["OMP_NUM_THREADS"] = "1"
    graphillion = import_module("graphillion")
    graphillion.GraphSet.set_universe([(i, i + 1) for i in range(len(prices))], "as-is")
    edges = [(i, i + 1, price) for i, price in enumerate(prices)]
    return graphillion.GraphSet.graphs(num_edges=picks, linear_constraints=[(edges, (least, most))])


def prices(bench: Bench, count: int) -> Case:
    """Draws so many, or counts them all if that is 0."""
    n, picks = (200, 20) if bench.scale >= 1 else (30, 8)
    generator = random.Random(1)
    cents = [generator.randint(50, 800) for _ in range(n)]
    least, most = 400 * picks - 100, 400 * picks
    rules = f"{n}, {picks}, sum_at_least({least}, {literal(cents)})"
    rules += f", sum_at_most({most}, {literal(cents)})"

    @cache
    def peer() -> Sample:
        start = time.process_time()
        sets = price_sets(cents, picks, least, most)
        answer = len(list(islice(sets.rand_iter(), count))) if count else sets.len()
        return Sample(time.process_time() - start, [str(answer)])

    counted = bench.query(f"SELECT ksubset_count({rules})", peer().rows)
    ours = draws(bench, f"ksubsets({rules}", count) if count else counted
    rival = Rival(Contender("Graphillion", peer, ours.expected), 0.1 if count else 0.02)
    verb = f"Draw {count} of" if count else "Count"
    return Case(
        f"{verb} the picks of {picks} from {n} prices within one unit of money", ours, [rival]
    )


def squads(bench: Bench, budget: int | None) -> Case:
    yardstick = [Rival(best_squads(bench), 100)]
    if budget is None:
        return Case("Count the legal squads", squad_count(bench, "combinatorics"), yardstick)
    budget += 0 if bench.scale >= 1 else 100
    ours = draws(bench, f"ksubsets({squad_rules(bench, budget)}", 1000)
    return Case(f"Draw 1,000 squads that cost at most {budget:,}", ours, yardstick)


def deck(bench: Bench) -> Case:
    """The expected count is by inclusion and exclusion."""
    generator = random.Random(1)
    cards = [{kind for kind in range(5) if generator.random() < 0.3} for _ in range(60)]
    hands = sum(
        (-1) ** size * comb(sum(card.isdisjoint(missing) for card in cards), 7)
        for size in range(6)
        for missing in combinations(range(5), size)
    )
    sql = f"SELECT ksubset_count(60, 7, at_least(1, {literal([sorted(card) for card in cards])}))"
    work = "The hands of 7 from 60 with each of five overlapping kinds"
    return Case(work, bench.query(sql, hands), [Rival(best_squads(bench), 1)])


def strata(bench: Bench) -> Case:
    generator = random.Random(1)
    values = [generator.randint(0, 100) for _ in range(60)]
    ways = Counter({0: 1})
    for block in range(0, 60, 10):
        own = Counter(map(sum, combinations(values[block : block + 10], 5)))
        ways, before = Counter(), ways
        for total, count in before.items():
            ways.update({total + more: count * times for more, times in own.items()})
    blocks = literal([i // 10 for i in range(60)])
    sql = f"SELECT total, ways FROM ksubset_totals(60, 30, {literal(values)}, exactly(5, {blocks}))"
    ours = bench.query(sql, [f"{total}|{count}" for total, count in ways.items()])
    return Case("The totals of 5 from each of 6 blocks of 10", ours, [Rival(best_squads(bench), 1)])


def loose(bench: Bench) -> Case:
    rows = bench.scaled(100_000)
    weights = literal(random.Random(1).sample(range(1000), 200))
    ours, shuffled = (
        bench.query(
            f"SELECT count(value) FROM (SELECT value FROM ksubsets(200, 20, {weights}, '{name}', 1)"
            f" WHERE total <= 10000 LIMIT {rows})",
            rows,
            name=f"`{name}`",
        )
        for name in ("sample", "shuffle")
    )
    return Case(f"Draw {rows:,} under a cap that half of all meet", ours, [Rival(shuffled, 2)])


def teams(bench: Bench) -> Case:
    generator = random.Random(1)
    places = generator.sample(range(100), 100)
    keepers = literal(["keeper" if place < 10 else None for place in places])
    pairs = literal([place // 2 if 10 <= place < 30 else None for place in places])
    ratings = literal([round(generator.gauss(1500, 200)) for _ in places])
    call = f"groupings(100, 10, {ratings}, exactly(1, {keepers}), apart({pairs})"
    fairest = agreed(bench, f"SELECT spread FROM {call}, 'balanced', top(1))", "the fairest split")
    work = "Draw 1,000 splits of 100 people, a keeper in each team and ten pairs apart"
    return Case(work, draws(bench, call, 1000), [Rival(fairest, 100)])


def households(people: int, size: int) -> list[int]:
    return [person // size for person in random.Random(1).sample(range(people), people)]


def gifts(size: int, people: int) -> str:
    homes = households(people, size)
    own = [[i + 1 for i, other in enumerate(homes) if other == home] for home in homes]
    return f"{people}, never_at({literal(own)})"


def prerequisites(tasks: int, width: int) -> list[list[int]]:
    """So many chains, with some links between them."""
    generator = random.Random(1)
    links = [
        generator.sample(range(max(1, i - 12), i + 1), int(i > 3 and generator.random() < 0.4))
        for i in range(tasks)
    ]
    return [[*link, i + 1 - width] if i >= width else link for i, link in enumerate(links)]


def mixed_rules(n: int) -> str:
    generator = random.Random(1)
    items = range(1, n + 1)
    steps = [[a, b] for a in items for b in items if generator.random() < 0.7]
    banned = [generator.sample(items, 3) for _ in items]
    homes = literal(households(n, 3))
    return f"{n}, steps({literal(steps)}), never_at({literal(banned)}), apart({homes})"


def labels(n: int) -> str:
    return literal(households(n, n // 10))


# The work, the prefix, the table, the full size, and the arguments at a size.
ORDERS: dict[str, tuple[str, str, str, int, Callable[[int], str]]] = {
    "trials": (
        "orders of {} items in 10 labels, no equal neighbours",
        "perm",
        "permutations",
        500,
        lambda n: f"{n}, apart({labels(n)})",
    ),
    "copies": (
        "orders of {} copies of 10 items, no equal neighbours",
        "distinct_perm",
        "distinct_permutations",
        500,
        lambda n: f"{labels(n)}, apart({labels(n)})",
    ),
    "table": (
        "seatings of {} with households of 5 apart",
        "circular_perm",
        "circular_permutations",
        100,
        lambda n: f"{n}, apart({literal(households(n, 5))})",
    ),
    "couples": ("gift draws for {} in couples", "perm", "permutations", 100, partial(gifts, 2)),
    "clans": (
        "gift draws for {} in households of 10",
        "perm",
        "permutations",
        100,
        partial(gifts, 10),
    ),
    "tasks": (
        "orders of {} tasks, 8 free at a time",
        "perm",
        "permutations",
        45,
        lambda n: f"{n}, requires({literal(prerequisites(n, 8))}, {n})",
    ),
    "mix": (
        "orders of {} under `steps`, `never_at` and `apart`",
        "perm",
        "permutations",
        18,
        mixed_rules,
    ),
}


def orders(bench: Bench, name: str, count: int) -> Case:
    work, prefix, table, size, arguments = ORDERS[name]
    size = size if bench.scale >= 1 else min(size // 3 * 2, 20)
    yardstick = [Rival(squad_count(bench, "our count of legal squads"), 1.5)]
    if count:
        ours = draws(bench, f"{table}({arguments(size)}", count)
        return Case(f"Draw {count} {work.format(size)}", ours, yardstick)
    ours = agreed(bench, f"SELECT {prefix}_count({arguments(size)})")
    return Case(f"Count the {work.format(size)}", ours, yardstick)


def sections(bench: Bench) -> list[Section]:
    sets: dict[str, Callable[[], Case]] = {
        "counting/prices": partial(prices, bench, 0),
        "sample/prices": partial(prices, bench, 300),
        "counting/squads": partial(squads, bench, None),
        "sample/squads": partial(squads, bench, 1000),
        "sample/poor-squads": partial(squads, bench, 650),
        "counting/deck": partial(deck, bench),
        "counting/strata": partial(strata, bench),
        "sample/loose": partial(loose, bench),
        "sample/teams": partial(teams, bench),
    }
    return [
        Section(
            "Counts and samples of sets and splits",
            "CPU time. Graphillion has one thread, and its time includes building the diagram.",
            sets,
        ),
        Section(
            "Counts and samples of sequences",
            "CPU time, which should be about that of counting the legal squads, or less.",
            {
                f"{verb}/{name}": partial(orders, bench, name, count)
                for name in ORDERS
                for verb, count in (("counting", 0), ("sample", 100))
            },
        ),
    ]
