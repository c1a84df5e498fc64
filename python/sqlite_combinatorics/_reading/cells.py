"""Turns the cells of a sheet into the values of a recipe's columns."""

import datetime
import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from .._binding import plain, to_json
from . import headers, numbers
from .model import Column, Reading, RecipeError, Row, Sheet, Table
from .workbook import Unreadable

_FULL_WIDTH = {0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)}
# Accents, apostrophes, and points and commas that no digit follows.
_NEGLIGIBLE = re.compile("[\u0300-\u036f'\u2019]|[.,](?![0-9])")
_MISSING = {"na", "n/a", "nan", "null", "none", "-"}
_TRUTHS = {"true": 1, "yes": 1, "y": 1, "false": 0, "no": 0, "n": 0}
_TOTALS = {"total", "totals", "grandtotal", "subtotal", "summe", "gesamt", "totaal"}
_SUMMARIES = _TOTALS | {"sum", "average", "mean", "median", "sd", "stdev", "stddev"}


def clean(cell: Any) -> Any:
    """Return None for an empty cell, and text in one spelling, so that equal names are equal."""
    cell = plain(cell)
    if isinstance(cell, Unreadable):
        return cell
    if isinstance(cell, str):
        return re.sub("[\ufeff\u200b]", "", unicodedata.normalize("NFC", cell)).strip() or None
    return None if isinstance(cell, float | Decimal) and math.isnan(cell) else cell


def data_rows(sheet: Sheet, table: Table, reading: Reading) -> list[Row]:
    """Leave out what a file holds besides data: empty rows, repeated headers and totals."""
    width = len(sheet.header.cells)
    names = [clean(cell) for cell in sheet.header.cells]
    padded = [
        Row(row.origin, [*map(clean, row.cells), *[None] * (width - len(row.cells))])
        for row in sheet.rows
    ]
    kept: list[Row] = []
    for row in reversed(padded):
        if all(cell is None for cell in row.cells) or row.cells == names:
            continue
        if label := _summary_label(row, sheet, table, is_last=not kept):
            reading.doubt(f"{row.origin} is left out, as a row of {label!r}.")
        else:
            kept.append(row)
    kept.reverse()
    if any(column.is_number for column in table.columns):
        _doubt_other_summaries(kept, reading)
    return kept


def _doubt_other_summaries(rows: Sequence[Row], reading: Reading) -> None:
    """A label such as `Total due` or `Mean score` could also be a name, so its row is kept."""
    for row in reversed(rows):
        label = next(cell for cell in row.cells if cell is not None)
        if isinstance(label, str) and _SUMMARIES & {headers.key(w) for w in label.split()[:2]}:
            reading.doubt(
                f"{row.origin} starts with {label!r:.60}, but is read as data. "
                "If it and any like it are summaries, delete them."
            )
            return


def _summary_label(row: Row, sheet: Sheet, table: Table, *, is_last: bool) -> str | None:
    """Such a row starts with its label, and has no other name."""
    start, label = next((i, cell) for i, cell in enumerate(row.cells) if cell is not None)
    has_numbers = any(column.is_number for column in table.columns)
    labels = _SUMMARIES if is_last and has_numbers else _TOTALS if is_last or has_numbers else ()
    if not isinstance(label, str) or headers.without_unit(label) not in labels:
        return None
    texts = {sheet.places.get(c.name, start) for c in table.columns if not c.is_number} - {start}
    return label if all(row.cells[place] is None for place in texts) else None


def typed_rows(
    rows: Sequence[Row], sheet: Sheet, table: Table, reading: Reading
) -> list[tuple[Any, ...]]:
    """Return a value for each of the table's columns, from rows of cleaned cells."""
    columns = {}
    for column in table.columns:
        place = sheet.places.get(column.name)
        columns[column] = [
            _read_cell(None if place is None else row.cells[place], column, row, row is rows[0])
            for row in rows
        ]
        blanks = [row for row, value in zip(rows, columns[column], strict=True) if value is None]
        if column.type == "TEXT":
            columns[column] = [n and _one_spelling(n, column, reading) for n in columns[column]]
        if blanks and not column.may_be_absent and not table.is_optional:
            if len(blanks) == len(rows):
                raise RecipeError(f"{sheet.header.origin}: the column {column.name} is empty")
            reading.notes.append(
                f"{blanks[0].origin} has no {column.name}, and is left out"
                + (f", with {len(blanks) - 1} more." if len(blanks) > 1 else ".")
            )
    spellings = {
        column: [value for value in values if isinstance(value, numbers.Spelling)]
        for column, values in columns.items()
    }
    marks = numbers.proven_marks(s for found in spellings.values() for s in found)
    hint = next(iter(marks)) if len(marks) == 1 else None
    for column, values in columns.items():
        guess = sheet.favours_point and column.type == "NUMERIC"
        resolved = iter(numbers.resolve(column.name, spellings[column], hint, guess, reading))
        columns[column] = [
            _for_sql(next(resolved) if isinstance(value, numbers.Spelling) else value, column, row)
            for row, value in zip(rows, values, strict=True)
        ]
    origins = [[row.origin for row in rows]] if table.wants_origin else []
    return list(zip(*columns.values(), *origins, strict=True))


