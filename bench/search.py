"""Searches pruned by `total`, checked against searches in Python, and how soon one stops."""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from math import log2

from .model import Case, Contender, Rival, Rows, Sample, Section
from .peers import binary_subset
from .progress import longest_silence
from .shell import Bench, compact, literal, stored

FIFTEEN_DIGITS = range(10**14, 10**15)
CENTS = range(1_000, 500_000)
INTERRUPT_DELAYS = (0.05, 0.2, 0.6)
PROGRESS_PERIOD = 1000
PROGRESS_SECONDS = 2


def puzzle(values: range, n: int, picks: int, seed: int = 1) -> tuple[list[int], int]:
    """n random weights, and the total of a random choice of them."""
    generator = random.Random(seed)
    weights = [generator.randrange(values.start, values.stop) for _ in range(n)]
    return weights, sum(generator.sample(weights, picks))


def subset_sums(weights: Sequence[int]) -> list[int]:
    """The sum of every subset, indexed by its bits with the first weight on top."""
    sums = [0]
    for weight in reversed(weights):
        sums += [total + weight for total in sums]
    return sums


def subsets_hitting(weights: Sequence[int], total: int) -> Iterator[Sequence[int]]:
    """Every subset of 1..n with that total, by matching the sums of the two halves."""
    half = len(weights) // 2
    highs, lows = subset_sums(weights[:-half]), subset_sums(weights[-half:])
    matched = {total - high for high in highs}.intersection(lows)
    tails = [(bits, low) for bits, low in enumerate(lows) if low in matched]
    for head, high in enumerate(highs):
        if total - high in matched:
            for tail in (bits for bits, low in tails if high + low == total):
                yield binary_subset(len(weights), head << half | tail)


def ksubsets_hitting(weights: Sequence[int], k: int, total: int) -> Iterator[Sequence[int]]:
    """Every k-subset of 1..n with that total, by matching its smaller members with its larger."""
    elements = range(1, len(weights) + 1)

    def choices(size: int) -> Iterable[tuple[tuple[int, ...], int]]:
        sums = map(sum, combinations(weights, size))
        return zip(combinations(elements, size), sums, strict=True)

    heads = defaultdict(list)
    for head, part in choices(k // 2):
        heads[part].append(head)
    for tail, part in choices(k - k // 2):
        for head in heads.get(total - part, ()):
            if not head or head[-1] < tail[0]:
                yield head + tail


def as_rows(objects: Iterable[Sequence[int]]) -> Rows:
    return [compact(members) for members in objects]


def any_size(bench: Bench, floor: Rival) -> Case:
    n = max(12, 40 + round(2 * log2(bench.scale)))
    weights, total = puzzle(FIFTEEN_DIGITS, n, n // 2)
    sql = f"SELECT value FROM subsets({n}, {literal(weights)}) WHERE total = {total}"
    ours = bench.query(sql, as_rows(subsets_hitting(weights, total)))
    return Case(f"Subsets of {n} 15-digit weights", ours, [floor])


def five_picks(bench: Bench, floor: Rival) -> Case:
    n = max(12, round(200 * bench.scale ** (1 / 3)))
    weights, total = puzzle(FIFTEEN_DIGITS, n, 5)
    sql = f"SELECT value FROM ksubsets({n}, 5, {literal(weights)}) WHERE total = {total}"
    ours = bench.query(sql, as_rows(ksubsets_hitting(weights, 5, total)))
    return Case(f"5 of {n} 15-digit weights", ours, [floor])


def invoices(bench: Bench, floor: Rival) -> Case:
    n = max(12, round(60 * bench.scale ** (1 / 6)))
    cents, total = puzzle(CENTS, n, 6)
    amounts = literal([amount / 100 for amount in cents])
    sql = f"SELECT value FROM subsets({n}, {amounts}) WHERE total = {total / 100} AND size <= 6"
    expected = as_rows(s for k in range(1, 7) for s in ksubsets_hitting(cents, k, total))
    return Case(f"At most 6 of {n} invoices, to the cent", bench.query(sql, expected), [floor])


def payments(bench: Bench) -> Case:
    puzzles = [puzzle(CENTS, 12, 1 + seed % 6, seed) for seed in range(bench.scaled(10_000))]
    matches = sum(1 for weights, total in puzzles for _ in subsets_hitting(weights, total))
    setup = stored("payments(amounts, paid)", puzzles)
    shape = "SELECT count(value) FROM payments CROSS JOIN subsets(12, amounts) WHERE {} = paid"
    # A unary plus hides the term from the table, so that SQLite tests every row.
    plain = bench.query(shape.format("+total"), matches, name="the plain filter", setup=setup)
    ours = bench.query(shape.format("total"), matches, setup=setup)
    work = f"{len(puzzles):,} payments, 12 invoices each"
    return Case(work, ours, [Rival(plain, 1, speedup=True)])


def hopeless_sql(table: str, parameters: str, n: int, picks: int) -> str:
    weights, total = puzzle(FIFTEEN_DIGITS, n, picks)
    return f"SELECT count(*) FROM {table}({parameters}, {literal(weights)}) WHERE total = {total}"


def hopeless(bench: Bench, table: str, parameters: str, n: int, picks: int) -> Case:
    sql = hopeless_sql(table, parameters, n, picks)

    def run() -> Sample:
        return Sample(max(bench.interrupt_latency(sql, delay) for delay in INTERRUPT_DELAYS), [])

    return Case(f"`{table}({parameters}, weights)`", Contender("SIGINT", run, []), deadline=0.1)


def watched(bench: Bench, table: str, parameters: str, n: int, picks: int) -> Case:
    sql = hopeless_sql(table, parameters, n, picks)

    def run() -> Sample:
        seconds = max(0.1, PROGRESS_SECONDS * bench.scale)
        return Sample(longest_silence(bench.library, sql, PROGRESS_PERIOD, seconds), [])

    return Case(f"`{table}({parameters}, weights)`", Contender("handler", run, []), deadline=0.1)


def sections(bench: Bench) -> list[Section]:
    rows = bench.scaled(100_000_000)
    series = replace(bench.series("count(*)", rows), name=f"{rows:,} generate_series rows", units=1)
    floor = Rival(series, 1)
    return [
        Section(
            "Search",
            "CPU time to find every choice with a given `total`. The weights are random, and the"
            " total is that of a random choice. The first three share one set of `count(*)` runs.",
            {
                "search/subsets": partial(any_size, bench, floor),
                "search/ksubsets": partial(five_picks, bench, floor),
                "search/invoices": partial(invoices, bench, floor),
                "search/payments": partial(payments, bench),
            },
        ),
        Section(
            "Stopping a hopeless search",
            "Elapsed time from SIGINT to the shell's exit, searching 15-digit weights for a total."
            " The figure is the worst of all signals, sent "
            + ", ".join(map(str, INTERRUPT_DELAYS))
            + " s into the search in every repeat.",
            {
                "interrupt/subsets": partial(hopeless, bench, "subsets", "80", 80, 40),
                "interrupt/ksubsets": partial(hopeless, bench, "ksubsets", "200, 12", 200, 12),
            },
        ),
        Section(
            "Stopping it from a progress handler",
            f"The same searches under a handler with a period of {PROGRESS_PERIOD:,}, which stops"
            f" them after {PROGRESS_SECONDS} s. The figure is the longest wait for the handler in"
            " every repeat, plus the time from its refusal to the statement's end.",
            {
                "progress/subsets": partial(watched, bench, "subsets", "80", 80, 40),
                "progress/ksubsets": partial(watched, bench, "ksubsets", "200, 12", 200, 12),
            },
        ),
    ]
