"""Whole scans, row for row against generate_series."""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import comb, factorial

from .families import CYCLES_AND_WORDS, GROUPS_AND_SUMS, WITHOUT_K, Family, choosing
from .model import Case, Contender, Rival, Section
from .shell import Bench, literal

K = 8
MAIN_ROWS = 3_000_000  # The least n that reaches it gives 8 of 28.
OTHER_ROWS = 1_000_000
OTHER_TARGET = 3.5
CLOSER_TARGET = 3.0  # For HELD_CLOSER and set partitions.

FAMILIES = WITHOUT_K | choosing(lambda _: 6) | {"ksubsets": choosing(lambda _: K)["ksubsets"]}
HELD_CLOSER = GROUPS_AND_SUMS | CYCLES_AND_WORDS
FAMILIES |= HELD_CLOSER
MAIN = [
    ("subsets", "lex"),
    ("subsets", "gray"),
    ("ksubsets", "lex"),
    ("ksubsets", "revdoor"),
    ("permutations", "lex"),
    ("permutations", "tj"),
]
# Case name: our aggregate, that of generate_series, and the target.
AGGREGATES = {
    "count": ("count(*)", "count(*)", 1.4),
    "e3": ("sum(e3)", "sum(value)", 1.5),
    "value": ("count(value)", "count(value)", 2.0),
}


def sum_of_thirds(table: str, n: int) -> int:
    """sum(e3) in closed form: x is third in a set when two members are below it."""
    if table == "permutations":
        return factorial(n) * (n + 1) // 2
    return sum(
        x * comb(x - 1, 2) * (1 << (n - x) if table == "subsets" else comb(n - x, K - 3))
        for x in range(3, n + 1)
    )


def main_scan(bench: Bench, table: str, ordering: str, kind: str) -> Case:
    aggregate, floor, target = AGGREGATES[kind]
    family = FAMILIES[table]
    n = family.size_for(bench.scaled(MAIN_ROWS))
    rows, call = family.count(n), family.call(n, ordering)
    expected = sum_of_thirds(table, n) if kind == "e3" else rows
    ours = bench.query(f"SELECT {aggregate} FROM {call}", expected, rows)
    return Case(f"`{aggregate}`, `{call}`", ours, [Rival(bench.series(floor, rows), target)])


def other_scan(bench: Bench, family: Family, ordering: str) -> Case:
    n = family.size_for(bench.scaled(OTHER_ROWS))
    rows, call = family.count(n), family.call(n, ordering)
    ours = bench.query(f"SELECT count(value) FROM {call}", rows, rows)
    is_held_closer = family in HELD_CLOSER.values() or family.table == "set_partitions"
    target = CLOSER_TARGET if is_held_closer else OTHER_TARGET
    floor = Rival(bench.series("count(value)", rows), target)
    if len(call) > 60:
        call = f"{family.table}({n} items, …)"
    return Case(f"`{call}`", ours, [floor])


def with_strings(family: Family) -> Family:
    """The same family over the items "s1", "s2", … in place of its first parameter."""

    def arguments(n: int) -> str:
        items = literal([f"s{element}" for element in range(1, n + 1)])
        return items + family.arguments(n).removeprefix(str(n))

    return replace(family, arguments=arguments)


def string_scan(bench: Bench, family: Family, ordering: str) -> Case:
    n = family.size_for(bench.scaled(OTHER_ROWS))
    work = f"`{family.call(n, ordering)}` on strings"
    return replace(other_scan(bench, with_strings(family), ordering), work=work)


def backward_scan(bench: Bench, family: Family, ordering: str) -> Case:
    n = family.size_for(bench.scaled(OTHER_ROWS))
    rows, call = family.count(n), family.call(n, ordering)
    # Without the LIMIT, SQLite would drop an ORDER BY that cannot change the count.
    shape = "SELECT count(value) FROM (SELECT value FROM {} ORDER BY {} DESC LIMIT -1)"
    series = shape.format(f"generate_series(1, {rows})", "value")
    floor = bench.query(series, rows, rows, name="generate_series backwards")
    ours = bench.query(shape.format(call, "rank"), rows, rows)
    return Case(f"`{call}` backwards", ours, [Rival(floor, OTHER_TARGET)])


