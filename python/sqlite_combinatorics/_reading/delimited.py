"""Reads text whose fields are separated by commas, semicolons, tabs or bars."""

import csv
import re
from collections.abc import Iterator, Sequence

from . import headers
from .model import Reading, RecipeError, Row, Sheet, Table

_DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1f"  # for one column, in which a comma belongs to the value
_SPLIT_NUMBER = re.compile(r"[^\d,]{0,4}(\d{1,3},\d{3}(\.\d+)?|[\d.]+,\d\d?)[^\d,]{0,4}")


def read(text: str, name: str, table: Table, reading: Reading) -> Sheet:
    """The delimiter is the one that reveals the header, so the data cannot mislead."""
    lines = text.split("\n")
    candidates = []
    for delimiter in _DELIMITERS:
        top = [
            Row(f"{name} line {number}", _fields(line, delimiter))
            for number, line in enumerate(lines[: headers.ROWS_SEARCHED], 1)
        ]
        position = headers.best_row(top, table, reading)
        candidates.append((top[position], position, delimiter))
    header, position, delimiter = max(
        candidates, key=lambda candidate: headers.fitness(candidate[0], table, reading)
    )
    if len(header.cells) == 1:
        delimiter = _NO_DELIMITER
    if not headers.is_header(header, table, reading):
        headers.places(header, table, reading)  # explains what is missing
    # Read again from the header on, since a quoted name may hold a line break.
    header, *rows = _rows(lines, position, delimiter, name)
    places = headers.places(header, table, reading)
    sheet = Sheet(header, rows, places, favours_point=delimiter in (",", _NO_DELIMITER))
    _check_widths(sheet, table, delimiter)
    return sheet


def _fields(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])


def _rows(lines: Sequence[str], first: int, delimiter: str, name: str) -> Iterator[Row]:
    """Strict, because an unclosed quote would otherwise swallow the lines after it."""
    padded_field = re.compile(f'((?:^|[{delimiter}]) *"(?:[^"]|"")*") +(?=[{delimiter}]|$)')
    source = (padded_field.sub(r"\1", line) + "\n" for line in lines[first:])
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        origin = f"{name} line {first + reader.line_num + 1}"
        try:
            yield Row(origin, next(reader))
        except StopIteration:
            return
        except csv.Error as error:
            raise RecipeError(
                f"{origin}: a field begins with a quote but does not end with one. Put the whole "
                "field in quotes, and double the quotes inside it"
            ) from error


def _check_widths(sheet: Sheet, table: Table, delimiter: str) -> None:
    """An unquoted 1,200.50 shifts the rest of its row to the right, perhaps into a spare column."""
    width = len(sheet.header.cells)
    named = max(i for i, cell in enumerate(sheet.header.cells) if cell.strip()) + 1
    needed = max(sheet.places[c.name] for c in table.columns if not c.may_be_absent) + 1
    shortest = min((len(row.cells) for row in sheet.rows if len(row.cells) >= needed), default=0)
    numbers = [
        sheet.places[c.name] for c in table.columns if c.is_number and c.name in sheet.places
    ]
    for origin, cells in sheet.rows:
        for place in numbers if delimiter == "," else ():
            pair = ",".join(cells[place : place + 2])
            is_spare = place + 1 not in sheet.places.values() or len(cells) > width
            is_long = len(cells) > shortest or place + 1 >= named
            if is_spare and is_long and len(cells) > place + 1 and _SPLIT_NUMBER.fullmatch(pair):
                raise RecipeError(f'{origin}: {pair} is two fields. If it is one, write "{pair}"')
        if any(cell.strip() for cell in cells[width:]):
            raise RecipeError(
                f"{origin}: there are {len(cells)} fields, but the header has {width}. "
                f"Put quotes around any value that holds {delimiter!r}"
            )
