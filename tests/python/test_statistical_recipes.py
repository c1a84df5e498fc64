"""The permutation tests against brute force, on small random inputs full of ties."""

import collections
import itertools
import math
import random
from fractions import Fraction

import pytest

from sqlite_combinatorics import RecipeError, connect, run_recipe

SEEDS = range(40)


@pytest.fixture(scope="module")
def db():
    return connect()


@pytest.mark.parametrize(
    ("denominator", "spelling"),
    [(3, ".17g"), (3, ".15g"), (3, ".7g"), (3, ".3f"), (7, ".10f"), (30, ".4f"), (10007, ".17g")],
)
@pytest.mark.parametrize("seed", range(10))
def test_the_three_tests_keep_the_ties_of_rounded_fractions(db, seed, denominator, spelling):
    rng = random.Random(seed)
    whole = [1, 2, *(rng.randint(-4, 7) for _ in range(8))]
    values = [float(format(number / denominator, spelling)) for number in whole]
    flipped = [sum(chosen) for chosen in itertools.product(*((0, number) for number in whole))]
    larger, equal = sum(total < 0 for total in flipped), flipped.count(0)
    (row,) = run_recipe(db, "exact_test", values)
    assert row[3:5] == (larger, equal)
    assert row[6] == pytest.approx(min(1, (larger + equal) / 512, 2 - larger / 512), abs=1e-8)

    as_large = sum(sum(chosen) >= sum(whole[:4]) for chosen in itertools.combinations(whole, 4))
    rows = [(int(i < 4), value) for i, value in enumerate(values)]
    assert run_recipe(db, "monte_carlo_test", rows).rows[0][4] == as_large
    assert run_recipe(db, "two_sample_test", rows).rows[0][6] == pytest.approx(as_large / 210)


def test_exact_test_keeps_a_tie_between_unlike_logarithms(db):
    for a, b in itertools.combinations(range(2, 12), 2):
        (row,) = run_recipe(db, "exact_test", [math.log(a), math.log(b), -math.log(a * b)])
        assert row[3:5] == (3, 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_exact_test(db, seed):
    rng = random.Random(seed)
    pairs = [(rng.randint(700, 706), rng.randint(700, 705)) for _ in range(rng.randint(1, 10))]
    whole = [after - before for after, before in pairs]
    sums = [sum(signed) for signed in itertools.product(*((d, -d) for d in whole))]
    larger, equal = sum(s > sum(whole) for s in sums), sums.count(sum(whole))
    both = sum(abs(s) >= abs(sum(whole)) for s in sums)
    (row,) = run_recipe(db, "exact_test", [after / 10 - before / 10 for after, before in pairs])
    expected = (len(whole), sum(whole) / 10, len(sums), larger, equal)
    assert row[:5] == expected
    assert row[5:] == pytest.approx([(larger + equal) / len(sums), both / len(sums)], abs=1e-8)


def test_exact_test_with_500_pairs_is_the_sign_test_when_all_are_as_large(db):
    (row,) = run_recipe(db, "exact_test", [0.1] * 400 + [-0.1] * 100)
    larger = sum(math.comb(500, k) for k in range(100))
    assert [int(count) for count in row[2:5]] == [2**500, larger, math.comb(500, 100)]
    assert row[5] == (larger + math.comb(500, 100)) / 2**500


def test_exact_test_on_differences_that_are_no_short_decimals(db):
    (row,) = run_recipe(db, "exact_test", [math.log(2), math.log(5), -math.log(3)])
    assert row[2:5] == (8, 2, 1)  # flipping -log 3 alone, or with log 2, makes the sum larger
    with pytest.raises(RecipeError, match="round the differences"):
        run_recipe(db, "exact_test", [math.log(i) for i in range(2, 50)])


@pytest.mark.parametrize("seed", range(8))
def test_exact_test_keeps_the_ties_of_opposite_logarithms(db, seed):
    rng = random.Random(seed)
    logs = [rng.choice([1, -1]) * math.log(rng.choice([2, 3, 5, 7])) for _ in range(12)]
    totals = [math.fsum(flipped) for flipped in itertools.product(*((0, log) for log in logs))]
    (row,) = run_recipe(db, "exact_test", logs)
    assert row[3:5] == (sum(total < 0 for total in totals), totals.count(0))


@pytest.mark.parametrize("unit", [0.123456789, 1234567.89])
@pytest.mark.parametrize("pairs", [1, 2, 7, 34])
def test_exact_test_counts_the_same_in_a_unit_too_fine_to_tabulate(db, pairs, unit):
    rng = random.Random(pairs)
    whole = [rng.randint(-5, 7) for _ in range(pairs)]
    ways = collections.Counter([0])
    for difference in whole:
        ways += {total + difference: count for total, count in ways.items()}
    larger = sum(count for total, count in ways.items() if total < 0)
    (row,) = run_recipe(db, "exact_test", [round(d * unit, 9) for d in whole])
    assert row[2:5] == (2**pairs, larger, ways[0])
    tails = [(larger + ways[0]) / 2**pairs, 1 - larger / 2**pairs]
    assert row[5:] == pytest.approx([tails[0], min(1, 2 * min(tails))], abs=1e-8)


@pytest.mark.parametrize(("ranks", "unit"), [(False, 10), (True, 10), (False, 3), (False, 7**9)])
@pytest.mark.parametrize("seed", SEEDS)
def test_two_sample_test(db, seed, ranks, unit):
    rng = random.Random(seed)
    k, rest = rng.randint(1, 5), rng.randint(1, 6)
    values = [rng.randint(-3, 6) for _ in range(k + rest)]
    midranks = [sum(w < v for w in values) + Fraction(values.count(v) + 1, 2) for v in values]
    scores = midranks if ranks else [Fraction(value, unit) for value in values]
    seen, mean = sum(scores[:k]), sum(scores) * k / len(scores)
    sums = [sum(chosen) for chosen in itertools.combinations(scores, k)]
    tails = [
        sum(s >= seen for s in sums),
        sum(s <= seen for s in sums),
        sum(abs(s - mean) >= abs(seen - mean) for s in sums),
    ]
    rows = [("ab"[i < k], (value + i) / unit - i / unit) for i, value in enumerate(values)]
    (row,) = run_recipe(db, "two_sample_test", rng.sample(rows, len(rows)), ranks=ranks)
    assert row[:4] == ("b", "a", k, rest)
    assert row[4] == (float(seen) if unit == 10 else pytest.approx(float(seen)))
    assert row[5] == pytest.approx(float(mean), abs=1e-6)
    assert row[6:] == pytest.approx([tail / len(sums) for tail in tails], rel=1e-7)


def test_two_sample_test_asks_for_many_fine_measurements_to_be_rounded(db):
    with pytest.raises(RecipeError, match="round the measurements"):
        run_recipe(db, "two_sample_test", [(i % 2, math.log(i)) for i in range(2, 50)])
