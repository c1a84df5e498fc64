"""Reads one input of a recipe from a path, a DataFrame or rows."""

import json
import math
import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import cells, delimited, encodings, headers, workbook
from .model import Reading, RecipeError, Row, Sheet, Table

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"SQLite format 3": "a database",
    b"\x1f\x8b": "compressed",
    b"PAR1": "Parquet",
}


def read(source: Any, table: Table, reading: Reading) -> tuple[list[tuple[Any, ...]], Sheet]:
    """Return the rows for the table, and the sheet that they came from."""
    if not isinstance(source, str | os.PathLike):
        sheet = _from_memory(source, table, reading)
        rows = [Row(row.origin, [*map(cells.clean, row.cells)]) for row in sheet.rows]
        return cells.typed_rows(rows, sheet, table, reading), sheet
    sheet = _from_file(os.fspath(source), table, reading)
    rows = cells.data_rows(sheet, table, reading)
    if not rows and not table.is_optional:
        raise RecipeError(f"{sheet.header.origin}: there are no rows below the header")
    typed = cells.typed_rows(rows, sheet, table, reading)
    if _ends_with_its_sum(typed):
        reading.doubt(
            f"{rows[-1].origin} is the sum of the rows above. If it is a total, delete it."
        )
    return typed, sheet


def _ends_with_its_sum(rows: list[tuple[Any, ...]]) -> bool:
    """Below a lone column of numbers, a total needs no label to pass for data."""
    numbers = [row[0] for row in rows if len(row) == 1 and isinstance(row[0], int | float)]
    return len(numbers) > 3 and numbers[-1] != 0 and math.isclose(sum(numbers[:-1]), numbers[-1])


def _from_file(path: str, table: Table, reading: Reading) -> Sheet:
    is_piped = path == "-" and reading.from_command
    name = "standard input" if is_piped else path
    try:
        data = sys.stdin.buffer.read() if is_piped else Path(path).read_bytes()
    except OSError as error:
        raise RecipeError(f"cannot read {name}: {error.strerror}") from error
    if data.startswith(b"PK\3\4"):
        return workbook.read(data, name, table, reading)
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise RecipeError(f"{name} is {kind}. Save the table as CSV or as plain .xlsx")
    text = re.sub(r"\r\n?", "\n", encodings.decode(data, name, reading))
    # Padding from fixed-width exports, and the fence around text copied from Markdown.
    text = re.sub(r"(?m)^```\w*$", "", text.replace("\0", "").rstrip("\x1a"))
    if not text.strip():
        raise RecipeError(f"{name} is empty")
    is_json = name.lower().endswith(".json") or text.lstrip().startswith(("[", "{"))
    if is_json and _takes_one_document(table):
        try:
            json.loads(text)
        except json.JSONDecodeError as error:
            raise RecipeError(f"{name} line {error.lineno}: not JSON: {error.msg}") from None
        return _in_order([Row(name, [text])], table)
    return delimited.read(text, name, table, reading)


def _takes_one_document(table: Table) -> bool:
    return [column.type for column in table.columns] == ["JSON"]


def _from_memory(source: Any, table: Table, reading: Reading) -> Sheet:
    if hasattr(source, "columns"):
        # By column, since the rows of a DataFrame would bring its columns to one type.
        if hasattr(source, "iloc"):
            if any(name is not None and name not in source for name in source.index.names):
                source = source.reset_index()
            values = [column.array for _, column in source.items()]
        else:
            values = [source[name] for name in source.columns]
        return _named(list(source.columns), zip(*values, strict=True), table, reading)
    if _takes_one_document(table):
        return _in_order([Row(table.name, [source])], table)
    if isinstance(source, Mapping):
        if not all(map(_is_sequence, source.values())):
            raise RecipeError(
                f"{table.name}: a dict must hold a list for each column. "
                "If its items are the rows, pass its items()"
            )
        if len({len(column) for column in source.values()}) > 1:
            raise RecipeError(f"{table.name}: the columns differ in length")
        return _named(list(source), zip(*source.values(), strict=True), table, reading)
    rows = [row._asdict() if hasattr(row, "_asdict") else row for row in source]
    if rows and all(hasattr(row, "keys") for row in rows):
        rows = [dict(row) for row in rows]
        names = list(dict.fromkeys(name for row in rows for name in row))
        return _named(names, ([*map(row.get, names)] for row in rows), table, reading)
    listed = (row if _is_sequence(row) else [row] for row in rows)
    return _in_order(_numbered(listed, table), table)


def _is_sequence(row: Any) -> bool:
    return hasattr(row, "__len__") and not isinstance(row, str | bytes)


def _numbered(rows: Any, table: Table) -> list[Row]:
    return [Row(f"{table.name} row {number}", list(row)) for number, row in enumerate(rows, 1)]


def _named(names: list[Any], rows: Any, table: Table, reading: Reading) -> Sheet:
    header = Row(table.name, names)
    return Sheet(header, _numbered(rows, table), headers.places(header, table, reading))


def _in_order(rows: list[Row], table: Table) -> Sheet:
    """Rows without names follow the table's columns, and may stop before the optional ones."""
    names = [column.name for column in table.columns]
    needed = sum(not column.may_be_absent for column in table.columns)
    for row in rows:
        if not needed <= len(row.cells) <= len(names):
            raise RecipeError(f"{row.origin}: {len(row.cells)} values for {', '.join(names)}")
    padded = [Row(origin, [*row, *[None] * (len(names) - len(row))]) for origin, row in rows]
    return Sheet(Row(table.name, names), padded, {name: i for i, name in enumerate(names)})
