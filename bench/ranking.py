"""The scalar functions rank and unrank, and the shuffle that is built on unrank."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from math import comb, factorial, gcd
from typing import TypeVar

from . import peers
from .families import WITHOUT_K, Family, choosing
from .model import Case, Contender, Rival, Section, in_python, require_same
from .peers import Permutation, Rank, Unrank, more_itertools
from .shell import Bench, compact, stored

T = TypeVar("T")

CALLS = 300_000
SAMPLES = 10_000  # Different arguments: too many for a branch predictor to learn.
FLOOR_ROWS = 2_000_000
WIDE_TARGET = 150  # Half of what it costs without a triangle of wide binomials.


@dataclass(frozen=True)
class Subject:
    """One ordering of one family, with an unrank that is independent of the library.

    `peer_rank` is given where more-itertools has the ordering; `unrank` is then its function.
    """

    family: Family
    n: int
    ordering: str
    count: int
    unrank: Unrank
    peer_rank: Rank | None = None

    def call(self, verb: str, argument: str) -> str:
        function = self.family.function(self.ordering, verb)
        return f"{function}({self.family.arguments(self.n)}, {argument})"

    def stride(self) -> int:
        """A step near count / φ whose multiples, modulo count, scatter over all the ranks."""
        return next(s for s in count(self.count * 618 // 1000) if gcd(s, self.count) == 1)

    def ranks(self, amount: int) -> list[int]:
        stride = self.stride()
        return [stride * i % self.count for i in range(1, amount + 1)]

    def over_ranks(self, selected: str, amount: int) -> str:
        """A query over the same ranks, for which `{}` stands in `selected`."""
        stride = self.stride()
        series = f"generate_series({stride}, {stride * amount}, {stride})"
        return f"SELECT {selected.format(f'value % {self.count}')} FROM {series}"


def lex_permutations(n: int) -> Subject:
    pool = tuple(range(1, n + 1))
    unrank = partial(more_itertools.nth_permutation, pool, n)
    rank = partial(more_itertools.permutation_index, iterable=pool)
    return Subject(WITHOUT_K["permutations"], n, "lex", factorial(n), unrank, rank)


def subjects() -> list[Subject]:
    subsets, permutations = WITHOUT_K["subsets"], WITHOUT_K["permutations"]
    lottery = partial(Subject, choosing(lambda _: 6)["ksubsets"], 49)
    draws, balls = comb(49, 6), tuple(range(1, 50))
    return [
        lex_permutations(12),
        Subject(permutations, 12, "tj", factorial(12), partial(peers.trotter_johnson, 12)),
        lottery(
            "lex",
            draws,
            partial(more_itertools.nth_combination, balls, 6),
            partial(more_itertools.combination_index, iterable=balls),
        ),
        lottery("colex", draws, partial(peers.by_largest, 49, 6, reflect=False)),
        lottery("revdoor", draws, partial(peers.by_largest, 49, 6, reflect=True)),
        Subject(subsets, 24, "lex", 1 << 24, partial(peers.binary_subset, 24)),
        Subject(subsets, 24, "gray", 1 << 24, partial(peers.gray_subset, 24)),
    ]


def python_calls(
    name: str, function: Callable[[T], object], arguments: Sequence[T], last: object
) -> Contender:
    """A peer's function mapped over the arguments. `last` is the right answer to the last."""
    run = in_python(lambda: list(map(function, arguments))[-1])
    return Contender(name, run, [str(last)], len(arguments))


def over_samples(bench: Bench, setup: str, samples: int, rounds: int, selected: str) -> Contender:
    """Goes `rounds` times through the table samples(r, object). `selected` must count each row."""
    sql = f"SELECT {selected} FROM generate_series(1, {rounds}) CROSS JOIN samples"
    return bench.query(sql, samples * rounds, samples * rounds, setup=setup)


