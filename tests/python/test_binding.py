"""What connections from connect() bind."""

import collections
import datetime
import itertools
import json
import sqlite3
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from sqlite_combinatorics import Connection, connect

WAYS = {
    "connection": lambda db, value: db.execute("SELECT ?", (value,)),
    "cursor": lambda db, value: db.cursor().execute("SELECT ?", [value]),
    "named": lambda db, value: db.execute("SELECT :x", {"x": value, "unused": [object()]}),
    "many": lambda db, value: db.executemany("INSERT INTO t VALUES (?)", iter([(value,)])).execute(
        "SELECT * FROM t"
    ),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("value", "bound"),
    [
        (np.int64(7), 7),
        (np.int8(-7), -7),
        (np.uint64(2**64 - 1), "18446744073709551615"),
        (np.float64(0.1), 0.1),
        (np.float32(0.1), 0.1),
        (np.float32("nan"), None),
        (np.bool_(True), 1),
        (np.str_("é"), "é"),
        (pd.NA, None),
        (2**63 - 1, 2**63 - 1),
        (2**63, "9223372036854775808"),
        (-(2**63) - 1, "-9223372036854775809"),
        pytest.param(10**5000, "1" + "0" * 5000, id="5001 digits"),
        (["é", 'a"b', None, True, 2**64], '["é","a\\"b",null,true,18446744073709551616]'),
        ((1, (2.5, np.int32(3)), np.array([4, 5])), "[1,[2.5,3],[4,5]]"),
        ([Decimal("12.50"), datetime.date(2024, 1, 6)], '[12.50,"2024-01-06"]'),
        (range(2, 9, 3), "[2,5,8]"),
        ({"GK": np.int64(2), 7: range(2)}, '{"GK":2,"7":[0,1]}'),
        (pd.Series([3, 1], index=["x", "y"]), "[3,1]"),
        (pd.Series([0.1, None], dtype="float32"), "[0.1,null]"),
        (pd.Series([2**60 + 1, None], dtype="Int64"), "[1152921504606846977,null]"),
        (pd.Series(["a", None], dtype="category"), '["a",null]'),
        (pd.Index(["a", "b"]), '["a","b"]'),
        (pd.Series(["a", "a"], dtype="string").unique(), '["a"]'),
        (b"[1]", b"[1]"),
        (np.array([1, 2], dtype="uint8"), b"\1\2"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_value(way, value, bound):
    db = connect()
    db.execute("CREATE TABLE t(x)")
    (found,) = WAYS[way](db, value).fetchone()
    assert (found, type(found)) == (bound, type(bound))


def test_a_numpy_bound_filters():
    query = "SELECT count(*) FROM subsets(4) WHERE total <= ?"
    assert connect().execute(query, [np.int64(2)]).fetchone() == (3,)  # [], [1] and [2]


def test_columns_of_a_frame_are_a_source_and_its_weights():
    df = pd.DataFrame({"name": list("abcd"), "price": [0.1, 0.2, 0.4, 0.8]})
    query = "SELECT value, total FROM ksubsets(?, 3, ?)"
    found = pd.read_sql(query, connect(), params=(df.name, df.price))
    assert list(map(json.loads, found.value)) == list(map(list, itertools.combinations("abcd", 3)))
    assert list(found.total) == [0.7, 1.1, 1.3, 1.4]


def test_parameters_may_be_any_sequence_or_have_defaults():
    db = connect()
    assert db.execute("SELECT ?, ?", np.array([4, 5])).fetchone() == (4, 5)
    assert db.execute("SELECT :x", collections.defaultdict(list)).fetchone() == ("[]",)


@pytest.mark.parametrize(
    ("parameters", "error", "message"),
    [
        ([[float("inf")]], ValueError, "no infinity"),
        ([[b"x"]], TypeError, "its type is bytes"),
        ([{1, 2}], sqlite3.Error, "binding parameter"),
        ({"y": 1}, sqlite3.ProgrammingError, "did not supply"),
        (5, (sqlite3.ProgrammingError, ValueError), "unsupported type"),
    ],
)
def test_refusals(parameters, error, message):
    with pytest.raises(error, match=message):
        connect().execute("SELECT :x" if isinstance(parameters, dict) else "SELECT ?", parameters)


def test_the_programs_own_adapters_come_first(monkeypatch):
    class Point(tuple):
        def __conform__(self, protocol):
            return "a point"

    monkeypatch.setitem(sqlite3.adapters, (list, sqlite3.PrepareProtocol), len)
    assert connect().execute("SELECT ?, ?", [[5, 6], Point()]).fetchone() == (2, "a point")


def test_other_connections_are_not_affected():
    connect().execute("SELECT ?, ?", [np.int64(1), [1]])
    plain = sqlite3.connect(":memory:")
    assert plain.execute("SELECT typeof(?)", [np.int64(1)]).fetchone() == ("blob",)
    with pytest.raises(sqlite3.Error, match="binding parameter"):
        plain.execute("SELECT ?", [[1]])


def test_a_derived_factory_and_a_row_factory():
    class Mine(Connection):
        pass

    db = connect(factory=Mine)
    db.row_factory = sqlite3.Row
    assert db.execute("SELECT ? AS x", [[1]]).fetchone()["x"] == "[1]"


def test_importing_the_package_loads_no_library():
    script = "import sys, sqlite_combinatorics as s; s.connect().execute('SELECT ?', [[1]]); "
    loaded = subprocess.check_output([sys.executable, "-c", script + "print(*sys.modules)"])
    assert not {b"numpy", b"pandas", b"rich", b"openpyxl", b"charset_normalizer"} & {
        *loaded.split()
    }


@pytest.mark.parametrize(
    ("column", "text"),
    [
        (pl.Series(["a", None]), '["a",null]'),
        (pl.Series([0.1, 0, None], dtype=pl.Float32), "[0.1,0.0,null]"),
        (pl.Series([[1, 2], [3]]), "[[1,2],[3]]"),
        (pd.MultiIndex.from_tuples([(1, "a"), (2, "b")]), '[[1,"a"],[2,"b"]]'),
    ],
)
def test_a_series_of_polars_and_a_multi_index_are_json(column, text):
    assert connect().execute("SELECT ?", [column]).fetchone() == (text,)
