"""run_recipe: its inputs, its settings, and what it leaves of the connection."""

import collections
import os
import signal
import sqlite3
import threading

import apsw
import pandas as pd
import polars as pl
import pytest

from sqlite_combinatorics import RecipeError, connect, load, run_recipe
from sqlite_combinatorics._recipes.catalogue import summaries

LINES = [(1, "tea"), (1, "jam"), (2, "jam"), (2, "tea"), (3, "tea")]
# 2 of 3 baskets hold both, as many as jam's 2/3 times tea's 3/3 would predict.
PAIRS = [('["jam","tea"]', 2, 0.6667, 1.0)]
FRAME = pd.DataFrame(LINES, columns=["basket", "product"])
Line = collections.namedtuple("Line", "product basket")


@pytest.fixture(params=["sqlite3", "apsw"])
def db(request):
    if request.param == "sqlite3":
        return connect()
    connection = apsw.Connection(":memory:")
    load(connection)
    return connection


@pytest.mark.parametrize("name", summaries())
def test_every_recipe_warns_of_its_sample_and_runs_twice(db, name):
    with pytest.warns(UserWarning, match="this is the sample"):
        first, second = run_recipe(db, name), run_recipe(db, name)
    assert first == second
    assert first.is_sample
    assert {len(row) for row in first} == {len(first.columns)}
    assert not list(db.execute("SELECT * FROM main.sqlite_schema"))


@pytest.mark.parametrize(
    "source",
    [
        LINES,
        FRAME,
        FRAME.set_index("basket"),
        FRAME.astype({"basket": float, "product": "category"}).rename(columns=str.upper),
        FRAME.to_dict("records"),
        FRAME.to_dict("list"),
        FRAME.to_numpy(),
        FRAME.set_index(["basket", "product"]),
        FRAME.groupby(["basket", "product"]).size(),
        FRAME.set_axis(pd.MultiIndex.from_product([["sale"], FRAME.columns]), axis=1),
        pd.MultiIndex.from_frame(FRAME),
        pl.DataFrame(FRAME.to_dict("list")),
        pl.LazyFrame(FRAME.to_dict("list")),
        [Line(product, basket) for basket, product in LINES],
    ],
)
def test_forms_of_input(db, source):
    result = run_recipe(db, "baskets", source)
    assert (result.rows, result.is_sample) == (PAIRS, False)
    assert list(result.to_pandas().columns) == ["products", "baskets", "support", "lift"]


def test_a_path_a_cursor_and_other_column_names(tmp_path):
    db = connect()
    db.row_factory = sqlite3.Row
    FRAME.set_axis(["Order ID", "sku"], axis=1).to_csv(tmp_path / "lines.csv")
    columns = {"basket": "order id", "product": "sku"}
    assert run_recipe(db, "baskets", tmp_path / "lines.csv", columns=columns).rows == PAIRS
    FRAME.to_sql("lines", db)
    assert run_recipe(db, "baskets", db.execute("SELECT * FROM lines")).rows == PAIRS


def test_one_column_and_json_inputs():
    db = connect()
    assert run_recipe(db, "round_robin", pd.Series(["a", "b"])).rows == [(1, "a", "b")]
    assert run_recipe(db, "determinant", [[1, 2], [3, 4]]).rows == [(-2,)]
    grid = run_recipe(db, "grid", {"x": range(2), "y": ["a  b"]})
    assert {row[2] for row in grid} == {'{"x":0,"y":"a  b"}', '{"x":1,"y":"a  b"}'}


def test_a_coalition_may_be_a_set():
    worths = {frozenset("a"): 1, frozenset("b"): 3, frozenset("ab"): 6}
    assert run_recipe(connect(), "shapley", worths.items()).rows == [("b", 4), ("a", 2)]


@pytest.mark.parametrize("other", ["Café Ltd.", "Cafe Ltd", "Café, Ltd"])
def test_names_that_nearly_agree_stay_apart_with_a_warning(other):
    with pytest.warns(UserWarning, match=f"different names: 'Café Ltd' and '{other}'"):
        result = run_recipe(connect(), "invoices", [("A", "Café Ltd", 1)], [("P", other, 1)])
    assert result.to_pandas().open.tolist() == [0]


def test_numbers_are_not_names_that_nearly_agree():
    assert run_recipe(connect(), "round_robin", ["v1.1", "v11", "1, 2", "1 2"], legs=1).notes == []


def test_a_table_that_may_misname_an_optional_column_gets_a_note(db):
    db.execute("CREATE VIEW gifts_input(person, family) AS VALUES ('a', 1), ('b', 1)")
    assert "no column household. If it is among 'family'" in run_recipe(db, "gifts").notes[0]


def test_the_users_tables_in_any_schema_and_keywords_before_them(db):
    db.execute("ATTACH ':memory:' AS shop")
    db.execute("CREATE TABLE shop.baskets_input(basket, product)")
    db.cursor().executemany("INSERT INTO baskets_input VALUES (?, ?)", LINES)
    db.execute("CREATE VIEW baskets_settings(min_baskets) AS VALUES (3)")
    assert run_recipe(db, "baskets").rows == []
    assert run_recipe(db, "baskets", min_baskets=2).rows == PAIRS
    assert list(db.execute("SELECT * FROM baskets_result")) == PAIRS
    assert run_recipe(db, "baskets", LINES[:2], min_baskets=2).rows == []


