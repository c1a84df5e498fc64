"""An exact permutation test: do two groups differ by more than chance would make them?

Usage: python permutation_test.py [PLOT.png]

SQLite counts the ways of dealing the measurements into two groups of the same sizes, by the
first group's sum. That sum fixes the difference of the means, and is exact, so ties count.
"""

import sys

import matplotlib.pyplot as plt
import pandas as pd

import sqlite_combinatorics

# Made-up heights of seedlings, in centimetres.
TREATED = [24, 27, 22, 29, 25, 31, 23, 28, 26, 27]
CONTROL = [21, 25, 23, 20, 26, 22, 27, 19, 24, 25]
N, K = len(TREATED + CONTROL), len(TREATED)
GRAND_TOTAL = sum(TREATED + CONTROL)


def null_distribution() -> pd.DataFrame:
    """Return one row for each possible sum: how many splits give it, and how extreme it is."""
    null = pd.read_sql_query(
        "SELECT total, ways AS splits FROM ksubset_totals(?, ?)",
        sqlite_combinatorics.connect(),
        params=(TREATED + CONTROL, K),
    )
    # The difference of the means times K * (N - K), which keeps the comparison in integers.
    scaled = N * null["total"] - K * GRAND_TOTAL
    null["extreme"] = scaled.abs() >= abs(N * sum(TREATED) - K * GRAND_TOTAL)
    null["difference"] = scaled / (K * (N - K))
    return null


def plot(null: pd.DataFrame, observed: float, title: str, path: str) -> None:
    figure, axes = plt.subplots(figsize=(7, 3.6), layout="constrained")
    width = 0.85 * N / (K * (N - K))
    for bars, colour, label in [
        (null[~null["extreme"]], "#9db4c8", "less extreme"),
        (null[null["extreme"]], "#c8452d", "at least as extreme"),
    ]:
        axes.bar(bars["difference"], bars["splits"], width, color=colour, label=label)
    axes.axvline(observed, color="black", linestyle="--", lw=1, label=f"observed, {observed:.1f}")
    axes.set(title=title, xlabel="Treated mean minus control mean (cm)", ylabel="Splits")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="upper left")
    figure.savefig(path, dpi=110)


def main() -> None:
    null = null_distribution()
    observed = sum(TREATED) / K - sum(CONTROL) / (N - K)
    splits, extreme = null["splits"].sum(), null["splits"][null["extreme"]].sum()
    summary = f"{extreme:,} of {splits:,} splits are as extreme: p = {extreme / splits:.4f}"
    print(summary)
    plot(null, observed, summary, sys.argv[1] if len(sys.argv) > 1 else "permutation-test.png")


if __name__ == "__main__":
    main()
