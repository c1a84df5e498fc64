"""The most balanced teams, beside CP-SAT, and how soon a hopeless search for them stops."""

import json
import random
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from typing import Any

from .model import BenchError, Case, Contender, Rival, Sample, Section
from .search import INTERRUPT_DELAYS
from .shell import Bench, literal

SEEDS = (1, 2, 3)
SHAPES = ((24, 4), (40, 4), (60, 6), (100, 10))
PEER_SECONDS = 30


@dataclass(frozen=True)
class League:
    """Players for teams of one size. If there are keepers, there is one for each team."""

    ratings: list[int]
    teams: int
    keepers: list[int]
    friends: Sequence[list[int]] = ()

    def source(self) -> str:
        n = len(self.ratings)
        roles = ["keeper" if i in self.keepers else None for i in range(n)]
        quota = f"at_least(1, {literal(roles)}), " if self.keepers else ""
        circles = [[j for j, own in enumerate(self.friends) if i in own] for i in range(n)]
        quota += f"together({literal(circles)}), " if self.friends else ""
        return f"groupings({n}, {self.teams}, {literal(self.ratings)}, {quota}'balanced')"

    def spread_of(self, value: str) -> int:
        """Of a split as the table writes it, which must keep the rules."""
        teams = [[element - 1 for element in team] for team in json.loads(value)]
        if (
            sorted(i for team in teams for i in team) != list(range(len(self.ratings)))
            or [len(team) for team in teams] != [len(self.ratings) // self.teams] * self.teams
            or (self.keepers and not all({*team} & {*self.keepers} for team in teams))
            or not all(any({*own} <= {*team} for team in teams) for own in self.friends)
        ):
            raise BenchError(f"{value} breaks a rule")
        totals = [sum(self.ratings[i] for i in team) for team in teams]
        return max(totals) - min(totals)


def league(players: int, teams: int, seed: int, *, has_keepers: bool) -> League:
    generator = random.Random(seed)
    ratings = [round(generator.gauss(1500, 200)) for _ in range(players)]
    return League(ratings, teams, generator.sample(range(players), teams) if has_keepers else [])


def cp_sat_model(given: League) -> Any:
    """It is told the bound from the mean, and which team the first player or each keeper is in."""
    cp_model = import_module("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    whole, teams = sum(given.ratings), given.teams
    top = model.new_int_var(-(-whole // teams), whole, "")
    bottom = model.new_int_var(0, whole // teams, "")
    plays = [[model.new_bool_var("") for _ in range(teams)] for _ in given.ratings]
    for choices in plays:
        model.add_exactly_one(choices)
    for members in zip(*plays, strict=True):
        total = cp_model.LinearExpr.weighted_sum(members, given.ratings)
        model.add(sum(members) == len(plays) // teams)
        model.add(total <= top)
        model.add(total >= bottom)
    for first, *others in given.friends:
        for other in others:
            for own, theirs in zip(plays[first], plays[other], strict=True):
                model.add(own == theirs)
    for team, player in enumerate(given.keepers or [0]):
        model.add(plays[player][team] == 1)
    model.minimize(top - bottom)
    return model


def cp_sat_seconds(given: League, ours: int, patience: float) -> float:
    """To prove the least spread, or until stopped. What it learns must agree with ours."""
    cp_model = import_module("ortools.sat.python.cp_model")
    model = cp_sat_model(given)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = patience
    start = time.process_time()
    status = solver.solve(model)
    cost = time.process_time() - start
    if status != cp_model.UNKNOWN and not (
        solver.best_objective_bound <= ours <= solver.objective_value
    ):
        raise BenchError(f"CP-SAT has a spread of {solver.objective_value}, and we have {ours}")
    return cost


def fairest(bench: Bench, work: str, leagues: list[League]) -> Case:
    """The peer takes too long to be run again for each repeat."""
    queries = [bench.query(f"SELECT value FROM {each.source()} LIMIT 1", []) for each in leagues]

    def run() -> Sample:
        samples = [query.run() for query in queries]
        spreads = map(League.spread_of, leagues, (sample.rows[0] for sample in samples))
        return Sample(sum(sample.cost for sample in samples) / len(SEEDS), [*map(str, spreads)])

    spreads = run().rows
    solve = partial(cp_sat_seconds, patience=PEER_SECONDS * min(bench.scale, 1))

    @cache
    def peer() -> Sample:
        return Sample(sum(map(solve, leagues, map(int, spreads))) / len(SEEDS), spreads)

    rival = Rival(Contender("CP-SAT", peer, spreads), 0.1)
    return Case(work, Contender("combinatorics", run, spreads), [rival])


def against_cp_sat(bench: Bench, players: int, teams: int, *, has_keepers: bool) -> Case:
    leagues = [league(players, teams, seed, has_keepers=has_keepers) for seed in SEEDS]
    work = f"{players} players into {teams}{', a keeper in each' if has_keepers else ''}"
    return fairest(bench, work, leagues)


def hopeless(bench: Bench, players: int, teams: int) -> Case:
    ratings = random.Random(1).sample(range(10**14, 10**15), players)
    sql = f"SELECT count(*) FROM {League(ratings, teams, []).source()}"

    def run() -> Sample:
        return Sample(max(bench.interrupt_latency(sql, delay) for delay in INTERRUPT_DELAYS), [])

    work = f"Ctrl-C in {players} 15-digit ratings into {teams}"
    return Case(work, Contender("SIGINT", run, []), deadline=0.1)


def sections(bench: Bench) -> list[Section]:
    cases = {
        f"balance/{players}-{teams}{suffix}": partial(
            against_cp_sat, bench, players, teams, has_keepers=bool(suffix)
        )
        for players, teams in SHAPES
        for suffix in ("", "-keepers")
    }
    stops = {f"interrupt/balance-{teams}": partial(hopeless, bench, 90, teams) for teams in (2, 15)}
    return [
        Section(
            "Balanced teams",
            "CPU time for the first row of `balanced`, against CP-SAT's on one thread to prove the"
            f" least spread, stopped after {PEER_SECONDS} s. Each is the mean over three sets of"
            " ratings, normal around 1,500 with deviation 200. For Ctrl-C, the worst elapsed time.",
            {**cases, **stops},
        )
    ]
