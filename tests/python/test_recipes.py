"""The searching recipes against brute force, on small random inputs full of ties."""

import collections
import itertools
import json
import math
import random
import re

import pytest

from sqlite_combinatorics import connect, run_recipe

SEEDS = range(40)


@pytest.fixture(scope="module")
def db():
    return connect()


@pytest.mark.parametrize("seed", SEEDS)
def test_team(db, seed):
    rng = random.Random(seed)
    players = [
        (f"p{i}", rng.randint(1, 9), rng.randint(-1, 5), "GDDM"[i % 4], rng.choice([*"xyz", None]))
        for i in range(9)
    ]
    size, cap, best = rng.randint(2, 5), rng.randint(8, 25), rng.choice([None, 1, 7])
    limits = [("g", 1, 1), ("D", rng.randint(0, 2), None), ("M", None, 1)]

    def fits(team):
        count = collections.Counter(player[3] for player in team)
        clubs = collections.Counter(player[4] for player in team if player[4])
        return (
            sum(player[1] for player in team) <= cap
            and all((low or 0) <= count[name.upper()] <= (high or 9) for name, low, high in limits)
            and max(clubs.values(), default=0) <= 2
        )

    scores = {
        tuple(player[0] for player in team): sum(player[2] for player in team)
        for team in filter(fits, itertools.combinations(players, size))
    }
    ranked = sorted(scores.values(), reverse=True)
    tenths = [(name, salary / 10, *rest) for name, salary, *rest in players]
    result = run_recipe(
        db, "team", tenths, limits, team_size=size, cap=cap / 10, max_per_club=2, best=best
    )
    found = {tuple(json.loads(team)): points for team, _, points in result}
    assert found.items() <= scores.items()
    assert list(found.values()) == (
        ranked[:best] if best else [p for p in ranked if p == ranked[0]]
    )
    assert any("No team fits" in note for note in result.notes) == (not scores)


@pytest.mark.parametrize("seed", range(100))
def test_team_with_several_positions_and_rows_for_a_player(db, seed):
    rng = random.Random(seed)
    rows = [
        (f"p{i}", rng.randint(1, 9), rng.randint(0, 9), "/".join(rng.sample("ABCD", 1 + i % 3)))
        for i in range(8)
    ]
    rows += [(name, salary, 2 * points, "K") for name, salary, points, _ in rows[:2]]
    rows += [("q", 1, 1, "A/B/C/D")]
    limits = [
        (name, rng.choice([None, 0, 1, 1, 2]), rng.choice([None, 0, 1, 1, 2, 2, 2]))
        for name in rng.sample("ABCDK", rng.randint(3, 5))
    ]
    size, cap = rng.randint(3, 5), rng.randint(15, 35)
    locked, excluded = ([f"p{rng.randrange(8)}"][: rng.randint(0, 1)] for _ in range(2))

    def fits(team):
        names = {row[0] for row in team}
        return (
            len(names) == size
            and sum(row[1] for row in team) <= cap
            and names.issuperset(locked)
            and names.isdisjoint(excluded)
            and any(
                all(
                    (low or 0) <= places.count(name) <= (size if high is None else high)
                    for name, low, high in limits
                )
                for places in itertools.product(*(row[3].split("/") for row in team))
            )
        )

    legal = [sorted((r[0], r[3]) for r in t) for t in itertools.combinations(rows, size) if fits(t)]
    settings = {"team_size": size, "cap": cap, "locked": locked, "excluded": ",".join(excluded)}
    result = run_recipe(db, "team", rows, limits, best=1000, view="lineups", **settings)
    lineups = itertools.groupby(result, lambda row: row[0])
    assert sorted(sorted(row[1:3] for row in team) for _, team in lineups) == sorted(legal)


@pytest.mark.parametrize("seed", SEEDS)
def test_team_skips_lineups_that_share_too_many(db, seed):
    rng = random.Random(seed)
    rows = [
        (f"p{i}", rng.randint(1, 9), 2**power) for i, power in enumerate(rng.sample(range(9), 9))
    ]
    shared, kept = rng.randint(0, 3), []
    for team in sorted(itertools.combinations(rows, 4), key=lambda t: -sum(row[2] for row in t)):
        names = {row[0] for row in team}
        if sum(row[1] for row in team) <= 22 and all(len(names & k) <= shared for k in kept):
            kept.append(names)
    result = run_recipe(db, "team", rows, team_size=4, cap=22, best=6, max_shared=shared)
    assert [set(json.loads(row[0])) for row in result] == kept[:6]


