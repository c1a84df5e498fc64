"""What one would write without the library: joins, a recursive CTE, Python loops, json_each."""

import time
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import comb
from operator import itemgetter

from .model import Case, Contender, Rival, Section, in_python, require_same
from .peers import duckdb_query
from .scans import FAMILIES, MAIN_ROWS, K, sum_of_thirds
from .shell import Bench

LISTED_N = K + 5  # The size at which the contenders' rows are compared one by one.
ENTRIES = ", ".join(f"t{i}.x" for i in range(1, K + 1))


def numbers(n: int, kind: str = "INTEGER PRIMARY KEY") -> str:
    values = ",".join(f"({x})" for x in range(1, n + 1))
    return f"CREATE TABLE t(x {kind}); INSERT INTO t VALUES {values};"


def ksubsets(n: int) -> str:
    return f"SELECT value FROM ksubsets({n}, {K})"


def self_join(n: int, value: str) -> str:
    """K copies of t, each bounded above so that no prefix is a dead end."""
    joins = " ".join(
        f"JOIN t t{i} ON t{i}.x > t{i - 1}.x AND t{i}.x <= {n - K + i}" for i in range(2, K + 1)
    )
    return f"SELECT {value} AS value FROM t t1 {joins} WHERE t1.x <= {n - K + 1}"


def sqlite_join(n: int) -> str:
    return self_join(n, f"json_array({ENTRIES})")


def duckdb_join(n: int) -> str:
    """DuckDB gives so small a table one thread, so the join is cut in two, evenly for 8 of 28."""
    join = self_join(n, f"to_json([{ENTRIES}])")
    return f"{join} AND t1.x <= 2 UNION ALL {join} AND t1.x > 2"


def recursive_cte(n: int) -> str:
    """Extends the text of each prefix, and like the join avoids dead ends."""
    return (
        f"WITH RECURSIVE c(size, last, text) AS (SELECT 1, x, '[' || x FROM t"
        f" WHERE x <= {n - K + 1} UNION ALL SELECT size + 1, x, text || ',' || x FROM c JOIN t"
        f" ON x > last AND x <= {n - K + 1} + size WHERE size < {K})"
        f" SELECT text || ']' AS value FROM c WHERE size = {K}"
    )


def python_json(n: int) -> Iterator[str]:
    return (f"[{','.join(c)}]" for c in combinations(map(str, range(1, n + 1)), K))


def main_size(bench: Bench) -> tuple[int, int]:
    n = FAMILIES["ksubsets"].size_for(bench.scaled(MAIN_ROWS))
    return n, comb(n, K)


def as_json(bench: Bench) -> Case:
    n, rows = main_size(bench)
    for listing in (ksubsets, sqlite_join, recursive_cte):
        listed = bench.rows(f"{numbers(LISTED_N)} {listing(LISTED_N)};")
        require_same(listing.__name__, listed, python_json(LISTED_N))

    def counted(name: str, listing: str) -> Contender:
        sql = f"SELECT count(value) FROM ({listing})"
        return bench.query(sql, rows, name=name, setup=numbers(n))

    python = Contender("itertools", in_python(lambda: sum(1 for _ in python_json(n))), [str(rows)])
    rivals = [
        Rival(counted("SQLite self-join", sqlite_join(n)), 8, speedup=True),
        Rival(counted("recursive CTE", recursive_cte(n)), 15, speedup=True),
        Rival(python, speedup=True),
    ]
    return Case(f"{K} of {n} as JSON", counted("combinatorics", ksubsets(n)), rivals)


def against_duckdb(bench: Bench) -> Case:
    n, rows = main_size(bench)
    listed = duckdb_query(numbers(LISTED_N, "UTINYINT"), duckdb_join(LISTED_N), 1)()
    require_same("DuckDB", (str(value) for (value,) in listed), python_json(LISTED_N))
    # DuckDB may answer count(value) without building the text. strlen needs it, and costs O(1).
    sql = f"SELECT count(*), sum(strlen(value)) FROM ({duckdb_join(n)})"
    query = duckdb_query(numbers(n, "UTINYINT"), sql, threads=2)
    run = in_python(lambda: query()[0][0], time.perf_counter)
    duckdb = Contender("DuckDB self-join, two threads", run, [str(rows)])
    ours = bench.query(f"SELECT count(value) FROM ksubsets({n}, {K})", rows, wall=True)
    return Case(f"{K} of {n} as JSON, elapsed time", ours, [Rival(duckdb, 1, speedup=True)])


def one_element(bench: Bench) -> Case:
    n, rows = main_size(bench)
    expected = sum_of_thirds("ksubsets", n)

    def loop() -> int:
        total = 0
        for chosen in combinations(range(1, n + 1), K):
            total += chosen[2]
        return total

    def pipeline() -> int:
        return sum(map(itemgetter(2), combinations(range(1, n + 1), K)))

    rivals = [
        Rival(Contender(name, in_python(work), [str(expected)]), target, speedup=True)
        for name, work, target in (
            ("itertools in a `for` loop", loop, 2),
            ("itertools in `sum(map(itemgetter))`", pipeline, None),
        )
    ]
    floor = f"SELECT sum(value) FROM generate_series(1, {rows})"
    series = bench.query(floor, rows * (rows + 1) // 2, name="`sum(value)` over generate_series")
    rivals.append(Rival(series, speedup=True))
    ours = bench.query(f"SELECT sum(e3) FROM ksubsets({n}, {K})", expected)
    return Case(f"Sum of the third element, {K} of {n}", ours, rivals)


def baskets(bench: Bench, kind: str) -> Case:
    prefix = "'p' || " if kind == "strings" else ""
    items = ", ".join(
        f"{prefix}(value * {step} % 997 + {1000 * shelf})"
        for shelf, step in enumerate((7, 31, 101, 389, 701))
    )

    def filled(count: int) -> str:
        return (
            f"CREATE TABLE baskets AS SELECT json_array({items}) AS items"
            f" FROM generate_series(1, {count});"
        )

    ours = "SELECT e1 AS item FROM baskets, ksubsets(items, 1)"
    theirs = "SELECT value AS item FROM baskets, json_each(items)"
    require_same("ksubsets", *(bench.rows(f"{filled(200)} {sql};") for sql in (ours, theirs)))
    count = bench.scaled(1_000_000)

    def counted(name: str, sql: str) -> Contender:
        sql = f"SELECT count(item) FROM ({sql})"
        return bench.query(sql, 5 * count, name=name, setup=filled(count))

    return Case(
        f"Each item of {count:,} baskets of 5 {kind}",
        counted("combinatorics", ours),
        [Rival(counted("`json_each`", theirs), 1, speedup=True)],
    )


def sections(bench: Bench) -> list[Section]:
    return [
        Section(
            "Against the alternatives",
            "CPU time of the whole job, unless it says elapsed. The joins and the CTE have bounds"
            " that avoid every dead end. DuckDB's join is a `UNION ALL` of two halves, so that it"
            " uses both threads. Baskets"
            " compare `e1` of `ksubsets(items, 1)` with `value` of `json_each(items)`.",
            {
                "peers/json": partial(as_json, bench),
                "peers/duckdb": partial(against_duckdb, bench),
                "peers/sum": partial(one_element, bench),
                "baskets/integers": partial(baskets, bench, "integers"),
                "baskets/strings": partial(baskets, bench, "strings"),
            },
        )
    ]
