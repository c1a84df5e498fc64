"""Reads one cell: as a blank, a name or a value for SQL."""

import datetime
import math
import re
import sys
import unicodedata
from decimal import Decimal
from typing import Any

from .._binding import plain, to_json
from . import numbers
from .model import Column, Reading, RecipeError, Row, Unreadable

_FULL_WIDTH = {0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)}
# Accents, apostrophes, and points and commas that no digit follows.
_NEGLIGIBLE = re.compile("[\u0300-\u036f'\u2019]|[.,](?![0-9])")
_MISSING = {"na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "--"}
_MISSING |= {"\N{EN DASH}", "\N{EM DASH}"}


def clean(cell: Any) -> Any:
    """Return None for an empty cell, and text in one spelling, so that equal names are equal."""
    if type(cell) is str and cell.isascii():
        return cell.strip() or None
    cell = plain(cell)
    if isinstance(cell, Unreadable):
        return cell
    if isinstance(cell, str):
        text = unicodedata.normalize("NFC", cell)
        return re.sub("[\ufeff\u200b]", "", text).strip() or None
    return None if isinstance(cell, float | Decimal) and math.isnan(cell) else cell


def at(row: Row, place: int | None) -> Any:
    """Return a cell, cleaned. A row may stop short."""
    return clean(row.cells[place]) if place is not None and place < len(row.cells) else None


def is_missing(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.casefold() in _MISSING)


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return numbers.spell(cell, "") is not None
    return isinstance(cell, int | float | Decimal)


def one_spelling(name: str, column: Column, reading: Reading) -> str:
    """Spell a name as it was first met, where SQLite would not see that the two are the same.

    It tells full-width letters and digits from ordinary ones, and ignores only ASCII's case.
    """
    key = name.translate(_FULL_WIDTH)
    key = key.casefold() if column.ignores_case else key
    key = name if key == name else key  # one string in memory, not two
    first = reading.first_spellings.setdefault((key, column.ignores_case), name)
    return name if name != first and name.encode().lower() == first.encode().lower() else first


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


def as_text(cell: Any) -> str:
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


def for_sql(value: Any, column: Column, origin: str) -> Any:
    """Every spelling of a number gives one value, and money in whole cents shows both decimals."""
    if value is None or isinstance(value, str):
        return value
    is_whole = value == int(value)
    if column.type == "BOOLEAN" and value not in (0, 1):
        raise RecipeError(f"{origin}: {column.name} must be 1 or 0, not {value}")
    if column.type == "INTEGER" and not (is_whole and -(2**63) <= value < 2**63):
        raise RecipeError(f"{origin}: {column.name} must be a whole number, not {value}")
    if column.type == "MONEY" and isinstance(value, Decimal) and Decimal(f"{value:.2f}") == value:
        return f"{value:.2f}" if value else "0.00"
    if abs(value) > sys.float_info.max:
        raise RecipeError(f"{origin}: {column.name} is too large a number")
    return int(value) if is_whole and abs(value) < 2**63 else float(value)
