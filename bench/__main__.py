"""The command line. Tables go to standard output, progress and failures to standard error."""

import argparse
import importlib
import pkgutil
import re
import sys
from collections.abc import Callable
from pathlib import Path

from . import counters, instructions, report
from .model import BenchError, Case, Costs, Section, measure
from .shell import Bench

SMOKE_SCALE = 0.002


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench", description="Times the library and its peers.")
    parser.add_argument("--library", required=True, help="the extension to load")
    parser.add_argument("--shell", default="sqlite3", help="the sqlite3 shell to run")
    parser.add_argument("--compiler", default="cc", help="what built the library, for the report")
    parser.add_argument("--flags", default="", help="the compiler's flags, for the report")
    parser.add_argument("--only", default="", metavar="REGEX", help="run the cases that match")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="runs of each (3)")
    parser.add_argument("--scale", type=float, default=1, metavar="F", help="factor on the work")
    parser.add_argument("--list", action="store_true", help="print the names of the cases")
    parser.add_argument("--smoke", action="store_true", help="check the answers, print no times")
    parser.add_argument("--counters", metavar="LIBRARY", help="a build that logs its counters")
    parser.add_argument("--baseline", metavar="LIBRARY", help="compare instructions, not times")
    options = parser.parse_args()
    if options.repeats < 1 or options.scale <= 0:
        parser.error("--repeats and --scale must be positive")
    if options.smoke:
        options.repeats, options.scale = 1, SMOKE_SCALE
    return options


def all_sections(bench: Bench) -> list[Section]:
    """Those of every module here that has a function `sections`."""
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    topics = [importlib.import_module(f"bench.{name}") for name in names if name != "__main__"]
    return [s for topic in topics if hasattr(topic, "sections") for s in topic.sections(bench)]


def matching(bench: Bench, pattern: str) -> list[tuple[Section, list[str]]]:
    """The names of the cases that match, by section."""
    return [
        (section, names)
        for section in all_sections(bench)
        if (names := [name for name in section.cases if re.search(pattern, name)])
    ]


def timed_cases(bench: Bench, pattern: str) -> dict[str, Callable[[], Case]]:
    return {
        name: section.cases[name]
        for section, names in matching(bench, pattern)
        for name in names
        if not section.in_bytes and not section.in_totals
    }


def run_section(section: Section, names: list[str], repeats: int) -> tuple[list[Case], Costs]:
    """Measures the named cases. One that fails is reported, and left out of the result."""
    cases: list[Case] = []
    costs: Costs = {}
    for name in names:
        if sys.stderr.isatty():
            print(f"{name}\033[K", end="\r", file=sys.stderr, flush=True)
        try:
            case = section.cases[name]()
            measure(case, repeats, costs)
            cases.append(case)
        except BenchError as error:
            print(f"FAILED {name}: {error}", file=sys.stderr)
    if sys.stderr.isatty():
        print("\033[K", end="", file=sys.stderr, flush=True)
    return cases, costs


def main() -> int:
    """Fails on a wrong answer. A missed target is a result, and shows in the tables."""
    options = parse_options()
    bench = Bench(options.shell, options.library, options.scale)
    chosen = matching(bench, options.only)
    if not chosen:
        sys.exit(f"bench: no case matches {options.only!r}; see --list")
    if options.list:
        print("\n".join(name for _, names in chosen for name in names))
        return 0
    if options.baseline:
        recorder = instructions.Recorder(options.shell, options.library, options.scale)
        cases_by_name = timed_cases(recorder, options.only)
        return instructions.compare(recorder, cases_by_name, options.baseline)
    if not options.smoke:
        print(report.preamble(bench, options.compiler, options.flags, options.repeats), flush=True)
    passed = failed = 0
    for section, names in chosen:
        cases, costs = run_section(section, names, options.repeats)
        passed += len(cases)
        failed += len(names) - len(cases)
        if cases and not options.smoke:
            print(report.table(section, cases, costs), flush=True)
    if options.counters:
        counting = counters.Counting(options.shell, options.counters, options.scale)
        failed += counters.show(counting, timed_cases(counting, options.only))
    print(f"bench answers: {passed} passed, {failed} failed", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
