"""read_query on a real cluster: two worker processes on the loopback interface."""

import itertools
import json
import math
import os
import signal
import sqlite3
from pathlib import PureWindowsPath

import dask
import psutil
import pytest
from distributed import Client, LocalCluster, progress

from sqlite_combinatorics import connect
from sqlite_combinatorics.dask import _read_only_uri, read_query

LOOPBACK = "127.0.0.1"
IN_RANGE = "rank BETWEEN :first_rank AND :last_rank"
TRIPLES = f"SELECT rank, value FROM ksubsets(12, 3) WHERE {IN_RANGE}"
ALL_TRIPLES = [
    (rank, json.dumps(triple, separators=(",", ":")))
    for rank, triple in enumerate(itertools.combinations(range(1, 13), 3))
]


@pytest.fixture(scope="module", autouse=True)
def client():
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host=LOOPBACK, dashboard_address=None)
    with cluster, Client(cluster) as client:
        yield client


def rows_of(frame):
    return list(frame.compute().itertuples(index=False, name=None))


def partition_sizes(frame):
    return list(frame.map_partitions(len).compute())


def test_the_cluster_listens_on_loopback_only():
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    sockets = [socket for process in processes for socket in process.net_connections()]
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {LOOPBACK}


@pytest.mark.parametrize("npartitions", [1, 7])
def test_equals_a_single_process(npartitions):
    frame = read_query(TRIPLES, 220, npartitions=npartitions)
    assert frame.npartitions == npartitions
    single = connect().execute(TRIPLES, {"first_rank": 0, "last_rank": 219}).fetchall()
    assert rows_of(frame) == single == ALL_TRIPLES


def test_ranks_on_both_sides_of_2_to_the_63():
    low, high = 2**63 - 3, 2**63 + 3
    query = f"SELECT rank, mask FROM subsets(64) WHERE {IN_RANGE} AND rank BETWEEN :low AND :high"
    params = {"low": low, "high": high}
    frame = read_query(query, 2**64, params=params, npartitions=4, dtypes={"mask": int})
    assert partition_sizes(frame) == [0, 3, 4, 0]
    assert rows_of(frame) == [(rank, rank) for rank in range(low, high + 1)]
    assert frame.compute()["rank"].sum() == sum(range(low, high + 1))


@pytest.mark.parametrize("as_count", [int, str])
def test_each_range_of_a_vast_family_starts_where_it_should(as_count):
    query = f"SELECT rank, value FROM permutations(30) WHERE {IN_RANGE} LIMIT 1"
    rows = rows_of(read_query(query, as_count(math.factorial(30)), npartitions=30))
    assert [rank for rank, _ in rows] == [i * math.factorial(29) for i in range(30)]
    assert [json.loads(value)[0] for _, value in rows] == list(range(1, 31))


