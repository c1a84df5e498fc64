"""Runs a recipe: fills the copies of its inputs, then executes the rest of its script."""

import re
import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._reading import cells, headers, shapes, sources
from .._reading.columns import setting
from .._reading.model import Reading, RecipeError, Table
from .catalogue import Recipe, column_names
from .database import Database, Rows, workspace

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Result:
    """A recipe's answer. Iterating over it gives the rows."""

    columns: list[str]
    rows: list[tuple[Any, ...]]
    notes: list[str]  # what was assumed or left out, and why there are no rows if there are none
    is_sample: bool

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows, columns=self.columns)


def run(
    connection: Any,
    recipe: Recipe,
    inputs: Sequence[Any],
    settings: Mapping[str, Any],
    reading: Reading,
    view: str | None = None,
    progress: Callable[[str], object] = lambda _doing: None,
) -> Result:
    """An input that is None or left out is the user's table of that name, or else the sample."""
    known = {column.name: column for column in recipe.settings.columns} if recipe.settings else {}
    shape_names = [shape.name for table in recipe.inputs for shape in shapes.of(table)]
    _check_names(recipe, "setting", settings, known)
    _check_names(recipe, "view", filter(None, [view]), recipe.views)
    _check_names(recipe, "shape", filter(None, [reading.shape]), [*shape_names, "row-names"])
    progress("Reading")
    given = _read_inputs(recipe, inputs, reading)
    chosen = {name: setting(value, known[name], reading) for name, value in settings.items()}
    views = [step.sql for step in recipe.body if step.sql.startswith("DROP VIEW")]
    try:
        with workspace(connection, views) as db:
            is_sample = _copy_inputs(db, recipe, given, reading)
            if recipe.settings:
                _copy_settings(db, recipe.settings, chosen, [] if is_sample else reading.notes)
            progress("Working")
            columns, rows = _execute(db, recipe, view, reading, progress)
    except Exception as error:
        is_sqlite = isinstance(error, sqlite3.Error) or type(error).__module__ == "apsw"
        if not is_sqlite and not isinstance(error, UnicodeEncodeError):
            raise
        message = re.sub(r"^(\w+Error: )?(CHECK constraint failed: )?", "", str(error))
        raise RecipeError(f"{recipe.name}: {message}") from error
    return Result(columns, rows, reading.notes, is_sample)


