"""Runs a recipe: fills the copies of its inputs, then executes the rest of its script."""

import re
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._reading import cells, headers, sources
from .._reading.model import Reading, RecipeError, Table
from .catalogue import Recipe, column_names
from .interrupt import on_ctrl_c

if TYPE_CHECKING:
    import pandas as pd

Rows = Sequence[Sequence[Any]]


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


class _Database:
    """What sqlite3 and apsw have in common, whatever kind of row the user asked them for."""

    def __init__(self, connection: Any) -> None:
        self._cursor = connection.cursor()
        if isinstance(self._cursor, sqlite3.Cursor):
            self._cursor.row_factory = None
        else:
            self._cursor.setrowtrace(lambda _cursor, row: row)

    def rows(self, sql: str, *parameters: Any) -> list[tuple[Any, ...]]:
        return list(self._cursor.execute(sql, parameters))

    def columns(self, table: str) -> list[str]:
        """Empty if no schema has a table or view of that name."""
        return [name for (name,) in self.rows("SELECT name FROM pragma_table_xinfo(?)", table)]

    def fill_copy(self, table: Table, rows: Rows | None, names: Sequence[str] = ()) -> None:
        """Without rows, copy the user's own table."""
        copy, names = f"temp.{table.name}_copy", names or column_names(table)
        self.rows(f"DROP TABLE IF EXISTS {copy}")
        if rows is None:
            self.rows(f"CREATE TABLE {copy} AS SELECT * FROM {table.name}")
            return
        self.rows(f"CREATE TABLE {copy}({', '.join(names)})")
        self._cursor.executemany(f"INSERT INTO {copy} VALUES ({', '.join('?' * len(names))})", rows)

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """Neither commits the user's open transaction nor leaves one open."""
        self.rows("SAVEPOINT recipe")
        try:
            yield
        except BaseException:
            with suppress(Exception):  # an interrupt has rolled back already
                self.rows("ROLLBACK TO recipe")
                self.rows("RELEASE recipe")
            raise
        self.rows("RELEASE recipe")


def run(
    connection: Any,
    recipe: Recipe,
    inputs: Sequence[Any],
    settings: Mapping[str, Any],
    reading: Reading,
    progress: Callable[[str], object] = lambda _doing: None,
) -> Result:
    """An input that is None or left out is the user's table of that name, or else the sample."""
    chosen = _read_settings(recipe, settings, reading)
    progress("Reading")
    given = _read_inputs(recipe, inputs, reading)
    db = _Database(connection)
    try:
        with db.all_or_nothing(), on_ctrl_c(connection.interrupt):
            is_sample = _copy_inputs(db, recipe, given, reading)
            if recipe.settings:
                _copy_settings(db, recipe.settings, chosen, [] if is_sample else reading.notes)
            progress("Working")
            columns, rows = _execute(db, recipe, reading, progress)
    except Exception as error:
        if not isinstance(error, sqlite3.Error) and type(error).__module__ != "apsw":
            raise
        message = re.sub(r"^(\w+Error: )?(CHECK constraint failed: )?", "", str(error))
        raise RecipeError(f"{recipe.name}: {message}") from error
    return Result(columns, rows, reading.notes, is_sample)


def _read_settings(recipe: Recipe, given: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    known = {column.name: column for column in recipe.settings.columns} if recipe.settings else {}
    for name in given.keys() - known.keys():
        others = f"its settings are {', '.join(known)}" if known else "it has none"
        raise RecipeError(f"{recipe.name} has no setting {name!r}; {others}")
    return {name: cells.setting(value, known[name], reading) for name, value in given.items()}


def _read_inputs(recipe: Recipe, inputs: Sequence[Any], reading: Reading) -> dict[str, Rows]:
    if len(inputs) > len(recipe.inputs):
        names = ", ".join(table.name for table in recipe.inputs)
        raise RecipeError(f"{recipe.name} was given {len(inputs)} inputs, but takes only {names}")
    known = list(dict.fromkeys(column.name for table in recipe.inputs for column in table.columns))
    for ours in reading.columns.keys() - known:
        raise RecipeError(f"{recipe.name} has no column {ours!r}; it reads {', '.join(known)}")

    given: dict[str, Rows] = {}
    used = set()
    for table, source in zip(recipe.inputs, inputs, strict=False):
        if source is not None:
            given[table.name], sheet = sources.read(source, table, reading)
            used |= {(ours, str(sheet.header.cells[i])) for ours, i in sheet.places.items()}
    # Our own name is tried after the user's, which must not hide a slip in theirs.
    for ours, spellings in reading.columns.items():
        for theirs in spellings:
            if not any(name == ours and headers.is_named(cell, theirs) for name, cell in used):
                raise RecipeError(f"no input that was given has a column {theirs!r} for {ours}")
    cells.doubt_near_names(reading)
    return given


def _copy_inputs(
    db: _Database, recipe: Recipe, given: Mapping[str, Rows], reading: Reading
) -> bool:
    """Return whether the sample is used. It is never mixed with the user's data."""
    own = {table.name: db.columns(table.name) for table in recipe.inputs if table.name not in given}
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


def _copy_settings(
    db: _Database, table: Table, chosen: Mapping[str, Any], notes: list[str]
) -> None:
    """What was chosen comes before the user's table of settings, and that before the defaults."""
    values = dict(zip(column_names(table), table.sample[0], strict=True))
    own: dict[str, Any] = {}
    if names := [name.lower() for name in db.columns(table.name)]:
        rows = db.rows(f"SELECT * FROM {table.name}")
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
    db: _Database, recipe: Recipe, reading: Reading, progress: Callable[[str], object]
) -> tuple[list[str], list[tuple[Any, ...]]]:
    *steps, last = recipe.body
    for step in steps:
        if step.doing:
            progress(step.doing)
        rows = db.rows(step.sql)
        if rows and re.match(r"SELECT \* FROM \w+_problems", step.sql):
            raise RecipeError("\n".join(f"{recipe.name}: {problem}" for (problem,) in rows))
        label = re.search(r" AS (\w+) FROM", step.sql) if step.is_result else None
        reading.notes += [f"{label[1]} = {value}" if label else value for (value,) in rows]
    view = re.match(r"SELECT \* FROM (\w+)", last.sql)
    assert view
    return db.columns(view[1]), db.rows(last.sql)