def test_ranks_longer_than_python_will_print():
    query = f"SELECT rank FROM permutations(2000) WHERE {IN_RANGE} LIMIT 1"
    count = math.factorial(2000)
    assert rows_of(read_query(query, count, npartitions=2)) == [(0,), (count // 2,)]


@pytest.mark.parametrize(("dtype", "method"), [(int, "tasks"), ("string", None)])
def test_big_ranks_survive_a_sort(dtype, method):
    query = f"SELECT rank, -:last_rank / 1e18 AS key FROM subsets(66) WHERE {IN_RANGE} LIMIT 1"
    frame = read_query(query, 2**66, npartitions=4, dtypes={"rank": dtype, "key": "float64"})
    ranks = frame.sort_values("key", shuffle_method=method).compute()["rank"]
    assert [int(rank) for rank in ranks] == [3 * 2**64, 2 * 2**64, 2**64, 0]


def test_the_progress_bar(capsys):
    progress(read_query(TRIPLES, 220, npartitions=3).persist())
    assert "100% Completed" in capsys.readouterr().out


def test_empty_partitions_keep_their_dtypes():
    query = f"SELECT e3, value FROM ksubsets(12, 3) WHERE {IN_RANGE} AND e1 = 10"
    frame = read_query(query, 220, npartitions=5, dtypes={"e3": "int64"})
    assert partition_sizes(frame) == [0, 0, 0, 0, 1]
    assert rows_of(frame) == [(12, "[10,11,12]")]
    for dtypes in (frame.dtypes, frame.partitions[0].compute().dtypes, frame.compute().dtypes):
        assert list(dtypes) == ["int64", object]


def test_categories_are_found_on_the_cluster():
    query = f"SELECT e1 FROM ksubsets(12, 3) WHERE {IN_RANGE}"
    frame = read_query(query, 220, npartitions=5, dtypes={"e1": "category"})
    codes = [first - 1 for first, _, _ in itertools.combinations(range(1, 13), 3)]
    assert list(frame.e1.cat.codes.compute()) == codes


def test_fewer_ranks_than_partitions():
    assert partition_sizes(read_query(TRIPLES, 3)) == [1, 1, 1]
    nothing = read_query(TRIPLES, 0).compute()
    assert (list(nothing.columns), len(nothing)) == (["rank", "value"], 0)


@pytest.mark.parametrize("dtype", [object, int, "Int64"])
def test_a_null_does_not_round_its_neighbours(dtype):
    query = f"SELECT nullif(rank, 1) + :base AS n FROM subsets(2) WHERE {IN_RANGE}"
    frame = read_query(query, 4, params={"base": 2**60 + 1}, npartitions=2, dtypes={"n": dtype})
    assert list(frame.compute()["n"].dropna()) == [2**60 + 1, 2**60 + 3, 2**60 + 4]


def test_parameters_are_bound_and_tell_frames_apart():
    query = f"SELECT e1 FROM ksubsets(:items, 1) WHERE {IN_RANGE};\n"
    lists = [["it's", "?"], ["a", ":last_rank"]]
    frames = [read_query(query, 2, params={"items": json.dumps(items)}) for items in lists]
    assert [list(result["e1"]) for result in dask.compute(*frames)] == lists


def test_workers_read_a_database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    prices = [3, 5, 8, 13, 21]
    with connect("odd ?#% name.db") as db:
        db.execute("CREATE TABLE prices AS SELECT value FROM json_each(?)", (json.dumps(prices),))
    query = f"""SELECT total FROM ksubsets((SELECT json_group_array(value) FROM prices), 2)
                WHERE {IN_RANGE} -- each pair's price"""
    frame = read_query(query, 10, database="odd ?#% name.db", npartitions=3)
    assert rows_of(frame) == [(sum(pair),) for pair in itertools.combinations(prices, 2)]


def test_a_missing_database_is_not_created(tmp_path):
    with pytest.raises(sqlite3.OperationalError, match="unable to open"):
        read_query(TRIPLES, 220, database=tmp_path / "absent.db")
    assert not list(tmp_path.iterdir())


def test_nothing_runs_before_compute():
    frame = read_query("SELECT perm_lex_unrank(3, :first_rank + :last_rank + 99) AS p", 4)
    with pytest.raises(sqlite3.OperationalError, match="perm_lex_unrank"):
        frame.compute()


def test_a_column_that_is_no_integer_is_named():
    with pytest.raises(ValueError, match="column 'value' holds"):
        read_query(TRIPLES, 1, dtypes={"value": int}).compute()


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"query": "SELECT :first_rank -- :last_rank"}, ValueError, "must use :first_rank and"),
        ({"query": "SELECT * FROM absent"}, sqlite3.OperationalError, "no such table"),
        ({"count": -1}, sqlite3.OperationalError, "rank_ranges"),
        ({"count": None}, TypeError, "count must be"),
        ({"npartitions": 0}, ValueError, "at least 1"),
        ({"params": {"last_rank": 5}}, ValueError, "must not set last_rank"),
        ({"dtypes": {"valeu": str}}, ValueError, "dtypes names 'valeu'"),
    ],
)
def test_mistakes_are_reported_at_once(changes, error, message):
    with pytest.raises(error, match=message):
        read_query(**{"query": TRIPLES, "count": 220} | changes)


def test_a_worker_killed_midway_loses_no_rows(client, tmp_path):
    victim = tmp_path / "victim"
    workers = set(client.run(os.getpid).values())

    def die_once(partition):
        if 110 in set(partition["rank"]) and not victim.exists():
            victim.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return partition

    frame = read_query(TRIPLES, 220, npartitions=11)
    assert rows_of(frame.map_partitions(die_once, meta=frame)) == ALL_TRIPLES
    assert int(victim.read_text()) in workers
    assert not psutil.pid_exists(int(victim.read_text()))


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (r"\\server\share\a b#.db", "file:////server/share/a%20b%23.db?mode=ro"),
        (r"C:\data\a.db", "file:///C:/data/a.db?mode=ro"),
    ],
)
def test_a_windows_path_gives_a_uri_without_a_host(path, uri):
    assert _read_only_uri(PureWindowsPath(path)) == uri
