"""Reads text whose fields are separated by commas, semicolons, tabs or bars."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice

from . import headers
from .model import Reading, RecipeError, Row, Sheet, Source, Table

_DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1f"  # for one column, in which a comma belongs to the value
_SPLIT_NUMBER = re.compile(r"[^\d,]{0,4}(\d{1,3},\d{3}(\.\d+)?|[\d.]+,\d\d?)[^\d,]{0,4}")
# R's write.table quotes the headings, separates by spaces unless told otherwise, and by default
# starts each row with a quoted name that has no heading.
_WRITTEN_BY_R = re.compile(r'"[^"\n]*"(?:( )"[^"\n]*")+\n|"[^"\n]*"\n"[^"\n]*"([ ,;\t])\S')


@contextmanager
def long_fields() -> Iterator[None]:
    """Lift the csv module's limit of 131,072 characters, which belongs to the whole process."""
    limit = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(limit)


def source(text: str, name: str, reading: Reading) -> Source:
    return Source(partial(_below_header, text, name, reading), partial(_whole, text, name))


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"(?m)^.*$", text))


def _delimiter_of_r(text: str) -> str:
    found = _WRITTEN_BY_R.match(text)
    return found[1] or found[2] if found else ""


def _below_header(text: str, name: str, reading: Reading, table: Table) -> Sheet:
    """The delimiter is the one that reveals the header, so the data cannot mislead."""
    lines = list(islice(_lines(text), headers.ROWS_SEARCHED))
    candidates = []
    for delimiter in _delimiter_of_r(text) or _DELIMITERS:
        top = [Row(f"{name} line {i}", _fields(line, delimiter)) for i, line in enumerate(lines, 1)]
        position = 0
        if has_row_names := _has_row_names(lines, delimiter, reading):
            top[0] = Row(top[0].origin, ["", *top[0].cells])
        else:
            position = headers.best_row(top, table, reading)
        candidates.append((top[position], position, delimiter, has_row_names))
    header, position, delimiter, has_row_names = max(
        candidates, key=lambda found: (headers.fitness(found[0], table, reading), found[3])
    )
    if len(header.cells) == 1:
        delimiter = _NO_DELIMITER
    if not headers.is_header(header, table, reading):
        headers.places(header, table, reading)  # explains what is missing
    # Read again from the header on, since a quoted name may hold a line break.
    rows = _rows(text, position, delimiter, name)
    origin, names = next(rows)
    header = Row(origin, [""] * has_row_names + [*names])
    places = headers.places(header, table, reading)
    body = islice(_rows(text, position, delimiter, name), 1, None)
    check = _width_check(header, body, places, table, delimiter, reading)
    return Sheet(header, rows, places, delimiter in (",", " ", _NO_DELIMITER), check)


def _has_row_names(lines: list[str], delimiter: str, reading: Reading) -> bool:
    """Every row has one field more than the header, and that is quoted or counts the rows."""
    header, *rows = [_fields(line, delimiter) for line in lines if line.strip()] or [[]]
    if not rows or any(len(row) != len(header) + 1 for row in rows):
        return False
    is_quoted = all(line.startswith('"') for line in lines if line.strip())
    is_counted = delimiter != "," and all(row[0] == str(i) for i, row in enumerate(rows, 1))
    is_evident = (is_quoted or is_counted) and any(row[-1].strip() for row in rows)
    return is_evident or reading.shape == "row-names"


def _whole(text: str, name: str) -> Sheet:
    """With no header to go by, the delimiter is the one in most lines. A comma yields a tie."""
    if declared := re.match(r'(?i)"?sep=([,;\t|])"?\n', text):  # as Excel names it
        return Sheet(Row(name, []), _rows(text, 1, declared[1], name), {}, declared[1] == ",")
    lines = list(islice(_lines(text), 1000))
    counts = {d: sum(len(_fields(line, d)) > 1 for line in lines) for d in reversed(_DELIMITERS)}
    delimiter = _delimiter_of_r(text) or max(counts, key=counts.__getitem__)
    if not any(counts.values()) and not any(re.search(r"[^-+.\d\s]", line) for line in lines):
        delimiter = " "  # nothing but numbers
    return Sheet(Row(name, []), _rows(text, 0, delimiter, name), {}, delimiter in ", ")


def _fields(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def _rows(text: str, first: int, delimiter: str, name: str) -> Iterator[Row]:
    """Strict, because an unclosed quote would otherwise swallow the lines after it."""
    padded_field = re.compile(f'((?:^|[{delimiter}]) *"[^"]*(?:""[^"]*)*") +(?=[{delimiter}]|$)')
    lines = (
        (padded_field.sub(r"\1", line) if '" ' in line else line) + "\n"
        for line in islice(_lines(text), first, None)
    )
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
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


def _width_check(
    header: Row,
    rows: Iterable[Row],
    places: dict[str, int],
    table: Table,
    delimiter: str,
    reading: Reading,
) -> Callable[[Row], None]:
    """An unquoted 1,200.50 shifts the rest of its row to the right, perhaps into a spare column."""
    width = len(header.cells)
    named = max((i for i, cell in enumerate(header.cells) if cell.strip()), default=0) + 1
    needed = max(places[c.name] for c in table.columns if not c.may_be_absent) + 1
    shortest = min((len(row.cells) for row in rows if len(row.cells) >= needed), default=0)
    numbers = [places[c.name] for c in table.columns if c.is_number and c.name in places]

    def check(row: Row) -> None:
        origin, cells = row
        for place in numbers if delimiter == "," else ():
            pair = ",".join(cells[place : place + 2])
            is_spare = place + 1 not in places.values() or len(cells) > width
            is_long = len(cells) > shortest or place + 1 >= named
            if is_spare and is_long and len(cells) > place + 1 and _SPLIT_NUMBER.fullmatch(pair):
                raise RecipeError(f'{origin}: {pair} is two fields. If it is one, write "{pair}"')
        if len(cells) > width and any(cell.strip() for cell in cells[width:]):
            flag = reading.option("shape", "row-names")
            raise RecipeError(
                f"{origin}: there are {len(cells)} fields, but the header has {width}. "
                f"Put quotes around any value that holds {delimiter!r}"
                + f". If each row starts with a name of its own, give {flag}"
                * (shortest > width)
            )

    return check
