"""Spread one query over Dask workers by giving each a range of ranks."""

import os
import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from . import connect

try:
    import dask
    import dask.dataframe as dd
    import pandas as pd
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
    params: the query's other named parameters. An int too big for SQLite is bound as text.
    npartitions: how many ranges to make; fewer if count is smaller.
    dtypes: pandas dtypes by column name. `int` means Python ints of any size, and is the default
        for a column named rank. Other columns hold SQLite's values unchanged, as objects.
    """
    params, dtypes = params or {}, dtypes or {}
    if reserved := params.keys() & _BOUNDS:
        raise ValueError(f"params must not set {min(reserved)}: each partition sets its own")
    ranges = _split(count, npartitions)
    statement = _Statement(
        sql=query,
        params={name: _to_sql(value) for name, value in params.items()},
        uri=":memory:" if database is None else Path(database).resolve().as_uri() + "?mode=ro",
    )
    names = statement.column_names()
    if unknown := dtypes.keys() - names:
        raise ValueError(f"dtypes names {min(unknown)!r}, but the query's columns are {names}")
    schema = {name: dtypes.get(name, int if name == "rank" else object) for name in names}

    # Dask would otherwise turn every object column into strings, numbers included.
    with dask.config.set({"dataframe.convert-string": False}):
        frame: dd.DataFrame = dd.from_map(
            _read_partition,
            ranges,
            args=[statement, schema],
            meta=_to_frame([], schema),
            label="read-query",
        )
    return frame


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
        return db.execute(sql, (_to_sql(count), parts)).fetchall() or [_EMPTY_RANGE]


def _read_partition(
    bounds: _Range, statement: _Statement, schema: Mapping[str, Any]
) -> pd.DataFrame:
    return _to_frame(statement.rows(bounds), schema)


def _to_frame(rows: Sequence[Any], schema: Mapping[str, Any]) -> pd.DataFrame:
    """Nothing is inferred, since pandas would choose floats for integers beside a NULL."""
    series = {}
    for position, (name, dtype) in enumerate(schema.items()):
        values = [row[position] for row in rows]
        if dtype is int:
            series[name] = pd.Series([_to_int(name, value) for value in values], dtype=object)
        else:
            series[name] = pd.Series(values, dtype=object).astype(dtype)
    return pd.DataFrame(series)


# Both conversions go through Decimal, because int() and str() stop at 4,300 digits.


def _to_sql(value: object) -> object:
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        return str(Decimal(value))
    return value


def _to_int(column: str, value: object) -> int | None:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, str) and value.removeprefix("-").isdecimal():
        return int(Decimal(value))
    raise ValueError(f"column {column!r} holds {value!r}, which is no integer; set its dtype")
