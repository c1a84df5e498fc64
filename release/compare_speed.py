"""Runs the benchmark's cases on two builds of the library, in turns, and prints the ratios."""

import argparse
import re
import statistics

from bench.__main__ import all_sections
from bench.model import Case, Costs, Rival, measure
from bench.shell import Bench

TOLERANCE = 1.05
SHORTEST_SECONDS = 0.005


def ratio_of(ordinary: Case, static: Case, repeats: int) -> float | None:
    """The best static run over the best ordinary one, or None if they are too short to time."""
    costs: Costs = {}
    measure(Case(static.work, static.ours, [Rival(ordinary.ours)]), repeats, costs)
    base = min(costs[ordinary.ours])
    is_timeable = base * ordinary.ours.units >= SHORTEST_SECONDS
    return min(costs[static.ours]) / base if is_timeable else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("libraries", nargs=2, help="the ordinary one, then the static one")
    parser.add_argument("--shell", default="sqlite3", help="the sqlite3 shell to run")
    parser.add_argument("--only", default="", metavar="REGEX", help="run the cases that match")
    parser.add_argument("--repeats", type=int, default=5, metavar="N", help="runs of each (5)")
    parser.add_argument("--scale", type=float, default=1, metavar="F", help="factor on the work")
    options = parser.parse_args()

    sides = [all_sections(Bench(options.shell, path, options.scale)) for path in options.libraries]
    ratios = []
    print("| Case | Static / ordinary |\n|---|---|")
    for ordinary, static in zip(*sides, strict=True):
        for name in ordinary.cases:
            if ordinary.in_bytes or not re.search(options.only, name):
                continue
            case = ordinary.cases[name]()
            if case.deadline is not None:  # a wait for an interrupt, and no amount of work
                continue
            ratio = ratio_of(case, static.cases[name](), options.repeats)
            print(f"| {name} | {f'{ratio:.3f}' if ratio else 'too short to time'} |", flush=True)
            if ratio:
                ratios.append(ratio)
    if not ratios:
        parser.error("no case was timed")
    print(
        f"\nGeometric mean {statistics.geometric_mean(ratios):.3f}, worst {max(ratios):.3f}; "
        f"{sum(ratio > TOLERANCE for ratio in ratios)} of {len(ratios)} above {TOLERANCE}."
    )


if __name__ == "__main__":
    main()
