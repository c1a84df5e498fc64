"""Each dtype of read_query gives what one process would, however the ranks are split."""

import collections
import itertools
import sqlite3

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

from sqlite_combinatorics.dask import read_query

IN_RANGE = "rank BETWEEN :first_rank AND :last_rank"


@pytest.fixture(autouse=True)
def _in_this_process():
    with dask.config.set(scheduler="sync"):
        yield


def column_of(values, dtype):
    """A value in each partition, and a last partition that is empty."""
    query = f"SELECT e1 FROM ksubsets(:values, 1) WHERE {IN_RANGE}"
    return read_query(query, len(values) + 1, params={"values": values}, dtypes={"e1": dtype})


@pytest.fixture(params=[["d", "b", "a", "c"], [40, 20, 10, 30]], ids=["text", "numbers"])
def pairs(request):
    """A frame with a categorical column whose partitions differ, and that column's values."""
    query = f"SELECT e1, 1 AS one FROM ksubsets(:items, 2) WHERE {IN_RANGE}"
    dtypes = {"e1": "category", "one": "int64"}
    frame = read_query(query, 8, params={"items": request.param}, npartitions=4, dtypes=dtypes)
    return frame, [first for first, _ in itertools.combinations(request.param, 2)]


def test_all_partitions_number_the_categories_alike(pairs):
    frame, firsts = pairs
    categories = sorted(set(firsts))
    assert list(frame.e1.cat.categories) == categories
    assert list(frame.compute().e1) == firsts
    assert list(frame.e1.cat.codes.compute()) == [categories.index(first) for first in firsts]


def test_operations_on_categories(pairs):
    frame, firsts = pairs
    counts = collections.Counter(firsts)
    assert frame.groupby("e1", observed=True).one.sum().compute().to_dict() == counts
    assert frame.e1.value_counts().compute().to_dict() == counts
    assert dd.get_dummies(frame.e1).sum().compute().to_dict() == counts
    assert list(frame.sort_values("e1").compute().e1) == sorted(firsts)


def test_listed_categories_keep_the_frame_lazy():
    query = "SELECT perm_lex_unrank(3, :first_rank + :last_rank + 99) AS p"
    frame = read_query(query, 4, dtypes={"p": pd.CategoricalDtype(["[1,2,3]"])})
    with pytest.raises(sqlite3.OperationalError, match="perm_lex_unrank"):
        frame.compute()


@pytest.mark.parametrize(
    ("values", "dtype", "expected"),
    [
        (["b", None, 1], "category", ["b", None, 1]),
        (["b", None, "a"], pd.CategoricalDtype(["b", "a"], ordered=True), ["b", None, "a"]),
        ([2, 1], pd.CategoricalDtype(ordered=True), [2, 1]),
        ([2**60 + 1, None], "category", [2**60 + 1, None]),
        ([1, 2.0, "3"], "int64", [1, 2, 3]),
        ([1, None], "Int8", [1, None]),
        ([1, None], "int64[pyarrow]", [1, None]),
        (["18446744073709551615"], "uint64", [2**64 - 1]),
        ([1, None, 0.5], "float64", [1, None, 0.5]),
        ([1, 0], "bool", [True, False]),
        ([1, None], "boolean", [True, None]),
        (["a", None, 1], str, ["a", None, "1"]),
        (["a", None, 1], "U", ["a", None, "1"]),
        (["a", None, 1], "string", ["a", None, "1"]),
        (["2024-02-01", None], "datetime64[ns]", [pd.Timestamp(2024, 2, 1), None]),
        ([86400], "datetime64[s]", [pd.Timestamp(1970, 1, 2)]),
        ([60], "timedelta64[s]", [pd.Timedelta(minutes=1)]),
    ],
    ids=str,
)
def test_values_that_a_dtype_holds(values, dtype, expected):
    frame = column_of(values, dtype)
    column = frame.compute().e1
    assert [None if pd.isna(value) else value for value in column] == expected
    assert {str(part.compute().e1.dtype) for part in frame.partitions} == {str(frame.e1.dtype)}


@pytest.mark.parametrize(
    ("value", "dtype"),
    [
        ("z", pd.CategoricalDtype(["a"])),
        (2.5, "int64"),
        (2.5, "int64[pyarrow]"),
        (None, "int64"),
        (300, "int8"),
        (-1, "uint64"),
        ("9223372036854775808", "int64"),
        (1e300, "float32"),
        (None, "bool"),
        ("false", "bool"),
        (2, "bool"),
        ("01/02/2024", "datetime64[ns]"),
    ],
    ids=str,
)
def test_a_value_that_would_be_changed_is_refused(value, dtype):
    with pytest.raises(ValueError, match="column 'e1'"):
        column_of([value], dtype).compute()


@pytest.mark.parametrize("dtype", ["S", np.dtype("S2")])
def test_a_dtype_that_partitions_would_not_share_is_refused_at_once(dtype):
    with pytest.raises(ValueError, match="column 'e1'"):
        column_of(["a"], dtype)
