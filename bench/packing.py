"""Splits under `effort`, beside a bound that arithmetic gives and the greedy method."""

import heapq
import json
import random
from collections.abc import Callable
from functools import partial

from .model import BenchError, Case, Contender, Rival, Sample, Section
from .shell import Bench, literal


def total(name: str, amount: int) -> Contender:
    return Contender(name, partial(Sample, amount, []), [])


def loads(bench: Bench, sizes: list[int], arguments: str) -> list[int]:
    call = f"bin_packings({len(sizes)}, {arguments}, top(1), effort({max(bench.scale, 0.02)}))"
    groups = json.loads(bench.rows(f"SELECT value FROM {call};")[0])
    if sorted(item for group in groups for item in group) != list(range(1, len(sizes) + 1)):
        raise BenchError("an item is missing or repeated")
    return [sum(sizes[item - 1] for item in group) for group in groups]


def fewest(bench: Bench, work: str, sizes: list[int], capacity: int) -> Case:
    bins = loads(bench, sizes, f"sum_at_most({capacity}, {literal(sizes)}), 'fewest'")
    if max(bins) > capacity:
        raise BenchError("a bin is too full")
    bound = total("the sum over the capacity", -(-sum(sizes) // capacity))
    return Case(work, total("combinatorics", len(bins)), [Rival(bound)])


def uniform(bench: Bench, items: int) -> Case:
    """The two classes of Falkenauer (1996) are this one and the next."""
    generator = random.Random(1)
    sizes = [generator.randint(20, 100) for _ in range(max(20, bench.scaled(items)))]
    return fewest(bench, f"Bins of 150 for {len(sizes):,} items of 20 to 100", sizes, 150)


def triplets(bench: Bench) -> Case:
    generator = random.Random(1)
    sizes: list[int] = []
    for _ in range(20):
        first = generator.randint(380, 490)
        second = generator.randint(250, (1000 - first) // 2)
        sizes += [first, second, 1000 - first - second]
    generator.shuffle(sizes)
    return fewest(bench, "Bins for 60 items that fill 20 exactly, in threes", sizes, 1000)


def machines(bench: Bench) -> Case:
    generator = random.Random(1)
    jobs = [generator.randint(1, 100_000) for _ in range(260)]
    greedy = [0] * 20
    for job in sorted(jobs, reverse=True):
        heapq.heapreplace(greedy, greedy[0] + job)
    ours = max(loads(bench, jobs, f"20, {literal(jobs)}, 'lightest'"))
    rivals = [Rival(total("the mean", -(-sum(jobs) // 20))), Rival(total("greedy", max(greedy)), 1)]
    return Case("The heaviest of 20 machines with 260 jobs", total("combinatorics", ours), rivals)


def sections(bench: Bench) -> list[Section]:
    cases: dict[str, Callable[[], Case]] = {
        f"effort/bins-{items}": partial(uniform, bench, items) for items in (120, 250, 10_000)
    }
    cases |= {
        "effort/triplets": partial(triplets, bench),
        "effort/machines": partial(machines, bench),
    }
    return [Section("Splits with an effort", "What `effort(1)` finds.", cases, in_totals=True)]