def setting(value: Any, column: Column, reading: Reading) -> Any:
    """A setting is typed, not saved by a spreadsheet, so 1.125 is a decimal."""
    row = Row("the settings", [])
    value = _read_cell(clean(value), column, row, is_first=False)
    if isinstance(value, numbers.Spelling):
        if "," not in value.text and column.type != "INTEGER" and reading.decimal is None:
            value = value.values.get(".", value)
        if isinstance(value, numbers.Spelling):
            (value,) = numbers.resolve(column.name, [value], None, False, reading)
    return _for_sql(value, column, row)


def _read_cell(cell: Any, column: Column, row: Row, is_first: bool) -> Any:
    if isinstance(cell, Unreadable):
        raise RecipeError(f"{row.origin}: {column.name} is {cell}")
    word = cell.casefold() if isinstance(cell, str) and column.is_number else None
    advice = ""
    if is_first and not any(re.search(r"\d", str(other)) for other in row.cells):
        advice = ". If this row holds units or more headings, delete it"
    if cell is None or (word in _MISSING and column.may_be_blank):
        if not column.may_be_blank:
            raise RecipeError(f"{row.origin}: {column.name} is blank{advice}")
        return None
    if not column.is_number:
        text = _as_text(cell)
        return text if column.type == "JSON" else " ".join(text.split())
    if column.type == "BOOLEAN" and word in _TRUTHS:
        return _TRUTHS[word]
    if isinstance(cell, int) or (isinstance(cell, float | Decimal) and math.isfinite(cell)):
        return cell
    if isinstance(cell, str) and (spelling := numbers.spell(cell, row.origin)):
        return spelling
    kind = "1 or 0" if column.type == "BOOLEAN" else "a number"
    raise RecipeError(f"{row.origin}: {column.name} must be {kind}, not {str(cell)!r:.60}{advice}")


def _one_spelling(name: str, column: Column, reading: Reading) -> str:
    """Spell a name as it was first met, where SQLite would not see that the two are the same.

    It tells full-width letters and digits from ordinary ones, and ignores only ASCII's case.
    """
    key = name.translate(_FULL_WIDTH)
    key = key.casefold() if column.ignores_case else key
    first = reading.first_spellings.setdefault((key, column.ignores_case), name)
    return name if name.encode().lower() == first.encode().lower() else first


def doubt_near_names(reading: Reading) -> None:
    """Names that differ only in case, accents or punctuation stay apart, but may be a slip."""
    alike: dict[tuple[str, bool], list[str]] = {}
    for (key, ignores_case), name in reading.first_spellings.items():
        bare = _NEGLIGIBLE.sub("", unicodedata.normalize("NFD", key.casefold()))
        if any(map(str.isalpha, bare)):
            alike.setdefault((bare, ignores_case), []).append(name)
    if pairs := [f"{names[0]!r} and {names[1]!r}" for names in alike.values() if len(names) > 1]:
        more = f"; and {len(pairs) - 3} more" if len(pairs) > 3 else ""
        reading.doubt(
            f"These are read as different names: {'; '.join(pairs[:3])}{more}. "
            "If they are the same, spell them alike."
        )


def _as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float | Decimal) and math.isfinite(cell) and cell == int(cell):
        return str(int(cell))  # an id that a spreadsheet, or a NaN beside it, made a float
    if isinstance(cell, datetime.date | datetime.time):
        return str(cell).removesuffix(" 00:00:00")
    if isinstance(cell, set | frozenset):
        return to_json(sorted(cell, key=to_json))
    if isinstance(cell, list | tuple | range | dict) or getattr(cell, "shape", None):
        return to_json(cell)
    return str(cell)


def _for_sql(value: Any, column: Column, row: Row) -> Any:
    """Every spelling of a number gives one value, and money in whole cents shows both decimals."""
    if value is None or isinstance(value, str):
        return value
    is_whole = value == int(value)
    if column.type == "BOOLEAN" and value not in (0, 1):
        raise RecipeError(f"{row.origin}: {column.name} must be 1 or 0, not {value}")
    if column.type == "INTEGER" and not (is_whole and -(2**63) <= value < 2**63):
        raise RecipeError(f"{row.origin}: {column.name} must be a whole number, not {value}")
    if column.type == "MONEY" and isinstance(value, Decimal) and Decimal(f"{value:.2f}") == value:
        return f"{value:.2f}" if value else "0.00"
    return int(value) if is_whole and abs(value) < 2**63 else float(value)