@pytest.mark.parametrize("seed", SEEDS)
def test_team_finds_the_best_when_points_are_no_short_decimals(db, seed):
    rng = random.Random(seed)
    rows = [(f"p{i}", 1, rng.random() * 10 ** (seed % 8 - 3)) for i in range(12)]
    ((team, _, _),) = run_recipe(db, "team", rows, team_size=5, cap=5)
    assert set(json.loads(team)) == {row[0] for row in sorted(rows, key=lambda row: row[2])[7:]}


def test_team_notes_a_position_without_a_limit_and_counts_a_person_once(db):
    rows = [(1, 1, 9, "CPT", None, "Ana"), (2, 1, 6, "FLX", None, "Ana"), (3, 1, 1, "FLX")]
    result = run_recipe(db, "team", rows, [("CPT", 1, 1)], team_size=2)
    assert result.rows == [('["1","3"]', 2, 10)]
    assert "No limit is given for the position 'FLX'." in result.notes


@pytest.mark.parametrize("seed", SEEDS)
def test_invoices(db, seed):
    rng = random.Random(seed)
    cents = {f"i{i}": rng.choice([-10, 10, 20, 30, 70, 110]) for i in range(rng.randint(1, 8))}
    paid = {f"p{i}": 5 * rng.randint(0, 50) for i in range(4)}
    invoices = [(name, "x", amount / 100) for name, amount in cents.items()] + [("o", "y", 0.1)]
    payments = [(name, "X", amount / 100) for name, amount in paid.items()]
    result = run_recipe(db, "invoices", invoices, payments, max_invoices=4, max_matches=3)
    sets = [s for k in range(1, 5) for s in itertools.combinations(cents, k)]
    for payment, amount in paid.items():
        rows = [dict(zip(result.columns, row, strict=True)) for row in result if row[0] == payment]
        gaps = {s: amount - sum(map(cents.get, s)) for s in sets}
        exact = [s for s in sets if gaps[s] == 0]
        assert {(row["open"], row["matches"], row["more"]) for row in rows} == {
            (len(cents), min(len(exact), 3), len(exact) > 3)
        }
        listed = [tuple(json.loads(row["invoices" if exact else "nearest"])) for row in rows]
        unlike = {tuple(sorted(map(cents.get, s))): s for s in sets}.values()
        wanted = exact or sorted(unlike, key=lambda s, gaps=gaps: abs(gaps[s]))
        assert len(set(listed)) == len(listed)
        assert [(abs(gaps[s]), len(s)) for s in listed] == [
            (abs(gaps[s]), len(s)) for s in wanted[:3]
        ]
        assert [row["difference"] for row in rows] == [gaps[s] / 100 or None for s in listed]


@pytest.mark.parametrize("seed", SEEDS)
def test_balanced_teams(db, seed):
    rng = random.Random(seed)
    people, teams = rng.randint(3, 8), rng.randint(1, 3)
    rows = [(str(i), rng.randint(0, 30), rng.choice(["k", "d", None, None])) for i in range(people)]

    def spread(seats):
        groups = [[row for row in rows if seats[int(row[0])] == team] for team in range(teams)]
        for roles in (["k"], ["d"], ["k", "d", None]):
            counts = [sum(row[2] in roles for row in group) for group in groups]
            if max(counts) - min(counts) > 1:
                return math.inf
        totals = [sum(row[1] for row in group) for group in groups]
        return max(totals) - min(totals)

    result = run_recipe(db, "balanced_teams", rows, teams=teams)
    assert len(result) == people
    least = min(map(spread, itertools.product(range(teams), repeat=people)))
    assert spread({int(player): team - 1 for team, player, *_ in result}) == least
    assert max(row[4] for row in result) - min(row[4] for row in result) == least


