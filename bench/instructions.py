"""Our side of each case under Callgrind, on two builds of the library.

Instructions show a change that the noise of a clock would hide. Valgrind is slow to start, so the
scripts are recorded first, and one shell for each library replays them all.
"""

import re
import statistics
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from .model import BenchError, Case, Rows
from .report import markdown
from .shell import START_TIMER, Bench, Untimed

TOLERANCE = 1.03
# Callgrind writes out its count at each call of a function that only this command uses.
MARK, MARKED_FUNCTION = "\n.timeout 0\n", "sqlite3_busy_timeout"
TOTAL = re.compile(r"^totals: (\d+)", re.MULTILINE)


@dataclass(frozen=True)
class Recorder(Untimed):
    """Keeps the scripts that it runs."""

    scripts: list[str] = field(default_factory=list)

    def rows(self, script: str) -> Rows:
        self.scripts.append(script)
        return super().rows(script)


def marked(script: str, library: str) -> str:
    """The script on a new database, with marks around what the benchmark would time."""
    setup, _, work = script.rpartition(START_TIMER)
    return f".open :memory:\n.load '{library}'\n.mode list\n{setup}{MARK}{work}{MARK}"


def count_instructions(scripts: Sequence[str], bench: Bench) -> list[int]:
    with TemporaryDirectory() as folder:
        options = [f"--callgrind-out-file={folder}/part", f"--dump-before={MARKED_FUNCTION}"]
        done = subprocess.run(
            [
                "valgrind",
                "--quiet",
                "--tool=callgrind",
                "--dump-line=no",
                *options,
                *bench.command(),
            ],
            input="".join(marked(script, bench.library) for script in scripts),
            capture_output=True,
            text=True,
            check=False,
        )
        parts = sorted(Path(folder).glob("part.*"), key=lambda path: int(path.suffix[1:]))
        if done.returncode or len(parts) != 2 * len(scripts):
            sys.exit(f"bench: {len(parts)} counts for {len(scripts)} scripts: {done.stderr:.300}")
        return [int(TOTAL.findall(part.read_text())[0]) for part in parts[1::2]]


def record(bench: Recorder, case: Case, baseline: Bench) -> list[str]:
    """Our scripts for the case, which must give the right answer, or none if the baseline lacks
    something that they use. A case that only waits for an interrupt has none."""
    bench.scripts.clear()
    case.ours.checked_run()
    try:
        for script in bench.scripts:
            baseline.rows(script)
    except BenchError as error:
        print(f"Left out, as the baseline fails: {case.work}: {error}", file=sys.stderr)
        return []
    return list(bench.scripts)


def compare(bench: Recorder, cases: dict[str, Callable[[], Case]], baseline_library: str) -> int:
    """Prints a table, and returns an exit status that fails on a wrong answer."""
    baseline = Bench(bench.shell, baseline_library, bench.scale)
    scripts: dict[str, list[str]] = {}
    for name, build in cases.items():
        try:
            scripts[name] = record(bench, build(), baseline)
        except BenchError as error:
            print(f"FAILED {name}: {error}", file=sys.stderr)
    every_script = [script for group in scripts.values() for script in group]
    if not every_script:
        sys.exit("bench: no case has instructions to count")
    with ThreadPoolExecutor(2) as pool:
        sides = pool.map(partial(count_instructions, every_script), (bench, baseline))
        ours, theirs = map(iter, sides)
    counts = {
        name: (sum(next(ours) for _ in group), sum(next(theirs) for _ in group))
        for name, group in scripts.items()
        if group
    }
    print(table(counts, bench.scale))
    return int(len(scripts) < len(cases))


def table(counts: dict[str, tuple[int, int]], scale: float) -> str:
    ratios = [ours / theirs for ours, theirs in counts.values()]
    rows = [
        {
            "Case": name,
            "Ours": f"{ours:,}",
            "Baseline": f"{theirs:,}",
            "Ratio": f"**{ratio:.3f}**" if ratio > TOLERANCE else f"{ratio:.3f}",
        }
        for (name, (ours, theirs)), ratio in zip(counts.items(), ratios, strict=True)
    ]
    method = f"Counted by Callgrind in the shell, with the work scaled by {scale:g}."
    return (
        f"{markdown('Instructions', method, rows)}\n"
        f"Geometric mean {statistics.geometric_mean(ratios):.3f}, worst {max(ratios):.3f}; "
        f"{sum(ratio > TOLERANCE for ratio in ratios)} of {len(ratios)} above {TOLERANCE}."
    )
