import apsw
import pytest

from sqlite_combinatorics import load, loadable_path


def test_load_adds_the_extension_and_switches_loading_off():
    db = apsw.Connection(":memory:")
    load(db)
    assert db.execute("SELECT count(*) FROM permutations(4)").fetchall() == [(24,)]
    with pytest.raises(apsw.ExtensionLoadingError, match="not authorized"):
        db.load_extension(loadable_path())
