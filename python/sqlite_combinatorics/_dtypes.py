"""Turns SQLite's rows into a partition of a Dask DataFrame, without guessing or losing a value."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

Schema = Mapping[str, Any]


def checked_dtype(column: str, dtype: Any) -> Any:
    """Return pandas' own form of a dtype, refusing any that would differ between partitions."""
    if dtype is int:
        return int
    dtype = pd.api.types.pandas_dtype(dtype)
    if isinstance(dtype, np.dtype) and dtype.kind == "S":
        raise ValueError(f"column {column!r} cannot have the fixed width {dtype}; use object")
    return dtype


def lacks_categories(dtype: Any) -> bool:
    return isinstance(dtype, pd.CategoricalDtype) and dtype.categories is None


def with_categories(dtype: pd.CategoricalDtype, values: Iterable[Any]) -> pd.CategoricalDtype:
    """Return the dtype that pandas would make from a column of these values."""
    found = pd.Categorical(list(set(values) - {None})).categories
    return pd.CategoricalDtype(found, ordered=dtype.ordered)


def to_frame(rows: Sequence[Any], schema: Schema) -> pd.DataFrame:
    """Nothing is inferred, since pandas would choose floats for integers beside a NULL."""
    return pd.DataFrame(
        {
            name: _to_series(name, [row[place] for row in rows], dtype)
            for place, (name, dtype) in enumerate(schema.items())
        }
    )


def _to_series(column: str, values: list[Any], dtype: Any) -> "pd.Series[Any]":
    if dtype is int:
        return pd.Series([_to_int(column, value) for value in values], dtype=object)
    if isinstance(dtype, np.dtype) and dtype.kind in "mM":
        # pandas 2 would take a number for nanoseconds, whatever the dtype's unit.
        values = [np.array(v).astype(dtype)[()] if isinstance(v, int) else v for v in values]
    objects = pd.Series(values, dtype=object)
    if lost := _lost_by(dtype, values):
        raise ValueError(f"column {column!r} holds {lost[0]!r}, which {dtype} cannot hold")
    try:
        with np.errstate(over="raise"):
            series: pd.Series[Any] = objects.astype(dtype)
    except (TypeError, ValueError, ArithmeticError) as error:
        raise ValueError(f"column {column!r} cannot be read as {dtype}: {error}") from error
    # NumPy's strings would spell a NULL as "None".
    return series.mask(objects.isna(), None) if dtype.kind == "U" else series


def _lost_by(dtype: Any, values: list[Any]) -> list[Any]:
    """Return the values that astype() would change without complaint."""
    if isinstance(dtype, pd.CategoricalDtype):
        allowed = {None, *dtype.categories}
        return [value for value in values if value not in allowed]
    if dtype.kind == "b":
        allowed = {0, 1} if isinstance(dtype, np.dtype) else {0, 1, None}
        return [value for value in values if value not in allowed]
    if dtype.kind in "iu":
        return [value for value in values if isinstance(value, float) and not value.is_integer()]
    if dtype.kind == "M":
        # pandas reads 01/02 as January 2 and 13/02 as February 13, in the same column.
        return [value for value in values if isinstance(value, str) and not value[:4].isdecimal()]
    return []


def _to_int(column: str, value: object) -> int | None:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, str) and value.removeprefix("-").isdecimal():
        return int(Decimal(value))  # int(value) stops at 4,300 digits
    raise ValueError(f"column {column!r} holds {value!r}, which is no integer; set its dtype")
