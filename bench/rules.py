"""Rules between picks and between rows, beside solvers that are run again for each row."""

import json
import random
import time
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from itertools import combinations

from . import balance, instances
from .model import BenchError, Case, Contender, Rival, Sample, Section, require_same
from .programs import Label, Program, Quota, Requirement, by_highs
from .shell import Bench, literal

PATIENCE_SECONDS = 40
LINEUP_LEAST = {"QB": 1, "RB": 2, "WR": 3, "TE": 1, "DST": 1}
LINEUP_MOST = {"QB": 1, "RB": 3, "WR": 4, "TE": 2, "DST": 1}


def lineup(players: int, seed: int) -> Program:
    """Daily fantasy football: points in hundredths, and the passer with one of his receivers."""
    generator = random.Random(seed)
    club = ["QB", "RB", "RB", "WR", "WR", "WR", "WR", "TE", "TE", "DST"]
    roles = [club[i % len(club)] for i in range(players)]
    salaries = [100 * round(30 + 65 * generator.betavariate(1.2, 2.2)) for _ in roles]
    points = [round(salary * generator.uniform(0.18, 0.32)) for salary in salaries]

    def clubs_of(wanted: str) -> list[list[Label]]:
        return [[i // len(club)] if role == wanted else [] for i, role in enumerate(roles)]

    labels = [[role] for role in roles]
    rules: list[Quota | Requirement] = [
        Quota("at_least", LINEUP_LEAST, labels),
        Quota("at_most", LINEUP_MOST, labels),
        Requirement(clubs_of("QB"), clubs_of("WR")),
    ]
    return Program("highest", points, 9, [(salaries, 50000)], rules)


def solving_again(program: Program, shared: int, kept: list[list[int]]) -> Sample:
    """HiGHS finds each row's total, told to differ from our rows before it, so ties do no harm.

    It is stopped once it has clearly lost, since all the rows take it many minutes.
    """
    items = range(1, len(program.weights) + 1)
    cost = 0.0
    for row, picks in enumerate(kept):
        labels = [[i for i in range(row) if item in kept[i]] for item in items]
        rules = [*program.quotas, Quota("at_most", shared, labels)]
        solved = by_highs(replace(program, quotas=rules), 600)
        if not solved:
            raise BenchError("HiGHS did not finish")
        require_same("HiGHS", solved.rows, [str(sum(program.weights[i - 1] for i in picks))])
        cost += solved.cost
        if cost > PATIENCE_SECONDS:
            break
    return Sample(cost, [])


def different_rows(bench: Bench, work: str, program: Program, shared: int) -> Case:
    rows = max(3, round(150 * min(bench.scale, 1) ** (1 / 2)))
    call = program.call(f"sharing_at_most({shared})", f"top({rows})")
    query = bench.query(f"SELECT value FROM {call}", [])

    def run() -> Sample:
        sample = query.run()
        totals = (sum(program.weights[i - 1] for i in json.loads(row)) for row in sample.rows)
        return Sample(sample.cost, [f"{row}: {total}" for row, total in enumerate(totals)])

    @cache
    def peer() -> Sample:
        return solving_again(program, shared, [json.loads(row) for row in query.run().rows])

    agreed = run().rows
    rival = Rival(Contender(f"HiGHS, row by row, stopped at {PATIENCE_SECONDS} s", peer, []), 0.1)
    return Case(work.format(rows), Contender("combinatorics", run, agreed), [rival])


def players(bench: Bench, full: int) -> int:
    return max(80, 10 * round(full * min(bench.scale, 1) ** (1 / 3) / 10))


def squads(bench: Bench) -> Case:
    n = players(bench, 750)
    work = f"{{}} squads of 15 from {n}, sharing at most 11"
    return different_rows(bench, work, instances.squad(n, 1), 11)


def lineups(bench: Bench) -> Case:
    n = players(bench, 320)
    work = f"{{}} lineups of 9 from {n}, sharing at most 5, the passer with a receiver"
    return different_rows(bench, work, lineup(n, 1), 5)


def friends(bench: Bench) -> Case:
    leagues = []
    for seed in balance.SEEDS:
        people = iter(random.Random(seed).sample(range(40), 16))
        sets = [[next(people) for _ in range(size)] for size in (2, 2, 2, 3, 3, 4)]
        leagues.append(replace(balance.league(40, 4, seed, has_keepers=False), friends=sets))
    return balance.fairest(bench, "The fairest 4 teams of 40, with six sets of friends", leagues)


def round_by_cp_sat(people: int, met: set[tuple[int, ...]]) -> tuple[float, list[tuple[int, ...]]]:
    """An exact cover by the threes who have not met. It is quicker than seats at tables."""
    cp_model = import_module("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    threes = (t for t in combinations(range(people), 3) if met.isdisjoint(combinations(t, 2)))
    picks = {three: model.new_bool_var("") for three in threes}
    for person in range(people):
        model.add_exactly_one(pick for three, pick in picks.items() if person in three)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    start = time.process_time()
    if solver.solve(model) != cp_model.OPTIMAL:
        raise BenchError("CP-SAT found no further round")
    return time.process_time() - start, [t for t, pick in picks.items() if solver.value(pick)]


def rounds(bench: Bench) -> Case:
    """The answer is how many different pairs meet."""
    people, count = 30, 8 if bench.scale >= 1 else 2

    def peer() -> Sample:
        met: set[tuple[int, ...]] = set()
        cost = 0.0
        for _ in range(count):
            seconds, threes = round_by_cp_sat(people, met)
            cost += seconds
            met.update(pair for three in threes for pair in combinations(three, 2))
        return Sample(cost, [str(len(met))])

    ours = bench.query(
        "SELECT count(DISTINCT three.value ->> a || ' ' || (three.value ->> b))"
        f" FROM groupings({people}, {people // 3}, sharing_at_most(1), top({count})) AS round,"
        " json_each(round.value) AS three, (SELECT e1 - 1 AS a, e2 - 1 AS b FROM ksubsets(3, 2))",
        people * count,
    )
    rival = Rival(Contender("CP-SAT, a round at a time", peer, ours.expected), 1)
    return Case(f"{count} rounds of {people} people in threes, none meeting twice", ours, [rival])


def bound_as_rule(bench: Bench) -> Case:
    program = instances.squad(players(bench, 750), 1)
    shape = "SELECT sum(total) FROM (SELECT total, value FROM {})"
    in_where = shape.format(f"{program.source()} LIMIT 150")
    agreed = bench.rows(f"{in_where};")
    ours = bench.query(shape.format(program.call("top(150)")), agreed)
    rival = Rival(bench.query(in_where, agreed, name="the bound in `WHERE`"), 1.05)
    return Case("The best 150 squads, with the budget as a rule", ours, [rival])


def listing_bound(bench: Bench) -> Case:
    n = max(12, round(40 * bench.scale ** (1 / 8)))
    weights = literal(random.Random(1).sample(range(1000), n))
    in_where = f"SELECT count(*) FROM ksubsets({weights}, 8) WHERE total <= 3000"
    agreed = bench.rows(f"{in_where};")
    ours = bench.query(
        f"SELECT count(*) FROM ksubsets({weights}, 8, sum_at_most(3000, {weights}))", agreed
    )
    rival = Rival(bench.query(in_where, agreed, name="the bound in `WHERE`"), 1.05)
    return Case(f"Listing the choices of 8 from {n} under a cap as a rule", ours, [rival])


def sections(bench: Bench) -> list[Section]:
    cases = (squads, lineups, friends, rounds, bound_as_rule, listing_bound)
    return [
        Section(
            "Rules",
            "CPU time for all our rows, against a solver's on one thread with its models built.",
            {f"rules/{case.__name__.replace('_', '-')}": partial(case, bench) for case in cases},
        )
    ]
