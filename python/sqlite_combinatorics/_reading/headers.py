"""Finds a recipe's columns among the first rows of a file."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from .model import Reading, RecipeError, Row, Table

ROWS_SEARCHED = 100


def key(name: Any) -> str:
    """Return a name without its case, spaces and punctuation."""
    text = unicodedata.normalize("NFKC", "" if name is None else str(name)).casefold()
    return re.sub("[\\s_.:*\\-\ufeff\u200b]", "", text)


def without_unit(name: Any) -> str:
    return re.sub(r"[(\[].*[)\]]$", "", key(name))


def is_named(cell: Any, name: str) -> bool:
    return key(name) in (key(cell), without_unit(cell))


def _candidates(column: str, cells: Sequence[Any], reading: Reading) -> list[int]:
    """The user's name for a column comes before ours, and `Amount` before `Amount (EUR)`."""
    keys, bare = [*map(key, cells)], [*map(without_unit, cells)]
    for name in [*reading.columns.get(column, ()), column]:
        for spellings in (keys, bare):
            if places := [i for i, spelling in enumerate(spellings) if spelling == key(name)]:
                return places
    return []


def fitness(row: Row, table: Table, reading: Reading) -> tuple[int, int, int]:
    """Return a key that is greatest for the row most like the table's header."""
    found = [column for column in table.columns if _candidates(column.name, row.cells, reading)]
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
        candidates = _candidates(column.name, header.cells, reading)
        if len(candidates) > 1:
            raise RecipeError(
                f"{header.origin}: {_listed(header.cells[i] for i in candidates)} could each be "
                f"the column {column.name}. Rename one, or give "
                + reading.option("column", f"{column.name}=NAME")
            )
        if candidates:
            found[column.name] = candidates[0]
    absent = [column for column in table.columns if column.name not in found]
    if needed := [column.name for column in absent if not column.may_be_absent]:
        raise RecipeError(
            f"{header.origin}: no column is named {' or '.join(needed)}; found "
            f"{_listed(header.cells)}. Add a header, or name yours with "
            + reading.option("column", f"{needed[0]}=NAME")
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
