"""Reads one input of a recipe from a path, a DataFrame or rows."""

import csv
import io
import json
import math
import os
import re
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from .._binding import items
from . import columns, delimited, encodings, headers, rows, shapes, workbook
from .model import MissingColumn, Reading, RecipeError, Row, Sheet, Source, Table

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"SQLite format 3": "a database",
    b"\x1f\x8b": "compressed",
    b"PAR1": "Parquet",
}


def read(given: Any, table: Table, reading: Reading) -> list[tuple[Any, ...]]:
    """Return the rows for the table."""
    is_file = isinstance(given, str | os.PathLike)
    try:
        with delimited.long_fields():
            opener = _from_file if is_file else _from_memory
            sheet = shapes.find(opener(given, table, reading), table, reading)
            typed, last = columns.typed_rows(
                rows.data(sheet, table, reading), sheet, table, reading
            )
    except MissingColumn as error:
        raise RecipeError(f"{error}.\n{shapes.advice(table, reading)}{_example(table)}") from None
    if is_file and not typed and not table.is_optional:
        raise RecipeError(
            f"{sheet.header.origin}: there are no rows below the header.\n{_example(table)}"
        )
    if is_file and _ends_with_its_sum(typed):
        reading.doubt(f"{last} is the sum of the rows above. If it is a total, delete it.")
    return typed


def _example(table: Table) -> str:
    shown = (table.sample or table.example)[:2]
    if _takes_one_document(table):
        return f"A file that fits:\n  {''.join(row[0] for row in shown)}"
    filled = [
        i
        for i, column in enumerate(table.columns)
        if not column.may_be_absent or any(row[i] is not None for row in shown)
    ]
    text = io.StringIO()
    lines = [[column.name for column in table.columns], *shown]
    csv.writer(text).writerows([line[i] for i in filled] for line in lines)
    return "\n  ".join(["A file that fits:", *text.getvalue().splitlines()])


def _ends_with_its_sum(typed: list[tuple[Any, ...]]) -> bool:
    """Below a lone column of numbers, a total needs no label to pass for data."""
    numbers = [row[0] for row in typed if len(row) == 1 and isinstance(row[0], int | float)]
    return len(numbers) > 3 and numbers[-1] != 0 and math.isclose(sum(numbers[:-1]), numbers[-1])


def _from_file(file: Any, table: Table, reading: Reading) -> Source:
    path = os.fspath(file)
    is_piped = path == "-" and reading.from_command
    name = "standard input" if is_piped else path
    try:
        data = sys.stdin.buffer.read() if is_piped else Path(path).read_bytes()
    except OSError as error:
        raise RecipeError(f"cannot read {name}: {error.strerror}") from error
    if data.startswith(b"PK\3\4"):
        return workbook.source(data, name, reading)
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise RecipeError(f"{name} is {kind}. Save the table as CSV or as plain .xlsx")
    text = re.sub(r"\r\n?", "\n", encodings.decode(data, name, reading))
    # Padding from fixed-width exports, and the fence around text copied from Markdown.
    text = re.sub(r"(?m)^```\w*$", "", text.replace("\0", "").rstrip("\x1a"))
    if not text.strip():
        raise RecipeError(f"{name} is empty.\n{_example(table)}")
    is_json = name.lower().endswith(".json") or text.lstrip().startswith(("[", "{"))
    if is_json and _takes_one_document(table):
        try:
            json.loads(text, parse_int=str)
        except json.JSONDecodeError as error:
            raise RecipeError(f"{name} line {error.lineno}: not JSON: {error.msg}") from None
        except RecursionError:
            raise RecipeError(f"{name}: its brackets are nested too deeply") from None
        return _in_order([[text]], table)
    return delimited.source(text, name, reading)


def _takes_one_document(table: Table) -> bool:
    return [column.type for column in table.columns] == ["JSON"]


