"""Runs SQL in the real sqlite3 shell, in a new process with an in-memory database each time."""

import json
import re
import signal
import subprocess
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from .model import BenchError, Contender, Rows, Sample

TIMER = re.compile(r"Run Time: real (\S+) user (\S+) sys (\S+)")
START_TIMER = "\n.timer on\n"
PATIENCE_SECONDS = 120


def compact(value: object) -> str:
    """JSON text as the library writes it."""
    return json.dumps(value, separators=(",", ":"))


def literal(value: object) -> str:
    """An SQL literal: an integer in the form of a rank, a list or tuple as JSON text."""
    if isinstance(value, int) and value < 2**63:
        return str(value)
    return f"'{compact(value)}'"


def stored(table: str, rows: Iterable[Sequence[object]]) -> str:
    """SQL that creates `table`, given as `name(columns)`, and fills it."""
    values = ",".join(f"({','.join(map(literal, row))})" for row in rows)
    return f"CREATE TABLE {table}; INSERT INTO {table} VALUES {values};"


@dataclass(frozen=True)
class Bench:
    """The shell, the library that it loads, and the factor on every amount of work."""

    shell: str
    library: str
    scale: float

    def scaled(self, amount: int) -> int:
        return max(1, round(amount * self.scale))

    def command(self) -> list[str]:
        options = ["-batch", "-bail", "-init", "/dev/null"]
        return [self.shell, *options, "-cmd", f".load '{self.library}'", ":memory:"]

    def rows(self, script: str) -> Rows:
        """The lines that a script prints."""
        try:
            done = subprocess.run(
                self.command(),
                input=script,
                capture_output=True,
                text=True,
                timeout=PATIENCE_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired as error:
            raise BenchError(f"no answer in {PATIENCE_SECONDS} s: {script[-200:]}") from error
        if done.returncode or done.stderr:
            raise BenchError(f"sqlite3 ended with {done.returncode}: {done.stderr:.300}")
        return done.stdout.splitlines()

    def query(
        self,
        sql: str,
        expected: int | Rows,
        units: int = 1,
        *,
        name: str = "combinatorics",
        setup: str = "",
        wall: bool = False,
    ) -> Contender:
        """One statement under the shell's `.timer`, after an untimed `setup`.

        The cost is user plus system CPU time, or with `wall` the elapsed time.
        """

        def run() -> Sample:
            *rows, last = self.rows(f"{setup}{START_TIMER}{sql};\n")
            timer = TIMER.match(last)
            if not timer:
                raise BenchError(f"no timer line after {sql:.200}")
            real, user, system = map(float, timer.groups())
            return Sample(real if wall else user + system, rows)

        return Contender(
            name, run, [str(expected)] if isinstance(expected, int) else expected, units
        )

    def series(self, aggregate: str, rows: int) -> Contender:
        """The floor: a `count` or `sum` over so many rows of generate_series, per row."""
        expected = rows * (rows + 1) // 2 if aggregate.startswith("sum") else rows
        sql = f"SELECT {aggregate} FROM generate_series(1, {rows})"
        return self.query(sql, expected, rows, name=f"generate_series `{aggregate}`")

    def side_by_side(self, scripts: Sequence[str]) -> Sample:
        """Elapsed time of one shell per script, start-up included, and the sum of their answers."""
        start = time.perf_counter()
        with ThreadPoolExecutor(len(scripts)) as pool:
            total = sum(int(rows[0]) for rows in pool.map(self.rows, scripts))
        return Sample(time.perf_counter() - start, [str(total)])

    def peak_memory(self, sql: str) -> Sample:
        """The shell's peak resident bytes after a statement. Linux only.

        getrusage would not do: a child's peak starts at the size of the process that forked it.
        """
        *rows, peak = self.rows(f"{sql};\n.shell grep VmHWM /proc/$PPID/status\n")
        return Sample(int(peak.split()[1]) * 1024, rows)

    def interrupt_latency(self, sql: str, delay: float) -> float:
        """Seconds from a SIGINT, sent `delay` seconds into a statement, to the shell's exit."""
        pipe = subprocess.PIPE
        with subprocess.Popen(
            self.command(), stdin=pipe, stdout=pipe, stderr=pipe, text=True
        ) as shell:
            assert shell.stdin
            assert shell.stdout
            try:
                shell.stdin.write(f".print started\n{sql};\n")
                shell.stdin.flush()
                shell.stdout.readline()
                time.sleep(delay)
                start = time.perf_counter()
                shell.send_signal(signal.SIGINT)
                _, errors = shell.communicate(timeout=PATIENCE_SECONDS)
                latency = time.perf_counter() - start
            except subprocess.TimeoutExpired as error:
                raise BenchError("the search ignored SIGINT") from error
            finally:
                shell.kill()
        if "interrupted" not in errors:
            raise BenchError(f"the search was not running when the signal came: {errors:.300}")
        return latency


class Untimed(Bench):
    """For runs that count, and so need not wait for an interrupt."""

    def interrupt_latency(self, sql: str, delay: float) -> float:
        return 0
