"""Files in the shapes that people have, each with an answer that follows from the file alone."""

import json
import math
import re
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from sqlite_combinatorics import RecipeError, connect, run_recipe
from sqlite_combinatorics._reading import sources
from sqlite_combinatorics._reading.model import Column, Reading, Table
from sqlite_combinatorics._recipes.catalogue import find, summaries

FILES = Path(__file__).parents[1] / "recipes/files"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def run(tmp_path):
    """An input is the name of a file in FILES, the text of a file, or anything else as it is."""

    def path(number, given):
        if not isinstance(given, str):
            return given
        if "\n" not in given:
            return FILES / given
        (tmp_path / f"{number}.csv").write_text(given)
        return tmp_path / f"{number}.csv"

    return lambda recipe, *inputs, **options: run_recipe(
        connect(), recipe, *(path(*pair) for pair in enumerate(inputs)), **options
    )


def column(result, name):
    return [row[result.columns.index(name)] for row in result]


def noted(result, text):
    return any(text in note for note in result.notes)


@pytest.mark.parametrize(
    ("arguments", "options", "name", "values"),
    [
        (["exact_test", "thirds.csv"], {}, "p_two_sided", {28 / 512}),
        (
            ["team", "dual_positions.csv", "dual_limits_exact.csv"],
            {"team_size": 3, "cap": 30},
            "points",
            {50 + 49 + 45},
        ),
        (["balanced_teams", "role_na.csv"], {}, "team_total", {19}),
        (["balanced_teams", "role_na.csv"], {"keep": "NA"}, "team_total", {27, 11}),
        (["gifts", "household_na.csv"], {}, "receiver", {"Ana", "Bo", "Cy", "Di", "Ed"}),
        (
            ["balanced_teams", "carriage_return.xlsx"],
            {},
            "player",
            {"Ana Lee", "Bo_x000D_", "Cy", "Di"},
        ),
        (["balanced_teams", "strict.xlsx"], {}, "team_total", {138, 164}),
        (["balanced_teams", "formatted_last_row.xlsx"], {}, "player", {"Ana Reed", "Bo Lind"}),
        (["tour", "tour24.csv"], {}, "distance", {46}),
        (["exact_test", "paired_wide.csv"], {}, "p_two_sided", {4 / 32}),
        (["assignment", "cost_matrix.csv"], {}, "cost", {4, 3, 6}),
        (["baskets", "basket_per_line.csv"], {"shape": "lines"}, "lift", {1.5}),
        (
            ["two_sample_test", "three_groups.csv"],
            {"first": "High", "second": "ctrl"},
            "p_greater",
            {0.16666667},
        ),
        (
            ["two_sample_test", "three_groups.csv"],
            {"first": "ctrl", "second": "high"},
            "p_greater",
            {1},
        ),
        (
            ["two_sample_test", "three_groups.csv"],
            {"first": "high", "second": "ctrl"},
            "p_two_sided",
            {0.33333333},
        ),
        (["two_sample_test", "r_write_table.tsv"], {}, "p_two_sided", {0.33333333}),
        (
            ["team", "same_surname.csv"],
            {"columns": {"player": "name+club"}, "team_size": 2},
            "team",
            {'["Reed Ash","Reed Bay"]'},
        ),
        (["team", "cap.csv"], {"team_size": 2, "cap": "50.000", "decimal": ","}, "points", {90}),
        (["team", [("a", 1.1, 1), ("b", 1.2, 2)]], {"team_size": 1, "cap": "1.125"}, "points", {1}),
        (["determinant", "1,2\n3,4.5\n"], {}, "determinant", {-1.5}),
        (["determinant", "A matrix\n\n1,2\n3,4.5\n"], {}, "determinant", {-1.5}),
        (["two_sample_test", "a,b,by\n1,3,Jo\n2,4,Al\n"], {"shape": "columns"}, "n_first", {2}),
        (["two_sample_test", "a,b\n1,3\n2,4\n,5\n"], {"shape": "columns"}, "p_greater", {0.1}),
    ],
)
def test_answers(run, arguments, options, name, values):
    assert set(column(run(*arguments, **options), name)) == values


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["balanced_teams", "uncalculated.xlsx"], {}, "row 2: rating is a formula that was never"),
        (["balanced_teams", "uncalculated.xlsx"], {"skip_missing": True}, "never calculated"),
        (["baskets", "basket_per_line.csv"], {}, "give shape='lines'"),
        (["two_sample_test", "three_groups.csv"], {}, "the settings first and second"),
        (["two_sample_test", "three_groups.csv"], {"first": "x", "second": "low"}, "no sample 'x'"),
        (
            ["team", "same_surname.csv"],
            {"columns": {"player": "name"}},
            r"Reed is listed twice, in .*line 2 and .*line 3.*'name\+club'",
        ),
        (["gifts", "person,town\nAl,x\nBo,x\nal,y\n"], {}, r"line 2 and .*line 4.*person\+town"),
        (["team", "cap.csv"], {"cap": "50.000"}, "cap '50.000' is ambiguous"),
        (["team", "cap.csv"], {"locked": "Ana"}, "locked names 'Ana', who is no player"),
        (["team", "cap.csv"], {"shape": "matrix"}, "no shape 'matrix'"),
        (["team", "cap.csv"], {"view": "data"}, "no view 'data'; its views are lineups"),
        (["assignment", "worker,task,hours\nAna,1,5\nBo,2,6\n"], {}, "give shape='matrix'"),
        (["assignment", ",w,j,c\n0,1,1,5\n1,2,2,6\n"], {}, "give shape='matrix'"),
        (["exact_test", "n,group,extra\n1,1,0.7\n1,2,1.9\n"], {}, "before and after"),
        (["exact_test", "id,group,value\n1,a,1\n1,b,2\n1,c,3\n"], {}, "a, b, c. Choose two"),
        (["exact_test", "id,group,value\n1,a,1\n1,b,2\n1,a,3\n"], {}, "line 4: '1' has a second"),
        (["tour", "town,lat,lon\na,95,0\nb,0,0\n"], {}, "line 2: 95, 0 is no latitude"),
        (["tour", "town,x,y\na,1,0\na,0,0\n"], {}, "line 3: a is also in .*line 2"),
        (["gifts", "person\thousehold\nx\ta\tb\ny\tc\td\n"], {}, "give shape='row-names'"),
        (["balanced_teams", '"rating"\n"Ana" 9\n"Bo" 7\n'], {}, "rownames is the first"),
        (["balanced_teams", "player,rating\na,1\nb,DNP\n"], {}, "line 3: .*skip_missing=True"),
        (["balanced_teams", "player,rating\na,1\nb,9k\n"], {"skip_missing": True}, "not '9k'$"),
        (["balanced_teams", "player,rating\na,1\n\nBo van Dyk,\nc,2\n"], {}, "4: rating is blank"),
        (["determinant", [[1] * 80] * 80], {}, "80! terms, and the sum would never end"),
        (["determinant", "[" * 100_000 + "\n"], {}, "nested too deeply"),
        (["balanced_teams", [("a", 10**400)]], {}, "too large a number"),
    ],
)
def test_refusals(run, arguments, options, message):
    with pytest.raises(RecipeError, match=message):
        run(*arguments, **options)


