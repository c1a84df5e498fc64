"""How long a progress handler waits. The shell cannot time one, so this calls SQLite's library."""

import ctypes
import time
from ctypes.util import find_library
from itertools import pairwise

from .model import BenchError

SQLITE_INTERRUPT = 9
Handler = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p)


def longest_silence(library: str, sql: str, period: int, seconds: float) -> float:
    """The longest that stopping `sql` could have taken, at any time in its first `seconds`."""
    sqlite = ctypes.CDLL(find_library("sqlite3"))
    db = ctypes.c_void_p()
    calls: list[float] = []

    def is_late(_: object) -> bool:
        calls.append(time.perf_counter())
        return calls[-1] - calls[0] > seconds

    handler = Handler(is_late)
    sqlite.sqlite3_open(b":memory:", ctypes.byref(db))
    try:
        sqlite.sqlite3_enable_load_extension(db, 1)
        if sqlite.sqlite3_load_extension(db, library.encode(), None, None):
            raise BenchError(f"cannot load {library}")
        sqlite.sqlite3_progress_handler(db, period, handler, None)
        calls.append(time.perf_counter())
        code = sqlite.sqlite3_exec(db, sql.encode(), None, None, None)
        end = time.perf_counter()
    finally:
        sqlite.sqlite3_close(db)
    if code != SQLITE_INTERRUPT:
        raise BenchError(f"the search ended with code {code} before the handler stopped it")
    return max(later - earlier for earlier, later in pairwise(calls)) + end - calls[-1]
