"""Exact p-values from the tables of totals, beside SciPy and R, which count in floating point."""

import random
import subprocess
import time
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from .model import BenchError, Case, Contender, Rival, Sample, Section
from .shell import PATIENCE_SECONDS, Bench, literal

# Odontoblast lengths of guinea pigs given ascorbic acid or orange juice: Crampton (1947), as in
# R's ToothGrowth.
ASCORBIC_ACID = """4.2 11.5 7.3 5.8 6.4 10 11.2 11.2 5.2 7 16.5 16.5 15.2 17.3 22.5 17.3 13.6 14.5
18.8 15.5 23.6 18.5 33.9 25.5 26.4 32.5 26.7 21.5 23.3 29.5"""
ORANGE_JUICE = """15.2 21.5 17.6 9.7 14.5 10 8.2 9.4 16.5 9.7 19.7 23.3 23.6 26.4 20 25.2 25.8 21.2
14.5 27.3 25.5 26.4 22.4 24.5 24.8 30.9 26.4 27.3 29.4 23"""

DIGITS = "%.6e"  # that every contender must agree on
INTERRUPT_DELAYS = (0.02, 0.1, 0.3)

# The first call, which also loads code and fills R's caches, is not timed. The clock has steps of
# a millisecond, so a short call is repeated.
R_PROGRAM = """
{setup}
invisible({call})
calls <- 0
start <- proc.time()
repeat {{
    p <- {call}
    calls <- calls + 1
    cpu <- sum((proc.time() - start)[1:2])
    if (cpu >= {seconds}) break
}}
cat(sprintf("{digits}", p), cpu / calls)
"""


def in_r(bench: Bench, name: str, setup: str, call: str, expected: str) -> Contender:
    program = R_PROGRAM.format(setup=setup, call=call, seconds=0.1 * bench.scale, digits=DIGITS)

    def run() -> Sample:
        try:
            done = subprocess.run(
                ["Rscript", "--vanilla", "-"],
                input=program,
                capture_output=True,
                text=True,
                timeout=PATIENCE_SECONDS,
                check=False,
            )
        except (FileNotFoundError, subprocess.TimeoutExpired) as error:
            raise BenchError(f"{name} needs R and coin (r-cran-coin): {error}") from error
        if done.returncode:
            raise BenchError(f"R ended with {done.returncode}: {done.stderr:.300}")
        p, seconds = done.stdout.split()
        return Sample(float(seconds), [p])

    return Contender(name, run, [expected])


def ours(bench: Bench, sql: str, setup: str) -> Contender:
    """Its first answer becomes the one that the peers must give."""
    return bench.query(sql, bench.rows(f"{setup}\n{sql};"), setup=setup)


def signed_rank(bench: Bench) -> Case:
    pairs = max(20, round(500 * bench.scale ** (1 / 3)))
    generator = random.Random(1)
    differences = [generator.gauss(0.1, 1) for _ in range(pairs)]
    setup = f"CREATE TABLE pairs AS SELECT value AS d FROM json_each({literal(differences)});"
    exact = ours(
        bench,
        "WITH ranked AS (SELECT d, rank() OVER (ORDER BY abs(d)) AS r FROM pairs),"
        " sample AS (SELECT json_group_array(r) AS ranks, sum(r * (d > 0)) AS observed FROM ranked)"
        f" SELECT printf('{DIGITS}', p_at_least) FROM sample, subset_totals(ranks)"
        " WHERE total = observed",
        setup,
    )
    wilcoxon = import_module("scipy.stats").wilcoxon

    def scipy() -> Sample:
        start = time.process_time()
        p = wilcoxon(differences, alternative="greater", method="exact").pvalue
        return Sample(time.process_time() - start, [DIGITS % p])

    observed = sum(r for r, d in enumerate(sorted(differences, key=abs), 1) if d > 0)
    call = f"psignrank({observed - 1}, {pairs}, lower.tail = FALSE)"
    return Case(
        f"Signed-rank p-value, {pairs} pairs",
        exact,
        [
            Rival(Contender("SciPy `wilcoxon`", scipy, exact.expected), 1),
            Rival(in_r(bench, "R `psignrank`", "", call, exact.expected[0])),
        ],
    )