@pytest.mark.parametrize("name", summaries())
def test_a_file_that_does_not_fit_is_shown_one_that_does(tmp_path, name):
    for table in find(name).inputs:
        (tmp_path / "in").write_text("nothing,of,use\n")
        with pytest.raises(RecipeError) as refusal:
            sources.read(tmp_path / "in", table, Reading())
        (tmp_path / "in").write_text(str(refusal.value).partition("A file that fits:\n")[2])
        rows = sources.read(tmp_path / "in", table, Reading())
        assert len(rows) == (1 if name in ("grid", "determinant") else 2)


@pytest.mark.parametrize("word", ["NA", "n/a", "-", "#N/A", "NULL", "None"])
def test_a_word_for_nothing_is_no_club_or_opponent(run, word):
    players = f"player,salary,points,club\na,1,5,{word}\nb,1,4,{word}\nc,1,1,x\n"
    result = run("team", players, team_size=2, max_per_club=1)
    assert column(result, "points") == [9]
    assert noted(result, f"If it is a name, give keep={word!r}")
    assert column(run("team", players, team_size=2, max_per_club=1, keep=word), "points") == [6]
    swiss = run("swiss", [("a", 2), ("b", 1), ("c", 0)], [("c", word)])
    assert swiss.rows[-1][1] == "b"  # c has had the bye


