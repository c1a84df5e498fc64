"""Best-first rows at real sizes, against every solution that CP-SAT can list.

usage: python -m tests.solvers.check SQLITE3 LIBRARY
"""

import json
import sys
from dataclasses import replace

from bench import instances
from bench.programs import by_highs, cp_sat_model
from bench.shell import Bench
from ortools.sat.python import cp_model


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, picks):
        super().__init__()
        self.picks = picks
        self.found = []

    def on_solution_callback(self):
        self.found.append([item for item, pick in enumerate(self.picks, 1) if self.value(pick)])


def all_as_good(program, total):
    model, picks, own_total = cp_sat_model(program)
    model.add(own_total >= total if program.ordering == "highest" else own_total <= total)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.linearization_level = 2
    collector = Collector(picks)
    assert solver.solve(model, collector) == cp_model.OPTIMAL
    return collector.found


def rank_order(program, items):
    """Subsets count in binary, with item 1 the highest bit."""
    return [-item for item in items] if program.size is None else items


def our_rows(bench, source):
    rows = (line.split("|") for line in bench.rows(f"SELECT total, value FROM {source};"))
    return [(int(total), json.loads(value)) for total, value in rows]


def lists_the_best(bench, program, count):
    """The first rows, and in `lex` all that are as good."""
    ours = our_rows(bench, f"{program.source()} LIMIT {count}")
    sign = -1 if program.ordering == "highest" else 1
    found = sorted(all_as_good(program, ours[-1][0]), key=lambda s: rank_order(program, s))
    rows = [(sum(program.weights[item - 1] for item in items), items) for items in found]
    as_good = f"{program.source('lex')} AND total {'>=' if sign < 0 else '<='} {ours[-1][0]}"
    return (
        ours == sorted(rows, key=lambda row: sign * row[0])[:count]
        and our_rows(bench, as_good) == rows
    )


def finds_the_optimum(bench, program):
    ours = [str(total) for total, _ in our_rows(bench, f"{program.source()} LIMIT 1")]
    return (ours or ["none"]) == by_highs(program, 60).rows


def negated(program):
    return replace(program, ordering="lowest", weights=[-weight for weight in program.weights])


def main():
    bench = Bench(sys.argv[1], sys.argv[2], 1)
    listed = {
        "squads": (instances.squad(600, 4), 60),
        "squads, negated": (negated(instances.squad(200, 5)), 60),
        "elevens": (instances.eleven(200, 4), 20),
        "assignments": (instances.assignment(25, 4), 20),
        "covers": (instances.cover(30, 4), 10),
        "knapsacks": (instances.knapsack(200, 30, correlated=False), 20),
        "capacities": (instances.capacities(30, 4), 20),
    }
    solved = {
        **{f"Swiss round {n + 1}": instances.swiss(64, n, n) for n in range(1, 12)},
        **{f"assignment {seed}": instances.assignment(40, seed) for seed in range(5, 10)},
        **{f"squad {seed}": instances.squad(800, seed) for seed in range(6, 11)},
        "knapsack": instances.knapsack(1000, 70, correlated=True),
        "no squad": instances.poor_squad(600, 4),
        "no pairing": instances.odd_pairing(64, 4),
        "no assignment": instances.crowded_assignment(40, 4),
    }
    failed = [name for name, case in listed.items() if not lists_the_best(bench, *case)]
    failed += [name for name, case in solved.items() if not finds_the_optimum(bench, case)]
    for name in failed:
        print(f"FAIL {name}")
    print(f"solvers: {len(listed) + len(solved) - len(failed)} passed, {len(failed)} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