def spread_of_fair_teams(result, rows, teams):
    """Checks that everyone plays once, and that sizes and roles are even."""
    assert sorted(row[1:4] for row in result) == sorted(rows)
    groups = [[row for row in result if row[0] == team + 1] for team in range(teams)]
    counts = [[len(group) for group in groups]]
    for role in {role for *_, role in rows if role}:
        counts.append([sum(row[3] == role for row in group) for group in groups])
    assert all(max(count) - min(count) <= 1 for count in counts)
    totals = [sum(row[2] for row in group) for group in groups]
    assert [group[0][4] for group in groups] == pytest.approx(totals)
    return max(totals) - min(totals)


def hundred_players(roles, rate=lambda rng: round(rng.gauss(1500, 200))):
    rng = random.Random(1)
    return [(f"p{i}", rate(rng), roles[i % len(roles)]) for i in range(100)]


@pytest.mark.parametrize("teams", [2, 3, 7, 10, 16])
@pytest.mark.parametrize("roles", [[None], [*"gdddmmff", None], [f"pair {i}" for i in range(50)]])
def test_balanced_teams_of_many_reach_the_least_spread(db, teams, roles):
    rows = hundred_players(roles, lambda rng: 5 * rng.randint(40, 99))
    result = run_recipe(db, "balanced_teams", rows, teams=teams)
    divides = sum(rating for _, rating, _ in rows) % (5 * teams) == 0
    assert spread_of_fair_teams(result, rows, teams) == (0 if divides else 5)
    assert result.notes == []


def test_balanced_teams_finish_where_no_proof_would_and_say_so(db):
    rows = hundred_players("mf")
    result = run_recipe(db, "balanced_teams", rows, teams=30)
    ratings = sorted(rating for _, rating, _ in rows)
    # At best the ten teams of four take the forty weakest.
    floor = sum(ratings[:40]) / 10 - sum(ratings[40:]) / 20
    assert 1 < floor <= spread_of_fair_teams(result, rows, 30) < floor + 50
    assert "A closer split may exist" in result.notes[-1]


def test_balanced_teams_prove_the_closest_when_asked(db):
    rows = hundred_players([None])
    with pytest.warns(UserWarning, match="may never end"):
        result = run_recipe(db, "balanced_teams", rows, teams=50, exhaustive=1)
    ratings = sorted(rating for _, rating, _ in rows)
    folded = [low + high for low, high in zip(ratings, reversed(ratings), strict=True)]
    assert spread_of_fair_teams(result, rows, 50) == max(folded) - min(folded) > 1
    assert result.notes == []


@pytest.mark.parametrize(("rating", "is_rounded"), [(1 / 3, True), (0.1 + 0.2, False)])
def test_balanced_teams_say_when_ratings_are_rounded(db, rating, is_rounded):
    result = run_recipe(db, "balanced_teams", [("a", rating), ("b", 1)], teams=2)
    assert any("rounded to 6 decimals" in note for note in result.notes) == is_rounded


@pytest.mark.parametrize("seed", SEEDS)
def test_balanced_teams_keep_people_together(db, seed):
    rng = random.Random(seed)
    rows = [(str(i), rng.randint(0, 30), None, rng.choice([*"xyz", None, None])) for i in range(7)]

    def spread(seats):
        groups = [[row for row in rows if seats[int(row[0])] == team] for team in range(3)]
        labels = [label for group in groups for label in {row[3] for row in group} if label]
        if len(set(labels)) < len(labels) or sorted(map(len, groups)) != [2, 2, 3]:
            return math.inf
        totals = [sum(row[1] for row in group) for group in groups]
        return max(totals) - min(totals)

    least = min(map(spread, itertools.product(range(3), repeat=7)))
    result = run_recipe(db, "balanced_teams", rows, teams=3)
    if least == math.inf:
        assert (result.rows, result.notes[-1][:8]) == ([], "No split")
    else:
        assert spread({int(player): team - 1 for team, player, *_ in result}) == least


