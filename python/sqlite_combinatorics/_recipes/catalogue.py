"""Learns all about a recipe from its script, so that nothing is written twice.

A script starts with comments that describe it. Its inputs follow: each is a sample view in the
schema recipe_sample, below a comment whose indented lines declare its columns. In the recipe
itself, a SELECT in `.mode box` gives a result, and any other gives notes or, from a table
NAME_problems, errors. A note selected AS warning is of a long search to come, and is shown at once.
A part for the shell alone is replaced by reading the view NAME_report.

Python may be given an input that is no table, so here the recipe reads each from INPUT_copy.
"""

import functools
import re
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from .._reading.model import Column, RecipeError, Table

_PACKAGE = Path(__file__).resolve().parents[1]
_ORIGIN = "file_line"
# What the input means, its columns, any word on the sample, and its name.
_DECLARED_INPUT = re.compile(
    r"(?m)((?:^-- \S.*\n)*)((?:^--   .*\n)+)((?:^--.*\n)*)CREATE VIEW recipe_sample\.(\w+)"
)
_OTHER_VIEW = re.compile(r"(?m)^-- Another result: (.*)\nCREATE TEMP VIEW \w+_([a-z]+) ")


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
    views: Mapping[str, str]  # the other forms of its result, and what each holds

    @property
    def size(self) -> str:
        return self.description.partition("\nSize: ")[2]


@functools.cache
def _scripts() -> dict[str, str]:
    """Those that have inputs and end with a table, unlike the demo and the picture."""
    texts = {path.stem: path.read_text("utf-8") for path in sorted(_folder().glob("*.sql"))}
    shape = re.compile(r"^-- ---- Inputs.*^\.mode box$", re.DOTALL | re.MULTILINE)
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
    head, inputs, body, *for_the_shell = re.split(r"(?m)^-- ---- .* ----$", _scripts()[name])
    if for_the_shell:
        body += f".mode box\nSELECT * FROM {name}_report;"
    tables = _tables(inputs)
    return Recipe(
        name=name,
        description=re.sub(r"(?m)^-- ", "", head.partition("\n\n")[0]),
        inputs=[table for table in tables if not table.name.endswith("_settings")],
        settings=next((table for table in tables if table.name.endswith("_settings")), None),
        body=list(_statements(_reading_copies(body, tables))),
        views={view: meaning for meaning, view in _OTHER_VIEW.findall(body)},
    )


def _reading_copies(script: str, tables: Sequence[Table]) -> str:
    """Rename the inputs, except in comments and strings."""
    names = "|".join(table.name for table in tables)
    return re.sub(
        rf"--.*|'[^']*'|\b({names})\b", lambda m: f"{m[1]}_copy" if m[1] else m[0], script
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
        db.execute("ATTACH ':memory:' AS recipe_sample")
        for statement in _statements(script):
            if re.match(r"CREATE \w+ recipe_sample\.", statement.sql):
                db.execute(statement.sql)
        return [_table(db, *found) for found in _DECLARED_INPUT.findall(script)]


def _table(db: sqlite3.Connection, meaning: str, comment: str, remark: str, name: str) -> Table:
    example = re.match(r"-- For example: (.*)", remark)
    declaration = re.sub(r"(?m)^--", "", comment)
    meanings = dict(re.findall(r"(?m)^ +(\w+) .*-- (.*)$", declaration))
    db.execute(f"CREATE TABLE {name}_copy({declaration})")
    info = db.execute(f"PRAGMA table_info({name}_copy)").fetchall()
    given = ", ".join(row[1] for row in db.execute(f"PRAGMA table_info({name})"))
    db.execute(f"INSERT INTO {name}_copy({given}) SELECT * FROM {name}")
    return Table(
        name=name,
        columns=[
            Column(
                name=column,
                type=type.partition(" ")[0],  # MONEY TEXT is money that SQLite must not convert
                may_be_blank=not not_null,
                may_be_absent=default == "NULL",
                ignores_case=f"{column} TEXT COLLATE NOCASE" in declaration,
                meaning=meanings.get(column, ""),
                is_key=bool(re.search(rf"\b{column} [A-Z ]*UNIQUE", declaration)),
            )
            for _, column, type, not_null, default, _ in info
            if column != _ORIGIN
        ],
        meaning=" ".join(meaning.replace("--", " ").split()),
        sample=db.execute(f"SELECT * FROM {name}_copy").fetchall(),
        wants_origin=info[-1][1] == _ORIGIN,
        example=db.execute(f"VALUES {example[1]}").fetchall() if example else (),
    )


def column_names(table: Table) -> list[str]:
    return [column.name for column in table.columns] + [_ORIGIN] * table.wants_origin
