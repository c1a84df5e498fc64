"""The public function."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from .._reading.model import Reading, RecipeError
from . import catalogue, runner

DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


def _several(names: str | Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def run_recipe(
    connection: Any,
    recipe: str,
    /,
    *inputs: Any,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | Sequence[str] = (),
    shape: str | None = None,
    keep: str | Sequence[str] = (),
    skip_missing: bool = False,
    view: str | None = None,
    **settings: Any,
) -> runner.Result:
    """Run a recipe on a sqlite3 or apsw connection that has the extension.

    inputs: in the recipe's order, each a DataFrame, rows, a dict of columns, or the path of a CSV
        or .xlsx file. One that is None or left out is the connection's table or view of that name.
        With no input at all, the recipe warns, and runs on its sample.
    columns: your name for each column that is not named as in the recipe.
    encoding, decimal, sheet: settle what a file leaves open. `decimal` is "point" or "comma".
    shape: such as "matrix", for an input that is not in the recipe's own columns.
    keep: words such as NA that are names, not blanks.
    skip_missing: leave out the rows that lack a number.
    view: another form of the result, such as "lineups" for team.
    settings: the recipe's own.

    Raises RecipeError for anything that must be corrected. Creates only temporary tables and views.
    """
    if isinstance(connection, str | os.PathLike):
        raise TypeError("run_recipe takes a connection first, such as connect(), then the recipe")
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise RecipeError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    reading = Reading(
        columns={ours: _several(theirs) for ours, theirs in (columns or {}).items()},
        encoding=encoding,
        decimal=decimal and DECIMAL_MARKS[decimal],
        sheets=_several(sheet),
        shape=shape,
        keep=_several(keep),
        skip_missing=skip_missing,
        announce=lambda warning: warnings.warn(warning, stacklevel=5),
    )
    result = runner.run(connection, catalogue.find(recipe), inputs, settings, reading, view)
    for doubt in reading.doubts:
        warnings.warn(doubt, stacklevel=2)
    return result