def test_an_opponent_who_is_a_player_keeps_the_name(run):
    assert run("swiss", [("Na", 1), ("Li", 0)], [("Li", "Na")]).rows == []


# A rectangle of 3 by 4, whose shortest tour is its perimeter.
@pytest.mark.parametrize(
    ("given", "options"),
    [
        (",A,B,C,D\nA,0,3,5,4\nB,3,0,4,5\nC,5,4,0,3\nD,4,5,3,0\n", {}),
        ("Distances\n\nkm;A;B;C;D\nA;-\nB;3,0;-\nC;5;4;-\nD;4;5;3;-\n\nSource: a map\n", {}),
        ('"A" "B" "C" "D"\n"A" 0 3 5 4\n"B" 3 0 4 5\n"C" 5 4 0 3\n"D" 4 5 3 0\n', {}),
        ("0 3 5 4\n3 0 4 5\n5 4 0 3\n4 5 3 0\n", {"shape": "matrix"}),
        (",a,b,c,d,Note\n,-,-,-,-\nA,0,3,5,4,ok\nB,3,0,4,5,ok\nC,5,4,0,3\nD,4,5,3,0\n", {}),
        ("A,B,C,D,\n0,3,5,4,A\n3,0,4,5,B\n5,4,0,3,C\n4,5,3,0,D\n", {}),
        ("City,X,Y\nA,0,0\nC,3,4\nB,3,0\nD,0,4\n", {}),
        (",x,y\nA,0,0\nC,3,4\nB,3,0\nD,0,4\n", {}),
        ("p,e,n\nA,0,0\nC,3,4\nB,3,0\nD,0,4\n", {"columns": {"town": "p", "x": "e", "y": "n"}}),
        (pd.DataFrame({"x": [0, 3, 3, 0], "y": [0, 4, 0, 4]}, index=[*"ACBD"]), {}),
        (
            pd.DataFrame(
                [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]], [*"ABCD"], [*"ABCD"]
            ),
            {},
        ),
    ],
)
def test_shapes_of_a_tour(run, given, options):
    assert set(column(run("tour", given, **options), "distance")) == {14}


def test_a_tour_of_the_globe(run):
    """Three quarters of a great circle."""
    result = run("tour", "name,lat,lng\npole,90,0\na,0,-45\nb,0,45\n")
    assert column(result, "distance")[0] == pytest.approx(1.5 * math.pi * 6371, rel=1e-5)


@pytest.mark.parametrize(
    ("given", "columns"),
    [
        ("Post (kg);Pre (kg)\n2,5;1\n7;4\n1;2\n3;NA\n", {}),
        ("may,june\n1,2.5\n4,7\n2,1\n", {"before": "may", "after": "june"}),
        ("id,time,value\na,post,2.5\nb,pre,4\nc,pre,2\nc,post,1\nb,post,7\na,pre,1\nd,pre,9\n", {}),
        ("id,group,value\n1,x,1\n2,x,4\n3,x,2\n1,y,2.5\n2,y,7\n3,y,1\n", {}),
        (
            "n,drug,h\n1,y,2.5\n2,y,7\n3,y,1\n1,z,0\n1,x,1\n2,x,4\n3,x,2\n",
            {"pair": "n", "sample": "drug", "measurement": "h", "before": "x", "after": "y"},
        ),
    ],
)
def test_shapes_of_pairs(run, given, columns):
    """The differences are 1.5, 3 and -1."""
    result = run("exact_test", given, columns=columns)
    assert result.rows == [(3, 3.5, 8, 1, 1, 0.25, 0.5)]
    assert noted(result, " minus ")


