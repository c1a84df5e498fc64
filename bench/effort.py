"""Searches too hard to finish, under `effort`, beside solvers that are given the same CPU time."""

import json
import random
from collections.abc import Callable
from functools import cache, partial
from itertools import combinations

from . import instances
from .model import BenchError, Case, Contender, Rival, Sample, Section
from .programs import Program, Quota, by_cp_sat, by_highs
from .search import INTERRUPT_DELAYS
from .shell import Bench

Solver = Callable[..., Sample | None]
SOLVERS: dict[str, Solver] = {"HiGHS": by_highs, "CP-SAT": by_cp_sat}


def tight_assignment(jobs: int, seed: int, agents: int = 5) -> Program:
    """Type D of Chu and Beasley (1997): the less room a job takes, the more it costs."""
    generator = random.Random(seed)
    pairs = [(agent, job) for agent in range(agents) for job in range(jobs)]
    generator.shuffle(pairs)
    uses = [generator.randint(1, 100) for _ in pairs]
    prices = [111 - use + generator.randint(-10, 10) for use in uses]
    loads = [
        [use * (own == agent) for use, (own, _) in zip(uses, pairs, strict=True)]
        for agent in range(agents)
    ]
    costs = [(load, round(0.8 * sum(load) / agents)) for load in loads]
    return Program("lowest", prices, jobs, costs, [Quota("exactly", 1, [[j] for _, j in pairs])])


def random_cover(needs: int, seed: int, *, dearest: int) -> Program:
    """Ten sets for each need, as in Beasley (1987)."""
    generator = random.Random(seed)
    sets = [generator.sample(range(needs), generator.randint(2, 10)) for _ in range(10 * needs)]
    prices = [generator.randint(1, dearest) for _ in sets]
    return Program("lowest", prices, quotas=[Quota("at_least", 1, sets)])


def spanner_knapsack(items: int, seed: int) -> Program:
    """Every item is a multiple of one of two (Pisinger, 2005)."""
    generator = random.Random(seed)
    kinds = [(size + 20, size) for size in generator.sample(range(20, 200), 2)]
    picks = [(generator.choice(kinds), generator.randint(1, 10)) for _ in range(items)]
    sizes = [size * times for (_, size), times in picks]
    return Program(
        "highest", [gain * times for (gain, _), times in picks], costs=[(sizes, sum(sizes) // 2)]
    )


def random_clique(vertices: int, seed: int) -> Program:
    """Nine pairs in ten are joined."""
    generator = random.Random(seed)
    conflicts = [pair for pair in combinations(range(vertices), 2) if generator.random() < 0.1]
    labels = [[i for i, pair in enumerate(conflicts) if v in pair] for v in range(vertices)]
    return Program("highest", [1] * vertices, quotas=[Quota("at_most", 1, labels)])


HARD_JOBS: dict[str, tuple[str, Callable[[int, int], Program], int]] = {
    "assignment": ("{} jobs for 5 agents with little room", tight_assignment, 100),
    "cover": ("A cover of {} needs", partial(random_cover, dearest=100), 400),
    "unicost": ("A cover of {} needs at equal prices", partial(random_cover, dearest=1), 200),
    "capacities": ("A knapsack of {} items and 5 capacities", instances.capacities, 250),
    "spanner": ("A knapsack of {:,} multiples of two items", spanner_knapsack, 1000),
    "clique": ("A clique among {} vertices", random_clique, 150),
}


def total_within(program: Program, solve: Solver, seconds: float) -> int | None:
    """Solvers watch the wall clock, so on a busy machine they are run again for longer."""
    patience = seconds
    for _ in range(3):
        sample = solve(program, patience, unproved=True)
        cost, total = (sample.cost, int(sample.rows[0])) if sample else (0, None)
        if sample and (cost >= 0.9 * seconds or sample.rows[1:] == ["True"]):
            break
        patience *= min(seconds / max(cost, 0.01), 3)
    return total


@cache
def hard_job(bench: Bench, name: str) -> tuple[str, Program, Contender]:
    work, make, full_size = HARD_JOBS[name]
    size = max(20, round(full_size * min(bench.scale, 1) ** (1 / 3)))
    program = make(size, 3)
    query = bench.query(
        f"SELECT value FROM {program.call('top(1)', f'effort({max(bench.scale, 0.02)})')}", []
    )
    return work.format(size), program, Contender(query.name, query.run, query.run().rows)


def checked_total(program: Program, value: str) -> int:
    picks = [item - 1 for item in json.loads(value)]
    for coefficients, least, most in program.rows():
        if not least <= sum(coefficients.get(item, 0) for item in picks) <= most:
            raise BenchError(f"a rule is broken by {value:.200}")
    return sum(program.weights[item] for item in picks)


def quality(bench: Bench, name: str) -> Case:
    work, program, query = hard_job(bench, name)
    sample = query.checked_run()
    ours = checked_total(program, sample.rows[0])
    rivals = []
    for peer, solve in SOLVERS.items():
        total = total_within(program, solve, max(sample.cost, 0.1))
        if total:
            theirs = Contender(peer, partial(Sample, total, []), [])
            rivals.append(Rival(theirs, 1, speedup=program.ordering == "highest"))
    return Case(work, Contender(query.name, partial(Sample, ours, []), []), rivals)


def time_taken(bench: Bench, name: str) -> Case:
    work, _, query = hard_job(bench, name)
    return Case(work, query, deadline=2 * max(bench.scale, 0.02))


def stopping(bench: Bench) -> Case:
    sql = f"SELECT total FROM {random_cover(1000, 1, dearest=1).call('top(1)', 'effort(100)')}"

    def run() -> Sample:
        return Sample(max(bench.interrupt_latency(sql, delay) for delay in INTERRUPT_DELAYS), [])

    return Case("Ctrl-C in a cover of 1,000 needs", Contender("SIGINT", run, []), deadline=0.1)


def sections(bench: Bench) -> list[Section]:
    return [
        Section(
            "Sets with an effort",
            "The total that `effort(1)` finds, against the best that a solver finds on one thread"
            " in the same CPU time, its model already built. One that finds nothing is left out.",
            {f"effort/{name}": partial(quality, bench, name) for name in HARD_JOBS},
            in_totals=True,
        ),
        Section(
            "The time that an effort takes",
            "CPU time for `effort(1)`, which must give the same row on every run.",
            {f"effort-time/{name}": partial(time_taken, bench, name) for name in HARD_JOBS}
            | {"interrupt/effort": partial(stopping, bench)},
        ),
    ]
