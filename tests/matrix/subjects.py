"""The calls whose plans are tested. To cover a new table or argument, add one to `subjects`."""

import json
from dataclasses import dataclass

# How a stored copy declares a column, to compare as the table's does. Any other is NUMERIC.
DECLARED = {
    "rank": "COLLATE bigint",
    "value": "TEXT",
    "size": "INTEGER",
    "totals": "TEXT",
    "e1": "",
    "ways": "COLLATE bigint",
    "p_at_most": "REAL",
}


@dataclass(frozen=True)
class Subject:
    """A call with at most a few hundred rows. Its plain scan is what every plan must agree with."""

    table: str
    arguments: tuple[str, ...]  # in SQL
    numbers: tuple[str, ...] = ("size", "total")  # columns with numeric affinity
    others: tuple[str, ...] = ("value", "e1")
    key: str = "rank"  # unique, so that an ORDER BY that ends in it has one answer
    window: range | None = None  # of a vast family, the ranks that every query keeps to
    keeps_order: bool = False  # without ORDER BY, a filtered scan promises the plain scan's order

    def columns(self):
        return (self.key, *(name for name in self.numbers + self.others if name != self.key))

    def declaration(self, column):
        return DECLARED.get(column, "NUMERIC")


def quoted(value):
    return f"'{json.dumps(value, separators=(',', ':'))}'"


def subjects(random):
    def integers(n):
        return quoted([random.randint(-3, 6) for _ in range(n)])

    def tenths(n):
        return quoted([random.randint(-10, 30) / 10 for _ in range(n)])

    def thirds(n):
        return quoted([random.randint(-3, 9) / 3 for _ in range(n)])

    def family(table, *arguments, **traits):
        return Subject(table, tuple(map(str, arguments)), **traits)

    def totals(table, *arguments):
        traits = {"key": "total", "numbers": ("total",), "others": ("ways", "p_at_most")}
        return family(table, *arguments, **traits)

    def labels(n):
        return quoted([random.choice(["x", "y", "z", None]) for _ in range(n)])

    def best(table, *arguments):
        return family(table, *arguments, numbers=("size", "total", "total2"), keeps_order=True)

    def top(count, table, *arguments, numbers=("size", "total")):
        others = ("value", "totals") if "spread" in numbers else ("value", "e1")
        return family(table, *arguments, f"top({count})", numbers=numbers, others=others)

    letters = quoted(["a", "B", "b", "c ", "c"])
    unweighed = {"numbers": ("size",)}
    weighed_groups = {"numbers": ("spread",), "others": ("value", "totals")}
    longest_lists = [integers(5) for _ in range(16)] + [
        f"at_most(3, {labels(5)})" for _ in range(8)
    ]
    return [
        family("subsets", 6),
        family("subsets", 6, integers(6), "'size'"),
        family("subsets", 5, tenths(5), "'gray'"),
        family("subsets", letters, thirds(5)),
        family("subsets", integers(5), "'shuffle'", 7),
        family("ksubsets", 7, 3, tenths(7)),
        family("ksubsets", 6, 3, "'revdoor'"),
        family("kmultisets", 4, 3, integers(4)),
        family("ktuples", tenths(3), 3),
        family("tuples", f"json_array(json({integers(3)}), 4, json({tenths(3)}))"),
        family("distinct_ksubsets", quoted([1, 1, 2, 2, 2, 3, 5]), 3),
        family("permutations", 4, "'tj'", **unweighed),
        family("permutations", letters, 2, "'shuffle'", 1, **unweighed),
        family("set_partitions", 5, **unweighed),
        family("int_partitions", 10, **unweighed),
        family("compositions", 6, **unweighed),
        family("groupings", 6, 3, **unweighed),
        family("subsets", 6, integers(6), tenths(6), numbers=("size", "total", "total2")),
        family("subsets", 7, integers(7), f"at_most(1, {labels(7)})"),
        family("ksubsets", 8, 4, tenths(8), f"at_least(1, {labels(8)})", "'revdoor'"),
        best("subsets", 6, integers(6), tenths(6), "'highest'"),
        best("ksubsets", 7, 3, tenths(7), integers(7), f"at_most(2, {labels(7)})", "'lowest'"),
        best("kmultisets", 4, 3, integers(4), integers(4), "'nearest'", 4),
        best("ktuples", 3, 3, thirds(3), integers(3), "'highest'"),
        family("groupings", 7, 3, tenths(7), f"at_most(2, {labels(7)})", **weighed_groups),
        family("groupings", integers(8), 2, "'balanced'", keeps_order=True, **weighed_groups),
        # With top, the arguments alone define the rows, so a vast family will do.
        top(25, "subsets", 40, integers(40), "size_between(2, 4)", "'highest'"),
        top(30, "ksubsets", 30, 4, tenths(30), f"sum_at_most(5, {integers(30)})", "'lowest'"),
        top(12, "ksubsets", 12, 4, integers(12), "sharing_at_most(2)", "'nearest'", 7),
        top(30, "subsets", 9, integers(9), f"together({labels(9)})"),
        top(20, "ksubsets", 20, 3, integers(20), "'shuffle'", 5),
        top(20, "subsets", 8, tenths(8), f"apart({labels(8)})", "'gray'"),
        top(15, "permutations", 9, "'tj'", **unweighed),
        top(20, "ksubsets", 30, 4, integers(30), f"apart({labels(30)})", "'sample'", 5),
        top(20, "subsets", 12, integers(12), f"at_least(1, {labels(12)})", "'any'"),
        top(15, "permutations", 9, f"apart({labels(9)})", "'sample'", 2, **unweighed),
        top(20, "bin_packings", 9, 3, integers(9), "'lightest'", numbers=("spread", "heaviest")),
        top(20, "groupings", 9, 3, integers(9), "'balanced'", numbers=("spread",)),
        family("ksubsets", 9, 3, integers(9), "sharing_at_most(1)", "'highest'", keeps_order=True),
        # So many arguments that SQLite checks some of them again.
        family("subsets", 5, *longest_lists, "'shuffle'", 3, numbers=("size", "total", "total16")),
        best("ksubsets", 5, 2, *longest_lists, "'nearest'", 4),
        totals("subset_totals", integers(9)),
        totals("ksubset_totals", tenths(8), 3),
        totals("ktuple_totals", 4, 3),
        # Where ranks turn into text, and where they gain a digit.
        family("subsets", 70, window=range(2**63 - 12, 2**63 + 12)),
        family("permutations", 25, window=range(10**20 - 12, 10**20 + 12), **unweighed),
    ]