@pytest.mark.parametrize("in_transaction", [False, True])
def test_a_transaction_is_neither_opened_nor_ended(in_transaction):
    db = connect()
    db.execute("CREATE TABLE mine(x)")
    db.executemany("INSERT INTO mine VALUES (?)", [(1,)] * in_transaction)
    if not in_transaction:
        db.commit()
    run_recipe(db, "baskets", LINES)
    with pytest.raises(RecipeError):
        run_recipe(db, "gifts", ["alone"])
    assert db.in_transaction == in_transaction
    assert db.execute("SELECT count(*) FROM mine").fetchone() == (in_transaction,)


def test_a_read_only_database(tmp_path):
    FRAME.to_sql("baskets_input", connect(tmp_path / "shop.db"))
    db = connect((tmp_path / "shop.db").as_uri() + "?mode=ro", uri=True)
    assert run_recipe(db, "baskets").rows == PAIRS


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (["basket"], {}, "no recipe 'basket'; choose from .*baskets"),
        (["baskets", LINES, LINES], {}, "given 2 inputs"),
        (["baskets", LINES], {"min": 1}, "no setting 'min'; its settings are min_baskets"),
        (["baskets", LINES], {"min_baskets": 1.5}, "min_baskets must be a whole number"),
        (["baskets", LINES], {"min_baskets": "1,000"}, "ambiguous. Give decimal='point'"),
        (["baskets", [(1, 2, 3)]], {}, "row 1: 3 values for basket, product"),
        (["baskets", FRAME[["basket"]]], {}, "no column is named product.*columns="),
        (["baskets", FRAME], {"columns": {"product": "skew"}}, "has a column 'skew'"),
        (["baskets", FRAME], {"columns": {"sku": "product"}}, "baskets has no column 'sku'"),
        (["swiss", {"Ana": 1, "Bo": 2}], {}, "a list for each column.*pass its items"),
        (["baskets", "absent.csv"], {}, "cannot read absent.csv"),
        (["tour", [("a", "b", float("nan"))]], {}, "row 1: distance is blank"),
        (["determinant", [[1, 2]]], {}, "^determinant: the matrix must be square"),
        (["gifts", ["Ana", "Bo", "ana"]], {}, "(?i)^gifts: Ana is listed twice"),
    ],
)
def test_mistakes(db, arguments, keywords, message):
    with pytest.raises(RecipeError, match=message):
        run_recipe(db, *arguments, **keywords)


def test_ctrl_c_stops_it_and_the_connection_goes_on(db):
    roads = [(a, b, 1) for a in range(12) for b in range(a)]
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.warns(UserWarning, match="minutes"), pytest.raises(KeyboardInterrupt):
        run_recipe(db, "tour", roads)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert run_recipe(db, "baskets", LINES).rows == PAIRS


def test_inside_a_loop_over_a_cursor(db):
    db.execute("CREATE TABLE baskets_input(basket, product)")
    db.cursor().executemany("INSERT INTO baskets_input VALUES (?, ?)", LINES)
    run_recipe(db, "baskets")
    found = []
    for (least,) in db.execute("SELECT DISTINCT basket + 1 FROM baskets_input"):
        found.append(run_recipe(db, "baskets", min_baskets=least).rows)
        if least == 2:  # the result of the run before the loop is gone
            assert not list(db.execute("SELECT * FROM pragma_table_list('baskets_result')"))
        with pytest.raises(RecipeError, match="no draw found"):
            run_recipe(db, "gifts", ["alone"])
    assert found == [PAIRS, [], []]


@pytest.mark.parametrize("keys", [[7, 8, 9], ["Ana  Reed ", "Zoe\u0308", "007"], [1.0, 2.5, 3.0]])
def test_lineups_keep_the_spelling_and_type_of_the_key(db, keys):
    players = [(key, 1, 3 - i) for i, key in enumerate(keys)]
    result = run_recipe(db, "team", players, team_size=2, best=2, view="lineups")
    expected = [(1, keys[0]), (1, keys[1]), (2, keys[0]), (2, keys[2])]
    assert sorted(repr(row[:2]) for row in result) == sorted(map(repr, expected))


@pytest.mark.parametrize(
    ("arguments", "settings"),
    [
        (["determinant", [[1] * 12] * 12], {}),
        (["tour", [(a, b, 1) for a in range(12) for b in range(a)]], {}),
        (["baskets", [(1, product) for product in range(2000)]], {}),
        (["round_robin", range(5000)], {}),
        (["swiss", [(player, 0) for player in range(2000)]], {}),
        (["balanced_teams", [(player, player) for player in range(99)]], {"exhaustive": 1}),
        (["monte_carlo_test", [(i % 2, i) for i in range(99)]], {"draws": 10**9}),
        (["grid", {"x": 10**6, "y": 10**6}], {"points": 10**9}),
        (["gifts", [(person, person % 100) for person in range(2000)]], {}),
        (["invoices", [(i, "x", i) for i in range(2000)], [("P", "x", 1)]], {}),
        (["team", [(player, 1, 1) for player in range(99)]], {"best": 10**7}),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_long_search_is_announced_before_it_starts(arguments, settings):
    with pytest.raises(UserWarning, match=r"minutes|never end"):
        run_recipe(connect(), *arguments, **settings)
