"""connect(), load() and loadable_path(), by the interpreter's own route and through ctypes."""

import ctypes
import doctest
import importlib.metadata
import math
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import sqlite_combinatorics
from sqlite_combinatorics import _c_api, _loading, connect, load, loadable_path


class WithoutLoading(sqlite3.Connection):
    """Takes the ctypes route on any Python."""

    @property
    def enable_load_extension(self):
        raise AttributeError


@pytest.fixture(params=[sqlite3.Connection, WithoutLoading])
def factory(request):
    return request.param


@pytest.fixture
def fresh_c_api():
    _c_api._sqlite_library.cache_clear()
    yield
    _c_api._sqlite_library.cache_clear()


def has_extension(db):
    sql = "SELECT count(*) FROM pragma_module_list WHERE name = 'ksubsets'"
    return db.execute(sql).fetchone() == (1,)


def assert_loading_is_off(db):
    with pytest.raises(sqlite3.OperationalError, match="not authorized"):
        db.execute("SELECT load_extension(?)", (loadable_path(),))


def test_connect_gives_exact_numbers(factory):
    row = connect(factory=factory).execute("SELECT factorial(20), factorial(21)").fetchone()
    assert row == (math.factorial(20), str(math.factorial(21)))


def test_connect_passes_on_the_path_and_options(factory, tmp_path):
    path = tmp_path / "hands.db"
    db = connect(path, factory=factory, isolation_level=None)
    db.execute("CREATE TABLE hands AS SELECT * FROM ksubsets(6, 3)")
    assert (type(db), db.isolation_level) == (factory, None)
    assert sqlite3.connect(path).execute("SELECT count(*) FROM hands").fetchone() == (20,)


def test_load_reaches_one_connection_only(factory):
    earlier, chosen = sqlite3.connect(":memory:"), sqlite3.connect(":memory:", factory=factory)
    load(chosen)
    later = sqlite3.connect(":memory:")
    assert [has_extension(db) for db in (earlier, chosen, later)] == [False, True, False]


def test_loading_twice_is_harmless(factory):
    db = connect(factory=factory)
    load(db)
    assert db.execute("SELECT count(*) FROM subsets(4)").fetchone() == (16,)


def test_loading_is_switched_off_afterwards(factory):
    assert_loading_is_off(connect(factory=factory))


def test_a_failure_is_reported_and_switches_loading_off(factory, monkeypatch, tmp_path):
    monkeypatch.setattr(_loading, "loadable_path", lambda: str(tmp_path / "absent"))
    db = sqlite3.connect(":memory:", factory=factory)
    with pytest.raises(sqlite3.OperationalError, match="absent"):
        load(db)
    assert_loading_is_off(db)


@pytest.mark.usefixtures("fresh_c_api")
def test_threads_do_not_affect_each_other(factory):
    threads = 8
    start = threading.Barrier(threads)

    def open_many(loaded):
        start.wait()
        opener = connect if loaded else sqlite3.connect
        return {has_extension(opener(":memory:", factory=factory)) for _ in range(50)}

    wanted = [True, False] * (threads // 2)
    with ThreadPoolExecutor(threads) as pool:
        assert list(pool.map(open_many, wanted)) == [{loaded} for loaded in wanted]


def test_a_closed_connection_is_refused(factory):
    db = sqlite3.connect(":memory:", factory=factory)
    db.close()
    with pytest.raises(sqlite3.ProgrammingError, match="closed"):
        load(db)


def test_another_threads_connection_is_refused(factory):
    db = sqlite3.connect(":memory:", factory=factory)
    with ThreadPoolExecutor(1) as pool, pytest.raises(sqlite3.ProgrammingError, match="thread"):
        pool.submit(load, db).result()


def test_other_objects_are_refused():
    with pytest.raises(TypeError, match="not str"):
        load("data.db")


@pytest.mark.usefixtures("fresh_c_api")
@pytest.mark.parametrize(
    ("owner", "name", "stand_in"),
    [(ctypes, "CDLL", lambda path: object()), (_c_api, "_handle_of", lambda connection: 8)],
    ids=["SQLite lacks the functions", "the handle is elsewhere"],
)
def test_the_last_resort_is_advice(monkeypatch, owner, name, stand_in):
    monkeypatch.setattr(owner, name, stand_in)
    with pytest.raises(sqlite3.NotSupportedError, match="pip install apsw"):
        connect(factory=WithoutLoading)


def test_a_missing_library_is_explained(monkeypatch, tmp_path):
    monkeypatch.setattr(_loading, "__file__", str(tmp_path / "__init__.py"))
    with pytest.raises(FileNotFoundError, match="pip install"):
        loadable_path()


def test_the_module_prints_the_path():
    printed = subprocess.check_output([sys.executable, "-m", "sqlite_combinatorics"], text=True)
    assert printed == loadable_path() + "\n"


def test_package_and_library_agree_on_the_version():
    (version,) = connect().execute("SELECT combinatorics_version()").fetchone()
    assert version == importlib.metadata.version("sqlite-combinatorics")


def test_the_docstring_example():
    assert tuple(doctest.testmod(sqlite_combinatorics)) == (0, 3)
