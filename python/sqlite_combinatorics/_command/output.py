"""Prints a result as a table or as CSV, and shows progress."""

import csv
import errno
import io
import os
import re
import sys
import threading
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Literal

from .._recipes.runner import Result

_TABLE_ROWS = 2000
_LONGEST_WORD = 30
_LONGEST_HEADING = 7
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")
_QUIET_SECONDS = 0.5
_LOG_SECONDS = 10


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey, or that would reverse what follows."""
    return _CONTROLS.sub(lambda match: repr(match[0])[1:-1], text)


def _inert(value: Any) -> Any:
    """A spreadsheet takes a cell that starts with an apostrophe as text."""
    if not isinstance(value, str) or _NUMBER.fullmatch(value):
        return value
    starts = unicodedata.normalize("NFKC", value).lstrip().startswith(("=", "+", "-", "@"))
    # Where a spreadsheet's separator is not the comma, a cell also starts after that separator.
    value = re.sub(r'(?<=[;\t\r\n])(?=[ "]*[-=+@])', "'", value)
    return "'" + value if starts else value


def print_csv(result: Result) -> None:
    """UTF-8, whatever the locale."""
    text = io.StringIO(newline="")
    writer = csv.writer(text, lineterminator=os.linesep)
    writer.writerow(result.columns)
    writer.writerows(map(_inert, row) for row in result.rows)
    write(text.getvalue())


def write(text: str) -> None:
    try:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()
    except OSError as error:
        if error.errno == errno.EINVAL:  # how Windows reports a closed pipe
            raise BrokenPipeError from error
        raise


def _shown(value: Any) -> str:
    """Spaces let a long list wrap between its items."""
    text = "" if value is None else printable(str(value))
    return text.replace('","', '", "') if text.startswith(("[", "{")) else text


def _widths(columns: list[tuple[str, ...]], room: int) -> list[int] | None:
    """Wrap values between words, and if need be headings anywhere. None if that is not enough."""
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in columns]
    for heading in (_LONGEST_WORD, _LONGEST_HEADING):
        words = [[name[:heading], *" ".join(texts).split()] for name, *texts in columns]
        least = [min(max(map(cell_len, column)), _LONGEST_WORD) for column in words]
        if sum(least) <= room:
            while sum(widths) > room:
                slack = [width - low for width, low in zip(widths, least, strict=True)]
                widths[slack.index(max(slack))] -= 1
            return widths
    return None


def print_table(result: Result) -> None:
    """A result too wide for the terminal is printed a record at a time, to break no number."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console()
    rows = [[*map(_shown, row)] for row in result.rows[:_TABLE_ROWS]]
    columns = list(zip(result.columns, *rows, strict=True))
    if widths := _widths(columns, console.width - len(columns) + 1):
        padding = int(sum(widths) + 3 * len(widths) <= console.width)
        table = Table(box=box.MINIMAL, show_edge=False, padding=(0, padding))
        for (name, *texts), width in zip(columns, widths, strict=True):
            is_number = all(_NUMBER.fullmatch(text or "0") for text in texts)
            justify: Literal["left", "right"] = "right" if is_number else "left"
            table.add_column(name, width=width, justify=justify, overflow="fold")
        for row in rows:
            table.add_row(*map(Text, row))
        console.print(table)
    else:
        indent = max(map(len, result.columns))
        for row in rows:
            fields = zip(result.columns, row, strict=True)
            print(*(f"{name:{indent}}  {text}\n" for name, text in fields if text), sep="")
    if len(result) > len(rows):
        print(f"... and {len(result) - len(rows):,} more rows. For all, add: > result.csv")


@contextmanager
def progress(size: str) -> Iterator[Callable[[str], None]]:
    """Show what is being done and for how long: in place on a terminal, else now and then.

    No rule foretells every hard search, so one that drags on is also told the size that is quick.
    """
    doing = ["Starting"]
    finished = threading.Event()
    start = time.monotonic()

    def status() -> str:
        return f"{doing[-1]}: {time.monotonic() - start:.0f} s so far. Ctrl-C stops."

    advice = f"This may take very long. The size that takes seconds is {size}"

    def log() -> None:
        lines = [advice]
        while not finished.wait(_LOG_SECONDS):
            print(*lines, status(), sep="\n", file=sys.stderr, flush=True)
            lines.clear()

    def animate() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from rich.console import Console

        with Console(stderr=True).status(status(), spinner="line") as line:
            while not finished.wait(0.2):
                is_long = time.monotonic() - start > _LOG_SECONDS
                line.update(f"{status()} {advice * is_long}")

    reporter = threading.Thread(target=animate if sys.stderr.isatty() else log, daemon=True)
    reporter.start()
    try:
        yield doing.append
    finally:
        finished.set()
        reporter.join()
