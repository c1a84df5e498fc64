"""Finds the compiled library, and loads it into a connection."""

import os
import sqlite3
from pathlib import Path
from typing import Any, Protocol

from . import _c_api, _second_copy
from ._binding import Connection


class _ExtensionHost(Protocol):
    """A connection that loads extensions itself, such as apsw's."""

    def enable_load_extension(self, enable: bool, /) -> object: ...
    def load_extension(self, path: str, /) -> object: ...


class _OlderHost(Protocol):
    """An apsw connection before 3.44, whose methods have no underscores."""

    def enableloadextension(self, enable: bool, /) -> object: ...
    def loadextension(self, path: str, /) -> object: ...


def _library_beside(module_file: str) -> str:
    folder = Path(module_file).resolve().parent
    for suffix in (".so", ".dylib", ".dll"):
        path = folder / f"combinatorics{suffix}"
        if path.is_file():
            return str(path)
    raise FileNotFoundError(
        f"the compiled library is missing from {folder}; "
        "run `pip install .` in the project's folder to build it"
    )


def loadable_path() -> str:
    """Return the absolute path of the library, for any client that loads SQLite extensions."""
    return _library_beside(__file__)


def load(connection: sqlite3.Connection | _ExtensionHost | _OlderHost) -> None:
    """Add the extension to an open sqlite3 or apsw connection, and to no other.

    Extension loading is left switched off, even on failure, so SQL cannot call load_extension().
    Raises sqlite3.NotSupportedError if this Python's SQLite cannot load extensions at all.
    """
    host: Any = connection
    if isinstance(connection, sqlite3.Connection) and not hasattr(host, "enable_load_extension"):
        host = _c_api.Host(connection)
    if hasattr(host, "enable_load_extension"):
        enable, load_extension = host.enable_load_extension, host.load_extension
    elif hasattr(host, "enableloadextension"):
        enable, load_extension = host.enableloadextension, host.loadextension
    else:
        raise TypeError(f"expected a sqlite3 or apsw connection, not {type(connection).__name__}")

    is_standard = isinstance(connection, sqlite3.Connection)
    path = loadable_path() if is_standard else _library_beside(_second_copy.__file__)
    enable(True)
    try:
        load_extension(path)
    finally:
        enable(False)


def connect(database: str | os.PathLike[str] = ":memory:", **options: Any) -> sqlite3.Connection:
    """Return sqlite3.connect(database, **options) with the extension loaded.

    It binds NumPy numbers as numbers, integers beyond 64 bits as text, and lists, tuples, ranges,
    dicts and the Series of pandas and Polars as JSON.
    """
    options.setdefault("factory", Connection)
    connection: sqlite3.Connection = sqlite3.connect(database, **options)
    try:
        load(connection)
    except BaseException:
        connection.close()
        raise
    return connection