@pytest.mark.parametrize(
    ("given", "columns"),
    [
        ("sep=;\ntea;jam\njam;bread;tea\nmilk\n", {}),
        ("Our till,,\n,,\ntea,jam\njam,bread,tea\nmilk\n", {}),
        ("# Exported: today\nmilk\ntea,jam\njam,bread,tea\n", {}),
        ("tea;jam;;\njam;bread;tea\n\nmilk\n", {}),
        ('basket,items\n1,"tea, jam"\n2,"jam,tea,bread"\n3,milk\n', {}),
        ("a,order,b,c\ntea,1,jam\njam,2,tea,bread\nmilk,3\n", {"basket": "order"}),
        ([["tea", "jam"], ["bread", "jam", "tea"], ["milk"]], {}),
    ],
)
def test_shapes_of_baskets(run, given, columns):
    result = run("baskets", given, shape="lines", columns=columns)
    assert result.rows == [('["jam","tea"]', 2, 0.6667, 1.5)]


@pytest.mark.parametrize(
    ("given", "options", "note"),
    [
        ("player,rating\n,Elo\nAna,9\nBo,7\n", {}, "line 2 is left out, as a row of units"),
        ("player,rating\n,-\nAna,9\nBo,7\n", {}, "as a row of units"),
        ("player,rating\nname,[0-10]\nAna,9\nBo,7\n", {}, "as a row of units"),
        ("player,rating\nAna,9\nBo,7\nMean,8\n\nAs of May, by Jo, our coach\nv2\n", {}, "as notes"),
        ("player,rating\nAna,9\nCy,\nDi,DNP\nBo,7\n", {"skip_missing": True}, "with 1 more"),
        ('"rating"\n"Ana" 9\n"Bo" 7\n', {"columns": {"player": "rownames"}}, ""),
        ("player\trating\nx\tAna\t9\ny\tBo\t7\n", {"shape": "row-names"}, ""),
    ],
)
def test_rows_that_are_no_data(run, given, options, note):
    result = run("balanced_teams", given, **options)
    assert [row[1:3] for row in result] == [("Ana", 9), ("Bo", 7)]
    assert noted(result, note)


def test_a_note_is_no_team_but_a_name_below_a_gap_is(run):
    result = run("round_robin", "team\nAsh\n\nBay of Plenty\n\nSource: the league\n")
    assert result.rows == [(1, "Ash", "Bay of Plenty")]


def test_formulas_that_all_give_0_in_a_calculated_workbook_get_a_note(run, tmp_path):
    with (
        zipfile.ZipFile(FILES / "uncalculated.xlsx") as old,
        zipfile.ZipFile(tmp_path / "new.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'fullCalcOnLoad="1"', b""))
    assert noted(run("balanced_teams", tmp_path / "new.xlsx"), "every formula for rating gives 0")


@pytest.mark.parametrize("case", json.loads((FILES / "readers.json").read_text("utf-8")))
def test_the_files_that_the_playground_reads_too(tmp_path, case):
    table = Table("t", [Column("name", "TEXT"), Column("cost", "NUMERIC", True)], "", [()])
    text = case["file"].replace("<long>", "x" * 140_000)
    (tmp_path / "in").write_bytes(text.encode(case.get("encoding", "utf-8")))
    if "rows" in case:
        assert [[*row] for row in sources.read(tmp_path / "in", table, Reading())] == case["rows"]
    else:
        with pytest.raises(RecipeError, match=re.escape(case["objection"])):
            sources.read(tmp_path / "in", table, Reading())
