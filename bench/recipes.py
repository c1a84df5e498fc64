"""The recipes of sql/ at the sizes that they state, each checked without the extension."""

import json
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import combinations, product
from math import comb, dist, isclose
from pathlib import Path
from typing import Any

from .model import Case, Contender, Sample, Section
from .shell import Bench

SCRIPTS = Path(__file__).resolve().parents[1] / "sql"
DEADLINE_SECONDS = 10
FORMATION = {"GK": 2, "DEF": 5, "MID": 5, "FWD": 3}

Table = Iterable[Sequence[object]]
Answer = list[dict[str, Any]]


def size(bench: Bench, full: int, least: int) -> int:
    return max(least, min(full, bench.scaled(full)))


def case(
    bench: Bench,
    work: str,
    recipe: str,
    tables: dict[str, Table],
    is_right: Callable[[Answer], bool],
    view: str = "result",
) -> Case:
    """Times the shell from start to end, which includes storing the tables."""
    script = ""
    for table, rows in tables.items():
        values = ",".join(f"({','.join(map(repr, row))})" for row in rows)
        script += f"CREATE TABLE {table}; INSERT INTO {table.split('(')[0]} VALUES {values};\n"
    script += f".read '{SCRIPTS / recipe}.sql'\n.print ====\n.mode json\n"
    script += f"SELECT * FROM {recipe}_{view};\n"

    def run() -> Sample:
        start = time.perf_counter()
        lines = bench.rows(script)
        cost = time.perf_counter() - start
        answer = json.loads("".join(lines[lines.index("====") + 1 :]) or "[]")
        return Sample(cost, ["right" if answer and is_right(answer) else "wrong"])

    return Case(f"`{recipe}`: {work}", Contender(recipe, run, ["right"]), deadline=DEADLINE_SECONDS)


def team(bench: Bench) -> Case:
    rng = random.Random(1)
    n, best = size(bench, 800, 60), size(bench, 150, 5)
    position = [rng.choices(list(FORMATION), list(FORMATION.values()))[0] for _ in range(n)]
    club = [rng.randrange(20) for _ in range(n)]
    salary = [min(130, 38 + round(rng.expovariate(1 / 14))) for _ in range(n)]
    points = [max(0, round(rng.gauss(2.2 * cost - 70, 35))) for cost in salary]

    def fits(squad: frozenset[int]) -> bool:
        return (
            Counter(position[i] for i in squad) == FORMATION
            and max(Counter(club[i] for i in squad).values()) <= 3
            and sum(salary[i] for i in squad) <= 1000
        )

    def is_right(answer: Answer) -> bool:
        """All fit, and no swap of one player gives a better squad that is not listed."""
        squads = {frozenset(map(int, json.loads(row["team"]))) for row in answer}
        scores = {squad: sum(points[i] for i in squad) for squad in squads}
        worst = min(scores.values())
        better = {
            squad - {out} | {new}
            for squad, score in scores.items()
            for out, new in product(squad, range(n))
            if score - points[out] + points[new] > worst and position[new] == position[out]
        }
        return (
            len(squads) == best and all(map(fits, squads)) and not any(map(fits, better - squads))
        )

    tables: dict[str, Table] = {
        "team_input(player, salary, points, position, club)": zip(
            range(n), salary, points, position, club, strict=True
        ),
        "team_positions(position, min_players, max_players)": [
            (name, count, count) for name, count in FORMATION.items()
        ],
        "team_settings(team_size, cap, max_per_club, best)": [(15, 1000, 3, best)],
    }
    return case(bench, f"the best {best} squads of 15 from {n}", "team", tables, is_right)