@pytest.mark.parametrize(("people", "teams", "shared"), [(9, 3, 1), (30, 10, 1), (8, 2, 2)])
def test_balanced_teams_in_rounds(db, people, teams, shared):
    rows = hundred_players([None], lambda rng: rng.randint(1, 9))[:people]
    result = run_recipe(db, "balanced_teams", rows, teams=teams, rounds=3, effort=0.2)
    members = collections.defaultdict(set)
    for number, team, player, *_ in result:
        members[number, team].add(player)
    assert max(len(a & b) for a, b in itertools.combinations(members.values(), 2)) == shared
    assert any("must meet again" in note for note in result.notes) == (shared > 1)
    for number in (1, 2, 3):
        spread_of_fair_teams([row[1:] for row in result if row[0] == number], rows, teams)


def test_balanced_teams_say_when_the_rounds_run_out(db):
    result = run_recipe(db, "balanced_teams", [(i, i) for i in range(4)], teams=2, rounds=5)
    assert (len(result), result.notes) == (12, ["Only 3 of the 5 rounds were found."])


@pytest.mark.parametrize("seed", SEEDS)
def test_packing(db, seed):
    rng = random.Random(seed)
    rows = [(f"i{i}", rng.randint(1, 9), rng.randint(not i, 2)) for i in range(rng.randint(1, 4))]
    bins, capacity = rng.choice([(None, 9), (None, 12), (2, None), (3, None), (2, 11)])

    splits = {()}
    for size in (size for _, size, quantity in rows for _ in range(quantity)):
        splits = {
            tuple(sorted((*loads[:i], sum(loads[i : i + 1]) + size, *loads[i + 1 :])))
            for loads in splits
            for i in range(len(loads) + 1)
        }
    fitting = [s for s in splits if len(s) <= (bins or 99) and max(s) <= (capacity or 99)]
    tenths = [(item, size / 10, quantity) for item, size, quantity in rows]
    result = run_recipe(db, "packing", tenths, bins=bins, capacity=capacity and capacity / 10)
    if not fitting:
        assert (result.rows, result.notes) == ([], ["The items do not fit into 2 bins of 1.1."])
        return
    loads, packed = collections.Counter(), collections.Counter()
    for number, item, size, quantity, _ in result:
        loads[number] += round(10 * size) * quantity
        packed[item] += quantity
    assert packed == {item: quantity for item, _, quantity in rows if quantity}
    assert all(row[4] == loads[row[0]] / 10 for row in result)
    assert tuple(sorted(loads.values())) in fitting
    measure = max if bins else len
    assert measure(loads.values()) == min(map(measure, fitting))
    assert result.notes[-1].endswith("which is the least possible.")


@pytest.mark.parametrize("unit", [1, 10, 7])
@pytest.mark.parametrize("seed", SEEDS)
def test_tour(db, seed, unit):
    rng = random.Random(seed)
    towns = "abcdef"[: rng.randint(2, 6)]
    roads = {pair: rng.randint(0, 4) for pair in itertools.permutations(towns, 2)}
    given = {pair: roads[pair] for pair in roads if pair[0] == "a" or rng.random() < 0.4}
    roads = {(b, a): length for (a, b), length in given.items()} | given
    lengths = {
        route: sum(roads.get(step, math.inf) for step in itertools.pairwise(["a", *route, "a"]))
        for route in itertools.permutations(towns[1:])
    }
    least = min(lengths.values())
    result = run_recipe(db, "tour", [(*pair, length / unit) for pair, length in given.items()])
    assert [(home, tuple(json.loads(route)), distance) for home, route, distance in result] == [
        ("a", route, round(least / unit, 6))
        for route in lengths
        if lengths[route] == least < math.inf
    ]


@pytest.mark.parametrize(("side", "effort"), [(10, 10), (18, 0.01)])
def test_a_tour_of_a_grid_has_a_true_bound(db, side, effort):
    """The shortest takes a step of 1 from each town."""
    places = list(itertools.product(range(side), repeat=2))
    towns = [{"town": f"t{i:03}", "x": x, "y": y} for i, (x, y) in enumerate(places)]
    result = run_recipe(db, "tour", towns, effort=effort)
    ((home, route, distance),) = result
    stops = [places[int(town[1:])] for town in [home, *json.loads(route), home]]
    assert sorted(stops[1:]) == places
    assert distance == pytest.approx(sum(map(math.dist, stops, stops[1:])), abs=1e-3)
    bounds = re.findall(r"none is below ([\d.]+),", " ".join(result.notes))
    assert float(bounds[0]) <= side**2 if bounds else distance == side**2
    assert not (bounds and side == 10)


