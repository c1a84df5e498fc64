"""Seeded instances in the shape of users' jobs."""

import random
from dataclasses import replace
from itertools import combinations

from .programs import Label, Program, Quota

SQUAD = {"GK": 2, "DEF": 5, "MID": 5, "FWD": 3}


def squad(players: int, seed: int) -> Program:
    """Fantasy football: most players are cheap and score little, and price follows points."""
    generator = random.Random(seed)
    positions = generator.choices(list(SQUAD), [11, 34, 42, 13], k=players)
    talents = [generator.betavariate(0.7, 3) for _ in positions]
    points = [round(330 * talent * generator.uniform(0.5, 1.1)) for talent in talents]
    prices = [40 + round(110 * talent**1.5 * generator.uniform(0.5, 1.4)) for talent in talents]
    clubs = [[generator.randrange(20)] for _ in positions]
    quotas = [Quota("exactly", SQUAD, [[p] for p in positions]), Quota("at_most", 3, clubs)]
    return Program("highest", points, 15, [(prices, 1000)], quotas)


def eleven_from(pool: Program) -> Program:
    """Each player of a squad's pool is listed twice: as captain he scores double."""
    (prices, _), (positions, clubs) = pool.costs[0], (quota.labels for quota in pool.quotas)
    players = range(len(prices))
    roles: list[list[Label]] = [[role] for role in ("player", "captain") for _ in players]
    quotas = [
        Quota("at_least", {"GK": 1, "DEF": 3, "MID": 2, "FWD": 1}, [*positions, *positions]),
        Quota("at_most", {"GK": 1, "DEF": 5, "MID": 5, "FWD": 3}, [*positions, *positions]),
        Quota("at_most", 3, [*clubs, *clubs]),
        Quota("exactly", {"captain": 1}, roles),
        Quota("at_most", 1, [[player] for player in [*players, *players]]),
    ]
    points = [*pool.weights, *(2 * weight for weight in pool.weights)]
    return Program("highest", points, 11, [([*prices, *prices], 830)], quotas)


def eleven(players: int, seed: int) -> Program:
    return eleven_from(squad(players, seed))


def capacities(items: int, seed: int) -> Program:
    """By the method of Chu and Beasley (1998), with five capacities."""
    generator = random.Random(seed)
    sizes = [[generator.randint(1, 1000) for _ in range(items)] for _ in range(5)]
    profits = [round(sum(own) / 5 + 500 * generator.random()) for own in zip(*sizes, strict=True)]
    tightness = (0.25, 0.5, 0.75)[seed % 3]
    return Program("highest", profits, costs=[(s, round(tightness * sum(s))) for s in sizes])


def knapsack(items: int, seed: int, *, correlated: bool) -> Program:
    """Uncorrelated or weakly correlated, by the method of Pisinger (2005)."""
    generator = random.Random(seed)
    sizes = [generator.randint(1, 1000) for _ in range(items)]
    profits = [
        max(1, size + generator.randint(-100, 100)) if correlated else generator.randint(1, 1000)
        for size in sizes
    ]
    return Program("highest", profits, costs=[(sizes, sum(sizes) * (1 + seed % 100) // 101)])


def assignment(workers: int, seed: int) -> Program:
    generator = random.Random(seed)
    pairs = [(worker, job) for worker in range(workers) for job in range(workers)]
    quotas = [Quota("exactly", 1, [[pair[side]] for pair in pairs]) for side in (0, 1)]
    return Program("lowest", [generator.randint(1, 100) for _ in pairs], workers, quotas=quotas)


def swiss(players: int, seed: int, rounds: int = 5) -> Program:
    """The round after some that were played between neighbours in the standings, with draws."""
    generator = random.Random(seed)
    scores = [0] * players
    played: set[tuple[int, ...]] = set()
    for _ in range(rounds):
        standings = sorted(range(players), key=lambda p: (scores[p], generator.random()))
        for game in zip(standings[::2], standings[1::2], strict=True):
            played.add(tuple(sorted(game)))
            result = generator.choices((0, 1, 2), (2, 1, 2))[0]
            scores[game[0]] += result
            scores[game[1]] += 2 - result
    games = [game for game in combinations(range(players), 2) if game not in played]
    gaps = [(scores[a] - scores[b]) ** 2 for a, b in games]
    return Program("lowest", gaps, players // 2, quotas=[Quota("exactly", 1, games)])


def cover(needs: int, seed: int) -> Program:
    """Ten sets for every three needs, each meeting 2 to 10 at a price that follows its size."""
    generator = random.Random(seed)
    sets = [
        generator.sample(range(needs), generator.randint(2, 10)) for _ in range(needs * 10 // 3)
    ]
    prices = [round(len(own) * generator.uniform(10, 30)) for own in sets]
    return Program("lowest", prices, quotas=[Quota("at_least", 1, sets)])


def poor_squad(players: int, seed: int) -> Program:
    """The budget is just too small for any squad."""
    rich = squad(players, seed)
    return replace(rich, costs=[(rich.costs[0][0], 15 * 40 - 1)])


def odd_pairing(players: int, seed: int) -> Program:
    """Two leagues of an odd size that never meet."""
    generator = random.Random(seed)
    league = set(generator.sample(range(players), players // 2 | 1))
    games = [(a, b) for a, b in combinations(range(players), 2) if (a in league) == (b in league)]
    gaps = [generator.randrange(10) for _ in games]
    return Program("lowest", gaps, players // 2, quotas=[Quota("exactly", 1, games)])


def crowded_assignment(workers: int, seed: int) -> Program:
    """Half the workers can do only the same jobs, of which there is one too few."""
    generator = random.Random(seed)
    half = set(generator.sample(range(workers), workers // 2))
    everyone = range(workers)
    pairs = [(w, job) for w in everyone for job in everyone if w not in half or job < len(half) - 1]
    quotas = [Quota("exactly", 1, [[pair[side]] for pair in pairs]) for side in (0, 1)]
    return Program("lowest", [generator.randint(1, 100) for _ in pairs], workers, quotas=quotas)
