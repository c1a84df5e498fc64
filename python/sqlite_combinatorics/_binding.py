"""A sqlite3 connection that binds NumPy numbers, collections and big integers.

sqlite3's adapters belong to the whole process, so the conversion is done in the cursor instead.
NumPy, pandas and Polars are never imported here: if they are not loaded, no value can be theirs.
"""

import datetime
import json
import math
import sqlite3
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

_BOUND_AS_THEY_ARE = (str, float, bytes, bool, type(None))


def _is_instance(value: object, module: str, *names: str) -> bool:
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(value, getattr(loaded, name)) for name in names)


def _is_column(value: object) -> bool:
    return (
        _is_instance(value, "pandas", "Series", "Index")
        or _is_instance(value, "pandas.api.extensions", "ExtensionArray")
        or _is_instance(value, "polars", "Series")
    )


def plain(value: Any) -> Any:
    """Return a NumPy number as Python's, pandas' missing values as None, and all else as it is."""
    if _is_instance(value, "numpy", "generic"):
        if value.dtype.kind == "f":
            return float(str(value))  # item() would turn a float32 0.1 into 0.10000000149
        return value.item() if value.dtype.kind in "biu" else value
    pandas = sys.modules.get("pandas")
    return None if pandas and (value is pandas.NA or value is pandas.NaT) else value


def items(column: Any) -> Any:
    """Return the values of a column of pandas or Polars, with a float32 at its own precision."""
    if _is_instance(column, "polars", "Series"):
        if str(column.dtype) == "Float32":
            return [text and float(text) for text in column.cast(str)]
        return column.to_list()
    is_tuples = _is_instance(column, "pandas", "MultiIndex")
    return list(column if is_tuples else getattr(column, "array", column))


def _digits(number: int) -> str:
    return str(Decimal(number))  # str(number) stops at 4,300 digits


def _json_key(key: object) -> str:
    text = to_json(key)
    return text if text.startswith('"') else json.dumps(text)


def to_json(value: Any) -> str:
    """Return compact JSON. NaN is how pandas marks a missing value, so it becomes null."""
    value = plain(value)
    if isinstance(value, float | Decimal):
        if math.isinf(value):
            raise ValueError(f"cannot bind {value} inside JSON, which has no infinity")
        if math.isnan(value):
            return "null"
        return str(value) if isinstance(value, Decimal) else float.__repr__(value)
    if value is None or isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, int):
        return _digits(value)
    if isinstance(value, datetime.date | datetime.time):
        return json.dumps(value.isoformat())
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{_json_key(k)}:{to_json(v)}" for k, v in value.items()) + "}"
    if _is_column(value):
        value = items(value)
    if isinstance(value, list | tuple | range) or _is_instance(value, "numpy", "ndarray"):
        return "[" + ",".join(map(to_json, value)) + "]"
    raise TypeError(f"cannot bind {value!r:.60} inside JSON: its type is {type(value).__name__}")


def to_sql(value: Any) -> Any:
    """Return what to bind for a parameter. An adapter that the program registered comes first."""
    kind = type(value)
    if kind in _BOUND_AS_THEY_ARE or (kind is int and -(2**63) <= value < 2**63):
        return value
    if (kind, sqlite3.PrepareProtocol) in sqlite3.adapters or hasattr(kind, "__conform__"):
        return value
    value = plain(value)
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        return _digits(value)
    if isinstance(value, list | tuple | range | Mapping) or _is_column(value):
        return to_json(value)
    return value


class _Named(dict[str, Any]):
    """Converts only the parameters that the statement asks for, looking them up as sqlite3 does."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        self._parameters = parameters

    def __getitem__(self, name: str) -> Any:
        return to_sql(self._parameters[name])


def _converted(parameters: Any) -> Any:
    if isinstance(parameters, list | tuple):
        return [to_sql(value) for value in parameters]
    if isinstance(parameters, Mapping):
        return _Named(parameters)
    if hasattr(parameters, "__getitem__") and hasattr(parameters, "__len__"):
        return [to_sql(parameters[place]) for place in range(len(parameters))]
    return parameters  # for sqlite3 to refuse


class Cursor(sqlite3.Cursor):
    def execute(self, sql: str, parameters: Any = (), /) -> "Cursor":
        return super().execute(sql, _converted(parameters))

    def executemany(self, sql: str, rows: Iterable[Any], /) -> "Cursor":
        return super().executemany(sql, map(_converted, rows))


class Connection(sqlite3.Connection):
    """What connect() returns. Derive from it to give a `factory` of your own the same bindings."""

    def cursor(self, factory: Any = Cursor) -> Any:
        return super().cursor(factory)

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        cursor: Cursor = self.cursor()
        return cursor.execute(sql, parameters)

    def executemany(self, sql: str, rows: Iterable[Any], /) -> sqlite3.Cursor:
        cursor: Cursor = self.cursor()
        return cursor.executemany(sql, rows)
