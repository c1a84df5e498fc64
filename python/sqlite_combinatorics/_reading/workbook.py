"""Reads one sheet of an .xlsx workbook."""

import io
import re
import warnings
from decimal import Decimal
from typing import Any

from . import headers
from .model import Reading, RecipeError, Row, Sheet, Table


class Unreadable(str):
    """Stands for a cell that has no value to read, and says why."""


def read(data: bytes, name: str, table: Table, reading: Reading) -> Sheet:
    values, formulas = _open(data, name, values=True), _open(data, name, values=False)
    titles = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
    wanted = {headers.key(title) for title in reading.sheets}
    named = [sheet.title for sheet in values.worksheets if headers.key(sheet.title) in wanted]
    if wanted and not named and len(titles) > 1:
        raise RecipeError(f"{name} has no sheet {reading.sheets[0]!r}; it has {titles}")

    found = {}
    for title in named or titles:
        origin = name if len(titles) == 1 else f"{name} sheet {title!r}"
        rows = _rows(values[title], formulas[title], origin) or [Row(f"{origin} row 1", [])]
        found[title] = rows[headers.best_row(rows, table, reading) :]
    fitting = [title for title in found if headers.is_header(found[title][0], table, reading)]
    if len(fitting) > 1:
        raise RecipeError(
            f"{name}: the sheets {fitting} could each be {table.name}. "
            f"Choose with {reading.option('sheet', 'NAME')}"
        )
    header, *rows = max(found.values(), key=lambda rows: headers.fitness(rows[0], table, reading))
    return Sheet(header, rows, headers.places(header, table, reading), favours_point=False)


def _open(data: bytes, name: str, *, values: bool) -> Any:
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other parts that are not read
            return openpyxl.load_workbook(io.BytesIO(data), data_only=values)
    except Exception as error:  # a damaged file fails in zipfile, in XML or in openpyxl
        raise RecipeError(
            f"{name} is not a readable .xlsx workbook ({error}). Save it as .xlsx or as CSV"
        ) from error


def _rows(values: Any, formulas: Any, origin: str) -> list[Row]:
    grid = [
        [_value(cell, formula) for cell, formula in zip(*pair, strict=True)]
        for pair in zip(values.iter_rows(), formulas.iter_rows(), strict=True)
    ]
    # A cell merged over several rows belongs to them all, but is stored in the first.
    for merged in values.merged_cells.ranges:
        column = merged.min_col - 1
        for cells in grid[merged.min_row : merged.max_row]:
            cells[column] = grid[merged.min_row - 1][column]
    return [Row(f"{origin} row {number}", cells) for number, cells in enumerate(grid, 1)]


def _value(cell: Any, formula: Any) -> Any:
    value = cell.value
    if value is None and formula.data_type == "f" and cell.data_type == "n":
        return Unreadable("a formula that was never calculated; open the workbook and save it")
    if cell.data_type == "e":
        return Unreadable(f"the error {value}")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if re.fullmatch("00+", cell.number_format) and value == int(value):
        return f"{int(value):0{len(cell.number_format)}}"  # an id with its leading zeros
    # A spreadsheet shows 15 digits; any more are noise from its arithmetic.
    return Decimal(value if isinstance(value, int) else f"{value:.15g}")