def pairings(players):
    if not players:
        yield []
    for other in players[1:]:
        rest = [player for player in players[1:] if player != other]
        yield from ([(players[0], other), *games] for games in pairings(rest))


@pytest.mark.parametrize("seed", SEEDS)
def test_swiss(db, seed):
    rng = random.Random(seed)
    scores = {f"p{i}": rng.randint(0, 4) / 2 for i in range(rng.randint(2, 8))}
    rows = list(scores.items())
    if len(scores) % 2:
        scores[None] = min(scores.values()) - 1
    met = [game for game in itertools.combinations(scores, 2) if rng.random() < 0.4]

    def cost(games):
        if any(game in met or game[::-1] in met for game in games):
            return math.inf
        return sum((scores[a] - scores[b]) ** 2 for a, b in games)

    least = min(map(cost, pairings(list(scores))))
    result = run_recipe(db, "swiss", rows, met)
    games = [(player, opponent) for _, player, _, opponent, _ in result]
    if least == math.inf:
        assert not games
        assert "No pairing exists" in result.notes[-1]
    else:
        assert collections.Counter(itertools.chain(*games)) == dict.fromkeys(scores, 1)
        assert cost(games) == least


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_assignment(db, seed, maximize):
    rng = random.Random(seed)
    offers = itertools.product("abcde"[: rng.randint(1, 5)], "vwxyz"[: rng.randint(1, 5)])
    costs = {offer: rng.randint(-2, 9) for offer in offers if rng.random() < 0.5} | {("a", "v"): 3}
    places = {job: 1 + (job == "v") for _, job in costs}
    size = min(len({worker for worker, _ in costs}), sum(places.values()))

    def fits(chosen):
        taken = collections.Counter(job for _, job in chosen)
        return len(dict(chosen)) == size and all(taken[job] <= places[job] for job in taken)

    totals = [sum(map(costs.get, c)) for c in itertools.combinations(costs, size) if fits(c)]
    rows = [(*offer, cost) for offer, cost in costs.items()]
    result = run_recipe(db, "assignment", rows, [("V", 2)], maximize=maximize)
    if not totals:
        assert not result.rows
        assert "No assignment exists" in result.notes[-1]
        return
    chosen = [(worker, job) for worker, job, cost in result if cost is not None]
    assert fits(chosen)
    assert sum(map(costs.get, chosen)) == (max if maximize else min)(totals)
    assert {row[0] for row in result} >= {worker for worker, _ in costs}


def test_assignment_tells_small_costs_apart(db):
    offers = [("a", "x", 4e-7), ("a", "y", 1e-7), ("b", "x", 2e-7), ("b", "y", 4e-7)]
    result = run_recipe(db, "assignment", offers)
    assert result.rows == offers[1:3]
    assert result.notes[-1] == "The total is 3e-07."


def test_assignment_says_when_it_rounds_costs(db):
    offers = [(a, b, (9 + a * b % 5) * 1000 / 3) for a in range(9) for b in range(9)]
    assert "multiples of 0.001." in run_recipe(db, "assignment", offers).notes[-2]
    noisy = run_recipe(db, "assignment", [("a", "x", 0.1 + 0.2)], maximize=0)
    assert noisy.notes == ["The total is 0.3."]


@pytest.mark.parametrize("teams", range(2, 13))
def test_round_robin_alternates_home_and_away_as_far_as_possible(db, teams):
    """Only two teams can alternate throughout, so n - 2 breaks are the fewest. Byes allow none."""
    games = run_recipe(db, "round_robin", range(teams)).rows
    breaks = 0
    for team in map(str, range(teams)):
        at_home = [home == team for _, home, away in games if away and team in (home, away)]
        assert len(at_home) == teams - 1
        breaks += sum(a == b for a, b in itertools.pairwise(at_home))
    assert breaks == (0 if teams % 2 else teams - 2)
