"""A choice under rules, stated once for our tables and for integer solvers."""

import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from math import inf
from typing import Any, Literal

from .model import BenchError, Sample
from .shell import literal

Label = int | str
Row = tuple[dict[int, int], float, float]  # coefficients by item, least and most

NO_ANSWER = "none"


@dataclass(frozen=True)
class Quota:
    kind: Literal["exactly", "at_least", "at_most"]
    bound: int | Mapping[str, int]
    labels: Sequence[Sequence[Label]]

    def sql(self) -> str:
        return f"{self.kind}({literal(self.bound)}, {literal(self.labels)})"

    def rows(self) -> Iterator[Row]:
        carriers: dict[Label, dict[int, int]] = defaultdict(dict)
        for item, labels in enumerate(self.labels):
            for label in labels:
                carriers[label][item] = 1
        bounds = dict.fromkeys(carriers, self.bound) if isinstance(self.bound, int) else self.bound
        for label, bound in bounds.items():
            least = -inf if self.kind == "at_most" else bound
            yield carriers[label], least, inf if self.kind == "at_least" else bound


@dataclass(frozen=True)
class Requirement:
    """No item carries a label that it needs."""

    needs: Sequence[Sequence[Label]]
    labels: Sequence[Sequence[Label]]

    def sql(self) -> str:
        return f"requires({literal(self.needs)}, {literal(self.labels)})"

    def rows(self) -> Iterator[Row]:
        for item, needs in enumerate(self.needs):
            for need in needs:
                carriers = {other: 1 for other, own in enumerate(self.labels) if need in own}
                yield {**carriers, item: -1}, 0, inf


@dataclass(frozen=True)
class Program:
    """Pick `size` items, or any number, with each list of `costs` within its capacity."""

    ordering: Literal["highest", "lowest"]
    weights: Sequence[int]
    size: int | None = None
    costs: Sequence[tuple[Sequence[int], int]] = ()
    quotas: Sequence[Quota | Requirement] = ()

    def source(self, ordering: str = "") -> str:
        """What follows FROM in our query."""
        table = "subsets({}" if self.size is None else f"ksubsets({{}}, {self.size}"
        lists = [literal(self.weights), *(literal(costs) for costs, _ in self.costs)]
        arguments = [*lists, *(quota.sql() for quota in self.quotas)]
        terms = [f"total{i} <= {capacity}" for i, (_, capacity) in enumerate(self.costs, 2)]
        return (
            f"{table.format(len(self.weights))}, {', '.join(arguments)},"
            f" '{ordering or self.ordering}') WHERE {' AND '.join(terms) or 1}"
        )

    def call(self, *more: str) -> str:
        """The same with the capacities as rules, and any further arguments."""
        table = "subsets({}" if self.size is None else f"ksubsets({{}}, {self.size}"
        sums = [f"sum_at_most({capacity}, {literal(costs)})" for costs, capacity in self.costs]
        rules = [*sums, *(quota.sql() for quota in self.quotas), f"'{self.ordering}'", *more]
        return f"{table.format(len(self.weights))}, {literal(self.weights)}, {', '.join(rules)})"

    def rows(self) -> Iterator[Row]:
        if self.size is not None:
            yield dict.fromkeys(range(len(self.weights)), 1), self.size, self.size
        for costs, capacity in self.costs:
            yield dict(enumerate(costs)), -inf, capacity
        for quota in self.quotas:
            yield from quota.rows()


def by_highs(program: Program, patience: float, *, unproved: bool = False) -> Sample | None:
    """The best total and the CPU time of the solve alone; None if patience ran out.

    With `unproved`, the best so far will do, and a second row says whether it is proved.
    """
    optimize, sparse = import_module("scipy.optimize"), import_module("scipy.sparse")
    rows = list(program.rows())
    cells = [(value, i, item) for i, row in enumerate(rows) for item, value in row[0].items()]
    values, at_rows, at_items = zip(*cells, strict=True)
    matrix = sparse.csc_array((values, (at_rows, at_items)), (len(rows), len(program.weights)))
    rules = optimize.LinearConstraint(matrix, [row[1] for row in rows], [row[2] for row in rows])
    sign = -1 if program.ordering == "highest" else 1
    start = time.process_time()
    result = optimize.milp(
        [sign * weight for weight in program.weights],
        constraints=rules,
        integrality=1,
        bounds=(0, 1),
        options={"mip_rel_gap": 0, "time_limit": patience},
    )
    cost = time.process_time() - start
    if unproved and result.x is not None:
        return Sample(cost, [str(sign * round(result.fun)), str(result.status == 0)])
    if result.status == 0:
        return Sample(cost, [str(sign * round(result.fun))])
    return Sample(cost, [NO_ANSWER]) if result.status == 2 else None


def cp_sat_model(program: Program) -> tuple[Any, list[Any], Any]:
    """The rules, a variable for each item, and the total."""
    cp_model = import_module("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    picks = [model.new_bool_var("") for _ in program.weights]
    for coefficients, least, most in program.rows():
        terms = [picks[item] for item in coefficients]
        total = cp_model.LinearExpr.weighted_sum(terms, list(coefficients.values()))
        model.add_linear_constraint(total, int(max(least, -(2**50))), int(min(most, 2**50)))
    return model, picks, cp_model.LinearExpr.weighted_sum(picks, program.weights)


def by_cp_sat(program: Program, patience: float, *, unproved: bool = False) -> Sample | None:
    cp_model = import_module("ortools.sat.python.cp_model")
    model, _, total = cp_sat_model(program)
    (model.maximize if program.ordering == "highest" else model.minimize)(total)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = patience
    start = time.process_time()
    status = solver.solve(model)
    cost = time.process_time() - start
    if unproved and status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Sample(cost, [str(solver.value(total)), str(status == cp_model.OPTIMAL)])
    if status == cp_model.OPTIMAL:
        return Sample(cost, [str(solver.value(total))])
    return Sample(cost, [NO_ANSWER]) if status == cp_model.INFEASIBLE else None


def by_faster_solver(program: Program, patience: float = 60) -> Sample:
    """CP-SAT is stopped once it has clearly lost to HiGHS."""
    highs = by_highs(program, patience)
    cp_sat = by_cp_sat(program, 2 * highs.cost + 0.1 if highs else patience)
    finished = [sample for sample in (highs, cp_sat) if sample]
    if not finished:
        raise BenchError(f"neither solver finished in {patience} s")
    return min(finished, key=lambda sample: sample.cost)