def two_processes(bench: Bench) -> Case:
    family = FAMILIES["ksubsets"]
    n = family.size_for(bench.scaled(10_000_000))
    rows = family.count(n)

    def split(name: str, parts: int) -> Contender:
        scripts = [
            f"SELECT count(value) FROM rank_ranges({rows}, {parts}) CROSS JOIN ksubsets({n}, {K})"
            f" WHERE part = {part} AND rank BETWEEN first_rank AND last_rank;"
            for part in range(parts)
        ]
        return Contender(name, partial(bench.side_by_side, scripts), [str(rows)])

    one = Rival(split("one process", 1), 1.8, speedup=True)
    return Case(f"`ksubsets({n}, {K})` in two processes", split("two processes", 2), [one])


def two_series(bench: Bench) -> Case:
    """The same split of generate_series, which shows what the machine's second core can give."""
    half = bench.scaled(10_000_000)

    def split(name: str, parts: int) -> Contender:
        scripts = [f"SELECT count(value) FROM generate_series(1, {2 * half // parts});"] * parts
        return Contender(name, partial(bench.side_by_side, scripts), [str(2 * half)])

    one = Rival(split("one process", 1), speedup=True)
    return Case("generate_series in two processes", split("two processes", 2), [one])


def memory(bench: Bench, call: str) -> Case:
    def scan(rows: int) -> Contender:
        sql = f"SELECT count(value) FROM {call} WHERE rank < {rows}"
        return Contender(f"{rows:,} rows", partial(bench.peak_memory, sql), [str(rows)])

    rows = bench.scaled(200_000)
    return Case(f"`{call}`, {10 * rows:,} rows", scan(10 * rows), [Rival(scan(rows), 1.05)])


def sections(bench: Bench) -> list[Section]:
    main: dict[str, Callable[[], Case]] = {
        f"{kind}/{table}/{ordering}": partial(main_scan, bench, table, ordering, kind)
        for kind in AGGREGATES
        for table, ordering in MAIN
    }
    others: dict[str, Callable[[], Case]] = {
        f"other/{name}/{ordering}": partial(other_scan, bench, family, ordering)
        for name, family in FAMILIES.items()
        for ordering in family.orderings
        if (name, ordering) not in MAIN
    }
    for kind, scan in (("backward", backward_scan), ("strings", string_scan)):
        for table, ordering in MAIN:
            others[f"{kind}/{table}/{ordering}"] = partial(scan, bench, FAMILIES[table], ordering)
    measured = {"ksubsets": "ksubsets(49, 8)", "shuffle": "permutations(14, 'shuffle', 7)"}
    return [
        Section(
            "Scans",
            "CPU time per row of `SELECT aggregate FROM table`, against as many rows of"
            " generate_series.",
            main,
        ),
        Section(
            "Other scans",
            "CPU time per row of `count(value)`. A backward scan is a subquery with `ORDER BY …"
            ' DESC LIMIT -1`, for generate_series too. Strings are the items `"s1"`, `"s2"`, ….',
            others,
        ),
        Section(
            "Two processes",
            "Elapsed time of `count(value)`, with one shell for each row of `rank_ranges`,"
            " start-up included.",
            {
                "parallel/ksubsets": partial(two_processes, bench),
                "parallel/series": partial(two_series, bench),
            },
        ),
        Section(
            "Memory",
            "Peak resident size of the shell after `count(value)`. It varies by a few pages from"
            " run to run, so within 5% counts as the same.",
            {
                f"memory/{name}": partial(memory, bench, call)
                for name, call in measured.items()
                if sys.platform == "linux"
            },
            in_bytes=True,
        ),
    ]