def unranking(bench: Bench, subject: Subject) -> Contender:
    calls = bench.scaled(CALLS)
    sql = subject.over_ranks(f"count({subject.call('unrank', '{}')})", calls)
    return bench.query(sql, calls, calls, name=f"`{subject.call('unrank', 'r')}`")


def floor(bench: Bench, target: float) -> Rival:
    return Rival(bench.series("count(value)", bench.scaled(FLOOR_ROWS)), target)


def unrank_case(bench: Bench, subject: Subject) -> Case:
    ranks = subject.ranks(bench.scaled(SAMPLES))
    objects = [subject.unrank(rank) for rank in ranks]
    listing = subject.over_ranks("{0}, " + subject.call("unrank", "{0}"), len(ranks))
    expected = (f"{rank}|{compact(o)}" for rank, o in zip(ranks, objects, strict=True))
    require_same("unrank", bench.rows(f"{listing};"), expected)
    rivals = [floor(bench, 10)]
    if subject.peer_rank:
        peer = python_calls("more-itertools", subject.unrank, ranks, objects[-1])
        rivals.append(Rival(peer, 12, speedup=True))
    ours = unranking(bench, subject)
    bare = bench.query(subject.over_ranks("count({})", ours.units), ours.units, ours.units)
    return Case(ours.name, ours, rivals, bare)