def two_groups(
    bench: Bench, work: str, groups: tuple[Sequence[float], Sequence[float]], score: str, test: str
) -> Case:
    """Whether the first group scores higher. `score` is SQL for what coin's `test` adds up."""
    first, second = groups
    values = [*first, *second]
    setup = (
        f"CREATE TABLE data AS SELECT key < {len(first)} AS is_first, value AS y"
        f" FROM json_each({literal(values)});"
    )
    exact = ours(
        bench,
        f"WITH scored AS (SELECT is_first, {score} AS s FROM data),"
        " sample AS (SELECT json_group_array(s) AS scores, sum(is_first) AS k,"
        " round(sum(s * is_first), 1) AS observed FROM scored)"
        f" SELECT printf('{DIGITS}', p_at_least) FROM sample, ksubset_totals(scores, k)"
        " WHERE total = observed",
        setup,
    )
    numbers = ",\n".join(map(str, values))
    data = (
        f"suppressMessages(library(coin))\ny <- c({numbers})\n"
        f"g <- factor(rep(1:2, c({len(first)}, {len(second)})))"
    )
    call = f'pvalue({test}(y ~ g, distribution = "exact", alternative = "greater"))'
    return Case(
        work, exact, [Rival(in_r(bench, f"coin `{test}`", data, call, exact.expected[0]), 1)]
    )


def mann_whitney(bench: Bench) -> Case:
    size = max(10, round(100 * bench.scale ** (1 / 4)))
    generator = random.Random(1)
    first, second = ([round(generator.gauss(mean, 10)) for _ in range(size)] for mean in (52, 50))
    midrank = "(rank() OVER (ORDER BY y) + count(*) OVER (ORDER BY y)) / 2.0"
    work = f"Mann-Whitney with ties, {size} against {size}"
    return two_groups(bench, work, (first, second), midrank, "wilcox_test")


def tooth_growth(bench: Bench) -> Case:
    juice, acid = ([float(y) for y in text.split()] for text in (ORANGE_JUICE, ASCORBIC_ACID))
    work = "Permutation test on tooth growth, 30 against 30"
    return two_groups(bench, work, (juice, acid), "y", "oneway_test")


def stopped(bench: Bench, work: str, call: str) -> Case:
    sql = f"SELECT count(*) FROM {call}"

    def run() -> Sample:
        return Sample(max(bench.interrupt_latency(sql, delay) for delay in INTERRUPT_DELAYS), [])

    return Case(work, Contender("SIGINT", run, []), deadline=0.1)


def sections(bench: Bench) -> list[Section]:
    generator = random.Random(1)
    amounts = literal([generator.randrange(10**14, 10**15) for _ in range(4000)])
    midranks = literal([rank + rank % 3 / 2 for rank in range(380)])
    return [
        Section(
            "Exact tests",
            "CPU time from the measurements to a one-sided p-value, ranking included, except that"
            " `psignrank` is given the statistic. All agree to seven digits. Ours is the first"
            " query of a new process; R's first call is left out.",
            {
                "totals/signed-rank": partial(signed_rank, bench),
                "totals/mann-whitney": partial(mann_whitney, bench),
                "totals/tooth-growth": partial(tooth_growth, bench),
            },
        ),
        Section(
            "Stopping a long count of totals",
            "Elapsed time from SIGINT to the shell's exit. The figure is the worst of all signals,"
            f" sent {', '.join(map(str, INTERRUPT_DELAYS))} s into the count in every repeat.",
            {
                "interrupt/totals-dense": partial(
                    stopped, bench, "190 of 380 midranks", f"ksubset_totals({midranks}, 190)"
                ),
                "interrupt/totals-sparse": partial(
                    stopped, bench, "2 of 4,000 amounts", f"ksubset_totals({amounts}, 2)"
                ),
            },
        ),
    ]
