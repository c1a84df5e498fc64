"""Turns measurements into Markdown."""

import os
import platform
import re
import subprocess
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from .model import Case, Costs, Rival, Section
from .shell import Bench

TIME_UNITS = ((1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns"))
CLOCK_TICK = 1e-12  # Stands in for a cost that was too small for its clock.


def figure(number: float) -> str:
    """About three significant digits, or all of the whole part, and never an exponent."""
    decimals = 4 - sum(abs(number) >= bound for bound in (0.01, 0.1, 10, 100))
    return f"{number:,.{decimals}f}"


def duration(seconds: float) -> str:
    size, unit = next((pair for pair in TIME_UNITS if abs(seconds) >= pair[0]), TIME_UNITS[-1])
    return f"{figure(seconds / size)} {unit}"


def amount(section: Section, costs: Sequence[float]) -> str:
    if section.in_totals:
        return f"{min(costs):,.0f}"
    return f"{figure(min(costs) / 2**20)} MiB" if section.in_bytes else duration(min(costs))


def ratio_of(ours: float, theirs: float, rival: Rival) -> float:
    above, below = (theirs, ours) if rival.speedup else (ours, theirs)
    return above / max(below, CLOCK_TICK)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def comparison(section: Section, case: Case, rival: Rival, costs: Costs) -> dict[str, str]:
    ours, theirs = costs[case.ours], costs[rival.contender]
    each = [ratio_of(a, b, rival) for a, b in zip(ours, theirs, strict=True)]
    ratio, meaning = ratio_of(min(ours), min(theirs), rival), "speed" if rival.speedup else "cost"
    if section.in_totals:
        each = [a / b for a, b in zip(ours, theirs, strict=True)]
        ratio, meaning = min(ours) / min(theirs), "total"
    cells = {
        "Against": rival.contender.name,
        "Theirs": amount(section, theirs),
        "Ratio": f"{figure(ratio)}x {meaning} ({figure(min(each))} to {figure(max(each))})",
    }
    if case.bare:
        net = min(ours) - min(costs[case.bare])
        cells["Net"] = f"{amount(section, [net])}, {figure(ratio_of(net, min(theirs), rival))}x"
    if rival.target is not None:
        cells["Target"] = f"{'≥' if rival.speedup else '≤'} {rival.target:g}"
        cells["Result"] = verdict(ratio >= rival.target if rival.speedup else ratio <= rival.target)
    return cells


def case_rows(section: Section, case: Case, costs: Costs) -> Iterator[dict[str, str]]:
    ours = costs[case.ours]
    if case.deadline is not None:
        yield {
            "Work": case.work,
            "Ours": duration(max(ours)),
            "Target": f"≤ {duration(case.deadline)}",
            "Result": verdict(max(ours) <= case.deadline),
        }
    for rival in case.rivals:
        cells = comparison(section, case, rival, costs)
        yield {"Work": case.work, "Ours": amount(section, ours), **cells}


def table(section: Section, cases: Sequence[Case], costs: Costs) -> str:
    rows = [row for case in cases for row in case_rows(section, case, costs)]
    return markdown(section.title, section.method, rows)


def markdown(title: str, method: str, rows: Sequence[dict[str, str]]) -> str:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    lines = [columns, ["---"] * len(columns), *([row.get(c, "") for c in columns] for row in rows)]
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return f"## {title}\n\n{method}\n\n{body}\n"


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return model[1] if model else platform.processor() or "unknown processor"


def preamble(bench: Bench, compiler: str, flags: str, repeats: int) -> str:
    """The hardware, the versions, and how to read the tables."""
    built_by = subprocess.check_output([*compiler.split(), "--version"], text=True).splitlines()[0]
    sqlite, ours = bench.rows("SELECT sqlite_version(); SELECT combinatorics_version();")
    names = ("more-itertools", "SymPy", "DuckDB", "SciPy", "ortools")
    peers = ", ".join(f"{name} {version(name)}" for name in names)
    scaled = f" Work is scaled by {bench.scale:g}; the targets are set for scale 1."
    return (
        f"- Hardware: {processor()}, {os.cpu_count()} CPUs, {platform.machine()},"
        f" {platform.system()}\n"
        f"- Library: {ours}, built by {built_by} with `{flags}`, in the sqlite3 shell {sqlite}\n"
        f"- Peers: Python {platform.python_version()}, {peers}\n\n"
        f"Contenders take turns, and each keeps the best of its repeats ({repeats}). The least and"
        " greatest ratio within one repeat follow in brackets. “Cost” is ours over theirs, so"
        " lower is better; “speed” is theirs over ours, so below 1 the peer wins."
        f"{scaled if bench.scale != 1 else ''}\n"
    )