def _check_names(recipe: Recipe, kind: str, given: Iterable[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            others = f"its {kind}s are {', '.join(known)}" if known else "it has none"
            raise RecipeError(f"{recipe.name} has no {kind} {name!r}; {others}")


def _read_inputs(recipe: Recipe, inputs: Sequence[Any], reading: Reading) -> dict[str, Rows]:
    if len(inputs) > len(recipe.inputs):
        names = ", ".join(table.name for table in recipe.inputs)
        raise RecipeError(f"{recipe.name} was given {len(inputs)} inputs, but takes only {names}")
    layouts = [layout for t in recipe.inputs for s in shapes.of(t) for layout in s.layouts]
    known = {column.name: None for table in [*recipe.inputs, *layouts] for column in table.columns}
    _check_names(recipe, "column", reading.columns, known)

    given: dict[str, Rows] = {
        table.name: sources.read(source, table, reading)
        for table, source in zip(recipe.inputs, inputs, strict=False)
        if source is not None
    }
    # Our own name is tried after the user's, which must not hide a slip in theirs.
    used = {(ours, headers.key(theirs)) for ours, theirs in reading.used_names}
    for ours, spellings in reading.columns.items():
        for theirs in spellings:
            if (ours, headers.key(theirs)) not in used:
                raise RecipeError(f"no input that was given has a column {theirs!r} for {ours}")
    cells.doubt_near_names(reading)
    return given


def _copy_inputs(db: Database, recipe: Recipe, given: Mapping[str, Rows], reading: Reading) -> bool:
    """Return whether the sample is used. It is never mixed with the user's data."""
    own = {
        table.name: db.user.columns(table.name)
        for table in recipe.inputs
        if table.name not in given
    }
    is_sample = not given and not any(own.values())
    for table in recipe.inputs:
        if table.name in given:
            db.fill_copy(table, given[table.name])
        elif own[table.name]:
            _check_own_columns(table, own[table.name], reading)
            db.fill_copy(table, None)
        elif is_sample or table.is_optional:
            db.fill_copy(table, table.sample)
        else:
            names = ", ".join(column.name for column in table.columns)
            raise RecipeError(f"{recipe.name} also needs {table.name}, with the columns {names}")
    if is_sample:
        reading.doubt(f"No input was given for {recipe.name}, so this is the sample.")
    return is_sample


def _check_own_columns(table: Table, names: Sequence[str], reading: Reading) -> None:
    has, wanted = {name.lower() for name in names}, column_names(table)
    unused = ", ".join(repr(name) for name in names if name.lower() not in wanted)
    for column in table.columns:
        if column.name in has:
            continue
        lacking = f"table {table.name} has no column {column.name}"
        if not column.may_be_absent:
            raise RecipeError(f"the {lacking}")
        if unused:
            reading.notes.append(f"The {lacking}. If it is among {unused}, rename it.")


def _copy_settings(db: Database, table: Table, chosen: Mapping[str, Any], notes: list[str]) -> None:
    """What was chosen comes before the user's table of settings, and that before the defaults."""
    values = dict(zip(column_names(table), table.sample[0], strict=True))
    own: dict[str, Any] = {}
    if names := [name.lower() for name in db.user.columns(table.name)]:
        rows = db.user.rows(f"SELECT * FROM {table.name}")
        if len(rows) != 1:
            raise RecipeError(f"{table.name} must have one row, not {len(rows)}")
        own = dict(zip(names, rows[0], strict=True))
        notes += [f"{table.name}.{name} is no setting." for name in names if name not in values]
    defaults = [
        f"{column.name} = {values[column.name]}"
        for column in table.columns
        if not column.may_be_blank and column.name not in {**own, **chosen}
    ]
    if defaults:
        notes.append(f"Using the default {', '.join(defaults)}.")
    row = [chosen.get(name, own.get(name, value)) for name, value in values.items()]
    db.fill_copy(table, [row])


def _execute(
    db: Database,
    recipe: Recipe,
    view: str | None,
    reading: Reading,
    progress: Callable[[str], object],
) -> tuple[list[str], list[tuple[Any, ...]]]:
    result: tuple[list[str], list[tuple[Any, ...]]] = [], []
    for step in recipe.body:
        if step.doing:
            progress(step.doing)
        if table := step.is_result and re.match(r"SELECT \* FROM (\w+)", step.sql):
            if not view and not result[1]:  # of several, the first that has rows
                result = db.columns(table[1]), db.rows(step.sql)
            continue
        rows = db.rows(step.sql)
        if rows and re.match(r"SELECT \* FROM \w+_problems", step.sql):
            problems = (_with_advice(problem, reading) for (problem,) in rows)
            raise RecipeError("\n".join(f"{recipe.name}: {problem}" for problem in problems))
        label = re.search(r" AS (\w+) FROM", step.sql) if step.is_result else None
        for (value,) in rows:
            if re.search(r"\bAS warning\b", step.sql):
                reading.announce(value)
            else:
                reading.notes.append(f"{label[1]} = {value}" if label else value)
    return _with_keys_as_given(db, recipe, f"{recipe.name}_{view}", reading) if view else result


def _with_advice(problem: str, reading: Reading) -> str:
    """SQL finds a name that is repeated, but only the reader knows in which lines."""
    advice = reading.namesakes.get(problem.removesuffix(" is listed twice").casefold())
    return f"{problem}, {advice}" if advice else problem


def _with_keys_as_given(
    db: Database, recipe: Recipe, view: str, reading: Reading
) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Undo the tidying of names, so that the rows can be joined to the user's own."""
    keys = {column.name for table in recipe.inputs for column in table.columns if column.is_key}
    names, as_given = db.columns(view), reading.keys_as_given
    return names, [
        tuple(as_given.get(v, v) if name in keys else v for name, v in zip(names, row, strict=True))
        for row in db.rows(f"SELECT * FROM {view}")
    ]
