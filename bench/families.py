"""Every family with one free parameter n, and its count by a formula that is not the library's."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from math import comb, factorial, perm

from .peers import sympy
from .shell import literal


@dataclass(frozen=True)
class Family:
    """`arguments` gives the SQL parameters for n, and `count` the number of objects."""

    table: str
    arguments: Callable[[int], str]
    count: Callable[[int], int]
    orderings: tuple[str, ...] = ("lex",)

    def size_for(self, rows: int) -> int:
        """The least n, from 4, that gives at least so many objects."""
        return next(n for n in count(4) if self.count(n) >= rows)

    def call(self, n: int, ordering: str) -> str:
        return f"{self.table}({self.arguments(n)}, '{ordering}')"

    def function(self, ordering: str, verb: str) -> str:
        prefix = self.table.removesuffix("s").replace("permutation", "perm")
        return f"{prefix}_{ordering}_{verb}"


def pairs(n: int) -> str:
    """A source of n items, each kind twice; the last once if n is odd."""
    return literal([index // 2 + 1 for index in range(n)])


def choices_from_pairs(n: int, k: int) -> int:
    """The different choices of k items from pairs(n), by how many kinds are taken twice."""
    return sum(
        comb(n // 2, twice) * comb((n + 1) // 2 - twice, k - 2 * twice)
        for twice in range(min(k, n) // 2 + 1)
    )


def choosing(k: Callable[[int], int]) -> dict[str, Family]:
    """The families that take a k, with k a function of n."""

    def both(n: int) -> str:
        return f"{n}, {k(n)}"

    def partitions(n: int) -> int:
        return int(sympy.functions.combinatorial.numbers.nT(n, k(n)))

    def stirling(n: int) -> int:
        return int(sympy.functions.combinatorial.numbers.stirling(n, k(n)))

    return {
        "ksubsets": Family("ksubsets", both, lambda n: comb(n, k(n)), ("lex", "colex", "revdoor")),
        "permutations-k": Family("permutations", both, lambda n: perm(n, k(n))),
        "kmultisets": Family("kmultisets", both, lambda n: comb(n + k(n) - 1, k(n))),
        "distinct_ksubsets": Family(
            "distinct_ksubsets",
            lambda n: f"{pairs(n)}, {k(n)}",
            lambda n: choices_from_pairs(n, k(n)),
        ),
        "tuples": Family(
            "tuples", lambda n: literal([n] * k(n)), lambda n: n ** k(n), ("lex", "gray")
        ),
        "ktuples": Family("ktuples", both, lambda n: n ** k(n), ("lex", "gray")),
        "set_partitions-k": Family("set_partitions", both, stirling),
        "int_partitions-k": Family("int_partitions", both, partitions),
        "compositions-k": Family("compositions", both, lambda n: comb(n - 1, k(n) - 1)),
        "weak_compositions": Family("weak_compositions", both, lambda n: comb(n + k(n) - 1, n)),
    }


WITHOUT_K = {
    "subsets": Family("subsets", str, lambda n: 1 << n, ("lex", "gray", "size")),
    "permutations": Family("permutations", str, factorial, ("lex", "tj")),
    "distinct_permutations": Family(
        "distinct_permutations", pairs, lambda n: factorial(n) >> n // 2
    ),
    "derangements": Family("derangements", str, lambda n: int(sympy.subfactorial(n))),
    "set_partitions": Family("set_partitions", str, lambda n: int(sympy.bell(n))),
    "int_partitions": Family("int_partitions", str, lambda n: int(sympy.partition(n))),
    "compositions": Family("compositions", str, lambda n: 1 << (n - 1)),
}


def even_groups(groups: int) -> Family:
    def ways(n: int) -> int:
        size, larger = divmod(n, groups)
        within = factorial(size + 1) ** larger * factorial(size) ** (groups - larger)
        return factorial(n) // int(within * factorial(larger) * factorial(groups - larger))

    return Family("groupings", lambda n: f"{n}, {groups}", ways)


def arrangements_from_pairs(n: int, k: int) -> int:
    """As choices_from_pairs, with each choice in every order."""
    return sum(
        comb(n // 2, twice) * comb((n + 1) // 2 - twice, k - 2 * twice) * factorial(k) >> twice
        for twice in range(min(k, n) // 2 + 1)
    )


def splits_of_pairs(n: int) -> int:
    return int(sympy.functions.combinatorial.numbers.nT([index // 2 for index in range(n)]))


def sums(table: str, parts: Callable[[int], int | Sequence[int]], k: int | None = None) -> Family:
    """Sums to n from parts(n), which are all different."""

    def arguments(n: int) -> str:
        given = parts(n)
        return f"{n}, {given if isinstance(given, int) else literal(given)}" + (
            f", {k}" if k else ""
        )

    def ways(n: int) -> int:
        """Each part in turn is used some number of times, and in a composition picks its places."""
        given = parts(n)
        is_ordered = "compositions" in table
        found = Counter({(0, 0): 1})
        for part in range(1, given + 1) if isinstance(given, int) else given:
            for (total, size), before in list(found.items()):
                most = min(
                    (n - total) // part, 1 if table.startswith("strict") else (k or n) - size
                )
                for times in range(1, most + 1):
                    longer = size + times if k or is_ordered else 0
                    places = comb(longer, times) if is_ordered else 1
                    found[total + times * part, longer] += before * places
        return sum(w for (total, size), w in found.items() if total == n and k in (None, size))

    return Family(table, arguments, ways)


COINS = (1, 2, 5, 10, 20, 50, 100)

GROUPS_AND_SUMS = {
    "groupings-2": even_groups(2),
    "groupings-4": even_groups(4),
    "bin_packings": Family("bin_packings", str, lambda n: int(sympy.bell(n))),
    "distinct_permutations-k": Family(
        "distinct_permutations", lambda n: f"{pairs(n)}, 6", lambda n: arrangements_from_pairs(n, 6)
    ),
    "distinct_set_partitions": Family("distinct_set_partitions", pairs, splits_of_pairs),
    "restricted_partitions": sums("restricted_partitions", lambda n: n // 2),
    "restricted_partitions-coins": sums("restricted_partitions", lambda _: COINS),
    "strict_partitions": sums("strict_partitions", lambda n: n),
    "restricted_compositions": sums("restricted_compositions", lambda _: 6),
    "restricted_compositions-k": sums("restricted_compositions", lambda n: n // 2, 6),
    "strict_compositions": sums("strict_compositions", lambda n: n),
    "strict_compositions-k": sums("strict_compositions", lambda n: n, 6),
}


def words(table: str, letters: int) -> Family:
    """Necklaces or Lyndon words of length n, by Burnside's lemma or Möbius inversion."""
    weight = sympy.totient if table == "necklaces" else sympy.mobius

    def ways(n: int) -> int:
        return int(sum(weight(n // d) * letters**d for d in sympy.divisors(n))) // n

    return Family(table, lambda n: f"{letters}, {n}", ways)


CYCLES_AND_WORDS = {
    "circular_permutations": Family("circular_permutations", str, lambda n: factorial(n - 1)),
    "necklaces-2": words("necklaces", 2),
    "necklaces-4": words("necklaces", 4),
    "lyndon_words-2": words("lyndon_words", 2),
    "lyndon_words-4": words("lyndon_words", 4),
    "dyck_words": Family("dyck_words", str, lambda n: comb(2 * n, n) // (n + 1)),
}
