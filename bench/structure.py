"""Problems with a structure that presolving or `any` should find, beside solvers made for them."""

import random
import time
from collections.abc import Sequence
from functools import cache, partial
from importlib import import_module
from itertools import combinations, product

from .effort import spanner_knapsack
from .model import BenchError, Case, Contender, Rival, Sample, Section
from .programs import Program, Quota, by_cp_sat, by_faster_solver
from .shell import Bench, literal

Cover = list[list[str]]
Shape = frozenset[tuple[int, int]]


def proved(bench: Bench, work: str, program: Program, target: float) -> Case:
    peer = cache(partial(by_faster_solver, program))
    ours = bench.query(f"SELECT total FROM {program.call('top(1)')}", peer().rows)
    return Case(work, ours, [Rival(Contender("the faster solver", peer, ours.expected), target)])


def spanner(bench: Bench) -> Case:
    items = 1000 if bench.scale >= 1 else 30
    return proved(
        bench, f"A knapsack of {items:,} multiples of two items", spanner_knapsack(items, 1), 1
    )


def constant_weight_code(bench: Bench) -> Case:
    """The Johnson graph of the second DIMACS challenge, with its conflicts in pairs."""
    length = 8 if bench.scale >= 1 else 6
    words = [set(word) for word in combinations(range(length), 4)]
    random.Random(1).shuffle(words)
    close = [(a, b) for a, b in combinations(words, 2) if len(a & b) == 3]
    labels = [[i for i, pair in enumerate(close) if word in pair] for word in words]
    program = Program("highest", [1] * len(words), quotas=[Quota("at_most", 1, labels)])
    return proved(bench, f"The most words of 4 from {length} that share at most 2", program, 3)


def normal(cells: Sequence[tuple[int, int]]) -> Shape:
    top, left = min(y for y, _ in cells), min(x for _, x in cells)
    return frozenset((y - top, x - left) for y, x in cells)


def pentomino_cover(rows: int, columns: int) -> Cover:
    """Every placement, as the piece and its squares. The pieces are grown a square at a time."""
    shapes = {normal([(0, 0)])}
    for _ in range(4):
        grown = (
            {*shape, (y + dy, x + dx)}
            for shape in shapes
            for y, x in shape
            for dy, dx in ((0, 1), (1, 0), (0, -1), (-1, 0))
        )
        size = len(next(iter(shapes))) + 1
        shapes = {normal([*cells]) for cells in grown if len(cells) == size}
    placements = []
    for shape in sorted(map(sorted, shapes)):
        images = [[(a * y, b * x) for y, x in shape] for a, b in product((1, -1), repeat=2)]
        images += [[(x, y) for y, x in image] for image in images]
        piece = min(sorted(normal(image)) for image in images)
        for top, left in product(range(rows), range(columns)):
            if all(top + y < rows and left + x < columns for y, x in shape):
                placements.append([str(piece), *(f"{top + y} {left + x}" for y, x in shape)])
    return placements


def sudoku_cover(seed: int) -> Cover:
    """A shuffled pattern of which 28 squares are given, so there are several solutions."""
    generator = random.Random(seed)
    digits = generator.sample(range(9), 9)
    given = set(generator.sample(range(81), 28))
    return [
        [f"s{y}{x}", f"r{y}{digit}", f"c{x}{digit}", f"b{y // 3}{x // 3}{digit}"]
        for y, x, digit in product(range(9), repeat=3)
        if 9 * y + x not in given or digit == digits[(3 * y + y // 3 + x) % 9]
    ]


def all_covers(bench: Bench, work: str, covers: Sequence[Cover]) -> Case:
    xcover = import_module("xcover")
    for cover in covers:
        random.Random(1).shuffle(cover)
    list(xcover.covers([["compiled", "beforehand"]]))

    def peer() -> Sample:
        start = time.process_time()
        count = sum(1 for cover in covers for _ in xcover.covers(cover))
        return Sample(time.process_time() - start, [str(count)])

    rows = ", ".join(f"({len(cover)}, {literal(cover)})" for cover in covers)
    sql = "SELECT count(value) FROM covers, subsets(n, exactly(1, labels), 'any')"
    setup = f"CREATE TABLE covers(n, labels); INSERT INTO covers VALUES {rows};\n"
    ours = bench.query(sql, peer().rows, setup=setup)
    return Case(work, ours, [Rival(Contender("xcover", peer, ours.expected), 1)])


def pentominoes(bench: Bench) -> Case:
    columns = 20 if bench.scale >= 1 else 5
    return all_covers(
        bench, f"All pentomino tilings of 3 by {columns}", [pentomino_cover(3, columns)]
    )


def sudokus(bench: Bench) -> Case:
    count = bench.scaled(95)
    return all_covers(
        bench, f"All solutions of {count} Sudokus", [sudoku_cover(seed) for seed in range(count)]
    )


def queens(bench: Bench) -> Case:
    n = 40 if bench.scale >= 1 else 8
    squares = random.Random(1).sample(list(product(range(n), repeat=2)), n * n)
    lines = Quota("exactly", 1, [[f"r{y}", f"c{x}"] for y, x in squares])
    diagonals = Quota("at_most", 1, [[f"d{y + x}", f"a{y - x}"] for y, x in squares])

    def peer() -> Sample:
        sample = by_cp_sat(Program("lowest", [0] * n * n, quotas=[lines, diagonals]), 60)
        if not sample:
            raise BenchError("CP-SAT placed no queens")
        return sample

    call = f"subsets({n * n}, {lines.sql()}, {diagonals.sql()}, 'any', top(1))"
    ours = bench.query(f"SELECT size FROM {call}", n)
    return Case(f"One placing of {n} queens", ours, [Rival(Contender("CP-SAT", peer, ["0"]), 1)])


def capacities_by_worker(bench: Bench) -> Case:
    """Type A of Chu and Beasley (1997), with one rule for all the capacities."""
    jobs, workers = (100, 20) if bench.scale >= 1 else (12, 3)
    generator = random.Random(1)
    pairs = generator.sample(list(product(range(workers), range(jobs))), workers * jobs)
    uses = [generator.randint(5, 25) for _ in pairs]
    prices = [generator.randint(10, 50) for _ in pairs]
    room = 20 * jobs // workers
    once = Quota("exactly", 1, [[job] for _, job in pairs])
    loads = [
        ([use * (own == worker) for use, (own, _) in zip(uses, pairs, strict=True)], room)
        for worker in range(workers)
    ]
    peer = cache(partial(by_faster_solver, Program("lowest", prices, None, loads, [once])))
    rule = f"sum_at_most({room}, {literal(uses)}, {literal([worker for worker, _ in pairs])})"
    call = f"subsets({len(pairs)}, {literal(prices)}, {once.sql()}, {rule}, 'lowest', top(1))"
    ours = bench.query(f"SELECT total FROM {call}", peer().rows)
    rival = Rival(Contender("the faster solver", peer, ours.expected), 1)
    return Case(f"{jobs} jobs for {workers} workers with a capacity each", ours, [rival])


def sections(bench: Bench) -> list[Section]:
    cases = (capacities_by_worker, spanner, constant_weight_code, pentominoes, sudokus, queens)
    return [
        Section(
            "Presolving, and the ordering `any`",
            "CPU time. Each solver has one thread, and its model is built or compiled beforehand.",
            {
                f"structure/{case.__name__.replace('_', '-')}": partial(case, bench)
                for case in cases
            },
        )
    ]
