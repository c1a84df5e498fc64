"""Turns the rows of a sheet into the values of a recipe's columns."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from .._binding import plain
from . import headers, numbers
from .cells import as_text, at, clean, for_sql, is_missing, is_number, one_spelling
from .model import Column, Reading, RecipeError, Row, Sheet, Table, Unreadable

_TRUTHS = {"true": 1, "yes": 1, "y": 1, "false": 0, "no": 0, "n": 0}


class _Ambiguous(NamedTuple):
    """A number such as 1,200, whose value must wait for the rest of its column."""

    text: str
    origin: str


class _Values:
    """Collects one column. Of its cells it keeps only the values, and the first of each kind."""

    def __init__(self, column: Column, sheet: Sheet, reading: Reading) -> None:
        self.column, self.sheet, self.reading = column, sheet, reading
        self.place = sheet.places.get(column.name)
        self.joined = headers.joined(column, sheet.header, reading)
        self.values: list[Any] = []
        self.spellings: dict[object, numbers.Spelling] = {}
        self.first_blank = ""
        self._doubted: set[str] = set()
        self._keyed_rows: dict[str, Row] = {}

    def add(self, row: Row) -> None:
        cell, column = at(row, self.place), self.column
        if column.is_number:
            value = self.number(cell, row.origin)
        else:
            value = self.text(cell, row.origin)
            if value and self.joined:
                rest = [at(row, place) for place in self.joined]
                parts = [value, *(as_text(part) for part in rest if not is_missing(part))]
                value = self.text(" ".join(parts), row.origin)
            if value and column.is_key:
                self._remember_key(value, row)
        if value is None:
            self.first_blank = self.first_blank or row.origin
        self.values.append(value)

    def text(self, cell: Any, origin: str) -> str | None:
        name = self.column.name
        if isinstance(cell, Unreadable) and not (is_missing(cell) and self.column.may_be_blank):
            raise RecipeError(f"{origin}: {name} is {cell.why}")
        if cell is None:
            if not self.column.may_be_blank:
                raise RecipeError(f"{origin}: {name} is blank")
            return None
        if self.column.type == "JSON":
            return as_text(cell)
        text = " ".join(as_text(cell).split())
        if is_missing(text) and self._means_blank(text, origin):
            return None
        return one_spelling(text, self.column, self.reading)

    def _means_blank(self, word: str, origin: str) -> bool:
        """NA may be Namibia, so either reading gets a note."""
        column, reading = self.column, self.reading
        # An opponent named Na is one of the players, who were read first.
        is_known = not column.may_be_absent and word.casefold() in map(
            str.casefold, reading.keys_as_given
        )
        if is_known or word.casefold() in map(str.casefold, reading.keep):
            return False
        if word not in self._doubted:
            self._doubted.add(word)
            start, keep = f"{origin}: {column.name} {word!r}", reading.option("keep", word)
            if column.may_be_blank:
                reading.doubt(f"{start} is read as a blank. If it is a name, give {keep}.")
            elif not word.istitle():
                reading.doubt(f"{start} is read as a name. If it is a blank, delete the row.")
        return column.may_be_blank

    def _remember_key(self, name: str, row: Row) -> None:
        given = name if self.joined or self.place is None else plain(row.cells[self.place])
        if self.sheet.is_file and isinstance(given, Decimal):  # a workbook's number
            given = for_sql(given, self.column, row.origin)
        self.reading.keys_as_given.setdefault(name, given)
        first = self._keyed_rows.setdefault(name.casefold(), row)
        if first is row or self.place is None:
            return
        heading = [str(clean(cell) or headers.ROW_NAMES) for cell in self.sheet.header.cells]
        differing = (
            heading[i]
            for i in range(len(heading))
            if str(at(first, i)) != str(at(row, i))
            and i != self.place
            and not is_number(at(row, i))
        )
        both = f"{self.column.name}={heading[self.place]}+{next(differing, 'COLUMN')}"
        self.reading.namesakes.setdefault(
            name.casefold(),
            f"in {first.origin} and {row.origin}. If they are namesakes, tell them apart with "
            + self.reading.option("column", both),
        )

    def lacks_number(self, cell: Any) -> bool:
        """Text with a digit, such as 9k, is a number that cannot be read. It is never skipped."""
        if isinstance(cell, Unreadable):
            return cell.startswith("#")
        if isinstance(cell, str):
            is_truth = self.column.type == "BOOLEAN" and cell.casefold() in _TRUTHS
            return not is_truth and not any(map(str.isnumeric, cell))
        return cell is None

    def _skips(self, cell: Any) -> bool:
        return self.reading.skip_missing and self.place is not None and self.lacks_number(cell)

    def number(self, cell: Any, origin: str) -> Any:
        column, reading = self.column, self.reading
        if isinstance(cell, str) and (spelling := numbers.spell(cell, origin)):
            self.spellings.setdefault(spelling.kind, spelling)
            if spelling.is_ambiguous:
                return _Ambiguous(cell, origin)
            cell = next(iter(spelling.values.values()))
        if isinstance(cell, int) or (isinstance(cell, float | Decimal) and math.isfinite(cell)):
            return for_sql(cell, column, origin)
        if column.type == "BOOLEAN" and str(cell).casefold() in _TRUTHS:
            return _TRUTHS[cell.casefold()]
        is_blank = is_missing(cell) and not isinstance(cell, Unreadable)
        if column.may_be_blank and (is_blank or self._skips(cell)):
            return None
        kind = "1 or 0" if column.type == "BOOLEAN" else "a number"
        fault = "is blank" if cell is None else f"must be {kind}, not {str(cell)!r:.60}"
        fault = f"is {cell.why}" if isinstance(cell, Unreadable) else fault
        if self.place is not None and self.lacks_number(cell):
            fault += f". To leave out such rows, give {reading.option('skip-missing')}"
        raise RecipeError(f"{origin}: {column.name} {fault}")

    def settled(self, hint: str | None, guess: bool) -> list[Any]:
        """Return the values, with those that were ambiguous read under the column's mark."""
        spellings = list(self.spellings.values())
        if mark := numbers.decimal_mark(self.column.name, spellings, hint, guess, self.reading):
            self.reading.marks.add(mark)
            for i, value in enumerate(self.values):
                if isinstance(value, _Ambiguous) and (spelling := numbers.spell(*value)):
                    self.values[i] = for_sql(spelling.values[mark], self.column, value.origin)
        return self.values


