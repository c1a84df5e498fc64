"""What a benchmark is made of, and the loop that measures it."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

Rows = list[str]


class BenchError(Exception):
    """A contender failed or gave a wrong answer, so its timing means nothing."""


@dataclass(frozen=True)
class Sample:
    """One run: what it cost (seconds or bytes) and the rows that it answered, in any order."""

    cost: float
    rows: Rows


@dataclass(frozen=True, eq=False)
class Contender:
    """One way to do the work. Its cost is divided by `units`, the rows or calls in a run."""

    name: str
    run: Callable[[], Sample]
    expected: Rows
    units: int = 1

    def checked_run(self) -> Sample:
        sample = self.run()
        require_same(self.name, sample.rows, self.expected)
        return sample


@dataclass(frozen=True)
class Rival:
    """What we are compared with, and the bound, if any, on the ratio.

    The ratio is our cost over theirs, with `target` its upper bound. With `speedup` it is theirs
    over ours, with `target` its lower bound.
    """

    contender: Contender
    target: float | None = None
    speedup: bool = False


@dataclass(frozen=True)
class Case:
    """A piece of work. `bare` is our query without the call; `deadline` bounds our worst run."""

    work: str
    ours: Contender
    rivals: Sequence[Rival] = ()
    bare: Contender | None = None
    deadline: float | None = None

    def contenders(self) -> list[Contender]:
        bare = [self.bare] if self.bare else []
        return [self.ours, *bare, *(rival.contender for rival in self.rivals)]


@dataclass(frozen=True)
class Section:
    """One table of the report. Cases are built on demand, since their data can take seconds."""

    title: str
    method: str
    cases: dict[str, Callable[[], Case]]
    in_bytes: bool = False
    in_totals: bool = False  # A cost is the total found, and `speedup` says that higher is better.


Costs = dict[Contender, list[float]]


def require_same(name: str, actual: Iterable[str], expected: Iterable[str]) -> None:
    """Raises BenchError unless both hold the same rows, in any order."""
    got, wanted = sorted(actual), sorted(expected)
    if got != wanted:
        surplus = sorted(set(got) - set(wanted))[:3]
        missing = sorted(set(wanted) - set(got))[:3]
        raise BenchError(
            f"{name} gave {len(got)} rows for {len(wanted)}; "
            f"surplus {surplus!s:.200}, missing {missing!s:.200}"
        )


def in_python(
    work: Callable[[], object], clock: Callable[[], float] = time.process_time
) -> Callable[[], Sample]:
    """Times a function in this process. Its result is the one row of the answer."""

    def run() -> Sample:
        start = clock()
        result = work()
        return Sample(clock() - start, [str(result)])

    return run


def measure(case: Case, repeats: int, costs: Costs) -> None:
    """Adds each contender's cost per unit in every repeat to `costs`, checking every answer.

    The contenders take turns, in alternating order, so that a drift in the machine's speed falls
    on all alike. One that an earlier case has measured is not run again.
    """
    contenders = [contender for contender in case.contenders() if contender not in costs]
    measured: Costs = {contender: [] for contender in contenders}
    for _ in range(repeats):
        for contender in contenders:
            measured[contender].append(contender.checked_run().cost / contender.units)
        contenders.reverse()
    costs.update(measured)
