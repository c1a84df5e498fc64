"""Leaves out what a file holds besides data: empty rows, more headers, units, totals and notes."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from . import headers, numbers
from .cells import at, clean, is_missing, is_number
from .model import Reading, Row, Sheet, Table, Unreadable

TOTALS = {"total", "totals", "grandtotal", "subtotal", "summe", "gesamt", "totaal"}
_SUMMARIES = TOTALS | {"sum", "average", "mean", "median", "sd", "stdev", "stddev"}
_UNIT = re.compile(
    r"[(\[].*[)\]]|%|°[CF]?|([kcdmµμn]?(g|m|l|L|s|mol)[23²³]?/?){1,2}|(km/)?h|min|sec|mmHg|mi|in|ft"
    r"|lbs?|oz|pts|points|hours|minutes|seconds|days|years|miles|units?"
)
_NOTE = re.compile(
    r"(?i)(notes?|sources?|remarks?|comments?|legend|quelle|hinweis)\s*(:|$)|[*#†]+\s|©"
    r"|(generated|exported|printed|downloaded|last updated)( on| by| at| from|:| \d)"
)


def data(sheet: Sheet, table: Table, reading: Reading) -> Iterator[Row]:
    if not sheet.is_file:
        yield from sheet.rows
        return
    has_numbers = any(column.is_number for column in table.columns)
    suspect = None
    for row, is_last in _with_last(_above_notes(sheet, table, reading)):
        start, label = _first_cell(row)
        if _is_summary(row, start, label, sheet, table, is_last=is_last):
            reading.doubt(f"{row.origin} is left out, as a row of {label!r}.")
            continue
        # A label such as `Total due` or `Mean score` could also be a name, so its row is kept.
        words = label.split()[:2] if has_numbers and isinstance(label, str) else []
        if any(headers.key(word) in _SUMMARIES for word in words):
            suspect = f"{row.origin} starts with {label!r:.60}"
        sheet.check(row)
        yield row
    if suspect:
        reading.doubt(
            f"{suspect}, but is read as data. If it and any like it are summaries, delete them."
        )


def below_title(rows: Iterable[Row], reading: Reading) -> Iterator[Row]:
    """With no header, a title is known by its #, or by being a lone text above a gap."""
    rest = iter(rows)
    top = list(islice(rest, 20))
    filled = [[cell for cell in map(clean, row.cells) if cell is not None] for row in top]
    start = 0
    for i, cells in enumerate(filled):
        if not cells or str(cells[0]).startswith("# "):
            start = i + 1
        elif len(cells) > 1 or is_number(cells[0]) or i > start + 1:
            break
    if title := next((row for row, cells in zip(top[:start], filled, strict=False) if cells), None):
        if any(filled[start:]):
            reading.doubt(f"{title.origin} to {top[start - 1].origin} are left out, as a title.")
        else:
            start = 0
    return chain(top[start:], rest)


def _first_cell(row: Row) -> tuple[int, object]:
    """Return the first cell that is filled, and its place."""
    for place, cell in enumerate(map(clean, row.cells)):
        if cell is not None:
            return place, cell
    return 0, None


def _with_last(rows: Iterable[Row]) -> Iterator[tuple[Row, bool]]:
    held = None
    for row in rows:
        if held:
            yield held, False
        held = row
    if held:
        yield held, True


def _above_notes(sheet: Sheet, table: Table, reading: Reading) -> Iterator[Row]:
    """Rows that look like notes are held back, and are data after all if data follows them."""
    names = [*map(clean, sheet.header.cells)]
    heading = _first_cell(sheet.header)
    places = [sheet.places[c.name] for c in table.columns if c.is_number and c.name in sheet.places]
    held: list[Row] = []
    is_first, after_gap = True, False
    for row in sheet.rows:
        start, label = _first_cell(row)
        if label is None:
            after_gap = True
            continue
        if (start, label) == heading and [at(row, i) for i in range(len(names))] == names:
            continue
        if is_first and _is_units(row, places, sheet, table):
            reading.doubt(f"{row.origin} is left out, as a row of units.")
        elif not is_first and _is_note(row, label, places, bool(held), after_gap):
            held.append(row)
        else:
            yield from held
            held.clear()
            yield row
        is_first = after_gap = False
    if held:
        reading.doubt(
            f"{held[0].origin} and any below it are left out, as notes: "
            f"{_first_cell(held[0])[1]!r:.60}."
        )


def _is_units(row: Row, places: list[int], sheet: Sheet, table: Table) -> bool:
    """Such a row has words in place of numbers, and they are known units or it names nobody."""

    def is_unit(cell: object) -> bool:
        return isinstance(cell, str) and bool(_UNIT.fullmatch(cell) or numbers.is_currency(cell))

    if all(re.fullmatch(":?-+:?", str(cell)) for cell in map(clean, row.cells) if cell is not None):
        return True  # a dash for no unit, or a rule below the header
    units = [cell for place in places if not is_missing(cell := at(row, place))]
    if not units or any(is_number(cell) or isinstance(cell, Unreadable) for cell in units):
        return False
    texts = [c for c in table.columns if not c.is_number and not c.may_be_absent]
    is_nameless = bool(texts) and all(is_missing(at(row, sheet.places[c.name])) for c in texts)
    return is_nameless or all(map(is_unit, units))


def _is_note(row: Row, label: object, places: list[int], after_note: bool, after_gap: bool) -> bool:
    """A note has no number where one belongs. It opens as notes do, or is a sentence set apart."""
    if not isinstance(label, str) or not (after_note or after_gap or _NOTE.match(label)):
        return False
    if any(is_number(at(row, place)) for place in places):
        return False
    if places:
        return after_note or bool(_NOTE.match(label)) or len(label.split()) >= 3
    # Where only names are wanted, a note must be plainly none.
    words = " ".join(map(str, filter(None, map(clean, row.cells)))).split()
    is_sentence = len(label.split()) >= 5 and (after_note or words[-1].endswith("."))
    return is_sentence or (bool(_NOTE.match(label)) and (after_gap or not label.isalpha()))


def _is_summary(
    row: Row, start: int, label: object, sheet: Sheet, table: Table, *, is_last: bool
) -> bool:
    """Such a row starts with its label, and has no other name."""
    if not isinstance(label, str) or headers.without_unit(label) not in _SUMMARIES:
        return False
    has_numbers = any(column.is_number for column in table.columns)
    labels = _SUMMARIES if is_last and has_numbers else TOTALS if is_last or has_numbers else ()
    texts = {sheet.places.get(c.name, start) for c in table.columns if not c.is_number} - {start}
    return headers.without_unit(label) in labels and all(at(row, place) is None for place in texts)
