"""The third-party peers behind typed functions, and orderings written from their definitions.

Elements are 1..n, as in the library, except where SymPy's 0..n-1 is noted.
"""

from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from math import comb

# Imported by name, so that this package type-checks where the peers are not installed.
duckdb = import_module("duckdb")
more_itertools = import_module("more_itertools")
sympy = import_module("sympy")
Permutation = import_module("sympy.combinatorics").Permutation

Unrank = Callable[[int], Sequence[int]]
Rank = Callable[[Sequence[int]], int]


def duckdb_query(setup: str, sql: str, threads: int) -> Callable[[], list[tuple[object, ...]]]:
    """A function that runs `sql` on an in-memory database prepared by `setup`."""
    connection = duckdb.connect(config={"threads": threads, "autoinstall_known_extensions": False})
    connection.execute(f"SET enable_progress_bar = false; {setup}")
    return lambda: list(connection.execute(sql).fetchall())


def one_based(elements: Iterable[int]) -> list[int]:
    return [element + 1 for element in elements]


def trotter_johnson(n: int, rank: int) -> list[int]:
    return one_based(Permutation.unrank_trotterjohnson(n, rank).array_form)


def binary_subset(n: int, bits: int) -> list[int]:
    return [element for element in range(1, n + 1) if bits >> (n - element) & 1]


def gray_subset(n: int, rank: int) -> list[int]:
    return binary_subset(n, rank ^ rank >> 1)


def by_largest(n: int, k: int, rank: int, *, reflect: bool) -> list[int]:
    """Colex order, or with `reflect` the revolving door: the sets without n, then those with it."""
    chosen: list[int] = []
    for element in range(n, 0, -1):
        without = comb(element - 1, k)
        if rank >= without:
            rank = comb(element, k) - 1 - rank if reflect else rank - without
            chosen.append(element)
            k -= 1
    return chosen[::-1]