def invoices(bench: Bench) -> Case:
    rng = random.Random(1)
    n, largest = size(bench, 10_000, 60), size(bench, 300, 20)
    owner = [0 if i < largest else 1 + rng.randrange(n // 20) for i in range(n)]
    cents = [rng.randrange(1_000, 500_000) * rng.choice([1] * 30 + [-1]) for _ in range(n)]
    owed = defaultdict(list)
    for invoice, customer in enumerate(owner):
        owed[customer].append(invoice)
    payments = []  # the customer, the amount, the fee that was taken off, and how many it settles
    for customer in [0] * (largest // 10) + rng.choices(list(owed), k=n // 5):
        settled = rng.sample(owed[customer], min(len(owed[customer]), rng.randint(1, 6)))
        fee = rng.choice([0, 0, 0, 0, 1500])
        payments.append((customer, sum(cents[i] for i in settled) - fee, fee, len(settled)))

    def is_right(answer: Answer) -> bool:
        """Each sum is as stated, and the best is as near and as simple as the one planted."""
        found = defaultdict(list)
        for row in answer:
            customer, amount, _, _ = payments[int(row["payment"])]
            chosen = [int(i) for i in json.loads(row["invoices"] or row["nearest"])]
            gap = amount - sum(cents[i] for i in chosen)
            if gap != round(100 * (row["difference"] or 0)) or {*chosen} - {*owed[customer]}:
                return False
            found[int(row["payment"])].append((abs(gap), len(chosen)))
        return all(
            0 < len(found[i]) <= 100 and min(found[i]) <= p[2:] for i, p in enumerate(payments)
        )

    tables: dict[str, Table] = {
        "invoices_input(invoice, customer, amount)": [
            (i, owner[i], cents[i] / 100) for i in range(n)
        ],
        "payments_input(payment, customer, amount)": [
            (i, customer, amount / 100) for i, (customer, amount, _, _) in enumerate(payments)
        ],
    }
    work = f"{len(payments):,} payments, {n:,} invoices, {largest} for one customer"
    return case(bench, work, "invoices", tables, is_right, view="report")


def at_most(polynomial: int, width: int, total: int) -> int:
    """Sums the coefficients up to x^total of a polynomial evaluated at x = 2^width."""
    kept = polynomial & ((1 << width * (total + 1)) - 1)
    return kept % ((1 << width) - 1)


def exact_test(bench: Bench) -> Case:
    rng = random.Random(1)
    n = size(bench, 500, 40)
    tenths = [round(rng.gauss(10, 150)) for _ in range(n)]
    # The sum is as large whenever the magnitudes made negative total no more than they do now.
    negative, width, polynomial = -sum(d for d in tenths if d < 0), n + 1, 1
    for difference in tenths:
        polynomial += polynomial << width * abs(difference)
    ways = at_most(polynomial, width, negative)

    def is_right(answer: Answer) -> bool:
        return int(answer[0]["larger"]) + int(answer[0]["equal"]) == ways

    tables: dict[str, Table] = {"exact_test_input(difference)": [(d / 10,) for d in tenths]}
    return case(bench, f"{n} pairs", "exact_test", tables, is_right)


def two_sample_test(bench: Bench, ranks: int) -> Case:
    rng = random.Random(1)
    k = size(bench, 100, 10)
    tenths = [max(0, round(rng.gauss(100 + 8 * (i < k), 30))) for i in range(2 * k)]
    doubled = [2 * sum(w < v for w in tenths) + tenths.count(v) + 1 for v in tenths]
    scores = doubled if ranks else tenths
    width, by_size = 2 * k + 1, [1] + [0] * k
    for seen, score in enumerate(sorted(scores)):
        for picks in range(min(seen + 1, k), max(0, seen - k), -1):
            by_size[picks] += by_size[picks - 1] << width * score
    p_less = at_most(by_size[k], width, sum(scores[:k])) / comb(2 * k, k)

    tables: dict[str, Table] = {
        "two_sample_test_input(sample, measurement)": [
            (int(i < k), value / 10) for i, value in enumerate(tenths)
        ],
        "two_sample_test_settings(ranks)": [(ranks,)],
    }
    work = f"{k} and {k} {'ranks with ties' if ranks else 'values'}"
    return case(
        bench,
        work,
        "two_sample_test",
        tables,
        lambda a: isclose(a[0]["p_less"], p_less, rel_tol=1e-7),
    )


def gifts(bench: Bench, households: int) -> Case:
    n = 2 * size(bench, 50, 3)

    def is_right(answer: Answer) -> bool:
        draw = {int(row["giver"]): int(row["receiver"]) for row in answer}
        is_permutation = sorted(draw) == sorted(draw.values()) == list(range(n))
        return is_permutation and all((a - b) % households for a, b in draw.items())

    tables: dict[str, Table] = {
        "gifts_input(person, household)": [(i, i % households) for i in range(n)]
    }
    return case(bench, f"{n} people in {households} households", "gifts", tables, is_right)


def tour(bench: Bench, side: int) -> Case:
    """On a grid of even side, the shortest takes a step of 1 from each town."""
    towns = list(product(range(2 * size(bench, side // 2, 1)), repeat=2))
    random.Random(1).shuffle(towns)
    roads = [(i, j, round(dist(a, b), 3)) for (i, a), (j, b) in combinations(enumerate(towns), 2)]

    def is_right(answer: Answer) -> bool:
        return bool(len(towns) <= answer[0]["distance"] <= 1.03 * len(towns))

    tables: dict[str, Table] = {
        "tour_input(origin, destination, distance)": roads,
        "tour_settings(effort)": [(1,)],
    }
    return case(bench, f"{len(towns)} towns", "tour", tables, is_right)


def packing(bench: Bench) -> Case:
    generator = random.Random(1)
    sizes = [generator.randint(20, 100) for _ in range(size(bench, 1000, 10))]

    def is_right(answer: Answer) -> bool:
        loads: Counter[int] = Counter()
        for row in answer:
            loads[row["bin"]] += row["size"] * row["quantity"]
        is_close = len(loads) <= 1.01 * sum(sizes) / 150 + 2
        return is_close and loads.total() == sum(sizes) and max(loads.values()) <= 150

    tables: dict[str, Table] = {
        "packing_input(item, size)": list(enumerate(sizes)),
        "packing_settings(capacity)": [(150,)],
    }
    return case(bench, f"{len(sizes):,} items", "packing", tables, is_right)


def balanced_teams(bench: Bench, teams: int) -> Case:
    rng = random.Random(1)
    n = teams * size(bench, 100 // teams, 4)  # pairs are far harder than the full size
    ratings = [rng.randint(40, 99) for _ in range(n)]

    def is_right(answer: Answer) -> bool:
        """No split beats equal totals, or totals 1 apart. A small instance may have neither."""
        members = defaultdict(list)
        for row in answer:
            members[row["team"]].append(int(row["player"]))
        totals = [sum(ratings[i] for i in group) for group in members.values()]
        return (
            sorted(i for group in members.values() for i in group) == list(range(n))
            and all(len(group) == n // teams and min(group) < teams for group in members.values())
            and (n < 100 or max(totals) - min(totals) <= 1)
        )

    tables: dict[str, Table] = {
        "balanced_teams_input(player, rating, role)": [
            (i, rating, "keeper" * (i < teams)) for i, rating in enumerate(ratings)
        ],
        "balanced_teams_settings(teams)": [(teams,)],
    }
    return case(bench, f"{n} people in {teams} teams", "balanced_teams", tables, is_right)


def swiss(bench: Bench) -> Case:
    rng = random.Random(1)
    n, rounds = size(bench, 100, 20) + 1, size(bench, 6, 2)
    score = dict.fromkeys(map(str, range(n)), 0.0)
    met: set[tuple[str, str]] = set()
    for _ in range(rounds):
        waiting = [*sorted(score, key=lambda player: (-score[player], rng.random())), ""]
        while waiting:
            a = waiting.pop(0)
            b = next((other for other in waiting if (a, other) not in met), waiting[0])
            waiting.remove(b)
            met |= {(a, b), (b, a)}
            result = rng.choice([0, 0, 0.5, 1, 1]) if b else 1
            score[a] += result
            score |= {b: score[b] + 1 - result} if b else {}
    with_bye = score | {"": min(score.values()) - 1}

    def cost(*games: tuple[str, str]) -> float:
        return sum(1e9 if (a, b) in met else (with_bye[a] - with_bye[b]) ** 2 for a, b in games)

    def is_right(answer: Answer) -> bool:
        """Everyone plays once, in no rematch, and no two games gain by trading opponents."""
        games = [(row["player"], row["opponent"] or "") for row in answer]
        return (
            sorted(player for game in games for player in game) == sorted(with_bye)
            and not met.intersection(games)
            and all(
                cost((a, b), (c, d)) <= min(cost((a, c), (b, d)), cost((a, d), (b, c)))
                for (a, b), (c, d) in combinations(games, 2)
            )
        )

    tables: dict[str, Table] = {
        "swiss_input(player, score)": score.items(),
        "swiss_games(player, opponent)": sorted((a, b) for a, b in met if a > b),
    }
    return case(bench, f"round {rounds + 1} of {n} players", "swiss", tables, is_right)


def assignment(bench: Bench) -> Case:
    rng = random.Random(1)
    n = size(bench, 100, 6)
    cost = [[rng.randint(1, 1000) for _ in range(n)] for _ in range(n)]

    def is_right(answer: Answer) -> bool:
        """It is the best if no cycle of workers gains by passing on jobs (Floyd and Warshall)."""
        job = {int(row["worker"]): int(row["job"]) for row in answer}
        if not sorted(job) == sorted(job.values()) == list(range(n)):
            return False
        extra = [[cost[a][job[b]] - cost[a][job[a]] for b in range(n)] for a in range(n)]
        for via, a, b in product(range(n), repeat=3):
            extra[a][b] = min(extra[a][b], extra[a][via] + extra[via][b])
        return all(extra[a][a] == 0 for a in range(n))

    offers = [(a, b, cost[a][b]) for a, b in product(range(n), repeat=2)]
    tables: dict[str, Table] = {"assignment_input(worker, job, cost)": offers}
    return case(bench, f"{n} workers and {n} jobs", "assignment", tables, is_right)


def round_robin(bench: Bench) -> Case:
    n = size(bench, 100, 4) | 1

    def is_right(answer: Answer) -> bool:
        games = [sorted((int(row["home"]), int(row["away"]))) for row in answer if row["away"]]
        busy = [
            (row["week"], int(row[side]))
            for row in answer
            for side in ("home", "away")
            if row[side]
        ]
        all_meet = sorted(games) == [list(pair) for pair in combinations(range(n), 2)]
        return all_meet and sorted(busy) == list(product(range(1, n + 1), range(n)))

    tables: dict[str, Table] = {"round_robin_input(team)": [(i,) for i in range(n)]}
    return case(bench, f"{n} teams", "round_robin", tables, is_right)


def sections(bench: Bench) -> list[Section]:
    cases: dict[str, Callable[[], Case]] = {
        "recipes/team": partial(team, bench),
        "recipes/invoices": partial(invoices, bench),
        "recipes/exact_test": partial(exact_test, bench),
        "recipes/two_sample_values": partial(two_sample_test, bench, 0),
        "recipes/two_sample_ranks": partial(two_sample_test, bench, 1),
        "recipes/gifts_25": partial(gifts, bench, 25),
        "recipes/gifts_2": partial(gifts, bench, 2),
        "recipes/balanced_teams_2": partial(balanced_teams, bench, 2),
        "recipes/balanced_teams_10": partial(balanced_teams, bench, 10),
        "recipes/balanced_teams_25": partial(balanced_teams, bench, 25),
        "recipes/tour_100": partial(tour, bench, 10),
        "recipes/tour_484": partial(tour, bench, 22),
        "recipes/packing": partial(packing, bench),
        "recipes/swiss": partial(swiss, bench),
        "recipes/assignment": partial(assignment, bench),
        "recipes/round_robin": partial(round_robin, bench),
    }
    method = "Elapsed time of the sqlite3 shell, to store random inputs and run the recipe on them."
    return [Section("Recipes", method, cases)]
