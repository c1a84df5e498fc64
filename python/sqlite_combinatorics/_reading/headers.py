"""Finds a recipe's columns among the first rows of a file."""

import functools
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from .model import Column, MissingColumn, Reading, RecipeError, Row, Table

ROWS_SEARCHED = 100
ROW_NAMES = "rownames"  # what the user calls a first column that has no heading


def key(name: Any) -> str:
    """Return a name without its case, spaces and punctuation."""
    return _key("" if name is None else str(name)[:1000])


@functools.lru_cache(4096)
def _key(name: str) -> str:
    text = unicodedata.normalize("NFKC", name).casefold()
    return re.sub("[\\s_.:*\\-\ufeff\u200b]", "", text)


def without_unit(name: Any) -> str:
    return re.sub(r"[(\[].*[)\]]$", "", key(name))


def _named(name: str, cells: Sequence[Any]) -> list[int]:
    """`Amount` comes before `Amount (EUR)`."""
    for spell in (key, without_unit):
        if places := [i for i, cell in enumerate(cells) if spell(cell) == key(name)]:
            return places
    return [0] if key(name) == ROW_NAMES and cells and not key(cells[0]) else []


def _search(column: Column, cells: Sequence[Any], reading: Reading) -> tuple[str, list[list[int]]]:
    """Return the name that finds a column, and the candidates for each part of a name like a+b.

    The user's names come before ours.
    """
    for name in [*reading.columns.get(column.name, ()), column.name, *column.aliases]:
        if places := _named(name, cells):
            return name, [places]
        if "+" in name and column.type == "TEXT":
            parts = [_named(part, cells) for part in name.split("+")]
            if all(parts):
                return name, parts
    return "", []


def joined(column: Column, header: Row, reading: Reading) -> list[int]:
    """Return the places of the further cells that the user adds to a column's own."""
    return [part[0] for part in _search(column, header.cells, reading)[1][1:]]


def fitness(row: Row, table: Table, reading: Reading) -> tuple[int, int, int]:
    """Return a key that is greatest for the row most like the table's header."""
    found = [column for column in table.columns if _search(column, row.cells, reading)[1]]
    needed = sum(not column.may_be_absent for column in found)
    return needed, len(found), sum(bool(key(cell)) for cell in row.cells)


def is_header(row: Row, table: Table, reading: Reading) -> bool:
    needed = sum(not column.may_be_absent for column in table.columns)
    return fitness(row, table, reading)[0] == needed


def best_row(rows: Sequence[Row], table: Table, reading: Reading) -> int:
    """Return the position of the likeliest header: the first among equals."""
    searched = range(min(len(rows), ROWS_SEARCHED))
    return max(searched, key=lambda position: _rank(rows[position], table, reading))


def _rank(row: Row, table: Table, reading: Reading) -> tuple[int, int, int]:
    needed, found, width = fitness(row, table, reading)
    return needed, found, min(width, 2)  # a title has one cell, and data may be wider


def places(header: Row, table: Table, reading: Reading) -> dict[str, int]:
    """Return where each of the table's columns is, leaving out optional ones that are absent."""
    found: dict[str, int] = {}
    for column in table.columns:
        name, parts = _search(column, header.cells, reading)
        candidates = parts[0] if parts else []
        if len(candidates) > 1:
            raise RecipeError(
                f"{header.origin}: {_listed(header.cells[i] for i in candidates)} could each be "
                f"the column {column.name}. Rename one, or give "
                + reading.option("column", f"{column.name}=NAME")
            )
        if candidates:
            found[column.name] = candidates[0]
            reading.used_names.add((column.name, name))
    absent = [column for column in table.columns if column.name not in found]
    if needed := [column.name for column in absent if not column.may_be_absent]:
        unnamed = f", where {ROW_NAMES} is the first" if _named(ROW_NAMES, header.cells) else ""
        raise MissingColumn(
            f"{header.origin}: no column is named {' or '.join(needed)}; found "
            f"{_listed(header.cells)}. Add a header, or name yours with "
            + reading.option("column", f"{needed[0]}=NAME")
            + unnamed
        )
    unused = [cell for i, cell in enumerate(header.cells) if key(cell) and i not in found.values()]
    if absent and unused:
        reading.notes.append(
            f"{header.origin} has no column {' or '.join(column.name for column in absent)}. "
            f"If one is among {_listed(unused)}, give "
            f"{reading.option('column', f'{absent[0].name}=NAME')}."
        )
    return found


def _listed(cells: Iterable[Any]) -> str:
    names = [repr(str(cell).strip()[:40]) for cell in cells if key(cell)]
    return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "") or "nothing"
