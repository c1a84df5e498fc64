"""Learns all about a recipe from its script, so that nothing is written twice.

A script starts with comments that describe it. Its inputs follow, between `.bail off` and
`.bail on`: each is declared as a sample in the schema recipe_sample, and copied to a temporary
table NAME_copy. The rest reads only those copies. There a SELECT in `.mode box` gives a result, and
any other gives notes or, from a table NAME_problems, errors.
"""

import functools
import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from .._reading.model import Column, RecipeError, Table

_PACKAGE = Path(__file__).resolve().parents[1]
_ORIGIN = "file_line"


@dataclass(frozen=True)
class Statement:
    sql: str
    is_result: bool
    doing: str | None  # for progress, from a comment such as "Searching for the best team."


@dataclass(frozen=True)
class Recipe:
    name: str
    description: str
    inputs: Sequence[Table]
    settings: Table | None
    body: Sequence[Statement]


@functools.cache
def _scripts() -> dict[str, str]:
    """Those that have inputs and end with a table, unlike the demo and the picture."""
    texts = {path.stem: path.read_text("utf-8") for path in sorted(_folder().glob("*.sql"))}
    shape = re.compile(r"^\.bail off$.*^\.mode box$", re.DOTALL | re.MULTILINE)
    return {name: text for name, text in texts.items() if shape.search(text)}


def _folder() -> Path:
    """An editable install leaves the scripts in the project's folder."""
    installed = _PACKAGE / "sql"
    return installed if installed.is_dir() else _PACKAGE.parents[1] / "sql"


def summaries() -> dict[str, str]:
    """Return each recipe's name, and a line on what it does."""
    return {name: text.partition("\n")[0][3:] for name, text in _scripts().items()}


@functools.cache
def find(name: str) -> Recipe:
    name = name.removesuffix(".sql").replace("-", "_")
    if name not in _scripts():
        raise RecipeError(f"there is no recipe {name!r}; choose from {', '.join(_scripts())}")
    head, inputs, body = re.split(r"(?m)^\.bail o(?:ff|n)$", _scripts()[name])
    tables = _tables(inputs)
    return Recipe(
        name=name,
        description=re.sub(r"(?m)^-- ", "", head.partition("\n\n")[0]),
        inputs=[table for table in tables if not table.name.endswith("_settings")],
        settings=next((table for table in tables if table.name.endswith("_settings")), None),
        body=list(_statements(body)),
    )


def _statements(script: str) -> Iterator[Statement]:
    pending, is_result = "", False
    for line in script.splitlines(keepends=True):
        if line.startswith("."):
            is_result = line.split() == [".mode", "box"]
            continue
        for piece in re.split("(?<=;)", line):
            pending += piece
            if sqlite3.complete_statement(pending):
                doing = re.search(r"(?m)^-- ([A-Z]\w+ing .*)\.$", pending)
                sql = re.sub(r"\A(\s*--.*)*\s*", "", pending)
                yield Statement(sql, is_result, doing[1] if doing else None)
                pending = ""


def _tables(script: str) -> list[Table]:
    """Run the script's first part on an empty database, where it can only find its samples."""
    with closing(sqlite3.connect(":memory:", uri=True, isolation_level=None)) as db:
        db.create_function("readfile", 1, lambda path: (_folder().parent / path).read_bytes())
        for statement in _statements(script):
            if not statement.sql.startswith("DETACH"):
                db.execute(statement.sql)
        names = re.findall(r"CREATE TEMP TABLE (\w+)_copy", script)
        return [_table(db, name, script) for name in names]


def _table(db: sqlite3.Connection, name: str, script: str) -> Table:
    found = re.search(
        rf"(?ms)((?:^--[^\n]*\n)*)CREATE TABLE recipe_sample\.{name}\((.*?)\);", script
    )
    assert found
    meanings = dict(re.findall(r"(?m)^ +(\w+) .*-- (.*)$", found[2]))
    info = db.execute(f"PRAGMA recipe_sample.table_info({name})").fetchall()
    return Table(
        name=name,
        columns=[
            Column(
                name=column,
                type=type.partition(" ")[0],  # MONEY TEXT is money that SQLite must not convert
                may_be_blank=not not_null,
                may_be_absent=default == "NULL",
                ignores_case=f"{column} TEXT COLLATE NOCASE" in found[2],
                meaning=meanings.get(column, ""),
            )
            for _, column, type, not_null, default, _ in info
            if column != _ORIGIN
        ],
        meaning=" ".join(found[1].replace("--", " ").split()),
        sample=db.execute(f"SELECT * FROM {name}_copy").fetchall(),
        wants_origin=info[-1][1] == _ORIGIN,
    )


def column_names(table: Table) -> list[str]:
    return [column.name for column in table.columns] + [_ORIGIN] * table.wants_origin
