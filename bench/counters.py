"""Which search methods served each case, by the counters that a debug build writes to the log."""

import re
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from tempfile import NamedTemporaryFile

from .model import BenchError, Case, Rows
from .report import markdown
from .shell import Untimed

LOG_LINE = re.compile(r"combinatorics counters:(.*)")
COUNTER = re.compile(r"(\w+)\.(\w+)=(\d+)")


@dataclass(frozen=True)
class Counting(Untimed):
    """Keeps what SQLite logs during each script."""

    logs: list[str] = field(default_factory=list)

    def rows(self, script: str) -> Rows:
        with NamedTemporaryFile("r") as log:
            rows = super().rows(f".log '{log.name}'\n{script}")
            self.logs.append(log.read())
        return rows


def counters_by_method(log: str) -> dict[str, Counter[str]]:
    """The sums over every cursor that wrote to the log."""
    methods: dict[str, Counter[str]] = defaultdict(Counter)
    for method, counter, value in COUNTER.findall(" ".join(LOG_LINE.findall(log))):
        methods[method][counter] += int(value)
    return methods


def method_rows(name: str, log: str) -> Iterator[dict[str, str]]:
    methods = counters_by_method(log)
    work = sum(counters["work"] for counters in methods.values())
    for method, counters in sorted(methods.items(), key=lambda pair: -pair[1]["work"]):
        yield {
            "Case": name,
            "Method": method,
            "Share of the work": f"{counters['work'] / work:.0%}" if work else "",
            "Counters": "; ".join(f"{counter} {value:,}" for counter, value in counters.items()),
        }


def show(bench: Counting, cases: dict[str, Callable[[], Case]]) -> int:
    """Runs our side of each case once, prints a table, and returns how many failed."""
    rows: list[dict[str, str]] = []
    failed = 0
    for name, build in cases.items():
        try:
            ours = build().ours
            bench.logs.clear()
            ours.checked_run()
            rows += method_rows(name, "\n".join(bench.logs))
        except BenchError as error:
            print(f"FAILED {name}, with assertions: {error}", file=sys.stderr)
            failed += 1
    if rows:
        method = (
            "From one more run, untimed, on the build with assertions. Work is the search's own"
            " deterministic clock. Counters are summed over a case's instances, and cases that"
            " finish no search are left out."
        )
        print(markdown("Methods", method, rows))
    return failed
