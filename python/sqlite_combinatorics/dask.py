"""Spread one query over Dask workers by giving each a range of ranks."""

import os
import sqlite3
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

from . import connect
from ._binding import plain, to_sql

try:
    import dask
    import dask.dataframe as dd
    import pandas as pd
    from dask.base import compute
    from dask.delayed import delayed

    from . import _dtypes
except ImportError as error:
    raise ImportError(
        "sqlite_combinatorics.dask needs Dask: pip install 'dask[dataframe,distributed]'"
    ) from error

__all__ = ["read_query"]

_Rank = int | str  # as SQL has it: an INTEGER, or decimal text above 2^63-1
_Range = tuple[_Rank, _Rank]
_EMPTY_RANGE = (0, -1)
_BOUNDS = ("first_rank", "last_rank")


def read_query(
    query: str,
    count: int | str,
    *,
    database: str | os.PathLike[str] | None = None,
    params: Mapping[str, object] | None = None,
    npartitions: int = 64,
    dtypes: Mapping[str, Any] | None = None,
) -> dd.DataFrame:
    """Return a lazy DataFrame whose partitions each run `query` on one range of 0..count-1.

    query: a SELECT that uses :first_rank and :last_rank, the range's inclusive ends.
    count: how many ranks there are, as an int or as decimal text.
    database: a file that this process and every worker can read at the same path.
    params: the query's other named parameters, bound as on a connection from connect().
    npartitions: how many ranges to make; fewer if count is smaller.
    dtypes: pandas dtypes by column name. `int` means Python ints of any size, and is the default
        for a column named rank. Other columns hold SQLite's values unchanged, as objects.
        A categorical dtype that does not list its categories runs the query at once to find them.
    """
    params, dtypes = params or {}, dtypes or {}
    if reserved := params.keys() & _BOUNDS:
        raise ValueError(f"params must not set {min(reserved)}: each partition sets its own")
    ranges = _split(plain(count), npartitions)
    statement = _Statement(
        sql=query,
        params={name: to_sql(value) for name, value in params.items()},
        uri=":memory:" if database is None else _read_only_uri(Path(database).resolve()),
    )
    names = statement.column_names()
    if unknown := dtypes.keys() - names:
        raise ValueError(f"dtypes names {min(unknown)!r}, but the query's columns are {names}")
    schema = {
        name: _dtypes.checked_dtype(name, dtypes.get(name, int if name == "rank" else object))
        for name in names
    }
    schema |= _find_categories(ranges, statement, schema)

    # Dask would otherwise turn every object column into strings, numbers included.
    with dask.config.set({"dataframe.convert-string": False}):
        frame: dd.DataFrame = dd.from_map(
            _read_partition,
            ranges,
            args=[statement, schema],
            meta=_dtypes.to_frame([], schema),
            label="read-query",
        )
    return frame


def _read_only_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so the server of a Windows share goes into the path."""
    place = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'/' * (not place.startswith('/'))}{place}?mode=ro"


class _WatchedParams(dict[str, object]):
    """Parameters that remember which of them SQLite asked for."""

    def __init__(self, params: Mapping[str, object]) -> None:
        super().__init__(params)
        self.used: set[str] = set()

    def __getitem__(self, name: str) -> object:
        self.used.add(name)
        return super().__getitem__(name)


@dataclass(frozen=True)
class _Statement:
    """All that a worker needs to run the query on a connection of its own."""

    sql: str
    params: Mapping[str, object]
    uri: str

    def _connect(self) -> closing[sqlite3.Connection]:
        return closing(connect(self.uri, uri=True))

    def _bind(self, bounds: _Range) -> dict[str, object]:
        return {**self.params, **dict(zip(_BOUNDS, bounds, strict=True))}

    def rows(self, bounds: _Range) -> list[Any]:
        with self._connect() as db:
            return db.execute(self.sql, self._bind(bounds)).fetchall()

    def column_names(self) -> list[str]:
        """Check the query without computing a row of it."""
        params = _WatchedParams(self._bind(_EMPTY_RANGE))
        select = self.sql.rstrip("; \t\r\n")
        with self._connect() as db:
            columns = db.execute(f"SELECT * FROM ({select}\n) LIMIT 0", params).description
        if not params.used.issuperset(_BOUNDS):
            raise ValueError(
                "the query must use :first_rank and :last_rank, or partitions would repeat rows"
            )
        return [column[0] for column in columns]


def _split(count: int | str, parts: int) -> list[_Range]:
    """Dask needs at least one partition, so a count of 0 gives one empty range."""
    if not isinstance(count, int | str):
        raise TypeError(f"count must be an int or decimal text, not {type(count).__name__}")
    if parts < 1:
        raise ValueError(f"npartitions must be at least 1, not {parts}")
    with closing(connect()) as db:
        sql = "SELECT first_rank, last_rank FROM rank_ranges(?, ?)"
        return db.execute(sql, (count, parts)).fetchall() or [_EMPTY_RANGE]


def _read_partition(
    bounds: _Range, statement: _Statement, schema: Mapping[str, Any]
) -> pd.DataFrame:
    return _dtypes.to_frame(statement.rows(bounds), schema)


def _distinct_values(bounds: _Range, statement: _Statement, places: list[int]) -> list[set[Any]]:
    rows = statement.rows(bounds)
    return [{row[place] for row in rows} for place in places]


def _find_categories(
    ranges: list[_Range], statement: _Statement, schema: Mapping[str, Any]
) -> dict[str, Any]:
    """Give all partitions the same categories.

    Dask could be told that they are unknown, but it would then sort by each partition's own
    numbering, and count a placeholder among the values.
    """
    places = {name: i for i, name in enumerate(schema) if _dtypes.lacks_categories(schema[name])}
    if not places:
        return {}
    scan = delayed(partial(_distinct_values, statement=statement, places=[*places.values()]))
    parts = compute(*map(scan, ranges))
    return {
        name: _dtypes.with_categories(schema[name], set().union(*found))
        for name, found in zip(places, zip(*parts, strict=True), strict=True)
    }
