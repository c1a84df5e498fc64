"""Rules on order: listing beside NetworkX, and shortest tours beside CP-SAT and LKH."""

import json
import math
import random
import time
from functools import cache, partial
from importlib import import_module
from itertools import islice, pairwise

from .counting import prerequisites
from .model import BenchError, Case, Contender, Rival, Sample, Section, in_python
from .shell import Bench, literal

Matrix = list[list[int]]


def topological_orders(bench: Bench) -> Case:
    needs, rows = prerequisites(22, 4), bench.scaled(100_000)
    networkx = import_module("networkx")
    graph = networkx.DiGraph([(need, task) for task, own in enumerate(needs, 1) for need in own])
    graph.add_nodes_from(range(1, 23))
    peer = in_python(lambda: sum(1 for _ in islice(networkx.all_topological_sorts(graph), rows)))
    call = f"permutations(22, requires({literal(needs)}, 22), top({10 * rows}))"
    ours = bench.query(f"SELECT count(value) FROM {call}", 10 * rows, 10 * rows)
    rival = Rival(Contender("NetworkX", peer, [str(rows)], rows), 0.02)
    return Case("An order of 22 tasks with prerequisites, as JSON", ours, [rival])


def distances(towns: int, seed: int, *, one_way: bool = False) -> Matrix:
    """Random points in a square. One way, each road is up to a fifth longer."""
    generator = random.Random(seed)
    points = [(generator.uniform(0, 1e4), generator.uniform(0, 1e4)) for _ in range(towns)]
    return [
        [round(math.dist(a, b) * generator.uniform(1, 1 + one_way / 5)) for b in points]
        for a in points
    ]


def tour_call(costs: Matrix, *more: str) -> str:
    steps = [
        [a + 1, b + 1, cost] for a, row in enumerate(costs) for b, cost in enumerate(row) if a != b
    ]
    arguments = [f"steps({literal(steps)})", "'lowest'", "top(1)", *more]
    return f"circular_permutations({len(costs)}, {', '.join(arguments)})"


def circuit_by_cp_sat(costs: Matrix, before: list[tuple[int, int]]) -> Sample:
    cp_model = import_module("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    towns = range(len(costs))
    arcs = [(a, b, model.new_bool_var("")) for a in towns for b in towns if a != b]
    model.add_circuit(arcs)
    if before:
        places = [model.new_int_var(0, len(costs) if town else 0, "") for town in towns]
        for a, b, taken in arcs:
            if b:
                model.add(places[b] == places[a] + 1).only_enforce_if(taken)
        for a, b in before:
            model.add(places[a] < places[b])
    model.minimize(sum(costs[a][b] * taken for a, b, taken in arcs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # Without its cuts, 42 towns can take minutes.
    start = time.process_time()
    if solver.solve(model) != cp_model.OPTIMAL:
        raise BenchError("CP-SAT found no tour")
    return Sample(time.process_time() - start, [str(round(solver.objective_value))])


def proved(bench: Bench, towns: int, *, one_way: bool = False, needs: int = 0) -> Case:
    towns = towns if bench.scale >= 1 else 10
    costs = distances(towns, 1, one_way=one_way)
    generator = random.Random(1)
    pairs = (generator.sample(range(1, towns), 2) for _ in range(needs))
    before = [(min(pair), max(pair)) for pair in pairs]
    needed = [[a + 1 for a, b in before if b == town] for town in range(towns)]
    rules = [f"requires({literal(needed)}, {towns})"] if before else []
    peer = cache(partial(circuit_by_cp_sat, costs, before))
    ours = bench.query(f"SELECT step_total FROM {tour_call(costs, *rules)}", peer().rows)
    work = f"The shortest tour of {towns} towns{', with one-way costs' * one_way}"
    work += f" and {needs} prerequisites" * bool(needs)
    return Case(work, ours, [Rival(Contender("CP-SAT", peer, ours.expected), 1)])


def length_of(costs: Matrix, tour: list[int]) -> int:
    if sorted(tour) != list(range(len(costs))):
        raise BenchError("the tour does not visit each town once")
    return sum(costs[a][b] for a, b in pairwise([*tour, tour[0]]))


def with_effort(bench: Bench, towns: int, target: float) -> Case:
    towns = towns if bench.scale >= 1 else 20
    costs = distances(towns, 1)
    (value,) = bench.rows(f"SELECT value FROM {tour_call(costs, 'effort(1)')};")
    ours = length_of(costs, [town - 1 for town in json.loads(value)])
    theirs = length_of(costs, import_module("elkai").DistanceMatrix(costs).solve_tsp(runs=1)[:-1])
    rival = Rival(Contender("LKH", partial(Sample, theirs, []), []), target)
    return Case(
        f"A tour of {towns} towns",
        Contender("combinatorics", partial(Sample, ours, []), []),
        [rival],
    )


def sections(bench: Bench) -> list[Section]:
    return [
        Section(
            "Rules on order",
            "CPU time. CP-SAT has one thread and `add_circuit`, and its model is already built.",
            {"order/tasks": partial(topological_orders, bench)}
            | {f"tour/{towns}": partial(proved, bench, towns) for towns in (30, 50, 75, 100)}
            | {
                "tour/one-way": partial(proved, bench, 48, one_way=True),
                "tour/prerequisites": partial(proved, bench, 25, one_way=True, needs=6),
            },
        ),
        Section(
            "Tours with an effort",
            "The length that `effort(1)` finds, against one run of LKH through `elkai`.",
            {
                f"effort/tour-{towns}": partial(with_effort, bench, towns, target)
                for towns, target in ((130, 1.01), (500, 1.03))
            },
            in_totals=True,
        ),
    ]