def _from_memory(given: Any, table: Table, reading: Reading) -> Source:
    if hasattr(given, "collect_schema") and hasattr(given, "collect"):  # a LazyFrame of Polars
        given = given.collect()
    is_series = hasattr(given, "iloc") and given.ndim == 1
    if is_series and len(table.columns) > 1 and any(given.index.names):  # as groupby gives
        given = given.to_frame()
    if hasattr(given, "columns"):
        return _from_frame(given, table, reading)
    if _takes_one_document(table):
        return _in_order([[given]], table)
    if isinstance(given, Mapping):
        if not all(map(_is_sequence, given.values())):
            raise RecipeError(
                f"{table.name}: a dict must hold a list for each column. "
                "If its items are the rows, pass its items()"
            )
        if len({len(column) for column in given.values()}) > 1:
            raise RecipeError(f"{table.name}: the columns differ in length")
        return _named(list(given), list(zip(*given.values(), strict=True)), table, reading)
    listed = [row._asdict() if hasattr(row, "_asdict") else row for row in given]
    if listed and all(hasattr(row, "keys") for row in listed):
        listed = [dict(row) for row in listed]
        names = list(dict.fromkeys(name for row in listed for name in row))
        return _named(names, [[*map(row.get, names)] for row in listed], table, reading)
    return _in_order([row if _is_sequence(row) else [row] for row in listed], table)


def _from_frame(frame: Any, table: Table, reading: Reading) -> Source:
    """By column, since the rows of a DataFrame would bring its columns to one type."""
    if hasattr(frame, "iloc"):
        names = [_flat(name, table, reading) for name in frame.columns]
        values = [column.array for _, column in frame.items()]
        for level, name in reversed(list(enumerate(frame.index.names))):
            if name not in names and (name is not None or frame.index.dtype.kind == "O"):
                names.insert(0, name)
                values.insert(0, frame.index.get_level_values(level))
    else:
        names, values = list(frame.columns), [items(frame[name]) for name in frame.columns]
    return _named(names, list(zip(*values, strict=True)), table, reading)


def _flat(name: Any, table: Table, reading: Reading) -> Any:
    """A heading of several levels goes by the level that is asked for, or else by them all."""
    if not isinstance(name, tuple):
        return name
    ours = [column.name for column in table.columns]
    whole = " ".join(map(str, name)).strip()
    wanted = {
        *map(headers.key, ours),
        *(headers.key(n) for c in reading.columns.values() for n in c),
    }
    return next((part for part in (whole, *name) if headers.key(part) in wanted), whole)


def _is_sequence(row: Any) -> bool:
    return hasattr(row, "__len__") and not isinstance(row, str | bytes)


def _numbered(listed: list[Any], table: Table) -> Iterator[Row]:
    return (Row(f"{table.name} row {number}", list(row)) for number, row in enumerate(listed, 1))


def _named(names: list[Any], listed: list[Any], table: Table, reading: Reading) -> Source:
    header = Row(table.name, names)

    def below_header(wanted: Table) -> Sheet:
        places = headers.places(header, wanted, reading)
        return Sheet(header, _numbered(listed, table), places, is_file=False)

    return Source(
        below_header, lambda: Sheet(header, [header, *_numbered(listed, table)], {}, is_file=False)
    )


def _in_order(listed: list[Any], table: Table) -> Source:
    """Rows without names follow the table's columns, and may stop before the optional ones."""

    def below_header(wanted: Table) -> Sheet:
        names = [column.name for column in wanted.columns]
        needed = sum(not column.may_be_absent for column in wanted.columns)
        for origin, cells in _numbered(listed, table):
            if not needed <= len(cells) <= len(names):
                raise RecipeError(f"{origin}: {len(cells)} values for {', '.join(names)}")
        places = {name: i for i, name in enumerate(names)}
        return Sheet(Row(table.name, names), _numbered(listed, table), places, is_file=False)

    return Source(
        below_header,
        lambda: Sheet(Row(table.name, []), _numbered(listed, table), {}, is_file=False),
    )
