import os
import subprocess
import sys

import apsw
import pytest

from sqlite_combinatorics import load, loadable_path


def test_load_adds_the_extension_and_switches_loading_off():
    db = apsw.Connection(":memory:")
    load(db)
    assert db.execute("SELECT count(*) FROM permutations(4)").fetchall() == [(24,)]
    with pytest.raises(apsw.ExtensionLoadingError, match="not authorized"):
        db.load_extension(loadable_path())


@pytest.mark.parametrize("order", ["sqlite3, apsw", "apsw, sqlite3"])
def test_both_modules_in_one_process(order):
    """apsw brings a SQLite of its own. A new process lets each module be the first to load."""
    script = f"""
import apsw, sqlite3, sqlite_combinatorics
connections = [module.Connection(":memory:") for module in ({order})]
for db in connections:
    sqlite_combinatorics.load(db)
print([db.execute("SELECT count(*) FROM subsets(5)").fetchone() for db in connections])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[(32,), (32,)]\n"


def test_an_apsw_whose_methods_have_no_underscores():
    script = """
import apsw, sqlite_combinatorics
db = apsw.Connection(":memory:")
sqlite_combinatorics.load(db)
print(hasattr(db, "load_extension"), db.execute("SELECT count(*) FROM subsets(5)").fetchone())
db.loadextension(sqlite_combinatorics.loadable_path())
"""
    environment = os.environ | {"PYTHONPATH": os.environ["OLD_APSW"]}
    done = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True
    )
    assert done.stdout == "False (32,)\n"
    assert "not authorized" in done.stderr
