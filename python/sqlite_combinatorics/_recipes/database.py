"""The connection that a recipe works on."""

import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from typing import Any

from .._loading import load
from .._reading.model import Table
from .catalogue import column_names
from .interrupt import on_ctrl_c

Rows = Sequence[Sequence[Any]]


class Database:
    """What sqlite3 and apsw have in common, whatever kind of row the user asked them for."""

    def __init__(self, connection: Any, user: "Database | None" = None) -> None:
        self.user: Database = user or self  # where the user's own tables are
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

    def fill_copy(self, table: Table, rows: Rows | None) -> None:
        """Without rows, copy the user's own table."""
        copy, names = f"temp.{table.name}_copy", column_names(table)
        self.rows(f"DROP TABLE IF EXISTS {copy}")
        if rows is None and self.user is self:
            self.rows(f"CREATE TABLE {copy} AS SELECT * FROM {table.name}")
            return
        if rows is None:
            names = [name for name in self.user.columns(table.name) if name.lower() in names]
            rows = self.user.rows(f"SELECT {', '.join(names)} FROM {table.name}")
        self.rows(f"CREATE TABLE {copy}({', '.join(names)})")
        self._cursor.executemany(f"INSERT INTO {copy} VALUES ({', '.join('?' * len(names))})", rows)

    def is_reading(self) -> bool:
        """Whether a cursor is open, during which SQLite drops no table."""
        self.rows("CREATE TEMP TABLE IF NOT EXISTS recipe_probe(x)")
        try:
            self.rows("DROP TABLE temp.recipe_probe")
        except Exception as error:
            if "table is locked" not in str(error):
                raise
            return True
        return False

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


@contextmanager
def workspace(connection: Any, drop_views: Sequence[str]) -> Iterator[Database]:
    """Yield the user's connection or, inside a loop over one of its cursors, a new one like it."""
    user = Database(connection)
    if not user.is_reading():
        with user.all_or_nothing(), on_ctrl_c(connection.interrupt):
            yield user
        return
    for statement in drop_views:  # an earlier result must not pass for this one
        user.rows(statement)
    module = sqlite3 if isinstance(connection, sqlite3.Connection) else sys.modules["apsw"]
    with closing(module.Connection(":memory:")) as own:
        load(own)
        with on_ctrl_c(own.interrupt):
            yield Database(own, user)
