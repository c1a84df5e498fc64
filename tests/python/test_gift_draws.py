"""The gift exchange against every possible draw, and against chance."""

import collections
import itertools
import math
import random

import pytest

from sqlite_combinatorics import RecipeError, connect, run_recipe

SEEDS = range(40)


@pytest.fixture(scope="module")
def db():
    return connect()


def household_sizes(people):
    if people == 0:
        yield []
    for first in range(1, people + 1):
        yield from ([first, *rest] for rest in household_sizes(people - first))


@pytest.mark.parametrize("max_tries", [0, 1000])
@pytest.mark.parametrize("people", range(1, 7))
def test_gifts_finds_a_draw_exactly_when_one_exists(db, people, max_tries):
    for sizes in household_sizes(people):
        homes = [home for home, size in enumerate(sizes) for _ in range(size)]
        rows = list(enumerate(homes))
        if not any(all(map(int.__ne__, homes, draw)) for draw in itertools.permutations(homes)):
            with pytest.raises(RecipeError, match="no draw found"):
                run_recipe(db, "gifts", rows, max_tries=max_tries)
            continue
        draw = {int(a): int(b) for a, b in run_recipe(db, "gifts", rows, max_tries=max_tries)}
        assert sorted(draw) == sorted(draw.values()) == list(range(people))
        assert all(homes[giver] != homes[receiver] for giver, receiver in draw.items())


def loop_length(draw):
    length, person = 1, draw[0]
    while person:
        length, person = length + 1, draw[person]
    return length


def gift_draws(homes, excluded, single_loop):
    return {
        draw
        for draw in itertools.permutations(range(len(homes)))
        if all(homes[a] != homes[b] and (a, b) not in excluded for a, b in enumerate(draw))
        and (not single_loop or loop_length(draw) == len(homes))
    }


def drawn(db, homes, excluded, **settings):
    result = run_recipe(db, "gifts", list(enumerate(homes)), excluded, **settings)
    assert any("No draw exists" in note for note in result.notes) == (not result.rows)
    return tuple(int(receiver) for _, receiver in result)


@pytest.mark.parametrize("single_loop", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_gifts_with_exclusions(db, seed, single_loop):
    rng = random.Random(seed)
    homes = rng.choice(["ab", "abc", "aabb", "aabbc", "abcdee"])
    pairs = itertools.product(range(len(homes)), repeat=2)
    excluded = [pair for pair in pairs if rng.random() < 0.25]
    draws = gift_draws(homes, excluded, single_loop)
    assert drawn(db, homes, excluded, seed=seed, single_loop=single_loop) in (draws or {()})


@pytest.mark.parametrize("single_loop", [False, True])
def test_a_draw_with_exclusions_is_fair(db, single_loop):
    """The limit is six standard deviations of chi-square above its mean."""
    draws = gift_draws("aabcd", [(0, 2), (3, 4)], single_loop)
    counts = collections.Counter(
        drawn(db, "aabcd", [(0, 2), (3, 4)], seed=seed, single_loop=single_loop)
        for seed in range(20 * len(draws))
    )
    assert counts.keys() == draws
    freedom = len(draws) - 1
    assert sum((n - 20) ** 2 / 20 for n in counts.values()) < freedom + 6 * math.sqrt(2 * freedom)


def test_gifts_notes_an_exclusion_of_somebody_else(db):
    result = run_recipe(db, "gifts", ["Al", "Bo", "Cy"], [("al", "BO"), ("Al", "Di")], seed=1)
    assert result.rows == [("Al", "Cy"), ("Bo", "Al"), ("Cy", "Bo")]
    assert result.notes == ["Di is in an exclusion, but not in the draw."]


def test_a_built_draw_is_about_fair(db):
    """Two couples and a single person have 16 draws; 37.7 is chi-square's 0.1% point for them."""
    rows = list(enumerate("aabbc"))
    draws = [tuple(run_recipe(db, "gifts", rows, seed=s, max_tries=0).rows) for s in range(320)]
    counts = collections.Counter(draws).values()
    assert len(counts) == 16
    assert sum((count - 20) ** 2 / 20 for count in counts) < 37.7
