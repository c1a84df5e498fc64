"""Extension loading for a Python built without sqlite3.Connection.enable_load_extension.

The SQLite beneath such a Python can usually load extensions all the same, so this module calls it
through ctypes, on the connection's own handle. Registering the extension with
sqlite3_auto_extension instead would miss connections that are already open, which is what plugins
are given, and would reach connections that other threads open meanwhile.
"""

import _sqlite3
import ctypes
import functools
import os
import sqlite3
import sys
import threading
from contextlib import closing
from ctypes import POINTER, c_char_p, c_int, c_void_p

_ADVICE = (
    "this Python's sqlite3 module cannot load extensions. Run `pip install apsw` and pass an "
    "apsw.Connection to sqlite_combinatorics.load(), or install a Python built with "
    "--enable-loadable-sqlite-extensions, such as Debian's or Homebrew's"
)

_SIGNATURES: dict[str, tuple[type | None, list[type]]] = {
    "sqlite3_auto_extension": (c_int, [c_void_p]),
    "sqlite3_cancel_auto_extension": (c_int, [c_void_p]),
    "sqlite3_enable_load_extension": (c_int, [c_void_p, c_int]),
    "sqlite3_load_extension": (c_int, [c_void_p, c_char_p, c_char_p, POINTER(c_char_p)]),
    "sqlite3_free": (None, [c_void_p]),
}

_setup_lock = threading.Lock()
_opened_handles: set[int] = set()


def _note_handle(handle: int, _error: int, _api: int) -> int:
    _opened_handles.add(handle)
    return 0


# Never freed: another thread may be about to call it when it is cancelled.
_NOTE_HANDLE = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p, c_void_p)(_note_handle)


def _handle_of(connection: sqlite3.Connection) -> int | None:
    """CPython keeps the sqlite3 pointer directly after the object's header."""
    return c_void_p.from_address(id(connection) + object.__basicsize__).value


def _finds_handles(sqlite: ctypes.CDLL) -> bool:
    """Check _handle_of against what SQLite itself reports, before any pointer is trusted."""
    sqlite.sqlite3_auto_extension(_NOTE_HANDLE)
    try:
        with closing(sqlite3.connect(":memory:")) as probe:
            return _handle_of(probe) in _opened_handles
    finally:
        sqlite.sqlite3_cancel_auto_extension(_NOTE_HANDLE)


def _library_name() -> str | None:
    """Name a library that is already loaded, and through which SQLite's functions can be found."""
    if sys.platform == "win32":
        # Windows does not search a module's dependencies. Given no folder, it finds the loaded
        # library of this name, whether it lies beside the module or, as with conda, elsewhere.
        return "sqlite3.dll"
    # Linux and macOS do. A module compiled into the interpreter has no file, and None names the
    # interpreter. Apple's own SQLite is found too, but lacks sqlite3_load_extension.
    return getattr(_sqlite3, "__file__", None)


@functools.cache
def _sqlite_library() -> ctypes.CDLL:
    """Return the very SQLite that the sqlite3 module is linked to."""
    try:
        sqlite = ctypes.CDLL(_library_name())
        for name, (result, arguments) in _SIGNATURES.items():
            function = getattr(sqlite, name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise sqlite3.NotSupportedError(_ADVICE) from error
    if sys.implementation.name != "cpython" or not _finds_handles(sqlite):
        raise sqlite3.NotSupportedError(_ADVICE)
    return sqlite


class Host:
    """The two methods that the connection lacks."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        with _setup_lock:
            self._sqlite = _sqlite_library()
        self._connection = connection

    def _handle(self) -> int | None:
        # Raises the usual error if the connection is closed or belongs to another thread.
        sqlite3.Connection.cursor(self._connection).close()
        return _handle_of(self._connection)

    def enable_load_extension(self, enable: bool, /) -> None:
        self._sqlite.sqlite3_enable_load_extension(self._handle(), enable)

    def load_extension(self, path: str, /) -> None:
        message = c_char_p()
        if self._sqlite.sqlite3_load_extension(self._handle(), os.fsencode(path), None, message):
            reason = os.fsdecode(message.value or b"out of memory")
            self._sqlite.sqlite3_free(message)
            raise sqlite3.OperationalError(reason)
