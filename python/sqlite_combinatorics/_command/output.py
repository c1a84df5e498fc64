"""Prints a result as a table or as CSV, and shows progress."""

import csv
import io
import os
import re
import sys
import threading
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .._recipes.runner import Result

_TABLE_ROWS = 2000
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")
_QUIET_SECONDS = 0.5
_LOG_SECONDS = 10


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda match: repr(match[0])[1:-1], text)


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
    sys.stdout.buffer.write(text.getvalue().encode())
    sys.stdout.buffer.flush()


def print_table(result: Result) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    shown = [["" if value is None else str(value) for value in row] for row in result.rows]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, name in enumerate(result.columns):
        is_number = all(_NUMBER.fullmatch(row[place] or "0") for row in shown)
        table.add_column(name, justify="right" if is_number else "left", overflow="fold")
    for row in shown[:_TABLE_ROWS]:
        table.add_row(*(Text(printable(text)) for text in row))
    Console().print(table)
    if len(shown) > _TABLE_ROWS:
        print(f"... and {len(shown) - _TABLE_ROWS:,} more rows. For all, add: > result.csv")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Show what is being done and for how long: in place on a terminal, else now and then."""
    doing = ["Starting"]
    finished = threading.Event()
    start = time.monotonic()

    def status() -> str:
        return f"{doing[-1]}: {time.monotonic() - start:.0f} s so far. Ctrl-C stops."

    def log() -> None:
        while not finished.wait(_LOG_SECONDS):
            print(status(), file=sys.stderr, flush=True)

    def animate() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from rich.console import Console

        with Console(stderr=True).status(status(), spinner="line") as line:
            while not finished.wait(0.2):
                line.update(status())

    reporter = threading.Thread(target=animate if sys.stderr.isatty() else log, daemon=True)
    reporter.start()
    try:
        yield doing.append
    finally:
        finished.set()
        reporter.join()