def rank_case(bench: Bench, subject: Subject) -> Case:
    ranks = subject.ranks(bench.scaled(SAMPLES))
    objects = [subject.unrank(rank) for rank in ranks]
    setup = stored("samples(r, object)", zip(ranks, objects, strict=True))
    call = subject.call("rank", "object")
    require_same("rank", bench.rows(f"{setup} SELECT r FROM samples WHERE {call} IS NOT r;"), [])
    rivals = [floor(bench, 7)]
    if subject.peer_rank:
        peer = python_calls("more-itertools", subject.peer_rank, objects, ranks[-1])
        rivals.append(Rival(peer, speedup=True))
    timed = partial(over_samples, bench, setup, len(ranks), CALLS // SAMPLES)
    return Case(f"`{call}`", timed(f"count({call})"), rivals, timed("count(object)"))


def shuffle_case(bench: Bench, subject: Subject) -> Case:
    rows = bench.scaled(CALLS)
    call = f"{subject.family.table}({subject.family.arguments(subject.n)}, 'shuffle', 7)"
    ours = bench.query(f"SELECT count(value) FROM {call} WHERE rank < {rows}", rows, rows)
    return Case(f"A row of `{call}`", ours, [Rival(unranking(bench, subject), 3)])


def random_ranks(objects: int, amount: int) -> list[int]:
    generator = random.Random(1)
    return [generator.randrange(objects) for _ in range(amount)]


def long_permutation(bench: Bench, verb: str) -> Case:
    subject = lex_permutations(1000)
    assert subject.peer_rank
    ranks = random_ranks(subject.count, bench.scaled(50))
    objects = [subject.unrank(rank) for rank in ranks]
    setup = stored("samples(r, object)", zip(ranks, objects, strict=True))
    argument, result = ("r", "object") if verb == "unrank" else ("object", "r")
    call = subject.call(verb, argument)
    ours = over_samples(bench, setup, len(ranks), 10, f"sum({call} = {result})")
    # SymPy is far slower, so it gets two calls. It counts elements from 0.
    from_zero = [[element - 1 for element in o] for o in objects[-2:]]
    if verb == "unrank":
        more = python_calls("more-itertools", subject.unrank, ranks, objects[-1])
        sympy = python_calls(
            "SymPy", lambda r: Permutation.unrank_lex(1000, r).array_form, ranks[-2:], from_zero[-1]
        )
    else:
        more = python_calls("more-itertools", subject.peer_rank, objects, ranks[-1])
        sympy = python_calls("SymPy", lambda o: Permutation(o).rank(), from_zero, ranks[-1])
    return Case(f"`{call}`", ours, [Rival(peer, 10, speedup=True) for peer in (more, sympy)])


def wide_combination(bench: Bench) -> Case:
    """Unranks 50 of 200, whose ranks have 48 digits."""
    unrank = partial(more_itertools.nth_combination, tuple(range(1, 201)), 50)
    ranks = random_ranks(comb(200, 50), bench.scaled(2000))
    objects = [unrank(rank) for rank in ranks]
    setup = stored("samples(r, object)", zip(ranks, objects, strict=True))
    call = "ksubset_lex_unrank(200, 50, r)"
    ours = over_samples(bench, setup, len(ranks), 25, f"sum({call} = object)")
    peer = python_calls("more-itertools", unrank, ranks, objects[-1])
    return Case(f"`{call}`", ours, [floor(bench, WIDE_TARGET), Rival(peer, speedup=True)])


def growth(bench: Bench, family: Family, ordering: str, verb: str, n: int) -> Case:
    def at(size: int, rounds: int) -> Contender:
        ranks = random_ranks(family.count(size), bench.scaled(20))
        unrank, rank = (
            f"{family.function(ordering, name)}({family.arguments(size)}, {argument})"
            for name, argument in (("unrank", "r"), ("rank", "object"))
        )
        setup = stored("samples(r, object)", ((r, 0) for r in ranks))
        setup += f"UPDATE samples SET object = {unrank};"
        selected = f"count({unrank})" if verb == "unrank" else f"sum({rank} = r)"
        timed = over_samples(bench, setup, len(ranks), rounds, selected)
        return Contender(f"n = {size}", timed.run, timed.expected, timed.units)

    with_k = ", k = n/2" if family not in WITHOUT_K.values() else ""
    work = f"`{family.function(ordering, verb)}`, n = {10 * n}{with_k}"
    return Case(work, at(10 * n, 3), [Rival(at(n, 30))])


def sections(bench: Bench) -> list[Section]:
    small: dict[str, Callable[[], Case]] = {
        f"{verb}/{subject.family.table}/{subject.ordering}": partial(case, bench, subject)
        for verb, case in (("unrank", unrank_case), ("rank", rank_case))
        for subject in subjects()
    }
    main = {subject.family.table for subject in subjects()}
    return [
        Section(
            "Rank and unrank",
            "CPU time per row of a whole query, `SELECT count(call)`. Unrank reads scattered ranks"
            " from generate_series; rank goes through a stored table of"
            f" {bench.scaled(SAMPLES):,} objects. The net figure subtracts the same query without"
            " the call; targets apply to the whole. more-itertools takes and returns tuples, not"
            " JSON.",
            small,
        ),
        Section(
            "A permutation of 1,000",
            "CPU time per call at random ranks. Ours includes reading and writing JSON and decimal"
            " text, which the peers are spared.",
            {f"long/{verb}": partial(long_permutation, bench, verb) for verb in ("unrank", "rank")},
        ),
        Section(
            "A combination of 50 from 200",
            "CPU time per call at random ranks, with the same difference from the peer.",
            {"wide/unrank": partial(wide_combination, bench)},
        ),
        Section(
            "Shuffle",
            "CPU time per row of `count(value)`, against the whole unrank query per call.",
            {
                f"shuffle/{subject.family.table}": partial(shuffle_case, bench, subject)
                for subject in subjects()
                if subject.ordering == "lex"
            },
        ),
        Section(
            "Growth from n to 10n",
            "CPU time per call at random ranks, including whatever a statement prepares once. A"
            " ratio of 10 is linear growth and 100 quadratic.",
            {
                f"growth/{verb}/{name}/{ordering}": partial(
                    growth, bench, family, ordering, verb, 100 if name in main else 20
                )
                for name, family in (WITHOUT_K | choosing(lambda n: n // 2)).items()
                for ordering in family.orderings
                for verb in ("unrank", "rank")
            },
        ),
    ]