def typed_rows(
    rows: Iterable[Row], sheet: Sheet, table: Table, reading: Reading
) -> tuple[list[tuple[Any, ...]], str]:
    """Return a value for each of the table's columns, and the origin of the last row."""
    columns = [_Values(column, sheet, reading) for column in table.columns]
    needed = [c for c in columns if c.column.is_number and not c.column.may_be_blank]
    origins, skipped, last = [], [], ""
    for row in rows:
        if reading.skip_missing and any(c.lacks_number(at(row, c.place)) for c in needed):
            skipped.append(row.origin)
            continue
        for values in columns:
            values.add(row)
        last = row.origin
        if table.wants_origin:
            origins.append(last)
    if skipped:
        reading.notes.append(left_out(skipped[0], "lacks a number", len(skipped)))
    _note_blanks(columns, sheet, table, reading)

    marks = numbers.proven_marks(s for values in columns for s in values.spellings.values())
    hint = next(iter(marks)) if len(marks) == 1 else None
    typed = [c.settled(hint, sheet.favours_point and c.column.type == "NUMERIC") for c in columns]
    if any(isinstance(v, float) for c in columns if not c.spellings for v in c.values):
        reading.marks.add(".")  # fractions that came as numbers, which a program prints so
    return list(zip(*typed, *[origins] * table.wants_origin, strict=True)), last


def left_out(origin: str, why: str, count: int) -> str:
    return f"{origin} {why}, and is left out" + (f", with {count - 1} more." if count > 1 else ".")


def _note_blanks(columns: Sequence[_Values], sheet: Sheet, table: Table, reading: Reading) -> None:
    for values in columns:
        name, blanks = values.column.name, values.values.count(None)
        if blanks and not values.column.may_be_absent and not table.is_optional:
            if blanks == len(values.values):
                raise RecipeError(f"{sheet.header.origin}: the column {name} is empty")
            reading.notes.append(left_out(values.first_blank, f"has no {name}", blanks))


def setting(value: Any, column: Column, reading: Reading) -> Any:
    """50.000 is taken for a decimal only beside inputs that have decimal points."""
    origin = "the settings"
    values = _Values(column, Sheet(Row(origin, []), [], {}), reading)
    if not column.is_number:
        text = None if clean(value) is None else as_text(clean(value))
        if text is None and not column.may_be_blank:
            raise RecipeError(f"{origin}: {column.name} is blank")
        return text and (text if column.type == "JSON" else " ".join(text.split()))
    values.values.append(values.number(clean(value), origin))
    is_decimal = reading.marks == {"."} and column.type != "INTEGER" and "," not in str(value)
    return values.settled("." if is_decimal else None, guess=False)[0]
