"""The Datasette plugin."""

import sqlite3

from datasette import hookimpl

from . import load


@hookimpl  # type: ignore[untyped-decorator]
def prepare_connection(conn: sqlite3.Connection) -> None:
    load(conn)
